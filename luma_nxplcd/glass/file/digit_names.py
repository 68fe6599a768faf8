"""What the names of elements say: 1A, A1 and D1A are all stroke A of a digit."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

OUTER = frozenset("ABCDEFG")
#: The letters of further strokes. P is not among them, since it is more often a point.
BEYOND = frozenset([*"HIJKLMNOQRSTU", "A1", "A2", "D1", "D2", "G1", "G2"])

_NUMBER = r"(?P<number>\d{1,4})"
_WORD = r"(?P<word>[A-Z]+|[ADG][12]|[.:'])"
_FORMS = {
    "1A": rf"{_NUMBER}[-_ ]?{_WORD}",
    "A1": rf"(?P<word>[A-Z]+|[.:])[-_ ]?{_NUMBER}",
    "D1A": rf"(?P<prefix>[A-Z]+|\d\d?[-_.])[-_ ]?{_NUMBER}[-_ .]?{_WORD}",
    "SEG_A1": rf"(?P<prefix>[A-Z]+)[-_ ](?P<word>[A-Z]+)[-_ ]?{_NUMBER}",
    "A": rf"{_WORD}(?:#\d+)?",  # a table's reader calls the second DP "DP#2"
}
_REMARK = re.compile(r"(?P<name>.*?) ?\((?P<remark>[^()]+)\)")
_REMARKS_FOR_A_POINT = ("POINT", "DECIMAL POINT", "DECIMAL", "DOT", "DP")
_FEW_LETTERS = 3
_LEAST_ALIKE = 5  # names, for them to be alike by more than chance


class Name(NamedTuple):
    """A name, taken apart."""

    form: str  # a key of _FORMS
    prefix: str
    number: int | None
    word: str  # in capitals


class NamedDigit(NamedTuple):
    """The elements whose names go with one number."""

    prefix: str
    number: int
    letters: Mapping[str, str]  # the name of the element for each letter or word
    is_seven: bool  # whether its letters need no explanation

    @property
    def entry(self) -> int | str:
        """As it stands in a field's ``digits``: 1, or "D1"."""
        return f"{self.prefix}{self.number}" if self.prefix else self.number


def remark_in(name: str) -> str | None:
    """In capitals: MINUS for "S1 (minus)"."""
    match = _REMARK.fullmatch(name.upper())
    return match["remark"] if match else None


@lru_cache(maxsize=1024)
def take_apart(name: str) -> Name | None:
    """
    >>> take_apart("dig2_dp")
    Name(form='D1A', prefix='DIG', number=2, word='DP')
    """
    capitals = name.upper()
    remark = remark_in(name)  # which says more than the name
    if remark == "COLON":
        capitals = ":"
    elif remark in _REMARKS_FOR_A_POINT:
        numbered = re.match(r"(\d+)D?P\b|DP(\d+)\b", capitals)
        capitals = f"{numbered[1] or numbered[2]}POINT" if numbered else "POINT"
    if "D.P" in capitals:
        capitals = re.sub(r"D\.P\.?", "POINT", capitals)
    for form, pattern in _FORMS.items():
        if match := re.fullmatch(pattern, capitals):
            found = match.groupdict()
            number = int(found["number"]) if "number" in found else None
            return Name(form, found.get("prefix", ""), number, found["word"])
    return None


_Groups = dict[tuple[str, int], dict[str, str]]  # the letters, by prefix and number


def find_digits(names: Iterable[str]) -> list[NamedDigit]:
    """In the order of their prefixes and numbers."""
    by_form: dict[str, _Groups] = {form: {} for form in _FORMS}
    for name in names:
        if parts := take_apart(name):
            number = 1 if parts.number is None else parts.number
            letters = by_form[parts.form].setdefault((parts.prefix, number), {})
            letters.setdefault(parts.word, name)

    # A1 is an icon on glass that writes 1A, and S1, T1 or W1 may be one on glass that writes A1.
    usual, strays = _digits_among(by_form["1A"]), 2
    if not _has_whole_digit(usual) and _has_whole_digit(others := _digits_among(by_form["A1"])):
        usual, strays = usual | others, 4
    digits = [_named(key, letters, strays) for key, letters in usual.items()]

    prefixed = _digits_among(by_form["SEG_A1"] | by_form["D1A"])
    for key, letters in prefixed.items():
        if _has_whole_digit({k: own for k, own in prefixed.items() if k[0] == key[0]}):
            digits.append(_named(key, letters, strays=2))
    if not digits:
        lone = by_form["A"].items()
        digits = [_named(key, letters, strays=4) for key, letters in lone if set(letters) >= OUTER]
    return sorted(digits, key=lambda digit: (digit.prefix, digit.number))


def almost_digits(names: Iterable[str]) -> list[str]:
    """Those that differ only by a letter from A to G, as the strokes of a digit do.

    >>> almost_digits(["kg", *(f"tens {letter} left" for letter in "abcde")])[:2]
    ['tens a left', 'tens b left']
    """
    alike: dict[tuple[str, str], dict[str, str]] = {}  # by what is before and after the letter
    for name in names:
        for index, letter in enumerate(name):
            if letter.upper() in OUTER:
                alike.setdefault((name[:index], name[index + 1 :]), {})[letter.upper()] = name
    groups = [group for group in alike.values() if len(group) >= _FEW_LETTERS]
    if sum(map(len, groups)) < _LEAST_ALIKE:
        return []
    return list(dict.fromkeys(name for group in groups for name in group.values()))


def _digits_among(groups: _Groups) -> _Groups:
    return {key: letters for key, letters in groups.items() if _is_digit(letters)}


def _is_digit(letters: Iterable[str]) -> bool:
    outer = {letter[0] for letter in letters if letter in OUTER or letter in BEYOND} & OUTER
    return len(outer) >= 4 or outer == {"B", "C"}


def _has_whole_digit(groups: _Groups) -> bool:
    return any(len(OUTER & set(letters)) > 2 for letters in groups.values())


def _named(key: tuple[str, int], letters: dict[str, str], strays: int) -> NamedDigit:
    """Up to ``strays`` further letters are taken for icons or marks, not for strokes."""
    beyond = BEYOND & set(letters)
    is_seven = len(beyond) <= strays and not any(len(letter) == 2 for letter in beyond)
    return NamedDigit(*key, letters, is_seven)
