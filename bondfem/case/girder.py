"""The girder case: geometry, loads and stages."""

from itertools import accumulate
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from bondfem.case import spellings
from bondfem.case.analysis import Analysis
from bondfem.case.design import GirderDesign
from bondfem.case.heading import CaseHeading
from bondfem.case.loads import Combination, Load
from bondfem.case.reinforcement import GirderPlate, Rebar, Tendon
from bondfem.case.section import GirderConcrete, Section
from bondfem.case.values import Area, Distance, Index, InputTable, Position, SignedForce, Size, Span, require
from bondfem.case.web import Stirrups, StirrupZones, SufficientStirrups, Wrap


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class Cracks(InputTable):
    """Where cracks can open. Default: Neubauer's spacing, with a crack at each point load and inner support."""

    spacing: Size | None = None
    """Crack spacing."""
    positions: Annotated[tuple[Position, ...], Field(min_length=1, max_length=2000)] | None = None
    """The only places that can crack, besides joints."""

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        require(self.spacing is None or self.positions is None, "positions", "cannot be combined with a spacing")
        return self


class Joint(InputTable):
    """A joint across the whole depth, with no tensile strength."""

    at: Position
    """Its centre."""
    width: Distance = 0.0
    """Steel with `crosses_joints = false` stops at its faces."""


class Cut(InputTable):
    """Wires of a tendon that are cut."""

    tendon: Index
    """Which tendon, counted from 0."""
    area: Area
    """The area that is cut."""
    start: Position
    """The cut wires carry nothing from here"""
    end: Position
    """to here."""


class Stage(InputTable):
    """One step of the history before the load to failure. It does one of three things."""

    force: Annotated[SignedForce, Field(ge=0.0)] | None = None
    """Load or unload until the raised loads sum to this."""
    bond: Annotated[tuple[Index, ...], BeforeValidator(_as_list), Field(min_length=1)] | None = None
    """Bond these plates, counted from 0. A plate that no stage names is bonded before the first."""
    cut: Cut | None = None

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        actions = sum(action is not None for action in (self.force, self.bond, self.cut))
        require(actions == 1, "force", "or bond or cut must be given, and only one of them")
        return self


class Girder(CaseHeading):
    """A beam or a slab strip. Positions run from the left support, depths from the top."""

    kind: Literal["girder"]
    span: Annotated[tuple[Span, ...], BeforeValidator(_as_list), Field(min_length=1, max_length=20)]
    """The span, or a list of spans for a continuous girder."""
    overhang: Annotated[tuple[Distance, ...], BeforeValidator(_as_list), Field(min_length=1, max_length=2)] = (0.0,)
    """Length beyond the outer supports: one value, or [left, right]."""
    support: Literal["simple", "cantilever"] = "simple"
    """A cantilever is clamped at position 0."""
    bearing: Size | None = None
    """The length of each support's bearing plate, along the girder. It counts in shear. Default: 0.2 of the height."""
    section: Section
    concrete: GirderConcrete
    rebar: Annotated[tuple[Rebar, ...], Field(max_length=30)] = ()
    tendon: Annotated[tuple[Tendon, ...], Field(max_length=30)] = ()
    stirrups: StirrupZones | None = None
    wrap: Annotated[tuple[Wrap, ...], Field(max_length=100)] = ()
    plate: Annotated[tuple[GirderPlate, ...], Field(max_length=30)] = ()
    joint: Annotated[tuple[Joint, ...], Field(max_length=100)] = ()
    cracks: Cracks = Cracks.model_construct()
    load: Annotated[tuple[Load, ...], Field(min_length=1, max_length=200)]
    combination: Annotated[tuple[Combination, ...], Field(max_length=50)] = ()
    stage: Annotated[tuple[Stage, ...], Field(max_length=200)] = ()
    analysis: Analysis = Analysis.model_construct()
    design: GirderDesign = GirderDesign.model_construct()

    @field_validator("rebar", "plate", "load", mode="before")
    @classmethod
    def _scale_with_the_width(cls, tables: Any, info: ValidationInfo) -> Any:
        complete = {"rebar": spellings.bar_layer, "plate": spellings.plate_group, "load": spellings.spread_load}
        return spellings.completed(tables, complete[str(info.field_name)], info.data.get("section"))

    @property
    def has_moving_loads(self) -> bool:
        return any(load.pattern or load.axles for load in self.load)

    @property
    def can_fail_in_shear(self) -> bool:
        """False if the stirrups are left out, or are said to be sufficient."""
        return self.stirrups is not None and not isinstance(self.stirrups, SufficientStirrups)

    @property
    def weight_case(self) -> str:
        """The load case that holds the self-weight."""
        return next((load.case_name for load in self.load if load.permanent), "permanent")

    @property
    def load_cases(self) -> dict[str, bool]:
        """Whether each is permanent."""
        weight = {self.weight_case: True} if self.concrete.unit_weight else {}
        return weight | {load.case_name: load.permanent for load in sorted(self.load, key=lambda x: not x.permanent)}

    @property
    def supports(self) -> tuple[float, ...]:
        return (0.0,) if self.support == "cantilever" else (0.0, *accumulate(self.span))

    @property
    def ends(self) -> tuple[float, float]:
        return 0.0 - self.overhang[0], sum(self.span) + self.overhang[-1]

    @property
    def steel(self) -> tuple[Rebar | Tendon, ...]:
        return (*self.rebar, *self.tendon)

    @property
    def load_positions(self) -> list[float]:
        """The positions of the point loads."""
        return [load.at for load in self.load if load.at is not None]

    @property
    def raised_total(self) -> float:
        """The sum of the resultants of the loads that are not permanent."""
        return sum(self.resultant(load) for load in self.load if not load.permanent)

    def extent(self, part: Rebar | Tendon | GirderPlate | Load | Stirrups | Wrap) -> tuple[float, float]:
        left, right = self.ends
        return left if part.start is None else part.start, right if part.end is None else part.end

    def support_share(self, support: float, places: Any) -> Any:
        """The share of a load at each place that goes to this support, by the lever rule."""
        return np.interp(places, self.supports, [float(one == support) for one in self.supports])

    def covers(self, zone: Stirrups | Wrap, x: float) -> bool:
        """A border belongs to the zone on its right."""
        start, end = self.extent(zone)
        return start <= min(x, self.ends[1] - 1e-6) < end

    def stirrups_at(self, x: float) -> list[Stirrups]:
        return [zone for zone in self.stirrups or () if self.covers(zone, x)]

    def _require_inside(self, key: str, position: float | None) -> None:
        left, right = self.ends
        inside = position is None or left <= position <= right + 1e-6
        require(inside, key, f"lies outside the member, which runs from {left:g} to {right:g}")

    @model_validator(mode="after")
    def _parts_lie_along_the_member(self) -> Self:
        if self.support == "cantilever":
            require(len(self.span) == 1 and not any(self.overhang), "support", "takes one span and no overhang")
        require(max(self.span) >= self.section.depth, "span", "is less than the height: that is no beam")
        bearings = {"bearing": self.bearing} | {f"load.{i}.bearing": one.bearing for i, one in enumerate(self.load)}
        for key, length in bearings.items():
            require(
                length is None or length < min(self.span), key, f"must be shorter than the span, {min(self.span):g}"
            )
        for name in ("rebar", "tendon", "plate", "load", "stirrups", "wrap"):
            for i, part in enumerate(getattr(self, name) or ()):
                self._require_inside(f"{name}.{i}.start", part.start)
                self._require_inside(f"{name}.{i}.end", part.end)
                start, end = self.extent(part)
                require(end >= start + 10.0, f"{name}.{i}.end", f"must lie at least 10 mm beyond start, {start:g}")
        for name in ("load", "joint"):
            for i, part in enumerate(getattr(self, name)):
                self._require_inside(f"{name}.{i}.at", part.at)
        for i, joint in enumerate(self.joint):
            clear = self.ends[0] + joint.width < joint.at < self.ends[1] - joint.width
            require(clear, f"joint.{i}.at", "must lie clear of the member's ends")
        for i, position in enumerate(self.cracks.positions or ()):
            self._require_inside(f"cracks.positions.{i}", position)
        return self

    @model_validator(mode="after")
    def _parts_lie_in_the_section(self) -> Self:
        height, corners = self.section.depth, self.section.corners
        outside = f"lies outside the section, which is {height:g} mm high"
        require(bool(self.rebar or self.tendon), "rebar", "is missing: a girder needs rebar or a tendon")
        for i, rebar in enumerate(self.rebar):
            cover = 0.5 * (rebar.diameter or 1.0)
            require(cover <= rebar.depth <= height - cover, f"rebar.{i}.depth", outside)
        for i, tendon in enumerate(self.tendon):
            start, end = self.extent(tendon)
            places = [start + (end - start) * k / 50 for k in range(51)] + [x for x, _ in tendon.profile or ()]
            depths = tendon.depth_at(places)
            key = "profile" if tendon.profile else "parabola" if tendon.parabola else "depth"
            require(depths.min() > 0.0 and depths.max() < height, f"tendon.{i}.{key}", outside)
        steel = sum(part.area for part in self.steel)
        concrete = sum(0.5 * (a[1] + b[1]) * (b[0] - a[0]) for a, b in zip(corners, corners[1:], strict=False))
        require(steel < 0.2 * concrete, "rebar", f"and tendons have {steel:g} mm², over a fifth of the section")
        for i, plate in enumerate(self.plate):
            face, taken, grooved = self.section.face_width(plate.face), plate.taken_width, plate.mounting == "groove"
            require(taken <= face * (1.0 + 1e-9), f"plate.{i}.width", f"needs {taken:g} mm, but the face has {face:g}")
            require(not grooved or plate.width < 0.5 * height, f"plate.{i}.width", "is deeper than half the section")
        for i, wrap in enumerate(self.wrap):
            require(wrap.top < 0.8 * height, f"wrap.{i}.top", f"leaves too little of the {height:g} mm to be wrapped")
        bottom = 0.0
        for i, layer in sorted(enumerate(self.concrete.layer), key=lambda entry: entry[1].top):
            require(
                layer.top < layer.bottom <= height, f"concrete.layer.{i}.bottom", f"must lie between top and {height:g}"
            )
            require(layer.top >= bottom, f"concrete.layer.{i}.top", "overlaps another layer")
            bottom = layer.bottom
        return self

    @model_validator(mode="after")
    def _loads_can_be_raised(self) -> Self:
        raised = [(i, load) for i, load in enumerate(self.load) if not load.permanent]
        require(bool(raised), "load", "has only permanent loads: one must be left to raise")
        valued = any(load.value is not None for _, load in raised)
        mixed = len({load.is_spread for _, load in raised}) > 1
        for i, load in raised:
            key = f"load.{i}.{'intensity' if load.is_spread else 'force'}"
            require(load.value is not None or not (valued or mixed), key, "is missing: it sets this load's share")
        total = sum(self.resultant(load) for _, load in raised)
        require(total > 0.0, "load", "must sum to a downward force")
        bends = any(load.value != 0.0 and load.at not in self.supports for _, load in raised)
        require(bends, "load", "stands on the supports and bends nothing")
        return self

    def variable_loads_in_words(self) -> str:
        """Of loads that stand still."""
        return ", ".join(
            f"{load.intensity or 1.0:.4g} kN/m from x = {self.extent(load)[0]:.0f} to {self.extent(load)[1]:.0f} mm"
            if load.is_spread
            else f"{(load.force or 1.0) / 1e3:.4g} kN at x = {load.at:.0f} mm"
            for load in self.load
            if not load.permanent
        )

    def resultant(self, load: Load) -> float:
        """The whole force of a load; one without a value counts as 1, or as 1 per length."""
        start, end = self.extent(load)
        return (1.0 if load.value is None else load.value) * (end - start if load.is_spread else 1.0)

    @model_validator(mode="after")
    def _combinations_name_the_load_cases(self) -> Self:
        cases = self.load_cases
        for i, load in enumerate(self.load):
            mixed = cases[load.case_name] != load.permanent or (not load.permanent and load.case == self.weight_case)
            require(not mixed, f"load.{i}.case", "holds both permanent and variable loads")
        for i, combination in enumerate(self.combination):
            key = f"combination.{i}.factors"
            for name in combination.factors:
                known = name in cases or name == self.weight_case
                require(known, key, f"names {name!r}, which is no load case: there are {', '.join(cases)}")
            for name in (name for name, is_permanent in cases.items() if is_permanent):
                require(combination.factors.get(name, 0.0) > 0.0, key, f"needs a factor on the permanent case {name!r}")
        for name in cases if self.combination else ():
            used = any(one.factors.get(name) for one in self.combination)
            require(used, "combination", f"never takes the load case {name!r}")
        return self

    @model_validator(mode="after")
    def _stages_name_what_exists(self) -> Self:
        bonded: set[int] = set()
        for i, stage in enumerate(self.stage):
            for plate in stage.bond or ():
                require(
                    plate < len(self.plate),
                    f"stage.{i}.bond",
                    f"names no plate: there are {len(self.plate)}, counted from 0",
                )
                require(plate not in bonded, f"stage.{i}.bond", f"bonds plate {plate} a second time")
                bonded.add(plate)
            if stage.cut is not None:
                cut, key = stage.cut, f"stage.{i}.cut"
                require(
                    cut.tendon < len(self.tendon), f"{key}.tendon", f"names no tendon: there are {len(self.tendon)}"
                )
                require(cut.area <= self.tendon[cut.tendon].area, f"{key}.area", "exceeds the tendon's area")
                start, end = self.extent(self.tendon[cut.tendon])
                require(
                    start <= cut.start < cut.end <= end, f"{key}.end", "must lie beyond start, and both on the tendon"
                )
        return self
