"""Girders that once gave a wrong number, each with the value that statics or symmetry gives."""

import math

import pytest

import bondfem

CARBON = {"modulus": 165_000, "strength": 2800}
SLAB = {
    "kind": "girder",
    "span": 4000,
    "stirrups": "none",
    "section": {"width": 1000, "height": 200},
    "concrete": {"strength": 30},
    "rebar": [{"depth": 170, "count": 4, "diameter": 14, "yield_strength": 420}],
    "load": [{"intensity": 10}],
}
BEAM = SLAB | {
    "span": 5000,
    "section": {"width": 300, "height": 450},
    "concrete": {"strength": 38},
    "rebar": [{"depth": 400, "count": 3, "diameter": 16, "yield_strength": 500}],
    "stirrups": {"diameter": 8, "spacing": 150, "yield_strength": 500},
}
GROOVES = CARBON | {"mounting": "groove", "width": 15, "thickness": 2.5, "count": 3, "start": 300, "end": 4700}


def peak(case, **changes):
    summary = bondfem.run(case | changes).summary
    assert summary["status"] == "completed" and summary["plastic_utilisation"] < 1.03
    return summary["peak_force"]


@pytest.mark.parametrize(("gap", "prestress"), [(500, 600), (500, 0), (350, 600), (250, 600)])
@pytest.mark.parametrize("stirrups", ["none", "sufficient"])
def test_the_bare_section_beside_a_mechanical_anchorage_carries_no_more_than_its_plastic_moment(
    gap, prestress, stirrups
):
    plate = CARBON | {"width": 100, "thickness": 1.4, "count": 3, "start": gap, "end": 4000 - gap}
    pull = 4 * math.pi * 49 * 420
    line_load = pull * (170 - 0.5 * pull / (30 * 1000)) / (0.5 * gap * (4000 - gap)) - 5.0
    found = peak(SLAB, stirrups=stirrups, plate=[plate | {"prestress": prestress, "anchorage": "mechanical"}])
    assert 0.8 < found / (4000 * line_load) < 1.01


def test_stocky_strips_in_grooves_carry_what_slender_ones_of_the_same_area_do():
    stocky, thicker = (peak(BEAM, plate=[GROOVES | {"thickness": size}]) for size in (2.5, 3))
    assert stocky == pytest.approx(peak(BEAM, plate=[GROOVES | {"width": 25, "thickness": 1.5}]), rel=0.1)
    assert thicker > 0.97 * stocky


def test_a_square_bar_in_a_groove_strengthens_about_as_much_as_a_plate_of_its_area():
    bar = peak(BEAM, plate=[GROOVES | {"width": 10, "thickness": 10, "count": 1}])
    flat = peak(BEAM, plate=[CARBON | {"width": 83, "thickness": 1.2, "start": 300, "end": 4700}])
    assert bar > 1.3 * peak(BEAM) and bar == pytest.approx(flat, rel=0.2)


@pytest.mark.parametrize("prestress", [500, 100])
def test_anchored_prestressed_strips_are_bonded_wherever_their_ends_lie(prestress):
    bars = [
        {"depth": depth, "count": count, "diameter": 25, "yield_strength": 500} for depth, count in ((700, 6), (50, 2))
    ]
    strips = {"width": 60, "thickness": 1.4, "count": 2, "modulus": 170_000, "strength": 2800, "prestress": prestress}
    case = BEAM | {"span": 9100, "section": {"width": 450, "height": 750}, "concrete": {"strength": 30}, "rebar": bars}
    case |= {"stirrups": {"diameter": 10, "spacing": 100, "yield_strength": 500}}
    case["load"] = [{"intensity": 30}, {"intensity": 7, "permanent": True}]
    one, other = (
        peak(case, plate=[strips | {"anchorage": "mechanical", "start": start, "end": end}])
        for start, end in ((250, 8300), (260, 8290))
    )
    assert one == pytest.approx(other, rel=0.01)


def test_a_slab_that_fails_in_shear_beside_an_anchor_does_so_from_either_side():
    strips = {"width": 80, "thickness": 1.4, "count": 4, "modulus": 210_000, "strength": 2800, "prestress": 750}
    case = SLAB | {"span": 4600, "section": {"width": 1000, "height": 230}, "concrete": {"strength": 42}}
    case |= {"rebar": [{"depth": 200, "count": 16, "diameter": 10, "yield_strength": 420}]}
    case |= {"stage": [{"force": 29_000}, {"force": 8000}, {"bond": 0}]}
    one, other = (
        peak(case, plate=[strips | {"anchorage": "mechanical", "start": start, "end": end}])
        for start, end in ((350, 4400), (200, 4250))
    )
    assert one == pytest.approx(other, rel=0.01)


def test_the_shear_capacity_beside_curtailed_bars_does_not_depend_on_the_steps_or_the_elements():
    steel = {"yield_strength": 550, "strength": 632, "ultimate_strain": 0.075, "count": 7}
    case = BEAM | {"span": 8900, "concrete": {"strength": 47}}
    case["section"] = {"width": 400, "height": 700, "flange_width": 1100, "flange_thickness": 180}
    case["rebar"] = [
        steel | {"depth": 650, "diameter": 25},
        steel | {"depth": 605, "diameter": 16, "start": 900, "end": 7550},
    ]
    case["stirrups"] = {"diameter": 10, "spacing": 300, "yield_strength": 550}
    case["rebar"].append(steel | {"depth": 50, "count": 2, "diameter": 20})
    case["load"] = [{"intensity": 30}, {"intensity": 8, "permanent": True}]
    usual = bondfem.run(case).summary
    assert usual["failure_mode"] == "shear"
    for key in ("step_scale", "mesh_scale"):
        assert peak(case, analysis={key: 0.5}) == pytest.approx(usual["peak_force"], rel=0.005)


def test_plates_take_nothing_from_the_web_of_a_continuous_girder():
    bars = [{"depth": 500, "count": 8, "diameter": 16}, {"depth": 50, "count": 6, "diameter": 20}]
    case = BEAM | {"span": [6400, 7700], "rebar": [one | {"yield_strength": 550} for one in bars]}
    case["section"] = {"width": 250, "height": 550, "flange_width": 1000, "flange_thickness": 180}
    strip = CARBON | {"width": 80, "thickness": 1.2, "count": 2}
    plates = [strip | {"start": 350, "end": 6300}, strip | {"start": 6950, "end": 13700}]
    over_the_support = strip | {"face": "top", "count": 6, "start": 4400, "end": 8400}
    assert min(peak(case, plate=plates), peak(case, plate=[over_the_support])) > 0.97 * peak(case)


def test_strips_in_grooves_carry_the_same_from_either_side():
    case = SLAB | {"span": 5200, "section": {"width": 1000, "height": 230}}
    one, other = (
        peak(case, plate=[GROOVES | {"count": 4, "start": start, "end": end}])
        for start, end in ((400, 4750), (450, 4800))
    )
    assert one == pytest.approx(other, rel=0.01)
