"""The law, and what it renews between two steps: its bands, its strengths, and the direction of its crack."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bondfem import fitted
from bondfem.arrays import Floats, Integers
from bondfem.materials.concrete import ConcreteProperties
from bondfem.materials.curve import tabulate
from bondfem.materials.law import DISSIPATED, STORED, IntegrationPoints, Law
from bondfem.materials.smeared_crack import response as column
from bondfem.materials.smeared_crack import rules

_BENDING = 0.5  # of the tensile strength: about the root mean square stress at which a bent cell's edge cracks
_STRUT_WIDTH = 1.0 / 3.0  # of G_F / f_t: the width of a crack in plain concrete that has lost half of its struts

_STRETCHED, _SHORTENED, _CRACK_STRAIN, _BAND, _STRUT_SHARE = (
    slice(first, first + 2)
    for first in (column.STRETCHED, column.SHORTENED, column.CRACK_STRAIN, column.BAND, column.STRUT_SHARE)
)


def principal_values(xx: Floats, yy: Floats, shear: Floats) -> tuple[Floats, Floats]:
    """Major and minor. For strains, `shear` is half the engineering shear."""
    radius = np.hypot(0.5 * (xx - yy), shear)
    return 0.5 * (xx + yy) + radius, 0.5 * (xx + yy) - radius


def _larger(pairs: Floats) -> Floats:
    """Of the two directions. This is many times as fast as `max` along a short axis."""
    return np.maximum(pairs[:, 0], pairs[:, 1])


class SmearedCrack(Law):
    """Point i is a cell of `materials[which[i]]`, with these `corners`. Its strains are xx, yy, xy and two of bending.

    In plain concrete, with no `interlocks`, a crack turns with the strain and passes nothing once it is open. In
    reinforced concrete it keeps its first direction, and its faces interlock in the cells that are marked.
    A material without tensile strength is an upright joint.
    """

    components = 5
    states = column.STATES

    def __init__(
        self,
        materials: Sequence[ConcreteProperties],
        which: Integers,
        corners: Floats,
        poisson: float,
        interlocks: NDArray[np.bool_] | None,
    ) -> None:
        rising = [material.compression(1.0)[:-1] for material in materials]
        self._curves, self._which, self._interlocks = tabulate(rising), which, interlocks
        self._corners = corners.T.copy()
        constants = np.array(
            [
                [one.modulus, one.tensile_strength, one.fracture_energy, *curve[-1, ::-1], one.crushing_energy, poisson]
                for one, curve in zip(materials, rising, strict=True)
            ]
        )
        first_rows, roughness = np.arange(0, len(self._curves), len(rising[0])), fitted.CRACK_ROUGHNESS.value
        self._constants = np.column_stack([constants, first_rows, np.full(len(constants), roughness)])
        self._of_points = self._constants[which].T[..., None]
        self._is_joint = self._of_points[column.TENSILE_STRENGTH, :, 0] == 0.0

    def points(self, count: int) -> IntegrationPoints:
        points = super().points(count)
        points.old[:, [column.TENSILE_SHARE, column.COS]], points.old[:, _BAND] = 1.0, 1.0
        points.old[:, column.BIAXIAL_GAIN], points.old[:, column.IS_FIXED] = 1.0, self._is_joint
        self._renew(points)
        points.new[:] = points.old
        return points

    def update(self, points: IntegrationPoints) -> None:
        column.update(self._curves, self._constants, self._which, np.empty((9, 3)), *points.arrays)

    def after_step(self, points: IntegrationPoints) -> None:
        """The energy that the new constants set free, at the same strain, counts as dissipated."""
        self._renew(points)
        renewed = super().points(len(points.old))
        renewed.strain[:], renewed.old[:], renewed.new[:] = points.strain, points.old, points.old
        self.update(renewed)
        points.old[:, column.RELAXED_ENERGY] += (points.energy - renewed.energy)[:, [STORED, DISSIPATED]].sum(axis=1)
        points.new[:] = points.old

    def _renew(self, points: IntegrationPoints) -> None:
        state, (xx, yy, xy) = np.asfortranarray(points.old), points.strain.T[:3]
        tensile, strength = self._of_points[[column.TENSILE_STRENGTH, column.STRENGTH], :, 0]
        cracked = (self._cracking(state) > 1.0) | self._is_joint
        uncrushed, turns = _larger(self._crushing(state)) < 1.0, state[:, column.IS_FIXED] == 0.0
        twice = np.where(turns, np.arctan2(xy, xx - yy), np.arctan2(state[:, column.SIN], state[:, column.COS]))
        state[:, column.COS], state[:, column.SIN] = np.cos(twice), np.sin(twice)
        cos, sin, (x, y) = np.cos(0.5 * twice), np.sin(0.5 * twice), self._corners
        extent = np.column_stack([np.ptp(x * cos + y * sin, axis=0), np.ptp(y * cos - x * sin, axis=0)])
        unspent = ((self._cohesion(state) > 0.0) & (self._crushing(state) < 1.0)) | self._is_joint[:, None]
        state[:, _BAND] = np.where(unspent, extent, state[:, _BAND])

        major, minor = principal_values(*points.stress.T[:3])
        state[~cracked, column.TENSILE_SHARE] = rules.tensile_share(minor, strength)[~cracked]
        ratio = np.minimum(major, 0.0) / np.minimum(minor, -1e-9)
        state[uncrushed, column.BIAXIAL_GAIN] = rules.biaxial_gain(ratio)[uncrushed]
        state[:, _STRUT_SHARE] = rules.strut_share(state[:, _CRACK_STRAIN])[:, ::-1]
        state[:, column.BENDING_LIMIT] = _BENDING * tensile * ~cracked
        widths = state[:, _CRACK_STRAIN] * state[:, _BAND]
        if self._interlocks is not None:
            state[:, column.IS_FIXED] = cracked
            self._renew_shear(state, _larger(widths), self._interlocks)
        else:
            # Cells that lie askew in a band are sheared, and their struts would hold the crack shut.
            brittle = self._of_points[column.TENSILE_STRENGTH] / self._of_points[column.FRACTURE_ENERGY]
            state[:, _STRUT_SHARE] /= 1.0 + (widths[:, ::-1] * brittle / _STRUT_WIDTH) ** 2
        points.old[:] = state

    def _renew_shear(self, state: Floats, width: Floats, interlocks: NDArray[np.bool_]) -> None:
        modulus, strength, poisson = self._of_points[[column.MODULUS, column.STRENGTH, column.POISSON], :, 0]
        secants = self._cohesion(state) * self._tensile_strength(state) / np.maximum(state[:, _STRETCHED], 1e-12)
        state[:, column.SHEAR_MODULUS] = np.minimum(-_larger(-secants), modulus) / (2.0 + 2.0 * poisson)
        share, stiffness = rules.interlock_share(strength), rules.interlock_stiffness(width, strength)
        state[:, column.INTERLOCK_STIFFNESS] = share * np.minimum(stiffness * state[:, column.BAND], 0.4 * modulus)
        state[:, column.INTERLOCK_STRENGTH] = share * interlocks * rules.interlock_strength(width, strength)

    def _tensile_strength(self, state: Floats) -> Floats:
        return np.maximum(self._of_points[column.TENSILE_STRENGTH] * state[:, [column.TENSILE_SHARE]], 1e-12)

    def _cohesion(self, state: Floats) -> Floats:
        """The share of the tensile strength that each direction has left."""
        strength, stretched = self._tensile_strength(state), state[:, _STRETCHED]
        cracking = strength / self._of_points[column.MODULUS]
        opening = self._of_points[column.FRACTURE_ENERGY] / (strength * state[:, _BAND])
        opening = np.maximum(opening, column.LEAST_OPENING * cracking)
        steep = 1.0 - 0.8 * (stretched - cracking) / (opening - 0.8 * cracking)
        return np.clip(np.maximum(steep, (5.0 * opening - stretched) / (20.0 * opening - cracking)), 0.0, 1.0)

    def _cracking(self, state: Floats) -> Floats:
        ratios = state[:, _STRETCHED] * self._of_points[column.MODULUS] / self._tensile_strength(state)
        return _larger(ratios) * ~self._is_joint

    def _crushing(self, state: Floats) -> Floats:
        return state[:, _SHORTENED] / (self._of_points[column.PEAK_STRAIN] * state[:, [column.BIAXIAL_GAIN]])

    def cracking(self, points: IntegrationPoints) -> Floats:
        """Largest tensile strain so far, over the strain at which the point cracks."""
        return self._cracking(points.new)

    def crushing(self, points: IntegrationPoints) -> Floats:
        """Largest compressive strain so far, over that at the peak stress. A strut that has faded does not crush."""
        return _larger(self._crushing(points.new) * (points.new[:, _STRUT_SHARE] >= rules.LEAST_STRUT_SHARE))

    def strength_left(self, history: Floats) -> Floats:
        """The tensile and the compressive strength that each point has left, added up."""
        state, strength = history, self._of_points[column.STRENGTH]
        beyond = np.maximum(self._crushing(state) - 1.0, 0.0) * self._of_points[column.PEAK_STRAIN] * state[:, _BAND]
        left = strength * np.maximum(1.0 - 0.5 * beyond * strength / self._of_points[column.CRUSHING_ENERGY], 0.0)
        return (self._cohesion(state) * self._of_points[column.TENSILE_STRENGTH]).min(axis=1) + left.min(axis=1)

    def crack_width(self, points: IntegrationPoints) -> Floats:
        return _larger(points.new[:, _CRACK_STRAIN] * points.new[:, _BAND])

    def bands_of_cracks(self, points: IntegrationPoints) -> tuple[Floats, Floats]:
        """The band of each point, or 0 if it has not cracked, and Hillerborg's characteristic length."""
        modulus, energy, strength = self._of_points[
            [column.MODULUS, column.FRACTURE_ENERGY, column.TENSILE_STRENGTH], :, 0
        ]
        return points.new[:, column.BAND] * (self.cracking(points) > 1.0), modulus * energy / np.maximum(
            strength, 1e-12
        ) ** 2
