"""A seeded population of members. With default settings, every one must end on a physical criterion.

    python benchmarks/population.py [FAMILY[=COUNT[+FIRST_SEED]]]...

The family `engineered_girder` must also meet the relations of girder_relations.py, which take nine runs a girder.
"""

import sys
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import population_cases
from girder_relations import broken, examine, print_relations
from population_judge import Comparison, comparisons, early_end

import bondfem
from bondfem.validation.parallel import in_order

FAMILIES = {
    "bond_line": 1000,
    "plate_on_concrete": 200,
    "gfrp_sleeve": 200,
    "rebar": 300,
    "tie": 300,
    "girder": 500,
    "detailed_girder": 300,
    "plane": 30,
    "engineered_girder": 2000,
}
_TOO_WEAK = ("permanent loads", "more than the girder carries")


class Outcome(NamedTuple):
    faults: list[str]
    mode: str
    seconds: float = 0.0
    energy_error: float = 0.0
    compared: tuple[Comparison, ...] = ()


def outcome(member: tuple[str, int]) -> Outcome:
    family, seed = member
    case = getattr(population_cases, family)(seed)
    try:
        result = bondfem.run(case)
    except bondfem.InputError as error:
        return Outcome([] if any(words in str(error) for words in _TOO_WEAK) else [str(error)], "refused")
    summary, ending = result.summary, early_end(case, result)
    compared = () if ending else tuple(comparisons(case, result))
    faults = [ending] * bool(ending)
    faults += [f"its energy is out of balance by {summary['energy_error']:.1%}"] * (summary["energy_error"] > 0.01)
    faults += [f"{one.name} {one.ratio:.4f}" for one in compared if not abs(one.ratio - 1.0) <= one.tolerance]
    return Outcome(faults, summary["failure_mode"], summary["solve_seconds"], summary["energy_error"], compared)


def examine_girders(seeds: range) -> int:
    """Print what the engineered girders show, and return the number of faults."""
    examined = []
    for seed, one in zip(seeds, in_order(examine, seeds), strict=True):
        examined.append(one)
        for text in [
            *one.faults,
            *(f"{name} {change:+.1%}: {remark}" for name, change, remark in broken(one.findings)),
        ]:
            print(f"engineered_girder({seed}): {text}", flush=True)
    missed = print_relations([finding for one in examined for finding in one.findings])
    summaries, faults = [one.summary for one in examined if one.summary], sum(len(one.faults) for one in examined)
    median, longest = np.quantile([one["solve_seconds"] for one in summaries], [0.5, 1.0])
    print(f"{faults} runs were refused or stopped. The median solve took {median:.2g} s, the longest {longest:.2g} s.")
    print("Modes:", dict(Counter(one["failure_mode"] for one in summaries)))
    print("Girders by their number of warnings:", dict(Counter(len(one["warnings"]) for one in summaries)))
    return missed + faults


def main(*asked: str) -> int:
    faults, errors = 0, defaultdict(list)
    for family, _, size in (one.partition("=") for one in asked or FAMILIES):
        count, _, first = size.partition("+")
        seeds = range(int(first or 0), int(first or 0) + int(count or FAMILIES[family]))
        if family == "engineered_girder":
            faults += examine_girders(seeds)
            continue
        outcomes = []
        for seed, one in zip(seeds, in_order(outcome, [(family, seed) for seed in seeds]), strict=True):
            outcomes.append(one)
            for comparison in one.compared:
                errors[comparison.name].append(abs(comparison.ratio - 1.0))
            if one.faults or one.seconds > 10.0:
                print(f"{family}({seed}), {one.mode}, {one.seconds:.1f} s: {'; '.join(one.faults)}", flush=True)
        faults += (failed := sum(bool(one.faults) for one in outcomes))
        median, longest = np.quantile([one.seconds for one in outcomes], [0.5, 1.0])
        print(
            f"| {family} | {len(outcomes)} | {failed} | {max(one.energy_error for one in outcomes):.2%} | "
            f"{median:.2g} | {longest:.2g} | {dict(Counter(one.mode for one in outcomes))}",
            flush=True,
        )
    for name, values in errors.items():
        print(f"| {name} | {len(values)} | {max(values):.2%} |")
    return 1 if faults else 0


if __name__ == "__main__":
    import population  # under its own name, by which other processes find its functions

    sys.exit(population.main(*sys.argv[1:]))
