"""Shear failure of the crack-element beam, whose plane sections cannot show it."""

from collections.abc import Iterator

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats
from bondfem.mechanics.shear_resistance import strut_directness
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.modes.shear import Shear
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.state import GirderState
from bondfem.notes import Notes
from bondfem.parts import CONCRETE
from bondfem.solvers.system import State

_SHEAR, _WRAPS = "the model of shear", "the model of wraps"
_WRAP_STIFFNESS = {"carbon": (16, 200), "glass": (4, 15), "aramid": (3, 35)}  # kN/mm, in the tests


class SectionalShear(Shear):
    def __init__(self, model: GirderModel, plates: Plates, notes: Notes) -> None:
        super().__init__(model, plates, notes)
        is_reinforced = model.case.stirrups or model.case.wrap
        self.interval = fitted.REINFORCED_WEB_INTERVAL if is_reinforced else fitted.PLAIN_WEB_INTERVAL

    @property
    def needs_web_resistance(self) -> bool:
        return self.model.case.stirrups is None or self.model.case.can_fail_in_shear

    def criteria(self) -> Iterator[Criterion]:
        def utilisations(state: State) -> Floats:
            return self.web.utilisations(state.force, self.model.supports.stress, self.model.parts_in_place())

        if self.model.case.can_fail_in_shear:
            yield Criterion("shear", CONCRETE, self.web.positions, utilisations, self.name)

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
        notes.check_range("The effective depth", depth, 70, 1560, "mm", _SHEAR)
        notes.check_range("concrete.strength", case.concrete.strength, 12, 120, "MPa", _SHEAR)
        for i, rebar in enumerate(case.rebar):
            notes.check_range(f"rebar.{i}.modulus", rebar.modulus / 1e3, 30, 220, "GPa", _SHEAR)
        if case.tendon:
            notes.outside(_SHEAR, "The girder is prestressed", "reinforced beams")
        points = [load for load in case.load if load.at is not None and load.at not in case.supports]
        spans = [(min(abs(load.at - x) for x in case.supports), load) for load in points if load.at is not None]
        # Under a line load, the struts matter only if they reach far into the span.
        spans += [(0.25 * min(case.span), load) for load in case.load if load.is_spread and not load.permanent]
        for distance, load in spans:
            if strut_directness((distance - 0.5 * (model.bearing_of(load) + model.support_bearing)) / depth) > 0.0:
                notes.rely_on(fitted.STRUT_EFFICIENCY)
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
