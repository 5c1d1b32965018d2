"""The rigid-plastic collapse load of a seeded girder, by linear programming. It shares no code with bondfem.

Concrete has its full strength in compression and none in tension. Bars and plates have their breaking strength from
end to end.
"""

import math

import numpy as np
from girder_cases import Case
from girder_variants import supports, tables
from scipy.optimize import linprog

_SLICES = 400


def collapse_load(case: Case) -> float:
    """The largest sum of the variable loads [N] that any distribution of moments can carry."""
    before, after = case.get("overhang", (0.0, 0.0))
    left, right = -before, sum(case["span"]) + after
    corners = [table[key] for table in tables(case) for key in ("start", "end", "at") if key in table]
    x = np.concatenate([np.linspace(left, right, 401), supports(case), np.add.outer(corners, [-0.01, 0.01]).ravel()])
    x = np.unique(np.clip(x, left, right))
    depth, area = _slices(case["section"])

    def effects(loads: list[Case]) -> tuple[np.ndarray, float, float]:
        """The moments from the loads to the right of each x; the loads' sum; and their moment about the left end."""
        moment, total, turning = np.zeros_like(x), 0.0, 0.0
        for load in loads:
            force = load.get("force", 1.0) if "at" in load else load["intensity"] * (right - left)
            arm = np.maximum(load["at"] - x, 0.0) if "at" in load else 0.5 * (right - x) ** 2 / (right - left)
            moment, total, turning = moment - force * arm, total + force, turning + force * arm[0]
        return moment, total, turning

    weight = {"intensity": 25e-6 * area.sum()}
    permanent = effects([weight, *(load for load in case["load"] if load.get("permanent"))])
    variable = effects([load for load in case["load"] if not load.get("permanent")])
    is_clamped = case.get("support") == "cantilever"
    unknown = [variable, *(effects([{"at": place, "force": -1.0}]) for place in supports(case) if not is_clamped)]
    moments = np.column_stack([one[0] for one in unknown])
    sagging, hogging = (np.array([_plastic_moment(case, depth, area, at, sign) for at in x]) for sign in (1, -1))
    balance = {"A_eq": np.transpose([one[1:] for one in unknown]), "b_eq": -np.array(permanent[1:])}
    found = linprog(
        -np.eye(len(unknown))[0],
        np.vstack([moments, -moments]) / 1e6,
        np.concatenate([sagging - permanent[0], hogging + permanent[0]]) / 1e6 + 1e-6,
        bounds=(None, None),
        **({} if is_clamped else balance),
    )
    return float(found.x[0] * variable[1])


def _slices(section: Case) -> tuple[np.ndarray, np.ndarray]:
    thickness = section["height"] / _SLICES
    depth = (np.arange(_SLICES) + 0.5) * thickness
    in_flange = np.clip((section.get("flange_thickness", 0.0) - depth) / thickness + 0.5, 0.0, 1.0)
    return depth, thickness * (section["width"] + in_flange * (section.get("flange_width", 0.0) - section["width"]))


def _plastic_moment(case: Case, depth: np.ndarray, area: np.ndarray, x: float, sign: int) -> float:
    """By the upper-bound theorem: the least work of all parts in a rotation about any depth."""
    height = case["section"]["height"]
    axis = np.append(0.0, depth)
    push = case["concrete"]["strength"] * area[::sign]
    work = axis * np.append(0.0, np.cumsum(push)) - np.append(0.0, np.cumsum(push * depth))
    for part in tables(case, ("rebar", "tendon", "plate")):
        if "at" not in part and part.get("start", -math.inf) <= x <= part.get("end", math.inf):
            level, size = _level_and_area(part, x, height)
            strength = part.get("strength") or part["yield_strength"]
            work = work + size * strength * np.abs((level if sign > 0 else height - level) - axis)
    return float(work.min())


def _level_and_area(part: Case, x: float, height: float) -> tuple[float, float]:
    if "thickness" in part:
        thickness = part["thickness"] * part.get("plies", 1)
        inset = 0.5 * part["width"] if part.get("mounting") == "groove" else -0.5 * thickness
        return inset if part.get("face") == "top" else height - inset, part["count"] * part["width"] * thickness
    level = np.polyval(np.polyfit(*np.transpose(part["parabola"]), 2), x) if "parabola" in part else part["depth"]
    return float(level), part.get("area") or part["count"] * math.pi * part["diameter"] ** 2 / 4.0
