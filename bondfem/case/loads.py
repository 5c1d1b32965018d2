"""The loads of a girder, and their combinations."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bondfem.case.values import (
    Distance,
    Flag,
    Force,
    InputTable,
    Length,
    Position,
    Quantity,
    SignedForce,
    Size,
    require,
)

Name = Annotated[str, Field(min_length=1, max_length=60)]


class Load(InputTable):
    """A point load (`at`), a line or area load (`start`, `end`), or a vehicle (`axles`). Downwards is positive."""

    at: Position | None = None
    """Place of a point load."""
    force: SignedForce | None = None
    """Its value. If no load has a value, they count as equal."""
    start: Position | None = None
    """Start of a line load. Default: the member's end."""
    end: Position | None = None
    """Its end. Default: the member's end."""
    intensity: Annotated[float, Quantity("force per length", -1e5, 1e5, per_width="stress")] | None = None
    """Its value. With a unit such as "3 kN/m2" it is taken as the `area_load`."""
    area_load: Annotated[float, Quantity("stress", -0.5, 0.5, "kN/m2")] | None = None
    """In place of `intensity`: a load per area."""
    width: Length | None = None
    """The width of floor that loads the member with the area load. Default: that of the top face."""
    axles: Annotated[tuple[tuple[Distance, Force], ...], Field(min_length=1, max_length=30)] | None = None
    """A vehicle, as pairs of [distance from its front, force]. It may stand anywhere, and face either way."""
    bearing: Size | None = None
    """The length of the plate under a point load or an axle, along the girder. It counts in shear. Default: 0.2 of \
the height."""
    permanent: Flag = False
    """Acts with the self-weight. The other loads are raised in proportion."""
    pattern: Flag = False
    """It may act on any set of spans and overhangs."""
    case: Name | None = None
    """The name of its load case, whose loads act together. Default: "permanent" or "variable"."""

    @property
    def value(self) -> float | None:
        if self.axles:
            return sum(force for _, force in self.axles)
        return self.force if self.at is not None else self.intensity

    @property
    def is_spread(self) -> bool:
        return self.at is None and self.axles is None

    @property
    def case_name(self) -> str:
        return self.case or ("permanent" if self.permanent else "variable")

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        spread = ("start", "end", "area_load", "intensity")
        line = next((key for key in spread if getattr(self, key) is not None), "")
        if self.axles is not None:
            others = [key for key in ("at", "force", *spread) if getattr(self, key) is not None]
            others += [key for key in ("permanent", "pattern") if getattr(self, key)]
            require(not others, next(iter(others), ""), "cannot be combined with axles")
        else:
            require(self.at is None or not line, line, "belongs to a line load, but `at` makes this a point load")
            require(self.at is not None or (bool(line) and self.force is None), "at", "is missing")
        require(self.bearing is None or not self.is_spread, "bearing", "belongs to a point load or to axles")
        require(self.width is None or self.area_load is not None, "width", 'needs an area load, such as "3 kN/m2"')
        require(not (self.permanent and self.pattern), "pattern", "cannot be combined with a permanent load")
        for key in ("permanent", "pattern"):
            require(not getattr(self, key) or self.value is not None, key, "needs a force or an intensity")
        return self


class Combination(InputTable):
    """An ultimate combination of load cases, for `check`. If any is given, they replace those of the code."""

    name: Name | None = None
    """Shown on the sheet."""
    factors: Annotated[dict[Name, Annotated[float, Quantity("ratio", 0.0, 5.0)]], Field(min_length=1)]
    """The factor on each load case by its name, such as `{ dead = 1.2, live = 1.6 }`. The self-weight belongs to \
the case of the first permanent load."""
