"""A JSON Schema of case files, for editors. It knows keys, types and ranges, but not how keys bear on each other."""

import re
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from bondfem.case import Case
from bondfem.case.reference import meanings
from bondfem.case.web import STIRRUP_WORDS


class _ForToml(GenerateJsonSchema):
    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])  # TOML has no null

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> dict[str, Any]:
        plain = isinstance(schema.get("default"), str | int | float)
        return super().default_schema(schema) if plain else self.generate_inner(schema["schema"])

    def tuple_schema(self, schema: Any) -> dict[str, Any]:
        """Editors know the older drafts, and the parts of a pair are all quantities."""
        found = super().tuple_schema(schema)
        if parts := found.pop("prefixItems", None):
            found["items"] = {"anyOf": parts}
        return found

    def function_before_schema(self, schema: Any) -> dict[str, Any]:
        """A single value may stand for a list, or for the pairs along a member, and a number for a group's name."""
        found = self.generate_inner(schema["schema"])
        if found.get("type") == "array":
            item = found["items"]
            no_tables = [{"enum": list(STIRRUP_WORDS)}] if "$ref" in item else []
            return {"anyOf": [item["items"]["anyOf"][-1] if item.get("type") == "array" else item, found, *no_tables]}
        return found | {"type": ["string", "integer"]} if found.get("type") == "string" else found

    def model_schema(self, schema: Any) -> dict[str, Any]:
        found, texts = super().model_schema(schema), meanings(schema["cls"])
        for name, key in found["properties"].items():
            text, unit = re.sub(r"\[([^\]]+)\]\([^)]+\)", r"\1", texts.get(name, "")), key.get("unit")
            if text:
                key["description"] = f"{text} Plain numbers are {unit}." if unit else text
        return found


def case_schema() -> dict[str, Any]:
    found = TypeAdapter(Case).json_schema(ref_template="#/definitions/{model}", schema_generator=_ForToml)
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "bondfem case",
        "oneOf": found["anyOf"],
        "definitions": found["$defs"],
    }
