"""Loops over vectors, for kernels that allocate nothing and use no BLAS."""

from typing import Any

from numba import uint64

from bondfem.arrays import Floats
from bondfem.kernels import inlined, kernel, subroutine

TINY = 1e-100  # far from a front the solution decays into denormal numbers, which are very slow


@inlined
def flushed(value: float) -> Any:
    return value if abs(value) > TINY else 0.0


@subroutine(fastmath={"reassoc", "contract"})
def dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(uint64(len(first))):
        total += first[i] * second[i]
    return total


@kernel(allocates=False)
def largest_magnitude(values: Floats, least: float) -> Any:
    for i in range(uint64(len(values))):
        if abs(values[i]) > least:
            least = abs(values[i])
    return least


@subroutine()
def assign(target: Floats, values: Floats) -> None:
    for i in range(uint64(len(target))):
        target[i] = values[i]


@subroutine(fastmath={"contract"})
def add_multiple(target: Floats, factor: float, values: Floats) -> None:
    for i in range(uint64(len(target))):
        target[i] += factor * values[i]
