"""Where the cracks are. Each has a band of concrete around it, which ends halfway to its neighbours."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bondfem.arrays import Floats, Integers
from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate
from bondfem.errors import InputError
from bondfem.members.girder.concretes import Concretes
from bondfem.members.girder.lines import Reinforcement
from bondfem.notes import Notes
from bondfem.sections.cracking import widest_crack_spacing
from bondfem.sections.statics import Forces

_MOST_BANDS = 2000
_NEAREST = 0.05  # of the crack spacing: an end that is nearer to a crack than this counts as lying on it


@dataclass(frozen=True, eq=False)
class Bands:
    cracks: Floats
    edges: Floats
    can_crack: NDArray[np.bool_]
    is_joint: NDArray[np.bool_]

    @property
    def lengths(self) -> Floats:
        return np.diff(self.edges)

    @property
    def usual_length(self) -> float:
        return float(np.median(self.lengths[self.can_crack]))

    def containing(self, x: Floats) -> Integers:
        return np.clip(np.searchsorted(self.edges, x) - 1, 0, len(self.cracks) - 1)


def lay_out(case: Girder, lines: list[Reinforcement], concretes: Concretes, raised: Forces, notes: Notes) -> Bands:
    left, right = case.ends
    joints = [joint.at for joint in case.joint]
    if case.cracks.positions is None:
        cracks = _with_cracks_at_ends(case, lines, _regular_cracks(case, lines, concretes, raised, notes))
        length = (right - left) * (2.0 if case.support == "cantilever" else 1.0)
    else:
        inside = np.clip(case.cracks.positions, left + (case.support != "cantilever"), right - 1.0)
        cracks = np.sort(apart([*joints, *inside], 1.0))
        length = min(case.span)
    # Long uncracked stretches get hinges that only stretch and bend.
    longest = min(2.0 * case.section.depth, length / 10.0)
    bounds = np.concatenate([[left], cracks, [right]])
    fill = [
        np.linspace(a, b, math.ceil((b - a) / longest - 1e-9) + 1)[1:-1]
        for a, b in zip(bounds, bounds[1:], strict=False)
    ]
    clamp = [0.0] if case.support == "cantilever" else []
    hinges = np.unique(np.concatenate([cracks, clamp, *fill]))
    if len(hinges) > _MOST_BANDS:
        raise InputError(f"cracks.spacing gives {len(hinges)} cracks, over the limit of {_MOST_BANDS}")
    # A cantilever's first band reaches into the wall, so that its crack lies at the face.
    first = -0.5 * hinges[1] if clamp else left
    edges = np.concatenate([[first], 0.5 * (hinges[1:] + hinges[:-1]), [right]])
    return Bands(hinges, edges, np.isin(hinges, cracks), np.isin(hinges, joints))


def _regular_cracks(
    case: Girder, lines: list[Reinforcement], concretes: Concretes, raised: Forces, notes: Notes
) -> Floats:
    """A crack at each joint and each peak of the moment, and even spacing between them."""
    left, right = case.ends
    grid = np.unique(np.concatenate([np.linspace(left, right, 1201), raised.places]))
    moment = raised.moment(grid)
    spacings = {}
    for sign in (1.0, -1.0):
        if (sign * moment).max() > 1e-6 * np.abs(moment).max():
            place = grid[(sign * moment).argmax()]
            spacings[sign] = case.cracks.spacing or neubauer_spacing(case, lines, concretes, place, sign, notes)
    closest = 0.5 * min(spacings.values())
    points = [load.at for load in case.load if load.at is not None and load.at not in case.supports]
    peaks = [
        *case.supports[1:-1],
        *points,
        *(x for x in (case.supports[0], case.supports[-1]) if raised.moment(x) < -1e-6 * np.abs(moment).max()),
        grid[np.abs(moment).argmax()],
    ]
    clear = [x for x in peaks if (left + closest < x or case.support == "cantilever") and x < right - closest]
    joints = apart([joint.at for joint in case.joint], 1.0)
    fixed = sorted(apart(clear, closest, joints)) or [0.5 * (left + right)]

    def spacing_near(*places: float) -> float:
        moments = raised.moment(np.array(places))
        return spacings.get(math.copysign(1.0, moments[np.abs(moments).argmax()]), 2.0 * closest)

    first, last = spacing_near(fixed[0]), spacing_near(fixed[-1])
    cracks = [
        np.arange(fixed[0], left + 0.4 * first, -first),
        np.arange(fixed[-1], right - 0.4 * last, last),
        np.array(fixed),
    ]
    for a, b in zip(fixed, fixed[1:], strict=False):
        cracks.append(np.linspace(a, b, max(1, round((b - a) / spacing_near(a, b))) + 1)[1:-1])
    return np.unique(np.concatenate(cracks))


def _with_cracks_at_ends(case: Girder, lines: list[Reinforcement], cracks: Floats) -> Floats:
    """The section is weakest just beyond a bar or a plate. The other cracks stay, so a small shift changes little."""
    nearest = _NEAREST * float(np.median(np.diff([case.ends[0], *cracks, case.ends[1]])))
    ends = [end for line in lines for piece in line.pieces for end in piece]
    ends += [end for stage in case.stage if stage.cut for end in (stage.cut.start, stage.cut.end)]
    # A joint's own crack stands for the ends of the bars that stop at it.
    ends = [end for end in ends if all(abs(end - joint.at) > 0.5 * joint.width + 1.0 for joint in case.joint)]
    clear = [end for end in ends if case.ends[0] + 4.0 * nearest < end < case.ends[1] - 4.0 * nearest]
    return np.sort(apart(clear, nearest, cracks.tolist()))


def apart(candidates: list[float], distance: float, kept: list[float] | None = None) -> list[float]:
    """The candidates in order of precedence, without any that is too near an earlier one."""
    kept = list(kept or [])
    for candidate in candidates:
        if all(abs(candidate - other) >= distance for other in kept):
            kept.append(float(candidate))
    return kept


def neubauer_spacing(
    case: Girder, lines: list[Reinforcement], concretes: Concretes, x: float, sign: float, notes: Notes
) -> float:
    """Return the spacing [mm] on the face that a moment of this sign stretches, from the reinforcement near x."""
    outline, place = concretes.outline, np.array(x)
    nearby = place + np.array([-1.0, 0.0, 1.0]) * outline.height
    stretched = [
        line for line in lines if line.covers(nearby).any() and sign * (line.depth(place) - 0.5 * outline.height) > 0.0
    ]
    plates = [line.source for line in stretched if isinstance(line.source, GirderPlate)]
    steel = [(line.source, line.area) for line in stretched if not isinstance(line.source, GirderPlate)]
    spacing, source = outline.height, "the height, as no steel is there to spread cracks"
    if steel:
        spacing = widest_crack_spacing(case, outline, sign, steel, plates, poor_bond_at_top=False)
        spacing = min(max(spacing, 25.0, 0.05 * outline.height), 2.0 * outline.height)
        source = "Neubauer (2000), eq. 6.32: the widest spacing, which is the safe side for debonding"
    notes.default("cracks.spacing" if sign > 0.0 else "cracks.spacing, top face", spacing, "mm", source)
    return spacing
