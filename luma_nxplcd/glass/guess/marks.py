"""Weighs the names of marks against their pins. Where they agree, there is no doubt."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...wording import listing
from ..file.digits import Entry
from ..names import Names
from .clues import Clue, Pins, Place
from .mark_names import EIGHTH_LETTER, Family

_NOUNS = {".": "point", ",": "comma", ":": "colon", "'": "apostrophe"}
_MOST_SPELT_OUT = 4


class Verdict(NamedTuple):
    """On one element."""

    name: str
    place: Place | None  # the digit that it follows; None leaves it an icon
    is_sure: bool


class Judge:
    """Places the marks of one glass."""

    def __init__(self, rows: Mapping[str, Sequence[Entry]], pins: Pins, names: Names) -> None:
        self._rows = rows
        self._pins = pins
        self._names = names

    def weigh(self, family: Family) -> list[Verdict]:
        """The best place for each of its members."""
        clues = {name: self._clue(name, family) for name in family.members}
        if family.is_serial:
            return self._weigh_serial(family, clues)
        return self._weigh_numbered(family, clues)

    def _clue(self, name: str, family: Family) -> Clue:
        return self._pins.clue(self._names.exact[name], family.mark)

    def _weigh_numbered(self, family: Family, clues: Mapping[str, Clue]) -> list[Verdict]:
        """Names such as DP2. The name stands, unless the pins tell another story for them all."""
        named = family.members
        agreeing = [name for name, place in named.items() if _agrees(clues[name], place)]
        if not agreeing and self._pins_overrule(family, clues):
            return [Verdict(name, _after_digit(clue.gap), False) for name, clue in clues.items()]
        verdicts = []
        for name, place in named.items():
            has_no_clue = clues[name] == Clue() and place is not None
            is_sure = name in agreeing or (has_no_clue and not family.is_weak)
            verdicts.append(Verdict(name, place, is_sure and family.word != EIGHTH_LETTER))
        return verdicts

    def _pins_overrule(self, family: Family, clues: Mapping[str, Clue]) -> bool:
        gaps = [clue.gap for clue in clues.values()]
        if None in gaps or len(set(gaps)) < len(gaps) or not any(map(self._is_inner, gaps)):
            return False
        places = [place for place in family.members.values() if place]
        if any(family.members[name] in clue.shares_with for name, clue in clues.items()):
            # They share their own digits' left pins. That alone is too little to move them.
            has_last = any(not self._is_inner(place) for place in places)
            return has_last and all(place.number > 0 for place in places)
        return True

    def _weigh_serial(self, family: Family, clues: Mapping[str, Clue]) -> list[Verdict]:
        """Names such as COL2 and DP, which leave it to the pin."""
        if family.word == "P":  # so many that some are icons, and nothing tells which
            return [Verdict(n, None, not self._is_inner(clue.gap)) for n, clue in clues.items()]
        gaps = {name: _after_digit(clue.gap) for name, clue in clues.items()}
        if family.mark == ":":  # none follows the last digit; that pin just had room for it
            gaps = {name: gap if self._is_inner(gap) else None for name, gap in gaps.items()}
            if len(gaps) == 1 and (middle := self.middle()):
                return [self._weigh_only_colon(family, *gaps.popitem(), middle)]
        all_have_a_gap = None not in gaps.values() and len(set(gaps.values())) == len(gaps)
        verdicts = []
        for name, gap in gaps.items():
            agrees = gap is not None and gap == family.members[name]
            is_sure = agrees or (all_have_a_gap and family.form == "A")
            verdicts.append(Verdict(name, gap if agrees or all_have_a_gap else None, is_sure))
        return verdicts

    def _weigh_only_colon(
        self, family: Family, name: str, gap: Place | None, middle: Place
    ) -> Verdict:
        is_clock = len(self._rows[middle.field]) in (2, 4)
        if gap is not None and gap in (middle, family.members[name]):
            return Verdict(name, gap, True)
        if gap is None:
            return Verdict(name, middle, is_clock and family.form == "A")
        return Verdict(name, middle if is_clock else gap, False)

    def middle(self) -> Place | None:
        """The gap in the middle of the only field."""
        if len(self._rows) != 1:
            return None
        ((field, row),) = self._rows.items()
        return Place(field, max(0, len(row) // 2 - 1))

    def _is_inner(self, gap: Place | None) -> bool:
        return gap is not None and 0 <= gap.number < len(self._rows[gap.field]) - 1

    def field_of(self, family: Family, verdict: Verdict) -> str:
        """The field that a mark is in, or most likely would be."""
        gap = self._clue(verdict.name, family).gap
        place = verdict.place or gap or family.members[verdict.name]
        return place.field if place else next(iter(self._rows))

    def explain(self, family: Family, verdicts: Sequence[Verdict]) -> str:
        """What was assumed of some doubtful marks, and on what evidence."""
        told = [self._explain(family, verdict) for verdict in verdicts[:_MOST_SPELT_OUT]]
        if rest := [verdict.name for verdict in verdicts[_MOST_SPELT_OUT:]]:
            told.append(f"Likewise {listing(rest, 'and')}.")
        return " ".join(told)

    def _explain(self, family: Family, verdict: Verdict) -> str:
        name, place, noun = verdict.name, verdict.place, _NOUNS[family.mark]
        named, clue = family.members[name], self._clue(name, family)
        reasons = []
        if named and named != place and not family.is_serial:
            reasons.append(f"its name says {self._words_for(named)}")
        if clue.gap and (family.mark != ":" or self._is_inner(clue.gap)):
            reasons.append(f"its pin says {self._words_for(clue.gap)}")
        elif clue.shares_with and not clue.gap and named not in clue.shares_with:
            field, number = min(clue.shares_with)
            reasons.append(f"it shares a pin with digit {self._rows[field][number].label}")
        else:
            reasons.append("its pin does not tell where it is")
        if family.word == EIGHTH_LETTER:
            reasons = ["it could also be an eighth stroke"]
        elif family.is_weak or family.is_serial:
            reasons.append("it could be an icon")
        if place:
            return f"{name} is taken as the {noun} {self._words_for(place)}: {'; '.join(reasons)}."
        return f"{name} may be a {noun}, but is not used as one: {'; '.join(reasons)}."

    def _words_for(self, gap: Place) -> str:
        row = self._rows[gap.field]
        if gap.number < 0:
            return f"before digit {row[0].label}"
        return f"after digit {row[gap.number].label}"


def _agrees(clue: Clue, named: Place | None) -> bool:
    """Whether the pin fits a mark that follows this digit."""
    if named is None:
        return False
    if clue.gap is not None:
        return clue.gap == named
    return bool(clue.shares_with & {named, named._replace(number=named.number + 1)})


def _after_digit(gap: Place | None) -> Place | None:
    """A field has no place for a mark before its first digit."""
    return gap if gap is not None and gap.number >= 0 else None
