"""The compiled passes on either side of a law with several components: strains, then forces and stiffness."""

import numpy as np
from numpy.typing import NDArray

from bondfem.arrays import Floats
from bondfem.kernels import kernel
from bondfem.linalg.skyline import StoredMatrix

Dofs = NDArray[np.uint32]


@kernel()
def gather(dofs: Dofs, operator: Floats, initial: Floats, displacements: Floats, strain: Floats) -> None:
    for i in range(operator.shape[0]):
        for c in range(operator.shape[1]):
            total = 0.0
            for a in range(operator.shape[2]):
                total += operator[i, c, a] * displacements[dofs[i, a]]
            strain[i, c] = total - initial[i, c]


@kernel()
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
    stored = dissipated = softening = 0.0
    for i in range(operator.shape[0]):
        w = weight[i]
        stored += w * energy[i, 0]
        dissipated += w * energy[i, 1]
        softening += w * energy[i, 2]
        for c in range(operator.shape[1]):
            force, rate = w * stress[i, c], w * gradient[i, c]
            for a in range(operator.shape[2]):
                forces[dofs[i, a]] += operator[i, c, a] * force
            if rate != 0.0:
                for a in range(operator.shape[2]):
                    softening_gradient[dofs[i, a]] += operator[i, c, a] * rate
    totals[0] += stored
    totals[1] += dissipated
    totals[2] += softening


@kernel(fastmath={"contract"})
def update_matrices(
    equations: Dofs, operator: Floats, weight: Floats, tangent: Floats, assembled: Floats, matrix: StoredMatrix
) -> None:
    """Add the stiffness that has changed since it was `assembled`."""
    (offset, stride, triangles, touched), components = matrix, operator.shape[1]
    change, stress = np.empty((components, components)), np.empty(components)
    for i in range(operator.shape[0]):
        size = changed = 0.0
        for c in range(components):
            for d in range(components):
                change[c, d] = weight[i] * tangent[i, c, d] - assembled[i, c, d]
                size, changed = size + abs(assembled[i, c, d]), changed + abs(change[c, d])
        if changed <= 1e-13 * size:  # an elastic tangent that is turned into other axes differs by rounding
            continue
        for c in range(components):
            for d in range(components):
                assembled[i, c, d] = weight[i] * tangent[i, c, d]
        for side in range(len(triangles)):
            for b in range(operator.shape[2]):
                for c in range(components):
                    total = 0.0
                    for d in range(components):
                        total += (change[d, c] if side else change[c, d]) * operator[i, d, b]
                    stress[c] = total
                column = equations[i, b]
                touched[column] = True
                for a in range(operator.shape[2]):
                    if equations[i, a] <= column:
                        total = 0.0
                        for c in range(components):
                            total += operator[i, c, a] * stress[c]
                        triangles[side, np.uint64(offset[column] + stride * equations[i, a])] += total
