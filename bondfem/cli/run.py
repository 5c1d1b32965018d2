"""bondfem run"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfem.cli import terminal
from bondfem.cli.options import STOPPED_EARLY, AsJson, CaseArgument, Overrides, parsed, show
from bondfem.cli.terminal import table


def run(
    case: CaseArgument,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: NAME-result.")] = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    compare: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Show this measured curve beside the result's.")
    ] = None,
) -> None:
    """Follow a member to failure, and write the result."""
    from bondfem.io.case.file import read_source

    source = read_source(case).changed(parsed(overrides))
    checked, warnings = source.check(), []
    if compare:
        from bondfem.io.tables.reference_curves import read_references

        read = [read_references(path) for path in compare]
        measured, warnings = [one for curves, _ in read for one in curves], [one for _, own in read for one in own]
        checked = source.changed({"reference": [*source.data.get("reference", ()), *measured]}).check()

    from bondfem.io.reports.display import Display
    from bondfem.simulation import Simulation

    folder = output or Path(f"{Path(case).stem}-result")
    with terminal.compile_notice(), terminal.interruptible_progress() as observer:
        summary = Simulation(checked, case, warnings=warnings).run(folder, observer).summary
    show(summary, _text(summary, folder, Display(checked.units == "US").text), as_json)
    raise typer.Exit(0 if summary["status"] == "completed" else STOPPED_EARLY)


def _text(summary: dict[str, Any], folder: Path, in_units: Callable[[str], str]) -> str:
    place = summary["failure_position"]
    lines = [
        f"{summary['title']}: {summary['status']}",
        f"  peak     {summary['peak_force'] / 1e3:.5g} kN at {summary['displacement_at_peak']:.4g} mm",
        f"  failure  {summary['failure_mode']}" + ("" if place is None else f", at x = {place:.0f} mm"),
    ]
    if summary.get("failure_description"):
        lines.append(f"           {summary['failure_description']}")
    if interval := summary.get("prediction_interval"):
        lines.insert(
            2,
            f"           nine tests in ten would fail at {_kilonewtons(interval[0])} to {_kilonewtons(interval[1])} kN",
        )
    for one in summary.get("references", ()):
        lines.append(f"  compare  {one['peak_force'] / 1e3:.5g} kN, {one['ratio']:.3g} times this peak: {one['label']}")
    if summary.get("plate_strain_at_peak"):
        lines.append(f"  plate    {summary['plate_strain_at_peak'] * 1e3:.2f} ‰ of added strain at the peak")
    if summary.get("efficiency"):
        lines.append(f"  bar      {summary['efficiency']:.0%} of the free bar's force")
    if summary.get("required_length"):
        lines.append(f"  length   {summary['required_length']:.0f} mm anchors {summary['required_force'] / 1e3:.4g} kN")
    if summary.get("cracks"):
        lines.append(
            f"  cracks   {len(summary['cracks'])}, {summary['crack_spacing']:.0f} mm apart and up to "
            f"{summary['largest_crack_width']:.2f} mm wide at {summary['service_force'] / 1e3:.4g} kN"
        )
    lines.append(
        f"  solver   {summary['dofs']} dofs, {summary['steps']} steps, {summary['jumps']} of them jumps, "
        f"{summary['solve_seconds']:.2f} s; energy balanced to {summary['energy_error']:.2%}"
    )
    events = [
        (
            f"  {one['name']}",
            one["part"],
            in_units(f"{one['force'] / 1e3:.1f} kN"),
            in_units(f"x = {one['position']:.0f} mm"),
            "after the peak" * (one["step"] > summary["peak_step"]),
        )
        for one in summary["events"]
    ]
    if estimates := summary.get("estimates"):
        nearest = sorted(estimates, key=estimates.get, reverse=True)
        lines += [
            "Estimated demand over capacity at the peak",
            table([(f"  {mode}", f"{estimates[mode]:.2f}") for mode in nearest], 1),
        ]
    lines += ["Events", table(events, 2)] if events else []
    lines += [f"Warning: {warning}" for warning in summary["warnings"]]
    files = f"Open {folder / 'report.html'} in a browser, or {folder / 'result.pvd'} in ParaView."
    return "\n".join([lines[0], *map(in_units, lines[1:]), files])


def _kilonewtons(force: float) -> str:
    """To three digits, and without an exponent."""
    return f"{float(f'{force / 1e3:.3g}'):g}"
