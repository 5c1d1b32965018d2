"""What a failure mode of a girder has to offer."""

from collections.abc import Iterable

from bondfem.analysis.criteria import Criterion
from bondfem.fitted import Interval
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.plates import Plates
from bondfem.members.girder.state import GirderState
from bondfem.notes import Notes


class FailureMode:
    """One way to fail: its name, its words, how near it is, and how far its model can be trusted.

    A mode that the material laws find by themselves, as a falling load, has an estimate and no criteria.
    """

    name = ""
    subject = ""  # the mode as the subject of a sentence
    ending = ""  # a clause, which may hold {x}, {plate}, {length} and {origin}
    plate_loss = ""  # the clause for a plate that is lost in this way, if it is not the `ending`
    interval: Interval | None = None

    def __init__(self, model: GirderModel, plates: Plates, notes: Notes) -> None:
        self.model, self.plates, self.notes = model, plates, notes

    def criteria(self) -> Iterable[Criterion]:
        """Return the criteria that are watched from the start."""
        return ()

    def criteria_of(self, bar: BarElements) -> Iterable[Criterion]:
        """Return the criteria that are watched from when this bar or plate is in place."""
        return ()

    def estimate(self, state: GirderState) -> float | None:
        """Return demand over capacity, or None if this mode cannot occur or its nearness is not known."""
        return max((value for one, value in state.criteria.items() if one.failure_mode == self.name), default=None)

    def remark(self, position: float) -> str:
        """Return words that follow the `ending`."""
        return ""

    def review(self, peak: GirderState, is_near: bool) -> None:
        """Note what the result rests on. A mode that is not near has no say in it, so its tested range is no matter."""


class UnknownMode(FailureMode):
    """The mode of a criterion that was added from outside. No tests stand behind it, so it has no interval."""

    def __init__(self, name: str, model: GirderModel, plates: Plates, notes: Notes) -> None:
        super().__init__(model, plates, notes)
        self.name, self.subject = name, name.replace("-", " ")
        self.ending = f"the girder reached its {self.subject}".replace("{", "{{").replace("}", "}}")
