"""A girder's elevation and section, to scale and with dimensions, as the paths and labels of an SVG."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from bondfem.case.girder import Girder
from bondfem.case.loads import Load
from bondfem.case.reinforcement import GirderPlate, Rebar
from bondfem.case.web import Wrap
from bondfem.io.reports.display import Display
from bondfem.io.reports.girder_tables import GirderTables
from bondfem.io.reports.pages import figure

Point = tuple[float, float]
_ROW, _LETTER = 15.0, 5.3  # the height of a row of loads or dimensions, and the width of a letter
_MOST_ROWS, _MOST_MARKS = 5, 200


class Sketch:
    """Each path has a style, which the template turns into a colour and a line."""

    def __init__(self, width: float) -> None:
        self.width, self.top, self.bottom = width, 0.0, 0.0
        self.paths: list[tuple[str, str]] = []
        self.labels: list[tuple[float, float, str, str]] = []

    def line(self, style: str, *points: Point, closed: bool = False) -> None:
        self.paths.append((style, "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + "z" * closed))
        self._reach(y for _, y in points)

    def box(self, style: str, left: float, right: float, top: float, bottom: float) -> None:
        self.line(style, (left, top), (right, top), (right, bottom), (left, bottom), closed=True)

    def dot(self, x: float, y: float, radius: float) -> None:
        arc = f"a{radius:.1f} {radius:.1f} 0 1 0"
        self.paths.append(("bar", f"M{x - radius:.1f} {y:.1f}{arc} {2 * radius:.1f} 0{arc} {-2 * radius:.1f} 0"))

    def label(self, x: float, y: float, text: str, anchor: str = "middle") -> None:
        half = 0.5 * _LETTER * len(text) * (anchor == "middle")
        self.labels.append((round(min(max(x, half), self.width - half), 1), round(y, 1), text, anchor))
        self._reach([y - 10.0, y + 2.0])

    def arrow(self, x: float, top: float, bottom: float, downwards: bool = True) -> None:
        tip, back = (bottom, bottom - 3.5) if downwards else (top, top + 3.5)
        self.line("load", (x, top), (x, bottom))
        self.line("load", (x - 2.0, back), (x, tip), (x + 2.0, back))

    def dimensions(self, y: float, marks: Sequence[float], texts: Sequence[str]) -> None:
        """A chain. A label that is longer than its stretch moves outwards, or else is left out."""
        self.line("thin", (marks[0], y), (marks[-1], y))
        for x in marks:
            self.line("thin", (x - 2.0, y + 2.0), (x + 2.0, y - 2.0))
            self.line("thin", (x, y - 4.0), (x, y + 3.0))
        for i, ((left, right), text) in enumerate(zip(pairwise(marks), texts, strict=True)):
            if _LETTER * len(text) <= right - left or len(texts) == 1:
                self.label(0.5 * (left + right), y - 2.5, text)
            elif i in (0, len(texts) - 1):
                self.label(right - 2.0 if i == 0 else left + 2.0, y - 2.5, text, "start" if i else "end")

    def height_dimension(self, x: float, top: float, bottom: float, text: str, anchor: str) -> None:
        self.line("thin", (x, top), (x, bottom))
        for y in (top, bottom):
            self.line("thin", (x - 3.0, y), (x + 3.0, y))
        self.label(x + (4.0 if anchor == "start" else -4.0), 0.5 * (top + bottom) + 3.5, text, anchor)

    def _reach(self, levels: Iterable[float]) -> None:
        for y in levels:
            self.top, self.bottom = min(self.top, y), max(self.bottom, y)


class Elevation(Sketch):
    def __init__(self, case: Girder, tables: GirderTables, display: Display) -> None:
        super().__init__(520.0)
        self._case, self._tables, self._display = case, tables, display
        length = case.ends[1] - case.ends[0]
        self._scale = min(450.0 / length, 70.0 / case.section.depth)
        self._left = 0.5 * (self.width - self._scale * length)
        self._height = self._scale * case.section.depth
        self.box("concrete", self._x(case.ends[0]), self._x(case.ends[1]), 0.0, self._height)
        self._reinforcement()
        self._supports()
        self._loads()
        self._chains()

    def _x(self, position: float) -> float:
        return self._left + self._scale * (position - self._case.ends[0])

    def _evenly(self, start: float, end: float, spacing: float) -> list[float]:
        return np.arange(start, end + 1e-6, max(spacing, (end - start) / _MOST_MARKS)).tolist()

    def _reinforcement(self) -> None:
        case, x, scale, height = self._case, self._x, self._scale, self._height
        for zone in case.stirrups or ():
            for place in self._evenly(*case.extent(zone), zone.spacing):
                self.line("stirrup", (x(place), 0.08 * height), (x(place), 0.92 * height))
        for wrap in case.wrap:
            start, end = case.extent(wrap)
            for place in self._evenly(start, end - 1.0, wrap.spacing or math.inf):
                self.box("wrap", x(place), x(min(place + (wrap.width or math.inf), end)), scale * wrap.top, height)
        for steel in case.steel:
            places = np.linspace(*case.extent(steel), 2 if steel.depth is not None else 41)
            depths = np.full(2, steel.depth) if isinstance(steel, Rebar) else steel.depth_at(places)
            self.line("steel", *zip(map(x, places), scale * depths, strict=True))
        for joint in case.joint:
            self.line("steel", (x(joint.at), 0.0), (x(joint.at), height))
        for plate in case.plate:
            y = -1.0 if plate.face == "top" else height + 1.0
            self.line("plate", (x(plate.start), y), (x(plate.end), y))

    def _supports(self) -> None:
        for place in map(self._x, self._case.supports):
            if self._case.support == "cantilever":
                self.box("support", place - 6.0, place, -6.0, self._height + 6.0)
            else:
                y = self._height
                self.line("support", (place, y), (place + 5.0, y + 8.0), (place - 5.0, y + 8.0), closed=True)

    def _loads(self) -> None:
        """Line loads lie in rows above the girder, and point loads stand above those."""
        spread = [load for load in self._case.load if load.is_spread][:_MOST_ROWS]
        for row, load in enumerate(spread):
            left, right = map(self._x, self._case.extent(load))
            bottom, text = -3.0 - row * (_ROW - 2.0), self._tables.load_value(load) + ", any spans" * load.pattern
            middle, half = 0.5 * (left + right), 0.5 * _LETTER * len(text) + 4.0
            self.line("load", (left, bottom - 11.0), (right, bottom - 11.0))
            for place in np.linspace(left, right, max(round((right - left) / 18.0), 1) + 1).tolist():
                if abs(place - middle) > half:
                    self.arrow(place, bottom - 11.0, bottom, (load.value or 1.0) > 0.0)
            self.label(middle, bottom - 1.5, text)
        bottom, last = -3.0 - len(spread) * (_ROW - 2.0), -math.inf
        for load in sorted((load for load in self._case.load if not load.is_spread), key=self._first_place):
            places = [self._x(self._first_place(load) + offset) for offset, _ in load.axles or [(0.0, 0.0)]]
            for place in places:
                self.arrow(place, bottom - 14.0, bottom, (load.value or 1.0) > 0.0)
            text = self._tables.load_value(load) + ", moving" * bool(load.axles)
            if places[-1] > last:
                self.label(places[-1] + 4.0, bottom - 6.0, text, "start")
                last = places[-1] + _LETTER * len(text)

    def _first_place(self, load: Load) -> float:
        return 0.35 * self._case.span[0] if load.at is None else load.at

    def _chains(self) -> None:
        case, rows = self._case, []
        groups: dict[str, Sequence[GirderPlate | Wrap]] = {
            "plate": [plate for plate in case.plate if plate.face == "bottom"],
            "top plate": [plate for plate in case.plate if plate.face == "top"],
            "wrap": case.wrap,
        }
        for name, parts in groups.items():
            extents = [case.extent(part) for part in parts]
            rows.append([(start, end, f"{name} {self._display.dimension(end - start)}") for start, end in extents])
        rows.append([(*case.extent(zone), self._tables.stirrup_label(zone)) for zone in case.stirrups or ()])
        points = sorted({*case.load_positions} - {*case.ends})
        rows += [[(x, x, "") for x in points], [(x, x, "") for x in case.supports]]
        for number, row in enumerate(filter(None, rows)):
            named = {(start, end): text for start, end, text in row}
            marks = sorted({*case.ends, *(end for extent in named for end in extent)})
            marks = [b for a, b in pairwise([-math.inf, *marks]) if b - a > 0.5]
            texts = [named.get((a, b)) or self._display.dimension(b - a) for a, b in pairwise(marks)]
            self.dimensions(self._height + 22.0 + number * _ROW, [self._x(x) for x in marks], texts)


class CrossSection(Sketch):
    """At x, with a wrap from elsewhere if there is none there."""

    def __init__(self, case: Girder, x: float, display: Display) -> None:
        super().__init__(220.0)
        self._case, self._display, section = case, display, case.section
        widest = max(width for _, width in section.corners)
        self._scale = min(120.0 / widest, 90.0 / section.depth)
        right = [self._at(0.5 * width, depth) for depth, width in section.corners]
        left = [self._at(-0.5 * width, depth) for depth, width in section.corners[::-1]]
        self.line("concrete", *right, *left, closed=True)
        self._steel(x)
        for plate in (plate for plate in case.plate if plate.start <= x <= plate.end):
            self._plates(plate)
        for wrap in sorted(case.wrap, key=lambda wrap: not case.covers(wrap, x))[:1]:
            self._wrap(wrap)
        self._dimension_all(widest)
        self.label(0.5 * self.width, self.bottom + 12.0, f"Section at {display.dimension(x)} [{display.unit('mm')}]")

    def _at(self, across: float, depth: float) -> Point:
        return 0.5 * self.width + self._scale * across, self._scale * depth

    def _text(self, length: float) -> str:
        return figure(self._display.value(length, "mm"))

    def _steel(self, x: float) -> None:
        case, section = self._case, self._case.section
        cover = min(35.0, 0.15 * min(section.depth, section.web_width))
        if case.stirrups_at(x):
            (left, top), (right, bottom) = (
                self._at(side * (0.5 * section.web_width - cover), depth)
                for side, depth in ((-1.0, cover), (1.0, section.depth - cover))
            )
            self.box("stirrup", left, right, top, bottom)
        for steel in (one for one in case.steel if case.extent(one)[0] <= x <= case.extent(one)[1]):
            depth = steel.depth if isinstance(steel, Rebar) else float(steel.depth_at(x))
            diameter = steel.diameter if steel.diameter and isinstance(steel, Rebar) else math.sqrt(steel.area / 2.0)
            bars = min(max(round(steel.area / (0.25 * math.pi * diameter**2)), 1), 40)
            half = max(0.5 * section.width_at(depth) - cover - diameter, 0.0) * (bars > 1)
            for across in np.linspace(-half, half, bars).tolist():
                self.dot(*self._at(across, depth), max(0.5 * self._scale * diameter, 0.9))

    def _plates(self, plate: GirderPlate) -> None:
        section, count = self._case.section, min(max(round(plate.count), 1), 40)
        face, outwards = (0.0, -1.0) if plate.face == "top" else (section.depth, 1.0)
        for across in ((np.arange(count) + 0.5) / count - 0.5) * section.face_width(plate.face):
            if plate.mounting == "groove":
                self.line("plate", self._at(across, face), self._at(across, face - outwards * plate.width))
            else:
                depth = face + outwards * 1.2 / self._scale
                self.line("plate", *(self._at(across + side * plate.width, depth) for side in (-0.5, 0.5)))

    def _wrap(self, wrap: Wrap) -> None:
        section, gap = self._case.section, 2.8 / self._scale
        half, top, bottom = 0.5 * section.web_width + 0.5 * gap, wrap.top, section.depth + gap
        sides = [[self._at(side * half, top), self._at(side * half, bottom)] for side in (-1.0, 1.0)]
        for points in sides if wrap.scheme == "sides" else [sides[0] + sides[1][::-1]]:
            self.line("jacket", *points, closed=wrap.scheme == "full")

    def _dimension_all(self, widest: float) -> None:
        section = self._case.section
        (left, _), (right, bottom) = self._at(-0.5 * widest, 0.0), self._at(0.5 * widest, section.depth)
        self.height_dimension(left - 8.0, 0.0, bottom, self._text(section.depth), "end")
        if depths := [rebar.depth for rebar in self._case.rebar]:
            self.height_dimension(right + 8.0, 0.0, self._scale * max(depths), f"d {self._text(max(depths))}", "start")
        if section.flange_thickness:
            self.label(
                left + 2.0, self._scale * section.flange_thickness + 10.0, self._text(section.flange_thickness), "start"
            )
        top, base = section.face_width("top"), section.face_width("bottom")
        for width, y in [(base, bottom + 17.0)] + [(top, -6.0)] * (top != base):
            self.dimensions(y, [self._at(side * width, 0.0)[0] for side in (-0.5, 0.5)], [self._text(width)])
