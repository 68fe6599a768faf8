"""Draws lines of text in a bitmap font, with a fallback for characters that it lacks."""

from functools import cache
from typing import Protocol

from PIL import Image

from ..storage.bundled import FONTS
from .bdf import Glyph, Typeface, read_bundled_bdf
from .glyphs import PLACEHOLDER, nearest_character, showable_text


class LineFont(Protocol):
    """What a field of dots needs of a font. All measures are in pixels."""

    height: int  # from one line to the next
    advance: int  # the width of a numeral

    def __contains__(self, character: object) -> bool: ...

    def draw(self, text: str) -> Image.Image:
        """One line of text, as a mask."""


class DotFont:
    """``height`` is that of a line, and ``advance`` the width of a numeral."""

    def __init__(self, typeface: Typeface) -> None:
        glyphs, ascent, descent = self.typeface = typeface
        self._ascent = ascent
        self.height = ascent + descent
        self.advance = max(1, glyphs["0" if "0" in glyphs else next(iter(glyphs))].advance)
        self._known = frozenset([*glyphs, PLACEHOLDER, " "])
        self._used: dict[str, Glyph] = {}

    def __contains__(self, character: object) -> bool:
        return character in self._known

    def _glyph(self, character: str) -> Glyph:
        if character not in self._used:
            self._used[character] = self._find_glyph(nearest_character(character, self._known))
        return self._used[character]

    def _find_glyph(self, character: str) -> Glyph:
        if character in self.typeface.glyphs:
            return self.typeface.glyphs[character]
        if character == " ":
            return Glyph(self.advance, 0, 0, Image.new("1", (1, 1)))
        box = Image.new("1", (max(1, self.advance - 1), max(1, self._ascent)), 1)
        return Glyph(self.advance, 0, self._ascent, box)

    def draw(self, text: str) -> Image.Image:
        """One line of text, in mode "L"."""
        glyphs = list(map(self._glyph, showable_text(text, self._known)))
        line = Image.new("L", (sum(glyph.advance for glyph in glyphs), self.height))
        x = 0
        for glyph in glyphs:
            line.paste(255, (x + glyph.left, self._ascent - glyph.above), glyph.image)
            x += glyph.advance
        return line


@cache
def built_in_typeface(name: str) -> Typeface:
    """The 5x7 or the 3x5."""
    return read_bundled_bdf(FONTS / f"{name}.bdf")


def name_of_font_for(rows: int) -> str:
    """The built-in font for a canvas or matrix of this height."""
    return "5x7" if rows >= 7 else "3x5"
