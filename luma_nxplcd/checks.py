"""Checks of users' arguments. Each returns the value, or raises `ArgumentError`."""

import math
import sys
from collections.abc import Collection, Iterable
from numbers import Integral, Rational, Real
from typing import Any, TypeVar

from .errors import ArgumentError
from .wording import listing

T = TypeVar("T")


def plain(value: Any) -> Any:
    """Any real number or Decimal as an int or a float, also inside a list, tuple or dict.

    Anything else comes back as it is. numpy's float32 of 21.3 is 21.3, as it prints.
    """
    if type(value) in (int, float, str, bool) or value is None:
        return value
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    if type(value) is dict:
        return {plain(key): plain(item) for key, item in value.items()}
    if getattr(value, "ndim", None) == 1:  # an array of numpy's
        return [plain(item) for item in value]
    return _plain_number(value)


def _plain_number(value: Any) -> Any:
    if isinstance(value, Integral):
        return int(value)
    if "decimal" in sys.modules and isinstance(value, sys.modules["decimal"].Decimal):
        if value.is_nan():
            return math.nan
        is_whole = value.as_tuple().exponent == 0
        return int(value) if is_whole else float(value)
    if isinstance(value, Rational):
        whole = int(value.numerator) // int(value.denominator)
        return float(value) if abs(whole) < 2**53 else whole  # a float might overflow
    if isinstance(value, Real):
        try:
            return float(str(value))
        except ValueError:
            return float(value)
    return value


def is_among(value: object, choices: Iterable[object]) -> bool:
    """Like ``in``, but True is not 1 and neither is 1.0."""
    value = plain(value)
    return any(
        isinstance(value, type(choice)) and value == choice and not isinstance(value, bool)
        for choice in choices
    )


def one_of(name: str, value: T, choices: Collection[object]) -> T:
    """One of a fixed set of choices."""
    if not is_among(value, choices):
        raise ArgumentError(f"{name} must be {listing(map(repr, choices))}, not {value!r}")
    chosen: T = plain(value)
    return chosen


def number(name: str, value: object, low: float, high: float, unit: str = "") -> float:
    """A number from ``low`` to ``high``. ``unit`` is for the error, such as " V"."""
    given = plain(value)
    if isinstance(given, bool) or not isinstance(given, int | float) or not low <= given <= high:
        raise ArgumentError(f"{name} must be from {low:g} to {high:g}{unit}, not {value!r}")
    return given


def whole(name: str, value: object, low: int, high: int) -> int:
    """A whole number from ``low`` to ``high``."""
    given = plain(value)
    if isinstance(given, bool) or not isinstance(given, int) or not low <= given <= high:
        raise ArgumentError(f"{name} must be a whole number from {low} to {high}, not {value!r}")
    return given


def flag(name: str, value: object) -> bool:
    """True or False."""
    if value not in (False, True):
        raise ArgumentError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def pair(name: str, value: object, low: int, high: int) -> tuple[int, int]:
    """Two whole numbers, each from ``low`` to ``high``."""
    value = plain(value)
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ArgumentError(f"{name} must be a pair of whole numbers, not {value!r}")
    return whole(name, value[0], low, high), whole(name, value[1], low, high)
