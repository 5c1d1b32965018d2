"""The tests of Neubauer (2000): bond series, crack spacings, and the plate strains of four slabs."""

import math
from collections.abc import Mapping
from statistics import fmean
from typing import Any

from bondfem.design.rules.debonding_rules import neubauer_force
from bondfem.materials.bond.calibrations import CYLINDER_OVER_CUBE, neubauer_width_factor
from bondfem.mechanics.crack_spacing import MEAN_OVER_FIRST, first_crack_spacing
from bondfem.simulation import run
from bondfem.validation import scores
from bondfem.validation.packaged import packaged_rows

_TIES = (
    ("DK1", 155.0, 80.0, {"yield_strength": 574.0, "modulus": 199_731.0}, None),
    ("DK2", 239.0, 50.0, {"yield_strength": 352.0, "modulus": 207_072.0, "surface": "plain"}, "noakowski"),
)


def neubauer_series() -> list[dict[str, Any]]:
    return [
        scores.series(
            "Neubauer: bond series, largest force",
            "kN",
            1e-3,
            [_bond(row) for row in packaged_rows("neubauer-bond.csv")],
            "A check of consistency only: the fracture energies come from these same tests. The block is assumed to be "
            "150 mm wide and rigid.",
        ),
        scores.series(
            "Neubauer: mean crack spacing",
            "mm",
            1.0,
            [_spacing(row) for row in packaged_rows("neubauer-cracks.csv")],
            "By his own formula, which he compared with these members. Its constants for ties are re-derived.",
        ),
        scores.series(
            "Neubauer: mean crack spacing of the plated ties",
            "mm",
            1.0,
            [_tie(*row) for row in _TIES],
            "The mean over three lengths and seeds, in a square section whose area is inferred. The plain bars of DK2 "
            "have Noakowski's law, which he used. The Model Code's law for them has half that stress.",
        ),
        scores.series(
            "Neubauer: plate strain of the slabs at failure",
            "‰",
            1e3,
            [slab(row, {}) for row in slabs()],
            "The spans are lost. Assumed: two loads 1500 mm from the supports of a 4000 mm span, plates that end 50 mm "
            "from them, and a section of 500 × 150 mm.",
        ),
    ]


def _bond(row: dict[str, Any]) -> scores.Row:
    width, stiffness = row["plate_width"], row["plate_modulus"] * row["plate_thickness"]
    pull_off = row["fracture_energy"] / (0.202 * neubauer_width_factor(width, 150.0) ** 2)
    case = {
        "kind": "pull",
        "length": row["length"],
        "substrate": {"width": 150.0},
        "plate": {key: row[f"plate_{key}"] for key in ("width", "thickness", "modulus")},
        "concrete": {"strength": 30.0, "pull_off_strength": pull_off},  # his law uses only the second
    }
    formula = neubauer_force(width, 150.0, stiffness, row["length"], pull_off)
    return scores.row(
        row["specimen"], row["force"], run(case).summary["peak_force"], rules={"Neubauer (2000)": formula}
    )


def _spacing(row: dict[str, Any]) -> scores.Row:
    steel = (1.0 + row["stiffness_ratio"]) * row["bars"] * math.pi * row["diameter"] ** 2 / 4.0
    first = first_crack_spacing(
        row["bars"],
        row["diameter"],
        100.0 * steel / row["reinforcement"],
        row["pull_off_strength"],
        row["plate_width"],
        row["stiffness_ratio"],
        row["surface"] == "ribbed",
        row["member"] if row["member"] in ("T-beam", "tie") else "rectangle",
    )
    return scores.row(row["specimen"], row["spacing"], MEAN_OVER_FIRST * first)


def _tie(name: str, spacing: float, plate_width: float, bar: dict[str, Any], law: str | None) -> scores.Row:
    def mean_spacing(bond: dict[str, Any]) -> float:
        case = {
            "kind": "tie",
            "section": {"width": 274.0, "height": 274.0},
            "concrete": {"strength": 23.2, "tensile_strength": 2.25, "pull_off_strength": 2.25},
            "bar": bar | {"count": 8, "diameter": 10.0, "cover": 20.0},
            "bond": bond,
            "plate": {"width": plate_width, "thickness": 1.43, "modulus": 150_615.0},
        }
        runs = (run(case, {"length": 2000.0 + 500.0 * seed, "cracks.seed": seed}) for seed in range(3))
        return fmean(one.summary["crack_spacing"] for one in runs)

    default = mean_spacing({})
    if law is None:
        return scores.row(name, spacing, default)
    return scores.row(name, spacing, mean_spacing({"law": law}), rules={"the Model Code's plain bar": default})


def slabs() -> list[dict[str, Any]]:
    return list(packaged_rows("neubauer-slabs.csv"))


def slab_case(row: dict[str, Any], shear_span: float = 1500.0) -> dict[str, Any]:
    span = 2.0 * shear_span + 1000.0
    rebar = {
        "depth": row["rebar_depth"],
        "area": row["bars"] * math.pi * row["diameter"] ** 2 / 4.0,
        "diameter": row["diameter"],
        "modulus": row["steel_modulus"],
        "yield_strength": row["yield_strength"],
    }
    plate = {key: row[f"plate_{key}"] for key in ("width", "thickness", "modulus")}
    return {
        "kind": "girder",
        "span": span,
        "section": {"width": 500.0, "height": 150.0},
        "concrete": {
            "strength": CYLINDER_OVER_CUBE * row["cube_strength"],
            "pull_off_strength": row["pull_off_strength"],
        },
        "rebar": [rebar],
        "plate": [plate | {"count": int(row["plates"]), "start": 50.0, "end": span - 50.0}],
        "load": [{"at": shear_span}, {"at": span - shear_span}],
    }


def slab(row: dict[str, Any], overrides: Mapping[str, Any], shear_span: float = 1500.0) -> scores.Row:
    summary = run(slab_case(row, shear_span), overrides).summary
    return scores.row(
        row["specimen"],
        1e-3 * row["plate_strain"],
        summary["plate_strain_at_peak"],
        status=summary["status"],
        observed_mode="intermediate-debonding",
        predicted_mode=summary["failure_mode"],
    )
