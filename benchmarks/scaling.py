"""One iteration against LAPACK, and how time and memory grow with the elements and with the steps.

python benchmarks/scaling.py
"""

import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import lapack
from threadpoolctl import threadpool_limits

import bondfem
from bondfem.analysis.driver import analyse
from bondfem.io.case.file import read_source
from bondfem.members.anchorage.line_member import LineAnchorage
from bondfem.simulation import Simulation


def seconds(job: Callable[[], Any]) -> float:
    return min(timeit.repeat(job, number=20, repeat=15, timer=time.process_time)) / 20


def iteration(elements: int = 30_000) -> None:
    """Laws, forces, stiffness, a whole factorisation, two solutions and the update, in a state that softens."""
    member = LineAnchorage(read_source("pull").changed({"analysis.elements": elements}).check())
    list(islice(analyse(member), 16))
    model, system = member.model, member.model.system
    trials = cycle([1.001 * system.state.displacements, 1.002 * system.state.displacements])

    def newton() -> None:
        state = system.trial(next(trials), system.state.force)
        residual = system.residual(state.force)
        system.imbalance(residual)
        system.tangent.matrix.touched.fill(True)  # no credit for the part of the factor that could be kept
        system.tangent.factorise()
        balancing, per_force = system.tangent.solve(residual, system.reference_load)
        _ = state.displacements + balancing + 0.5 * per_force

    own = seconds(newton)
    bar = 170_000.0 * 60.0 * elements / 600.0
    diagonal = model.bond.weight * model.bond.points.tangent[:, 0, 0] + np.convolve(np.full(elements, bar), [1.0, 1.0])
    band, loads = (
        np.asfortranarray([diagonal, np.full(elements + 1, -bar)]),
        np.asfortranarray(np.ones((elements + 1, 1))),
    )
    assert lapack.dpbsv(band, loads, lower=1)[2] == 0
    for name, job in {
        "LAPACK's banded factor and solve, dpbsv": lambda: lapack.dpbsv(band, loads, lower=1),
        "its tridiagonal one, dptsv": lambda: lapack.dptsv(diagonal, band[1, :-1], loads),
    }.items():
        print(f"| one iteration, {1e3 * own:.2f} ms, over {name} | {own / seconds(job):.2f} |")


def traced(job: Callable[[], Any]) -> tuple[Any, int]:
    tracemalloc.start()
    try:
        return job(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def growth() -> None:
    for few in (3000, 30_000):
        jobs = [lambda n=n: bondfem.run("pull", {"analysis.elements": n}) for n in (few, 10 * few)]
        times = [min(timeit.repeat(job, number=1, repeat=3, timer=time.process_time)) for job in jobs]
        memory = [traced(job)[1] for job in jobs]
        print(
            f"| {10 * few} over {few} elements: time; memory | {times[1] / times[0]:.1f}; {memory[1] / memory[0]:.1f} |"
        )
    found = []
    for scale in (0.2, 0.02):
        case = read_source("pull").changed({"analysis.elements": 30_000, "analysis.step_scale": scale}).check()
        with tempfile.TemporaryDirectory() as folder:
            result, memory = traced(lambda case=case: Simulation(case, "pull").run(Path(folder)))
        found.append((result.summary["steps"], memory))
    (few, less), (many, more) = found
    print(f"| {many} over {few} steps, written out: memory | {more / less:.2f} |")


if __name__ == "__main__":
    bondfem.run("pull")
    with threadpool_limits(1):
        iteration()
        growth()
