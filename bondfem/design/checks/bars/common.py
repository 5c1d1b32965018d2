"""What the checks of all bars share. Their bond has no hand formula, so it comes from a run with mean values."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from bondfem.arrays import Floats
from bondfem.case import Pull, Sleeve, Tie
from bondfem.case.materials import BarInput
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import Check, Finding, NotApplicable, Working
from bondfem.notes import Notes

Under = Callable[[Basis, float], Finding]
SIMULATED = "A run of this case with mean values"


@dataclass(frozen=True, eq=False)
class BarResponse:
    """The way up to the first failure. An anchorage is run with a bar that neither yields nor breaks."""

    bar: BarInput  # at the temperature
    forces: Floats
    slips: Floats  # the largest
    crack_widths: Floats  # likewise
    events: dict[str, float]  # the force at each
    mode: str
    notes: Notes
    stopped: str = ""  # why the run did not reach its end
    splitting_strength: float | None = None

    def require_whole(self) -> None:
        if self.stopped:
            raise NotApplicable(f"the run stopped early: {self.stopped}")

    def at(self, force: float, values: Floats) -> float:
        if force > self.forces[-1]:
            self.require_whole()
        return float(np.interp(force, self.forces, values, right=math.inf))

    @property
    def first_limit(self) -> tuple[str, float] | None:
        """Of the bond, in a law that has limits."""
        met = [(name, force) for name, force in self.events.items() if name in ("splitting", "pull-out", "slip-jump")]
        return min(met, key=lambda one: one[1], default=None)


class BarChecks(ABC):
    edition = "No code: the advice of the source reports, with partial factors like those of EN 1990 and EN 1992-1-1"
    missing_rules: tuple[str, ...] = ("any code's anchorage length, lap length or crack width",)
    not_checked: str
    guarded = ()
    defaults: ClassVar[Mapping[str, tuple[float, str]]] = {}
    keys: ClassVar[tuple[str, ...]]  # of [design], besides the factors on the load and the bar

    def __init__(self, case: Pull | Sleeve | Tie, response: BarResponse) -> None:
        assert case.bar is not None
        self.case, self.given, self.load, self._response = case, case.design, case.design.force, response
        self._bar, self._area = response.bar, getattr(case.bar, "count", 1) * case.bar.section
        self.ceiling = self.mean_ceiling = 3.0 * max(float(response.forces[-1]), 1.0)
        self.checks = self._checks(Basis.of(case.design, case.design.values))
        self.mean_checks = [one for one in self._checks(Basis("mean")) if one.name in ("strength", "bond", "sleeve")]

    def _checks(self, basis: Basis) -> list[Check]:
        return [
            Check(name, title, source, validity, basis.values, partial(under, basis), detailing=name == "minimum")
            for name, title, source, validity, under in self._rules()
        ]

    @abstractmethod
    def _rules(self) -> Iterator[tuple[str, str, str, str, Under]]:
        """The name, title, source and range of each."""

    def decides(self, check: Check) -> bool:
        return True

    def reads(self, key: str) -> bool:
        material = "steel" if self._bar.yield_strength else "plate"
        return key in ("variable_factor", f"{material}_factor", f"{material}_fractile", *self.keys)

    def add_notes(self, notes: Notes) -> None:
        run = self._response.notes
        notes.warnings += run.warnings
        notes.assumptions += run.assumptions
        notes.defaults += run.defaults
        if getattr(self.case, "is_cold", False):
            notes.warn("Steel and concrete count with what they gain in the cold. Check the member at +20 °C too.")

    def _steel(self, w: Working, basis: Basis, strength: float) -> float:
        w.given("f_yk", basis.characteristic_steel(strength), "MPa", "yield strength at the temperature")
        w.given("γ_s", basis.steel_factor, "", "partial factor on steel")
        return w.let("f_d", "{f_yk}/{γ_s}", basis.steel(strength), "MPa")

    def _strength(self, basis: Basis, load: float) -> Finding:
        w, bar = Working(), self._bar
        w.given("A", self._area, "mm²", "area of all bars")
        if bar.yield_strength is not None:
            stress = self._steel(w, basis, bar.yield_strength)
        elif bar.strength is not None:
            w.given("f_k", basis.plate_fractile * bar.strength, "MPa", "strength, before the partial factor")
            w.given("γ_f", basis.plate_factor, "", "partial factor on the fibres")
            stress = w.let("f_d", "{f_k}/{γ_f}", basis.plate(bar.strength), "MPa")
        else:
            raise NotApplicable("the bar has neither a yield_strength nor a strength")
        resistance = w.let("F_R", "{A}·{f_d}", self._area * stress, "N")
        return Finding(basis.factored(w, load), resistance, "N", w)

    def _characteristic_bond(self, w: Working, basis: Basis) -> float:
        response = self._response
        response.require_whole()
        mode, force = response.first_limit or (response.mode, float(response.forces[-1]))
        share = self.given.bond_fractile or self.defaults["bond_fractile"][0]
        w.given("F_m", force, "N", f"mean force at {mode}, from the run")
        share = w.given("k", 1.0 if basis.is_mean else share, "", "characteristic over mean")
        return w.let("F_k", "{k}·{F_m}", share * force, "N")

    def _bond(self, basis: Basis, load: float) -> Finding:
        force = self._characteristic_bond(w := Working(), basis)
        w.given("γ_b", basis.bond_factor, "", "partial factor on bond")
        resistance = w.let("F_R", "{F_k}/{γ_b}", force / basis.bond_factor, "N")
        return Finding(basis.factored(w, load), resistance, "N", w)

    def _slip(self, _: Basis, load: float) -> Finding:
        w = Working()
        w.given("F", load, "N", "force, without a factor")
        slip = w.given("s", self._response.at(load, self._response.slips), "mm", "largest slip under it, from the run")
        note = "It fails under this force, even with mean values." * math.isinf(slip)
        return Finding(min(slip, 1e3), w.given("s_max", self.given.slip, "mm", "limit"), "mm", w, note=note)
