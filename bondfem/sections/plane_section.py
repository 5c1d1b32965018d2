"""The plane-section analysis: perfect bond, and no tension in the concrete. Units: N, mm, MPa.

Depths run from the compressed face, so a hogging section is simply turned over.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.parts import CONCRETE, Part
from bondfem.sections import equilibrium
from bondfem.sections.diagram import Diagram

CRUSHING_STRAIN = 0.0035  # EN 1992-1-1, table 3.1


class Layer(NamedTuple):
    """Reinforcement whose strain is that of the section plus `offset`: prestrain, less the strain at bonding."""

    depth: float
    area: float
    modulus: float
    yield_strength: float = math.inf
    hardening: float = 0.0
    offset: float = 0.0
    limit: float = math.inf
    mode: str = "steel-rupture"  # the name of the failure at `limit`
    prestrain: float = 0.0  # of a plate
    part: Part = CONCRETE
    grade: str | None = None

    def strain(self, plane: "Plane") -> float:
        return plane.strain(self.depth) + self.offset

    def stress(self, plane: "Plane") -> float:
        strain = self.strain(plane)
        elastic = min(abs(strain), self.yield_strength / self.modulus)
        return math.copysign(self.modulus * elastic + self.hardening * (abs(strain) - elastic), strain)


class Plane(NamedTuple):
    """Tension is positive."""

    top_strain: float
    curvature: float

    def strain(self, depth: float) -> float:
        return self.top_strain + self.curvature * depth


@dataclass(frozen=True)
class SectionFailure:
    moment: float
    mode: str
    plane: Plane


@dataclass(frozen=True, eq=False)
class PlaneSection:
    """Concrete fibres, each with one of the `diagrams`, and layers of reinforcement.

    A section that `exact` has made has no fibres, but the `corners` of its outline.
    """

    depth: Floats
    area: Floats
    diagrams: Sequence[Diagram]
    which: np.ndarray
    layers: Sequence[Layer]
    crushing_strain: float = CRUSHING_STRAIN
    corners: Sequence[tuple[float, float]] = ()

    @classmethod
    def exact(
        cls, corners: Sequence[tuple[float, float]], diagram: Diagram, layers: Sequence[Layer], crushing_strain: float
    ) -> "PlaneSection":
        """Return a section of one concrete that is integrated exactly, since fibres cannot follow a stress block.

        `corners` are pairs of depth and width [mm], from the compressed face.
        """
        return cls(np.zeros(0), np.zeros(0), [diagram], np.zeros(0, dtype=np.int64), layers, crushing_strain, corners)

    @cached_property
    def _rows(self) -> tuple[equilibrium.ConcreteRows, Floats]:
        """The tables that the compiled loops read."""
        lines, laws = _joined(tuple(self.diagrams))
        fibres = np.column_stack([self.depth, self.area, laws[self.which]])
        trapezoids = np.array([(*upper, *lower, *laws[0]) for upper, lower in pairwise(self.corners)], dtype=float)
        layers = np.array([layer[:7] for layer in self.layers], dtype=float)
        return (lines, fibres, trapezoids.reshape(-1, 7)), layers.reshape(-1, 7)

    @property
    def concrete_rows(self) -> equilibrium.ConcreteRows:
        return self._rows[0]

    @cached_property
    def height(self) -> float:
        return float(self.corners[-1][0] if self.corners else self.depth.max())

    def layer(self, part: Part) -> Layer | None:
        return next((layer for layer in self.layers if layer.part == part), None)

    def moment(self, plane: Plane) -> float:
        return equilibrium.resultants(*self._rows, *plane, True)[1]

    def compression(self, plane: Plane) -> tuple[float, float]:
        """The concrete's force, and the depth at which it acts."""
        force, moment, _, _ = equilibrium.resultants(self._rows[0], self._rows[1][:0], *plane, True)
        return -force, moment / force if force else 0.0

    def at_curvature(self, curvature: float) -> Plane:
        guess = -0.2 * curvature * self.height
        return Plane(equilibrium.top_strain(*self._rows, curvature, True, guess, self.height), curvature)

    def under(self, moment: float, cracked: bool = True) -> Plane | None:
        """The strains under a moment; None if the section cannot carry it."""
        top, curvature, carried = equilibrium.plane_under(*self._rows, float(moment), bool(cracked), self.height)
        return Plane(top, curvature) if carried else None

    def strained_by(self, moment: float, cracked: bool = True) -> Plane:
        """Likewise, but with strains far beyond any limit if the section cannot carry it."""
        return Plane(*equilibrium.plane_under(*self._rows, float(moment), bool(cracked), self.height)[:2])

    def failure(self) -> SectionFailure:
        """Return the state at the first limit that is reached: crushing, or a layer's own.

        Its moment is zero if the section fails under its prestress, or has nothing in tension.
        """
        top, curvature, first = equilibrium.plane_at_failure(*self._rows, self.crushing_strain, self.height)
        if curvature == 0.0:
            plane = self.at_curvature(0.0)
            levels = [(one.strain(plane) / one.limit, one.mode) for one in self.layers if one.limit < math.inf]
            _, mode = max([(-plane.top_strain / self.crushing_strain, "crushing"), *levels])
            return SectionFailure(0.0, mode, plane)
        plane = Plane(top, curvature)
        mode = "crushing" if first == equilibrium.CRUSHING else self.layers[first].mode
        return SectionFailure(self.moment(plane), mode, plane)


@lru_cache(maxsize=64)  # the sections along a girder share their diagrams
def _joined(diagrams: tuple[Diagram, ...]) -> tuple[Floats, Floats]:
    """Return the lines of all diagrams in one table, and for each diagram its modulus and its start and stop there."""
    bounds = pairwise(accumulate((len(diagram.lines) for diagram in diagrams), initial=0))
    laws = [(diagram.modulus, start, stop) for diagram, (start, stop) in zip(diagrams, bounds, strict=True)]
    return np.concatenate([diagram.lines for diagram in diagrams]), np.array(laws, dtype=float)
