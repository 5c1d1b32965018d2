"""The cells of one kind and one material: elastic, or concrete that cracks."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondfem.analysis.drawing import MeshPiece
from bondfem.arrays import Floats, Integers
from bondfem.fem import continuum
from bondfem.fem.continuum import Cells
from bondfem.fem.element_group import ElementGroup
from bondfem.fem.shapes import SHAPES
from bondfem.linalg.sparse import assemble
from bondfem.materials.concrete import ConcreteProperties
from bondfem.materials.elasticity import LinearElasticity
from bondfem.materials.smeared_crack.law import SmearedCrack, principal_values
from bondfem.notes import Notes
from bondfem.parts import Part

# A plate pries off the cover between it and the bars, so cracks there do not interlock.
THICKEST_COVER = 0.3  # of a member's depth
_CHUNK = 5000  # cells at a time, which bounds the temporary arrays
_LONGEST_BAND = 0.4  # of the characteristic length; at twice that, a cell cannot soften without snapping back


def _drawn(part: Part, points: Floats, cells: Cells, displacements: Floats, by_cell: dict[str, Floats]) -> MeshPiece:
    """Fields, given at each cell's nodes, are averaged within the body."""
    used, local = np.unique(cells.nodes, return_inverse=True)
    local, count = local.reshape(cells.nodes.shape), np.bincount(local.ravel())
    fields = {
        name: np.bincount(local.ravel(), np.broadcast_to(values, local.shape).ravel()) / count
        for name, values in by_cell.items()
    }
    flat = ((0, 0), (0, 1))
    return MeshPiece(
        part, np.pad(points[used], flat), local, np.pad(displacements.reshape(-1, 2)[used], flat), fields, cells.kind
    )


def _stress_fields(stress: Floats) -> dict[str, Floats]:
    fields = {f"stress_{name}": stress[..., i] for i, name in enumerate(("xx", "yy", "xy", "zz")[: stress.shape[-1]])}
    return fields | {"principal_stress": principal_values(stress[..., 0], stress[..., 1], stress[..., 2])[0]}


class ElasticBody:
    def __init__(
        self,
        part: Part,
        points: Floats,
        cells: Cells,
        material: LinearElasticity,
        thickness: float | None,
        plane_stress: bool,
        temperature_change: float = 0.0,
        bends: bool = True,
    ) -> None:
        self.part, self.cells, self.points = part, cells, points
        self._stiffness = material.stiffness(plane_stress)
        self._thermal_stress = self._stiffness @ material.thermal_strain(temperature_change)
        alike, self._which = continuum.distinct_cells(points, cells, around_an_axis=thickness is None)
        parts = [
            continuum.elastic_operators(points, Cells(cells.kind, nodes), self._stiffness, thickness, bends)
            for nodes in np.split(alike.nodes, range(_CHUNK, len(alike.nodes), _CHUNK))
        ]
        self._operator, self._weight = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))

    def linear_part(self, size: int) -> tuple[Any, Floats]:
        matrices = continuum.stiffness_matrices(self._operator, self._weight, self._stiffness)
        load = np.einsum("cp,i,cpim->cm", self._weight, self._thermal_stress, self._operator, optimize=True)
        return assemble(self.cells.dofs, matrices[self._which], size), np.bincount(
            self.cells.dofs.ravel(), load[self._which].ravel(), size
        ).astype(float)

    def stress(self, displacements: Floats) -> Floats:
        """At the integration points: (cells, points, 4)."""
        moved, chunks = displacements[self.cells.dofs], range(_CHUNK, len(self._which), _CHUNK)
        strains = [
            np.einsum("cpim,cm->cpi", self._operator[which], own)
            for which, own in zip(np.split(self._which, chunks), np.split(moved, chunks), strict=True)
        ]
        return np.concatenate(strains) @ self._stiffness - self._thermal_stress

    def solid(self, displacements: Floats) -> MeshPiece:
        shape = SHAPES[self.cells.kind]
        to_nodes = np.linalg.pinv(shape.values(shape.points))
        stress = (to_nodes / to_nodes.sum(axis=1, keepdims=True)) @ self.stress(displacements)
        return _drawn(self.part, self.points, self.cells, displacements, _stress_fields(stress))


def _bending_modes(corners: Floats, varying: Floats, shares: Floats) -> Floats:
    """The root mean square strains of the two motions of a quad that its mean strain does not see.

    Only the normal strains along the cell's own axes count. The shear that goes with them would lock it.
    """
    x, y = (corners[:, 1] + corners[:, 2] - corners[:, 0] - corners[:, 3]).T
    turn = np.stack([[x * x, y * y, x * y], [y * y, x * x, -x * y]]) / (x * x + y * y)
    along = np.einsum("kic,cpim->cpkm", turn, varying)
    squares, modes = np.linalg.eigh(continuum.stiffness_matrices(along, shares, np.eye(2)))
    return (np.sqrt(squares[:, None, -2:]) * modes[:, :, -2:]).swapaxes(1, 2)


class Ties(NamedTuple):
    """For a mesh with hanging nodes: corner a of cell i moves by `weights[i, a]` times the motions of `nodes[i]`."""

    nodes: Integers
    weights: Floats


class ConcreteBody:
    """Linear cells with one strain each, so that a crack is a clean band one cell wide.

    Cell i is of `materials[which[i]]`, and has the thickness `thickness[i]`. Nodes that hang need `ties`.
    """

    def __init__(
        self,
        part: Part,
        points: Floats,
        cells: Cells,
        materials: list[ConcreteProperties],
        which: Integers,
        thickness: Floats,
        poisson: float,
        interlocks: NDArray[np.bool_] | None,
        thermal_strain: float = 0.0,
        ties: Ties | None = None,
    ) -> None:
        self.part, self.cells, self.points = part, cells, points
        shape = SHAPES[cells.kind]
        operator, volume = continuum.operators(points, cells, shape.points, 1.0)
        weights = volume * shape.weights * thickness[:, None]
        self._volume = weights.sum(axis=1)
        shares = weights / self._volume[:, None]
        mean = np.einsum("cp,cpim->cim", shares, operator[:, :, :3])
        self._operator = np.pad(mean, ((0, 0), (0, 2), (0, 0)))
        if cells.kind == "quad":
            self._operator[:, 3:] = _bending_modes(points[cells.nodes], operator[:, :, :3] - mean[:, None], shares)
        self._ties, self._dofs = ties, cells.dofs
        if ties is not None:
            self._dofs = continuum.node_dofs(ties.nodes)
            self._operator = self._operator @ np.kron(ties.weights, np.eye(2))
        self.law = SmearedCrack(materials, which, points[cells.nodes], poisson, interlocks)
        self._thermal_strain = thermal_strain
        self.centres = points[cells.nodes].mean(axis=1)

    def connect(self, numbers: Integers) -> ElementGroup:
        self.group = ElementGroup(self.law, numbers[self._dofs], self._operator, self._volume)
        self.group.initial_strain[:, :2] = self._thermal_strain
        return self.group

    def principal_strains(self) -> tuple[Floats, Floats]:
        strain = self.group.points.strain
        return principal_values(strain[:, 0], strain[:, 1], 0.5 * strain[:, 2])

    def gives_way_at(self, node: int) -> bool:
        """Within two cells of it."""
        nodes, points = self.cells.nodes, self.group.points
        near = np.isin(nodes, nodes[(nodes == node).any(axis=1)]).any(axis=1)
        return bool(near.any() and np.maximum(self.law.cracking(points), self.law.crushing(points))[near].max() > 1.0)

    def warn_of_long_bands(self, notes: Notes) -> None:
        band, characteristic = self.law.bands_of_cracks(self.group.points)
        if (coarse := band > _LONGEST_BAND * characteristic).any():
            notes.warn(
                f"Cells of {self.part} that crack are up to {band[coarse].max():.0f} mm wide, so the peak may be too "
                f"high. Use cells of at most {0.5 * _LONGEST_BAND * characteristic[coarse].min():.0f} mm there."
            )

    def snapshot(self) -> Floats:
        points = self.group.points
        return np.column_stack([points.stress[:, :3], self.law.crack_width(points)]).astype(np.float32)

    def solid(self, displacements: Floats, shot: Floats) -> MeshPiece:
        """Each cell has nodes of its own, so that cracks stay sharp."""
        nodes = self.cells.nodes
        own = Cells(self.cells.kind, np.arange(nodes.size).reshape(nodes.shape))
        fields = _stress_fields(shot[:, None, :3]) | {"crack_width": shot[:, 3:]}
        moved = displacements[self._dofs].reshape(*nodes.shape, 2)
        if self._ties is not None:
            moved = self._ties.weights @ moved
        return _drawn(self.part, self.points[nodes.ravel()], own, moved.ravel(), fields)
