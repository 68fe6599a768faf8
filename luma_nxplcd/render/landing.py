"""Lets text that is drawn between the digits land on them.

Pillow's arithmetic for right-aligned or centred text knows nothing of digits, and a font is not
told where it is drawn. So the view looks for pixels that are exactly a text in the device's font,
only moved sideways, and shows that text as `write` would.

An *ink* is a bilevel image as one integer, with its first pixel highest. So a shift moves it.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from PIL import Image

from ..glass.parts import Point
from .digit_field import DigitField
from .glass_font import GlassFont
from .reading import read_field
from .slots import union

_FEWEST_ELEMENTS = 2  # one is as likely to be a line as a character


class _Text(NamedTuple):
    """What was found. Where some pixels are several texts, the greatest is taken."""

    is_aligned: bool  # right or centred, to the pixel
    numerals: int
    frame: int


class Landing:
    """``pixels`` has those of each element, by its bit."""

    def __init__(
        self, size: Point, pixels: Mapping[int, Iterable[Point]], fonts: Iterable[GlassFont]
    ) -> None:
        self._width, self._height = size
        self._stride = 8 * ((self._width + 7) // 8)
        self._inks = {bit: self._ink(own) for bit, own in pixels.items()}
        self._fonts = [(font, self._box(0, font.rows)) for font in fonts]
        self._on_digits = self._ink_of(union(font.field.mask for font, _ in self._fonts))

    def _ink(self, pixels: Iterable[Point]) -> int:
        last = self._stride * self._height - 1
        return union(1 << (last - y * self._stride - x) for x, y in pixels)

    def _box(self, left: int, rows: range) -> int:
        """From a column to the right edge."""
        row = (1 << max(0, self._stride - left)) - 1
        return sum(row << (self._stride * (self._height - 1 - y)) for y in rows)

    def _ink_of(self, frame: int) -> int:
        return union(ink for bit, ink in self._inks.items() if bit & frame)

    def corrected(self, frame: int, image: Image.Image) -> int:
        """The frame that was read from an image's pixels, with any stray text put right."""
        ink = int.from_bytes(image.tobytes())
        if strays := ink & ~self._on_digits:
            for font, rows in self._fonts:
                if strays & rows and (ink & rows).bit_count() <= font.most_pixels:
                    frame = self._land(frame, ink & rows, font)
        return frame

    def _land(self, frame: int, ink: int, font: GlassFont) -> int:
        """The first digits may have a text of their own, such as a label."""
        label_digits = 0
        for left, slot in zip([0, *font.ends], font.field.slots, strict=False):
            rest = ink & self._box(left, font.rows)
            if (ink ^ rest) & ~self._on_digits:
                break
            text = max(self._texts(rest, font), default=None)
            if text and not text.frame & label_digits:
                touched = union(bit for bit, own in self._inks.items() if own & rest)
                return (frame & ~touched) | text.frame
            label_digits |= slot.mask
        return frame

    def _texts(self, ink: int, font: GlassFont) -> Iterator[_Text]:
        field = font.field
        own = {bit: each for bit, each in self._inks.items() if bit & field.mask}
        # Its first pixel must be the first of some element.
        for shift in {each.bit_length() - ink.bit_length() for each in own.values()}:
            moved = ink << shift if shift > 0 else ink >> -shift
            if abs(shift) >= self._width or moved & ~self._on_digits:
                continue
            lit = union(bit for bit, each in own.items() if each & moved == each)
            text = read_field(field, lit)
            if lit.bit_count() < _FEWEST_ELEMENTS and text != "-":
                continue
            at_the_left = self._ink_of(field.fit(text, "left") or 0)
            x = at_the_left.bit_length() - ink.bit_length()
            spare = self._width - font.getlength(text) - x
            if x >= 0 and spare >= 0 and at_the_left == ink << x:
                is_centred = spare > 0 and abs(spare - x) <= 1
                blanks = font.digits_after(self._width - spare)
                shown = _placed(field, text, None if is_centred else blanks)
                yield _Text(is_centred or not spare, sum(map(str.isdigit, text)), shown)


def _placed(field: DigitField, text: str, blanks_after: int | None) -> int:
    """Centred; or with so many blank digits after it, or as many as there can be."""
    if blanks_after is None:
        return field.fit(text, "center") or 0
    frames = (field.fit(text + " " * count, "right") for count in range(blanks_after, -1, -1))
    return next(filter(None, frames), 0)
