"""The girder as a member: its stages, then the load to failure."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from bondfem.analysis.criteria import Criterion, Event, Exceedance, Failure
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.analysis.member import Member
from bondfem.errors import ConvergenceError, InputError
from bondfem.fitted import Interval
from bondfem.materials.plastic import Plastic
from bondfem.members.criteria import concrete_criteria, slip_criterion
from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.description import describe_failure
from bondfem.members.girder.failure import FailureDiagnosis
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.modes.bar_anchorage import PullOut, Splitting
from bondfem.members.girder.modes.bending import Cracking, Crushing, LargeDeflection, PlateRupture, SteelRupture
from bondfem.members.girder.modes.debonding import IntermediateDebonding
from bondfem.members.girder.modes.mode import FailureMode, UnknownMode
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.stages import Stages
from bondfem.members.girder.state import GirderState
from bondfem.members.girder.statics_check import overloaded_section, worst_section
from bondfem.members.girder.symbols import Symbols
from bondfem.notes import Notes
from bondfem.parts import CONCRETE
from bondfem.sections.capacity import bare_capacity_bound
from bondfem.sections.statics import given_total
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage

COMMON_MODES = (
    *(SteelRupture, PlateRupture, IntermediateDebonding, Splitting, PullOut),
    *(Crushing, Cracking, LargeDeflection),
)
_LARGEST_DEFLECTION = 0.1  # of the span; beyond it, the theory of small displacements means nothing
_NEAR = 0.7  # the estimate from which a mode has a say in the result
_MOST_OVER_PLASTIC = 1.03  # steel without a strength hardens a little, to keep the solution unique
_RIVAL = 0.9  # the estimate from which a test could well show that mode instead
_NEARLY = 0.99  # the utilisation of a mode that was not reached, at most


class GirderMember(Member):
    """What the two models of a girder do alike. Each lists the `modes` in which it can fail."""

    def __init__(self, model: GirderModel, modes: Sequence[type[FailureMode]], notes: Notes) -> None:
        self._case, self.model = model.case, model
        criteria = concrete_criteria(CONCRETE, model.concrete_places, model.concrete, model.concrete_law)
        super().__init__(model.system, model.selection, criteria, notes)
        self.plates = Plates(self.monitor)
        self._modes: dict[str, FailureMode] = {}
        for mode in modes:
            self.add_mode(mode(model, self.plates, notes))
        self._stages = Stages(self, model, self.plates, self._criteria_of)
        self._symbols: Symbols | None = None
        self._broke: Failure | None = None  # the break that the next step answers

    def add_mode(self, mode: FailureMode) -> None:
        self._modes[mode.name] = mode
        self.monitor.criteria += mode.criteria()

    def _mode(self, name: str) -> FailureMode:
        return self._modes.get(name) or UnknownMode(name, self.model, self.plates, self.notes)

    def _criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        line = bar.line
        if isinstance(law := line.law, Plastic):
            yield Criterion("yield", line.part, bar.mesh.middles, lambda _: bar.strain / law.yield_strain)
        if line.is_plate:
            yield slip_criterion(line.part, bar.mesh.nodes, bar.bond, "first-separation", bar.envelope.final_slip)
        for mode in self._modes.values():
            yield from mode.criteria_of(bar)

    def load_stages(self) -> Iterator[LoadStage]:
        yield from self._stages.before_the_last_loading()
        analysis = self._case.analysis
        if analysis.until_force is not None and analysis.until_force <= self.system.state.force:
            raise InputError(f"analysis.until_force = {analysis.until_force:g} is no more than the last stage's force")
        yield self._stages.loading(analysis.until_force, analysis.until_displacement)

    def start_curve(self, step: Step) -> None:
        self.has_failed, self._broke, self._highest_bare = False, None, 0.0
        self._state, self._unloaded = GirderState(self.model, step, self.monitor), self.system.state.displacements
        self._diagnosis = FailureDiagnosis(self.model, self.plates, self._state)
        self._reach_peak()
        for plate in self.plates.values():
            plate.start_over()

    def observe(self, step: Step, stage: LoadStage) -> None:
        self._state = GirderState(self.model, step, self.monitor)
        self.plates.observe(self._state)
        if stage.direction > 0.0 and self._diagnosis.update(self._state, self._broke):
            self._reach_peak()
        elif stage.direction > 0.0:
            self._follow_recovery()
        if stage.direction > 0.0:
            bare_again = stage.until_displacement is None and self._is_bare_again(step)
            self.has_failed = self._is_overstrained(step) or self._diagnosis.is_final(step) or bare_again
        if stage.name and stage.direction:
            self._stages.observe(step)

    def apply(self, step: Step, reached: list[Exceedance]) -> bool:
        self._broke = self.plates.take_off_loose()
        for criterion, _, point, position in reached:
            if criterion.remove is not None and not self.plates.is_off(criterion.part):
                criterion.remove(point)
                self._broke = Failure(str(criterion.failure_mode), position)
                if criterion.part in self.plates and self.plates[criterion.part].lost:
                    self.plates.lose(criterion.part, step, self._broke)
        self.failure = self._broke or self.failure
        return self._broke is not None

    def collapse(self) -> None:
        """The girder is said to collapse only if steel has broken, or if statics shows a section that is too weak."""
        lost_steel = self._broke is not None and self._broke.mode == SteelRupture.name
        if lost_steel or overloaded_section(self.model, 0.0, self.model.parts_in_place()):
            self.notes.assume("After the last break the girder cannot carry its permanent loads: it collapses.")
        elif self._bare_bound > self._peak.step.force:
            raise ConvergenceError("the solver found no equilibrium after a plate was lost")
        else:
            self.notes.assume("The solver found no equilibrium after the last break. The peak comes before that.")

    def _reach_peak(self) -> None:
        self.failure, self._peak = None, self._state
        self._recovered: GirderState | None = None

    def _follow_recovery(self) -> None:
        """Keep the highest state after some steel has broken at little cost, since the real failure starts there."""
        if self._recovered is not None:
            self._recovered = max(self._recovered, self._state, key=lambda state: state.step.force)
        elif self._broke is not None and not self._diagnosis.is_decided and self._broke.mode == SteelRupture.name:
            self._recovered = self._state

    def _estimates(self) -> dict[str, float]:
        verdict = self._diagnosis.verdict()
        has_survived = verdict is not None and verdict.mode != SteelRupture.name
        state = self._recovered if self._recovered is not None and has_survived else self._peak
        return {name: value for name, one in self._modes.items() if (value := one.estimate(state)) is not None}

    def _is_overstrained(self, step: Step) -> bool:
        moved = self.system.state.displacements - self._unloaded
        deflection = max(abs(span.dot(moved)) for span in self.model.span_deflections)
        if deflection <= _LARGEST_DEFLECTION * max(self._case.span):
            return False
        tell = self.notes.warn if self._peak.step.displacement > 0.5 * step.displacement else self.notes.assume
        tell("The run ends at a deflection of a tenth of the span, where small displacements no longer hold.")
        widest = float(self.model.concrete_places[self.model.principal_strains()[0].argmax()])
        self.failure = self.failure or Failure(LargeDeflection.name, widest)
        return True

    def _is_bare_again(self, step: Step) -> bool:
        """Once its last plate is lost, the girder is loaded back to the peak's deflection, to show what is left.

        If it might carry more than that peak without plates, it is loaded on until it has passed its own capacity.
        """
        peak = self._peak.step
        if not self.plates.all_lost or not self._losses() or step.displacement < peak.displacement * (1.0 - 1e-9):
            return False
        self._highest_bare = max(self._highest_bare, step.force)
        if self._bare_bound > peak.force:
            self.plates.give_up_loose()
            return step.force < 0.97 * self._highest_bare and self.monitor.first("crushing-onset") is not None
        return step.force < 0.995 * peak.force

    @cached_property
    def _bare_bound(self) -> float:
        """Generous, for the tension of cracked concrete, and for the moments that a continuous girder redistributes."""
        return bare_capacity_bound(self._case) * (1.05 if len(self._case.span) == 1 else 1.6)

    def _losses(self) -> list[Event]:
        """Of plates, during the last loading."""
        return [event for event in self.monitor.events if event.name == "plate-lost" and not event.stage]

    def _named_failure(self, estimates: dict[str, float]) -> Failure | None:
        """Return what made the load fall; if it has not fallen, what ended the run."""
        found = self._diagnosis.verdict()
        if found is None or (found.mode == Cracking.name and not self._diagnosis.is_decided):
            return self.failure or found
        # A plate that lets go opens one crack wide, and the concrete over it crushes well before a section would.
        if found.mode == Crushing.name and estimates.get(IntermediateDebonding.name, 0.0) > estimates[Crushing.name]:
            for plate in self.plates.values():
                if plate.has_debonded_at(found.position):
                    return plate.diagnosis()
        return found

    def findings(self) -> dict[str, Any]:
        peak, estimates = self._peak, self._estimates()
        failure = self._named_failure(estimates)
        mode, place = failure or ("none", None)
        for name, one in self._modes.items():
            one.review(peak, name == mode or estimates.get(name, 0.0) > _NEAR)
        self._warn_if_bare_at_the_peak()
        total, splits = given_total(self._case), any(line.splits_first for line in self.model.lines)
        joints, events = [joint.at for joint in self._case.joint], self.monitor.events
        others = [(name, round(value, 2)) for name, value in _largest_first(estimates).items() if name != mode]
        rivals = {name: value for name, value in others[:2] if value >= _RIVAL and mode not in ("none", Cracking.name)}
        return {
            "failure_mode": mode,
            "failure_position": place,
            "failure_description": describe_failure(
                failure, peak.step, events, self.plates, joints, self._mode, rivals
            ),
            "utilisation": _utilisation(estimates, mode),
            "estimates": _largest_first(estimates),
            "plastic_utilisation": self._check_statics(),
            "peak_moment": float(np.abs(peak.moments).max()),
            "plate_strain_at_peak": max(self.plates.added_strains(peak).values(), default=0.0),
            "concrete_strain_at_peak": peak.concrete_strain,
            "interlaminar_failure": mode.endswith("debonding") and splits,
            "load_factor": None if total is None else peak.step.force / total,
            "stages": list(self._stages.log.values()),
        }

    def conclusions(self, mode: str, peak: float | None) -> dict[str, Any]:
        interval = None if peak is None or mode == "none" else self._interval(mode)
        if interval is None:
            return {"prediction_interval": None}
        source = f"fitted to published tests: test over prediction, for {interval.name}"
        self.notes.default("prediction_interval", f"{interval.low:g} to {interval.high:g}", "", source)
        return {"prediction_interval": interval.around(self._peak.step.force, self._peak.permanent_force)}

    def _interval(self, mode: str) -> Interval | None:
        return self._mode(mode).interval

    def _check_statics(self) -> float:
        """Return the largest moment over the plastic resistance of its section, at the peak."""
        peak = self._peak
        worst = worst_section(self.model, peak.step.force, peak.reactions, peak.in_place)
        if worst.ratio > _MOST_OVER_PLASTIC:
            self.notes.warn(
                f"At the peak, the section at x = {worst.position:.0f} mm carries {worst.moment / 1e6:.3g} kNm, "
                f"more than its plastic resistance of {worst.resistance / 1e6:.3g} kNm. Only concrete in tension can "
                "do that, so do not rely on this peak."
            )
        return worst.ratio

    def _warn_if_bare_at_the_peak(self) -> None:
        losses, peak = self._losses(), self._peak
        if losses and self.plates.all_lost and losses[-1].step < peak.step.step:
            lost = losses[-1].force
            if peak.step.force > 1.01 * lost and not any(part in self.plates for part in peak.in_place):
                self.notes.warn(
                    f"The last plate is lost at {lost / 1e3:.1f} kN. "
                    "Without its plates the girder goes on to this peak."
                )

    def debonding(self) -> float:
        return sum(plate.spent for plate in self.plates.values()) / max(len(self.plates), 1)

    def snapshot(self) -> Snapshot:
        return self.model.snapshot() | {part: bar.snapshot.astype(np.float32) for part, bar in self._state.bars.items()}

    def profiles(self, snapshot: Snapshot) -> list[Profile]:
        bars = sorted(self.model.bars, key=lambda bar: not bar.line.is_plate)
        return [BarState(bar, snapshot[bar.line.part].astype(float)).profile() for bar in bars]

    def solids(self, snapshot: Snapshot) -> list[MeshPiece]:
        solids = self.model.solids(snapshot, self.profiles(snapshot))
        self._symbols = self._symbols or Symbols(self._case, self.model.lines, solids[0])
        return solids + self._symbols.on(solids[0])


def _utilisation(estimates: dict[str, float], mode: str) -> dict[str, float]:
    """The peak is the capacity of the mode that governs. The others have not been reached, whatever their estimate."""
    if mode != "none":
        estimates = {other: min(value, _NEARLY) for other, value in estimates.items()} | {mode: 1.0}
    return _largest_first(estimates)


def _largest_first(values: dict[str, float]) -> dict[str, float]:
    return dict(sorted(values.items(), key=lambda entry: -entry[1]))
