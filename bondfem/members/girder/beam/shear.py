"""Shear failure of the crack-element beam: a diagonal crack whose resistance falls as the simulated strain grows."""

from collections.abc import Iterator

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats
from bondfem.case.web import Stirrups, Wrap
from bondfem.mechanics import shear_resistance as rules
from bondfem.members.girder import tested_ranges
from bondfem.members.girder.beam.control_sections import ControlSections, shear_utilisations
from bondfem.members.girder.beam.model import BeamModel
from bondfem.members.girder.beam.web import effective_depth, web_cracking_shear
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.state import GirderState
from bondfem.notes import Notes
from bondfem.parts import CONCRETE
from bondfem.sections.statics import Forces
from bondfem.solvers.system import State

_CRACK_SPACING_WITH_STIRRUPS = 300.0  # takes the place of the depth in the size effect, as in CSA A23.3
_WIDEST_SPACINGS = (1.5, 3.0)  # of stirrups or strips, in lever arms: between these, a crack learns to avoid them
_CLEAR = 0.7  # depths from the centre of a load or support: half a depth from the edge of a usual bearing plate
_SECTIONS_PER_DEPTH = 4


class SectionalShear(FailureMode):
    name, subject, ending = "shear", "shear failure", "the web failed in shear at x = {x} mm"

    def __init__(self, model: GirderModel, plates: Plates, notes: Notes) -> None:
        super().__init__(model, plates, notes)
        assert isinstance(model, BeamModel)
        self._web, self._depth = ShearResistance(model), model.usual_depth
        self._unreinforced: float | None = None  # the force that would break a web without stirrups
        is_reinforced = model.case.stirrups or model.case.wrap
        self.interval = fitted.REINFORCED_WEB_INTERVAL if is_reinforced else fitted.PLAIN_WEB_INTERVAL

    def criteria(self) -> Iterator[Criterion]:
        if self.model.case.stirrups is not None:
            yield Criterion("shear", CONCRETE, self._web.positions, self._web.utilisations, self.name)

    def follow_peak(self, state: GirderState) -> None:
        if self.model.case.stirrups is None and self._unreinforced is None:
            largest = self._web.utilisations(self.model.system.state).max()
            if largest >= 1.0:
                self._unreinforced = state.step.force / largest**0.7

    def remark(self, position: float) -> str:
        return self._web.remark_on_wraps(position)

    def review(self, peak: GirderState, is_near: bool) -> None:
        if is_near:
            tested_ranges.check_shear(self.model.case, self._depth, self.notes)
        if self._unreinforced is not None:
            self.notes.warn(
                "No stirrups are given, so shear failure is assumed to be prevented. Without any, the girder would "
                f"fail in shear at about {self._unreinforced / 1e3:.1f} kN. "
                'Give its [stirrups], or stirrups = "none".'
            )


class ShearResistance:
    """Control sections keep clear of point loads and supports, as the crack needs that room."""

    def __init__(self, model: BeamModel) -> None:
        case, self._model = model.case, model
        self.positions = x = _control_sections(model)
        sags = model.sags(x)
        self._depth = depth = effective_depth(model.lines, case.section.depth, x, np.where(sags, 1.0, -1.0))
        self._lever, width = 0.9 * depth, float(case.section.web_width)
        strength = model.concretes.table_at(0.5 * case.section.depth).strength
        self._shear, self._arch = model.influence(Forces.shear, x), self._arch_relief()

        tendons = [(line.prestress(x) * line.area, line) for line in model.lines if not line.is_plate]
        lift = sum((pull * (line.depth(x + 0.5) - line.depth(x - 0.5)) for pull, line in tendons), 0.0 * x)
        compression = sum((pull for pull, _ in tendons), 0.0 * x) / model.concretes.outline.area

        across, along = np.zeros((2, len(x)))
        for zone in case.stirrups or ():
            across += self._crossing(zone, zone.spacing) * zone.area_per_length * zone.yield_strength * self._lever
        self._wraps_break, self._wrapped = np.zeros((2, len(x)), dtype=bool)
        for bonded in model.wraps:
            found = {key: bonded.across_a_shear_crack(*key) for key in set(zip(depth, sags, strict=True))}
            held, breaks = np.array([found[key] for key in zip(depth, sags, strict=True)]).T
            gap = (bonded.wrap.spacing or 0.0) * (1.0 - bonded.wrap.coverage)
            force = self._crossing(bonded.wrap, gap) * bonded.area * bonded.sine * held
            across, along = across + force, along + force * bonded.cotangent
            self._wrapped |= force > 0.0
            self._wraps_break |= (force > 0.0) & (breaks > 0.0)
        spread = np.minimum(across / (self._lever * width * rules.least_stirrup_stress(strength)), 1.0)
        size, material = depth - spread * np.maximum(depth - _CRACK_SPACING_WITH_STIRRUPS, 0.0), model.concretes.main
        self._sections = ControlSections(
            sags,
            depth,
            self._lever,
            size,
            lift,
            web_cracking_shear(model.concretes, width, compression),
            across,
            along,
            float(case.section.depth),
            width,
            float(strength),
            rules.rough_aggregate(model.aggregate_size, strength),
            material.tensile_strength / material.modulus,
        )

    def _crossing(self, zone: Stirrups | Wrap, spacing: float) -> Floats:
        """The share of a crack at each section that a zone of stirrups or wraps reinforces."""
        case, half = self._model.case, 0.5 * self._lever
        (start, end), (left, right) = (
            case.extent(zone),
            np.clip([self.positions - half, self.positions + half], *case.ends),
        )
        covered = np.maximum(np.minimum(right, end) - np.maximum(left, start), 0.0) / (right - left)
        return covered * np.interp(spacing / self._lever, _WIDEST_SPACINGS, [1.0, 0.0])

    def _arch_relief(self) -> Floats:
        """The shear that goes straight to a near support, from the permanent loads and per unit of the raised ones."""
        case, x, depth = self._model.case, self.positions[:, None], self._depth[:, None]
        relief = np.zeros((len(x), 2))
        for column, loads in enumerate((self._model.permanent, self._model.raised)):
            for support in case.supports:
                distance = loads.places - support
                beyond = (distance * (x - support) > 0.0) & (np.abs(distance) > np.abs(x - support))
                share = np.sign(distance) * case.support_share(support, loads.places)
                relief[:, column] += (beyond * (1.0 - rules.arch_share(np.abs(distance), depth))) @ (
                    share * loads.values
                )
        return relief

    def utilisations(self, state: State) -> Floats:
        top, bottom = (np.interp(self.positions, self._model.stations, face) for face in self._model.face_strains())
        shear, found = self._shear(state.force, self._model.supports.stress), np.empty(len(top))
        shear_utilisations(self._sections, shear, self._arch, float(state.force), top, bottom, found)
        return found

    def remark_on_wraps(self, position: float) -> str:
        at = int(np.abs(self.positions - position).argmin())
        return f", where the wraps {'broke' if self._wraps_break[at] else 'debonded'}" * bool(self._wrapped[at])


def _control_sections(model: BeamModel) -> Floats:
    case, depth = model.case, model.usual_depth
    forces = np.unique([*case.ends, *case.supports, *(load.at for load in case.load if load.at is not None)])
    sections = []
    for start, end in zip(forces, forces[1:], strict=False):
        clear = min(_CLEAR * depth, 0.5 * (end - start))
        count = 1 + min(int(np.ceil(_SECTIONS_PER_DEPTH * (end - start - 2.0 * clear) / depth)), 200)
        sections.append(np.linspace(start + clear, end - clear, count))
    return np.concatenate(sections)
