"""Laws that unload elastically: steel, and anchors that slide."""

import numpy as np
from numpy.typing import ArrayLike

from bondfem.materials.curve import tabulate
from bondfem.materials.piecewise_linear import PLASTIC, LawParameters, PiecewiseLinearLaw

# A truly flat branch leaves the split of the elongation between cracks open. This adds 0.04 % of stress per 1 % of
# strain to a 500 MPa steel.
_LEAST_HARDENING = 1e-4
_MOST_ADDED = 0.005  # of the yield strength. The branch is far flatter from there on, as a hinge can stretch very far.


class Plastic(PiecewiseLinearLaw):
    """Follows an envelope of (strain, stress) in both directions, and unloads along its first slope."""

    def __init__(self, envelope: ArrayLike) -> None:
        self._envelope = points = np.asarray(envelope, dtype=float)
        self.yield_strain = float(points[1, 0])
        self.modulus = float(points[1, 1] / points[1, 0])
        self._curves = tabulate([points])

    @property
    def parameters(self) -> LawParameters:
        return LawParameters(PLASTIC, self._curves, modulus=self.modulus)

    @property
    def hardening(self) -> float:
        """The slope of the branch after the first."""
        (strain, stress), (next_strain, next_stress) = self._envelope[1:3]
        return float((next_stress - stress) / (next_strain - strain))

    def concentrated(self, factor: float) -> "Plastic":
        """The law of a short element that takes the plastic stretch of one `factor` times as long."""
        strain, stress = self._envelope.T
        return Plastic(np.column_stack([strain + (factor - 1.0) * (strain - stress / self.modulus), stress]))


def steel(modulus: float, yield_strength: float, strength: float | None, ultimate_strain: float) -> Plastic:
    """Bilinear steel, as in EN 1992-1-1, 3.2.7: it hardens to `strength` at `ultimate_strain`, or stays flat."""
    yield_strain = yield_strength / modulus
    hardening = 0.0 if strength is None else (strength - yield_strength) / (ultimate_strain - yield_strain)
    far = 1000.0  # the branch goes on, so that iterations may overshoot; the member locates the rupture
    least = _LEAST_HARDENING * modulus
    if hardening > least:
        return Plastic(
            [(0.0, 0.0), (yield_strain, yield_strength), (yield_strain + far, yield_strength + hardening * far)]
        )
    most = (1.0 + _MOST_ADDED) * yield_strength
    flatter = yield_strain + _MOST_ADDED * yield_strength / least
    return Plastic(
        [(0.0, 0.0), (yield_strain, yield_strength), (flatter, most), (flatter + far, most + 0.02 * least * far)]
    )
