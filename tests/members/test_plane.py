import math

import meshio
import numpy as np
import pytest

import bondfem
from bondfem.fem.grid import grid
from bondfem.fem.plane_mesh import Groups, PlaneMesh

TWO = {"analysis.dimension": 2}
BOND = {"law": "bilinear", "peak_stress": 6, "peak_slip": 0.02, "final_slip": 0.2}


def strip(path, x, y, kind="quad"):
    """A rectangle whose regions 1 and 2 lie below and above y = 0, with the node sets side=1 (left) and side=2."""
    points, cells = grid(np.array(x, dtype=float), np.array(y, dtype=float), kind)
    side = np.select([points[:, 0] == min(x), points[:, 0] == max(x)], [1, 2])
    level = np.select([points[:, 1] == min(y), points[:, 1] == max(y)], [1, 2])
    region = 1 + (points[cells.nodes, 1].mean(axis=1) > 0)
    meshio.Mesh(np.pad(points, ((0, 0), (0, 1))), [cells], {"side": side, "level": level}, {"region": [region]}).write(
        path / "a.vtu"
    )
    return {"kind": "mesh", "file": path / "a.vtu", "thickness": 10}


def test_a_plate_on_a_stiff_block_follows_the_closed_form_through_its_snap_back():
    result = bondfem.run("pull", TWO | {"substrate": {"area": 1e5, "modulus": 2e5, "width": 500}})
    assert result.summary["peak_force"] == pytest.approx(24_739, rel=0.01)
    assert (result.summary["jumps"], result.summary["dissipated_energy"]) == (0, pytest.approx(18_000, rel=0.01))
    late = slice(result.displacement.argmax() + 1, None)
    straight = result.force[late] < 20_000
    loose = 600 - 0.5 * math.pi * math.sqrt(204_000 * 0.18 / 6)
    assert result.displacement[late][straight] == pytest.approx(
        0.2 + result.force[late][straight] * loose / 10.2e6, rel=0.01
    )


def test_the_block_of_a_separate_program_gives_its_force(tmp_path):
    """OpenSees has 24 462 N for a plate bonded over 300 mm to a block of 400 × 100 × 150 mm, at a slip of 0.2 mm."""
    keys = {
        "length": 300,
        "substrate": {"area": 15_000, "modulus": 30_000, "width": 150},
        "analysis.until_displacement": 0.2,
    }
    assert bondfem.run("pull", TWO | keys).force[-1] == pytest.approx(24_462, rel=0.01)


def test_an_offset_peels_a_short_length_and_costs_no_more_than_neubauers_bound():
    keys = TWO | {"force_ratio": 0, "length": 300, "bond.opening_strength": 3, "bond.opening_energy": 0.14}
    summary = bondfem.run("crack-element", keys | {"offset": 0.3}).summary
    assert summary["neubauer_offset_factor"] <= summary["peak_force"] / 24_739 < 1.005
    assert summary["events"][0]["name"] == "debonding-onset"


def test_a_tough_bond_is_reported_as_interlaminar():
    found = [bondfem.run("pull", {"bond.final_slip": slip}).summary["interlaminar_failure"] for slip in (0.19, 0.32)]
    assert found == [False, True]


def test_a_junction_gets_a_node_for_each_fan_and_a_crack_tip_keeps_one():
    points, cells = grid(np.arange(5.0), np.arange(3.0))
    mesh = PlaneMesh(points, [cells], Groups({}, {"T": np.array([[1, 4], [4, 7], [7, 10], [7, 8]])}, {}))
    split, origin = mesh.split(mesh.sides_along("T"))
    assert {node: count for node, count in enumerate(np.bincount(origin)) if count > 1} == {1: 2, 4: 2, 7: 3, 8: 2}
    assert len(split.points) == 20


def test_a_bimetal_strip_curves_as_timoshenko_says(tmp_path):
    materials = [
        {"group": group, "modulus": 2e5, "poisson": 0, "expansion": value} for group, value in ((1, 2e-5), (2, 1e-5))
    ]
    case = strip(tmp_path, np.linspace(0, 100, 51), [-1, 0, 1]) | {"material": materials, "temperature_change": 100}
    bondfem.run(case | {"support": [{"group": "side=1"}], "load": [{"group": "side=2", "force": [1e-3, 0]}]}).save(
        tmp_path / "out"
    )
    tip = meshio.read(tmp_path / "out" / "frames" / "step-000000.vtu").point_data["displacement"][:, 1].max()
    assert tip == pytest.approx(0.5 * 1.5 * 1e-3 / 2 * 100**2, rel=0.01)


def test_a_block_on_a_crack_slides_at_coulombs_force(tmp_path):
    case = strip(tmp_path, np.linspace(0, 100, 11), [-10, 0, 2]) | {
        "material": [{"group": group, "modulus": 3e4} for group in (1, 2)],
        "interface": [{"between": [1, 2], "friction": 0.6, "bond": BOND}],
        "support": [{"group": "level=1"}],
        "load": [{"group": "level=2", "pressure": 5, "permanent": True}, {"group": 2, "force": [1, 0]}],
        "analysis": {"until_displacement": 1.0},
    }
    result = bondfem.run(case)
    assert result.force[-1] == pytest.approx(0.6 * 5 * 1000, rel=1e-3)
    assert result.summary["energy_error"] < 0.01


def test_a_bar_slides_out_of_an_axisymmetric_block_at_its_bond_strength(tmp_path):
    points, cells = grid(np.array([0.0, 8.0, 40.0]), np.linspace(0, 10, 4), "quad8")
    region = 1 + (points[cells.nodes, 0].mean(axis=1) > 8)
    meshio.Mesh(
        np.pad(points, ((0, 0), (0, 1))), [cells], {"rim": 1 * (points[:, 0] == 40)}, {"region": [region]}
    ).write(tmp_path / "a.vtu")
    case = {
        "kind": "mesh",
        "file": tmp_path / "a.vtu",
        "state": "axisymmetric",
        "material": [{"group": group, "modulus": 2e5} for group in (1, 2)],
        "interface": [{"between": [1, 2], "bond": BOND}],
        "support": [{"group": "rim=1"}],
        "load": [{"group": 1, "force": [0, 1]}],
    }
    assert bondfem.run(case).summary["peak_force"] == pytest.approx(6 * math.pi * 16 * 10, rel=2e-3)


@pytest.mark.parametrize("cells", [5, 15])
def test_a_concrete_tie_spends_its_fracture_energy_on_any_mesh(tmp_path, cells):
    x = np.linspace(-50, 50, cells + 1)
    points, quads = grid(x, np.array([0.0, 100 / cells]))
    weak, side = 1 + (np.arange(cells) == cells // 2), np.select([points[:, 0] == -50, points[:, 0] == 50], [1, 2])
    meshio.Mesh(np.pad(points, ((0, 0), (0, 1))), [quads], {"side": side}, {"region": [weak]}).write(tmp_path / "a.vtu")
    materials = [
        {"group": group, "strength": 35, "tensile_strength": value, "fracture_energy": 0.1}
        for group, value in ((1, 3.3), (2, 3))
    ]
    case = {"kind": "mesh", "file": tmp_path / "a.vtu", "thickness": 10, "material": materials}
    summary = bondfem.run(
        case
        | {
            "support": [{"group": "side=1"}, {"group": "side=2", "fix": "y"}],
            "load": [{"group": "side=2", "force": [1, 0]}],
        }
    ).summary
    area = 10 * 100 / cells
    assert (summary["peak_force"], summary["dissipated_energy"]) == pytest.approx((3 * area, 0.1 * area), rel=0.03)
    assert summary["failure_mode"] == "cracking"


def test_the_notched_beam_spends_the_energy_of_its_ligament():
    summary = bondfem.run("notched-beam").summary
    assert 0.85 * 0.12 * 70 * 100 < summary["dissipated_energy"] < 0.12 * 70 * 100
    assert summary["energy_error"] < 0.01


def test_the_girder_in_two_dimensions_agrees_with_the_beam_model(girder, event, tmp_path):
    result = bondfem.run("girder", TWO)
    assert result.summary["peak_force"] == pytest.approx(girder.summary["peak_force"], rel=0.07)
    assert (result.summary["status"], result.summary["failure_mode"]) == ("completed", "intermediate-debonding")
    assert event(result, "first-cracking")["force"] == pytest.approx(event(girder, "first-cracking")["force"], rel=0.05)
    result.save(tmp_path)
    frame = meshio.read(tmp_path / "frames" / f"step-{result.summary['peak_step']:06d}.vtu")
    assert {"stress_xx", "crack_width", "damage", "opening", "slip"} <= frame.point_data.keys()


def test_in_two_dimensions_a_short_stiff_plate_fails_from_its_end():
    keys = {"plate.0.thickness": 3, "plate.0.start": 600, "plate.0.end": 2400, "analysis.mesh_scale": 2}
    summary = bondfem.run("girder", TWO | keys).summary
    assert (summary["failure_mode"], summary["failure_position"] in (600, 2400)) == ("plate-end-debonding", True)


def test_stages_and_prestress_give_the_same_deflections_in_both_dimensions():
    keys = {
        "tendon": [
            {"area": 100, "parabola": [[0, 150], [1500, 230], [3000, 150]], "prestress": 1000, "yield_strength": 1500}
        ],
        "plate.0.prestress": 300,
        "plate.0.anchorage": "gradient",
        "plate.0.gradient_length": 400,
        "stage": [{"force": 20_000}, {"bond": 0}],
        "analysis.until_force": 30_000,
    }
    one, two = (
        [stage["deflection"] for stage in bondfem.run("girder", keys | more).summary["stages"]] for more in ({}, TWO)
    )
    assert two == pytest.approx(one, abs=0.03)


def test_a_crack_band_and_cohesive_edges_agree_on_a_notched_beam(tmp_path):
    points, cells = grid(np.linspace(0, 405, 82), np.linspace(0, 100, 21))
    x, y = points[cells.nodes].mean(axis=1).T
    middle = np.abs(x - 202.5) < 1
    kept, region = ~(middle & (y < 30)), np.where(middle, 2, np.where(x < 200, 1, 3))
    px, py = points.T
    tags = np.select(
        [(px == 0) & (py == 0), (px == 405) & (py == 0), (np.abs(px - 202.5) < 13) & (py == 100)], [1, 2, 3]
    )
    meshio.Mesh(
        np.pad(points, ((0, 0), (0, 1))), [("quad", cells.nodes[kept])], {"at": tags}, {"region": [region[kept]]}
    ).write(tmp_path / "a.vtu")
    elastic = [{"group": group, "modulus": 3e4, "poisson": 0} for group in (1, 3, 2)]
    case = {
        "kind": "mesh",
        "file": tmp_path / "a.vtu",
        "thickness": 100,
        "analysis": {"until_displacement": 0.15},
        "support": [{"group": "at=1"}, {"group": "at=2", "fix": "y"}],
        "load": [{"group": "at=3", "force": [0, -1]}],
    }
    concrete = {"group": 2, "modulus": 3e4, "strength": 35, "tensile_strength": 3, "fracture_energy": 0.12}
    bond = {"law": "table", "points": [[1e-4, 3], [0.04, 0.6], [0.2, 0]], "opening_strength": 3, "opening_energy": 0.12}
    band = bondfem.run(case | {"material": [*elastic[:2], concrete]})
    edges = bondfem.run(case | {"material": elastic, "interface": [{"between": [1, 2], "bond": bond}]})
    assert band.summary["peak_force"] == pytest.approx(edges.summary["peak_force"], rel=0.05)
