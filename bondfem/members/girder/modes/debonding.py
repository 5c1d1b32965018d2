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
        spacing = self.model.spacing
        return max((max(_debonding(one, spacing), _spent(one, spacing)) for one in state.plates), default=None)


class PlateEndDebonding(FailureMode):
    name, subject = "plate-end-debonding", "debonding from a plate's end"
    ending = "{plate} came off from the end at x = {x} mm"
    interval = fitted.PLATE_END_INTERVAL

    def estimate(self, state: GirderState) -> float | None:
        """Beside any criterion, this counts how far the bond at an end is spent."""
        if not state.plates:
            return None
        return max(super().estimate(state) or 0.0, *map(_end_slip, state.plates))


def _debonding(state: BarState, spacing: float) -> float:
    """The plate's force over what friction, cohesion and anchors can build up between there and each end."""
    line, envelope, x = state.bar.line, state.bar.envelope, state.bar.mesh.middles
    cohesion = math.sqrt(2.0 * envelope.cohesive_energy * line.stiffness * line.perimeter)
    left = np.interp(np.maximum(state.largest_slip, envelope.sliding_slip), envelope.slip, envelope.stress)
    friction = np.cumsum(left * state.bonded_area)
    force, largest = state.force - line.prestress(x) * line.area, 0.0
    for end, inwards, rubbing in ((x[0], 1.0, friction[:-1]), (x[-1], -1.0, friction[-1] - friction[:-1])):
        # Each further tooth anchors a little more, since the squares of the forces at its two cracks differ alike.
        capacity = rubbing + cohesion * (1.0 + inwards * (x - end) / spacing) ** 0.1
        for place, held in line.holds:
            capacity += np.where(inwards * (x - place) >= 0.0, held, 0.0)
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
