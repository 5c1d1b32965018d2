"""The mean shear resistance of a cracked web. Units: N, mm, MPa. An argument typed `Any` may be an array."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from bondfem.arrays import Floats

LEVER_ARM = 0.9  # of the effective depth
STIRRUP_MODULUS = 200_000.0
LARGEST_STRAIN = 0.003  # at mid-depth. fib Model Code 2010, 7.3.3.1
_STRUT_RANGE = (1.5, 2.5)  # clear distances, in effective depths, between which a direct strut dies out
_STIRRUP_SHARE = 0.27  # of the stirrups between a load and its support. Russo, Venir and Pauletta (2005), recalled
_MOST_STIRRUPS = 0.15  # ratio times yield strength, over f_c; more do not yield before the strut crushes


@register_jitable
def crack_interlock_stress(strength: Any, strain: Any, depth: Any, aggregate: float) -> Any:
    """V_c over b d by the critical shear crack theory. Muttoni and Fernández Ruiz (2008).

    The crack's width is proportional to `depth` times the `strain` at 0.6 d, and its roughness to 16 + `aggregate`.
    """
    return np.sqrt(strength) / 3.0 / (1.0 + 120.0 * strain * depth / (16.0 + aggregate))


def concrete_shear_capacity(web_width: float, depth: float, steel_area: float, strength: float) -> float:
    """Return the shear V_c [N] that the concrete carries alone. `depth` is the effective depth [mm].

    The rule is that of Teng et al. (2002), as eq. 18 of Czaderski and Motavalli (2006) gives it.
    """
    ratio = steel_area / (web_width * depth)
    return max(1.4 - depth / 2000.0, 1.1) * web_width * depth * math.cbrt(ratio * strength)


def rough_aggregate(size: float, strength: float) -> float:
    """In concrete over 60 MPa the crack runs through the grains, and from 70 MPa on they add no roughness."""
    return size * float(np.clip((70.0 - strength) / 10.0, 0.0, 1.0))


def least_stirrup_stress(strength: float) -> float:
    """The stirrup ratio times the yield strength that keeps cracks finely spread. fib Model Code 2010, eq. 7.13-9."""
    return 0.08 * strength**0.5


@register_jitable
def flattest_strut(strain: Any) -> Any:
    """cot θ, from the `strain` at mid-depth. fib Model Code 2010, eq. 7.3-39."""
    return 1.0 / np.tan(np.radians(np.minimum(20.0 + 10_000.0 * strain, 45.0)))


@register_jitable
def brittleness_factor(strength: float) -> Any:
    """η_fc, by which strong concrete is more brittle. fib Model Code 2010, eq. 7.3-28."""
    return min(30.0 / strength, 1.0) ** (1.0 / 3.0)


@register_jitable
def strut_stress(strength: float, strain: Any, cotangent: Any) -> Any:
    """V_max over b z. fib Model Code 2010, eqs. 7.3-26, -40 and -41."""
    across = strain + (strain + 0.002) * cotangent**2
    effectiveness = np.minimum(1.0 / (1.2 + 55.0 * across), 0.65) * brittleness_factor(strength)
    return effectiveness * strength * cotangent / (1.0 + cotangent**2)


def size_factor(depth: Any) -> Any:
    """Return k for an effective depth [mm]. EN 1992-1-1:2004, 6.2.2."""
    return np.minimum(1.0 + np.sqrt(200.0 / depth), 2.0)


def inclined_cracking_stress(depth: float, steel_ratio: Floats, strength: float, compression: Floats) -> Floats:
    """Return V_c over b d by EN 1992-1-1:2004, eq. 6.2, with no partial factor. `compression` is the mean axial one."""
    k = float(size_factor(depth))
    stress = 0.18 * k * np.cbrt(100.0 * np.minimum(steel_ratio, 0.02) * strength)
    return np.maximum(stress, 0.035 * k**1.5 * strength**0.5) + 0.15 * np.minimum(compression, 0.2 * strength)


class ShortSpan(NamedTuple):
    """The web between a load and a near support."""

    length: Any  # from centre to centre
    depth: Any  # effective
    width: float
    bearing: Any  # the part of the load's bearing that belongs to this support


def direct_strut_shear(span: ShortSpan, stiffness_ratio: Any, strength: float, ties: Any, efficiency: float) -> Any:
    """Return the shear [N] under which the strut from a load to its support crushes.

    The strut starts from the compression zone of the cracked section and from the bearing above it, and the bars are
    its tie. `stiffness_ratio` is their E A over E_c b d, and `ties` the force of the stirrups per length [N/mm].
    """
    zone = span.depth * (np.sqrt(stiffness_ratio**2 + 2.0 * stiffness_ratio) - stiffness_ratio)
    rise = span.depth - 0.5 * zone
    stress = efficiency * size_factor(span.depth) * brittleness_factor(strength) * strength
    strut = stress * span.width * np.hypot(zone, span.bearing)
    stirrups = _STIRRUP_SHARE * span.length * np.minimum(ties, _MOST_STIRRUPS * strength * span.width)
    return strut * rise / np.hypot(rise, span.length) + stirrups


def strut_directness(clear_distance: Any) -> Any:
    """Return how much of a direct strut is left, for a load at this many effective depths from the support's edge.

    In a longer span the diagonal crack runs through the strut (Kani's valley).
    """
    return np.interp(clear_distance, _STRUT_RANGE, [1.0, 0.0])
