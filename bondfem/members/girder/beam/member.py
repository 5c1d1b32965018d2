"""The girder as a beam of crack elements."""

from bondfem.case.girder import Girder
from bondfem.members.girder.beam.cover_separation import CoverSeparation
from bondfem.members.girder.beam.model import BeamModel
from bondfem.members.girder.beam.shear import SectionalShear
from bondfem.members.girder.member import COMMON_MODES, GirderMember
from bondfem.notes import Notes


class BeamGirder(GirderMember):
    def __init__(self, case: Girder) -> None:
        notes = Notes()
        super().__init__(BeamModel(case, notes), (*COMMON_MODES, CoverSeparation, SectionalShear), notes)
