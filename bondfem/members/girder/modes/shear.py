"""What the shear failures of both models of a girder share."""

from collections.abc import Iterable
from functools import cached_property

from bondfem.analysis.criteria import Criterion
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.beam.web_resistance import WebResistance
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.state import GirderState

_USUAL_AGGREGATE = 16.0  # mm


class Shear(FailureMode):
    """If a case says nothing of stirrups, the web cannot fail. A warning then tells when it would, without any."""

    name, subject, ending = "shear", "shear failure", "the web failed in shear at x = {x} mm"

    @cached_property
    def web(self) -> WebResistance:
        given = self.model.case.concrete.aggregate_size
        size = self.notes.choose("concrete.aggregate_size", given, _USUAL_AGGREGATE, "mm", "a usual value")
        return WebResistance(self.model, size)

    @property
    def needs_web_resistance(self) -> bool:
        """False only where the stirrups are said to be sufficient."""
        return self.model.case.stirrups is None or self.model.case.can_fail_in_shear

    def criteria_of(self, bar: BarElements) -> Iterable[Criterion]:
        if bar.line.is_plate and self.needs_web_resistance:
            model = self.model
            self.web.bond(bar.line, model.system.state.force, model.supports.stress, model.parts_in_place())
        return ()

    def review(self, peak: GirderState, is_near: bool) -> None:
        if self.model.case.stirrups is None and (force := self._failure_without_stirrups(peak)) is not None:
            self.notes.warn(
                "No stirrups are given, so shear failure is assumed to be prevented. Without any, the girder would "
                f'fail in shear at about {force / 1e3:.1f} kN. Give its [stirrups], or say stirrups = "none" or '
                '"sufficient".'
            )

    def _failure_without_stirrups(self, peak: GirderState) -> float | None:
        """Return the force [N] that would break the web, or None if it holds up to the peak."""
        in_place, elastic = frozenset(peak.in_place), self.model.elastic_reactions
        per_force = (elastic(peak.step.force) - elastic(0.0)) / max(peak.step.force, 1e-9)

        def fails(force: float) -> bool:
            reactions = peak.reactions + (force - peak.step.force) * per_force
            return bool(self.web.utilisations(force, reactions, in_place).max() >= 1.0)

        low, high = 0.0, peak.step.force
        if not fails(high):
            return None
        for _ in range(14):
            middle = 0.5 * (low + high)
            low, high = (low, middle) if fails(middle) else (middle, high)
        return high
