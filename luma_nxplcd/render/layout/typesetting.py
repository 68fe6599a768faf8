"""Where lines of text go in a box of dots. All their ink is in the box, or they have no place.

A line stands where its font puts it, and moves only as far as its ink needs.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from PIL import Image

from ...glass.parts import Point
from ...lazy import cached_property
from ..fonts.dot_font import Lettering, LineFont
from .field import Align


class Span(NamedTuple):
    """Along one axis. The end is excluded."""

    start: int
    end: int

    def shift_into(self, room: int, wanted: int) -> int | None:
        """The shift that puts it from 0 to ``room``, and is nearest to the wanted one."""
        least, most = -self.start, room - self.end
        return min(max(wanted, least), most) if least <= most else None


class Line(NamedTuple):
    """The columns count from the pen's start, and the rows from the top of the line."""

    lettering: Lettering
    columns: Span  # of its ink, and of spaces at its ends
    rows: Span | None  # of its ink, if it has any


class Typesetter:
    """For one font and one size of box. Lines start at a multiple of ``pitch`` where they can."""

    def __init__(self, font: LineFont, size: Point, pitch: int) -> None:
        self._font, self._pitch = font, pitch
        self._width, self._height = size

    def line(self, text: str) -> Line:
        """Measured."""
        lettering = self._font.letter(text)
        image, x, y, advance = lettering
        ink = image.getbbox()
        start, end = (x + ink[0], x + ink[2]) if ink else (0, 0)
        if text.startswith(" "):
            start = min(start, 0)
        if text.endswith(" "):
            end = max(end, advance - 1)  # the blank column after a character may be cut off
        return Line(lettering, Span(start, end), Span(y + ink[1], y + ink[3]) if ink else None)

    @cached_property
    def _numerals(self) -> Span:
        """Their rows. Room is kept for all, so that a reading does not jump."""
        known = "".join(numeral for numeral in "0123456789" if numeral in self._font)
        return self.line(known).rows or Span(0, 1)

    def image_of(self, texts: Sequence[str], align: Align) -> Image.Image | None:
        """The box with these lines, if they fit."""
        if len(texts) > self._height or max(map(len, texts)) > 2 * self._width:
            return None
        lines = list(map(self.line, texts))
        tops = self.tops_of(lines)
        if tops is None:
            return None
        image = Image.new("1", (self._width, self._height))
        for line, top in zip(lines, tops, strict=True):
            if (left := self._left_of(line, align)) is None:
                return None
            mask, x, y, _ = line.lettering
            image.paste(1, (left + x, top + y), mask)
        return image

    def _left_of(self, line: Line, align: Align) -> int | None:
        spare = max(0, self._width + 1 - line.lettering.advance)
        x = {"left": 0, "center": spare // 2, "right": spare}[align]
        return line.columns.shift_into(self._width, x - x % self._pitch)

    def tops_of(self, lines: Sequence[Line]) -> list[int] | None:
        """Evenly spaced: as the font has it, or else as far apart as there is room for."""
        height = self._font.height
        rows = [line.rows or self._numerals for line in lines]
        is_roomy = len(lines) * height <= self._height + 1  # the last blank row may be cut off
        is_inside = _block(rows, height).shift_into(self._height, 0) == 0
        if is_roomy and is_inside and _closest(rows) <= height:
            return [n * height for n in range(len(lines))]
        numerals = [self._numerals] * len(lines)
        first, last = self._numerals
        steady = [Span(min(start, first), max(end, last)) for start, end in rows]
        for spans in (steady, rows):
            for pitch in range(max(height, _closest(spans)), _closest(spans) - 1, -1):
                centred = (self._height - sum(_block(numerals, pitch))) // 2
                top = _block(spans, pitch).shift_into(self._height, 0 if is_roomy else centred)
                if top is not None:
                    return [top + n * pitch for n in range(len(lines))]
        return None

    def size_of(self, texts: Sequence[str]) -> Point:
        """The smallest box for these lines."""
        lines = list(map(self.line, texts))
        rows = [line.rows or self._numerals for line in lines]
        top, bottom = _block(rows, _closest(rows))
        return max(line.columns.end - line.columns.start for line in lines), bottom - top

    def wrapped(self, text: str) -> Iterator[str]:
        """One line, broken between words. A word that is too long stays whole."""
        line, *words = text.split(" ")
        for word in words:
            longer = f"{line} {word}"
            if not word or not line.strip() or self.size_of([longer])[0] <= self._width:
                line = longer
            else:
                yield line.rstrip()
                line = word
        yield line.rstrip()


def _closest(rows: Sequence[Span]) -> int:
    """The least pitch at which no two lines share a row."""
    return max([1, *(upper.end - lower.start for upper, lower in pairwise(rows))])


def _block(rows: Sequence[Span], pitch: int) -> Span:
    """The rows of all lines together."""
    return Span(rows[0].start, (len(rows) - 1) * pitch + rows[-1].end)
