"""A wide skyline, in panels of eight columns. A panel is stored row by row, so that one row is one vector register."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba import uint64

from bondfem.arrays import Flags, Floats, Integers
from bondfem.cores import threads
from bondfem.kernels import inlined, kernel
from bondfem.linalg.tiles import (
    WIDTH,
    reduce_tile,
    scale_rows,
    subtract_dots,
    subtract_row,
    subtract_rows,
    subtract_tile,
)
from bondfem.linalg.vectors import flushed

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
        _substitute(self._top, self._base, factor[0], factor[-1], inverse, x, y, np.empty(2 * len(x)))


@inlined
def _reduce_by(i: int, j: int, top: Integers, base: Integers, factor: Floats) -> None:
    """The tile of panel j that lies in the rows of panel i."""
    low = max(top[i], top[j])
    for side in range(len(factor)):
        own, other = factor[side], factor[len(factor) - 1 - side]
        reduce_tile(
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
        for side in range(len(factor) - 1, -1, -1):  # the upper triangle comes last, and is the one that is kept
            scale_rows(factor[side], start, inverse, top[j], unscaled, 0, above)
        for r in range(WIDTH):
            for c in range(r, WIDTH):
                tile[WIDTH * c + r] = lower[uint64(corner + WIDTH * r + c)]
                tile[WIDTH * r + c] = upper[uint64(corner + WIDTH * r + c)]
        subtract_tile(tile, 0, lower, start, unscaled, 0, above)
        for r in range(WIDTH):
            pivot, least = tile[WIDTH * r + r], floor[uint64(WIDTH * j + r)]
            scale = inverse[uint64(WIDTH * j + r)] = 1.0 / (least if abs(pivot) < least else pivot)
            for c in range(r + 1, WIDTH):
                lower[uint64(corner + WIDTH * r + c)] = tile[WIDTH * c + r] * scale
                upper[uint64(corner + WIDTH * r + c)] = tile[WIDTH * r + c] * scale
                subtract_row(tile, WIDTH * c, lower, corner + WIDTH * r + c, tile, WIDTH * r, 1)


@kernel(fastmath={"reassoc", "contract"}, allocates=False)
def _substitute(
    top: Integers, base: Integers, upper: Floats, lower: Floats, inverse: Floats, x: Floats, y: Floats, pairs: Floats
) -> None:
    """Both right-hand sides in one pass over the factor. On the way down, `pairs` holds them in turn."""
    for j in range(len(top)):
        at, start, corner = WIDTH * j, base[j] + WIDTH * top[j], base[j] + WIDTH * WIDTH * j
        own = pairs[2 * at : 2 * at + 2 * WIDTH]
        for r in range(WIDTH):
            own[r], own[WIDTH + r] = x[uint64(at + r)], y[uint64(at + r)]
        subtract_rows(own, 0, pairs, 2 * top[j], lower, start, at - top[j])
        for r in range(WIDTH):
            x_r, y_r = own[r], own[WIDTH + r]
            for c in range(r):
                entry = lower[uint64(corner + WIDTH * c + r)]
                x_r, y_r = x_r - entry * x[uint64(at + c)], y_r - entry * y[uint64(at + c)]
            x[uint64(at + r)], y[uint64(at + r)] = x_r, y_r
        for r in range(WIDTH):
            own[2 * r], own[2 * r + 1] = flushed(x[uint64(at + r)]), flushed(y[uint64(at + r)])
    for i in range(uint64(len(x))):
        x[i], y[i] = pairs[uint64(2) * i] * inverse[i], pairs[uint64(2) * i + uint64(1)] * inverse[i]
    for j in range(len(top) - 1, -1, -1):
        at, start, corner = WIDTH * j, base[j] + WIDTH * top[j], base[j] + WIDTH * WIDTH * j
        for r in range(WIDTH - 1, -1, -1):
            x_r, y_r = x[uint64(at + r)], y[uint64(at + r)]
            for c in range(WIDTH - 1, r, -1):
                entry = upper[uint64(corner + WIDTH * r + c)]
                x_r, y_r = x_r - entry * x[uint64(at + c)], y_r - entry * y[uint64(at + c)]
            x[uint64(at + r)], y[uint64(at + r)] = x_r, y_r
        for r in range(WIDTH):
            x[uint64(at + r)], y[uint64(at + r)] = flushed(x[uint64(at + r)]), flushed(y[uint64(at + r)])
        subtract_dots(x, y, top[j], at, upper, start)
