"""The loads of a girder as point forces, and its moments and shears. Sagging and downwards are positive."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.loads import Load
from bondfem.sections.outline import Outline

_PIECES = 600  # of a line load


@dataclass(frozen=True, eq=False)
class Forces:
    places: Floats
    values: Floats

    def __add__(self, other: "Forces") -> "Forces":
        return Forces(np.append(self.places, other.places), np.append(self.values, other.values))

    def __mul__(self, factor: float) -> "Forces":
        return Forces(self.places, factor * self.values)

    @cached_property
    def _from_the_right(self) -> tuple[Floats, Floats, Floats]:
        """The places in their order. For each, the sum of the forces from it on, and their moment about it."""
        order = np.argsort(self.places, kind="stable")
        places, sums = self.places[order], np.append(np.cumsum(self.values[order][::-1])[::-1], 0.0)
        moments = np.append(np.cumsum((sums[1:-1] * np.diff(places))[::-1])[::-1], [0.0, 0.0])
        return np.append(places, places[-1] if len(places) else 0.0), sums, moments

    def moment(self, x: ArrayLike) -> Floats:
        """From the forces to the right, so a cantilever needs no reactions."""
        places, sums, moments = self._from_the_right
        first = places[:-1].searchsorted(np.asarray(x), "right")
        return -(moments[first] + sums[first] * (places[first] - np.asarray(x)))

    def shear(self, x: ArrayLike) -> Floats:
        """Under a point force, the mean of the two sides."""
        places, sums, _ = self._from_the_right
        before, after = (
            places[:-1].searchsorted(np.asarray(x), "left"),
            places[:-1].searchsorted(np.asarray(x), "right"),
        )
        return 0.5 * (sums[before] + sums[after])


def self_weight(case: Girder) -> Load:
    intensity = case.concrete.unit_weight * Outline(case.section.corners).area
    return Load(intensity=intensity, permanent=True, case=case.weight_case)


def permanent_loads(case: Girder) -> Forces:
    return as_forces(case, [self_weight(case), *(load for load in case.load if load.permanent)])


def raised_loads(case: Girder) -> Forces:
    """The loads to be raised, scaled to a sum of 1. A pattern is whole, and a vehicle stands in the longest span."""
    forces = as_forces(case, [load for load in case.load if not load.permanent])
    return forces * (1.0 / forces.values.sum())


def given_total(case: Girder) -> float | None:
    """The sum of the loads to be raised, if they have values."""
    first = next(load for load in case.load if not load.permanent)
    return None if first.value is None else case.raised_total


def with_reactions(case: Girder, loads: Forces) -> Forces:
    """The loads together with the reactions of a girder of constant stiffness."""
    if case.support == "cantilever":
        return loads
    return loads + Forces(np.array(case.supports), unit_reactions(case, loads.places) @ loads.values)


def unit_reactions(case: Girder, places: Floats) -> Floats:
    """A row for each support, and a column for a unit load at each place. A clamp's are not needed, and are zero."""
    if case.support == "cantilever":
        return np.zeros((1, len(places)))
    length = sum(case.span)
    supports = np.array(case.supports) / length

    def conditions(places: Floats) -> Floats:
        deflections = np.maximum(supports[:, None] - places, 0.0) ** 3
        return np.vstack([deflections, np.ones_like(places), places])

    rigid = np.vstack([np.column_stack([np.ones_like(supports), supports]), np.zeros((2, 2))])
    return np.linalg.solve(np.hstack([conditions(supports), rigid]), -conditions(places / length))[:-2]


def as_forces(case: Girder, loads: Iterable[Load], cuts: ArrayLike = ()) -> Forces:
    """Line loads are cut into pieces, and also at the `cuts`, where their moment and shear are then exact."""
    forces = Forces(np.zeros(0), np.zeros(0))
    for load in loads:
        if load.axles:
            offsets, values = np.array(load.axles).T
            longest = int(np.argmax(case.span))
            middle = sum(case.span[:longest]) + 0.5 * case.span[longest]
            forces += Forces(np.clip(middle + offsets - offsets @ values / values.sum(), *case.ends), values)
            continue
        if load.at is not None:
            forces += Forces(np.array([load.at]), np.array([case.resultant(load)]))
            continue
        start, end = case.extent(load)
        edges = np.unique(np.append(np.linspace(start, end, _PIECES + 1), np.clip(cuts, start, end)))
        forces += Forces(0.5 * (edges[1:] + edges[:-1]), case.resultant(load) * np.diff(edges) / (end - start))
    return forces
