"""The member that belongs to a case, and the criteria that stand in files of their own."""

from pkgutil import resolve_name

from bondfem.analysis.member import Member
from bondfem.case import CrackElement, Girder, Pull, Sleeve, Tie

# The kind of case, and a function that takes the member and returns criteria. All is imported when it is needed.
CRITERIA: list[tuple[str, str]] = [
    # Keep one entry on each line.
]


def member_of(case: Pull | CrackElement | Sleeve | Tie | Girder) -> Member:
    if isinstance(case, Girder):
        home = "girder.beam.member:BeamGirder" if case.analysis.dimension == 1 else "girder.plane.member:PlaneGirder"
    elif isinstance(case, Tie):
        home = "tie.member:TieMember"
    elif case.analysis.dimension == 1:
        home = "anchorage.line_member:LineAnchorage"
    else:
        home = (
            "anchorage.round_sleeve:RoundSleeve" if case.kind == "sleeve" else "anchorage.plane_member:PlaneAnchorage"
        )
    return with_criteria(resolve_name(f"bondfem.members.{home}")(case), case.kind)


def with_criteria(member: Member, kind: str) -> Member:
    member.monitor.criteria += [one for own, home in CRITERIA if own == kind for one in resolve_name(home)(member)]
    return member
