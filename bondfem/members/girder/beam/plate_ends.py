"""Cover separation: the plate's force near a free end against the tooth of cover that has to take it up."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats, largest
from bondfem.case.reinforcement import GirderPlate
from bondfem.materials.concrete import default_fracture_energy
from bondfem.mechanics import cover_tooth
from bondfem.members.girder import tested_ranges
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.beam.model import BeamModel
from bondfem.members.girder.beam.web import effective_depth
from bondfem.members.girder.modes.debonding import PlateEndDebonding
from bondfem.members.girder.state import GirderState
from bondfem.sections.statics import Forces
from bondfem.solvers.system import State

_SPREAD = 3.0  # plate widths: in a slab, a strip tears out only the cover near it


class CoverSeparation(PlateEndDebonding):
    def criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        if bar.line.is_plate:
            yield from (self._criterion(bar, side) for side in (0, 1))

    def _criterion(self, bar: BarElements, side: int) -> Criterion:
        assert isinstance(self.model, BeamModel)
        end, part = PlateEnd(self.model, bar, 1.0 - 2.0 * side), bar.line.part

        def utilisations(state: State) -> Floats:
            return np.array([end.utilisation(state.force)])

        def remove(_: int) -> None:
            self.plates.tear_off(part, side)

        return Criterion("cover-separation", part, np.array([end.position]), utilisations, self.name, remove)

    def review(self, peak: GirderState, is_near: bool) -> None:
        if is_near:
            tested_ranges.check_plate_ends(self.model.case, self.notes)


class PlateEnd:
    """Made when the plate is bonded. `inwards` is +1 for its left end, and -1 for its right one."""

    def __init__(self, model: BeamModel, bar: BarElements, inwards: float) -> None:
        plate, case, height = bar.line.source, model.case, model.case.section.depth
        assert isinstance(plate, GirderPlate)
        self._model, self._bar, self._plate = model, bar, plate
        self.position = end = plate.start if inwards > 0.0 else plate.end
        self._sign = sign = 1.0 if plate.face == "bottom" else -1.0
        self._tooth = tooth = model.crack_spacing(sign)
        self._inner_crack = end + inwards * tooth
        self._depth = depth = float(effective_depth(model.lines, height, np.array([end]), np.array([sign]))[0])

        # Inclined cracks shift the plate's force towards its end, by up to the effective depth.
        shifted = np.clip(end + inwards * np.linspace(0.0, tooth + depth, 9), *case.ends)
        peaks = np.clip(
            [*case.supports, *(load.at for load in case.load if load.at is not None)], *np.sort(shifted)[[0, -1]]
        )
        self._moment = model.influence(Forces.moment, x := np.append(shifted, peaks))
        # Only the moment that opens cracks further, after the plate was bonded, stretches it.
        at_bonding = self._moment(model.system.state.force, model.supports.stress)
        self._threshold = np.maximum(sign * at_bonding, model.decompression_moment(x, sign))

        # Plates that end beside this one load the same tooth.
        self._sharing = {
            other: max(1.0 - abs(other.line.pieces[0][inwards < 0.0] - end) / depth, 0.0)
            for other in model.bars
            if isinstance(other.line.source, GirderPlate) and other.line.source.face == plate.face
        }
        self._holds = [
            (float(self._reach(abs(one.at - end) - 0.5 * one.length)), one.capacity or math.inf) for one in plate.anchor
        ]
        self._holds += [(1.0, math.inf)] * (plate.anchorage == "mechanical") + [(1.0, self._held_by_wraps(inwards))]
        self._prestress = {other: self._prestress_of(other) for other in self._sharing}
        self._section = cache(self._cracked_section)

    def _prestress_of(self, bar: BarElements) -> tuple[float, float]:
        """The force at the end itself, and what a gradient anchorage adds along the tooth."""
        at_the_end, later = (bar.line.prestress(np.array([self.position, self._inner_crack])) * bar.line.area).tolist()
        return max(at_the_end, 0.0), max(later - at_the_end, 0.0)

    def _reach(self, distance: Any) -> Any:
        """How much of an anchor counts at this distance from the end: all of it on the tooth, and then ever less."""
        return np.interp(distance, [self._tooth, self._tooth + 2.0 * self._depth], [1.0, 0.0])

    def _held_by_wraps(self, inwards: float) -> float:
        """A wrap clamps the cover, and holds as much of the plate's force as it can carry itself (ACI 440.2R)."""
        case, held = self._model.case, 0.0
        bars = self._depth if self._sign > 0.0 else case.section.depth - self._depth
        for bonded in self._model.wraps:
            ends = inwards * (np.array(case.extent(bonded.wrap)) - self.position)
            near, far = np.clip(np.sort(ends), 0.0, self._tooth + 2.0 * self._depth)
            distance = np.linspace(near, far, 41)
            held += bonded.across_the_cover(bars) * float(np.trapezoid(self._reach(distance), distance))
        return held

    def _cracked_section(self, in_place: tuple[BarElements, ...]) -> tuple[Floats, float]:
        """The force of each plate per unit of moment, and the force under which the cover tears off."""
        model, x, height = self._model, np.array(self._inner_crack), self._model.case.section.depth
        shares = [max(self._sharing.get(bar, 0.0), float(bar.line.developed(x, self._depth))) for bar in in_place]
        stiffness = np.array([bar.line.stiffness for bar in in_place]) * shares
        depths = np.array([float(bar.line.depth(x)) for bar in in_place])
        depths = depths if self._sign > 0.0 else height - depths
        axis, rigidity = model.concretes.cracked_section(stiffness, depths, self._sign)
        ending = stiffness * [self._sharing.get(bar, 0.0) for bar in in_place]
        face_depth, face_width = model.case.section.corners[-1 if self._sign > 0.0 else 0]
        material = model.concretes.materials[model.concretes.layer_at(face_depth)]
        # The crack runs along the outermost bars, so the steep weight leaves little to those further in.
        weights = stiffness * [not bar.line.is_plate for bar in in_place] * np.clip(depths / height, 0.0, 1.0) ** 20
        bars = float((weights @ depths + 1e-9 * self._depth) / (weights.sum() + 1e-9))
        cover = max(float(depths[in_place.index(self._bar)]) - bars, 0.0)
        bonded = sum(self._sharing.get(bar, 0.0) * bar.line.perimeter for bar in in_place)
        energy = model.concretes.table_at(face_depth).fracture_energy or default_fracture_energy(material.strength)
        fracture = cover_tooth.fracture_force(float(ending.sum()), min(bonded, face_width), self._tooth, energy)
        root = cover_tooth.root_stress(1.0, min(face_width, _SPREAD * bonded), cover, self._tooth)
        peeling = cover_tooth.peeling_factor(self._plate.modulus, self._plate.thickness, self._plate.perimeter)
        resistance = cover_tooth.separation_force(fracture, root, material.tensile_strength) / peeling
        return ending * np.maximum(depths - axis, 0.0) / rigidity, resistance

    def _cracking(self) -> float:
        """The strain of the face at the plate's end over its cracking strain, from 0 to 1."""
        model, material = self._model, self._model.concretes.main
        strain = np.interp(self.position, model.stations, model.face_strains()[self._sign > 0.0])
        return float(np.clip(strain * material.modulus / material.tensile_strength, 0.0, 1.0))

    def utilisation(self, force: float) -> float:
        in_place = tuple(bar for bar in self._model.bars if bar.is_in_place or bar is self._bar)
        per_moment, resistance = self._section(in_place)
        moments = self._sign * self._moment(force, self._model.supports.stress) - self._threshold
        moment, demand = max(0.0, *moments.tolist()), 0.0
        for bar, share in zip(in_place, per_moment, strict=True):
            if weight := self._sharing.get(bar, 0.0):
                forces, (prestress, gradual) = bar.force, self._prestress[bar]
                # A gradient anchorage brings its prestress in gradually. That loads the tooth once there is one.
                carried = gradual * self._cracking() if gradual else 0.0
                simulated = float(np.interp(self._inner_crack, bar.mesh.middles, forces)) - gradual + carried
                # The tooth's cracks need not have opened in the beam model, so the cracked section sets a floor.
                floor = min(share * moment + weight * (prestress + carried), weight * largest(forces))
                demand += max(floor, weight * simulated)
        held = sum(reach * min(capacity, demand) for reach, capacity in self._holds)
        return float(max(demand - held, 0.0) / resistance)
