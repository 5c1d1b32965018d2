"""Where a girder is cracked, and how far apart its cracks are. Neubauer (2000), chapter 6 and eq. 7.1."""

from functools import cached_property

import numpy as np

from bondfem.arrays import Floats
from bondfem.design.checks.check import NotApplicable
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.materials.bond.calibrations import pull_off_strength
from bondfem.sections.actions import SIGNS
from bondfem.sections.cracking import widest_crack_spacing
from bondfem.sections.prestress import decompression_moment


def zeros(x: Floats, values: Floats) -> list[float]:
    edges = np.flatnonzero(np.diff(values > 0.0))
    return (x[edges] + np.diff(x)[edges] * values[edges] / (values[edges] - values[edges + 1])).tolist()


def stretches(x: Floats, values: Floats) -> list[tuple[float, float]]:
    """Those in which the values are positive."""
    places = [float(x[0])] * bool(values[0] > 0.0) + zeros(x, values) + [float(x[-1])] * bool(values[-1] > 0.0)
    return list(zip(places[::2], places[1::2], strict=True))


class CrackPattern:
    def __init__(self, girder: DesignGirder) -> None:
        self._girder, self._outline = girder, girder.sections.outline
        self._spacings: dict[tuple[int, float], float] = {}

    @cached_property
    def decompression(self) -> dict[float, Floats]:
        """The moment [Nmm] of each sign that cancels the tendons' pressure on the face, on the grid."""
        girder, modulus = self._girder, self._girder.sections.materials[0].modulus
        return {sign: decompression_moment(girder.case, self._outline, girder.grid, sign, modulus) for sign in SIGNS}

    @cached_property
    def cracking_moment(self) -> dict[float, Floats]:
        """On the grid. Eq. 7.1 serves rectangles and a T's web; other faces take their section modulus."""
        girder, found = self._girder, {}
        whole = ~np.isin(girder.grid, [joint.at for joint in girder.case.joint])
        for sign in SIGNS:
            stretched, compressed = self._outline.widths[[-1, 0] if sign > 0.0 else [0, -1]]
            web = girder.case.section.web_width
            modulus = (0.27 if compressed > 1.5 * web else 0.23) * girder.lever_arm(sign) * self._outline.area
            own = self._pull_off(sign) * (modulus if stretched <= web else self._outline.section_modulus(sign))
            found[sign] = own * whole + self.decompression[sign]
        return found

    def _pull_off(self, sign: float) -> float:
        face = self._girder.face(sign)
        return face.pull_off_strength or pull_off_strength(face.strength)

    def zones(self, moments: Floats, sign: float) -> list[tuple[float, float]]:
        """The stretches in which `moments`, which are of this sign, crack the face."""
        return stretches(self._girder.grid, moments - self.cracking_moment[sign])

    def spacing(self, station: int, sign: float) -> float:
        """The given spacing, or else the widest by eq. 6.32."""
        if (station, sign) not in self._spacings:
            self._spacings[station, sign] = self._girder.case.cracks.spacing or self._widest(station, sign)
        return self._spacings[station, sign]

    def _widest(self, station: int, sign: float) -> float:
        girder = self._girder
        steel = [(girder.steel(layer), layer.area) for layer in girder.tension_steel(station, sign).layers]
        if not steel:
            raise NotApplicable(f"no steel spreads the cracks at x = {girder.stations[station]:.0f} mm")
        section = girder.section(station, sign)
        plates = [
            plate
            for plate, strip in zip(girder.case.plate, girder.strips, strict=True)
            if (layer := section.layer(strip.part)) and layer.depth > 0.5 * girder.height
        ]
        return widest_crack_spacing(
            girder.case,
            self._outline,
            sign,
            steel,
            plates,
            poor_bond_at_top=True,
        )
