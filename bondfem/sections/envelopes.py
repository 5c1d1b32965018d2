"""The largest moments and shears over all combinations and arrangements of a girder's loads.

`load` is the sum of all the variable loads, without factors. They are raised in proportion to it.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.loads import Load
from bondfem.sections.actions import SIGNS, Effect, Placing, variable_actions
from bondfem.sections.statics import Forces, as_forces, self_weight, with_reactions


class LoadFactors(NamedTuple):
    """One combination: the factor on each load case."""

    factors: Mapping[str, float]
    name: str = ""


def uniform_factors(case: Girder, permanent: float, variable: float) -> LoadFactors:
    factors = {name: permanent if is_permanent else variable for name, is_permanent in case.load_cases.items()}
    return LoadFactors({name: factor for name, factor in factors.items() if factor})


class Arrangement(NamedTuple):
    """A combination by its number, with a placing for each variable action."""

    combination: int
    placings: tuple[Placing, ...]


class LoadEffects:
    """Those of each load case and action without factors: moments on the `grid`, and shears at the `stations`."""

    def __init__(self, case: Girder, grid: Floats, stations: Floats, restraint: Forces) -> None:
        self.case, self.actions = case, variable_actions(case)
        self.places: dict[Effect, Floats] = {"moment": grid, "shear": stations}
        self.total = case.raised_total
        cases: dict[str, list[Load]] = {}
        for load in (self_weight(case), *(load for load in case.load if load.permanent)):
            cases.setdefault(load.case_name, []).append(load)
        self.permanent = {
            name: self._of(with_reactions(case, as_forces(case, loads, stations))) for name, loads in cases.items()
        }
        self.restraint = self._of(restraint)
        self.extremes = [
            {effect: action.extremes(effect, x) for effect, x in self.places.items()} for action in self.actions
        ]
        self.moments_of = cache(self._moments_of)

    def _of(self, forces: Forces) -> dict[Effect, Floats]:
        return {effect: getattr(forces, effect)(x) for effect, x in self.places.items()}

    def _moments_of(self, action: int, placing: Placing) -> Floats:
        forces = as_forces(self.case, self.actions[action].loads(placing))
        return with_reactions(self.case, forces).moment(self.places["moment"])


class LoadEnvelope:
    def __init__(self, effects: LoadEffects, combinations: Sequence[LoadFactors]) -> None:
        self.effects, self.combinations = effects, combinations
        self._factors = np.array(
            [[one.factors.get(action.case_name, 0.0) for action in effects.actions] for one in combinations]
        )
        self._permanent = {
            effect: np.array(
                [
                    restraint + sum(one.factors.get(name, 0.0) * own[effect] for name, own in effects.permanent.items())
                    for one in combinations
                ]
            )
            for effect, restraint in effects.restraint.items()
        }
        self._variable = {
            (effect, sign): self._factors @ np.array([one[effect][sign].values for one in effects.extremes])
            for effect in effects.places
            for sign in SIGNS
        }
        self._arrangements = cache(self._arrangement)

    def _by_combination(self, effect: Effect, load: float, sign: float) -> Floats:
        return sign * self._permanent[effect] + load / self.effects.total * self._variable[effect, sign]

    def largest(self, effect: Effect, load: float, sign: float) -> Floats:
        """The largest of `sign` times the effect. It is negative where the effect never has that sign."""
        return self._by_combination(effect, load, sign).max(axis=0)

    def governing(self, effect: Effect, load: float, sign: float, places: Sequence[int]) -> list[Arrangement]:
        """The arrangement that gives the largest effect at each of these places, by their numbers."""
        combinations = self._by_combination(effect, load, sign).argmax(axis=0).tolist()
        return [self._arrangements(combinations[place], effect, sign, place) for place in places]

    def _arrangement(self, combination: int, effect: Effect, sign: float, place: int) -> Arrangement:
        placings = (
            Placing(*one[effect][sign].placings[place].tolist()) if factor else Placing(0.0, 0.0)
            for one, factor in zip(self.effects.extremes, self._factors[combination], strict=True)
        )
        return Arrangement(combination, tuple(placings))

    def moments_in(self, arrangement: Arrangement, load: float) -> Floats:
        """On the grid; sagging is positive."""
        each = [self.effects.moments_of(i, placing) for i, placing in enumerate(arrangement.placings)]
        variable = self._factors[arrangement.combination] @ np.array(each)
        return self._permanent["moment"][arrangement.combination] + load / self.effects.total * variable

    def variable_loads(self, arrangement: Arrangement) -> list[Load]:
        """In their places, and in the proportions of the combination. The leading ones keep their given values."""
        factors, found = self._factors[arrangement.combination], []
        for action, placing, factor in zip(self.effects.actions, arrangement.placings, factors.tolist(), strict=True):
            for load in action.loads(placing):
                key, value = "intensity" if load.is_spread else "force", load.value
                found.append(load.model_copy(update={key: value and value * factor / float(factors.max())}))
        return found
