"""The fonts whose text is read."""

import os
from collections.abc import Hashable
from functools import cache
from typing import Any

from luma.core.legacy import font as legacy
from PIL import ImageDraw, ImageFont

from ..fonts.bitmap_font import BUILT_IN, load_font
from .specimens import is_freetype

_MOST_LOADED = 16

_loaded: dict[Hashable, Any] = {}


def remember(font: Any) -> None:
    """Let every device read a font that a script has loaded. Some load theirs for each frame."""
    name = getattr(font, "file", id(font))
    if is_freetype(font):
        path = font.path if isinstance(font.path, str | bytes | os.PathLike) else None
        name = path, font.getname(), font.size, font.layout_engine
    _loaded.setdefault(name, font)
    for oldest in list(_loaded)[:-_MOST_LOADED]:
        _loaded.pop(oldest, None)


def loaded_fonts() -> list[Any]:
    """Those that were remembered, and any that the program has made Pillow's default."""
    return list(filter(None, [ImageDraw.ImageDraw.font, *_loaded.values()]))


@cache
def standard_fonts() -> list[Any]:
    """Pillow's default font, our own and luma's."""
    lumas = {id(font): font for name, font in vars(legacy).items() if name.endswith("_FONT")}
    return [ImageFont.load_default(), *map(load_font, BUILT_IN), *lumas.values()]
