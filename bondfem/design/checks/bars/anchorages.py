"""The checks of a bar that is anchored in concrete or in a sleeve."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from bondfem import fitted
from bondfem.case import Sleeve
from bondfem.design.checks.bars.common import SIMULATED, BarChecks, Under
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import Finding, NotApplicable, Working
from bondfem.materials import gfrp
from bondfem.notes import Notes

_KEPP = "one glass-polyester bar of 7.5 mm in one resin mortar; a few specimens"


class _AnchorageChecks(BarChecks):
    def add_notes(self, notes: Notes) -> None:
        super().add_notes(notes)
        if self.given.values != "mean":
            share, source = self.defaults["bond_fractile"]
            notes.choose("design.bond_fractile", self.given.bond_fractile, share, "", source)


class EmbeddedBarChecks(_AnchorageChecks):
    not_checked = "a cone of concrete that breaks out, fatigue, lasting load, and the steel's ductility in the cold"
    keys = ("bond_factor", "bond_fractile", "slip")
    defaults: ClassVar[Mapping[str, tuple[float, str]]] = {
        "bond_fractile": (fitted.BOND_FRACTILE.value, "fitted: the 5 % fractile of pull-out tests that scatter by 28 %")
    }

    def _rules(self) -> Iterator[tuple[str, str, str, str, Under]]:
        is_cold = getattr(self.case, "is_cold", False) and not self.case.bond.is_given
        source = f"Scheuermann (1987), chapter 8; eqs. 6.18 and 6.21 limit the local stress in {SIMULATED.lower()}"
        yield "strength", "Strength of the bar", "Its cross-section", "any bar", self._strength
        yield "bond", "Bond of the bar", source if is_cold else SIMULATED, "the range of its bond law", self._covered
        yield "slip", "Slip in service", "Scheuermann (1987), chapter 8", "short-term load", self._slip

    def _covered(self, basis: Basis, load: float) -> Finding:
        if getattr(self._bar, "cover", None) is None and not self.case.bond.is_given:
            raise NotApplicable("the bar has no cover given, so splitting cannot be checked")
        if self.case.bond.law == "noakowski":
            raise NotApplicable("the noakowski law knows no failure")
        return self._bond(basis, load)


class SleeveChecks(_AnchorageChecks):
    case: Sleeve
    missing_rules = ("any approval's rules for anchorages, such as their tests of efficiency",)
    keys = ("bond_factor", "bond_fractile", "steel_factor", "steel_fractile", "sustained_share", "force_range")
    defaults: ClassVar[Mapping[str, tuple[float, str]]] = {"bond_fractile": (0.8, "assumed; take it from your tests")}

    @property
    def not_checked(self) -> str:  # type: ignore[override]
        fatigue = "fatigue, " * (self.given.force_range is None)
        return f"{fatigue}the sleeve's thread and bursting, pressure across the bar's fibres, and temperature"

    def _rules(self) -> Iterator[tuple[str, str, str, str, Under]]:
        yield "strength", "Strength of the bars", "Their cross-section", "any bar", self._strength
        yield "bond", "Pull-out from the sleeve", SIMULATED, "the range of its bond law", self._bond
        yield "sleeve", "Yield of the sleeve", "Its cross-section", "axial force", self._wall
        yield "sustained", "Lasting load", "Kepp (1985), his tests of six months", _KEPP, self._sustained
        if self.given.force_range is not None:
            source = "Kepp (1985), his tests of two million cycles"
            yield "fatigue.force", "Fatigue: upper force", source, _KEPP, self._repeated
            yield "fatigue.range", "Fatigue: range of stress", source, _KEPP, self._range

    def _wall(self, basis: Basis, load: float) -> Finding:
        tube, w = self.case.sleeve, Working()
        if tube.yield_strength is None:
            raise NotApplicable("the sleeve has no yield_strength given")
        area = w.given("A_s", tube.held_area, "mm²", "area where it is held")
        resistance = w.let("F_R", "{A_s}·{f_d}", area * self._steel(w, basis, tube.yield_strength), "N")
        if (first := self._response.events.get("sleeve-yield")) and first < 0.99 * area * tube.yield_strength:
            w.given("F_y", first, "N", "force at its first yield anywhere, from the run")
            w.given("f_y", tube.yield_strength, "MPa", "yield strength in that run")
            resistance = w.let("F_R", "{F_y}·{f_d}/{f_y}", first * w.value("f_d") / tube.yield_strength, "N")
        return Finding(basis.factored(w, load), resistance, "N", w)

    def _survived(self, basis: Basis, share: float, w: Working) -> float:
        bond = self._characteristic_bond(w, basis)
        bars = w.given("F_u", self._area * basis.plate_fractile * (self._bar.strength or 1e4), "N", "the bars break")
        w.given("η", share, "", "share of the capacity that his anchorages survived")
        return w.let("F_R", "{η}·min({F_k}, {F_u})", share * min(bond, bars), "N")

    def _sustained(self, basis: Basis, load: float) -> Finding:
        resistance = self._survived(basis, gfrp.SUSTAINED_SHARE, w := Working())
        w.given("F", load, "N", "force, without a factor")
        share = w.given("ψ", self.given.sustained_share, "", "share of it that lasts")
        return Finding(w.let("F_E", "{ψ}·{F}", share * load, "N"), resistance, "N", w)

    def _repeated(self, basis: Basis, load: float) -> Finding:
        resistance = self._survived(basis, gfrp.REPEATED_SHARE, w := Working())
        return Finding(w.given("F", load, "N", "force, without a factor"), resistance, "N", w)

    def _range(self, _: Basis, load: float) -> Finding:
        w = Working()
        force = w.given("ΔF", self.given.force_range or 0.0, "N", "range of the force")
        w.given("A", self._area, "mm²", "area of all bars")
        stress = w.let("Δσ", "{ΔF}/{A}", force / self._area, "MPa")
        return Finding(stress, w.given("Δσ_R", gfrp.REPEATED_RANGE, "MPa", "survived; 60 MPa failed"), "MPa", w)
