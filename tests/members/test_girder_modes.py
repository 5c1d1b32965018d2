"""Every way in which a girder fails, against tests, statics and published formulas."""

import math

import numpy as np
import pytest
from structuralcodes.codes import mc2010

import bondfem
from bondfem.mechanics import laps, shear_resistance

BARS = {"depth": 260, "area": 402, "diameter": 16, "yield_strength": 500}
PLATE = {"width": 100, "thickness": 1.2, "modulus": 165000, "strength": 2800, "start": 50, "end": 2950}
BEAM = {
    "kind": "girder",
    "span": 3000,
    "section": {"width": 200, "height": 300},
    "concrete": {"strength": 35},
    "rebar": [BARS],
    "load": [{"at": 1000}, {"at": 2000}],
    "analysis": {"control": "displacement"},
}
# Bresler and Scordelis (1963): OA1 had no stirrups and failed at 334 kN, and A1 at 467 kN.
BRESLER = BEAM | {
    "span": 3660,
    "section": {"width": 307, "height": 561},
    "concrete": {"strength": 23.4},
    "rebar": [{"depth": 464, "area": 2580, "diameter": 28.7, "modulus": 218000, "yield_strength": 555}],
    "load": [{"at": 1830}],
    "stirrups": "none",
}
LIGHT = {"diameter": 6.4, "spacing": 210, "yield_strength": 325}
SHEET = {"thickness": 0.11, "modulus": 230000, "strength": 3000, "width": 50, "spacing": 150}


def summary(case, **changes):
    found = bondfem.run(case | changes).summary
    assert found["status"] == "completed"
    return found


def peak(case, **changes):
    return summary(case, **changes)["peak_force"]


@pytest.mark.parametrize(("stirrups", "measured"), [("none", 334e3), (LIGHT, 467e3)])
def test_beams_that_failed_in_shear_do_so_within_their_interval(stirrups, measured):
    found = summary(BRESLER, stirrups=stirrups)
    low, high = found["prediction_interval"]
    assert found["failure_mode"] == max(found["utilisation"], key=found["utilisation"].get) == "shear"
    assert found["peak_force"] == pytest.approx(measured, rel=0.15)
    assert low < measured < high < 2 * low


def test_stirrups_that_are_left_out_prevent_shear_failure_with_a_warning():
    found = summary({key: value for key, value in BRESLER.items() if key != "stirrups"})
    assert found["failure_mode"] == "crushing"
    assert any('stirrups = "none"' in warning for warning in found["warnings"])


def test_the_web_fails_in_the_zone_without_stirrups():
    found = summary(BRESLER, stirrups=[LIGHT | {"end": 1830}])
    assert found["failure_position"] > 1830
    assert found["peak_force"] == pytest.approx(peak(BRESLER), rel=0.01)


def test_a_deeper_beam_and_a_load_further_from_the_support_fail_at_a_lower_shear_stress():
    def shear_stress(depth, slenderness):
        bars = BARS | {"depth": depth, "area": 0.02 * 300 * depth, "yield_strength": 900}
        section, span = {"width": 300, "height": 1.1 * depth}, 2 * slenderness * depth
        return peak(BRESLER, section=section, span=span, rebar=[bars], load=[{"at": span / 2}]) / depth

    usual = shear_stress(250, 3)
    assert shear_stress(1000, 3) < 0.85 * usual < usual < shear_stress(250, 1.5) / 1.5


def test_wraps_help_more_the_better_they_are_anchored():
    found = [summary(BRESLER, wrap=[SHEET | {"scheme": scheme}]) for scheme in ("sides", "u", "full")]
    peaks = [one["peak_force"] for one in found]
    assert peak(BRESLER) < peaks[0] <= peaks[1] < peaks[2]
    assert "wraps debonded" in found[0]["failure_description"]
    assert "wraps broke" in found[2]["failure_description"]


def test_the_struts_and_the_laps_follow_the_model_code():
    assert laps.anchored_stress(320, 16, 35, 30, 45, 0.0) == pytest.approx(mc2010.f_stm(35, 16, 320, 30, 45, 0, 0))
    # At 45° and with no strain, k_ε is at its limit of 0.65.
    assert shear_resistance.strut_stress(30, 0.0, 1.0) == pytest.approx(0.65 * 30 / 2)
    assert shear_resistance.flattest_strut(1e-3) == pytest.approx(1 / math.tan(math.radians(30)))


def test_a_short_lap_splits_at_the_stress_of_fib_bulletin_72():
    found = summary(BEAM, rebar=[BARS | {"end": 1580}, BARS | {"start": 1420}])
    stress = mc2010.f_stm(35, 16, 160, 32, 42, 0, 0)
    assert found["failure_mode"] == "splitting"
    assert found["peak_moment"] == pytest.approx(stress * 402 * 0.92 * 260, rel=0.15)


@pytest.mark.parametrize("lap", [64, 96, 128])
def test_a_lap_that_slips_is_not_blamed_on_the_crack_beside_it(lap):
    rebar = [BARS | {"end": 1500 + lap / 2}, BARS | {"start": 1500 - lap / 2}]
    assert summary(BEAM, rebar=rebar, analysis={})["failure_mode"] == "splitting"


def test_the_section_where_bars_end_carries_no_more_than_its_other_bars():
    found = summary(BEAM, rebar=[BARS | {"area": 226}, BARS | {"start": 900, "end": 2100}])
    assert 0.5 * found["peak_force"] * 900 < 226 * 500 * 260


def test_an_anchor_holds_a_plate_s_end_by_what_it_can_carry():
    short = PLATE | {"start": 500, "end": 2500}
    anchored = [[short | {"anchor": [{"at": at, "capacity": held} for at in (500, 2500)]}] for held in (1, 1e4, 4e4)]
    free, peaks = summary(BEAM, plate=[short]), [peak(BEAM, plate=plate) for plate in anchored]
    assert free["failure_mode"] == "plate-end-debonding"
    assert peaks[0] == pytest.approx(free["peak_force"], rel=1e-3)
    assert 1.01 * peaks[0] < peaks[1] < peaks[2]


def test_a_steel_plate_s_strain_converges_with_the_mesh():
    plate = PLATE | {"thickness": 1, "modulus": 205000, "yield_strength": 250, "strength": 360}
    coarse, fine = (
        summary(BEAM, plate=[plate], analysis={"mesh_scale": scale})["plate_strain_at_peak"] for scale in (1, 0.5)
    )
    assert coarse == pytest.approx(fine, rel=0.05)
    assert 250 / 205000 < coarse < 0.06


def test_a_sheet_without_a_strength_gets_a_warning():
    sheet = {"width": 200, "thickness": 0.11, "modulus": 230000, "start": 50, "end": 2950}
    assert any("strength" in warning for warning in summary(BEAM, plate=[sheet])["warnings"])


def test_a_strip_in_a_groove_holds_the_force_of_its_fracture_energy():
    strip = {
        "width": 20,
        "thickness": 2.5,
        "modulus": 165000,
        "mounting": "groove",
        "groove_width": 6,
        "groove_depth": 22,
    }
    energy = 0.4 * (22 / 6) ** 0.422 * 38**0.619  # the closed form that Zhang, Teng and Yu give beside their law
    case = {"kind": "pull", "length": 900, "plate": strip, "concrete": {"strength": 38}}
    assert peak(case) == pytest.approx(math.sqrt(2 * energy * 165000 * 50 * (2 * 22 + 6)), rel=0.02)


@pytest.mark.parametrize("cracking_moments", [1.5, 2.5])
def test_a_cracked_beam_deflects_as_by_eurocode_2(cracking_moments):
    modulus, tensile, n = 33000, 2.7, 200000 / 33000
    concrete = {"strength": 35, "modulus": modulus, "tensile_strength": tensile, "unit_weight": 0}
    cracking = tensile * 200 * 300**2 / 6
    force = 2 * cracking_moments * cracking / 1000
    axis = max(np.roots([100, n * 402, -n * 402 * 260]))
    whole, cracked = 200 * 300**3 / 12 + n * 402 * 110**2, 200 * axis**3 / 3 + n * 402 * (260 - axis) ** 2
    x = np.linspace(1, 1500, 1500)
    moment = 0.5 * force * np.minimum(x, 1000)
    zeta = np.maximum(1 - (cracking / moment) ** 2, 0)
    expected = np.trapezoid(moment / modulus * (zeta / cracked + (1 - zeta) / whole) * x, x)
    result = bondfem.run(BEAM | {"concrete": concrete, "analysis": {"until_force": force}})
    assert result.displacement[-1] == pytest.approx(expected, rel=0.25)
