"""Pulling a tie crack by crack, and saying what its cracks do."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from bondfem import fitted
from bondfem.analysis.criteria import Criterion, Failure
from bondfem.analysis.drawing import MeshPiece, Profile, Snapshot
from bondfem.analysis.driver import equilibrate
from bondfem.analysis.member import Member
from bondfem.arrays import Floats
from bondfem.case.tie import Tie
from bondfem.members.cooling import require_cooled
from bondfem.members.criteria import slip_criterion
from bondfem.members.tie import picture
from bondfem.members.tie.model import TieModel, TieReinforcement
from bondfem.members.tie.strengths import Strengths
from bondfem.notes import Notes
from bondfem.parts import BAR, CONCRETE
from bondfem.solvers.energy_balance import Step
from bondfem.solvers.load_stage import LoadStage
from bondfem.solvers.settings import SolverSettings
from bondfem.solvers.system import State


class TieMember(Member):
    """Cracks are brittle, so each is a jump at the elongation then reached, as in a stiff testing machine."""

    def __init__(self, case: Tie) -> None:
        notes = Notes()
        self._case, self.model = case, TieModel(case, notes)
        self._strengths = Strengths(case, self.model.middles)
        super().__init__(self.model.system, self.model.system.reference_load, list(self._criteria()), notes)
        self._cracks: dict[int, float] = {}  # each cracked element, with the force that cracked it
        self._loading: list[dict[str, Any]] = []
        self._recorded: list[int] = []
        self._widths, self._slip, self._restraint = np.zeros(0), 0.0, 0.0
        notes.assume(
            "Cracks run through the section and carry nothing, and the concrete's stress is even over the section. "
            "Shrinkage and creep are left out."
        )

    def _criteria(self) -> Iterator[Criterion]:
        model, strengths = self.model, self._strengths
        breaks = any(line.material.strength for line in model.lines)

        def cracking(_: State) -> Floats:
            return model.concrete.stress * (model.concrete.weight > 0.0) / (model.tensile_strength * strengths.shares)

        def stress_over(line: TieReinforcement, limit: float, _: State) -> Floats:
            return line.stresses() / limit

        yield Criterion(
            "first-cracking", CONCRETE, model.middles, cracking, None, self._crack, True, strengths.next_crack
        )
        for line in model.lines:
            is_bar, material = line.part == BAR, line.material
            for name, limit, mode in (
                ("yield", material.yield_strength, "yield" if is_bar and not breaks else None),
                ("rupture", material.strength, "steel-rupture" if is_bar else "rupture"),
            ):
                if limit is not None:
                    yield Criterion(name, line.part, model.middles, partial(stress_over, line, limit), mode)
            if line.envelope.friction < line.envelope.peak_stress:
                yield slip_criterion(line.part, model.nodes, line.bond, "debonding-onset", line.envelope.peak_slip)
        yield from model.rebar.criteria(model.nodes, model.lines[0].bond, can_fail=False)

    def _crack(self, element: int) -> None:
        self._cracks[element] = self.system.state.force
        self._strengths.shield(self.model.middles[element])
        self.model.concrete.reduce(np.arange(len(self.model.middles)) != element)

    def load_stages(self) -> Iterator[LoadStage]:
        model, analysis = self.model, self._case.analysis
        if model.mismatch:
            require_cooled(equilibrate(self, "cooling"))
            self._restraint = float(model.lines[0].axial.stress[len(model.middles) // 2])
        targets = analysis.until_force, analysis.until_displacement
        yield LoadStage(analysis.control, analysis.step_scale, 1.0, *targets, SolverSettings(event_tolerance=2e-4))

    def observe(self, step: Step, stage: LoadStage) -> None:
        yielded = self.monitor.first("yield")
        highest = max((row["force"] for row in self._loading), default=1e-9)
        if (yielded is None or yielded.step == step.step) and step.force >= (1.0 - 1e-9) * highest:
            self._record(step)
        if step.displacement > 0.1 * self._case.length:
            self.failure, self.has_failed = Failure("large-deflection", 0.0), True

    def _record(self, step: Step) -> None:
        """The state at each new highest force, up to yield."""
        model, elements = self.model, sorted(self._cracks)
        self._widths = (model.concrete.strain * np.diff(model.nodes))[elements]
        self._recorded, at = elements, elements or [0]
        strain = step.displacement / self._case.length
        plates = sum(float(line.axial.stress[at].mean()) * line.area for line in model.lines[1:])
        self._loading.append(
            {
                "force": step.force,
                "cracks": len(elements),
                "mean_crack_width": float(self._widths.mean()) if elements else 0.0,
                "largest_crack_width": float(self._widths.max(initial=0.0)),
                "mean_strain": strain,
                "tension_stiffening": step.force / model.stiffness - strain,
                "bar_stress": float(model.lines[0].stresses().max()),
                "plate_share": plates / step.force,
            }
        )
        self._slip = float(np.abs(model.lines[0].bond.strain).max())

    def findings(self) -> dict[str, Any]:
        model, first = self.model, next(iter(self._cracks.values()), None)
        found = super().findings() | {"cracking_force": first, "restraint_stress": self._restraint}
        for event in self.monitor.events:
            if event.name in ("splitting", "pull-out", "slip-jump"):
                self.notes.warn(
                    f"The bond reaches its limit of {event.name} at {event.force:.0f} N. "
                    + (
                        "What is left of it then is not known, and cracks can jump open by millimetres."
                        if model.rebar.drops
                        else "Scheuermann's law ends there: beyond it, cracks can be millimetres wider than computed."
                    )
                )
        if not self._loading:
            return found
        model.rebar.check_slip(self._slip, self.notes)
        self._note_layout()
        if (yielded := self.monitor.first("yield")) and (first is None or yielded.force < first):
            self.notes.warn(
                "The bars yield at the grips before the concrete cracks: the tie is too short, or has too little steel."
            )
        if model.lines[0].material.strength is None and (stretch := model.lines[0].axial.strain.max()) > 0.05:
            self.notes.warn(f"The bars stretch by {stretch:.0%} at a crack, and cannot break: give bar.strength.")
        cracks = [
            {"position": float(model.middles[element]), "force": self._cracks[element], "width": float(width)}
            for element, width in zip(self._recorded, self._widths, strict=True)
        ]
        last = {key: value for key, value in self._loading[-1].items() if key not in ("force", "cracks")}
        spacing = self._case.length / (len(cracks) + 1) if cracks else None
        return found | {
            "service_force": self._loading[-1]["force"],
            "crack_spacing": spacing,
            **last,
            "cracks": cracks,
            "loading": self._loading,
        }

    def _note_layout(self) -> None:
        case = self._case
        if least := self._strengths.least_spacing:
            if case.is_cold:
                self.notes.rely_on(fitted.COLD_SPACING)
            self.notes.choose("bar.layout", case.bar.layout, "faces", "", "as in Scheuermann's ties")
            self.notes.assume(
                f"The bars lie at the top and the bottom, so through cracks stay {least:.0f} mm apart or more."
            )
            self.notes.warn(
                "Partial cracks between the through cracks are left out, so mean_strain is too small. At 1.5 times "
                "the cracking force, Scheuermann's eq. 7.28 gives 1.4 times as much at +20 °C, and 2.7 at -165 °C."
            )
            self.notes.check_range("section.height", case.section.height or 0.0, 400.0, 400.0, "mm", "that distance")
        elif self._recorded and case.cracks.positions is None and case.bar.layout is None and case.bar.count > 1:
            self.notes.warn(
                "The bars are taken as spread over the section. If they lie at two faces, through cracks are farther "
                'apart and wider: give bar.layout = "faces".'
            )

    def snapshot(self) -> Snapshot:
        return picture.snapshot(self.model)

    def profiles(self, snapshot: Snapshot) -> list[Profile]:
        return picture.profiles(self.model, snapshot)

    def solids(self, snapshot: Snapshot) -> list[MeshPiece]:
        return picture.solids(self._case, self.model, snapshot)
