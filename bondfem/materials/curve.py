"""Piecewise-linear envelopes, and the three ways in which a point can leave one.

Every scalar law is built from these. A smooth envelope is sampled finely, so one compiled kernel serves all shapes.
Each response ends with the lowest and the highest strain of its branch, along which the stress is linear.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numba import uint64
from numpy.typing import ArrayLike

from bondfem.arrays import Floats
from bondfem.kernels import inlined

_STRAIN, _STRESS, _SLOPE, _AREA, _SOFTENING, _NEXT_STRAIN, _ROWS = range(COLUMNS := 7)

Response = tuple[float, float, float, float, float, float, float]


def tabulate(envelopes: Sequence[ArrayLike]) -> Floats:
    """Pack envelopes, each rows of (strain, stress) from the origin, for the kernels. The last stress holds on.

    Each takes the same number of rows, and is known to the kernels by its first one.
    """
    arrays = [np.asarray(envelope, dtype=float) for envelope in envelopes]
    curves = np.zeros((len(arrays), max(map(len, arrays)), COLUMNS))
    for curve, points in zip(curves, arrays, strict=True):
        curve[: len(points), :2], curve[len(points) :, :2] = points, points[-1]
    strain, stress = curves[..., _STRAIN], curves[..., _STRESS]
    width = np.diff(strain)
    slope = np.divide(np.diff(stress), width, out=curves[:, :-1, _SLOPE], where=width != 0.0)
    softening = np.where(slope < 0, 0.5 * (stress[:, :-1] - slope * strain[:, :-1]) * width, 0.0)
    curves[:, 1:, _AREA] = np.cumsum(0.5 * (stress[:, 1:] + stress[:, :-1]) * width, axis=1)
    curves[:, 1:, _SOFTENING] = np.cumsum(softening, axis=1)
    curves[:, :-1, _NEXT_STRAIN], curves[:, -1, _NEXT_STRAIN] = strain[:, 1:], math.inf
    curves[..., _ROWS] = curves.shape[1]
    return curves.reshape(-1, COLUMNS)


@inlined
def following(curves: Floats, curve: int) -> Any:
    """The curve that was tabulated after this one."""
    return uint64(curve) + uint64(int(curves[uint64(curve), _ROWS]))


@inlined
def linear_limit(curves: Floats, curve: int) -> Any:
    """The strain at which the first branch ends."""
    return curves[uint64(curve), _NEXT_STRAIN]


@inlined
def _envelope(curves: Floats, curve: int, strain: float) -> Response:
    """Stress, slope, area, softening and the softening's rate, at a strain that is not negative."""
    row, one = uint64(curve), uint64(1)  # unsigned: no check for negative indices
    if strain >= curves[row, _NEXT_STRAIN]:
        row, end = row + one, following(curves, curve)
        while end - row > one:
            middle = (row + end) >> one
            if strain >= curves[middle, _STRAIN]:
                row = middle
            else:
                end = middle
        row = end - one
    low, start, slope = curves[row, _STRAIN], curves[row, _STRESS], curves[row, _SLOPE]
    beyond = strain - low
    stress = start + slope * beyond
    rate = 0.5 * (stress - slope * strain) if slope < 0.0 else 0.0
    area = curves[row, _AREA] + 0.5 * (start + stress) * beyond
    return stress, slope, area, curves[row, _SOFTENING] + rate * beyond, rate, low, curves[row, _NEXT_STRAIN]


@inlined
def _mirrored(strain: float, low: float, high: float) -> tuple[float, float, float]:
    """The sign of a strain, and the limits of a branch on that side. The first branch runs through the origin."""
    low = low if low > 0.0 else -high
    return (1.0, low, high) if strain >= 0.0 else (-1.0, -high, -low)


@inlined
def retrace(curves: Floats, curve: int, strain: float) -> Response:
    """No memory: stress, tangent, stored energy, softening and its gradient."""
    stress, slope, area, softening, rate, low, high = _envelope(curves, curve, abs(strain))
    sign, low, high = _mirrored(strain, low, high)
    return sign * stress, slope, area, softening, sign * rate, low, high


@inlined
def damage(curves: Floats, curve: int, strain: float, reached: float) -> Response:
    """Unloading to the origin: stress, tangent, dissipated energy, softening and its gradient.

    `reached` is the largest strain so far, of either sign.
    """
    largest = max(abs(strain), reached)
    stress, slope, area, softening, rate, low, high = _envelope(curves, curve, largest)
    if low == 0.0:
        return slope * strain, slope, 0.0, 0.0, 0.0, -high, high
    dissipated = area - 0.5 * stress * largest
    if largest > reached:
        sign, low, high = _mirrored(strain, max(low, reached), high)
        return sign * stress, slope, dissipated, softening, sign * rate, low, high
    secant = stress / largest
    return secant * strain, secant, dissipated, softening, 0.0, -reached, reached


@inlined
def plasticity(
    curves: Floats, curve: int, modulus: float, elastic_strain: float, reached: float
) -> tuple[float, float, float, float, float, float]:
    """Elastic unloading with isotropic hardening: stress, tangent, dissipated energy and the new `reached`.

    `reached` is the place on the envelope. It advances by the strain that overshoots the present yield stress,
    which returns to any envelope exactly and without iteration. The limits are those of the elastic strain.
    """
    limit, _, area, _, _, _, _ = _envelope(curves, curve, reached)
    yielding = limit / modulus
    if abs(elastic_strain) <= yielding * (1.0 + 1e-10):
        return modulus * elastic_strain, modulus, area - 0.5 * limit * yielding, reached, -yielding, yielding
    further = reached + (abs(elastic_strain) - yielding)
    limit, tangent, area, _, _, low, high = _envelope(curves, curve, further)
    sign, low, high = _mirrored(elastic_strain, yielding + max(low - reached, 0.0), yielding + high - reached)
    return sign * limit, tangent, area - 0.5 * limit * limit / modulus, further, low, high
