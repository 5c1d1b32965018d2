"""Demand over capacity in shear at each control section, as the compiled loop that each step calls."""

from typing import NamedTuple

from bondfem.arrays import Flags, Floats
from bondfem.kernels import kernel
from bondfem.mechanics import shear_resistance as rules

_STRUTS = 5  # angles, from 45° to the flattest


class ControlSections(NamedTuple):
    sags: Flags
    depth: Floats
    lever: Floats
    size: Floats  # the depth that counts for the size effect
    lift: Floats  # the shear that tendons carry
    web_cracking: Floats
    across: Floats  # stirrups and wraps carry `across` × cot θ + `along`
    along: Floats
    height: float
    width: float
    strength: float
    aggregate: float
    cracking_strain: float


@kernel(error_model="numpy", allocates=False)
def shear_utilisations(
    web: ControlSections, shear: Floats, arch: Floats, force: float, top: Floats, bottom: Floats, found: Floats
) -> None:
    for i in range(len(found)):
        depth, lever, demand = web.depth[i], web.lever[i], abs(shear[i] - web.lift[i])
        through_the_web = shear[i] - arch[i, 0] - force * arch[i, 1]
        slenderness = min(max(abs(through_the_web) / (abs(shear[i]) + 1e-9), 0.25), 1.0)

        stretched, compressed = (bottom[i], top[i]) if web.sags[i] else (top[i], bottom[i])
        gradient = (stretched - compressed) * depth / web.height
        middle = max(0.5 * (compressed + gradient), 0.0)  # half the strain of the tension chord
        crack_strain = max(compressed + 0.6 * gradient, 0.0)
        interlock = rules.crack_interlock_stress(web.strength, crack_strain, web.size[i], web.aggregate)
        concrete = interlock * web.width * depth / slenderness

        # A crack is no flatter than the line from the load to the support.
        flattest, resistance = min(rules.flattest_strut(middle), max(2.5 * slenderness * depth / lever, 1.0)), 0.0
        for k in range(_STRUTS):
            cotangent = 1.0 + k / (_STRUTS - 1) * (flattest - 1.0)
            strut = rules.strut_stress(web.strength, middle, cotangent) * web.width * lever
            ties = min(web.across[i] * cotangent + web.along[i], strut)
            # As in the Model Code's level III, the concrete's share fades as the struts near crushing.
            resistance = max(resistance, ties + min(concrete, strut) * (1.0 - ties / strut))
        crushing = demand / (rules.strut_stress(web.strength, middle, 1.0) * web.width * lever)
        cracking = max(stretched / web.cracking_strain, demand / web.web_cracking[i])
        found[i] = min(demand / resistance, max(cracking, crushing))
