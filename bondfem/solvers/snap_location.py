"""Closing in on the start of a snap-back that a step has jumped over, by bisection."""

import math


class SnapLocator:
    """Lengths are step sizes. A rise is that of the force along the tangent, as a share of its range."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._ahead = math.inf  # the snap lies within this length
        self._usual_size = 0.0  # of the steps before it was met

    def share_after_snap(self, size: float, rise: float) -> float:
        """Of a step that met a snap. It is 0 if the step was short enough to have located it."""
        self._ahead, self._usual_size = size, max(self._usual_size, size)
        return 0.5 if abs(rise) > self._tolerance else 0.0

    def advance(self, size: float) -> None:
        self._ahead -= size

    def next_size(self, size: float, rise_of_a_full_step: float) -> float:
        if math.isinf(self._ahead):
            return size
        if self._ahead <= 0.0:  # shorter steps found no snap
            return self.leave(size)
        return self._ahead * (0.5 if abs(self._ahead * rise_of_a_full_step) > self._tolerance else 1.0)

    def leave(self, size: float) -> float:
        """Forget the snap. Returns the size with which to go on."""
        size, self._ahead, self._usual_size = max(size, 0.5 * self._usual_size), math.inf, 0.0
        return size
