"""The stock symbols of fonts/symbols.toml, and the words that pick them.

Capitals make no difference. SUN stays a word on glass that also has MON.
"""

from functools import cache, lru_cache
from typing import Any

from ...storage.bundled import FONTS, read_bundled
from ..parts import Figure, Spot
from .art import Art, Stamp
from .figures import moved, stroked
from .paths import read_paths

_FRAME = (12, 12)
_WEIGHT = 1.1


@cache
def _symbols() -> dict[str, Any]:
    return dict(read_bundled(FONTS / "symbols.toml")["symbols"])


@cache
def _names_by_word() -> dict[str, str]:
    entries = _symbols().items()
    return {_plain(word): name for name, own in entries for word in (name, *own.get("words", ()))}


def _plain(word: str) -> str:
    return " ".join(word.casefold().replace("-", " ").replace("_", " ").split())


def symbol_names() -> list[str]:
    """In the order of the file."""
    return list(_symbols())


def find_symbol(word: str) -> str | None:
    """The name of the symbol that a caption picks, if it picks one.

    >>> find_symbol("LOW_BATT"), find_symbol("kg")
    ('battery-low', None)
    """
    return _names_by_word().get(_plain(word))


def symbol_stamp(name: str, at: Spot, size: Spot) -> Stamp:
    """In the middle of a box. Its frame is fitted, not its ink, so that cells stay in a battery."""
    width, height = _symbols()[name].get("size", _FRAME)
    zoom = min(size[0] / width, size[1] / height)
    x, y = at[0] + (size[0] - width * zoom) / 2, at[1] + (size[1] - height * zoom) / 2
    return Stamp(x, y, _art(name, zoom))


@lru_cache(maxsize=256)
def _art(name: str, zoom: float) -> Art:
    own = _symbols()[name]
    holes = tuple(read_paths(own.get("holes", "")))
    figures = [Figure(outline, holes) for outline in read_paths(own.get("fill", ""))]
    for line in read_paths(own.get("lines", "")):
        figures += stroked(line, own.get("weight", _WEIGHT))
    return Art.of(moved(figures, (0, 0), zoom))
