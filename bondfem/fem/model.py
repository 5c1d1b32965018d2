"""A set of groups, and its response to a trial displacement."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bondfem.arrays import Floats, Integers
from bondfem.fem.assembly import Dofs, gather, scatter_forces, update_matrices
from bondfem.fem.element_group import ElementGroup
from bondfem.fem.scalars import ScalarGroups
from bondfem.linalg.ordering import narrow_order
from bondfem.linalg.skyline import StoredMatrix
from bondfem.materials.piecewise_linear import PiecewiseLinearLaw


class Energy(NamedTuple):
    stored: float
    dissipated: float
    softening: float


class Linear(NamedTuple):
    """The part of a model that stays linear. Its internal forces are the sparse `stiffness` times u, less `load`."""

    stiffness: Any
    load: Floats


class Model:
    """`evaluate` leaves the trial state in the groups, `forces` and `softening_gradient`; `commit` keeps it.

    Equations follow the order of the dofs, unless `rank` gives each its place. With a linear part, one is found.
    """

    def __init__(
        self, size: int, groups: Sequence[ElementGroup], linear: Linear | None = None, rank: Integers | None = None
    ) -> None:
        self.size, self.linear = size, linear
        self.groups = [group for group in groups if len(group.weight)]
        self.symmetric = all(group.law.symmetric for group in self.groups)
        self.results = np.zeros(2 * size + 3)
        self.forces, self.softening_gradient, self._totals = np.split(self.results, [size, 2 * size])
        self.rank = rank if linear is None else narrow_order(linear.stiffness, [group.dofs for group in self.groups])
        self.scalars = ScalarGroups([one for one in self.groups if isinstance(one.law, PiecewiseLinearLaw)], self.rank)
        self._others = [
            (group, self._equations(group), np.zeros_like(group.points.tangent))
            for group in self.groups
            if not isinstance(group.law, PiecewiseLinearLaw)
        ]
        self.is_piecewise_linear = self.symmetric and linear is None and rank is None and not self._others

    def _equations(self, group: ElementGroup) -> Dofs:
        return group.dofs if self.rank is None else self.rank[group.dofs].astype(np.uint32)

    def evaluate(self, displacements: Floats) -> Energy:
        self.results.fill(0.0)
        forces, gradient, totals = self.forces, self.softening_gradient, self._totals
        if self.linear is not None:
            forces += self.linear.stiffness @ displacements - self.linear.load
            totals[0] = 0.5 * (forces - self.linear.load) @ displacements
        self.scalars.evaluate(displacements, self.results)
        for group, _, _ in self._others:
            if not group.absent:
                points = group.points
                gather(group.dofs, group.operator, group.initial_strain, displacements, points.strain)
                group.law.update(points)
                scatter_forces(
                    group.dofs,
                    group.operator,
                    group.weight,
                    points.stress,
                    points.softening_gradient,
                    points.energy,
                    forces,
                    gradient,
                    totals,
                )
        return self.energy()

    def energy(self) -> Energy:
        """Of the last trial state."""
        stored, dissipated, softening = self._totals.tolist()
        return Energy(stored, dissipated + self.dissipated_by_removed, softening)

    @property
    def dissipated_by_removed(self) -> float:
        return sum([group.dissipated_by_removed for group in self.groups])

    def forget_stiffness(self) -> None:
        """The next update is to add all of it."""
        self.scalars.forget_stiffness()
        for _, _, assembled in self._others:
            assembled.fill(0.0)

    def update_stiffness(self, matrix: StoredMatrix) -> None:
        """Add what has changed in the groups."""
        self.scalars.update_stiffness(matrix)
        for group, equations, assembled in self._others:
            update_matrices(equations, group.operator, group.weight, group.points.tangent, assembled, matrix)

    def linear_entries(self) -> tuple[Integers, Integers, Floats]:
        """Rows, columns and values of the linear part's upper triangle, by equation."""
        if self.linear is None or self.rank is None:
            return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0)
        entries = self.linear.stiffness.tocoo()
        rows, columns = self.rank[entries.row], self.rank[entries.col]
        upper = rows <= columns
        return rows[upper], columns[upper], entries.data[upper]

    def first_neighbours(self) -> Integers:
        """For each equation, the lowest one that it is coupled to."""
        first = np.arange(self.size)
        rows, columns, _ = self.linear_entries()
        np.minimum.at(first, columns, rows)
        for group in self.groups:
            dofs = self._equations(group).astype(np.int64)
            np.minimum.at(first, dofs.ravel(), np.repeat(dofs.min(axis=1), dofs.shape[1]))
        return first

    def couplings(self) -> tuple[Integers, Integers]:
        """Rows and columns of the entries above the diagonal that the groups can set, by equation."""
        keys = [np.zeros(0, dtype=np.int64)]
        for group in self.groups:
            equations = self._equations(group).astype(np.int64)
            # The fibres of a band follow each other, and all have the same dofs.
            equations = equations[np.append(True, (equations[1:] != equations[:-1]).any(axis=1))]
            rows, columns = equations[:, :, None], equations[:, None, :]
            keys.append((rows * self.size + columns)[rows < columns])
        ordered = np.sort(np.concatenate(keys))
        return np.divmod(ordered[np.diff(ordered, prepend=-1) > 0], self.size)

    def commit(self) -> None:
        self.scalars.commit()
        for group, _, _ in self._others:
            group.points.commit()
            group.law.after_step(group.points)
