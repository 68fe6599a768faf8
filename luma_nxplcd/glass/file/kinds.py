"""The ``[kinds.NAME]`` tables of a panel file: digits with their own sets of strokes."""

from collections.abc import Mapping
from typing import NamedTuple

from ...errors import PanelError
from ..parts import ALL_STROKES, Shape
from .shapes import read_shape
from .values import one_or_more, table, text


class Kind(NamedTuple):
    """Its own strokes go by capital letters, and the standard ones by small letters."""

    make_up: Mapping[str, list[str]]  # the own strokes of each standard one
    shapes: Mapping[str, Shape]  # from the digit's corner, where they are stated

    @property
    def letters(self) -> set[str]:
        """All its own strokes."""
        return set(self.shapes).union(*self.make_up.values())


def read_kinds(value: object) -> dict[str, Kind]:
    """By name."""
    return {name: _read_kind(f"kinds.{name}", keys) for name, keys in table("kinds", value).items()}


def _read_kind(key: str, value: object) -> Kind:
    keys = table(key, value, (*ALL_STROKES, "shapes"))
    shapes = {
        letter.upper(): read_shape(f"{key}.shapes.{letter}", letter, shape)
        for letter, shape in table(f"{key}.shapes", keys.pop("shapes", None)).items()
    }
    make_up = {
        stroke: [text(f"{key}.{stroke}", own).upper() for own in one_or_more(letters)]
        for stroke, letters in keys.items()
    }
    if not any(make_up.values()):
        raise PanelError(f'{key} must make up the standard strokes, such as a = ["A", "H", "I"]')
    return Kind(make_up, shapes)
