"""The range that should hold nine tests in ten."""

from collections.abc import Callable

# By the predicted mode: the ends of the range of test over prediction. They are FITTED to published tests by
# benchmarks/published_tests.py, which also judges them on programmes that were left out (docs/validation.md).
RATIOS = {
    "bending": (0.86, 1.35),
    "rupture": (0.83, 1.34),
    "intermediate-debonding": (0.75, 1.4),
    "plate-end-debonding": (0.85, 1.39),
    "shear": (0.84, 1.35),
    "shear with stirrups or wraps": (0.8, 1.52),
}
PLANE, _PLANE_RATIOS = "two dimensions", (0.69, 1.24)  # for every mode; FITTED by benchmarks/plane_tests.py
_MARGIN = 0.01  # around the second law's result, which is located to a tolerance too


def group_of(mode: str, is_web_reinforced: bool) -> str:
    """Modes for which there are no tests take the widest range."""
    if mode == "shear" and not is_web_reinforced or mode in RATIOS.keys() - {"shear"}:
        return mode
    return "bending" if mode in ("crushing", "steel-rupture", "large-deflection") else "shear with stirrups or wraps"


def prediction_interval(group: str, peak: float, permanent: float, second: Callable[[], float] | None) -> list[float]:
    """The ratios act on all the load: `permanent` is the raised force that has the effect of the permanent loads.

    `second` gives the peak under a published bond law, which the range then takes in.
    """
    low, high = (max(ratio * (peak + permanent) - permanent, 0.0) for ratio in RATIOS.get(group, _PLANE_RATIOS))
    if second is not None:
        other = second()
        low, high = min(low, (1.0 - _MARGIN) * other), max(high, (1.0 + _MARGIN) * other)
    return [low, high]
