"""The energy balance. Work comes from loads and displacements, stored and dissipated energy from the laws."""

import math
from dataclasses import dataclass

from bondfem.arrays import Floats
from bondfem.solvers.settings import SolverSettings
from bondfem.solvers.system import EquilibriumSystem, State


@dataclass(frozen=True)
class Step:
    """One converged point of the path. Energies count from the start of its curve."""

    step: int = 0
    displacement: float = 0.0
    force: float = 0.0
    external_work: float = 0.0
    stored_energy: float = 0.0
    dissipated_energy: float = 0.0
    released_energy: float = 0.0
    iterations: int = 0
    control: str = "start"
    jump: bool = False

    def __str__(self) -> str:
        return f"step {self.step}: {self.force / 1e3:.4g} kN at {self.displacement:.4g} mm"


class EnergyBalance:
    """Opens at the system's committed state. The reported displacement is `selection` · displacements, from there."""

    def __init__(self, system: EquilibriumSystem, selection: Floats, settings: SolverSettings | None = None) -> None:
        self._system, self._settings = system, settings or SolverSettings()
        self._opening = system.state.energy
        self._iterations = system.iterations
        self._largest_work = 0.0
        self._last_asked: tuple[State | None, tuple[float, float]] = None, (0.0, 0.0)
        self.selection = selection
        self.origin = float(selection @ system.state.displacements)
        self.last = Step(force=system.state.force)

    @property
    def tolerance(self) -> float:
        """By how much any step may miss the balance."""
        least = 1e-9 * self._system.force_scale * self._system.displacement_scale
        return least + self._settings.total_energy_tolerance * self._largest_work

    def displacement(self, state: State) -> float:
        return float(self.selection.dot(state.displacements)) - self.origin

    def balances(self, state: State) -> bool:
        """Whether the work along a straight line to `state` matches the energy that the laws took up."""
        work, surplus = self._work_and_surplus(state)
        floor = self.tolerance + self._system.rounding * math.sqrt(state.displacements.dot(state.displacements))
        return abs(surplus) <= self._settings.step_energy_tolerance * abs(work) + floor

    def releases(self, state: State) -> bool:
        """Whether the laws took up clearly less than the work, as they do across a jump."""
        return self._work_and_surplus(state)[1] > 0.0 and not self.balances(state)

    def is_small_snap(self, state: State) -> bool:
        """Whether the step has released energy, but too little to be worth following."""
        system = self._system
        most = self._settings.small_snap * system.force_scale * system.displacement_scale
        return self.releases(state) and self._work_and_surplus(state)[1] < most

    def enter(self, state: State, control: str, jumped: bool) -> Step:
        """Book the step from the committed state to `state`. Only a jump may release energy."""
        work, surplus = self._work_and_surplus(state)
        released = self.last.released_energy + (surplus if jumped else 0.0)
        self.last = Step(
            step=self.last.step + 1,
            displacement=self.displacement(state),
            force=state.force,
            external_work=self.last.external_work + work,
            stored_energy=state.energy.stored - self._opening.stored,
            dissipated_energy=state.energy.dissipated - self._opening.dissipated + released,
            released_energy=released,
            iterations=self._system.iterations - self._iterations,
            control=control,
            jump=bool(jumped),  # numpy's own would be written as a word
        )
        self._iterations = self._system.iterations
        self._largest_work = max(self._largest_work, abs(self.last.external_work))
        return self.last

    def _work_and_surplus(self, state: State) -> tuple[float, float]:
        """A step asks several times about one state."""
        if state is not self._last_asked[0]:
            start = self._system.state
            work = self._system.work(0.5 * (start.force + state.force), state.displacements - start.displacements)
            taken_up = state.energy.stored + state.energy.dissipated - start.energy.stored - start.energy.dissipated
            self._last_asked = state, (work, work - taken_up)
        return self._last_asked[1]
