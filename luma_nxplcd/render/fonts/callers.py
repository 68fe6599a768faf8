"""Adapters to two callers that ask a font the wrong question.

Pillow and luma's terminal work out line spacing and columns from ``getbbox``, by rules that no
true box can satisfy on a canvas with no spare pixel. Neither has a hook, so the device's fonts
look at who is asking. Everyone else gets the true box, as do these two if they ever change.
"""

import sys
from collections.abc import Iterator, Sequence
from types import FrameType
from typing import NamedTuple

#: What ``draw.text`` adds between lines unless it is told otherwise.
DEFAULT_SPACING = 4

_LINE_SPACERS = ("_multiline_spacing", "_prepare_multiline_text", "_split")  # Pillow 9 to 13
_DEEPEST = 8


def _callers() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe(2)
    for _ in range(_DEEPEST):
        if frame is None:
            return
        yield frame
        frame = frame.f_back


def is_spacing_lines_by_default() -> bool:
    """Whether Pillow is measuring a line, to put the next one `DEFAULT_SPACING` under it."""
    for frame in _callers():
        in_pillow = frame.f_globals.get("__name__") in ("PIL.ImageDraw", "PIL.ImageText")
        if in_pillow and frame.f_code.co_name in _LINE_SPACERS:
            names = frame.f_locals
            spacing = names.get("spacing", getattr(names.get("self"), "spacing", None))
            return bool(spacing == DEFAULT_SPACING)
    return False


def terminal_cursor() -> int | None:
    """If luma's terminal is measuring or drawing a character: the x of its cursor."""
    for frame in _callers():
        in_luma = frame.f_globals.get("__name__") == "luma.core.virtual"
        if in_luma and frame.f_code.co_qualname in ("terminal.__init__", "terminal.putch"):
            return int(getattr(frame.f_locals["self"], "_cx", 0))
    return None


class Column(NamedTuple):
    """A digit, or the gap with its marks, as luma's terminal meets it with one character."""

    start: int
    end: int
    is_digit: bool
    bits: int | None  # that show the character there, if any do


class Pitch(int):
    """The width of a character for luma's terminal, whose cursor it moves from digit to digit.

    Digits need not be evenly spaced, some cannot show every character, and the canvas ends with no
    gap after the last. So this answers the terminal's arithmetic by counting columns instead.
    """

    _columns: Sequence[Column]
    _cursor: int  # from which it was reached, if it is a sum

    def __new__(cls, value: int, columns: Sequence[Column], cursor: int = 0) -> "Pitch":
        self = super().__new__(cls, value)
        self._columns, self._cursor = columns, cursor
        return self

    def _end_from(self, cursor: int) -> int | None:
        free = (
            column for column in self._columns if column.start >= cursor and column.bits is not None
        )
        return next((column.end for column in free), None)

    def _digits_before(self, x: int) -> list[Column]:
        return [column for column in self._columns if column.is_digit and column.start < x]

    def __radd__(self, cursor: int) -> "Pitch":
        """Where does this character end?"""
        cursor = int(cursor)
        return Pitch(self._end_from(cursor) or cursor, self._columns, cursor)

    def __rsub__(self, cursor: int) -> int:
        """Where does a backspace lead?"""
        return max((column.start for column in self._digits_before(cursor)), default=0)

    def __rfloordiv__(self, x: int) -> int:
        """How many digits are there before this?"""
        return len(self._digits_before(x))

    def __ge__(self, limit: int) -> bool:
        """Against 0: can a backspace go further? Else: does this belong on the next line?"""
        return self._cursor > 0 if limit == 0 else self._end_from(self._cursor) is None

    # The cursor is a `Pitch` too, once a character has been added to it.

    def __add__(self, width: int) -> int:
        return int(self) + width

    def __sub__(self, width: int) -> int:
        return int(self) - width

    def __floordiv__(self, width: int) -> int:
        return int(self) // width
