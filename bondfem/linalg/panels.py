"""A wide skyline, in panels of eight columns. A panel is stored row by row, so that one row is one vector register."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types, uint64
from numba.core import cgutils
from numba.extending import intrinsic

from bondfem.arrays import Flags, Floats, Integers
from bondfem.cores import threads
from bondfem.kernels import kernel

WIDTH = 8
_BATCH = 16  # panels that are reduced together by those before them, which are then read from memory only once
_THREADED_HEIGHT = 600


class Panels:
    """`first` is each column's top row. Entry (i, j) is at `offset[j] + 8 i`. The last panel is filled up."""

    stride = WIDTH

    def __init__(self, first: Integers) -> None:
        self._top = np.minimum.reduceat(first, np.arange(0, len(first), WIDTH)) // WIDTH * WIDTH
        self.heights = WIDTH * np.arange(1, len(self._top) + 1) - self._top
        self._base = WIDTH * (np.cumsum(self.heights) - self.heights - self._top)
        self.offset = (self._base[:, None] + np.arange(WIDTH)).ravel()[: len(first)]
        self.entries, self.equations = WIDTH * int(self.heights.sum()), WIDTH * len(self._top)
        self._scratch = np.empty(WIDTH * (WIDTH + int(self.heights.max())))

    def factorise(self, touched: Flags, matrix: Floats, factor: Floats, floor: Floats, inverse: Floats) -> None:
        """The panels before the first that is `touched` are as they were."""
        first, count, layout = int(touched.argmax()) // WIDTH, len(self._top), (self._top, self._base)
        workers = min(threads(), 4) if self.heights[first:].max() > _THREADED_HEIGHT else 1
        if workers == 1:
            _factorise(first, count, *layout, matrix, factor, floor, inverse, self._scratch, True)
            return
        with ThreadPoolExecutor(workers - 1) as pool:
            for begin in range(first, count, 2 * _BATCH):
                end = min(begin + 2 * _BATCH, count)
                shared = workers if self.heights[begin:end].max() > _THREADED_HEIGHT else 1
                jobs = [pool.submit(_reduce, begin, k, end, shared, *layout, matrix, factor) for k in range(1, shared)]
                _reduce(begin, 0, end, shared, *layout, matrix, factor)
                for job in jobs:
                    job.result()
                _factorise(begin, end, *layout, matrix, factor, floor, inverse, self._scratch, False)

    def substitute(self, factor: Floats, inverse: Floats, x: Floats, y: Floats) -> None:
        _substitute(self._top, self._base, factor[0], factor[-1], inverse, x, y)


def _product(rows: int, triangular: bool) -> Any:
    """target[r, :] -= Σ_k a[k, r] b[k, :], for `count` values of k. Each array comes with its start.

    If `triangular`, `a` goes on with a unit triangle, by which the rows of the target then reduce each other.
    This is written as LLVM vectors, which any processor can run, because numba would not keep the tile in registers.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.DoubleType(), WIDTH)
        target, a, b = (
            builder.gep(context.make_array(signature.args[i])(context, builder, arguments[i]).data, [arguments[i + 1]])
            for i in (0, 2, 4)
        )
        count, whole = arguments[6], arguments[6].type

        def row(start: Any, number: Any) -> Any:
            return builder.bitcast(builder.gep(start, [builder.mul(number, whole(WIDTH))]), vector.as_pointer())

        def subtract(total: Any, k: Any, r: int, other: Any) -> None:
            factor = builder.load(builder.gep(a, [builder.add(builder.mul(k, whole(rows)), whole(r))]))
            single = builder.insert_element(vector(None), factor, ir.IntType(32)(0))
            spread = builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), WIDTH)(None))
            term = builder.fmul(spread, other, flags=["contract"])
            builder.store(builder.fsub(builder.load(total), term, flags=["contract"]), total)

        # Four rows at a time, since sixteen registers cannot hold all eight beside their factors.
        for first in range(0, rows, 4):
            own = range(first, min(first + 4, rows))
            totals = {r: cgutils.alloca_once_value(builder, builder.load(row(target, whole(r)), align=8)) for r in own}
            with cgutils.for_range(builder, count) as loop:
                other = builder.load(row(b, loop.index), align=8)
                for r, total in totals.items():
                    subtract(total, loop.index, r, other)
            for r, total in totals.items():
                for q in range(r * triangular):
                    subtract(total, builder.add(count, whole(q)), r, builder.load(row(target, whole(q)), align=8))
                builder.store(builder.load(total), row(target, whole(r)), align=8)

    def declare(context: Any, target: Any, at: Any, a: Any, a_at: Any, b: Any, b_at: Any, count: Any) -> Any:
        return types.none(target, types.int64, a, types.int64, b, types.int64, types.int64), generate

    return intrinsic(declare)


_reduce_tile, _subtract_tile, _subtract_row = _product(WIDTH, True), _product(WIDTH, False), _product(1, False)


@njit(inline="always")
def _reduce_by(i: int, j: int, top: Integers, base: Integers, factor: Floats) -> None:
    """The tile of panel j that lies in the rows of panel i."""
    low = max(top[i], top[j])
    for side in range(len(factor)):
        own, other = factor[side], factor[len(factor) - 1 - side]
        _reduce_tile(
            own, base[j] + WIDTH * WIDTH * i, other, base[i] + WIDTH * low, own, base[j] + WIDTH * low, WIDTH * i - low
        )


@kernel(nogil=True, allocates=False)
def _reduce(
    begin: int, skip: int, end: int, step: int, top: Integers, base: Integers, matrix: Floats, factor: Floats
) -> None:
    """Copy every `step`-th panel of a batch, and reduce it by all panels before the batch."""
    highest = begin
    for j in range(begin + skip, end, step):
        highest = min(highest, top[j] // WIDTH)
        for side in range(len(factor)):
            own, given = factor[side], matrix[side]
            for entry in range(uint64(base[j] + WIDTH * top[j]), uint64(base[j] + WIDTH * WIDTH * (j + 1))):
                own[entry] = given[entry]
    for i in range(highest, begin):
        for j in range(begin + skip, end, step):
            if top[j] <= WIDTH * i:
                _reduce_by(i, j, top, base, factor)


@kernel(nogil=True, error_model="numpy", fastmath={"contract"}, allocates=False)
def _factorise(
    first: int,
    count: int,
    top: Integers,
    base: Integers,
    matrix: Floats,
    factor: Floats,
    floor: Floats,
    inverse: Floats,
    scratch: Floats,
    reduces: bool,
) -> None:
    """Without `reduces`, the panels are one batch that has been reduced."""
    upper, lower, tile = factor[0], factor[-1], scratch[: WIDTH * WIDTH]
    unscaled, begin = scratch[WIDTH * WIDTH :], first
    for j in range(first, count):
        if reduces and (j - first) % _BATCH == 0:
            begin = j
            _reduce(j, 0 * j, min(j + _BATCH, count), 1 + 0 * j, top, base, matrix, factor)
        for i in range(max(begin, top[j] // WIDTH), j):
            _reduce_by(i, j, top, base, factor)
        start, corner, above = base[j] + WIDTH * top[j], base[j] + WIDTH * WIDTH * j, WIDTH * j - top[j]
        for entry in range(WIDTH * above):
            unscaled[uint64(entry)] = upper[uint64(start + entry)]
        for side in range(len(factor)):
            own = factor[side]
            for k in range(above):
                scale = inverse[uint64(top[j] + k)]
                for c in range(WIDTH):
                    own[uint64(start + WIDTH * k + c)] *= scale
        for r in range(WIDTH):
            for c in range(r, WIDTH):
                tile[WIDTH * c + r] = lower[uint64(corner + WIDTH * r + c)]
                tile[WIDTH * r + c] = upper[uint64(corner + WIDTH * r + c)]
        _subtract_tile(tile, 0, lower, start, unscaled, 0, above)
        for r in range(WIDTH):
            pivot, least = tile[WIDTH * r + r], floor[WIDTH * j + r]
            scale = inverse[WIDTH * j + r] = 1.0 / (least if abs(pivot) < least else pivot)
            for c in range(r + 1, WIDTH):
                share = lower[uint64(corner + WIDTH * r + c)] = tile[WIDTH * c + r] * scale
                upper[uint64(corner + WIDTH * r + c)] = tile[WIDTH * r + c] * scale
                for k in range(WIDTH):
                    tile[uint64(WIDTH * c + k)] -= share * tile[uint64(WIDTH * r + k)]


@kernel(fastmath={"reassoc", "contract"}, allocates=False)
def _substitute(
    top: Integers, base: Integers, upper: Floats, lower: Floats, inverse: Floats, x: Floats, y: Floats
) -> None:
    for j in range(len(top)):
        at, start, corner = WIDTH * j, base[j] + WIDTH * top[j], base[j] + WIDTH * WIDTH * j
        for values in (x, y):
            _subtract_row(values, at, values, top[j], lower, start, at - top[j])
            for r in range(WIDTH):
                known = values[uint64(at + r)] = values[uint64(at + r)] if abs(values[uint64(at + r)]) > 1e-100 else 0.0
                for c in range(r + 1, WIDTH):
                    values[uint64(at + c)] -= lower[uint64(corner + WIDTH * r + c)] * known
    for i in range(len(x)):
        x[i] *= inverse[i]
        y[i] *= inverse[i]
    for j in range(len(top) - 1, -1, -1):
        at, start, corner = WIDTH * j, base[j] + WIDTH * top[j], base[j] + WIDTH * WIDTH * j
        for values in (x, y):
            for r in range(WIDTH - 1, -1, -1):
                known = values[uint64(at + r)]
                for c in range(r + 1, WIDTH):
                    known -= upper[uint64(corner + WIDTH * r + c)] * values[uint64(at + c)]
                values[uint64(at + r)] = known if abs(known) > 1e-100 else 0.0
            v0, v1, v2, v3, v4, v5, v6, v7 = values[at : at + WIDTH]
            above, rows = values[top[j] : at], upper[start:corner]
            for k in range(len(above)):
                above[k] -= (
                    rows[8 * k] * v0
                    + rows[8 * k + 1] * v1
                    + rows[8 * k + 2] * v2
                    + rows[8 * k + 3] * v3
                    + rows[8 * k + 4] * v4
                    + rows[8 * k + 5] * v5
                    + rows[8 * k + 6] * v6
                    + rows[8 * k + 7] * v7
                )
