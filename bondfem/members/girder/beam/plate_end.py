"""How near the cover at one end of a plate is to tearing off, from the moment and the shear there."""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from bondfem import fitted
from bondfem.arrays import Floats
from bondfem.case.reinforcement import GirderPlate
from bondfem.mechanics import plate_end as rules
from bondfem.mechanics.shear_resistance import STIRRUP_MODULUS, inclined_cracking_stress
from bondfem.members.girder.beam.web import effective_depth, needed_stirrups, tension_steel
from bondfem.members.girder.beam.web_resistance import covered_share
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.statics_check import plastic_resistance
from bondfem.parts import Part
from bondfem.sections.cracking import cracked_section
from bondfem.sections.statics import Forces

_PLACES = 9  # from the end out to the support


class _Resistance(NamedTuple):
    moment: Floats  # beyond decompression, at each of the places
    shear: Floats
    force_per_moment: float  # of the plates that end here
    prestress: float  # of those plates, near the end
    prestress_share: float  # what a gradient brings in along one tooth, over the force that their bond anchors


class PlateEnd:
    """Made when the plate is bonded. `inwards` is +1 for its left end, and -1 for its right one."""

    def __init__(self, model: GirderModel, line: Reinforcement, inwards: float) -> None:
        plate, case = line.source, model.case
        assert isinstance(plate, GirderPlate)
        self._model, self._line, self._plate, self._inwards = model, line, plate, inwards
        self.position = end = plate.start if inwards > 0.0 else plate.end
        self._sign = sign = 1.0 if plate.face == "bottom" else -1.0
        self._tooth = model.crack_spacing(sign)
        here, height = np.array([end]), case.section.depth
        self._depth = depth = float(effective_depth(model.lines, height, here, np.array([sign]))[0])

        # A shorter plate holds no more than a longer one. So the end is also tried further out, up to the support.
        outer = [x for x in (*case.supports, *case.ends) if inwards * (end - x) >= 0.0]
        self._places = places = np.linspace(end, min(outer, key=lambda x: abs(x - end), default=end), _PLACES)
        further_in = np.clip(places + inwards * depth, *case.ends)
        anchored = np.clip(end + inwards * np.linspace(0.0, self._tooth + depth, 5), *case.ends)
        self._moments = model.influence(Forces.moment, np.concatenate([places, further_in, anchored]))
        self._decompression = model.decompression_moment(places, sign)
        self._lift = sign * inwards * model.tendon_lift(places)
        # Only the moment that opens cracks further, after the plate was bonded, stretches it.
        at_bonding = sign * self._moments(model.system.state.force, model.supports.stress)[2 * _PLACES :]
        self._unstrained = np.maximum(at_bonding, model.decompression_moment(anchored, sign))

        # Plates that end beside this one load the same cover.
        self._sharing = {
            other: max(1.0 - abs(other.pieces[0][inwards < 0.0] - end) / depth, 0.0)
            for other in model.lines
            if isinstance(other.source, GirderPlate) and other.source.face == plate.face
        }
        self._holds = [
            (float(self._reach(abs(one.at - end) - 0.5 * one.length)), one.capacity or math.inf) for one in plate.anchor
        ]
        self._holds.append((1.0, math.inf if plate.anchorage == "mechanical" else self._held_by_wraps()))
        self._resistance = cache(self._resistance_with)

    def utilisation(self, force: float) -> float:
        """Return demand over capacity under this raised force [N], with the reactions of the last trial."""
        resistance = self._resistance(self._model.parts_in_place() | {self._line.part})
        moments = self._sign * self._moments(force, self._model.supports.stress)
        at_places, further_in, anchored = moments[:_PLACES], moments[_PLACES : 2 * _PLACES], moments[2 * _PLACES :]
        rise = np.maximum(further_in - at_places, 1e-9)
        shear = np.maximum(rise / self._depth - self._lift, 0.0)
        bending = np.maximum(at_places - self._decompression, 0.0)
        ratios = np.hypot(bending / resistance.moment, shear / resistance.shear)
        # An end that lies a depth inside the compressed part of the face meets no crack.
        stretched = np.minimum.accumulate(np.minimum(np.maximum(further_in / rise, at_places > 0.0), 1.0))
        ratio = float((stretched * ratios).max())
        # Prestress loads the cover only as far as that has cracked, which it has by the unscaled resistance.
        cracked = min(fitted.END_SHEAR_FACTOR.value * ratio, 1.0)
        demand = math.hypot(ratio, cracked * resistance.prestress_share)

        pull = resistance.force_per_moment * max(float((anchored - self._unstrained).max()), 0.0)
        pull = max(pull + resistance.prestress, 1e-9)
        held = sum(reach * min(capacity, pull) for reach, capacity in self._holds)
        return demand * max(1.0 - held / pull, 0.0)

    def _reach(self, distance: Any) -> Any:
        """Return how much of an anchor counts at this distance from the end: all on the first tooth, then ever less."""
        return np.interp(distance, [self._tooth, self._tooth + 2.0 * self._depth], [1.0, 0.0])

    def _held_by_wraps(self) -> float:
        """A wrap clamps the cover, and holds as much of the plate's force as it can carry itself (ACI 440.2R)."""
        case, held = self._model.case, 0.0
        bars = self._depth if self._sign > 0.0 else case.section.depth - self._depth
        for bonded in self._model.wraps:
            ends = self._inwards * (np.array(case.extent(bonded.wrap)) - self.position)
            near, far = np.clip(np.sort(ends), 0.0, self._tooth + 2.0 * self._depth)
            distance = np.linspace(near, far, 41)
            held += bonded.across_the_cover(bars) * float(np.trapezoid(self._reach(distance), distance))
        return held

    def _resistance_with(self, in_place: frozenset[Part]) -> _Resistance:
        model, places, sign, depth = self._model, self._places, self._sign, self._depth
        concretes, section, modulus = model.concretes, model.case.section, self._plate.modulus
        lines = [line for line in model.lines if line.part in in_place]
        ending = np.array([self._sharing.get(line, 0.0) for line in lines])
        going_on = (1.0 - ending) * np.column_stack([line.developed(places, depth) for line in lines])
        stiffness = np.array([line.stiffness for line in lines])
        depths = np.column_stack([line.depth(places) for line in lines])
        if sign < 0.0:
            depths = section.depth - depths
        plated, bare = (
            [
                cracked_section(concretes.outline, concretes.main.modulus, share * stiffness, levels, sign)
                for share, levels in zip(shares, depths, strict=True)
            ]
            for shares in (going_on + ending, going_on)
        )
        added = [
            one.bending_stiffness / max(other.bending_stiffness, 1.0) for one, other in zip(plated, bare, strict=True)
        ]

        # A strip in a groove counts as a plate of the same area that is as wide as its bonded sides.
        bonded, face = float(ending @ [line.perimeter for line in lines]), section.face_width(self._plate.face)
        width, bonded = max(section.web_width, min(face, rules.WIDEST_SPREAD * bonded)), min(bonded, face)
        ratios = rules.EndRatios(
            np.maximum(np.array(added) - 1.0, 1e-6),
            modulus / concretes.main.modulus,
            float(ending @ stiffness) / (modulus * bonded * depth),
            max(width / bonded, 1.0),
        )
        steel = {
            line: shares * line.area * line.source.yield_strength
            for line, shares in zip(lines, going_on.T, strict=True)
            if line.source.yield_strength is not None
        }
        cracking = concretes.main.tensile_strength * concretes.outline.section_modulus(sign)
        bending = np.maximum(plastic_resistance(model, places, sign, steel) - self._decompression, cracking)

        inner = self.position + self._inwards * np.array([self._tooth, self._tooth + depth])
        pulls = (share * line.area * line.prestress(inner) for line, share in zip(lines, ending, strict=True))
        on_the_tooth, prestress = sum(pulls, np.zeros(2))
        anchorable = math.sqrt(2.0 * self._line.envelope.cohesive_energy * bonded * float(ending @ stiffness))
        shear = self._concrete_shear(width) + self._stirrup_shear(rules.stirrup_strain(ratios))
        below_the_axis = np.maximum(depths[0] - plated[0].neutral_axis, 0.0)
        return _Resistance(
            fitted.END_MOMENT_FACTOR.value * rules.debonding_moment(ratios, bending),
            fitted.END_SHEAR_FACTOR.value * shear,
            float(ending * stiffness @ below_the_axis) / plated[0].bending_stiffness,
            float(prestress),
            float(on_the_tooth) / anchorable,
        )

    def _concrete_shear(self, width: float) -> Floats:
        model, height, area = self._model, self._model.case.section.depth, width * self._depth
        steel = tension_steel(model.lines, height, self._places, np.full(_PLACES, self._sign))[0]
        strength = model.concretes.table_at(height if self._sign > 0.0 else 0.0).strength
        return area * inclined_cracking_stress(self._depth, steel / area, strength, model.precompression(self._places))

    def _stirrup_shear(self, strain: Floats) -> Floats:
        model, depth, stress = self._model, self._depth, STIRRUP_MODULUS * strain
        if not model.case.can_fail_in_shear:
            ratio, yield_strength = needed_stirrups(model.case, model.largest_shear, depth)
            return ratio * model.case.section.web_width * depth * np.minimum(stress, yield_strength)
        shear, middles = np.zeros(_PLACES), self._places + 0.5 * self._inwards * depth
        for zone in model.case.stirrups or ():
            area = covered_share(model, zone, middles, 2.0 * depth) * zone.area_per_length * depth
            shear += area * np.minimum(stress, zone.yield_strength)
        return shear
