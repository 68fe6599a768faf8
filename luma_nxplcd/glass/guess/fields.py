"""Fills in whatever a description leaves open about its fields."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...errors import PanelError
from ...wording import listing
from ..file.digit_names import OUTER, NamedDigit, almost_digits, remark_in, take_apart
from ..file.digits import Digits, read_part
from ..file.fields import DEFAULT_FIELD, FIELD_KEYS, PartialMarks
from ..file.lettering import missing_letters
from ..file.values import table
from ..parts import MARKS, SIGNS, Doubt, Element
from .clues import Pins, Place
from .mark_names import Family, find_families
from .marks import Judge, Verdict

_KEY_OF_MARK = {mark: key for key, mark in MARKS.items()}
#: These may be signs, or icons. Only MINUS, on glass with one field, is taken for granted.
_LIKE_A_MINUS = ("MINUS", "NEG", "NEGATIVE", "SIGN", "MINUS SIGN")
_MOST_NAMED = 7


def _field_name(prefix: str) -> str:
    """For the digits with a prefix: "top" for TOP1A, and "row2" for 2.1A."""
    return prefix.lower() if prefix.isalpha() else f"row{prefix[:-1]}"


class Guess:
    """Its ``fields`` state everything. Its ``doubts`` say what may be wrong."""

    def __init__(
        self, keys: Mapping[str, Any], digits: Digits, elements: Sequence[Element]
    ) -> None:
        self.doubts: list[Doubt] = []
        self._digits, self._names = digits, digits.names
        self._given = {
            name: table(f"fields.{name}", field, FIELD_KEYS)
            for name, field in table("fields", keys.get("fields")).items()
        }
        self.fields = self._with_digits()
        taken: set[object] = set()
        self._rows = {
            name: digits.read_field(f"fields.{name}", field, taken)
            for name, field in self.fields.items()
        }
        if not self._given and "canvas" not in keys:  # in a drawing, the shapes tell
            self._doubt_almost_digits()
        if isinstance(keys.get("lettering"), str):
            self._check_lettering(keys["lettering"])
        if not any(all(entry.digit for entry in row) for row in self._rows.values()):
            return  # until the letters are explained, a mark cannot be told from a stroke
        self._pins = Pins(elements, self._rows)
        self._stated = set(self._stated_elements())
        self._guessed_colons: set[Place] = set()
        self._doubt_the_order()
        self._place_marks(is_drawn="canvas" in keys)
        self._place_signs()

    # Digits.

    def _usable_digits(self) -> list[NamedDigit]:
        return self._digits.named

    def _with_digits(self) -> dict[str, dict[str, Any]]:
        free = self._usable_digits()
        if not self._given:
            prefixes = dict.fromkeys(digit.prefix for digit in free)
            names = {
                p: _field_name(p) if p and len(prefixes) > 1 else DEFAULT_FIELD for p in prefixes
            }
            self._doubt_missing_strokes()
            self._doubt_broken_digits()
            return {
                name: {"digits": self._in_order(name, [d for d in free if d.prefix == prefix])}
                for prefix, name in names.items()
            }
        fields = {}
        for name, given in self._given.items():
            fields[name] = field = dict(given)
            if "digits" not in field:
                field["digits"] = self._in_order(name, free)
            if isinstance(field["digits"], list | tuple | range):
                used = [self._digits.find(entry) for entry in field["digits"]]
                free = [digit for digit in free if digit not in used]
        return fields

    def _in_order(self, field: str, digits: list[NamedDigit]) -> list[int | str]:
        """Lowest number leftmost, unless that would put a half digit at the right end."""
        entries = [digit.entry for digit in digits]
        halves = [digit for digit in digits if OUTER & set(digit.letters) == {"B", "C"}]
        if len(digits) < 3 or halves != digits[-1:]:
            return entries
        return self._with_half_digit_last(field, entries)

    def _with_half_digit_last(self, field: str, entries: list[int | str]) -> list[int | str]:
        told = f"Digit {entries[-1]} is a half digit, so it is taken as the leftmost."
        self._doubt(field, "digits", told)
        return entries[::-1]

    def _doubt_the_order(self) -> None:
        for name, row in self._rows.items():
            if "digits" not in self._given.get(name, {}) and self._pins.run_backwards(name):
                told = f"Digit {row[0].label} is taken as the leftmost: its pins say rightmost."
                self._doubt(name, "digits", told)

    def _doubt_missing_strokes(self) -> None:
        """A clock's first digit needs no F, and a last one that is always 0 needs no G."""
        named = self._digits.named
        missing = []
        for digit in named:
            lacking = "".join(OUTER - set(digit.letters))
            is_usual = (digit, lacking) in ((named[0], "F"), (named[-1], "G"))
            if digit.is_seven and len(lacking) == 1 and not is_usual:
                missing.append(f"digit {digit.entry} has no stroke {lacking}")
        if missing:
            told = f"A name may be mistyped, since {listing(missing, 'and')}. If so, correct it."
            self.doubts.append(Doubt(("pins",), told))

    def _doubt_broken_digits(self) -> None:
        """Those with few strokes, and strokes that are too few for a digit but no chance."""
        known = {digit.number for digit in self._digits.named}
        sparse = [d.entry for d in self._digits.named if len(OUTER & set(d.letters)) in (4, 5)]
        if sparse and all(digit.is_seven for digit in self._digits.named):
            told = f"Digit {listing(sparse, 'and')} lacks several strokes, so it may be no digit."
            self._doubt(DEFAULT_FIELD, "digits", told)
        strokes: dict[int, list[str]] = {}
        for name in self._digits.free_names:
            parts = take_apart(name)
            if parts and parts.form == "1A" and parts.word in OUTER and parts.number not in known:
                strokes.setdefault(parts.number or 0, []).append(name)
        broken = [
            number
            for number, names in strokes.items()
            if known and (len(names) > 2 or min(known) < number < max(known))
        ]
        if broken:
            names = [name for number in broken for name in strokes[number]]
            which = "Digit {} is" if len(broken) == 1 else "Digits {} are"
            told = f"{which.format(listing(broken, 'and'))} left out, for lack of strokes beside"
            self._doubt(DEFAULT_FIELD, "digits", f"{told} {listing(names, 'and')}.", names)

    def _doubt_almost_digits(self) -> None:
        taken = {name for digit in self._digits.named for name in digit.letters.values()}
        taken.update(name for doubt in self.doubts for name in doubt.names)
        if names := almost_digits([name for name in self._digits.free_names if name not in taken]):
            told = (
                f"Named like the strokes of a digit, but taken as icons:"
                f" {listing(names, 'and', _MOST_NAMED)}. If they are strokes, name them like 1A"
                f" to 1G, or list their digits under [fields.{DEFAULT_FIELD}]."
            )
            self.doubts.append(Doubt(("pins",), told, tuple(names)))

    def _check_lettering(self, name: str) -> None:
        """A maker's lettering must fit whole. One's own table may leave strokes out."""
        lettered = [
            entry.named
            for row in self._rows.values()
            for entry in row
            if entry.named and not entry.named.is_seven and entry.digit and not entry.digit.own
        ]
        letters = {letter for digit in lettered for letter in digit.letters}
        missing = missing_letters(self._digits.lettering or {}, letters)
        if lettered and missing:
            self._lettering_does_not_fit(
                f"{name!r} does not fit, since no digit has a stroke {listing(missing)};"
                " choose another, give a table of your own, or describe the digits under [kinds]"
            )

    def _lettering_does_not_fit(self, told: str) -> None:
        raise PanelError(f"lettering: {told}")

    # Marks and signs.

    def _stated_elements(self) -> Iterator[int]:
        for name, given in self._given.items():
            for word in SIGNS:
                yield from read_part(f"fields.{name}.{word}", given.get(word, []), self._names)
            for word in MARKS:
                key = f"fields.{name}.{word}"
                for after, value in table(key, given.get(word)).items():
                    yield from read_part(f"{key}.{after}", value, self._names)

    def _place_marks(self, is_drawn: bool) -> None:
        strokes = {
            element
            for row in self._rows.values()
            for entry in row
            if entry.digit
            for element in entry.digit.elements
        }
        judge = Judge(self._rows, self._pins, self._names)
        for name, field in self.fields.items():
            for word in MARKS:
                if self._is_open(name, word):
                    field[word] = table(f"fields.{name}.{word}", field.get(word))
        for family in sorted(find_families(self._digits, self._rows, strokes), key=judge.gives_way):
            has_points = any(field.get("points") for field in self.fields.values())
            # In a drawing, the shapes have had their say, and a weak name adds nothing.
            if not (family.is_last_resort and has_points) and not (is_drawn and family.is_weak):
                self._place_family(family, judge)
        for field, row in zip(self.fields.values(), self._rows.values(), strict=True):
            order = [entry.label for entry in row]
            for word in MARKS:
                if isinstance(marks := field.get(word), dict) and set(marks) <= set(order):
                    field[word] = {label: marks[label] for label in order if label in marks}

    def _place_family(self, family: Family, judge: Judge) -> None:
        doubtful: dict[str, list[Verdict]] = {}
        for verdict in self._weigh(family, judge):
            field = judge.field_of(family, verdict)
            if family.mark == ":" and verdict.place in self._guessed_colons:
                verdict = Verdict(verdict.name, None, False)  # either of the two may be the colon
            if not self._take(field, family, verdict):
                continue
            if family.mark == ":" and verdict.place:
                self._guessed_colons.add(verdict.place)
            if not verdict.is_sure:
                doubtful.setdefault(field, []).append(verdict)
        for field, verdicts in doubtful.items():
            names = [verdict.name for verdict in verdicts]
            self._doubt(field, _KEY_OF_MARK[family.mark], judge.explain(family, verdicts), names)

    def _weigh(self, family: Family, judge: Judge) -> list[Verdict]:
        return judge.weigh(family)

    def _is_spoken_for(self, element: int, family: Family, marks: Mapping[str, Any]) -> bool:
        """Whether what is stated keeps an element from joining these ``marks`` of a field."""
        return element in self._stated

    def _is_open(self, field: str, word: str) -> bool:
        given = self._given.get(field, {}).get(word)
        return given is None or isinstance(given, PartialMarks)

    def _take(self, field: str, family: Family, verdict: Verdict) -> bool:
        """Enter a mark in its field. False if what is stated, or better named, overrules it."""
        word, element = _KEY_OF_MARK[family.mark], self._names.exact[verdict.name]
        if not self._is_open(field, word) or not all(e.digit for e in self._rows[field]):
            return False
        marks = self.fields[field][word]
        if self._is_spoken_for(element, family, marks):
            return False
        if verdict.place is None:
            return True
        label = self._rows[field][verdict.place.number].label
        return bool(marks.setdefault(label, verdict.name) == verdict.name)

    def _place_signs(self) -> None:
        first = next(iter(self.fields))
        free = [n for n in self._digits.free_names if self._names.exact[n] not in self._stated]
        for name in sorted(free, key=lambda name: name.lower() not in SIGNS):
            if len(self.fields) == 1 and (word := self._sign_word(name)) in SIGNS:
                self.fields[first].setdefault(word, name)
        alike = [name for name in free if (remark_in(name) or name.upper()) in _LIKE_A_MINUS]
        if alike and not any("minus" in field for field in self.fields.values()):
            told = f"{listing(alike)} may be the minus sign, but is not used as one."
            self._doubt(first, "minus", told, alike)

    def _sign_word(self, name: str) -> str:
        return (remark_in(name) or name).lower()

    def _doubt(self, field: str, key: str, told: str, names: Sequence[str] = ()) -> None:
        cure = f"If that is wrong, correct {key} under [fields.{field}]."
        self.doubts.append(Doubt(("fields", field, key), f"{told} {cure}", tuple(names)))
