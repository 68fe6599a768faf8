"""Glyph tables: the strokes of each character on a digit."""

from collections.abc import Collection
from functools import cache
from pathlib import Path

from ...errors import PanelError
from ...storage.bundled import FONTS, read_bundled
from ...wording import listing
from ..parts import ALL_STROKES, Glyphs
from .values import table, text

FORMAT = 1


def read_glyphs(key: str, value: object, own: Collection[str] = ()) -> Glyphs:
    """A table such as ``{"7": "a b c"}``. ``own`` are the strokes of the panel's kinds."""
    glyphs = {}
    for character, line in table(key, value).items():
        if len(character) != 1:
            raise PanelError(f"{key}: the key {character!r} must be one character")
        words = text(f"{key}.{character!r}", line).replace(",", " ").split()
        strokes = [word if word in own else word.lower() for word in words]
        known = [*ALL_STROKES, *sorted(own)]
        unknown = [stroke for stroke in strokes if stroke not in known]
        if unknown:
            raise PanelError(
                f"{key}.{character!r}: there is no stroke {unknown[0]!r}; put spaces between"
                f" {listing(known, 'and', most=len(known))}"
            )
        glyphs[character] = frozenset(strokes)
    return glyphs


def read_glyph_table(path: Path) -> Glyphs:
    """A file with such a table."""
    from ...storage import files

    document, _ = files.read_toml(path, newest=FORMAT)
    try:
        return read_glyphs("glyphs", table("", document, ("glyphs",)).get("glyphs"))
    except PanelError as error:
        raise PanelError(f"{path}: {error}") from None


@cache
def built_in_glyphs(kind: int) -> Glyphs:
    """Our own table for digits of 7, 14 or 16 segments."""
    lines = read_bundled(FONTS / f"{kind}-segment.toml")["glyphs"]
    return {character: frozenset(line.split()) for character, line in lines.items()}
