"""All groups of piecewise-linear laws in one set of flat arrays, so that a pass over them is one compiled call.

The passes name the usual widths of an operator one by one, since a loop of a known length is several times faster.
Their indices are unsigned, which spares the check for negative ones.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint64

from bondfem.arrays import Floats, Integers
from bondfem.fem.assembly import Dofs
from bondfem.fem.element_group import ElementGroup
from bondfem.kernels import inlined, kernel, subroutine
from bondfem.linalg.skyline import StoredMatrix
from bondfem.materials import piecewise_linear as row
from bondfem.materials.curve import COLUMNS

START, END, _WIDTH, IS_LINEAR, IS_PRESENT = range(5)


class ScalarArrays(NamedTuple):
    """The strain of point i is `operator` times the displacements at `dofs`, from `entries[i]` to `entries[i + 1]`."""

    groups: Integers
    entries: Integers
    dofs: Dofs
    equations: Dofs
    operator: Floats
    weight: Floats
    initial_strain: Floats
    assembled: Floats  # the weighted tangent that the matrix holds
    curves: Floats
    table: Floats


class ScalarGroups:
    """The groups' own arrays become views of these. `rank` gives each dof's equation."""

    def __init__(self, groups: Sequence[ElementGroup], rank: Integers | None) -> None:
        counts, widths = np.array([group.dofs.shape for group in groups], dtype=np.int64).reshape(-1, 2).T
        ends, total = np.cumsum(counts), int(counts.sum())
        layout = np.column_stack([ends - counts, ends, widths, 0 * ends, 0 * ends])
        dofs = np.concatenate([np.zeros(0, dtype=np.uint32), *(group.dofs.ravel() for group in groups)])
        operator = np.concatenate([np.zeros(0), *(group.operator.ravel() for group in groups)])
        (weight, initial, assembled), table = np.zeros((3, total)), np.zeros((row.ROWS, total))
        curves = [np.zeros((0, COLUMNS))]
        for group, place in zip(groups, layout, strict=True):
            assert isinstance(group.law, row.PiecewiseLinearLaw)
            own, law = slice(place[START], place[END]), group.law.parameters
            group.move_into(weight[own], initial[own, None], place[IS_PRESENT:], row.as_arrays(table[:, own]))
            table[row.KIND, own], table[[row.MODULUS, row.TANGENT], own] = law.kind, law.modulus
            table[row.CURVE, own], place[IS_LINEAR] = np.add(law.curve, sum(map(len, curves))), law.kind == row.ELASTIC
            curves.append(law.curves)
        entries = np.append(0, np.cumsum(np.repeat(widths, counts)))
        equations = dofs if rank is None else rank[dofs].astype(np.uint32)
        self.arrays = ScalarArrays(
            layout, entries, dofs, equations, operator, weight, initial, assembled, np.concatenate(curves), table
        )

    def evaluate(self, displacements: Floats, results: Floats) -> None:
        """Add to the forces, the gradient of the softening and the three energies, which `results` holds in turn."""
        evaluate(self.arrays, displacements, results)

    def commit(self) -> None:
        self.arrays.table[row.OLD : row.STRAIN] = self.arrays.table[row.NEW :]

    def forget_stiffness(self) -> None:
        self.arrays.assembled.fill(0.0)

    def update_stiffness(self, matrix: StoredMatrix) -> None:
        stiffen_all(self.arrays, matrix)


@inlined
def _gather(points: ScalarArrays, group: int, width: int, moved: Floats, strain: Floats) -> None:
    start, operator, dofs = uint64(points.groups[group, START]), points.operator, points.dofs
    entry = uint64(points.entries[start])
    for i in range(start, uint64(points.groups[group, END])):
        total = 0.0
        for a in range(uint64(width)):
            total += operator[entry + a] * moved[dofs[entry + a]]
        strain[i] = total
        entry += uint64(width)


@subroutine(fastmath={"contract"})
def gather_strains(points: ScalarArrays, group: int, moved: Floats, strain: Floats) -> None:
    width = points.groups[group, _WIDTH]
    if width == 1:
        _gather(points, group, 1, moved, strain)
    elif width == 2:
        _gather(points, group, 2, moved, strain)
    elif width == 3:
        _gather(points, group, 3, moved, strain)
    elif width == 4:
        _gather(points, group, 4, moved, strain)
    else:
        _gather(points, group, width, moved, strain)


@inlined
def _scatter(points: ScalarArrays, group: int, width: int, values: Floats, into: Floats) -> None:
    start, operator, dofs = uint64(points.groups[group, START]), points.operator, points.dofs
    entry = uint64(points.entries[start])
    for i in range(start, uint64(points.groups[group, END])):
        value = points.weight[i] * values[i]
        if value != 0.0:
            for a in range(uint64(width)):
                into[dofs[entry + a]] += operator[entry + a] * value
        entry += uint64(width)


@kernel(fastmath={"reassoc", "contract"}, allocates=False)
def evaluate(points: ScalarArrays, displacements: Floats, results: Floats) -> None:
    table, size, weight = points.table, len(displacements), points.weight
    strain, stress, gradient = table[row.STRAIN], table[row.STRESS], table[row.GRADIENT]
    stored = dissipated = softening = 0.0
    for group in range(len(points.groups)):
        if not points.groups[group, IS_PRESENT]:
            continue
        start, end, width = points.groups[group, START], points.groups[group, END], points.groups[group, _WIDTH]
        gather_strains(points, group, displacements, strain)
        for i in range(uint64(start), uint64(end)):
            strain[i] -= points.initial_strain[i]
        softens = False
        if points.groups[group, IS_LINEAR]:
            for i in range(uint64(start), uint64(end)):
                stress[i] = table[row.MODULUS, i] * strain[i]
                stored += 0.5 * weight[i] * stress[i] * strain[i]
        else:
            row.respond(points.curves, table, uint64(start), uint64(end))
            for i in range(uint64(start), uint64(end)):
                stored += weight[i] * table[row.ENERGY, i]
                dissipated += weight[i] * table[row.ENERGY + 1, i]
                softening += weight[i] * table[row.ENERGY + 2, i]
                softens |= gradient[i] != 0.0
        if width == 1:
            _scatter(points, group, 1, stress, results)
        elif width == 3:
            _scatter(points, group, 3, stress, results)
        elif width == 4:
            _scatter(points, group, 4, stress, results)
        else:
            _scatter(points, group, width, stress, results)
        if softens:
            _scatter(points, group, width, gradient, results[size:])
    results[-3] += stored
    results[-2] += dissipated
    results[-1] += softening


@subroutine()
def stiffen(points: ScalarArrays, i: int, matrix: StoredMatrix) -> None:
    """Add what has changed in the stiffness of one point."""
    stiffness, equations, operator = points.weight[i] * points.table[row.TANGENT, i], points.equations, points.operator
    change = stiffness - points.assembled[i]
    if not abs(change) <= 1e-13 * abs(stiffness):  # two branches that are in line differ by rounding
        points.assembled[i] = stiffness
        first, last = uint64(points.entries[i]), uint64(points.entries[uint64(i + 1)])
        for b in range(first, last):
            column, scaled = equations[b], change * operator[b]
            matrix.touched[column], top = True, matrix.offset[column]
            for a in range(first, last):
                if equations[a] <= column:
                    for side in range(len(matrix.triangles)):
                        matrix.triangles[side, uint64(top + matrix.stride * equations[a])] += operator[a] * scaled


@kernel(allocates=False)
def stiffen_all(points: ScalarArrays, matrix: StoredMatrix) -> None:
    for i in range(uint64(len(points.weight))):
        if points.weight[i] * points.table[row.TANGENT, i] != points.assembled[i]:
            stiffen(points, i, matrix)
