"""The variable loads of a girder as independent actions: each is there or not, and a vehicle stands somewhere."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.loads import Load
from bondfem.sections.statics import as_forces, unit_reactions, with_reactions

Effect = Literal["moment", "shear"]
SIGNS = (1.0, -1.0)
_POSITIONS_PER_SPAN = 60
_BESIDE = 1e-3  # an axle stands this far to either side of a section, where the shear jumps


class Placing(NamedTuple):
    """Where a vehicle's front is, and to which side its axles follow. A `direction` of 0 means no load at all."""

    front: float
    direction: float


class Extreme(NamedTuple):
    """At each place: the largest effect of one sign, as a positive number, and the `Placing` that gives it."""

    values: Floats
    placings: Floats


class FixedAction:
    """Loads that act together, in their places. If it is not `optional`, it acts even where it relieves."""

    def __init__(self, case: Girder, loads: list[Load], optional: bool) -> None:
        self.case_name, self._loads, self._optional = loads[0].case_name, loads, optional
        self._case = case

    def extremes(self, effect: Effect, x: Floats) -> dict[float, Extreme]:
        forces = with_reactions(self._case, as_forces(self._case, self._loads, x if effect == "shear" else ()))
        values, found = getattr(forces, effect)(x), {}
        for sign in SIGNS:
            acts = (sign * values > 1e-9 * np.abs(values).max()) | (not self._optional)
            found[sign] = Extreme(sign * values * acts, np.column_stack([np.zeros_like(x), acts]))
        return found

    def loads(self, placing: Placing) -> list[Load]:
        return self._loads if placing.direction else []


class Vehicle:
    """It may be partly or wholly off the girder. Effects come from the influence lines of a constant stiffness."""

    def __init__(self, case: Girder, load: Load) -> None:
        self.case_name, self._case, self._bearing = load.case_name, case, load.bearing
        self._offsets, self._forces = np.array(load.axles).T

    def _effects(self, effect: Effect, x: Floats, fronts: Floats, direction: float) -> Floats:
        """`x` is a column. `fronts` is a row that holds for every x, or a column with one for each."""
        left, right = self._case.ends

        def from_the_right(places: Floats | float) -> Floats:
            return -np.maximum(places - x, 0.0) if effect == "moment" else np.heaviside(places - x, 0.5)

        total, reactions = np.zeros(1), np.zeros(1)
        for offset, force in zip(self._offsets, self._forces, strict=True):
            places = fronts + direction * offset
            acting = force * ((places >= left - 1e-6) & (places <= right + 1e-6))
            total = total + acting * from_the_right(places)
            reactions = reactions + acting * unit_reactions(self._case, places.ravel()).reshape(-1, *places.shape)
        return total + sum(own * from_the_right(at) for own, at in zip(reactions, self._case.supports, strict=True))

    def _fronts(self, effect: Effect, x: Floats, direction: float) -> Iterator[Floats]:
        """Each axle in turn: evenly along the girder, and at the section itself, where the influence line peaks."""
        case = self._case
        steps = _POSITIONS_PER_SPAN * (case.ends[1] - case.ends[0]) / min(case.span)
        along = np.linspace(*case.ends, min(round(steps), 2000) + 1)
        for offset in direction * self._offsets:
            yield (along - offset)[None, :]
            yield from (x + side - offset for side in ((0.0,) if effect == "moment" else (-_BESIDE, _BESIDE)))

    def extremes(self, effect: Effect, x: Floats) -> dict[float, Extreme]:
        found = {sign: Extreme(np.zeros_like(x), np.zeros((len(x), 2))) for sign in SIGNS}
        rows, noise = np.arange(len(x)), 1e-7 * self._forces.sum() * (max(self._case.span) if effect == "moment" else 1)
        for direction in SIGNS:
            for fronts in self._fronts(effect, x[:, None], direction):
                effects = self._effects(effect, x[:, None], fronts, direction)
                for sign, (values, placings) in found.items():
                    best = (sign * effects).argmax(axis=1)
                    larger = sign * effects[rows, best] > values + noise
                    values[larger] = sign * effects[rows, best][larger]
                    placings[larger, 0] = np.broadcast_to(fronts, effects.shape)[rows, best][larger]
                    placings[larger, 1] = direction
        return found

    def loads(self, placing: Placing) -> list[Load]:
        left, right = self._case.ends
        places = (placing.front + placing.direction * self._offsets).tolist() if placing.direction else []
        return [
            Load.model_construct(
                at=min(max(place, left), right), force=force, case=self.case_name, bearing=self._bearing
            )
            for place, force in zip(places, self._forces.tolist(), strict=False)
            if left - 1e-6 <= place <= right + 1e-6
        ]


def variable_actions(case: Girder) -> list[FixedAction | Vehicle]:
    """Without a code, moving loads or load cases, all the variable loads act together, as they are given."""
    variable = [load for load in case.load if not load.permanent]
    optional = bool(case.design.code or case.has_moving_loads or any(load.case for load in variable))
    groups: dict[tuple[str, int | None], list[Load]] = {}
    for load in variable:
        for span, piece in _by_span(case, load) if load.pattern else [(None, load)] * (not load.axles):
            groups.setdefault((load.case_name, span), []).append(piece)
    fixed = [FixedAction(case, loads, optional) for loads in groups.values()]
    return [*fixed, *(Vehicle(case, load) for load in variable if load.axles)]


def _by_span(case: Girder, load: Load) -> Iterator[tuple[int | None, Load]]:
    """An overhang counts as a span."""
    start, end = case.extent(load)
    for span, (left, right) in enumerate(pairwise(sorted({*case.ends, *case.supports}))):
        if load.at is not None and load.at <= right + 1e-6:
            yield span, load.model_copy(update={"pattern": False})
            return
        if load.at is None and min(end, right) > max(start, left):
            yield span, load.model_copy(update={"pattern": False, "start": max(start, left), "end": min(end, right)})
