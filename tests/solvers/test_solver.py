import numpy as np
import pytest

import bondfem
from bondfem.fem.element_group import GROUND, ElementGroup
from bondfem.fem.model import Model
from bondfem.linalg.columns import Columns
from bondfem.linalg.panels import Panels
from bondfem.linalg.skyline import Skyline
from bondfem.materials.bond import shapes
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.materials.elastic import Elastic
from bondfem.materials.law import Law
from bondfem.solvers.energy_balance import EnergyBalance
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.path_follower import PathFollower
from bondfem.solvers.system import EquilibriumSystem


class Matrices(Law):
    components = 2

    def __init__(self, tangents, symmetric):
        self.tangents, self.symmetric = tangents, symmetric

    def update(self, points):
        points.tangent[:] = self.tangents


class UnsymmetricBond(BondSlipLaw):
    """Takes the solver down the route for laws without an energy, on a problem whose answer is known."""

    symmetric = False


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(
    ("size", "band", "layout"), [(12, 12, Columns), (60, 3, Columns), (203, 50, Panels), (901, 901, Panels)]
)
def test_skyline_solves_like_a_dense_solver_also_after_a_part_has_changed(symmetric, size, band, layout):
    random = np.random.default_rng(1)
    dofs = np.array([i % (size - band + 1) + random.choice(band, 3, replace=False) for i in range(5 * size)])
    dofs = np.vstack([dofs, np.minimum(np.arange(size), size - 3)[:, None] + [0, 1, 2]])
    operator, tangents = random.normal(size=(len(dofs), 2, 3)), random.normal(size=(len(dofs), 2, 2))
    tangents = tangents + tangents.transpose(0, 2, 1) if symmetric else tangents
    model = Model(size, [ElementGroup(Matrices(tangents, symmetric), dofs, operator, 1.0)])
    skyline, loads = Skyline(model), random.normal(size=(2, size))
    assert isinstance(skyline.layout, layout)
    for damping in (None, None, np.full(size, 0.3), None):
        tangents[dofs.min(axis=1) > 0.6 * size] *= -1.5
        model.evaluate(np.zeros(size))
        dense = np.zeros((size, size)) if damping is None else np.diag(damping)
        for at, b, d in zip(dofs, operator, tangents, strict=True):
            dense[np.ix_(at, at)] += b.T @ d @ b
        negative, exact = skyline.factorise(damping), np.linalg.solve(dense, loads.T)
        assert pytest.approx(exact, abs=1e-6 * np.abs(exact).max()) == np.array(skyline.solve(*loads)).T
        assert (-1) ** negative == np.linalg.slogdet(dense)[0]
        assert not symmetric or negative == np.sum(np.linalg.eigvalsh(dense) < 0)


def test_a_jump_is_booked_as_a_flag_that_json_and_csv_can_hold():
    system = EquilibriumSystem(Model(1, [ElementGroup(Elastic(10.0), [[0]], [1.0], 1.0)]), np.ones(1), 1.0, 0.1)
    assert EnergyBalance(system, system.reference_load).enter(system.state, "descent", np.True_).jump is True


def follow_spring_and_bond(bond, control):
    """A spring of 10 N/mm in series with a bond that peaks at 6 N: it snaps back from 0.62 mm to 0.2 mm."""
    blocks = [
        ElementGroup(bond(shapes.bilinear(6, 0.02, 0.2)), [[0]], [1.0], 1.0),
        ElementGroup(Elastic([10.0, 0.1]), [[0, 1], [GROUND, 1]], [-1.0, 1.0], 1.0),
    ]
    system = EquilibriumSystem(Model(2, blocks), np.array([0.0, 1.0]), 6.0, 0.6)
    path = PathFollower(
        system, EnergyBalance(system, system.reference_load), LoadStage(control, until_displacement=1.0)
    )
    steps = []
    while not path.reached_target:
        steps.append(path.advance())
    return steps


@pytest.mark.parametrize("bond", [BondSlipLaw, UnsymmetricBond])
def test_a_jump_releases_the_energy_that_the_snap_back_encloses(bond):
    steps = follow_spring_and_bond(bond, "displacement")
    assert sum(step.jump for step in steps) == 1
    assert max(step.force for step in steps) == pytest.approx(6 + 0.062, rel=1e-3)
    assert steps[-1].released_energy == pytest.approx(0.5 * 6 * (0.62 - 0.2), rel=0.01)
    assert steps[-1].force == pytest.approx(0.1)


@pytest.mark.parametrize("bond", [BondSlipLaw, UnsymmetricBond])
@pytest.mark.parametrize("control", ["automatic", "dissipation"])
def test_a_snap_back_is_followed_without_a_jump(bond, control):
    steps = follow_spring_and_bond(bond, control)
    assert not any(step.jump for before, step in zip(steps, steps[1:], strict=False) if before.force > 0.02 * 6)
    assert min(step.displacement for step in steps if step.dissipated_energy > 0) == pytest.approx(0.2, abs=0.02)
    assert steps[-1].dissipated_energy == pytest.approx(0.6)


def test_cylindrical_arc_length_passes_the_snap_back_of_a_pull_test():
    result = bondfem.run("pull", {"analysis.control": "arc-length"})
    assert set(result.curve["control"][1:]) == {"arc-length"}
    assert result.summary["dissipated_energy"] == pytest.approx(18_000, rel=0.01)


def test_load_control_stops_at_the_peak_and_says_so():
    summary = bondfem.run("pull", {"analysis.control": "load", "length": 100}).summary
    assert summary["status"] == "stopped"
    assert "load control" in summary["warnings"][0]
