"""Shear failure of the crack-element beam, whose plane sections cannot show it."""

from collections.abc import Iterator

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Flags, Floats
from bondfem.mechanics.shear_resistance import strut_directness
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.modes.shear import Shear
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.state import GirderState
from bondfem.notes import Notes
from bondfem.parts import CONCRETE, Part
from bondfem.solvers.system import State

_SHEAR, _WRAPS = "the model of shear", "the model of wraps"
_SOFTEST_STEEL = 160_000.0  # MPa
_WRAP_STIFFNESS = {"carbon": (16, 200), "glass": (4, 15), "aramid": (3, 35)}  # kN/mm, in the tests


class SectionalShear(Shear):
    plate_loss = "a shear crack at x = {x} mm took {plate} off"

    def __init__(self, model: GirderModel, plates: Plates, notes: Notes) -> None:
        super().__init__(model, plates, notes)
        self._crossed: dict[Part, Flags] = {}  # the control sections at which each plate would be lost first
        self._last: tuple[State | None, Floats] = None, np.zeros(0)
        is_reinforced = model.case.stirrups or model.case.wrap
        self.interval = fitted.REINFORCED_WEB_INTERVAL if is_reinforced else fitted.PLAIN_WEB_INTERVAL
        if any(rebar.modulus < _SOFTEST_STEEL for rebar in model.case.rebar):
            self.interval = fitted.FIBRE_BAR_WEB_INTERVAL

    def criteria(self) -> Iterator[Criterion]:
        def utilisations(state: State) -> Floats:
            found = self._utilisations(state)
            for part, crossed in self._crossed.items():
                found = found if self.plates.is_off(part) else found * ~crossed
            return found

        if self.model.case.can_fail_in_shear:
            yield Criterion("shear", CONCRETE, self.web.positions, utilisations, self.name)

    def criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        """A plate can draw shear to a support of a continuous girder. The crack then takes the plate off first."""

        def utilisations(state: State) -> Floats:
            return self._utilisations(state) * crossed

        def remove(_: int) -> None:
            self.plates.take_off(bar.line.part)

        yield from super().criteria_of(bar)
        if bar.line.is_plate and self.model.case.can_fail_in_shear and len(self.model.case.span) > 1:
            self._crossed[bar.line.part] = crossed = self.web.crossed_by(bar.line)
            yield Criterion("shear", bar.line.part, self.web.positions, utilisations, self.name, remove)

    def _utilisations(self, state: State) -> Floats:
        """Several criteria ask for those of one state."""
        if state is not self._last[0]:
            model = self.model
            self._last = state, self.web.utilisations(state.force, model.supports.stress, model.parts_in_place())
        return self._last[1]

    def remark(self, position: float) -> str:
        wraps = self.web.wraps_at(position)
        return f", where the wraps {wraps}" if wraps else ""

    def review(self, peak: GirderState, is_near: bool) -> None:
        super().review(peak, is_near)
        if is_near:
            self._review_web(peak)
            self._review_wraps()

    def _review_web(self, peak: GirderState) -> None:
        model, notes, case, depth = self.model, self.notes, self.model.case, self.model.usual_depth
        notes.check_range("The effective depth", depth, 100, 1440, "mm", _SHEAR)
        notes.check_range("concrete.strength", case.concrete.strength, 12, 121, "MPa", _SHEAR)
        for i, rebar in enumerate(case.rebar):
            notes.check_range(f"rebar.{i}.modulus", rebar.modulus / 1e3, 29, 220, "GPa", _SHEAR)
        if case.tendon:
            notes.outside(_SHEAR, "The girder is prestressed", "reinforced beams")
        spans = [
            (min(abs(load.at - x) for x in case.supports), load)
            for load in case.load
            if load.at is not None and load.at not in case.supports
        ]
        # Under a line load, the struts matter only if they reach far into the span.
        spans += [(0.25 * min(case.span), load) for load in case.load if load.is_spread and not load.permanent]
        for distance, load in spans:
            if strut_directness((distance - 0.5 * (model.bearing_of(load) + model.support_bearing)) / depth) > 0.0:
                notes.rely_on(fitted.STRUT_EFFICIENCY)
                notes.assume("Bars that run to the girder's end are anchored there, as the tie of a strut must be.")
                notes.check_range("The shear span", round(distance / depth, 2), 0.5, 8.0, "effective depths", _SHEAR)
        if case.bearing is not None and len(peak.reactions):
            stress = peak.reactions.max() / (case.bearing * case.section.face_width("bottom"))
            notes.check_range("The stress on a bearing", stress / case.concrete.strength, 0.0, 1.3, "f_c", _SHEAR)

    def _review_wraps(self) -> None:
        case, notes, depth = self.model.case, self.notes, self.model.usual_depth
        for i, wrap in enumerate(case.wrap):
            notes.rely_on(fitted.WRAP_EFFICIENCY)
            stiffness = wrap.modulus * wrap.plies * wrap.thickness / 1e3
            notes.check_range(
                f"wrap.{i}: modulus × thickness", stiffness, *_WRAP_STIFFNESS[wrap.fibre], "kN/mm", _WRAPS
            )
            notes.check_range(f"wrap.{i}.angle", wrap.angle, 45, 90, "degrees", _WRAPS)
            notes.check_range(f"wrap.{i}.spacing", (wrap.spacing or 0.0) / depth, 0.0, 1.4, "effective depths", _WRAPS)
            notes.check_range("The height", case.section.depth, 150, 550, "mm", _WRAPS)
