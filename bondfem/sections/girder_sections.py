"""The plane section at a place along a girder, with its prestress and the strain at which each plate was bonded."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bondfem.case.girder import Girder
from bondfem.case.materials import Tensile
from bondfem.case.reinforcement import Rebar, Tendon
from bondfem.materials.concrete import ConcreteProperties
from bondfem.parts import Part, PartKind
from bondfem.sections.diagram import Diagram
from bondfem.sections.outline import Outline
from bondfem.sections.plane_section import Layer, Plane, PlaneSection
from bondfem.sections.prestress import effective_prestress, pieces, plate_prestress
from bondfem.sections.restraint import restraint
from bondfem.sections.statics import permanent_loads, raised_loads, with_reactions


class GirderSections:
    """`diagram` gives each concrete's stress-strain diagram."""

    def __init__(self, case: Girder, diagram: Callable[[ConcreteProperties], Diagram] = Diagram.mean) -> None:
        self.case = case
        self.outline = Outline(case.section.corners)
        self.raised = with_reactions(case, raised_loads(case))
        tables = [case.concrete, *case.concrete.layer]
        self.materials = [
            ConcreteProperties.of(table.strength, table.modulus, table.tensile_strength) for table in tables
        ]
        self.weight = with_reactions(case, permanent_loads(case))
        self.restraint = restraint(case, self.outline, self.materials[0].modulus)
        self.permanent = self.weight + self.restraint
        self._diagrams = [diagram(material) for material in self.materials]
        self._fibres = self.outline.fibres([(layer.top, layer.bottom) for layer in case.concrete.layer], panels=40)

    def bare(self, x: float, sign: float) -> PlaneSection:
        """The section without plates. `sign` is +1 where it sags, and -1 where it hogs."""
        case, (depth, area, which) = self.case, self._fibres
        layers = [
            self._steel(steel, x, sign)._replace(part=Part(PartKind(kind), i), grade=steel.grade)
            for kind in ("rebar", "tendon")
            for i, steel in enumerate(getattr(case, kind))
            if self._covers(steel, x)
        ]
        section = PlaneSection(self.turned(depth, sign), area, self._diagrams, which, layers)
        if not any(layer.offset for layer in layers):
            return section
        # The effective prestress holds under the permanent loads, so the tendons are bonded at that strain.
        pulled = [
            layer._replace(modulus=1e-9, yield_strength=np.inf, offset=layer.offset * layer.modulus * 1e9)
            if layer.offset
            else layer
            for layer in layers
        ]
        plane = replace(section, layers=pulled).under(sign * float(self.permanent.moment(x)), cracked=False) or Plane(
            0.0, 0.0
        )
        return replace(
            section,
            layers=[
                layer._replace(offset=layer.offset - plane.strain(layer.depth)) if layer.offset else layer
                for layer in layers
            ],
        )

    def plated(self, x: float, sign: float, limits: Mapping[int, float] | None = None) -> PlaneSection:
        """`limits` gives the added strain at which a plate debonds, by its number."""
        section = self.bare(x, sign)
        layers = list(section.layers)
        for i, plate in enumerate(self.case.plate):
            if plate.start <= x <= plate.end:
                depth = self.turned(plate.centre_depth(self.outline.height), sign)
                prestrain = float(plate_prestress(plate, x)) / plate.modulus
                layer = _layer(plate, depth, plate.count * plate.width * plate.thickness, "rupture")
                debonds = prestrain + (limits or {}).get(i, np.inf)
                if debonds < layer.limit:
                    layer = layer._replace(limit=debonds, mode="intermediate-debonding")
                found = self.at_bonding(section, i, x, sign).strain(depth)
                layers.append(
                    layer._replace(offset=prestrain - found, prestrain=prestrain, part=Part(PartKind.PLATE, i))
                )
        return replace(section, layers=layers)

    def turned(self, depth: Any, sign: float) -> Any:
        return depth if sign > 0.0 else self.outline.height - depth

    def bonding_forces(self, number: int) -> tuple[float, float]:
        """The sum of the raised loads while this plate is bonded, and the highest before."""
        force = highest = 0.0
        if any(number in (stage.bond or ()) for stage in self.case.stage):
            for stage in self.case.stage:
                if number in (stage.bond or ()):
                    break
                force = force if stage.force is None else stage.force
                highest = max(highest, force)
        return force, highest

    def bonding_moments(self, number: int, x: float, sign: float) -> list[float]:
        permanent, unit = float(self.permanent.moment(x)), float(self.raised.moment(x))
        return [sign * (permanent + force * unit) for force in self.bonding_forces(number)]

    def at_bonding(self, bare: PlaneSection, number: int, x: float, sign: float) -> Plane:
        now, before = self.bonding_moments(number, x, sign)
        whole = bare.under(before, cracked=False)
        cracking = self.materials[0].tensile_strength / self._diagrams[0].modulus
        cracked = whole is None or max(whole.strain(0.0), whole.strain(self.outline.height)) > cracking
        return bare.under(now, cracked) or Plane(0.0, 0.0)

    def _covers(self, steel: Rebar | Tendon, x: float) -> bool:
        cut = not steel.crosses_joints and any(joint.at == x for joint in self.case.joint)
        return not cut and any(start <= x <= end for start, end in pieces(self.case, steel))

    def _steel(self, steel: Rebar | Tendon, x: float, sign: float) -> Layer:
        if isinstance(steel, Rebar):
            return _layer(steel, self.turned(steel.depth, sign), steel.area, "steel-rupture")
        cuts = [stage.cut for stage in self.case.stage if stage.cut and self.case.tendon[stage.cut.tendon] is steel]
        area = max(steel.area - sum(cut.area for cut in cuts if cut.start <= x <= cut.end), 1e-6)
        stress = float(effective_prestress(self.case, steel, np.array([x]), self.materials[0].modulus)[0])
        layer = _layer(steel, self.turned(float(steel.depth_at(x)), sign), area, "steel-rupture")
        return layer._replace(offset=stress / steel.modulus)


def _layer(material: Tensile, depth: float, area: float, mode: str) -> Layer:
    modulus, proof, strength = material.modulus, material.yield_strength, material.strength
    if proof is None:
        return Layer(depth, area, modulus, limit=(strength or np.inf) / modulus, mode=mode)
    if strength is None:
        return Layer(depth, area, modulus, proof)
    ultimate = material.ultimate_strain or 0.05
    return Layer(
        depth, area, modulus, proof, (strength - proof) / (ultimate - proof / modulus), limit=ultimate, mode=mode
    )
