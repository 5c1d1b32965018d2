"""The mean force in a plate under which the last tooth of cover tears off. Units: N, mm, MPa.

The form and the figures are FITTED to published beam tests (docs/validation.md).
"""

import math

SEPARATION_FACTOR = 2.24
_TOOTH_WEIGHT = 0.1
_USUAL_TOOTH = 65.0  # in those tests
_STOCKY = 14.0  # width over thickness of a steel plate whose own bending halves the resistance


def fracture_force(stiffness: float, width: float, tooth: float, fracture_energy: float) -> float:
    """A plate of this E A releases the energy to drive a crack along the bars. A longer tooth bridges it better."""
    return math.sqrt(2.0 * fracture_energy * math.sqrt(tooth / _USUAL_TOOTH) * width * stiffness)


def root_stress(force: float, width: float, cover: float, tooth: float) -> float:
    """The tooth is a cantilever that is `cover` high and `tooth` long. Zhang, Raoof and Wood (1995)."""
    return 6.0 * force * cover / (width * tooth**2)


def peeling_factor(modulus: float, thickness: float, width: float) -> float:
    """A stocky plate resists the girder's curvature, and so peels at its end. It is near 1 for a fibre plate."""
    return 1.0 + (_STOCKY * modulus / 200_000.0 * thickness / width) ** 2


def separation_force(fracture: float, root_stress_per_force: float, tensile_strength: float) -> float:
    """The two limits interact linearly."""
    return SEPARATION_FACTOR / (1.0 / fracture + _TOOTH_WEIGHT * root_stress_per_force / tensile_strength)
