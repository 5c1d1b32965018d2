"""The scalar laws. Within a step, the stress of each is a piecewise-linear function of its strain.

One kernel serves them all. It works on a table with one column for each point, and also gives the limits of the branch
that a point is on, so that the solver need not ask again while the strain stays between them.
"""

import math
from abc import abstractmethod
from typing import NamedTuple

import numpy as np
from numba import uint64
from numpy.typing import ArrayLike

from bondfem.arrays import Floats
from bondfem.kernels import inlined, kernel
from bondfem.materials.curve import Response, damage, following, plasticity, retrace
from bondfem.materials.law import IntegrationPoints, Law

STATES = 3
# The rows of the table. The kernel reads those before STRESS, and writes the others.
KIND, CURVE, MODULUS, OLD = range(4)
STRAIN, STRESS, TANGENT, GRADIENT, LOW, HIGH, ENERGY = range(OLD + STATES, OLD + STATES + 7)
NEW = ENERGY + 3
ROWS = NEW + STATES

ELASTIC, SLACK, PLASTIC, CRACK_BAND, BOND, RETRACING_BOND, PLASTIC_BOND = range(7)

# The states of each kind.
_PLASTIC_STRAIN, _REACHED = 0, 1
TENSION, COMPRESSION = 0, 1
LARGEST_SLIP, _SLIDING, _FRICTION_REACHED = range(3)


class LawParameters(NamedTuple):
    """`curve` is a row of `curves`. It and the modulus are one number, or one for each point."""

    kind: int
    curves: Floats
    curve: ArrayLike = 0
    modulus: ArrayLike = 0.0


class PiecewiseLinearLaw(Law):
    states = STATES

    @property
    @abstractmethod
    def parameters(self) -> LawParameters: ...

    def update(self, points: IntegrationPoints) -> None:
        table = np.zeros((ROWS, len(points.strain)))
        table[KIND], curves, table[CURVE], table[MODULUS] = self.parameters
        table[STRAIN], table[OLD:STRAIN] = points.strain[:, 0], points.old.T
        respond(curves, table, np.uint64(0), np.uint64(len(points.strain)))
        for own, found in zip(points.arrays, as_arrays(table), strict=True):
            own[:] = found


def as_arrays(table: Floats) -> tuple[Floats, ...]:
    """Views of a table, in the shapes and the order of `IntegrationPoints.arrays`."""
    strain, stress, tangent, gradient = table[STRAIN:LOW, :, None]
    return strain, table[OLD:STRAIN].T, table[NEW:].T, stress, tangent[..., None], table[ENERGY:NEW].T, gradient


@inlined
def _keep(table: Floats, i: int, response: Response, stored: float) -> None:
    table[STRESS, i], table[TANGENT, i], table[ENERGY + 1, i], table[ENERGY + 2, i] = response[:4]
    table[GRADIENT, i], table[LOW, i], table[HIGH, i] = response[4:]
    table[ENERGY, i] = stored


@inlined
def _elastic(table: Floats, i: int, slack: bool) -> None:
    strain, modulus, low, high = table[STRAIN, i], table[MODULUS, i], -math.inf, math.inf
    if slack:
        modulus, low, high = (modulus, 0.0, high) if strain > 0.0 else (0.0, low, 0.0)
    _keep(table, i, (modulus * strain, modulus, 0.0, 0.0, 0.0, low, high), 0.5 * modulus * strain * strain)


@inlined
def _plastic(curves: Floats, curve: int, table: Floats, i: int) -> None:
    strain, modulus, plastic = table[STRAIN, i], table[MODULUS, i], table[OLD + _PLASTIC_STRAIN, i]
    stress, slope, dissipated, reached, low, high = plasticity(
        curves, curve, modulus, strain - plastic, table[OLD + _REACHED, i]
    )
    elastic = stress / modulus
    table[NEW + _PLASTIC_STRAIN, i], table[NEW + _REACHED, i] = strain - elastic, reached
    _keep(table, i, (stress, slope, dissipated, 0.0, 0.0, plastic + low, plastic + high), 0.5 * stress * elastic)


@inlined
def _crack_band(curves: Floats, curve: int, table: Floats, i: int) -> None:
    """Tension follows `curve` and compression the next one, each with its own damage."""
    strain, stretched, shortened = table[STRAIN, i], table[OLD + TENSION, i], table[OLD + COMPRESSION, i]
    pulled = damage(curves, curve, max(strain, 0.0), stretched)
    pressed = damage(curves, following(curves, curve), min(strain, 0.0), shortened)
    stress, slope, _, _, rate, low, high = pulled if strain > 0.0 else pressed
    low, high = (max(low, 0.0), high) if strain > 0.0 else (low, min(high, 0.0))
    table[NEW + TENSION, i], table[NEW + COMPRESSION, i] = max(strain, stretched), max(-strain, shortened)
    dissipated, softening = pulled[2] + pressed[2], pulled[3] + pressed[3]
    _keep(table, i, (stress, slope, dissipated, softening, rate, low, high), 0.5 * stress * strain)


@inlined
def _bond(curves: Floats, curve: int, table: Floats, i: int, kind: int) -> None:
    """Cohesion follows `curve`. Friction follows the next one, and unloads with the modulus."""
    slip, stiffness, largest = table[STRAIN, i], table[MODULUS, i], table[OLD + LARGEST_SLIP, i]
    if kind == RETRACING_BOND:
        stress, slope, stored, softening, rate, low, high = retrace(curves, curve, slip)
        dissipated, largest = 0.0, abs(slip)
    else:
        stress, slope, dissipated, softening, rate, low, high = damage(curves, curve, slip, largest)
        stored, largest = 0.5 * stress * slip, max(abs(slip), largest)
    if stiffness > 0.0:
        sliding, before = table[OLD + _SLIDING, i], table[OLD + _FRICTION_REACHED, i]
        friction, friction_slope, rubbed, reached, least, most = plasticity(
            curves, following(curves, curve), stiffness, slip - sliding, before
        )
        elastic = friction / stiffness
        table[NEW + _SLIDING, i], table[NEW + _FRICTION_REACHED, i] = slip - elastic, reached
        if kind == PLASTIC_BOND:  # then the friction softens, with the slip that has built up in both directions
            softening, rate = retrace(curves, following(curves, curve), reached)[3:5]
            rate, largest = rate * np.sign(slip - sliding) * (reached > before), reached
        stress, slope = stress + friction, slope + friction_slope
        stored, dissipated = stored + 0.5 * friction * elastic, dissipated + rubbed
        low, high = max(low, sliding + least), min(high, sliding + most)
    table[NEW + LARGEST_SLIP, i] = largest
    _keep(table, i, (stress, slope, dissipated, softening, rate, low, high), stored)


@kernel(error_model="numpy", allocates=False)
def respond(curves: Floats, table: Floats, start: int, end: int) -> None:
    """Fill in these columns of the table."""
    for i in range(uint64(start), uint64(end)):
        kind, curve = int(table[KIND, i]), uint64(int(table[CURVE, i]))
        if kind <= SLACK:
            _elastic(table, i, kind == SLACK)
        elif kind == PLASTIC:
            _plastic(curves, curve, table, i)
        elif kind == CRACK_BAND:
            _crack_band(curves, curve, table, i)
        else:
            _bond(curves, curve, table, i, kind)
