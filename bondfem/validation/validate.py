"""Predictions against a table of tests, beside the hand formulas."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from bondfem.case import Girder, Pull
from bondfem.case.rebar import EmbeddedBar
from bondfem.design.rules import debonding_rules as rules
from bondfem.errors import InputError
from bondfem.io.case.file import Source
from bondfem.io.tables.table import read_table
from bondfem.materials.bond.calibrations import pull_off_strength
from bondfem.mechanics.laps import anchored_stress, fibre_anchored_stress
from bondfem.sections.capacity import Capacity, plated_capacity
from bondfem.simulation import Simulation
from bondfem.validation import scores
from bondfem.validation.parallel import in_order
from bondfem.validation.specimens import Specimen, column_warnings, specimens_in

_MOST_WARNINGS = 10


def validate_table(path: Path, overrides: Mapping[str, Any], progress: Callable[[str], None]) -> dict[str, Any]:
    table, specimens, faults = read_table(path, ["concrete_strength"]), [], []
    warnings = column_warnings(table)
    for specimen in specimens_in(table):
        try:
            source = Source(f"{path}: line {specimen.line}", specimen.case, Path()).changed(overrides)
            warnings += [f"{source.name}: {doubt}" for doubt in source.check().doubts]
            specimens.append(replace(specimen, case=source.data))
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults[:20] + [f"{path}: and {len(faults) - 20} more rows"] * (len(faults) > 20)))
    rows = []
    for row in in_order(predict, specimens):
        rows.append(row)
        progress(f"{len(rows)} of {len(specimens)} tests")
    return _series(path, specimens, rows) | {"warnings": warnings[:_MOST_WARNINGS]}


def _series(path: Path, specimens: list[Specimen], rows: list[scores.Row]) -> dict[str, Any]:
    if "bar" in specimens[0].case:
        note = "Only the bond can fail here, so a bar that broke or yielded is not counted."
        return scores.series(f"Bars in {path.name}: largest force", "kN", 1e-3, rows, note)
    if specimens[0].case["kind"] == "pull":
        return scores.series(f"Pull tests in {path.name}: largest force", "kN", 1e-3, rows)
    if specimens[0].quantity == "shear":
        return scores.series(f"Beams in {path.name}: largest shear", "kN", 1e-3, rows)
    note = (
        "Anchored beams and plate-end failures are run, but not counted unless the table gives plate_end: "
        "it does not describe what decided them."
    )
    return scores.series(f"Beams in {path.name}: largest moment", "kNm", 1e-6, rows, note)


def predict(specimen: Specimen, with_rules: bool = True) -> scores.Row:
    name = f"{specimen.programme} {specimen.name}".strip()
    case = Source(name, specimen.case, Path()).check()
    known = {"programme": specimen.programme, "observed_mode": specimen.failure_mode}
    try:
        summary = Simulation(case, name).run(with_frames=False).summary
    except InputError as error:
        return scores.row(
            name, specimen.measured, None, status="stopped", counted=False, warnings=[str(error)], **known
        )
    completed = summary["status"] == "completed"
    described = not specimen.anchored and (specimen.failure_mode != "plate-end-debonding" or specimen.has_plate_end)
    assert isinstance(case, Girder | Pull)
    described &= "bar" not in specimen.case or not re.search("rupture|yield|fracture", specimen.failure_mode)
    share = 0.5 if specimen.quantity == "shear" else 1.0
    return scores.row(
        name,
        specimen.measured,
        summary["peak_moment"] if specimen.quantity == "moment" else summary["peak_force"] * share,
        status=summary["status"],
        predicted_mode=summary["failure_mode"],
        counted=completed and described,
        estimates=summary.get("estimates", {}),
        energy_error=summary["energy_error"],
        warnings=summary["warnings"],
        rules=_by_rules(case) if with_rules and specimen.quantity != "shear" else {},
        **known,
    )


def beam_rules(case: Girder) -> dict[str, Capacity]:
    """Plane sections, ended by crushing, by rupture, or by each rule's limit on the strain of the plates."""
    f_c, limits = case.concrete.strength, []
    for plate in case.plate:
        stiffness = plate.modulus * plate.thickness
        ratio = plate.count * plate.width / case.section.corners[0 if plate.face == "top" else -1][1]
        limits.append(
            {
                "no debonding": math.inf,
                "ACI 440.2R-17": rules.aci_strain(stiffness, f_c, (plate.strength or math.inf) / plate.modulus),
                "Teng et al. (2003)": rules.teng_strain(stiffness, f_c, min(ratio, 1.0)),
                "Said and Wu (2008)": rules.said_wu_strain(stiffness, f_c),
                "SIA 166 (2004), 8 ‰": rules.SIA_STRAIN,
            }
        )
    names = limits[0] if limits else ["no debonding"]
    return {name: plated_capacity(case, {i: limit[name] for i, limit in enumerate(limits)}) for name in names}


def _by_bar_rules(bar: EmbeddedBar, length: float, strength: float) -> dict[str, float]:
    if bar.cover is None or not bar.is_ribbed:
        return {}
    if bar.is_fibre:
        return {"ACI 440.1R-15": bar.section * fibre_anchored_stress(length, bar.diameter, strength, bar.cover)}
    return {"fib Bulletin 72": bar.section * anchored_stress(length, bar.diameter, strength, bar.cover, bar.cover, 0.0)}


def _by_rules(case: Girder | Pull) -> dict[str, float]:
    if isinstance(case, Girder):
        return {rule: found.failure.moment for rule, found in beam_rules(case).items()}
    if case.concrete is None:
        return {}
    if case.bar is not None:
        return _by_bar_rules(case.bar, case.length, case.concrete.strength)
    assert case.plate is not None
    plate, concrete = case.plate, case.concrete
    bond = (plate.width, case.substrate.width or 3.0 * plate.width, plate.modulus * plate.thickness, case.length)
    return {
        "Chen and Teng (2001)": rules.chen_teng_force(*bond, concrete.strength),
        "Neubauer (2000)": rules.neubauer_force(
            *bond, concrete.pull_off_strength or pull_off_strength(concrete.strength)
        ),
    }
