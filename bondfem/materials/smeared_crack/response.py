"""Stresses from strains, within one step. All that couples the two directions is constant, so there is an energy."""

import math

from numba import uint64

from bondfem.arrays import Floats, Integers
from bondfem.kernels import inlined, kernel
from bondfem.materials.curve import linear_limit
from bondfem.materials.law import DISSIPATED, SOFTENING, STORED
from bondfem.materials.smeared_crack.uniaxial import Direction, respond, spent

# The columns of a material's constants.
MODULUS, TENSILE_STRENGTH, FRACTURE_ENERGY, STRENGTH, PEAK_STRAIN, CRUSHING_ENERGY, POISSON, CURVE = range(8)
# A crack's faces touch once it has slid by this share of its width, and then press by this share of their shear stress.
ROUGHNESS = 8

# The columns of a point's state. The first five are each followed by that of the second direction.
STRETCHED, SHORTENED, CRACK_STRAIN, BAND, STRUT_SHARE = range(0, 10, 2)
TENSILE_SHARE, BIAXIAL_GAIN, BENDING_LIMIT, IS_FIXED, COS, SIN, SHEAR_MODULUS = range(10, 17)
INTERLOCK_STIFFNESS, INTERLOCK_STRENGTH, WEAR, WORN_ENERGY, RELAXED_ENERGY = range(17, 22)
STATES = 22

LEAST_OPENING = 1.2  # cracking strains; a band that is too long for its fracture energy would snap back in the point
_LEAST_STIFFNESS = 1e-8  # of the modulus, so that a node between open cracks stays where it is


@inlined
def _direction(constants: Floats, state: Floats, k: int) -> Direction:
    modulus, strength = constants[MODULUS], constants[TENSILE_STRENGTH] * state[TENSILE_SHARE]
    opening = constants[FRACTURE_ENERGY] / (max(strength, 1e-9) * state[BAND + k])
    return Direction(
        modulus,
        strength,
        max(opening, LEAST_OPENING * strength / modulus),
        int(constants[CURVE]),
        constants[PEAK_STRAIN],
        2.0 * constants[CRUSHING_ENERGY] / (constants[STRENGTH] * state[BAND + k]),
        state[BIAXIAL_GAIN],
        state[STRUT_SHARE + k],
    )


@inlined
def _normal_stresses(
    local: Floats,
    constants: Floats,
    curves: Floats,
    old: Floats,
    new: Floats,
    stress: Floats,
    tangent: Floats,
    gradient: Floats,
) -> tuple[float, float, float]:
    """Each direction follows its curve at its strain less Poisson's. Returns the three energies."""
    first, second = _direction(constants, old, 0), _direction(constants, old, 1)
    lateral = constants[POISSON] / first.modulus
    # The first guess is right for elastic concrete, and nearly so for an open crack.
    poisson = constants[POISSON] * (old[CRACK_STRAIN] < 1e-9)
    e1, e2 = (local[0] + poisson * local[1]) / (1.0 - poisson**2), (local[1] + poisson * local[0]) / (1.0 - poisson**2)
    for _ in range(20):
        s1, k1 = respond(e1, old[STRETCHED], old[SHORTENED], first, curves)
        s2, k2 = respond(e2, old[STRETCHED + 1], old[SHORTENED + 1], second, curves)
        r1, r2, determinant = local[0] - e1 + lateral * s2, local[1] - e2 + lateral * s1, 1.0 - lateral**2 * k1 * k2
        if abs(r1) + abs(r2) <= 1e-13 * (abs(local[0]) + abs(local[1])):
            break
        e1 += (r1 + lateral * k2 * r2) / determinant
        e2 += (r2 + lateral * k1 * r1) / determinant
    dissipated = softening = 0.0
    for k, (strain, sigma, slope, along) in enumerate(((e1, s1, k1, first), (e2, s2, k2, second))):
        new[STRETCHED + k], new[SHORTENED + k] = max(old[STRETCHED + k], strain), max(old[SHORTENED + k], -strain)
        new[CRACK_STRAIN + k] = max(strain - sigma / along.modulus, 0.0) if strain > 0.0 else 0.0
        energies = spent(new[STRETCHED + k], new[SHORTENED + k], along, curves)
        dissipated, softening = dissipated + energies[0], softening + energies[1]
        stress[k], tangent[k, k] = sigma, slope / determinant
        gradient[k] = 0.5 * (sigma - slope * strain) / determinant if slope < 0.0 else 0.0
    tangent[0, 1] = tangent[1, 0] = lateral * k1 * k2 / determinant
    gradient[0], gradient[1] = gradient[0] + lateral * k1 * gradient[1], gradient[1] + lateral * k2 * gradient[0]
    return 0.5 * (s1 * e1 + s2 * e2) - lateral * s1 * s2, dissipated, softening


@inlined
def _add_shear_across_crack(
    local: Floats, roughness: float, old: Floats, new: Floats, stress: Floats, tangent: Floats
) -> float:
    """The cohesion left, and the contact of rough faces, which wear at their strength. Returns the stored energy."""
    stress[2], tangent[2, 2] = old[SHEAR_MODULUS] * local[2], old[SHEAR_MODULUS]
    stored, stiffness = 0.5 * stress[2] * local[2], old[INTERLOCK_STIFFNESS]
    if old[INTERLOCK_STRENGTH] == 0.0:
        return stored
    rates = (-roughness * (local[0] > 0.0), 0.0, math.copysign(1.0, local[2]))
    overlap = rates[0] * local[0] + rates[2] * local[2] - old[WEAR]
    contact = min(stiffness * max(overlap, 0.0), old[INTERLOCK_STRENGTH])
    wear = max(overlap - old[INTERLOCK_STRENGTH] / stiffness, 0.0)
    new[WEAR], new[WORN_ENERGY] = old[WEAR] + wear, old[WORN_ENERGY] + contact * wear
    for a in range(3):
        stress[a] += contact * rates[a]
        for b in range(3 if overlap > 0.0 and wear == 0.0 else 0):
            tangent[a, b] += stiffness * rates[a] * rates[b]
    return stored + 0.5 * contact * contact / stiffness


@inlined
def _if_elastic(
    strain: Floats, constants: Floats, curves: Floats, old: Floats, new: Floats, stress: Floats, tangent: Floats
) -> float:
    """Most cells are on the first branch in both directions, and need no turning. Returns their energy, or else -1."""
    modulus, poisson = constants[MODULUS], constants[POISSON]
    mean, half = 0.5 * (strain[0] + strain[1]), 0.5 * (strain[0] - strain[1])
    swelling, distortion = 1.0 / (1.0 - poisson), 1.0 / (1.0 + poisson)
    radius = math.sqrt(half * half + 0.25 * strain[2] * strain[2])
    e1, e2 = swelling * mean + distortion * radius, swelling * mean - distortion * radius
    stretched, shortened = max(e1, old[STRETCHED], old[STRETCHED + 1]), max(-e2, old[SHORTENED], old[SHORTENED + 1])
    if (
        old[IS_FIXED] > 0.0
        or min(old[STRUT_SHARE], old[STRUT_SHARE + 1]) < 1.0
        or modulus * stretched >= constants[TENSILE_STRENGTH] * old[TENSILE_SHARE]
        or shortened >= old[BIAXIAL_GAIN] * linear_limit(curves, int(constants[CURVE]))
    ):
        return -1.0
    for k, principal in enumerate((e1, e2)):
        new[STRETCHED + k], new[SHORTENED + k] = max(old[STRETCHED + k], principal), max(old[SHORTENED + k], -principal)
        new[CRACK_STRAIN + k] = 0.0
    bulk, shear = 0.5 * modulus * swelling, 0.5 * modulus * distortion
    stress[0], stress[1] = 2.0 * (bulk * mean + shear * half), 2.0 * (bulk * mean - shear * half)
    tangent[0, 0] = tangent[1, 1] = bulk + shear
    tangent[0, 1] = tangent[1, 0] = bulk - shear
    tangent[0, 2] = tangent[2, 0] = tangent[1, 2] = tangent[2, 1] = 0.0
    stress[2], tangent[2, 2] = shear * strain[2], shear
    return 0.5 * (stress[0] * strain[0] + stress[1] * strain[1] + stress[2] * strain[2])


@inlined
def _in_axes_of_the_crack(
    strain: Floats,
    constants: Floats,
    curves: Floats,
    old: Floats,
    new: Floats,
    stress: Floats,
    tangent: Floats,
    gradient: Floats,
    scratch: Floats,
) -> tuple[float, float, float]:
    """Those of the principal strains, while the crack is not fixed. Returns the three energies."""
    turn, slopes, local, sigma, rates = scratch[:3], scratch[3:6], scratch[6], scratch[7], scratch[8]
    mean, half, shear = 0.5 * (strain[0] + strain[1]), 0.5 * (strain[0] - strain[1]), strain[2]
    radius, is_fixed = math.sqrt(half * half + 0.25 * shear * shear), old[IS_FIXED] > 0.0
    cos, sin = (old[COS], old[SIN]) if is_fixed or radius == 0.0 else (half / radius, 0.5 * shear / radius)
    turn[0, 0], turn[0, 1], turn[0, 2] = 0.5 + 0.5 * cos, 0.5 - 0.5 * cos, 0.5 * sin
    turn[1, 0], turn[1, 1], turn[1, 2] = 0.5 - 0.5 * cos, 0.5 + 0.5 * cos, -0.5 * sin
    turn[2, 0], turn[2, 1], turn[2, 2] = -sin, sin, cos
    along = half * cos + 0.5 * shear * sin
    local[0], local[1], local[2] = mean + along, mean - along, shear * cos - 2.0 * half * sin
    sigma[2] = slopes[0, 2] = slopes[1, 2] = slopes[2, 0] = slopes[2, 1] = 0.0
    stored, dissipated, softening = _normal_stresses(local, constants, curves, old, new, sigma, slopes, rates)
    if is_fixed:
        stored += _add_shear_across_crack(local, constants[ROUGHNESS], old, new, sigma, slopes)
    elif radius > 1e-12:
        slopes[2, 2] = (sigma[0] - sigma[1]) / (4.0 * radius)
    else:
        slopes[2, 2] = 0.25 * (slopes[0, 0] + slopes[1, 1]) - 0.5 * slopes[0, 1]
    for a in range(3):
        stress[a] = sigma[0] * turn[0, a] + sigma[1] * turn[1, a] + sigma[2] * turn[2, a]
        gradient[a] = rates[0] * turn[0, a] + rates[1] * turn[1, a]
        for b in range(a + 1):
            total = 0.0
            for k in range(3):
                total += turn[k, a] * (
                    slopes[k, 0] * turn[0, b] + slopes[k, 1] * turn[1, b] + slopes[k, 2] * turn[2, b]
                )
            tangent[a, b] = tangent[b, a] = total
    return stored, dissipated, softening


@kernel(error_model="numpy", allocates=False)
def update(
    curves: Floats,
    constants: Floats,
    which: Integers,
    scratch: Floats,
    strains: Floats,
    old: Floats,
    new: Floats,
    stress: Floats,
    tangent: Floats,
    energy: Floats,
    gradient: Floats,
) -> None:
    """`scratch` has nine rows of three."""
    for i in range(uint64(len(strains))):
        own, dissipated, softening = constants[which[i]], 0.0, 0.0
        gradient[i, 0] = gradient[i, 1] = gradient[i, 2] = 0.0
        stored = _if_elastic(strains[i], own, curves, old[i], new[i], stress[i], tangent[i])
        if stored < 0.0:
            stored, dissipated, softening = _in_axes_of_the_crack(
                strains[i], own, curves, old[i], new[i], stress[i], tangent[i], gradient[i], scratch
            )
        modulus, limit = own[MODULUS], old[i, BENDING_LIMIT]
        for a in range(3, 5):
            stress[i, a] = min(max(modulus * strains[i, a], -limit), limit)
            tangent[i, a, a] = modulus * (abs(stress[i, a]) < limit)
            stored += stress[i, a] * (strains[i, a] - 0.5 * stress[i, a] / modulus)
        for a in range(5):
            stress[i, a] += _LEAST_STIFFNESS * modulus * strains[i, a]
            tangent[i, a, a] += _LEAST_STIFFNESS * modulus
            stored += 0.5 * _LEAST_STIFFNESS * modulus * strains[i, a] ** 2
        energy[i, STORED], energy[i, SOFTENING] = stored, softening
        energy[i, DISSIPATED] = dissipated + new[i, WORN_ENERGY] + old[i, RELAXED_ENERGY]
