"""A hand formula for tearing off the cover. Units: N, mm, MPa."""

from bondfem.mechanics.shear_resistance import concrete_shear_capacity


def cover_separation_shear(web_width: float, depth: float, steel_area: float, strength: float) -> float:
    """Return the shear [N] at a plate's end that tears off the cover.

    The rule is that of Teng et al. (2002), as eq. 17 of Czaderski and Motavalli (2006) gives it.
    """
    return 1.4 * concrete_shear_capacity(web_width, depth, steel_area, strength)
