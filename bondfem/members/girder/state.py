"""A girder at one step."""

from functools import cached_property

import numpy as np

from bondfem.analysis.criteria import EventMonitor
from bondfem.arrays import Floats
from bondfem.members.girder.bar_state import BarState
from bondfem.members.girder.model import GirderModel
from bondfem.parts import CONCRETE, Part
from bondfem.sections.statics import Forces
from bondfem.solvers.energy_balance import Step


class GirderState:
    """A copy of the committed state, which must also be the last trial."""

    def __init__(self, model: GirderModel, step: Step, monitor: EventMonitor) -> None:
        self._model, self.step = model, step
        self.bars = {bar.line.part: BarState(bar) for bar in model.bars}
        self.criteria = monitor.utilisations(model.system.state)
        self.reactions = model.supports.stress.copy()
        major, minor = model.principal_strains()
        self._strain, self._minor = major - minor if model.smeared else major.copy(), minor.copy()
        self._history = model.concrete.points.new.copy(order="K")

    @cached_property
    def moments(self) -> Floats:
        """At the model's stations."""
        return self._model.influence(Forces.moment, self._model.stations)(self.step.force, self.reactions)

    @property
    def plates(self) -> list[BarState]:
        return [state for state in self.bars.values() if state.bar.line.is_plate]

    @property
    def in_place(self) -> list[Part]:
        return [part for part, bar in self.bars.items() if bar.is_in_place]

    @property
    def concrete_strain(self) -> float:
        """The largest in compression."""
        return float(-self._minor.min())

    @property
    def permanent_force(self) -> float:
        """The raised force that would give the permanent loads' share of the largest moment."""
        worst = np.abs(self.moments).argmax()
        permanent = float(self._model.permanent_moments[worst] * np.sign(self.moments[worst]))
        raised = abs(float(self.moments[worst])) - permanent
        return self.step.force * max(permanent, 0.0) / raised if raised > 0.0 else 0.0

    @cached_property
    def strengths(self) -> dict[Part, tuple[Floats, Floats]]:
        """For the concrete and for each bond line: the strain of each point, and the strength that it has left."""
        concrete = {CONCRETE: (self._strain, self._model.concrete_law.strength_left(self._history))}
        return concrete | {part: (bar.slip, bar.strength_left) for part, bar in self.bars.items()}
