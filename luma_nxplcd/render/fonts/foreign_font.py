"""Any PIL font, for text on dots."""

from functools import lru_cache
from math import ceil
from typing import Any

from PIL import Image, ImageDraw

from ...errors import ArgumentError
from ...wording import brief, listing
from .bitmap_font import BUILT_IN, BitmapFont, load_font
from .dot_font import Lettering, LineFont

_TALL_AND_DEEP = "Ahgjy0"
_MARGIN = 2  # pixels around the box that a font states, since hinting may move ink out of it


def as_line_font(font: Any) -> LineFont:
    """One of ours as it is, also by its name; or any other in a wrapper."""
    if isinstance(font, str) and font in BUILT_IN:
        return load_font(font)
    if isinstance(font, BitmapFont):
        return font
    if not all(hasattr(font, method) for method in ("getmask", "getbbox", "getlength")):
        raise ArgumentError(
            f"font must be a PIL font or {listing(map(repr, BUILT_IN))}, not {brief(font)}; make"
            " one with load_font() or PIL.ImageFont.truetype()"
        )
    return _wrapped(font)


@lru_cache(maxsize=16)  # so that a field knows it again
def _wrapped(font: Any) -> LineFont:
    return _ForeignFont(font)


class _ForeignFont:
    """A line reaches from the top of the tall letters to one row under the deep ones."""

    def __init__(self, font: Any) -> None:
        self._font = font
        _, _, right, bottom = font.getbbox(_TALL_AND_DEEP)
        sample = Image.new("1", (ceil(right) + 2, ceil(bottom) + 2))
        ImageDraw.Draw(sample).text((0, 0), _TALL_AND_DEEP, font=font, fill=1)
        _, self._top, _, bottom = sample.getbbox() or (0, 0, 0, 1)
        self.height = bottom - self._top + 1
        self.advance = max(1, self._width("0"))

    def __contains__(self, character: object) -> bool:
        try:
            self._font.getlength(character)
        except UnicodeError:  # Pillow's bitmap fonts stop at character 255
            return False
        return True

    def _width(self, text: str) -> int:
        return ceil(self._font.getlength(text, "1")) if text else 0

    def letter(self, text: str) -> Lettering:
        text = "".join(character if character in self else "?" for character in text)
        left, top, right, bottom = map(ceil, self._font.getbbox(text, "1") if text else (0,) * 4)
        left, top = left - _MARGIN, top - _MARGIN
        # Mode 1 turns smoothing off.
        image = Image.new("1", (right - left + _MARGIN, bottom - top + _MARGIN))
        ImageDraw.Draw(image).text((-left, -top), text, font=self._font, fill=1)
        return Lettering(image, left, top - self._top, self._width(text))
