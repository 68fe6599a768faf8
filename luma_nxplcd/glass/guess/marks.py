"""Weighs the names of marks against their pins. Where they agree, there is no doubt."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...wording import listing
from ..file.digits import Entry
from ..names import Names
from .clues import Clue, Pins, Place
from .mark_names import EIGHTH_LETTER, Family

_NOUNS = {".": "point", ",": "comma", ":": "colon", "'": "apostrophe"}


class _Wording(NamedTuple):
    of_one: str
    of_several: str


_TAKEN = _Wording(
    "is taken as the {noun} after digit {digits}", "are taken as the {noun}s after digits {digits}"
)
_NOT_USED = _Wording(
    "may be a {noun}, but is not used as one", "may be {noun}s, but are not used as such"
)
_NAME_SAYS = _Wording("its name says after digit {digits}", "their names say after digits {digits}")
_NAME_IS_SILENT = _Wording("no digit has its number", "no digits have their numbers")
_PIN_SAYS = _Wording("its pin says after digit {digits}", "their pins say after digits {digits}")
_PIN_SAYS_BEFORE = _Wording(
    "its pin says before digit {digits}", "their pins say before digits {digits}"
)
_SHARES_A_PIN = _Wording(
    "it shares a pin with digit {digits}", "they share pins with digits {digits}"
)
_PIN_IS_SILENT = _Wording(
    "its pin does not tell where it is", "their pins do not tell where they are"
)
_MAY_BE_A_STROKE = _Wording(
    "it could also be an eighth stroke", "they could also be eighth strokes"
)
_MAY_BE_AN_ICON = _Wording("it could be an icon", "they could be icons")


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
        if family.are_strokes:
            return [Verdict(name, None, False) for name in family.members]
        clues = {name: self._clue(name, family) for name in family.members}
        if family.is_serial:
            return self._weigh_serial(family, clues)
        return self._weigh_numbered(family, clues)

    def gives_way(self, family: Family) -> bool:
        """Whether others choose first. COL1 gives way to COL, unless its pin shows its place."""
        if family.mark != ":" or family.form != "A1":
            return False
        return not any(
            verdict.place and verdict.place == self._clue(verdict.name, family).gap
            for verdict in self.weigh(family)
        )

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
        if family.mark == ":":  # it takes any pin that has room
            return False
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
            if self._is_main_colon(family, clues) and (middle := self.middle()):
                return [self._weigh_main_colon(family, *gaps.popitem(), middle)]
        all_have_a_gap = None not in gaps.values() and len(set(gaps.values())) == len(gaps)
        verdicts = []
        for name, gap in gaps.items():
            agrees = gap is not None and gap == family.members[name]
            is_sure = agrees or (all_have_a_gap and family.form == "A")
            verdicts.append(Verdict(name, gap if agrees or all_have_a_gap else None, is_sure))
        return verdicts

    def _is_main_colon(self, family: Family, clues: Mapping[str, Clue]) -> bool:
        """COL is. COL1 is if it is alone, unless its pin is before the first digit."""
        if len(clues) != 1:
            return False
        [clue] = clues.values()
        is_in_front = clue.gap is not None and clue.gap.number < 0
        return family.form == "A" or not is_in_front

    def _weigh_main_colon(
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
        """What was assumed of some doubtful marks. Those with like evidence share a sentence."""
        alike: dict[tuple[object, ...], list[Verdict]] = {}
        for verdict in verdicts:
            kind = (verdict.place is None, *self._evidence(family, verdict))
            alike.setdefault(kind, []).append(verdict)
        return " ".join(self._explain(family, group) for group in alike.values())

    def _evidence(self, family: Family, verdict: Verdict) -> dict[_Wording, Place | None]:
        """The reasons for a doubt, each with the place that it speaks of."""
        if family.word == EIGHTH_LETTER:
            return {_MAY_BE_A_STROKE: None}
        named, clue = family.members[verdict.name], self._clue(verdict.name, family)
        reasons: dict[_Wording, Place | None] = {}
        if not family.is_serial and (named is None or named != verdict.place):
            reasons[_NAME_SAYS if named else _NAME_IS_SILENT] = named
        if clue.gap and (family.mark != ":" or self._is_inner(clue.gap)):
            reasons[_PIN_SAYS if clue.gap.number >= 0 else _PIN_SAYS_BEFORE] = clue.gap
        elif clue.shares_with and not clue.gap and named not in clue.shares_with:
            reasons[_SHARES_A_PIN] = min(clue.shares_with)
        else:
            reasons[_PIN_IS_SILENT] = None
        if family.is_weak or family.is_serial:
            reasons[_MAY_BE_AN_ICON] = None
        return reasons

    def _explain(self, family: Family, verdicts: Sequence[Verdict]) -> str:
        def fill(wording: _Wording, places: Sequence[Place | None]) -> str:
            labels = [self._rows[p.field][max(p.number, 0)].label for p in places if p]
            template = wording.of_one if len(verdicts) == 1 else wording.of_several
            return template.format(noun=_NOUNS[family.mark], digits=listing(labels, "and"))

        evidence = [self._evidence(family, verdict) for verdict in verdicts]
        reasons = [fill(wording, [own[wording] for own in evidence]) for wording in evidence[0]]
        places = [verdict.place for verdict in verdicts]
        names = listing([verdict.name for verdict in verdicts], "and")
        return f"{names} {fill(_TAKEN if places[0] else _NOT_USED, places)}: {'; '.join(reasons)}."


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
