"""The crack-element beam: its groups and loads, put together."""

import numpy as np

from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.arrays import Floats, Integers
from bondfem.case.girder import Girder
from bondfem.errors import InputError
from bondfem.fem.element_group import GROUND, ElementGroup
from bondfem.fem.model import Model
from bondfem.materials.elastic import Elastic
from bondfem.members.girder.bar_mesh import BandMesh
from bondfem.members.girder.beam.bands import lay_out
from bondfem.members.girder.beam.bars import beam_bar
from bondfem.members.girder.beam.body import Body, Chords, Sections
from bondfem.members.girder.beam.picture import BeamPicture
from bondfem.members.girder.beam.web import Web
from bondfem.members.girder.model import GirderModel
from bondfem.notes import Notes
from bondfem.solvers.system import EquilibriumSystem

_MOST_DOFS = 500_000


class BeamModel(GirderModel):
    def __init__(self, case: Girder, notes: Notes) -> None:
        super().__init__(case, notes)
        concretes, lines = self.concretes, self.lines
        self.bands = bands = lay_out(case, lines, concretes, self.elastic, notes)
        self.stations, self.spacing = bands.cracks, bands.usual_length
        stretched = self.stretched(bands.cracks)
        levers = [stretched * (line.depth(bands.cracks) - concretes.outline.centroid) for line in lines]
        meshes = [
            BandMesh(line, bands, bool((lever > 0.0).any()), case.analysis.mesh_scale)
            for line, lever in zip(lines, levers, strict=True)
        ]
        section_dofs, slips, chords, size = self._number(meshes)
        self.sections = sections = Sections(bands, concretes, section_dofs)
        self.bars = [beam_bar(sections, *parts) for parts in zip(lines, meshes, slips, chords, strict=True)]
        levels = [line.depth(bands.cracks[mesh.chord_bands]) for line, mesh in zip(lines, meshes, strict=True)]
        self.body = body = Body(
            sections,
            concretes,
            [Chords(mesh.chord_bands, level, dof) for mesh, level, dof in zip(meshes, levels, chords, strict=True)],
            stretched,
            self.handedness,
        )
        self.concrete, self.concrete_law, self.concrete_places = body.fibres, body.law, bands.cracks[body.band]
        force, displacement = self.scales(bands.cracks, bands.lengths)
        web = Web(case, sections, concretes, lines, self.elastic, force)
        self.supports = ElementGroup(Elastic(1e3 * web.stiffness), *sections.deflection(self.support_places), 1.0)

        groups = [*body.groups, *web.groups, self.supports, *(group for bar in self.bars for group in bar.groups)]
        reference_load = sections.load_vector(self.raised.places, self.raised.values, size)
        self.system = EquilibriumSystem(Model(size, groups), reference_load, force, displacement)
        self.weight = sections.load_vector(self.permanent.places, self.permanent.values, size)
        self._watch_spans(lambda place: sections.load_vector(place, np.ones(1), size))
        self._picture = BeamPicture(case, sections, concretes, body)

    def principal_strains(self) -> tuple[Floats, Floats]:
        return self.concrete.strain, self.concrete.strain

    def snapshot(self) -> Snapshot:
        return self._picture.snapshot(self.system.state.displacements)

    def solids(self, snapshot: Snapshot, profiles: list[Profile]) -> list[MeshPiece]:
        return self._picture.solids(snapshot, profiles)

    def _number(self, meshes: list[BandMesh]) -> tuple[Integers, list[Integers], list[Integers], int]:
        """Band by band: each line's slips and its chord, then the closing section. The skyline stays low."""
        count = len(self.bands.cracks)
        held = np.zeros((count + 1, 3), dtype=bool)
        held[0, : 3 if self.case.support == "cantilever" else 1] = True
        groups = [(np.repeat(np.arange(count + 1) - 1, 3), np.full(held.size, 2 * len(meshes)), held.ravel())]
        for i, mesh in enumerate(meshes):
            groups.append((self.bands.containing(mesh.nodes - 1e-6), np.full(len(mesh.nodes), 2 * i), mesh.held))
            groups.append(
                (
                    mesh.chord_bands,
                    np.full(len(mesh.chord_bands), 2 * i + 1),
                    np.zeros(len(mesh.chord_bands), dtype=bool),
                )
            )
        band, rank, fixed = (np.concatenate(column) for column in zip(*groups, strict=True))
        if len(band) > _MOST_DOFS:
            raise InputError(
                f"the girder needs {len(band)} dofs, over the limit of {_MOST_DOFS}: raise analysis.mesh_scale"
            )
        order = np.lexsort((rank, band))
        numbers = np.empty(len(order), dtype=np.int64)
        numbers[order] = np.where(fixed[order], GROUND, np.cumsum(~fixed[order]) - 1)
        parts = np.split(numbers, np.cumsum([len(group[0]) for group in groups])[:-1])
        return parts[0].reshape(-1, 3), parts[1::2], parts[2::2], int((~fixed).sum())
