"""A girder in service: linear concrete, at first and after creep. EN 1992-1-1:2004, section 7."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.sections.diagram import Diagram
from bondfem.sections.girder_sections import GirderSections
from bondfem.sections.plane_section import Plane, PlaneSection


class ServiceState(NamedTuple):
    """A section under its moment. It is `cracked` if all loads together crack it, whichever of them act now."""

    station: int
    sign: float
    moment: float
    section: PlaneSection
    plane: Plane
    cracked: bool
    creep: float


class Service:
    def __init__(self, case: Girder) -> None:
        self.case, self.basis, self.creep = case, Basis.of(case.design, "characteristic"), case.design.creep_coefficient
        self.fresh, self.crept = self._girder(0.0), self._girder(self.creep)
        self._cracking: dict[tuple[int, float], float] = {}
        self.states = lru_cache(maxsize=64)(self._states)

    def _girder(self, creep: float) -> DesignGirder:
        sections = GirderSections(self.case, lambda material: Diagram.linear(material.modulus / (1.0 + creep)))
        return DesignGirder(sections, Basis("mean"))

    def tensile_strength(self, sign: float) -> float:
        girder = self.fresh
        tables = [self.case.concrete, *self.case.concrete.layer]
        return girder.sections.materials[tables.index(girder.face(sign))].tensile_strength

    def cracking_moment(self, station: int, sign: float) -> float:
        """Of the uncracked, transformed section. A joint has no tensile strength."""
        if (station, sign) not in self._cracking:
            girder, section = self.fresh, self.fresh.section(station, sign)
            unit = 0.1 * girder.sections.outline.inertia / girder.height
            free, loaded = (section.strained_by(moment, cracked=False).strain(girder.height) for moment in (0.0, unit))
            modulus = section.diagrams[section.which[section.depth.argmax()]].modulus
            jointed = any(joint.at == girder.stations[station] for joint in self.case.joint)
            limit = 0.0 if jointed else self.tensile_strength(sign) / modulus
            self._cracking[station, sign] = unit * (limit - free) / (loaded - free)
        return self._cracking[station, sign]

    def largest_moments(self, load: float, signs: np.ndarray) -> np.ndarray:
        """That each station has had in the sense of its sign: in service, or in a stage."""
        highest = max([load, *(stage.force or 0.0 for stage in self.case.stage)])
        sagging, hogging = (
            np.maximum(self.fresh.station_moments(0.0, sign), self.fresh.station_moments(highest, sign))
            for sign in (1.0, -1.0)
        )
        return np.where(signs > 0.0, sagging, hogging)

    def _states(self, load: float, share: float, crept: bool) -> list[ServiceState]:
        """Under the permanent loads and this share of the variable ones: at both edges of the envelope."""
        upper, lower = (sign * self.fresh.station_moments(share * load, sign) for sign in (1.0, -1.0))
        differs = upper > lower + 1e-6 * np.abs(upper).max()
        also_lower = differs & ((lower < 0.0) | bool(self.case.tendon))
        return [*self.states_under(upper, load, crept), *self.states_under(lower, load, crept, also_lower)]

    def states_under(
        self, moments: Floats, load: float, crept: bool, wanted: np.ndarray | None = None
    ) -> Iterator[ServiceState]:
        """`moments` act at the stations. `load` has cracked the girder."""
        girder = self.crept if crept else self.fresh
        stations = list(range(len(moments))) if wanted is None else np.flatnonzero(wanted).tolist()
        # Tendons can stretch the face that the loads compress, so the sense is that of the uncracked curvature.
        signs = np.where(moments < 0.0, -1.0, 1.0)
        for station in stations if self.case.tendon else ():
            if girder.section(station, 1.0).strained_by(moments[station], cracked=False).curvature * signs[station] < 0:
                signs[station] *= -1.0
        largest = self.largest_moments(load, signs)
        for station in stations:
            sign, moment = float(signs[station]), float(signs[station] * moments[station])
            section, cracked = (
                girder.section(station, sign),
                bool(largest[station] > self.cracking_moment(station, sign)),
            )
            yield ServiceState(
                station, sign, moment, section, section.strained_by(moment, cracked), cracked, crept * self.creep
            )
