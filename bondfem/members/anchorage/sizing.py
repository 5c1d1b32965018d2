"""The designer's answers for an anchorage: its efficiency, the length that it needs, and what it can carry for long."""

from collections.abc import Callable
from typing import Any

from bondfem.analysis.driver import SideAnalysis
from bondfem.analysis.member import Member
from bondfem.case import Pull, Sleeve
from bondfem.case.sleeve import HOFFMAN_KEYS
from bondfem.errors import ConvergenceError
from bondfem.materials import gfrp
from bondfem.members.anchorage.bond_line import BondLine, bond_line
from bondfem.notes import Notes
from bondfem.parts import BAR

Build = Callable[[Pull | Sleeve], Member]
_LONGEST = 2e4


def sizing(case: Pull | Sleeve, capacity: float | None, build: Build, notes: Notes) -> dict[str, Any]:
    """`capacity` is None if the run ended before any failure."""
    line, found = bond_line(case, Notes()), {}
    free_bar = line.area * (line.material.yield_strength or line.material.strength or 0.0) * (line.part == BAR)
    if capacity is not None and free_bar:
        found["efficiency"] = min(capacity / free_bar, 1.0)
    if capacity is not None and case.bond.law == "kepp":
        found |= _lasting(capacity, line.area, notes)
    force = case.required_force or (free_bar if capacity is not None else 0.0)
    if not force:
        return found
    if free_bar and force > free_bar:
        notes.warn(f"required_force exceeds the {free_bar:.0f} N that the bar itself carries.")
    if isinstance(case, Sleeve) and case.sleeve.yield_strength is not None:
        held = case.sleeve.held_area * (case.sleeve.strength or case.sleeve.yield_strength)
        if held < force:
            notes.warn(f"At any length, this sleeve gives way by {held:.0f} N, before it anchors {force:.0f} N.")
    length = _shortest(case, line, force, build, notes)
    if length is not None and case.bond.law == "kepp":
        notes.check_range("required_length", length, *gfrp.TESTED_LENGTHS, "mm", "Kepp's law")
    return found | {"required_force": force, "required_length": length}


def _lasting(capacity: float, area: float, notes: Notes) -> dict[str, float]:
    notes.assume(
        "The sustained and repeated forces are those that Kepp's few specimens survived, and hold no margin: 0.6 of "
        "the capacity for six months (0.7 pulled out within about 100 h), and two million cycles up to 0.5 of it "
        "with a range of 35 MPa (60 MPa failed)."
    )
    return {
        "sustained_force": gfrp.SUSTAINED_SHARE * capacity,
        "repeated_force": gfrp.REPEATED_SHARE * capacity,
        "repeated_force_range": gfrp.REPEATED_RANGE * area,
    }


def _shortest(case: Pull | Sleeve, line: BondLine, force: float, build: Build, notes: Notes) -> float | None:
    from scipy.optimize import brentq

    known: dict[float, float] = {}

    def excess(length: float) -> float:
        if length not in known:
            steps = past_the_peak(build(only_bond(case, length, 1.5 * force)))
            known[length] = max(step.force for step in steps) / force - 1.0
            if steps.stopped:
                raise ConvergenceError(steps.stopped)
        return known[length]

    strongest = line.envelope.peak_stress * (1.0 + line.gain * max(value for _, value in line.pressure))
    low = 0.9 * force / (line.perimeter * strongest)
    try:
        while low > 1.0 and excess(low) > 0.0:  # a shorter bar can have a stronger law
            low *= 0.5
        while excess(high := 2.0 * low) < 0.0:
            if high > _LONGEST or excess(high) - excess(low) < 1e-3:
                notes.warn(
                    f"No length anchors {force:.0f} N: the bond gives way at {force * (1.0 + excess(high)):.0f} N."
                )
                return None
            low = high
        return float(brentq(excess, low, high, rtol=2e-3))
    except ConvergenceError as reason:
        notes.warn(f"required_length was not found: {reason}.")
        return None


def only_bond(case: Pull | Sleeve, length: float, until_force: float | None) -> Pull | Sleeve:
    """At another length, with nothing else that can fail. What varies along a sleeve is stretched with it."""
    analysis = type(case.analysis)(dimension=case.analysis.dimension, until_force=until_force)
    changes: dict[str, Any] = {"length": length, "analysis": analysis}
    weak = dict.fromkeys(("yield_strength", "ultimate_strain", *HOFFMAN_KEYS))
    for part in ("bar", "plate"):
        if (table := getattr(case, part, None)) is not None:
            changes[part] = table.model_copy(update={key: None for key in weak if hasattr(table, key)})
    if isinstance(case, Sleeve):
        stretched = {
            key: tuple((x * length / case.length, value) for x, value in getattr(case.sleeve, key))
            for key in ("area", "pressure")
        }
        changes["sleeve"] = case.sleeve.model_copy(update={**stretched, "yield_strength": None, "strength": None})
    return case.model_copy(update=changes)


def past_the_peak(member: Member) -> SideAnalysis:
    """Return the analysis of an anchorage until its force has fallen by 5 %."""
    return SideAnalysis(member, until_share=0.95)
