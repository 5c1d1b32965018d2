"""The compiled passes on either side of a law with several components: strains, then forces and stiffness."""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from bondfem.arrays import Floats
from bondfem.kernels import inlined, kernel
from bondfem.linalg.skyline import StoredMatrix

Dofs = NDArray[np.uint32]

_CELL = 5, 8  # the strains and dofs of a cracking cell. Loops of a known length are several times faster.


@inlined
def _gather(
    components: int, width: int, dofs: Dofs, operator: Floats, initial: Floats, displacements: Floats, strain: Floats
) -> None:
    for i in range(uint64(len(operator))):
        for c in range(components):
            total = 0.0
            for a in range(width):
                total += operator[i, c, a] * displacements[dofs[i, a]]
            strain[i, c] = total - initial[i, c]


@kernel(fastmath={"reassoc", "contract"}, allocates=False)
def gather(dofs: Dofs, operator: Floats, initial: Floats, displacements: Floats, strain: Floats) -> None:
    if operator.shape[1:] == _CELL:
        _gather(_CELL[0], _CELL[1], dofs, operator, initial, displacements, strain)
    else:
        _gather(operator.shape[1], operator.shape[2], dofs, operator, initial, displacements, strain)


@inlined
def _scatter(
    components: int, width: int, dofs: Dofs, operator: Floats, weight: Floats, values: Floats, into: Floats
) -> None:
    for i in range(uint64(len(operator))):
        acts = False
        for c in range(components):
            acts |= values[i, c] != 0.0
        if acts:
            for a in range(width):
                total = 0.0
                for c in range(components):
                    total += operator[i, c, a] * values[i, c]
                into[dofs[i, a]] += weight[i] * total


@kernel(fastmath={"reassoc", "contract"}, allocates=False)
def scatter_forces(
    dofs: Dofs,
    operator: Floats,
    weight: Floats,
    stress: Floats,
    gradient: Floats,
    energy: Floats,
    forces: Floats,
    softening_gradient: Floats,
    totals: Floats,
) -> None:
    for values, into in ((stress, forces), (gradient, softening_gradient)):
        if operator.shape[1:] == _CELL:
            _scatter(_CELL[0], _CELL[1], dofs, operator, weight, values, into)
        else:
            _scatter(operator.shape[1], operator.shape[2], dofs, operator, weight, values, into)
    stored = dissipated = softening = 0.0
    for i in range(uint64(len(weight))):
        stored += weight[i] * energy[i, 0]
        dissipated += weight[i] * energy[i, 1]
        softening += weight[i] * energy[i, 2]
    totals[0] += stored
    totals[1] += dissipated
    totals[2] += softening


@inlined
def _update_matrices(
    components: int,
    width: int,
    equations: Dofs,
    operator: Floats,
    weight: Floats,
    tangent: Floats,
    assembled: Floats,
    matrix: StoredMatrix,
    scratch: Floats,
) -> None:
    offset, stride, triangles, touched = matrix
    change, stress = scratch[1:], scratch[0]
    for i in range(uint64(len(operator))):
        size = changed = 0.0
        for c in range(components):
            for d in range(components):
                size += abs(assembled[i, c, d])
                changed += abs(weight[i] * tangent[i, c, d] - assembled[i, c, d])
        if changed <= 1e-13 * size:  # an elastic tangent that is turned into other axes differs by rounding
            continue
        for c in range(components):
            for d in range(components):
                change[c, d] = weight[i] * tangent[i, c, d] - assembled[i, c, d]
                assembled[i, c, d] = weight[i] * tangent[i, c, d]
        for side in range(len(triangles)):
            for b in range(width):
                for c in range(components):
                    total = 0.0
                    for d in range(components):
                        total += (change[d, c] if side else change[c, d]) * operator[i, d, b]
                    stress[c] = total
                column = equations[i, b]
                touched[column] = True
                for a in range(width):
                    if equations[i, a] <= column:
                        total = 0.0
                        for c in range(components):
                            total += operator[i, c, a] * stress[c]
                        triangles[side, uint64(offset[column] + stride * equations[i, a])] += total


@kernel(fastmath={"reassoc", "contract"})
def update_matrices(
    equations: Dofs, operator: Floats, weight: Floats, tangent: Floats, assembled: Floats, matrix: StoredMatrix
) -> None:
    """Add the stiffness that has changed since it was `assembled`."""
    _, components, width = operator.shape
    scratch = np.empty((components + 1, components))
    if (components, width) == _CELL:
        _update_matrices(_CELL[0], _CELL[1], equations, operator, weight, tangent, assembled, matrix, scratch)
    else:
        _update_matrices(components, width, equations, operator, weight, tangent, assembled, matrix, scratch)
