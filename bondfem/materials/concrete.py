"""Concrete in a crack band: it cracks and crushes with a given energy, and unloads to the origin."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numba.extending import register_jitable

from bondfem.arrays import Floats, Integers
from bondfem.kernels import kernel
from bondfem.materials.curve import following, retrace, tabulate
from bondfem.materials.law import IntegrationPoints
from bondfem.materials.piecewise_linear import COMPRESSION, CRACK_BAND, TENSION, LawParameters, PiecewiseLinearLaw

POISSON = 0.2  # of uncracked concrete. EN 1992-1-1, 3.1.3


def default_modulus(strength: float) -> float:
    """Secant modulus [MPa] from the mean cylinder strength. EN 1992-1-1, table 3.1."""
    return 22000.0 * (strength / 10.0) ** 0.3


def default_tensile_strength(strength: float) -> float:
    """Mean axial tensile strength [MPa]. EN 1992-1-1, table 3.1, with f_ck = f_cm - 8 but at least f_cm / 3."""
    if strength > 58.0:
        return 2.12 * math.log(1.0 + strength / 10.0)
    return 0.3 * max(strength - 8.0, strength / 3.0) ** (2.0 / 3.0)


def default_peak_strain(strength: float) -> float:
    """Strain at the compressive strength. EN 1992-1-1, table 3.1."""
    return min(0.7 * strength**0.31, 2.8) * 1e-3


def default_fracture_energy(strength: float) -> float:
    """Energy of a tensile crack [N/mm]. fib Model Code 2010, eq. 5.1-9."""
    return 0.073 * strength**0.18


def default_crushing_energy(strength: float) -> float:
    """Energy of crushing [N/mm]. Nakamura and Higai (2001)."""
    return 8.8 * math.sqrt(strength)


def crushing_length(strength: float) -> float:
    """The least length [mm] over which concrete crushes: the fracture zone of Nakamura and Higai (2001)."""
    return 1300.0 / math.sqrt(strength)


@register_jitable
def sargin_stress(strength: float, eta: Any, k: Any) -> Any:
    """The stress at `eta` times the peak strain. Sargin's curve, as in EN 1992-1-1, eq. 3.14."""
    return strength * (k * eta - eta**2) / (1.0 + (k - 2.0) * eta)


@dataclass(frozen=True)
class ConcreteProperties:
    """The properties of one concrete. Units: N, mm, MPa."""

    strength: float
    modulus: float
    tensile_strength: float
    peak_strain: float
    fracture_energy: float
    crushing_energy: float

    @classmethod
    def of(
        cls,
        strength: float,
        modulus: float | None = None,
        tensile_strength: float | None = None,
        fracture_energy: float | None = None,
        crushing_energy: float | None = None,
    ) -> "ConcreteProperties":
        """What is not given follows from the mean cylinder strength."""
        return cls(
            strength,
            modulus or default_modulus(strength),
            tensile_strength or default_tensile_strength(strength),
            default_peak_strain(strength),
            fracture_energy or default_fracture_energy(strength),
            crushing_energy or default_crushing_energy(strength),
        )

    def tension(self, band: float) -> Floats:
        """Rows of (strain, stress): linear, then the bilinear crack of fib Model Code 2010, eq. 5.1-10."""
        if self.tensile_strength == 0.0:  # a joint
            return np.array([[0.0, 0.0], [1e3, 0.0]])
        stress = self.tensile_strength * np.array([0.0, 1.0, 0.2, 0.0])
        # A band too long for its fracture energy would snap back within the point.
        opening = max(self.fracture_energy / self.tensile_strength / band, 1.2 * stress[1] / self.modulus)
        return np.column_stack([stress / self.modulus + opening * np.array([0.0, 0.0, 1.0, 5.0]), stress])

    def compression(self, band: float) -> Floats:
        """Rows of (strain, stress): linear to 0.4 f_c, EN 1992-1-1 eq. 3.14 to the peak, then a straight fall."""
        peak_strain = max(self.peak_strain, 1.1 * self.strength / self.modulus)
        k = 1.05 * self.modulus * peak_strain / self.strength
        linear = 0.4 * self.strength / self.modulus
        eta = np.linspace(linear / peak_strain, 1.0, 7)[1:]
        stress = sargin_stress(self.strength, eta, k)
        strain = np.concatenate([[0.0, linear], eta * peak_strain])
        stress = np.concatenate([[0.0, 0.4 * self.strength], stress])
        slopes = np.minimum(np.diff(stress) / np.diff(strain), self.modulus)
        strain[1:] = np.cumsum(np.diff(stress) / slopes)
        crushed = strain[-1] + 2.0 * self.crushing_energy / (self.strength * band)
        return np.column_stack([np.append(strain, crushed), np.append(stress, 0.0)])


class ConcreteLaw(Protocol):
    """What criteria and the naming of a failure ask of concrete, in one dimension or two."""

    def cracking(self, points: IntegrationPoints) -> Floats: ...

    def crushing(self, points: IntegrationPoints) -> Floats: ...

    def strength_left(self, history: Floats) -> Floats: ...


class CrackBandLaw(PiecewiseLinearLaw):
    """Point i follows the pair `envelopes[which[i]]` of (tension, compression), each with its own damage."""

    def __init__(self, envelopes: Sequence[tuple[Floats, Floats]], which: Integers) -> None:
        self._curves = tabulate([envelope for pair in envelopes for envelope in pair])
        self._first = which * (len(self._curves) // len(envelopes))
        self.cracking_strain = np.array([tension[1, 0] for tension, _ in envelopes])[which]
        self.peak_strain = np.array([compressed[compressed[:, 1].argmax(), 0] for _, compressed in envelopes])[which]

    @property
    def parameters(self) -> LawParameters:
        return LawParameters(CRACK_BAND, self._curves, self._first)

    def cracking(self, points: IntegrationPoints) -> Floats:
        """Largest tensile strain so far, over the strain at which the point cracks."""
        return points.new[:, TENSION] / self.cracking_strain

    def strength_left(self, history: Floats) -> Floats:
        """The tensile and the compressive strength that each point has left, added up."""
        stretched = np.maximum(history[:, TENSION], self.cracking_strain)
        shortened, left = np.maximum(history[:, COMPRESSION], self.peak_strain), np.empty(len(stretched))
        _strength_left(self._curves, self._first, stretched, shortened, left)
        return left

    def crushing(self, points: IntegrationPoints) -> Floats:
        """Largest compressive strain so far, over the strain at the peak stress."""
        return points.new[:, COMPRESSION] / self.peak_strain


@kernel(error_model="numpy", allocates=False)
def _strength_left(curves: Floats, first: Integers, stretched: Floats, shortened: Floats, left: Floats) -> None:
    for i, curve in enumerate(first):
        left[i] = retrace(curves, curve, stretched[i])[0] + retrace(curves, following(curves, curve), shortened[i])[0]
