"""Strips on the surface by the DAfStb guideline: the crack elements, the end anchorage, and the cover at an end."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from bondfem.arrays import Floats
from bondfem.design.checks.anchorage_rules import AnchorageRule
from bondfem.design.checks.basis import Basis
from bondfem.design.checks.check import Finding, NotApplicable, Working, require_range, worst
from bondfem.design.checks.girder.crack_pattern import CrackPattern, stretches
from bondfem.design.checks.girder.girder import DesignGirder, sign_of
from bondfem.design.checks.girder.plate_ends import End, forces_at, wraps_over
from bondfem.design.checks.girder.shear_along import ShearPlace
from bondfem.design.checks.strip import Strip, show_bond_factor
from bondfem.design.codes.eurocode.shear import EurocodeShear
from bondfem.design.rules import dafstb
from bondfem.sections.actions import SIGNS
from bondfem.sections.cracking import GOOD_BOND_HEIGHT

RANGE = "CFRP strips on the surface, 1 to 3 mm thick and not prestressed; f_ck from 12 to 50 MPa; f_surf from 1.5 MPa"
_POOR_BOND = 0.7  # of top bars, EN 1992-1-1, 8.4.2


def _show_bond(w: Working, strip: Strip) -> dafstb.StripBond:
    """`w` holds the strip."""
    strip.require_bonded_fibre()
    require_range(f"{strip.part}.thickness", strip.plate.thickness, 1.0, 3.0, "mm")
    require_range(f"{strip.part}.modulus", strip.plate.modulus, *dafstb.CARBON_MODULI, "MPa")
    require_range("f_ck", strip.concrete.strength - 8.0, 12.0, 50.0, "MPa")
    require_range("the pull-off strength", strip.pull_off, 1.5, 20.0, "MPa")
    if strip.prestress:
        raise NotApplicable(f"{strip.part} is prestressed, and the guideline is for strips that are not")
    plate, strength = strip.plate, w.given("f_cm", strip.concrete.strength, "MPa", "mean cylinder strength")
    pull_off = w.given("f_surf", min(strip.pull_off, 4.0), "MPa", "pull-off strength, up to 4 MPa")
    bond = dafstb.StripBond(plate.width, plate.thickness, plate.modulus, strength, pull_off)
    w.let("τ_L1k", "0.366·√(0.85·{f_cm}·0.85·{f_surf})", bond.peak_stress, "MPa")
    w.let("T", "{b}·√({τ_L1k}·0.201·{E}·{t})", bond.long_force, "N", "what a long bond of one strip anchors")
    return bond


def _anchored_force(w: Working, strip: Strip, basis: Basis, length: float) -> float:
    bond = _show_bond(w, strip)
    w.let("l_max", "2/1.128·√({E}·{t}·0.201/{τ_L1k})", bond.effective_length, "mm")
    w.let("r", "min({l}/{l_max}, 1)", min(length / bond.effective_length, 1.0))
    force = strip.count * bond.anchored_force(length) / show_bond_factor(w, basis)
    return w.let("F_R", "{n}·{T}·{r}·(2 − {r})/{γ_b}", force, "N")


ANCHORAGE = AnchorageRule(_anchored_force, RANGE)


class GuidelineCracks(CrackPattern):
    """RV 6.1.1.3."""

    def _own_moment(self, sign: float) -> float:
        return dafstb.cracking_moment(self._pull_off(sign), self._girder.height, self._outline.section_modulus(sign))

    @cached_property
    def cracking_moment(self) -> dict[float, Floats]:
        return {sign: self._own_moment(sign) + self.decompression[sign] for sign in SIGNS}

    def _widest(self, station: int, sign: float) -> float:
        girder, steel = self._girder, self._girder.tension_steel(station, sign)
        if not steel.layers:
            raise NotApplicable(f"no steel spreads the cracks at x = {girder.stations[station]:.0f} mm")
        strength, force = girder.face(sign).strength, 0.0
        for layer, bars in ((layer, girder.steel(layer)) for layer in steel.layers):
            force += (
                4.0 * layer.area / girder.diameter(bars) * dafstb.bar_bond_stress(strength, bars.surface == "ribbed")
            )
        force *= 1.0 if sign > 0.0 or girder.height <= GOOD_BOND_HEIGHT else _POOR_BOND
        return dafstb.crack_spacing(self._own_moment(sign), steel.depth, force)


class CrackElements:
    """RV 6.1.1.3.6. The cracks may lie anywhere, so an element starts at each station."""

    def __init__(self, girder: DesignGirder, cracks: GuidelineCracks) -> None:
        self._girder, self._cracks = girder, cracks

    def under(self, load: float) -> Finding:
        if self._girder.case.joint:
            raise NotApplicable("a joint opens on its own, and the method is for evenly spread cracks")
        return worst(self._elements(load), "no cracked element lies under a strip")

    def _elements(self, load: float) -> Iterator[Finding]:
        girder = self._girder
        for plate, strip in zip(girder.case.plate, girder.strips, strict=True):
            if strip.grooved:
                continue
            sign, before = sign_of(plate), strip.describe(Working())
            bond = _show_bond(before, strip)
            for arrangement, stations in girder.arrangements(load, sign).items():
                moments = sign * girder.loads.moments_in(arrangement, load)
                cracked = moments > self._cracks.cracking_moment[sign]
                for station in sorted(stations):
                    x = float(girder.stations[station])
                    if not (plate.start <= x <= plate.end and cracked[girder.on_grid[station]]):
                        continue
                    spacing = self._cracks.spacing(station, sign)
                    for lower in (x - spacing, x + spacing):
                        m_a, m_b = np.interp([lower, x], girder.grid, moments).tolist()
                        if plate.start <= lower <= plate.end and 0.0 < m_a < m_b:
                            w = Working()
                            w.extend(before)
                            finding = self._element(w, strip, bond, sign, ((lower, m_a), (x, m_b)))
                            yield replace(finding, arrangement=arrangement)

    def _element(
        self, w: Working, strip: Strip, bond: dafstb.StripBond, sign: float, cracks: tuple[tuple[float, float], ...]
    ) -> Finding:
        """`cracks` are the place and the moment of the less stressed one, A, and of the other."""
        girder, states = self._girder, []
        spacing = w.given("s_r", abs(cracks[1][0] - cracks[0][0]), "mm", "crack spacing, RV 6.1.1.3")
        for name, (x, moment) in zip("AB", cracks, strict=True):
            section = girder.section_at(x, sign)
            plane, layer = (
                section.strained_by(w.given(f"M_{name}", moment, "Nmm", f"at crack {name}")),
                section.layer(strip.part),
            )
            assert layer is not None
            force = max(layer.stress(plane), 0.0) * bond.width * bond.thickness
            w.given(f"F_{name}", force, "N", "force in one strip, in the cracked section")
            states.append((force, max(layer.strain(plane), 0.0), plane.top_strain))
        (force, strain, top), (higher, _, _) = states
        turning = w.let("F_D", "0.201·{E}·{b}·{t}/{s_r} − {τ_L1k}·{s_r}·{b}/4", bond.turning_force(spacing), "N")
        base, friction = bond.base_rise(force, spacing), bond.friction_rise(force, spacing)
        if force >= turning:
            w.let("ΔF_BL", "√({T}^2 + {F_A}^2) − {F_A}", base, "N", "base value")
            w.let("τ_LFk", "10.8·0.85·{f_cm}^(−0.89)", bond.friction_stress, "MPa")
            w.let("ΔF_BF", "{τ_LFk}·{b}·max({s_r} − 2·{ΔF_BL}/({b}·{τ_L1k}), 0)", friction, "N", "friction")
        else:
            w.given("ΔF_G", bond.anchored_force(spacing), "N", "what a bond of s_r anchors; unchecked")
            equation = "{ΔF_G} − ({ΔF_G} − √({T}^2 + {F_D}^2) + {F_D})·{F_A}/{F_D}"
            w.let("ΔF_BL", equation, base, "N", "base value below F_D; unchecked")
            w.given("ΔF_BF", friction, "N", "no friction below F_D")
        w.given("ε_L", strain, "", "the strip's own strain at crack A")
        w.given("ε_c", top, "", "that of the compressed face")
        w.given("h", girder.height, "mm", "height")
        curvature = bond.curvature_rise(strain - top, spacing, girder.height)
        w.let("ΔF_KF", "24300·{s_r}·{b}·({ε_L} − {ε_c})/{h}", curvature, "N", "curvature")
        resistance = (base + friction + curvature) / show_bond_factor(w, girder.basis)
        w.let("ΔF_Rd", "({ΔF_BL} + {ΔF_BF} + {ΔF_KF})/{γ_b}", resistance, "N")
        return Finding(
            w.let("ΔF_Ed", "{F_B} − {F_A}", higher - force, "N"), resistance, "N", w, cracks[1][0], strip.part
        )


def cover_separation(web: EurocodeShear, end: End, load: float) -> Iterator[Finding]:
    girder, w = web.girder, Working()
    station, moment, shear = forces_at(girder, end, load)
    if moment <= 0.0:
        return
    concrete = web.show_concrete(w, ShearPlace(station, end.x, end.sign, shear, shear, 1.0))
    zones = [zone for zone in stretches(girder.grid, girder.moments(load, end.sign)) if zone[0] <= end.x <= zone[1]]
    distance = max(min((abs(end.x - edge) for zone in zones for edge in zone), default=0.0), 1.0)
    w.given("a_L", distance, "mm", "from the support or the zero of the moment")
    limit = 0.75 * (1.0 + 19.6 * (100.0 * w.value("ρ")) ** 0.15 / distance**0.36) * concrete
    w.let("V_LE", "0.75·(1 + 19.6·(100·{ρ})^0.15/{a_L}^0.36)·{V_Rd,c}", limit, "N")
    if w.given("V_Ed", shear, "N", "shear at the end") > limit and wraps_over(girder, end):
        raise NotApplicable(f"the end of {end.strip.part} at x = {end.x:g} mm relies on its wrap, which is not checked")
    yield Finding(shear, limit, "N", w, end.x, end.strip.part, "The end needs a strap." * (shear > limit))
