"""Mean, characteristic or design values: what a check makes of the mean strengths in a case."""

import math
from dataclasses import dataclass, fields, replace

import numpy as np

from bondfem.case.design import Design
from bondfem.case.designations import CLASS_MARGIN
from bondfem.design.checks.check import Working
from bondfem.materials.concrete import sargin_stress
from bondfem.sections.diagram import Diagram, sargin_diagram
from bondfem.sections.plane_section import Layer, PlaneSection


@dataclass(frozen=True)
class Basis:
    """The fields have the names of their keys in [design]."""

    values: str
    permanent_factor: float = 1.0
    variable_factor: float = 1.0
    concrete_factor: float = 1.0
    steel_factor: float = 1.0
    plate_factor: float = 1.0
    bond_factor: float = 1.0
    long_term_factor: float = 1.0
    steel_fractile: float = 1.0
    plate_fractile: float = 1.0

    @classmethod
    def of(cls, design: Design, values: str) -> "Basis":
        endings = {"mean": (), "characteristic": ("fractile",), "design": ("fractile", "factor")}[values]
        names = [field.name for field in fields(cls) if field.name.endswith(endings) and hasattr(design, field.name)]
        return cls(values, **{name: getattr(design, name) for name in names})

    @property
    def is_mean(self) -> bool:
        return self.values == "mean"

    def cylinder(self, mean: float) -> float:
        """f_ck, or f_cm for mean values."""
        return mean if self.is_mean else max(mean - CLASS_MARGIN, mean / 3.0)

    def concrete(self, mean: float) -> float:
        return self.long_term_factor * self.cylinder(mean) / self.concrete_factor

    def characteristic_steel(self, strength: float, grade: str | None = None) -> float:
        """The strength of a grade is a characteristic one already."""
        return strength * (1.0 if grade else self.steel_fractile)

    def steel(self, strength: float, grade: str | None = None) -> float:
        return self.characteristic_steel(strength, grade) / self.steel_factor

    def plate(self, mean: float) -> float:
        return self.plate_fractile * mean / self.plate_factor

    def factored(self, w: Working, force: float) -> float:
        """The demand on a single plate or bar, with its working."""
        w.given("F", force, "N", "force")
        w.given("γ_Q", self.variable_factor, "", "partial factor on it")
        return w.let("F_E", "{γ_Q}·{F}", self.variable_factor * force, "N")

    def applied_to(self, section: PlaneSection) -> PlaneSection:
        """A section of mean strengths with these instead: parabola and rectangle, and steel that does not harden."""
        if self.is_mean:
            return section
        strongest = min(max(self.cylinder(diagram.strength) for diagram in section.diagrams), 90.0)
        return replace(
            section,
            diagrams=[self._parabola(diagram) for diagram in section.diagrams],
            layers=[self._layer(layer) for layer in section.layers],
            crushing_strain=0.0035 if strongest <= 50.0 else 0.0026 + 0.035 * (0.9 - strongest / 100.0) ** 4,
        )

    def _parabola(self, mean: Diagram) -> Diagram:
        """EN 1992-1-1, table 3.1. Above C50/60, a curve with the same area stands for the power law."""
        f_ck = min(self.cylinder(mean.strength), 90.0)
        if f_ck <= 50.0:
            return sargin_diagram(self.concrete(mean.strength), 0.002, 2.0, mean.modulus)
        peak, exponent = 0.002 + 0.085e-3 * (f_ck - 50.0) ** 0.53, 1.4 + 23.4 * (0.9 - f_ck / 100.0) ** 4
        shapes, eta = np.linspace(1.1, 2.0, 19)[:, None], np.linspace(0.005, 0.995, 100)
        areas = sargin_stress(1.0, eta, shapes).mean(axis=1)
        shape = float(np.interp(exponent / (exponent + 1.0), areas, shapes[:, 0]))
        return sargin_diagram(self.concrete(mean.strength), peak, shape, mean.modulus)

    def _layer(self, layer: Layer) -> Layer:
        if layer.yield_strength == math.inf:
            return layer._replace(limit=self.plate(layer.limit))
        strength = self.steel(layer.yield_strength, layer.grade)
        return layer._replace(yield_strength=strength, hardening=0.0, limit=0.9 * layer.limit)
