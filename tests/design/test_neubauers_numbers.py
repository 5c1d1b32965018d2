"""Numbers from Neubauer (2000), or worked out from his equations apart from this code."""

import math

import pytest

from bondfem.analytical.anchorage import BilinearBond, LinearBond
from bondfem.design.checks.anchorage_rules import neubauer_bond
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import NotApplicable, NotNeeded, Working
from bondfem.design.checks.element_failure import Element
from bondfem.design.checks.girder.element_checks import strut_slope
from bondfem.design.checks.strip import Strip
from bondfem.design.rules.debonding_rules import neubauer_force, neubauer_length, parabola_share
from bondfem.io.case.file import read_source
from bondfem.mechanics.crack_spacing import first_crack_spacing
from bondfem.validation.neubauer import slab_case, slabs

T, OMEGA = 26_186.7, 0.0088671
PLATE = {"plate.modulus": 170_000, "concrete.pull_off_strength": 2.0, "length": 300}


@pytest.mark.parametrize(("values", "force"), [("mean", 26_202.8), ("characteristic", 20_434.9), ("design", 13_623.3)])
def test_the_anchorage_has_his_printed_constants(check, lines, values, force):
    finding = check("neubauer.anchorage", PLATE | {"design.values": values}, "pull-concrete").under(1.0)
    assert (finding.resistance, lines(finding.working)["l_max"]) == pytest.approx((force, 225.83), rel=2e-5)


def test_the_exact_laws_beside_the_parabola():
    linear, bilinear = LinearBond(204_000, 4.644, 0.28953), BilinearBond(204_000, 4.644, 0.03483, 0.28953)
    assert (50 * linear.peak(200), 50 * bilinear.peak(200)) == pytest.approx((24_719.8, 26_029.8), rel=2e-5)
    assert 1 - linear.peak(135) / bilinear.peak(135) == pytest.approx(0.083, abs=5e-4)


@pytest.mark.parametrize(("length", "force"), [(50, 10_323.2), (100, 18_072.6), (200, 25_850.6), (300, 26_186.7)])
def test_the_design_parabola(length, force):
    assert T * parabola_share(length, 225.55) == pytest.approx(force, rel=3e-5)


@pytest.mark.parametrize(
    ("stiffness", "energy", "length", "per_width"),
    [
        *[(222_250, 0.575, length, force) for length, force in ((75, 279), (150, 447), (225, 506), (550, 506))],
        (444_500, 0.575, 300, 712),
        (291_834, 0.575, 150, 475),
        (291_834, 0.575, 300, 579),
        (291_834, 0.971, 150, 705),
        (291_834, 0.971, 300, 753),
    ],
)
def test_the_parabola_for_his_bond_series(stiffness, energy, length, per_width):
    share = parabola_share(length, neubauer_length(stiffness, energy / (0.202 * 1.15**2)))
    assert math.sqrt(2 * energy * stiffness) * share == pytest.approx(per_width, abs=0.6)


def test_only_design_caps_the_pull_off_strength_for_interlaminar_failure():
    case = read_source("pull-concrete").changed(PLATE | {"concrete.pull_off_strength": 4.0}).check()
    strip = Strip("plate", case.plate, case.concrete, 150)
    mean, characteristic = (neubauer_bond(Working(), strip, Basis(name))[0] for name in ("mean", "characteristic"))
    assert (mean, characteristic) == pytest.approx((26_202.8 * 2**0.5, 20_434.9 * 1.5**0.5), rel=1e-5)


@pytest.mark.parametrize(("pull_off", "path"), [(1.71, "stay in the concrete"), (2.889, "enter the plate")])
def test_the_crack_enters_the_plate_in_his_b55_but_not_in_his_b25(check, pull_off, path):
    assert path in check("neubauer.anchorage", {"concrete.pull_off_strength": pull_off}, "pull-concrete").under(1).note


@pytest.mark.parametrize(
    ("spacing", "step", "onset", "stable"),
    [(150, 0, 45_017.3, 0), (150, 0.2, 38_709.9, 70.19), (150, 0.5, 33_952.8, 108.54), (50, 0.5, 27_684.9, 108.54)],
)
def test_onset_and_stable_length(spacing, step, onset, stable):
    element = Element(T, OMEGA, spacing)
    assert (element.onset(step), element.stable_length(step)) == pytest.approx((onset, stable), rel=1e-4)


@pytest.mark.parametrize(
    ("spacing", "lever", "k_1", "yield_force", "case", "plate", "total"),
    [
        (150, 900, 1.12, 500_000, "1.1a", 47_373, 482_348),
        (150, 900, 1.12, 400_000, "1.1b-a", 44_848, 444_848),
        (150, 900, 1.12, 300_000, "1.2a", 36_000, 336_000),
        (150, 1800, 1.30, 100_000, "1.2b", 37_588, 137_588),
        (150, 900, 1.12, 100_000, "1.2b", 27_507, 127_507),  # too short for the largest force, 27 942
        (50, 150, 1.12, 300_000, "2.1", 27_685, 258_393),
        (50, 150, 1.12, 200_000, "2.2a", 24_000, 224_000),
        (50, 150, 1.12, 100_000, "2.2b", 12_989, 112_989),
    ],
)
def test_each_case_of_table_5_4(spacing, lever, k_1, yield_force, case, plate, total):
    failure = Element(T, OMEGA, spacing).failure(Working(), spacing / (lever - spacing), k_1, yield_force)
    assert failure.case == case
    assert (failure.plate_force, failure.total_force) == pytest.approx((plate, total), rel=5e-5)


@pytest.mark.parametrize(
    ("k_d", "omega", "onset", "yielded", "elastic", "stress", "misprint"),
    [(0.1, 0.0111, 1.19, 0.85, 0.400, 2.31, 0.48), (0.4, 0.00282, 1.80, 0.835, 0.197, 1.23, 0.236)],
)
def test_table_5_1_once_its_misprint_is_mended(k_d, omega, onset, yielded, elastic, stress, misprint):
    """The table divides by the lever at crack A, 2.5, where that at B, 3, belongs."""
    element, k_1 = Element(1.0, omega, 200), 1 + 1.1 * k_d
    load = 0.1 * element.onset(0.2) * k_1 / ((k_1 - 1) * 3)
    assert (element.onset(0.2), element.onset(0.5 / (2.5 - 3 / k_1))) == pytest.approx((onset, yielded), rel=5e-3)
    assert (load, 1.2 * load, 6.25 * min(load, k_1 / 3)) == pytest.approx((elastic, misprint, stress), rel=5e-3)


@pytest.mark.parametrize(
    ("bars", "diameter", "ratio", "percent", "width", "pull_off", "kind", "printed"),
    [
        (7, 8, 0.305, 0.605, 100, 2.5, {}, 89),
        (7, 8, 0.416, 0.657, 100, 2.5, {}, 91),
        (6, 6, 0.326, 0.300, 50, 2.1, {}, 131),
        (4, 10, 0.370, 0.574, 50, 2.8, {}, 126),
        (10, 7.2, 0.400, 0.340, 150, 4.0, {}, 131),
        (4, 16, 0.194, 1.04, 90, 2.1, {"shape": "T-beam"}, 129 * 0.31 / 0.33),  # his constant for a T is re-derived
        (4, 20, 0.121, 0.93, 150, 2.4, {"shape": "T-beam", "ribbed": False}, 223 * 0.46 / 0.48),  # misprinted as 233
    ],
)
def test_crack_spacing_of_his_members(bars, diameter, ratio, percent, width, pull_off, kind, printed):
    area = (1 + ratio) * bars * math.pi * diameter**2 / 4 / (percent / 100)
    assert first_crack_spacing(bars, diameter, area, pull_off, width, ratio, **kind) == pytest.approx(
        printed, rel=0.022
    )


@pytest.mark.parametrize(
    ("number", "spacing", "strain", "moment"),
    [(0, 89, 4.78, 40.1), (1, 91, 4.40, 43.4), (2, 131, 3.81, 17.2), (3, 126, 3.25, 29.1)],
)
def test_his_slabs_by_hand_and_as_whole_members(check, number, spacing, strain, moment):
    row = slabs()[number]
    steel = row["bars"] * math.pi * row["diameter"] ** 2 / 4
    width, stiffness, f = row["plates"] * 50, row["plate_modulus"] * row["plate_thickness"], row["pull_off_strength"]
    z_s, z_l = 0.9 * row["rebar_depth"], 150 - 0.1 * row["rebar_depth"]
    k_1 = 1 + width * stiffness / (steel * row["steel_modulus"]) * z_l / z_s
    element = Element(0.636 * width * 1.29 * (stiffness * f) ** 0.5, (8 * f / stiffness) ** 0.5, spacing)
    failure = element.failure(Working(), spacing / (1500 - spacing), k_1, steel * row["yield_strength"])
    assert failure.case.startswith("1.2")
    assert 1e3 * failure.plate_force / (width * stiffness) == pytest.approx(strain, rel=0.01)
    assert failure.total_force * (z_s + z_l) / 2e6 == pytest.approx(moment, rel=0.005)
    # The member takes its lever arm from equilibrium, which is up to 5 % less than the mean of the two.
    weightless = {"design.values": "mean", "concrete.unit_weight": 0}
    capacity = check("neubauer.load-point", weightless, slab_case(row)).capacity(1e5).load
    assert 0.94 < capacity * 750 / (1e6 * moment) < 1


def test_beam_b2():
    angles = [
        math.degrees(math.atan(strut_slope(math.pi * size**2 / 2 / (spacing * 120) * strength / 24)))
        for size, spacing, strength in ((8, 120, 614), (10, 190, 567))
    ]
    assert angles == pytest.approx([37.1, 36.5], abs=0.06)
    assert neubauer_force(90, 120, 229_000 * 1.5, 1e3, 2.1) == pytest.approx(52_100, rel=2e-3)


MEAN = {"design.values": "mean", "concrete.unit_weight": 0, "concrete.pull_off_strength": 2.5, "cracks.spacing": 120}


def test_the_end_anchorage_of_a_beam_by_hand(check, lines):
    """At 60 kN of shear the outer crack governs: 0.23 f z A_c cracks the face."""
    crack = 0.23 * 2.5 * 252 * 60_000 / 60_000
    finding = check("neubauer.anchorage", MEAN | {"plate.0.start": 90}).under(120_000)
    found, share = lines(finding.working), (crack - 90) / (198_000 / 5) ** 0.5
    assert finding.position == pytest.approx(crack)
    assert finding.resistance == pytest.approx(
        0.636 * 100 * 1.06 * 1.2**0.5 * (198_000 * 2.5) ** 0.5 * share * (2 - share)
    )
    assert found["z_s"] == pytest.approx(260 - 78 / 3, rel=0.02)  # the elastic neutral axis is 78 mm deep
    n = 120 * 165_000 / (402 * 200_000) * 274.6 / 234
    assert finding.demand == pytest.approx(60_000 * (crack + 126) * n / (234 + 274.6 * n), rel=0.02)


def test_a_plate_that_ends_in_cracked_concrete_anchors_nothing(check):
    assert check("neubauer.anchorage", MEAN | {"plate.0.start": 600}).under(60_000).utilisation == math.inf


def test_an_end_that_needs_its_anchor_is_not_judged(check):
    anchored = check("neubauer.anchorage", MEAN | {"plate.0.start": 600, "plate.0.anchorage": "mechanical"})
    with pytest.raises(NotApplicable, match="relies on its anchor"):
        anchored.under(60_000)


def test_at_the_yield_point_the_plate_forces_differ_by_the_energy_of_the_bond(check, lines):
    """Under a line load: F_B² - F_A² = T², with F_A the plate's force at first yield."""
    element = check("neubauer.yield-point", MEAN | {"load": [{"intensity": 1}], "span": 6000, "plate.0.end": 5950})
    found = lines(element.under(element.capacity(3e5).load).working)
    at_a, at_b = (found[moment] / found["z"] - found["F_sy"] for moment in ("M_A", "M_B"))
    assert at_a == pytest.approx((found["K_1"] - 1) * 201_000, rel=2e-3)
    assert at_b**2 - at_a**2 == pytest.approx(found["T"] ** 2, rel=5e-3)


@pytest.mark.parametrize("load", [{"intensity": 1}, {"start": 2900, "end": 3100}])
def test_under_a_line_load_an_element_beyond_the_yield_point_can_fail_first(check, lines, load):
    keys = MEAN | {"load": [load], "span": 6000, "plate.0.end": 5950, "rebar.0.area": 250}
    edge, inner = (check(f"neubauer.{name}", keys) for name in ("yield-point", "yielded-zone"))
    capacity = inner.capacity(3e5).load
    found = lines(inner.under(capacity).working)
    at_a, at_b = (found[moment] / found["z"] - 125_000 for moment in ("M_A", "M_B"))
    assert at_b**2 - at_a**2 == pytest.approx(found["T"] ** 2, rel=5e-3)
    assert capacity < 0.95 * edge.capacity(3e5).load


def test_a_cantilever_fails_under_the_shear_of_half_a_beam(check):
    cantilever = {"support": "cantilever", "span": 1000, "load": [{"at": 1000}], "rebar.0.depth": 40}
    cantilever |= {"plate.0.face": "top", "plate.0.start": 0, "plate.0.end": 950}
    hogging, sagging = (check("neubauer.load-point", MEAN | keys).capacity(3e5).load for keys in (cantilever, {}))
    assert 2 * hogging == pytest.approx(sagging, rel=1e-3)


def test_over_an_inner_support_the_element_takes_the_elastic_moments(check, lines):
    keys = {
        "span": [3000, 3000],
        "load": [{"intensity": 1}],
        "rebar.1": {"depth": 40, "area": 402, "yield_strength": 500},
    }
    keys |= {"plate.0.face": "top", "plate.0.start": 1800, "plate.0.end": 4200}
    found = lines(check("neubauer.load-point", MEAN | keys).under(40 * 6000).working)
    assert (found["M_B"], found["M_A"]) == pytest.approx((45e6, 45e6 - 75_000 * 120 + 20 * 120**2), rel=1e-3)


def test_a_large_offset_takes_the_share_of_opening_and_no_more(check, lines):
    peeled, plain = (
        lines(check(f"neubauer.{name}", MEAN).under(128_000).working) for name in ("shear-crack", "load-point")
    )
    assert peeled["v_B"] > 0.06
    assert peeled["T"] / plain["T"] == pytest.approx(0.966, abs=5e-4)
    with pytest.raises(NotApplicable, match="stirrups yield"):
        check("neubauer.shear-crack", MEAN | {"stirrups.diameter": 2}).under(400_000)


def test_uncracked_concrete_needs_no_bond_check(check):
    with pytest.raises(NotNeeded):
        check("neubauer.anchorage", MEAN).under(10_000)
