"""Bitmap fonts for Pillow."""

import os
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from PIL import ImageFont

from ... import checks
from ...errors import ArgumentError, PanelError
from ...glass.parts import Point
from ...wording import listing
from . import callers
from .bdf import read_bdf
from .dot_font import DotFont, Lettering, built_in_typeface

BUILT_IN = ("5x7", "3x5", "11x18")
LARGEST_SCALE = 16
_OUTLINE_SUFFIXES = (".ttf", ".otf", ".ttc", ".woff", ".woff2")


class DrawnFont(ImageFont.ImageFont, ImageFont.FreeTypeFont):  # type: ignore[misc]
    """What ``ImageDraw.text`` and luma ask of a font, from a method that draws a line.

    Pillow lets only a ``FreeTypeFont`` say where its text goes, as ``anchor`` needs.
    """

    height: int  # of a line
    ascent: int  # the rows above the baseline

    @property
    def size(self) -> int:  # type: ignore[override]
        """In pixels, as a ``FreeTypeFont`` has it: the height of a line."""
        return self.height

    @abstractmethod
    def letter(self, text: str) -> Lettering:
        """One line of text, in mode "L"."""

    def _box(self, text: str, line: Lettering) -> Point:
        return line.image.size

    def _corner(self, line: Lettering, anchor: str) -> Point:
        """Of the line's image, from the anchor."""
        if anchor == "la":
            return line.left, line.top
        _, top, _, bottom = line.image.getbbox() or (0, 0, 0, 0)
        across = {"l": 0, "m": (line.advance + 1) // 2, "r": line.advance}
        down = {"a": 0, "t": line.top + top, "m": self.height // 2, "s": self.ascent}
        down |= {"b": line.top + bottom, "d": self.height}
        if len(anchor) != 2 or anchor[0] not in across or anchor[1] not in down:
            raise ArgumentError(
                f"anchor is one of {listing(across)} and then one of {listing(down)}, such as"
                f" 'ra', not {anchor!r}"
            )
        return line.left - across[anchor[0]], line.top - down[anchor[1]]

    def getmask(self, text: str | bytes, mode: str = "", *args: Any, **kwargs: Any) -> Any:
        return self.letter(_decoded(text)).image.im

    def getmask2(self, text: str | bytes, *args: Any, **kwargs: Any) -> tuple[Any, Point]:
        line = self.letter(_decoded(text))
        return line.image.im, self._corner(line, _anchor_among(args, kwargs))

    def getbbox(
        self, text: str | bytes | bytearray, *args: Any, **kwargs: Any
    ) -> tuple[int, int, int, int]:
        text = _decoded(text)
        line = self.letter(text)
        left, top = self._corner(line, _anchor_among(args, kwargs))
        width, height = self._box(text, line)
        return (left, top, left + width, top + height) if left or top else (0, 0, width, height)

    def getlength(self, text: str | bytes | bytearray, *args: Any, **kwargs: Any) -> int:
        return self.letter(_decoded(text)).advance

    def getmetrics(self) -> tuple[int, int]:
        return self.ascent, self.height - self.ascent

    def getsize(self, text: str | bytes, *args: Any, **kwargs: Any) -> Point:
        """Pillow 9 measures lines with this."""
        text = _decoded(text)
        return self._box(text, self.letter(text))

    # For copy and pickle. FreeTypeFont's own would open a font file.

    def __getstate__(self) -> Any:
        return vars(self)

    def __setstate__(self, state: Any) -> None:
        vars(self).update(state)


def _anchor_among(args: Sequence[Any], kwargs: Mapping[str, Any]) -> str:
    """After the text come mode, direction, features, language, stroke_width and anchor."""
    return (args[5] if len(args) > 5 else kwargs.get("anchor")) or "la"


def _decoded(text: str | bytes | bytearray) -> str:
    return text if isinstance(text, str) else text.decode("latin-1")


class BitmapFont(DotFont, DrawnFont):  # type: ignore[misc]
    """A PIL font. ``height`` is that of a line, and ``advance`` the width of a numeral."""


class CanvasFont(BitmapFont):
    """A device's own font, whose lines ``draw.text`` sets as close as ``write`` does."""

    def _box(self, text: str, line: Lettering) -> Point:
        width, height = super()._box(text, line)
        if text == "A" and callers.is_spacing_lines_by_default():  # Pillow measures an A
            height -= callers.DEFAULT_SPACING
        return width, height


def load_font(source: str | os.PathLike[str], scale: int = 1) -> BitmapFont:
    """A PIL font: the built-in "5x7" or "3x5", the tall numerals "11x18", or a BDF file.

    A BDF font may be in Unicode or in an older character set that it names, such as KOI8-R, ISO
    8859-2 or code page 437. An unknown set is read as Unicode, with a warning. The 5x7 font takes
    common variants of its signs too. Some of its neighbouring bars look the same.

    :param scale: each pixel becomes this many across and down, from 1 to 16.
    :raises PanelError: if the file cannot be read, or is no BDF font.
    """
    scale = checks.whole("scale", scale, 1, LARGEST_SCALE)
    if source in BUILT_IN:
        return _built_in(source, scale)
    if not isinstance(source, str | os.PathLike) or not Path(source).suffix:
        raise PanelError(f"a font is {listing(map(repr, BUILT_IN))} or a .bdf file, not {source!r}")
    if Path(source).suffix.lower() in _OUTLINE_SUFFIXES:
        raise PanelError(
            f"load_font reads only BDF fonts; open {source} with"
            f" PIL.ImageFont.truetype({os.fspath(source)!r}, size)"
        )
    return BitmapFont(read_bdf(Path(source)), scale)


@cache
def _built_in(name: str, scale: int) -> BitmapFont:
    return BitmapFont(built_in_typeface(name), scale)
