"""The array types that signatures use."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def largest(values: Floats) -> float:
    """Several times as fast as `max` for the short arrays that each step looks at."""
    return float(values[values.argmax()])
