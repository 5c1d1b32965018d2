"""Bars and plates on a girder's grid. Their own dofs are relative to the concrete, as in one dimension."""

import math

import numpy as np

from bondfem.arrays import Floats, Integers
from bondfem.case.reinforcement import GirderPlate
from bondfem.fem.continuum import node_dofs
from bondfem.fem.element_group import GROUND, ElementGroup
from bondfem.fem.grid import divided
from bondfem.materials.bond.cohesive_zone import CohesiveZoneLaw, Opening
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.materials.elastic import Elastic
from bondfem.materials.plastic import Plastic, steel
from bondfem.members.girder.bar_mesh import BarMesh, element_length
from bondfem.members.girder.bars import BarElements, Kinematics
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.plane.grid import Grid
from bondfem.parts import PartKind

_BOLT_STRETCH = 0.05  # mm, under its capacity


class Numbering:
    """Hands out dofs after those of the concrete, which `concrete` numbers."""

    def __init__(self, held: np.ndarray, grid: Grid) -> None:
        self.size = 0
        self._places: list[Floats] = []
        on_columns = self.new(held, grid.x)
        between = self.new(np.zeros((len(grid.inner_x), 2), dtype=bool), grid.inner_x)
        self.concrete = np.append(on_columns, between)

    def rank(self) -> Integers:
        """From left to right, which keeps the skyline low."""
        return np.argsort(np.argsort(np.concatenate(self._places), kind="stable"))

    def new(self, held: np.ndarray, x: Floats) -> Integers:
        """`x` gives the position of each row of `held`."""
        self._places.append(np.broadcast_to(x, held.T.shape).T[~held])
        numbers = np.where(held, GROUND, self.size + np.cumsum(~held).reshape(held.shape) - 1)
        self.size += int((~held).sum())
        return numbers


def _stretch(mesh: BarMesh, dofs: Integers, weights: Floats, direction: Floats, slips: Integers) -> Kinematics:
    """Each node moves with two nodes of the concrete, whose `dofs` and `weights` are given, and slips."""
    a, b = mesh.first, mesh.first + 1
    start, end = ((weights[at][:, :, None] * direction[:, None, :]).reshape(len(a), 4) for at in (a, b))
    operator = np.column_stack([-start, end, -np.ones(len(a)), np.ones(len(a))]) / mesh.lengths[:, None]
    all_dofs = np.column_stack([dofs[a], dofs[b], slips[a], slips[b]])
    used = np.abs(operator).max(axis=0) > 1e-9 / mesh.lengths.max()
    return Kinematics(all_dofs[:, used], operator[:, used])


def _nothing() -> Kinematics:
    return Kinematics(np.zeros((0, 1), dtype=np.int64), np.zeros((0, 1)))


def embedded_bar(grid: Grid, line: Reinforcement, numbering: Numbering, spacing: float) -> BarElements:
    """Rebar, a tendon or a strip in a groove, with a node on each upright line that it passes."""
    x, size = grid.lines_at(line.depth(grid.x))
    nodes = []
    for start, end in line.pieces:
        first = min(int(np.searchsorted(x, start - 0.25 * size)), len(x) - 2)
        nodes.append(x[first : max(int(np.searchsorted(x, end + 0.25 * size)), first + 2)])
    mesh = BarMesh(line, nodes, size)
    depth, slips = line.depth(mesh.nodes), numbering.new(mesh.held, mesh.nodes)
    around, weights = grid.in_columns(mesh.nodes, depth)
    direction = np.column_stack([np.ones(len(mesh.first)), (depth[mesh.first] - depth[mesh.first + 1]) / mesh.lengths])
    stretch = _stretch(mesh, numbering.concrete[node_dofs(around)], weights, direction, slips)
    bar = BarElements(line, mesh, slips, _nothing(), stretch, size, spacing, mesh.lump(np.ones(1)))
    if line.part.kind is PartKind.REBAR:
        bar.groups.append(_dowel(line, mesh, numbering.concrete[2 * around + 1], weights))
    return bar


def _dowel(line: Reinforcement, mesh: BarMesh, lifts: Integers, weights: Floats) -> ElementGroup:
    """The bending of round bars, at each node between two elements, up to their plastic moment."""
    inner = np.flatnonzero(np.diff(mesh.first) == 1)
    nodes, before, after = mesh.first[inner, None] + np.arange(3), mesh.lengths[inner], mesh.lengths[inner + 1]
    curvature = np.column_stack([after, -before - after, before]) * (2.0 / (before * after * (before + after)))[:, None]
    # Curvature times the radius of gyration, d / 4, is a strain whose energy acts on the bars' own area.
    operator = (line.area / line.perimeter * curvature)[..., None] * weights[nodes]
    strength = line.source.yield_strength
    law = (
        Elastic(line.source.modulus)
        if strength is None
        else steel(line.source.modulus, 8.0 / (3.0 * math.pi) * strength, None, 0.0)
    )
    return ElementGroup(law, lifts[nodes].reshape(-1, 6), operator.reshape(-1, 6), 0.5 * line.area * (before + after))


def surface_plate(
    grid: Grid, line: Reinforcement, plate: GirderPlate, numbering: Numbering, opening: Opening, scale: float
) -> BarElements:
    """A beam on a mixed-mode interface. Its dofs are slip, opening, and rotation times the element's length."""
    size = min(1.5 * scale * element_length(line, grid.size), 0.5 * grid.size)
    x, _ = grid.lines_at(np.array([0.0 if plate.face == "top" else grid.height]))
    inner = x[(x > plate.start + 0.3 * size) & (x < plate.end - 0.3 * size)]
    mesh = BarMesh(line, [divided([plate.start, *inner, plate.end], size)], size)
    mesh.in_the_wall = grid.is_clamped and plate.start == 0.0
    free = np.zeros_like(mesh.held)
    slips, gaps, turns = numbering.new(np.column_stack([mesh.held, mesh.held, free]), mesh.nodes).T
    outward = 1.0 if plate.face == "top" else -1.0
    around, weights = grid.in_row(mesh.nodes, -1 if plate.face == "top" else 0)
    a, b, length = mesh.first, mesh.first + 1, mesh.lengths[:, None]

    dofs, operator = _stretch(
        mesh, numbering.concrete[node_dofs(around)], weights, np.tile([1.0, 0.0], (len(a), 1)), slips
    )
    # The centre line lies half a thickness from the bond, so bond shear bends the plate and lifts its ends.
    lever = 0.5 * plate.thickness / size * np.array([1.0, -1.0]) / length
    stretch = Kinematics(np.column_stack([dofs, turns[a], turns[b]]), np.hstack([operator, lever]))

    lifts = np.column_stack([numbering.concrete[2 * around + 1], gaps])
    lift = np.column_stack([outward * weights, np.ones(len(gaps))])
    curvatures = []
    for at in 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3.0):
        chord = (12.0 * at - 6.0) / length**2
        curvatures.append(
            np.hstack([chord * lift[a], -chord * lift[b], np.array([6.0 * at - 4.0, 6.0 * at - 2.0]) / (size * length)])
        )
    bent = np.column_stack([lifts[a], lifts[b], turns[a], turns[b]])
    rigidity = line.stiffness * plate.thickness**2 / 12.0
    bending = ElementGroup(
        Elastic(rigidity), np.tile(bent, (2, 1)), np.vstack(curvatures), np.tile(0.5 * mesh.lengths, 2)
    )

    # An anchor's bolts hold the plate, and with it the cover, to the middle of the girder.
    core, core_weights = grid.in_row(mesh.nodes, len(grid.y) // 2)
    bolted, bolts = np.column_stack([lifts, numbering.concrete[2 * core + 1]]), []
    for anchor in plate.anchor:
        distance = np.abs(mesh.nodes - anchor.at)
        gripped = distance <= max(0.5 * anchor.length, distance.min())
        law = Plastic([(0.0, 0.0), (_BOLT_STRETCH, 1.0), (1e4 * _BOLT_STRETCH, 1.01)])
        operator_of_bolts = np.column_stack([lift, -outward * core_weights])[gripped]
        capacity = anchor.capacity or _BOLT_STRETCH * line.stiffness / size
        bolts.append(ElementGroup(law, bolted[gripped], operator_of_bolts, capacity / gripped.sum()))

    def attach(bond: BondSlipLaw, area: Floats) -> list[ElementGroup]:
        law = CohesiveZoneLaw(bond, opening, lagged=True)
        return [ElementGroup(law, np.column_stack([slips, gaps]), np.eye(2)[None], area), bending, *bolts]

    return BarElements(line, mesh, slips, _nothing(), stretch, size, size, mesh.lump(np.ones(1)), attach)
