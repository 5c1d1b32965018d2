"""A girder's bond line at one step. Only a copy is taken then; all else is worked out for the steps that need it."""

from functools import cached_property

import numpy as np

from bondfem.analysis.drawing import Profile
from bondfem.arrays import Floats
from bondfem.materials.bond.shapes import BondState
from bondfem.materials.plastic import Plastic
from bondfem.members.girder.bars import BarElements

_GAUGE = 200.0  # mm, as of a demountable gauge


class BarState:
    """From a `snapshot` of the bar, or from its last trial state. `strain` and `force` are those of the elements."""

    def __init__(self, bar: BarElements, snapshot: Floats | None = None) -> None:
        self.bar, self.snapshot = bar, bar.snapshot() if snapshot is None else snapshot
        self.slip, self.bond_stress, self.largest_slip, self.bonded_area = self.snapshot[:4]
        self.strain, self.force = self.snapshot[4:, : len(bar.mesh.first)]

    @cached_property
    def is_in_place(self) -> bool:
        return bool(self.bonded_area.any())

    @cached_property
    def damage(self) -> Floats:
        return self.bar.envelope.damage(self.largest_slip)

    @property
    def strength_left(self) -> Floats:
        envelope = self.bar.envelope
        return np.interp(np.maximum(self.largest_slip, envelope.peak_slip), envelope.slip, envelope.stress)

    @property
    def gauge_strain(self) -> Floats:
        """The strain, with the plastic stretch of a steel plate, which gathers in one element, spread over a gauge."""
        line, mesh = self.bar.line, self.bar.mesh
        if not line.is_plate or not isinstance(line.law, Plastic):
            return self.strain
        elastic = self.force / line.stiffness
        stretch = np.append(0.0, np.cumsum((self.strain - elastic) * mesh.lengths))
        before, after = (np.interp(mesh.middles + side * _GAUGE, mesh.nodes, stretch) for side in (-0.5, 0.5))
        return elastic + (after - before) / _GAUGE

    def profile(self) -> Profile:
        """The shorter of a node's two elements counts more, to show the value in a crack."""
        bar, bonded = self.bar, self.bonded_area > 0.0
        weight = bar.mesh.lengths**-2.0
        total = bar.mesh.lump(weight)
        strain, force = (bar.mesh.lump(one * weight) / total for one in (self.gauge_strain, self.force))
        off = BondState.SEPARATED if bar.was_bonded else BondState.NO_BOND
        state = np.where(bonded, bar.envelope.state(self.largest_slip), off) * (bar.bond.full_weight > 0.0)
        damage = np.where(state == BondState.SEPARATED, 1.0, self.damage)
        slip, stress = self.slip * bonded, self.bond_stress * bonded
        return Profile(bar.line.part, bar.mesh.nodes, slip, stress, damage, strain, force, state)
