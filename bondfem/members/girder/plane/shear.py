"""Shear failure in two dimensions, where inclined cracks form by themselves."""

from bondfem import fitted
from bondfem.members.girder.modes.shear import Shear
from bondfem.members.girder.state import GirderState


class InclinedCracking(Shear):
    interval = fitted.PLANE_INTERVAL

    def review(self, peak: GirderState, is_near: bool) -> None:
        super().review(peak, is_near)
        if is_near:
            self.notes.assume(
                "Which inclined crack wins is partly chance. Another analysis.step_scale typically moves this peak by "
                "6 %, and has moved it by up to 30 %: run a few, and take the lowest."
            )
