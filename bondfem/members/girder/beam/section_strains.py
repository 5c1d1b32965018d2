"""The strains of cracked plane sections along a girder, as tables over the moment.

The web's resistance is read from these and not from the simulated cracks. Which of those open is partly chance, and
the strain of one band can be twice that of its neighbour.
"""

import numpy as np

from bondfem.arrays import Floats
from bondfem.kernels import kernel
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.model import GirderModel
from bondfem.parts import Part
from bondfem.sections import equilibrium
from bondfem.sections.diagram import Diagram
from bondfem.sections.plane_section import CRUSHING_STRAIN, PlaneSection

# Curvature times height. The points are closest where steel yields, and end where the web has little strength left.
_STEPS = np.array([0.3, 0.8, 1.5, 2.2, 2.7, 3.2, 3.7, 4.2, 4.8, 5.5, 6.5, 8.0, 11.0, 15.0, 20.0]) * 1e-3
ROTATIONS = np.concatenate([-_STEPS[::-1], [0.0], _STEPS])


class SectionStrains:
    """The sections at `x`. A bar or a plate counts in full from `anchorage` [mm] inside its end."""

    def __init__(self, model: GirderModel, x: Floats, anchorage: Floats) -> None:
        self._model, self._x = model, x
        self._height = model.concretes.outline.height
        self.areas = {line.part: line.area * line.anchored(x, anchorage) for line in model.lines}
        self._prestrain = {line.part: line.prestress(x) / line.source.modulus for line in model.lines}
        self._tables: dict[frozenset[Part], tuple[Floats, Floats]] = {}

    def bond(self, plate: Reinforcement, moments: Floats, in_place: frozenset[Part], cracked: Floats) -> None:
        """A plate takes up only the strain that is added after these `moments`. `cracked` is the share of it then."""
        table, tops = self.tables(in_place - {plate.part})
        strains = tops + ROTATIONS * plate.depth(self._x)[:, None] / self._height
        found = [np.interp(*row) for row in zip(moments, table, strains, strict=True)]
        self._prestrain[plate.part] -= cracked * np.array(found)

    def tables(self, in_place: frozenset[Part]) -> tuple[Floats, Floats]:
        """Return the moments [Nmm] and the strains of the top, with a row for each section over `ROTATIONS`."""
        if in_place not in self._tables:
            lines = [line for line in self._model.lines if line.part in in_place]
            layers = np.zeros((len(self._x), len(lines), 7))
            for layer, line in zip(layers.transpose(1, 2, 0), lines, strict=True):
                layer[0], layer[1], layer[5] = line.depth(self._x), self.areas[line.part], self._prestrain[line.part]
                layer[2], layer[3], layer[4] = line.source.modulus, line.source.yield_strength or np.inf, line.hardening
            elastic = Diagram.linear(self._model.concretes.main.modulus)
            concrete = PlaneSection.exact(self._model.case.section.corners, elastic, (), CRUSHING_STRAIN).concrete_rows
            self._tables[in_place] = _bend(concrete, layers, ROTATIONS / self._height, self._height)
        return self._tables[in_place]


@kernel()
def _bend(
    concrete: equilibrium.ConcreteRows, layers: Floats, curvatures: Floats, height: float
) -> tuple[Floats, Floats]:
    moments, tops = np.empty((len(layers), len(curvatures))), np.empty((len(layers), len(curvatures)))
    for i in range(len(layers)):
        for k, curvature in enumerate(curvatures):
            guess = tops[i - 1, k] if i else -0.5 * curvature * height
            tops[i, k] = equilibrium.top_strain(concrete, layers[i], curvature, True, guess, height)
            moments[i, k] = equilibrium.resultants(concrete, layers[i], tops[i, k], curvature, True)[1]
    return moments, tops
