"""Shear in short spans, bearings, sufficient stirrups and plate ends, against hand calculations and published rules."""

import math

import numpy as np
import pytest

import bondfem
from bondfem import fitted
from bondfem.mechanics import plate_end

DEEP = {
    "kind": "girder",
    "span": 1200,
    "stirrups": "none",
    "section": {"width": 200, "height": 600},
    "concrete": {"strength": 30, "unit_weight": 0},
    "rebar": [{"depth": 540, "area": 2000, "diameter": 25, "yield_strength": 900}],
    "load": [{"at": 600, "bearing": 150}],
}


def summary(case, **changes):
    return bondfem.run(case | changes).summary


@pytest.mark.parametrize("stirrup_ratio", [0.0, 0.004])
def test_a_deep_beam_carries_about_what_the_formula_of_russo_venir_and_pauletta_gives(stirrup_ratio):
    ratio, share = 200_000 / (4700 * 30**0.5) * 2000 / (200 * 540), 30 / 105
    axis = math.sqrt(ratio**2 + 2 * ratio) - ratio
    softening = 0.74 * share**3 - 1.28 * share**2 + 0.22 * share + 0.87
    cosine = math.cos(math.atan(600 / (540 * (1 - axis / 2))))
    shear = 0.76 * 200 * 540 * (axis * softening * 30 * cosine + 0.35 * 600 / 540 * stirrup_ratio * 500)
    stirrups = {"diameter": 8, "spacing": 100.5 / (200 * stirrup_ratio or 1), "yield_strength": 500}
    found = summary(DEEP, stirrups=stirrups if stirrup_ratio else "none")
    assert (found["failure_mode"], found["peak_force"]) == ("shear", pytest.approx(2 * shear, rel=0.15))
    assert found["warnings"] == []


def test_the_shear_capacity_falls_smoothly_from_the_strut_to_the_slender_span():
    spans = np.geomspace(1200, 4000, 41)  # each is 3 % longer
    peaks = np.array([summary(DEEP, span=span, load=[{"at": span / 2}])["peak_force"] for span in spans])
    assert np.all(np.diff(peaks) < 0) and np.all(peaks[1:] > 0.91 * peaks[:-1])


def test_longer_bearings_carry_more():
    narrow, wide = (summary(DEEP, load=[{"at": 600, "bearing": size}])["peak_force"] for size in (50, 400))
    assert wide > 1.2 * narrow
    longer = DEEP | {"span": 2400, "load": [{"at": 1200}]}
    assert summary(longer, bearing=400)["peak_force"] > 1.1 * summary(longer, bearing=50)["peak_force"]


def test_a_column_that_is_typed_as_a_short_line_load_meets_the_same_strut():
    spread = summary(DEEP, load=[{"start": 595, "end": 605, "intensity": 1}])
    assert spread["peak_force"] == pytest.approx(
        summary(DEEP, load=[{"at": 600, "bearing": 10}])["peak_force"], rel=0.02
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"bearing": 0.2}, 'bearing = 0.2 is too low.*"0.2 m"'),
        ({"bearing": 1500}, "bearing = 1500 must be shorter than the span"),
        ({"load": [{"intensity": 1, "bearing": 100}]}, "load.0.bearing = 100 belongs to a point load"),
        ({"stirrups": "enough"}, 'give "none", "sufficient"'),
    ],
)
def test_bad_bearings_and_words_are_refused_by_name(keys, words):
    with pytest.raises(bondfem.InputError, match=words):
        bondfem.run(DEEP | keys)


def test_sufficient_stirrups_prevent_shear_failure_with_no_warning_and_are_saved_as_said(tmp_path):
    unsaid = summary({key: value for key, value in DEEP.items() if key != "stirrups"})
    bondfem.run(DEEP | {"stirrups": "sufficient"}).save(tmp_path)
    stored = bondfem.load(tmp_path)
    assert (stored.case["stirrups"], stored.summary["warnings"]) == ("sufficient", [])
    assert bondfem.run(stored.case).summary["peak_force"] == unsaid["peak_force"]
    assert f"at about {summary(DEEP)['peak_force'] / 1e3:.0f}"[:-1] in unsaid["warnings"][0]


def test_a_check_takes_no_word_for_stirrups():
    said, none = (bondfem.check("girder", {"stirrups": word}) for word in ("sufficient", "none"))
    assert said["checks"] == none["checks"]


def test_the_rule_for_plate_ends_gives_its_worked_numbers():
    """A beam of 200 × 400 mm with d = 350, and a strip of 100 × 1.4 mm with 170 GPa on a concrete of 30 GPa."""
    ratios = plate_end.EndRatios(np.array([0.2173]), 170 / 30, 1.4 / 350, 2.0)
    assert plate_end.debonding_moment(ratios, np.ones(1)) == pytest.approx([0.815], abs=1e-3)
    assert plate_end.stirrup_strain(ratios) == pytest.approx([231e-6], abs=1e-6)


def test_an_end_at_the_support_tears_off_at_the_factored_shear_of_the_concrete():
    """With no stirrups and no moment, only V_c of EN 1992-1-1 is left of the rule."""
    keys = {"stirrups": "none", "concrete.unit_weight": 0, "plate.0.start": 0, "plate.0.end": 3000}
    found = bondfem.run("girder", keys | {"analysis.until_force": 50e3}).summary
    concrete = 0.18 * (1 + (200 / 260) ** 0.5) * (100 * 402 / 52_000 * 35) ** (1 / 3) * 52_000
    expected = 25e3 / (fitted.END_SHEAR_FACTOR.value * concrete)
    assert found["estimates"]["plate-end-debonding"] == pytest.approx(expected, rel=1e-3)


def test_stirrups_help_a_plates_end():
    stiff = {"plate.0.thickness": 2, "plate.0.width": 150, "plate.0.start": 200, "plate.0.end": 2800}
    few, many = (bondfem.run("girder", stiff | {"stirrups.spacing": spacing}).summary for spacing in (150, 40))
    assert few["failure_mode"] == many["failure_mode"] == "plate-end-debonding"
    assert many["peak_force"] > 1.05 * few["peak_force"]
