"""Text on a dot-matrix area."""

from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from PIL import Image

from ... import checks
from ...errors import ArgumentError, PanelError
from ...glass.parts import Point
from ...wording import brief
from ..fonts.dot_font import DotFont, LineFont, built_in_typeface, name_of_font_for
from ..pixels.box import Box
from ..pixels.raster import Dots
from ..pixels.turning import turn
from .field import MARQUEE_GAP, Align, Scroll, TextField
from .numbers import without_cut_number
from .typesetting import Typesetter

_LONGEST_MEASURED = 2000  # characters. No matrix has that many dots, and measuring takes time.


class DotField(TextField):
    """Some dots, written on with a font.

    ``bits`` has the number of each dot's bit. ``pitch`` is from one character cell to the next.
    """

    def __init__(
        self, name: str, size: Point, bits: Mapping[Point, int], pitch: int, font: LineFont
    ) -> None:
        self.name = name
        self.size, self._bits, self._pitch, self._font = size, bits, pitch, font
        self._dots = Dots(bits, size[0])
        self._setter = Typesetter(font, size, pitch)
        self.mask = self._dots.mask
        self.capacity = max(1, (size[0] + 1) // font.advance)
        self.lines = max(1, (size[1] + 1) // font.height)  # the last blank row may be cut off
        self.known = font
        self._part_in: Callable[..., DotField] = lru_cache(maxsize=32)(self._make_part)

    def box(self, box: Sequence[int]) -> "DotField":
        """The dots within a user's box."""
        sides, (width, height) = checks.plain(tuple(box)), self.size
        is_whole = len(sides) == len(Box._fields) and all(type(side) is int for side in sides)
        left, top, right, bottom = sides if is_whole else (0, 0, 0, 0)
        if not (0 <= left < right <= width and 0 <= top < bottom <= height):
            raise ArgumentError(
                f"a box is (left, top, right, bottom) in whole dots, with 0 <= left < right <="
                f" {width} and 0 <= top < bottom <= {height}, not {brief(box)}"
            )
        return self._part_in(str(sides), Box(*sides), self._font)

    def part(self, line: int | None, font: Any) -> "DotField":
        """The same dots in any PIL font; or only those of one line, counted from 0."""
        from ..fonts.foreign_font import as_line_font

        line_font = self._font if font is None else as_line_font(font)
        width, height = self.size
        whole = self._part_in(self.name, Box(0, 0, width, height), line_font)
        if line is None:
            return whole
        top = line_font.height * checks.whole("line", line, 0, whole.lines - 1)
        return self._part_in(
            self.name, Box(0, top, width, min(height, top + line_font.height)), line_font
        )

    def _make_part(self, name: str, box: Box, font: LineFont) -> "DotField":
        left, top, right, bottom = box
        bits = {
            (x - left, y - top): bit
            for (x, y), bit in self._bits.items()
            if left <= x < right and top <= y < bottom
        }
        return DotField(name, (right - left, bottom - top), bits, self._pitch, font)

    def frame_of(self, image: Image.Image) -> int:
        """For a bilevel image of its size."""
        return self._dots.read(image)

    def image_of(self, frame: int) -> Image.Image:
        """A pixel for each dot."""
        image = Image.new("1", self.size)
        for pixel, bit in self._bits.items():
            if frame >> bit & 1:
                image.putpixel(pixel, 255)
        return image

    def wrapped(self, text: str) -> list[str]:
        """Its lines, broken between words where they are full."""
        lines = self.showable(text).split("\n")
        if len(text) > _LONGEST_MEASURED:
            return lines
        return [part for line in lines for part in self._setter.wrapped(line)]

    def _fit(self, text: str, align: Align, is_number: bool = False) -> int | None:
        # Whether a decimal is shown must not depend on how narrow the numerals happen to be.
        if is_number and "." in text and self._font.letter(text).advance > self.size[0] + 1:
            return None
        image = self._setter.image_of(text.split("\n"), align)
        if image is None:
            return None
        frame = self._dots.read(image)
        is_between_cells = self._pitch > 1 and frame.bit_count() < sum(image.histogram()[1:])
        return None if is_between_cells else frame

    def room_for(self, text: str) -> int:
        lengths = range(1, min(len(text), _LONGEST_MEASURED) + 1)
        return bisect(lengths, False, key=lambda n: self.fit_start(text[:n]) is None)

    def _obstacle(self, text: str) -> str | None:
        lines, (width, height) = text.split("\n"), self.size
        if len(text) > _LONGEST_MEASURED:
            return f"its {len(text)} characters do not fit; shorten it, or scroll it with marquee()"
        needed = self._setter.size_of(lines)
        need = f"{needed[0]} x {needed[1]} dots, and there are {width} x {height}"
        if needed[1] > height and len(lines) > 1:
            return f"its {len(lines)} lines need {need}; use fewer lines, or a smaller font"
        if needed[1] > height:
            return f"it needs {need}; choose a font that is less high"
        if needed[0] <= width and self._pitch > 1:
            return "its ink falls between the character cells; use a font that is made for them"
        return None

    def _lack_of_room(self, text: str) -> str:
        needed, _ = self._setter.size_of(text.split("\n"))
        return f"the {self.size[0]} columns of field {self.name!r}, as it needs {needed}"

    def check_step(self, step: object) -> int:
        """For a marquee."""
        return checks.whole("step", step, 1, self.size[0])

    def _scroll(self, text: str, step: int | None) -> Scroll:
        text, width = text.replace("\n", " "), self.size[0]
        pixels = step or (self._pitch if self._pitch > 1 else self._font.advance)
        line = self._setter.line(text + " " * MARQUEE_GAP)
        tops = self._setter.tops_of([line])
        if tops is None:
            raise ArgumentError(f"{brief(text)} {self.misfit(text)}")
        strip, left, top, advance = line.lettering
        left -= min(0, line.columns.start)
        steps = max(1, -(-advance // pixels))  # rounded up, so that the round has no jerk

        def frame_at(number: int) -> int:
            image = Image.new("1", self.size)
            for x in range(-number * pixels, width, steps * pixels):
                image.paste(1, (x + left, tops[0] + top), strip)
            return self._dots.read(image)

        length = min(len(text), width)
        while length and self._font.letter(text[:length]).advance > width + 1:
            length -= 1
        rest = self._fit(without_cut_number(text, length), "left") or 0
        return Scroll(steps, frame_at, rest, self.part(0, None).mask)


def make_dot_field(
    name: str,
    size: Point,
    bits: Mapping[Point, int],
    pitch: int,
    font: LineFont | None,
    rotate: int,
) -> DotField:
    """Turned, and by default with the built-in font that suits its height."""
    size, bits = turn(size, bits, rotate)
    _, rows = size
    font = font or DotFont(built_in_typeface(name_of_font_for(rows)))
    if font.height > rows + 1:
        raise PanelError(
            f"the glass has no digits, and {rows} rows of dots are too few for text;"
            " describe it with panel=, such as panel='vim878' or a pin table"
        )
    return DotField(name, size, bits, pitch, font)
