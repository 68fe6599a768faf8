"""What a panel is made of. Parts refer to elements by their index in the panel."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .. import checks
from ..errors import PanelError

MAX_ELEMENTS = 20_000
MAX_SIDE = 2048
MAX_NAME = 64
MAX_BACKPLANES = 64

Point = tuple[int, int]

#: The strokes of each kind of digit, under the names that Linux gives them.
STROKES = {
    7: ("a", "b", "c", "d", "e", "f", "g"),
    14: ("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m"),
    16: ("a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m"),
}
ALL_STROKES = tuple(sorted({stroke for strokes in STROKES.values() for stroke in strokes}))
#: The marks that can follow a digit, by their key in a field.
MARKS = {"points": ".", "commas": ",", "colons": ":", "apostrophes": "'"}
SIGNS = {"minus": "-", "plus": "+"}


class Element(NamedTuple):
    """One electrode. It has several names where strokes are tied."""

    names: tuple[str, ...]
    pin: str
    chip: int
    output: int
    backplane: int


class Digit(NamedTuple):
    kind: int
    strokes: dict[str, int]
    marks: dict[str, int]


class Field(NamedTuple):
    digits: list[Digit]  # left to right; none while the lettering is unknown
    signs: dict[str, int]
    at: Point | None
    size: Point


class Area(NamedTuple):
    """A dot matrix. Its coordinates count the gaps between character cells."""

    dots: dict[Point, int]
    size: Point
    pitch: int  # from one character cell to the next; 1 without cells
    at: Point | None


def table(key: str, value: object, allowed: tuple[str, ...] | None = None) -> dict[str, Any]:
    """A TOML table, which may be left out, with its keys checked."""
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise PanelError(f"{key} must be a table of keys and values, not {brief(value)}")
    for name in value:
        if allowed is not None and name not in allowed:
            path = f"{key}.{name}" if key else name
            raise PanelError(f"unknown key {path!r}; {checks.suggestion(name, allowed)}")
    return {str(name): item for name, item in value.items()}


def array(key: str, value: object, example: str) -> list[Any]:
    if not isinstance(value, list | tuple | range) or not value:
        raise PanelError(f"{key} must be a list such as {example}, not {brief(value)}")
    return list(value)


def text(key: str, value: object) -> str:
    if not isinstance(value, str):
        raise PanelError(f"{key} must be text in quotes, not {brief(value)}")
    return value


def position(key: str, value: object) -> Point | None:
    return None if value is None else checks.pair(key, value, 0, MAX_SIDE)


def brief(value: object) -> str:
    shown = repr(value)
    return shown if len(shown) <= 60 else shown[:57] + "..."
