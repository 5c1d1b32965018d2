"""Demand over capacity in shear at each control section, as the compiled loop that each step calls."""

from typing import NamedTuple

from numba.extending import register_jitable

from bondfem.arrays import Floats, Integers
from bondfem.kernels import inlined, kernel
from bondfem.mechanics import shear_resistance as rules

_ANGLES = 5  # of the struts, from 45° to the flattest
PERMANENT, RAISED, COTANGENT, STRUT, DIRECTNESS = range(5)  # the columns of `near_loads`


class ControlSections(NamedTuple):
    """The arrays have one entry for each section. Those with two columns are for sagging and for hogging."""

    area: Floats  # on which the concrete carries shear
    depth: Floats
    size: Floats  # the depth that counts for the size effect
    lift: Floats  # the shear that tendons carry
    web_cracking: Floats  # the shear that cracks the web of an uncracked section
    decompression: Floats  # two columns
    cracking: Floats  # two columns: the moment that then cracks the face
    across: Floats  # stirrups and wraps carry `across` × cot θ + `along`
    along: Floats
    first_near_load: Integers  # and one more entry, after the last section
    near_loads: Floats  # a row for each load that lies beyond a section and near its support
    height: float
    width: float
    strength: float
    aggregate: float


class BendingTables(NamedTuple):
    """The tables of `SectionStrains`, and the axial stiffness [N] of the tension chord."""

    rotations: Floats
    moments: Floats
    tops: Floats
    chord_stiffness: Floats


@register_jitable
def cracked_share(over_cracking: float) -> float:
    """Return the mean strain over that at a crack, at this multiple of the cracking moment. EN 1992-1-1, eq. 7.19."""
    return 1.0 - 1.0 / max(over_cracking, 1.0) ** 2


@inlined
def _face_strains(bending: BendingTables, i: int, moment: float) -> tuple[float, float]:
    """Return the strains of the top and of the bottom."""
    k, table = 0, bending.moments[i]
    while k < len(table) - 2 and table[k + 1] < moment:
        k += 1
    share = min(max((moment - table[k]) / (table[k + 1] - table[k] + 1e-9), 0.0), 1.0)
    top = bending.tops[i, k] + share * (bending.tops[i, k + 1] - bending.tops[i, k])
    return top, top + bending.rotations[k] + share * (bending.rotations[k + 1] - bending.rotations[k])


@inlined
def _truss(web: ControlSections, i: int, concrete: float, strain: float, flattest: float) -> float:
    """Return the resistance with the best angle of the struts, for this `strain` at mid-depth."""
    resistance, area = 0.0, web.width * rules.LEVER_ARM * web.depth[i]
    for k in range(_ANGLES):
        cotangent = 1.0 + k / (_ANGLES - 1) * (flattest - 1.0)
        strut = rules.strut_stress(web.strength, strain, cotangent) * area
        ties = min(web.across[i] * cotangent + web.along[i], strut)
        # As in the Model Code's level III, the concrete's share fades as the struts near crushing.
        resistance = max(resistance, ties + min(concrete, strut) * (1.0 - ties / strut))
    return resistance


@kernel(error_model="numpy", allocates=False)
def shear_utilisations(
    web: ControlSections,
    bending: BendingTables,
    force: float,
    shear: Floats,
    moment: Floats,
    shifted: Floats,
    found: Floats,
) -> None:
    """`shifted` is the largest moment within a lever arm of each section."""
    for i in range(len(found)):
        depth, face = web.depth[i], int(moment[i] < 0.0)
        over_cracking = (abs(moment[i]) - web.decompression[i, face]) / web.cracking[i, face]
        top, bottom = _face_strains(bending, i, moment[i])
        compressed, gradient = min(top, bottom), abs(bottom - top) * depth / web.height
        crack_strain = cracked_share(over_cracking) * max(compressed + 0.6 * gradient, 0.0)
        concrete = rules.crack_interlock_stress(web.strength, crack_strain, web.size[i], web.aggregate)
        concrete *= web.area[i]

        # The truss adds its pull to the tension chord, and the strain at mid-depth is half of that chord's.
        pull = max(abs(shifted[i]) - abs(moment[i]), 0.0) / (rules.LEVER_ARM * depth)
        chord = cracked_share(over_cracking) * (compressed + gradient) + pull / bending.chord_stiffness[i]
        strain = min(max(0.5 * chord, 0.0), rules.LARGEST_STRAIN)
        flattest = rules.flattest_strut(strain)
        resistance = _truss(web, i, concrete, strain, flattest)

        # A load near a support meets a resistance of its own. Its share of the shear counts in that proportion.
        demand = shear[i] - web.lift[i]
        for load in web.near_loads[web.first_near_load[i] : web.first_near_load[i + 1]]:
            own = resistance
            if load[COTANGENT] < flattest and web.across[i] > 0.0:
                own = _truss(web, i, concrete, strain, load[COTANGENT])
            own += load[DIRECTNESS] * max(load[STRUT] - own, 0.0)
            demand += (load[PERMANENT] + force * load[RAISED]) * (resistance / own - 1.0)

        crushing = abs(demand) / (rules.strut_stress(web.strength, strain, 1.0) * web.width * rules.LEVER_ARM * depth)
        cracking = max(over_cracking, abs(shear[i] - web.lift[i]) / web.web_cracking[i])
        found[i] = min(abs(demand) / resistance, max(cracking, crushing))  # a whole web fails only by crushing
