"""What carries a girder's tension: rebar, tendons and plates."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, ValidationInfo, field_serializer, field_validator, model_validator

from bondfem.case.bond import BondInput
from bondfem.case.materials import Fibre, GradedSteel, MountedPlate, Tensile
from bondfem.case.values import (
    ALONG,
    Area,
    Count,
    Diameter,
    Distance,
    Force,
    InputTable,
    Length,
    Modulus,
    Position,
    Quantity,
    Share,
    Strain,
    Stress,
    YieldStrength,
    require,
)


class Steel(GradedSteel, Tensile):
    area: Area
    """Area of the whole layer or tendon."""
    modulus: Modulus = 200_000.0
    """Elastic modulus."""
    yield_strength: YieldStrength
    """Yield or proof stress, or a grade."""
    diameter: Diameter | None = None
    """Of one bar or wire, or a number such as "#9"; it gives the bonded perimeter. Default: estimated."""
    start: Position | None = None
    """Default: the member's end, where it is taken as anchored."""
    end: Position | None = None
    """Likewise."""
    crosses_joints: Annotated[bool, Field(strict=True)] = True
    """If false, it stops at the faces of each joint."""
    bond: BondInput = BondInput.model_construct()

    @model_validator(mode="after")
    def _has_a_law_for_bars(self) -> Self:
        self.bond.require_for("girder bars", "bond")
        return self


class Rebar(Steel):
    """One layer of bars."""

    area: Annotated[float, Quantity("area", 0.1, 1e9, "m2", per_width="area per length")] = Field(default_factory=float)
    """Area of the whole layer, or per width, such as "6.28 cm2/m". `count` or `spacing` can take its place."""
    count: Count | None = None
    """Number of bars. It needs a `diameter`."""
    spacing: Length | None = None
    """From bar to bar, over the section's width at their depth. It needs a `diameter`."""
    depth: Position
    """Depth of its centre below the top."""
    surface: Literal["ribbed", "plain", "smooth"] = "ribbed"
    """Chooses the default bond law: ribbed, hot-rolled plain, or cold-drawn smooth."""

    @model_validator(mode="after")
    def _has_an_area(self) -> Self:
        counted = self.count is not None or self.spacing is not None
        require(not counted or self.diameter is not None, "diameter", "is missing: a count or a spacing needs it")
        require(self.area > 0.0, "area", "is missing: give it, or a diameter with a count or a spacing")
        return self


class Losses(InputTable):
    """Turns `prestress` from the effective stress into the stress at the jack."""

    friction: Share = 0.0
    """Friction coefficient in the duct."""
    wobble: Annotated[float, Quantity("angle per length", 0.0, 1e-4, "1/m")] = 0.0
    """Unintended angle per length, such as "0.005 /m"."""
    jack_at: Position | None = None
    """Where the jack was; it may lie outside the member. Default: the tendon's start."""
    angle_outside: Annotated[float, Quantity("ratio", 0.0, 20.0)] = 0.0
    """The sum of the tendon's changes of angle between the jack and the member, in radians."""
    creep_coefficient: Annotated[float, Quantity("ratio", 0.0, 10.0)] = 0.0
    """Multiplies the concrete's elastic strain at the tendon."""
    concrete_strain: Strain | None = None
    """That strain. Default: from this tendon and the self-weight."""
    shrinkage: Annotated[float, Quantity("ratio", 0.0, 0.005, "‰")] = 0.0
    """Shrinkage strain."""
    relaxation: Share = 0.0
    """Share of the force after friction that relaxation takes."""


class Tendon(Steel):
    """A bonded tendon, or a group of pretensioned wires."""

    prestress: Annotated[tuple[tuple[Position, Stress], ...], *ALONG]
    """Effective stress under the permanent loads: one value, or pairs of [position, stress]."""
    depth: Position | None = None
    """Depth of a straight tendon."""
    profile: Annotated[tuple[tuple[Position, Position], ...], Field(min_length=2, max_length=1000)] | None = None
    """Pairs of [position, depth], joined by straight lines."""
    parabola: tuple[tuple[Position, Position], tuple[Position, Position], tuple[Position, Position]] | None = None
    """Three pairs of [position, depth] on a parabola."""
    transfer_length: Length | None = None
    """The prestress builds up over this length from each end. Left out, the ends are anchored."""
    surface: Literal["ribbed", "plain", "smooth"] = "plain"
    """Chooses the default bond law. Take plain for strand, and smooth for cold-drawn wire."""
    losses: Losses | None = None

    def depth_at(self, position: Any) -> Any:
        if not self.parabola:
            return np.interp(position, *np.array(self.profile or [(0.0, self.depth)]).T)
        (x0, d0), (x1, d1), (x2, d2) = self.parabola
        first, second = (d1 - d0) / (x1 - x0), (d2 - d1) / (x2 - x1)
        x = np.asarray(position, dtype=float)
        with np.errstate(all="ignore"):  # an absurd parabola is refused by its depths
            return d0 + (x - x0) * (first + (x - x1) * (second - first) / (x2 - x0))

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        shapes = sum(shape is not None for shape in (self.depth, self.profile, self.parabola))
        require(shapes == 1, "depth", "or profile or parabola must be given, and only one of them")
        for key in ("profile", "parabola", "prestress"):
            positions = [position for position, _ in getattr(self, key) or ()]
            require(positions == sorted(set(positions)), key, "must have rising positions")
        highest = max(stress for _, stress in self.prestress)
        require(highest < self.yield_strength, "prestress", f"must be below yield_strength, {self.yield_strength:g}")
        cause = "is missing: a tendon that stops at a joint needs it"
        require(self.crosses_joints or self.transfer_length is not None, "transfer_length", cause)
        return self


class Anchor(InputTable):
    """A clamp or a U-wrap, which adds to the bond."""

    at: Position
    """Its centre."""
    length: Distance = 0.0
    """The length over which it grips."""
    capacity: Force | None = None
    """The force under which it slides, for all the plates of the group. Left out, it holds."""


class Plies(InputTable):
    plies: Count = 1
    """Number of layers on top of each other. `thickness` is then that of one."""


class GirderPlate(MountedPlate, Plies):
    """A plate, or a group of equal plates side by side."""

    # Once it is checked, `thickness` is that of all plies. `Plies` is the last base so that its key is checked first.
    start: Position
    """Left end."""
    end: Position
    """Right end."""
    count: Annotated[float, Field(strict=True, gt=0.0, le=1000.0)] = 1
    """Number of plates."""
    spacing: Length | None = None
    """In place of `count`: from centre to centre, over the width of the face. The number is not rounded."""
    fibre: Fibre | None = None
    """Chooses ACI's factors. Only `check` uses it."""
    face: Literal["bottom", "top"] = "bottom"
    """The face that it is bonded to."""
    prestress: Stress = 0.0
    """Stress in the plate when it is bonded. Some is lost when the jack is released."""
    anchorage: Literal["none", "gradient", "mechanical"] = "none"
    """Gradient: the prestress falls to zero over `gradient_length`. Mechanical: both ends are held."""
    gradient_length: Length | None = None
    """Length of a gradient anchorage."""
    anchor: tuple[Anchor, ...] = ()
    bond: BondInput = BondInput.model_construct()

    @field_validator("thickness")
    @classmethod
    def _of_all_plies(cls, thickness: float, info: ValidationInfo) -> float:
        return float(thickness * info.data.get("plies", 1))

    @field_serializer("thickness")
    def _of_one_ply(self, thickness: float) -> float:
        return thickness / self.plies

    @field_serializer("count")
    def _whole_if_it_is(self, count: float) -> int | float:
        return int(count) if count == int(count) else count

    @property
    def taken_width(self) -> float:
        """Of the face, by the whole group."""
        return self.count * (self.thickness if self.mounting == "groove" else self.width)

    def centre_depth(self, height: float) -> float:
        inset = 0.5 * self.width if self.mounting == "groove" else -0.5 * self.thickness
        return inset if self.face == "top" else height - inset

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        require(self.end >= self.start + 10.0, "end", f"must lie at least 10 mm beyond start, {self.start:g}")
        require(self.spacing is not None or self.count == int(self.count), "count", "must be a whole number")
        require(self.fibre is None or self.yield_strength is None, "fibre", "cannot be combined with a yield_strength")
        self.bond.require_for(self.bond_family, "bond")
        graded = self.anchorage == "gradient"
        require(not graded or self.prestress > 0.0, "anchorage", "needs a prestress")
        require(not graded or self.gradient_length is not None, "gradient_length", "is missing")
        require(graded or self.gradient_length is None, "gradient_length", 'needs anchorage = "gradient"')
        require(
            2.0 * (self.gradient_length or 0.0) <= self.end - self.start, "gradient_length", "exceeds half the plate"
        )
        limit = self.yield_strength or self.strength
        require(limit is None or self.prestress < limit, "prestress", "must be below the plate's strength")
        for i, anchor in enumerate(self.anchor):
            require(self.start <= anchor.at <= self.end, f"anchor.{i}.at", "lies outside the plate")
        return self
