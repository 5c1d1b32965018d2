"""What the two models of a girder share, and what each has to offer."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.arrays import Floats
from bondfem.case.girder import Cut, Girder
from bondfem.case.loads import Load
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.concrete import ConcreteLaw
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.beam.bands import usual_spacing
from bondfem.members.girder.beam.web import effective_depth
from bondfem.members.girder.beam.wraps import BondedWrap
from bondfem.members.girder.concretes import Concretes
from bondfem.members.girder.lines import lines_of
from bondfem.notes import Notes
from bondfem.parts import Part
from bondfem.sections.prestress import decompression_moment
from bondfem.sections.statics import Forces, permanent_loads, raised_loads, with_reactions
from bondfem.solvers.system import EquilibriumSystem

_USUAL_BEARING = 0.2  # of the height. It is our own choice, and near the median of the tests on deep beams.
_LOADED = 0.5  # of the largest deflection: a span that deflects less is not the one to report


class WebOpening(NamedTuple):
    """How far inclined cracks have made the web higher, at most, and where; beside the widest crack of any kind."""

    size: float = 0.0
    position: float = 0.0
    widest_crack: float = 0.0


class GirderModel(ABC):
    system: EquilibriumSystem
    weight: Floats  # the permanent loads
    selection: Floats  # the deflection that is reported
    span_deflections: list[Floats]  # the same for each span
    bars: list[BarElements]
    concrete: ElementGroup
    concrete_law: ConcreteLaw
    concrete_places: Floats  # the position of each of its points
    stations: Floats  # where moments and shears are looked at
    spacing: float  # of the cracks
    supports: ElementGroup
    smeared = False

    def __init__(self, case: Girder, notes: Notes) -> None:
        self.case = case
        self.concretes = Concretes(case, notes)
        self.shrinkage = case.concrete.shrinkage or 0.0
        self.lines = lines_of(case, self.concretes, notes)
        self.permanent, self.raised = permanent_loads(case), raised_loads(case)
        self.elastic = with_reactions(case, self.raised)
        for i, plate in enumerate(case.plate):
            moment = self.elastic.moment(np.linspace(plate.start, plate.end, 50))
            if (moment if plate.face == "bottom" else -moment).max() <= 0.0:
                notes.warn(
                    f"plate.{i} is on the face that the loads compress. It could buckle off, which is not modelled."
                )
        self.support_places = np.array(() if case.support == "cantilever" else case.supports)
        self.wraps = [BondedWrap(wrap, f"wrap.{i}", self.concretes, notes) for i, wrap in enumerate(case.wrap)]
        self.cuts: list[tuple[Part, Cut]] = []  # that the stages have made so far
        self._usual_bearing = _USUAL_BEARING * case.section.depth
        self.support_bearing = 0.0 if case.support == "cantilever" else case.bearing or self._usual_bearing
        if not case.can_fail_in_shear:
            said = "No stirrups are given" if case.stirrups is None else "The stirrups are said to be sufficient"
            notes.assume(f"{said}, so shear failure is assumed to be prevented.")
        elif case.bearing is None or any(load.at is not None and load.bearing is None for load in case.load):
            notes.default(
                "bearing", self._usual_bearing, "mm", f"{_USUAL_BEARING:g} of the height, where none is given"
            )

    def bearing_of(self, load: Load) -> float:
        """Return the length [mm] of the plate under a load. A line load has none."""
        return 0.0 if load.is_spread else load.bearing or self._usual_bearing

    def elastic_reactions(self, force: float) -> Floats:
        """Return the upward reactions [N] under the permanent loads and this raised force, for a constant stiffness."""
        loads = self.permanent + self.raised * force
        return -with_reactions(self.case, loads).values[len(loads.values) :]

    def parts_in_place(self) -> frozenset[Part]:
        return frozenset(bar.line.part for bar in self.bars if bar.is_in_place)

    @cached_property
    def usual_depth(self) -> float:
        """The largest effective depth [mm] among the sections that carry nearly the largest moment."""
        x = np.linspace(*self.case.ends, 201)
        moments = np.abs(self.elastic.moment(x))
        x = x[moments >= 0.9 * moments.max()]
        return float(effective_depth(self.lines, self.case.section.depth, x, self.stretched(x)).max())

    @cached_property
    def largest_shear(self) -> float:
        """Roughly that [N] under which the girder fails in bending."""
        return self.system.force_scale * float(np.abs(self.elastic.shear(self.stations)).max())

    def _watch_spans(self, deflection_at: Callable[[Floats], Floats]) -> None:
        """At the middles of the spans and at free tips. The longest span that the loads push down is reported."""
        case = self.case
        middles = [] if case.support == "cantilever" else np.add(case.supports[:-1], 0.5 * np.array(case.span))
        places = np.array([*middles, *(end for end in case.ends if end not in case.supports)])
        self.span_deflections = [deflection_at(np.array([place])) for place in places]
        x = np.linspace(*case.ends, 100 * len(places) + 1)
        unit_loads = (with_reactions(case, Forces(np.array([place]), np.ones(1))) for place in places)
        deflections = np.array([unit.moment(x) @ self.elastic.moment(x) for unit in unit_loads])
        loaded = [i for i, one in enumerate(deflections[: len(middles)]) if one >= _LOADED * deflections.max()]
        reported = max(loaded, key=lambda i: case.span[i], default=int(deflections.argmax()))
        self.reported_position, self.selection = float(places[reported]), self.span_deflections[reported]

    def detachment(self, bar: BarElements) -> Floats:
        """How far each node of a plate has moved against the girder behind it."""
        return np.abs(bar.bond.strain)

    def moments_at(self, x: Floats, force: float, reactions: Floats) -> Floats:
        """Return the moments [Nmm] under this raised force [N], with the loads as this model applies them."""
        return self.influence(Forces.moment, x)(force, reactions)

    def web_opening(self) -> WebOpening:
        """Plane sections do not show it."""
        return WebOpening()

    @abstractmethod
    def principal_strains(self) -> tuple[Floats, Floats]:
        """The largest and the least strain at each point of the concrete."""

    @abstractmethod
    def snapshot(self) -> Snapshot:
        """The state of the concrete."""

    @abstractmethod
    def solids(self, snapshot: Snapshot, profiles: list[Profile]) -> list[MeshPiece]: ...

    @cached_property
    def permanent_moments(self) -> Floats:
        """At the stations, for a constant stiffness."""
        return with_reactions(self.case, self.permanent).moment(self.stations)

    def influence(self, quantity: Callable[[Forces, Floats], Floats], x: Floats) -> Callable[[float, Floats], Floats]:
        """The moment or the shear at fixed places, as a function of the force and the reactions."""
        units = [Forces(np.array([place]), -np.ones(1)) for place in self.support_places]
        matrix = np.column_stack([quantity(forces, x) for forces in (self.permanent, self.raised, *units)])
        return lambda force, reactions: matrix.dot(np.array([1.0, force, *reactions.tolist()]))

    def moments_near_failure(self, x: Floats) -> Floats:
        """Return the moments [Nmm] under roughly the failure load, for a constant stiffness."""
        return (with_reactions(self.case, self.permanent) + self.elastic * self.system.force_scale).moment(x)

    def precompression(self, x: Floats) -> Floats:
        """Return the mean compressive stress [MPa] that the tendons give the section."""
        pulls = (line.prestress(x) * line.area for line in self.lines if not line.is_plate)
        return sum(pulls, 0.0 * x) / self.concretes.outline.area

    def tendon_lift(self, x: Floats) -> Floats:
        """Return the part of the shear [N] that inclined tendons carry."""
        steel = [line for line in self.lines if not line.is_plate]
        lifts = (line.prestress(x) * line.area * (line.depth(x + 0.5) - line.depth(x - 0.5)) for line in steel)
        return sum(lifts, 0.0 * x)

    def decompression_moment(self, x: Floats, sign: float) -> Floats:
        """Return the moment [Nmm] of this sign that takes the tendons' compression off the stretched face."""
        outline, modulus = self.concretes.outline, self.concretes.main.modulus
        return np.maximum(decompression_moment(self.case, outline, x, sign, modulus), 0.0)

    def crack_spacing(self, sign: float) -> float:
        """On the face that a moment of this sign stretches."""
        case = self.case
        return case.cracks.spacing or usual_spacing(case, self.lines, self.concretes, self.elastic, sign, Notes())

    @cached_property
    def handedness(self) -> float:
        """+1 or -1, which the mirror image reverses. An imperfection that follows it goes with the girder."""
        case, middle = self.case, 0.5 * sum(self.case.ends)
        parts: list[Any] = [*case.steel, *case.plate, *(case.stirrups or ()), *case.wrap, *case.load]
        places = [*case.supports, *(end for part in parts for end in case.extent(part))]
        places += [*case.load_positions, *(joint.at for joint in case.joint)]
        skew = np.cbrt(
            np.round(np.subtract(places, middle), 3)
        ).sum()  # unlike offsets hardly ever cancel in their roots
        return -1.0 if skew < -1e-6 else 1.0

    def stretched(self, x: Floats) -> Floats:
        """+1 where the raised loads make the girder sag, and -1 where it hogs."""
        moment = self.elastic.moment(x)
        return np.where(moment < -1e-6 * np.abs(moment).max(), -1.0, 1.0)

    def _rough_capacity(self, x: Floats, over_cracking: float) -> Floats:
        """In bending, and at least this multiple of the cracking moment."""
        outline, material, stretched = self.concretes.outline, self.concretes.main, self.stretched(x)
        capacity = np.zeros_like(x)
        for line in self.lines:
            depth = np.where(stretched > 0.0, line.depth(x), outline.height - line.depth(x))
            stress = line.source.yield_strength or 0.005 * line.source.modulus
            capacity += line.covers(x) * line.area * stress * np.maximum(depth - 0.1 * outline.height, 0.0)
        section_modulus = 2.0 * outline.inertia / outline.height
        least = over_cracking * material.tensile_strength * section_modulus
        return np.clip(capacity, least, 2.0 * material.strength * section_modulus)

    def early_force(self) -> float:
        """A raised force that lies well below the failure in bending."""
        x = self.stations
        moment = self.elastic.moment(x)
        left = 0.85 * self._rough_capacity(x, 1.0) - self.permanent_moments * np.sign(moment)
        return float(np.min(np.maximum(left, 1e-9) / np.maximum(np.abs(moment), 1e-30)))

    def scales(self, x: Floats, lengths: Floats) -> tuple[float, float]:
        """The rough size of the failure load, and of the deflection at yield."""
        outline, moment, capacity = self.concretes.outline, self.elastic.moment(x), self._rough_capacity(x, 1.5)
        force = 1.0 / float(np.max(np.abs(moment) / capacity))
        curvature = 0.005 / outline.height / np.abs(moment).max()
        displacement = float(curvature * moment**2 @ lengths)
        share = min(1.0, (self.case.analysis.until_force or force) / force)
        return force * max(share, 0.05), displacement * max(share, 0.05)
