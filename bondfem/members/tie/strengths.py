"""The tensile strength along a tie, and the choice of the next crack."""

import math
from statistics import NormalDist

import numpy as np

from bondfem import fitted
from bondfem.arrays import Floats
from bondfem.case.tie import Tie
from bondfem.materials.cold import coldness

_TIED = 1e-6  # utilisations that only rounding tells apart


_MEAN_OVER_LEAST = 1.34  # of spacings, when cracks fill a line at random (Rényi)


def least_spacing(case: Tie) -> float:
    """Of through cracks. From bars at the faces, the force spreads at 45° to the middle of the section.

    In the cold, partial cracks relieve a longer stretch. That figure is fitted to Scheuermann's five cold ties,
    and is approached as the concrete gains its strength.
    """
    if not case.has_bars_at_faces or case.cracks.positions is not None:
        return 0.0
    height = case.section.height or 0.0
    warm = max(0.5 * (height - case.bar.diameter) - (case.bar.cover or 0.0), 0.0)
    gained = 1.0 - (1.0 - min(max(coldness(case.temperature), 0.0), 1.0)) ** 2
    return warm + gained * (fitted.COLD_SPACING.value * height / _MEAN_OVER_LEAST - warm)


class Strengths:
    """`shares` is each element's strength over the mean; infinite where it cannot crack."""

    def __init__(self, case: Tie, middles: Floats) -> None:
        self._random = np.random.default_rng(case.cracks.seed)
        # One value for each length of the section's size, whatever the mesh. They are the quantiles of a lognormal
        # distribution, and the seed only shuffles them, so that it hardly moves the cracking force.
        count = max(2, round(case.length / math.sqrt(case.section.area)))
        spread = math.sqrt(math.log1p(case.cracks.scatter**2))
        quantiles = np.array([NormalDist().inv_cdf((i + 0.5) / count) for i in range(count)])
        values = self._random.permutation(np.exp(spread * quantiles - 0.5 * spread**2))
        self.shares = values[(middles / case.length * count).astype(np.int64)]
        self._middles, self.least_spacing = middles, least_spacing(case)
        self.shield(0.0)
        self.shield(case.length)
        if case.cracks.positions is not None:
            given = np.abs(middles[:, None] - case.cracks.positions).argmin(axis=0)
            self.shares[np.setdiff1d(np.arange(len(middles)), given)] = np.inf

    def shield(self, position: float) -> None:
        """Beside a crack, no other can run through."""
        self.shares[np.abs(self._middles - position) < self.least_spacing] = np.inf

    def next_crack(self, utilisation: Floats) -> int:
        """Where a whole stretch is equally stressed, chance decides, clear of that stretch's ends."""
        tied = np.flatnonzero(utilisation >= utilisation.max() - _TIED)
        longest = max(np.split(tied, np.flatnonzero(np.diff(tied) > 1) + 1), key=len)
        return int(longest[int(self._random.uniform(0.15, 0.85) * len(longest))])
