"""The sizes that follow from where a girder's bars and plates lie in its section. Units: mm."""

import math

import numpy as np

from bondfem.case.girder import Girder
from bondfem.case.reinforcement import GirderPlate, Rebar, Tendon
from bondfem.sections.outline import Outline

# Both are our own choices, for steel whose diameter is not given.
_USUAL_WIRE = 7.0
_USUAL_BAR_SPACING = 100.0


def steel_diameter(steel: Rebar | Tendon, outline: Outline) -> float:
    """Return the diameter [mm] of one bar or wire. If none is given, a layer is taken to have two bars at least."""
    if steel.diameter is not None:
        return steel.diameter
    if isinstance(steel, Tendon):
        return _USUAL_WIRE
    bars = max(2, round(float(outline.width(np.array(steel.depth))) / _USUAL_BAR_SPACING))
    return math.sqrt(4.0 * steel.area / (math.pi * bars))


def plates_beside(case: Girder, plate: GirderPlate) -> list[GirderPlate]:
    """Return the groups of plates on the same face that overlap this group along the girder, and the group itself."""
    return [
        other
        for other in case.plate
        if other.face == plate.face and other.start < plate.end and plate.start < other.end
    ]


def covered_width(case: Girder, plate: GirderPlate) -> float:
    """Return the most [mm] of the face that this group and the surface plates beside it cover.

    A group in grooves counts as if its strips lay flat on the face.
    """
    groups = [other for other in plates_beside(case, plate) if other.mounting == "surface" or other is plate]
    starts = [max(other.start, plate.start) for other in groups]
    return max(sum(one.count * one.width for one in groups if one.start <= x < one.end) for x in starts)


def width_per_plate(case: Girder, plate: GirderPlate) -> float:
    """Return the width [mm] of concrete that belongs to one plate. It is at least the plate's own width."""
    return plate.width * max(case.section.face_width(plate.face) / covered_width(case, plate), 1.0)
