"""What carries a girder's shear besides the concrete: stirrups and wraps."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, WrapSerializer, WrapValidator, model_validator

from bondfem.case.materials import Fibre, GradedSteel
from bondfem.case.spellings import with_nominal_area
from bondfem.case.values import (
    Area,
    Count,
    Diameter,
    Distance,
    InputTable,
    Length,
    Modulus,
    Position,
    Quantity,
    Strength,
    Thickness,
    YieldStrength,
    require,
)


class Stirrups(GradedSteel):
    """Vertical stirrups. One table covers the whole girder; a list of tables gives zones, which add up where they
    overlap. `stirrups = "none"` at the top of the case says that there are none. `stirrups = "sufficient"` tells a run
    that shear failure is prevented. If nothing is said, a run assumes that too, and warns if the web needs stirrups.
    The checks count only stirrups that are given."""

    diameter: Diameter
    """Bar diameter, or a number such as "#4"."""
    area: Area | None = None
    """Of one leg. Default: from the diameter."""
    legs: Count = 2
    """Legs of one stirrup."""
    spacing: Length
    """Distance between stirrups."""
    yield_strength: YieldStrength
    """Yield stress, or a grade."""
    start: Position | None = None
    """Start of the zone. Default: the member's end."""
    end: Position | None = None
    """Its end. Default: the member's end."""

    @property
    def area_per_length(self) -> float:
        return self.legs * (self.area or math.pi * self.diameter**2 / 4.0) / self.spacing

    @model_validator(mode="before")
    @classmethod
    def _takes_a_numbered_bar(cls, table: Any) -> Any:
        return with_nominal_area(table)

    @model_validator(mode="after")
    def _area_is_that_of_a_leg(self) -> Self:
        fits = self.area is None or math.isclose(self.area, math.pi * self.diameter**2 / 4.0, rel_tol=0.1)
        require(fits, "area", "contradicts the diameter: it is the area of one leg")
        return self


STIRRUP_WORDS = ("none", "sufficient")


class SufficientStirrups(tuple[Stirrups, ...]):
    """No zones, but the user's word that the web cannot fail."""


def _as_zones(value: Any) -> Any:
    if isinstance(value, str) and value not in STIRRUP_WORDS:
        raise ValueError('is not known: give "none", "sufficient", a table [stirrups], or zones [[stirrups]]')
    return () if isinstance(value, str) else value if isinstance(value, list | tuple) else [value]


def _keeps_the_word(value: Any, as_zones: Any) -> Any:
    return SufficientStirrups() if value == "sufficient" or isinstance(value, SufficientStirrups) else as_zones(value)


def _as_written(zones: Any, plain: Any) -> Any:
    if not zones:
        return "sufficient" if isinstance(zones, SufficientStirrups) else "none"
    return plain(zones)[0] if len(zones) == 1 else plain(zones)


StirrupZones = Annotated[
    tuple[Stirrups, ...],
    Field(max_length=100),
    BeforeValidator(_as_zones),
    WrapValidator(_keeps_the_word),
    WrapSerializer(_as_written),
]


class Wrap(InputTable):
    """Fibre sheets or strips that are bonded to both sides of the web, to carry shear."""

    scheme: Literal["sides", "u", "full"]
    """On the two sides only, as a U around the soffit, or all the way round."""
    start: Position | None = None
    """Left end of the wrapped length. Default: the member's end."""
    end: Position | None = None
    """Right end. Default: the member's end."""
    thickness: Thickness
    """Of one ply."""
    plies: Count = 1
    """Number of plies on each side."""
    width: Length | None = None
    """Of one strip, across its fibres. Leave out `width` and `spacing` for a continuous sheet."""
    spacing: Length | None = None
    """From centre to centre, along the beam."""
    modulus: Modulus
    """Elastic modulus."""
    strength: Strength | None = None
    """The stress at which it breaks. Default: the modulus times a usual strain for its `fibre`."""
    angle: Annotated[float, Quantity("ratio", 20.0, 90.0)] = 90.0
    """Degrees between the fibres and the girder's axis. Inclined fibres are taken to lean across the shear cracks."""
    top: Distance = 0.0
    """The depth at which it begins."""
    fibre: Fibre = "carbon"
    """Chooses the default strength, the tested range, and ACI's factors."""
    corner_radius: Length = 20.0
    """Of the corners that it is bent round. Only the check by fib Bulletin 90 uses it."""

    @property
    def usual_strength(self) -> float:
        """From a low strain at rupture for its fibre."""
        return self.modulus * (0.013 if self.fibre == "carbon" else 0.018)

    @property
    def coverage(self) -> float:
        """The share of the side that the strips cover."""
        return self.width / (self.spacing * math.sin(math.radians(self.angle))) if self.width and self.spacing else 1.0

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        missing = "width" if self.width is None else "spacing"
        require((self.width is None) == (self.spacing is None), missing, "is missing: strips need width and spacing")
        require(self.coverage < 1.5, "width", "is more than the spacing leaves room for: give layers as plies")
        return self
