"""A girder's side as a grid of quads, and the motion of any point on a grid line."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from bondfem.arrays import Flags, Floats, Integers
from bondfem.case.girder import Girder
from bondfem.errors import InputError
from bondfem.fem.continuum import Cells
from bondfem.fem.grid import divided, grid
from bondfem.materials.concrete import POISSON
from bondfem.members.girder.beam.bands import apart
from bondfem.members.girder.concretes import Concretes
from bondfem.members.plane.bodies import THICKEST_COVER, ConcreteBody, Ties
from bondfem.parts import CONCRETE

_ROWS = 15
_MOST_CELLS = 100_000
_SCATTER = np.linspace(0.95, 1.05, 5)  # of the tensile strength, so that cracks do not all open at once
_UNCRACKABLE = 1e3
_THIN_COVER = 1.5 / _ROWS  # of the height: a thinner cover has only one row in the default grid


class Grid:
    """The cells of a girder's side, between the lines `x` and `y`. y points up from the soffit.

    Node (column, row) has the number column × rows + row. The cells in the cover of a plated face are halved in width.
    That adds nodes between the column lines: first the free ones, at `inner_x`, and then those that hang on the edge of
    a whole cell.
    """

    def __init__(self, case: Girder, concretes: Concretes) -> None:
        self._case, self._concretes = case, concretes
        self.is_clamped = case.support == "cantilever"
        outline, (left, right) = concretes.outline, case.ends
        self.height = height = outline.height
        size = height / _ROWS * case.analysis.mesh_scale
        # Square cells in the cover, so that a crack along it has the same energy as one across it.
        cover = min((min(rebar.depth, height - rebar.depth) for rebar in case.rebar), default=0.0)
        self.size = size = cover / round(cover / size) if cover > 0.75 * size else size
        joints = [joint.at + side * 0.5 * size for joint in case.joint for side in (-1, 1)]
        self.x = divided(apart([left, right, *case.supports, *joints], 0.4 * size), size)
        levels = [*np.ravel(concretes.layers), *outline.depths, *(rebar.depth for rebar in case.rebar)]
        self.y = height - divided(apart([0.0, height, *levels], 0.5 * size), size)[::-1]
        self._divide_thin_covers()
        self._is_halved = self._rows_to_halve()
        if len(self.x) * (len(self.y) + self._is_halved.sum()) > _MOST_CELLS:
            raise InputError(f"the girder needs over {_MOST_CELLS} cells in two dimensions: raise analysis.mesh_scale")
        self.nodes = np.arange(len(self.x) * len(self.y)).reshape(len(self.x), len(self.y))
        self._place_nodes()
        self._place_cells()

    def _divide_thin_covers(self) -> None:
        """Double the rows of a thin plated cover. In one row, cracks at the bars and at the plate would be the same."""
        for at_the_bottom in {plate.face == "bottom" for plate in self._case.plate}:
            if self._cover(at_the_bottom) < _THIN_COVER * self.height:
                middles = 0.5 * (self.y[1:] + self.y[:-1])
                self.y = np.union1d(self.y, middles[self.cover_rows(at_the_bottom)])

    def _rows_to_halve(self) -> Flags:
        """Return the rows of cells in the cover of each plated face, and the next row, which holds the bars' far side.

        A plate's force reaches the bars through the teeth between the cover's cracks, which are about as wide as the
        cover is thick. Each crack takes a whole cell out of a tooth, so wide cells make the cover too weak.
        """
        cover = np.zeros(len(self.y) + 1, dtype=bool)  # with a row outside each face
        for plate in self._case.plate:
            cover[0 if plate.face == "bottom" else -1] = True
            cover[1:-1] |= self.cover_rows(plate.face == "bottom")
        return cover[:-2] | cover[1:-1] | cover[2:]

    def _place_nodes(self) -> None:
        """Number the nodes on a lattice of half columns, which has -1 where there is no node."""
        beside = np.pad(self._is_halved, 1, mode="edge")
        # Of each row line: whether its nodes between the column lines are free, or hang.
        self._is_fine, self._hangs = beside[1:] & beside[:-1], beside[1:] ^ beside[:-1]
        self._half_x = np.union1d(self.x, 0.5 * (self.x[1:] + self.x[:-1]))
        self.inner_x = np.repeat(self._half_x[1::2], self._is_fine.sum())
        self._lattice = lattice = np.full((len(self._half_x), len(self.y)), -1)
        lattice[::2] = self.nodes
        for lines in (self._is_fine, self._hangs):
            shape = len(self.x) - 1, int(lines.sum())
            lattice[1::2, lines] = lattice.max() + 1 + np.arange(shape[0] * shape[1]).reshape(shape)
        used = lattice >= 0
        self.points = np.empty((used.sum(), 2))
        self.points[lattice[used]] = grid(self._half_x, self.y)[0][used.ravel()]

    def _place_cells(self) -> None:
        """Find each cell's column, row and corners, and tie the corners that hang to the ends of their edge."""
        left, self._row = np.nonzero((np.arange(len(self._half_x) - 1) % 2 == 0)[:, None] | self._is_halved)
        right = left + np.where(self._is_halved[self._row], 1, 2)
        self._column = left // 2
        places = np.column_stack([left, right, right, left])
        lines = self._row[:, None] + np.array([0, 0, 1, 1])
        self.cells = Cells("quad", self._lattice[places, lines])
        hangs = self._hangs[lines] & (places % 2 == 1)
        of_the_whole_cell = self.nodes[self._column[:, None] + np.array([0, 1, 1, 0]), lines]
        own, along_the_edge = np.eye(4), np.eye(4)[[1, 0, 3, 2]]
        weights = np.where(hangs[..., None], 0.5 * (own + along_the_edge), own)
        self._ties = Ties(np.where(hangs, of_the_whole_cell, self.cells.nodes), weights) if hangs.any() else None

    def by_column_and_row(self, by_cell: Floats) -> Floats:
        """Return the values of the cells as (columns, rows). The two halves of a cell give their mean."""
        total = np.zeros((len(self.x) - 1, len(self.y) - 1))
        np.add.at(total, (self._column, self._row), by_cell)
        return total / np.where(self._is_halved, 2.0, 1.0)

    def concrete(self) -> ConcreteBody:
        """Each row has the mean width of the outline there. The columns at an end support stay whole."""
        case, concretes = self._case, self._concretes
        x, depth = 0.5 * (self.x[1:] + self.x[:-1]), self.height - 0.5 * (self.y[1:] + self.y[:-1])
        width = concretes.outline.width(
            depth[:, None] + np.diff(self.y)[:, None] * np.linspace(-0.495, 0.495, 100)
        ).mean(axis=1)
        factors = [*_SCATTER, 0.0, _UNCRACKABLE]
        materials = [
            replace(material, tensile_strength=factor * material.tensile_strength)
            for material in concretes.materials
            for factor in factors
        ]
        kind = np.random.default_rng(0).integers(len(_SCATTER), size=len(x))
        for support in () if case.support == "cantilever" else (case.supports[0], case.supports[-1]):
            if min(abs(support - end) for end in case.ends) < 0.5 * self.height:
                kind[np.abs(x - support) < max(0.15 * self.height, self.size)] = len(factors) - 1
        for joint in case.joint:
            kind[np.abs(x - joint.at).argmin()] = len(factors) - 2
        which = kind[:, None] + len(factors) * np.array([concretes.layer_at(level) for level in depth])
        return ConcreteBody(
            CONCRETE,
            self.points,
            self.cells,
            materials,
            which[self._column, self._row],
            width[self._row],
            POISSON,
            ~self._plated_cover(x)[self._column, self._row],
            ties=self._ties,
        )

    def _cover(self, at_the_bottom: bool) -> float:
        """Return the distance [mm] from a face to the nearest bars, or the height if there are none."""
        return min((abs(rebar.depth - self.height * at_the_bottom) for rebar in self._case.rebar), default=self.height)

    def cover_rows(self, at_the_bottom: bool) -> NDArray[np.bool_]:
        """The rows of cells between a face and the bars along it."""
        face, cover = self.height * at_the_bottom, self._cover(at_the_bottom)
        return np.abs(self.height - 0.5 * (self.y[1:] + self.y[:-1]) - face) < min(cover, THICKEST_COVER * self.height)

    def _plated_cover(self, x: Floats) -> NDArray[np.bool_]:
        found = np.zeros((len(x), len(self.y) - 1), dtype=bool)
        for plate in self._case.plate:
            along = np.abs(x - np.clip(x, plate.start, plate.end)) < self.size
            found |= np.outer(along, self.cover_rows(plate.face == "bottom"))
        return found

    def nearest_column(self, x: Floats | float) -> Integers:
        return np.abs(self.x - np.asarray(x)[..., None]).argmin(axis=-1)

    def lines_at(self, depth: Floats) -> tuple[Floats, float]:
        """Return the x of the upright lines that have free nodes at all these depths, and their usual distance."""
        row, weights = _between(self.y, self.height - depth)
        if self._is_fine[row[weights > 1e-9]].all():
            return self._half_x, 0.5 * self.size
        return self.x, self.size

    def in_columns(self, x: Floats, depth: Floats) -> tuple[Integers, Floats]:
        """Return the two nodes around each point on one of the `lines_at` its depth, and their weights."""
        row, weights = _between(self.y, self.height - depth)
        fine = self._lattice[np.abs(self._half_x - x[:, None]).argmin(axis=1)[:, None], row]
        return np.where(self._is_fine[row], fine, self.nodes[self.nearest_column(x)[:, None], row]), weights

    def in_row(self, x: Floats, row: int) -> tuple[Integers, Floats]:
        step = 1 if self._is_fine[row] else 2
        column, weights = _between(self._half_x[::step], x)
        return self._lattice[step * column, row], weights


def _between(lines: Floats, at: Floats) -> tuple[Integers, Floats]:
    low = np.clip(np.searchsorted(lines, at) - 1, 0, len(lines) - 2)
    share = (at - lines[low]) / (lines[low + 1] - lines[low])
    return np.column_stack([low, low + 1]), np.column_stack([1.0 - share, share])
