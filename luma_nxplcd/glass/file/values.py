"""Checks of the values in a panel file. ``key`` is each one's path, for the error."""

from collections.abc import Mapping
from typing import Any

from ... import checks
from ...errors import PanelError
from ...wording import brief, suggestion
from ..parts import MAX_SIDE, Point


def table(key: str, value: object, allowed: tuple[str, ...] | None = None) -> dict[str, Any]:
    """A TOML table, which may be left out, with only ``allowed`` keys."""
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise PanelError(f"{key} must be a table of keys and values, not {brief(value)}")
    unknown = [] if allowed is None else [name for name in value if str(name) not in allowed]
    if unknown:
        path = f"{key}.{unknown[0]}" if key else unknown[0]
        raise PanelError(f"unknown key {path!r}; {suggestion(unknown[0], allowed or ())}")
    return {str(name): item for name, item in value.items()}


def array(key: str, value: object, example: str) -> list[Any]:
    """A list with something in it."""
    if not isinstance(value, list | tuple | range) or not value:
        raise PanelError(f"{key} must be a list such as {example}, not {brief(value)}")
    return list(value)


def text(key: str, value: object) -> str:
    """A string."""
    if not isinstance(value, str):
        raise PanelError(f"{key} must be text in quotes, not {brief(value)}")
    return value


def position(key: str, value: object) -> Point | None:
    """A point of the canvas, which may be left out."""
    return None if value is None else checks.pair(key, value, 0, MAX_SIDE)


def one_or_more(value: object) -> list[Any]:
    """A list as it is, and anything else as a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]
