"""The tables of published tests as specimens, and bondfem's prediction for one of them.

The tables are not part of bondfem; docs/validation.md says whose they are.
"""

import csv
import math
from pathlib import Path

import numpy as np

import bondfem
from bondfem.validation import scores
from bondfem.validation.specimens import Specimen, read_specimens
from bondfem.validation.validate import predict

# The tables whose tests end in a failure. Those of deflections and of pulled bars have their own uses.
TABLES = ("beam", "plate-end", "end-failure", "shear", "deep-beam", "wrap", "fibre-bar-beam")


def rows_of(folder: Path, table: str) -> list[dict[str, str]]:
    with (folder / f"public-{table}-tests.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def specimens_of(folder: Path, table: str) -> list[Specimen]:
    if table == "deflection":
        return [_deflection_test(row, line) for line, row in enumerate(rows_of(folder, table), start=2)]
    repeated = [table == "plate-end" and row["in_beam_tests"] == "True" for row in rows_of(folder, table)]
    return [
        one
        for one, is_repeated in zip(read_specimens(folder / f"public-{table}-tests.csv"), repeated, strict=True)
        if not (is_repeated or one.anchored or (table == "beam" and one.failure_mode == "plate-end-debonding"))
    ]


def simulate(specimen: Specimen) -> scores.Row:
    if specimen.quantity == "deflection":
        deflection = float(bondfem.run(specimen.case).displacement[-1])
        return scores.row(specimen.name, specimen.measured, deflection, programme=specimen.programme)
    is_web_reinforced = specimen.case.get("stirrups") != "none" or "wrap" in specimen.case
    return predict(specimen, with_rules=False) | {"is_web_reinforced": is_web_reinforced}


def _deflection_test(row: dict[str, str], line: int) -> Specimen:
    """It is loaded to the measured yield force, or to 0.9 of that which yields the cracked section if that is less."""
    size = {key: float(text or 0.0) for key, text in row.items() if key not in ("programme", "surface")}
    span, arm, depth, area = size["span"], size["shear_span"], size["rebar_depth"], size["rebar_area"]
    ratio = 200_000.0 / (22_000.0 * (size["concrete_strength"] / 10.0) ** 0.3) * area / (size["width"] * depth)
    lever = depth * (1.0 - (math.sqrt(ratio**2 + 2.0 * ratio) - ratio) / 3.0)
    force = min(size["yield_force"], 0.9 * 2.0 * area * size["yield_strength"] * lever / arm)
    steel = {"yield_strength": size["yield_strength"]}
    rebar = [steel | {"depth": depth, "area": area, "diameter": size["rebar_diameter"], "surface": row["surface"]}]
    if size["top_rebar_area"]:
        rebar.append(steel | {"depth": size["top_rebar_depth"], "area": size["top_rebar_area"]})
    case = {
        "kind": "girder",
        "span": span,
        "section": {"width": size["width"], "height": size["height"]},
        "concrete": {"strength": size["concrete_strength"]},
        "rebar": rebar,
        "load": [{"at": float(place)} for place in np.unique([arm, span - arm])],
        "analysis": {"until_force": force},
    }
    measured = size["yield_deflection"] * force / size["yield_force"]
    return Specimen(f"{row['programme']} {line}", case, measured, "deflection", line, row["programme"])
