"""Local strain control, for a corner of the path where one place goes on to soften and all others start to unload.

Newton-Raphson cannot tell which of the many loading points those are, and cycles. Here the place is found by
letting the member start to run away. With its strain held, the member is stable under any load, so minimising
the energy finds each equilibrium. That leaves one equation, for the load under which holding the strain takes no force.
"""

import copy
import math

import numpy as np

from bondfem.arrays import Floats
from bondfem.materials.law import SOFTENING
from bondfem.solvers.minimisation import find_stable_equilibrium, start_to_move
from bondfem.solvers.system import EquilibriumSystem, State


def softening_rates(system: EquilibriumSystem) -> list[Floats]:
    """For each group, how fast a unit of each point spends energy as its strain grows, in the last trial."""
    return [group.points.softening_gradient.copy() for group in system.model.groups]


def critical_strain(system: EquilibriumSystem, rates: list[Floats], pushed: Floats) -> tuple[Floats, float] | None:
    """The strain that drives the runaway from `pushed`, as a row on the dofs, and its value now."""
    groups = system.model.groups
    system.trial(pushed, system.state.force)
    # A point may be just about to soften.
    rates = [np.where(rate != 0.0, rate, ahead) for rate, ahead in zip(rates, softening_rates(system), strict=True)]
    before = [group.points.energy[:, SOFTENING].copy() for group in groups]
    motion = start_to_move(system, pushed, system.state.force) - pushed
    spent = [
        group.weight * (group.points.energy[:, SOFTENING] - old) for group, old in zip(groups, before, strict=True)
    ]
    chosen = int(np.argmax([np.maximum(values, 0.0).sum() for values in spent]))
    group, rate = groups[chosen], rates[chosen] * groups[chosen].weight[:, None]
    rows = np.einsum("pc,pcm->pm", rate, group.operator)
    drive = (rows * motion[group.dofs]).sum(axis=1)
    point = int(drive.argmax())
    if drive[point] <= 0.0:
        return None
    row = np.bincount(group.dofs[point], rows[point], system.model.size).astype(float)
    length = float(np.linalg.norm(row))
    return row / length, float(row @ system.state.displacements - rate[point] @ group.initial_strain[point]) / length


def solve_with_strain_control(
    system: EquilibriumSystem, strain_row: Floats, strain_increment: float, max_force_change: float
) -> State | None:
    """Find the equilibrium at which one chosen strain has grown by `strain_increment`.

    The load is the unknown. Return None if there is no solution within `max_force_change` [N] of the present load.
    """
    held = copy.copy(system)
    held.reference_load, held.iterations = strain_row, 0
    start = system.state
    system.restore()
    system.tangent.factorise()
    shape, _ = system.tangent.solve(strain_row, strain_row, absolute=True)
    displacements, force = start.displacements + shape * (strain_increment / (strain_row @ shape)), start.force
    low, high = force - max_force_change, force + max_force_change
    found, failures = None, 0
    for _ in range(14):
        held.permanent = system.loads(force)
        rest = find_stable_equilibrium(held, displacements, 0.0, hold_load=False, most_iterations=20, patience=6)
        if rest is None:
            failures += 1
            if failures > 2:
                break
            high, force = force, force - 0.2 * (force - low)
            continue
        if system.imbalance(system.residual(force)) <= 1.0:
            found = State(rest.displacements, force, rest.energy)
            break
        low, high = (force, high) if rest.force > 0.0 else (low, force)
        system.tangent.factorise()
        per_force, per_holding = system.tangent.solve(system.reference_load, strain_row)
        relief = float(strain_row @ per_force) / float(strain_row @ per_holding)
        aim = force + rest.force / relief if relief > 0.0 else math.nan
        if high - low < 1e-9 * max_force_change or aim < low - 3.0 * max_force_change:
            break
        aim = aim if low < aim < high else 0.5 * (low + high)
        displacements, force = rest.displacements + (aim - force) * (per_force - relief * per_holding), aim
    system.iterations += held.iterations
    return found
