"""One run, from a checked case to its result."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, nullcontext
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from bondfem import __version__
from bondfem.analysis.driver import analyse
from bondfem.analysis.member import Member
from bondfem.case import Case, Girder, Mesh
from bondfem.errors import ConvergenceError, InputError, Interrupted
from bondfem.io.case.file import CaseLike, read_source
from bondfem.io.folder import Folder
from bondfem.io.results.frames import Frames
from bondfem.io.results.stored import FORMAT_VERSION, curve_of, plain
from bondfem.io.results.writer import FILES, Writer
from bondfem.materials.law import Law
from bondfem.members.catalogue import member_of, with_criteria
from bondfem.result import Result
from bondfem.solvers.energy_balance import Step

_ENERGY_TOLERANCE = 0.01
_THREADED_DOFS = 5000
_UNFINISHED = "it is still going on, or was killed, or its disk filled up"


def run(case: CaseLike, overrides: Mapping[str, Any] | None = None, *, laws: Mapping[int, Law] | None = None) -> Result:
    """Run a case file, an example's name, or a dict with the same keys. Nothing is written.

    `overrides` replaces keys, as in {"plate.0.width": 80}. `laws` replaces the law of a mesh's interface, by its
    number. Bad input raises InputError.
    """
    source = read_source(case).changed(overrides or {})
    return Simulation(source.check(), source.name, laws).run()


def simulate_to_failure(case: Any, name: str, progress: Callable[[str], None]) -> dict[str, Any]:
    """The main figures of a run that goes on to failure, wherever the case itself asks to end."""
    ends = {"until_force", "until_displacement", "history", "force_history"} & case.analysis.model_fields_set
    if (
        getattr(case, "force_ratio", 0.0) <= 0.999 or (case.plate or case.bar).strength is not None
    ):  # or else it could not end
        case = case.model_copy(update={"analysis": case.analysis.model_copy(update=dict.fromkeys(ends))})
    summary = Simulation(case, name).run(observer=lambda step: progress(str(step)), with_frames=False).summary
    return {key: summary[key] for key in ("status", "peak_force", "failure_mode", "warnings")} | {
        "load_factor": summary.get("load_factor"),
        "arrangement": case.variable_loads_in_words() if isinstance(case, Girder) else None,
    }


def _member_of(case: Case, laws: Mapping[int, Law]) -> Member:
    interfaces = len(case.interface) if isinstance(case, Mesh) else 0
    for number, law in laws.items():
        if number not in range(interfaces) or law.components != 2:
            raise InputError(
                f"laws[{number!r}] must be a law with two components, for one of the {interfaces} interfaces"
            )
    if not isinstance(case, Mesh):
        return member_of(case)
    from bondfem.io.meshes.mesh_file import read_mesh
    from bondfem.members.plane.mesh_member import MeshMember

    mesh, warnings = read_mesh(Path(case.file), case.state)
    member = MeshMember(case, mesh, laws)
    member.notes.warnings += warnings
    return with_criteria(member, case.kind)


def _with_loads_at_rest(case: Case) -> tuple[Case, list[str]]:
    if not (isinstance(case, Girder) and case.has_moving_loads):
        return case, []
    from bondfem.design.checks.girder.arrangement import weakest_in_bending

    case = weakest_in_bending(case)
    return case, [
        f"Of the loads' arrangements, only the worst for bending is followed: {case.variable_loads_in_words()}. "
        "Another may fail earlier in shear or bond; bondfem check tries them all."
    ]


class Simulation:
    def __init__(
        self, case: Case, name: str, laws: Mapping[int, Law] | None = None, warnings: Sequence[str] = ()
    ) -> None:
        self._given, self._name = case, name
        self._steps: list[Step] = []
        self._seconds = 0.0
        try:
            self._case, remark = _with_loads_at_rest(case)
            self._member = _member_of(self._case, laws or {})
        except InputError as error:
            raise self._explained(error) from None
        self._member.notes.warnings[:0] = [*case.doubts, *warnings, *remark]

    def _explained(self, error: InputError) -> InputError:
        """A slip of the unit may be why the member is refused."""
        return InputError("\n".join([str(error), *self._given.doubts])).within(self._name)

    def run(
        self, folder: Path | None = None, observer: Callable[[Step], None] | None = None, with_frames: bool = True
    ) -> Result:
        """With a `folder`, each step is written as it converges."""
        if folder is not None:
            Folder.check(folder, FILES)
        with ExitStack() as stack:
            opened = None if folder is None else lambda: stack.enter_context(Folder(folder, FILES))
            return self._run(opened, observer, with_frames)

    def _run(
        self, folder: Callable[[], Folder] | None, observer: Callable[[Step], None] | None, with_frames: bool
    ) -> Result:
        frames, writer, stopped = Frames(self._member), None, None
        try:
            for step in self._timed_steps():
                self._steps.append(step)
                # Only now is the input known to be good, and an earlier result may go.
                if writer is not None:
                    writer.add_step(step)
                elif folder is not None:
                    writer = Writer(folder(), self._resolved_case(), self._summary(_UNFINISHED), step)
                if with_frames:
                    frames.offer(step)
                if writer is not None:
                    writer.offer_frames(frames)
                if observer is not None:
                    observer(step)
                if step.step >= self._case.analysis.max_steps:
                    raise ConvergenceError(f"it reached analysis.max_steps = {step.step}")
        except (ConvergenceError, Interrupted) as reason:
            stopped = str(reason)
        except InputError as error:
            raise (error if self._steps else self._explained(error)) from None
        frames.close()
        result = Result(self._summary(stopped), curve_of(self._steps), self._resolved_case(), frames)
        if writer is not None:
            writer.finish(result, frames)
        return result

    def _timed_steps(self) -> Iterator[Step]:
        # BLAS would spread each long dot product over threads, which is ten times slower when the cores are busy.
        with threadpool_limits(1, "blas") if self._member.dofs > _THREADED_DOFS else nullcontext():
            started = time.perf_counter()
            for step in analyse(self._member):
                self._seconds += time.perf_counter() - started
                yield step
                started = time.perf_counter()

    def _resolved_case(self) -> dict[str, Any]:
        return self._given.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def _summary(self, stopped: str | None) -> dict[str, Any]:
        member, steps = self._member, self._steps
        peak, last = max(steps, key=lambda step: step.force), steps[-1]
        findings = member.findings()
        findings |= member.conclusions(findings["failure_mode"], peak.force if stopped is None else None)
        warnings = [] if stopped is None else [f"The run stopped early: {stopped}. Its peak may not be the capacity."]
        work = max(abs(step.external_work) for step in steps)
        error = abs(last.external_work - last.stored_energy - last.dissipated_energy) / work if work else 0.0
        if error > _ENERGY_TOLERANCE:
            warnings.append(f"The energy is out of balance by {error:.1%}: lower analysis.step_scale.")
        references = [
            {"label": one.label, "peak_force": one.peak_force, "ratio": one.peak_force / max(peak.force, 1e-9)}
            for one in self._case.reference
        ]
        summary = {
            "status": "completed" if stopped is None else "stopped",
            "kind": self._case.kind,
            "title": self._case.title or Path(self._name).stem,
            "peak_force": peak.force,
            "displacement_at_peak": peak.displacement,
            "peak_step": peak.step,
            **findings,
            **({"references": references} if references else {}),
            "dofs": member.dofs,
            "steps": last.step,
            "iterations": sum(step.iterations for step in steps),
            "jumps": sum(step.jump for step in steps),
            "solve_seconds": self._seconds,
            "external_work": last.external_work,
            "stored_energy": last.stored_energy,
            "dissipated_energy": last.dissipated_energy,
            "released_energy": last.released_energy,
            "energy_error": error,
            "events": [vars(event) | {"part": str(event.part)} for event in member.monitor.events],
            "warnings": warnings + member.notes.warnings,
            "assumptions": list(member.notes.assumptions),
            "defaults": list(member.notes.defaults),
            "fitted_figures": [
                {key: getattr(figure, key) for key in ("name", "value", "unit", "meaning", "data")}
                for figure in member.notes.fitted
            ],
            "format_version": FORMAT_VERSION,
            "bondfem_version": __version__,
        }
        return dict(plain(summary))
