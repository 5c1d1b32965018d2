"""Score the girder on published tests, and calibrate its prediction intervals.

    python benchmarks/published_tests.py FOLDER [ROWS.json]

FOLDER holds the five tables named below. They are not part of bondfem; docs/validation.md says whose they are.
The runs take about three minutes on two cores. They are kept in ROWS.json, and read from it if it exists.
"""

import csv
import json
import sys
from pathlib import Path

import numpy as np
from bondfem.members.girder.prediction_interval import RATIOS, group_of

from bondfem.validation import scores
from bondfem.validation.parallel import in_order
from bondfem.validation.specimens import Specimen, read_specimens
from bondfem.validation.validate import predict

TABLES = ("shear", "wrap", "end-failure", "plate-end", "beam")
COVERAGE = 0.9
PRIOR_TESTS = 30  # a mode's range is drawn towards that of all tests, as if this many of those were its own


def specimens_of(folder: Path, table: str) -> list[Specimen]:
    path = folder / f"public-{table}-tests.csv"
    with path.open(encoding="utf-8") as file:
        repeated = [table == "plate-end" and row["in_beam_tests"] == "True" for row in csv.DictReader(file)]
    return [
        one
        for one, is_repeated in zip(read_specimens(path), repeated, strict=True)
        if not (is_repeated or one.anchored or (table == "beam" and one.failure_mode == "plate-end-debonding"))
    ]


def simulate(specimen: Specimen) -> scores.Row:
    row = predict(specimen, with_rules=False)
    has_web_reinforcement = specimen.case.get("stirrups") != "none" or "wrap" in specimen.case
    return row | {"group": group_of(row.get("predicted_mode", ""), has_web_reinforcement)}


def print_scores(tables: dict[str, list[scores.Row]]) -> None:
    print("| table | tests | stopped | mean | CoV | right mode | modes |\n|---|---|---|---|---|---|---|")
    for name, rows in tables.items():
        series = scores.series(name, "", 1.0, rows)
        score = series["scores"]["bondfem"]
        print(
            f"| {name} | {score['count']} | {series['stopped']} | {score['mean']:.3f} | {score['cov']:.3f} "
            f"| {series['mode_accuracy']:.0%} | {series['modes']} |"
        )


def narrowest(ratios: list[float]) -> np.ndarray:
    """The range of least high over low that holds the wanted share."""
    below = np.linspace(0.03, 0.97 - COVERAGE, 9)  # neither tail is left with less than 3 %
    ends = np.quantile(ratios, [below, below + COVERAGE])
    return ends[:, (ends[1] / ends[0]).argmin()]


def calibrated(rows: list[scores.Row], group: str) -> np.ndarray:
    """Of test over prediction, among the tests for which this group of modes was predicted."""
    own = [row["ratio"] for row in rows if row["group"] == group]
    weight = len(own) / (len(own) + PRIOR_TESTS)
    return weight * narrowest(own or [1.0]) + (1.0 - weight) * narrowest([row["ratio"] for row in rows])


def print_intervals(tables: dict[str, list[scores.Row]]) -> None:
    rows = [row | {"table": name} for name, table in tables.items() for row in table if row["counted"]]
    for row in rows:
        low, high = calibrated([other for other in rows if other["programme"] != row["programme"]], row["group"])
        row["is_held"], row["width"] = low <= row["ratio"] <= high, high / low
    print("\n| predicted | tests | low | high | in use | held when left out |\n|---|---|---|---|---|---|")
    for group, in_use in RATIOS.items():
        held, (low, high) = [row["is_held"] for row in rows if row["group"] == group], calibrated(rows, group)
        print(f"| {group} | {len(held)} | {low:.2f} | {high:.2f} | {in_use} | {np.mean(held):.0%} |")
    for name in (*tables, "all"):
        chosen = [row for row in rows if name in (row["table"], "all")]
        held, width = (np.mean([row[key] for row in chosen]) for key in ("is_held", "width"))
        print(f"{name}: {held:.1%} held when their programme is left out; high over low is {width:.2f}")


def main(folder: Path, kept: Path | None = None) -> None:
    if kept and kept.exists():
        tables = json.loads(kept.read_text(encoding="utf-8"))
    else:
        tables = {name: list(in_order(simulate, specimens_of(folder, name))) for name in TABLES}
        if kept:
            kept.write_text(json.dumps(tables), encoding="utf-8")
    print_scores(tables)
    print_intervals(tables)


if __name__ == "__main__":
    import published_tests  # under its own name, by which other processes find its functions

    published_tests.main(*map(Path, sys.argv[1:]))
