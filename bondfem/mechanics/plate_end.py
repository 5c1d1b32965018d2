"""The moment and the shear at a plate's end under which the cover tears off. Units: N, mm, MPa.

The rule is that of Teng and Yao (2007). Its form is confirmed by their abstract; its constants are recalled.
"""

from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats

WIDEST_SPREAD = 3.0  # plate widths: in a slab, a strip loads only the concrete near it


class EndRatios(NamedTuple):
    """Teng and Yao's ratios α, which compare the plates that end with the section that goes on."""

    bending: Floats  # the cracked stiffness that the plates add, over that without them
    modulus: float  # of the plate, over that of the concrete
    thickness: float  # of the plate, over the effective depth
    width: float  # of the concrete, over that of the plates


def debonding_moment(ratios: EndRatios, bare_resistance: Floats) -> Floats:
    """Return M_db [Nmm], for an end in pure bending. `bare_resistance` is that of the section without the plates."""
    product = ratios.bending * ratios.modulus * ratios.thickness * min(ratios.width, WIDEST_SPREAD)
    return bare_resistance * np.minimum(0.488 / product ** (1.0 / 9.0), 1.0)


def stirrup_strain(ratios: EndRatios) -> Floats:
    """Return the strain that the stirrups reach before the plate lets go. A stiff plate allows them little."""
    product = ratios.bending * ratios.modulus * ratios.thickness**1.3 * min(ratios.width, WIDEST_SPREAD)
    return 1e-5 / np.sqrt(product)
