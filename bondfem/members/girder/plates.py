"""Whether a plate is lost, and whether its bond gave way from a crack within the span or from its end."""

import numpy as np

from bondfem.analysis.criteria import EventMonitor, Failure
from bondfem.arrays import Flags, largest
from bondfem.case.reinforcement import GirderPlate
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.members import bond_mesh
from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.model import GirderModel
from bondfem.members.girder.state import GirderState
from bondfem.parts import Part
from bondfem.solvers.energy_balance import Step

_NEGLIGIBLE = 0.05  # of the plate's largest force: an anchor that holds less does not keep it in use
_LOOSE_END = 0.5  # of the detachment further in
_MOSTLY = 0.5  # of the length from an end to where the plate is needed most


class PlateMonitor:
    def __init__(self, model: GirderModel, bar: BarElements) -> None:
        plate, nodes = bar.line.source, bar.mesh.nodes
        assert isinstance(plate, GirderPlate)
        self.bar = bar
        self.lost = False
        self.prestrain = bar.strain
        moment = model.elastic.moment(nodes) * (1.0 if plate.face == "bottom" else -1.0)
        needed = np.flatnonzero(moment >= moment.max() - 0.05 * abs(moment.max()))
        front = 1.5 * bond_mesh.front_length(bar.envelope.front, bar.line.flexibility)
        reach = min(
            max(front, model.spacing) + (plate.gradient_length or 0.0),
            (nodes[-1] - nodes[0]) / 3.0,
        )
        # For each end: the nodes beside it, and those from it to where the plate is needed most.
        self._ends = (nodes <= nodes[0] + reach, nodes >= nodes[-1] - reach)
        self._arms = (
            nodes <= max(nodes[needed[0]], nodes[0] + 1.5 * reach),
            nodes >= min(nodes[needed[-1]], nodes[-1] - 1.5 * reach),
        )
        middle = 0.5 * (nodes[needed[0]] + nodes[needed[-1]])
        self._halves = (nodes <= middle + reach, nodes >= middle - reach)
        self.count = plate.count
        self._held = [
            sum(capacity for place, capacity in bar.line.holds if arm[np.abs(nodes - place).argmin()])
            for arm in self._arms
        ]
        self._stretch = max(model.spacing, model.case.section.depth)  # that has to slide, to count as debonding
        self.debonded = 0.0  # the longest stretch that has lost its cohesion so far
        self.spent = 0.0  # of its bond: sliding counts for one half, and separation for the other
        self._model, self._smeared = model, model.smeared
        self._largest_force = self._force = self._displacement = 0.0
        self.best_step = Step()  # at which its force was largest
        self._slides = np.zeros(len(nodes), dtype=bool)
        self._end_went_first: list[bool | None] = [None, None]  # known once that end has lost its cohesion
        self._first_loose: list[float | None] = [None, None]
        self._damage_then = self._slip_then = self.damage = BarState(bar).damage

    def start_over(self) -> None:
        """For a new loading."""
        self._largest_force = 0.0

    def update(self, step: Step, state: BarState) -> None:
        self.damage, reached = state.damage, state.largest_slip
        self._slides = slides = reached >= self.bar.envelope.sliding_slip
        self.spent = 0.5 * (float(self.damage.sum()) + np.count_nonzero(slides)) / len(slides)
        self._force = force = largest(state.force)
        self._displacement, self.debonded = step.displacement, self._longest_debonded(slides)
        if force > self._largest_force:
            self._largest_force, self._damage_then = force, self.damage
            self.best_step = step
            self._slip_then = self._model.detachment(self.bar)
        for side, half in enumerate(self._halves):
            if self._end_went_first[side] is None and slides[-side]:
                self._end_went_first[side] = bool(slides[self._arms[side]].mean() < _MOSTLY)
            if self._first_loose[side] is None and np.count_nonzero(reached[half] > self.bar.envelope.front.final_slip):
                self._first_loose[side] = self._most_slipped(side)

    def _longest_debonded(self, slides: Flags) -> float:
        """The longest stretch that has lost its cohesion, or 0 while that is only the usual damage beside a crack."""
        padded, nodes = np.zeros(len(slides) + 2, dtype=bool), self.bar.mesh.nodes
        padded[1:-1] = slides
        loose = (padded[1:] != padded[:-1]).nonzero()[0]
        length = float((nodes[loose[1::2] - 1] - nodes[loose[::2]]).max(initial=0.0))
        return length * (length >= min(self._stretch, 0.3 * (nodes[-1] - nodes[0])))

    @property
    def origin(self) -> float:
        """Where the plate has slipped most."""
        return float(self.bar.mesh.nodes[BondSlipLaw.reached(self.bar.bond.points).argmax()])

    def has_debonded_at(self, position: float) -> bool:
        """Return whether it has lost its cohesion along some length, and at this position."""
        return bool(
            self.debonded and self.bar.is_in_place and np.interp(position, self.bar.mesh.nodes, self._slides, 0, 0)
        )

    def _is_free(self, side: int) -> bool:
        return self._held[side] <= _NEGLIGIBLE * self._largest_force

    def tear_off_cover(self, side: int) -> bool:
        """The bond of that arm goes with the cover. Returns whether nothing else holds the plate there."""
        self.bar.bond.reduce(~self._arms[side])
        return self._is_free(side)

    def _most_slipped(self, side: int) -> float:
        return float(self.bar.mesh.nodes[np.argmax(np.abs(self.bar.bond.strain) * self._halves[side])])

    @property
    def is_shedding(self) -> bool:
        """Whether it has lost a fifth of its force while the girder went on deflecting."""
        return self._force < 0.8 * self._largest_force and self._displacement > self.best_step.displacement

    @property
    def has_come_loose(self) -> bool:
        """In two dimensions it may take the cover with it and keep its bond; then it just loses its force."""
        if (
            self._smeared
            and self._force < 0.5 * self._largest_force
            and self._displacement > self.best_step.displacement
        ):
            return True
        return any(
            self._is_free(side) and not np.count_nonzero(self.damage[arm] <= 0.98)
            for side, arm in enumerate(self._arms)
        )

    def _smeared_diagnosis(self) -> Failure:
        """The plate may take the cover with it. It fails from an end that was loose when its force was largest."""
        nodes, then, now = self.bar.mesh.nodes, self._slip_then, self._model.detachment(self.bar)
        side = int(np.argmax([np.median((now - then)[arm]) for arm in self._arms]))
        arm, outermost = self._arms[side], np.abs(nodes - nodes[-side]) < 0.3 * self._model.case.section.depth
        if then[outermost].max() > _LOOSE_END * np.quantile(then[arm], 0.95):
            return Failure("plate-end-debonding", float(nodes[-side]))
        return Failure("intermediate-debonding", float(nodes[np.argmax(then * self._halves[side])]))

    def diagnosis(self) -> Failure:
        """The mode and its origin, from where it had slipped most when the plate's force was largest."""
        nodes, then = self.bar.mesh.nodes, self._damage_then
        if self._smeared:
            return self._smeared_diagnosis()
        side = int(np.argmax([(self.damage - then)[arm].sum() for arm in self._arms]))
        end, arm = self._ends[side], self._arms[side]
        if self._end_went_first[side] or end[np.argmax(self._slip_then * arm)]:
            return Failure("plate-end-debonding", float(nodes[-side]))
        origin = self._first_loose[side]
        return Failure("intermediate-debonding", self._most_slipped(side) if origin is None else origin)


class Plates(dict[Part, PlateMonitor]):
    """The plates that have been bonded so far."""

    def __init__(self, monitor: EventMonitor) -> None:
        self._monitor = monitor
        self._loose: list[Part] = []

    @property
    def all_lost(self) -> bool:
        return all(plate.lost for plate in self.values())

    def is_off(self, part: Part) -> bool:
        return part in self and not self[part].bar.is_in_place

    def nearest(self, position: float, preferred: list[Part]) -> Part | None:
        """Return the plate that runs past this position. Of several, the `preferred` ones count in their order."""
        others = sorted(self, key=lambda part: self[part].lost)
        there = [part for part in (*preferred, *others) if self[part].bar.line.covers(np.array([position]))[0]]
        return next(iter(there or preferred), None)

    def observe(self, girder: GirderState) -> None:
        step = girder.step
        for part, plate in self.items():
            plate.update(step, girder.bars[part])
            if plate.debonded and not plate.lost:
                self._monitor.record("debonding-onset", step, plate.origin, part)
            if not plate.lost and plate.has_come_loose:
                # The loss counts from where it began, not from the bottom of the snap-back.
                self._monitor.backdate("debonding-onset", part, plate.best_step)
                self.lose(part, plate.best_step, plate.diagnosis())
                self._loose += [] if self.all_lost else [part]

    def added_strains(self, girder: GirderState) -> dict[Part, float]:
        """The largest of each plate, without any prestrain."""
        states = {part: girder.bars[part] for part in self}
        return {
            part: float((state.gauge_strain - self[part].prestrain * state.is_in_place).max())
            for part, state in states.items()
        }

    def lose(self, part: Part, step: Step, failure: Failure) -> None:
        self[part].lost = True
        self._monitor.record("plate-lost", step, failure.position, part, failure.mode)

    def give_up_loose(self) -> None:
        """Have the last plate taken off too, since a girder that is loaded on must not count on it."""
        self._loose = [part for part, plate in self.items() if plate.lost and plate.bar.is_in_place]

    def take_off_loose(self) -> Failure | None:
        """The last plate stays on, so that its snap-back can be followed."""
        loose, self._loose = {part: self[part].diagnosis() for part in self._loose}, []
        for part in loose:
            self.take_off(part)
        return next(reversed(loose.values()), None)

    def tear_off(self, part: Part, side: int) -> None:
        if self[part].tear_off_cover(side):
            self.take_off(part)

    def take_off(self, part: Part) -> None:
        self[part].bar.remove()
        self[part].lost = True
        self._monitor.criteria[:] = [criterion for criterion in self._monitor.criteria if criterion.part != part]
