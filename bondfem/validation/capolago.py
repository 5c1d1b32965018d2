"""The four Capolago girders against their tests: Czaderski and Motavalli, Empa report AGB2001/485 (2006)."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bondfem.analysis.drawing import Profile
from bondfem.analysis.driver import analyse
from bondfem.case import Girder
from bondfem.io.case.file import read_source
from bondfem.io.tables.table import read_table
from bondfem.members.girder.beam.member import BeamGirder
from bondfem.parts import Part, PartKind
from bondfem.solvers.energy_balance import Step
from bondfem.validation import scores
from bondfem.validation.validate import beam_rules

JACKS, JOINT = 4, 7900.0
# The force of one jack at the peak [N], and how the girder failed.
TESTS = {
    "3": (352e3, "crushing"),
    "4": (435e3, "intermediate-debonding"),
    "2": (511e3, "plate-end-debonding"),
    "5": (346e3, "intermediate-debonding"),
}
_PEAK_STRAINS = {"4": 9.2e-3, "2": 7.8e-3, "5": 7.4e-3}
_PEAK_STRESSES = {"2": 4.4, "4": 5.0}
_GAUGE = 100.0


class Test:
    """One girder, with the strain of its first group of strips at each step of the way up."""

    def __init__(self, number: str, overrides: Mapping[str, Any]) -> None:
        case = read_source(f"capolago-{number}").changed(overrides).check()
        assert isinstance(case, Girder)
        self.case, self.member = case, BeamGirder(case)
        self._rising: list[tuple[Step, Profile]] = []
        self._gauges: dict[float, list[float]] = {}
        for step in analyse(self.member):
            if not self._rising or step.force > self._rising[-1][0].force:
                self._rising.append((step, self.member.profiles(self.member.snapshot())[0]))
        self.findings = self.member.findings()
        self.peak = self._rising[-1][0]

    def _at(self, jack_force: float, values: list[float]) -> float:
        return float(np.interp(JACKS * jack_force, [step.force for step, _ in self._rising], values))

    def deflection(self, jack_force: float) -> float:
        return self._at(jack_force, [step.displacement for step, _ in self._rising])

    def gauge(self, jack_force: float, offset: float) -> float:
        """The added strain over a gauge length, at a distance from the joint."""
        if offset not in self._gauges:
            x = JOINT + offset + _GAUGE * np.linspace(-0.5, 0.5, 41)
            self._gauges[offset] = [float(np.interp(x, one.position, one.strain).mean()) for _, one in self._rising]
        return self._at(jack_force, self._gauges[offset]) - self._gauges[offset][0]

    def bond_stress(self, jack_force: float, offset: float) -> float:
        """From two neighbouring gauges, as the report takes it."""
        plate = self.case.plate[0]
        before, after = (self.gauge(jack_force, offset + side * _GAUGE) for side in (-0.5, 0.5))
        return round(abs(after - before) * plate.modulus * plate.thickness / _GAUGE, 2)  # no ratio to mere rounding

    def largest_bond_stress(self) -> float:
        forces = np.linspace(0.3, 1.0, 50) * self.peak.force / JACKS
        return max(self.bond_stress(force, offset) for force in forces for offset in np.arange(-500.0, 501.0, _GAUGE))

    def stage_deflection(self, number: int) -> float:
        """What a stage adds."""
        stages = self.findings["stages"]
        at = next(i for i, stage in enumerate(stages) if stage["name"] == f"stage.{number}")
        return float(stages[at]["deflection"] - stages[at - 1]["deflection"])


def capolago_series(progress: Callable[[str], None]) -> list[dict[str, Any]]:
    tests = {}
    for number in TESTS:
        progress(f"Capolago girder {number}")
        tests[number] = Test(number, {})
    loads = [
        scores.row(
            f"girder {number}",
            force,
            tests[number].peak.force / JACKS,
            observed_mode=mode,
            predicted_mode=tests[number].findings["failure_mode"],
            rules={rule: found.force / JACKS for rule, found in beam_rules(tests[number].case).items()},
        )
        for number, (force, mode) in TESTS.items()
    ]
    lost = next(
        (
            event.force / JACKS
            for event in tests["5"].member.monitor.events
            if event.name == "plate-lost" and event.part == Part(PartKind.PLATE, 0)
        ),
        None,
    )
    loads.append(scores.row("girder 5, loss of the short strips", 293e3, lost, counted=False))
    strains = [
        scores.row(f"girder {number}", strain, tests[number].findings["plate_strain_at_peak"])
        for number, strain in _PEAK_STRAINS.items()
    ]
    deflections = [
        scores.row("girder 2 at 300 kN", 51.7, tests["2"].deflection(300e3)),
        scores.row("girder 2 at 367 kN", 85.9, tests["2"].deflection(367e3)),
        scores.row("girder 5 at 200 kN, whole", 33.6, tests["5"].stage_deflection(0)),
        scores.row("girder 5 at 200 kN, wires cut", 41.0, tests["5"].stage_deflection(3)),
        scores.row("girder 5 at 200 kN, repaired", 31.35, tests["5"].deflection(200e3)),
    ]
    stresses = [
        scores.row(f"girder {number}", stress, tests[number].largest_bond_stress())
        for number, stress in _PEAK_STRESSES.items()
    ]
    return [
        scores.series(
            "Capolago: largest force of one jack",
            "kN",
            1e-3,
            loads,
            "Each girder was tested once. The shape of the tendons was chosen with these results in view.",
        ),
        scores.series("Capolago: largest added strip strain at the peak", "‰", 1e3, strains),
        scores.series("Capolago: deflection", "mm", 1.0, deflections),
        scores.series("Capolago: largest bond stress over 100 mm near the joint", "MPa", 1.0, stresses),
        *(_bond_profiles(number, tests[number]) for number in _PEAK_STRESSES),
        scores.series(
            "Capolago: added strip strain of girder 2 near the joint",
            "‰",
            1e3,
            _strain_profiles(tests["2"]),
            "The mean of two strips, over gauges of 100 mm.",
        ),
    ]


def _bond_profiles(number: str, test: Test) -> dict[str, Any]:
    rows = [
        scores.row(
            f"{force / 1e3:g} kN, x = {offset:g}",
            0.5 * (front + rear),
            test.bond_stress(force, offset),
            counted=False,
            load=force,
            position=offset,
        )
        for girder, force, offset, front, rear in _readings("capolago-bond-stresses.csv", "stress", girder="ratio")
        if girder == int(number)
    ]
    note = (
        "The mean of two strips. A reading depends on where the cracks lie between the gauges, and that is not known. "
        "So compare the height and the travel of the peaks, and not single readings."
    )
    return scores.series(f"Capolago: bond stress of girder {number}", "MPa", 1.0, rows, note)


def _readings(name: str, dimension: str, **first: str) -> Iterator[tuple[float, ...]]:
    table = read_table(Path(__file__).parent / "data" / name, ["jack_force", "position"])
    columns = first | {"jack_force": "force", "position": "length", "front": dimension, "rear": dimension}
    return zip(*(table.numbers(*column) for column in columns.items()), strict=True)


def _strain_profiles(test: Test) -> list[scores.Row]:
    return [
        scores.row(
            f"{force / 1e3:g} kN, x = {offset:g}",
            0.5 * (front + rear),
            test.gauge(force, offset),
            load=force,
            position=offset,
        )
        for force, offset, front, rear in _readings("capolago-strains.csv", "ratio")
    ]
