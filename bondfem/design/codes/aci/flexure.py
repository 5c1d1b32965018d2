"""The flexural strength φM_n: of a strengthened section by chapter 10, and of a bare one by ACI 318, 22.2."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.design.checks.check import Working
from bondfem.design.checks.girder.bending_along import BendingAlong, Resistance
from bondfem.design.checks.girder.girder import DesignGirder, sign_of
from bondfem.design.codes.aci.materials import (
    concrete_modulus,
    development_length,
    require_reinforced_concrete,
    show_debonding_strain,
    show_rupture,
    weakest_concrete,
)
from bondfem.parts import Part, PartKind
from bondfem.sections.diagram import Diagram
from bondfem.sections.plane_section import Layer, Plane, PlaneSection

_CRUSHING_STRAIN, _TENSION_CONTROLLED, _FRP_FACTOR = 0.003, 0.005, 0.85
_BLOCK_STRESS = 0.85  # of f'c; ACI 318, 22.2.2.4.1


def block_factor(strength: float) -> float:
    """Return β_1, the stress block's depth over that of the neutral axis, from f'c [MPa]. ACI 318, table 22.2.2.4.3."""
    return min(max(0.85 - 0.05 * (strength - 28.0) / 7.0, 0.65), 0.85)


def stress_block(strength: float, modulus: float) -> Diagram:
    """Return the diagram that gives the stress block of ACI 318, 22.2.2.4, when the face crushes. Units: MPa."""
    step, stress = (1.0 - block_factor(strength)) * _CRUSHING_STRAIN, _BLOCK_STRESS * strength
    return Diagram([0.0, step, (1.0 + 1e-9) * step, _CRUSHING_STRAIN], [0.0, 0.0, stress, stress], modulus)


def peak_strain(strength: float, modulus: float) -> float:
    """Return ε'c, the strain at the peak of the guide's parabola, from f'c and E_c [MPa]."""
    return 1.7 * strength / modulus


def parabola(strength: float, modulus: float) -> Diagram:
    """Return the parabola whose integrals over a rectangle are the guide's α_1 and β_1. Units: MPa."""
    peak = peak_strain(strength, modulus)

    def curve(strains: Floats) -> Floats:
        return strength * strains / peak * (2.0 - strains / peak)

    return Diagram.sampled(curve, 2.0 * peak, modulus)


def frp_layers(girder: DesignGirder, x: float, sign: float, developed: bool = False) -> list[Layer]:
    """Each plate that a moment of this sign stretches. Its offset is -ε_bi, from the cracked, elastic, bare section."""
    layers = []
    for number, plate in enumerate(girder.case.plate):
        margin = development_length(girder.case, plate) if developed and plate.mounting == "surface" else 0.0
        if sign_of(plate) == sign and plate.start + margin <= x <= plate.end - margin:
            depth = min(girder.sections.turned(plate.centre_depth(girder.height), sign), girder.height)
            moment = max(girder.sections.bonding_moments(number, x, sign)[0], 0.0)
            at_bonding = girder.sections.bare(x, sign).strained_by(moment).strain(depth)
            part = Part(PartKind.PLATE, number)
            layers.append(Layer(depth, girder.strips[number].area, plate.modulus, offset=-at_bonding, part=part))
    return layers


class _AtFailure(NamedTuple):
    """A section in the state in which it fails. Units: N, mm."""

    section: PlaneSection
    plane: Plane
    crushes: bool
    axis: float
    force: float  # of the concrete
    depth: float  # at which it acts


class AciBending(BendingAlong):
    """A plate on the surface counts only from its development length on."""

    demand_symbol = "M_u"

    def __init__(self, girder: DesignGirder, strengthened: bool = True) -> None:
        super().__init__(girder)
        self._strengthened = strengthened
        self._strength, self._modulus = weakest_concrete(girder.case), concrete_modulus(girder.case)
        self._block = stress_block(self._strength, self._modulus)
        self._parabola = parabola(self._strength, self._modulus)
        self._at_failure = cache(self._analysed)

    def _analysed(self, sign: float, steel: tuple[Layer, ...], plates: tuple[Layer, ...]) -> _AtFailure:
        """A bare section takes the stress block. With plates the concrete need not crush, so it takes the parabola."""
        turned = self.girder.sections.turned
        corners = [(turned(depth, sign), width) for depth, width in self.girder.case.section.corners]
        diagram = self._parabola if plates else self._block
        if sign < 0.0:
            corners.reverse()
        section = PlaneSection.exact(corners, diagram, (*steel, *plates), _CRUSHING_STRAIN)
        failure = section.failure()
        plane = failure.plane
        axis = -plane.top_strain / plane.curvature if plane.curvature else 0.0
        return _AtFailure(section, plane, failure.mode == "crushing", axis, *section.compression(plane))

    def resistance_of(self, station: int, sign: float, w: Working | None) -> Resistance:
        w, girder, x = w or Working(), self.girder, float(self.girder.stations[station])
        require_reinforced_concrete(girder.case)
        plates = tuple(
            layer._replace(limit=show_debonding_strain(w, girder, layer.part.index or 0), mode="debonding")
            for layer in (frp_layers(girder, x, sign, developed=True) if self._strengthened else ())
        )
        steel = tuple(layer._replace(hardening=0.0, limit=math.inf) for layer in girder.sections.bare(x, sign).layers)
        state = self._at_failure(sign, steel, plates)
        if not state.axis:
            return Resistance(w.given("φM_n", 0.0, "Nmm", "no reinforcement is in tension"), "crushing")
        self._show_concrete(w, state, has_plates=bool(plates))
        of_steel = self._show_moment(w, "s", steel, state)
        of_plates = self._show_moment(w, "f", plates, state) if plates else 0.0
        factor = self._show_reduction(w, steel, state.plane)
        equation = "{φ}·({M_ns} + 0.85·{M_nf})" if plates else "{φ}·{M_ns}"
        meaning = "eq. 10.2.10d, with ψ_f = 0.85" if plates else ""
        moment = w.let("φM_n", equation, max(factor * (of_steel + _FRP_FACTOR * of_plates), 0.0), "Nmm", meaning)
        if state.crushes:
            return Resistance(moment, "crushing")
        first = max(plates, key=lambda one: one.strain(state.plane) / one.limit)
        plate = girder.case.plate[first.part.index or 0]
        breaks = math.isclose(first.limit, 0.9 * show_rupture(Working(), girder.case, plate, "").strain)
        return Resistance(moment, "rupture" if breaks else "debonding")

    def _show_concrete(self, w: Working, state: _AtFailure, has_plates: bool) -> None:
        strength, corners = self._strength, state.section.corners
        peak = peak_strain(strength, self._modulus)
        w.given("f'c", strength, "MPa", "specified strength of the concrete")
        if has_plates:
            w.given("E_c", self._modulus, "MPa", "its modulus")
            w.let("ε'c", "1.7·{f'c}/{E_c}", peak, "", "peak of the parabola")
        w.given("c", state.axis, "mm", "depth of the neutral axis, from equilibrium")
        strain = w.given("ε_c", -state.plane.top_strain, "", "strain of the compressed face")
        width = corners[0][1]
        reach = state.axis * (1.0 if has_plates else block_factor(strength))
        is_rectangle = float(np.interp(reach, *np.array(corners).T)) == width
        if not is_rectangle or strain > 2.0 * peak and has_plates:
            w.given("C", state.force, "N", "force in the concrete, integrated over the outline")
            w.given("y", state.depth, "mm", "its depth")
            return
        w.given("b", width, "mm", "width of the compressed face")
        if has_plates:
            block = w.let("β_1", "(4·{ε'c} − {ε_c})/(6·{ε'c} − 2·{ε_c})", 2.0 * state.depth / state.axis)
            level = state.force / (strength * block * width * state.axis)
            w.let("α_1", "(3·{ε'c}·{ε_c} − {ε_c}^2)/(3·{β_1}·{ε'c}^2)", level)
        else:
            w.given("β_1", block_factor(strength), "", "ACI 318, table 22.2.2.4.3")
            w.given("α_1", _BLOCK_STRESS, "", "ACI 318, 22.2.2.4.1")
        w.let("C", "{α_1}·{f'c}·{β_1}·{b}·{c}", state.force, "N", "force in the concrete")
        w.let("y", "{β_1}·{c}/2", state.depth, "mm", "its depth")

    def _show_moment(self, w: Working, kind: str, layers: tuple[Layer, ...], state: _AtFailure) -> float:
        """Of the steel ("s") or of the FRP ("f"), about the concrete's force."""
        terms = []
        for i, layer in enumerate(layers, start=1):
            own = f"{kind}{i}" if len(layers) > 1 else kind
            area, depth, strain, stress = (f"{letter}_{own}" for letter in ("A", "d", "ε", "f"))
            w.given(area, layer.area, "mm²", str(layer.part))
            w.given(depth, layer.depth, "mm", "its depth")
            equation = f"{{ε_c}}·({{{depth}}} − {{c}})/{{c}}"
            if kind == "f":
                w.given("ε_bi", -layer.offset, "", "strain of the cracked section at bonding, 10.2.3")
                equation += " − {ε_bi}"
            w.let(strain, equation, layer.strain(state.plane))
            w.given(stress, layer.stress(state.plane), "MPa", "its stress, up to f_y" if kind == "s" else "its stress")
            terms.append(f"{{{area}}}·{{{stress}}}·({{{depth}}} − {{y}})")
        moment = sum(one.area * one.stress(state.plane) * (one.depth - state.depth) for one in layers)
        return w.let(f"M_n{kind}", " + ".join(terms), moment, "Nmm")

    def _show_reduction(self, w: Working, steel: tuple[Layer, ...], plane: Plane) -> float:
        """Eq. 10.2.7. It falls below 0.9 also when debonding keeps the steel from straining."""
        if (deepest := max(steel, key=lambda layer: layer.depth, default=None)) is None:
            return w.given("φ", 0.65, "", "there is no steel")
        strain = w.given("ε_t", deepest.strain(plane), "", "strain of the deepest steel")
        at_yield = w.given("ε_sy", min(deepest.yield_strength / deepest.modulus, 0.0049), "", "its yield strain")
        factor = min(max(0.65 + 0.25 * (strain - at_yield) / (_TENSION_CONTROLLED - at_yield), 0.65), 0.9)
        return w.let(
            "φ", "min(max(0.65 + 0.25·({ε_t} − {ε_sy})/(0.005 − {ε_sy}), 0.65), 0.9)", factor, "", "eq. 10.2.7"
        )
