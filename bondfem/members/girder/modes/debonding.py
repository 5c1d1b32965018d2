"""Failures of a plate's bond, which the bond law finds by itself."""

import math

import numpy as np

from bondfem import fitted
from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.state import GirderState


class IntermediateDebonding(FailureMode):
    name, subject = "intermediate-debonding", "debonding from a crack"
    ending = "{plate} debonded{length} from the {origin} at x = {x} mm"
    interval = fitted.DEBONDING_INTERVAL

    def estimate(self, state: GirderState) -> float | None:
        spacing, usable = self.model.spacing, fitted.USABLE_BOND.value
        return max(
            (max(anchored_share(one, spacing) / usable, _spent(one, spacing)) for one in state.plates), default=None
        )

    def review(self, peak: GirderState, is_near: bool) -> None:
        if is_near:
            self.notes.rely_on(fitted.USABLE_BOND)


class PlateEndDebonding(FailureMode):
    name, subject = "plate-end-debonding", "debonding from a plate's end"
    ending = "{plate} came off from the end at x = {x} mm"
    interval = fitted.PLATE_END_INTERVAL

    def estimate(self, state: GirderState) -> float | None:
        """Beside any criterion, this counts how far the bond at an end is spent."""
        if not state.plates:
            return None
        return max(super().estimate(state) or 0.0, *map(_end_slip, state.plates))


def anchored_share(state: BarState, spacing: float) -> float:
    """Return the plate's added force over the most that its bond and anchors can still build up from an end.

    Each tooth between two cracks, which are `spacing` [mm] apart, can raise the square of the force by 2 G b E A.
    """
    line, envelope, x = state.bar.line, state.bar.envelope, state.bar.mesh.middles
    cohesion_left = np.clip(1.0 - state.largest_slip / envelope.sliding_slip, 0.0, 1.0) ** 2
    friction_left = np.interp(np.maximum(state.largest_slip, envelope.sliding_slip), envelope.slip, envelope.stress)
    per_node = np.array([cohesion_left / (line.perimeter * spacing), friction_left]) * state.bonded_area
    from_the_left = np.cumsum(per_node, axis=1)
    from_the_right = from_the_left[:, -1:] - from_the_left
    force, largest = state.force - line.prestress(x) * line.area, 0.0
    for inwards, (teeth, friction) in ((1.0, from_the_left[:, :-1]), (-1.0, from_the_right[:, :-1])):
        capacity = friction + np.sqrt(2.0 * envelope.cohesive_energy * line.stiffness * line.perimeter * (1.0 + teeth))
        for place, held in line.holds:
            capacity += np.where(inwards * (x - place) >= -spacing, held, 0.0)
        largest = max(largest, float((force / capacity).max()))
    return largest


def _spent(state: BarState, spacing: float) -> float:
    """The root of the share of its fracture energy that the bond has spent, over the worst length of one tooth."""
    x, damage = state.bar.mesh.nodes, state.damage
    total = np.concatenate([[0.0], np.cumsum(0.5 * (damage[1:] + damage[:-1]) * np.diff(x))])
    return math.sqrt(max(float((np.interp(x + spacing, x, total) - total).max()), 0.0) / spacing) * state.is_in_place


def _end_slip(state: BarState) -> float:
    """A plate also comes off from its end if the bond there is spent."""
    return float(np.abs(state.slip[[0, -1]]).max()) / state.bar.envelope.final_slip * state.is_in_place
