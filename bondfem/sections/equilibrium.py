"""The compiled loops of the plane-section analysis.

A layer is a row of the first seven fields of `Layer`. The concrete is a tuple of three tables:

- The lines of all its diagrams, one after the other, as in `Diagram.lines`.
- Fibres, which are rows of depth, area, modulus in tension, and the start and stop of their diagram's lines.
- Trapezoids, which are integrated exactly. Their rows hold the depth and the width of the top, then those of the
  bottom, and the same last three columns.
"""

import math

from bondfem.arrays import Floats
from bondfem.kernels import inlined, kernel

ConcreteRows = tuple[Floats, Floats, Floats]
_Sums = tuple[float, float, float, float, float]

CRUSHING = -1  # stands for the concrete, where a layer's number names what fails
_FAR = 0.05  # a strain beyond any that matters
_GAUSS_POINT = 1.0 / math.sqrt(3.0)


@inlined
def _added(sums: _Sums, depth: float, area: float, stress: float, slope: float) -> _Sums:
    """Add one point to the force, to its moment, and to the axial stiffness with its first and second moments."""
    force, stiffness = area * stress, area * slope
    return (
        sums[0] + force,
        sums[1] + force * depth,
        sums[2] + stiffness,
        sums[3] + stiffness * depth,
        sums[4] + stiffness * depth * depth,
    )


@inlined
def _line_at(lines: Floats, start: int, stop: int, compression: float) -> int:
    """Return the number of the line, from `start` to before `stop`, on which this compressive strain lies."""
    while stop - start > 1:
        middle = (start + stop) // 2
        start, stop = (middle, stop) if lines[middle, 0] <= compression else (start, middle)
    return start


@inlined
def _with_slice(
    sums: _Sums, trapezoid: Floats, top: float, curvature: float, low: float, high: float, offset: float, slope: float
) -> _Sums:
    """Add the slice of a trapezoid whose strains lie from `low` to `high`. Its stress is offset + slope · strain."""
    upper, lower = trapezoid[0], trapezoid[2]
    if curvature != 0.0:
        one, other = (low - top) / curvature, (high - top) / curvature
        upper, lower = max(upper, min(one, other)), min(lower, max(one, other))
    elif not low < top <= high:
        return sums
    if lower <= upper:
        return sums
    half, taper = 0.5 * (lower - upper), (trapezoid[3] - trapezoid[1]) / (trapezoid[2] - trapezoid[0])
    for point in (-_GAUSS_POINT, _GAUSS_POINT):  # two are exact for the cubic in the moment
        depth = upper + half * (1.0 + point)
        area = half * (trapezoid[1] + taper * (depth - trapezoid[0]))
        sums = _added(sums, depth, area, offset + slope * (top + curvature * depth), slope)
    return sums


@kernel(allocates=False)
def resultants(
    concrete: ConcreteRows, layers: Floats, top: float, curvature: float, cracked: bool
) -> tuple[float, float, float, float]:
    """Return the axial force, the moment about the top, the axial stiffness, and the bending stiffness.

    The bending stiffness is that at constant axial force.
    """
    lines, fibres, trapezoids = concrete
    sums = (0.0, 0.0, 0.0, 0.0, 0.0)
    for row in fibres:
        strain = top + curvature * row[0]
        if strain <= 0.0:
            line = lines[_line_at(lines, int(row[3]), int(row[4]), -strain)]
            sums = _added(sums, row[0], row[1], line[2] * (strain + line[0]) - line[1], line[2])
        elif not cracked:
            sums = _added(sums, row[0], row[1], row[2] * strain, row[2])
    for row in trapezoids:
        stop = int(row[6])
        for i in range(int(row[5]), stop):
            line, end = lines[i], lines[i + 1, 0] if i + 1 < stop else math.inf
            sums = _with_slice(sums, row, top, curvature, -end, -line[0], line[2] * line[0] - line[1], line[2])
        if not cracked:
            sums = _with_slice(sums, row, top, curvature, 0.0, math.inf, 0.0, row[4])
    for row in layers:
        strain = top + curvature * row[0] + row[5]
        beyond = abs(strain) - row[3] / row[2]
        slope = row[2] if beyond <= 0.0 else row[4]
        stress = slope * strain if beyond <= 0.0 else math.copysign(row[3] + slope * beyond, strain)
        sums = _added(sums, row[0], row[1], stress, slope)
    force, moment, axial, coupling, bending = sums
    return force, moment, axial, bending - coupling * coupling / axial if axial > 0.0 else 0.0


@kernel()
def _towards_root(
    at: float, excess: float, slope: float, low: float, high: float, turn: int
) -> tuple[float, float, float]:
    """Newton's step on a rising function, or bisection where that leaves the bracket or is slow."""
    low, high = (low, at) if excess > 0.0 else (at, high)
    step = at - excess / slope if slope > 0.0 else 2.0 * high - low
    if not low <= step <= high or (turn > 10 and turn % 2 == 0):
        step = 0.5 * (low + high)
    return step, low, high


@kernel()
def top_strain(
    concrete: ConcreteRows, layers: Floats, curvature: float, cracked: bool, top: float, height: float
) -> float:
    """The strain at which there is no axial force; `top` is a guess."""
    high = _FAR + abs(curvature) * height
    low = -high
    for turn in range(120):
        force, _, axial, _ = resultants(concrete, layers, top, curvature, cracked)
        before = top
        top, low, high = _towards_root(top, force, axial, low, high, turn)
        if force == 0.0 or abs(top - before) < 1e-13:
            return before if force == 0.0 else top
    return top


@kernel()
def plane_under(
    concrete: ConcreteRows, layers: Floats, moment: float, cracked: bool, height: float
) -> tuple[float, float, bool]:
    """Top strain and curvature, and whether the section carries the moment; if not, they are the largest tried."""
    high = _FAR / height
    low, top, curvature = -high, 0.0, 0.0
    for turn in range(120):
        top = top_strain(concrete, layers, curvature, cracked, top, height)
        _, found, _, bending = resultants(concrete, layers, top, curvature, cracked)
        step, low, high = _towards_root(curvature, found - moment, bending, low, high, turn)
        if found == moment or abs(step - curvature) * height < 1e-12:
            break
        curvature = step
    return top, curvature, abs(curvature) * height < 0.999 * _FAR


@kernel()
def _limit_passed(
    concrete: ConcreteRows, layers: Floats, curvature: float, crushing_strain: float
) -> tuple[bool, int, float]:
    """Return whether equilibrium at this curvature lies beyond a limit, which one, and the top strain at that limit.

    The sign of the axial force at a limit tells on which side of it the equilibrium lies, so that is never solved for.
    """
    if resultants(concrete, layers, -crushing_strain, curvature, True)[0] >= 0.0:
        return True, CRUSHING, -crushing_strain
    first, top = CRUSHING, math.inf
    for i, row in enumerate(layers):
        at_its_limit = row[6] - row[5] - curvature * row[0]
        if at_its_limit < top:
            first, top = i, at_its_limit
    if first == CRUSHING:
        return False, first, top
    return top <= -crushing_strain or resultants(concrete, layers, top, curvature, True)[0] <= 0.0, first, top


@kernel()
def plane_at_failure(
    concrete: ConcreteRows, layers: Floats, crushing_strain: float, height: float
) -> tuple[float, float, int]:
    """Return the top strain and the curvature at the first limit, and the number of its layer or else `CRUSHING`.

    The curvature is zero if the section fails under its prestress, or has nothing in tension.
    """
    low, high = 0.0, 2.0 / height
    passed, first, top = _limit_passed(concrete, layers, high, crushing_strain)
    if not passed or _limit_passed(concrete, layers, low, crushing_strain)[0]:
        return 0.0, 0.0, CRUSHING
    for _ in range(120):
        curvature = 0.5 * (low + high)
        passed, limit, strain = _limit_passed(concrete, layers, curvature, crushing_strain)
        if passed:
            high, first, top = curvature, limit, strain
        else:
            low = curvature
        if high - low < 1e-10 * high:
            break
    return top, high, first
