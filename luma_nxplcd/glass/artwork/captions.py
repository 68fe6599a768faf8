"""Text in the smooth face of fonts/captions.toml.

Accents are left off. Any other character that the face lacks is a crossed box.
"""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from math import floor, log
from typing import NamedTuple

from ...storage.bundled import FONTS, read_bundled
from ..parts import Polygon, Spot
from .art import Art, Stamp
from .figures import moved, stroked
from .paths import read_paths

_DEPTH = 13  # from the top of a capital to the end of a tail, between centre lines
_NARROWEST = 0.75  # text is condensed this far before it is made smaller
_SIZE_STEP = 1.02  # sizes come in steps, so that many captions share their characters' art
_MISSING = "\ufffd"


class _Glyph(NamedTuple):
    lines: Sequence[Polygon]  # from x = 0
    width: float


class _Face(NamedTuple):
    glyphs: Mapping[str, _Glyph]
    aliases: Mapping[str, str]
    weight: float
    gap: float


@cache
def _face() -> _Face:
    data = read_bundled(FONTS / "captions.toml")
    glyphs = {" ": _Glyph([], data["space"] - data["weight"])}
    for character, paths in {**data["glyphs"], _MISSING: data["missing"]}.items():
        lines = read_paths(paths)
        xs = [x for line in lines for x, _ in line]
        left = min(xs)
        shifted = [[(x - left, y) for x, y in line] for line in lines]
        glyphs[character] = _Glyph(shifted, max(xs) - left)
    return _Face(glyphs, data["aliases"], data["weight"], data["gap"])


def spelt(text: str) -> str:
    """In characters that the face has, and never blank. A letter loses an accent that it lacks.

    >>> spelt("é℃")
    'e°C'
    """
    face = _face()

    def stand_in(character: str) -> str:
        bare = unicodedata.normalize("NFD", character)[0]
        return bare if bare.isalpha() and bare in face.glyphs else _MISSING

    text = "".join(face.aliases.get(c, c) for c in unicodedata.normalize("NFC", text))
    return "".join(c if c in face.glyphs else stand_in(c) for c in text).strip() or _MISSING


def caption_width(text: str, height: float) -> float:
    """What a caption of this height needs, if it is not to be condensed."""
    face = _face()
    return _width(spelt(text)) * height / (_DEPTH + face.weight)


def _width(text: str) -> float:
    face = _face()
    return sum(face.glyphs[c].width + face.weight + face.gap for c in text) - face.gap


def _stepped(value: float) -> float:
    return float(_SIZE_STEP ** floor(log(max(value, 1e-6), _SIZE_STEP)))


def caption_stamps(text: str, at: Spot, size: Spot) -> list[Stamp]:
    """In the middle of a box. Captions in boxes of one height stand on one line."""
    face, text = _face(), spelt(text)
    width, height = _width(text), _DEPTH + face.weight
    zoom = _stepped(min(size[1] / height, size[0] / (width * _NARROWEST)))
    squeeze = _stepped(min(1, size[0] / (width * zoom) + 1e-9))
    x = at[0] + (size[0] - width * zoom * squeeze) / 2
    y = at[1] + (size[1] - height * zoom) / 2
    stamps = []
    for character in text:
        if character != " ":
            stamps.append(Stamp(x, y, _art(character, zoom, squeeze)))
        x += (face.glyphs[character].width + face.weight + face.gap) * zoom * squeeze
    return stamps


@lru_cache(maxsize=4096)
def _art(character: str, zoom: float, squeeze: float) -> Art:
    face = _face()
    weight = face.weight * squeeze**0.5  # condensed type is lighter, or its loops would fill
    lines = ([(x * squeeze, y) for x, y in line] for line in face.glyphs[character].lines)
    figures = [figure for line in lines for figure in stroked(line, weight)]
    inset = face.weight / 2 * zoom
    return Art.of(moved(figures, (inset * squeeze, inset), zoom))
