"""Where a girder is cracked, and how far apart its cracks are. Neubauer (2000), chapter 6 and eq. 7.1."""

import math
from functools import cached_property

import numpy as np

from bondfem.arrays import Floats
from bondfem.design.checks.check import NotApplicable
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.materials.bond.calibrations import pull_off_strength
from bondfem.mechanics.crack_spacing import first_crack_spacing
from bondfem.sections.actions import SIGNS

GOOD_BOND_HEIGHT = 250.0  # top bars of higher members lie in poor bond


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

    def section_modulus(self, sign: float) -> float:
        outline = self._outline
        return outline.inertia / (outline.height - outline.centroid if sign > 0.0 else outline.centroid)

    @cached_property
    def decompression(self) -> dict[float, Floats]:
        """The moment that cancels the tendons' pressure on the face, on the grid."""
        girder, outline = self._girder, self._outline
        found = {sign: np.zeros_like(girder.grid) for sign in SIGNS}
        for tendon, force in zip(girder.case.tendon, girder.tendon_forces(girder.grid), strict=True):
            for sign in SIGNS:
                arm = sign * (tendon.depth_at(girder.grid) - outline.centroid)
                found[sign] += force * (arm + self.section_modulus(sign) / outline.area)
        return found

    @cached_property
    def cracking_moment(self) -> dict[float, Floats]:
        """On the grid. Eq. 7.1 serves rectangles and a T's web; other faces take their section modulus."""
        girder, found = self._girder, {}
        whole = ~np.isin(girder.grid, [joint.at for joint in girder.case.joint])
        for sign in SIGNS:
            stretched, compressed = self._outline.widths[[-1, 0] if sign > 0.0 else [0, -1]]
            web = girder.case.section.web_width
            modulus = (0.27 if compressed > 1.5 * web else 0.23) * girder.lever_arm(sign) * self._outline.area
            own = self._pull_off(sign) * (modulus if stretched <= web else self.section_modulus(sign))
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
        steel = girder.tension_steel(station, sign).layers
        ribbed = [layer for layer in steel if girder.steel(layer).surface == "ribbed"]
        bars = ribbed or steel
        if not bars:
            raise NotApplicable(f"no steel spreads the cracks at x = {girder.stations[station]:.0f} mm")
        perimeter = sum(4.0 * layer.area / girder.diameter(girder.steel(layer)) for layer in bars)
        diameter = 4.0 * sum(layer.area for layer in bars) / perimeter
        section = girder.section(station, sign)
        strips = [one for one in girder.strips if (own := section.layer(one.part)) and own.depth > 0.5 * girder.height]
        return first_crack_spacing(
            perimeter / (math.pi * diameter),
            diameter,
            self._outline.area,
            self._pull_off(sign),
            sum(strip.count * strip.plate.width for strip in strips),
            sum(strip.area * strip.plate.modulus for strip in strips) / sum(bar.area * bar.modulus for bar in bars),
            bool(ribbed),
            "T-beam" if self._outline.widths.max() > 1.5 * girder.case.section.web_width else "rectangle",
            sign > 0.0 or girder.height <= GOOD_BOND_HEIGHT,
        )
