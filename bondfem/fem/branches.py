"""Moving a model of piecewise-linear laws along a line, without a pass over all of its laws.

While a point stays on its branch, its stress follows from the tangent. So the laws are asked only about the few points
that leave their branches, and the forces, the energies and the matrix are corrected for those alone.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import uint64

from bondfem.arrays import Floats, Integers
from bondfem.fem.scalars import END, IS_LINEAR, IS_PRESENT, START, ScalarArrays, gather_strains, stiffen
from bondfem.kernels import inlined, subroutine
from bondfem.linalg.skyline import StoredMatrix
from bondfem.linalg.vectors import add_multiple
from bondfem.materials.piecewise_linear import ENERGY, GRADIENT, HIGH, LOW, NEW, ROWS, STRAIN, STRESS, TANGENT, respond


class Motion(NamedTuple):
    strain: Floats  # of each point; the model's table holds that at which its law was last asked
    rate: Floats  # its change along the line
    leaving: Integers  # the points that leave their branches
    trial: Floats  # their columns of the table


def new_motion(count: int) -> Motion:
    return Motion(np.zeros(count), np.zeros(count), np.zeros(count, dtype=np.int64), np.zeros((ROWS, count)))


@inlined
def _can_change(points: ScalarArrays, group: int) -> Any:
    return points.groups[group, IS_PRESENT] and not points.groups[group, IS_LINEAR]


@subroutine()
def aim(points: ScalarArrays, motion: Motion, direction: Floats) -> None:
    for group in range(len(points.groups)):
        if _can_change(points, group):
            gather_strains(points, group, direction, motion.rate)


@subroutine(fastmath={"contract"})
def list_leaving(points: ScalarArrays, motion: Motion, length: float) -> int:
    """The points that have left their branches after this length. Returns their number."""
    count, table = 0, points.table
    for group in range(len(points.groups)):
        if _can_change(points, group):
            for i in range(uint64(points.groups[group, START]), uint64(points.groups[group, END])):
                strain = motion.strain[i] + length * motion.rate[i]
                if (strain < table[LOW, i]) | (strain > table[HIGH, i]):
                    motion.leaving[uint64(count)], count = i, count + 1
    return count


@inlined
def _departure(table: Floats, i: int, trial: Floats, k: int) -> tuple[float, float, float]:
    """By how much the stress, the energy and the softening of a trial exceed those of the point's old branch."""
    change = trial[STRAIN, k] - table[STRAIN, i]
    stress = table[STRESS, i] + table[TANGENT, i] * change
    energy = table[ENERGY, i] + table[ENERGY + 1, i] + 0.5 * (table[STRESS, i] + stress) * change
    softening = table[ENERGY + 2, i] + table[GRADIENT, i] * change
    return trial[STRESS, k] - stress, trial[ENERGY, k] + trial[ENERGY + 1, k] - energy, trial[ENERGY + 2, k] - softening


@subroutine(fastmath={"contract"})
def try_length(points: ScalarArrays, motion: Motion, listed: int, length: float) -> tuple[Any, float, float]:
    """Ask the laws about those of the `listed` points that have left by then, and move them to the head of the list.

    Returns their number, and what they add to the energy and to its slope along the line.
    """
    count, table, leaving = uint64(0), points.table, motion.leaving
    for k in range(uint64(listed)):
        i = uint64(leaving[k])
        strain = motion.strain[i] + length * motion.rate[i]
        if (strain < table[LOW, i]) | (strain > table[HIGH, i]):
            for row in range(STRAIN):
                motion.trial[row, count] = table[row, i]
            motion.trial[STRAIN, count], leaving[k], leaving[count] = strain, leaving[count], i
            count += uint64(1)
    respond(points.curves, motion.trial, uint64(0), count)
    rise = slope = 0.0
    for k in range(count):
        i = uint64(leaving[k])
        stress, energy, _ = _departure(table, i, motion.trial, k)
        rise, slope = rise + points.weight[i] * energy, slope + points.weight[i] * stress * motion.rate[i]
    return np.int64(count), rise, slope


@subroutine(fastmath={"contract"})
def move(
    points: ScalarArrays,
    motion: Motion,
    count: int,
    length: float,
    matrix: StoredMatrix,
    residual: Floats,
    softening_gradient: Floats,
) -> float:
    """To the length that was tried last. Returns what the `count` points on new branches add to the softening."""
    add_multiple(motion.strain, length, motion.rate)
    table, added = points.table, 0.0
    for k in range(uint64(count)):
        i = uint64(motion.leaving[k])
        stress, _, softening = _departure(table, i, motion.trial, k)
        weight, rate = points.weight[i], motion.trial[GRADIENT, k] - table[GRADIENT, i]
        added += weight * softening
        for entry in range(uint64(points.entries[i]), uint64(points.entries[i + uint64(1)])):
            residual[points.dofs[entry]] -= weight * points.operator[entry] * stress
            softening_gradient[points.dofs[entry]] += weight * points.operator[entry] * rate
        for row in range(STRAIN, NEW):
            table[row, i] = motion.trial[row, k]
        stiffen(points, i, matrix)
    return added
