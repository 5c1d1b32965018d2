"""The checks of a plate in a pull test or between two cracks."""

import math
from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from bondfem.case.anchorage import CrackElement, Pull
from bondfem.case.design import Design
from bondfem.design.checks.anchorage_rules import ANCHORAGE_RULES, NEUBAUER_RANGE, interlaminar_note, neubauer_bond
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import Check, Finding, NotApplicable, NotNeeded, Working
from bondfem.design.checks.element_failure import Element
from bondfem.design.checks.sources import MISSING, NO_CODE, RULES, source_of, title_of
from bondfem.design.checks.strip import Strip
from bondfem.errors import InputError
from bondfem.materials.bond.peeling import offset_factor
from bondfem.notes import Notes
from bondfem.parts import PLATE


class BondLineChecks:
    edition, missing_rules, not_checked = NO_CODE, MISSING, "fatigue, lasting load, and temperature"
    defaults: ClassVar[Mapping[str, tuple[float, str]]] = {}

    def __init__(self, case: Pull | CrackElement) -> None:
        if case.plate is None:
            raise InputError("plate is missing: check takes a bar between cracks as a tie")
        if case.concrete is None:
            raise InputError("concrete is missing: the design rules work from its strength, not from a bond law")
        if unknown := set(case.design.rules).difference(RULES):
            raise InputError(f'design.rules: "{min(unknown)}" is for girders, under a code')
        self.case, self.given, self.load = case, case.design, case.design.force
        self.guarded = ("end",) if isinstance(case, Pull) else ("span",)
        self._strip = strip = Strip(
            PLATE,
            case.plate,
            case.concrete,
            case.substrate.width or 3.0 * case.plate.width,
            grooved=case.plate.mounting == "groove",
        )
        self.checks = self._checks(Basis.of(case.design, case.design.values))
        self.mean_checks = self._checks(Basis("mean"))
        self.ceiling = self.mean_ceiling = strip.area * (case.plate.strength or 0.02 * case.plate.modulus)

    def decides(self, check: Check) -> bool:
        return check.rule in self.case.design.rules or check.rule not in RULES

    def reads(self, key: str) -> bool:
        return key in Design.model_fields

    def _checks(self, basis: Basis) -> list[Check]:
        found = []
        if self._strip.plate.strength or self._strip.plate.yield_strength:
            under = partial(self._strength, basis)
            found.append(
                Check("strength", "Strength of the plate", "Its cross-section", "any plate", basis.values, under)
            )
        if isinstance(self.case, CrackElement):
            title, under = "Neubauer (2000): crack element", partial(self._element, basis)
            source = "Neubauer (2000), section 4.4"
            return [*found, Check("neubauer.element", title, source, NEUBAUER_RANGE, basis.values, under, "span")]
        for rule, one in ANCHORAGE_RULES.items():
            title, under = title_of(rule, "end anchorage"), partial(self._anchorage, rule, basis)
            found.append(Check(f"{rule}.anchorage", title, source_of(rule), one.validity, basis.values, under, "end"))
        return found

    def _strength(self, basis: Basis, load: float) -> Finding:
        plate, w = self._strip.plate, self._strip.describe(Working())
        strength = plate.yield_strength or plate.strength or math.inf
        w.given("f_k", basis.plate_fractile * strength, "MPa", "its strength, before the partial factor")
        w.given("γ_f", basis.plate_factor, "", "partial factor on the plate")
        resistance = w.let("F_R", "{b}·{t}·{f_k}/{γ_f}", self._strip.area * basis.plate(strength), "N")
        return Finding(basis.factored(w, load), resistance, "N", w)

    def _anchorage(self, rule: str, basis: Basis, load: float) -> Finding:
        w = Working()
        resistance = ANCHORAGE_RULES[rule].force(w, self._strip, basis, self.case.length)
        note = interlaminar_note(self._strip) if rule == "neubauer" else ""
        return Finding(basis.factored(w, load), resistance, "N", w, note=note)

    def _element(self, basis: Basis, load: float) -> Finding:
        case, w = self.case, self._strip.describe(Working())
        assert isinstance(case, CrackElement)
        capacity, length = neubauer_bond(w, self._strip, basis)
        if case.force_ratio > 0.999:
            if self._strip.plate.strength is None:
                raise NotApplicable("bond sets no limit under equal forces, and plate.strength is not given")
            raise NotNeeded("bond sets no limit under equal forces")
        if case.offset:
            w.given("v_B", case.offset, "mm", "offset of the crack")
            share = "√((14 + max(0, 1 − ({v_B}/0.06)^2))/15)"
            capacity = w.let("T", "{T}·" + share, capacity * offset_factor(case.offset), "N", "from eq. 9.16")
        omega = w.let("ω", "2/{l_max}", 2.0 / length, "1/mm", "eq. 4.39")
        w.given("s_r", case.length, "mm", "crack spacing")
        step = w.given("K", 1.0 / max(case.force_ratio, 1e-6) - 1.0, "", "(F_B − F_A)/F_A")
        resistance = Element(capacity, omega, case.length).show_peak(w, "F_R", "K", step)
        return Finding(basis.factored(w, load), resistance, "N", w, note=interlaminar_note(self._strip))

    def add_notes(self, notes: Notes) -> None:
        strip = self._strip
        notes.choose(
            "substrate.width", self.case.substrate.width, strip.concrete_width, "mm", "three times the plate's"
        )
        strip.add_notes(notes)
        notes.assume("The concrete is rigid and uncracked along the bond, and the load is short-term.")
        if self.case.bond.model_fields_set:
            notes.assume("Each rule has its own bond strength. A [bond] table acts only on the simulation.")
