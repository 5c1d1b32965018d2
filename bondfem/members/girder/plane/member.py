"""The girder in plane stress, whose failures all look like cracks and have to be told apart."""

from typing import Any

from bondfem import fitted
from bondfem.analysis.criteria import Failure
from bondfem.analysis.driver import SideAnalysis
from bondfem.case.girder import Girder
from bondfem.errors import InputError
from bondfem.members.girder.beam.member import BeamGirder
from bondfem.members.girder.member import COMMON_MODES, GirderMember
from bondfem.members.girder.modes.debonding import PlateEndDebonding
from bondfem.members.girder.plane.model import PlaneGirderModel
from bondfem.members.girder.plane.shear import InclinedCracking
from bondfem.notes import Notes

_AGREES = 0.85  # the beam model's peak over that in two dimensions
_AT_THE_PEAK = 0.97


class PlaneGirder(GirderMember):
    def __init__(self, case: Girder) -> None:
        notes = Notes()
        super().__init__(PlaneGirderModel(case, notes), (*COMMON_MODES, PlateEndDebonding, InclinedCracking), notes)

    def _named_failure(self, estimates: dict[str, float]) -> Failure | None:
        """Here the concrete under a plate can tear, which looks like any other crack."""
        peak, reached = self._peak.step, self.monitor.first("shear")
        if reached is not None and reached.force > _AT_THE_PEAK * peak.force:
            return Failure(InclinedCracking.name, reached.position)
        at_peak = [loss for loss in self._losses() if loss.force > _AT_THE_PEAK * peak.force]
        found = Failure(at_peak[0].cause, at_peak[0].position) if at_peak else super()._named_failure(estimates)
        return found and (self._diagnosis.crack_failure(found, peak, estimates["crushing"]) or found)

    def _interval(self, mode: str) -> fitted.Interval | None:
        return super()._interval(mode) and fitted.PLANE_INTERVAL

    def conclusions(self, mode: str, peak: float | None) -> dict[str, Any]:
        if self._case.analysis.until_displacement is None and self._peak.step.step > 0:
            self._compare_with_beam_model()
        return super().conclusions(mode, peak)

    def _compare_with_beam_model(self) -> None:
        """The peak is the same under displacement control, which spends no time on a snap-back."""
        quick = self._case.analysis.model_copy(update={"control": "displacement", "dimension": 1})
        try:
            beam = BeamGirder(self._case.model_copy(update={"analysis": quick}))
            beam.monitor.locates_failures_only = True
            other = max((step.force for step in SideAnalysis(beam, quick.max_steps)), default=0.0)
        except InputError:  # as when a stage is more than the beam carries
            return
        text = f"The beam model gives {other / 1e3:.4g} kN for this girder."
        if 0.0 < other < _AGREES * self._peak.step.force:
            self.notes.warn(f"{text} Two dimensions tend to be too strong in shear and with stiff plates.")
        elif _AGREES * other > self._peak.step.force:
            self.notes.warn(f"{text} Two dimensions tend to be too weak in short spans and with many stirrups.")
        elif other > 0.0:
            self.notes.assume(text)
