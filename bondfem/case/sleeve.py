"""The case of bars that are grouted into a sleeve."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from bondfem.case.anchorage import AnchorageInput
from bondfem.case.materials import BarInput, Tensile
from bondfem.case.values import (
    ALONG,
    Area,
    Count,
    Diameter,
    Distance,
    InputTable,
    Poisson,
    Quantity,
    SoftModulus,
    Strength,
    require,
)

_Weak = Annotated[float, Quantity("stress", 1.0, 1e4)]
_Pressure = Annotated[float, Quantity("stress", 0.0, 500.0)]
HOFFMAN_KEYS = ("strength", "compressive_strength", "strength_across", "compressive_strength_across", "shear_strength")


class GroutedBar(BarInput):
    """One bar, or each of a ring. Hoffman's criterion needs two dimensions, and all five strengths."""

    count: Count = 1
    """Several bars stand in one ring. `force` is that of all together."""
    modulus_across: SoftModulus | None = None
    """Two dimensions: the modulus across the fibres."""
    shear_modulus: SoftModulus | None = None
    """Two dimensions: the shear modulus along the fibres."""
    poisson: Poisson | None = None
    """Contraction under axial stress. Default: Kepp's 0.28."""
    poisson_across: Poisson | None = None
    """Within the cross-section. Default: `poisson`."""
    compressive_strength: Strength | None = None
    """Along the fibres."""
    strength_across: _Weak | None = None
    """Tensile strength across the fibres."""
    compressive_strength_across: _Weak | None = None
    """Kepp measured 140."""
    shear_strength: _Weak | None = None
    """Kepp measured 45."""

    @model_validator(mode="after")
    def _has_all_strengths(self) -> Self:
        if any(getattr(self, key) is not None for key in HOFFMAN_KEYS[1:]):
            for key in HOFFMAN_KEYS:
                require(getattr(self, key) is not None, key, "is missing: Hoffman's criterion needs all five strengths")
        require((self.modulus_across or 0.0) <= self.modulus, "modulus_across", "must not exceed modulus")
        return self


class Mortar(InputTable):
    """Two dimensions: the grout. It carries shear and pressure, but no axial force."""

    modulus: SoftModulus
    """Elastic modulus."""
    poisson: Poisson | None = None
    """Default: 0.2."""


class Tube(Tensile):
    """The sleeve. Positions run from the bar's free end."""

    area: Annotated[tuple[tuple[Distance, Area], ...], *ALONG]
    """Cross-section: one value, or pairs of [position, area]."""
    held_at: Literal["free-end", "loaded-end"] = "free-end"
    """Held at the free end the sleeve hangs in tension; at the loaded end it bears."""
    yield_strength: Strength | None = None
    """Without a `strength`, the run ends when the sleeve's wall yields."""
    strength: Strength | None = None
    """The sleeve hardens up to this stress, and then breaks."""
    pressure: Annotated[tuple[tuple[Distance, _Pressure], ...], *ALONG] = ((0.0, 0.0),)
    """Clamping pressure on the bar's surface before it is loaded: one value, or pairs of [position, pressure]."""
    pressure_factor: Annotated[float, Quantity("ratio", 0.0, 2.0)] | None = None
    """Rise of the peak bond stress per unit of pressure. Default: 0.6 with Kepp's law, or else 0."""
    inner_diameter: Diameter | None = None
    """Two dimensions: the bore."""
    poisson: Poisson | None = None
    """Default: 0.3."""

    @model_validator(mode="after")
    def _yields_first(self) -> Self:
        require(
            self.strength is None or self.yield_strength is not None, "yield_strength", "is missing: strength needs it"
        )
        return self

    @property
    def held_area(self) -> float:
        """At the end where the sleeve carries the whole force."""
        return self.area[0 if self.held_at == "free-end" else -1][1]

    @property
    def limits(self) -> list[tuple[str, float, bool]]:
        """Each event of the wall, its stress, and whether it is the failure."""
        found = (("sleeve-yield", self.yield_strength, self.strength is None), ("sleeve-rupture", self.strength, True))
        return [(name, stress, ends) for name, stress, ends in found if stress is not None]


class Sleeve(AnchorageInput):
    """A bar, or a ring of bars, grouted into a sleeve. In two dimensions the model is axisymmetric."""

    kind: Literal["sleeve"]
    bar: GroutedBar
    sleeve: Tube
    mortar: Mortar | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        require(self.bond.family in ("given", "sleeves"), "bond", 'needs law = "kepp", or a law that is spelt out')
        for key in ("area", "pressure"):
            positions = [position for position, _ in getattr(self.sleeve, key)]
            require(positions == sorted(set(positions)), f"sleeve.{key}", "must have rising positions")
            require(positions[-1] <= self.length, f"sleeve.{key}", f"has a position beyond length, {self.length:g}")
        if self.analysis.dimension == 1:
            return self
        cause = "is missing: two dimensions need it"
        for key in ("modulus_across", "shear_modulus"):
            require(getattr(self.bar, key) is not None, f"bar.{key}", cause)
        require(self.mortar is not None, "mortar", cause)
        require(self.sleeve.inner_diameter is not None, "sleeve.inner_diameter", cause)
        wide = (self.sleeve.inner_diameter or 0.0) >= 1.02 * self.bar.diameter
        require(wide, "sleeve.inner_diameter", "leaves no room for mortar around the bar")
        require(self.bar.count == 1, "bar.count", "is not axisymmetric: use analysis.dimension = 1")
        require(self.bar.yield_strength is None, "bar.yield_strength", "is not available in two dimensions")
        return self
