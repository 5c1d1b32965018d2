"""The run behind the design checks of a bar. It joins `members` and `design`, which do not import each other."""

import numpy as np

from bondfem.analysis.driver import SideAnalysis
from bondfem.case import Case, Pull, Sleeve, Tie
from bondfem.design.checks.bars.common import BarResponse
from bondfem.materials import cold
from bondfem.members.anchorage.sizing import only_bond, past_the_peak
from bondfem.members.catalogue import member_of
from bondfem.members.cooling import cooling
from bondfem.notes import Notes


def bar_response(case: Case) -> BarResponse | None:
    """None if the case has no such bar."""
    if not isinstance(case, Pull | Sleeve | Tie) or case.bar is None:
        return None
    member = member_of(_to_failure(case))
    rising = [(0.0, 0.0, 0.0)]
    steps = SideAnalysis(member) if isinstance(case, Tie) else past_the_peak(member)
    for step in steps:
        if step.force > rising[-1][0]:
            snapshot = member.snapshot()
            slip = float(np.abs(member.profiles(snapshot)[0].slip).max())
            rising.append((step.force, slip, float(np.max(snapshot.get("crack_width", 0.0)))))
        if isinstance(case, Tie) and member.monitor.first("yield"):
            break
    events = {event.name: event.force for event in reversed(member.monitor.events)}
    mode = member.failure.mode if member.failure else "pull-out"
    if isinstance(case, Tie):
        member.findings()  # for its warnings
    forces, slips, widths = np.array(rising).T
    if isinstance(case, Sleeve) or case.concrete is None:
        return BarResponse(case.bar, forces, slips, widths, events, mode, member.notes, steps.stopped)
    cooled = cooling(case, case.bar, case.concrete, Notes())
    splitting = cold.splitting_strength(cooled.strength(case.concrete))
    return BarResponse(cooled.bar, forces, slips, widths, events, mode, member.notes, steps.stopped, splitting)


def _to_failure(case: Pull | Sleeve | Tie) -> Pull | Sleeve | Tie:
    if isinstance(case, Tie):
        ends = dict.fromkeys(("until_force", "until_displacement"))
        return case.model_copy(update={"analysis": case.analysis.model_copy(update=ends)})
    bonded = only_bond(case, case.length, None)
    if isinstance(case, Sleeve) and case.sleeve.yield_strength is not None:  # it tells of its yield, and goes on
        hardening = {"strength": 50.0 * case.sleeve.yield_strength, "ultimate_strain": 0.5}
        return bonded.model_copy(update={"sleeve": case.sleeve.model_copy(update=hardening)})
    return bonded
