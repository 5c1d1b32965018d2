"""The law of a bar in concrete, and the limits that go with it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion
from bondfem.arrays import Floats
from bondfem.case.bond import BondInput
from bondfem.case.rebar import EmbeddedBar, MoistConcrete
from bondfem.errors import InputError
from bondfem.fem.element_group import ElementGroup
from bondfem.materials.bond import calibrations, covered_bar
from bondfem.materials.bond import rebar as rebar_bond
from bondfem.materials.bond.covered_bar import WELL_CONFINED
from bondfem.materials.bond.shapes import Envelope, power
from bondfem.mechanics.laps import anchored_stress
from bondfem.members.cooling import Cooling
from bondfem.members.criteria import slip_criterion
from bondfem.members.laws_from_case import given_envelope
from bondfem.notes import Notes
from bondfem.parts import BAR
from bondfem.solvers.system import State

_BETWEEN_CRACKS = 10.0  # diameters, which stand for the bonded length of a bar that is not anchored


@dataclass(frozen=True, eq=False)
class BarBond:
    """`limits` are bond stresses, by what happens there. `lost` names the failure at the end of the law."""

    envelope: Envelope
    lost: str = "pull-out"
    limits: dict[str, float] = field(default_factory=dict)

    @property
    def drops(self) -> bool:
        return self.envelope.friction < self.envelope.peak_stress

    def criteria(self, positions: Floats, bond: ElementGroup, can_fail: bool) -> list[Criterion]:
        """A limit ends the analysis only if the law beyond it is not known."""

        def stress_over(limit: float, _: State) -> Floats:
            return np.abs(bond.stress) / limit

        def criterion(name: str, limit: float) -> Criterion:
            if self.drops and name == self.lost:
                return slip_criterion(BAR, positions, bond, name, self.envelope.peak_slip)
            ends = can_fail and not self.drops and name != "longitudinal-cracking"
            return Criterion(name, BAR, positions, partial(stress_over, limit), name if ends else None)

        return [criterion(name, limit) for name, limit in self.limits.items()]

    def check_slip(self, largest: float, notes: Notes) -> None:
        if self.limits and not self.drops:
            notes.check_range("The slip", largest, 0.0, rebar_bond.LARGEST_TESTED_SLIP, "mm", "Scheuermann's law")


class _Embedment(NamedTuple):
    bond: BondInput
    concrete: MoistConcrete
    cooled: Cooling
    length: float | None
    notes: Notes

    def is_in_good_bond(self, source: str = "fib Model Code 2010, table 6.1-1") -> bool:
        return self.notes.choose("bond.condition", self.bond.condition, "good", "", source) == "good"

    def require_warm(self, model: str) -> None:
        self.notes.check_range("temperature", self.cooled.temperature, 0.0, 40.0, "°C", model)


def bar_bond(
    law: str | None,
    bond: BondInput,
    concrete: MoistConcrete | None,
    cooled: Cooling,
    notes: Notes,
    length: float | None = None,
) -> BarBond:
    """`length` is that of an anchorage."""
    if bond.is_given or concrete is None:
        if cooled.bar.cover is not None:
            notes.assume("bar.cover is not used: the given law has to hold any splitting.")
        return BarBond(given_envelope(bond))
    return _RULES[law or _default_law(cooled.bar)](_Embedment(bond, concrete, cooled, length, notes))


def _default_law(bar: EmbeddedBar) -> str | None:
    if bar.is_fibre:
        return "fibre-bar"
    return "ribbed-bar" if bar.cover is not None and bar.is_ribbed else None


def _without_splitting(given: _Embedment) -> BarBond:
    strength, ribbed = given.concrete.strength, given.cooled.bar.is_ribbed
    envelope = (
        power(rebar_bond.model_code_peak(strength, good=True), 1.0, 0.4) if ribbed else calibrations.plain_bar(strength)
    )
    source = f"fib Model Code 2010, 6.1.1: {'ribbed' if ribbed else 'plain'}, good bond, no splitting"
    given.notes.default("bond.peak_stress", envelope.peak_stress, "MPa", source)
    if ribbed and given.length is not None:
        given.notes.assume("bar.cover is not given, so the concrete cannot split.")
    return BarBond(envelope)


def _ribbed_bar(given: _Embedment) -> BarBond:
    bar, strength, notes, model = given.cooled.bar, given.concrete.strength, given.notes, "the ribbed-bar law"
    assert bar.cover is not None
    source = "the form of EN 1992-1-1:2023, eq. 11.3, with one factor fitted to 87 published pull-out tests"
    notes.choose("bond.law", given.bond.law, "ribbed-bar", "", source)
    notes.rely_on(fitted.RIBBED_PEAK)
    ratio, good = bar.cover / bar.diameter, given.is_in_good_bond()
    length = given.length or _BETWEEN_CRACKS * bar.diameter
    given.require_warm(model)
    notes.check_range("concrete.strength", strength, 17.0, 55.0, "MPa", model)
    notes.check_range("bar.diameter", bar.diameter, 10.0, 25.0, "mm", model)
    notes.check_range("bar.cover", min(ratio, WELL_CONFINED), 1.5, 5.5, "diameters", model)
    notes.check_range("length", length / bar.diameter, 4.0, 10.0, "diameters", model)
    peak = covered_bar.ribbed_peak(strength, bar.diameter, bar.cover, length) * (1.0 if good else 0.7)
    spacing = notes.choose("bar.rib_spacing", bar.rib_spacing, 0.6 * bar.diameter, "mm", "assumed: 0.6 diameters")
    splits = ratio < covered_bar.SPLITS_BELOW
    notes.assume(
        f"The bond stress peaks at {peak:.1f} MPa, when {'the cover splits' if splits else 'the ribs shear off'}. "
        "Pull-out tests scatter about that by 28 %, and stirrups are not counted."
    )
    if splits and given.length is not None:
        stress = anchored_stress(length, bar.diameter, strength, bar.cover, bar.larger_cover or bar.cover, 0.0)
        notes.assume(
            "A pull-out specimen is confined by its bearing. For a lap or an anchorage in a beam, fib Bulletin 72 "
            f"gives a mean of {stress * bar.section:.0f} N."
        )
    return BarBond(covered_bar.ribbed_bar(peak, strength, ratio, spacing, good), "splitting" if splits else "pull-out")


def _fibre_bar(given: _Embedment) -> BarBond:
    bar, strength, notes, model = given.cooled.bar, given.concrete.strength, given.notes, "the fibre-bar law"
    notes.choose("bond.law", given.bond.law, "fibre-bar", "", "three figures fitted to 97 published pull-out tests")
    notes.rely_on(fitted.FIBRE_SPLITTING, fitted.FIBRE_PULL_OUT, fitted.FIBRE_SLIP)
    ratio = bar.cover and bar.cover / bar.diameter
    given.require_warm(model)
    notes.check_range("concrete.strength", strength, 26.0, 60.0, "MPa", model)
    notes.check_range("bar.diameter", bar.diameter, 8.0, 20.0, "mm", model)
    notes.check_range("bar.modulus", bar.modulus / 1e3, 45.0, 58.0, "GPa", model)
    notes.check_range("bar.cover", ratio or 2.0, 2.0, covered_bar.LARGEST_FIBRE_COVER, "diameters", model)
    notes.check_range("length", (given.length or 0.0) / bar.diameter or 5.0, 4.0, 12.5, "diameters", model)
    if not bar.is_ribbed:
        notes.outside(model, "bar.surface is plain", "ribbed and sand-coated bars")
    limits = covered_bar.fibre_limits(strength, ratio, bar.fibre == "glass")
    if given.bond.peak_stress is not None:
        limits["pull-out"] = given.bond.peak_stress
    else:
        notes.warn(
            "The bond of a fibre bar depends on its maker's surface, and can be less than half of this law's. "
            "Give your product's pull-out strength as bond.peak_stress."
        )
    lost = min(limits, key=limits.__getitem__)
    notes.assume(f"The bond stress peaks at {limits[lost]:.1f} MPa, by {lost}.")
    return BarBond(covered_bar.fibre_bar(limits[lost], strength, ratio), lost)


def _noakowski(given: _Embedment) -> BarBond:
    given.require_warm("Noakowski's law")
    good = given.is_in_good_bond("Neubauer (2000), table 6.1")
    if given.length is not None:
        given.notes.warn("Noakowski's law is made for cracks. It knows no failure, and so gives no anchorage.")
    cube = given.concrete.strength / calibrations.CYLINDER_OVER_CUBE
    return BarBond(rebar_bond.noakowski(cube, given.cooled.bar.is_ribbed, good))


def _scheuermann(given: _Embedment) -> BarBond:
    bond, cooled, notes, strength = given.bond, given.cooled, given.notes, given.cooled.strength(given.concrete)
    bar, source, model = cooled.bar, "Scheuermann (1987), eq. 6.4, mean", "Scheuermann's law"
    assert bar.cover is not None
    notes.choose("bond.law", bond.law, "scheuermann", "", "the only law for the cold")
    notes.check_range("concrete.strength", given.concrete.strength, 22.0, 55.0, "MPa", "Scheuermann's fits")
    factor = notes.choose("bond.rib_factor", bond.rib_factor, rebar_bond.RIB_FACTOR, "", source)
    exponent = notes.choose("bond.exponent", bond.exponent, rebar_bond.EXPONENT if bar.is_ribbed else 0.22, "", source)
    notes.check_range("bar.diameter", bar.diameter, 8.0, 18.0, "mm", model)
    notes.check_range("bar.rib_area", bar.rib_area or 0.0, 0.058, 0.087, "", model)
    notes.check_range("bar.cover", bar.cover / bar.diameter, 2.0, 5.0, "diameters", model)
    a, b = rebar_bond.scheuermann_constants(strength, bar.rib_area or 0.0, cooled.temperature, factor, exponent)
    limits = rebar_bond.scheuermann_limits(strength, bar.cover / bar.diameter, cooled.temperature)
    listed = ", ".join(f"{name} {stress:.1f}" for name, stress in limits.items())
    notes.assume(
        f"The bond stress is {a:.4g} slip^{b:.3f}, for a bar that was cast upright; top bars reach about half. "
        f"Its limits in MPa are: {listed}."
    )
    envelope = rebar_bond.scheuermann(a, b, min(limits["splitting"], limits["pull-out"]), bar.is_ribbed)
    first = min(limits.keys() - {"longitudinal-cracking"}, key=lambda name: (limits[name], name))
    is_known = cooled.temperature <= rebar_bond.BRITTLE_BELOW or bond.friction_stress is not None
    if not is_known or limits[first] >= envelope.peak_stress:
        return BarBond(envelope, "pull-out", limits)
    share, source = (
        (0.0, "Scheuermann (1987): a pulled bar keeps nothing from -120 °C down")
        if given.length is not None
        else (rebar_bond.FRICTION, "assumed: the Model Code's share, since his cold ties cracked on past the limit")
    )
    friction = notes.choose("bond.friction_stress", bond.friction_stress, share * limits[first], "MPa", source)
    if friction >= limits[first]:
        raise InputError(
            f"bond.friction_stress = {friction:g} must be less than the limit of {first}, {limits[first]:.1f}"
        )
    notes.assume(f"At the limit of {first} the bond drops to that friction, within {rebar_bond.DROP:.0%} more slip.")
    return BarBond(rebar_bond.scheuermann_brittle(a, b, limits[first], friction), first, limits)


def _model_code(given: _Embedment) -> BarBond:
    bond, bar, strength, notes = given.bond, given.cooled.bar, given.concrete.strength, given.notes
    given.require_warm("the Model Code's law")
    assert bar.rib_spacing is not None
    good = given.is_in_good_bond()
    pull_out = BarBond(rebar_bond.model_code_pull_out(strength, bar.rib_spacing, good))
    if bar.cover is None:
        notes.assume("bar.cover is not given, so it is taken as five diameters or more, which cannot split.")
    if bar.cover is None or bar.cover >= WELL_CONFINED * bar.diameter:
        return pull_out
    larger, model = bar.larger_cover or bar.cover, "the Model Code's splitting stress"
    notes.check_range("concrete.strength", strength, 15.0, 110.0, "MPa", model)
    notes.check_range("bar.cover", bar.cover / bar.diameter, 0.5, 3.5, "diameters", model)
    notes.check_range("bar.larger_cover", larger / bar.cover, 1.0, 5.0, "covers", model)
    tau = rebar_bond.model_code_splitting_stress(
        strength, bar.diameter, bar.cover, larger, bond.confinement or 0.0, good
    )
    if tau >= pull_out.envelope.peak_stress:
        return pull_out
    notes.assume(f"The cover splits at a bond stress of {tau:.2f} MPa, by eq. 6.1-5 of the Model Code.")
    spacing = bar.rib_spacing if bond.confinement else None
    return BarBond(rebar_bond.model_code_splitting(strength, tau, spacing, good), "splitting")


_RULES: dict[str | None, Callable[[_Embedment], BarBond]] = {
    None: _without_splitting,
    "ribbed-bar": _ribbed_bar,
    "fibre-bar": _fibre_bar,
    "noakowski": _noakowski,
    "scheuermann": _scheuermann,
    "model-code": _model_code,
}
