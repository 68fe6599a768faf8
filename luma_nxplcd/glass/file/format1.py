"""The migration from format 1, which is also how the keywords of `Panel` are read.

Format 2 has all its keys, and differs in two ways. Format 1 places marks by their names alone,
which `Description.by_name_only` records. And the marks that it states are added to the guessed
ones, where format 2 replaces them.
"""

from collections.abc import Mapping
from typing import Any

from ..parts import MARKS


class AddedMarks(dict[Any, Any]):
    """A table such as ``points`` that leaves the marks of other digits to be guessed."""


def migrate(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The same keys, in the terms of format 2. What is malformed is left for their readers."""
    fields = keys.get("fields")
    if not isinstance(fields, Mapping):
        return dict(keys)
    return {**keys, "fields": {name: _migrate_field(field) for name, field in fields.items()}}


def _migrate_field(field: object) -> object:
    if not isinstance(field, Mapping):
        return field
    return {
        key: AddedMarks(value) if key in MARKS and isinstance(value, Mapping) else value
        for key, value in field.items()
    }
