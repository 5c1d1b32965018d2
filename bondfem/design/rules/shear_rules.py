"""Shear by DIN 1045-1, and by Schmidhuber (2005) where a plate lets cracks open wide. Units: N, mm, MPa.

All are design values, with a partial factor of 1.5 on concrete built in. `compression` is the mean axial compression.
The terms with it, the concrete's share V_Rd,c and the strut's strength are those of the code's successor,
DIN EN 1992-1-1/NA.
"""

import math

import numpy as np

from bondfem.mechanics import shear_resistance

BUILT_IN_FACTOR = 1.5
LEAST_STRAIN, REFERENCE_STRAIN = 0.0025, 0.0085
STEEPEST, FLATTEST = 1.0, 3.0  # cot θ
_PER_STRENGTH = (0.3129, -0.8216, 0.7847, -0.3308, 0.0591)
_CONSTANT = (-3.8925, 9.0611, -7.0426, 1.9275, -0.0435)


def size_factor(depth: float) -> float:
    return float(shear_resistance.size_factor(depth))


def din_concrete_stress(depth: float, steel_ratio: float, strength: float) -> float:
    """V_Rd,ct over b_w d, without axial force. DIN 1045-1, eq. 70."""
    return 0.1 * size_factor(depth) * math.cbrt(100.0 * min(steel_ratio, 0.02) * strength)


def german_floor_factor(depth: float) -> float:
    """κ_1 of v_min. DIN EN 1992-1-1/NA, 6.2.2."""
    return 0.0525 - 0.015 * min(max((depth - 600.0) / 200.0, 0.0), 1.0)


def din_friction_stress(strength: float, compression_ratio: float = 0.0) -> float:
    """V_Rd,c over b_w z."""
    return 0.24 * math.cbrt(strength) * max(1.0 - 1.2 * compression_ratio, 0.0)


def din_cotangent(friction_over_shear: float, compression_ratio: float = 0.0) -> float:
    """The flattest strut. DIN 1045-1, eq. 73."""
    return min((1.2 + 1.4 * compression_ratio) / max(1.0 - friction_over_shear, 1e-9), FLATTEST)


def modified_spacing(spacing: float, plate_strain: float, width_at_bonding: float) -> float:
    """The spacing [mm] that would give the same crack width at 8.5 ‰. Schmidhuber, eq. 2.1."""
    return (spacing * plate_strain + width_at_bonding) / REFERENCE_STRAIN


def interlock_stress(strength: float, spacing: float) -> float:
    """v_Rd,ct without stirrups, for a modified spacing of up to 1000 mm. Eq. 2.5, which is fitted in metres."""
    return float(strength * np.polyval(_PER_STRENGTH, spacing / 1e3) + np.polyval(_CONSTANT, spacing / 1e3))


def interlock_share(strength: float, spacing: float, shear_stress: float) -> float:
    """ν of eq. 3.6, which is fitted in metres too. It exceeds 1 at a low stress."""
    a = spacing / 1e3
    return (0.0031 * strength + 0.0517) * a ** (-0.0051 * strength - 0.7417) * shear_stress ** (0.1738 * a - 1.1527)


def interlock_cotangent(share: float) -> float:
    """Eqs. 3.2 and 3.4."""
    return 1.0 / (1.0 - min(share, 1.0 - 1.0 / FLATTEST))
