"""The web's deformation in shear.

It is elastic until bending cracks the section, and softer until the web cracks too. A truss at 45° then takes the rest,
and adds half of it to each chord.
"""

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import Tendon
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.elastic import Elastic
from bondfem.materials.plastic import Plastic
from bondfem.mechanics.shear_resistance import LEVER_ARM, STIRRUP_MODULUS, concrete_shear_capacity
from bondfem.members.girder.beam.body import Sections
from bondfem.members.girder.concretes import Concretes
from bondfem.members.girder.lines import Reinforcement
from bondfem.sections.statics import Forces

_POISSON = 0.2
_USUAL_YIELD_STRENGTH = 500.0
_RETAINED = 0.2  # of the shear stiffness, across a bending crack. Park and Paulay (1975) give 0.1 to 0.3 (recalled).
_LEAST_STIRRUPS = 0.002


def tension_steel(lines: list[Reinforcement], height: float, x: Floats, sign: Floats) -> tuple[Floats, Floats]:
    """Area and effective depth of the steel on the side that a moment of this sign stretches."""
    area, first_moment = np.full_like(x, 1e-6), np.full_like(x, 0.9e-6 * height)
    for line in (line for line in lines if not line.is_plate):
        depth = np.where(sign > 0.0, line.depth(x), height - line.depth(x))
        counted = line.area * line.developed(x, height) * np.interp(depth / height, [0.4, 0.6], [0.0, 1.0])
        # However high a tendon lies, a prestressed web acts over 0.8 of the height (ACI 318).
        depth = np.maximum(depth, 0.8 * height) if isinstance(line.source, Tendon) else depth
        area, first_moment = area + counted, first_moment + counted * depth
    return area, first_moment / area


def effective_depth(lines: list[Reinforcement], height: float, x: Floats, sign: Floats) -> Floats:
    return tension_steel(lines, height, x, sign)[1]


def needed_stirrups(case: Girder, shear: float, depth: float) -> tuple[float, float]:
    """Return the ratio and the yield strength [MPa] of stirrups that carry this shear [N] in a truss at 45°."""
    ratio = shear / (_USUAL_YIELD_STRENGTH * case.section.web_width * LEVER_ARM * depth)
    return max(ratio, _LEAST_STIRRUPS), _USUAL_YIELD_STRENGTH


def web_cracking_shear(concretes: Concretes, width: float, compression: Floats | float) -> Floats:
    """The principal stress at the centroid of the uncracked section reaches the tensile strength."""
    strength = concretes.main.tensile_strength
    return np.asarray(width * concretes.outline.lever_arm * np.sqrt(strength * (strength + compression)))


class Web:
    """`raised` is the load pattern with its reactions, and `force` roughly the failure load."""

    def __init__(
        self,
        case: Girder,
        sections: Sections,
        concretes: Concretes,
        lines: list[Reinforcement],
        raised: Forces,
        force: float,
    ) -> None:
        outline, material, width = concretes.outline, concretes.main, case.section.web_width
        x, lengths = sections.bands.cracks, sections.bands.lengths
        moment, shear = raised.moment(x), np.abs(raised.shear(x))
        sign = np.where(moment < 0.0, -1.0, 1.0)
        steel, depth = tension_steel(lines, outline.height, x, sign)
        lever = LEVER_ARM * depth

        tendons = [
            (line.prestress(x) * line.area, line.depth(x) - outline.centroid) for line in lines if not line.is_plate
        ]
        compression = sum(pull for pull, _ in tendons) / outline.area
        modulus = outline.inertia / np.where(sign > 0.0, outline.height - outline.centroid, outline.centroid)
        cracking_moment = (material.tensile_strength + compression) * modulus + sign * sum(
            pull * arm for pull, arm in tendons
        )
        bare = np.array(
            [concrete_shear_capacity(width, d, a, material.strength) for d, a in zip(depth, steel, strict=True)]
        )
        # Where bars are cut off, inclined cracks form at two thirds of the usual shear (ACI 318, 9.7.3.5).
        ends = [(line.area, end) for line in lines if line.anchorages for end in line.anchorages.ends]
        cut_off = sum(area * np.maximum(1.0 - np.abs(x - end) / depth, 0.0) for area, end in ends)
        bare *= np.cbrt(np.maximum(1.0 - 0.5 * cut_off / steel, 0.1)) * (1.0 - np.minimum(cut_off / steel, 1.0) / 3.0)
        at_bending_crack = cracking_moment * shear / np.maximum(np.abs(moment), 1e-9)
        flexural = np.maximum(bare + 0.15 * compression * width * depth, at_bending_crack)
        principal = web_cracking_shear(concretes, width, compression)
        cracking_shear = np.clip(flexural, 0.2 * principal, principal)

        if case.can_fail_in_shear:
            edges = sections.bands.edges
            in_bands = (
                np.diff(np.clip(edges, *case.extent(zone))) * zone.area_per_length for zone in case.stirrups or ()
            )
            ratio = sum(in_bands, 0.0 * x) / (width * np.diff(np.clip(edges, *case.ends)))
        else:
            ratio = np.full_like(x, needed_stirrups(case, force * shear.max(), depth.max())[0])
        ratio = np.maximum(ratio, _LEAST_STIRRUPS)  # interlock and dowel action, until the shear criterion is met

        rigidity = material.modulus / (2.0 + 2.0 * _POISSON) * outline.shear_area
        self.stiffness = rigidity / float(lengths.min())
        distortion = sections.shear_offset(np.arange(len(x))) / lengths[:, None]
        # Two springs side by side: one gives way when bending cracks the section, and the other when the web cracks.
        first_strain = np.clip(at_bending_crack, 0.05 * principal, cracking_shear) / rigidity
        cracking_strain = first_strain + (cracking_shear / rigidity - first_strain) / _RETAINED
        limits, shares = np.append(first_strain, cracking_strain), np.repeat([1.0 - _RETAINED, _RETAINED], len(x))
        concrete = ElementGroup(
            Plastic([(0.0, 0.0), (1.0, 1.0), (1e9, 1.0 + 1e6)]),
            np.tile(sections.dofs, (2, 1)),
            np.tile(distortion, (2, 1)) / limits[:, None],
            shares * rigidity * np.tile(lengths, 2) * limits**2,
        )

        # Towards a peak of the moment the cracks fan out, so no chord carries more than at the peak itself.
        reach = x[:, None] + 0.5 * lever[:, None] * np.linspace(-1.0, 1.0, 21)
        added = (sign[:, None] * raised.moment(reach)).max(axis=1) - np.abs(moment)
        # Towards a support they fan out too, and so never pull the compression chord into tension.
        added = np.minimum(added, np.abs(moment))
        cotangent = np.clip(2.0 * added / (lever * np.maximum(shear, 1e-6)), 0.0, 1.0)
        middle = np.where(sign > 0.0, 0.55 * depth, outline.height - 0.55 * depth)
        stretch = cotangent[:, None] * sections.elongation(middle) / lengths[:, None]
        stiffness = ratio * STIRRUP_MODULUS * width * lever / (1.0 + 4.0 * ratio * STIRRUP_MODULUS / material.modulus)
        truss = ElementGroup(
            Elastic(1.0, slack=True),
            np.tile(sections.dofs, (2, 1)),
            np.vstack([distortion - stretch, -distortion - stretch]),
            np.tile(stiffness * lengths, 2),
        )
        truss.initial_strain[:, 0] = np.tile(cracking_strain + cotangent * compression / material.modulus, 2)
        self.groups = [concrete, truss]
