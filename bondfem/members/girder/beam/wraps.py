"""What a wrap holds across a crack. Each fibre is an anchorage, with the bond length that the crack leaves it."""

import math

import numpy as np

from bondfem import fitted
from bondfem.arrays import Floats
from bondfem.case.web import Wrap
from bondfem.materials.bond.calibrations import lu, lu_tensile_strength
from bondfem.members.girder.concretes import Concretes
from bondfem.notes import Notes

_RUPTURE_EFFICIENCY = 0.8  # of the strength, for the corners. Chen and Teng (2003)
_CRACK_TIP = 0.1  # of the effective depth


class BondedWrap:
    def __init__(self, wrap: Wrap, key: str, concretes: Concretes, notes: Notes) -> None:
        self.wrap, self._height = wrap, concretes.outline.height
        self.sine, self.cotangent = math.sin(math.radians(wrap.angle)), 1.0 / math.tan(math.radians(wrap.angle))
        self.breaking_stress = _RUPTURE_EFFICIENCY * notes.choose(
            f"{key}.strength", wrap.strength, wrap.usual_strength, "MPa", f"a low usual strain of {wrap.fibre}"
        )
        concrete, thickness = concretes.table_at(0.6 * self._height), wrap.plies * wrap.thickness
        self.law = law = lu(
            concrete.pull_off_strength or lu_tensile_strength(concrete.strength), min(wrap.coverage, 1.0), 1.0
        )
        self._bond_stress = fitted.WRAP_EFFICIENCY.value * math.sqrt(
            2.0 * law.fracture_energy * wrap.modulus / thickness
        )
        self._bond_length = 0.5 * math.pi * math.sqrt(wrap.modulus * thickness * law.final_slip / law.peak_stress)
        self.area = 2.0 * thickness * wrap.coverage * self.sine  # of the fibres, per length of the girder

    def _anchored_stress(self, depth: Floats) -> Floats:
        """Where a crack crosses at this depth. A U is held by the soffit below, but not above."""
        above, below = depth - self.wrap.top, self._height - depth
        length = {"sides": np.minimum(above, below), "u": above, "full": above + np.inf}[self.wrap.scheme] / self.sine
        return self._bond_stress * np.sin(0.5 * np.pi * np.clip(length / self._bond_length, 0.0, 1.0))

    def across_a_shear_crack(self, depth: float, sags: bool) -> tuple[float, bool]:
        """The fibres' stress, summed over the crack's height [N/mm], and whether they break rather than debond."""
        tip, mouth = _CRACK_TIP * depth, depth
        if not sags:
            tip, mouth = self._height - tip, self._height - mouth
        levels = np.linspace(max(tip, self.wrap.top), max(mouth, self.wrap.top), 41)
        # The crack is a wedge, so the fibres at its mouth break first.
        breaking = self.breaking_stress * float(np.mean((levels - tip) / (mouth - tip)))
        debonding = float(self._anchored_stress(levels).mean())
        breaks = self.wrap.scheme == "full" or breaking < debonding
        return (breaking if breaks else debonding) * float(np.ptp(levels)), breaks

    def across_the_cover(self, depth: float) -> float:
        """The force per length of girder that holds down a cover which cracks along the bars at this depth."""
        breaking = self.breaking_stress * (depth > self.wrap.top)
        stress = (
            breaking if self.wrap.scheme == "full" else min(float(self._anchored_stress(np.array(depth))), breaking)
        )
        return stress * self.area * self.sine
