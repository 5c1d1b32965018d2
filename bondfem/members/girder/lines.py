"""Rebar layers, tendons and plates, described alike: as lines that are bonded to the concrete."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate, Rebar, Tendon
from bondfem.materials.bond.calibrations import kinking_strain, neubauer, pull_off_strength
from bondfem.materials.bond.peeling import interlaminar_energy
from bondfem.materials.bond.shapes import Envelope
from bondfem.materials.elastic import Elastic
from bondfem.materials.plastic import Plastic
from bondfem.members.girder.bar_ends import AnchorageZones, softening
from bondfem.members.girder.concretes import Concretes
from bondfem.members.laws_from_case import axial_law, bar_envelope, plate_envelope
from bondfem.notes import Notes
from bondfem.parts import Part, PartKind
from bondfem.sections.prestress import effective_prestress, pieces, plate_prestress
from bondfem.sections.reinforcement import covered_width, steel_diameter, width_per_plate
from bondfem.sections.statics import raised_loads, with_reactions


@dataclass(frozen=True, eq=False)
class Reinforcement:
    part: Part
    source: Rebar | Tendon | GirderPlate
    pieces: list[tuple[float, float]]
    held: tuple[float, ...]  # ends that cannot slip
    member_ends: tuple[float, float]
    depth: Callable[[Floats], Floats]
    prestress: Callable[[Floats], Floats]
    area: float
    perimeter: float
    law: Elastic | Plastic
    rupture_strain: float | None
    envelope: Envelope
    yield_length: float = math.inf  # over which a ribbed bar has yielded on either side of a crack when it breaks
    splits_first: bool = False  # whether the concrete is tougher than the plate, by Neubauer's criterion
    anchorages: AnchorageZones | None = None  # of ribbed rebar that ends within the member

    @property
    def is_plate(self) -> bool:
        return isinstance(self.source, GirderPlate)

    @property
    def is_ribbed(self) -> bool:
        return not isinstance(self.source, GirderPlate) and self.source.surface == "ribbed"

    @property
    def is_kinked(self) -> bool:
        """Whether it is a sheet that breaks at a crack before it has reached its strength."""
        strength = self.source.strength
        return strength is not None and (self.rupture_strain or math.inf) < strength / self.source.modulus

    @property
    def stiffness(self) -> float:
        return self.source.modulus * self.area

    @property
    def hardening(self) -> float:
        """The slope [MPa] of the law after yield."""
        return self.law.hardening if isinstance(self.law, Plastic) else self.source.modulus

    @property
    def flexibility(self) -> float:
        return self.perimeter / self.stiffness

    @property
    def diameter(self) -> float:
        return 4.0 * self.area / self.perimeter

    @property
    def holds(self) -> list[tuple[float, float]]:
        """The place and the capacity of each anchor, and of each end that cannot slip."""
        anchors = self.source.anchor if isinstance(self.source, GirderPlate) else ()
        return [*((end, math.inf) for end in self.held), *((one.at, one.capacity or math.inf) for one in anchors)]

    def is_held_at(self, end: float) -> bool:
        anchors = self.source.anchor if isinstance(self.source, GirderPlate) else ()
        return end in self.held or any(abs(anchor.at - end) <= 0.5 * anchor.length for anchor in anchors)

    def _inside(self, x: Floats) -> Floats:
        """Return how far each x lies inside each piece. An end that is held at the member's end is no limit."""
        runs_on = [end for end in self.member_ends if self.is_held_at(end)]
        return np.array(
            [
                np.minimum(x - (-np.inf if start in runs_on else start), (np.inf if end in runs_on else end) - x)
                for start, end in self.pieces
            ]
        )

    def developed(self, x: Floats, length: float) -> Floats:
        """Return the share that counts at each x. It rises over `length` around each end."""
        return np.minimum(np.clip(0.5 + self._inside(x) / length, 0.0, 1.0).sum(axis=0), 1.0)

    def anchored(self, x: Floats, length: Floats) -> Floats:
        """Return the share that is anchored beyond a crack at each x. It rises over `length` from each end."""
        return np.minimum(np.clip(self._inside(x) / length, 0.0, 1.0).sum(axis=0), 1.0)

    def covers(self, x: Floats) -> Floats:
        return np.sum([(start <= x) & (x <= end) for start, end in self.pieces], axis=0, dtype=float)


def lines_of(case: Girder, concretes: Concretes, notes: Notes) -> list[Reinforcement]:
    steel: list[tuple[Part, Rebar | Tendon]] = [(Part(PartKind.REBAR, i), rebar) for i, rebar in enumerate(case.rebar)]
    steel += [(Part(PartKind.TENDON, i), tendon) for i, tendon in enumerate(case.tendon)]
    lines = [_steel_line(case, part, source, concretes, notes) for part, source in steel if pieces(case, source)]
    return lines + [
        _plate_line(case, Part(PartKind.PLATE, i), plate, concretes, notes) for i, plate in enumerate(case.plate)
    ]


def _steel_line(case: Girder, part: Part, steel: Rebar | Tendon, concretes: Concretes, notes: Notes) -> Reinforcement:
    depth: Callable[[Floats], Floats]
    if isinstance(steel, Tendon):
        tendon = steel
        depth, prestress = tendon.depth_at, lambda x: effective_prestress(case, tendon, x, concretes.main.modulus)
        estimated_as = "a usual wire"
        held = () if steel.transfer_length else case.extent(steel)
    else:
        depth, prestress = _constant(steel.depth), _constant(0.0)
        estimated_as = "one bar per 100 mm of width, two at least"
        held = case.ends
    diameter = steel_diameter(steel, concretes.outline)
    notes.choose(f"{part}.diameter", steel.diameter, diameter, "mm", estimated_as)
    if "modulus" not in steel.model_fields_set:
        notes.default(f"{part}.modulus", steel.modulus, "MPa", "EN 1992-1-1, 3.2.7")
    around = concretes.layer_at(float(depth(np.array(sum(case.extent(steel)) / 2.0))))
    # A bar that has yielded keeps a bond stress of about the tensile strength, as in the tension chord model.
    hardening = (steel.strength or math.inf) - steel.yield_strength
    yield_length = max(hardening * diameter / (4.0 * concretes.materials[around].tensile_strength), diameter)
    envelope = bar_envelope(steel.bond, concretes.tables[around], steel.surface, f"{part}.bond", notes)
    free_ends, anchorages = [end for piece in pieces(case, steel) for end in piece if end not in held], None
    if isinstance(steel, Rebar) and free_ends and not steel.bond.is_given:
        envelope, full = softening(envelope), steel.strength or steel.yield_strength
        if steel.surface == "ribbed":
            strength = concretes.tables[around].strength
            anchorages = AnchorageZones(case, free_ends, steel.depth, steel.area, diameter, strength, full)
    return Reinforcement(
        part,
        steel,
        pieces(case, steel),
        held,
        case.ends,
        depth,
        prestress,
        steel.area,
        4.0 * steel.area / diameter,
        *axial_law(steel, str(part), notes),
        envelope,
        yield_length,
        anchorages=anchorages,
    )


def _plate_line(case: Girder, part: Part, plate: GirderPlate, concretes: Concretes, notes: Notes) -> Reinforcement:
    height, grooved = case.section.depth, plate.mounting == "groove"
    face_depth, face_width = case.section.corners[0 if plate.face == "top" else -1]
    if not grooved and covered_width(case, plate) > face_width * (1.0 + 1e-9):
        notes.warn(
            f"The plates beside {part} are wider than the face. Each is taken as bonded to the concrete, "
            "which overrates layers on top of each other: give those as one thicker plate."
        )
    own_width = width_per_plate(case, plate)
    arm = _shear_span(case, plate)
    envelope = plate_envelope(plate.bond, plate, concretes.table_at(face_depth), own_width, str(part), notes, arm)
    law, rupture_strain = axial_law(plate, str(part), notes)
    if rupture_strain is None and plate.yield_strength is None:
        notes.warn(f"{part}.strength is not given, so the plate cannot break, however far it is strained.")
    elif rupture_strain is not None and plate.yield_strength is None and not grooved:
        nominal, rupture_strain = rupture_strain, min(rupture_strain, kinking_strain(plate.thickness))
        if rupture_strain < nominal:
            source = "fitted to published beam tests: a thin sheet is kinked at wide cracks"
            notes.default(f"{part}: strain at rupture", 1e3 * rupture_strain, "‰", source)

    face = concretes.table_at(face_depth)
    toughness = neubauer(
        face.pull_off_strength or pull_off_strength(face.strength), plate.width, own_width
    ).fracture_energy

    return Reinforcement(
        part,
        plate,
        [(plate.start, plate.end)],
        (plate.start, plate.end) if plate.anchorage == "mechanical" else (),
        case.ends,
        _constant(plate.centre_depth(height)),
        partial(plate_prestress, plate),
        plate.count * plate.width * plate.thickness,
        plate.count * plate.perimeter,
        law,
        rupture_strain,
        envelope,
        splits_first=plate.yield_strength is None and not grooved and toughness > interlaminar_energy(),
    )


def _shear_span(case: Girder, plate: GirderPlate) -> float:
    """The length over which the plate takes up its force. It is that of the shear spans under two equal loads."""
    x = np.linspace(plate.start, plate.end, 201)
    sign = 1.0 if plate.face == "bottom" else -1.0
    moment = np.maximum(sign * with_reactions(case, raised_loads(case)).moment(x), 0.0)
    changes = np.abs(np.diff(moment))
    if (total := float(changes.sum())) <= 1e-9 * moment.max():
        return 0.0
    return float(np.sqrt(changes).sum() ** 2 / total * (x[1] - x[0]) * np.ptp(moment) / total)


def _constant(value: float) -> Callable[[Floats], Floats]:
    return lambda x: np.full(np.shape(x), value)
