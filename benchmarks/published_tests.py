"""Score the girder on published tests, with the figures that bondfem ships.

    python benchmarks/published_tests.py FOLDER [--plane]

FOLDER holds the tables of published_tables.py. The runs take about a minute on two cores. With --plane, both models
run on samples of the tables, which takes about a quarter of an hour.
"""

import sys
from pathlib import Path

from published_tables import TABLES, plane_samples, simulate, specimens_of

from bondfem.validation import scores
from bondfem.validation.parallel import in_order
from bondfem.validation.specimens import Specimen


def print_scores(name: str, specimens: list[Specimen]) -> None:
    series = scores.series(name, "", 1.0, list(in_order(simulate, specimens)))
    score = series["scores"]["bondfem"]
    print(
        f"| {name} | {score['count']} | {series['stopped']} | {score['mean']:.3f} | {score['cov']:.3f} "
        f"| {series['mode_accuracy'] or 0.0:.0%} | {series['modes']} |",
        flush=True,
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    print("| table | tests | stopped | mean | CoV | right mode | modes |\n|---|---|---|---|---|---|---|")
    if "--plane" in sys.argv:
        for dimension in (2, 1):
            for table, sample in plane_samples(folder, dimension).items():
                print_scores(f"{table}, {dimension}D", sample)
    else:
        for table in (*TABLES, "deflection"):
            print_scores(table, specimens_of(folder, table))
