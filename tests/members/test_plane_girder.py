"""The girder in two dimensions, against tests and against the beam model."""

import pytest

import bondfem

TWO = {"analysis.dimension": 2}
# Bresler and Scordelis (1963)
OA1 = {
    "kind": "girder",
    "span": 3660,
    "stirrups": "none",
    "section": {"width": 310, "height": 556},
    "concrete": {"strength": 22.6},
    "rebar": [{"depth": 461, "area": 2580, "diameter": 28.7, "modulus": 218_000, "yield_strength": 555}],
    "load": [{"at": 1830}],
}
LIGHT = {"diameter": 6.4, "spacing": 210, "yield_strength": 325}
A1 = OA1 | {
    "section": {"width": 307, "height": 561},
    "concrete": {"strength": 24.1},
    "rebar": [OA1["rebar"][0] | {"depth": 466}, {"depth": 50, "area": 253, "diameter": 12.7, "yield_strength": 345}],
    "stirrups": LIGHT,
}
SHORT = TWO | {"analysis.mesh_scale": 2, "plate.0.start": 560, "plate.0.end": 2440, "plate.0.width": 200}


@pytest.fixture(scope="module")
def bare():
    return bondfem.run(OA1, TWO).summary


def test_a_beam_without_stirrups_fails_in_shear_at_its_tested_load(bare):
    """Tests of this kind scatter by 13 % about the prediction, so a single one may lie further off."""
    assert (bare["peak_force"], bare["failure_mode"]) == (pytest.approx(334e3, rel=0.2), "shear")
    assert bare["prediction_interval"][0] < 334e3 < bare["prediction_interval"][1]
    assert bare["energy_error"] < 0.01
    assert any("partly chance" in line for line in bare["assumptions"])


def test_a_slender_web_ends_where_its_diagonal_crack_opens_whatever_the_steps(bare):
    assert "critical web opening" in [figure["name"] for figure in bare["fitted_figures"]]
    other = bondfem.run(OA1, TWO | {"analysis.step_scale": 1.001}).summary
    assert other["peak_force"] == pytest.approx(bare["peak_force"], rel=0.03)


def test_a_short_span_goes_on_as_an_arch_and_a_longer_bearing_helps_it():
    short = OA1 | {"span": 1200, "analysis": {"dimension": 2, "mesh_scale": 1.5}}
    narrow, wide = (bondfem.run(short | {"load": [{"at": 600, "bearing": size}]}).summary for size in (60, 300))
    assert "critical web opening" not in [figure["name"] for figure in narrow["fitted_figures"]]
    assert wide["peak_force"] > 1.1 * narrow["peak_force"] > 1.1 * 334e3


def test_a_beam_with_light_stirrups_fails_in_shear_at_its_tested_load():
    """Which crack wins depends on the steps, so one run is not enough."""
    runs = [bondfem.run(A1, TWO | {"analysis.step_scale": scale}).summary for scale in (0.8, 1.0, 1.2)]
    assert sum(one["peak_force"] for one in runs) / 3 == pytest.approx(467e3, rel=0.12)
    assert {one["failure_mode"] for one in runs} == {"shear"}


def test_the_web_fails_where_the_stirrups_end():
    summary = bondfem.run(OA1 | {"stirrups": [LIGHT | {"spacing": 80, "start": 1830}]}, TWO).summary
    assert (summary["failure_mode"], summary["failure_position"] < 1830) == ("shear", True)


@pytest.mark.parametrize("angle", [90, 45])
def test_a_wrap_adds_about_what_it_does_in_the_beam_model(bare, angle):
    wrap = {"scheme": "u", "thickness": 0.17, "modulus": 230_000, "width": 70, "spacing": 200, "angle": angle}
    one, two = (bondfem.run(OA1 | {"wrap": [wrap]}, keys).summary["peak_force"] for keys in ({}, TWO))
    assert two > 1.1 * bare["peak_force"]
    assert two == pytest.approx(one, rel=0.2)


def test_an_anchor_helps_by_what_it_can_hold():
    def run(capacity):
        anchors = [{"at": at, "length": 100, "capacity": capacity} for at in (610, 2390)]
        return bondfem.run("girder", SHORT | ({"plate.0.anchor": anchors} if capacity else {})).summary

    free, token, strong = map(run, (0, 1, 2e5))
    assert free["failure_mode"] == "plate-end-debonding"
    assert token["peak_force"] == pytest.approx(free["peak_force"], rel=0.03)
    assert strong["peak_force"] > 1.1 * free["peak_force"]


def test_the_debonding_load_of_the_example_hardly_changes_with_a_finer_mesh():
    """Two thirds of the cell size gives over twice the cells. Half of it would take too long."""
    coarse, fine = (bondfem.run("girder", TWO | {"analysis.mesh_scale": scale}).summary for scale in (1.0, 2.0 / 3.0))
    assert coarse["peak_force"] == pytest.approx(fine["peak_force"], rel=0.03)
    assert coarse["failure_mode"] == fine["failure_mode"] == "intermediate-debonding"


def test_a_cantilever_with_a_load_at_its_tip_yields_at_the_clamp():
    """The bars' lever arm lies between 0.9 of their depth and all of it."""
    case = OA1 | {
        "span": 1500,
        "support": "cantilever",
        "section": {"width": 200, "height": 300},
        "concrete": {"strength": 35, "unit_weight": 0},
        "rebar": [{"depth": 40, "area": 402, "yield_strength": 500}],
        "stirrups": LIGHT | {"spacing": 80},
        "load": [{"at": 1500}],
    }
    assert 0.9 < bondfem.run(case, TWO | {"analysis.until_displacement": 12}).force[-1] * 1500 / (402 * 500 * 260) < 1


def test_a_deep_beam_that_is_far_weaker_than_in_the_beam_model_gets_a_warning():
    case = {
        "kind": "girder",
        "span": 800,
        "stirrups": "none",
        "section": {"width": 150, "height": 600},
        "concrete": {"strength": 30},
        "rebar": [{"depth": 540, "area": 1600, "yield_strength": 500}],
        "load": [{"at": 400}],
    }
    beam, plane = bondfem.run(case).summary, bondfem.run(case, TWO).summary
    assert plane["peak_force"] < 0.85 * beam["peak_force"]
    assert any("too weak in short spans" in warning for warning in plane["warnings"])
