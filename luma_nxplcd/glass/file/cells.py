"""The names in a cell of a pin table."""

import re

from ...errors import PanelError
from ...wording import brief
from ..parts import MAX_NAME

_BLANKS = "-‐‑‒–—―−_\\/─ "
_NOT_CONNECTED = ("nc", "nc.", "n.c", "n.c.", "n/c", "n/c.", "n/a")
#: km/h is one icon, not two tied ones.
_UNIT = r"[^\W\d]+/(h|s|min|l|L|H|S|MIN|m[23²³]?|kg|dl|dL|cm[2²]?)"
#: 1BC and ADEG1 are tied strokes, but 1CA is an apostrophe, and CD1 and AC2 are icons.
_JOINED = (
    r"(?P<number_before>\d{1,4})(?!CA$)(?P<after_number>[A-G]{2,7})"
    r"|(?P<before_number>BC|[A-G]{3,7})(?P<number_after>\d{1,4})"
)
#: 1B 1C and B1 C1.
_SPACED = r"\d+[A-G]( \d+[A-G])+|[A-G]\d+( [A-G]\d+)+"
_STROKE = r"(?P<number>\d+)[A-Za-z]"
_BARE_LETTERS = frozenset("ABCDEFGabcdefg")


def split_cell(cell: str) -> tuple[str, ...]:
    """The names in a cell: none, one, or several that are tied, as in "2A/2D" and "1B/C"."""
    cell = " ".join(cell.split())
    if not cell.strip(_BLANKS) or cell.lower() in _NOT_CONNECTED:
        return ()
    names: list[str] = []
    for name in _parts(cell):
        if len(name) > MAX_NAME:
            raise PanelError(f"the name {brief(name)} is over {MAX_NAME} characters; shorten it")
        stroke_before = re.fullmatch(_STROKE, names[-1]) if names else None
        if stroke_before and name in _BARE_LETTERS:
            name = stroke_before["number"] + name
        names.append(name)
    names += _joined_strokes(cell)
    return tuple(dict.fromkeys(names or [cell]))


def _parts(cell: str) -> list[str]:
    if cell.isalnum() or ("/" in cell and re.fullmatch(_UNIT, cell)):
        return [cell]
    separator = " " if re.fullmatch(_SPACED, cell) else "[/,]"
    return [part.strip() for part in re.split(separator, cell) if part.strip()]


def _joined_strokes(cell: str) -> list[str]:
    """1B and 1C for 1BC."""
    letters = cell.strip("0123456789")
    if len(letters) < 2 or letters == "CA" or not _BARE_LETTERS.issuperset(letters):
        return []
    joined = re.fullmatch(_JOINED, cell)
    if not joined:
        return []
    letters = joined["after_number"] or joined["before_number"]
    if len(set(letters)) < len(letters):
        return []
    before, after = joined["number_before"] or "", joined["number_after"] or ""
    return [before + letter + after for letter in letters]
