"""Products of rows that are eight numbers wide.

They are written as LLVM vectors, which any processor can run, because numba would not keep a tile in registers.
"""

from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

WIDTH = 8
_ROW = ir.VectorType(ir.DoubleType(), WIDTH)
_MASK = ir.VectorType(ir.IntType(32), 4)


def _on_three_arrays(generate: Any) -> Any:
    """Each array comes with the entry at which it starts. A count comes last."""

    def declare(context: Any, target: Any, at: Any, a: Any, a_at: Any, b: Any, b_at: Any, count: Any) -> Any:
        return types.none(target, types.int64, a, types.int64, b, types.int64, types.int64), generate

    return intrinsic(declare)


def _starts(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        builder.gep(context.make_array(signature.args[i])(context, builder, arguments[i]).data, [arguments[i + 1]])
        for i in (0, 2, 4)
    ]


def _row(builder: Any, start: Any, number: Any) -> Any:
    return builder.bitcast(builder.gep(start, [builder.mul(number, number.type(WIDTH))]), _ROW.as_pointer())


def _spread(builder: Any, place: Any) -> Any:
    single = builder.insert_element(_ROW(None), builder.load(place), ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _product(rows: int, triangular: bool) -> Any:
    """target[r, :] -= Σ_k a[k, r] b[k, :], for `count` values of k.

    If `triangular`, `a` goes on with a unit triangle, by which the rows of the target then reduce each other.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, a, b = _starts(context, builder, signature, arguments)
        count, whole, row = arguments[6], arguments[6].type, partial(_row, builder)

        def subtract(total: Any, k: Any, r: int, other: Any) -> None:
            spread = _spread(builder, builder.gep(a, [builder.add(builder.mul(k, whole(rows)), whole(r))]))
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

    return _on_three_arrays(generate)


reduce_tile, subtract_tile = _product(WIDTH, True), _product(WIDTH, False)
subtract_row, subtract_rows = _product(1, False), _product(2, False)


def _scale_rows(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    """kept[k, :] = rows[k, :], and then rows[k, :] *= factors[k]."""
    rows, factors, kept = _starts(context, builder, signature, arguments)
    with cgutils.for_range(builder, arguments[6]) as loop:
        own = builder.load(_row(builder, rows, loop.index), align=8)
        builder.store(own, _row(builder, kept, loop.index), align=8)
        scaled = builder.fmul(own, _spread(builder, builder.gep(factors, [loop.index])))
        builder.store(scaled, _row(builder, rows, loop.index), align=8)


scale_rows = _on_three_arrays(_scale_rows)


def _subtract_dots(context: Any, x: Any, y: Any, top: Any, at: Any, rows: Any, start: Any) -> Any:
    """x[top + k] -= rows[k, :] · x[at : at + 8], up to `at`, and the same for y. Four rows share their final sums."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        half, whole = ir.VectorType(ir.DoubleType(), WIDTH // 2), arguments[2].type
        x, y, rows = (context.make_array(signature.args[i])(context, builder, arguments[i]).data for i in (0, 1, 4))
        top, at, start = (arguments[i] for i in (2, 3, 5))

        def place(array: Any, index: Any, further: int = 0) -> Any:
            return builder.bitcast(builder.gep(array, [builder.add(index, whole(further))]), half.as_pointer())

        def pair_sums(first: Any, second: Any, *orders: list[int]) -> Any:
            return builder.fadd(*(builder.shuffle_vector(first, second, _MASK(order)) for order in orders))

        known = [[builder.load(place(values, at, 4 * k), align=8) for k in (0, 1)] for values in (x, y)]
        with cgutils.for_range_slice(builder, whole(0), builder.sub(at, top), whole(4)) as (k, _):
            entry = builder.add(start, builder.mul(k, whole(WIDTH)))
            halves = [builder.load(place(rows, entry, 4 * i), align=8) for i in range(8)]
            for values, (low, high) in zip((x, y), known, strict=True):
                terms = [builder.fmul(one, (low, high)[i % 2], flags=["contract"]) for i, one in enumerate(halves)]
                a, b, c, d = (builder.fadd(*terms[i : i + 2], flags=["contract"]) for i in range(0, 8, 2))
                pairs = (pair_sums(*two, [0, 4, 2, 6], [1, 5, 3, 7]) for two in ((a, b), (c, d)))
                sums, target = pair_sums(*pairs, [0, 1, 4, 5], [2, 3, 6, 7]), place(values, builder.add(top, k))
                builder.store(builder.fsub(builder.load(target, align=8), sums), target, align=8)

    return types.none(x, y, types.int64, types.int64, rows, types.int64), generate


subtract_dots: Any = intrinsic(_subtract_dots)
