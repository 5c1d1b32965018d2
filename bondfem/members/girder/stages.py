"""What happens to a girder before its last loading: permanent loads, prestress, bonding, preloads and cuts."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bondfem.analysis.criteria import Criterion
from bondfem.analysis.driver import equilibrate
from bondfem.analysis.member import Member
from bondfem.case.girder import Cut
from bondfem.case.reinforcement import Rebar, Tendon
from bondfem.errors import ConvergenceError, InputError
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.plates import PlateMonitor, Plates
from bondfem.members.girder.statics_check import crushed_by_prestress, overloaded_section
from bondfem.parts import Part, PartKind
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.rebalance import rebalance
from bondfem.solvers.settings import SolverSettings

# A girder cracks as it is loaded, so most of its steps take many iterations whatever their size.
_SETTINGS = SolverSettings(
    target_iterations=12,
    second_control_size=0.1,
    small_snap=5e-3,
    peak_tolerance=1e-3,
    anticipates_events=True,
    size_after_event=0.5,
    lowest_snap_back=0.3,
    step_effort=(40, 40),
)
_PERMANENT = "permanent loads"


class Stages:
    def __init__(
        self,
        member: Member,
        model: GirderModel,
        plates: Plates,
        criteria_of: Callable[[BarElements], Iterable[Criterion]],
    ) -> None:
        self._criteria_of = criteria_of
        self._member, self._model, self._system, self._plates = member, model, model.system, plates
        self._bars = {bar.line.part: bar for bar in model.bars}
        self._name = _PERMANENT
        self._steps: list[Step] = []
        self.log: dict[str, dict[str, Any]] = {}

    def before_the_last_loading(self) -> Iterator[LoadStage]:
        case = self._model.case
        self._apply_permanent_loads()
        self._name, later = "bonding", {plate for stage in case.stage for plate in stage.bond or ()}
        self._bond([i for i in range(len(case.plate)) if i not in later])
        for i, stage in enumerate(case.stage):
            self._name = f"stage.{i}"
            if stage.force is not None:
                yield from self._load_to(stage.force)
            elif stage.cut is not None:
                self._cut(stage.cut)
            else:
                self._bond(list(stage.bond or ()))
        self._name = ""

    def loading(self, until_force: float | None, until_displacement: float | None = None) -> LoadStage:
        analysis = self._model.case.analysis
        direction = 1.0 if until_force is None else math.copysign(1.0, until_force - self._system.state.force)
        control = "descent" if self._model.smeared and analysis.control == "automatic" else analysis.control
        settings = replace(_SETTINGS, small_snaps_below=self._model.early_force())
        return LoadStage(control, analysis.step_scale, direction, until_force, until_displacement, settings, self._name)

    def observe(self, step: Step) -> None:
        self._steps.append(step)
        self._member.has_failed |= step.step >= self._model.case.analysis.max_steps

    def _watch(self, bar: BarElements) -> None:
        self._member.monitor.criteria += self._criteria_of(bar)
        if bar.line.is_plate:
            self._plates[bar.line.part] = PlateMonitor(self._model, bar)

    def _apply_permanent_loads(self) -> None:
        """Tendons act as forces first and are bonded afterwards, so they end at exactly their effective stress."""
        model, system = self._model, self._system
        tendons = [bar for bar in model.bars if isinstance(bar.line.source, Tendon)]
        for bar in model.bars:
            if bar.line.is_plate or bar in tendons:
                bar.remove()
            if not bar.line.is_plate:
                self._watch(bar)
        for bar in model.bars:
            if isinstance(bar.line.source, Rebar):
                bar.shorten(model.shrinkage)
        pulls, locked_in = np.zeros((2, system.model.size))
        for bar in tendons:
            forces = bar.prestress_forces(system.model.size)
            pulls += forces
            locked_in[bar.slip_dofs] = forces[bar.slip_dofs]  # by friction and transfer
        system.permanent = model.weight - pulls + locked_in
        if not rebalance(system, increments=4):
            raise self._no_equilibrium({*model.parts_in_place(), *(bar.line.part for bar in tendons)})
        for bar in tendons:
            bar.install(system.state.displacements)
        system.permanent = model.weight + locked_in
        self._settle()

    def _bond(self, numbers: list[int]) -> None:
        bars = [self._bars[Part(PartKind.PLATE, i)] for i in numbers]
        for bar in bars:
            bar.install(self._system.state.displacements)
            self._watch(bar)
        if bars:
            self._settle(increments=16)
        for bar in bars:
            part, plate = bar.line.part, self._plates[bar.line.part]
            if plate.lost or np.abs(bar.bond.strain[[0, -1]]).max() > bar.envelope.front.final_slip:
                self._member.monitor.record(
                    "debonding-on-release", Step(force=self._system.state.force), float(bar.mesh.nodes[0]), part
                )
                self._member.notes.warn(
                    f"{part} debonds when its prestress is released, and the girder is loaded without it. "
                    "It needs a gradient or mechanical anchorage, or less prestress."
                )
                self._plates.take_off(part)
                self._settle()

    def _cut(self, cut: Cut) -> None:
        bar = self._bars[Part(PartKind.TENDON, cut.tendon)]
        mesh, left = bar.mesh, bar.intact
        inside = (mesh.nodes[mesh.first + 1] > cut.start) & (mesh.nodes[mesh.first] < cut.end)
        kept = np.maximum(left - cut.area / bar.line.area, 0.0) / np.maximum(left, 1e-12)
        bar.reduce(np.where(inside, kept, 1.0))
        self._model.cuts.append((bar.line.part, cut))
        self._settle()

    def _settle(self, increments: int = 8) -> None:
        if not equilibrate(self._member, self._name, increments):
            if self._member.has_failed and (failure := self._member.failure):
                raise InputError(f"the girder fails {self._when}: {failure.mode} at x = {failure.position:.0f} mm")
            raise self._no_equilibrium(self._model.parts_in_place())
        self._record([])

    @property
    def _when(self) -> str:
        if self._name == _PERMANENT:
            return "under its self-weight, prestress and permanent loads alone"
        return f"before its last loading, in the stage {self._name}"

    def _no_equilibrium(self, in_place: Collection[Part]) -> Exception:
        """The girder is blamed only if statics shows a section that is too weak."""
        if weak := overloaded_section(self._model, self._system.state.force, in_place):
            return InputError(
                f"the girder fails {self._when}: at x = {weak.position:.0f} mm the moment is "
                f"{weak.moment / 1e6:.3g} kNm, and the section's plastic resistance is {weak.resistance / 1e6:.3g} kNm"
            )
        if (position := crushed_by_prestress(self._model)) is not None:
            return InputError(f"the girder fails {self._when}: the tendons crush it at x = {position:.0f} mm")
        return ConvergenceError(
            f"the solver found no equilibrium in the stage '{self._name}', although no section is near its plastic "
            "resistance. Check the prestress and the ends of the bars, or try another analysis.mesh_scale"
        )

    def _load_to(self, force: float) -> Iterator[LoadStage]:
        system, stage, key = self._system, self.loading(force), f"{self._name}.force = {force:g}"
        origin, self._steps = float(self._model.selection @ system.state.displacements), []
        yield stage
        if stage.direction * (force - system.state.force) > 1e-6 * system.force_scale:
            if len(self._steps) >= self._model.case.analysis.max_steps:
                raise InputError(f"{key} is not reached within analysis.max_steps")
            raise InputError(f"{key} is more than the girder carries then, {max(s.force for s in self._steps):.0f} N")
        self._record([(origin + step.displacement, step.force) for step in self._steps])

    def _record(self, curve: list[tuple[float, float]]) -> None:
        state, name = self._system.state, self._name
        deflection = float(self._model.selection @ state.displacements)
        stresses = {
            str(part): float(np.median(plate.bar.force)) / plate.bar.line.area for part, plate in self._plates.items()
        }
        self.log[name] = {
            "name": name,
            "force": state.force,
            "deflection": deflection,
            "plate_stress": stresses,
            "curve": curve or [(deflection, state.force)],
        }
