"""Relations that hold for every girder, whatever its true capacity: symmetry, refinement, statics and order."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import girder_variants as variants
import numpy as np
from girder_cases import Case, engineered_girder
from plastic_bound import collapse_load

from bondfem.errors import InputError
from bondfem.io.case.file import read_source
from bondfem.simulation import Simulation


class Relation(NamedTuple):
    """`usual` is the change of the peak that 99 % of the girders must keep to, and `most` that which all must."""

    usual: float
    most: float
    is_one_sided: bool = False  # whether only a positive change counts


RELATIONS = {
    "the mirror image": Relation(0.01, 0.01),
    "half the steps": Relation(0.03, 0.06),
    "half the elements": Relation(0.03, 0.06),
    "1 % in an input": Relation(0.03, 0.06),
    "over the rigid-plastic bound": Relation(0.03, 0.03, True),
    "a section over its plastic resistance": Relation(0.03, 0.03, True),
    "loss with more plate": Relation(0.03, 0.03, True),
    "loss with longer plates": Relation(0.03, 0.03, True),
    "loss with more stirrups": Relation(0.03, 0.03, True),
    "loss against the bare girder": Relation(0.03, 0.03, True),
}


class Finding(NamedTuple):
    relation: str
    change: float
    remark: str = ""

    @property
    def size(self) -> float:
        return self.change if RELATIONS[self.relation].is_one_sided else abs(self.change)


class Examination(NamedTuple):
    """`faults` are the runs that were refused, stopped or lost their energy balance."""

    summary: dict[str, Any]
    findings: list[Finding]
    faults: list[str]


def examine(seed: int) -> Examination:
    case, faults = engineered_girder(seed), []

    def run(name: str, variant: Case | None) -> dict[str, Any]:
        if variant is None:
            return {}
        try:
            summary = Simulation(read_source(variant).check(), name).run(with_frames=False).summary
        except InputError as error:
            faults.append(str(error))
            return {}
        if summary["status"] != "completed" or summary["failure_mode"] == "none" or summary["energy_error"] > 0.01:
            faults.append(f"{name}: {summary['status']}, {summary['failure_mode']}, {summary['warnings'][:1]}")
            return {}
        return summary

    if not (summary := run("as detailed", case)):
        return Examination({}, [], faults)
    peak, mode = summary["peak_force"], summary["failure_mode"]
    findings = [Finding("over the rigid-plastic bound", peak / collapse_load(case) - 1.0, mode)]
    findings.append(Finding("a section over its plastic resistance", summary["plastic_utilisation"] - 1.0, mode))
    for relation, remark, variant in _variants(case, seed):
        if other := run(f"{relation} {remark}", variant):
            change = other["peak_force"] / peak - 1.0
            if relation == "loss against the bare girder":
                change = 1.0 - peak / other["peak_force"]
            elif RELATIONS[relation].is_one_sided:
                change = -change
            # A stiffer plate loads the cover at its end more, in tests too.
            causes = {other["failure_mode"], *(event["cause"] for event in other["events"])}
            if relation != "loss with more plate" or "plate-end-debonding" not in causes:
                findings.append(Finding(relation, change, f"{remark} {mode}, then {other['failure_mode']}".strip()))
    kept = ("peak_force", "failure_mode", "solve_seconds", "energy_error", "warnings")
    return Examination({key: summary[key] for key in kept}, findings, faults)


def _variants(case: Case, seed: int) -> Iterator[tuple[str, str, Case | None]]:
    yield "the mirror image", "", variants.mirrored(case)
    yield "half the steps", "", variants.half_the_steps(case)
    yield "half the elements", "", variants.half_the_elements(case)
    yield "1 % in an input", *variants.nudged(case, seed)
    yield "loss with more plate", "", variants.more_plate(case)
    yield "loss with longer plates", "", variants.longer_plates(case)
    yield "loss with more stirrups", "", variants.more_stirrups(case)
    yield "loss against the bare girder", "", variants.bare(case)


def broken(findings: Iterable[Finding]) -> list[Finding]:
    """The findings that are beyond the usual limit of their relation."""
    return [one for one in findings if one.size > RELATIONS[one.relation].usual]


def print_relations(findings: list[Finding]) -> int:
    """Print a row for each relation, and return the number of relations that do not hold."""
    print("| relation | girders | 99 % are within | largest | over the limit for 99 % | over that for all |")
    missed = 0
    for name, relation in RELATIONS.items():
        sizes = np.array([one.size for one in findings if one.relation == name] or [0.0])
        usual, most = (int((sizes > limit).sum()) for limit in (relation.usual, relation.most))
        print(f"| {name} | {len(sizes)} | {np.quantile(sizes, 0.99):.1%} | {sizes.max():.1%} | {usual} | {most} |")
        missed += most > 0 or usual > 0.01 * len(sizes)
    return missed
