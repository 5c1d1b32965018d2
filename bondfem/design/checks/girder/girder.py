"""A girder as the checks see it: stations with their plane sections, and the envelopes of its loads."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate, Rebar, Tendon
from bondfem.case.section import ConcreteLayer, GirderConcrete
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.strip import Strip
from bondfem.parts import Part, PartKind
from bondfem.sections.actions import SIGNS
from bondfem.sections.envelopes import Arrangement, LoadEffects, LoadEnvelope, LoadFactors, uniform_factors
from bondfem.sections.girder_sections import GirderSections
from bondfem.sections.plane_section import Layer, PlaneSection
from bondfem.sections.prestress import effective_prestress
from bondfem.sections.reinforcement import steel_diameter, width_per_plate


@dataclass(frozen=True, eq=False)
class TensionSteel:
    """The rebar and the tendons in the stretched half of a section."""

    layers: list[Layer]

    @property
    def area(self) -> float:
        return sum(layer.area for layer in self.layers)

    @property
    def depth(self) -> float:
        return sum(layer.area * layer.depth for layer in self.layers) / self.area

    @property
    def stiffness(self) -> float:
        return sum(layer.area * layer.modulus for layer in self.layers)

    @property
    def yield_force(self) -> float:
        return sum(layer.area * layer.yield_strength for layer in self.layers)


def sign_of(plate: GirderPlate) -> float:
    """Of the moment that stretches it."""
    return 1.0 if plate.face == "bottom" else -1.0


def effective_depth(case: Girder, sign: float) -> float:
    """Of the outermost steel."""
    x, height = np.linspace(*case.ends, 41), case.section.depth
    depths = np.hstack([steel.depth_at(x) if isinstance(steel, Tendon) else steel.depth for steel in case.steel])
    return max(float((depths if sign > 0.0 else height - depths).max()), 0.5 * height)


def support_depth(case: Girder, support: float) -> float:
    """The effective depth beside a support: of the top steel where the girder runs on, or is clamped."""
    runs_on = case.ends[0] + case.section.depth < support < case.ends[1] - case.section.depth
    return effective_depth(case, -1.0 if runs_on or case.support == "cantilever" else 1.0)


def without_plates(section: PlaneSection) -> PlaneSection:
    return replace(section, layers=[layer for layer in section.layers if layer.part.kind != PartKind.PLATE])


class DesignGirder:
    """Moments are given on a fine `grid`; sections are analysed at the `stations`, which are part of it.

    Without `combinations`, the loads take the factors of the basis. `places` are further stations.
    """

    def __init__(
        self,
        sections: GirderSections,
        basis: Basis,
        combinations: Sequence[LoadFactors] = (),
        places: Iterable[float] = (),
        stations_per_span: int = 40,
    ) -> None:
        self.sections, self.basis, self.case = sections, basis, sections.case
        self.height = sections.outline.height
        self.stations = _stations(self.case, stations_per_span, places)
        fine = np.linspace(*self.case.ends, 15 * stations_per_span * len(self.case.span) + 1)
        self.grid = np.union1d(self.stations, fine)
        self.on_grid = np.searchsorted(self.grid, self.stations)
        self.loads = LoadEnvelope(
            LoadEffects(self.case, self.grid, self.stations, sections.restraint),
            combinations or [uniform_factors(self.case, basis.permanent_factor, basis.variable_factor)],
        )
        self._built: dict[tuple[float, float], PlaneSection] = {}
        self.strips = [self._strip(i, plate) for i, plate in enumerate(self.case.plate)]

    def under(self, *combinations: LoadFactors) -> "DesignGirder":
        """The same sections under other combinations."""
        other = copy(self)
        other.loads = LoadEnvelope(self.loads.effects, combinations)
        return other

    def moments(self, load: float, sign: float) -> Floats:
        """The envelope of `sign` times the moment, on the grid."""
        return self.loads.largest("moment", load, sign)

    def station_moments(self, load: float, sign: float) -> Floats:
        return self.moments(load, sign)[self.on_grid]

    def shears(self, load: float) -> Floats:
        """The envelope of the shear's size, at the stations."""
        return np.maximum(*(self.loads.largest("shear", load, sign) for sign in SIGNS))

    def arrangements(self, load: float, sign: float) -> dict[Arrangement, set[int]]:
        """Those that give a station its largest moment of this sign, or its largest shear, each with those stations."""
        stations, found = range(len(self.stations)), defaultdict(set)
        upwards, downwards = (self.loads.governing("shear", load, sense, stations) for sense in SIGNS)
        is_upwards = self.loads.largest("shear", load, 1.0) >= self.shears(load)
        for station, arrangement in enumerate(self.loads.governing("moment", load, sign, self.on_grid.tolist())):
            found[arrangement].add(station)
            found[(upwards if is_upwards[station] else downwards)[station]].add(station)
        return found

    def bending_arrangement(self, load: float, sign: float, x: float, reach: float = 0.0) -> Arrangement:
        """That of the largest moment within `reach` of x."""
        distance = np.abs(self.grid - x)
        moments = np.where(distance <= max(reach, distance.min()), self.moments(load, sign), -np.inf)
        return self.loads.governing("moment", load, sign, [int(moments.argmax())])[0]

    def shifted(self, moments: Floats, x: Floats, reach: float) -> Floats:
        """The largest of the `moments` within `reach` of each x: the shift that inclined cracks give the chord."""
        edges = np.maximum(np.interp(x - reach, self.grid, moments), np.interp(x + reach, self.grid, moments))
        first, last = np.searchsorted(self.grid, x - reach), np.searchsorted(self.grid, x + reach, "right")
        inside = np.maximum.reduceat(np.append(moments, -np.inf), np.column_stack([first, last]).ravel())[::2]
        return np.where(last > first, np.maximum(edges, inside), edges)

    def shift(self, sign: float) -> float:
        """z/2 cot θ, for the force in a plate."""
        return 0.5 * self.lever_arm(sign) / math.tan(math.radians(self.case.design.strut_angle))

    def lever_arm(self, sign: float) -> float:
        """A round value between those of the steel and of a plate."""
        return 0.45 * (self.effective_depth[sign] + self.height)

    @cached_property
    def effective_depth(self) -> dict[float, float]:
        return {sign: effective_depth(self.case, sign) for sign in SIGNS}

    def section(self, station: int, sign: float) -> PlaneSection:
        return self.section_at(float(self.stations[station]), sign)

    def section_at(self, x: float, sign: float) -> PlaneSection:
        """A plate on the compressed face is left out, unless it is prestressed."""
        if (x, sign) not in self._built:
            whole = self.sections.plated(x, sign)
            kept = [
                layer
                for layer in whole.layers
                if layer.part.kind != PartKind.PLATE or layer.prestrain or layer.depth > 0.5 * self.height
            ]
            self._built[x, sign] = self.basis.applied_to(replace(whole, layers=kept))
        return self._built[x, sign]

    def tension_steel(self, station: int, sign: float) -> TensionSteel:
        layers = self.section(station, sign).layers
        return TensionSteel(
            [one for one in layers if one.depth >= 0.5 * self.height and one.part.kind != PartKind.PLATE]
        )

    def nearest(self, x: float, plate: GirderPlate) -> int:
        """The station on the plate that is nearest to x."""
        off = (self.stations < plate.start) | (self.stations > plate.end)
        return int(np.argmin(np.abs(self.stations - x) + 1e12 * off))

    def steel(self, layer: Layer) -> Rebar | Tendon:
        return getattr(self.case, layer.part.kind)[layer.part.index]

    def diameter(self, steel: Rebar | Tendon) -> float:
        """Return the given or estimated diameter [mm] of one bar or wire."""
        return steel_diameter(steel, self.sections.outline)

    def face(self, sign: float) -> GirderConcrete | ConcreteLayer:
        """The concrete that a moment of this sign stretches."""
        return self.case.concrete.at(self.height if sign > 0.0 else 0.0)

    def tendon_forces(self, x: Floats) -> list[Floats]:
        modulus = self.sections.materials[0].modulus
        return [tendon.area * effective_prestress(self.case, tendon, x, modulus) for tendon in self.case.tendon]

    def _strip(self, number: int, plate: GirderPlate) -> Strip:
        grooved, concrete = plate.mounting == "groove", self.face(sign_of(plate))
        return Strip(
            Part(PartKind.PLATE, number),
            plate,
            concrete,
            width_per_plate(self.case, plate),
            plate.count,
            grooved,
            plate.prestress,
        )


def _stations(case: Girder, per_span: int, further: Iterable[float]) -> Floats:
    """Evenly spread, and on both sides of each place where the section or the shear changes."""
    bounds = np.unique([*case.ends, *case.supports])
    even = [
        np.linspace(a, b, max(round(per_span * (b - a) / max(case.span)), per_span // 4, 2) + 1)
        for a, b in zip(bounds, bounds[1:], strict=False)
    ]
    changes = [*case.supports, *case.load_positions]
    changes += [
        end for part in (*case.steel, *case.plate, *(case.stirrups or ()), *case.wrap) for end in case.extent(part)
    ]
    changes += [end for stage in case.stage if stage.cut for end in (stage.cut.start, stage.cut.end)]
    sides = np.add.outer(changes, [-0.01, 0.01]).ravel()
    places = np.concatenate([*even, sides, changes, [joint.at for joint in case.joint], list(further)])
    return np.unique(places[(places >= case.ends[0]) & (places <= case.ends[1])])
