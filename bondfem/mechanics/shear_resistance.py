"""The mean shear resistance of a cracked web. Units: N, mm, MPa. An argument typed `Any` may be an array."""

import math
from typing import Any

import numpy as np
from numba.extending import register_jitable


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
def strut_stress(strength: float, strain: Any, cotangent: Any) -> Any:
    """V_max over b z. fib Model Code 2010, eqs. 7.3-26, -28, -40 and -41."""
    across = strain + (strain + 0.002) * cotangent**2
    effectiveness = np.minimum(1.0 / (1.2 + 55.0 * across), 0.65) * min(30.0 / strength, 1.0) ** (1.0 / 3.0)
    return effectiveness * strength * cotangent / (1.0 + cotangent**2)


def arch_share(distance: Any, depth: Any) -> Any:
    """The share of a load at `distance` from a support that has to cross a shear crack; an arch takes the rest.

    Zsutty (1971) found the resistance to grow with 2.5 d over the distance. The floor is that of EN 1992-1-1, 6.2.2.
    """
    return np.clip(distance / (2.5 * depth), 0.25, 1.0)
