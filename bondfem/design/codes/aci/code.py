"""The checks of ACI 440.2R-17. Strengths are the specified and guaranteed ones, with no factor on a material."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from bondfem.case.girder import Girder
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import Check, Finding, NotApplicable, NotNeeded
from bondfem.design.checks.girder.code_checks import CodeChecks, MaterialRow
from bondfem.design.checks.girder.girder import DesignGirder
from bondfem.design.checks.girder.plate_ends import AtEnd, worst_end
from bondfem.design.checks.girder.shear_along import critical_sections
from bondfem.design.codes.aci import materials
from bondfem.design.codes.aci.ends import LEAST_PULL_OFF, AciEnds, substrate
from bondfem.design.codes.aci.flexure import AciBending
from bondfem.design.codes.aci.service import AciService
from bondfem.design.codes.aci.shear import AciShear
from bondfem.notes import Notes
from bondfem.sections.diagram import Diagram
from bondfem.sections.envelopes import uniform_factors
from bondfem.sections.girder_sections import GirderSections

_DEEP = 500.0
_VALIDITY = "normal-weight reinforced concrete with FRP, and no prestress"


def _check(name: str, title: str, clause: str, under: Callable[[float], Finding], **kind: bool) -> Check:
    read = "from memory, and not checked against any source" if kind.get("unchecked") else "read at second hand"
    return Check(f"aci.{name}", title, f"ACI 440.2R-17, {clause}; {read}", _VALIDITY, "design", under, "", **kind)


class AciChecks(CodeChecks):
    edition = "ACI 440.2R-17, with ACI 318-14"
    rules, keys, bond_limits_bending = ("aci-440-2017",), ("exposure", "accidental_share"), False
    defaults = {"accidental_share": (0.75, "ACI 440.2R-17, eq. 9.2; give 1 for a lasting live load, as in storage")}
    not_checked = (
        "deflection, crack control, fire, the development and detailing of the existing steel, its least amounts, "
        "the staggering of plies, flanges in shear, torsion, and earthquakes"
    )
    missing_rules = (
        "ACI 440.2R-17: prestressed members (10.3), moment redistribution, round bars in grooves, and fire (9.2.1)",
        "ACI 318: lightweight concrete, deep beams, deflection and crack control",
    )

    def __init__(self, case: Girder) -> None:
        super().__init__(case)
        sections = GirderSections(self.case, lambda _: Diagram.linear(materials.concrete_modulus(case)))
        lengths = [(plate, materials.development_length(case, plate) + 0.01) for plate in case.plate]
        developed = [x for plate, length in lengths for x in (plate.start + length, plate.end - length)]
        places = [*critical_sections(case), *developed, *(x + side for x in developed for side in (-0.02, 0.02))]
        self.girder = DesignGirder(sections, Basis("mean"), self.combinations((1.2, 1.6), (1.4, 0.0)), places)
        self.bending, self.bare_bending = AciBending(self.girder), AciBending(self.girder, strengthened=False)

    @cached_property
    def web(self) -> AciShear:
        return AciShear(self.girder)

    @cached_property
    def checks(self) -> list[Check]:
        case = self.case
        found = [
            _check("flexure", "Flexure", "10.2", self.bending.under),
            _check("shear", "Shear", "11.3, 11.4", self.web.under),
            *self._strengthening_limits(),
        ]
        if case.plate or case.wrap:
            found.append(_check("substrate", "Substrate", "1.2.1.4", partial(substrate, self.girder), detailing=True))
        if case.plate:
            found += [*self._service_checks(), *self._end_checks()]
        if any(wrap.spacing for wrap in case.wrap):
            title, under = "Spacing of the wraps' strips", self.web.strip_spacing
            found.append(_check("wrap-spacing", title, "11.4.2", under, unchecked=True, detailing=True))
        return found

    def _strengthening_limits(self) -> Iterator[Check]:
        """The member must survive the loss of its FRP."""
        share = self.case.design.accidental_share
        girder = self.girder.under(uniform_factors(self.case, 1.1, share))

        def noted(under: Callable[[float], Finding], load: float) -> Finding:
            note = f"The member without FRP, under 1.1 D + {share:g} L."
            return replace(under(load), note=note, arrangement=None)

        if self.case.plate:
            under = partial(noted, AciBending(girder, strengthened=False).under)
            yield _check("strengthening-limit", "Strengthening limit, flexure", "9.2", under)
        if self.case.wrap:
            under = partial(noted, partial(AciShear(girder).under, strengthened=False))
            yield _check("strengthening-limit-shear", "Strengthening limit, shear", "9.2", under)

    def _service_checks(self) -> Iterator[Check]:
        service = AciService(self.girder.under(uniform_factors(self.case, 1.0, 1.0)))
        yield _check("service-steel", "Service stress in the steel", "10.2.8", service.steel)
        yield _check("creep-rupture", "Creep rupture and fatigue of the FRP", "10.2.9", service.creep_rupture)
        yield _check("service-concrete", "Service stress in the concrete", "10.2.8", service.concrete, unchecked=True)

    def _end_checks(self) -> Iterator[Check]:
        ends, mountings = AciEnds(self.web, self.bare_bending), {plate.mounting for plate in self.case.plate}

        def at_ends(name: str, title: str, clause: str, at_end: AtEnd, otherwise: str, unchecked: bool) -> Check:
            under = partial(worst_end, self.girder, at_end, otherwise)
            return _check(name, title, clause, under, unchecked=unchecked, detailing=True)

        if "surface" in mountings:
            title = "Development beyond the cracked length"
            yield at_ends("development", title, "14.1.2, 14.1.3", ends.development, "nothing cracks", False)
            yield at_ends("end-peeling", "Peeling at the ends", "14.1.2", ends.peeling, "no end is stretched", True)
            if len(self.case.span) > 1 or any(self.case.overhang):
                title = "Cut-off beyond the contraflexure"
                yield at_ends("cut-off", title, "14.1.2", ends.cut_off, "the moment keeps its sign", True)
        if "groove" in mountings:
            title, otherwise = "Development in the grooves", "the bare section suffices"
            yield at_ends("groove-development", title, "14.3", ends.groove_development, otherwise, True)
            yield _check("groove-size", "Size of the grooves", "14.3", ends.groove_size, detailing=True)

    @property
    def pull_off_strength(self) -> float | None:
        return LEAST_PULL_OFF if self.case.plate or self.case.wrap else None

    def materials(self) -> Iterator[MaterialRow]:
        return materials.specified_materials(self.case)

    def add_notes(self, notes: Notes) -> None:
        materials.note_materials(self.case, notes)
        super().add_notes(notes)
        notes.assume("The guide's SI constants are used. Those for inches give results that differ by up to 2 %.")
        case, section = self.case, self.case.section
        if section.depth > _DEEP and not (case.stirrups or case.wrap):
            notes.warn("ACI 318-14 has no size effect, and overrates deep members without stirrups in shear.")
        is_beam = section.depth > 250.0 and section.web_width < 2.0 * section.depth
        with suppress(NotApplicable, NotNeeded):
            if is_beam and not (case.stirrups or case.wrap) and self.web.under(self.load or 0.0).utilisation > 0.5:
                notes.warn("V_u exceeds half of φV_c, so ACI 318, 9.6.3.1 asks for the least stirrups in a beam.")
