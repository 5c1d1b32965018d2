"""What a law is: a rule that fills in the response of a set of integration points."""

from abc import ABC, abstractmethod

import numpy as np

from bondfem.arrays import Floats

# Columns of Points.energy. SOFTENING is the part of w - stress * strain / 2 that was gathered on falling branches.
# It grows all along a failure path, also where a law has no memory, so the solver steers by it.
STORED, DISSIPATED, SOFTENING = 0, 1, 2


class IntegrationPoints:
    """The arrays that a law reads (`strain`, `old`) and writes (all the others), one row for each point."""

    def __init__(self, count: int, components: int, states: int) -> None:
        self.strain = np.zeros((count, components))
        self.old = np.zeros((count, states))
        self.new = np.zeros((count, states))
        self.stress = np.zeros((count, components))
        self.tangent = np.zeros((count, components, components))
        self.energy = np.zeros((count, 3))
        self.softening_gradient = np.zeros((count, components))
        self.arrays: tuple[Floats, ...] = (
            self.strain, self.old, self.new, self.stress, self.tangent, self.energy, self.softening_gradient
        )  # fmt: skip

    def move_into(self, arrays: tuple[Floats, ...]) -> None:
        """Keep the values in other arrays from now on."""
        for array, own in zip(arrays, self.arrays, strict=True):
            array[:] = own
        self.strain, self.old, self.new, self.stress, self.tangent, self.energy, self.softening_gradient = arrays
        self.arrays = arrays

    def commit(self) -> None:
        """Make the trial history permanent."""
        self.old[:] = self.new


class Law(ABC):
    """A stress-strain or bond-slip rule. It holds parameters only; the history lives in `IntegrationPoints`."""

    components = 1
    states = 0
    symmetric = True

    @abstractmethod
    def update(self, points: IntegrationPoints) -> None:
        """Set stress, consistent tangent, new history and energies from the strain and the old history."""

    def after_step(self, points: IntegrationPoints) -> None:  # noqa: B027
        """Called when a step has been kept. A law may now renew what it holds constant within a step."""

    def points(self, count: int) -> IntegrationPoints:
        return IntegrationPoints(count, self.components, self.states)
