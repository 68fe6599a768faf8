"""Checks of users' arguments, and the wording of their errors."""

from collections.abc import Collection, Iterable
from typing import TypeVar

from .errors import ArgumentError

T = TypeVar("T")


def listing(items: Iterable[object], last: str = "or", most: int = 16) -> str:
    """Join items as a sentence does: "1, 2 or 4"."""
    words = [str(item) for item in items]
    if len(words) > most:
        return ", ".join(words[:most]) + ", ..."
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of an error about a misspelt word: the likely one, or else all of them."""
    import difflib

    words = list(known)
    folded = {candidate.casefold(): candidate for candidate in words}
    for match in difflib.get_close_matches(str(word)[:80].casefold(), folded, n=1):
        return f"did you mean {folded[match]!r}?"
    return f"choose {listing(map(repr, words))}" if words else "there is none"


def is_among(value: object, choices: Iterable[object]) -> bool:
    """Like ``in``, but True is not 1 and neither is 1.0."""
    return any(
        value == choice and isinstance(value, type(choice)) and not isinstance(value, bool)
        for choice in choices
    )


def one_of(name: str, value: T, choices: Collection[object]) -> T:
    if not is_among(value, choices):
        raise ArgumentError(f"{name} must be {listing(map(repr, choices))}, not {value!r}")
    return value


def number(name: str, value: object, low: float, high: float, unit: str = "") -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise ArgumentError(f"{name} must be from {low:g} to {high:g}{unit}, not {value!r}")
    return value


def whole(name: str, value: object, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or not low <= value <= high:
        raise ArgumentError(f"{name} must be a whole number from {low} to {high}, not {value!r}")
    return value


def flag(name: str, value: object) -> bool:
    if value not in (False, True):
        raise ArgumentError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def pair(name: str, value: object, low: int, high: int) -> tuple[int, int]:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ArgumentError(f"{name} must be a pair of whole numbers, not {value!r}")
    return whole(name, value[0], low, high), whole(name, value[1], low, high)
