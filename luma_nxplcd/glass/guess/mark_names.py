"""The elements that are named like marks, and the digits that their names point to."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..file.digit_names import BEYOND, Name, take_apart
from ..file.digits import Digits, Entry
from .clues import Place

#: On digits of seven strokes, some makers call the point H.
EIGHTH_LETTER = "H"
#: Where a digit has two words for one mark, the earlier one wins.
_WORDS = {
    **dict.fromkeys(("DP", "P", "DOT"), "."),
    **dict.fromkeys(("COMMA", "CM"), ","),
    **dict.fromkeys(("COL", "COLON"), ":"),
    **dict.fromkeys(("CA", "AP", "APOS"), "'"),
    **dict.fromkeys((".", "POINT", "PT", "DEC", "DECIMAL", EIGHTH_LETTER), "."),
    ":": ":",
    "'": "'",
}
#: Without a number, these are more likely icons: cm is a unit.
_NEED_A_NUMBER = ("P", "PT", "DEC", "CM", "CA", "AP", EIGHTH_LETTER)


class Family(NamedTuple):
    """Marks that are named alike, such as DP1, DP2 and DP3."""

    mark: str
    word: str
    form: str  # as in `Name`
    members: dict[str, Place | None]  # by name: the digit of its number, if there is one
    is_serial: bool  # whether its numbers, if it has any, may just count the marks
    are_strokes: bool  # whether they are more likely strokes, as 1H is beside 1I

    @property
    def is_weak(self) -> bool:
        """Whether icons are often named so too."""
        return self.word == EIGHTH_LETTER or (self.word in ("P", "DOT") and self.form == "A1")

    @property
    def is_last_resort(self) -> bool:
        """Whether it is of interest only on glass that has no other points."""
        return self.word == EIGHTH_LETTER or (self.word == "P" and self.is_serial)


def find_families(
    digits: Digits, rows: Mapping[str, Sequence[Entry]], strokes: Collection[int]
) -> list[Family]:
    """The surest names first. ``strokes`` are the elements that the digits have taken."""
    places = {
        (entry.named.prefix, entry.named.number): Place(field, number)
        for field, row in rows.items()
        for number, entry in enumerate(row)
        if entry.named and entry.digit
    }
    numbers = {(digit.prefix, digit.number) for digit in digits.named}
    has_ninth = any(_is_ninth_stroke(n) for digit in digits.named for n in digit.letters.values())
    eighths = [digit.letters.get(EIGHTH_LETTER) for digit in digits.named]
    found: dict[tuple[str, str], dict[str, Name]] = {}
    for name in digits.free_names:
        parts = take_apart(name)
        if parts is None or parts.word not in _WORDS:
            continue
        is_stroke = parts.word in ("P", EIGHTH_LETTER) and digits.names.exact[name] in strokes
        if is_stroke or (parts.number is None and parts.word in _NEED_A_NUMBER):
            continue
        if parts.word != EIGHTH_LETTER or name in eighths:
            found.setdefault((parts.word, parts.form), {})[name] = parts

    families = []
    for word, form in sorted(found, key=lambda key: _rank(*key)):
        keys = {name: _digit_of(parts, numbers) for name, parts in found[word, form].items()}
        # In COL2 the number is a serial one. So it is in P1 to P20 on a glass of six digits.
        outnumber = word == "P" and not numbers >= set(keys.values())
        is_serial = form == "A" or (form == "A1" and (_WORDS[word] == ":" or outnumber))
        members = {
            name: places.get(key)
            for name, key in keys.items()
            if is_serial or key in places or key not in numbers  # else its digit is in no field
        }
        are_strokes = word == EIGHTH_LETTER and has_ninth
        families.append(Family(_WORDS[word], word, form, members, is_serial, are_strokes))
    return families


def _is_ninth_stroke(name: str) -> bool:
    """Beside one of these, an H is a stroke too. But K1, S1 and T1 are more often icons."""
    parts = take_apart(name)
    if parts is None or parts.word not in BEYOND - {EIGHTH_LETTER}:
        return False
    return parts.form != "A1" or parts.word in ("I", "J")


def _rank(word: str, form: str) -> tuple[bool, int, bool]:
    """Numbered names come before bare ones, and 1DP before DP1."""
    return form == "A", list(_WORDS).index(word), form != "1A"


def _digit_of(name: Name, numbers: Collection[tuple[str, int]]) -> tuple[str, int]:
    """DP1 goes with the strokes D1A to D1G too, if all digits have that prefix."""
    prefixes = {prefix for prefix, _ in numbers}
    prefix = prefixes.pop() if len(prefixes) == 1 and not name.prefix else name.prefix
    return prefix, -1 if name.number is None else name.number
