"""The one loading loop, for every kind of member."""

from collections.abc import Iterator
from itertools import islice

from bondfem.analysis.criteria import Exceedance
from bondfem.analysis.member import Member
from bondfem.errors import ConvergenceError
from bondfem.solvers.energy_balance import EnergyBalance, Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.path_follower import PathFollower
from bondfem.solvers.rebalance import rebalance


def analyse(member: Member) -> Iterator[Step]:
    """Follow each load stage to its target, or until the member has failed. Yields the steps of the reported curve.

    Raises ConvergenceError if the solver cannot go on. If that is before the reported curve, the curve is one step.
    """
    has_begun = False
    try:
        for step in _all_stages(member):
            has_begun = True
            yield step
    except ConvergenceError:
        if not has_begun:
            member.system.restore()
            first = EnergyBalance(member.system, member.selection).last
            member.start_curve(first)
            yield first
        raise


def _all_stages(member: Member) -> Iterator[Step]:
    for stage in member.load_stages():
        member.monitor.stage = stage.name
        if stage.starts_new_curve:  # always true of the first stage
            energy = EnergyBalance(member.system, member.selection, stage.settings)
            member.start_curve(energy.last)
            if not stage.name:
                yield energy.last
        yield from (step for step in _follow(member, energy, stage) if not stage.name)
        if member.has_failed and not stage.name:
            return


class SideAnalysis:
    """The steps of a run that serves another result, such as a trial at another length.

    It ends early, without raising, where the solver cannot go on or has taken `most_steps`. `stopped` then says why.
    With `until_share`, it ends once the force has fallen to that share of its peak.
    """

    def __init__(self, member: Member, most_steps: int = 20_000, until_share: float | None = None) -> None:
        self._member, self._most_steps, self._until_share = member, most_steps, until_share
        self.stopped = ""

    def __iter__(self) -> Iterator[Step]:
        peak = 0.0
        try:
            for step in islice(analyse(self._member), self._most_steps):
                yield step
                peak = max(peak, step.force)
                if self._until_share is not None and step.force < self._until_share * peak:
                    return
                if step.step + 1 == self._most_steps:
                    self.stopped = f"it reached {self._most_steps} steps"
        except ConvergenceError as reason:
            self.stopped = str(reason)


def _follow(member: Member, energy: EnergyBalance, stage: LoadStage) -> Iterator[Step]:
    solver = PathFollower(member.system, energy, stage, member.monitor.to_locate)
    out_of_balance = False
    while out_of_balance or not (solver.reached_target or member.has_failed):
        step = solver.restore_equilibrium() if out_of_balance else solver.advance()
        if step is None:
            member.collapse()
            return
        reached = member.monitor.check(step, member.system.state)
        member.observe(step, stage)
        _fail_if_ended(member, step, reached)
        yield step
        out_of_balance = not member.has_failed and member.apply(step, reached)


def equilibrate(member: Member, stage: str, increments: int = 8) -> bool:
    """Between load stages, let a change act while the load is held.

    Returns False if no equilibrium is found, or if a criterion ends the analysis. Only then has the member failed.
    """
    member.monitor.stage = stage
    while rebalance(member.system, increments):
        step = Step(force=member.system.state.force)
        reached = member.monitor.check(step, member.system.state)
        member.observe(step, LoadStage(direction=0.0, name=stage))
        if not member.apply(step, reached):
            _fail_if_ended(member, step, reached)
            return not any(one.criterion.ends_analysis for one in reached)
    return False


def _fail_if_ended(member: Member, step: Step, reached: list[Exceedance]) -> None:
    if ending := [one for one in reached if one.criterion.ends_analysis]:
        member.fail(step, max(ending, key=lambda one: one.utilisation))
