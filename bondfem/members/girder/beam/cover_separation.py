"""The failure at a plate's end that takes the cover with it. Plane sections cannot show it."""

from collections.abc import Iterator

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.beam.plate_end import PlateEnd
from bondfem.members.girder.modes.debonding import PlateEndDebonding
from bondfem.members.girder.state import GirderState
from bondfem.solvers.system import State

_MODEL = "the model of cover separation"


class CoverSeparation(PlateEndDebonding):
    def criteria_of(self, bar: BarElements) -> Iterator[Criterion]:
        if bar.line.is_plate:
            yield from (self._criterion(bar, side) for side in (0, 1))

    def _criterion(self, bar: BarElements, side: int) -> Criterion:
        end, part = PlateEnd(self.model, bar.line, 1.0 - 2.0 * side), bar.line.part

        def utilisations(state: State) -> Floats:
            return np.array([end.utilisation(state.force)])

        def remove(_: int) -> None:
            self.plates.tear_off(part, side)

        return Criterion("cover-separation", part, np.array([end.position]), utilisations, self.name, remove)

    def review(self, peak: GirderState, is_near: bool) -> None:
        if not is_near:
            return
        case, notes = self.model.case, self.notes
        notes.rely_on(fitted.END_SHEAR_FACTOR, fitted.END_MOMENT_FACTOR)
        notes.check_range("The height", case.section.depth, 100, 600, "mm", _MODEL)
        notes.check_range("concrete.strength", case.concrete.strength, 18, 80, "MPa", _MODEL)
        for i, plate in enumerate(case.plate):
            if plate.mounting == "groove" or plate.prestress or plate.anchor:
                notes.outside(
                    _MODEL, f"plate.{i} is anchored, prestressed or in a groove", "free plates on the surface"
                )
            else:
                stiffness = plate.modulus * plate.thickness / 1e3
                notes.check_range(f"plate.{i}: modulus × thickness", stiffness, 26, 1200, "kN/mm", _MODEL)
