"""How plate and steel share the tension. Neubauer (2000), section 5.2. Units: N, mm, MPa."""

from dataclasses import dataclass, replace
from functools import cached_property

from bondfem.design.checks.anchorage_rules import require_neubauers_range
from bondfem.design.checks.check import NotApplicable, Working
from bondfem.design.checks.girder.girder import DesignGirder, sign_of
from bondfem.parts import Part, PartKind
from bondfem.sections.reinforcement import plates_beside


@dataclass(frozen=True)
class ForceSplit:
    stiffness_ratio: float  # k_d
    steel_lever: float
    plate_lever: float
    preload: float  # β
    yield_force: float

    @property
    def total_over_steel(self) -> float:
        """K_1 of eq. 5.5."""
        return 1.0 + self.stiffness_ratio * (1.0 - self.preload) * self.plate_lever / self.steel_lever

    @property
    def lever(self) -> float:
        """Of both forces together, when the steel yields."""
        return self.plate_lever + (self.steel_lever - self.plate_lever) / self.total_over_steel

    @cached_property
    def yield_moment(self) -> float:
        return self.total_over_steel * self.yield_force * self.lever

    def show(self, w: Working) -> None:
        w.given("k_d", self.stiffness_ratio, "", "E A of the plates over that of the steel")
        w.given("z_s", self.steel_lever, "mm", "lever arm of the steel, in the cracked section")
        w.given("z_l", self.plate_lever, "mm", "that of the plates")
        w.given("β", self.preload, "", "the steel's force at bonding over its yield force")
        w.given("F_sy", self.yield_force, "N", "yield force of the steel")
        w.let("K_1", "1 + {k_d}·(1 − {β})·{z_l}/{z_s}", self.total_over_steel, "", "eq. 5.5")
        w.let("z", "({z_s} + ({K_1} − 1)·{z_l})/{K_1}", self.lever, "mm")

    def show_plate_force(self, w: Working, moment: float) -> float:
        self.show(w)
        total = w.let("F_tot", "{M_E}/{z}", moment / self.lever, "N")
        force = max(total * (1.0 - 1.0 / self.total_over_steel), total - self.yield_force)
        return w.let("F_E", "max({F_tot}·({K_1} − 1)/{K_1}, {F_tot} − {F_sy})", force, "N", "eqs. 5.3 and 5.22")


def require_neubauers_girder(girder: DesignGirder) -> None:
    case = girder.case
    for plate, strip in zip(case.plate, girder.strips, strict=True):
        require_neubauers_range(strip)
        if plate.prestress:
            raise NotApplicable(f"{strip.part} is prestressed, and the method is for plates that are not")
        if len(plates_beside(girder.case, plate)) > 1:
            raise NotApplicable(f"{strip.part} lies beside another group, and the method is for equal plates")
    if case.joint:
        raise NotApplicable("a joint opens on its own, and the method is for evenly spread cracks")
    if any(tendon.depth is None for tendon in case.tendon):
        raise NotApplicable("a tendon is draped, and the method takes a constant lever arm")


class ForceSplits:
    def __init__(self, girder: DesignGirder) -> None:
        self._girder = girder
        self._found: dict[tuple[int, int], ForceSplit] = {}

    def at(self, number: int, station: int) -> ForceSplit:
        if (number, station) not in self._found:
            self._found[number, station] = self._split(number, station)
        return self._found[number, station]

    def _split(self, number: int, station: int) -> ForceSplit:
        girder, x = self._girder, float(self._girder.stations[station])
        sign = sign_of(girder.case.plate[number])
        section, steel = girder.section(station, sign), girder.tension_steel(station, sign)
        plate = section.layer(Part(PartKind.PLATE, number))
        assert plate is not None
        if not steel.layers:
            raise NotApplicable(f"there is no tension steel at x = {x:.0f} mm")
        bonded = girder.sections.at_bonding(girder.sections.bare(x, sign), number, x, sign)
        preload = max(sum(layer.area * layer.stress(bonded) for layer in steel.layers) / steel.yield_force, 0.0)
        if preload > 0.99:
            raise NotApplicable(f"the steel at x = {x:.0f} mm is at its yield strength when the plate is bonded")
        split = ForceSplit(
            plate.area * plate.modulus / steel.stiffness,
            0.9 * steel.depth,
            plate.depth - 0.1 * steel.depth,
            preload,
            steel.yield_force,
        )
        depth = section.compression(section.strained_by(min(split.yield_moment, section.failure().moment)))[1]
        return replace(split, steel_lever=steel.depth - depth, plate_lever=plate.depth - depth)
