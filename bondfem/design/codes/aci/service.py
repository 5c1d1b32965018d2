"""Stresses in service, in the cracked, elastic section with its FRP. Sections 10.2.8 to 10.2.10."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from bondfem.design.checks.check import Finding, Working, worst
from bondfem.design.checks.girder.girder import DesignGirder, without_plates
from bondfem.design.codes.aci.flexure import frp_layers
from bondfem.design.codes.aci.materials import (
    CREEP_RUPTURE,
    concrete_modulus,
    fibre_of,
    require_reinforced_concrete,
    show_rupture,
    weakest_concrete,
)
from bondfem.sections.actions import SIGNS
from bondfem.sections.cracking import cracked_section
from bondfem.sections.plane_section import Layer


class _Cracked(NamedTuple):
    """The guide's equation for f_s,s, for any outline and any number of layers."""

    steel: list[Layer]
    plates: list[Layer]
    axis: float
    depth: float  # of the concrete's force

    def show_curvature(self, w: Working, moment: float) -> float:
        w.given("M_s", moment, "Nmm", "moment under all loads, with no factors")
        w.given("kd", self.axis, "mm", "depth of the neutral axis, cracked and elastic")
        w.given("y", self.depth, "mm", "depth of the concrete's force; kd/3 in a rectangle")
        relief = sum(-one.offset * one.area * one.modulus * (one.depth - self.depth) for one in self.plates)
        w.given("M_bi", relief, "Nmm", "Σ ε_bi A_f E_f (d_f − y)")
        layers = (*self.steel, *self.plates)
        stiffness = sum(one.area * one.modulus * (one.depth - self.depth) * (one.depth - self.axis) for one in layers)
        w.given("EI", stiffness, "Nmm²", "Σ A E (d − y)(d − kd), of steel and FRP")
        return w.let("κ", "({M_s} + {M_bi})/{EI}", (moment + relief) / stiffness, "1/mm", "10.2.10.1")


class AciService:
    """`girder` has linear concrete, and loads without factors."""

    def __init__(self, girder: DesignGirder) -> None:
        self._girder, self._cracked = girder, cache(self._cracked_section)

    def _cracked_section(self, station: int, sign: float) -> _Cracked | None:
        if not (plates := frp_layers(self._girder, float(self._girder.stations[station]), sign)):
            return None
        case, steel = self._girder.case, list(without_plates(self._girder.section(station, sign)).layers)
        section = cracked_section(
            self._girder.sections.outline,
            concrete_modulus(case),
            np.array([layer.modulus * layer.area for layer in (*steel, *plates)]),
            np.array([layer.depth for layer in (*steel, *plates)]),
            sign,
        )
        return _Cracked(steel, plates, section.neutral_axis, section.compression_depth)

    def _states(self, load: float) -> Iterator[tuple[_Cracked, float, float]]:
        """Each strengthened section with its moment and its place."""
        require_reinforced_concrete(self._girder.case)
        for sign in SIGNS:
            moments = self._girder.station_moments(load, sign)
            for station in np.flatnonzero(moments > 1.0).tolist():
                if section := self._cracked(station, sign):
                    yield section, float(moments[station]), float(self._girder.stations[station])

    def _layers(self, load: float, kind: str) -> Iterator[Finding]:
        case = self._girder.case
        for section, moment, x in self._states(load):
            for layer in getattr(section, kind):
                w = Working()
                curvature = section.show_curvature(w, moment)
                w.given("d", layer.depth, "mm", f"depth of {layer.part}")
                stress = layer.modulus * (curvature * (layer.depth - section.axis) + layer.offset)
                if kind == "steel":
                    w.given("E_s", layer.modulus, "MPa", "its modulus")
                    w.let("f_s,s", "{E_s}·{κ}·({d} − {kd})", stress, "MPa")
                    w.given("f_y", layer.yield_strength, "MPa", "specified yield strength")
                    limit = w.let("f_lim", "0.8·{f_y}", 0.8 * layer.yield_strength, "MPa", "eq. 10.2.8a")
                else:
                    plate = case.plate[layer.part.index]
                    strength, share = show_rupture(w, case, plate, str(layer.part))[0], CREEP_RUPTURE[fibre_of(plate)]
                    w.given("ε_bi", -layer.offset, "", "strain at bonding")
                    w.let("f_f,s", "{E_f}·({κ}·({d} − {kd}) − {ε_bi})", stress, "MPa", "10.2.10.2")
                    limit = w.let("f_lim", f"{share:g}·{{f_fu}}", share * strength, "MPa", "table 10.2.9")
                yield Finding(stress, limit, "MPa", w, x, layer.part)

    def steel(self, load: float) -> Finding:
        return worst(self._layers(load, "steel"), "no plate is stretched")

    def creep_rupture(self, load: float) -> Finding:
        return worst(self._layers(load, "plates"), "no plate is stretched")

    def concrete(self, load: float) -> Finding:
        case, findings = self._girder.case, []
        for section, moment, x in self._states(load):
            w = Working()
            stress = section.show_curvature(w, moment) * section.axis
            stress *= w.given("E_c", concrete_modulus(case), "MPa", "modulus of the concrete")
            w.let("f_c,s", "{E_c}·{κ}·{kd}", stress, "MPa")
            f_c = w.given("f'c", weakest_concrete(case), "MPa", "its specified strength")
            findings.append(Finding(stress, w.let("f_lim", "0.6·{f'c}", 0.6 * f_c, "MPa"), "MPa", w, x))
        return worst(findings, "no plate is stretched")
