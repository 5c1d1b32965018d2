"""The nodes of a bond line."""

import math

import numpy as np

from bondfem.arrays import Floats
from bondfem.members import bond_mesh
from bondfem.members.girder.beam.bands import Bands
from bondfem.members.girder.lines import Reinforcement

_GAP = 0.02  # the element across a crack, over the usual band length; it carries the force at the crack itself
_NEAR_A_CRACK = (0.5, 1.5, 4.0)  # diameters
_YIELDED_FRONT = 0.4  # of the elastic one: a steel plate that has yielded is soft, so its front is short


class BarMesh:
    """The elements of a line, from the nodes of each of its pieces. `size` is the length that its law asks for."""

    in_the_wall = False

    def __init__(self, line: Reinforcement, nodes: list[Floats], size: float) -> None:
        self.nodes, self.size = np.concatenate(nodes), size
        self.held = np.concatenate(
            [
                [start in line.held, *[False] * (len(piece) - 2), end in line.held]
                for (start, end), piece in zip(line.pieces, nodes, strict=True)
            ]
        )
        lasts = np.cumsum([len(piece) for piece in nodes]) - 1
        self.first = np.setdiff1d(np.arange(len(self.nodes)), lasts)  # of each element's two nodes
        left, right = self.nodes[self.first], self.nodes[self.first + 1]
        self.lengths, self.middles = right - left, 0.5 * (left + right)
        self.crosses = np.ones(len(left), dtype=bool)  # whether an element can have a crack across it

    def lump(self, per_length: Floats) -> Floats:
        """Half of each element's share to each of its nodes."""
        half, count = 0.5 * per_length * self.lengths, len(self.nodes)
        return (np.bincount(self.first, half, count) + np.bincount(self.first + 1, half, count)).astype(float)


class BandMesh(BarMesh):
    """Nodes at each band edge, on either side of each crack, and between them as the law needs.

    A line that is never `in_tension` hardly slips, and gets the fewest.
    """

    def __init__(self, line: Reinforcement, bands: Bands, in_tension: bool, scale: float) -> None:
        self._cracks = cracks = bands.cracks
        self._can_crack = bands.can_crack
        self.size = element_length(line, bands.usual_length) * scale if in_tension or line.is_plate else math.inf
        self.gap = _GAP * bands.usual_length
        self._half_gap = np.minimum(
            0.5 * self.gap, 0.5 * np.minimum(cracks - bands.edges[:-1], bands.edges[1:] - cracks)
        )
        beside = [self._half_gap]
        if in_tension and line.is_ribbed and line.rupture_strain is not None:
            # A bar that hardens yields for a few diameters into the tooth, and that stretch decides when it breaks.
            room = np.minimum(cracks - bands.edges[:-1], bands.edges[1:] - cracks) - self._half_gap
            beside += [
                self._half_gap + np.minimum(share * line.diameter, 0.7 * share / _NEAR_A_CRACK[-1] * room)
                for share in _NEAR_A_CRACK
            ]
        corners = np.sort(np.concatenate([bands.edges, *(cracks + side * one for one in beside for side in (-1, 1))]))
        self.in_the_wall = line.pieces[0][0] == cracks[0] == 0.0 and line.is_held_at(0.0)  # of a cantilever
        nodes = []
        for start, end in line.pieces:
            first = self._off_the_crack(start, 1.0)
            first = float(bands.edges[0]) if self.in_the_wall and start == 0.0 else first
            last = self._off_the_crack(end, -1.0)
            stops = [first, *corners[(corners > first + 0.01) & (corners < last - 0.01)], last]
            nodes.append(self._divide(np.array(stops)))
        super().__init__(line, nodes, self.size)
        self.band = bands.containing(self.middles)
        self.crosses = np.abs(self.middles - cracks[self.band]) < 0.5 * self.lengths
        self.chord_bands = np.unique(self.band)

    def _off_the_crack(self, end: float, side: float) -> float:
        """An end that lies on a crack stops short of it, also if it is held: the section beside it is the weaker."""
        on = np.abs(self._cracks - end).argmin()
        is_near = abs(self._cracks[on] - end) <= 3.0 * self.gap and self._can_crack[on]
        return float(self._cracks[on] + side * self._half_gap[on]) if is_near else end

    def _divide(self, stops: Floats) -> Floats:
        across, lengths = np.diff(np.searchsorted(self._cracks, stops)) != 0, np.diff(stops)
        counts = np.where(across, 1, np.maximum(np.ceil(lengths / self.size), 1)).astype(np.int64)
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        return np.append(np.repeat(stops[:-1], counts) + within * np.repeat(lengths / counts, counts), stops[-1])


def element_length(line: Reinforcement, band: float) -> float:
    envelope = line.envelope.front
    if not line.is_plate and envelope.friction == envelope.peak_stress:
        # A bond that never softens has no front. The weak bond of plain steel is nearly even along a tooth.
        return band / (6.0 if line.is_ribbed else 1.9)
    if not line.is_plate:
        return max(bond_mesh.element_length(envelope, line.flexibility, 16.0), line.diameter)
    # Between cracks a plate is strained about three times as much as at an anchorage, which shortens the front.
    strain = min(3.0 * bond_mesh.front_slope(envelope, line.flexibility), line.rupture_strain or math.inf)
    length = min(bond_mesh.element_length(envelope, line.flexibility, 8.0), envelope.final_slip / (3.5 * strain))
    if line.source.yield_strength is not None:
        length *= _YIELDED_FRONT
    return max(length, 1.0)
