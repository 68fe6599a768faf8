"""Draws lines of text in a bitmap font, with a fallback for characters that it lacks."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple, Protocol

from PIL import Image

from ...lazy import cached_property
from ...storage.bundled import FONTS, read_bundled
from .bdf import Glyph, Typeface, read_bundled_bdf
from .glyphs import PLACEHOLDER, nearest_character, showable_text


class Lettering(NamedTuple):
    """One line of text, with all its ink. That may reach out of the line on any side."""

    image: Image.Image  # a mask
    left: int  # of the image, from where the pen starts
    top: int  # of the image, from the top of the line
    advance: int  # of the pen


class LineFont(Protocol):
    """What a field of dots needs of a font. All measures are in pixels."""

    height: int  # from one line to the next
    advance: int  # the width of a numeral

    def __contains__(self, character: object) -> bool: ...

    def letter(self, text: str) -> Lettering:
        """One line of text."""


class DotFont:
    """``height`` is that of a line, and ``advance`` the width of a numeral.

    Each pixel of the typeface becomes ``scale`` x ``scale``.
    """

    def __init__(self, typeface: Typeface, scale: int = 1) -> None:
        glyphs, ascent, descent = self.typeface = typeface
        self._scale = scale
        self._cell = max(1, glyphs["0" if "0" in glyphs else next(iter(glyphs))].advance)
        self.ascent, self.height = scale * ascent, scale * (ascent + descent)
        self.advance = scale * self._cell
        self._used: dict[str, Glyph] = {}

    def __contains__(self, character: object) -> bool:
        return character in (PLACEHOLDER, " ") or character in self.typeface.glyphs

    def _glyph(self, character: str) -> Glyph:
        if character not in self._used:
            *measures, image = self._find_glyph(nearest_character(character, self))
            advance, left, above = (self._scale * measure for measure in measures)
            size = self._scale * image.width, self._scale * image.height
            self._used[character] = Glyph(advance, left, above, image.resize(size))
        return self._used[character]

    def _find_glyph(self, character: str) -> Glyph:
        glyphs, ascent, _ = self.typeface
        if character in glyphs:
            return glyphs[character]
        if character == " ":
            return Glyph(self._cell, 0, ascent, Image.new("1", (1, 1)))
        return Glyph(self._cell, 0, ascent, Image.new("1", (max(1, self._cell - 1), ascent), 1))

    def letter(self, text: str) -> Lettering:
        """One line of text, in mode "L". The image covers at least the whole line."""
        placed = []
        pen, left, top, right, bottom = 0, 0, 0, 0, self.height
        for glyph in map(self._glyph, showable_text(text, self)):
            x, y = pen + glyph.left, self.ascent - glyph.above
            if ink := glyph.image.getbbox():
                placed.append((glyph.image, x, y))
                left, top = min(left, x + ink[0]), min(top, y + ink[1])
                right, bottom = max(right, x + ink[2]), max(bottom, y + ink[3])
            pen += glyph.advance
        image = Image.new("L", (max(right, pen) - left, bottom - top))
        for mask, x, y in placed:
            image.paste(255, (x - left, y - top), mask)
        return Lettering(image, left, top, pen)


class _Glyphs5x7(Mapping[str, Glyph]):
    """The common glyphs, and those of a second file that most programs never need to read."""

    def __init__(self, common: Mapping[str, Glyph]) -> None:
        self._common = common

    @cached_property
    def _drawings(self) -> dict[str, str]:
        table = read_bundled(FONTS / "5x7-more.toml")["glyphs"]
        return {character: rows for alike, rows in table.items() for character in alike}

    def __getitem__(self, character: str) -> Glyph:
        if character in self._common:
            return self._common[character]
        image = Image.new("1", (5, 7))
        image.putdata([dot == "#" for row in self._drawings[character].split() for dot in row])
        return Glyph(advance=6, left=0, above=7, image=image)

    def __contains__(self, character: object) -> bool:
        if character in self._common:
            return True
        # A tab is not among the common glyphs, yet it is no reason to read the file.
        return not str(character).isascii() and character in self._drawings

    def __iter__(self) -> Iterator[str]:
        return iter([*self._common, *self._drawings])

    def __len__(self) -> int:
        return len(self._common) + len(self._drawings)


@cache
def built_in_typeface(name: str) -> Typeface:
    """By the name of its file."""
    typeface = read_bundled_bdf(FONTS / f"{name}.bdf")
    if name == "5x7":
        return typeface._replace(glyphs=_Glyphs5x7(typeface.glyphs))
    return typeface


def name_of_font_for(rows: int) -> str:
    """The built-in font for a canvas or matrix of this height."""
    return "5x7" if rows >= 7 else "3x5"
