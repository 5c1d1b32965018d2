"""Bars under a cover that may split, at room temperature. Units: N, mm, MPa."""

import math

import numpy as np

from bondfem import fitted
from bondfem.materials.bond.rebar import FRICTION, model_code_peak, rising_then
from bondfem.materials.bond.shapes import Envelope, trilinear

SPLITS_BELOW, WELL_CONFINED = 3.75, 5.0  # diameters of cover
LARGEST_FIBRE_COVER = 9.0


def ribbed_peak(strength: float, diameter: float, cover: float, length: float) -> float:
    """The anchorage length of EN 1992-1-1:2023, eq. 11.3, solved for the bond stress, with a fitted factor."""
    lengths = min(max(length / diameter, 3.0), 60.0)
    shares = min(strength / 25.0, 1.0 / 0.3) * min(cover / diameter / SPLITS_BELOW, 1.0) * 5.0 / lengths
    return float(fitted.RIBBED_PEAK.value * shares ** (1.0 / 3.0) * max(diameter / 20.0, 0.6) ** (-2.0 / 9.0))


def ribbed_bar(peak: float, strength: float, cover_ratio: float, rib_spacing: float, good: bool = True) -> Envelope:
    """The Model Code's rise up to `peak`. A cover that splits then lets go, and a large one keeps its friction."""
    slip = (1.0 if good else 1.8) * min(peak / model_code_peak(strength, good), 1.0) ** 2.5
    confined = float(np.interp(cover_ratio, [SPLITS_BELOW, WELL_CONFINED], [0.0, 1.0]))
    sheared = max(rib_spacing, 3.0 * slip)
    fallen = (2.0 * slip) ** (1.0 - confined) * sheared**confined
    rest = [(sheared, confined * FRICTION * peak)] * (confined < 1.0)
    return rising_then(peak, slip, [((1.0 + confined) * slip, peak), (fallen, FRICTION * peak), *rest])


def fibre_limits(strength: float, cover_ratio: float | None, is_glass: bool) -> dict[str, float]:
    """Peak stresses by the failure. Splitting has the form of Harajli et al. (2004).

    No glass bar of the tests pulled out, so within their covers only splitting is known of those.
    """
    root = math.sqrt(strength)
    if cover_ratio is None:
        return {"pull-out": fitted.FIBRE_PULL_OUT.value * root}
    splitting = fitted.FIBRE_SPLITTING.value * root * min(cover_ratio, WELL_CONFINED) ** (2.0 / 3.0)
    limits = {"splitting" if cover_ratio <= LARGEST_FIBRE_COVER else "pull-out": splitting}
    return limits if is_glass else limits | {"pull-out": fitted.FIBRE_PULL_OUT.value * root}


def fibre_bar(peak: float, strength: float, cover_ratio: float | None) -> Envelope:
    """The friction is the part of the bond stress of ACI 440.1R-15 that does not depend on the length."""
    final = fitted.FIBRE_SLIP.value
    friction = 0.083 * math.sqrt(strength) * (4.0 + 0.3 * min((cover_ratio or math.inf) + 0.5, 3.5))
    return trilinear(peak, 0.3 * final, final, min(friction, 0.5 * peak))
