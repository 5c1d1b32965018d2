"""Following the equilibrium path: predict, correct, then accept or cut back; jump where the path ends."""

import math
from dataclasses import replace

import numpy as np

from bondfem.arrays import Floats
from bondfem.errors import ConvergenceError
from bondfem.solvers import controls
from bondfem.solvers.controls import Control
from bondfem.solvers.energy_balance import EnergyBalance, Step
from bondfem.solvers.event_location import EventLocator, Utilisations
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.minimisation import find_stable_equilibrium
from bondfem.solvers.newton_raphson import newton_raphson
from bondfem.solvers.predictor import TangentPredictor
from bondfem.solvers.snap_location import SnapLocator
from bondfem.solvers.strain_control import critical_strain, solve_with_strain_control
from bondfem.solvers.system import EquilibriumSystem, State


class PathFollower:
    """One load stage, from the system's committed state. Each `advance` commits and returns a step."""

    def __init__(
        self, system: EquilibriumSystem, energy: EnergyBalance, stage: LoadStage, limits: Utilisations = lambda _: {}
    ) -> None:
        self._system, self._energy, self._stage, self._settings = system, energy, stage, stage.settings
        self._full_step = stage.settings.full_step * stage.step_scale
        self._size, self._last_change = 1.0, math.inf
        self._peak = stage.direction * system.state.force
        self._force_range = max(system.force_scale, abs(system.state.force))
        self._first_conjugate = self._conjugate(system.state)
        self._displacement_range = system.displacement_scale
        self._events = EventLocator(limits, system.restore(), stage.settings.event_tolerance)
        self._snaps = SnapLocator(stage.settings.peak_tolerance)
        self._predictor = self._first_predictor = self._predict()
        self.reached_target = self._overshoot(system.state) is not None

    def advance(self) -> Step:
        stage, settings, system = self._stage, self._settings, self._system
        if stage.control == "descent":
            return self._minimise()
        snaps_back = self._predictor.conjugate * stage.direction < 0.0
        if snaps_back and system.state.force < settings.lowest_snap_back * self._peak:
            return self._jump(hold_load=True)
        if (step := self._predict_and_correct()) is not None:
            return step
        if stage.control == "load":
            system.restore()
            raise ConvergenceError("load control cannot pass a peak; leave analysis.control out to go on")
        self._snaps.leave(self._size)
        return self._turn_corner() or self._jump(hold_load=False)

    def restore_equilibrium(self) -> Step | None:
        """At the present displacement, after material was removed. None if what is left collapses."""
        system, start, settings = self._system, self._system.state, self._settings
        state = find_stable_equilibrium(system, start.displacements, start.force, False, settings.restoring_iterations)
        if state is None or state.force < -settings.uplift * self._force_range:
            system.restore()
            return None
        return self._accept_minimum(state)

    def _predict_and_correct(self) -> Step | None:
        """Try ever shorter steps, each under every suitable control."""
        settings, failures = self._settings, 0
        self._size = self._snaps.next_size(self._size, self._predictor.force / self._force_range)
        if settings.anticipates_events:
            share = self._events.share_up_to_expected_event(self._size * self._predictor.conjugate)
            self._size = max(share * self._size, min(self._size, settings.tiny_size))
        for _ in range(settings.max_cutbacks):
            if (
                self._size < settings.smallest_size
                or (self._predictor.unstable_modes > 1 and self._size < settings.short_size)
                or (self._size < settings.tiny_size and failures > 1)
            ):
                break
            outcome = next((one for control in self._controls() if (one := self._try(control)) is not None), None)
            if isinstance(outcome, Step):
                return outcome
            failures += outcome is None
            self._size *= settings.cutback if outcome is None else outcome
        return None

    def _try(self, control: str) -> Step | float | None:
        """The accepted step; or else the share of its size to try next; or None if this control has failed."""
        system, settings, before = self._system, self._settings, self._system.iterations
        if (state := self._correct(control)) is None:
            return None
        may_snap = control == "displacement" and self._stage.direction > 0.0 and not self._predictor.unstable_modes
        if may_snap and settings.small_snap and self._energy.releases(state):
            return self._meet_snap(state)
        if not (self._is_on_path(state) and self._can_go_on(predictor := self._predict(), control)):
            return None
        if (share := self._share_up_to_peak_or_event(state, predictor)) < 1.0:
            return share
        self._snaps.advance(self._size)
        if (step := self._land(state, predictor, control)) is None:
            return settings.target_cutback
        # A step that converged quickly allows a much longer next step.
        quick = system.iterations - before <= settings.target_iterations
        self._size = min(1.0, self._size * (settings.fast_growth if quick else settings.slow_growth))
        return step

    def _meet_snap(self, state: State) -> Step | float:
        """The step has jumped over a snap-back. Pass that if it is small, and otherwise close in on its start."""
        start, settings = self._system.state, self._settings
        rise, known = self._size * self._predictor.force, max(state.force, self._peak)
        is_early = max(start.force + rise, known) < settings.small_snaps_below
        is_slight = start.force - state.force < settings.sudden_fall * self._force_range
        hides_no_peak = start.force + rise - known < settings.hidden_peak * self._force_range
        if (
            (is_early or (is_slight and hides_no_peak))
            and self._energy.is_small_snap(state)
            and self._is_on_path(state, snapped=True)
            and self._overshoot(state) is None
            and self._events.share_up_to_event(start, state) == 1.0
            and not (predictor := self._predict()).unstable_modes
        ):
            self._size = min(1.0, settings.fast_growth * self._snaps.leave(self._size))
            return replace(self._accept(state, predictor, "displacement", jumped=True), jump=False)
        return self._snaps.share_after_snap(self._size, rise / self._force_range)

    def _minimise(self) -> Step:
        """For smeared cracks, whose many small snaps are not worth following: each step minimises the energy."""
        system, start, sign, settings = self._system, self._system.state, self._stage.direction, self._settings
        tangent = self._predictor
        while True:
            travel = self._size * self._full_step * self._displacement_range
            if tangent.unstable_modes:
                pushed = self._pushed(travel)
            else:  # no further than the tangent takes to raise the load by two steps
                travel = min(travel, 2.0 * self._size * abs(tangent.conjugate))
                pushed = start.displacements + sign * travel * (tangent.displacements / tangent.conjugate)
            pushed = self._tamed(pushed, travel)
            is_long = self._size >= settings.short_size
            patience = settings.unstable_iterations if is_long else math.inf
            state = find_stable_equilibrium(system, pushed, start.force, hold_load=False, patience=patience)
            if self._size < settings.tiny_size:
                return self._accept_minimum(state)
            fell = state is not None and sign * (start.force - state.force) > settings.sudden_fall * self._force_range
            if state is None or (fell and is_long and sign * start.force > settings.near_peak * self._peak):
                self._size *= settings.minimisation_cutback
            elif not fell and (share := self._events.share_up_to_event(start, state)) < 1.0:
                self._size *= share
            elif self._overshoot(state) is not None and self._size > settings.corner_size:
                if (landed := self._land(state, self._predict(), "descent")) is not None:
                    return landed
                self._size *= settings.peak_cutback
            else:
                size = min(1.0, settings.minimisation_growth * self._size)
                step, self._size = self._accept_minimum(state), size
                return step

    def _tamed(self, pushed: Floats, travel: float) -> Floats:
        """A loose piece has almost no stiffness, and the tangent throws it far. The stage's first shape does not."""
        start, first = self._system.state.displacements, self._first_predictor
        usual = self._stage.direction * travel * (first.displacements / first.conjugate)
        is_wild = np.abs(pushed - start).max() > self._settings.wildest_push * np.abs(usual).max()
        return start + usual if is_wild else pushed

    def _controls(self) -> list[str]:
        """The controls to try for this step, the most promising first."""
        chosen, predictor = self._stage.control, self._predictor
        if chosen in ("load", "displacement", "arc-length"):
            return [chosen]
        forwards = predictor.conjugate * self._stage.direction > 0.0
        if predictor.softening <= 1e-9 * abs(predictor.conjugate) * self._force_range:
            return ["displacement"] if forwards else ["arc-length"]
        is_long = self._size > self._settings.second_control_size and chosen != "dissipation"
        if not forwards:
            names = ["dissipation", "arc-length"]
        elif chosen == "dissipation" or predictor.unstable_modes:
            has_served = is_long and self._energy.last.control == "displacement"
            return ["displacement", "dissipation"] if has_served else ["dissipation", "displacement"]
        else:
            names = ["displacement", "dissipation"]
        return names[:1] if is_long else names

    def _correct(self, name: str) -> State | None:
        system, start, step = self._system, self._system.state, self._predictor.scaled(self._size)
        displacements, force = start.displacements + step.displacements, start.force + step.force
        if name == "displacement":
            if step.conjugate * self._stage.direction <= 0.0:
                return None
            if system.model.symmetric:
                most = self._largest_release(step.conjugate)
                return find_stable_equilibrium(system, displacements, force, False, *self._settings.step_effort, most)
            target = self._conjugate(start) + step.conjugate
            control = controls.displacement_control(system.reference_load, target, step.conjugate)
        elif name == "dissipation":
            control = controls.dissipation_control(start.energy.softening + step.softening, step.softening)
        elif name == "arc-length":
            control = controls.arc_length_control(start.displacements, float(np.linalg.norm(step.displacements)))
        elif step.unstable_modes:
            return None
        else:
            control = controls.load_control(force)
        return newton_raphson(system, displacements, force, control, self._settings, self._settings.constraint_slack)

    def _largest_release(self, travel: float) -> float:
        """More than any step with this travel of the load can release, if it is to be accepted."""
        system, settings = self._system, self._settings
        fall = settings.longest_step * self._full_step * self._force_range
        small = max(settings.small_snap, settings.step_energy_tolerance) * system.force_scale
        return fall * abs(travel) + small * system.displacement_scale + self._energy.tolerance

    def _is_on_path(self, state: State, snapped: bool = False) -> bool:
        """Whether the step is short and straight enough that nothing can have been skipped."""
        start, settings = self._system.state, self._settings
        longest, travel = settings.longest_step * self._full_step, self._conjugate(state) - self._conjugate(start)
        least = settings.least_softening * self._size * abs(self._predictor.softening)
        unloads = travel * self._stage.direction <= 0.0 and state.energy.softening - start.energy.softening <= least
        return (
            not unloads
            and abs(state.force - start.force) <= longest * self._force_range
            and abs(travel) <= longest * self._displacement_range
            and (snapped or self._energy.balances(state))
        )

    def _can_go_on(self, predictor: TangentPredictor, control: str) -> bool:
        """A second unstable mode marks a branch that a real member leaves, such as debonding on both sides at once."""
        softens = control != "load" and predictor.unstable_modes == 1 and predictor.softening >= 0.0
        return predictor.unstable_modes == 0 or softens

    def _share_up_to_peak_or_event(self, state: State, next_predictor: TangentPredictor) -> float:
        """1 if the step may stand; otherwise the share of it to try."""
        sign, start, settings = self._stage.direction, self._system.state, self._settings
        if self._size < 4.0 * settings.smallest_size:
            return 1.0
        rise = sign * self._size * self._predictor.force
        if rise > 0.0 and (sign * next_predictor.force < 0.0 or sign * state.force < sign * start.force):
            hidden = sign * start.force + rise - max(self._peak, sign * state.force)
            tolerance = settings.peak_tolerance * self._force_range
            # While a front passes node after node, the force oscillates slightly. Those maxima are not located.
            on_a_plateau = max(abs(state.force - start.force), abs(self._last_change)) < tolerance
            if hidden > tolerance and not on_a_plateau:
                return settings.peak_cutback
        return self._events.share_up_to_event(start, state)

    def _overshoot(self, state: State, rounding: float = 0.0) -> Control | None:
        """The control that ends exactly on the stage's target, if `state` has reached it."""
        stage, energy = self._stage, self._energy
        if stage.until_force is not None and stage.direction * (state.force - stage.until_force) >= -rounding:
            return controls.load_control(stage.until_force)
        target = stage.until_displacement
        if target is not None and stage.direction * (energy.displacement(state) - target) >= 0.0:
            return controls.displacement_control(energy.selection, energy.origin + target, self._displacement_range)
        return None

    def _land(self, state: State, predictor: TangentPredictor, control: str) -> Step | None:
        """Accept a step, shortened to the stage's target if it has passed that."""
        system, start = self._system, self._system.state
        if (exact := self._overshoot(state)) is not None:
            if exact.kind == controls.LOAD:
                share, force = (exact.target - start.force) / (state.force - start.force), exact.target
            else:
                before, after = (exact.target - float(exact.vector.dot(one.displacements)) for one in (start, state))
                share = before / (before - after)
                force = start.force + share * (state.force - start.force)
            between = start.displacements + share * (state.displacements - start.displacements)
            landed = newton_raphson(system, between, force, exact, self._settings)
            if landed is None or not self._energy.balances(landed):
                return None
            state = landed
        self.reached_target = exact is not None or self._overshoot(state, 1e-12 * self._force_range) is not None
        return self._accept(state, predictor, control, jumped=False)

    def _turn_corner(self) -> Step | None:
        system, settings = self._system, self._settings
        if self._stage.control == "displacement" or not system.model.groups:
            return None
        if (critical := critical_strain(system, self._predictor.rates, self._pushed())) is None:
            return None
        row, strain = critical
        shares = list(settings.strain_increments)
        max_force_change = settings.strain_force_range * self._full_step * self._force_range
        while shares:
            share = shares.pop(0)
            state = solve_with_strain_control(system, row, share * strain, max_force_change)
            if state is None or not self._is_on_path(state):
                continue
            if (part := self._events.share_up_to_event(system.state, state)) < 1.0 and share > 1e-4:
                shares = [part * share]
            elif self._can_go_on(predictor := self._predict(), "strain"):
                # If the load still rises, the corner lies ahead, and long steps would fail again.
                ahead = not predictor.unstable_modes and self._energy.last.control == "strain"
                self._size = settings.corner_size if ahead else settings.restart_size
                return self._land(state, predictor, "strain")
        return None

    def _pushed(self, travel: float | None = None) -> Floats:
        """The committed displacements, a little further in the direction of the load."""
        system, load = self._system, self._system.reference_load
        system.restore()
        system.tangent.factorise()
        shape, _ = system.tangent.solve(load, load, absolute=True)
        travel = travel or self._settings.displacement_push * self._full_step * self._displacement_range
        return system.state.displacements + shape * (self._stage.direction * travel / (load @ shape))

    def _jump(self, hold_load: bool) -> Step:
        """Press on a little, and let the member find its next stable state."""
        system, start, state = self._system, self._system.state, None
        if hold_load:
            push = self._stage.direction * self._settings.force_push * self._full_step * self._force_range
            state = find_stable_equilibrium(system, start.displacements, start.force + push, hold_load=True)
        return self._accept_minimum(state or find_stable_equilibrium(system, self._pushed(), start.force, False))

    def _accept_minimum(self, state: State | None) -> Step:
        if state is None:
            self._system.restore()
            raise ConvergenceError("no equilibrium was found beyond the last step")
        self._size = self._settings.restart_size
        self.reached_target = self._overshoot(state) is not None
        before, released = self._energy.last, self._energy.releases(state)
        step = self._accept(state, self._predict(), "descent", jumped=released)
        work, lost = step.external_work - before.external_work, step.released_energy - before.released_energy
        if self._stage.control == "descent" and step.force > before.force and lost < self._settings.least_jump * work:
            return replace(step, jump=False)
        return step

    def _accept(self, state: State, predictor: TangentPredictor, control: str, jumped: bool) -> Step:
        step, start, settings = self._energy.enter(state, control, jumped), self._system.state, self._settings
        if self._events.commit(start, state, self._conjugate(state) - self._conjugate(start)):
            self._size = max(self._size, settings.size_after_event)
        self._system.commit(state)
        self._last_change = state.force - start.force
        self._peak = max(self._peak, self._stage.direction * state.force)
        self._force_range = max(self._force_range, abs(state.force))
        self._displacement_range = max(self._displacement_range, abs(self._conjugate(state) - self._first_conjugate))
        falling = predictor.unstable_modes and predictor.force * state.force < 0.0
        if falling and abs(predictor.force) > settings.largest_fall * abs(state.force):
            predictor = predictor.scaled(settings.largest_fall * abs(state.force / predictor.force))
        self._predictor = predictor
        return step

    def _predict(self) -> TangentPredictor:
        share = self._stage.direction * self._full_step
        return TangentPredictor.at_last_trial(self._system, self._force_range, self._displacement_range, share)

    def _conjugate(self, state: State) -> float:
        return self._system.conjugate(state.displacements)
