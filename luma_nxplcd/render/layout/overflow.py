"""Text that is too long for its field, where nobody can be asked to shorten it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .field import Align, TextField
from .numbers import NUMBER, cut_number, forms, without_cut_number

_TIME_OR_DATE = r"[0-9]+([-:/][0-9]+)+([.,][0-9]+)?"
_DECIMAL = r"[-+]?[0-9]*(?P<point>\.|,(?![0-9]{3}$))[0-9]+"  # 1,234 may be over a thousand
_END_OF_A_LABEL = r"(?<=[A-Za-z])[0-9.]+(?!:[0-5][0-9]\b)(?=[ :=].*[0-9])"  # but not of a time
_FEWEST_LETTERS = 3  # of a label that is cut


class Shortened(NamedTuple):
    """As much of a text as is true."""

    frame: int
    has_dashes: bool = False  # for a number that there was no room for
    text: str = ""


def start_of(field: TextField, text: str) -> int:
    """The frame for as much as there is room for, even if that cuts a number."""
    return field.fit_start(text[: field.room_for(text)]) or 0


def shorten(field: TextField, text: str) -> Shortened:
    """Cut at the field's end, where a number is rounded. The first number goes before its label."""
    value, length = value_in(text), field.room_for(text)
    shortened = _cut(field, text, length)
    if value is None or value.end() <= length:
        return shortened
    if value.start() < length and not shortened.has_dashes:  # it was only rounded
        return shortened
    label, number = text[: value.start()], re.sub("^([-+])[^.,0-9]+", r"\1", value[0])
    for end in range(min(len(label), length), 0, -1):
        kept = without_cut_number(label, end).rstrip()
        is_enough = sum(map(str.isalnum, kept)) >= _FEWEST_LETTERS
        if is_enough and (frame := field.fit_start(f"{kept} {number}")):
            return Shortened(frame, text=f"{kept} {number}")
    alone = number + text[value.end() :]
    return _cut(field, alone, field.room_for(alone))


def fit_or_shorten(field: TextField, text: str, align: Align) -> int:
    """The frame for all of it if it fits; or else for as many lines as do, each shortened."""
    if (frame := field.fit(text, align)) is not None:
        return frame
    lines = field.showable(text).split("\n")[: field.lines]
    lines = [
        line if field.fit(line, align) is not None else shorten(field, line).text for line in lines
    ]
    frames = (field.fit("\n".join(lines[:count]), align) for count in range(len(lines), 0, -1))
    return next(filter(None, frames), field.dashes() if value_in(text) else 0)


def value_in(text: str) -> re.Match[str] | None:
    """The first number, unless that only ends a label, as in "CO2 415"."""
    return NUMBER.search(re.sub(_END_OF_A_LABEL, lambda end: "x" * len(end[0]), text))


def _cut(field: TextField, text: str, length: int) -> Shortened:
    number = cut_number(text, length)
    if number is None:
        return Shortened(field.fit_start(text[:length]) or 0, text=text[:length].rstrip())
    before = text[: number.start()]
    for shorter in _shorter(number[0], field.capacity):
        if frame := field.fit_start(before + shorter, is_number=True):
            return Shortened(frame, text=before + shorter)
    for count in range(field.capacity, -1, -1):
        if frame := field.fit_start(before + "-" * count):
            return Shortened(frame, has_dashes=True, text=before + "-" * count)
    return Shortened(0, has_dashes=True)


def _shorter(number: str, places: int) -> Iterator[str]:
    """Forms of it that are still true, the longest first.

    >>> [list(_shorter(number, 4)) for number in ("12:34:56", "2,56", "1,234")]
    [['12:34'], ['2,56', '2,6', '3'], []]
    """
    if re.fullmatch(_TIME_OR_DATE, number):
        ends = [mark.start() for mark in re.finditer("[^0-9]", number)]
        yield from (number[:end] for end in reversed(ends[1:]))
    elif decimal := re.fullmatch(_DECIMAL, number):
        for text in forms(float(number.replace(",", ".")), None, places):
            yield text.replace(".", decimal["point"])
