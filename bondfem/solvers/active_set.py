"""Energy minimisation for models whose laws are all piecewise linear, as one compiled loop.

While a point stays on its branch, its stress follows from the tangent. So an iteration asks the laws only about the
few points that leave their branches, and corrects the energy, the residual and the matrix for those alone.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit, uint64

from bondfem.arrays import Floats, Integers
from bondfem.fem.scalars import END, IS_LINEAR, IS_PRESENT, START, ScalarArrays, gather_strains, stiffen
from bondfem.kernels import kernel
from bondfem.linalg.minimum_degree import MinimumDegree, SparseFactor, backward, factorise, forward
from bondfem.linalg.skyline import StoredMatrix
from bondfem.materials.piecewise_linear import ENERGY, HIGH, LOW, ROWS, STRAIN, STRESS, TANGENT, respond
from bondfem.solvers.line_search import MOST_TRIALS, first_bracket, next_length
from bondfem.solvers.system import EquilibriumSystem

_FAST = {"reassoc", "contract"}


class Descent(NamedTuple):
    hold_load: bool
    most_iterations: int
    patience: float  # the unstable iterations to put up with
    largest_release: float  # of energy; after more, the descent is given up
    tolerance: float  # of the norm of the residual
    noise: float  # a rise of the energy that is only rounding
    displacement_scale: float
    least_conjugate: float  # between these two, the displacement on which the load works has not run away
    most_conjugate: float


class _Workspace(NamedTuple):
    vectors: Floats  # over the dofs
    strain: Floats  # of each point; the table holds that at which its law was last asked
    rate: Floats  # its change along the direction
    leaving: Integers  # the points that leave their branches
    trial: Floats  # their columns of the table


def descend(
    system: EquilibriumSystem, displacements: Floats, force: float, residual: Floats, descent: Descent
) -> tuple[Floats, float, int, float]:
    """From the last trial state, which it spoils.

    Returns the displacements, the force, the iterations, and the patience that is left; it is negative after giving up.
    """
    tangent, points = system.tangent, system.model.scalars.arrays
    assert isinstance(tangent.layout, MinimumDegree)
    tangent.assemble()
    count, displacements = len(points.weight), displacements.copy()
    space = _Workspace(
        np.empty((3, len(displacements))),
        points.table[STRAIN].copy(),
        np.zeros(count),
        np.empty(count, dtype=np.int64),
        np.empty((ROWS, count)),
    )
    matrices = tangent.matrix, tangent.layout.factor, tangent.floor, tangent.inverse_pivots
    force, iterations, patience = _iterate(
        points, *matrices, space, system.reference_load, displacements, float(force), residual, descent
    )
    tangent.note_factorisations(iterations)
    return displacements, force, iterations, patience


@kernel(error_model="numpy", fastmath=_FAST, allocates=False)
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(uint64(len(first))):
        total += first[i] * second[i]
    return total


@kernel(error_model="numpy", allocates=False)
def _largest(values: Floats, least: float) -> Any:
    for i in range(uint64(len(values))):
        if abs(values[i]) > least:
            least = abs(values[i])
    return least


@kernel(error_model="numpy", fastmath=_FAST, allocates=False)
def _find_direction(
    factor: SparseFactor, inverse: Floats, load: Floats, residual: Floats, hold_load: bool, vectors: Floats
) -> tuple[float, bool]:
    """Newton's if the state is stable, and otherwise that of the absolute pivots. Returns the load's change and which.

    The first two `vectors` become the direction and the tangent times it. The residual takes in the load's change.
    """
    direction, response, per_force, size = vectors[0], vectors[1], vectors[2], uint64(len(load))
    for i in range(size):
        direction[i] = residual[i]
    for i in range(size):
        per_force[i] = load[i]
    forward(factor, direction, per_force)
    negative, flexibility, travel, absolute_flexibility, absolute_travel = 0, 0.0, 0.0, 0.0, 0.0
    for i in range(size):
        negative += inverse[i] < 0.0
        flexibility += per_force[i] * per_force[i] * inverse[i]
        travel += per_force[i] * direction[i] * inverse[i]
        absolute_flexibility += per_force[i] * per_force[i] * abs(inverse[i])
        absolute_travel += per_force[i] * direction[i] * abs(inverse[i])
    # Holding the displacement removes one unstable mode, if that mode is the one on which the load works.
    is_stable = negative == 0 or (not hold_load and negative == 1 and flexibility < 0.0)
    change = 0.0 if hold_load else -travel / flexibility if is_stable else -absolute_travel / absolute_flexibility
    for i in range(size):
        residual[i] += change * load[i]
        response[i] = residual[i]
    for i in range(size):
        direction[i] = (direction[i] + change * per_force[i]) * inverse[i]
    for j in range(uint64(0) if is_stable else size):
        if factor.pivots[j] < 0.0:
            equation = factor.order[j]
            excess, direction[equation] = 2.0 * direction[equation] * factor.pivots[j], -direction[equation]
            response[equation] -= excess
            for q in range(factor.starts[j], factor.starts[j + uint64(1)]):
                response[factor.rows[q]] -= factor.lower[q] * excess
    backward(factor, direction)
    return change, is_stable


@njit(inline="always")
def _can_change(points: ScalarArrays, group: int) -> Any:
    return points.groups[group, IS_PRESENT] and not points.groups[group, IS_LINEAR]


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def _find_leaving(points: ScalarArrays, space: _Workspace, length: float) -> int:
    """List the points that have left their branches after this length, and return their number."""
    count, table = 0, points.table
    for group in range(len(points.groups)):
        if _can_change(points, group):
            for i in range(uint64(points.groups[group, START]), uint64(points.groups[group, END])):
                strain = space.strain[i] + length * space.rate[i]
                if (strain < table[LOW, i]) | (strain > table[HIGH, i]):
                    space.leaving[uint64(count)], count = i, count + 1
    return count


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def _try_length(points: ScalarArrays, space: _Workspace, count: int, length: float) -> Any:
    """Ask the laws about those of the listed points that leave by then, and move them to the head of the list."""
    kept, table, leaving = uint64(0), points.table, space.leaving
    for k in range(uint64(count)):
        i = uint64(leaving[k])
        strain = space.strain[i] + length * space.rate[i]
        if (strain < table[LOW, i]) | (strain > table[HIGH, i]):
            for row in range(STRAIN):
                space.trial[row, kept] = table[row, i]
            space.trial[STRAIN, kept], leaving[k], leaving[kept] = strain, leaving[kept], i
            kept += uint64(1)
    respond(points.curves, space.trial, uint64(0), kept)
    return np.int64(kept)


@njit(inline="always")
def _departure(table: Floats, i: int, trial: Floats, k: int) -> tuple[float, float]:
    """By how much the stress and the energy of a trial exceed those of the branch that the point was on."""
    change = trial[STRAIN, k] - table[STRAIN, i]
    stress = table[STRESS, i] + table[TANGENT, i] * change
    energy = table[ENERGY, i] + table[ENERGY + 1, i] + 0.5 * (table[STRESS, i] + stress) * change
    return trial[STRESS, k] - stress, trial[ENERGY, k] + trial[ENERGY + 1, k] - energy


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def _search_line(
    points: ScalarArrays, space: _Workspace, first_slope: float, curvature: float, longest: float, noise: float
) -> tuple[float, float, int]:
    """Returns the length, the rise of the energy, and the number of points whose trial at that length is in the workspace."""
    bracket, further, length = first_bracket(first_slope), min(1.0, longest), 0.0
    rise = 0.0
    listed, listed_up_to, count = 0, 0.0, 0
    for _ in range(MOST_TRIALS):
        length = further
        if length > listed_up_to:
            listed, listed_up_to = _find_leaving(points, space, length), length
        count = _try_length(points, space, listed, length)
        slope, rise = first_slope + length * curvature, length * (first_slope + 0.5 * length * curvature)
        for k in range(uint64(count)):
            i = uint64(space.leaving[k])
            stress, energy = _departure(points.table, i, space.trial, k)
            slope, rise = slope + points.weight[i] * stress * space.rate[i], rise + points.weight[i] * energy
        bracket, further = next_length(bracket, length, slope, rise > noise, first_slope, longest)
        if not further:
            break
        if further < length:
            listed, listed_up_to = count, length
    return length, rise, count


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def _change_branches(
    points: ScalarArrays, space: _Workspace, count: int, matrix: StoredMatrix, residual: Floats
) -> None:
    for k in range(uint64(count)):
        i = uint64(space.leaving[k])
        excess = points.weight[i] * _departure(points.table, i, space.trial, k)[0]
        for entry in range(uint64(points.entries[i]), uint64(points.entries[i + uint64(1)])):
            residual[points.dofs[entry]] -= points.operator[entry] * excess
        for row in range(STRAIN, ENERGY + 2):
            points.table[row, i] = space.trial[row, k]
        stiffen(points, i, matrix)


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def _iterate(
    points: ScalarArrays,
    matrix: StoredMatrix,
    factor: SparseFactor,
    floor: Floats,
    inverse: Floats,
    space: _Workspace,
    load: Floats,
    displacements: Floats,
    force: float,
    residual: Floats,
    descent: Descent,
) -> tuple[float, int, float]:
    direction, response, patience, iterations = space.vectors[0], space.vectors[1], descent.patience, 0
    released = 0.0
    while iterations < descent.most_iterations:
        iterations += 1
        factorise(factor, matrix.touched, matrix.triangles[0], floor, inverse)
        change, is_stable = _find_direction(factor, inverse, load, residual, descent.hold_load, space.vectors)
        patience -= not is_stable
        if patience < 0:
            break
        for group in range(len(points.groups)):
            if _can_change(points, group):
                gather_strains(points, group, direction, space.rate)
        longest = _largest(displacements, descent.displacement_scale) / _largest(direction, 1e-300)
        slope, curvature = -_dot(residual, direction), _dot(response, direction)
        length, rise, count = _search_line(points, space, slope, curvature, longest, descent.noise)
        force, released = force + change, released - rise
        if released > descent.largest_release:
            return force, iterations, -1.0
        for i in range(uint64(len(load))):
            displacements[i] += length * direction[i]
        for i in range(uint64(len(load))):
            residual[i] -= length * response[i]
        for i in range(uint64(len(space.strain))):
            space.strain[i] += length * space.rate[i]
        _change_branches(points, space, count, matrix, residual)
        is_near = descent.least_conjugate <= _dot(load, displacements) <= descent.most_conjugate
        if not (descent.tolerance < math.sqrt(_dot(residual, residual)) < math.inf and is_near):
            break
    return force, iterations, patience
