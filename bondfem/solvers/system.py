"""A model with its loads: the equations that the solver has to satisfy."""

import math
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.fem.model import Energy, Model
from bondfem.linalg.skyline import Skyline
from bondfem.solvers.active_set import ActiveSet, Correction, Descent
from bondfem.solvers.controls import Control

TOLERANCE = 1e-7  # out-of-balance force, over the force scale
SMEARED_TOLERANCE = 1e-4  # thousands of cracks that open and close make the last digits dear


class State(NamedTuple):
    """`force` is the load factor. The reference load is scaled to 1 N, so the factor is the reported force."""

    displacements: Floats
    force: float
    energy: Energy


class EquilibriumSystem:
    """Internal forces = `permanent` + force × `reference_load`. All dofs are lengths, so all residuals are forces.

    The scales are rough sizes of the force and of the displacement on which it works. They set the tolerance and
    the first steps; no result depends on them.
    """

    def __init__(
        self,
        model: Model,
        reference_load: Floats,
        force_scale: float,
        displacement_scale: float,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.model = model
        self.reference_load, self._tolerance = reference_load, tolerance
        self.permanent = np.zeros(model.size)
        self.force_scale = force_scale
        self.displacement_scale = displacement_scale
        model.evaluate(np.zeros(model.size))
        self.tangent = Skyline(model)
        self._active_set = ActiveSet(model, self.tangent) if model.is_piecewise_linear else None
        self.iterations = 0
        self.rounding = 0.0
        self.state = self.trial(np.zeros(model.size), 0.0)

    def trial(self, displacements: Floats, force: float) -> State:
        if self.model.linear is not None:
            self._find_rounding(displacements, 1e-14)
        return State(displacements, force, self.model.evaluate(displacements))

    def solve_compiled(
        self, displacements: Floats, force: float, method: Descent | tuple[Control, Correction]
    ) -> tuple[State, bool]:
        """For a piecewise-linear model. Returns where the iterations end, and whether that is an equilibrium."""
        assert self._active_set is not None
        loads = self.permanent, self.reference_load
        moved, force, iterations, found = self._active_set.solve(loads, displacements, force, self.tolerance, method)
        self.iterations += iterations
        return State(moved, force, self.model.energy()), found

    def _find_rounding(self, displacements: Floats, share: float) -> None:
        """The forces of a slender body, or of a very short element, are small differences of large numbers."""
        forces = self.tangent.initial_diagonal * displacements
        self.rounding = share * math.sqrt(forces.dot(forces))

    def loads(self, force: float) -> Floats:
        return self.permanent + force * self.reference_load

    def conjugate(self, displacements: Floats) -> float:
        """The work-conjugate displacement, on which the reference load does work."""
        return float(self.reference_load.dot(displacements))

    def work(self, force: float, motion: Floats) -> float:
        return float(self.permanent.dot(motion)) + force * self.conjugate(motion)

    def residual(self, force: float) -> Floats:
        """Out-of-balance forces of the last trial."""
        residual = self.permanent - self.model.forces
        residual += force * self.reference_load
        return residual

    @property
    def tolerance(self) -> float:
        """The largest norm of a residual that counts as equilibrium."""
        return self._tolerance * self.force_scale + self.rounding

    def imbalance(self, residual: Floats) -> float:
        """The size of a residual; equilibrium is 1 or less."""
        return math.sqrt(residual.dot(residual)) / self.tolerance

    def commit(self, state: State) -> None:
        """Keep the last trial, which must be `state`."""
        self.model.commit()
        self.state = state
        if self.model.linear is None:
            self._find_rounding(state.displacements, 1e-15)

    def restore(self) -> State:
        """Put the committed displacements back into the groups."""
        return self.trial(self.state.displacements, self.state.force)
