"""The Newton-Raphson method for equilibrium together with one constraint equation."""

import math

import numpy as np

from bondfem.arrays import Floats
from bondfem.solvers.active_set import Correction
from bondfem.solvers.controls import Control, constraint_residual, next_force
from bondfem.solvers.settings import SolverSettings
from bondfem.solvers.system import EquilibriumSystem, State


def newton_raphson(
    system: EquilibriumSystem,
    displacements: Floats,
    force: float,
    control: Control,
    settings: SolverSettings,
    slack: float = 1e-9,
) -> State | None:
    """Equilibrium near a prediction, with the constraint met within `slack`; None if it is not found."""
    limits = Correction(settings.max_iterations, settings.max_stalled_iterations, slack, 1e3 * system.force_scale)
    if system.model.is_piecewise_linear:
        state, found = system.solve_compiled(displacements, force, (control, limits))
        return state if found else None
    least, stalled = math.inf, 0
    with np.errstate(all="ignore"):
        for _ in range(limits.most_iterations):
            state = system.trial(displacements, force)
            residual = system.residual(force)
            imbalance = system.imbalance(residual)
            to_go = constraint_residual(control, displacements, float(force), state.energy.softening)
            if imbalance <= 1.0 and abs(to_go) <= slack:
                return state
            least, stalled = (imbalance, 0) if imbalance < 0.9 * least else (least, stalled + 1)
            if stalled > limits.most_stalled:
                return None
            system.iterations += 1
            system.tangent.factorise()
            balancing, per_force = system.tangent.solve(residual, system.reference_load)
            gradient = system.model.softening_gradient
            force = next_force(control, to_go, displacements, float(force), gradient, balancing, per_force)
            if not abs(force - state.force) <= limits.largest_change:
                return None
            displacements = displacements + balancing + (force - state.force) * per_force
    return None
