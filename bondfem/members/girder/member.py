"""The girder as a member: its stages, then the load to failure."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from bondfem.analysis.criteria import Criterion, Event, Exceedance, Failure
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.analysis.driver import analyse
from bondfem.analysis.member import Member
from bondfem.case.girder import Girder
from bondfem.errors import ConvergenceError, InputError
from bondfem.members.criteria import concrete_criteria
from bondfem.members.girder import tested_ranges
from bondfem.members.girder.account import account
from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.beam.model import BeamModel
from bondfem.members.girder.beam.shear import ShearResistance
from bondfem.members.girder.failure import FailureDiagnosis
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.prediction_interval import PLANE, group_of, prediction_interval
from bondfem.members.girder.stages import Stages
from bondfem.members.girder.state import GirderState
from bondfem.members.girder.symbols import Symbols
from bondfem.members.girder.utilisation import at_failure, utilisations
from bondfem.members.laws_from_case import has_fitted_friction
from bondfem.notes import Notes
from bondfem.parts import CONCRETE, Part
from bondfem.sections.capacity import bare_capacity_bound
from bondfem.sections.statics import given_total
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage

_LARGEST_DEFLECTION = 0.1  # of the span; beyond it, the theory of small displacements means nothing
_AGREES = 0.85  # the beam model's peak over that in two dimensions
_NEAR = 0.7  # a utilisation


def _model_of(case: Girder, notes: Notes) -> GirderModel:
    if case.analysis.dimension == 1:
        return BeamModel(case, notes)
    from bondfem.members.girder.plane.model import PlaneGirderModel

    return PlaneGirderModel(case, notes)


class GirderMember(Member):
    def __init__(self, case: Girder) -> None:
        notes = Notes()
        self._case = case
        self.model = model = _model_of(case, notes)
        criteria = concrete_criteria(CONCRETE, model.concrete_places, model.concrete, model.concrete_law)
        self._shear = ShearResistance(model) if isinstance(model, BeamModel) else None
        if self._shear is not None and case.stirrups is not None:
            criteria.append(Criterion("shear", CONCRETE, self._shear.positions, self._shear.utilisations, "shear"))
        super().__init__(model.system, model.selection, criteria, notes)
        self._plates = Plates(self.monitor)
        self._stages = Stages(self, model, self._plates)
        self._symbols: Symbols | None = None
        self._unreinforced_shear: float | None = None  # the force that would break a web without stirrups
        self._broke: Failure | None = None  # the break that the next step answers

    def load_stages(self) -> Iterator[LoadStage]:
        yield from self._stages.before_the_last_loading()
        analysis = self._case.analysis
        if analysis.until_force is not None and analysis.until_force <= self.system.state.force:
            raise InputError(f"analysis.until_force = {analysis.until_force:g} is no more than the last stage's force")
        yield self._stages.loading(analysis.until_force, analysis.until_displacement)

    def start_curve(self, step: Step) -> None:
        self.has_failed, self._broke, self._highest_bare = False, None, 0.0
        self._state, self._unloaded = GirderState(self.model, step, self.monitor), self.system.state.displacements
        self._diagnosis = FailureDiagnosis(self.model, self._plates, self._state)
        self._reach_peak()
        for plate in self._plates.values():
            plate.start_over()

    def observe(self, step: Step, stage: LoadStage) -> None:
        self._state = GirderState(self.model, step, self.monitor)
        self._plates.observe(self._state)
        if stage.direction > 0.0 and self._diagnosis.update(self._state, self._broke):
            self._reach_peak()
        if stage.direction > 0.0:
            bare_again = stage.until_displacement is None and self._is_bare_again(step)
            self.has_failed = self._is_overstrained(step) or self._diagnosis.is_final(step) or bare_again
        if stage.name and stage.direction:
            self._stages.observe(step)

    def apply(self, step: Step, reached: list[Exceedance]) -> bool:
        self._broke = self._plates.take_off_loose()
        for criterion, _, point, position in reached:
            if criterion.remove is not None and not self._plates.is_off(criterion.part):
                criterion.remove(point)
                self._broke = Failure(str(criterion.failure_mode), position)
                if criterion.part in self._plates and self._plates[criterion.part].lost:
                    self._plates.lose(criterion.part, step, self._broke)
        self.failure = self._broke or self.failure
        return self._broke is not None

    def collapse(self) -> None:
        self.notes.assume("After the last break the girder cannot carry its permanent loads: it collapses.")

    def _reach_peak(self) -> None:
        self.failure, self._peak = None, self._state
        if self._shear is not None and self._case.stirrups is None and self._unreinforced_shear is None:
            largest = self._shear.utilisations(self.system.state).max()
            if largest >= 1.0:
                self._unreinforced_shear = self._peak.step.force / largest**0.7

    def _is_overstrained(self, step: Step) -> bool:
        moved = self.system.state.displacements - self._unloaded
        deflection = max(abs(span.dot(moved)) for span in self.model.span_deflections)
        if deflection <= _LARGEST_DEFLECTION * max(self._case.span):
            return False
        self.notes.warn(
            "The run ends at a deflection of a tenth of the span, where small displacements no longer hold."
        )
        widest = float(self.model.concrete_places[self.model.principal_strains()[0].argmax()])
        self.failure = self.failure or Failure("large-deflection", widest)
        return True

    def _is_bare_again(self, step: Step) -> bool:
        """Once its last plate is lost, the girder is loaded back to the peak's deflection, to show what is left.

        If it might carry more than that peak without plates, it is loaded on until it has passed its own capacity.
        """
        peak = self._peak.step
        if not self._plates.all_lost or not self._losses() or step.displacement < peak.displacement * (1.0 - 1e-9):
            return False
        self._highest_bare = max(self._highest_bare, step.force)
        if self._bare_bound > peak.force:
            return step.force < 0.97 * self._highest_bare and self.monitor.first("crushing-onset") is not None
        return step.force < 0.995 * peak.force

    @cached_property
    def _bare_bound(self) -> float:
        """Generous, for the tension of cracked concrete, and for the moments that a continuous girder redistributes."""
        return bare_capacity_bound(self._case) * (1.05 if len(self._case.span) == 1 else 1.6)

    def _losses(self) -> list[Event]:
        """Of plates, during the last loading."""
        return [event for event in self.monitor.events if event.name == "plate-lost" and not event.stage]

    def _named_failure(self, bending: float) -> Failure | None:
        """What made the load fall; if it has not fallen, what ended the run."""
        found = self._diagnosis.verdict()
        if found is None or (found.mode == "cracking" and not self._diagnosis.is_decided):
            found = self.failure or found
        if not self.model.smeared:
            return found
        # Here the concrete under a plate can tear, which looks like any other crack.
        at_peak = [loss for loss in self._losses() if loss.force > 0.97 * self._peak.step.force]
        found = Failure(at_peak[0].cause, at_peak[0].position) if at_peak else found
        return found and (self._diagnosis.shear_failure(found, self._peak.step, bending) or found)

    def findings(self) -> dict[str, Any]:
        peak, plate_strains = self._peak, self._plates.added_strains(self._peak)
        estimates = utilisations(self.model, peak)
        failure = self._named_failure(estimates["crushing"])
        mode, place = failure or ("none", None)
        total, splits = given_total(self._case), any(line.splits_first for line in self.model.lines)
        remark = self._shear.remark_on_wraps(failure.position) if self._shear and failure and mode == "shear" else ""
        utilisation = at_failure(estimates, mode)
        self._warn(utilisation, plate_strains)
        joints = [joint.at for joint in self._case.joint]
        return {
            "failure_mode": mode,
            "failure_position": place,
            "failure_description": account(failure, peak.step, self.monitor.events, self._plates, joints, remark),
            "utilisation": utilisation,
            "peak_moment": float(np.abs(peak.moments).max()),
            "plate_strain_at_peak": max(plate_strains.values(), default=0.0),
            "concrete_strain_at_peak": peak.concrete_strain,
            "interlaminar_failure": mode.endswith("debonding") and splits,
            "load_factor": None if total is None else peak.step.force / total,
            "stages": list(self._stages.log.values()),
        }

    def _warn(self, utilisation: dict[str, float], plate_strains: dict[Part, float]) -> None:
        """Of the ranges of those models only that come near to deciding the result."""
        case, notes, peak = self._case, self.notes, self._peak
        for part, strain in plate_strains.items():
            plate = case.plate[part.index or 0]
            if has_fitted_friction(plate) and plate.yield_strength is None:
                tested_ranges.check_plate_strain(part, plate, strain, notes)
        if isinstance(self.model, BeamModel):
            if utilisation.get("plate-end-debonding", 0.0) > _NEAR:
                tested_ranges.check_plate_ends(case, notes)
            if utilisation.get("shear", 0.0) > _NEAR:
                tested_ranges.check_shear(case, self.model.usual_depth, notes)
        elif case.analysis.until_displacement is None and peak.step.step > 0:
            self._compare_with_beam_model()
        if self.model.smeared and utilisation.get("shear") == 1.0:
            notes.assume(
                "Which inclined crack wins is partly chance. Another analysis.step_scale typically moves this peak by "
                "6 %, and has moved it by up to 30 %: run a few, and take the lowest."
            )
        if self._unreinforced_shear is not None:
            notes.warn(
                "No stirrups are given, so shear failure is assumed to be prevented. Without any, the girder would "
                f"fail in shear at about {self._unreinforced_shear / 1e3:.1f} kN. "
                'Give its [stirrups], or stirrups = "none".'
            )
        if (losses := self._losses()) and self._plates.all_lost and losses[-1].step < peak.step.step:
            lost, higher = losses[-1].force, peak.step.force > 1.01 * losses[-1].force
            if higher and not any(part in self._plates for part in peak.in_place):
                notes.warn(
                    f"The last plate is lost at {lost:.0f} N. Without its plates the girder goes on to this peak."
                )

    def prediction_interval(self, mode: str) -> list[float] | None:
        """Outside the tested range of the fitted friction, this takes a second analysis, with Neubauer's bond law."""
        if mode == "none":
            return None
        group = PLANE if self.model.smeared else group_of(mode, bool(self._case.stirrups or self._case.wrap))
        second = self._peak_with_neubauers_law if tested_ranges.FRICTION in self.notes.untested else None
        return prediction_interval(group, self._peak.step.force, self._peak.permanent_force, second)

    def _peak_of_variant(self, **changes: Any) -> float:
        """In the beam model. The peak is the same under displacement control, which spends no time on a snap-back."""
        quick = self._case.analysis.model_copy(update={"control": "displacement", "dimension": 1})
        peak = 0.0
        with suppress(ConvergenceError, InputError):  # as when a stage is more than the girder then carries
            member = GirderMember(self._case.model_copy(update=changes | {"analysis": quick}))
            member.monitor.locates_failures_only = True
            for step in islice(analyse(member), quick.max_steps):
                peak = max(peak, step.force)
        return peak

    def _compare_with_beam_model(self) -> None:
        peak, other = self._peak.step.force, self._peak_of_variant()
        text = f"The beam model gives {other / 1e3:.4g} kN for this girder."
        if 0.0 < other < _AGREES * peak:
            self.notes.warn(f"{text} Two dimensions tend to be too strong in shear and with stiff plates.")
        elif other > 0.0:
            self.notes.assume(text)

    def _peak_with_neubauers_law(self) -> float:
        plates = [
            plate.model_copy(update={"bond": plate.bond.model_copy(update={"law": "neubauer"})})
            if has_fitted_friction(plate)
            else plate
            for plate in self._case.plate
        ]
        peak = self._peak_of_variant(plate=tuple(plates))
        self.notes.assume(
            f"With Neubauer's published bond law the peak is {peak:.0f} N. The prediction interval takes that in."
        )
        return peak

    def debonding(self) -> float:
        return sum(plate.spent for plate in self._plates.values()) / max(len(self._plates), 1)

    def snapshot(self) -> Snapshot:
        return self.model.snapshot() | {part: bar.snapshot.astype(np.float32) for part, bar in self._state.bars.items()}

    def profiles(self, snapshot: Snapshot) -> list[Profile]:
        bars = sorted(self.model.bars, key=lambda bar: not bar.line.is_plate)
        return [BarState(bar, snapshot[bar.line.part].astype(float)).profile() for bar in bars]

    def solids(self, snapshot: Snapshot) -> list[MeshPiece]:
        solids = self.model.solids(snapshot, self.profiles(snapshot))
        self._symbols = self._symbols or Symbols(self._case, self.model.lines, solids[0])
        return solids + self._symbols.on(solids[0])
