"""The tangent to the equilibrium path. The load rises where the state is stable, and falls elsewhere."""

from dataclasses import dataclass

from bondfem.arrays import Floats
from bondfem.solvers.strain_control import softening_rates
from bondfem.solvers.system import EquilibriumSystem


@dataclass(eq=False, slots=True)
class TangentPredictor:
    """The changes in one step."""

    displacements: Floats
    force: float
    conjugate: float  # the work-conjugate displacement, on which the reference load does work
    softening: float
    unstable_modes: int
    rates: list[Floats]

    @classmethod
    def at_last_trial(cls, system: EquilibriumSystem, forces: float, travel: float, share: float) -> "TangentPredictor":
        """A step that takes at most a `share` of the ranges of force (`forces`), displacement (`travel`) and energy."""
        unstable_modes, load = system.tangent.factorise(), system.reference_load
        per_force = system.tangent.solve_again(load)
        conjugate, softening = system.conjugate(per_force), float(system.model.softening_gradient.dot(per_force))
        length = max(1.0 / forces, abs(conjugate) / travel, 2.0 * abs(softening) / (forces * travel))
        by = (-share if unstable_modes else share) / length
        return cls(by * per_force, by, by * conjugate, by * softening, unstable_modes, softening_rates(system))

    def scaled(self, by: float) -> "TangentPredictor":
        if by == 1.0:
            return self
        changes = by * self.displacements, by * self.force, by * self.conjugate, by * self.softening
        return TangentPredictor(*changes, self.unstable_modes, self.rates)
