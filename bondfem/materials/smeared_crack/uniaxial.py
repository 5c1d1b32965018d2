"""The response of concrete in one direction: the curves of `ConcreteProperties`, for a band that may change."""

from typing import NamedTuple

from bondfem.arrays import Floats
from bondfem.kernels import inlined
from bondfem.materials.curve import linear_limit, retrace


class Direction(NamedTuple):
    """`opening` is G_F / f_t over the band, and `fall` the strain over which it crushes.

    The rising branch in compression is the curve `row`. `gain` scales its stresses and strains, `share` its stresses.
    """

    modulus: float
    tensile_strength: float
    opening: float
    row: int
    peak_strain: float
    fall: float
    gain: float
    share: float


@inlined
def _tension(strain: float, along: Direction) -> tuple[float, float, float]:
    """Stress, slope and area."""
    strength, cracking = along.tensile_strength, along.tensile_strength / along.modulus
    if strength == 0.0:
        return 0.0, 0.0, 0.0
    if strain <= cracking:
        return along.modulus * strain, along.modulus, 0.5 * along.modulus * strain * strain
    knee, end = 0.2 * cracking + along.opening, 5.0 * along.opening
    if strain < knee:
        slope = -0.8 * strength / (knee - cracking)
        stress = strength + slope * (strain - cracking)
        return stress, slope, 0.5 * (strength * strain + stress * (strain - cracking))
    slope, beyond = -0.2 * strength / (end - knee), min(strain, end) - knee
    stress = 0.2 * strength * (1.0 - beyond / (end - knee))
    area = strength * (0.6 * knee - 0.1 * cracking) + 0.5 * (0.2 * strength + stress) * beyond
    return stress, slope if strain < end else 0.0, area


@inlined
def _compression(strain: float, along: Direction, curves: Floats) -> tuple[float, float, float]:
    """Stress, slope and area, with compression positive."""
    plain = strain / along.gain
    stress, slope, area = retrace(curves, along.row, min(plain, along.peak_strain))[:3]
    if plain > along.peak_strain:
        peak, beyond = stress, min(plain - along.peak_strain, along.fall)
        stress, slope = peak * (1.0 - beyond / along.fall), -peak / along.fall if beyond < along.fall else 0.0
        area += 0.5 * (peak + stress) * beyond
    return along.share * along.gain * stress, along.share * slope, along.share * along.gain**2 * area


@inlined
def respond(strain: float, stretched: float, shortened: float, along: Direction, curves: Floats) -> tuple[float, float]:
    """Stress and slope, after these largest strains in tension and in compression. It unloads to the origin."""
    largest = max(abs(strain), stretched if strain > 0.0 else shortened)
    stress, slope, _ = _tension(largest, along) if strain > 0.0 else _compression(largest, along, curves)
    if abs(strain) < largest:
        return stress / largest * strain, stress / largest
    return stress if strain > 0.0 else -stress, slope


@inlined
def spent(stretched: float, shortened: float, along: Direction, curves: Floats) -> tuple[float, float]:
    """The dissipated energy, and the part of it that was spent on falling branches."""
    stress, _, area = _tension(stretched, along)
    dissipated = softening = area - 0.5 * stress * stretched
    if shortened > along.gain * linear_limit(curves, along.row):
        stress, _, area = _compression(shortened, along, curves)
        dissipated += area - 0.5 * stress * shortened
        peak = along.gain * along.peak_strain
        if shortened > peak:
            at_peak, _, area_at_peak = _compression(peak, along, curves)
            softening += area - 0.5 * stress * shortened - area_at_peak + 0.5 * at_peak * peak
    return dissipated, softening
