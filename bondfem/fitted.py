"""The register of all figures that are fitted to tests. `benchmarks/refit.py` fits and scores each of them again.

The reports and the manual are made from these records, so a fitted figure stands nowhere else.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

FIGURES: dict[str, "FittedFigure"] = {}


@dataclass(eq=False)
class FittedFigure:
    """`part` is what the figure belongs to, and `data` what it is fitted to. Only a refit changes `value`."""

    name: str
    value: float
    unit: str
    part: str
    meaning: str
    data: str = field(kw_only=True)

    def __post_init__(self) -> None:
        FIGURES[self.name] = self


class Interval(NamedTuple):
    """The range of test over prediction that holds nine tests in ten, among those for which `name` is predicted."""

    name: str
    low: float
    high: float

    def around(self, peak: float, permanent: float) -> list[float]:
        """Return the range of the peak force [N]. `permanent` is the force that has the permanent loads' effect."""
        return [max(ratio * (peak + permanent) - permanent, 0.0) for ratio in (self.low, self.high)]


GIRDER, OLDER_LAW, BAR, TIE = "girder", "the lu-with-friction law", "bar", "tie"
_BEAMS = "240 plated beams"
_PLATE_ENDS = "27 beams that failed at a plate's end, and 240 that did not"

FADING_SLIP = FittedFigure(
    "fading slip",
    2.0,
    "mm",
    GIRDER,
    "A debonded plate keeps its friction up to this slip, and has lost it at twice this slip.",
    data=_BEAMS,
)
KINKING_STRAIN = FittedFigure(
    "kinking strain",
    0.0105,
    "",
    GIRDER,
    "A thin sheet is kinked at the edges of wide cracks, and breaks at this strain at the latest.",
    data=_BEAMS,
)
KINKING_THICKNESS = FittedFigure(
    "kinking thickness",
    0.6,
    "mm",
    GIRDER,
    "Above this thickness, the kinking strain grows in proportion to the thickness.",
    data=_BEAMS,
)
USABLE_BOND = FittedFigure(
    "usable bond",
    0.61,
    "",
    GIRDER,
    "A plate lets go at about this share of the force that all its bond could anchor. It serves only the estimate of "
    "how near debonding is, and moves no load.",
    data="the simulations of those of 240 plated beams that debond",
)
END_SHEAR_FACTOR = FittedFigure(
    "end shear factor",
    1.8,
    "",
    GIRDER,
    "Shear alone tears off the cover at a plate's end at this multiple of the force that Teng and Yao (2007) give.",
    data=_PLATE_ENDS,
)
END_MOMENT_FACTOR = FittedFigure(
    "end moment factor",
    1.3,
    "",
    GIRDER,
    "Bending alone tears off the cover at a plate's end at this multiple of the moment that Teng and Yao (2007) give.",
    data=_PLATE_ENDS,
)
STRUT_EFFICIENCY = FittedFigure(
    "strut efficiency",
    0.42,
    "",
    GIRDER,
    "A strut from a load to a near support crushes at this share of the strength, times a size factor.",
    data="287 deep beams",
)
WRAP_EFFICIENCY = FittedFigure(
    "wrap efficiency",
    0.6,
    "",
    GIRDER,
    "The fibres across a shear crack reach this share of their bond strength together.",
    data="148 beams with wraps",
)
CRACK_ENERGY_SHARE = FittedFigure(
    "crack energy share",
    0.3,
    "",
    GIRDER,
    "A crack of the beam model spends this share of the fracture energy, since shrinkage has stretched the faces.",
    data="the deflections of EN 1992-1-1",
)
CRACK_ROUGHNESS = FittedFigure(
    "crack roughness",
    0.7,
    "",
    GIRDER,
    "In two dimensions, a crack's faces touch once it has slid by this share of its width.",
    data="61 beams without stirrups",
)
CRITICAL_WEB_OPENING = FittedFigure(
    "critical web opening",
    0.2,
    "mm",
    GIRDER,
    "In two dimensions, a slender web without stirrups fails when its inclined crack has opened this far.",
    data="61 beams without stirrups",
)

LU_FRICTION = FittedFigure(
    "friction coefficient", 0.68, "", OLDER_LAW, "The friction is this multiple of √f_t.", data=_BEAMS
)
LU_WIDTH_EXPONENT = FittedFigure(
    "width exponent", 0.6, "", OLDER_LAW, "The friction grows with this power of Lu's width factor.", data=_BEAMS
)
LU_COHESION = FittedFigure(
    "cohesion share", 0.24, "", OLDER_LAW, "The cohesion ends at this share of Lu's final slip.", data=_BEAMS
)
LU_INTERLOCK = FittedFigure(
    "interlock slip", 3.3, "mm", OLDER_LAW, "The friction fades from this slip on.", data=_BEAMS
)
LU_FRICTION_STRAIN = FittedFigure(
    "friction strain", 0.012, "", OLDER_LAW, "Friction can build up at most this strain in a plate.", data=_BEAMS
)

RIBBED_PEAK = FittedFigure(
    "ribbed peak stress",
    13.4,
    "MPa",
    BAR,
    "This is the bond strength of a ribbed bar of 20 mm that is bonded over five diameters in a concrete of 25 MPa.",
    data="87 pulled steel bars",
)
FIBRE_SPLITTING = FittedFigure(
    "fibre splitting stress",
    1.74,
    "",
    BAR,
    "A fibre bar splits a cover of one diameter at this multiple of √f_c.",
    data="97 pulled fibre bars",
)
FIBRE_PULL_OUT = FittedFigure(
    "fibre pull-out stress",
    2.87,
    "",
    BAR,
    "A fibre bar pulls out at this multiple of √f_c.",
    data="97 pulled fibre bars",
)
FIBRE_SLIP = FittedFigure(
    "fibre slip", 0.53, "mm", BAR, "From this slip on, a fibre bar has only friction left.", data="97 pulled fibre bars"
)
BOND_FRACTILE = FittedFigure(
    "bond fractile",
    0.55,
    "",
    BAR,
    "The checks take this share of a bar's mean bond strength as its 5 % fractile.",
    data="the scatter of 184 pulled bars",
)
COLD_SPACING = FittedFigure(
    "cold crack spacing",
    0.875,
    "",
    TIE,
    "The through cracks of a very cold tie lie this share of its depth apart, on average.",
    data="five cold ties",
)

BENDING_INTERVAL = Interval("bending", 0.76, 1.28)
RUPTURE_INTERVAL = Interval("rupture", 0.72, 1.34)
DEBONDING_INTERVAL = Interval("intermediate debonding", 0.74, 1.48)
PLATE_END_INTERVAL = Interval("plate-end debonding", 0.76, 1.4)
PLAIN_WEB_INTERVAL = Interval("shear", 0.74, 1.36)
FIBRE_BAR_WEB_INTERVAL = Interval("shear with fibre bars", 0.75, 1.54)
REINFORCED_WEB_INTERVAL = Interval("shear with stirrups or wraps", 0.74, 1.41)
PLANE_INTERVAL = Interval("any mode in two dimensions", 0.79, 1.5)
BEAM_INTERVALS = (
    BENDING_INTERVAL,
    RUPTURE_INTERVAL,
    DEBONDING_INTERVAL,
    PLATE_END_INTERVAL,
    PLAIN_WEB_INTERVAL,
    FIBRE_BAR_WEB_INTERVAL,
    REINFORCED_WEB_INTERVAL,
)
INTERVALS = (*BEAM_INTERVALS, PLANE_INTERVAL)
WIDEST_INTERVAL = max(BEAM_INTERVALS, key=lambda one: one.high / one.low)  # for the modes of which there are no tests
