"""How far the Capolago girders and Neubauer's slabs move over the ranges of their assumed inputs.

python benchmarks/capolago_ranges.py
"""

from typing import Any

import bondfem
from bondfem.io.case.file import read_source
from bondfem.validation import neubauer
from bondfem.validation.parallel import in_order

GIRDERS = "3425"


def profile(at_joint: float, at_2800: float) -> dict[str, Any]:
    """The tendons' centroid lies at these heights [mm] above the soffit: at the joint, and 2800 mm from it."""
    half = [(-600.0, 1135.0), (150.0, 1135.0), (5100.0, at_2800)]
    heights = [*half, (7900.0, at_joint), *((15_800.0 - x, height) for x, height in reversed(half))]
    return {
        f"tendon.{i}.profile": [[x, 1325.0 - height + shift] for x, height in heights]
        for i, shift in enumerate((60, -60))
    }


VARIANTS: dict[str, dict[str, Any]] = {
    "as in the examples": {},
    "tendons 126 mm above the soffit at the joint, not 176": profile(126, 504),
    "tendons 257 mm above it": profile(257, 504),
    "tendons 400 mm above it at 2800 mm from the joint, not 504": profile(176, 400),
    "flange bars that are plain, not ribbed": {"rebar.0.surface": "plain"},
    "696 MPa at the joint too": {f"tendon.{i}.prestress": 696 for i in range(2)},
    "tendons bond like plain bars": {f"tendon.{i}.surface": "plain" for i in range(3)},
    "gradient over 500 mm, not 800": {"plate.0.gradient_length": 500},
    "gradient over 1500 mm": {"plate.0.gradient_length": 1500},
    "Neubauer's law with no friction": {"plate.0.bond.law": "neubauer", "plate.1.bond.law": "neubauer"},
}


def cell(job: tuple[str, dict[str, Any]]) -> str:
    number, overrides = job
    source = read_source(f"capolago-{number}")
    plates = source.data.get("plate", [])
    absent = tuple(f"plate.{i}." for i in range(len(plates), 2))
    graded = any("gradient_length" in plate for plate in plates)
    kept = {
        key: value
        for key, value in overrides.items()
        if not key.startswith(absent) and (graded or "gradient" not in key)
    }
    if overrides and not kept:
        return ""
    summary = bondfem.run(source.data, kept).summary
    strain = f", {1e3 * summary['plate_strain_at_peak']:.1f} ‰" if plates else ""
    return f"{summary['peak_force'] / 4e3:.0f}{strain}" + " (stopped)" * (summary["status"] != "completed")


def main() -> None:
    cells = in_order(cell, [(number, overrides) for overrides in VARIANTS.values() for number in GIRDERS])
    for name in VARIANTS:
        print(f"| {name} | " + " | ".join(next(cells) for _ in GIRDERS) + " |", flush=True)
    for shear_span in (1000.0, 1500.0, 2000.0):
        strains = [neubauer.slab(row, {}, shear_span)["predicted"] for row in neubauer.slabs()]
        print(f"| shear span {shear_span:g} mm | " + " | ".join(f"{1e3 * strain:.1f}" for strain in strains) + " |")


if __name__ == "__main__":
    import capolago_ranges  # under its own name, by which other processes find its functions

    capolago_ranges.main()
