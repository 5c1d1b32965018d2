"""A girder's outline and the concretes in it."""

from dataclasses import replace

from bondfem.arrays import Floats
from bondfem.case.girder import Girder
from bondfem.case.section import ConcreteLayer, GirderConcrete
from bondfem.materials.concrete import ConcreteProperties
from bondfem.notes import Notes
from bondfem.sections.cracking import cracked_section
from bondfem.sections.outline import Outline

_SOURCES = {
    "modulus": ("MPa", "EN 1992-1-1, table 3.1"),
    "tensile_strength": ("MPa", "EN 1992-1-1, table 3.1"),
    "peak_strain": ("", "EN 1992-1-1, table 3.1"),
    "fracture_energy": ("N/mm", "fib Model Code 2010, eq. 5.1-9"),
    "crushing_energy": ("N/mm", "Nakamura and Higai (2001)"),
}
# With all of the fracture energy, a slab would stay uncracked up to 1.5 times its cracking moment. Real members do not,
# as shrinkage has already stretched their faces.
_ENERGY_LEFT = 0.3


class Concretes:
    def __init__(self, case: Girder, notes: Notes) -> None:
        self.outline = Outline(case.section.corners)
        self.tables: list[GirderConcrete | ConcreteLayer] = [case.concrete, *case.concrete.layer]
        self.layers = [(layer.top, layer.bottom) for layer in case.concrete.layer]
        keys = ["concrete", *(f"concrete.layer.{i}" for i in range(len(self.layers)))]
        self.materials = [_properties(table, key, case, notes) for table, key in zip(self.tables, keys, strict=True)]
        self.main = self.materials[0]
        if "unit_weight" not in case.concrete.model_fields_set:
            notes.default("concrete.unit_weight", 25.0, "kN/m³", "EN 1991-1-1, reinforced concrete")

    def layer_at(self, depth: float) -> int:
        depth = min(max(depth, 0.0), self.outline.height)
        return next((i for i, (top, bottom) in enumerate(self.layers, start=1) if top <= depth <= bottom), 0)

    def table_at(self, depth: float) -> GirderConcrete | ConcreteLayer:
        return self.tables[self.layer_at(depth)]

    def cracked_section(self, stiffness: Floats, depths: Floats, sign: float) -> tuple[float, float]:
        """Return the neutral axis [mm] and E I [Nmm²] for these E A [N] at depths from the compressed face."""
        section = cracked_section(self.outline, self.main.modulus, stiffness, depths, sign)
        return section.neutral_axis, section.bending_stiffness


def _properties(table: GirderConcrete | ConcreteLayer, key: str, case: Girder, notes: Notes) -> ConcreteProperties:
    notes.check_range(f"{key}.strength", table.strength, 15, 98, "MPa", "the concrete law")
    material = ConcreteProperties.of(
        table.strength, table.modulus, table.tensile_strength, table.fracture_energy, table.crushing_energy
    )
    if case.analysis.dimension == 1 and table.fracture_energy is None:
        material = replace(material, fracture_energy=_ENERGY_LEFT * material.fracture_energy)
        source = f"{_ENERGY_LEFT:g} of fib Model Code 2010, eq. 5.1-9, calibrated to the deflections of EN 1992-1-1"
        notes.default(f"{key}.fracture_energy", material.fracture_energy, "N/mm", source)
    for name, (unit, source) in _SOURCES.items():
        notes.choose(f"{key}.{name}", getattr(table, name, None), getattr(material, name), unit, source)
    return material
