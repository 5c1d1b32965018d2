"""The spacing of a girder's cracks, and the stiffness of its cracked section. Units: N, mm, MPa."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate, Rebar, Tendon
from bondfem.materials.bond.calibrations import pull_off_strength
from bondfem.mechanics.crack_spacing import first_crack_spacing
from bondfem.sections.outline import Outline
from bondfem.sections.reinforcement import steel_diameter

GOOD_BOND_HEIGHT = 250.0  # top bars of higher members lie in poor bond
_FLANGE_OVER_WEB = 1.5  # our own choice: a section with a wider flange counts as a T-beam


def widest_crack_spacing(
    case: Girder,
    outline: Outline,
    sign: float,
    steel: Sequence[tuple[Rebar | Tendon, float]],
    plates: Sequence[GirderPlate],
    *,
    poor_bond_at_top: bool,
) -> float:
    """Return the widest crack spacing [mm] on the face that a moment of this sign stretches. Neubauer (2000), eq. 6.32.

    `steel` and `plates` are the reinforcement of that face. Each layer or tendon comes with its area [mm²], and there
    must be one at least. Where some steel is ribbed, the rest is left out.

    With `poor_bond_at_top`, the top bars of a member that is higher than 250 mm lie in poor bond. The checks take
    that, as it gives the wider spacing. A simulation does not, since all its bars follow the law for good bond.
    """
    ribbed = [(layer, area) for layer, area in steel if layer.surface == "ribbed"]
    bars = ribbed or steel
    perimeter = sum(4.0 * area / steel_diameter(layer, outline) for layer, area in bars)
    diameter = 4.0 * sum(area for _, area in bars) / perimeter
    bar_stiffness = sum(layer.modulus * area for layer, area in bars)
    plate_stiffness = sum(plate.modulus * (plate.count * plate.width * plate.thickness) for plate in plates)
    bonded_width = sum(plate.count * plate.perimeter for plate in plates)
    face = case.concrete.at(outline.height if sign > 0.0 else 0.0)
    flange = outline.widths[0 if sign > 0.0 else -1]
    is_poor_bond = poor_bond_at_top and sign < 0.0 and outline.height > GOOD_BOND_HEIGHT
    return first_crack_spacing(
        perimeter / (math.pi * diameter),
        diameter,
        outline.area,
        face.pull_off_strength or pull_off_strength(face.strength),
        bonded_width,
        plate_stiffness / bar_stiffness,
        ribbed=bool(ribbed),
        shape="T-beam" if flange > _FLANGE_OVER_WEB * case.section.web_width else "rectangle",
        good_bond=not is_poor_bond,
    )


class CrackedSection(NamedTuple):
    """An elastic section whose concrete carries no tension. Depths [mm] count from the compressed face."""

    neutral_axis: float
    bending_stiffness: float  # E I [Nmm²]
    compression_depth: float  # at which the concrete's force acts


def cracked_section(outline: Outline, modulus: float, stiffness: Floats, depths: Floats, sign: float) -> CrackedSection:
    """Return the cracked elastic section under a moment of this sign, for concrete of this `modulus` [MPa].

    The layers of reinforcement have the axial `stiffness` E A [N], at `depths` [mm] from the compressed face.
    """
    depth, area, _ = outline.fibres(panels=40)
    if sign < 0.0:
        depth = outline.height - depth
    concrete = modulus * area
    # The first moment is linear from one fibre to the next.
    trial = np.unique(depth)
    first_moment = np.maximum(trial[:, None] - depth, 0.0) @ concrete + (trial[:, None] - depths) @ stiffness
    axis = float(np.interp(0.0, first_moment, trial))
    compressed = np.maximum(axis - depth, 0.0)
    force = float(compressed @ concrete)
    return CrackedSection(
        axis,
        float(compressed**2 @ concrete + (depths - axis) ** 2 @ stiffness),
        float(compressed * depth @ concrete) / force if force else 0.0,
    )
