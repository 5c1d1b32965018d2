"""The materials of a mesh case, put on their cells."""

import math

import numpy as np

from bondfem import fitted
from bondfem.arrays import Floats, Integers
from bondfem.case.mesh import Material, Mesh
from bondfem.errors import InputError
from bondfem.fem.continuum import Cells, linear_cells
from bondfem.fem.plane_mesh import PlaneMesh
from bondfem.materials.concrete import POISSON, ConcreteProperties, default_modulus
from bondfem.materials.elasticity import LinearElasticity
from bondfem.members.plane.bodies import ConcreteBody, ElasticBody
from bondfem.notes import Notes
from bondfem.parts import Part, PartKind


class Regions:
    """`numbers`, `thickness` and `cracks` are by cell."""

    def __init__(self, case: Mesh, given: PlaneMesh, notes: Notes) -> None:
        self._case, self._given, self._notes = case, given, notes
        self.numbers = self._assign_materials()
        self.thickness = np.array([one.thickness or case.thickness or 1.0 for one in case.material])[self.numbers]
        self.cracks = np.array([one.strength is not None for one in case.material])[self.numbers]

    def bodies(self, mesh: PlaneMesh, plated_cover: Integers) -> list[ElasticBody | ConcreteBody]:
        """On the mesh as it is after splitting. `plated_cover` has the nodes between a plate and the bars."""
        return [
            self._body(i, material, mesh.points, cells, plated_cover)
            for i, material in enumerate(self._case.material)
            for whole in mesh.cells_in(np.flatnonzero(self.numbers == i))
            for cells in ([whole] if material.strength is None else linear_cells(whole))
        ]

    def modulus_of(self, cell: int) -> float:
        """With fibres, the geometric mean of the two."""
        table = self._case.material[self.numbers[cell]]
        along = table.modulus or default_modulus(table.strength or 0.0)
        return math.sqrt(along * (table.modulus_across or along))

    def name(self, material: int) -> str:
        return self._case.material[material].group or f"material.{material}"

    def _assign_materials(self) -> Integers:
        mesh = self._given
        material = np.full(mesh.starts[-1], -1)
        for i, table in enumerate(self._case.material):
            if table.group is None:
                continue
            if table.group in mesh.groups.curves and table.group not in mesh.groups.regions:
                raise InputError(f'material.{i}.group = "{table.group}" is a curve: give it a [[bar]] instead')
            cells = mesh.region(f"material.{i}.group", table.group)
            if (taken := material[cells].max()) >= 0:
                raise InputError(
                    f'material.{i}.group = "{table.group}" overlaps "{self._case.material[taken].group}", '
                    "and a cell can have only one material"
                )
            material[cells] = i
        for i, table in enumerate(self._case.material):
            if table.group is None:
                if (material >= 0).all():
                    raise InputError(f"material.{i} has no group, and the other materials leave it no cell")
                material[material < 0] = i
        if (material < 0).any():
            bare = [name for name, cells in mesh.groups.regions.items() if (material[cells] < 0).any()]
            raise InputError(
                f"material: {(material < 0).sum()} cells have none. They are in {', '.join(bare) or 'no group'}"
            )
        return material

    def _body(
        self, i: int, table: Material, points: Floats, cells: Cells, plated_cover: Integers
    ) -> ElasticBody | ConcreteBody:
        case, key = self._case, f"material.{i}"
        region = Part(PartKind.REGION, name=self.name(i))
        thickness, expansion = table.thickness or case.thickness, table.expansion or 0.0
        if cells.kind == "triangle":
            self._notes.assume(
                "Three-node triangles are too stiff in bending: a thin part needs many of them, or other cells."
            )
        if table.strength is not None:
            concrete = ConcreteProperties.of(
                table.strength, table.modulus, table.tensile_strength, table.fracture_energy
            )
            for name, unit in (("modulus", "MPa"), ("tensile_strength", "MPa"), ("fracture_energy", "N/mm")):
                self._notes.choose(
                    f"{key}.{name}",
                    getattr(table, name),
                    getattr(concrete, name),
                    unit,
                    "EN 1992-1-1 and fib Model Code 2010",
                )
            count = len(cells.nodes)
            self._notes.rely_on(fitted.CRACK_ROUGHNESS)
            return ConcreteBody(
                region,
                points,
                cells,
                [concrete],
                np.zeros(count, dtype=np.int64),
                np.full(count, thickness),
                self._notes.choose(f"{key}.poisson", table.poisson, POISSON, "", "EN 1992-1-1"),
                np.isin(cells.nodes, plated_cover).sum(axis=1) < cells.nodes.shape[1] if case.bar else None,
                expansion * case.temperature_change,
            )
        assert table.modulus is not None
        if table.may_be_in_gigapascals:
            self._notes.warn(
                f"{key}.modulus is {table.modulus:g} MPa, as soft as rubber or a soft adhesive. If you mean GPa, write "
                f'"{table.modulus:g} GPa". Writing "{table.modulus:g} MPa" ends this warning.'
            )
        poisson = self._notes.choose(
            f"{key}.poisson", table.poisson, 0.3 if table.modulus_across else 0.2, "", "a usual value"
        )
        solid = LinearElasticity(
            table.modulus,
            poisson,
            table.modulus_across or table.modulus,
            table.shear_modulus or table.modulus / (2.0 + 2.0 * poisson),
            poisson if table.poisson_across is None else table.poisson_across,
            table.angle,
            expansion,
            expansion if table.expansion_across is None else table.expansion_across,
        )
        return ElasticBody(
            region, points, cells, solid, thickness, case.state == "plane-stress", case.temperature_change
        )
