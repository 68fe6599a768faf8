"""The ``[fields.NAME]`` tables of a panel file, once everything in them is stated."""

from collections.abc import Mapping
from typing import Any

from ... import checks
from ...errors import PanelError
from ..names import Names
from ..parts import MARKS, SIGNS, Field, Part
from .digits import Digits, Entry, read_part
from .lettering import what_it_needs
from .values import position, table

DIGIT_SIZE = (9, 15)
DEFAULT_FIELD = "main"
FIELD_KEYS = ("digits", "kind", *SIGNS, *MARKS, "at", "size")


class PartialMarks(dict[Any, Any]):
    """A table such as ``points`` that leaves the marks of other digits to be guessed."""


def build_fields(fields: Mapping[str, Mapping[str, Any]], digits: Digits) -> dict[str, Field]:
    """By name."""
    taken: set[object] = set()
    built = {}
    for name, keys in fields.items():
        key = f"fields.{name}"
        built[name] = _field(key, keys, digits.read_field(key, keys, taken), digits.names)
    return built


def _field(key: str, keys: Mapping[str, Any], entries: list[Entry], names: Names) -> Field:
    marks: dict[str, dict[str, Part]] = {entry.label: {} for entry in entries}
    for word, mark in MARKS.items():
        for after, value in table(f"{key}.{word}", keys.get(word), tuple(marks)).items():
            if part := read_part(f"{key}.{word}.{after}", value, names):
                marks[after][mark] = part
    signs = {
        sign: part
        for word, sign in SIGNS.items()
        if (part := read_part(f"{key}.{word}", keys.get(word, []), names))
    }
    digits = [entry.digit._replace(marks=marks[entry.label]) for entry in entries if entry.digit]

    width, height = checks.pair(f"{key}.size", keys.get("size", DIGIT_SIZE), 5, 256)
    if any(digit.kind > 7 for digit in digits) and (width < 7 or height < 9):
        raise PanelError(f"{key}.size is too small for 14 or 16 segments; use [7, 9] or more")
    at = position(f"{key}.at", keys.get("at"))
    for entry in entries:
        if entry.named and not entry.digit:
            return Field([], signs, at, (width, height), what_it_needs(entry.named.letters))
    return Field(digits, signs, at, (width, height))
