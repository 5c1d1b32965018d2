"""Skyline factorisation L D U without pivoting. For a symmetric tangent, D gives the number of unstable modes.

Laws are piecewise linear, so few points change their stiffness from one iteration to the next. Only those are
assembled, and the factor is kept for the equations that do not depend on them.
"""

import math
from typing import Any, NamedTuple, Protocol

import numpy as np

from bondfem.arrays import Flags, Floats, Integers
from bondfem.errors import InputError
from bondfem.linalg.columns import Columns
from bondfem.linalg.minimum_degree import MinimumDegree
from bondfem.linalg.panels import Panels

# A plate that is wholly loose, or not yet bonded, has no stiffness. Its pivots get this share of the first diagonal.
_LEAST_PIVOT = 1e-12
_MOST_ENTRIES = 250_000_000
_UPDATES = 200  # after which the matrix is assembled anew, so that rounding does not gather


class StoredMatrix(NamedTuple):
    """Entry (i, j) of the upper triangle is at `offset[j] + stride * i`. A second triangle takes the transpose."""

    offset: Integers
    stride: int
    triangles: Floats
    touched: Flags  # the equations whose entries have changed since the last factorisation


class Stiffness(Protocol):
    """What a skyline needs of a model; `fem/model.py` explains each method."""

    size: int
    symmetric: bool
    is_piecewise_linear: bool
    rank: Integers | None

    def first_neighbours(self) -> Integers: ...
    def couplings(self) -> tuple[Integers, Integers]: ...
    def linear_entries(self) -> tuple[Integers, Integers, Floats]: ...
    def forget_stiffness(self) -> None: ...
    def update_stiffness(self, matrix: StoredMatrix) -> None: ...


def _layout(model: Stiffness) -> Columns | Panels | MinimumDegree:
    """The cheapest one, by a rough count of processor cycles."""
    first = model.first_neighbours()
    heights = (np.arange(len(first)) - first).astype(float)
    if model.is_piecewise_linear and heights.sum() <= _MOST_ENTRIES:  # lines, and no cells
        return MinimumDegree(first, *model.couplings())
    panels = Panels(first)
    tall = panels.heights.astype(float)
    return (
        panels
        if np.sum(0.3 * tall**2 + 40.0 * tall + 500.0) < np.sum(0.2 * heights**2 + 20.0 * heights)
        else Columns(first)
    )


class Skyline:
    """The tangent of a model. Build it while the model is whole and unstrained: that diagonal sets the scale."""

    def __init__(self, model: Stiffness) -> None:
        self._model, size = model, model.size
        self._rank: Any = slice(size) if model.rank is None else model.rank
        self.layout = layout = _layout(model)
        if layout.entries > _MOST_ENTRIES:
            raise InputError(f"the model's matrix has over {_MOST_ENTRIES:.2g} entries, the limit: use a coarser mesh")
        triangles, self._factor = np.zeros((2, 1 if model.symmetric else 2, layout.entries))
        self.matrix = StoredMatrix(layout.offset, layout.stride, triangles, np.ones(size, dtype=bool))
        self._diagonal = (layout.offset + layout.stride * np.arange(size))[self._rank]
        rows, columns, self._linear_values = model.linear_entries()
        self._linear_places = layout.offset[columns] + layout.stride * rows
        self.inverse_pivots, self.floor = np.ones((2, layout.equations))
        self._updates = _UPDATES
        self._last: tuple[Floats, Floats] | None = None
        self._assemble()
        diagonal = np.abs(triangles[0, self._diagonal])
        self.initial_diagonal = np.where(diagonal > 0.0, diagonal, diagonal.max())
        self.floor[self._rank] = _LEAST_PIVOT * self.initial_diagonal
        # Load or compile the kernels now, so that the time of a solve is that of the solver alone.
        self.factorise()
        self.solve(diagonal, diagonal)

    def clear_if_due(self) -> None:
        """The next update of the matrix then assembles all of it."""
        if self._updates >= _UPDATES or not math.isfinite(self.inverse_pivots.dot(self.inverse_pivots)):
            self.matrix.triangles.fill(0.0)  # a wild trial must not stay in the matrix either
            self.matrix.triangles[:, self._linear_places] = self._linear_values
            self.matrix.touched.fill(True)
            self.inverse_pivots.fill(1.0)
            self._model.forget_stiffness()
            self._updates = 0

    def note_updates(self, count: int) -> None:
        """A compiled loop has changed the matrix and its factor this often."""
        self._updates, self._last = self._updates + count, None

    def _assemble(self) -> None:
        self.clear_if_due()
        self._model.update_stiffness(self.matrix)
        self._updates += 1

    def factorise(self, damping: Floats | None = None) -> int:
        """Factorise the tangent of the last trial state, plus a diagonal. Returns the number of negative pivots."""
        self._assemble()
        touched = self.matrix.touched
        if damping is not None:
            upper = self.matrix.triangles[0]
            plain = upper[self._diagonal]
            upper[self._diagonal] += damping
            touched.fill(True)
            self._factorise_touched()
            upper[self._diagonal] = plain
            touched.fill(True)
        elif touched[touched.argmax()]:
            self._factorise_touched()
        return int(np.count_nonzero(self.inverse_pivots < 0.0))

    def _factorise_touched(self) -> None:
        self.layout.factorise(self.matrix.touched, self.matrix.triangles, self._factor, self.floor, self.inverse_pivots)
        self.matrix.touched.fill(False)
        self._last = None

    def solve(self, first: Floats, second: Floats, absolute: bool = False) -> tuple[Floats, Floats]:
        """Solve for two right-hand sides. With `absolute` pivots, every solution points downhill."""
        x, y = np.zeros(self.layout.equations), np.zeros(self.layout.equations)
        x[self._rank], y[self._rank] = first, second
        pivots = np.abs(self.inverse_pivots) if absolute else self.inverse_pivots
        self.layout.substitute(self._factor, pivots, x, y)
        x, y = x[self._rank], y[self._rank]
        self._last = self._last if absolute else (second, y)
        return x, y

    def solve_again(self, load: Floats) -> Floats:
        """Free, if `load` was the last second right-hand side and the tangent is still the same."""
        return self._last[1] if self._last is not None and self._last[0] is load else self.solve(load, load)[1]
