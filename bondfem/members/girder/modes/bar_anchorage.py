"""Failures of the bond at the ends and laps of bars."""

from bondfem import fitted
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.state import GirderState


class Splitting(FailureMode):
    name, subject, ending = "splitting", "splitting along the bars", "the cover split along the bars near x = {x} mm"
    interval = fitted.WIDEST_INTERVAL

    def estimate(self, state: GirderState) -> float | None:
        found = [
            zones.utilisation(one.bar.mesh.middles, one.force / one.bar.line.area)
            for one in state.bars.values()
            if (zones := one.bar.line.anchorages) is not None
        ]
        return max(found, default=None)


class PullOut(FailureMode):
    name, ending = "pull-out", "the steel pulled out near x = {x} mm"
    interval = fitted.WIDEST_INTERVAL
