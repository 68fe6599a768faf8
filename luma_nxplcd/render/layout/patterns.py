"""A user's own patterns of strokes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ... import checks
from ...errors import ArgumentError
from ...glass.parts import STROKES
from ...wording import brief, listing
from .slots import Slot, union

if TYPE_CHECKING:
    from .digit_field import DigitField

_POINT = "."
_BY_BIT = (*STROKES[7], _POINT)  # from bit 0 up


def frame_of_patterns(field: "DigitField", patterns: object) -> int:
    """One for each digit from the first. Raises `ArgumentError` unless all show truly."""
    is_one = isinstance(patterns, str) or not isinstance(patterns, Iterable)
    each = [patterns] if is_one else list(patterns)  # type: ignore[call-overload]
    if len(each) > field.capacity:
        raise ArgumentError(
            f"field {field.name!r} takes 0 to {field.capacity} patterns, not {len(each)}"
        )
    pairs = enumerate(zip(field.slots, each, strict=False))
    return union(_bits_of(pattern, slot, place) for place, (slot, pattern) in pairs)


def _bits_of(pattern: object, slot: Slot, place: int) -> int:
    if isinstance(pattern, str):
        words = pattern.replace(",", " ").split()
        names = {word if word in slot.all_strokes else word.lower() for word in words}
    else:
        number = checks.whole("a pattern that is no text, such as 'a b',", pattern, 0, 255)
        names = {name for bit, name in enumerate(_BY_BIT) if number >> bit & 1}
    parts = {**slot.all_strokes, **({_POINT: slot.marks[_POINT]} if _POINT in slot.marks else {})}
    for bar in ("a", "g", "d"):  # it stands for both its halves
        if bar in names and bar not in parts:
            names = names - {bar} | {f"{bar}1", f"{bar}2"}
    bits = union(parts.get(name, 0) for name in names)
    seen = {name for name, part in parts.items() if part & bits == part}
    if not names <= seen or (seen != names and len(slot.strokes) <= 2):
        raise ArgumentError(
            f"digit {place} cannot show {brief(pattern)}; it has"
            f" {listing(parts, 'and', most=len(parts))}, named with spaces between"
        )
    return bits
