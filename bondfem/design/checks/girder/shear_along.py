"""The search along a girder for the section that governs in shear, whichever rule gives its resistance."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.web import Wrap
from bondfem.design.checks.check import Finding, NotApplicable, worst
from bondfem.design.checks.girder.girder import DesignGirder, TensionSteel, support_depth
from bondfem.sections.actions import SIGNS


class ShearPlace(NamedTuple):
    """`sign` is that of the moment. Beside a support, `shear` is that at the effective depth from it."""

    station: int
    x: float
    sign: float
    shear: float
    whole_shear: float
    support_distance: float  # over the effective depth, where load goes straight to the support; or else 1


def critical_sections(case: Girder) -> list[float]:
    return [support + side * support_depth(case, support) for support in case.supports for side in SIGNS]


class ShearAlong(ABC):
    def __init__(self, girder: DesignGirder) -> None:
        self.girder, self.case = girder, girder.case

    @abstractmethod
    def section(self, place: ShearPlace, strengthened: bool = True) -> Finding:
        """The web at this place, with or without its wraps."""

    def strut(self, place: ShearPlace) -> Finding | None:
        """The strut beside a support under the whole shear, if the rule asks for that."""
        return None

    def under(self, load: float, strengthened: bool = True) -> Finding:
        """Web reinforcement has to run on from the critical section to half its distance from the support."""
        places = sorted(self.places(load), key=lambda place: -place.support_distance)
        findings = {self.section(one, strengthened): one for one in places if one.support_distance >= 0.5}
        findings |= {found: one for one in places if one.support_distance < 1.0 and (found := self.strut(one))}
        finding = worst(findings, "there is no shear")
        station = findings[finding].station
        sense = max(SIGNS, key=lambda sign: self.shears(load, sign)[station])
        return replace(finding, arrangement=self.girder.loads.governing("shear", load, sense, [station])[0])

    def resistances(self, load: float) -> list[tuple[ShearPlace, float, float]]:
        """At every station: with the strengthening, and without."""
        places = self.places(load, least=-1.0)
        return [(one, self.section(one).resistance, self.section(one, False).resistance) for one in places]

    def shears(self, load: float, sense: float) -> Floats:
        """The envelope of one sense, less the shear that the tendons' slope carries."""
        return self.girder.loads.largest("shear", load, sense) - sense * self.prestress[1]

    def places(self, load: float, least: float = 0.05) -> list[ShearPlace]:
        """Each station with shear, once for each sign that its moment can have."""
        shears = np.maximum(self.shears(load, 1.0), self.shears(load, -1.0))
        sagging, hogging = (self.girder.station_moments(load, sign) > 1.0 for sign in SIGNS)
        (critical, distances), x = self._beside_supports, self.girder.stations
        return [
            ShearPlace(i, float(x[i]), sign, float(min(shears[[i, critical[i]]])), float(shears[i]), distances[i])
            for i in np.flatnonzero(shears > least * shears.max()).tolist()
            for sign in [1.0] * bool(sagging[i] or not hogging[i]) + [-1.0] * bool(hogging[i])
        ]

    @cached_property
    def _beside_supports(self) -> tuple[np.ndarray, list[float]]:
        """Within the effective depth of a support, spread load goes straight to it, unless a point load can stand
        there. For each station: the one whose shear it has to resist, and its distance over that depth."""
        x = self.girder.stations
        critical, distances = np.arange(len(x)), np.ones(len(x))
        points = self.case.load_positions
        for support in () if any(load.axles for load in self.case.load) else self.case.supports:
            reach = support_depth(self.case, support) + 1e-6
            for side in SIGNS:
                distance = side * (x - support)
                within = (distance >= 0.0) & (distance <= reach)
                if within.sum() > 2 and not any(0.0 < side * (at - support) <= reach for at in points):
                    last = int(np.where(within, distance, -1.0).argmax())
                    critical[within], distances[within] = last, distance[within] / distance[last]
        return critical, distances.tolist()

    @cached_property
    def prestress(self) -> tuple[Floats, Floats]:
        """The mean compression, and the shear that the tendons' slope carries."""
        x, forces = self.girder.stations, self.girder.tendon_forces(self.girder.stations)
        lifts = [
            force * (tendon.depth_at(x + 0.5) - tendon.depth_at(x - 0.5))
            for tendon, force in zip(self.case.tendon, forces, strict=True)
        ]
        return sum(forces, 0.0 * x) / self.girder.sections.outline.area, sum(lifts, 0.0 * x)

    def steel(self, place: ShearPlace) -> TensionSteel:
        """Near a zero of the moment only one face may have steel; the bending check says whether that is enough."""
        for side in (place.sign, -place.sign):
            if (steel := self.girder.tension_steel(place.station, side)).layers:
                return steel
        raise NotApplicable(f"there is no steel at x = {place.x:.0f} mm")

    def wraps_at(self, x: float, depth: float) -> list[Wrap]:
        """Strips are left out if a crack at 45° can pass between them."""
        return [
            wrap
            for wrap in self.case.wrap
            if self.case.covers(wrap, x) and (wrap.spacing or 0.0) * (1.0 - wrap.coverage) < depth - wrap.top
        ]
