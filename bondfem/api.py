"""The public jobs beside `run`. Each returns what its command prints with --json, and writes only to `output`.

A case is a path, an example's name, or a dict with the keys of a case file. `overrides` replaces keys, as in
{"plate.0.width": 80}. `progress` is called with a short text now and then. Bad input raises InputError.
"""

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from bondfem import __version__
from bondfem.case import Girder
from bondfem.errors import InputError
from bondfem.io.case.file import CaseLike, read_source
from bondfem.io.folder import Folder

PathLike = str | os.PathLike[str]
Overrides = Mapping[str, Any] | None
Progress = Callable[[str], None]


def _silent(text: str) -> None:
    """The default of `progress`."""


def _free_folder(output: PathLike | None, files: list[str]) -> Path | None:
    """Refuses an unusable folder before the work starts."""
    if output is not None:
        Folder.check(Path(output), files)
    return None if output is None else Path(output)


def check(
    case: CaseLike,
    overrides: Overrides = None,
    *,
    simulate: bool = False,
    choose: bool = False,
    output: PathLike | None = None,
    progress: Progress = _silent,
) -> dict[str, Any]:
    """Check a design by published rules, and return the calculation sheet.

    `simulate` sets the simulated failure load beside the rules'. `choose` finds the least plate that passes.
    """
    source = read_source(case).changed(overrides or {})
    checked, choice = source.check(), None

    from bondfem.bar_response import bar_response
    from bondfem.design.checks.plate_choice import choose_plate
    from bondfem.design.checks.sheet import calculation_sheet, governing_case
    from bondfem.io.reports.sheet_page import FILES, write_sheet
    from bondfem.io.results.stored import FORMAT_VERSION, plain
    from bondfem.simulation import simulate_to_failure

    folder = _free_folder(output, FILES)
    try:
        if choose:
            checked, choice = choose_plate(checked, progress)
        sheet: dict[str, Any] = {"title": checked.title or Path(source.name).stem} | calculation_sheet(
            checked, bar_response(checked)
        )
        simulated = governing_case(checked, sheet) if simulate and isinstance(checked, Girder) else checked
    except InputError as error:
        raise error.within(source.name) from None
    sheet |= {
        "choice": choice,
        "simulation": simulate_to_failure(simulated, source.name, progress) if simulate else None,
        "case": checked.model_dump(mode="json", exclude_unset=True, exclude_none=True),
        "format_version": FORMAT_VERSION,
        "bondfem_version": __version__,
    }
    if folder is not None:
        with Folder(folder, FILES) as opened:
            write_sheet(opened, dict(plain(sheet)), checked)
    return dict(plain(sheet))


def fit(
    case: CaseLike,
    curves: PathLike | Iterable[PathLike],
    overrides: Overrides = None,
    *,
    hold: str | Iterable[str] = (),
    output: PathLike | None = None,
    progress: Progress = _silent,
) -> dict[str, Any]:
    """Find a bond law from files of measured curves. The keys in `hold`, such as "peak_slip", keep the case's values.

    The law is returned under "bond", in the form that a case takes.
    """
    from bondfem.fitting.fitting import fit_law
    from bondfem.io.reports.fit_report import FILES, write_fit
    from bondfem.io.results.stored import plain

    source, folder = read_source(case).changed(overrides or {}), _free_folder(output, FILES)
    paths = [Path(curves)] if isinstance(curves, str | os.PathLike) else [Path(curve) for curve in curves]
    if not paths:
        raise InputError(f"{source.name}: fit needs at least one file of measurements")
    found = fit_law(source, paths, [hold] if isinstance(hold, str) else list(hold), progress)
    if folder is not None:
        with Folder(folder, FILES) as opened:
            write_fit(opened, found)
    return dict(plain(found.summary))


def sweep(
    case: CaseLike,
    table: PathLike | None = None,
    overrides: Overrides = None,
    *,
    grid: Mapping[str, str | Iterable[Any]] | None = None,
    sample: Mapping[str, str] | None = None,
    count: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    restart: bool = False,
    output: PathLike | None = None,
    progress: Progress = _silent,
) -> list[dict[str, Any]]:
    """Run a case for each row of a table, a grid or a sample, and return each row's inputs with its summary.

    `grid` gives values for each key, as in {"length": [100, 200]}, and `sample` a distribution, as in
    {"concrete.strength": "lognormal(38, 5)"}. With an `output` folder, the same call resumes an interrupted sweep.
    """
    from bondfem.sweeps.axes import grid_assignment
    from bondfem.sweeps.sweep import SweepOptions, run_sweep

    grids = [grid_assignment(key, values) for key, values in (grid or {}).items()]
    samples = [f"{key}={distribution}" for key, distribution in (sample or {}).items()]
    options = SweepOptions(
        None if table is None else Path(table), grids, samples, count, seed, jobs, scheduler, restart
    )
    with tempfile.TemporaryDirectory() if output is None else nullcontext(output) as folder:
        results, stopped = run_sweep(
            read_source(case).changed(overrides or {}), options, Path(folder), progress, progress
        )
        if isinstance(stopped, KeyboardInterrupt):
            raise stopped
        return list(results)


def verify() -> list[dict[str, Any]]:
    """Compare the solver with the closed forms. Each row says whether it has `passed`."""
    from bondfem.io.results.stored import plain
    from bondfem.verification.verify import verify as compare

    return list(plain(compare()))


def validate(
    table: PathLike | None = None,
    overrides: Overrides = None,
    *,
    output: PathLike | None = None,
    progress: Progress = _silent,
) -> list[dict[str, Any]]:
    """Compare predictions with the packaged tests, or with a table of your own. Returns one entry for each series."""
    from bondfem.io.reports.validation_report import FILES, write_validation
    from bondfem.io.results.stored import plain
    from bondfem.validation import capolago, kepp, neubauer, scheuermann
    from bondfem.validation.validate import validate_table

    if table is None and overrides:
        raise InputError("--set needs a TABLE: the packaged tests run as they are")
    folder = _free_folder(output, FILES)
    if table is None:
        found = capolago.capolago_series(progress) + neubauer.neubauer_series()
        found += kepp.kepp_series(progress) + scheuermann.scheuermann_series(progress)
    else:
        found = [validate_table(Path(table), overrides or {}, progress)]
    if folder is not None:
        with Folder(folder, FILES) as opened:
            write_validation(opened, found)
    return list(plain(found))
