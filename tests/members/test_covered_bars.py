"""Bars that split their cover or pull out, cold bond that drops, and sleeves that harden."""

import math

import numpy as np
import pytest

import bondfem
from bondfem.mechanics.laps import anchored_stress, fibre_anchored_stress

GLASS = {"bar.modulus": 50_000, "bar.fibre": "glass"}


def pulled(keys, length=100, cover=30):
    bar = {"diameter": 20, "modulus": 200_000, "cover": cover}
    return bondfem.run({"kind": "pull", "length": length, "bar": bar, "concrete": {"strength": 25}}, keys)


@pytest.mark.parametrize(
    ("keys", "cover", "stress", "mode"),
    [
        ({}, 30, 13.4 * (1.5 / 3.75 * 5 / 3) ** (1 / 3), "splitting"),
        ({}, 100, 13.4 * (5 / 3) ** (1 / 3), "pull-out"),
        ({"bond": {"law": "ribbed-bar", "condition": "other"}}, 100, 0.7 * 13.4 * (5 / 3) ** (1 / 3), "pull-out"),
        ({"bar.surface": "plain"}, 30, 0.3 * 5, "pull-out"),
        (GLASS, 40, 1.74 * 5 * 2 ** (2 / 3), "splitting"),
        (GLASS | {"bond": {"law": "fibre-bar", "peak_stress": 9}}, 40, 9, "pull-out"),
        ({"bar.modulus": 50_000}, 100, 2.87 * 5, "pull-out"),
    ],
)
def test_a_short_bar_has_the_strength_and_the_mode_of_its_law(keys, cover, stress, mode):
    summary = pulled(keys, 4, cover).summary
    assert (summary["peak_force"] / (math.pi * 80), summary["failure_mode"]) == (pytest.approx(stress, rel=3e-3), mode)


@pytest.mark.parametrize("keys", [{}, GLASS, GLASS | {"bar.fibre": "basalt"}])
def test_more_cover_never_carries_less_and_the_change_of_mode_is_no_cliff(keys):
    forces = np.array([pulled(keys, 400, cover).summary["peak_force"] for cover in (42, 43, 74, 76, 99, 101, 179, 181)])
    assert (np.diff(forces) > -1e-3 * forces[1:]).all() and (forces[1::2] < 1.05 * forces[::2]).all()


@pytest.mark.parametrize("cover", [20, 60])
def test_long_anchorages_agree_with_the_formulas_from_beam_tests(cover):
    steel, fibre = (pulled(keys, 800, cover).summary["peak_force"] / (math.pi * 100) for keys in ({}, GLASS))
    assert steel == pytest.approx(anchored_stress(800, 20, 25, cover, cover, 0), rel=0.25)
    assert fibre == pytest.approx(fibre_anchored_stress(800, 20, 25, cover), rel=0.25)


def test_the_required_length_anchors_its_force_though_the_law_depends_on_the_length():
    length = pulled({"required_force": 70e3}, 1000).summary["required_length"]
    assert pulled({}, length).summary["peak_force"] == pytest.approx(70e3, rel=5e-3)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"bar.surface": "plain", "bond.law": "ribbed-bar"}, "bar.surface"),
        (GLASS | {"bar.yield_strength": 500}, "bar.yield_strength"),
        ({"bar.rib_area": 0.07, "bond": {"law": "scheuermann", "friction_stress": 30}}, "bond.friction_stress"),
    ],
)
def test_what_contradicts_itself_is_refused(keys, said):
    with pytest.raises(bondfem.InputError, match=said):
        pulled(keys)


def test_cold_bond_lets_go_at_the_force_of_its_fracture_energy_and_keeps_nothing():
    result = bondfem.run("rebar-cold", {"temperature": -170, "restraint": False, "length": 600})
    energy = 31.74 * 0.0937 * (1 / 1.6394 + 0.02)
    force = math.sqrt(2 * energy * 205_700 * 1.1 * math.pi * 64 * math.pi * 16)
    assert (result.summary["peak_force"], result.summary["failure_mode"]) == (
        pytest.approx(force, rel=0.01),
        "splitting",
    )
    assert result.force[-1] < 1e-3 * force and result.summary["status"] == "completed"


def test_a_given_friction_is_left_after_the_limit_at_any_temperature():
    result = bondfem.run("rebar-cold", {"temperature": -60, "bond.friction_stress": 5})
    assert result.force[-1] == pytest.approx(5 * math.pi * 16 * 200, rel=5e-3)


def test_through_cracks_keep_their_distance_from_bars_at_the_faces():
    def least(keys):
        cracks = bondfem.run("tie-cold", {"temperature": 20, "length": 2000} | keys).summary["cracks"]
        return np.diff([0, *(crack["position"] for crack in cracks), 2000]).min()

    assert least({"bar.layout": "spread"}) < 200 - 40 <= least({})


def test_a_sleeve_hardens_past_its_yield_until_it_or_the_bar_breaks(event):
    keys = {"length": 400, "sleeve.yield_strength": 200}
    result = bondfem.run("sleeve-hardening", keys | {"sleeve.strength": 260, "sleeve.ultimate_strain": 0.006})
    forces = [event(result, name)["force"] for name in ("sleeve-yield", "sleeve-rupture")]
    assert (forces, result.summary["failure_mode"]) == (
        pytest.approx([200 * 236, 260 * 236], rel=3e-3),
        "sleeve-rupture",
    )
    summary = bondfem.run("sleeve-hardening", keys).summary
    assert (summary["peak_force"], summary["failure_mode"]) == (pytest.approx(65e3, rel=3e-3), "rupture")
