"""Tells a slip of the fingers from the name of an icon."""

import re

from ...glass.parts import ALL_STROKES, STROKES
from .guesses import MARK_WORDS, PART

ICON = "icon "  # typed before a name, it says that the name is meant as it stands
_MISSPELT_MARKS = {".": "DP", "P": "DP", "DOT": "DP", "POINT": "DP", ":": "COL", "COLON": "COL"}
_NUMBER_FIRST = re.compile(r"(?P<digit>\d{1,3})[-_ ]*(?P<word>[A-Z]{1,5}[12]?|[.:])")
_NUMBER_LAST = re.compile(r"(?P<word>[A-Z]+)[-_ ]*(?P<digit>\d{1,3})")


def query_for(name: str, kind: int | None, has_digits: bool = True) -> str | None:
    """What to say to a name that is probably a slip. ``kind`` is None where it is not known.

    >>> query_for("1 d", 7)
    'did you mean 1D? For an icon, type: icon 1 d'
    >>> query_for("1d", 7), query_for("bell", 7)
    (None, None)
    """
    advice = None
    if name.upper() in ("Y", "YES", "N", "NO"):
        advice = "type what is lit, or only Enter for nothing."
    elif has_digits:
        advice = _advice(name.upper(), kind)
    return advice and f"{advice} For an icon, type: {ICON}{name}"


def _advice(name: str, kind: int | None) -> str | None:
    strokes = STROKES[kind] if kind else ALL_STROKES
    words = {*(stroke.upper() for stroke in strokes), *"ADG", *MARK_WORDS}
    if PART.fullmatch(name):
        return None
    if name.isdecimal():
        return "add the stroke's letter, as in 1A."
    if (word := _MISSPELT_MARKS.get(name, name)) in words:
        return f"which digit? Put its number first, as in 1{word}."
    for form in (_NUMBER_FIRST, _NUMBER_LAST):
        match = form.fullmatch(name)
        if match and (word := _MISSPELT_MARKS.get(match["word"], match["word"])) in words:
            return f"did you mean {match['digit']}{word}?"
    if _NUMBER_FIRST.fullmatch(name):
        return "the key has no such letter."
    return None
