"""The shear resistance along a girder: a diagonal crack with a truss across it, and struts from near loads."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from bondfem import fitted
from bondfem.arrays import Flags, Floats, Integers
from bondfem.case.web import Stirrups, Wrap
from bondfem.mechanics import shear_resistance as rules
from bondfem.members.girder.beam.control_sections import (
    DIRECTNESS,
    PERMANENT,
    RAISED,
    BendingTables,
    ControlSections,
    cracked_share,
    shear_utilisations,
)
from bondfem.members.girder.beam.section_strains import ROTATIONS, SectionStrains
from bondfem.members.girder.beam.web import effective_depth, web_cracking_shear
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.model import GirderModel
from bondfem.parts import Part
from bondfem.sections.statics import Forces, as_forces, self_weight

_CRACK_SPACING_WITH_STIRRUPS = 300.0  # takes the place of the depth in the size effect, as in CSA A23.3
_WIDEST_SPACINGS = (1.5, 3.0)  # of stirrups or strips, in lever arms: between these, a crack learns to avoid them
_CLEAR = 0.5  # depths from the edge of a bearing to the first control section. Muttoni and Fernández Ruiz (2008)
_HOLDS_A_CRACK = 0.5  # of the least stirrups: from this much on, a web outlives its first diagonal crack
_SECTIONS_PER_DEPTH = 4
_FLATTEST = float(rules.flattest_strut(0.0))


class WebResistance:
    """It depends on the section forces alone, so it is as steady as statics."""

    def __init__(self, model: GirderModel, aggregate_size: float) -> None:
        case, concretes, self._model = model.case, model.concretes, model
        self.positions = x = _control_sections(model)
        self._signs = signs = np.where(model.moments_near_failure(x) >= 0.0, 1.0, -1.0)
        self._depth = depth = effective_depth(model.lines, case.section.depth, x, signs)
        self._lever, self._width = rules.LEVER_ARM * depth, float(case.section.web_width)
        self._strength = strength = float(concretes.table_at(0.5 * case.section.depth).strength)
        self._strains = SectionStrains(model, x, depth)
        self._bending: dict[frozenset[Part], BendingTables] = {}
        self._shear, self._moment = model.influence(Forces.shear, x), model.influence(Forces.moment, x)
        self._shifted = model.influence(Forces.moment, self._largest_moment_nearby())

        across, along = self._ties()
        self._spread = np.minimum(across / (self._lever * self._width * rules.least_stirrup_stress(strength)), 1.0)
        near_loads, counts = self._near_loads((across + along) / self._lever)
        tensile = concretes.main.tensile_strength
        self._sections = ControlSections(
            self._width * depth + np.where(signs > 0.0, *map(concretes.outline.flange_shear_area, (1.0, -1.0))),
            depth,
            depth - self._spread * np.maximum(depth - _CRACK_SPACING_WITH_STIRRUPS, 0.0),
            model.tendon_lift(x),
            web_cracking_shear(concretes, self._width, model.precompression(x)),
            np.column_stack([model.decompression_moment(x, sign) for sign in (1.0, -1.0)]),
            np.tile([tensile * concretes.outline.section_modulus(sign) for sign in (1.0, -1.0)], (len(x), 1)),
            across,
            along,
            np.append(0, np.cumsum(counts)),
            near_loads,
            float(case.section.depth),
            self._width,
            strength,
            rules.rough_aggregate(aggregate_size, strength),
        )

    def utilisations(self, force: float, reactions: Floats, in_place: frozenset[Part]) -> Floats:
        """Return demand over capacity at each control section."""
        if in_place not in self._bending:
            self._bending[in_place] = BendingTables(ROTATIONS, *self._strains.tables(in_place), self._chord(in_place))
        found = np.empty(len(self.positions))
        forces = (effect(force, reactions) for effect in (self._shear, self._moment, self._shifted))
        shear_utilisations(self._sections, self._bending[in_place], float(force), *forces, found)
        return found

    def bond(self, plate: Reinforcement, force: float, reactions: Floats, in_place: frozenset[Part]) -> None:
        """Take in a plate that is being bonded under this load."""
        moments, web = self._moment(force, reactions), self._sections
        faces = np.arange(len(moments)), (moments < 0.0).astype(int)
        over_cracking = (np.abs(moments) - web.decompression[faces]) / web.cracking[faces]
        self._strains.bond(plate, moments, in_place, np.array([cracked_share(one) for one in over_cracking]))

    @cached_property
    def brittleness(self) -> Floats:
        """For each section, 1 in a slender web without stirrups or wraps, and 0 where those or a direct strut help."""
        web, model = self._sections, self._model
        force, loads = model.system.force_scale, web.near_loads
        direct = (loads[:, PERMANENT] + force * loads[:, RAISED]) * loads[:, DIRECTNESS]
        direct = np.diff(np.append(0.0, np.cumsum(direct))[web.first_near_load])
        shear = self._shear(force, model.elastic_reactions(force))
        unreinforced = np.clip(1.0 - self._spread / _HOLDS_A_CRACK, 0.0, 1.0)
        return np.asarray(unreinforced * np.clip(1.0 - direct * shear / (shear**2 + 1e-9), 0.0, 1.0))

    def crossed_by(self, plate: Reinforcement) -> Flags:
        """Return whether the crack of each section opens across this plate."""
        is_stretched = self._signs * (plate.depth(self.positions) - 0.5 * self._model.case.section.depth) > 0.0
        return is_stretched & (plate.covers(self.positions) > 0.0)

    def wraps_at(self, position: float) -> str:
        """Return how the wraps at the nearest section give way, or nothing if there are none."""
        at = int(np.abs(self.positions - position).argmin())
        if not self._wrapped[at]:
            return ""
        return "broke" if self._wraps_break[at] else "debonded"

    def _largest_moment_nearby(self) -> Floats:
        """Return the place of the largest moment within a lever arm of each section."""
        case, x, lever = self._model.case, self.positions[:, None], self._lever[:, None]
        peaks = np.array([*case.supports, *case.load_positions])
        tried = np.hstack([x + lever * np.linspace(-1.0, 1.0, 9), np.clip(peaks, x - lever, x + lever)])
        tried = np.clip(tried, *case.ends)
        best = (self._signs[:, None] * self._model.moments_near_failure(tried)).argmax(axis=1)
        return tried[np.arange(len(tried)), best]

    def _chord(self, in_place: frozenset[Part]) -> Floats:
        """Return the axial stiffness [N] of the reinforcement in the stretched half of each section."""
        stiffness, height = np.ones(len(self.positions)), self._model.case.section.depth
        for line in self._model.lines:
            if line.part in in_place:
                below_the_middle = self._signs * (line.depth(self.positions) / height - 0.5)
                share = np.clip(0.5 + 5.0 * below_the_middle, 0.0, 1.0)
                stiffness += share * line.source.modulus * self._strains.areas[line.part]
        return stiffness

    def _ties(self) -> tuple[Floats, Floats]:
        """Return the two parts [N] of what stirrups and wraps carry: the one that grows with cot θ, and the other."""
        across, along = np.zeros((2, len(self.positions)))
        for zone in self._model.case.stirrups or ():
            across += self._crossing(zone, zone.spacing) * zone.area_per_length * zone.yield_strength * self._lever
        self._wraps_break, self._wrapped = np.zeros((2, len(across)), dtype=bool)
        sections = list(zip(self._depth, self._signs > 0.0, strict=True))
        for bonded in self._model.wraps:
            found = {section: bonded.across_a_shear_crack(*section) for section in set(sections)}
            held, breaks = np.array([found[section] for section in sections]).T
            gap = (bonded.wrap.spacing or 0.0) * (1.0 - bonded.wrap.coverage)
            force = self._crossing(bonded.wrap, gap) * bonded.area * bonded.sine * held
            across, along = across + force, along + force * bonded.cotangent
            self._wrapped |= force > 0.0
            self._wraps_break |= (force > 0.0) & (breaks > 0.0)
        return across, along

    def _crossing(self, zone: Stirrups | Wrap, spacing: float) -> Floats:
        """Return the share of a crack at each section that a zone of stirrups or wraps reinforces."""
        covered = covered_share(self._model, zone, self.positions, self._lever)
        return covered * np.interp(spacing / self._lever, _WIDEST_SPACINGS, [1.0, 0.0])

    def _near_loads(self, ties: Floats) -> tuple[Floats, Integers]:
        """Return the rows of `ControlSections.near_loads`, and how many of them each section has.

        `ties` is the force of the stirrups and wraps per length of the girder.
        """
        model, case, x = self._model, self._model.case, self.positions
        places, permanent, raised, bearings = _downward_loads(model)
        steel = frozenset(line.part for line in model.lines if not line.is_plate)
        ratio = self._chord(steel) / (model.concretes.main.modulus * self._width * self._depth)
        sections, rows = [], []
        for support in case.supports:
            distance, share = np.abs(places - support), case.support_share(support, places)
            clear = distance - 0.5 * (bearings + model.support_bearing)
            near = np.flatnonzero((share > 0.0) & (clear < _FLATTEST * self._depth.max()))
            side = np.sign(places[near] - support)
            beyond = (side * (x[:, None] - support) > 0.0) & (distance[near] > np.abs(x[:, None] - support))
            at, which = np.nonzero(beyond)
            load, depth, towards = near[which], self._depth[at], side[which] * share[near[which]]
            span = rules.ShortSpan(distance[load], depth, self._width, share[load] * bearings[load])
            strut = rules.direct_strut_shear(span, ratio[at], self._strength, ties[at], fitted.STRUT_EFFICIENCY.value)
            cotangent = np.maximum(distance[load] / self._lever[at], 1.0)  # no crack is flatter than the load's path
            directness = rules.strut_directness(clear[load] / depth)
            sections.append(at)
            rows.append(
                np.column_stack([towards * permanent[load], towards * raised[load], cotangent, strut, directness])
            )
        owners = np.concatenate(sections)
        return np.vstack(rows)[np.argsort(owners, kind="stable")], np.bincount(owners, minlength=len(x))


def covered_share(model: GirderModel, zone: Stirrups | Wrap, x: Floats, length: Floats | float) -> Floats:
    """Return the share that a zone covers of the `length` [mm] around each x."""
    start, end = model.case.extent(zone)
    left, right = np.clip([x - 0.5 * length, x + 0.5 * length], *model.case.ends)
    return np.asarray(np.maximum(np.minimum(right, end) - np.maximum(left, start), 0.0) / (right - left))


def _downward_loads(model: GirderModel) -> Floats:
    """Return rows of the loads' places, permanent forces, shares of the raised force, and bearings."""
    case, columns = model.case, []
    for load in (self_weight(case), *case.load):
        forces = as_forces(case, [load])
        zeros = np.zeros(len(forces.places))
        values = (forces.values, zeros) if load.permanent else (zeros, forces.values / case.raised_total)
        columns.append(np.array([forces.places, *values, zeros + model.bearing_of(load)])[:, forces.values > 0.0])
    return np.hstack(columns)


def _control_sections(model: GirderModel) -> Floats:
    """Return places that keep clear of point loads and supports, as the crack needs that room.

    They include those at which the resistance has a corner, so that no least value falls between two of them.
    """
    case, depth = model.case, model.usual_depth
    edges = dict.fromkeys(case.ends, 0.0) | dict.fromkeys(case.supports, 0.5 * model.support_bearing)
    for load in case.load:
        if load.at is not None:
            edges[load.at] = max(edges.get(load.at, 0.0), 0.5 * model.bearing_of(load))
    zones: list[Stirrups | Wrap] = [*(case.stirrups or ()), *case.wrap]
    borders = [end for zone in zones for end in case.extent(zone)]
    corners = np.add.outer(borders, 0.5 * rules.LEVER_ARM * depth * np.array([-1.0, 1.0])).ravel()
    corners = np.append(corners, [end for line in model.lines for piece in line.pieces for end in piece])
    sections = []
    for start, end in pairwise(sorted(edges)):
        before, after = edges[start] + _CLEAR * depth, edges[end] + _CLEAR * depth
        room = min((end - start) / (before + after), 1.0)
        first, last = start + room * before, end - room * after
        count = 1 + min(int(np.ceil(_SECTIONS_PER_DEPTH * (last - first) / depth - 1e-9)), 200)
        sections += [np.linspace(first, last, count), corners[(first < corners) & (corners < last)]]
    return np.unique(np.concatenate(sections))
