"""Stages, other supports, prestressed plates and anchors, on the example girder."""

import math

import numpy as np
import pytest

import bondfem
from bondfem.io.case.file import read_source
from bondfem.sections.capacity import plated_capacity
from bondfem.sections.prestress import effective_prestress

MODULUS = 22_000 * 3.5**0.3
BARS = [{"depth": depth, "area": 402, "diameter": 16, "yield_strength": 500} for depth in (260, 40)]
RIGIDITY = MODULUS * 200 * 300**3 / 12 + 2 * 200_000 * 402 * 110**2
SHEAR_RIGIDITY = MODULUS / 2.4 * 50_000
PLASTIC_MOMENT = 402 * 500 * (260 - 0.5 * 402 * 500 / (0.9 * 35 * 200))
PLATE = {"width": 100, "thickness": 1.2, "modulus": 165_000, "strength": 2800}
BRITTLE = {"law": "bilinear", "peak_stress": 6, "peak_slip": 0.03, "final_slip": 0.25}
CANTILEVER = {"span": 1500, "support": "cantilever", "rebar": BARS, "plate": [], "load": [{"at": 1500}]}
CONTINUOUS = {
    "span": [3000, 3000],
    "rebar": BARS,
    "plate": [],
    "load": [{"at": 1500}, {"at": 4500}],
    "concrete.unit_weight": 0,
}
STRESSED = {"plate.0.prestress": 800, "plate.0.width": 50}


def run(*overrides):
    return bondfem.run("girder", {key: value for one in overrides for key, value in one.items()})


def stage(result, name):
    return next(one for one in result.summary["stages"] if one["name"] == name)


def test_a_plate_bonded_under_load_takes_only_what_comes_after(girder, event):
    result = run({"stage": [{"force": 70_000}, {"bond": 0}]})
    assert (result.force[0], result.displacement[0]) == (70_000, 0)
    assert stage(result, "stage.1")["plate_stress"]["plate.0"] == pytest.approx(0, abs=1e-3)
    assert event(result, "first-cracking")["stage"] == "stage.0"
    # The steel, at 375 MPa when the plate is bonded, then shares each further newton with it.
    lever = 0.9 * 260
    steel = (35e6 + 1.6875e6) / lever / 402
    expected = 70_000 + (500 - steel) * 402 * lever / 500 * (1 + 120 * 165 / (402 * 200) * (300 / 260) ** 2)
    assert event(result, "yield")["force"] == pytest.approx(expected, rel=0.08)
    assert event(result, "yield")["force"] < 0.9 * event(girder, "yield")["force"]
    assert result.summary["energy_error"] < 0.01


def test_unloading_a_yielded_girder_leaves_it_bent_and_reloading_returns_to_its_peak(girder):
    result = run({"stage": [{"force": 145_000}, {"force": 0}]})
    assert 0.5 < stage(result, "stage.1")["deflection"] < 0.5 * stage(result, "stage.0")["deflection"]
    assert result.summary["peak_force"] == pytest.approx(girder.summary["peak_force"], rel=0.03)


def test_a_stage_beyond_the_capacity_is_refused():
    with pytest.raises(bondfem.InputError, match=r"stage.0.force = 120000 is more than"):
        run({"stage": [{"force": 120_000}, {"bond": 0}]})


def test_a_cantilever_bends_and_yields_as_by_hand():
    elastic = run(CANTILEVER, {"analysis.until_force": 500, "cracks.spacing": 20})
    assert elastic.displacement[-1] == pytest.approx(500 * (1500**3 / (3 * RIGIDITY) + 1500 / SHEAR_RIGIDITY), rel=0.03)
    summary = run(CANTILEVER).summary
    assert summary["peak_moment"] == pytest.approx(PLASTIC_MOMENT, rel=0.06)
    assert summary["peak_moment"] == pytest.approx(1500 * summary["peak_force"] + 1.5 * 1500**2 / 2, rel=1e-3)
    assert summary["failure_position"] == 0


def test_a_girder_turned_over_with_its_plate_on_top_carries_the_same():
    weightless = {"concrete.unit_weight": 0, "rebar": BARS}
    upright = run(weightless, {"load": [{"at": 1500}]}).summary
    top = PLATE | {"face": "top", "start": -1400, "end": 1500}
    # Two arms of 1500 mm over a very short span are a simple span upside down.
    turned = run(
        weightless,
        {
            "span": 320,
            "overhang": 1500,
            "plate": [top | {"start": -1450, "end": 1770}],
            "load": [{"at": -1500}, {"at": 1820}],
        },
    )
    assert turned.summary["peak_moment"] == pytest.approx(upright["peak_moment"], rel=0.05)


def test_a_continuous_girder_is_elastic_at_first_and_forms_a_mechanism_at_last():
    elastic = run(CONTINUOUS, {"analysis.until_force": 2000})
    assert elastic.summary["peak_moment"] == pytest.approx(3 * 1000 * 3000 / 16, rel=0.02)
    assert elastic.displacement[-1] == pytest.approx(
        7 * 1000 * 3000**3 / (768 * RIGIDITY) + 1000 * 3000 * 0.285 / SHEAR_RIGIDITY, rel=0.03
    )
    assert run(CONTINUOUS).summary["peak_force"] == pytest.approx(2 * 6 * PLASTIC_MOMENT / 3000, rel=0.07)


def test_a_prestressed_plate_loses_its_elastic_share_on_release():
    result = run(STRESSED, {"plate.0.anchorage": "mechanical", "rebar": BARS, "analysis.until_force": 1000})
    flexibility = 1 / (MODULUS * 60_000 + 2 * 200_000 * 402) + 150.6**2 / RIGIDITY
    kept = 1 / (1 + 165_000 * 60 * flexibility)
    assert 800 - stage(result, "bonding")["plate_stress"]["plate.0"] == pytest.approx(800 * (1 - kept), rel=0.05)


@pytest.mark.parametrize("bond", [{}, {"plate.0.bond": BRITTLE}])
def test_a_prestressed_plate_without_anchorage_debonds_on_release(bond, event):
    result = run(STRESSED, bond)
    assert event(result, "debonding-on-release")["part"] == "plate.0"
    assert any("released" in warning for warning in result.summary["warnings"])
    assert result.summary["peak_moment"] == pytest.approx(PLASTIC_MOMENT, rel=0.04)


@pytest.mark.parametrize(("share", "holds"), [(0.9, True), (1.1, False)])
def test_release_without_anchorage_holds_up_to_the_anchorage_capacity(share, holds):
    stress = math.sqrt(2 * 0.75 * 165_000 / 1.2)
    result = run(
        {
            "plate.0.prestress": share * stress,
            "plate.0.width": 30,
            "plate.0.bond": BRITTLE,
            "analysis.until_force": 1000,
        }
    )
    assert holds == all(event["name"] != "debonding-on-release" for event in result.summary["events"])


def test_a_gradient_anchorage_holds_and_delays_yield(event):
    stressed = run(STRESSED, {"plate.0.anchorage": "gradient", "plate.0.gradient_length": 800})
    gain = event(stressed, "yield")["force"] - event(run({"plate.0.width": 50}), "yield")["force"]
    assert gain == pytest.approx(800 * 60 * 270 / 500, rel=0.2)


def test_a_clamped_plate_goes_on_as_a_tie_after_it_has_debonded():
    """The flange keeps the concrete over the one wide crack from crushing."""
    tee = {"section.flange_width": 600, "section.flange_thickness": 80}
    loose, clamped = (
        tee | {"plate.0.bond": BRITTLE, "plate.0.anchor": anchors} for anchors in ([], [{"at": 80}, {"at": 2920}])
    )
    assert run(clamped).summary["plate_strain_at_peak"] > 1.15 * run(loose).summary["plate_strain_at_peak"]


def test_a_wrap_slides_at_its_capacity():
    wraps = [{"at": at, "length": 100, "capacity": 60_000} for at in (150, 2850)]
    weak = BRITTLE | {"peak_stress": 0.5}
    assert run({"plate.0.bond": weak, "plate.0.anchor": wraps}).summary["plate_strain_at_peak"] == pytest.approx(
        60_000 / (165_000 * 120), rel=0.1
    )


def test_a_stiff_plate_that_ends_far_from_the_support_fails_there(event):
    result = run({"plate.0.thickness": 3, "plate.0.start": 400, "plate.0.end": 2600})
    assert result.summary["failure_mode"] == "plate-end-debonding"
    assert result.summary["failure_position"] in (400, 2600)
    assert event(result, "plate-lost")["cause"] == "plate-end-debonding"


def test_after_one_plate_is_lost_the_run_goes_on_with_the_other(event):
    plates = [PLATE | {"width": 50, "start": start, "end": 3000 - start} for start in (700, 50)]
    result, alone = run({"plate": plates}), run({"plate": plates[1:]})
    assert event(result, "plate-lost", "plate.0")["step"] < result.summary["peak_step"]
    assert result.summary["peak_force"] == pytest.approx(alone.summary["peak_force"], rel=0.05)


def test_a_bonded_steel_plate_yields_and_adds_its_plastic_moment():
    plate = {"width": 150, "thickness": 2, "modulus": 210_000, "yield_strength": 250, "start": 50, "end": 2950}
    block = (201_000 + 75_000) / (0.9 * 35 * 200)
    assert run({"plate": [plate]}).summary["peak_moment"] == pytest.approx(
        201_000 * 260 + 75_000 * 301 - 276_000 * block / 2, rel=0.04
    )


def test_strips_in_grooves_break_at_the_moment_of_plane_sections():
    bond = {"law": "trilinear", "peak_stress": 15, "peak_slip": 0.15, "final_slip": 1.0, "friction_stress": 3}
    strips = PLATE | {
        "mounting": "groove",
        "width": 15,
        "count": 2,
        "strength": 1500,
        "start": 50,
        "end": 2950,
        "bond": bond,
    }
    summary = run({"plate": [strips]}).summary
    assert summary["failure_mode"] == "rupture"
    assert summary["peak_force"] == pytest.approx(
        plated_capacity(read_source("girder").changed({"plate": [strips]}).check()).force, rel=0.03
    )


def test_cut_wires_take_their_share_of_the_capacity():
    tendon = {"area": 200, "depth": 250, "prestress": 1000, "yield_strength": 1400, "surface": "ribbed"}
    cut = {"tendon": 0, "area": 80, "start": 1300, "end": 1700}
    summary = run({"plate": [], "rebar": [], "tendon": [tendon], "stage": [{"cut": cut}]}).summary
    assert summary["peak_moment"] == pytest.approx(168_000 * (250 - 0.5 * 168_000 / (0.9 * 35 * 200)), rel=0.04)
    assert 1250 < summary["failure_position"] < 1750


def test_tendon_losses_are_those_of_the_capolago_report():
    """Opening 3: 1167.4 kN at the jack, 911.8 kN after friction over 25.1 m, and 739 kN in the end."""
    losses = {
        "friction": 0.2,
        "wobble": "0.005 /m",
        "jack_at": -23_600,
        "angle_outside": math.log(1167.4 / 911.8) / 0.2 - 0.1255,
        "creep_coefficient": 2.5,
        "concrete_strain": "0.1 ‰",
        "shrinkage": "0.46 ‰",
        "relaxation": "3 %",
    }
    tendon = {
        "area": 1000.6,
        "depth": 200,
        "prestress": 1166.7,
        "yield_strength": 1449,
        "modulus": 205_000,
        "losses": losses,
    }
    case = read_source("girder").changed({"tendon": [tendon]}).check()
    assert effective_prestress(case, case.tendon[0], np.array([1500.0]), 38_000)[0] * 1000.6 == pytest.approx(
        739_000, rel=2e-3
    )


def test_friction_follows_the_angle_that_a_parabola_turns():
    tendon = {
        "area": 100,
        "parabola": [[0, 100], [1500, 250], [3000, 100]],
        "prestress": 1000,
        "yield_strength": 1449,
        "losses": {"friction": 0.2},
    }
    case = read_source("girder").changed({"tendon": [tendon]}).check()
    assert effective_prestress(case, case.tendon[0], np.array([3000.0]), 38_000)[0] == pytest.approx(
        1000 * math.exp(-0.4 * math.atan(0.2)), rel=1e-3
    )


def test_too_few_stirrups_end_the_run_in_shear(girder):
    summary = run({"stirrups.diameter": 4, "stirrups.spacing": 250}).summary
    assert summary["failure_mode"] == "shear"
    assert summary["peak_force"] < girder.summary["peak_force"]


def test_a_girder_that_loses_its_plate_early_goes_on_to_its_bare_capacity():
    result = run({"plate.0.thickness": 3, "plate.0.start": 800, "plate.0.end": 2200})
    assert result.summary["peak_moment"] == pytest.approx(PLASTIC_MOMENT, rel=0.03)
    assert any("Without its plates" in warning for warning in result.summary["warnings"])
