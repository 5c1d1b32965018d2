"""The tables of published tests as specimens, and bondfem's prediction for one of them.

The tables are not part of bondfem; docs/validation.md says whose they are.
"""

import csv
import math
from dataclasses import replace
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


def in_two_dimensions(specimen: Specimen) -> Specimen:
    return replace(specimen, case=specimen.case | {"analysis": {"dimension": 2}})


def plane_samples(folder: Path, dimension: int) -> dict[str, list[Specimen]]:
    """Return tests that are evenly spread over each table, and few enough to be run in two dimensions."""
    samples = {}
    for table, count in {"shear": 61, "deep-beam": 24, "wrap": 20, "end-failure": 14, "beam": 24}.items():
        specimens = specimens_of(folder, table)
        sample = [specimens[round(i)] for i in np.linspace(0, len(specimens) - 1, count)]
        samples[table] = list(map(in_two_dimensions, sample)) if dimension == 2 else sample
    return samples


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


def eurocode_deflections() -> list[Specimen]:
    """Return cracked beams and slabs, with the deflection of EN 1992-1-1, eq. 7.18, in the place of a measurement."""
    specimens, modulus, tensile = [], 33_000.0, 2.9
    sections = [(1000.0, 160.0, 0.004), (1000.0, 240.0, 0.007), (200.0, 300.0, 0.008), (300.0, 600.0, 0.012)]
    for width, height, ratio in sections:
        depth, arm = 0.87 * height, 5.0 * height
        area = ratio * width * depth
        steel = 200_000.0 / modulus * area
        axis = (math.sqrt(steel**2 + 2.0 * width * steel * depth) - steel) / width
        whole = width * height**3 / 12.0 + steel * (depth - 0.5 * height) ** 2
        cracked, cracking = width * axis**3 / 3.0 + steel * (depth - axis) ** 2, tensile * width * height**2 / 6.0
        for level in (1.3, 1.6, 2.0):
            x = np.linspace(1.0, 1.5 * arm, 1000)
            moment = level * cracking * np.minimum(x / arm, 1.0)
            share = np.maximum(1.0 - (cracking / moment) ** 2, 0.0)
            deflection = float(np.trapezoid(moment / modulus * (share / cracked + (1.0 - share) / whole) * x, x))
            case = {
                "kind": "girder",
                "span": 3.0 * arm,
                "section": {"width": width, "height": height},
                "concrete": {"strength": 38.0, "modulus": modulus, "tensile_strength": tensile, "unit_weight": 0.0},
                "rebar": [{"depth": depth, "area": area, "yield_strength": 900.0}],
                "load": [{"at": arm}, {"at": 2.0 * arm}],
                "analysis": {"until_force": 2.0 * level * cracking / arm},
            }
            section = f"{width:g} × {height:g}"
            specimens.append(Specimen(f"{section} at {level:g}", case, deflection, "deflection", 0, section))
    return specimens
