"""The check of a girder's moments against the plastic resistance of its sections. It uses no finite element."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from bondfem.arrays import Floats
from bondfem.members.girder.lines import Reinforcement
from bondfem.members.girder.model import GirderModel
from bondfem.parts import Part
from bondfem.sections.plastic import plastic_moments

_SECTIONS_PER_SPAN = 60
_BESIDE = 0.01  # mm: a section lies this far to either side of each end of a bar or a plate
_UNBREAKABLE = 0.1  # the strain that stands for the strength of a plate that has none
# Of the largest moment. Concrete may carry this much in tension, as it does beyond the bars' ends at a support.
_NEGLIGIBLE = 0.05
# Real sections reach less than their plastic resistance, since they crush or debond first.
_EXPLAINS_FAILURE = 0.7


class WorstSection(NamedTuple):
    position: float
    moment: float
    resistance: float

    @property
    def ratio(self) -> float:
        return self.moment / self.resistance


def plastic_resistance(model: GirderModel, x: Floats, sign: float, forces: dict[Reinforcement, Floats]) -> Floats:
    """Return the plastic moment [Nmm] of this sign at each x, where the lines can carry these `forces` [N]."""
    concretes = model.concretes
    levels, areas, layers = concretes.outline.fibres(concretes.layers, panels=30)
    strengths = np.array([material.strength for material in concretes.materials])[layers]
    depths = np.array([line.depth(x) for line in forces]).reshape(-1, len(x)).T
    if sign < 0.0:
        levels, depths = concretes.outline.height - levels, concretes.outline.height - depths
    return plastic_moments(levels, areas * strengths, depths, np.reshape([*forces.values()], (-1, len(x))).T)


def worst_section(model: GirderModel, force: float, reactions: Floats, in_place: Collection[Part]) -> WorstSection:
    """Return the section whose moment is largest against its plastic resistance, with all steel at its strength."""
    case, lines = model.case, [line for line in model.lines if line.part in in_place]
    changes = [end for line in lines for piece in line.pieces for end in piece]
    changes += [end for stage in case.stage if stage.cut for end in (stage.cut.start, stage.cut.end)]
    peaks = [*case.supports, *case.load_positions, *(one.at for one in case.joint)]
    even = np.linspace(*case.ends, _SECTIONS_PER_SPAN * len(case.span) + 1)
    x = np.clip([*even, *peaks, *np.add.outer(changes, [-_BESIDE, _BESIDE]).ravel()], *case.ends)

    forces = {line: _strength(line) * _area_left(model, line, x) for line in lines}
    moments = model.moments_at(x, force, reactions)
    resistance = np.where(moments >= 0.0, *(plastic_resistance(model, x, sign, forces) for sign in (1.0, -1.0)))
    resistance = np.maximum(resistance, max(_NEGLIGIBLE * np.abs(moments).max(), 1.0))
    worst = int((np.abs(moments) / resistance).argmax())
    return WorstSection(float(x[worst]), abs(float(moments[worst])), float(resistance[worst]))


def overloaded_section(model: GirderModel, force: float, in_place: Collection[Part]) -> WorstSection | None:
    """Return a section that explains why no equilibrium is found under this raised force [N], if there is one."""
    worst = worst_section(model, force, model.elastic_reactions(force), in_place)
    return worst if worst.ratio > _EXPLAINS_FAILURE else None


def crushed_by_prestress(model: GirderModel) -> float | None:
    """Return a position at which the tendons compress a face beyond its strength, if there is one."""
    x, outline = np.linspace(*model.case.ends, _SECTIONS_PER_SPAN + 1), model.concretes.outline
    moments = model.moments_at(x, 0.0, model.elastic_reactions(0.0))
    stresses = [
        (model.decompression_moment(x, sign) - sign * moments) / outline.section_modulus(sign) for sign in (1, -1)
    ]
    stress = np.where(model.precompression(x) > 0.0, np.maximum(*stresses), 0.0)
    return float(x[stress.argmax()]) if stress.max() > model.concretes.main.strength else None


def _strength(line: Reinforcement) -> float:
    source = line.source
    return source.strength or source.yield_strength or _UNBREAKABLE * source.modulus


def _area_left(model: GirderModel, line: Reinforcement, x: Floats) -> Floats:
    """Return the line's area at each x, without the wires that have been cut."""
    area = line.area * np.minimum(line.covers(x), 1.0)
    for part, cut in model.cuts:
        if part == line.part:
            area = np.maximum(area - cut.area * ((cut.start <= x) & (x <= cut.end)), 0.0)
    return area
