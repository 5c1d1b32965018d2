"""Plot published tests against their predictions, for docs/validation.md.

    python benchmarks/validation_plots.py FOLDER

FOLDER holds the tables named below. They are not part of bondfem; docs/validation.md says whose they are.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import bondfem

TABLES = {
    "bond": "plates pulled off concrete",
    "beam": "plated beams",
    "shear": "beams without stirrups",
    "deep-beam": "deep beams",
    "fibre-bar-beam": "beams with fibre bars",
    "wrap": "beams with shear wraps",
    "steel-bar": "pulled steel bars",
    "fibre-bar": "pulled fibre bars",
}


def draw(ax: Axes, title: str, series: dict[str, Any]) -> None:
    pairs = [(test["predicted"], test["measured"]) for test in series["tests"] if test["counted"]]
    points, score, unit = series["scale"] * np.array(pairs), series["scores"]["bondfem"], series["unit"]
    ends = np.array([0.7 * points.min(), 1.4 * points.max()])
    ax.fill_between(ends, 0.8 * ends, 1.2 * ends, color="#eee")
    ax.loglog(ends, ends, color="#888", linewidth=1)
    ax.loglog(*points.T, ".", markersize=4, color="#0072b2", alpha=0.6)
    ax.set(xlim=ends, ylim=ends, xlabel=f"predicted [{unit}]", ylabel=f"measured [{unit}]", aspect="equal")
    ax.set_title(f"{score['count']} {title}", fontsize=10)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    print(f"{title}: {score}, right modes {series['mode_accuracy']}, stopped {series['stopped']}", flush=True)


if __name__ == "__main__":
    figure = Figure(figsize=(11, 5.8), layout="constrained")
    for axes, (table, heading) in zip(figure.subplots(2, 4).flat, TABLES.items(), strict=True):
        draw(axes, heading, bondfem.validate(Path(sys.argv[1]) / f"public-{table}-tests.csv")[0])
    figure.savefig(Path(__file__).parent.parent / "docs" / "figures" / "tests.png", dpi=100)
