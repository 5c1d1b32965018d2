"""Values worked out from the equations of Schmidhuber (2005), apart from this code."""

import math

import pytest
from structuralcodes.codes import ec2_2004

from bondfem.design.checks.check import NotApplicable, NotNeeded
from bondfem.design.rules import shear_rules as rules
from bondfem.io.case.file import read_source

SPACINGS = (50, 100, 150, 200, 300, 500, 800, 1000)
INTERLOCK = {
    16: (0.747, 0.617, 0.508, 0.419, 0.287, 0.157, 0.103, 0.079),
    25: (1.147, 0.914, 0.729, 0.583, 0.385, 0.217, 0.140, 0.118),
    35: (1.591, 1.245, 0.974, 0.766, 0.493, 0.285, 0.182, 0.161),
    45: (2.035, 1.576, 1.219, 0.948, 0.602, 0.352, 0.224, 0.204),
}
SHARES = {
    150: (1.230, 0.563, 0.357, 0.258, 0.163, 0.606),
    250: (0.790, 0.366, 0.234, 0.170, 0.108, 0.401),
    350: (0.588, 0.276, 0.177, 0.129, 0.083, 0.277),
}
WEIGHTLESS = {"concrete.unit_weight": 0, "concrete.strength": 33}


@pytest.mark.parametrize("strength", INTERLOCK)
def test_the_stress_that_interlock_carries(strength):
    assert [rules.interlock_stress(strength, a) for a in SPACINGS] == pytest.approx(INTERLOCK[strength], abs=6e-4)


@pytest.mark.parametrize("spacing", SHARES)
def test_the_share_that_interlock_carries(spacing):
    shares = [rules.interlock_share(20, spacing, stress) for stress in (0.5, 1, 1.5, 2, 3)]
    assert [*shares, rules.interlock_stress(20, spacing)] == pytest.approx(SHARES[spacing], abs=6e-4)


def test_the_worked_slab():
    spacing = rules.modified_spacing(200, 0.006, 0.2)
    forces = [rules.interlock_stress(25, a) * 162_000 for a in (spacing, rules.modified_spacing(300, 0.0085, 0))]
    assert (spacing, *forces) == pytest.approx((164.7, 110_500, 62_300), rel=1e-3)
    assert rules.din_concrete_stress(180, 0.005, 25) * 180_000 == pytest.approx(83_500, rel=1e-3)


def test_the_worked_beam():
    share = rules.interlock_share(25, 164.7, 250_000 / (300 * 495))
    cotangents = (
        rules.interlock_cotangent(share),
        rules.din_cotangent(rules.din_friction_stress(25) * 300 * 495 / 250_000),
    )
    assert (share, *cotangents) == pytest.approx((0.345, 1.527, 2.06), rel=2e-3)
    assert [250e6 / (435 * 495 * one) for one in cotangents] == pytest.approx([760, 564], rel=2e-3)
    assert (rules.interlock_cotangent(1.23), rules.din_cotangent(1.5)) == pytest.approx((3, 3))


def without_stirrups(overrides):
    data = read_source("girder").changed(overrides).data
    return {key: value for key, value in data.items() if key != "stirrups"}


def test_without_stirrups_din_is_the_eurocode_formula_with_its_own_constant(check):
    expected = ec2_2004.VRdc(25, 260, 402, 200, 0, 60_000, 14.2) * 0.10 / 0.12
    assert check("shear.din", case=without_stirrups(WEIGHTLESS)).capacity(1e5).load == pytest.approx(
        2 * expected / 1.5, rel=1e-3
    )


def test_the_capacity_of_stirrups_solves_for_the_strut_angle(check):
    """V = a f z 1.2 / (1 - V_c / V) is V = V_c + 1.2 a f z."""
    expected = 0.24 * 25 ** (1 / 3) * 200 * 234 + 1.2 * 18 * math.pi / 150 * 450 / 1.15 * 234
    found = check("shear.din", WEIGHTLESS | {"stirrups.diameter": 6, "stirrups.spacing": 150}).capacity(3e5).load
    assert found == pytest.approx(2 * expected / 1.5, rel=1e-3)


def test_the_strut_limits_heavy_stirrups(check):
    finding = check("shear.din", WEIGHTLESS | {"stirrups.diameter": 20}).under(1e5)
    assert finding.resistance == pytest.approx(200 * 234 * 0.75 * 0.85 * 25 / 1.5 / 2)


def test_a_line_load_is_checked_at_the_effective_depth_from_the_support(check):
    finding = check("shear.din", case=without_stirrups(WEIGHTLESS | {"load": [{"intensity": 1}]})).under(30_000)
    assert 260 - 75 < min(finding.position, 3000 - finding.position) <= 260


def test_a_draped_tendon_carries_its_share(check):
    tendon = {
        "area": 100,
        "profile": [[0, 150], [1000, 250], [2000, 250], [3000, 150]],
        "prestress": 1000,
        "yield_strength": 1500,
    }
    finding = check("shear.din", WEIGHTLESS | {"tendon": [tendon], "load": [{"at": 990}, {"at": 2010}]}).under(40_000)
    assert finding.demand == pytest.approx(30_000 - 10_000)


def test_wide_cracks_lower_the_capacity_once_the_plate_is_strained(check, lines):
    wide = check("shear.schmidhuber", case=without_stirrups(WEIGHTLESS | {"cracks.spacing": 600}))
    finding = wide.under(75_000)
    strain = lines(finding.working)["ε_L"]
    assert 0.004 < strain < 0.006
    assert finding.resistance == pytest.approx(rules.interlock_stress(25, 600 * strain / 0.0085) * 200 * 234)
    with pytest.raises(NotNeeded):
        wide.under(40_000)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"cracks.spacing": 2500}, "modified crack spacing"),
        ({"concrete.strength": 63}, "f_ck"),
        ({"plate.0.thickness": 0.3}, "strain of plate.0"),
        ({"tendon": [{"area": 10, "depth": 200, "prestress": 900, "yield_strength": 1500}]}, "prestressed"),
    ],
)
def test_schmidhubers_rule_keeps_to_its_range(check, keys, reason):
    with pytest.raises(NotApplicable, match=reason):
        check("shear.schmidhuber", WEIGHTLESS | keys).under(75_000)
