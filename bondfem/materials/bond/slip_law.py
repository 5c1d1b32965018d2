"""Bond-slip with history: a cohesive share that unloads to the origin, beside friction that unloads elastically."""

import numpy as np

from bondfem.arrays import Floats
from bondfem.materials.bond.shapes import Envelope
from bondfem.materials.curve import tabulate
from bondfem.materials.law import IntegrationPoints
from bondfem.materials.piecewise_linear import (
    BOND,
    LARGEST_SLIP,
    PLASTIC_BOND,
    RETRACING_BOND,
    LawParameters,
    PiecewiseLinearLaw,
)


class BondSlipLaw(PiecewiseLinearLaw):
    """Follows `envelope` on first loading. With `retraces`, it has no memory, as the closed forms assume."""

    def __init__(self, envelope: Envelope, retraces: bool = False) -> None:
        self.envelope = envelope
        self.retraces = retraces
        slip, stress = envelope.slip, envelope.stress
        # Friction takes its share of the rising branch, so that the two parts add up to the envelope everywhere.
        rising = np.where(slip < envelope.peak_slip, np.maximum.accumulate(stress), envelope.peak_stress)
        friction = 0.0 * rising if retraces else rising * (envelope.friction / envelope.peak_stress)
        self._kind = RETRACING_BOND if retraces else PLASTIC_BOND if envelope.is_plastic else BOND
        friction = stress if self._kind == PLASTIC_BOND else friction
        self.friction_stiffness = float(np.max(np.diff(friction) / np.diff(slip)))
        self.cohesive_energy = float(np.trapezoid(stress - friction, slip))
        self.curves = tabulate([np.column_stack([slip, stress - friction]), np.column_stack([slip, friction])])

    @property
    def parameters(self) -> LawParameters:
        return LawParameters(self._kind, self.curves, modulus=self.friction_stiffness)

    @staticmethod
    def reached(points: IntegrationPoints) -> Floats:
        """The largest slip that each point remembers."""
        return points.new[:, LARGEST_SLIP]
