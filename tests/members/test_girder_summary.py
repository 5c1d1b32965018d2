"""What a girder's summary says: of statics, of its modes, of its tested ranges and of its fitted figures."""

import numpy as np
import pytest

import bondfem
from bondfem import fitted
from bondfem.notes import Notes
from bondfem.sections.plastic import plastic_moments

BARS = [{"depth": depth, "area": 402, "diameter": 16, "yield_strength": 500} for depth in (260, 40)]


def summary(keys):
    return bondfem.run("girder", keys).summary


def figures(found):
    return {figure["name"] for figure in found["fitted_figures"]}


def test_the_plastic_moment_of_a_rectangle_is_that_of_its_stress_block():
    levels = np.arange(0.25, 300, 0.5)
    found = plastic_moments(levels, np.full(600, 35 * 200 * 0.5), np.array([[260.0]]), np.array([[201e3]]))
    assert found[0] == pytest.approx(201e3 * (260 - 0.5 * 201e3 / (35 * 200)), rel=1e-4)


def test_a_peak_that_rests_on_concrete_in_tension_gets_a_warning():
    found = summary({"plate": [], "rebar.0.area": 30, "rebar.0.diameter": 6})
    resistance = 30 * 500 * (260 - 0.5 * 30 * 500 / (35 * 200))
    assert found["plastic_utilisation"] == pytest.approx(found["peak_moment"] / resistance, rel=0.01)
    assert any("more than its plastic resistance of 3.88 kNm" in warning for warning in found["warnings"])


def test_a_sound_girder_gets_no_warning(girder):
    assert girder.summary["warnings"] == [] and girder.summary["plastic_utilisation"] < 1


def test_a_solver_that_fails_before_the_last_loading_does_not_blame_the_girder(monkeypatch, tmp_path):
    monkeypatch.setattr("bondfem.solvers.rebalance.find_stable_equilibrium", lambda *_, **__: None)
    result = bondfem.run("girder")
    assert (result.summary["status"], result.summary["prediction_interval"]) == ("stopped", None)
    assert "the solver found no equilibrium" in result.summary["warnings"][0]
    result.save(tmp_path)
    assert "Stopped early" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"span": 30_000, "plate": []}, "the moment is 169 kNm, and the section's plastic resistance is 49.4 kNm"),
        ({"tendon": [{"area": 3000, "depth": 250, "prestress": 1400, "yield_strength": 1600}]}, "the tendons crush it"),
    ],
)
def test_a_girder_that_statics_condemns_is_refused_with_the_reason(keys, cause):
    with pytest.raises(bondfem.InputError, match=cause):
        summary(keys)


def test_the_pages_show_estimates_and_not_the_cap_of_the_utilisation(command, tmp_path):
    keys = ("--set", "plate.0.start=500", "--set", "plate.0.end=2500")
    printed, found = command("run", "girder", *keys, "-o", "out").stdout, bondfem.load(tmp_path / "out").summary
    estimate, page = found["estimates"]["intermediate-debonding"], (tmp_path / "out" / "report.html").read_text("utf-8")
    assert (found["utilisation"]["plate-end-debonding"], found["utilisation"]["intermediate-debonding"]) == (1, 0.99)
    assert estimate > 1.01 and f"{estimate:.2f}" in printed and f">{estimate:.2f}<" in page
    assert "0.99" not in printed
    assert "came off from the end" in printed and "debonding from a crack" in found["failure_description"]


def test_the_report_names_the_fitted_figures_of_its_own_result(girder_folder, girder):
    assert {"fading slip", "crack energy share"} <= figures(girder.summary)
    assert not {"wrap efficiency", "kinking strain", "friction coefficient"} & figures(girder.summary)
    assert fitted.FADING_SLIP.meaning in (girder_folder / "report.html").read_text(encoding="utf-8")
    assert "friction coefficient" in figures(summary({"plate.0.bond.law": "lu-with-friction"}))
    assert "kinking strain" in figures(summary({"plate.0.thickness": 0.11, "plate.0.width": 200}))


def test_the_register_is_the_only_source_of_a_fitted_figure(monkeypatch):
    monkeypatch.setattr(fitted.KINKING_STRAIN, "value", 0.006)
    assert summary({"plate.0.thickness": 0.55})["plate_strain_at_peak"] == pytest.approx(0.006, rel=0.01)


def test_a_girder_rests_on_twelve_fitted_figures_at_most():
    assert sum(figure.part == fitted.GIRDER for figure in fitted.FIGURES.values()) <= 12


def test_a_girders_plate_has_the_cohesion_of_a_pull_test(girder):
    def first_point(found, key):
        return next(entry["value"] for entry in found["defaults"] if entry["key"] == key).split("]")[0]

    plate = {"width": 100, "thickness": 1.2, "modulus": 165_000}
    pull = {"kind": "pull", "length": 300, "plate": plate, "concrete": {"strength": 35}, "substrate": {"width": 200}}
    assert first_point(girder.summary, "plate.0.bond.points") == first_point(bondfem.run(pull).summary, "bond.points")


def test_each_model_whose_range_is_left_gets_one_warning():
    notes = Notes()
    for name, value, model in (("The height", 900, "one law"), ("width", 5, "another law"), ("depth", 800, "one law")):
        notes.check_range(name, value, 100, 600, "mm", model)
    notes.check_range("The height", 900, 100, 600, "mm", "one law")
    assert notes.warnings == [
        "The case lies outside the tested range of one law: the height is 900 mm (tested: 100 to 600 mm); "
        "depth is 800 mm (tested: 100 to 600 mm).",
        "width is 5 mm, outside the tested range of another law: 100 to 600 mm.",
    ]


@pytest.mark.parametrize(
    "keys",
    [
        {"span": [4000, 2500], "load": [{"at": 5250}]},
        {"overhang": [0, 1000], "load": [{"at": 4000}]},
    ],
)
def test_the_curve_is_that_of_a_part_that_the_loads_push_down(keys):
    result = bondfem.run("girder", keys | {"plate": [], "rebar": BARS})
    assert result.summary["displacement_at_peak"] > 5 and result.displacement.min() == 0


def test_a_plate_begins_to_debond_before_it_is_lost():
    names = [event["name"] for event in bondfem.run("girder").summary["events"]]
    assert names.index("debonding-onset") < names.index("plate-lost")


def test_a_peak_after_the_plate_has_slid_off_is_described_as_the_bare_girders():
    plate = {"width": 200, "thickness": 10, "modulus": 210_000, "yield_strength": 275, "start": 1000, "end": 4000}
    case = {
        "kind": "girder",
        "span": 5000,
        "section": {"width": 250, "height": 450},
        "concrete": {"strength": 38},
        "stirrups": {"diameter": 10, "spacing": 125, "yield_strength": 550},
        "rebar": [{"depth": 400, "diameter": 20, "count": 3, "yield_strength": 550}],
        "load": [{"at": 1800}, {"at": 3200}],
    }
    bare, plated = bondfem.run(case).summary, bondfem.run(case | {"plate": [plate]}).summary
    assert plated["peak_force"] == pytest.approx(bare["peak_force"], rel=0.005)
    assert plated["failure_mode"] == "crushing" and plated["failure_description"].startswith("The plate came off")
    assert plated["plastic_utilisation"] == pytest.approx(1.0, abs=0.02) and max(plated["estimates"].values()) < 1.02


def test_a_few_brittle_bars_that_break_at_little_cost_are_told_but_do_not_name_the_mode():
    summary = bondfem.run("capolago-4").summary
    broke = next(event for event in summary["events"] if event["name"] == "rupture")
    assert broke["step"] == summary["peak_step"] and "rebar.0 broke" in summary["failure_description"]
    assert summary["failure_mode"] == "intermediate-debonding" and summary["estimates"]["steel-rupture"] < 1.0
