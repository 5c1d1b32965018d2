"""A case with its keys and words in the letter case of the reference. Names and free text stay as they are."""

from functools import cache
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from bondfem.case import KINDS
from bondfem.case.reference import annotations_of, table_in
from bondfem.case.web import STIRRUP_WORDS
from bondfem.errors import InputError

_NAMES_FOLLOW = "factors"  # the only table whose keys are the user's own


class _Expected(NamedTuple):
    table: type[BaseModel] | None
    words: dict[str, Any]


@cache
def _expected(table: type[BaseModel]) -> dict[str, _Expected]:
    found = {}
    for name, field in table.model_fields.items():
        parts = annotations_of(field)
        choices = [word for part in parts if get_origin(part) is Literal for word in get_args(part)]
        if name == "stirrups":
            choices += STIRRUP_WORDS
        words = {word.lower(): word for word in choices if isinstance(word, str)}
        found[name] = _Expected(table_in(field), words | ({"true": True, "false": False} if bool in parts else {}))
    return found


def lowered_key(key: str) -> str:
    """A dotted one, as --set takes it."""
    start = key.lower().find(f".{_NAMES_FOLLOW}.")
    end = len(key) if start < 0 else start + len(_NAMES_FOLLOW) + 2
    return key[:end].lower() + key[end:]


def in_usual_case(data: dict[str, Any]) -> dict[str, Any]:
    """A case of an unknown kind stays as it is, to be refused."""
    kind = next((value for key, value in data.items() if str(key).lower() == "kind"), None)
    table = KINDS.get(kind.strip().lower()) if isinstance(kind, str) else None
    return data if table is None else _table(data, table, "")


def _table(data: dict[str, Any], table: type[BaseModel], path: str) -> dict[str, Any]:
    expected, found = _expected(table), {}
    for written, value in data.items():
        key = lowered if (lowered := str(written).lower()) in expected else written
        if key in found:
            raise InputError(f"{path}{key} is given twice, in different letter case")
        found[key] = _value(value, expected[key], f"{path}{key}.") if key in expected else value
    return found


def _value(value: Any, expected: _Expected, path: str, in_list: bool = False) -> Any:
    if isinstance(value, list) and not in_list:
        return [_value(item, expected, f"{path}{i}.", True) for i, item in enumerate(value)]
    if isinstance(value, dict) and expected.table is not None:
        return _table(value, expected.table, path)
    return expected.words.get(value.strip().lower(), value) if isinstance(value, str) else value
