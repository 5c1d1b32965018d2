"""The concrete of a girder: plane sections at the band edges, and a fibre hinge in each band.

A section has three dofs: axial displacement at the centroid, deflection, and rotation times the height.

Bars slip against concrete that is stretched where it has not cracked, and relaxed where it has. So each bond line
has a chord in each band: a fibre at its own depth, split into an elastic part with a dof of its own, and a crack.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats, Integers
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.concrete import ConcreteProperties, CrackBandLaw, crushing_length
from bondfem.materials.elastic import Elastic
from bondfem.members.girder.beam.bands import Bands
from bondfem.members.girder.concretes import Concretes

_CRACK_SHARE = 0.025  # of a chord's elastic stretch; it keeps the closed crack's stiffness finite
# A girder that is exactly symmetric would fail on both sides at once, which no real one does.
_IMPERFECTION = 2e-3
# The share of the tensile strength that is left where the end of a bar or a plate concentrates the stress. It is our
# own choice. With all of it, a near crack can keep that one shut, and the bare section then carries too much.
_NOTCH = 0.5


class Chords(NamedTuple):
    band: Integers
    depth: Floats
    dof: Integers


class Sections:
    """The kinematics of the bands. Operators act on `dofs`: the left section's three, then the right one's."""

    def __init__(self, bands: Bands, concretes: Concretes, numbers: Integers) -> None:
        self.bands, self.numbers = bands, numbers
        self.height, self.centroid = concretes.outline.height, concretes.outline.centroid
        self.dofs = np.hstack([numbers[:-1], numbers[1:]])

    def elongation(self, depth: Floats) -> Floats:
        lever = (depth - self.centroid) / self.height
        one = np.ones_like(lever)
        return np.column_stack([-one, 0.0 * one, lever, one, 0.0 * one, -lever])

    def _faces(self, band: Integers, x: Floats) -> tuple[Floats, Floats]:
        """The deflection at x, if it moved with the left section, and with the right one."""
        left, right = np.zeros((2, len(band), 6))
        left[:, 1], left[:, 2] = 1.0, (x - self.bands.edges[band]) / self.height
        right[:, 4], right[:, 5] = 1.0, (x - self.bands.edges[band + 1]) / self.height
        return left, right

    def shear_offset(self, band: Integers) -> Floats:
        left, right = self._faces(band, self.bands.cracks[band])
        return right - left

    def deflection(self, x: Floats) -> tuple[Integers, Floats]:
        """Dofs and operator. The shear offset is spread over the band, so that the deflection has no steps."""
        band = self.bands.containing(x)
        left, right = self._faces(band, x)
        crack, start, end = self.bands.cracks[band], self.bands.edges[band], self.bands.edges[band + 1]
        offset = self.shear_offset(band)
        before = left + offset * ((x - start) / (end - start))[:, None]
        after = right - offset * ((end - x) / (end - start))[:, None]
        return self.dofs[band], np.where((x <= crack)[:, None], before, after)

    def load_vector(self, places: Floats, values: Floats, size: int) -> Floats:
        dofs, operator = self.deflection(places)
        free = dofs >= 0
        return np.bincount(dofs[free], (operator * values[:, None])[free], size).astype(float)


class Body:
    """`chords` has one entry for each bond line. `stretched` is +1 in bands that sag and -1 in those that hog."""

    def __init__(
        self, sections: Sections, concretes: Concretes, chords: list[Chords], stretched: Floats, handedness: float
    ) -> None:
        self._handedness = handedness
        self._bands = bands = sections.bands
        self._materials = concretes.materials
        depth, area, layer = concretes.outline.fibres(concretes.layers)
        count = len(bands.cracks)
        areas = np.tile(area, (count, 1))
        chord_areas = [_carve(areas, depth, chord, sections, stretched) for chord in chords]

        self.depth, self.band = np.tile(depth, count), np.repeat(np.arange(count), len(depth))
        length = bands.lengths[self.band]
        operator = (sections.elongation(self.depth) / length[:, None])[:, [0, 2, 3, 5]]
        self.law = self._law(self.band, np.tile(layer, count), 1.0)
        self.fibres = ElementGroup(
            self.law, sections.dofs[self.band][:, [0, 2, 3, 5]], operator, areas.ravel() * length
        )
        self.fibre_depths = depth

        band, level, dof = (np.concatenate(column) for column in zip(*chords, strict=True))
        levels, which = np.unique(level, return_inverse=True)
        layers = np.array([concretes.layer_at(value) for value in levels])[which]
        length = bands.lengths[band]
        volume = np.concatenate(chord_areas) * length
        moduli = np.array([material.modulus for material in self._materials])[layers] / (1.0 - _CRACK_SHARE)
        opening = np.column_stack([sections.elongation(level)[:, [0, 2, 3, 5]], -np.ones(len(band))]) / length[:, None]
        dofs = np.column_stack([sections.dofs[band][:, [0, 2, 3, 5]], dof])
        self.chord_cracks = ElementGroup(self._law(band, layers, _CRACK_SHARE), dofs, opening, volume)
        self.groups = [
            self.fibres,
            self.chord_cracks,
            ElementGroup(Elastic(moduli), dof[:, None], 1.0 / length[:, None], volume),
        ]

    def _law(self, band: Integers, layer: Integers, elastic_share: float) -> CrackBandLaw:
        bands, materials = self._bands, self._materials
        keys, which = np.unique(band * len(materials) + layer, return_inverse=True)
        pairs, lengths = [], bands.lengths.round(6).tolist()
        for i, k in zip(*np.divmod(keys, len(materials)), strict=True):
            weakness = 1.0 + _IMPERFECTION * self._handedness * ((i + 0.5) / len(lengths) - 0.5)
            material = _notched(materials[k]) if bands.is_at_an_end[i] else materials[k]
            envelopes = _envelopes(material, lengths[i], bands.is_joint[i], bands.can_crack[i], elastic_share)
            pairs.append((envelopes[0] * weakness, envelopes[1] * weakness))
        return CrackBandLaw(pairs, which)


def _notched(material: ConcreteProperties) -> ConcreteProperties:
    """Return the concrete at the end of a bar or a plate. It cracks early, and is as brittle as elsewhere."""
    strength, energy = _NOTCH * material.tensile_strength, _NOTCH**2 * material.fracture_energy
    return replace(material, tensile_strength=strength, fracture_energy=energy)


@lru_cache(maxsize=128)
def _envelopes(
    material: ConcreteProperties, length: float, is_joint: bool, can_crack: bool, elastic_share: float
) -> tuple[Floats, Floats]:
    tension, compression = (
        material.tension(length),
        material.compression(max(length, crushing_length(material.strength))),
    )
    if is_joint or not can_crack:
        tension = np.array([[0.0, 0.0], [1e3, 0.0 if is_joint else 1e3 * material.modulus]])
    for envelope in (tension, compression):
        envelope[:, 0] -= (1.0 - elastic_share) * envelope[:, 1] / material.modulus
    return tension, compression


def _carve(areas: Floats, depth: Floats, chords: Chords, sections: Sections, stretched: Floats) -> Floats:
    """Take each chord's area out of the fibres around it, leaving the section's area and centroid as they were."""
    offset = (depth - chords.depth[:, None]) / sections.height
    at_a_face = np.minimum(chords.depth, sections.height - chords.depth) < 0.05 * sections.height
    window = np.maximum(1.0 - (offset / np.where(at_a_face, 0.2, 0.13)[:, None]) ** 2, 0.0)
    near = areas[chords.band] * window
    tilt = (near * offset).sum(axis=1) / (near * offset**2).sum(axis=1)
    share = window * (1.0 - tilt[:, None] * offset)
    # In the compression zone bars hardly slip, and the fibres are needed to resolve crushing.
    in_tension = stretched[chords.band] * (chords.depth - sections.centroid) > 0.0
    share *= (np.where(in_tension, 0.6, 0.1) / share.max(axis=1))[:, None]
    taken = areas[chords.band] * share
    areas[chords.band] -= taken
    return taken.sum(axis=1)
