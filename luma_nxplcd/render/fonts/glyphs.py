"""Choosing a glyph for a character."""

import unicodedata
from collections.abc import Container

from ...glass.file.glyph_table import built_in_glyphs
from ...glass.parts import STROKES, Glyphs

PLACEHOLDER = "\ufffd"
_BARS = ("a", "g", "d")  # the strokes that some digits split in two

#: The nearest text for what Unicode's own decompositions do not cover, or cover wrongly for us.
_NEAREST = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("‘’‚‛′ʼ´", "'"),
    **dict.fromkeys("“”„‟″«»", '"'),
    **dict.fromkeys("º˚", "°"),
    "•": "*",
    "‹": "<",
    "›": ">",
    "×": "x",
    "÷": "/",
    "⁄": "/",
    "∶": ":",
    "\t": " ",
    "\u03bc": "\u00b5",
    "\u2126": "\u03a9",  # Greek mu is micro, and ohm is Greek omega
    "Ł": "L",
    "Ø": "O",
    "Đ": "D",
    "Ð": "D",
    "Ħ": "H",
    "Æ": "AE",
    "Œ": "OE",
    "Þ": "TH",
    "ł": "l",
    "ø": "o",
    "đ": "d",
    "ð": "d",
    "ħ": "h",
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
    "ß": "ss",
    "ẞ": "SS",
    "ı": "i",
}
_INVISIBLE = ("Cf", "Mn")  # format characters, and accents that found no letter to join


def for_kind(strokes: frozenset[str], kind: int) -> frozenset[str]:
    """A bar that this kind of digit splits stands for both its halves: g becomes g1 and g2."""
    fitted = set(strokes)
    for bar in _BARS:
        if bar in fitted and bar not in STROKES[kind]:
            fitted.remove(bar)
            fitted |= {f"{bar}1", f"{bar}2"}
    return frozenset(fitted)


def glyphs_for(kind: int, overrides: Glyphs, own_strokes: frozenset[str] = frozenset()) -> Glyphs:
    """The built-in table, with those overrides that this kind of digit has the strokes for."""
    glyphs = dict(built_in_glyphs(kind))
    for character, strokes in overrides.items():
        fitted = for_kind(strokes, kind)
        if fitted <= own_strokes.union(STROKES[kind]):
            glyphs[character] = fitted
    return glyphs


def showable_text(text: str, known: Container[str]) -> str:
    """The nearest text that has only ``known`` characters, line feeds and placeholders.

    A line end at the very end is dropped, and CR LF is one.

    >>> showable_text("−5 ℃ in Łódź…\\r\\n", " -.5°CLdinoz")
    '-5 °C in Lodz...'
    """
    if text.isascii() and text.isprintable():
        return text  # what a table lacks of these is found by `nearest_character`
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n")
    if text.endswith(("\n", "\r")):
        text = text[:-1]
    return "".join("\n" if c == "\n" else _nearest_text(c, known) for c in text)


def nearest_character(character: str, known: Container[str]) -> str:
    """The character itself, else in its other case, else a placeholder."""
    for candidate in (character, character.swapcase()):
        if len(candidate) == 1 and candidate in known:
            return candidate
    return PLACEHOLDER


def _nearest_text(character: str, known: Container[str]) -> str:
    nearest = nearest_character(character, known)
    if nearest != PLACEHOLDER:
        return nearest
    plainer = _plainer(character)
    if plainer == character:
        return PLACEHOLDER
    text = "".join(_nearest_text(part, known) for part in plainer)
    return PLACEHOLDER if PLACEHOLDER in text else text


def _plainer(character: str) -> str:
    """One step towards ASCII: ℃ gives °C, and é gives e."""
    if character in _NEAREST:
        return _NEAREST[character]
    if character.isdecimal():  # the numerals of other scripts
        return str(unicodedata.decimal(character))
    if unicodedata.category(character) in _INVISIBLE:
        return ""
    parts = unicodedata.normalize("NFKD", character)
    if _NEAREST.get(parts) == character:  # micro and mu would lead to each other for good
        return character
    if any(part.isdecimal() for part in parts):  # 10² must not become 102, nor 1½ 11/2
        return character
    if not character.isalpha() and any(map(unicodedata.combining, parts)):
        return character  # ≠ is not an = with an accent
    return parts
