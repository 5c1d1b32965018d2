"""Changes to a girder whose effect mechanics settles. Each returns a new case, or None if it does not apply."""

from collections.abc import Iterator
from copy import deepcopy
from itertools import accumulate
from typing import Any

import numpy as np
from girder_cases import Case

_ALONG = ("rebar", "tendon", "stirrups", "wrap", "plate", "load")
_PLACES = ("start", "end", "at")
_SIZES = (
    *("width", "height", "flange_width", "flange_thickness", "depth", "diameter", "area", "spacing", "thickness"),
    *("strength", "yield_strength", "modulus", "prestress", "intensity", "capacity", "gradient_length", "force"),
)


def tables(case: Case, names: tuple[str, ...] = _ALONG) -> Iterator[Case]:
    """The tables of these names, and the anchors of the plates among them."""
    for name in names:
        for table in case[name] if isinstance(case.get(name), list) else ():
            yield table
            yield from table.get("anchor", ())


def supports(case: Case) -> list[float]:
    return [0.0] if case.get("support") == "cantilever" else [0.0, *accumulate(case["span"])]


def mirrored(case: Case) -> Case | None:
    if case.get("support") == "cantilever":
        return None
    case, length = deepcopy(case), sum(case["span"])
    for key in {"span", "overhang"} & case.keys():
        case[key].reverse()
    for table in tables(case):
        old = {key: table.pop(key) for key in _PLACES if key in table}
        table |= {{"start": "end", "end": "start", "at": "at"}[key]: length - x for key, x in old.items()}
        if "parabola" in table:
            table["parabola"] = [[length - x, depth] for x, depth in reversed(table["parabola"])]
    return case


def half_the_steps(case: Case) -> Case:
    return case | {"analysis": {"step_scale": 0.5}}


def half_the_elements(case: Case) -> Case:
    return case | {"analysis": {"mesh_scale": 0.5}}


def nudged(case: Case, seed: int) -> tuple[str, Case]:
    """The name of one input, and the case with that input 1 % smaller.

    A place moves by 1 % of its distance from the nearest support, and a span takes all that lies along it with it.
    """
    case, random = deepcopy(case), np.random.default_rng([seed, 24])
    named: list[tuple[str, Any]] = [("section", case["section"]), ("concrete", case["concrete"])]
    named += [(name, table) for name in (*_ALONG, "stage") for table in tables(case, (name,))]
    inputs = [(name, table, key) for name, table in named for key in (*_SIZES, *_PLACES) if key in table]
    choice = int(random.integers(len(inputs) + 2))
    if choice >= len(inputs):
        return "span", _shrunk(case)
    name, table, key = inputs[choice]
    if key in _PLACES:
        nearest = min(supports(case), key=lambda support: abs(support - table[key]))
        step = 0.01 * abs(table[key] - nearest) * (1.0 if key == "start" else -1.0)
        for moved, place in [(table, key), *((anchor, "at") for anchor in table.get("anchor", ()))]:
            if moved is table or abs(moved[place] - table[key]) < 100.0:
                moved[place] += step
    else:
        table[key] *= 1.01 if (name, key) == ("section", "height") or (name, key) == ("section", "width") else 0.99
    return f"{name}.{key}", case


def _shrunk(case: Case) -> Case:
    for key in {"span", "overhang"} & case.keys():
        case[key] = [0.99 * length for length in case[key]]
    for table in tables(case):
        table |= {key: 0.99 * table[key] for key in _PLACES if key in table}
        if "parabola" in table:
            table["parabola"] = [[0.99 * x, depth] for x, depth in table["parabola"]]
    return case


def more_plate(case: Case) -> Case | None:
    if "plate" not in case:
        return None
    return case | {"plate": [plate | {"thickness": 1.2 * plate["thickness"]} for plate in case["plate"]]}


def longer_plates(case: Case) -> Case | None:
    """Each end of a plate on the soffit goes half the way to its support, and takes its anchor along."""
    if "plate" not in case:
        return None
    case, places = deepcopy(case), [*supports(case), sum(case["span"])]
    for plate in case["plate"]:
        is_over_a_support = plate.get("face") == "top" and plate["start"] > 0.0
        before = max(place for place in places if place <= plate["start"])
        after = min(place for place in places if place >= plate["end"])
        share, middle = 0.1 if is_over_a_support else 0.5, 0.5 * (plate["start"] + plate["end"])
        shifts = share * (before - plate["start"]), share * (after - plate["end"])
        plate |= {"start": plate["start"] + shifts[0], "end": plate["end"] + shifts[1]}
        for anchor in plate.get("anchor", ()):
            anchor["at"] += shifts[anchor["at"] > middle]
    return case


def more_stirrups(case: Case) -> Case | None:
    if not isinstance(case["stirrups"], list):
        return None
    return case | {"stirrups": [zone | {"spacing": zone["spacing"] / 1.5} for zone in case["stirrups"]]}


def bare(case: Case) -> Case | None:
    if "plate" not in case:
        return None
    stages = [stage for stage in case.get("stage", ()) if "bond" not in stage]
    return {key: value for key, value in case.items() if key != "plate"} | {"stage": stages}
