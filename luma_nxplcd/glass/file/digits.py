"""From an entry in a field's ``digits`` to the elements of its strokes, by names or ``[kinds]``."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ...errors import PanelError
from ...wording import brief, listing, suggestion
from ..names import Names
from ..parts import ALL_STROKES, STROKES, Digit, OwnStroke, Part, Shape
from .digit_names import BEYOND, OUTER, NamedDigit, find_digits
from .lettering import read_lettering, unknown_letters
from .shapes import read_shape
from .values import array, one_or_more, table, text


class Kind(NamedTuple):
    """Its own strokes go by capital letters, and the standard ones by small letters."""

    make_up: Mapping[str, list[str]]  # the own strokes of each standard one
    shapes: Mapping[str, Shape]  # from the digit's corner, where they are stated

    @property
    def letters(self) -> set[str]:
        """All its own strokes."""
        return set(self.shapes).union(*self.make_up.values())


def _read_kinds(value: object) -> dict[str, Kind]:
    return {name: _read_kind(f"kinds.{name}", keys) for name, keys in table("kinds", value).items()}


def _read_kind(key: str, value: object) -> Kind:
    keys = table(key, value, (*ALL_STROKES, "shapes"))
    shapes = {
        letter.upper(): read_shape(f"{key}.shapes.{letter}", letter, shape)
        for letter, shape in table(f"{key}.shapes", keys.pop("shapes", None)).items()
    }
    make_up = {
        stroke: [text(f"{key}.{stroke}", own).upper() for own in one_or_more(letters)]
        for stroke, letters in keys.items()
    }
    if not any(make_up.values()):
        raise PanelError(f'{key} must make up the standard strokes, such as a = ["A", "H", "I"]')
    return Kind(make_up, shapes)


class Entry(NamedTuple):
    """One digit of a field."""

    label: str  # what the field's marks call it: its number, or its first element
    digit: Digit | None  # without marks; None while its letters are not explained
    named: NamedDigit | None  # None if it is given as a table


def _make_digit(strokes: Mapping[str, Part]) -> Digit:
    """A digit of the simplest kind that has these strokes. An unsplit bar serves both halves."""
    kind = 7 if set(strokes) <= set(STROKES[7]) else 14
    if {"a1", "a2", "d1", "d2"} & set(strokes):
        kind = 16
    found = ((stroke, strokes.get(stroke, strokes.get(stroke[0]))) for stroke in STROKES[kind])
    return Digit(kind, {stroke: part for stroke, part in found if part}, {})


def read_part(key: str, value: object, names: Names) -> Part:
    """The name of an element, or a list of names."""
    return tuple(dict.fromkeys(names.find_for(key, name) for name in one_or_more(value)))


class Digits:
    """The digits that a glass's names offer, and how its file explains their letters."""

    def __init__(self, keys: Mapping[str, Any], names: Names, icons: Collection[int]) -> None:
        """``icons`` are the elements that must not be taken for parts of digits."""
        self.names = names
        self.free_names = [name for name, index in names.exact.items() if index not in icons]
        self.named = find_digits(self.free_names)
        self.lettering = read_lettering(keys.get("lettering"))
        self.kinds = _read_kinds(keys.get("kinds"))
        self._by_entry: dict[object, NamedDigit] = {digit.entry: digit for digit in self.named}
        if len({digit.prefix for digit in self.named}) == 1:  # then 1 is as good as "D1"
            self._by_entry |= {digit.number: digit for digit in self.named}

    def read_field(self, key: str, keys: Mapping[str, Any], taken: set[object]) -> list[Entry]:
        """From left to right. ``taken`` has the digits of earlier fields, and gains these."""
        kind = self._kind(key, keys.get("kind"))
        entries: dict[str, Entry] = {}
        for value in array(f"{key}.digits", keys.get("digits"), "[1, 2, 3, 4]"):
            if isinstance(value, Mapping) and value:
                entry = self._from_table(f"{key}.digits", value, kind)
            else:
                named = self._take(key, value, taken)
                entry = Entry(str(value), self._from_names(key, named, kind), named)
            if entries.setdefault(entry.label, entry) is not entry:
                raise PanelError(
                    f"{key}.digits: two digits start with {entry.label!r}; correct one"
                )
        return list(entries.values())

    def _kind(self, key: str, name: object) -> Kind | None:
        if name is None:
            return None
        if text(f"{key}.kind", name) not in self.kinds:
            advice = suggestion(name, self.kinds)
            raise PanelError(f"{key}.kind: there is no [kinds.{name}]; {advice}")
        return self.kinds[str(name)]

    def find(self, value: object) -> NamedDigit | None:
        """The digit that a number, or a name such as "D1", stands for."""
        if isinstance(value, str):
            return self._by_entry.get(value.upper())
        return self._by_entry.get(value) if type(value) is int else None

    def _take(self, key: str, value: object, taken: set[object]) -> NamedDigit:
        named = self.find(value)
        if named is None or named.entry in taken:
            free = [digit.entry for digit in self.named if digit.entry not in taken]
            raise PanelError(
                f"{key}.digits: there is no digit {brief(value)}, or it is in a field already;"
                f" free ones: {listing(free, 'and') or 'none'}. If you renamed its strokes under"
                " [pins], call them like 1A and 1B, and write that number here"
            )
        taken.add(named.entry)
        return named

    def _from_table(self, key: str, value: Mapping[str, Any], kind: Kind | None) -> Entry:
        given = table(key, value, tuple(sorted(kind.letters)) if kind else ALL_STROKES)
        parts = {stroke: read_part(key, names, self.names) for stroke, names in given.items()}
        if not all(parts.values()):
            raise PanelError(f"{key}: a stroke has no element; name one, or leave the stroke out")
        label = one_or_more(next(iter(given.values())))[0]
        return Entry(label, _of_kind(key, parts, kind) if kind else _make_digit(parts), None)

    def _from_names(self, key: str, named: NamedDigit, kind: Kind | None) -> Digit | None:
        parts = {letter: (self.names.exact[name],) for letter, name in named.letters.items()}
        if kind:
            if unknown := set(parts) & (OUTER | BEYOND) - kind.letters:
                raise PanelError(
                    f"{key}.kind: digit {named.entry} has a stroke {min(unknown)}, which the kind"
                    " lacks; add it there, or list the element under [icons]"
                )
            return _of_kind(key, parts, kind)
        if named.is_seven:
            return _make_digit({s: parts[s.upper()] for s in STROKES[7] if s.upper() in parts})
        if not self.lettering:
            return None
        if unknown := unknown_letters(self.lettering, parts):
            raise PanelError(
                f"lettering: digit {named.entry} has a stroke {min(unknown)}, which this lettering"
                " lacks; choose another lettering, or list the element under [icons]"
            )
        return _make_digit({s: parts[own] for s, own in self.lettering.items() if own in parts})


def _of_kind(key: str, parts: Mapping[str, Part], kind: Kind) -> Digit:
    strokes = {
        stroke: tuple(dict.fromkeys(n for letter in letters for n in parts.get(letter, ())))
        for stroke, letters in kind.make_up.items()
    }
    if not any(strokes.values()):
        raise PanelError(f"{key}: a digit has none of the strokes that its kind names")
    own = {
        letter: OwnStroke(parts[letter], kind.shapes.get(letter))
        for letter in sorted(kind.letters & set(parts))
    }
    return _make_digit(strokes)._replace(own=own)
