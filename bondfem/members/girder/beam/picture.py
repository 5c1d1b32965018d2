"""A crack-element beam, drawn as the girder that it stands for."""

from functools import cached_property

import numpy as np

from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.arrays import Floats, Integers
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate
from bondfem.members.girder.beam.body import Body, Sections
from bondfem.members.girder.concretes import Concretes
from bondfem.members.prisms import grid_cells, grid_points, strip
from bondfem.parts import CONCRETE

_ROWS = 6

_Carriers = tuple[Integers, Integers, Floats]  # of stations: their bands, nearest sections, and deflection operators


class BeamPicture:
    def __init__(self, case: Girder, sections: Sections, concretes: Concretes, body: Body) -> None:
        self._case, self._sections, self._concretes, self._body = case, sections, concretes, body

    def snapshot(self, displacements: Floats) -> Snapshot:
        numbers, fibres = self._sections.numbers, self._body.fibres
        return {
            "sections": np.where(numbers < 0, 0.0, displacements[numbers]),
            "concrete": fibres.stress.astype(np.float32),
            "cracked": self._body.law.cracking(fibres.points).astype(np.float32),
        }

    def solids(self, shot: Snapshot, profiles: list[Profile]) -> list[MeshPiece]:
        """The profiles of the plates come first, in their order."""
        return [
            self._concrete(shot),
            *(self._plate(shot, *pair) for pair in zip(profiles, self._case.plate, strict=False)),
        ]

    def _carriers(self, x: Floats) -> _Carriers:
        bands = self._sections.bands
        band = bands.containing(x)
        return band, band + (x > bands.cracks[band]), self._sections.deflection(x)[1]

    def _moved(self, shot: Snapshot, carriers: _Carriers, depth: Floats) -> tuple[Floats, Floats]:
        """Displacement along and upwards of points (station, row), each carried by the nearest section."""
        (band, nearest, operator), sections = carriers, self._sections
        u, _, turn = shot["sections"][nearest].T
        deflection = np.einsum("ij,ij->i", operator, np.hstack([shot["sections"][band], shot["sections"][band + 1]]))
        return u[:, None] - turn[:, None] * (depth - sections.centroid) / sections.height, -deflection

    @cached_property
    def _teeth(self) -> tuple[Floats, _Carriers, Floats, Integers]:
        """One block for each: the depths of its rows, the carriers of its stations, and the points and cells of all."""
        bands, outline = self._sections.bands, self._concretes.outline
        even = np.linspace(0.0, outline.height, _ROWS + 1)[1:-1]
        even = even[np.abs(even[:, None] - outline.depths).min(axis=1) > 0.04 * outline.height]
        order = np.argsort(np.append(outline.depths, even), kind="stable")
        depth, width = np.append(outline.depths, even)[order], np.append(outline.widths, outline.width(even))[order]

        # Four stations at each crack: its two faces, and one on either side at which its colour has faded.
        fade = 0.3 * np.minimum(bands.cracks - bands.edges[:-1], bands.edges[1:] - bands.cracks)
        around = bands.cracks[:, None] + fade[:, None] * [-1.0, -1e-6, 1e-6, 1.0]
        x = np.concatenate([bands.edges[:1], around.ravel(), bands.edges[-1:]])
        cells = grid_cells(len(x), len(depth), gaps=range(2, len(x) - 1, 4))
        thick = np.tile(np.diff(depth) > 0.0, len(cells) // (len(depth) - 1))
        return depth, self._carriers(x), grid_points(x[:, None], outline.height - depth, 0.5 * width), cells[thick]

    def _concrete(self, shot: Snapshot) -> MeshPiece:
        """The faces of the teeth part by the crack's width; the teeth take the rest of the stretch."""
        bands, body, (depth, carriers, points, cells) = self._sections.bands, self._body, self._teeth
        along, up = self._moved(shot, carriers, depth)
        nearest = np.abs(depth[:, None] - body.fibre_depths).argmin(axis=1)
        stress, cracked = (shot[name].reshape(len(bands.cracks), -1)[:, nearest] for name in ("concrete", "cracked"))
        left, right = along[2:-1:4], along[3:-1:4]
        stretch = right - left
        elastic = stress / self._concretes.main.modulus * bands.lengths[:, None]
        opening = np.maximum(stretch - elastic, 0.0) * ((cracked > 1.0) | bands.is_joint[:, None])
        for station, share in enumerate((0.35, 0.5, -0.5, -0.35), start=1):
            along[station:-1:4] += share * (stretch - opening)

        def at_points(values: Floats, beside: float) -> Floats:
            by_station = values[:, None, :] * np.array([beside, 1.0, 1.0, beside])[:, None]
            ends = np.zeros(len(depth))
            return np.repeat(np.concatenate([ends, by_station.ravel(), ends]), 2)

        displacement = np.column_stack(
            [np.repeat(along.ravel(), 2), np.repeat(up, 2 * len(depth)), np.zeros(len(points))]
        )
        fields = {"crack_width": at_points(opening, 0.0), "concrete_stress": at_points(stress, 1.0)}
        return MeshPiece(CONCRETE, points, cells, displacement, fields)

    def _plate(self, shot: Snapshot, profile: Profile, plate: GirderPlate) -> MeshPiece:
        """A group is drawn as one strip, thick enough to be seen from the side."""
        height, plates = self._sections.height, [other for other in self._case.plate if other.face == plate.face]
        face_width = self._case.section.corners[0 if plate.face == "top" else -1][1]
        beside = [other for other in plates if other.start < plate.end and plate.start < other.end]
        widths = [other.count * other.width for other in beside]
        scale, place = min(1.0, face_width / sum(widths)), next(i for i, other in enumerate(beside) if other is plate)
        centre = scale * (sum(widths[:place]) + 0.5 * widths[place] - 0.5 * sum(widths))
        thickness = max(plate.thickness, 0.04 * height)
        along, up = self._moved(
            shot, self._carriers(profile.position), np.array([0.0 if plate.face == "top" else height])
        )
        top = height + thickness if plate.face == "top" else 0.0
        return strip(profile, top, thickness, scale * widths[place], along[:, 0] + profile.slip, up, centre)
