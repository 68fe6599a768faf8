"""All that differs in format 1, which is also how the keywords of `Panel` are read.

It has the same keys as format 2. But it knows fewer names, it places marks by their names alone,
and the marks that it states are added to the guessed ones.

Only 1A and A1 name strokes. Where keywords with no ``format`` would give other digits or marks in
format 2, a warning says so, and ``format=1`` or ``format=2`` settles it.
"""

from collections.abc import Mapping
from typing import Any

from ..glass.file.digit_names import NamedDigit, take_apart
from ..glass.file.digits import read_part
from ..glass.file.fields import PartialMarks
from ..glass.glass import Glass
from ..glass.guess.clues import Place
from ..glass.guess.fields import Guess
from ..glass.guess.mark_names import Family
from ..glass.guess.marks import Judge, Verdict
from ..glass.parts import MARKS, Doubt

_STROKE_FORMS = ("1A", "A1")
_MARK_FORMS = (*_STROKE_FORMS, "A")
_MARK_WORDS = ("DP", "P", "DOT", "COMMA", "CM", "COL", "COLON", "CA", "AP", "APOS")


def migrate(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The same keys, in the terms of format 2. What is malformed is left for their readers."""
    fields = keys.get("fields")
    if not isinstance(fields, Mapping):
        return dict(keys)
    return {**keys, "fields": {name: _migrate_field(field) for name, field in fields.items()}}


def _migrate_field(field: object) -> object:
    if not isinstance(field, Mapping):
        return field
    return {
        key: PartialMarks(value) if key in MARKS and isinstance(value, Mapping) else value
        for key, value in field.items()
    }


class Format1Guess(Guess):
    """The result is that of format 1, but the doubts of format 2 are still raised."""

    def _usable_digits(self) -> list[NamedDigit]:
        return [digit for digit in self._digits.named if _is_known(digit)]

    def _with_half_digit_last(self, field: str, entries: list[int | str]) -> list[int | str]:
        told = f"Digit {entries[-1]} is taken as the rightmost, though it is a half digit."
        self._doubt(field, "digits", told)
        return entries

    def _lettering_does_not_fit(self, told: str) -> None:
        self.doubts.append(Doubt(("lettering",), f"The lettering {told}."))

    def _sign_word(self, name: str) -> str:
        return name.lower()

    def _weigh(self, family: Family, judge: Judge) -> list[Verdict]:
        verdicts = []
        for name, best_place, is_sure in judge.weigh(family):
            place = self._place_by_name(name, family, judge)
            verdicts.append(Verdict(name, place, is_sure and place == best_place))
        return verdicts

    def _place_by_name(self, name: str, family: Family, judge: Judge) -> Place | None:
        if family.form == "A":
            return judge.middle() if name.upper() in ("COL", "COLON") else None
        place = family.members[name]
        if place is None or family.is_serial:
            return None
        if family.word in _MARK_WORDS and family.form in _MARK_FORMS:
            return place
        # A digit with newer names is in a field only if the file lists it. Its marks come along.
        digit = self._rows[place.field][place.number].named
        return place if digit and not _is_known(digit) else None

    def _is_spoken_for(self, element: int, family: Family, marks: Mapping[str, Any]) -> bool:
        """One that is stated as another mark keeps the role of its name too."""
        if element not in self._stated:
            return False
        parts = [read_part("marks", value, self._names) for value in marks.values()]
        return family.is_serial or (element,) in parts


def _is_known(digit: NamedDigit) -> bool:
    names = map(take_apart, digit.letters.values())
    return all(name and name.form in _STROKE_FORMS for name in names)


def notice(glass: Glass, in_format_2: Glass | None) -> str | None:
    """What to say if the same keywords give another glass in format 2, or none."""
    if in_format_2 is None:
        difference = "would refuse them"
    elif _digit_count(in_format_2) > _digit_count(glass):
        difference = f"would find more digits ({_digit_count(in_format_2)})"
    elif _roles(in_format_2) != _roles(glass):
        difference = "would arrange the digits or their marks differently"
    else:
        return None
    return (
        f"{glass.name}: the keywords are read as in format 1, and format 2 {difference}."
        " Add format=2 for that reading, or format=1 to keep this one."
    )


def _digit_count(glass: Glass) -> int:
    return sum(len(field.digits) for field in glass.fields.values())


def _roles(glass: Glass) -> list[object]:
    """What each element is in the fields, whatever it looks like."""
    return [
        (name, field.signs, field.needs, [(digit.strokes, digit.marks) for digit in field.digits])
        for name, field in glass.fields.items()
    ]
