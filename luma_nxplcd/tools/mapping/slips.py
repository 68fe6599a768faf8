"""Tells a slip of the fingers from the name of an icon.

A likely slip, such as "d" or "1 d", is asked about again. From a pipe, --step saves it with a
warning, so that the following lines stay in step.
"""

import re

from ...glass.file.cells import split_cell
from ...glass.parts import ALL_STROKES, STROKES
from .guesses import MARK_WORDS, PART

ICON = "icon "  # typed before a name, it says that the name is meant as it stands
_MISSPELT_MARKS = {".": "DP", "P": "DP", "DOT": "DP", "POINT": "DP", ":": "COL", "COLON": "COL"}
_NUMBER_FIRST = re.compile(r"(?P<digit>\d{1,3})[-_ ]*(?P<word>[A-Z]{1,5}[12]?|[.:])")
_NUMBER_LAST = re.compile(r"(?P<word>[A-Z]+)[-_ ]*(?P<digit>\d{1,3})")


def query_for(reply: str, kind: int | None, may_have_digits: bool) -> str | None:
    """What to say to a reply that is probably a slip. ``kind`` is None where it is not known.

    >>> query_for("1 d", 7, True)
    'did you mean 1D? For an icon, type: icon 1 d'
    >>> query_for("1d", 7, True), query_for("bell", 7, True)
    (None, None)
    """
    if reply.lower().startswith(ICON):
        return None
    if reply.lower() == ICON.strip():
        return "give the icon a name, as in: icon bell"
    names = [reply] if reply in ("-", "+") else split_cell(reply)
    if len(names) > 1:
        names = [name for name in names if name != reply]  # 1BC is 1B, 1C and itself
    for name in names:
        if name in ("-", "+"):
            return "type MINUS or PLUS for a sign, or only Enter for nothing"
        as_icon = f"For an icon, type: {ICON}{name}"
        if name.upper() in ("Y", "YES", "N", "NO"):
            return f"type what is lit, or only Enter for nothing. {as_icon}"
        if may_have_digits and (advice := _advice(name.upper(), kind)):
            return f"{advice} {as_icon}"
    return None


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
