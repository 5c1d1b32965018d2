"""The reactions that prestress causes in a continuous girder."""

import numpy as np

from bondfem.case.girder import Girder
from bondfem.sections.outline import Outline
from bondfem.sections.prestress import effective_prestress, plate_prestress
from bondfem.sections.statics import Forces, with_reactions


def restraint(case: Girder, outline: Outline, modulus: float) -> Forces:
    if len(case.span) == 1:
        return Forces(np.zeros(0), np.zeros(0))
    x = np.linspace(*case.ends, 2001)
    moment = np.zeros_like(x)
    for tendon in case.tendon:
        moment -= tendon.area * effective_prestress(case, tendon, x, modulus) * (tendon.depth_at(x) - outline.centroid)
    for plate in case.plate:
        pull = plate.count * plate.width * plate.thickness * plate_prestress(plate, x)
        moment -= pull * (plate.centre_depth(outline.height) - outline.centroid)
    moment[[0, -1]] = 0.0
    # The forces that would give this moment in a free beam; the supports resist the bending that they cause.
    held = with_reactions(case, Forces(x, -np.diff(np.diff(moment) / np.diff(x), prepend=0.0, append=0.0)))
    return Forces(held.places[len(x) :], held.values[len(x) :])
