"""Fit each figure of bondfem/fitted.py again, and score it on test programmes that its fit has left out.

    python benchmarks/refit.py FOLDER [NAME]...

FOLDER holds the tables of published_tables.py. A NAME is that of a figure, "intervals" or "plane interval"; without
any, all are fitted. That takes about ten minutes on two cores, and twenty more for the figures of two dimensions.

One figure is fitted at a time, while the others keep their values. The tests are run at a few trial values, between
which their ratios are interpolated. The fit minimises the squares of the logarithms of test over prediction.
"""

import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
from published_tables import TABLES, eurocode_deflections, in_two_dimensions, plane_samples, simulate, specimens_of

from bondfem import fitted
from bondfem.validation import scheuermann_ties, scores
from bondfem.validation.parallel import in_order
from bondfem.validation.specimens import Specimen

PLATED = ("beam", "plate-end")
TRIALS = (0.6, 0.8, 1.0, 1.25, 1.6)  # times the value that is shipped
COVERAGE = 0.92  # of the tests behind an interval, so that it holds about nine in ten of other programmes
PRIOR_TESTS = 30  # a mode's interval is drawn towards that of all tests, as if this many of those were its own

# The tables to which each figure is fitted. A table may be followed by the law or the dimension to run it with.
FITTED_TO = {
    **dict.fromkeys((fitted.FADING_SLIP, fitted.KINKING_STRAIN, fitted.KINKING_THICKNESS), PLATED),
    fitted.USABLE_BOND: ("beam, estimate", "plate-end, estimate"),
    **dict.fromkeys((fitted.END_SHEAR_FACTOR, fitted.END_MOMENT_FACTOR), ("end-failure", *PLATED)),
    fitted.STRUT_EFFICIENCY: ("deep-beam",),
    fitted.WRAP_EFFICIENCY: ("wrap",),
    fitted.CRACK_ENERGY_SHARE: ("eurocode",),
    **dict.fromkeys((fitted.CRACK_ROUGHNESS, fitted.CRITICAL_WEB_OPENING), ("shear, 2D",)),
    **{one: ("beam, lu", "plate-end, lu") for one in fitted.FIGURES.values() if one.part == fitted.OLDER_LAW},
    fitted.RIBBED_PEAK: ("steel-bar",),
    **dict.fromkeys((fitted.FIBRE_SPLITTING, fitted.FIBRE_PULL_OUT, fitted.FIBRE_SLIP), ("fibre-bar",)),
    fitted.COLD_SPACING: ("cold-tie",),
}


@cache
def tests_of(folder: Path, name: str) -> list:
    table, _, variant = name.partition(", ")
    if table == "cold-tie":
        return [tie for tie in scheuermann_ties.ties_tested() if tie["temperature"] < 0.0]
    specimens = eurocode_deflections() if table == "eurocode" else specimens_of(folder, table)
    if variant == "lu":
        for one in specimens:
            one.case["plate"][0]["bond"] = {"law": "lu-with-friction"}
    return list(map(in_two_dimensions, specimens)) if variant == "2D" else specimens


def run_at(job: tuple[str, float, Path, str, int]) -> scores.Row:
    """Return the row of one test, with a trial value for one figure."""
    name, value, folder, table, number = job
    figure, test = fitted.FIGURES[name], tests_of(folder, table)[number]
    shipped, figure.value = figure.value, value
    try:
        row = simulate(test) if isinstance(test, Specimen) else scheuermann_ties.through_spacing(test)
    finally:
        figure.value = shipped
    if table.endswith("estimate"):  # where a plate debonds, the estimate of how near that is should be 1
        debonds = row["predicted_mode"] == "intermediate-debonding"
        row |= {"ratio": row["estimates"]["intermediate-debonding"], "counted": debonds}
    return row | {"table": table, "programme": row.get("programme") or row["name"]}


def refit(folder: Path, figure: fitted.FittedFigure) -> None:
    tests = [(table, i) for table in FITTED_TO[figure] for i in range(len(tests_of(folder, table)))]
    trials = figure.value * np.array(TRIALS[1:-1] if tests[0][0].endswith("2D") else TRIALS)
    rows = list(in_order(run_at, [(figure.name, value, folder, *test) for test in tests for value in trials]))
    runs = [rows[i : i + len(trials)] for i in range(0, len(rows), len(trials))]
    runs = [own for own in runs if all(row["counted"] for row in own)]
    values = np.geomspace(trials[0], trials[-1], 101)
    logs = np.array([np.interp(np.log(values), np.log(trials), np.log([row["ratio"] for row in own])) for own in runs])
    programmes, tables = (np.array([own[0][key] for own in runs]) for key in ("programme", "table"))

    misses = np.sqrt((logs**2).mean(axis=0))
    as_good = values[misses <= misses.min() + 0.002]
    chosen = np.array([(logs[programmes != programme] ** 2).sum(axis=0).argmin() for programme in programmes])
    left_out = np.exp(logs[np.arange(len(runs)), chosen])
    scored = "; ".join(f"{table} {_scatter(left_out[tables == table])}" for table in FITTED_TO[figure])
    print(
        f"| {figure.name} | {figure.value:g} | {values[misses.argmin()]:.3g} | {as_good[0]:.3g} to {as_good[-1]:.3g} "
        f"| {len(set(programmes))} | {scored} |",
        flush=True,
    )


def _scatter(ratios: np.ndarray) -> str:
    found = scores.scatter(ratios.tolist())
    return f"{found['mean']:.3f} / {found['cov']:.3f}"


def _counted(tables: dict[str, list[Specimen]]) -> list[scores.Row]:
    rows = (row | {"table": name} for name, specimens in tables.items() for row in in_order(simulate, specimens))
    return [row for row in rows if row["counted"]]


def _left_out(
    rows: list[scores.Row], fit: Callable[[list[scores.Row], scores.Row], tuple[float, float]]
) -> Iterator[bool]:
    """Yield whether each test lies in the range that the other programmes give for it."""
    for row in rows:
        low, high = fit([other for other in rows if other["programme"] != row["programme"]], row)
        yield low <= row["ratio"] <= high


def refit_fractile(folder: Path) -> None:
    rows = _counted({table: specimens_of(folder, table) for table in ("steel-bar", "fibre-bar")})

    def fit(others: list[scores.Row], _: object = None) -> tuple[float, float]:
        ratios = np.array([row["ratio"] for row in others])
        return float(ratios.mean() - 1.645 * ratios.std(ddof=1)), np.inf

    figure, held = fitted.BOND_FRACTILE, np.mean([*_left_out(rows, fit)])
    print(f"| {figure.name} | {figure.value:g} | {fit(rows)[0]:.3g} | | | {held:.1%} lie above it |", flush=True)


def narrowest(rows: list[scores.Row]) -> np.ndarray:
    """Return the range of least high over low that holds the wanted share of the ratios."""
    below = np.linspace(0.03, 0.97 - COVERAGE, 9)  # neither tail is left with less than 3 %
    ends = np.quantile([row["ratio"] for row in rows], [below, below + COVERAGE])
    return ends[:, (ends[1] / ends[0]).argmin()]


def interval_of(row: scores.Row) -> fitted.Interval:
    if row["predicted_mode"] == "shear" and row["table"] == "fibre-bar-beam":
        return fitted.FIBRE_BAR_WEB_INTERVAL
    if row["predicted_mode"] == "shear":
        return fitted.REINFORCED_WEB_INTERVAL if row["is_web_reinforced"] else fitted.PLAIN_WEB_INTERVAL
    return {
        "rupture": fitted.RUPTURE_INTERVAL,
        "intermediate-debonding": fitted.DEBONDING_INTERVAL,
        "plate-end-debonding": fitted.PLATE_END_INTERVAL,
    }.get(row["predicted_mode"], fitted.BENDING_INTERVAL)


def refit_intervals(rows: list[scores.Row], group_of: Callable[[scores.Row], fitted.Interval]) -> None:
    def fit(others: list[scores.Row], row: scores.Row) -> tuple[float, float]:
        own = [other for other in others if other["interval"] is row["interval"]]
        weight = len(own) / (len(own) + PRIOR_TESTS)
        low, high = weight * narrowest(own or others) + (1.0 - weight) * narrowest(others)
        return low, high

    rows = [row | {"interval": group_of(row)} for row in rows]
    rows = [row | {"is_held": is_held} for row, is_held in zip(rows, _left_out(rows, fit), strict=True)]
    print("\n| interval | shipped | fitted now | tests | held when left out |")
    for interval in fitted.INTERVALS:
        if own := [row for row in rows if row["interval"] is interval]:
            (low, high), held = fit(rows, own[0]), np.mean([row["is_held"] for row in own])
            print(f"| {interval.name} | {interval[1:]} | {low:.2f} to {high:.2f} | {len(own)} | {held:.0%} |")
    for table in dict.fromkeys(row["table"] for row in rows):
        own = [row for row in rows if row["table"] == table]
        shipped = np.mean([row["interval"].low <= row["ratio"] <= row["interval"].high for row in own])
        print(f"{table}: {np.mean([row['is_held'] for row in own]):.1%} held when left out, {shipped:.1%} as shipped")


def main(folder: Path, *names: str) -> None:
    names = names or (*fitted.FIGURES, "intervals", "plane interval")
    print("| figure | shipped | fitted now | as good, within 0.002 | programmes | left out: mean / CoV |")
    for name in names:
        if name == "intervals":
            refit_intervals(_counted({table: specimens_of(folder, table) for table in TABLES}), interval_of)
        elif name == "plane interval":
            refit_intervals(_counted(plane_samples(folder, 2)), lambda _: fitted.PLANE_INTERVAL)
        elif fitted.FIGURES[name] is fitted.BOND_FRACTILE:
            refit_fractile(folder)
        else:
            refit(folder, fitted.FIGURES[name])


if __name__ == "__main__":
    import refit as named  # under its own name, by which other processes find its functions

    named.main(Path(sys.argv[1]), *sys.argv[2:])
