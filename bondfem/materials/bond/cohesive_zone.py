"""Interfaces that slide and open: mixed-mode cohesion, contact, and friction. Components are (slip, opening).

One damage variable weakens both directions. It follows the bond-slip law at an equivalent slip, which is scaled so
that every mix of modes spends its own fracture energy. The opening stiffness follows from the two strengths and the two
energies, as Turon and others (2018) showed that it must for a front whose mix changes.
"""

import math
from dataclasses import dataclass

import numpy as np

from bondfem.arrays import Floats
from bondfem.kernels import inlined, kernel
from bondfem.materials.bond.slip_law import BondSlipLaw
from bondfem.materials.curve import damage, following, plasticity, tabulate
from bondfem.materials.law import DISSIPATED, SOFTENING, STORED, IntegrationPoints, Law

_REACHED, _SLIDING, _FRICTION_REACHED, _SPENT, _TOUGHNESS, _COULOMB_SLIDING, _RUBBED, _FRICTION, _SLIP, _GAP = range(10)
_SUBSTEPS = 16


@dataclass(frozen=True)
class Opening:
    """Mode I. `exponent` is that of the power law, or of Benzeggagh and Kenane's."""

    strength: float
    energy: float
    benzeggagh_kenane: bool = False
    exponent: float = 1.0


class CohesiveZoneLaw(Law):
    """`shear` may be None, for a crack that has only contact and friction; `contact` is then its stiffness [N/mm³].

    Without `opening`, a bonded interface does not open. `friction` is Coulomb's coefficient on the damaged share.
    A `lagged` law keeps the mix of modes of the last step: it then has an energy, for the descent method.
    """

    components = 2
    states = 10

    def __init__(
        self,
        shear: BondSlipLaw | None,
        opening: Opening | None = None,
        friction: float = 0.0,
        contact: float = 0.0,
        lagged: bool = False,
    ) -> None:
        self.shear, self.opening = shear, opening
        self.symmetric = friction == 0.0 and (opening is None or lagged)
        self._curves = tabulate([[(0.0, 0.0)]]) if shear is None else shear.curves
        secant = contact if shear is None else shear.envelope.peak_stress / shear.envelope.peak_slip
        ratio, toughness, exponent, mixing = 0.0, 1.0, 1.0, 0.0
        if shear is not None and opening is not None:
            cohesion = shear.envelope.peak_stress - shear.envelope.friction
            toughness = opening.energy / shear.cohesive_energy
            ratio = (opening.strength / cohesion) ** 2 / toughness
            exponent, mixing = opening.exponent, float(opening.benzeggagh_kenane)
        stiff = contact or 10.0 * max(ratio, 1.0) * secant
        tied = float(shear is not None and opening is None)
        sliding = 0.0 if shear is None else shear.friction_stiffness
        self._parameters = np.array(
            [
                ratio,
                toughness,
                exponent,
                mixing,
                stiff,
                tied,
                friction,
                secant,
                sliding,
                float(lagged),
                float(shear is not None and shear.retraces),
            ]
        )

    def update(self, points: IntegrationPoints) -> None:
        _update(self._curves, self._parameters, *points.arrays)


@inlined
def _toughness(shear_share: float, opening: float, exponent: float, benzeggagh_kenane: bool) -> tuple[float, float]:
    """The fracture energy of a mix over that of pure sliding, and its derivative by the share of sliding."""
    b = min(max(shear_share, 1e-12), 1.0 - 1e-12)
    if benzeggagh_kenane:
        return opening + (1.0 - opening) * b**exponent, (1.0 - opening) * exponent * b ** (exponent - 1.0)
    first, second = ((1.0 - b) / opening) ** exponent, b**exponent
    value = (first + second) ** (-1.0 / exponent)
    return value, value * (first / (1.0 - b) - second / b) / (first + second)


@kernel(error_model="numpy")
def _spent_on_the_way(
    curves: Floats, parameters: Floats, slip: float, gap: float, to_slip: float, to_gap: float, reached: float
) -> float:
    """The energy dissipated along a straight step, during which the mix of modes changes."""
    ratio, opening_toughness, exponent, mixing = parameters[:4]
    total, last_mix = 0.0, 1.0
    last_spent = damage(curves, 0, reached, 0.0)[2]
    for k in range(_SUBSTEPS + 1):
        sliding = (slip + (to_slip - slip) * k / _SUBSTEPS) ** 2
        squared = sliding + ratio * max(gap + (to_gap - gap) * k / _SUBSTEPS, 0.0) ** 2
        mix = _toughness(sliding / squared if squared > 0.0 else 1.0, opening_toughness, exponent, mixing > 0.0)[0]
        reached = max(reached, math.sqrt(squared / mix))
        spent = damage(curves, 0, reached, 0.0)[2]
        total += (0.5 * (mix + last_mix) if k > 1 or slip != 0.0 or gap > 0.0 else mix) * (spent - last_spent)
        last_mix, last_spent = mix, spent
    return total


@kernel(error_model="numpy")
def _update(
    curves: Floats,
    parameters: Floats,
    strains: Floats,
    old: Floats,
    new: Floats,
    stress: Floats,
    tangent: Floats,
    energy: Floats,
    gradient: Floats,
) -> None:
    (
        ratio,
        opening_toughness,
        exponent,
        mixing,
        contact,
        tied,
        coulomb,
        peak_secant,
        friction_stiffness,
        lagged,
        retraces,
    ) = parameters
    first_secant = damage(curves, 0, 0.0, 0.0)[1]
    for i in range(len(strains)):
        slip, gap = strains[i, 0], strains[i, 1]
        opening = max(gap, 0.0)
        squared = ratio * opening * opening + slip * slip
        share = slip * slip / squared if squared > 0.0 else 1.0
        mix, mix_slope = _toughness(share, opening_toughness, exponent, mixing > 0.0)
        new[i, _TOUGHNESS] = mix
        if lagged > 0.0:
            mix, mix_slope = old[i, _TOUGHNESS] if old[i, _TOUGHNESS] > 0.0 else 1.0, 0.0
        equivalent = math.sqrt(squared / mix)
        before = 0.0 if retraces > 0.0 else old[i, _REACHED]
        reached = max(equivalent, before)
        on_envelope, slope, spent, softening, rate, _, _ = damage(curves, 0, reached, 0.0)
        secant = on_envelope / reached if reached > 0.0 else first_secant
        by_slip = by_gap = weakening = 0.0  # derivatives of the equivalent slip, and of the secant by it
        if equivalent > before:
            turning = mix_slope / mix
            by_slip = slip * (1.0 - turning * (1.0 - share)) / (mix * equivalent)
            by_gap = ratio * opening * (1.0 + turning * share) / (mix * equivalent)
            weakening = (slope - secant) / reached
        tau, sigma = secant * slip, secant * ratio * opening
        tangent[i, 0, 0], tangent[i, 0, 1] = secant + slip * weakening * by_slip, slip * weakening * by_gap
        tangent[i, 1, 0] = ratio * opening * weakening * by_slip
        tangent[i, 1, 1] = secant * ratio + ratio * opening * weakening * by_gap
        stored = 0.5 * secant * squared
        if gap <= 0.0 or tied > 0.0:
            sigma, tangent[i, 1, 1] = contact * gap, contact
            stored += 0.5 * contact * gap * gap
        new[i, _REACHED] = reached
        if retraces > 0.0:
            stored += mix * spent
        else:
            new[i, _SPENT] = old[i, _SPENT]
            if equivalent > before and (lagged > 0.0 or ratio == 0.0):
                new[i, _SPENT] += mix * (spent - damage(curves, 0, before, 0.0)[2])
            elif equivalent > before and spent > 0.0:
                new[i, _SPENT] += _spent_on_the_way(curves, parameters, old[i, _SLIP], old[i, _GAP], slip, gap, before)
        new[i, _SLIP], new[i, _GAP] = slip, gap

        rubbed = 0.0
        if friction_stiffness > 0.0:  # the bond law's own friction, which needs no pressure
            friction, friction_slope, rubbed, hardened, _, _ = plasticity(
                curves, following(curves, 0), friction_stiffness, slip - old[i, _SLIDING], old[i, _FRICTION_REACHED]
            )
            new[i, _SLIDING], new[i, _FRICTION_REACHED] = slip - friction / friction_stiffness, hardened
            tau += friction
            tangent[i, 0, 0] += friction_slope
            stored += 0.5 * friction * friction / friction_stiffness
        friction = 0.0
        if coulomb > 0.0:
            broken = 1.0 - secant / first_secant if first_secant > 0.0 else 1.0
            grip = coulomb * max(-sigma, 0.0)
            friction = peak_secant * (slip - old[i, _COULOMB_SLIDING])
            if abs(friction) > grip * broken or broken == 0.0:
                sign = 1.0 if friction > 0.0 else -1.0
                friction = sign * grip * broken
                tangent[i, 0, 0] -= sign * grip * weakening * by_slip / max(first_secant, 1e-300)
                tangent[i, 0, 1] -= sign * coulomb * contact * broken if gap < 0.0 else 0.0
            else:
                tangent[i, 0, 0] += peak_secant
            slid = slip - friction / peak_secant
            new[i, _RUBBED] = old[i, _RUBBED] + 0.5 * (friction + old[i, _FRICTION]) * (slid - old[i, _COULOMB_SLIDING])
            new[i, _COULOMB_SLIDING], new[i, _FRICTION] = slid, friction
            rubbed += new[i, _RUBBED]
            stored += 0.5 * friction * friction / peak_secant
        stress[i, 0], stress[i, 1] = tau + friction, sigma
        gradient[i, 0], gradient[i, 1] = rate * by_slip, rate * by_gap
        energy[i, STORED], energy[i, DISSIPATED], energy[i, SOFTENING] = stored, new[i, _SPENT] + rubbed, softening
