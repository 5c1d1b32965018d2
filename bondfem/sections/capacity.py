"""The load under which the weakest plane section of a girder fails, with elastic moments."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from bondfem.case.girder import Girder
from bondfem.case.reinforcement import Tendon
from bondfem.sections.girder_sections import GirderSections
from bondfem.sections.plane_section import PlaneSection, SectionFailure


@dataclass(frozen=True)
class Capacity:
    force: float
    position: float
    failure: SectionFailure


def bare_capacity(case: Girder) -> Capacity:
    sections = GirderSections(case)
    return weakest(sections, sections.bare)


def bare_capacity_bound(case: Girder) -> float:
    """A force that the bare girder cannot exceed: all its steel at full strength, on the longest lever there is."""
    sections = GirderSections(case)
    x = max(critical_places(sections), key=lambda place: abs(float(sections.raised.moment(place))))
    unit = float(sections.raised.moment(x))
    depths = [steel.depth_at(x) if isinstance(steel, Tendon) else steel.depth for steel in case.steel]
    moment = sum(
        steel.area * (steel.strength or steel.yield_strength) * sections.turned(depth, unit)
        for steel, depth in zip(case.steel, depths, strict=True)
    )
    return float((moment - np.sign(unit) * sections.permanent.moment(x)) / abs(unit))


def plated_capacity(case: Girder, limits: Mapping[int, float] | None = None) -> Capacity:
    """`limits` gives the added strain at which a plate debonds, by its number."""
    sections = GirderSections(case)
    return weakest(sections, lambda x, sign: sections.plated(x, sign, limits))


def weakest(sections: GirderSections, section_at: Callable[[float, float], PlaneSection]) -> Capacity:
    found = []
    for x in critical_places(sections):
        unit = float(sections.raised.moment(x))
        sign = float(np.sign(unit))
        failure = section_at(x, sign).failure()
        found.append(Capacity((failure.moment - sign * float(sections.permanent.moment(x))) / abs(unit), x, failure))
    return min(found, key=lambda capacity: capacity.force)


def critical_places(sections: GirderSections) -> list[float]:
    """The peaks of the moment, and the places where the section changes."""
    case = sections.case
    points = case.load_positions
    grid = np.unique([*np.linspace(*case.ends, 201), *points, *case.supports])
    unit = sections.raised.moment(grid)
    total = unit + sections.permanent.moment(grid) * 1e-3 * np.abs(unit).max() / max(
        np.abs(sections.permanent.moment(grid)).max(), 1e-9
    )
    places = [grid[total.argmax()], grid[total.argmin()], *case.supports, *(joint.at for joint in case.joint)]
    for start, end in [*map(case.extent, case.steel), *map(case.extent, case.plate)]:
        places += [start - 1.0, end + 1.0]
    places += [0.5 * (stage.cut.start + stage.cut.end) for stage in case.stage if stage.cut]
    if any(tendon.depth is None for tendon in case.tendon):
        places += [*points, *np.linspace(*case.ends, 13)]
    inside = [float(x) for x in places if case.ends[0] <= x <= case.ends[1]]
    return sorted({x for x in inside if abs(sections.raised.moment(x)) > 0.15 * np.abs(unit).max()})
