"""Shear failure in two dimensions, where inclined cracks form by themselves."""

from collections.abc import Iterator

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats
from bondfem.members.girder.modes.shear import Shear
from bondfem.members.girder.plane.model import PlaneGirderModel
from bondfem.members.girder.state import GirderState
from bondfem.parts import CONCRETE
from bondfem.solvers.system import State

_LEAST_SHEAR = 0.5  # of the beam model's resistance; under less, it is a bending crack that has opened the web


class InclinedCracking(Shear):
    """Once its diagonal crack has formed, a slender web without stirrups goes on as an arch in the model.

    Real ones do not, so a criterion on the crack's opening ends the run. It fades out towards short spans, which do
    carry on as arches, and as stirrups or wraps approach half the least that the Model Code asks for.
    """

    interval = fitted.PLANE_INTERVAL

    def criteria(self) -> Iterator[Criterion]:
        model = self.model
        assert isinstance(model, PlaneGirderModel)
        if not model.case.can_fail_in_shear or not self.web.brittleness.any():
            return
        brittleness = np.interp(model.columns, self.web.positions, self.web.brittleness)

        def utilisations(state: State) -> Floats:
            opening = brittleness * model.web_openings(state.displacements) / fitted.CRITICAL_WEB_OPENING.value
            shear = self.web.utilisations(state.force, model.supports.stress, model.parts_in_place())
            return np.minimum(opening, np.interp(model.columns, self.web.positions, shear) / _LEAST_SHEAR)

        yield Criterion("shear", CONCRETE, model.columns, utilisations, self.name)

    def estimate(self, state: GirderState) -> None:
        """The opening says little of how near the failure is, since it comes suddenly."""

    def review(self, peak: GirderState, is_near: bool) -> None:
        super().review(peak, is_near)
        if not is_near:
            return
        if any(one.failure_mode == self.name for one in peak.criteria):
            self.notes.rely_on(fitted.CRITICAL_WEB_OPENING)
        self.notes.assume(
            "Which inclined crack wins is partly chance, so another analysis.step_scale can move this peak by a tenth "
            "or more: run a few, and take the lowest."
        )
