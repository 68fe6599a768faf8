"""What a user may ask of the canvas."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from ... import checks
from ...errors import ArgumentError
from ...glass.parts import Point
from ...wording import brief

ViewName = Literal["matrix", "glass", "digits"]

VIEWS = ("matrix", "glass", "digits")


class Crop(NamedTuple):
    """The ``width`` and ``height`` that a user asked for, if any."""

    width: int | None = None
    height: int | None = None

    def apply(self, full: Point) -> Point:
        """What is left of a size."""
        width, height = full
        try:
            return (
                width if self.width is None else checks.whole("width", self.width, 1, width),
                height if self.height is None else checks.whole("height", self.height, 1, height),
            )
        except ArgumentError as error:
            raise ArgumentError(f"{error}; for a larger canvas, pass fit=(width, height)") from None


class Canvas(NamedTuple):
    """The constructor's keywords that are about the canvas."""

    crop: Crop
    is_squeezed: bool  # by ``fit``
    keeps_aspect: bool
    fonts: Sequence[object]
    row: str | None = None  # the one field that takes text, if not all do


def check_fonts(fonts: object) -> None:
    """Raise `ArgumentError` unless it is a list of PIL fonts, or of luma's legacy fonts."""
    if not isinstance(fonts, list | tuple) or _is_legacy_font(fonts):
        raise ArgumentError(f"fonts takes a list, as in fonts=[font], not {brief(fonts)}")
    for font in fonts:
        try:
            _try_out(font)
        except (AttributeError, LookupError, OSError, TypeError, ValueError) as error:
            raise ArgumentError(
                f"each of fonts must be a PIL font or one of luma's legacy fonts, and"
                f" {brief(font)} cannot be used ({error}); open a font file with"
                " PIL.ImageFont.truetype() or load_font()"
            ) from error


def _try_out(font: Any) -> None:
    """Ask of it what the reader will."""
    if hasattr(font, "getmask"):
        for measure in (font.getlength, font.getbbox, font.getmask):
            measure("H 0", "1")
    else:
        for character in " 0123456789":
            bytes(column & 0xFF for column in font[ord(character)])


def _is_legacy_font(font: Any) -> bool:
    """That gives the columns of a character by its code."""
    try:
        return all(isinstance(column, int) for column in font[ord("0")])
    except (TypeError, LookupError):
        return False
