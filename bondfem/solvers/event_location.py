"""Shortening a step so that it ends where a utilisation reaches 1."""

import math
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from bondfem.solvers.system import State

Utilisations = Callable[[State], Mapping[Any, float]]


class EventLocator:
    """`utilisations` gives those of the last trial state, under any keys."""

    def __init__(self, utilisations: Utilisations, start: State, tolerance: float) -> None:
        self._utilisations, self._tolerance = utilisations, tolerance
        self._committed = utilisations(start)
        self._rates: dict[Hashable, float] = {}  # per unit of force, in the last step
        self._last_step, self._cuts = (self._committed, 0.0), 0  # its utilisations at the start, and its travel

    def share_up_to_expected_event(self, travel: float) -> float:
        """Of a step with this `travel` of the load, if the utilisations go on rising as they did in the last one."""
        (before, last_travel), aim = self._last_step, 1.0 + 0.5 * self._tolerance
        pairs = [(before.get(key, 1.0), now) for key, now in self._committed.items()]
        steps_to_go = min([(aim - now) / (now - old) for old, now in pairs if old < now < 1.0], default=math.inf)
        share = steps_to_go * last_travel / travel if travel else 1.0
        return share if 0.0 < share < 1.0 else 1.0

    def share_up_to_event(self, start: State, state: State) -> float:
        """1 if the step from `start` to `state` passes no event; otherwise the share of it to try."""
        share, change, tolerance = 1.0, state.force - start.force, self._tolerance
        for key, now in self._utilisations(state).items():
            before = self._committed.get(key, 1.0)
            is_near = before > 1.0 - 2.0 * tolerance and abs(change) < 2.0 * tolerance * abs(state.force)
            if before < 1.0 and now > 1.0 + tolerance and not is_near:
                # Past a limit such as yield, a utilisation races ahead. Its rate before then is the better guide.
                rise = self._rates.get(key, 0.0) * change
                rise = rise if 1.0 + tolerance < before + rise < now else now - before
                share = min(share, max((1.0 + 0.5 * tolerance - before) / rise, 0.01 if rise < now - before else 0.2))
        if share < 1.0:
            # Secants close in on a utilisation that flattens only slowly, so each further cut goes twice as deep.
            share = max(1.0 - 2.0**self._cuts * (1.0 - share), min(share, 0.5))
            self._cuts += 1
        return share

    def commit(self, start: State, state: State, travel: float) -> bool:
        """Take in an accepted step. Returns whether it has reached an event."""
        before, self._committed, self._cuts = self._committed, self._utilisations(state), 0
        change = state.force - start.force
        self._rates = {key: (now - before.get(key, now)) / change for key, now in self._committed.items() if change}
        self._last_step = before, travel
        return any(now >= 1.0 > before.get(key, 1.0) for key, now in self._committed.items())
