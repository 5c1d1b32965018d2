"""What every member offers to the analysis driver, and to the code that shows its result."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from bondfem.analysis.criteria import Criterion, EventMonitor, Exceedance, Failure
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.arrays import Floats
from bondfem.errors import ConvergenceError
from bondfem.notes import Notes
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.system import EquilibriumSystem


class Member(ABC):
    """The reported displacement is `selection` times the system's displacements."""

    def __init__(self, system: EquilibriumSystem, selection: Floats, criteria: list[Criterion], notes: Notes) -> None:
        self.system, self.selection, self.notes = system, selection, notes
        self.monitor = EventMonitor(criteria)
        self.dofs = system.model.size
        self.failure: Failure | None = None  # as far as it is known
        self.has_failed = False  # ends the analysis

    @abstractmethod
    def load_stages(self) -> Iterator[LoadStage]:
        """The member may change between two stages, as when a plate is bonded."""

    def start_curve(self, step: Step) -> None:
        self.has_failed = False

    @abstractmethod
    def observe(self, step: Step, stage: LoadStage) -> None:
        """Take in a converged step. A failure that no criterion describes, such as a falling load, is found here."""

    def fail(self, step: Step, reached: Exceedance) -> None:
        self.failure, self.has_failed = Failure(str(reached.criterion.failure_mode), reached.position), True

    def apply(self, step: Step, reached: list[Exceedance]) -> bool:
        """Remove what has broken. Returns whether there was any, so that equilibrium has to be restored."""
        removals = [(one.criterion.remove, one.point) for one in reached if one.criterion.remove is not None]
        for remove, point in removals:
            remove(point)
        return bool(removals)

    def collapse(self) -> None:
        """Called if there is no equilibrium without the removed material."""
        raise ConvergenceError("no equilibrium was found after a part broke")

    def findings(self) -> dict[str, Any]:
        """The member's own entries for the summary."""
        mode, position = self.failure or ("none", None)
        return {"failure_mode": mode, "failure_position": position}

    def conclusions(self, mode: str, peak: float | None) -> dict[str, Any]:
        """Return the entries that build on the findings, and may take further analyses.

        `peak` [N] is None if the run stopped early.
        """
        return {}

    def debonding(self) -> float:
        """The share of the bond that the last step has spent, from 0 to 1."""
        return 0.0

    @abstractmethod
    def snapshot(self) -> Snapshot:
        """A copy of the last step's state: small, and enough for `profiles` and `solids`."""

    @abstractmethod
    def profiles(self, snapshot: Snapshot) -> list[Profile]: ...

    @abstractmethod
    def solids(self, snapshot: Snapshot) -> list[MeshPiece]: ...
