"""A user's table of tests, as cases to run: plated beams, beams that failed in shear, pulled plates or bars."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bondfem.errors import InputError
from bondfem.io.tables.table import Table, read_table

_PLATE = {
    "plate_width": "length",
    "plate_thickness": "length",
    "plate_modulus": "stress",
    "concrete_strength": "stress",
}
_PULL = _PLATE | {"length": "length", "force": "force"}
_PULL_OPTIONAL = {"block_width": "length", "pull_off_strength": "stress", "plate_strength": "stress"}
_SECTION = {
    **dict.fromkeys(("width", "height", "shear_span", "rebar_depth"), "length"),
    "rebar_area": "area", "yield_strength": "stress", "concrete_strength": "stress",
}  # fmt: skip
_SECTION_OPTIONAL = {
    **dict.fromkeys(("top_yield_strength", "steel_modulus", "pull_off_strength", "stirrup_yield_strength"), "stress"),
    **dict.fromkeys(("flange_width", "flange_thickness", "rebar_diameter", "top_rebar_depth"), "length"),
    "top_rebar_area": "area", "stirrup_diameter": "length", "stirrup_spacing": "length",
}  # fmt: skip
_WRAP = {
    **dict.fromkeys(("wrap_thickness", "wrap_width", "wrap_spacing", "wrap_top"), "length"),
    "wrap_modulus": "stress", "wrap_strength": "stress", "wrap_angle": "ratio",
}  # fmt: skip
_SHEAR_OPTIONAL = {
    "stirrup_ratio": "ratio", "load_plate": "length", "support_plate": "length",
    **dict.fromkeys(("yield_strength", "rebar_modulus", "rebar_strength"), "stress"),
}  # fmt: skip
_BAR = {"diameter": "length", "length": "length", "concrete_strength": "stress", "force": "force"}
# By the measured column, or `bar`: what the tests are called, the columns that they need, and those that they may have.
_TABLES = {
    "force": ("pull", _PULL, _PULL_OPTIONAL),
    "bar": (
        "bar",
        _BAR,
        dict.fromkeys(("cover", "rib_spacing"), "length") | {"modulus": "stress", "rib_area": "ratio"},
    ),
    "moment": (
        "beam",
        _PLATE | _SECTION | {"span": "length", "moment": "moment"},
        _SECTION_OPTIONAL | {"plate_strength": "stress", "plate_end": "length"},
    ),
    "shear": (
        "shear",
        {name: kind for name, kind in _SECTION.items() if name not in _SHEAR_OPTIONAL} | {"shear": "force"},
        _SECTION_OPTIONAL | _SHEAR_OPTIONAL | _WRAP,
    ),
}
_WORDS = ("specimen", "programme", "series", "failure_mode", "anchored", "scheme", "fibre", "surface")
_PLATE_END = 50.0  # from the support, where the table does not say
_SHORTEST_SPAN = 200.0
_YES, _NO = {"true", "yes", "y", "1", "wahr", "ja"}, {"false", "no", "n", "0", "falsch", "nein", ""}


@dataclass(frozen=True)
class Specimen:
    name: str
    case: dict[str, Any]
    measured: float
    quantity: str  # the largest force, moment or shear
    line: int
    programme: str = ""
    failure_mode: str = ""
    anchored: bool = False
    has_plate_end: bool = False
    fibre: str = ""


def _kind_of(table: Table) -> str:
    named = next((name for name in ("moment", "shear") if table.has(name)), None)
    is_of_bars = table.has("diameter") and not table.has("plate_width")
    return named or ("moment" if table.has("span") else "bar" if is_of_bars else "force")


def column_warnings(table: Table) -> list[str]:
    """Of columns that look as if they should count, and do not."""
    kind, required, optional = _TABLES[_kind_of(table)]
    known = {*required, *optional, *_WORDS}
    others = [name for _, _, optional in _TABLES.values() for name in optional]
    foreign = sorted({name for name in others if table.has(name)} - known)
    unused = [f"{table.name}: a table of {kind} tests does not use {', '.join(foreign)}."] * bool(foreign)
    return [*table.warnings, *table.near_misses(known - {"series"}), *unused]


def _require_likely_unit(table: Table, row: dict[str, Any], quantity: str) -> None:
    """Against the least that any such specimen carries."""
    if quantity == "force":
        least = 3.0 * (row["diameter"] ** 2 if "diameter" in row else row["plate_width"] * row["plate_thickness"])
    else:
        least = 0.02 * row["width"] * row["rebar_depth"] * (row["rebar_depth"] if quantity == "moment" else 1.0)
    if row[quantity] < least:
        plain, usual = ("Nmm", "kNm") if quantity == "moment" else ("N", "kN")
        raise InputError(
            f"{table.name}: line {row['line']}: {quantity} = {row[quantity]:g} {plain} is far too low for it. "
            f"Plain numbers are {plain}: give the unit in the heading, as in {quantity} [{usual}]"
        )


def read_specimens(path: Path) -> list[Specimen]:
    return specimens_in(read_table(path, ["concrete_strength"]))


def specimens_in(table: Table) -> list[Specimen]:
    kind, required, optional = _TABLES[_kind_of(table)]
    path, quantity = table.name, next(name for name in ("force", "moment", "shear") if name in required)
    missing = [name for name in required if not table.has(name)]
    if missing:
        lack = f"{path}: a table of {kind} tests also needs {', '.join(missing)}"
        raise InputError("\n".join([lack, *table.near_misses(missing)]))
    specimens = []
    for row in _rows(table, required, optional):
        line, measured = row["line"], row[quantity]
        if measured <= 0.0:
            raise InputError(f"{path}: line {line}: the measured {quantity} must be greater than 0")
        _require_likely_unit(table, row, quantity)
        if row["anchored"].lower() not in _YES | _NO:
            raise InputError(f"{path}: line {line}: anchored = {row['anchored']!r} must be true or false")
        if kind == "shear" and not (row["yield_strength"] or row["rebar_strength"]):
            raise InputError(f"{path}: line {line}: yield_strength is missing; for fibre bars, give rebar_strength")
        if kind == "beam" and row["shear_span"] > 0.5 * row["span"] + 1.0:
            raise InputError(f"{path}: line {line}: shear_span is more than half the span")
        specimens.append(
            Specimen(
                row["specimen"] or f"line {line}",
                _given({"pull": _pull, "bar": _bar, "beam": _plated_beam, "shear": _shear_beam}[kind](row)),
                measured,
                quantity,
                line,
                row["programme"] or row["series"],
                row["failure_mode"].lower() or ("shear" if kind == "shear" else ""),
                row["anchored"].lower() in _YES,
                row.get("plate_end") is not None,
                row["fibre"],
            )
        )
    return specimens


def _rows(table: Table, required: dict[str, str], optional: dict[str, str]) -> Iterator[dict[str, Any]]:
    count = len(table.rows)
    columns: dict[str, list[Any]] = {name: table.numbers(name, dimension) for name, dimension in required.items()}
    for name, dimension in optional.items():
        columns[name] = table.optional_numbers(name, dimension) if table.has(name) else [None] * count
    for name in _WORDS:
        columns[name] = table.texts(name) if table.has(name) else [""] * count
    columns["line"] = [line for line, _ in table.rows]
    return (dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True))


def _given(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _given(value) for key, value in node.items() if value is not None}
    return [_given(item) for item in node] if isinstance(node, list) else node


def _prefixed(row: dict[str, Any], prefix: str, keys: str) -> dict[str, Any]:
    return {key: row[f"{prefix}_{key}"] for key in keys.split()}


def _concrete(row: dict[str, Any]) -> dict[str, Any]:
    return {"strength": row["concrete_strength"], "pull_off_strength": row["pull_off_strength"]}


def _pull(row: dict[str, Any]) -> dict[str, Any]:
    return {
        "kind": "pull",
        "length": row["length"],
        "plate": _prefixed(row, "plate", "width thickness modulus strength"),
        "concrete": _concrete(row),
        "substrate": {"width": row["block_width"]},
    }


def _bar(row: dict[str, Any]) -> dict[str, Any]:
    """Only the bond can fail, since many test bars harden well past their nominal strengths."""
    bar = {key: row[key] for key in ("diameter", "cover", "rib_spacing", "rib_area")}
    fibre, surface = row["fibre"].lower(), row["surface"].lower()
    is_steel = fibre in ("", "steel")
    bar |= {"modulus": row["modulus"] or (200_000.0 if is_steel else None), "fibre": None if is_steel else fibre}
    bar["surface"] = "plain" if surface in ("plain", "smooth") else None
    return {"kind": "pull", "length": row["length"], "bar": bar, "concrete": {"strength": row["concrete_strength"]}}


def _beam(row: dict[str, Any], span: float) -> dict[str, Any]:
    steel = {"modulus": row["steel_modulus"], "yield_strength": row["yield_strength"]}
    rebar = [steel | {"depth": row["rebar_depth"], "area": row["rebar_area"], "diameter": row["rebar_diameter"]}]
    if row["top_rebar_area"]:
        top = {"depth": row["top_rebar_depth"] or row["height"] - row["rebar_depth"], "area": row["top_rebar_area"]}
        rebar.append(steel | top | {"yield_strength": row["top_yield_strength"] or row["yield_strength"]})
    places = [row["shear_span"], span - row["shear_span"]] if span - 2.0 * row["shear_span"] > 1.0 else [0.5 * span]
    flange = {key: row[key] for key in ("flange_width", "flange_thickness") if row["flange_thickness"]}
    return {
        "kind": "girder",
        "span": span,
        "section": {"width": row["width"], "height": row["height"]} | flange,
        "concrete": _concrete(row),
        "rebar": rebar,
        "stirrups": _given(_prefixed(row, "stirrup", "diameter spacing yield_strength")) or None,
        "load": [{"at": place} for place in places],
    }


def _plated_beam(row: dict[str, Any]) -> dict[str, Any]:
    plate = _prefixed(row, "plate", "width thickness modulus strength")
    if row["fibre"].lower() == "steel":
        plate["yield_strength"] = plate.pop("strength")
    end = _PLATE_END if row["plate_end"] is None else row["plate_end"]
    return _beam(row, row["span"]) | {"plate": [plate | {"start": end, "end": row["span"] - end}]}


def _shear_beam(row: dict[str, Any]) -> dict[str, Any]:
    """One central load, or two if the span would then be too short for a beam.

    The measured shear includes the self-weight, so the model has none.
    """
    span = 2.0 * row["shear_span"]
    if span < max(row["height"], _SHORTEST_SPAN):
        span += row["height"]
    bars = {"yield_strength": row["yield_strength"] or row["rebar_strength"]}
    bars["steel_modulus"] = row["rebar_modulus"] or row["steel_modulus"]
    case = _beam(row | _stirrups_of_ratio(row) | bars, span) | {"bearing": row["support_plate"]}
    case["load"] = [load | {"bearing": row["load_plate"]} for load in case["load"]]
    wrap = _given(_prefixed(row, "wrap", "thickness width spacing top modulus strength angle"))
    words = {key: row[key].lower() or None for key in ("scheme", "fibre")}
    case["concrete"]["unit_weight"] = 0.0
    return case | {"stirrups": case["stirrups"] or "none", "wrap": [wrap | words] if row["wrap_thickness"] else None}


def _stirrups_of_ratio(row: dict[str, Any]) -> dict[str, Any]:
    """Stirrups that are given as a ratio get two legs, a fifth of the effective depth apart."""
    if row["stirrup_ratio"] is None or row["stirrup_diameter"]:
        return {}
    if row["stirrup_ratio"] == 0.0:
        return {"stirrup_yield_strength": None}
    spacing = 0.2 * row["rebar_depth"]
    diameter = math.sqrt(2.0 * row["stirrup_ratio"] * row["width"] * spacing / math.pi)
    return {"stirrup_diameter": diameter, "stirrup_spacing": spacing}
