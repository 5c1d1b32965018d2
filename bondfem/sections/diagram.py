"""The stress-strain diagram that a plane section's concrete follows. Units: MPa."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from bondfem.arrays import Floats
from bondfem.materials.concrete import ConcreteProperties, sargin_stress

# A curve is sampled ever closer towards zero, so that small and large stresses alike are right to about five digits.
_SAMPLES = np.linspace(0.0, 1.0, 513) ** 2


class Diagram:
    """A table of points that straight lines join, with compression positive.

    The `strains` rise from zero, and the last line runs on beyond them. `modulus` serves in uncracked tension.
    """

    def __init__(self, strains: ArrayLike, stresses: ArrayLike, modulus: float) -> None:
        strains, stresses = np.asarray(strains, dtype=float), np.asarray(stresses, dtype=float)
        if len(strains) < 2 or strains[0] != 0.0 or stresses[0] != 0.0 or np.diff(strains).min() <= 0.0:
            raise ValueError("a diagram needs two points at least, whose strains rise from the origin")
        self.modulus = modulus
        self.strength = float(stresses.max())
        # Each row holds the strain and the stress at which a line starts, and its slope.
        self.lines = np.column_stack([strains[:-1], stresses[:-1], np.diff(stresses) / np.diff(strains)])

    @classmethod
    def linear(cls, modulus: float) -> "Diagram":
        """Return the diagram of concrete that stays elastic."""
        return cls([0.0, 1.0], [0.0, modulus], modulus)

    @classmethod
    def sampled(cls, curve: Callable[[Floats], Floats], last_strain: float, modulus: float) -> "Diagram":
        """Return the diagram of a curve that gives the stress for a strain. From `last_strain` on, the stress stays."""
        strains = last_strain * _SAMPLES
        stresses = curve(strains)
        return cls(np.append(strains, 2.0 * last_strain), np.append(stresses, stresses[-1]), modulus)

    @classmethod
    def mean(cls, material: ConcreteProperties) -> "Diagram":
        """Return the diagram for a concrete's mean properties. EN 1992-1-1, eq. 3.14."""
        shape = max(1.05 * material.modulus * material.peak_strain / material.strength, 1.1)
        return sargin_diagram(material.strength, material.peak_strain, shape, material.modulus)


@lru_cache(maxsize=64)
def sargin_diagram(strength: float, peak_strain: float, shape: float, modulus: float) -> Diagram:
    """Return Sargin's curve, held at its peak as the design diagrams of EN 1992-1-1 are. `shape` 2 is a parabola."""

    def curve(strains: Floats) -> Floats:
        shares = sargin_stress(1.0, strains / peak_strain, shape)
        return np.asarray(strength * (shares / shares[-1]))  # the peak is then the strength, without rounding

    return Diagram.sampled(curve, peak_strain, modulus)
