"""How the peaks of plated beams in two dimensions change with cells of half the size.

python benchmarks/plane_mesh.py
"""

from typing import Any

import bondfem
from bondfem.validation.parallel import in_order


def resized(width: float, height: float, rebar_area: float) -> dict[str, Any]:
    section = {"section.width": width, "section.height": height}
    return section | {"rebar.0.depth": height - 35, "rebar.0.area": rebar_area}


def plate(width: float, thickness: float, modulus: float) -> dict[str, Any]:
    return {"plate.0.width": width, "plate.0.thickness": thickness, "plate.0.modulus": modulus}


# Each is the `girder` example with these keys.
BEAMS = {
    "the `girder` example": {},
    "slab, 500 × 150 mm": resized(500, 150, 402),
    "thin sheet, 150 × 0.33 mm, on 150 × 250 mm": resized(150, 250, 226) | plate(150, 0.33, 230_000),
    "stiff plate, 150 × 2.4 mm": plate(150, 2.4, 200_000),
}


def peak(keys: dict[str, Any]) -> float:
    return bondfem.run("girder", keys | {"analysis.dimension": 2}).summary["peak_force"]


def main() -> None:
    peaks = in_order(peak, [keys | {"analysis.mesh_scale": scale} for keys in BEAMS.values() for scale in (1.0, 0.5)])
    for name in BEAMS:
        coarse, fine = next(peaks), next(peaks)
        print(
            f"| {name} | {coarse / 1e3:.1f} | {fine / 1e3:.1f} | {100.0 * (fine / coarse - 1.0):+.1f} % |", flush=True
        )


if __name__ == "__main__":
    import plane_mesh  # under its own name, by which other processes find its functions

    plane_mesh.main()
