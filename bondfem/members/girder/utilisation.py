"""How near a girder is to each of its failure modes, as demand over capacity."""

import math
from dataclasses import replace

import numpy as np

from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.state import GirderState
from bondfem.sections.capacity import critical_places
from bondfem.sections.girder_sections import GirderSections

_NEARLY = 0.99


def utilisations(model: GirderModel, girder: GirderState) -> dict[str, float]:
    """Softening modes have no criterion, so their capacity is an estimate."""
    found = [(criterion.failure_mode, value) for criterion, value in girder.criteria.items() if criterion.failure_mode]
    for state in girder.bars.values():
        bar = state.bar
        if bar.line.is_plate:
            found.append(("intermediate-debonding", _debonding(state, model.spacing)))
            found.append(("intermediate-debonding", _spent(state, model.spacing)))
            found.append(("plate-end-debonding", _end_slip(state)))
            found += [("rupture", 0.0)] * (bar.line.rupture_strain is not None)
        elif bar.line.anchorages is not None:
            found.append(("splitting", bar.line.anchorages.utilisation(bar.mesh.middles, state.force / bar.line.area)))
    largest: dict[str, float] = {}
    for mode, value in found:
        largest[mode] = max(largest.get(mode, 0.0), value)
    return largest | {"crushing": _crushing(model, girder)}


def _crushing(model: GirderModel, girder: GirderState) -> float:
    """The moments over those at which plane sections crush, if no plate debonds and nothing breaks."""
    sections, largest = GirderSections(model.case), 0.0
    for x in critical_places(sections):
        moment = float(np.interp(x, model.stations, girder.moments))
        section = sections.plated(x, math.copysign(1.0, moment), None)
        layers = [layer._replace(limit=math.inf) for layer in section.layers if layer.part in girder.in_place]
        capacity = replace(section, layers=layers).failure().moment
        largest = max(largest, abs(moment) / capacity if capacity > 0.0 else 0.0)
    return largest


def at_failure(found: dict[str, float], mode: str) -> dict[str, float]:
    """The peak is the capacity of the mode that governs. The others have not been reached, whatever their estimate."""
    if mode != "none":
        found = {other: min(value, _NEARLY) for other, value in found.items()} | {mode: 1.0}
    return dict(sorted(found.items(), key=lambda entry: -entry[1]))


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
