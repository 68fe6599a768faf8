"""The letters that makers give the strokes of 14- and 16-segment digits.

A known lettering is refused if the glass lacks one of its letters, or has one more. A table of the
user's own may leave strokes out. With neither, the glass lights by name and shows no text.
"""

from collections.abc import Collection, Mapping

from ...errors import PanelError
from ...wording import listing, suggestion
from ..parts import ALL_STROKES
from .digit_names import BEYOND, OUTER
from .values import table, text

LETTERINGS = {
    "linux": {stroke: stroke.upper() for stroke in ALL_STROKES},
    "vim878": {"g1": "G", "g2": "K", "h": "H", "i": "I", "j": "J", "k": "N", "l": "M", "m": "L"},
    "vim828": {"g1": "G", "g2": "K", "h": "H", "i": "I", "j": "J", "k": "L", "l": "M", "m": "N"},
    "st": {"g1": "G", "g2": "M", "h": "H", "i": "J", "j": "K", "k": "Q", "l": "P", "m": "N"},
}
_INNER = ("g1", "g2", "h", "i", "j", "k", "l", "m")

Lettering = Mapping[str, str]  # the letter of each stroke


def read_lettering(value: object) -> dict[str, str] | None:
    """Those of the outer ring are their own unless stated."""
    if value is None:
        return None
    if isinstance(value, str):
        if value.lower() not in LETTERINGS:
            raise PanelError(f"unknown lettering {value!r}; {suggestion(value, LETTERINGS)}")
        value = LETTERINGS[value.lower()]
    given = {
        stroke: text(f"lettering.{stroke}", letter).upper()
        for stroke, letter in table("lettering", value, ALL_STROKES).items()
    }
    return {s: s.upper() for s in "abcdef" if s.upper() not in given.values()} | given


def unknown_letters(lettering: Lettering, letters: Collection[str]) -> set[str]:
    """The strokes of a digit that the lettering has no place for."""
    return set((OUTER | BEYOND) & set(letters) - set(lettering.values()))


def missing_letters(lettering: Lettering, letters: Collection[str]) -> list[str]:
    """The inner strokes that the lettering expects, and a digit lacks."""
    return [lettering[s] for s in _INNER if s in lettering and lettering[s] not in letters]


def what_it_needs(letters: Collection[str]) -> str:
    """For a digit that is not yet explained: what it is, and how to say what its letters mean."""
    fitting = []
    for name in LETTERINGS:
        lettering = read_lettering(name) or {}
        if not unknown_letters(lettering, letters) and not missing_letters(lettering, letters):
            fitting.append(repr(name))
    strokes = (OUTER | BEYOND) & set(letters)
    is_standard = len(strokes) in (14, 16) or ("P" in letters and len(strokes) in (13, 15))
    if fitting or is_standard:
        choices = f"{listing(fitting)} or " if fitting else ""
        return (
            "14- or 16-segment digits, whose letters differ from maker to maker; set lettering to"
            f" {choices}a table of your own"
        )
    return (
        f"digits of {len(strokes)} strokes, which is no standard set; say under [kinds] which of"
        " them make up each standard stroke"
    )
