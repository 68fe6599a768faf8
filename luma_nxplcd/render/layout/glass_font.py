"""A PIL font whose glyphs land exactly on the digits of a field."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PIL import Image, ImageDraw

from ...glass.artwork.art import DIGIT_GAP
from ...glass.artwork.layout import layout_of
from ...glass.glass import Glass
from ...glass.parts import Point
from ..fonts import callers
from ..fonts.bitmap_font import DrawnFont
from ..fonts.dot_font import Lettering
from ..pixels.turning import UPSIDE_DOWN, turned_point
from .digit_field import DigitField
from .digit_row import DigitRow
from .slots import Slot

_QUARTER_TURNS = {1: Image.Transpose.ROTATE_90, 3: Image.Transpose.ROTATE_270}


class Cell(NamedTuple):
    """A character at one place of the field, with the pen's x before and after it."""

    character: str
    points: list[Point]
    start: int
    end: int


class GlassFont(DrawnFont):
    """Drawn at (0, 0), text lights what ``write`` does. What that would refuse is clipped.

    Where the glass has nothing to the right of the field, the text runs on past the canvas, so
    that a viewport can scroll it.
    """

    def __init__(self, glass: Glass, field: DigitField, masks: Sequence[int], rotate: int) -> None:
        layout = layout_of(glass)
        half_turn = UPSIDE_DOWN if rotate == UPSIDE_DOWN else 0
        self.field = field
        self._canvas = layout.size
        self._quarter_turn = _QUARTER_TURNS.get(rotate)
        self.pitch = glass.fields[field.name].size[0] + DIGIT_GAP

        # All points are as the text is read.
        self._pixels: dict[int, list[Point]] = {}  # of the field's elements, by their bit
        others: list[Point] = []
        for index, bit in enumerate(masks):
            pixels = [turned_point(p, layout.size, half_turn) for p in layout.pixels(index)]
            if bit & field.mask:
                self._pixels[bit] = pixels
            else:
                others += pixels
        rows = [y for pixels in self._pixels.values() for _, y in pixels]
        top, self.height = min(rows), max(rows) + 1
        self.ascent = self.height
        #: Where the gap after each digit ends.
        self.ends = [self._right_of(slot) + 1 + DIGIT_GAP for slot in field.slots]
        if glass.canvas and field.capacity > 1:  # the digits are where the drawing has them
            self.pitch = max(1, (self.ends[-1] - self.ends[0]) // (field.capacity - 1))
        field_right = self.ends[-1] - DIGIT_GAP
        self._runs_on = not any(x >= field_right and top <= y < self.height for x, y in others)
        #: Past the field, the most complete digit is repeated.
        self._model = max(range(field.capacity), key=lambda n: field.slots[n].mask.bit_count())

    def _right_of(self, slot: Slot) -> int:
        return max(x for x, _ in self._points(slot.strokes_mask))

    def cells(self) -> Iterator[Cell]:
        """Each character as each digit shows it, and then the marks and signs."""
        starts = [self.ends[0] - self.pitch, *self.ends[:-1]]
        for slot, start, end in zip(self.field.slots, starts, self.ends, strict=True):
            for character in slot.glyphs:
                if character not in slot.marks and (bits := slot.show(character)):
                    yield Cell(character, self._points(bits), start, end)
            for mark, bits in slot.marks.items():
                yield Cell(mark, self._points(bits), end, end)
            for sign, bits in self.field.signs.items():  # its number may start at any digit
                yield Cell(sign, self._points(bits), 0, start)

    def _points(self, frame: int, shift: int = 0) -> list[Point]:
        lit = (pixels for bit, pixels in self._pixels.items() if bit & frame)
        return [(x + shift, y) for pixels in lit for x, y in pixels]

    def _box(self, text: str, line: Lettering) -> Point:
        if len(text) == 1 and not self._quarter_turn and callers.terminal_cursor() is not None:
            return callers.Pitch(self.pitch, self._columns(text)), self._canvas[1]  # one row
        return super()._box(text, line)

    def letter(self, text: str) -> Lettering:
        image = self._draw(text)
        return Lettering(image, 0, 0, image.width)

    def _draw(self, text: str) -> Image.Image:
        field = self.field
        text = field.showable(text)
        cursor = callers.terminal_cursor() if len(text) == 1 else None
        if cursor is not None and not self._quarter_turn:
            return self._draw_for_terminal(text, cursor)

        frame, clipped = field.row.fit(text, "left"), field.row.clip(text)
        points = self._points(clipped.frame if frame is None else frame)
        width = self.ends[clipped.end - 1] if clipped.end else 0
        if frame is not None:  # it may have moved over; and at the right edge, it must still fit
            ends = (
                end for end, slot in zip(self.ends, field.slots, strict=True) if slot.mask & frame
            )
            width = min(self._canvas[0], max([width, *ends]))
        elif self._runs_on:
            more_points, more_digits = self._run_on(text[clipped.length :])
            points += more_points
            width += more_digits * self.pitch
        if self._quarter_turn:
            return _picture(self._canvas, points).transpose(self._quarter_turn)
        return _picture((max([width, *(x + 1 for x, _ in points)]), self.height), points)

    def _run_on(self, rest: str) -> tuple[list[Point], int]:
        """The points of the text that is left after the field, and how many digits it takes."""
        model = DigitRow([self.field.slots[self._model]], signs={})
        shift = self.ends[-1] - self.ends[self._model]  # of the model onto the last digit
        points: list[Point] = []
        digits = 0
        # A blank in front stands for the last digit, in case a mark that it lacks comes first.
        rest = " " + rest
        while rest:
            cell = model.clip(rest[:5])
            points += self._points(cell.frame, shift + digits * self.pitch)
            rest = rest[cell.length :]
            digits += 1
        return points, digits - 1

    def _columns(self, character: str) -> list[callers.Column]:
        """Each starts a pixel before its elements, since the terminal erases a pixel too many."""
        columns: list[callers.Column] = []
        field, start = self.field, 0
        following = [self._left_of(slot.strokes_mask) - 1 for slot in field.slots[1:]]
        ends = [*following, max(self.ends[-1], self._canvas[0])]
        for slot, end in zip(field.slots, ends, strict=True):
            bits = slot.show(character)
            if bits is None and not columns:  # a sign has its own element before a half digit
                bits = field.signs.get(character)
            marks = slot.mask & ~slot.strokes_mask
            gap = min(end, max(start + 1, self._left_of(marks) - 1)) if marks else end
            is_a_mark = marks & (bits or 0)  # which takes the digit, and must keep the gap too
            columns.append(callers.Column(start, end if is_a_mark else gap, True, bits))
            if gap < end:
                mark = slot.marks.get(field.row.as_shown(character))
                columns.append(callers.Column(gap, end, False, mark))
            start = end
        return columns

    def _left_of(self, frame: int) -> int:
        return min(x for x, _ in self._points(frame))

    def _draw_for_terminal(self, character: str, cursor: int) -> Image.Image:
        """In the first column from the terminal's cursor on that can show it."""
        ahead = (column.bits for column in self._columns(character) if column.start >= cursor)
        bits = next((glyph for glyph in ahead if glyph is not None), 0)
        return _picture((self._canvas[0], self.height), self._points(bits, -cursor))


def _picture(size: Point, points: Sequence[Point]) -> Image.Image:
    image = Image.new("L", size)
    ImageDraw.Draw(image).point(points, fill=255)
    return image
