"""bondfem beside OpenSeesPy, on one core, in processor seconds. The peer gets the best of its settings.

    python benchmarks/peer.py PYTHON [--small] [--known]

PYTHON is an interpreter that has OpenSeesPy, which needs Python 3.12. `--small` leaves out the largest block.
`--known` saves most of the time: it gives the peer only the settings that have been the fastest on each block.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

# Before numpy is imported: idle threads of its BLAS would count as processor time.
os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

import block  # noqa: E402

from bondfem.analysis.driver import analyse  # noqa: E402
from bondfem.io.case.file import read_source  # noqa: E402
from bondfem.members.catalogue import member_of  # noqa: E402

FRACTURE_WORK = 0.6 * 50.0 * 600.0
STRIDES = (60, 45, 30, 25, 20, 17, 14, 12, 10, 8)
SOLVERS = ("BandSPD", "SparseSYM", "UmfPack", "Mumps")
KNOWN = {192: ("BandSPD", "KrylovNewton -maxDim 10"), 448: ("Mumps", "KrylovNewton -maxDim 10")}
ALGORITHMS = (
    "Newton",
    "KrylovNewton -maxDim 10",
    "BFGS",
    "KrylovNewton -iterate noTangent -increment noTangent -maxDim 20",
)


def peer(python: str, *arguments: Any, timeout: float = 900.0) -> dict[str, Any] | None:
    words = " ".join(map(str, arguments)).split()
    try:
        done = subprocess.run(
            [python, Path(__file__).with_name("opensees_models.py"), *words],
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return None
    printed = [line for line in done.stdout.splitlines() if line.startswith("{")]
    return json.loads(printed[0]) | {"settings": " ".join(words[2:])} if printed else None


def fastest(python: str, settings: Sequence[Sequence[Any]], timeout: float = 900.0) -> dict[str, Any]:
    """A setting is given up once it has taken clearly longer than the best so far."""
    found: list[dict[str, Any]] = []
    for arguments in settings:
        limit = min([timeout, *(1.3 * one["seconds"] + 5.0 for one in found)])
        found += filter(None, [peer(python, *arguments, timeout=limit)])
    return min(found, key=lambda one: one["seconds"])


def own_pull(elements: int) -> tuple[float, float]:
    member = member_of(read_source("pull").changed({"analysis.elements": elements}).check())
    started = time.process_time()
    last = list(analyse(member))[-1]
    return time.process_time() - started, last.external_work


def line(problem: str, own: float, other: dict[str, Any], accuracy: str) -> None:
    times = f"{own:.3g} | {other['seconds']:.3g} | {other['seconds'] / own:.1f}"
    print(f"| {problem} | {times} | {other['settings']} | {accuracy} |", flush=True)


def main(python: str, *flags: str) -> None:
    print("| problem | bondfem | OpenSeesPy | ratio | its settings | bondfem; OpenSeesPy |\n|---|---|---|---|---|---|")
    for elements in (300, 3000, 30_000):
        for tolerance in (0.002, 0.01):
            runs = ((stride, peer(python, "pull", min(elements, 3000), stride, "ProfileSPD")) for stride in STRIDES)
            stride = next(stride for stride, run in runs if run and abs(run["work"] / FRACTURE_WORK - 1.0) <= tolerance)
            settings = [("pull", elements, stride, system) for system in ("ProfileSPD", "BandGeneral")]
            owns, others = [], []
            for _ in range(5 if elements < 10_000 else 1):  # in turns, so that both meet the same load on the machine
                owns += [own_pull(elements) for _ in range(4)]
                others.append(fastest(python, settings))
            (own, work), other = min(owns), min(others, key=lambda one: one["seconds"])
            errors = f"{work / FRACTURE_WORK - 1.0:+.2%}; {other['work'] / FRACTURE_WORK - 1.0:+.2%}"
            line(f"pull, {elements} elements, work within {tolerance:.1%}", own, other, errors)

    block.pull_off(96)
    algorithms = ALGORITHMS
    for columns in (192,) if "--small" in flags else (192, 448):
        times = []
        for _ in range(3):
            started = time.process_time()
            member, steps = block.pull_off(columns)
            times.append(time.process_time() - started)
        choices = [KNOWN[columns]] if "--known" in flags else product(SOLVERS, algorithms)
        other = fastest(python, [("block", columns, *choice) for choice in choices])
        algorithms = (other["settings"].split(maxsplit=1)[1],)
        line(
            f"block, {member.dofs} dofs, {len(steps) - 1} steps",
            min(times),
            other,
            f"{steps[-1].force:.1f}; {other['force']:.1f} N",
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
