"""Where the FRP may end, and what it is bonded to. Chapter 14, and section 1.2.1.4."""

import math
from collections.abc import Iterator

from bondfem.case.units import factor
from bondfem.design.checks.check import Finding, Working, worst
from bondfem.design.checks.girder.bending_along import BendingAlong
from bondfem.design.checks.girder.crack_pattern import stretches
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.design.checks.girder.plate_ends import End, forces_at, wraps_over
from bondfem.design.checks.girder.shear_along import ShearPlace
from bondfem.design.codes.aci.materials import (
    development_length,
    show_debonding_strain,
    show_laminate,
    weakest_concrete,
)
from bondfem.design.codes.aci.shear import AciShear, show_wrap_strain

LEAST_STRENGTH, LEAST_PULL_OFF = 17.0, 200.0 * factor("psi", "stress")
_GROOVE_BOND = 6.9


def substrate(girder: DesignGirder, _: float) -> Finding:
    w, measured = Working(), [girder.face(sign).pull_off_strength for sign in (1.0, -1.0)]
    strength = w.given("f'c", weakest_concrete(girder.case), "MPa", "specified strength of the concrete")
    findings = [Finding(LEAST_STRENGTH, strength, "MPa", w)]
    if pull_off := min(filter(None, measured), default=None):
        w.given("f_t", pull_off, "MPa", "pull-off strength")
        findings.append(Finding(LEAST_PULL_OFF, pull_off, "MPa", w))
    return worst(findings, "")


class AciEnds:
    def __init__(self, web: AciShear, bare: BendingAlong) -> None:
        self._girder, self._web, self._bare = web.girder, web, bare

    def development(self, end: End, load: float) -> Iterator[Finding]:
        """A plate runs l_df past the point where the factored moment falls to the cracking moment."""
        if end.strip.grooved:
            return
        girder, w = self._girder, Working()
        f_c = show_laminate(w, girder, end.number)
        w.given("E_f", end.plate.modulus, "MPa", "modulus")
        needed = development_length(girder.case, end.plate)
        w.let("l_df", "√({E_f}·{nt_f}/√({f'c}))", needed, "mm", "eq. 14.1.3")
        modulus = w.given("S", girder.sections.outline.section_modulus(end.sign), "mm³", "gross section modulus")
        cracking = w.let("M_cr", "0.62·√({f'c})·{S}", 0.62 * math.sqrt(f_c) * modulus, "Nmm", "ACI 318, 19.2.3.1")
        cracked = stretches(girder.grid, girder.moments(load, end.sign) - cracking)
        if edges := [edge for edge, _ in end.outer_cracks(cracked)]:
            edge = min(edges, key=lambda x: abs(x - end.x))
            length = w.given("l", abs(edge - end.x), "mm", "length beyond the point where M_u = M_cr")
            arrangement = girder.bending_arrangement(load, end.sign, edge)
            note = "The plate ends in cracked concrete." * (not length)
            yield Finding(needed, length, "mm", w, end.x, end.strip.part, note, arrangement)

    def cut_off(self, end: End, load: float) -> Iterator[Finding]:
        """On a continuous girder it runs past the point of contraflexure."""
        girder = self._girder
        stretched = stretches(girder.grid, girder.moments(load, end.sign) - 1.0)
        own = [one for one in stretched if one[0] < end.plate.end and end.plate.start < one[1]]
        if not own:
            return
        edge, w = own[0][0] if end.inwards > 0.0 else own[-1][1], Working()
        if min(abs(edge - x) for x in (*girder.case.ends, *girder.case.supports)) < 0.1 * girder.height:
            return  # the moment ends at a support, and not by changing its sign
        depth = w.given("d", girder.effective_depth[end.sign], "mm", "effective depth")
        needed = w.let("l_min", "max({d}/2, 150)", max(0.5 * depth, 150.0), "mm")
        length = w.given("l", max(end.inwards * (edge - end.x), 0.0), "mm", "length beyond the contraflexure")
        yield Finding(needed, length, "mm", w, end.x, end.strip.part)

    def peeling(self, end: End, load: float) -> Iterator[Finding]:
        girder, w = self._girder, Working()
        station, moment, shear = forces_at(girder, end, load)
        if end.strip.grooved or moment <= 0.0:
            return
        concrete = self._web.show_concrete(w, ShearPlace(station, end.x, end.sign, shear, shear, 1.0))
        limit = w.let("V_lim", "0.67·{V_c}", 0.67 * concrete, "N")
        w.given("V_u", shear, "N", "shear at the end")
        wraps = wraps_over(girder, end)
        if shear <= limit or not wraps:
            note = "The ends need U-wraps." * (shear > limit)
            yield Finding(shear, limit, "N", w, end.x, end.strip.part, note)
            return
        depth, wrap = w.value("d"), wraps[0]
        strain = show_debonding_strain(w, girder, end.number)
        w.given("A_f", end.strip.area, "mm²", "area of the plate")
        force = w.let(
            "T_f", "{A_f}·{E_f}·{ε_fd}", end.strip.area * end.plate.modulus * strain, "N", "its largest force"
        )
        stress = wrap.modulus * max(show_wrap_strain(w, girder.case, wrap, depth), 1e-9)
        needed = w.let("A_anchor", "{T_f}/({E_f}·{ε_fe})", force / stress, "mm²", "eq. 14.1.2")
        start, stop = girder.case.extent(wrap)
        near, far = sorted((end.x, end.x + end.inwards * depth))
        area = 2.0 * wrap.plies * wrap.thickness * min(wrap.coverage, 1.0) * (min(stop, far) - max(start, near))
        w.given("A_wrap", area, "mm²", "both legs of the wrap, within d of the end")
        yield Finding(needed, area, "mm²", w, end.x, end.strip.part, "The shear asks for U-wraps, which are there.")

    def groove_development(self, end: End, load: float) -> Iterator[Finding]:
        """From the point where the bare section no longer suffices."""
        if not end.strip.grooved or not (needed := self._bare.overloaded_stretch(end.plate, load)):
            return
        w, edge = Working(), needed[0] if end.inwards > 0.0 else needed[1]
        stress = end.plate.modulus * show_debonding_strain(w, self._girder, end.number)
        a = w.given("a_b", end.plate.thickness, "mm", "thickness of a strip")
        b = w.given("b_b", end.plate.width, "mm", "its depth")
        w.given("τ_b", _GROOVE_BOND, "MPa", "mean bond strength")
        length = a * b * stress / (2.0 * (a + b) * _GROOVE_BOND)
        w.let("l_db", "{a_b}·{b_b}·{E_f}·{ε_fd}/(2·({a_b} + {b_b})·{τ_b})", length, "mm")
        given = w.given("l", abs(edge - end.x), "mm", "length beyond the point where the bare section suffices")
        yield Finding(length, given, "mm", w, end.x, end.strip.part)

    def groove_size(self, _: float) -> Finding:
        findings = []
        for plate, strip in zip(self._girder.case.plate, self._girder.strips, strict=True):
            for size, share, own in ((plate.groove_width, 3.0, "thickness"), (plate.groove_depth, 1.5, "width")):
                if size is not None:
                    w = Working()
                    w.given("s", getattr(plate, own), "mm", f"the strip's {own}")
                    least = w.let("g_min", f"{share:g}·{{s}}", share * getattr(plate, own), "mm")
                    w.given("g", size, "mm", "the groove's size in that direction")
                    findings.append(Finding(least * (1.0 - 1e-9), size, "mm", w, part=strip.part))
        return worst(findings, "no groove's size is given; cut each at least 3 thicknesses wide and 1.5 widths deep")
