"""A plate's ends: the anchorage beyond the outermost crack, and tearing off the cover."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bondfem.design.checks.anchorage_rules import ANCHORAGE_RULES, ANY_FIBRE, AnchorageRule, interlaminar_note
from bondfem.design.checks.check import Check, Finding, NotApplicable, Working
from bondfem.design.checks.girder.crack_pattern import CrackPattern
from bondfem.design.checks.girder.force_split import ForceSplits, require_neubauers_girder
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.design.checks.girder.plate_ends import AtEnd, End, forces_at, worst_end
from bondfem.design.checks.girder.span_checks import debonding_sections
from bondfem.design.checks.sources import source_of, title_of
from bondfem.design.checks.strip import require_mean, show_bond_factor
from bondfem.design.rules import debonding_rules as formulas
from bondfem.design.rules.cover_separation import cover_separation_shear
from bondfem.materials.bond.calibrations import CYLINDER_OVER_CUBE

_ADHESIVE = 5000.0 / 2.0  # shear modulus over thickness, as the Empa report assumes them


class EndChecks:
    def __init__(self, girder: DesignGirder, cracks: CrackPattern, splits: ForceSplits) -> None:
        self._girder, self._cracks, self._splits = girder, cracks, splits

    def checks(self) -> list[Check]:
        found = [self.anchorage_check(rule) for rule in ANCHORAGE_RULES]
        for rule in ("aci-440-2002", "teng"):
            found.append(
                self._check(f"{rule}.length", "anchorage length", ANY_FIBRE, partial(self._length, rule), "end")
            )
        found.append(self._check("teng.end-moment", "moment at a plate's end", ANY_FIBRE, self._moment))
        elastic = f"mean values; elastic, uncracked concrete; 2 mm of adhesive with G = 5000 MPa; {ANY_FIBRE}"
        found.append(self._check("taljsten.end-stress", "stress at a plate's end", elastic, self._stress, "end"))
        exempt = "ends within half the height of a support, or on a compressed face, are exempt"
        under = partial(worst_end, self._girder, self._cover, "all ends lie near a support, or on a compressed face")
        title, values = "Tearing off the cover at a plate's end", self._girder.basis.values
        return [*found, Check("cover", title, source_of("teng"), f"plates on the surface; {exempt}", values, under)]

    def anchorage_check(self, rule: str) -> Check:
        at_end = partial(self.anchorage, ANCHORAGE_RULES[rule])
        return self._check(f"{rule}.anchorage", "end anchorage", ANCHORAGE_RULES[rule].validity, at_end, "end")

    def _check(self, name: str, title: str, validity: str, at_end: AtEnd, guards: str = "") -> Check:
        rule, values = name.partition(".")[0], self._girder.basis.values
        under = partial(worst_end, self._girder, at_end, "the concrete is not stretched enough under the plates")
        validity += ". Not for prestressed plates; anchors are not counted"
        return Check(name, title_of(rule, title), source_of(rule), validity, values, under, guards)

    def _require_slack(self, end: End) -> None:
        if end.plate.prestress:
            raise NotApplicable(f"{end.strip.part} is prestressed, and the rule does not anchor a prestress")

    def _outer_cracks(self, end: End, load: float) -> Iterator[tuple[float, float]]:
        return end.outer_cracks(self._cracks.zones(self._girder.moments(load, end.sign), end.sign))

    def anchorage(self, formula: AnchorageRule, end: End, load: float, further: float = 1.0) -> Iterator[Finding]:
        """The outermost crack lies where the moment can crack the face, or up to `further` spacings within."""
        girder, is_neubauers = self._girder, formula is ANCHORAGE_RULES["neubauer"]
        formula.force(Working(), end.strip, girder.basis, 1.0)
        self._require_slack(end)
        if is_neubauers:
            require_neubauers_girder(girder)
        moments = girder.moments(load, end.sign)
        for edge, other in self._outer_cracks(end, load):
            spacing = self._cracks.spacing(girder.nearest(edge, end.plate), end.sign)
            for x in dict.fromkeys((edge, edge + end.inwards * min(further * spacing, 0.5 * abs(other - edge)))):
                w, station = Working(), girder.nearest(x, end.plate)
                w.given(
                    "M_r", np.interp(x, girder.grid, self._cracks.cracking_moment[end.sign]), "Nmm", "cracking moment"
                )
                if further:
                    w.given("s_r", spacing, "mm", "crack spacing: the outermost crack may lie this far within M_r")
                resistance = formula.force(w, end.strip, girder.basis, abs(x - end.x))
                shift = w.given("v", girder.shift(end.sign), "mm", "shift of the tension force")
                moment = w.given("M_E", girder.shifted(moments, np.array([x]), shift)[0], "Nmm", "moment, shifted by v")
                note = "The plate ends in cracked concrete. " * (x == end.x)
                if is_neubauers:
                    force = self._splits.at(end.number, station).show_plate_force(w, moment)
                    note += interlaminar_note(end.strip)
                else:
                    section = girder.section(station, end.sign)
                    layer = section.layer(end.strip.part)
                    assert layer is not None
                    pull = layer.area * layer.stress(section.strained_by(moment))
                    force = w.given("F_E", pull, "N", "force in the plates, in the cracked section")
                arrangement = girder.bending_arrangement(load, end.sign, x, shift)
                yield Finding(force, resistance, "N", w, x, end.strip.part, note.strip(), arrangement)

    def _length(self, rule: str, end: End, load: float) -> Iterator[Finding]:
        end.strip.require_bonded_fibre()
        self._require_slack(end)
        for edge, _ in self._outer_cracks(end, load):
            w = end.strip.describe(Working())
            if rule == "teng":
                cube = end.strip.show_cylinder(w, self._girder.basis) / CYLINDER_OVER_CUBE
                needed = w.let(
                    "l_E", "2·√({E}·{t}/√({f_c}/0.8))", 2.0 * formulas.teng_length(end.strip.stiffness, cube), "mm"
                )
            else:
                needed = w.given("l_E", self._girder.effective_depth[end.sign], "mm", "effective depth")
            length = w.given("l", abs(edge - end.x), "mm", "length beyond the outermost crack")
            yield Finding(needed, length, "mm", w, end.x, end.strip.part)

    def _moment(self, end: End, load: float) -> Iterator[Finding]:
        self._require_slack(end)
        station, moment, _ = forces_at(self._girder, end, load)
        limited, workings = debonding_sections(self._girder, "teng")
        w = workings[end.strip.part]
        capacity = limited(self._girder.section(station, end.sign)).failure().moment
        w.given("M_u", capacity, "Nmm", "capacity of the strengthened section with this limit")
        resistance = w.let("M_R", "0.67·{M_u}", 0.67 * capacity, "Nmm")
        yield Finding(w.given("M_E", max(moment, 0.0), "Nmm", "moment"), resistance, "Nmm", w, end.x, end.strip.part)

    def _cover(self, end: End, load: float) -> Iterator[Finding]:
        girder, basis = self._girder, self._girder.basis
        station, moment, shear = forces_at(self._girder, end, load)
        if moment <= 0.0 or min(abs(end.x - x) for x in girder.case.supports) <= 0.5 * girder.height:
            return
        self._require_slack(end)
        if end.strip.grooved:
            raise NotApplicable(f"{end.strip.part} lies in a groove, and the rule is for plates on the surface")
        steel, w = girder.tension_steel(station, end.sign), Working()
        if not steel.layers:
            raise NotApplicable(f"there is no tension steel at the end of {end.strip.part}, x = {end.x:g} mm")
        width = w.given("b_w", girder.case.section.web_width, "mm", "width of the web")
        depth, area = (
            w.given("d", steel.depth, "mm", "effective depth"),
            w.given("A_s", steel.area, "mm²", "tension steel"),
        )
        resistance = cover_separation_shear(width, depth, area, end.strip.show_cylinder(w, basis))
        w.let("V_c", "max(1.4 − {d}/2000, 1.1)·{b_w}·{d}·({A_s}/({b_w}·{d})·{f_c})^(1/3)", resistance / 1.4, "N")
        resistance = w.let("V_R", "1.4·{V_c}/{γ_b}", resistance / show_bond_factor(w, basis), "N")
        yield Finding(w.given("V_E", shear, "N", "shear at the end"), resistance, "N", w, end.x, end.strip.part)

    def _stress(self, end: End, load: float) -> Iterator[Finding]:
        """Only the load that comes after the face's decompression counts, as in the Empa report."""
        girder, strip, sections = self._girder, end.strip, self._girder.sections
        require_mean(girder.basis)
        strip.require_bonded_fibre()
        self._require_slack(end)
        (_, before, _), unit = forces_at(self._girder, end, 0.0), end.sign * float(sections.raised.moment(end.x))
        pressure = float(np.interp(end.x, girder.grid, self._cracks.decompression[end.sign])) - max(before, 0.0)
        added = max(load - (pressure / unit if pressure > 0.0 and unit > 0.0 else 0.0), 0.0) * (unit >= 0.0)
        w = strip.describe(Working())
        w.given("k_a", _ADHESIVE, "N/mm³", "shear modulus of the adhesive over its thickness")
        modulus = w.given("E_c", sections.materials[0].modulus, "MPa", "modulus of the concrete")
        area = w.given("A_c", sections.outline.area, "mm²", "its area")
        section_modulus = girder.sections.outline.section_modulus(end.sign)
        bending = modulus * w.given("W_c", section_modulus, "mm³", "its section modulus")
        lever = w.given("z_0", 0.8 * girder.height, "mm", "0.8 of the height")
        decay = formulas.taljsten_decay(
            _ADHESIVE, strip.count * strip.plate.width, strip.area * strip.plate.modulus, modulus * area, lever, bending
        )
        w.let("λ", "√({k_a}·{n}·{b}·(1/({E}·{n}·{b}·{t}) + 1/({E_c}·{A_c}) + {z_0}/({E_c}·{W_c})))", decay, "1/mm")
        moment = w.given("M", added * unit, "Nmm", "moment that the variable loads add")
        shear = w.given("V", added * abs(float(sections.raised.shear(end.x + 0.01 * end.inwards))), "N", "their shear")
        stress = formulas.taljsten_stress(_ADHESIVE, bending, decay, moment, shear)
        w.let("τ", "{k_a}·({M}·{λ} + {V})/({E_c}·{W_c}·{λ}^2)", stress, "MPa")
        principal = w.let("σ_1", "(1 + √(5))/2·{τ}", formulas.principal_stress(0.0, stress), "MPa", "with σ_x = 0")
        yield Finding(principal, strip.show_pull_off(w), "MPa", w, end.x, strip.part)
