"""Seeded girders, detailed as an engineer would detail them. Each is sound: it carries its permanent loads easily."""

import math
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

Case = dict[str, Any]

KINDS = ("slab", "beam", "tee", "bridge", "cantilever", "continuous slab", "continuous tee", "overhang", "short beam")
_BAR_DIAMETERS = (8, 10, 12, 14, 16, 20, 25, 28, 32)
_UNIT_WEIGHT = 25e-6


def engineered_girder(seed: int) -> Case:
    return _Detailing(seed).case


class _Detailing:
    """Takes the decisions in an engineer's order: geometry, bars, loads, stirrups, and then the strengthening."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng([seed, 23])
        self._kind = KINDS[seed % len(KINDS)]
        self._is_slab = "slab" in self._kind or (self._kind == "cantilever" and self._chance(0.5))
        self.case: Case = {"kind": "girder", "concrete": {"strength": self._between(24, 55, 1)}}
        self._lay_out()
        self._reinforce()
        self._load()
        self._reinforce_the_web()
        self._strengthen()

    def _chance(self, probability: float) -> bool:
        return bool(self._random.random() < probability)

    def _pick(self, *choices: Any) -> Any:
        return choices[self._random.integers(len(choices))]

    def _between(self, low: float, high: float, step: float) -> float:
        return float(step * max(round(self._random.uniform(low, max(low, high)) / step), 1))

    def _lay_out(self) -> None:
        kind, case = self._kind, self.case
        if self._is_slab:
            height, width = self._between(140, 300, 10), 1000.0
            slenderness = (18, 28)
        elif kind == "bridge":
            height, width = self._between(800, 1500, 50), self._between(250, 450, 50)
            slenderness = (13, 18)
        else:
            height = self._between(350, 850, 50)
            width = self._between(max(0.35 * height, 200), 0.7 * height + 50, 50)
            slenderness = (4, 7) if kind == "short beam" else (9, 15)
        case["section"] = {"width": width, "height": height}
        if "tee" in kind or kind == "bridge":
            flange = {"flange_width": self._between(2.5 * width, 5 * width, 50)}
            case["section"] |= flange | {"flange_thickness": self._between(100, min(220, 0.35 * height), 10)}
        span = self._between(*(height * ratio for ratio in slenderness), 100)
        spans, overhang = [span], 0.0
        if kind == "cantilever":
            spans, case["support"] = [self._between(0.28 * span, 0.4 * span, 50)], "cantilever"
        elif "continuous" in kind:
            spans += [self._between(0.75 * span, 1.2 * span, 100) for _ in range(self._pick(1, 1, 2))]
        elif kind == "overhang":
            overhang = self._between(0.15 * span, 0.3 * span, 50)
            case["overhang"] = [0.0, overhang]
        case["span"] = spans
        self._height, self._width, self._spans = height, width, spans
        self._supports, self._length = [0.0, *accumulate(spans)], sum(spans) + overhang
        self._cover = 30.0 if self._is_slab else 50.0
        self._depth = height - self._cover

    def _bars(self, area: float, depth: float) -> Case:
        """The thinnest usual bars that fit into one layer."""
        most = 14 if self._is_slab else max(int(self._width / 55), 2)
        usual = _BAR_DIAMETERS[0 if self._is_slab else 2 :]
        diameter = next((size for size in usual if area < most * math.pi * size**2 / 4), usual[-1])
        count = max(round(area / (math.pi * diameter**2 / 4)), 4 if self._is_slab else 2)
        return {"depth": depth, "count": count, "diameter": float(diameter)} | self._steel

    def _reinforce(self) -> None:
        case, kind, yielding = self.case, self._kind, self._pick(420.0, 500.0, 550.0)
        self._steel = {"yield_strength": yielding}
        if self._chance(0.5):
            self._steel |= {"strength": round(self._pick(1.08, 1.15) * yielding), "ultimate_strain": 0.075}
        ratio = self._random.uniform(*((0.003, 0.009) if self._is_slab else (0.006, 0.018)))
        area, is_prestressed = ratio * self._width * self._depth, kind == "bridge" and self._chance(0.6)
        self._moment = 0.9 * self._depth * area * yielding  # roughly the bare girder's resistance
        if kind == "cantilever":
            case["rebar"] = [self._bars(area, self._cover), self._bars(0.25 * area, self._depth)]
        elif is_prestressed:
            case["rebar"] = [self._bars(0.4 * area, self._depth), self._bars(0.3 * area, self._cover)]
            self._prestress(0.6 * area * yielding)
        else:
            case["rebar"] = [*self._bottom_bars(area), *self._top_bars(area)]

    def _bottom_bars(self, area: float) -> list[Case]:
        if not self._chance(0.35):
            return [self._bars(area, self._depth)]
        depth = self._depth if self._is_slab else self._depth - 45.0
        curtailed = []
        for left, right in pairwise(self._supports):
            start, end = (self._between(0.07 * (right - left), 0.17 * (right - left), 50) for _ in range(2))
            curtailed.append(self._bars(0.35 * area, depth) | {"start": left + start, "end": right - end})
        return [self._bars(0.65 * area, self._depth), *curtailed]

    def _top_bars(self, area: float) -> list[Case]:
        hogging = self._supports[1:] if self._kind == "overhang" else self._supports[1:-1]
        if not hogging:
            return [] if self._is_slab else [self._bars(0.2 * area, self._cover)]
        needed = area * self._random.uniform(0.9, 1.3)
        if self._chance(0.5):
            return [self._bars(needed, self._cover)]
        added = []
        for support in hogging:
            before, after = (self._between(0.25 * min(self._spans), 0.35 * min(self._spans), 50) for _ in range(2))
            end = {} if self._kind == "overhang" else {"end": support + after}
            added.append(self._bars(0.6 * needed, self._cover) | {"start": support - before} | end)
        return [self._bars(0.4 * needed, self._cover), *added]

    def _prestress(self, force: float) -> None:
        span, height = self._spans[0], self._height
        tendon = {"area": round(force / 1600), "yield_strength": 1600.0, "strength": 1860.0, "diameter": 12.5}
        tendon["prestress"] = self._between(900, 1150, 10)
        if self._chance(0.6):
            tendon["parabola"] = [[0.0, 0.45 * height], [0.5 * span, height - 140.0], [span, 0.45 * height]]
        else:
            tendon |= {"depth": height - 120.0, "transfer_length": 800.0}
        self.case["tendon"] = [tendon]

    def _load(self) -> None:
        """Permanent loads use up to about two fifths of the bare girder's resistance."""
        span, length = max(self._spans), self._length
        section = self.case["section"]
        flange = (section.get("flange_width", self._width) - self._width) * section.get("flange_thickness", 0.0)
        weight = _UNIT_WEIGHT * (self._width * self._height + flange)
        lever = 0.5 if self._kind == "cantilever" else 0.125
        self._line_load = self._moment / (lever * span**2)  # that breaks the bare girder
        loads: list[Case] = [{"intensity": 10.0}]
        if self._kind == "cantilever":
            loads = self._pick(loads, [{"at": length}])
        elif self._kind == "short beam" or self._chance(0.35):
            shares = self._pick((0.5,), (1 / 3, 2 / 3), (self._random.uniform(0.2, 0.45),), (0.25, 0.5, 0.75))
            spans = list(pairwise(self._supports))
            loads = [{"at": 50.0 * round((a + share * (b - a)) / 50)} for a, b in spans for share in shares]
        self._is_spread = "intensity" in loads[0]
        finishes = self._random.uniform(0.15, 0.4) * self._line_load - weight
        if finishes > 0.5 and self._chance(0.6):
            loads.append({"intensity": round(finishes, 1), "permanent": True})
        self.case["load"] = loads

    def _reinforce_the_web(self) -> None:
        case = self.case
        if self._is_slab:
            case["stirrups"] = "none"
            return
        shear = self._line_load * max(self._spans) * (1.0 if self._kind == "cantilever" else 0.55)
        needed = shear * self._random.uniform(0.7, 1.6) / (0.9 * self._depth * 2.0 * self._steel["yield_strength"])
        needed = max(needed, 0.001 * self._width)
        diameter = next((size for size in (6, 8, 10, 12) if math.pi * size**2 / 2 / needed > 120), 14)
        spacing = min(max(25.0 * round(math.pi * diameter**2 / 2 / needed / 25), 75.0), 300.0, 0.7 * self._depth)
        stirrups = {"diameter": float(diameter), "spacing": spacing, "yield_strength": self._steel["yield_strength"]}
        case["stirrups"] = [stirrups]
        if len(self._supports) == 2 and self._kind != "cantilever" and self._is_spread and self._chance(0.4):
            first, second = (self._between(low * self._length, (low + 0.1) * self._length, 50) for low in (0.2, 0.7))
            wider = {"start": first, "end": second, "spacing": min(1.5 * spacing, 0.7 * self._depth)}
            case["stirrups"] = [stirrups | {"end": first}, stirrups | wider, stirrups | {"start": second}]
        if self._chance(0.2):
            self._wrap()

    def _wrap(self) -> None:
        top = self.case["section"].get("flange_thickness", 0.0)
        wrap = {"scheme": self._pick("u", "u", "sides") if top else self._pick("u", "full", "sides"), "top": top}
        wrap |= self._pick(
            {"thickness": 0.167, "modulus": 230e3, "strength": 3400.0},
            {"thickness": 0.5, "modulus": 27e3, "strength": 500.0, "fibre": "glass"},
        )
        if self._chance(0.6):
            wrap |= {"width": 100.0, "spacing": self._between(150, 250, 50)}
        reach = self._between(0.2 * self._spans[0], 0.35 * self._spans[0], 50)
        self.case["wrap"] = [
            wrap | {"start": max(support - reach, 0.0), "end": min(support + reach, self._length)}
            for support in self._supports[: 1 if self._kind == "cantilever" else None]
        ]

    def _product(self) -> Case:
        """A group of plates that covers part of the face."""
        width, kind = self._width, self._pick("strips", "strips", "strips", "sheet", "grooves", "steel")
        carbon = {"modulus": self._pick(165e3, 170e3, 210e3), "strength": 2800.0}
        if kind == "sheet":
            sheet = {"thickness": self._pick(0.131, 0.167), "plies": self._pick(1, 2, 3), "modulus": 230e3}
            return sheet | {"width": min(width, 300.0), "count": 1 + self._is_slab, "strength": 3400.0}
        if kind == "grooves":
            depth, thickness = self._pick((15.0, 2.5), (20.0, 2.5), (10.0, 1.4), (20.0, 1.4), (10.0, 10.0))
            count = int(self._between(1, 6 if self._is_slab else width / 90, 1))
            return carbon | {"mounting": "groove", "width": depth, "thickness": thickness, "count": count}
        if kind == "steel":
            steel = {"modulus": 210e3, "yield_strength": self._pick(235.0, 355.0), "strength": 470.0}
            size = {"width": self._pick(100.0, 150.0), "thickness": self._pick(4.0, 6.0, 8.0)}
            return steel | size | {"count": int(self._between(1, 3 if self._is_slab else width / 250, 1))}
        strip = self._pick(50.0, 60.0, 80.0, 100.0, 120.0)
        count = int(self._between(1, min(4, max(0.85 * width // strip, 1)), 1))
        return carbon | {"width": strip, "thickness": self._pick(1.2, 1.4), "count": count}

    def _strengthen(self) -> None:
        if self._chance(0.08):
            return
        product, plates = self._product(), []
        if self._kind == "cantilever":
            end = self._between(0.65 * self._length, 0.95 * self._length, 50)
            plates = [product | {"face": "top", "start": 0.0, "end": end, "anchor": [{"at": 0.0}]}]
        else:
            for left, right in pairwise(self._supports):
                furthest = 0.2 * (right - left) if self._chance(0.25) else min(500.0, 0.1 * (right - left))
                start, end = (self._between(50, furthest, 50) for _ in range(2))
                plates.append(self._anchored(product | {"start": left + start, "end": right - end}))
            for support in self._supports[1:-1] if self._chance(0.5) else ():
                reach = self._between(0.22 * min(self._spans), 0.33 * min(self._spans), 50)
                plates.append(product | {"face": "top", "start": support - reach, "end": support + reach})
        self.case["plate"] = plates
        if self._chance(0.2):
            total = self._line_load * sum(self._spans) * (1.0 if self._is_spread else 0.5)
            stages = [{"force": round(share * total)} for share in (0.25, self._random.uniform(0.02, 0.15))]
            self.case["stage"] = [*stages, {"bond": list(range(len(plates)))}]

    def _anchored(self, plate: Case) -> Case:
        is_strip = "yield_strength" not in plate and "plies" not in plate and "mounting" not in plate
        if is_strip and self._chance(0.3):
            area = plate["count"] * plate["width"] * plate["thickness"]
            prestress = min(self._between(400, 1100, 50), 0.3 * self._moment / self._height / area)
            gradient = {"anchorage": "gradient", "gradient_length": min(800.0, 0.25 * (plate["end"] - plate["start"]))}
            return plate | {"prestress": prestress} | self._pick({"anchorage": "mechanical"}, gradient)
        if "mounting" not in plate and self._chance(0.15):
            capacity = self._pick({}, {"capacity": self._between(20e3, 80e3, 5e3) * plate["count"]})
            anchors = [{"at": at, "length": 100.0} | capacity for at in (plate["start"] + 50, plate["end"] - 50)]
            return plate | {"anchor": anchors}
        return plate
