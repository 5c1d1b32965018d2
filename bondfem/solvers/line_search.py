"""The rules of a descent: when Newton's direction leads downhill, and how far to go along a direction."""

import math

from numba.extending import register_jitable

MOST_TRIALS = 25

Bracket = tuple[float, float, float, float]  # a length that is too short and one that is too long, each with its slope


@register_jitable
def is_stable(negative_pivots: int, flexibility: float, hold_load: bool) -> bool:
    """Holding the displacement removes one unstable mode, if that mode is the one on which the load works."""
    return negative_pivots == 0 or (not hold_load and negative_pivots == 1 and flexibility < 0.0)


@register_jitable
def first_bracket(first_slope: float) -> Bracket:
    return 0.0, first_slope, math.inf, 0.0


@register_jitable
def next_length(
    bracket: Bracket, length: float, slope: float, has_risen: bool, first_slope: float, longest: float
) -> tuple[Bracket, float]:
    """Take in a trial. Returns the narrower bracket and the length to try next.

    That is 0 if the trial will do, because the energy is lower and its slope has mostly gone.
    """
    low, low_slope, high, high_slope = bracket
    if first_slope >= 0.0:  # only rounding is left
        return bracket, 0.0
    if has_risen or slope > -0.5 * first_slope:
        high, high_slope = length, slope
    elif slope < 0.7 * first_slope and length < longest and high - low > 0.02 * length:
        low, low_slope = length, slope
    else:
        return bracket, 0.0
    if math.isinf(high):
        return (low, low_slope, high, high_slope), min(3.0 * length, longest)
    share = low_slope / (low_slope - high_slope) if high_slope > 0.0 else 0.3
    return (low, low_slope, high, high_slope), low + (high - low) * min(max(share, 0.1), 0.9)
