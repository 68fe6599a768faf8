"""What a person sees on a glass: its text, its icons and its dots."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from PIL import Image

from ..errors import ArgumentError
from ..glass.board import Board
from ..render.fonts.bitmap_font import load_font
from ..render.layout.digit_field import DigitField
from ..render.layout.dot_field import DotField
from ..render.layout.field import FieldKey
from ..render.layout.reading import read_field
from ..render.reader import known
from ..render.reader.alphabet import alphabets_of
from ..render.reader.cover import Baseline
from ..render.reader.ink import Sheet
from ..render.reader.reader import Reader
from ..render.reader.runs import Run, lines_of, text_of
from ..render.renderer import Renderer


class Viewer:
    """``look`` gives a 0 or 1 for each element, as the glass is now."""

    def __init__(self, board: Board, look: Callable[[], bytes]) -> None:
        self.renderer = Renderer(board.glass, rotate=board.rotate)
        self._board, self._look = board, look
        self._reader_for = cache(self._make_reader)

    @property
    def frame(self) -> int:
        """The glass now."""
        return self.renderer.frame_of(self._look())

    def dots(self, key: FieldKey) -> Image.Image:
        """By default, those of the first matrix."""
        return self._dot_field(key).image_of(self.frame)

    def _dot_field(self, key: FieldKey) -> DotField:
        key = next(iter(self._board.glass.areas), None) if key is None else key
        field = self.renderer.field(key)
        if not isinstance(field, DotField):
            raise ArgumentError(f"field {field.name!r} has digits and no dots; read it with text()")
        return field

    def text(self, key: FieldKey) -> str:
        """As `emulator.text`."""
        return self._text_on(self.renderer.field(key))

    def _text_on(self, field: Any) -> str:
        if isinstance(field, DigitField):
            return read_field(field, self.frame)
        image = field.image_of(self.frame)
        # With rows to spare, no stroke is as high as the sheet, which would make it a rule.
        sheet, reader = self._reader_for(image.width, image.height + 2)
        ink, usual = sheet.ink_of(image), load_font("5x7")
        # Where `write` puts its lines, even dashes alone are text.
        [alphabet] = alphabets_of(usual, sheet, is_thorough=True)
        tops = range(0, image.height, usual.height)
        written = [reader.spell_all(Baseline(alphabet, top), ink) or [] for top in tops]
        if sum(run.ink for line in written for run in line if not run.is_cut) == ink:
            return "\n".join(_legible(line) for line in written if line)
        reading = reader.read(ink)
        lines = map(_legible, lines_of(run for run in reading.runs if run.legible))
        return "\n".join([*lines, *"?" * reading.has_unknown_text])

    def shows(self, text: str, key: FieldKey, line: int | None) -> bool:
        """As `emulator.shows`."""
        text, rows_of_digits = text.strip(), list(self._board.glass.fields)
        if line is not None:
            return self._field_shows(text, self._dot_field(key).part(line, None))
        keys = rows_of_digits if key is None and rows_of_digits else [key]
        answers = (self._field_shows(text, self.renderer.field(own)) for own in keys)
        return any(answers) if text else all(answers)

    def _field_shows(self, text: str, field: Any) -> bool:
        frame = self.frame & field.mask
        if not text:
            return not frame
        if isinstance(field, DigitField):
            starts = range(field.capacity)
            is_alike = any(field.row.fit(field.showable(text), own) == frame for own in starts)
        else:
            lit_or_inverted = (_ink(field.image_of(own)) for own in (frame, ~frame))
            is_alike = any(ink in self._inks_of(text, field) for ink in lit_or_inverted)
        return is_alike or ("?" not in text and _lines(self._text_on(field)) == _lines(text))

    def _inks_of(self, text: str, field: Any) -> Iterator[Image.Image]:
        """In each known font that `write` takes."""
        for font in (None, *(own for own in self._fonts() if hasattr(own, "getmask"))):
            if frame := field.part(None, font).fit(text, "left"):
                yield _ink(field.image_of(frame))

    def _fonts(self) -> list[Any]:
        glass = self._board.glass
        own = [load_font(glass.font)] if glass.font else []
        usual = [load_font("5x7"), *known.standard_fonts(), load_font("5x7", scale=2)]
        return list({id(font): font for font in [*self._board.fonts, *own, *usual]}.values())

    def _make_reader(self, width: int, height: int) -> tuple[Sheet, Reader]:
        sheet = Sheet((width, height))
        made = (alphabets_of(font, sheet, is_thorough=True) for font in self._fonts())
        return sheet, Reader(sheet, [alphabet for own in made for alphabet in own])


def _legible(line: Sequence[Run]) -> str:
    return text_of([run._replace(text=run.legible) for run in line])


def _ink(image: Image.Image) -> Image.Image:
    return image.crop(image.getbbox())


def _lines(text: str) -> Sequence[str]:
    return [line.strip() for line in text.split("\n")]
