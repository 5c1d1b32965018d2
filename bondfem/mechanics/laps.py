"""Laps and anchorages of bars, with mean values. Units: N, mm, MPa."""

from typing import Any


def anchored_stress(
    length: Any, diameter: float, strength: float, cover: float, larger_cover: float, confinement: float
) -> Any:
    """The bar stress at which the cover splits along `length`. fib Bulletin 72; fib Model Code 2010, eq. 6.1-19.

    `cover` is c_min, `larger_cover` c_max, and `confinement` k_m K_tr. Covers count only within the formula's range.
    """
    shape = min(cover / diameter, 3.5) ** 0.25 * min(larger_cover / cover, 5.0) ** 0.1 + confinement
    size = min(25.0 / diameter, 2.0) ** 0.2
    return 54.0 * (strength / 25.0) ** 0.25 * size * (length / diameter) ** 0.55 * shape


def fibre_anchored_stress(length: float, diameter: float, strength: float, cover: float) -> float:
    """The same for a fibre bar, by the mean bond stress behind ACI 440.1R-15."""
    bond = 0.083 * strength**0.5 * (4.0 + 0.3 * min(cover / diameter + 0.5, 3.5) + 100.0 * diameter / length)
    return float(4.0 * bond * length / diameter)
