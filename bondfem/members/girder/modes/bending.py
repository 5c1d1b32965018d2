"""Failures in bending: of the concrete, and of bars, tendons and plates that break."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.state import GirderState
from bondfem.sections.capacity import critical_places
from bondfem.sections.girder_sections import GirderSections


class Crushing(FailureMode):
    name, subject, ending = "crushing", "crushing", "the concrete crushed at x = {x} mm"
    interval = fitted.BENDING_INTERVAL

    def estimate(self, state: GirderState) -> float:
        """Return the moments over those at which plane sections crush, if no plate debonds and nothing breaks."""
        sections, largest = GirderSections(self.model.case), 0.0
        for x in critical_places(sections):
            moment = float(np.interp(x, self.model.stations, state.moments))
            section = sections.plated(x, math.copysign(1.0, moment), None)
            layers = [layer._replace(limit=math.inf) for layer in section.layers if layer.part in state.in_place]
            capacity = replace(section, layers=layers).failure().moment
            largest = max(largest, abs(moment) / capacity if capacity > 0.0 else 0.0)
        return largest


class Cracking(FailureMode):
    name, ending = "cracking", "the girder cracked at x = {x} mm and never carried that load again"
    interval = fitted.WIDEST_INTERVAL


class LargeDeflection(FailureMode):
    name, ending = "large-deflection", "the deflection reached a tenth of the span"
    interval = fitted.BENDING_INTERVAL


class SteelRupture(FailureMode):
    name, subject, ending = "steel-rupture", "breaking of the steel", "the steel broke at x = {x} mm"
    interval = fitted.BENDING_INTERVAL

    def criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        def remove(element: int) -> None:
            bar.reduce(1.0 * (np.arange(len(bar.mesh.middles)) != element))

        if not bar.line.is_plate and (limit := bar.line.rupture_strain) is not None:
            yield Criterion("rupture", bar.line.part, bar.mesh.middles, lambda _: bar.strain / limit, self.name, remove)


class PlateRupture(FailureMode):
    name, subject, ending = "rupture", "breaking of a plate", "{plate} broke at x = {x} mm"
    interval = fitted.RUPTURE_INTERVAL

    def criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        def remove(_: int) -> None:
            self.plates.take_off(bar.line.part)

        if bar.line.is_plate and (limit := bar.line.rupture_strain) is not None:
            yield Criterion("rupture", bar.line.part, bar.mesh.middles, lambda _: bar.strain / limit, self.name, remove)

    def estimate(self, state: GirderState) -> float | None:
        can_break = any(line.is_plate and line.rupture_strain is not None for line in self.model.lines)
        return super().estimate(state) or (0.0 if can_break else None)

    def review(self, peak: GirderState, is_near: bool) -> None:
        if is_near and any(line.is_kinked for line in self.model.lines):
            self.notes.rely_on(fitted.KINKING_STRAIN, fitted.KINKING_THICKNESS)
