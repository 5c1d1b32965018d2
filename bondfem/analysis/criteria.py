"""Limits that a member may reach on its way, and the record of the events at which it does."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from bondfem.arrays import Floats, largest
from bondfem.parts import Part
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.system import State


@dataclass(frozen=True, eq=False)
class Criterion:
    """`utilisations` gives demand over capacity at each of the `positions`, in the last trial state.

    A step is cut to end where the largest reaches 1, and the event `name` is recorded. With `remove`, the material at
    that position's index then breaks, and the analysis goes on. Otherwise a `failure_mode` ends the analysis.
    """

    name: str
    part: Part
    positions: Floats
    utilisations: Callable[[State], Floats]
    failure_mode: str | None = None
    remove: Callable[[int], None] | None = None
    repeats: bool = False  # whether `remove` can happen again
    locate: Callable[[Floats], int] = lambda utilisations: int(utilisations.argmax())

    @property
    def ends_analysis(self) -> bool:
        return self.failure_mode is not None and self.remove is None


class Exceedance(NamedTuple):
    criterion: Criterion
    utilisation: float
    point: int
    position: float


class Failure(NamedTuple):
    mode: str
    position: float


@dataclass(frozen=True)
class Event:
    name: str
    step: int
    force: float
    position: float
    part: Part
    cause: str = ""
    stage: str = ""  # set for events before the last loading, whose step is 0


@dataclass
class EventMonitor:
    """`stage` names the stage that is under way, and is empty during the last loading."""

    criteria: list[Criterion] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    stage: str = ""
    locates_failures_only: bool = False  # the other events are then recorded at the step that has passed them
    _last: tuple[State | None, dict[Criterion, float]] = (None, {})

    def utilisations(self, state: State) -> dict[Criterion, float]:
        """The largest of each criterion. A step asks several times for those of one state."""
        if state is not self._last[0]:
            self._last = state, {criterion: largest(criterion.utilisations(state)) for criterion in self.criteria}
        return self._last[1]

    def to_locate(self, state: State) -> dict[Criterion, float]:
        found = self.utilisations(state)
        return {one: found[one] for one in found if one.failure_mode} if self.locates_failures_only else found

    def check(self, step: Step, state: State) -> list[Exceedance]:
        """The criteria that this step has reached. Those that can have no further effect are dropped."""
        reached = []
        for criterion, utilisation in self.utilisations(state).items():
            if utilisation >= 1.0:
                point = criterion.locate(criterion.utilisations(state))
                reached.append(Exceedance(criterion, utilisation, point, float(criterion.positions[point])))
                self.record(criterion.name, step, reached[-1].position, criterion.part)
                if not (criterion.repeats or criterion.ends_analysis):
                    self.criteria.remove(criterion)
        return reached

    def record(self, name: str, step: Step, position: float, part: Part, cause: str = "") -> None:
        """Only the first event of a name is kept for each part."""
        if all((event.name, event.part) != (name, part) for event in self.events):
            self.events.append(
                Event(name, 0 if self.stage else step.step, step.force, position, part, cause, self.stage)
            )
            self.events.sort(key=lambda event: event.step)

    def backdate(self, name: str, part: Part, step: Step) -> None:
        """Move an event to this step, if it was recorded at a later one."""
        for event in self.events:
            if (event.name, event.part) == (name, part) and event.step > step.step:
                self.events.remove(event)
                self.record(name, step, event.position, part, event.cause)
                break

    def first(self, name: str) -> Event | None:
        return next((event for event in self.events if event.name == name), None)
