"""Wall-clock times of the main jobs, each beside a yardstick from the same run.

python benchmarks/speed.py
"""

import os
import subprocess
import sys
import tempfile
import time

import bondfem


def seconds(*arguments: str, **environment: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=os.environ | environment)
    return time.perf_counter() - started


def main() -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    with tempfile.TemporaryDirectory() as folder:
        cache = {"NUMBA_CACHE_DIR": f"{folder}/cache"}
        commands = {
            "importing numba, the yardstick": ("-c", "import numba"),
            "`bondfem --help`": ("-m", "bondfem", "--help"),
            "`bondfem run girder`": ("-m", "bondfem", "run", "girder", "-o", f"{folder}/result"),
        }
        first = seconds(*commands["`bondfem run girder`"], **cache)
        # The commands take turns, so that all meet the same load on the machine.
        turns = [{name: seconds(*command, **cache) for name, command in commands.items()} for _ in range(10)]
    times = {name: min(turn[name] for turn in turns) for name in commands}
    yardstick, times["`bondfem run girder`, the first time"] = times["importing numba, the yardstick"], first
    times["solving `pull`"] = min(bondfem.run("pull").summary["solve_seconds"] for _ in range(5))
    for name, taken in times.items():
        print(f"| {name} | {taken:.2g} | {taken / yardstick:.2g} |")


if __name__ == "__main__":
    main()
