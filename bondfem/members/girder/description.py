"""The sentence that says what happened to a girder."""

from collections.abc import Callable

from bondfem.analysis.criteria import Event, Failure
from bondfem.members.girder.modes.bending import SteelRupture
from bondfem.members.girder.modes.debonding import IntermediateDebonding
from bondfem.members.girder.modes.mode import FailureMode
from bondfem.members.girder.plates import Plates
from bondfem.parts import Part, PartKind
from bondfem.solvers.energy_balance import Step

_AT_A_JOINT = 30.0  # mm


def describe_failure(
    failure: Failure | None,
    peak: Step,
    events: list[Event],
    plates: Plates,
    joints: list[float],
    mode_named: Callable[[str], FailureMode],
    rivals: dict[str, float],
) -> str:
    """Return one sentence: what came before the peak, in its order, and then the failure.

    `rivals` has the estimates of the other modes that are so near that a test could show them instead.
    """

    def name(part: Part) -> str:
        return str(part) if len(plates) > 1 else "the strips" if plates[part].count > 1 else "the plate"

    def clause(words: str, position: float, part: Part | None) -> str:
        debonded = plates[part].debonded if part else 0.0
        return words.format(
            x=round(position),
            plate=name(part) if part else "a plate",
            length=f" over {debonded / 1e3:.2g} m" if debonded else "",
            origin="joint" if any(abs(position - joint) < _AT_A_JOINT for joint in joints) else "crack",
        )

    told: dict[object, str] = {}
    losses = [event for event in events if event.name == "plate-lost" and failure and event.cause == failure.mode]
    final, failed = None, None
    if failure is not None and not mode_named(failure.mode).plate_loss:
        failed = plates.nearest(failure.position, [event.part for event in reversed(losses)])
        final = next((event for event in losses if event.part == failed), None)
    for event in (event for event in events if event.step <= peak.step and event is not final):
        load = f"at {event.force / 1e3:.3g} kN" if event.force < 1e6 else f"at {event.force / 1e3:.0f} kN"
        if event.name == "yield":
            steel = {PartKind.REBAR: "the bars", PartKind.TENDON: "the tendons"}.get(event.part.kind)
            told.setdefault(event.part.kind, f"{steel or name(event.part)} yielded {load}")
        elif (
            event.name == "rupture" and event.part not in plates and (not failure or failure.mode != SteelRupture.name)
        ):
            told["break"] = f"{event.part} broke at x = {round(event.position)} mm {load}"
        elif event.name == "plate-lost":
            cause = mode_named(event.cause)
            told[event.part] = f"{clause(cause.plate_loss or cause.ending, event.position, event.part)} {load}"
        elif event.name == "debonding-onset" and (failure is None or not failure.mode.endswith("debonding")):
            told[event.part] = clause(IntermediateDebonding.ending, event.position, event.part)
    if failure is None:
        last = f"the run ended at {peak.force / 1e3:.4g} kN with no failure"
    else:
        mode = mode_named(failure.mode)
        last = clause(mode.ending, failure.position, failed) + mode.remark(failure.position)
    sentence = ", ".join([*told.values(), f"and then {last}"]) if told else last
    if rivals:
        near = " and ".join(f"{mode_named(rival).subject} ({value:.2f})" for rival, value in rivals.items())
        sentence += f"; {near} {'was' if len(rivals) == 1 else 'were'} near too"
    return (
        f"{sentence}."
        if sentence.startswith(("plate.", "rebar.", "tendon."))
        else f"{sentence[0].upper()}{sentence[1:]}."
    )
