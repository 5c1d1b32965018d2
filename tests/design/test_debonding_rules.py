"""The rules as Czaderski and Motavalli (2006) work them out for the Capolago strips, and the newer ones."""

import numpy as np
import pytest

from bondfem.analytical.anchorage import BilinearBond
from bondfem.design.checks.check import NotApplicable
from bondfem.design.rules import debonding_rules as formulas
from bondfem.io.case.file import read_source
from bondfem.parts import Part, PartKind
from bondfem.sections.capacity import plated_capacity
from bondfem.sections.girder_sections import GirderSections
from bondfem.sections.prestress import effective_prestress

REPORT = {"design.values": "mean", "plate.0.strength": 0.017 * 165_000}
STRIP = {"design.values": "mean", "length": 1000, "concrete.pull_off_strength": 3.9, "substrate.width": 75}


@pytest.mark.parametrize(
    ("name", "symbol", "printed"),
    [
        ("aci-440-2002.strain", "ε_lim", 0.446 * 0.017),
        ("teng.strain", "ε_lim", 344 / 165_000),
        ("teng.strain", "β_p", 0.894),
        ("sia-166.strain", "ε_lim", 0.008),
        ("tr55.strain", "ε_lim", 0.008),
        ("fib-14.strain", "ε_lim", 0.0065),
        ("teng.length", "l_E", 325),
        ("sia-166.bond-stress", "τ_R", 5.0),
        ("fib-14.bond-stress", "τ_R", 4.9),
        ("tr55.bond-stress", "τ_R", 0.8),
        ("fib-14.anchorage", "T", 6 * 28_100),
        ("fib-14.anchorage", "k_b", 1.0),
        ("fib-14.anchorage", "l_max", 159),
        ("tr55.anchorage", "T", 6 * 22_000),
        ("tr55.anchorage", "l_max", 158),
        ("taljsten.end-stress", "λ", 0.113),
    ],
)
def test_the_printed_value_for_girder_4(check, lines, name, symbol, printed):
    assert lines(check(name, REPORT, "capolago-4").under(1.6e6).working)[symbol] == pytest.approx(printed, rel=4e-3)


@pytest.mark.parametrize(
    ("pull_off", "printed"),
    [(3.85, {"G": 0.48, "τ": 5.14, "l_max": 134, "T": 21_800}), (3.9, {"τ": 5.20, "l_max": 133, "T": 22_000})],
)
def test_sia_166_was_worked_with_the_unrounded_pull_off_strength(check, lines, pull_off, printed):
    found = lines(
        check("sia-166.anchorage", STRIP | {"concrete.pull_off_strength": pull_off}, "pull-concrete").under(1).working
    )
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=4e-3)


def test_sia_166s_bond_stress_with_the_characteristic_strength(check):
    finding = check("sia-166.bond-stress", {"design.values": "characteristic"}, "capolago-4").under(1e6)
    assert finding.resistance == pytest.approx(4.5, abs=0.05)


@pytest.mark.parametrize(
    ("width", "half", "a", "b", "force", "shear", "principal"),
    [(300, 7750, 150, 3850, 622e3, 0.406, (0.7, 2.9)), (200, 2800, 5100, -1100, 286e3, 6.03, (9.8, 10.7))],
)
def test_taljstens_end_stresses(width, half, a, b, force, shear, principal):
    bending, reaction = 38_100 * 1.05e8, force * (2 * half + a - b) / (2 * (half + a))
    decay = formulas.taljsten_decay(2500, width, 198_000 * width, 38_100 * 446_000, 1060, bending)
    stress = formulas.taljsten_stress(2500, bending, decay, reaction * a, reaction)
    assert (decay, stress) == pytest.approx((0.113, shear), rel=4e-3)
    assert [formulas.principal_stress(along, stress) for along in (0, 2.8)] == pytest.approx(principal, abs=0.06)


def test_acis_limit_is_that_of_its_form_in_pounds_and_inches():
    inches = 0.083 * (5000 / (2 * 5_360_000 * 0.04)) ** 0.5
    assert formulas.aci_strain(2 * 36_956 * 1.016, 34.47, 0.015) == pytest.approx(inches, rel=0.02)
    assert formulas.aci_strain(20_000, 35, 0.01) == pytest.approx(0.009)


def test_the_two_branches_of_aci_2002_meet():
    assert [formulas.aci_2002_strain(180_000 + side, 0.02) for side in (-1, 1)] == pytest.approx(
        [1 / 120] * 2, rel=1e-4
    )


def test_a_short_bond_by_sia_166_is_the_peak_of_its_bond_law(check):
    exact = 50 * BilinearBond(198_000, 5.2, 1e-7, 2 * 3.9 / 8 / 5.2).peak(70)
    assert check("sia-166.anchorage", STRIP | {"length": 70}, "pull-concrete").under(1).resistance == pytest.approx(
        exact, rel=2e-3
    )


@pytest.mark.parametrize(
    ("values", "force"), [("mean", 25_826), ("characteristic", 0.315 / 0.427 * 25_826 * (27 / 35) ** 0.25)]
)
def test_chen_and_teng(check, values, force):
    """0.427 × 1.118 × 5.916 × 50 × 182.9 N."""
    finding = check("chen-teng.anchorage", {"design.values": values, "length": 400}, "pull-concrete").under(1)
    assert finding.resistance == pytest.approx(force, rel=1e-3)


def test_fib_90_is_for_sheets(check):
    sheet = check("fib-90.anchorage", STRIP | {"plate.thickness": 0.2, "concrete.strength": 38}, "pull-concrete")
    assert sheet.under(1).resistance == pytest.approx(
        10 * (165_000 * 0.24 * 0.72 * (38 * 2.896) ** 0.5 / 0.2) ** 0.5, rel=1e-3
    )
    with pytest.raises(NotApplicable, match="sheets"):
        check("fib-90.anchorage", STRIP, "pull-concrete").under(1)


def test_bond_stress_after_yield_is_the_shear_over_the_plates_lever_arm(check):
    finding = check("sia-166.bond-stress", {"design.values": "mean", "concrete.unit_weight": 0}).under(150_000)
    assert finding.demand == pytest.approx(75_000 / (100 * 285), rel=0.04)


@pytest.mark.parametrize(("values", "whole"), [("mean", 0.008 + 1000 / 165_000), ("characteristic", 0.008)])
def test_a_design_limits_the_whole_strain_of_a_prestressed_plate(check, lines, values, whole):
    keys = {"design.values": values, "plate.0.prestress": 1000, "plate.0.anchorage": "mechanical"}
    assert lines(check("sia-166.strain", keys).under(1e5).working)["F_2"] == pytest.approx(120 * 165_000 * whole)


@pytest.mark.parametrize(
    ("name", "limits", "force"),
    [("capolago-3", {}, 404e3), ("capolago-4", {0: 9.8e-3}, 452e3), ("capolago-5", {0: 4.8e-3}, 326e3)],
)
def test_further_capolago_states_agree_with_a_separate_layered_analysis(name, limits, force, capolago_joint):
    """That one rounds the tendons' knee, at which girder 5 stands, and lets the concrete soften before 3 ‰."""
    assert 1 < plated_capacity(capolago_joint(name), limits).force / 4 / force < 1.05


def test_the_strips_of_girder_2_strain_as_in_that_analysis():
    sections = GirderSections(read_source("capolago-2").check())
    section, own = sections.plated(7900, 1), sections.permanent.moment(7900)
    strains = [
        1e3 * section.layer(Part(PartKind.PLATE, 0)).strain(section.under(own + 8e6 * jack))
        for jack in (0, 100, 200, 250, 300, 367)
    ]
    assert [strain - strains[0] for strain in strains[1:]] == pytest.approx(
        [0.20, 1.10, 1.92, 2.76, 3.91], rel=0.05, abs=0.03
    )


@pytest.mark.parametrize(("after_friction", "strain", "left"), [(863.7, 0.25e-3, 583 + 30.8), (816.0, 0.1e-3, 646)])
def test_the_reports_lasting_losses_at_its_other_openings(after_friction, strain, left):
    """At the joint the report also takes off 30.8 kN for sawing the girder out."""
    losses = {"creep_coefficient": 2.5, "concrete_strain": strain, "shrinkage": 0.46e-3, "relaxation": 0.03}
    tendon = {"area": 1000.6, "depth": 200, "modulus": 205_000, "yield_strength": 1449, "losses": losses}
    case = read_source("girder").changed({"tendon": [tendon | {"prestress": after_friction / 1.0006}]}).check()
    assert 1.0006 * effective_prestress(case, case.tendon[0], np.array([1500.0]), 38_000)[0] == pytest.approx(
        left, rel=3e-3
    )
