"""The one element type: integration points with constant kinematics, and a law."""

import numpy as np
from numpy.typing import ArrayLike

from bondfem.arrays import Floats, Integers
from bondfem.materials.law import DISSIPATED, Law

GROUND = -1  # in place of a dof: held at zero


class ElementGroup:
    """Points whose strain is `operator` times the displacements at `dofs`, less an initial strain.

    `dofs` is (points, m). `operator` is (points, components, m), or (points, m) or (m,) for a scalar law.
    `weight` is the volume or the area that a point stands for. Stages change it and the initial strain.
    """

    def __init__(self, law: Law, dofs: ArrayLike, operator: ArrayLike, weight: ArrayLike) -> None:
        numbers = np.array(dofs, dtype=np.int64)
        count, width = numbers.shape
        matrix = np.asarray(operator, dtype=float)
        matrix = matrix[:, None, :] if matrix.ndim == 2 else matrix
        shaped = np.broadcast_to(matrix, (count, law.components, width))
        influence = np.abs(shaped).max(axis=1, initial=0.0)
        held = (numbers == GROUND) | (influence <= 1e-12 * influence.max(axis=1, keepdims=True, initial=0.0))
        # A held dof becomes a neighbour with no influence, so the kernels need no branch for it. So does one that has
        # no influence anyway, and would only widen the matrix.
        neighbour = np.where(held, 0, numbers).max(axis=1, keepdims=True, initial=0)
        self.dofs = np.where(held, neighbour, numbers).astype(np.uint32)
        self.operator = np.ascontiguousarray(np.where(held[:, None, :], 0.0, shaped))
        self.law = law
        self.full_weight = np.array(np.broadcast_to(weight, count), dtype=float)
        self.weight = self.full_weight.copy()
        self.initial_strain = np.zeros((count, law.components))
        self.points = law.points(count)
        self.dissipated_by_removed = 0.0
        self._presence = np.ones(1, dtype=np.int64)

    @property
    def absent(self) -> bool:
        return not self._presence[0]

    @property
    def strain(self) -> Floats:
        """The first component of each point's strain."""
        return self.points.strain[:, 0]

    @property
    def stress(self) -> Floats:
        """The first component of each point's stress."""
        return self.points.stress[:, 0]

    def move_into(self, weight: Floats, initial_strain: Floats, presence: Integers, arrays: tuple[Floats, ...]) -> None:
        """Keep the group's arrays in those of a model. They are only changed in place from then on."""
        weight[:], initial_strain[:], presence[:] = self.weight, self.initial_strain, self._presence
        self.weight, self.initial_strain, self._presence = weight, initial_strain, presence
        self.points.move_into(arrays)

    def reduce(self, share: ArrayLike) -> None:
        """Keep only `share` of each point. What the removed part has dissipated stays in the account."""
        kept = self.weight * np.asarray(share)
        self.dissipated_by_removed += float((self.weight - kept) @ self.points.energy[:, DISSIPATED])
        self.weight[:], self._presence[0] = kept, kept.any()

    def install(self, displacements: Floats, strain: ArrayLike = 0.0) -> None:
        """Add the group to a body that is already deformed, new and with the given strain."""
        self.weight[:], self._presence[0] = self.full_weight, True
        for array in self.points.arrays:
            array.fill(0.0)
        self.points.strain[:, 0] = strain
        self.initial_strain[:] = np.einsum("pcm,pm->pc", self.operator, displacements[self.dofs]) - self.points.strain
        self.law.update(self.points)

    def nodal_forces(self, stress: ArrayLike, size: int) -> Floats:
        """The internal forces that the whole group would exert under a scalar stress."""
        forces = self.operator[:, 0, :] * (self.full_weight * np.asarray(stress))[:, None]
        return np.bincount(self.dofs.ravel(), forces.ravel(), size).astype(float)
