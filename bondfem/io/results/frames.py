"""Choosing the steps that become frames: spread evenly over load, displacement and debonding."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bondfem.analysis.drawing import Snapshot
from bondfem.analysis.member import Member
from bondfem.io.results.paraview import frame_text
from bondfem.io.results.stored import PROFILE_COLUMNS, ProfileArrays
from bondfem.solvers.energy_balance import Step

_SPACING = 0.07
_FEWEST_KEPT, _MOST_KEPT = 24, 300
_BYTES, _BYTES_PER_DOF = (9e6, 40e6), 1000.0  # for all frames, so that a usual result can be mailed
_IDLE_BYTES = 4e6  # of snapshots that may wait to be thinned


@dataclass(frozen=True, eq=False)
class Frame:
    step: Step
    snapshot: Snapshot
    debonding: float


class Frames:
    """A step is decided one step late, when it is known whether it was a peak or came before a jump.

    When the frames would take too much room, those that differ least from their neighbours are dropped again.
    """

    def __init__(self, member: Member) -> None:
        self.member = member
        self._kept: list[Frame] = []
        self._waiting: Frame | None = None
        self._peak: Frame | None = None
        self._room: int | None = None
        self._force = self._displacement = 1e-300

    @property
    def kept(self) -> list[Frame]:
        """Their room is measured by drawing one, so that waits until they are wanted, or fill much memory."""
        self._thin()
        return self._kept

    def offer(self, step: Step) -> None:
        previous, self._waiting = self._waiting, Frame(step, self.member.snapshot(), self.member.debonding())
        self._force = max(self._force, abs(step.force))
        self._displacement = max(self._displacement, abs(step.displacement))
        if previous is None:
            return
        highest = self._peak is None or previous.step.force > self._peak.step.force
        peak = highest and step.force <= previous.step.force
        self._peak = previous if peak else self._peak
        if peak or step.jump or self._is_news(previous):
            self._kept.append(previous)
            memory = len(self._kept) * sum(array.nbytes for array in previous.snapshot.values())
            if memory > _IDLE_BYTES or len(self._kept) > _MOST_KEPT:
                self._thin()

    def close(self) -> None:
        if self._waiting is not None:
            self._kept.append(self._waiting)
            self._room = None  # a frame takes more room once the member has cracked

    def _is_news(self, frame: Frame) -> bool:
        step = frame.step
        if not self._kept or step.jump or any(event.step == step.step for event in self.member.monitor.events):
            return True
        return self._distance(self._kept[-1], frame) >= _SPACING

    def _distance(self, first: Frame, second: Frame) -> float:
        moved = abs(second.step.displacement - first.step.displacement) / self._displacement
        loaded = abs(second.step.force - first.step.force) / self._force
        return 0.5 * (moved + loaded) + 4.0 * abs(second.debonding - first.debonding)

    def _thin(self) -> None:
        kept = self._kept
        if len(kept) <= (self._room or _FEWEST_KEPT):
            return
        if self._room is None:
            size = len(frame_text(self.member.solids((self._peak or kept[-1]).snapshot)))
            budget = np.clip(_BYTES_PER_DOF * self.member.dofs, *_BYTES)
            self._room = int(np.clip(budget / size, _FEWEST_KEPT, _MOST_KEPT))
        events = {event.step for event in self.member.monitor.events}
        while len(kept) > self._room:
            # The steps count too: a tie's cracks change neither its load nor its length by much.
            steps = np.diff([frame.step.step for frame in kept]) / kept[-1].step.step
            gaps = [self._distance(*pair) for pair in pairwise(kept)] + 2.0 * steps
            worth = [100.0 * (frame is self._peak) + (frame.step.step in events) for frame in kept[1:-1]]
            del kept[1 + int(np.argmin(gaps[:-1] + gaps[1:] + worth))]

    def highlights(self) -> list[Frame]:
        """A few frames that tell the story: halfway up, the peak, and the debonding after it."""
        peak = max(self.kept, key=lambda frame: frame.step.force)
        at = self.kept.index(peak)
        chosen = [min(self.kept[: at + 1], key=lambda frame: abs(frame.step.force - 0.5 * peak.step.force)), peak]
        for share in (0.2, 0.5):
            aim = peak.debonding + share * (self.kept[-1].debonding - peak.debonding)
            chosen.append(min(self.kept[at:], key=lambda frame: abs(frame.debonding - aim)))  # noqa: B023
        return list(dict.fromkeys([*chosen, self.kept[-1]]))

    def profiles(self) -> ProfileArrays:
        return {
            frame.step.step: {
                str(profile.part): {name: getattr(profile, name) for name in PROFILE_COLUMNS}
                for profile in self.member.profiles(frame.snapshot)
            }
            for frame in self.highlights()
        }
