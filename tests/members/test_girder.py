"""The example girder: 200 x 300 mm, 3 m in four-point bending, with 402 mm² of steel at a depth of 260 mm."""

import numpy as np
import pytest

import bondfem

MODULUS, TENSILE = 22_000 * 3.5**0.3, 0.3 * 27 ** (2 / 3)
STEEL = 402 * 200_000 / MODULUS
CENTROID = (60_000 * 150 + STEEL * 260) / (60_000 + STEEL)
INERTIA = 200 * 300**3 / 12 + 60_000 * (CENTROID - 150) ** 2 + STEEL * (260 - CENTROID) ** 2
SHEAR_RIGIDITY = MODULUS / 2.4 * 50_000
OWN_MOMENT = 1.5 * 3000**2 / 8
PLASTIC_MOMENT = 402 * 500 * (260 - 0.5 * 402 * 500 / (0.9 * 35 * 200))
ELASTIC = {"plate": [], "analysis.until_force": 1000}
TENDON = {"area": 200, "depth": 220, "prestress": 1000, "yield_strength": 1500}


@pytest.fixture(scope="module")
def bare():
    return bondfem.run("girder", {"plate": []})


def flexibility(result):
    return result.displacement[-1] / result.force[-1]


def test_it_ends_in_intermediate_debonding_with_its_energy_balanced(girder, event):
    summary = girder.summary
    assert (summary["status"], summary["failure_mode"]) == ("completed", "intermediate-debonding")
    assert summary["external_work"] == pytest.approx(summary["stored_energy"] + summary["dissipated_energy"], rel=0.01)
    assert summary["peak_moment"] == pytest.approx(500 * summary["peak_force"] + OWN_MOMENT, rel=1e-3)
    steps = [event(girder, name)["step"] for name in ("first-cracking", "yield", "plate-lost")]
    assert steps == sorted(steps) and event(girder, "debonding-onset")["step"] > steps[1]
    assert girder.force[-1] < 0.8 * summary["peak_force"]


def test_the_snap_back_is_part_of_the_path(girder):
    smooth = (np.diff(girder.displacement) < 0) & (np.diff(girder.force) < 0) & (girder.curve["jump"][1:] == 0)
    assert smooth.sum() > 5


@pytest.mark.parametrize("key", ["analysis.mesh_scale", "analysis.step_scale"])
def test_halving_the_mesh_or_the_step_changes_the_peak_by_under_one_per_cent(girder, key):
    assert bondfem.run("girder", {key: 0.5}).summary["peak_force"] == pytest.approx(
        girder.summary["peak_force"], rel=0.01
    )


def test_uncracked_stiffness_is_that_of_the_transformed_section(bare):
    bending = 0.5 * 1000 * (3 * 3000**2 - 4 * 1000**2) / (24 * MODULUS * INERTIA)
    assert bare.displacement[1] / bare.force[1] == pytest.approx(bending + 0.5 * 1000 / SHEAR_RIGIDITY, rel=0.01)


def test_cracking_moment(bare, event):
    moment = 500 * event(bare, "first-cracking")["force"] + OWN_MOMENT
    assert moment == pytest.approx(TENSILE * INERTIA / (300 - CENTROID), rel=0.01)


def test_plastic_moment(bare):
    assert bare.summary["peak_moment"] == pytest.approx(PLASTIC_MOMENT, rel=0.03)
    assert bare.summary["failure_mode"] == "crushing"


def test_an_uncracked_girder_strains_its_plate_as_plane_sections_do():
    plate = 120 * 165_000 / MODULUS
    area = 60_000 + STEEL + plate
    lever = 300.6 - ((60_000 + STEEL) * CENTROID + plate * 300.6) / area
    inertia = INERTIA + plate * lever * (300.6 - CENTROID)
    summary = bondfem.run("girder", {"analysis.until_force": 5000}).summary
    assert summary["plate_strain_at_peak"] == pytest.approx(2500 * 1000 * lever / (MODULUS * inertia), rel=0.02)
    assert summary["failure_mode"] == "none"


def test_a_line_load_bends_as_beam_theory_says():
    result = bondfem.run("girder", ELASTIC | {"load": [{"intensity": 2}]})
    assert flexibility(result) == pytest.approx(
        5 * 3000**3 / (384 * MODULUS * INERTIA) + 3000 / (8 * SHEAR_RIGIDITY), rel=0.01
    )
    assert result.summary["load_factor"] == pytest.approx(1000 / 6000)


def test_given_cracks_are_the_only_ones_and_the_teeth_between_them_bend(event):
    keys = {"plate": [], "cracks.positions": [700]}
    elastic = bondfem.run("girder", keys | ELASTIC)
    assert flexibility(elastic) == pytest.approx(11.5e9 / (24 * MODULUS * INERTIA) + 500 / SHEAR_RIGIDITY, rel=0.02)
    assert event(bondfem.run("girder", keys | {"analysis.until_force": 40_000}), "first-cracking")["position"] == 700


def test_a_tee_is_the_same_as_its_outline_and_has_its_inertia():
    tee = {"width": 200, "height": 300, "flange_width": 600, "flange_thickness": 60}
    parts = np.array([[36_000, 30, 600 * 60**3 / 12], [48_000, 180, 200 * 240**3 / 12], [STEEL, 260, 0]])
    centroid = parts[:, 0] @ parts[:, 1] / parts[:, 0].sum()
    inertia = parts[:, 2].sum() + parts[:, 0] @ (parts[:, 1] - centroid) ** 2
    for section in (tee, {"outline": [[0, 600], [60, 600], [60, 200], [300, 200]]}):
        result = bondfem.run("girder", ELASTIC | {"section": section})
        assert flexibility(result) == pytest.approx(11.5e9 / (24 * MODULUS * inertia) + 500 / SHEAR_RIGIDITY, rel=0.01)


def test_a_stronger_top_layer_shortens_the_compression_zone():
    keys = {"plate": [], "rebar.0.area": 1200, "concrete.layer": [{"top": 0, "bottom": 100, "strength": 70}]}
    assert bondfem.run("girder", keys).summary["peak_moment"] == pytest.approx(
        6e5 * (260 - 0.5 * 6e5 / (0.9 * 70 * 200)), rel=0.03
    )


def test_prestress_raises_the_cracking_moment_by_its_kern_moment(event):
    result = bondfem.run("girder", {"plate": [], "rebar": [], "tendon": [TENDON], "analysis.until_force": 70_000})
    modulus, tendon = 200 * 300**2 / 6, 200 * 200_000 / MODULUS
    compression = 200_000 / 60_000 + (200_000 * 70 - OWN_MOMENT) / modulus
    shift = tendon * 70 / (60_000 + tendon)
    bonded = (200 * 300**3 / 12 + 60_000 * shift * 70) / (150 - shift)
    assert 500 * event(result, "first-cracking")["force"] == pytest.approx((TENSILE + compression) * bonded, rel=0.01)


def test_only_the_steel_that_crosses_a_joint_carries_it():
    second = {"depth": 220, "area": 800, "yield_strength": 500, "crosses_joints": False}
    summary = bondfem.run("girder", {"plate": [], "rebar.1": second, "joint": [{"at": 1500, "width": 50}]}).summary
    assert summary["peak_moment"] == pytest.approx(PLASTIC_MOMENT, rel=0.04)
    assert summary["failure_position"] == 1500


def test_a_weak_plate_ruptures_at_its_strength():
    summary = bondfem.run("girder", {"plate.0.strength": 700}).summary
    assert summary["failure_mode"] == "rupture"
    assert summary["plate_strain_at_peak"] == pytest.approx(700 / 165_000, rel=0.01)
    assert summary["energy_error"] < 0.01


def test_a_heavily_reinforced_girder_crushes_with_its_plate_still_on():
    summary = bondfem.run("girder", {"rebar.0.area": 2500, "rebar.0.diameter": 28}).summary
    assert summary["failure_mode"] == "crushing"


def test_a_girder_that_cannot_carry_itself_is_refused():
    with pytest.raises(bondfem.InputError, match="self-weight"):
        bondfem.run("girder", {"span": 30_000, "plate": []})


@pytest.mark.parametrize(("keys", "share"), [({"plate": []}, 0.75), ({}, 1.0)])  # debonding adds its own iterations
def test_passing_the_small_snaps_of_cracks_saves_iterations_and_keeps_the_peak(monkeypatch, keys, share):
    passed = bondfem.run("girder", keys).summary
    monkeypatch.setattr("bondfem.members.girder.model.GirderModel.early_force", lambda _: 0.0)
    followed = bondfem.run("girder", keys).summary
    assert passed["peak_force"] == pytest.approx(followed["peak_force"], rel=2e-3)
    assert passed["iterations"] < share * followed["iterations"] and passed["energy_error"] < 1e-3


def test_a_mechanism_in_a_span_that_is_not_reported_ends_the_run_near_its_plastic_load():
    case = {
        "kind": "girder",
        "span": [2000, 2000],
        "section": {"width": 300, "height": 200},
        "concrete": {"strength": 40, "unit_weight": 0},
        "rebar": [{"depth": depth, "area": 600, "diameter": 12, "yield_strength": 500} for depth in (15, 185)],
        "load": [{"at": 3000}],
    }
    summary = bondfem.run(case).summary
    plastic_moment = 600 * 500 * (185 - 8)
    assert summary["peak_force"] == pytest.approx(6 * plastic_moment / 2000, rel=0.1)
