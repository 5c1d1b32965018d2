"""Published rules that give a bond law from the concrete. Units: N, mm, MPa."""

import math

from bondfem import fitted
from bondfem.materials.bond.shapes import Envelope, bilinear, power, table

CYLINDER_OVER_CUBE = 0.8
_FRACTILE_OVER_MEAN = 0.78  # of a plate's bond force. Neubauer (2000)


def pull_off_strength(cylinder_strength: float) -> float:
    """Surface tensile strength [MPa] where none was measured. Neubauer (2000), eq. 6.20."""
    return 0.24 * (cylinder_strength / CYLINDER_OVER_CUBE) ** 0.66


def neubauer_width_factor(width: float, concrete_width: float) -> float:
    """k_b of one plate and the concrete that belongs to it [mm]. Neubauer (2000), eq. 4.10."""
    return min(max(1.06 * math.sqrt((2.0 - width / concrete_width) / (1.0 + width / 400.0)), 1.0), 1.29)


def neubauer(pull_off: float, width: float, concrete_width: float, characteristic: bool = False) -> Envelope:
    """Bilinear law of a CFRP plate. Neubauer (2000), eqs. 4.8, 4.9 and 4.32.

    His 5 % fractile is 0.78 of the mean force at the same effective length, so stresses and slips both scale by it.
    """
    k_b = neubauer_width_factor(width, concrete_width)
    scale = _FRACTILE_OVER_MEAN if characteristic else 1.0
    tau = 1.8 * k_b * pull_off
    fracture_energy = 0.202 * k_b**2 * pull_off
    final_slip = 2.0 * fracture_energy / tau
    return bilinear(scale * tau, scale * min(0.0135 * k_b * pull_off, final_slip), scale * final_slip)


def lu_tensile_strength(cylinder_strength: float) -> float:
    """The tensile strength [MPa] with which Lu et al. (2005) calibrated their law."""
    return 0.395 * (cylinder_strength / CYLINDER_OVER_CUBE) ** 0.55


def _lu_width_factor(width_ratio: float) -> float:
    return math.sqrt((2.25 - width_ratio) / (1.25 + width_ratio))


def lu(tensile_strength: float, width: float, concrete_width: float) -> Envelope:
    """Bilinear law of FRP sheets and plates. Lu, Teng, Ye and Jiang (2005)."""
    beta = _lu_width_factor(width / concrete_width)
    tau = 1.5 * beta * tensile_strength
    final_slip = 2.0 * 0.308 * beta**2 * math.sqrt(tensile_strength) / tau
    return bilinear(tau, min(0.0195 * beta * tensile_strength, final_slip), final_slip)


def guideline_friction(cylinder_strength: float) -> float:
    """Return the mean friction [MPa] of a debonded plate, from the DAfStb guideline without its long-term factor.

    Eq. 3.20 of Zilch, Niedermeier and Finckh (2014) gives the 5 % fractile. We take the mean to lie as far above it as
    that of the bond force does.
    """
    return float(10.8 * cylinder_strength**-0.89) / _FRACTILE_OVER_MEAN


def with_friction(cohesive: Envelope, cylinder_strength: float) -> Envelope:
    """Return a bilinear law whose fall ends on the guideline's friction.

    The friction is interlock between the girder and the skin of concrete that stays on the plate. It fades once the
    plate has slid further than that skin is rough.
    """
    rest = min(guideline_friction(cylinder_strength), 0.5 * cohesive.peak_stress)
    met = cohesive.final_slip - (cohesive.final_slip - cohesive.peak_slip) * rest / cohesive.peak_stress
    fading = fitted.FADING_SLIP.value
    return table([(cohesive.peak_slip, cohesive.peak_stress), (met, rest), (fading, rest), (2.0 * fading, 0.0)])


def lu_with_friction(tensile_strength: float, width: float, concrete_width: float, stretch: float = 0.0) -> Envelope:
    """Return the peak stress of Lu et al., with a short fall to a friction that is fitted to beams.

    A plate that has stretched far no longer fits the face that it came from, so friction can build up only a limited
    strain in it. `stretch` is the strain that 1 MPa of friction would build up along the shear span.
    """
    cohesive = lu(tensile_strength, width, concrete_width)
    tau, slip = cohesive.peak_stress, fitted.LU_COHESION.value * cohesive.final_slip
    width_factor = _lu_width_factor(width / concrete_width) ** fitted.LU_WIDTH_EXPONENT.value
    rest = min(fitted.LU_FRICTION.value * width_factor * math.sqrt(tensile_strength), 0.5 * tau)
    rest /= (1.0 + (rest * stretch / fitted.LU_FRICTION_STRAIN.value) ** 4) ** 0.25
    fading = [(fitted.LU_INTERLOCK.value, rest), (2.0 * fitted.LU_INTERLOCK.value, 0.0)]
    return table([(min(cohesive.peak_slip, 0.5 * slip), tau), (slip, rest), *fading])


def kinking_strain(thickness: float) -> float:
    """Return the strain that a sheet of this thickness [mm] survives where it is kinked at the edges of wide cracks."""
    return fitted.KINKING_STRAIN.value * max(thickness / fitted.KINKING_THICKNESS.value, 1.0)


def ribbed_bar(cylinder_strength: float) -> Envelope:
    """Rising branch and plateau of a ribbed bar in good bond. fib Model Code 2010, table 6.1-1, pull-out."""
    return power(2.5 * math.sqrt(cylinder_strength), 1.0, 0.4, start=0.01, ratio=2.0)


def plain_bar(cylinder_strength: float) -> Envelope:
    """Hot-rolled plain bar in good bond. fib Model Code 2010, table 6.1-2."""
    return power(0.3 * math.sqrt(cylinder_strength), 0.1, 0.5, start=0.05, ratio=2.0)


def drawn_wire(cylinder_strength: float) -> Envelope:
    """Smooth cold-drawn wire in good bond. fib Model Code 2010, table 6.1-2."""
    return table([(0.01, 0.1 * math.sqrt(cylinder_strength))])
