"""Where the cracks are. Each has a band of concrete around it, which ends halfway to its neighbours."""

import math
from dataclasses import dataclass
from itertools import pairwise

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
_NEAREST = 0.03  # of the crack spacing: an end that is nearer to a crack than this counts as lying on it
_FIRMLY_COMPRESSED = 0.4  # of the largest moment that compresses a face
_CLEAR_OF_THE_ENDS = 0.2  # of the crack spacing: the member has no crack nearer to its own ends


@dataclass(frozen=True, eq=False)
class Bands:
    cracks: Floats
    edges: Floats
    can_crack: NDArray[np.bool_]
    is_joint: NDArray[np.bool_]
    is_at_an_end: NDArray[np.bool_]  # of a bar or a plate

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
        cracks = _default_cracks(case, lines, concretes, raised, notes)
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
    ends = np.array([np.inf, *_ends_of_reinforcement(case, lines, raised, 0.0)])
    at_an_end = np.abs(hinges[:, None] - ends).min(axis=1) <= _NEAREST * np.diff(edges).max()
    return Bands(hinges, edges, np.isin(hinges, cracks), np.isin(hinges, joints), at_an_end)


def _default_cracks(
    case: Girder, lines: list[Reinforcement], concretes: Concretes, raised: Forces, notes: Notes
) -> Floats:
    """Return a crack at each joint, each peak of the moment and each end of a bar or a plate, and others between them.

    The pattern of a girder's mirror image is the mirror image of its pattern.
    """
    left, right = case.ends
    grid = np.unique(np.concatenate([np.linspace(left, right, 1201), raised.places]))
    moment = raised.moment(grid)
    noise = 1e-6 * np.abs(moment).max()
    spacings = {
        sign: case.cracks.spacing or usual_spacing(case, lines, concretes, raised, sign, notes)
        for sign in (1.0, -1.0)
        if (sign * moment).max() > noise
    }
    least = min(spacings.values())
    ends = _ends_of_reinforcement(case, lines, raised, _CLEAR_OF_THE_ENDS * least)
    peaks = [
        *case.supports[1:-1],
        *(x for x in case.load_positions if x not in case.supports),
    ]
    peaks += [x for x in (case.supports[0], case.supports[-1]) if raised.moment(x) < -noise]
    peaks = [x for x in peaks if (left + 0.5 * least < x or case.support == "cantilever") and x < right - 0.5 * least]

    def most_bent_first(places: list[float]) -> list[float]:
        return sorted(places, key=lambda x: -abs(float(raised.moment(x))))

    fixed = apart(most_bent_first(peaks), 0.5 * least, apart([joint.at for joint in case.joint], 1.0))
    fixed = apart(most_bent_first(ends), _NEAREST * least, fixed)
    highest = grid[np.abs(moment) >= np.abs(moment).max() - noise]
    flat = [0.5 * (highest[0] + highest[-1])] if highest[-1] - highest[0] < least else [highest[0], highest[-1]]
    fixed = sorted(apart(flat, least, fixed))

    def spacing_near(*places: float) -> float:
        moments = raised.moment(np.array(places))
        return spacings.get(math.copysign(1.0, moments[np.abs(moments).argmax()]), least)

    first, last = spacing_near(fixed[0]), spacing_near(fixed[-1])
    cracks = [
        np.arange(fixed[0], left + 0.4 * first, -first),
        np.arange(fixed[-1], right - 0.4 * last, last),
        np.array(fixed),
    ]
    cracks += [_between(start, end, spacing_near(start, end)) for start, end in pairwise(fixed)]
    return np.unique(np.concatenate(cracks))


def _between(start: float, end: float, spacing: float) -> Floats:
    """Return the cracks between two fixed ones.

    The teeth beside a peak of the moment or an end decide a debonding, so they keep the spacing. What does not fit is
    taken up further from both, and one crack more or less then changes little.
    """
    count = max(1, round((end - start) / spacing))
    weights = np.sin(np.pi * (np.arange(count) + 0.5) / count) ** 4
    teeth = spacing + (end - start - count * spacing) * weights / weights.sum()
    return start + np.cumsum(teeth)[:-1]


def _ends_of_reinforcement(case: Girder, lines: list[Reinforcement], raised: Forces, margin: float) -> list[float]:
    """Return the places beside which a section is weakest, without those within `margin` [mm] of the member's ends."""
    moments, ends = raised.moment(np.linspace(*case.ends, 201)), []
    for line in lines:
        for end in (end for piece in line.pieces for end in piece):
            sign = math.copysign(1.0, float(line.depth(np.array(end))) - 0.5 * case.section.depth)
            # Where the loads compress the end firmly, a crack there would only shorten the hinge beside it.
            if not line.is_plate or sign * raised.moment(end) >= _FIRMLY_COMPRESSED * min((sign * moments).min(), 0.0):
                ends.append(end)
    ends += [end for stage in case.stage if stage.cut for end in (stage.cut.start, stage.cut.end)]
    # A joint's own crack stands for the ends of the bars that stop at it.
    ends = [end for end in ends if all(abs(end - joint.at) > 0.5 * joint.width + 1.0 for joint in case.joint)]
    return [end for end in ends if case.ends[0] + margin < end < case.ends[1] - margin]


def apart(candidates: list[float], distance: float, kept: list[float] | None = None) -> list[float]:
    """The candidates in order of precedence, without any that is too near an earlier one."""
    kept = list(kept or [])
    for candidate in candidates:
        if all(abs(candidate - other) >= distance for other in kept):
            kept.append(float(candidate))
    return kept


def usual_spacing(
    case: Girder, lines: list[Reinforcement], concretes: Concretes, raised: Forces, sign: float, notes: Notes
) -> float:
    """Return the spacing [mm] where the moment of this sign is largest. Of equal peaks, the wider spacing counts."""
    x = np.unique([*np.linspace(*case.ends, 401), *case.supports, *case.load_positions])
    moment = sign * raised.moment(x)
    peaks = x[moment >= moment.max() - 1e-6 * np.abs(moment).max()]
    spacing, source = max(_spacing_at(case, lines, concretes, place, sign) for place in {peaks[0], peaks[-1]})
    notes.default("cracks.spacing" if sign > 0.0 else "cracks.spacing, top face", spacing, "mm", source)
    return spacing


def _spacing_at(
    case: Girder, lines: list[Reinforcement], concretes: Concretes, x: float, sign: float
) -> tuple[float, str]:
    """Return the spacing [mm] on the face that a moment of this sign stretches, near x, and its source."""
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
    return spacing, source
