"""The bond of rebar near an end that is held by bond alone, where the cover can split."""

import math

import numpy as np

from bondfem.arrays import Floats, Integers
from bondfem.case.girder import Girder
from bondfem.materials.bond.shapes import Envelope, table
from bondfem.mechanics.laps import anchored_stress

_SOFTENING = (
    2.0,
    4.0,
)  # slips [mm]. The first is s_2 of the Model Code; the ribs have cleared the cover by the second.
_RESIDUAL = 0.4  # of the peak stress, as in the Model Code
_SHORTEST_TESTED = 10.0  # diameters


def softening(envelope: Envelope) -> Envelope:
    """The same law, with a fall after its plateau, so that an overloaded end lets go."""
    fall = np.column_stack([_SOFTENING, envelope.peak_stress * np.array([1.0, _RESIDUAL])])
    return table(np.vstack([np.column_stack([envelope.slip, envelope.stress]), fall]))


class AnchorageZones:
    """Bond is weakened towards each free end, so that any length anchors the stress of fib Bulletin 72 and no more."""

    def __init__(
        self, case: Girder, ends: list[float], depth: float, area: float, diameter: float, strength: float, full: float
    ) -> None:
        """`strength` is the concrete's, and `full` the largest stress that the bar can have."""
        self.ends, self._diameter, self._strength, self._full = np.array(ends), diameter, strength, full
        bars = area / (math.pi * diameter**2 / 4.0)
        width = float(np.interp(depth, *np.array(case.section.corners).T))
        cover = min(depth, case.section.depth - depth) - 0.5 * diameter
        between = 0.5 * (width / bars - diameter)
        self._covers = max(min(cover, between), 0.1 * diameter), max(between, min(cover, between), 0.1 * diameter)
        # Stirrup legs confine most where each bar lies in a corner: k_m is then 12, and otherwise 6.
        self._confinement = [
            sum(
                float(np.clip(12.0 * zone.legs / bars, 6.0, 12.0)) * zone.area_per_length / (bars * diameter)
                for zone in case.stirrups_at(end)
            )
            for end in ends
        ]

    def stress_limit(self, end: int, distance: Floats) -> Floats:
        confinement = min(self._confinement[end], 0.6)
        return np.asarray(anchored_stress(distance, self._diameter, self._strength, *self._covers, confinement))

    def bonded_lengths(self, nodes: Floats, first: Integers, usual: Floats, peak_stress: float) -> Floats:
        """The length at `peak_stress` that each node stands for. `first` gives each element's first node."""
        borders = np.column_stack([nodes, nodes])
        borders[first, 1] = borders[first + 1, 0] = 0.5 * (nodes[first] + nodes[first + 1])
        piece = np.cumsum(borders[:, 0] == nodes)
        weakened, per_length = np.full(len(nodes), np.inf), 4.0 * peak_stress / self._diameter
        for end, place in enumerate(self.ends):
            node = np.abs(nodes - place).argmin()
            distance = np.abs(borders - nodes[node])
            limit = np.minimum(self.stress_limit(end, distance), per_length * distance)
            within = (limit.min(axis=1) < self._full) & (piece == piece[node])
            weakened[within] = np.minimum(weakened, np.ptp(limit, axis=1) / per_length)[within]
        return np.where(np.isfinite(weakened), weakened, usual)

    def utilisation(self, places: Floats, stress: Floats) -> float:
        """The largest stress over what its distance from an end can anchor."""
        distances = np.maximum(np.abs(places - self.ends[:, None]), _SHORTEST_TESTED * self._diameter)
        return max(float((stress / self.stress_limit(end, distance)).max()) for end, distance in enumerate(distances))
