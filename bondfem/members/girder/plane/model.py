"""The girder in plane stress: concrete that cracks where it must, slipping steel, and plates that can peel."""

import numpy as np

from bondfem import fitted
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.arrays import Floats, Integers
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate
from bondfem.fem.element_group import ElementGroup
from bondfem.fem.model import Model
from bondfem.materials.bond.cohesive_zone import Opening
from bondfem.materials.elastic import Elastic
from bondfem.members.girder.bars import BarElements
from bondfem.members.girder.beam.bands import usual_spacing
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.model import GirderModel, WebOpening
from bondfem.members.girder.plane import web
from bondfem.members.girder.plane.bars import Numbering, embedded_bar, surface_plate
from bondfem.members.girder.plane.grid import Grid
from bondfem.members.laws_from_case import opening_of
from bondfem.members.prisms import flat_strip
from bondfem.notes import Notes
from bondfem.sections.statics import Forces, as_forces, self_weight
from bondfem.solvers.system import SMEARED_TOLERANCE, EquilibriumSystem

_CORNER = 0.1  # of the height: a load that is nearer to the end acts over the whole depth
_WEB = (0.28, 0.72)  # of the height: clear of a cover that tears off, and of a chord that crushes


class PlaneGirderModel(GirderModel):
    smeared = True

    def __init__(self, case: Girder, notes: Notes) -> None:
        super().__init__(case, notes)
        self._grid = grid = Grid(case, self.concretes)
        self.stations = np.unique([*grid.x, *case.load_positions])
        if case.cracks.spacing or case.cracks.positions:
            notes.warn("[cracks] is not used in two dimensions, where the concrete cracks by itself.")
        moments = self.elastic.moment(grid.x)
        worst = np.abs(moments).argmax()
        self.spacing = usual_spacing(case, self.lines, self.concretes, self.elastic, np.sign(moments[worst]), Notes())
        force, displacement = self.scales(grid.x, np.gradient(grid.x))

        held = np.zeros((*grid.nodes.shape, 2), dtype=bool)
        held[0, :, :] = case.support == "cantilever"
        held[0, len(grid.y) // 2, 0] = True
        numbering = Numbering(held, grid)
        self._numbers = numbering.concrete
        self._body = body = grid.concrete()
        cells = body.connect(self._numbers)
        self.concrete, self.concrete_law, self.concrete_places = body.group, body.law, body.centres[:, 0]
        self.bars = [self._bar(line, numbering, notes) for line in self.lines]
        shear = force * np.abs(self.elastic.shear(grid.x)).max()
        needed = max(0.002, 2.0 * shear / (500.0 * case.section.web_width * 0.8 * grid.height))
        if not case.can_fail_in_shear:
            notes.assume(f"The web is given {needed:.2%} of elastic stirrups, so that it cannot fail.")
            links = web.assumed_stirrups(case, needed, grid, numbering)
        else:
            links = [group for zone in case.stirrups or () for group in web.stirrups(case, zone, grid, numbering)]
        for bonded in self.wraps:
            links += web.wrap(case, bonded, self.elastic.shear, grid, numbering)
        self.supports = self._supports()

        groups = [cells, self.supports, *links, *(group for bar in self.bars for group in bar.groups)]
        model = Model(numbering.size, groups, rank=numbering.rank())
        self.system = EquilibriumSystem(
            model, self._load_vector(False, numbering.size), force, displacement, SMEARED_TOLERANCE
        )
        self.weight = self._load_vector(True, numbering.size)
        self._watch_spans(lambda place: self._downwards(place, np.ones(1), len(grid.y) // 2, numbering.size))
        notes.default("cell size", grid.size, "mm", "about 1/15 of the height, times analysis.mesh_scale")
        notes.assume("Point loads and inner supports act over their bearings. At the ends they act over the depth.")
        notes.rely_on(fitted.CRACK_ROUGHNESS)

    def _bar(self, line: Reinforcement, numbering: Numbering, notes: Notes) -> BarElements:
        plate = line.source
        if not isinstance(plate, GirderPlate) or plate.mounting == "groove":
            return embedded_bar(self._grid, line, numbering, self.spacing)
        material = self.concretes.materials[self.concretes.layer_at(plate.centre_depth(self._grid.height))]
        opening = opening_of(plate.bond, line.envelope, f"{line.part}.bond") or Opening(
            material.tensile_strength, material.fracture_energy
        )
        notes.choose(
            f"{line.part}.bond.opening_strength", plate.bond.opening_strength, opening.strength, "MPa", "the concrete's"
        )
        notes.choose(
            f"{line.part}.bond.opening_energy", plate.bond.opening_energy, opening.energy, "N/mm", "the concrete's"
        )
        return surface_plate(self._grid, line, plate, numbering, opening, self.case.analysis.mesh_scale)

    def _spread(self, places: Floats, bearing: float) -> Floats:
        """Points over a bearing around each place, kept on the member."""
        left, right = self.case.ends
        half = np.minimum(0.5 * bearing, np.minimum(places - left, right - places))
        return places[:, None] + half[:, None] * np.linspace(-0.9, 0.9, 10)

    def _supports(self) -> ElementGroup:
        """Springs on the mean deflection of a bearing, which is thus free to turn."""
        grid, rows = self._grid, len(self._grid.y)
        dofs: Integers = np.zeros((len(self.support_places), max(rows, 20)), dtype=np.int64) - 1
        operator = np.zeros(dofs.shape)
        for i, place in enumerate(self.support_places):
            if min(abs(place - end) for end in self.case.ends) < 0.5 * grid.height:
                nodes, weights = grid.nodes[grid.nearest_column(place)], np.gradient(grid.y)
            else:
                nodes, weights = grid.in_row(self._spread(np.array([place]), self.support_bearing)[0], 0)
            dofs[i, : nodes.size], operator[i, : nodes.size] = (
                self._numbers[2 * nodes.ravel() + 1],
                -weights.ravel() / weights.sum(),
            )
        return ElementGroup(
            Elastic(100.0 * self.concretes.main.modulus * self.case.section.web_width), dofs, operator, 1.0
        )

    def _load_vector(self, permanent: bool, size: int) -> Floats:
        """Return the nodal forces of the permanent loads, or of the raised ones with a sum of 1."""
        loads = [load for load in (self_weight(self.case), *self.case.load) if load.permanent == permanent]
        vector = np.sum([self._loads(as_forces(self.case, [one]), self.bearing_of(one), size) for one in loads], axis=0)
        return np.asarray(vector if permanent else vector / self.case.raised_total)

    def _loads(self, forces: Forces, bearing: float, size: int) -> Floats:
        """Near the member's end, a load acts over the whole depth. A corner could not carry it."""
        grid, (left, right) = self._grid, self.case.ends
        at_an_end = np.minimum(forces.places - left, right - forces.places) < _CORNER * grid.height
        places, values = self._spread(forces.places[~at_an_end], bearing), forces.values[~at_an_end]
        loads = self._downwards(places.ravel(), np.repeat(values / places.shape[1], places.shape[1]), -1, size)
        shares = np.convolve(np.diff(grid.y), [0.5, 0.5]) / grid.height
        for row, share in enumerate(shares):
            loads += self._downwards(forces.places[at_an_end], share * forces.values[at_an_end], row, size)
        return loads

    def _downwards(self, places: Floats, values: Floats, row: int, size: int) -> Floats:
        nodes, weights = self._grid.in_row(places, row)
        dofs = self._numbers[2 * nodes + 1]
        return -np.bincount(dofs[dofs >= 0], (weights * values[:, None])[dofs >= 0], size).astype(float)

    def moments_at(self, x: Floats, force: float, reactions: Floats) -> Floats:
        """A bearing rounds off the peak of the moment."""
        case, moments = self.case, super().moments_at(x, force, reactions)
        raised = force / case.raised_total
        points = [
            (place, -reaction, self.support_bearing)
            for place, reaction in zip(self.support_places, reactions, strict=True)
        ][1:-1]
        for load in case.load:
            if load.at is not None:
                points.append(
                    (load.at, case.resultant(load) * (1.0 if load.permanent else raised), self.bearing_of(load))
                )
        for place, value, bearing in points:
            moments -= value * np.maximum(0.5 * bearing - np.abs(x - place), 0.0) ** 2 / (2.0 * bearing)
        return moments

    def principal_strains(self) -> tuple[Floats, Floats]:
        return self._body.principal_strains()

    def detachment(self, bar: BarElements) -> Floats:
        """With what cracks along the cover add to it."""
        grid, strain = self._grid, self.concrete.points.strain
        by_cell = grid.by_column_and_row(np.hypot(np.maximum(strain[:, 1], 0.0), strain[:, 2])) * np.diff(grid.y)
        in_cover = grid.cover_rows(bar.line.depth(bar.mesh.nodes[:1])[0] > 0.5 * grid.height)
        middles, inside = 0.5 * (grid.x[1:] + grid.x[:-1]), bar.mesh.nodes[[0, -1]] + [grid.size, -grid.size]
        along_cover = np.interp(np.clip(bar.mesh.nodes, *inside), middles, by_cell[:, in_cover].sum(axis=1))
        return super().detachment(bar) + along_cover

    @property
    def columns(self) -> Floats:
        return self._grid.x

    def web_openings(self, displacements: Floats) -> Floats:
        """Return how much higher [mm] the web has become at each of the `columns`."""
        grid = self._grid
        rows = [np.abs(grid.y - share * grid.height).argmin() for share in _WEB]
        low, high = np.append(displacements, 0.0)[self._numbers[2 * grid.nodes[:, rows] + 1]].T
        return np.asarray(high - low)

    def web_opening(self) -> WebOpening:
        grid, opening = self._grid, self.web_openings(self.system.state.displacements)
        widest = self._body.law.crack_width(self.concrete.points).max()
        return WebOpening(float(opening.max()), float(grid.x[opening.argmax()]), float(widest))

    def snapshot(self) -> Snapshot:
        moved = np.where(self._numbers < 0, 0.0, self.system.state.displacements[self._numbers])
        gaps: Snapshot = {
            f"{bar.line.part} opening": bar.bond.points.strain[:, -1].copy()
            for bar in self.bars
            if bar.bond.law.components == 2
        }
        return {"displacements": moved.astype(np.float32), "concrete": self._body.snapshot(), **gaps}

    def solids(self, snapshot: Snapshot, profiles: list[Profile]) -> list[MeshPiece]:
        grid, moved = self._grid, snapshot["displacements"].reshape(-1, 2)
        found = [self._body.solid(moved.ravel(), snapshot["concrete"])]
        for i, (profile, plate) in enumerate(zip(profiles, self.case.plate, strict=False)):
            outward = 1.0 if plate.face == "top" else -1.0
            nodes, weights = grid.in_row(profile.position, -1 if outward > 0.0 else 0)
            gap = snapshot.get(f"{profile.part} opening", 0.0 * profile.slip)
            motion = np.einsum("pn,pnj->pj", weights, moved[nodes]) + np.column_stack([profile.slip, outward * gap])
            below = sum(other.face == plate.face for other in self.case.plate[:i])
            levels = (outward > 0.0) * grid.height + outward * 0.04 * grid.height * np.array([below, below + 1.0])
            found.append(flat_strip(profile, np.sort(levels), motion, opening=gap))
        return found
