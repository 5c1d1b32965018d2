"""Loading a single bond line to its end, and saying what happened."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Protocol

import numpy as np

from bondfem.analysis.criteria import Criterion, Exceedance, Failure
from bondfem.analysis.member import Member
from bondfem.arrays import Floats, largest
from bondfem.case import Pull, Sleeve
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.bond.peeling import interlaminar_energy
from bondfem.materials.bond.shapes import Envelope
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.members.anchorage.bond_line import AnchorageCase, BondLine
from bondfem.members.anchorage.line_model import AnchorageModel
from bondfem.members.anchorage.sizing import sizing
from bondfem.members.criteria import slip_criterion
from bondfem.notes import Notes
from bondfem.parts import PLATE
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.settings import SolverSettings
from bondfem.solvers.system import EquilibriumSystem, State

_MOST_STATIONS = 1000  # in profiles and pictures
_AT_THE_PEAK = 0.995  # of the largest force


class BondLineModel(Protocol):
    line: BondLine
    envelope: Envelope
    bond: ElementGroup
    positions: Floats  # of the bond's points
    system: EquilibriumSystem
    selection: Floats
    criteria: list[Criterion]


class AnchorageMember(Member):
    """A pull test, a crack element or a sleeve, in either dimension."""

    def __init__(self, case: AnchorageCase, model: BondLineModel, notes: Notes) -> None:
        self._case, self.model, self._line = case, model, model.line
        super().__init__(model.system, model.selection, [*self._criteria(), *model.criteria], notes)
        count = len(model.positions)
        self._stations = np.unique(np.linspace(0, count - 1, min(count, _MOST_STATIONS)).round().astype(np.int64))
        self._friction_force = (
            model.envelope.friction * model.bond.weight.sum() / max(1.0 - model.line.force_ratio, 1e-9)
        )
        self._peak, self._last = 0.0, Step()
        self._restraint = float(model.bar.stress[count // 2]) if isinstance(model, AnchorageModel) else 0.0

    def _criteria(self) -> Iterator[Criterion]:
        line, envelope, end = self._line, self._line.envelope, np.array([self._line.length])
        bond = partial(slip_criterion, line.part, self.model.positions, self.model.bond)
        yield bond("debonding-onset", envelope.peak_slip)
        if envelope.final_slip > 1.05 * envelope.peak_slip:
            yield bond("first-separation", envelope.final_slip)

        def stress_over(limit: float, state: State) -> Floats:
            return np.array([state.force / (limit * line.area)])

        if line.material.yield_strength is not None:
            yield Criterion("yield", line.part, end, partial(stress_over, line.material.yield_strength))
        if line.material.strength is not None:
            yield Criterion("rupture", line.part, end, partial(stress_over, line.material.strength), "rupture")

    def load_stages(self) -> Iterator[LoadStage]:
        analysis, settings = self._case.analysis, SolverSettings()
        if self.model.envelope.peak_stress < self._line.envelope.peak_stress:
            # A front of three elements makes the force oscillate by 0.1 %. Those maxima are not worth locating.
            settings = replace(settings, peak_tolerance=2e-3)
        if self._friction_force > 0.0 and self._case.bond.unloading != "retrace":
            settings = replace(settings, lowest_snap_back=0.2)
        slips = [(None, slip) for slip in analysis.history or ()]
        forces = [(force, None) for force in analysis.force_history or ()]
        for i, (force, slip) in enumerate([*slips, *forces] or [(analysis.until_force, analysis.until_displacement)]):
            ahead = (slip or 0.0) - self._last.displacement if force is None else force - self._last.force
            direction = math.copysign(1.0, ahead)
            yield LoadStage(analysis.control, analysis.step_scale, direction, force, slip, settings, "", i == 0)

    def observe(self, step: Step, stage: LoadStage) -> None:
        model, line, material = self.model, self._line, self._line.material
        reached, loading = BondSlipLaw.reached(model.bond.points), stage.direction * step.force > 0.0
        lost = Failure(
            "debonding" if line.part == PLATE else line.rebar.lost if line.rebar else "pull-out", line.length
        )
        self._last, self._peak = step, max(self._peak, force := abs(step.force))
        plateau = largest(reached) > model.envelope.final_slip and force > _AT_THE_PEAK * self._peak
        if force < _AT_THE_PEAK * self._peak and self._is_failing(loading):
            self.failure = lost
        elif loading and not plateau:
            self.failure = None
        if self._has_let_go(step, reached):
            self.monitor.record("bond-lost", step, float(model.positions[reached.argmin()]), line.part)
            # Friction can be followed further, if the user has asked for a slip.
            self.failure, self.has_failed = lost, model.envelope.friction == 0.0 or stage.until_displacement is None
        elif material.strength is None and stage.until_displacement is None and self.monitor.first("yield"):
            self.failure, self.has_failed = Failure("yield", line.length), True

    def fail(self, step: Step, reached: Exceedance) -> None:
        """A limit that is met while the load already falls is only an event."""
        if abs(step.force) >= _AT_THE_PEAK * self._peak:
            super().fail(step, reached)

    def _is_failing(self, loading: bool) -> bool:
        """Whether a force below the peak is the bond's doing, and not that of a history that unloads."""
        analysis = self._case.analysis
        if analysis.history is None and analysis.force_history is None:
            return True
        softens = bool(np.any(self.model.bond.points.softening_gradient))
        return self.failure is not None or (loading and softens and self.model.system.tangent.factorise() > 0)

    def _has_let_go(self, step: Step, reached: Floats) -> bool:
        envelope, line = self.model.envelope, self._line
        least = reached[reached.argmin()]
        if least >= min(envelope.peak_slip, 0.5 * envelope.final_slip) and envelope.damage(least) >= 1.0 - 2e-4:
            return abs(step.force) >= 0.999 * self._friction_force  # a snap-back may have unloaded the friction
        # The path only approaches its end at zero force. Without memory it also only approaches the force of friction,
        # as a jump over that corner would heal the bond.
        if envelope.friction and self._case.bond.unloading != "retrace":
            return False
        near = min(3e-3 * self._peak, 7e-3 * self._friction_force) if envelope.friction else 2e-4 * self._peak
        gone = 0.0 <= abs(step.force) - self._friction_force < near
        return gone and self.debonding() > 0.99 and line.force_ratio < 1.0 and abs(step.force) < 0.99 * self._peak

    def conclusions(self, mode: str, peak: float | None) -> dict[str, Any]:
        if peak is None or not isinstance(self._case, Pull | Sleeve):
            return {}
        return sizing(self._case, None if mode == "none" else peak, self.like, self.notes)

    def like(self, case: AnchorageCase) -> Member:
        """Return a member of this class for another case. The constructor of each subclass takes a case alone."""
        build: Callable[..., Member] = type(self)
        return build(case)

    def findings(self) -> dict[str, Any]:
        if self._line.material.strength is None and self._line.material.yield_strength is None:
            stress = self._peak / self._line.area
            self.notes.assume(
                f"The {self._line.part} has no strength given, so it cannot break. Its stress reaches {stress:.0f} MPa."
            )
        findings = super().findings() | ({"restraint_stress": self._restraint} if self._line.mismatch else {})
        if self._line.rebar is not None and self._line.rebar.limits and not self._line.rebar.drops:
            self._line.rebar.check_slip(float(np.abs(self.model.bond.strain).max()), self.notes)
            self.notes.assume("The run ends at the first of those limits, as the law beyond it is not known.")
        if getattr(self._line.material, "mounting", "") == "surface" and self.model.envelope.friction == 0.0:
            findings["interlaminar_failure"] = (
                findings["failure_mode"] == "debonding" and self._line.envelope.fracture_energy > interlaminar_energy()
            )
        if findings.get("interlaminar_failure"):
            self.notes.assume(
                f"The fracture energy exceeds {interlaminar_energy():.3f} N/mm, so by Neubauer (2000) the crack "
                "would run on within a CFRP plate like his. That changes the look of the failure, and not its load."
            )
        if self._line.rebar is None or not self._line.rebar.limits:
            findings["fracture_energy"] = self._line.envelope.fracture_energy
        return findings

    def debonding(self) -> float:
        return float(self.model.envelope.damage(BondSlipLaw.reached(self.model.bond.points)[self._stations]).mean())
