"""Write fitted.md from the register of fitted figures.

python docs/make_fitted.py
"""

from pathlib import Path

from bondfem import fitted

INTRODUCTION = """# Fitted figures

bondfem takes its defaults from published rules. This page lists every figure that is fitted to tests instead. It is
made from the register `bondfem/fitted.py`, from which the code reads the same values. A report names the figures on
which its own result rests. [Validation](validation.md#what-is-fitted) scores each on tests that its fit has left out.
"""
HEADINGS = {
    fitted.GIRDER: "Girders",
    fitted.OLDER_LAW: "The law lu-with-friction, which is used only if you name it",
    fitted.BAR: "Bars in concrete",
    fitted.TIE: "Ties",
}
INTERVALS = """## Prediction intervals

Each pair is the range of test over prediction that [should hold nine tests in
ten](girder-failure.md#how-sure-the-load-is).

| predicted failure | low | high |
|---|---|---|"""


def page() -> str:
    lines = [INTRODUCTION]
    for part, heading in HEADINGS.items():
        lines += [f"## {heading}\n", "| figure | value | meaning | fitted to |", "|---|---|---|---|"]
        for one in fitted.FIGURES.values():
            if one.part == part:
                lines.append(f"| {one.name} | {f'{one.value:g} {one.unit}'.strip()} | {one.meaning} | {one.data} |")
        lines.append("")
    lines += [INTERVALS, *(f"| {one.name} | {one.low:.2f} | {one.high:.2f} |" for one in fitted.INTERVALS), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    (Path(__file__).parent / "fitted.md").write_text(page(), encoding="utf-8")
