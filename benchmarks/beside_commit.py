"""Processor times of girders beside those of an earlier commit, and their growth with the span.

python benchmarks/beside_commit.py COMMIT

Each version runs its own examples. A time is that of `bondfem.run`, with the building of the model.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).parent.parent
PLATE = {"count": 3, "width": 100, "thickness": 1.4, "modulus": 165_000, "strength": 2800}


def bridge(spans: int) -> dict[str, Any]:
    return {
        "kind": "girder",
        "span": [14_000] * spans,
        "section": {"width": 400, "height": 1000, "flange_width": 1800, "flange_thickness": 200},
        "concrete": {"strength": 38},
        "rebar": [{"depth": depth, "area": 4000, "diameter": 25, "yield_strength": 550} for depth in (70, 930)],
        "plate": [PLATE | {"start": 14_000 * i + 1000, "end": 14_000 * i + 11_000} for i in range(spans)],
        "load": [{"intensity": 30}],
    }


JOBS = {
    "`girder`": ("girder", {}),
    "`capolago-4`": ("capolago-4", {}),
    "`capolago-5`": ("capolago-5", {}),
    "a two-span bridge girder with plates": (bridge(2), {}),
    "`girder` in two dimensions": ("girder", {"analysis.dimension": 2}),
}


def serve() -> None:
    """Run each job that is asked for. Print its processor time, and that by the clock."""
    import bondfem

    for name in sys.stdin:
        started, by_the_clock = time.process_time(), time.perf_counter()
        bondfem.run(*JOBS[name.strip()])
        print(json.dumps([time.process_time() - started, time.perf_counter() - by_the_clock]), flush=True)


@contextmanager
def version_in(folder: Path, cores: int) -> Iterator[Callable[[str], list[float]]]:
    environment = os.environ | {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": str(cores)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, __file__], env=environment, text=True, **pipes) as process:

        def run(name: str) -> list[float]:
            print(name, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield run


def compare(earlier: Path, names: list[str], cores: int) -> None:
    """The two versions take turns, so that both meet the same load on the machine."""
    with version_in(earlier, cores) as before, version_in(ROOT, cores) as now:
        for name in names:
            pairs, started = [], time.perf_counter()
            while len(pairs) < 3 or time.perf_counter() - started < 8.0:
                pairs.append((before(name), now(name)))
            old, new = np.min(pairs, axis=0)
            figures = [new[0], old[0] / new[0]] if cores == 1 else [new[1], old[1] / new[1]]
            label = name if cores == 1 else f"{name}, by the clock on {cores} cores"
            print(f"| {label} |", " | ".join(f"{figure:.3g}" for figure in figures), "|", flush=True)


def growth() -> None:
    """The `girder` example, without the weight that a long span could not carry."""
    import bondfem

    for factor in (1, 10):
        span = 3000 * factor
        keys = {"span": span, "concrete.unit_weight": 0, "plate.0.end": span - 100}
        keys |= {"load.0.at": span / 3, "load.1.at": 2 * span / 3}
        summary = bondfem.run("girder", keys).summary
        tracemalloc.start()
        bondfem.run("girder", keys)
        memory = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        figures = (summary["dofs"], summary["iterations"], f"{summary['solve_seconds']:.2g}", f"{memory:.0f}")
        print(f"| {span / 1e3:g} m |", " | ".join(map(str, figures)), "|")


if __name__ == "__main__":
    if len(sys.argv) == 1:
        serve()
        sys.exit()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", sys.argv[1], "bondfem"])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        compare(Path(folder), list(JOBS), cores=1)
        compare(Path(folder), list(JOBS)[-1:], cores=2)
    growth()
