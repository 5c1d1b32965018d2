"""Linear laws. FRP is one: its rupture is an event that the member locates, and then the element is cut out."""

import numpy as np
from numpy.typing import ArrayLike

from bondfem.materials.curve import COLUMNS
from bondfem.materials.piecewise_linear import ELASTIC, SLACK, LawParameters, PiecewiseLinearLaw


class Elastic(PiecewiseLinearLaw):
    """One modulus, or one for each point. A `slack` law carries tension only."""

    def __init__(self, modulus: ArrayLike, slack: bool = False) -> None:
        self.modulus = np.array(modulus, dtype=float, ndmin=1)
        self.slack = slack

    @property
    def parameters(self) -> LawParameters:
        return LawParameters(SLACK if self.slack else ELASTIC, np.zeros((0, COLUMNS)), modulus=self.modulus)
