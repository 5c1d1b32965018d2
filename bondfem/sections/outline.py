"""The geometry of a gross concrete section, and fibres that integrate over it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondfem.arrays import Floats


class Fibres(NamedTuple):
    depth: Floats
    area: Floats
    layer: NDArray[np.int64]  # 0 for the main concrete, then the layers in their order


class Outline:
    """From pairs of (depth, width), top down. Units: mm."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        self.depths, self.widths = np.array(corners, dtype=float).T
        self.height = float(self.depths[-1])
        depth, area, _ = self.fibres(panels=100)
        self.area = float(area.sum())
        self.centroid = float(area @ depth) / self.area
        moments = area * (depth - self.centroid)
        self.inertia = float(moments @ (depth - self.centroid))
        first_moment = np.cumsum(moments) - 0.5 * moments
        self.shear_area = self.inertia**2 / float(area @ (first_moment / self.width(depth)) ** 2)
        self.lever_arm = self.inertia / float(np.abs(first_moment).max())

    def width(self, depth: Floats) -> Floats:
        return np.interp(depth, self.depths, self.widths)

    def section_modulus(self, sign: float) -> float:
        """Return the section modulus [mm³] of the face that a moment of this sign stretches."""
        return self.inertia / (self.height - self.centroid if sign > 0.0 else self.centroid)

    def flange_shear_area(self, sign: float) -> float:
        """Return the area [mm²] of the compressed flange that helps the web in shear, under a moment of this sign.

        It reaches one flange thickness to each side of the web, as ACI-ASCE Committee 426 (1973) has it (recalled).
        """
        depth = np.linspace(0.0, 0.5 * self.height, 501)
        overhangs = self.width(depth if sign > 0.0 else self.height - depth) - self.widths.min()
        area = float(np.trapezoid(overhangs, depth))
        thickness = area / max(float(overhangs.max()), 1e-9)
        return min(area, 2.0 * thickness**2)

    def fibres(self, layers: Sequence[tuple[float, float]] = (), panels: int = 14) -> Fibres:
        """Simpson's rule, exact for area and inertia. Panels are thin at both faces, where concrete crushes."""
        return _fibres(tuple(self.depths), tuple(self.widths), tuple(layers), panels)


@lru_cache(maxsize=16)
def _fibres(
    depths: tuple[float, ...], widths: tuple[float, ...], layers: tuple[tuple[float, float], ...], panels: int
) -> Fibres:
    graded = 0.5 * depths[-1] * (1.0 - np.cos(np.linspace(0.0, np.pi, panels + 1)))
    edges = np.unique(np.concatenate([graded, depths, np.ravel(layers)]).round(6))
    top, bottom = edges[:-1, None], edges[1:, None]
    depth = np.hstack([top, 0.5 * (top + bottom), bottom])
    inside = depth + (bottom - top) * [1e-5, 0.0, -1e-5]  # the right side of a step in the width
    area = np.interp(inside, depths, widths) * (bottom - top) * [1 / 6, 4 / 6, 1 / 6]
    layer = np.zeros_like(depth)
    for number, (upper, lower) in enumerate(layers, start=1):
        layer[(upper < depth[:, 1]) & (depth[:, 1] < lower)] = number
    # A complex number sorts as the pair of its parts, and much faster than the rows of an array.
    merged, inverse = np.unique((depth + 1j * layer).ravel(), return_inverse=True)
    areas = np.bincount(inverse, area.ravel()).astype(float)
    fibres = Fibres(merged.real.copy(), areas, merged.imag.astype(np.int64))
    for shared in fibres:
        shared.setflags(write=False)
    return fibres
