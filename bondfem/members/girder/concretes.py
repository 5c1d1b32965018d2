"""A girder's outline and the concretes in it."""

from dataclasses import replace

from bondfem import fitted
from bondfem.case.girder import Girder
from bondfem.case.section import ConcreteLayer, GirderConcrete
from bondfem.materials.concrete import ConcreteProperties
from bondfem.notes import Notes
from bondfem.sections.outline import Outline

_SOURCES = {
    "modulus": ("MPa", "EN 1992-1-1, table 3.1"),
    "tensile_strength": ("MPa", "EN 1992-1-1, table 3.1"),
    "peak_strain": ("", "EN 1992-1-1, table 3.1"),
    "fracture_energy": ("N/mm", "fib Model Code 2010, eq. 5.1-9"),
    "crushing_energy": ("N/mm", "Nakamura and Higai (2001)"),
}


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


def _properties(table: GirderConcrete | ConcreteLayer, key: str, case: Girder, notes: Notes) -> ConcreteProperties:
    notes.check_range(f"{key}.strength", table.strength, 15, 98, "MPa", "the concrete law")
    material = ConcreteProperties.of(
        table.strength, table.modulus, table.tensile_strength, table.fracture_energy, table.crushing_energy
    )
    if case.analysis.dimension == 1 and table.fracture_energy is None:
        # With all of the energy, a slab would stay uncracked up to 1.5 times its cracking moment. Real ones do not.
        share = fitted.CRACK_ENERGY_SHARE
        notes.rely_on(share)
        material = replace(material, fracture_energy=share.value * material.fracture_energy)
        source = f"{share.value:g} of fib Model Code 2010, eq. 5.1-9, fitted to the deflections of EN 1992-1-1"
        notes.default(f"{key}.fracture_energy", material.fracture_energy, "N/mm", source)
    for name, (unit, source) in _SOURCES.items():
        notes.choose(f"{key}.{name}", getattr(table, name, None), getattr(material, name), unit, source)
    return material
