"""A symmetric factorisation in the order of minimum degree, for models that are made of lines.

A girder's bars have many nodes between two cracks. In a skyline they make every column tall. This order eliminates
them first, which condenses each bar between its cracks and leaves a tenth of the entries.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from bondfem.arrays import Flags, Floats, Integers
from bondfem.kernels import inlined, kernel, subroutine
from bondfem.linalg.columns import Columns
from bondfem.linalg.elimination import minimum_degree
from bondfem.linalg.vectors import TINY, flushed

Indices = NDArray[np.uint32]  # unsigned, which spares the check for negative ones


class SparseFactor(NamedTuple):
    """Column j belongs to the equation `order[j]`. Each list of lists comes with the starts of its parts."""

    order: Indices
    starts: Indices  # for each column, its entries below the diagonal
    rows: Indices
    lower: Floats
    pivots: Floats
    row_starts: Indices  # for each column, the entries of earlier columns that lie in its row
    row_entries: Indices
    row_columns: Indices
    row_tails: Indices  # the number of entries from there down
    row_runs: Indices  # how many of these columns in a row have the same pattern from there down
    given_starts: Indices  # for each column, its entries in the matrix
    given_places: Indices
    given_rows: Indices
    work: Floats


class MinimumDegree:
    """The matrix is assembled as a skyline. `rows` and `columns` are its entries above the diagonal that can be set."""

    stride = 1

    def __init__(self, first: Integers, rows: Integers, columns: Integers) -> None:
        skyline, size = Columns(first), len(first)
        self.offset, self.entries, self.equations = skyline.offset, skyline.entries, size
        order, counts, below = minimum_degree(size, rows, columns)
        turn, own = np.argsort(order), np.repeat(np.arange(size), counts)
        later = np.sort(own * size + turn[below]) % size
        by_row, starts = np.argsort(later, kind="stable"), _starts(own, size)
        source, tails = own[by_row], starts[own[by_row] + 1] - by_row
        # A column's pattern is part of its parent's, so the two are the same if they are as long.
        goes_on = (later[starts[source[:-1]]] == source[1:]) & (np.diff(tails) == 0) & (np.diff(later[by_row]) == 0)
        ends = np.flatnonzero(np.append(~goes_on, True))
        runs = np.repeat(ends + 1, np.diff(ends, prepend=-1)) - np.arange(len(own))
        rows, columns = (np.append(indices, np.arange(size)) for indices in (rows, columns))
        column, row = np.minimum(turn[rows], turn[columns]), np.maximum(turn[rows], turn[columns])
        by_column = np.argsort(column, kind="stable")
        self.factor = SparseFactor(
            *_unsigned(order, starts, order[later]),
            np.zeros(len(own)),
            np.ones(size),
            *_unsigned(_starts(later, size), by_row, source),
            tails.astype(np.uint32),
            runs.astype(np.uint32),
            *_unsigned(_starts(column, size), (self.offset[columns] + rows)[by_column], order[row[by_column]]),
            np.zeros(size),
        )

    def factorise(self, touched: Flags, matrix: Floats, factor: Floats, floor: Floats, inverse: Floats) -> None:
        factorise(self.factor, touched, matrix[0], floor, inverse)

    def substitute(self, factor: Floats, inverse: Floats, x: Floats, y: Floats) -> None:
        substitute(self.factor, inverse, x, y)


def _starts(parts: Integers, size: int) -> Integers:
    return np.append(0, np.cumsum(np.bincount(parts, minlength=size)))


def _unsigned(first: Integers, second: Integers, third: Integers) -> tuple[Indices, Indices, Indices]:
    return first.astype(np.uint32), second.astype(np.uint32), third.astype(np.uint32)


@inlined
def _source(factor: SparseFactor, e: int) -> tuple[int, float]:
    entry = uint64(factor.row_entries[uint64(e)])
    return entry, factor.lower[entry] * factor.pivots[factor.row_columns[uint64(e)]]


@inlined
def _subtract_columns(factor: SparseFactor, e: int) -> Any:
    """Take up to four earlier columns off the one at work, in one pass. Returns their number."""
    rows, lower, work, tail, run = factor.rows, factor.lower, factor.work, factor.row_tails[e], factor.row_runs[e]
    a, by_a = _source(factor, e)
    if run == 1:
        for q in range(a, a + uint64(tail)):
            work[rows[q]] -= lower[q] * by_a
        return uint64(1)
    b, by_b = _source(factor, e + uint64(1))
    if run < 4:
        for q in range(uint64(tail)):
            work[rows[a + q]] -= lower[a + q] * by_a + lower[b + q] * by_b
        return uint64(2)
    (c, by_c), (d, by_d) = _source(factor, e + uint64(2)), _source(factor, e + uint64(3))
    for q in range(uint64(tail)):
        work[rows[a + q]] -= (lower[a + q] * by_a + lower[b + q] * by_b) + (lower[c + q] * by_c + lower[d + q] * by_d)
    return uint64(4)


@kernel(error_model="numpy", fastmath={"contract"}, allocates=False)
def factorise(factor: SparseFactor, touched: Flags, matrix: Floats, floor: Floats, inverse: Floats) -> None:
    """Left-looking, for the `touched` equations and those that depend on them."""
    starts, rows, lower, work, one = factor.starts, factor.rows, factor.lower, factor.work, uint64(1)
    for j in range(uint64(len(factor.order))):
        equation = factor.order[j]
        if not touched[equation]:
            continue
        first, last = uint64(starts[j]), uint64(starts[j + one])
        touched[equation] = False
        if first < last:
            touched[rows[first]] = True
        for e in range(uint64(factor.given_starts[j]), uint64(factor.given_starts[j + one])):
            work[factor.given_rows[e]] = matrix[factor.given_places[e]]
        e = uint64(factor.row_starts[j])
        while e < uint64(factor.row_starts[j + one]):
            e += _subtract_columns(factor, e)
        pivot = work[equation]
        pivot = floor[equation] if abs(pivot) < floor[equation] else pivot
        reciprocal = 1.0 / pivot
        work[equation], factor.pivots[j], inverse[equation] = 0.0, pivot, reciprocal
        for q in range(first, last):
            lower[q] = work[rows[q]] * reciprocal
            work[rows[q]] = 0.0


@subroutine(fastmath={"contract"})
def forward(factor: SparseFactor, x: Floats, y: Floats) -> None:
    """Solve with the lower triangle, in place, for two right-hand sides."""
    starts, rows, lower = factor.starts, factor.rows, factor.lower
    for j in range(uint64(len(factor.order))):
        x_j, y_j = x[factor.order[j]], y[factor.order[j]]
        if abs(y_j) > TINY:
            for q in range(uint64(starts[j]), uint64(starts[j + uint64(1)])):
                y[rows[q]] -= lower[q] * y_j
        if abs(x_j) > TINY:
            for q in range(uint64(starts[j]), uint64(starts[j + uint64(1)])):
                x[rows[q]] -= lower[q] * x_j


@subroutine(fastmath={"contract"})
def backward(factor: SparseFactor, x: Floats) -> None:
    """Solve with its transpose, in place."""
    starts, rows, lower, one = factor.starts, factor.rows, factor.lower, uint64(1)
    for back in range(uint64(len(factor.order))):
        j = uint64(len(factor.order)) - one - back
        total, q = x[factor.order[j]], uint64(starts[j + one])
        while q > uint64(starts[j]):  # the value that was found last is needed last
            q -= one
            total -= lower[q] * x[rows[q]]
        x[factor.order[j]] = total if j & uint64(15) else flushed(total)


@kernel(allocates=False)
def substitute(factor: SparseFactor, inverse: Floats, x: Floats, y: Floats) -> None:
    forward(factor, x, y)
    for values in (x, y):
        for i in range(len(values)):
            values[i] *= inverse[i]
        backward(factor, values)
