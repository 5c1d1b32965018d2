"""A slice of benchmarks/population.py, and proof that its judge can tell a lost path."""

import importlib
from dataclasses import replace
from pathlib import Path

import pytest

import bondfem
from bondfem.members.girder import stages

SLICE = {
    "bond_line": (*range(40), 167, 360, 472, 476, 636, 875),
    "plate_on_concrete": range(12),
    "gfrp_sleeve": range(12),
    "rebar": range(20),
    "tie": (0, 1, 3, 4, 5, 6, 133, 194),
    "girder": (0, 1, 2, 4, 5, 6, 7, 8, 17),
    "detailed_girder": (0, 1, 2, 4, 5, 7),
    "plane": (0, 1, 2, 3),
}


@pytest.fixture
def population(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parent.parent / "benchmarks")
    return importlib.import_module("population")


@pytest.mark.parametrize("family", SLICE)
def test_members_end_on_physical_criteria_and_match_their_closed_forms(population, family):
    outcomes = {seed: population.outcome((family, seed)) for seed in SLICE[family]}
    assert {seed: one.faults for seed, one in outcomes.items() if one.faults or one.mode == "refused"} == {}


@pytest.mark.parametrize("seed", range(18))
def test_an_engineered_girder_meets_all_relations(population, seed):
    """Two of each kind: mirrored, refined, nudged, strengthened and stripped, and against its plastic bound."""
    examined = population.examine(seed)
    assert (examined.faults, population.broken(examined.findings)) == ([], [])
    assert len(examined.findings) >= 5


def test_the_relations_catch_a_girder_that_depends_on_the_side_from_which_it_is_seen(population, monkeypatch):
    monkeypatch.setattr("bondfem.members.girder.beam.body._IMPERFECTION", 0.5)
    monkeypatch.setattr("bondfem.members.girder.model.GirderModel.handedness", 1.0)
    assert "the mirror image" in [one.relation for one in population.broken(population.examine(1).findings)]


def test_the_plastic_bound_of_two_spans_is_that_of_their_mechanism(population):
    bars = [{"depth": depth, "area": 500, "yield_strength": 500} for depth in (0, 300)]
    case = {"span": [4000, 4000], "section": {"width": 1e-3, "height": 300}, "concrete": {"strength": 30}}
    case |= {"rebar": bars, "load": [{"at": 2000}, {"at": 6000}]}
    bound = importlib.import_module("plastic_bound").collapse_load(case)
    assert bound == pytest.approx(2 * 6 * 500 * 500 * 300 / 4000, rel=1e-3)


def test_a_run_that_is_cut_short_fails_whatever_it_reports(population):
    case = population.population_cases.bond_line(0)
    result = bondfem.run(case, {"analysis.max_steps": 15})
    result.summary |= {"status": "completed", "failure_mode": "debonding"}
    assert population.early_end(case, result) == "its bond is not gone"
    assert max(abs(one.ratio - 1) for one in population.comparisons(case, result)) > 0.1


def test_a_tie_finds_each_crack_in_a_few_tries(population):
    assert bondfem.run(population.population_cases.tie(2)).summary["iterations"] < 5000


@pytest.mark.parametrize("step_scale", [0.3, 1, 2])
def test_a_plate_that_breaks_at_the_peak_names_the_failure_whatever_follows(population, step_scale):
    """The bars of this girder split their cover afterwards, and that costs more load than the break."""
    keys = {"analysis.step_scale": step_scale, "plate.0.thickness": 1.0, "plate.0.strength": 700}
    summary = bondfem.run(population.population_cases.detailed_girder(2), keys).summary
    (rupture,) = [event for event in summary["events"] if event["name"] == "rupture"]
    assert (summary["failure_mode"], rupture["step"]) == ("rupture", summary["peak_step"])


def test_passing_snaps_near_the_peak_gives_the_peak_that_following_them_does(population, monkeypatch):
    """This girder has yielded, and still forms new cracks. The pattern that they form moves its peak a little."""
    case = population.population_cases.girder(21)
    passed = bondfem.run(case).summary
    monkeypatch.setattr(stages, "_SETTINGS", replace(stages._SETTINGS, hidden_peak=-1.0))
    followed = bondfem.run(case).summary
    assert passed["peak_force"] == pytest.approx(followed["peak_force"], rel=0.01)
    assert passed["steps"] < followed["steps"]
