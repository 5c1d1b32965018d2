"""Loading a user's mesh to its end."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bondfem.analysis.criteria import Criterion, Exceedance, Failure
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.analysis.driver import SideAnalysis, equilibrate
from bondfem.analysis.member import Member
from bondfem.arrays import Floats
from bondfem.case.mesh import Mesh
from bondfem.errors import InputError
from bondfem.fem.plane_mesh import PlaneMesh
from bondfem.materials.law import SOFTENING, Law
from bondfem.members.criteria import concrete_criteria
from bondfem.members.plane.bars import EmbeddedBarElements
from bondfem.members.plane.bodies import ConcreteBody
from bondfem.members.plane.from_mesh import MeshModel
from bondfem.members.plane.interfaces import InterfaceElements
from bondfem.members.plane.resolution import FrontResolution
from bondfem.notes import Notes
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.settings import SolverSettings
from bondfem.solvers.system import SMEARED_TOLERANCE, TOLERANCE, EquilibriumSystem

_GONE = 0.02  # of the peak
_LARGEST_DISPLACEMENT = 0.2  # of the model's size
_FLAT = 0.05  # the slope of the curve, over its secant


class MeshMember(Member):
    """The displacement is the one on which the raised loads work. A model that cannot fail ends at its given loads."""

    def __init__(self, case: Mesh, mesh: PlaneMesh, laws: Mapping[int, Law] | None = None) -> None:
        notes = Notes()
        self._case, self._given, self._is_pressed = case, (mesh, laws), False
        self.model = model = MeshModel(case, mesh, notes, laws or {})
        self.plane = model.plane
        self._bonded = [interface for interface in self.plane.interfaces if interface.envelope is not None]
        self._slipping = [bar for bar in self.plane.bars if bar.bond is not None]
        self._fronts = [FrontResolution(interface, model) for interface in self._bonded]
        tolerance = SMEARED_TOLERANCE if self.plane.concrete else TOLERANCE
        system = EquilibriumSystem(self.plane.model, model.reference_load, model.given_force, 1.0, tolerance)
        system.permanent = model.permanent
        super().__init__(system, model.reference_load, list(self._criteria()), notes)
        self._can_fail = bool(self.monitor.criteria)
        self._set_scales()
        self._last = Step()
        self._overloaded: list[str] = []  # the loads and supports on one node, where the concrete gave way at the peak
        self.dofs, self._peak, self._softened = model.plane.dofs, 0.0, self._softening()

    def _set_scales(self) -> None:
        """From the elastic solution: the force at which something first gives way, whatever the given loads are."""
        system = self.system
        system.tangent.factorise()
        unit, _ = system.tangent.solve(system.reference_load, system.reference_load)
        flexibility = float(system.reference_load @ unit)
        force = self._case.analysis.until_force or self.model.given_force
        if self._can_fail:
            small = 1e-9 * self.model.size / np.abs(unit).max()
            start = self.monitor.utilisations(system.restore())
            levels = self.monitor.utilisations(system.trial(small * unit, 0.0))
            rise = max(abs(levels[name] - start[name]) for name in levels)
            force = min(
                2.0 * small / max(rise, 1e-300),
                self._case.analysis.until_force or np.inf,
                0.01 * self.model.size / flexibility,
            )
            pressure = -sum(one.group.weight @ one.group.points.stress[:, 1] for one in self._bonded)
            shear = sum(one.group.weight @ np.abs(one.group.stress) for one in self._bonded)
            self._is_pressed = bool(pressure > max(shear, 0.01 * small))
        reach = self._case.analysis.until_displacement or np.inf
        system.force_scale = min(force, reach / flexibility)
        system.displacement_scale = system.force_scale * flexibility

    def _never_falls(self) -> bool:
        """A joint that is pressed together may carry any load. A trial run shows whether it does."""
        if not self._is_pressed or self.plane.concrete or self.plane.bars:
            return False
        far = self._case.analysis.model_copy(update={"until_displacement": _LARGEST_DISPLACEMENT * self.model.size})
        trial = MeshMember(self._case.model_copy(update={"analysis": far}), *self._given)
        steps = SideAnalysis(trial, far.max_steps)
        return all(trial.failure is None for _ in steps) and not steps.stopped

    def _criteria(self) -> Iterator[Criterion]:
        for interface in self._bonded:
            assert interface.envelope is not None
            yield interface.slip_criterion("debonding-onset", interface.envelope.peak_slip)
            yield interface.slip_criterion("first-separation", interface.envelope.front.final_slip)
        for body in self.plane.concrete:
            yield from concrete_criteria(body.part, body.centres[:, 0], body.group, body.law)
        for bar in self.plane.bars:
            yield from bar.criteria()

    def load_stages(self) -> Iterator[LoadStage]:
        analysis, system = self._case.analysis, self.system
        scale, system.displacement_scale = system.displacement_scale, 0.01 * self.model.size
        if not equilibrate(self, "permanent loads", increments=8 if self._can_fail else 1):
            raise InputError("the model fails under its permanent loads and its change of temperature alone")
        system.displacement_scale = scale
        is_open = analysis.until_force is analysis.until_displacement is None
        endless = is_open and (not self._can_fail or self._never_falls())
        targets = analysis.until_force or (self.model.given_force if endless else None), analysis.until_displacement
        smeared = self.plane.concrete and analysis.control == "automatic"
        control = "descent" if smeared else analysis.control
        yield LoadStage(control, analysis.step_scale, 1.0, *targets, SolverSettings(peak_tolerance=1e-3))

    def observe(self, step: Step, stage: LoadStage) -> None:
        if step.force > self._peak:
            for front in self._fronts:
                front.observe_peak()
            single = self.model.single_nodes
            self._overloaded = [
                key for key in single if any(body.gives_way_at(single[key]) for body in self.plane.concrete)
            ]
            self._peak, self.failure, self._softened = step.force, None, self._softening()
        elif step.force < 0.995 * self._peak:
            self.failure = self.failure or self._most_softened()
        self.has_failed = step.force < _GONE * self._peak
        last, self._last = self._last, step
        travel = step.displacement - last.displacement
        slope = (
            (step.force - last.force) * step.displacement / (travel * step.force) if travel * step.force > 0 else -1.0
        )
        if np.abs(self.system.state.displacements).max() > _LARGEST_DISPLACEMENT * self.model.size:
            self.notes.warn("The run ends at a displacement of a fifth of the model's size, which is no longer small.")
            self.has_failed = True
            if slope < _FLAT:
                yielded = self.monitor.first("yield")
                flat = Failure("yield", yielded.position) if yielded else Failure("large-deflection", 0.0)
                self.failure = self.failure or flat
            elif self.failure is None:
                self.notes.warn("The force still rises at the end, so the peak is no capacity.")
        elif self._bond_is_lost():
            self._go_on_without_bond(step, stage, slope)

    def _bond_is_lost(self) -> bool:
        damage = [one.damage[one.near.ravel() != one.far.ravel()] for one in self._bonded]
        damage += [bar.damage for bar in self._slipping]
        return bool(damage) and all(values.min(initial=1.0) > 0.999 for values in damage)

    def _go_on_without_bond(self, step: Step, stage: LoadStage, slope: float) -> None:
        """The next step shows whether the model carries on without its bond. `slope` is the last, over the secant."""
        lost = Failure("debonding" if self._bonded else "pull-out", 0.0)
        is_new = self.monitor.first("bond-lost") is None
        part = (self._bonded[0] if self._bonded else self._slipping[0]).part
        self.monitor.record("bond-lost", step, (self.failure or lost).position, part)
        if is_new and not self.has_failed:
            return
        if slope < _FLAT:
            self.failure = self.failure or lost
            self.has_failed |= stage.until_displacement is None and (not self.plane.concrete or slope > -_FLAT)
        elif not self._can_fail_without_bond() and stage.until_force is stage.until_displacement is None:
            self.has_failed |= step.force >= self.model.given_force or self.failure is not None
            self.notes.warn("The force still rises when the bond is gone. To go on, set analysis.until_force.")

    def _can_fail_without_bond(self) -> bool:
        return bool(self.plane.concrete) or any(bar.strength or bar.yield_strength for bar in self._case.bar)

    def fail(self, step: Step, reached: Exceedance) -> None:
        """What breaks after the peak is not what made the load fall."""
        earlier = self.failure
        super().fail(step, reached)
        self.failure = earlier or self.failure

    def _softening(self) -> list[Floats]:
        groups = [one.group for part in (self._bonded, self._slipping, self.plane.concrete) for one in part]
        return [group.weight * group.points.energy[:, SOFTENING] for group in groups]

    def _most_softened(self) -> Failure | None:
        """Since the peak."""
        spent = [now - before for now, before in zip(self._softening(), self._softened, strict=True)]
        if not spent:
            return None
        chosen = int(np.argmax([values.sum() for values in spent]))
        point, part = spent[chosen].argmax(), [*self._bonded, *self._slipping, *self.plane.concrete][chosen]
        if isinstance(part, InterfaceElements):
            return Failure("debonding", float(part.places[point, part.axis]))
        if isinstance(part, EmbeddedBarElements):
            return Failure(part.bond.lost if part.bond else "pull-out", float(part.places[point, 0]))
        assert isinstance(part, ConcreteBody)
        crushed = part.law.crushing(part.group.points)[point] > 1.0
        return Failure("crushing" if crushed else "cracking", float(part.centres[point, 0]))

    def findings(self) -> dict[str, Any]:
        for warning in filter(None, (front.warning() for front in self._fronts)):
            self.notes.warn(warning)
        for key in self._overloaded:
            self.notes.warn(
                f"The concrete gives way at {key}, which acts on one node. The peak may then depend on the mesh: "
                f"give {key}.bearing, the length of its plate."
            )
        for body in self.plane.concrete:
            body.warn_of_long_bands(self.notes)
        return super().findings() | {"load_factor": self._peak / self.model.given_force}

    def debonding(self) -> float:
        return float(np.mean([one.damage.mean() for part in (self._bonded, self._slipping) for one in part] or [0.0]))

    def snapshot(self) -> Snapshot:
        return self.plane.snapshot(self.system.state.displacements)

    def profiles(self, snapshot: Snapshot) -> list[Profile]:
        return [one.profile(snapshot[one.part]) for part in (self._bonded, self.plane.bars) for one in part]

    def solids(self, snapshot: Snapshot) -> list[MeshPiece]:
        whole = self.plane.expanded(snapshot["displacements"])
        lines, thickness = (self._bonded, self.plane.bars), 0.004 * self.model.size
        bands = [one.solid(whole, snapshot[one.part], thickness) for part in lines for one in part]
        return self.plane.body_solids(whole, snapshot) + bands
