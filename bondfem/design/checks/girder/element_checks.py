"""Neubauer's (2000) crack elements in a girder: at the loads, along the span, and beside a shear crack."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.case.web import Stirrups
from bondfem.design.checks.anchorage_rules import NEUBAUER_RANGE, neubauer_bond
from bondfem.design.checks.check import Check, Finding, NotApplicable, NotNeeded, Working, worst
from bondfem.design.checks.element_failure import Element
from bondfem.design.checks.girder.crack_pattern import CrackPattern, zeros
from bondfem.design.checks.girder.force_split import ForceSplits, require_neubauers_girder
from bondfem.design.checks.girder.girder import DesignGirder, sign_of
from bondfem.materials.bond.peeling import offset_factor
from bondfem.mechanics.crack_spacing import MEAN_OVER_FIRST
from bondfem.sections.envelopes import Arrangement

_VALIDITY = f"{NEUBAUER_RANGE}; one unstressed group on a face; straight steel, and no joints. Anchors are not counted"
_STIRRUP_MODULUS = 200_000.0
_LEAST_STEP, _LARGEST_STEP = 1e-5, 1e3


def strut_slope(mechanical_ratio: float) -> float:
    """tan θ of a web with stirrups, from their ratio times f_yw / f_cm. Eq. 9.10."""
    return 17.4 * mechanical_ratio / (1.0 + 17.4 * mechanical_ratio)


class Place(NamedTuple):
    """An element of one plate, by the places whose unshifted moments act at its two cracks."""

    number: int
    a: float
    b: float
    spacing: float
    steel: str = ""  # at crack A: "elastic", "yielding" or "yielded"; at a load, table 5.4 decides


class Loading(NamedTuple):
    """One arrangement of the loads as a plate feels it. Only the elements at its `stations` are looked at."""

    number: int
    arrangement: Arrangement
    moments: Floats
    zones: list[tuple[float, float]]
    stations: set[int]


class ElementChecks:
    def __init__(self, girder: DesignGirder, cracks: CrackPattern, splits: ForceSplits) -> None:
        self._girder, self._cracks, self._splits = girder, cracks, splits
        self._loadings, self._places = lru_cache(16)(self._loadings_under), lru_cache(32)(self._places_under)

    def checks(self) -> list[Check]:
        at_loads, before, beyond = ("",), ("elastic", "yielding"), ("yielded",)
        found = [
            ("load-point", "crack element at a load or support", "section 7.2.4", at_loads),
            ("yield-point", "crack elements up to the yield point", "section 7.2.3", before),
            ("yielded-zone", "crack elements beyond the yield point", "eqs. 4.63 and 5.29", beyond),
            ("shear-crack", "peeling at a shear crack", "ch. 9, tentative", (*at_loads, *before, *beyond)),
        ]
        return [
            Check(
                f"neubauer.{name}",
                f"Neubauer (2000): {title}",
                f"Neubauer (2000), {section}",
                _VALIDITY + "; stirrups that stay elastic" * (name == "shear-crack"),
                self._girder.basis.values,
                partial(self._worst, states, name == "shear-crack"),
                "span",
            )
            for name, title, section, states in found
        ]

    def _worst(self, states: tuple[str, ...], peeling: bool, load: float) -> Finding:
        girder = self._girder
        require_neubauers_girder(girder)
        if peeling and not girder.case.stirrups:
            raise NotNeeded("without stirrups, the shear check allows no shear cracks")
        findings = [
            (found, loading.arrangement)
            for at_loads in dict.fromkeys(not state for state in states)
            for loading, place in self._places(load, at_loads)
            if place.steel in states and (found := self._element(place, loading.moments, peeling))
        ]
        finding = worst((found for found, _ in findings), "no cracked element of this kind lies under a plate")
        return replace(finding, arrangement=dict(findings)[finding])

    def _places_under(self, load: float, at_loads: bool) -> list[tuple[Loading, Place]]:
        search = self._at_loads if at_loads else self._along
        return [(loading, place) for loading in self._loadings(load) for place in search(loading)]

    def _loadings_under(self, load: float) -> list[Loading]:
        """An element feels the slope of the moment, which an envelope does not have."""
        girder, found = self._girder, []
        for number, plate in enumerate(girder.case.plate):
            sign, under = sign_of(plate), (girder.stations >= plate.start) & (girder.stations <= plate.end)
            for arrangement, stations in girder.arrangements(load, sign).items():
                if any(under[station] for station in stations):
                    moments = sign * girder.loads.moments_in(arrangement, load)
                    found.append(Loading(number, arrangement, moments, self._cracks.zones(moments, sign), stations))
        return found

    def _at_loads(self, loading: Loading) -> Iterator[Place]:
        """Both sides of each point load and support. The shift moves the element, and leaves its forces."""
        girder, number, plate = self._girder, loading.number, self._girder.case.plate[loading.number]
        loads = [*girder.case.load, *girder.loads.variable_loads(loading.arrangement)]
        points = {*girder.case.supports, *(one.at for one in loads if one.at is not None)}
        points = {x for x in points if girder.nearest(x, plate) in loading.stations}
        for left, right in loading.zones:
            for x in sorted(x for x in points if max(left, plate.start) <= x <= min(right, plate.end)):
                spacing = self._cracks.spacing(girder.nearest(x, plate), sign_of(plate))
                yield from (Place(number, x + side * spacing, x, spacing) for side in (-1.0, 1.0))

    def _along(self, loading: Loading) -> Iterator[Place]:
        """The source looks only where the steel starts to yield, but an element on either side can fail first."""
        girder, number, moments = self._girder, loading.number, loading.moments
        plate = girder.case.plate[number]
        for left, right in loading.zones:
            stations = np.flatnonzero(
                (girder.stations >= max(left, plate.start)) & (girder.stations <= min(right, plate.end))
            )
            if not len(stations):
                continue
            x, inside = girder.stations[stations], (girder.grid >= left) & (girder.grid <= right)
            peak = float(girder.grid[inside][moments[inside].argmax()])
            yielding = [self._splits.at(number, station).yield_moment for station in stations.tolist()]
            under = (girder.grid >= x[0]) & (girder.grid <= x[-1])
            excess = moments[under] - np.interp(girder.grid[under], x, yielding)
            found = [(a, "yielding") for a in zeros(girder.grid[under], excess)]
            beyond = np.interp(x, girder.grid[under], excess) > 0.0
            own = [station in loading.stations for station in stations.tolist()]
            found += zip(x[own].tolist(), np.where(beyond[own], "yielded", "elastic").tolist(), strict=True)
            for a, steel in found:
                spacing = self._cracks.spacing(girder.nearest(a, plate), sign_of(plate))
                if girder.case.cracks.spacing is None:  # eq. 6.37
                    distance = abs(a - peak) / max(abs((left if a < peak else right) - peak), 1e-9)
                    spacing *= MEAN_OVER_FIRST + (1.0 - MEAN_OVER_FIRST) * distance
                b = min(a + spacing, peak) if a < peak else max(a - spacing, peak)
                yield Place(number, a, b, spacing, steel)

    def _element(self, place: Place, moments: Floats, peeling: bool) -> Finding | None:
        girder, strip, plate = self._girder, self._girder.strips[place.number], self._girder.case.plate[place.number]
        m_a, m_b = np.interp([place.a, place.b], girder.grid, moments).tolist()
        if m_b - m_a <= _LEAST_STEP * abs(m_b):  # under constant moment, bond sets no limit
            return None
        x = place.b + math.copysign(girder.shift(sign_of(plate)), place.a - place.b)
        zones = girder.case.stirrups_at(place.b) if peeling else []
        if peeling and not zones:
            return None
        stations = {girder.nearest(one, plate) for one in (place.a, place.b, x)}
        split = min((self._splits.at(place.number, station) for station in stations), key=lambda one: one.yield_force)
        w = strip.describe(Working())
        capacity, length = neubauer_bond(w, strip, girder.basis)
        omega = w.let("ω", "2/{l_max}", 2.0 / length, "1/mm", "eq. 4.39")
        w.given("s_r", place.spacing, "mm", "crack spacing, as given or by eqs. 6.32 and 6.37")
        split.show(w)
        w.given("M_A", m_a, "Nmm", "shifted moment at crack A")
        w.given("M_B", m_b, "Nmm", "at crack B")
        if peeling:
            shear = (m_b - m_a) / abs(place.b - place.a)
            share = self._offset(w, zones, shear, split.lever, place.spacing)
            capacity = w.let("T", "{T}·{k_v}", capacity * share, "N")
        element = Element(capacity, omega, place.spacing)
        demand = w.let("F_E", "{M_B}/{z}", m_b / split.lever, "N", "tension in plates and steel at crack B")
        if place.steel == "yielded" and m_a > split.yield_moment:
            step = (m_b - m_a) / (m_a - split.yield_force * split.lever)
            w.let("K", "({M_B} − {M_A})/({M_A} − {F_sy}·{z})", step, "", "eq. 5.29")
            total = w.let("F_R", "{F_sy} + {F_p}", split.yield_force + element.show_peak(w, "F_p", "K", step), "N")
            return Finding(demand, total, "N", w, x, strip.part)
        if m_a * _LARGEST_STEP > m_b:
            step = w.let("K_e", "({M_B} − {M_A})/{M_A}", (m_b - m_a) / m_a, "", "eq. 5.27")
        else:
            step = w.given("K_e", _LARGEST_STEP, "", "as at a plate's end, since crack A has no tension")
        failure = element.failure(w, step, split.total_over_steel, split.yield_force)
        finding = Finding(demand, failure.total_force, "N", w, x, strip.part, f"Case {failure.case} of table 5.4.")
        if place.steel == "yielding":
            own = split.total_over_steel * split.yield_force / failure.total_force
            return replace(
                finding, note=f"{finding.note} The source sets only K_1 F_sy against F_R, which gives {own:.2f}."
            )
        return finding

    def _offset(self, w: Working, zones: list[Stirrups], shear: float, lever: float, spacing: float) -> float:
        """The share of the bond that the vertical offset of a crack at 45° leaves."""
        case = self._girder.case
        stirrups = min(zones, key=lambda zone: zone.yield_strength)
        width = w.given("b_w", case.section.web_width, "mm", "width of the web")
        ratio = w.given("μ_w", sum(zone.area_per_length for zone in zones) / width, "", "stirrup ratio")
        mechanical = w.given(
            "ω_w", ratio * stirrups.yield_strength / case.concrete.strength, "", "μ_w f_yw/f_cm, mean values"
        )
        slope = w.let("tanθ", "17.4·{ω_w}/(1 + 17.4·{ω_w})", strut_slope(mechanical), "", "eq. 9.10")
        w.given("V", shear, "N", "shear")
        stress = w.let("τ_0", "{V}/({b_w}·{z})", shear / (width * lever), "MPa")
        stirrup = w.let(
            "ε_z", "{τ_0}·{tanθ}/(200000·{μ_w})", stress * slope / (_STIRRUP_MODULUS * ratio), "", "eq. 9.15"
        )
        if stirrup * _STIRRUP_MODULUS > self._girder.basis.characteristic_steel(
            stirrups.yield_strength, stirrups.grade
        ):
            raise NotApplicable("the stirrups yield, and the offset is known only for elastic ones")
        modulus = w.given("E_c", self._girder.sections.materials[0].modulus, "MPa", "modulus of the concrete")
        strut = w.let(
            "ε_D", "{τ_0}·(1 + {tanθ}^2)/({E_c}·{tanθ})", stress * (1.0 + slope**2) / (modulus * slope), "", "eq. 9.14"
        )
        offset = w.let("v_B", "{s_r}·({ε_z} + {ε_D}/2)", spacing * (stirrup + 0.5 * strut), "mm", "eq. 9.6")
        return w.let("k_v", "√((14 + max(0, 1 − ({v_B}/0.06)^2))/15)", offset_factor(offset), "", "from eq. 9.16")
