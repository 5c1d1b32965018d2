"""A narrow skyline, stored and factorised column by column."""

import numpy as np
from numba import uint64

from bondfem.arrays import Flags, Floats, Integers
from bondfem.kernels import inlined, kernel
from bondfem.linalg.vectors import flushed


class Columns:
    """`first` is each column's top row. Entry (i, j) is at `offset[j] + i`."""

    stride = 1

    def __init__(self, first: Integers) -> None:
        rows = np.arange(len(first))
        self._first, self.offset = first, np.cumsum(rows - first + 1) - 1 - rows
        self.entries, self.equations = int(self.offset[-1]) + len(first), len(first)

    def factorise(self, touched: Flags, matrix: Floats, factor: Floats, floor: Floats, inverse: Floats) -> None:
        """The columns before the first that is `touched` are as they were."""
        start = int(touched.argmax())
        entry = self.offset[start] + self._first[start]
        factor[:, entry:] = matrix[:, entry:]
        (_symmetric if len(factor) == 1 else _unsymmetric)(start, self._first, self.offset, factor, floor, inverse)

    def substitute(self, factor: Floats, inverse: Floats, x: Floats, y: Floats) -> None:
        _substitute(self._first, self.offset, factor[0], factor[-1], inverse, x, y)


@inlined
def _overlap(a: Floats, a_start: int, b: Floats, b_start: int, low: int, high: int) -> float:
    total = 0.0
    for k in range(low, high):
        total += a[uint64(a_start + k)] * b[uint64(b_start + k)]  # unsigned: no check for negative indices
    return total


@kernel(error_model="numpy", fastmath={"contract"})
def _symmetric(begin: int, first: Integers, offset: Integers, factor: Floats, floor: Floats, inverse: Floats) -> None:
    upper, last = factor[0], inverse[max(begin - 1, 0)]
    for j in range(begin, len(first)):
        top, start = first[uint64(j)], offset[uint64(j)]
        pivot = upper[uint64(start + j)]
        if top == j - 1:  # along a bar; the last pivot stays in a register
            entry = upper[uint64(start + top)]
            upper[uint64(start + top)] = entry * last
            pivot -= entry * entry * last
        else:
            for i in range(top + 1, j):
                upper[uint64(start + i)] -= _overlap(
                    upper, offset[uint64(i)], upper, start, max(first[uint64(i)], top), i
                )
            for i in range(top, j):
                entry = upper[uint64(start + i)]
                upper[uint64(start + i)] = entry * inverse[uint64(i)]
                pivot -= entry * entry * inverse[uint64(i)]
        last = 1.0 / pivot
        if abs(pivot) < floor[uint64(j)]:
            last = 1.0 / floor[uint64(j)]
        inverse[uint64(j)] = last


@kernel(error_model="numpy", fastmath={"reassoc", "contract"})
def _unsymmetric(begin: int, first: Integers, offset: Integers, factor: Floats, floor: Floats, inverse: Floats) -> None:
    upper, lower = factor[0], factor[1]
    for j in range(begin, len(first)):
        top, start = first[j], offset[j]
        for i in range(top + 1, j):
            low = max(first[i], top)
            upper[start + i] -= _overlap(lower, offset[i], upper, start, low, i)
            lower[start + i] -= _overlap(upper, offset[i], lower, start, low, i)
        pivot = upper[start + j]
        for i in range(top, j):
            lower[start + i] *= inverse[i]
            pivot -= lower[start + i] * upper[start + i]
            upper[start + i] *= inverse[i]
        inverse[j] = 1.0 / (floor[j] if abs(pivot) < floor[j] else pivot)


@kernel(fastmath={"contract"})
def _substitute(
    first: Integers, offset: Integers, upper: Floats, lower: Floats, inverse: Floats, x: Floats, y: Floats
) -> None:
    """What passes from one equation to the next stays in a register, and is flushed only now and then."""
    x_j = y_j = 0.0
    for j in range(len(first)):
        top, start, x_sum, y_sum = first[uint64(j)], offset[uint64(j)], x[uint64(j)], y[uint64(j)]
        for i in range(top, j - 1):
            x_sum -= lower[uint64(start + i)] * x[uint64(i)]
            y_sum -= lower[uint64(start + i)] * y[uint64(i)]
        entry = lower[uint64(start + j - 1)] if top < j else 0.0
        x_j, y_j = x_sum - entry * x_j, y_sum - entry * y_j
        if j & 15 == 0:
            x_j, y_j = flushed(x_j), flushed(y_j)
        x[uint64(j)], y[uint64(j)] = x_j, y_j
    for j in range(len(first)):
        x[j] *= inverse[j]
        y[j] *= inverse[j]
    entry = 0.0
    for j in range(len(first) - 1, -1, -1):
        top, start = first[uint64(j)], offset[uint64(j)]
        x_j, y_j = x[uint64(j)] - entry * x_j, y[uint64(j)] - entry * y_j
        if j & 15 == 0:
            x_j, y_j = flushed(x_j), flushed(y_j)
        x[uint64(j)], y[uint64(j)] = x_j, y_j
        for i in range(top, j - 1):
            x[uint64(i)] -= upper[uint64(start + i)] * x_j
            y[uint64(i)] -= upper[uint64(start + i)] * y_j
        entry = upper[uint64(start + j - 1)] if top < j else 0.0
