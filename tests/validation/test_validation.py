import json

import pytest
from typer.testing import CliRunner

from bondfem import InputError
from bondfem.cli import app
from bondfem.validation import capolago, kepp, scheuermann, scores
from bondfem.validation.validate import validate_table

BEAMS = """\
specimen;width;height;span;shear_span;rebar_depth;rebar_area;yield_strength;concrete_strength;plate_width;plate_thickness;plate_modulus [GPa];plate_strength;anchored;moment [kNm];failure_mode
<b>1;200;300;3000;1000;260;402;500;35;100;1,2;165;700;no;70;rupture
2;200;300;3000;1500;260;402;500;35;100;1,2;165;2800;yes;80;crushing
"""  # noqa: E501


@pytest.fixture(scope="module")
def packaged(tmp_path_factory):
    """What `bondfem validate` finds, by the start of a title."""
    done = CliRunner().invoke(app, ["validate", "--json", "-o", str(tmp_path_factory.mktemp("validation"))])
    assert done.exit_code == 0
    found = json.loads(done.stdout)
    return lambda title: next(series for series in found if series["title"].startswith(title))


def ratios(series):
    return [row["ratio"] for row in series["tests"]]


def test_each_capolago_girder_is_within_12_per_cent_of_its_test_and_they_are_in_order(packaged):
    *girders, short_strips = packaged("Capolago: largest force")["tests"]
    peaks = {row["name"][-1]: row["predicted"] for row in girders}
    assert short_strips["predicted"] == pytest.approx(293e3, rel=0.15) and short_strips["predicted"] < peaks["5"]
    assert peaks == pytest.approx({"3": 352e3, "4": 435e3, "2": 511e3, "5": 346e3}, rel=0.12)
    assert peaks["3"] < peaks["4"] < peaks["2"]


def test_girder_4_debonds_outwards_from_its_joint():
    girder = capolago.Test("4", {})
    assert (girder.findings["failure_mode"], round(girder.findings["failure_position"], -2)) == (
        "intermediate-debonding",
        7900,
    )
    assert "from the joint" in girder.findings["failure_description"] and len(girder.member.notes.warnings) <= 2
    assert girder.findings["plate_strain_at_peak"] == pytest.approx(9.2e-3, rel=0.3)
    # In the test, the bond beside the joint had gone by 300 kN on each jack.
    early = capolago.Test("4", {"analysis.until_force": 4 * 300e3}).member
    strips = early.profiles(early.snapshot())[0]
    assert strips.position[abs(strips.slip).argmax()] == pytest.approx(7900, abs=10)
    assert abs(strips.bond_stress[abs(strips.position - 7900) < 100]).max() < 1.0


def test_girder_5_loses_its_short_strips_first_and_from_their_ends():
    girder = capolago.Test("5", {"analysis.until_force": 4 * 335e3})
    lost = next(event for event in girder.member.monitor.events if event.name == "plate-lost")
    assert (str(lost.part), lost.cause) == ("plate.0", "plate-end-debonding")


def test_capolagos_deflections_are_met_within_15_per_cent(packaged):
    for row in packaged("Capolago: deflection")["tests"]:
        assert row["predicted"] == pytest.approx(row["measured"], rel=0.15)


def test_the_default_law_reaches_capolagos_bond_stresses(packaged):
    for row in packaged("Capolago: largest bond stress")["tests"]:
        assert 3.0 < row["predicted"] == pytest.approx(row["measured"], rel=0.25)
    at_250 = [row for row in packaged("Capolago: bond stress of girder 4")["tests"] if row["load"] == 250e3]
    places = [abs(max(at_250, key=lambda row, key=key: row[key])["position"]) for key in ("measured", "predicted")]
    assert places == [100, 100]


def test_neubauers_tests_are_met_on_average(packaged):
    titles = ("bond series", "mean crack spacing", "plate strain")
    means = [packaged(f"Neubauer: {title}")["scores"]["bondfem"]["mean"] for title in titles]
    assert means == pytest.approx([1, 1, 1], abs=0.15)
    assert ratios(packaged("Neubauer: mean crack spacing of the plated ties")) == pytest.approx([1, 1], abs=0.15)


def test_scheuermanns_cracks_are_met(packaged):
    assert ratios(packaged("Scheuermann: spacing of through")) == pytest.approx([1] * 8, abs=0.2)
    by_hand = {row["name"]: row["predicted"] for row in packaged("Scheuermann: spacing of all")["tests"]}
    assert [by_hand[f"6 x 16 at 20 C, {face}"] for face in ("front", "top and bottom")] == pytest.approx(
        [85, 179], abs=0.5
    )
    place, force, shallow, middle, deep = (row["predicted"] for row in packaged("Scheuermann: partial crack")["tests"])
    assert (force, middle) == pytest.approx((85, 6.83), rel=0.15)
    assert place == pytest.approx(90, rel=0.2)  # the bar's distance from the face is assumed
    assert shallow > 6.83 > 1.25 * deep


def test_kepps_capacities_and_scheuermanns_printed_example_are_met():
    rows = kepp._capacities()
    assert [row["ratio"] for row in rows] == pytest.approx([1] * 5, abs=0.15)
    assert [rows[i]["predicted_mode"] for i in (1, 2, 4)] == ["pull-out", "rupture", "rupture"]
    assert [row["ratio"] for row in scheuermann._printed()["tests"]] == pytest.approx([1] * 7, abs=0.012)
    assert [row["ratio"] for row in scheuermann._splitting()["tests"]] == pytest.approx([1] * 4, abs=0.1)


def test_a_table_of_bars_is_scored_by_load_and_mode(tmp_path):
    lines = [
        "diameter,length,cover,concrete_strength,fibre,surface,modulus,force [kN],failure_mode",
        "20,100,30,25,,,,62,splitting",
        "20,100,100,25,steel,ribbed,,84,pull-out",
        "20,100,100,25,,plain,,9.4,pull-out",
        "12,36,70,25,Basalt,sand-coated,55000,19,pull-out",
        "12,600,70,25,glass,,55000,100,rupture",
    ]
    (tmp_path / "bars.csv").write_text("\n".join(lines))
    series = validate_table(tmp_path / "bars.csv", {}, print)
    assert ratios(series)[:4] == pytest.approx([1] * 4, abs=0.06)  # the peak stresses, by hand, times the area
    assert (series["mode_accuracy"], series["tests"][4]["counted"], series["warnings"]) == (1, False, [])
    assert set(series["scores"]) == {"bondfem", "fib Bulletin 72", "ACI 440.1R-15"}


def test_scores_count_each_mode_alike():
    rows = [
        scores.row("", value, 2, observed_mode=mode, predicted_mode="a")
        for value, mode in ((1, "a"), (2, "a"), (3, "b"))
    ]
    series = scores.series("", "", 1, [*rows, scores.row("", 9, 1, counted=False)])
    assert series["scores"]["bondfem"] == {"count": 3, "mean": 1, "cov": 0.5}
    assert series["mode_accuracy"] == 0.5


def test_a_users_beams_are_run_beside_the_formulas(command, tmp_path):
    (tmp_path / "beams.csv").write_text(BEAMS)
    (series,) = json.loads(command("validate", "beams.csv", "--json").stdout)
    first, second = series["tests"]
    assert first["measured"] == 70e6
    assert first["predicted"] == pytest.approx(first["rules"]["no debonding"], rel=0.04)
    assert (series["modes"], second["counted"]) == ({"rupture": {"rupture": 1}}, False)
    assert "&lt;b&gt;1" in (tmp_path / "validation-result" / "validation.html").read_text(encoding="utf-8")


def test_a_table_of_shear_tests_is_held_against_half_the_load(tmp_path):
    heading = "width,height,shear_span,rebar_depth,rebar_area,yield_strength,concrete_strength,shear [kN]"
    (tmp_path / "shear.csv").write_text(f"{heading}\n310,556,1830,461,2580,555,22.6,167\n")  # Bresler's OA1
    series = validate_table(tmp_path / "shear.csv", {}, print)
    assert series["modes"] == {"shear": {"shear": 1}}
    assert series["tests"][0]["ratio"] == pytest.approx(1, abs=0.2)


def test_a_bad_row_is_named_before_anything_runs(tmp_path):
    (tmp_path / "beams.csv").write_text(BEAMS.replace("1500;260", "1500;360"))
    with pytest.raises(InputError, match="line 3: rebar.0.depth = 360"):
        validate_table(tmp_path / "beams.csv", {}, print)
