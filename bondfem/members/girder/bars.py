"""A bond line as finite elements. Its dofs are slips, so its strain is the concrete's plus the slip's gradient."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats, Integers
from bondfem.case.reinforcement import GirderPlate
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.materials.plastic import Plastic
from bondfem.members import bond_mesh
from bondfem.members.girder.bar_mesh import BarMesh
from bondfem.members.girder.lines import Reinforcement


class Kinematics(NamedTuple):
    dofs: Integers
    operator: Floats


class BarElements:
    """The groups of one line. `slips` numbers its nodes.

    The elements that cross a crack, of length `gap`, are apart from those `within` the teeth. `bonded` is the length of
    bond that each node stands for. `attach` gives the bond group and any others, if a spring on the slip will not do.
    """

    def __init__(
        self,
        line: Reinforcement,
        mesh: BarMesh,
        slips: Integers,
        within: Kinematics,
        across: Kinematics,
        gap: float,
        spacing: float,
        bonded: Floats,
        attach: Callable[[BondSlipLaw, Floats], list[ElementGroup]] | None = None,
    ) -> None:
        self.line, self.mesh = line, mesh
        law, self._concentration = line.law, 1.0
        if isinstance(law, Plastic) and line.is_ribbed:
            # The bond law does not weaken at yield, so the element in the crack takes the stretch of the yielded zone.
            reach = line.yield_length
            spread = reach if reach < 0.5 * spacing else spacing * (1.0 - 0.25 * spacing / reach)
            self._concentration = max(spread / gap, 1.0)
            law = law.concentrated(self._concentration)
        volume = line.area * mesh.lengths
        self._within, self._across = (
            ElementGroup(line.law, *within, volume[~mesh.crosses]),
            ElementGroup(law, *across, volume[mesh.crosses]),
        )
        self.envelope = bond_mesh.resolvable(line.envelope, line.flexibility, min(mesh.size, float(mesh.lengths.max())))
        if line.anchorages is not None:
            bonded = line.anchorages.bonded_lengths(mesh.nodes, mesh.first, bonded, self.envelope.peak_stress)
        bond, area = BondSlipLaw(self.envelope, line.source.bond.unloading == "retrace"), line.perimeter * bonded
        self.bond, *others = [ElementGroup(bond, slips[:, None], [1.0], area)] if attach is None else attach(bond, area)
        self.groups = [self._within, self._across, self.bond, *others, *self._anchors(slips)]
        self.was_bonded, self._is_whole = not line.is_plate, True
        self._elements = np.flatnonzero(~mesh.crosses), np.flatnonzero(mesh.crosses)
        self.slip_dofs = slips[slips >= 0]

    def _anchors(self, slips: Integers) -> list[ElementGroup]:
        groups = []
        for anchor in self.line.source.anchor if isinstance(self.line.source, GirderPlate) else ():
            distance = np.abs(self.mesh.nodes - anchor.at)
            gripped = np.flatnonzero(distance <= max(0.5 * anchor.length, distance.min()))
            gripped = np.array([0]) if self.mesh.in_the_wall and anchor.at <= 0.5 * anchor.length else gripped
            share = self.mesh.lump(np.ones(1))[gripped]
            # An anchor takes up its capacity within the slip that the bond needs to let go.
            capacity, slip = anchor.capacity or self.line.stiffness, self.envelope.final_slip
            law = Plastic([(0.0, 0.0), (slip, 1.0), (1e4 * slip, 1.01)])
            groups.append(ElementGroup(law, slips[gripped, None], [1.0], capacity * share / share.sum()))
        return groups

    def _by_element(self, within: Floats, across: Floats) -> Floats:
        values = np.empty(len(self.mesh.first))
        values[self._elements[0]], values[self._elements[1]] = within, across
        return values

    def _axial(self, by_element: Floats) -> list[tuple[ElementGroup, Floats]]:
        return [(self._within, by_element[~self.mesh.crosses]), (self._across, by_element[self.mesh.crosses])]

    @property
    def is_in_place(self) -> bool:
        return not self.bond.absent

    @property
    def intact(self) -> Floats:
        """The share of each element that is in place."""
        return self._by_element(*(group.weight / group.full_weight for group in (self._within, self._across)))

    @property
    def strain(self) -> Floats:
        """Of each element, with any prestrain; zero where it is broken or not yet bonded."""
        within, across = self._within, self._across
        spread = across.strain
        if self._concentration > 1.0:
            elastic = across.stress / self.line.source.modulus
            spread = elastic + (spread - elastic) / self._concentration
        if self._is_whole:
            return self._by_element(within.strain, spread)
        return self._by_element(within.strain * (within.weight > 0.0), spread * (across.weight > 0.0))

    @property
    def force(self) -> Floats:
        within, across = self._within, self._across
        return self._by_element(within.stress * within.weight, across.stress * across.weight) / self.mesh.lengths

    def prestress_forces(self, size: int) -> Floats:
        return np.sum(
            [group.nodal_forces(stress, size) for group, stress in self._axial(self.line.prestress(self.mesh.middles))],
            axis=0,
        )

    def shorten(self, shrinkage: float) -> None:
        """The concrete's shrinkage acts like a swelling of the steel in it."""
        for group in (self._within, self._across):
            group.initial_strain[:] = shrinkage

    def install(self, displacements: Floats) -> None:
        self.was_bonded = self._is_whole = True
        for group, stress in self._axial(self.line.prestress(self.mesh.middles)):
            group.install(displacements, stress / self.line.source.modulus)
        for group in self.groups[2:]:
            group.install(displacements)

    def reduce(self, share_by_element: Floats) -> None:
        self._is_whole = False
        for group, share in self._axial(share_by_element):
            group.reduce(share)

    def remove(self) -> None:
        self._is_whole = False
        for group in self.groups:
            group.reduce(0.0)

    def snapshot(self) -> Floats:
        """What a `BarState` needs of the last trial state."""
        bond, elements, rows = self.bond, len(self.mesh.first), np.zeros((6, len(self.mesh.nodes)))
        rows[0], rows[1], rows[2], rows[3] = bond.strain, bond.stress, BondSlipLaw.reached(bond.points), bond.weight
        rows[4, :elements], rows[5, :elements] = self.strain, self.force
        return rows
