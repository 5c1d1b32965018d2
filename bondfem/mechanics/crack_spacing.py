"""Crack spacing of a plated member. Neubauer (2000), chapter 6. Units: N, mm, MPa."""

import math

# By (ribbed, in good bond): alpha, B, C and D of eq. 6.32; then A for each of the shapes. The last two are re-derived:
# the printed ones grow with φ, where his theory has φ^C.
_SHAPES = ("rectangle", "T-beam", "tie")
_CONSTANTS = {
    (True, True): (0.49, 0.89, 0.79, 0.10, 0.27, 0.31, 0.86),
    (True, False): (0.85, 0.833, 0.67, 0.163, 1.09, 1.22, 2.91),
    (False, True): (0.99, 0.91, 0.82, 0.08, 0.40, 0.46, 1.34),
    (False, False): (1.67, 0.86, 0.72, 0.14, 1.34, 1.52, 3.86),
}

MEAN_OVER_FIRST = 0.75  # eq. 6.35


def first_crack_spacing(
    bars: float,
    diameter: float,
    concrete_area: float,
    pull_off: float,
    plate_width: float = 0.0,
    stiffness_ratio: float = 0.0,
    ribbed: bool = True,
    shape: str = "rectangle",
    good_bond: bool = True,
) -> float:
    """a_1 of eq. 6.32, the widest spacing. `stiffness_ratio` is the plates' E A over that of the `bars` bars."""
    alpha, b, c, d, *factors = _CONSTANTS[ribbed, good_bond]
    mu = (1.0 + stiffness_ratio) * bars * math.pi * diameter**2 / 4.0 / concrete_area
    perimeters = alpha * plate_width / (math.pi * diameter) + bars
    return (
        factors[_SHAPES.index(shape)]
        * (1.0 + stiffness_ratio)
        * bars
        * diameter**b
        / (mu**c * perimeters * pull_off**d)
    )
