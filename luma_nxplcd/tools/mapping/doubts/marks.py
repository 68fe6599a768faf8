"""Finds out where points, colons and signs are, and states the fields."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from ....errors import ArgumentError
from ....glass.file.digit_names import take_apart
from ....glass.parts import MARKS, SIGNS
from ....panel.panel import Panel
from . import dash
from .order import Order
from .replies import ICON, Ask, Replies

_NOTHING = "nothing"
_KEYS = {"DP": "points", "COL": "colons", "COMMA": "commas", "CA": "apostrophes"}
_KEYS |= {"MINUS": "minus", "PLUS": "plus"}
_SPELLINGS = {".": "DP", ":": "COL", ",": "COMMA", "'": "CA", "-": "MINUS", "+": "PLUS"}
_REPLY = re.compile(r"(?P<digit>\d{0,3}) *(?P<word>\D+)")
#: An icon with one of these words for a name is probably a mark that found no place.
_MARK_LIKE = ("DP", "DOT", "POINT", ".", "COL", "COLON", ":", "COMMA", "MINUS", "PLUS", "NEG")


class _Place(NamedTuple):
    """Where a mark or a sign can be."""

    field: str
    key: str  # of a field in a panel file
    after: str = ""  # the label of the digit; a sign has none


class Marks:
    """Its ``asks`` are the open questions. ``suspects`` are further elements to ask about."""

    def __init__(self, panel: Panel, order: Order, replies: Replies, suspects: list[str]) -> None:
        self._panel, self._order = panel, order
        self._slots = [(name, slot) for name, row in order.rows.items() for slot in row]
        self._places = self._places_as_read()
        exact = panel.index.exact
        said = {exact[name]: reply for name, reply in replies.on("mark").items() if name in exact}
        doubtful = self._doubtful(replies, suspects)

        for elements in self._places.values():
            elements[:] = [index for index in elements if index not in said]
        for index, reply in said.items():
            if place := self._place_of(reply):
                # One that is there already is either misplaced, or the other dot of a colon.
                doubtful.update(self._places.setdefault(place, []))
                self._places[place].append(index)
        self._said = said
        unasked = sorted(doubtful - set(said)) if self._slots else []
        self.asks = [Ask("mark", self._name(index), [index]) for index in unasked]

    def _name(self, index: int) -> str:
        return self._panel.elements[index].names[0]

    def _places_as_read(self) -> dict[_Place, list[int]]:
        places = {}
        for name, slot in self._slots:
            for key, mark in MARKS.items():
                places[_Place(name, key, slot.label)] = list(slot.digit.marks.get(mark, ()))
        for name, field in self._panel.fields.items():
            for key, sign in SIGNS.items():
                places[_Place(name, key)] = list(field.signs.get(sign, ()))
        return places

    def _doubtful(self, replies: Replies, suspects: Iterable[str]) -> set[int]:
        panel = self._panel
        asks_all = "marks" in replies.reopened
        names = [*suspects, *replies.reopened, *(n for d in panel.doubts for n in d.names)]
        if dash.has_dash(panel):
            names.append(dash.NAME)
        doubtful = {panel.index.exact[name] for name in names if name in panel.index.exact}

        listed = set(panel.labels).union(*panel.icon_groups.values())
        for index in panel.icons:
            parts = take_apart(self._name(index))
            if parts and parts.word in _MARK_LIKE and (asks_all or index not in listed):
                doubtful.add(index)
        for name, field in panel.fields.items():
            # Marks were placed by the digits beside them, so they move when the digits do.
            if asks_all or name in self._order.changed:
                marks = (part for digit in field.digits for part in digit.marks.values())
                doubtful.update(*marks, *field.signs.values())
        if asks_all:
            doubtful.update(panel.index.exact[n] for n in replies.on("mark") if n in panel.names)
        return doubtful

    def _place_of(self, said: str) -> _Place | None:
        match = _REPLY.fullmatch(said)
        if not match or match["word"] not in _KEYS:
            return None
        number, key = int(match["digit"] or 1), _KEYS[match["word"]]
        if not 1 <= number <= len(self._slots):
            return None
        name, slot = self._slots[number - 1]
        return _Place(name, key) if key in SIGNS else _Place(name, key, slot.label)

    def checked(self, reply: str) -> str:
        """The reply as it is kept: "2DP", "1MINUS", "nothing" or `ICON`."""
        if reply.lower() in ("", _NOTHING):
            return _NOTHING
        if reply.lower() == ICON:
            return ICON
        match = _REPLY.fullmatch(reply.upper())
        word = _SPELLINGS.get(match["word"], match["word"]) if match else ""
        if not match or word not in _KEYS:
            raise ArgumentError("type the digit and the mark, as in 2DP or 2COL; or MINUS; or icon")
        is_only_sign = _KEYS[word] in SIGNS and len(self._order.rows) == 1
        if not match["digit"] and not is_only_sign:
            raise ArgumentError(f"beside which digit? Put its number first, as in 1{word}")
        said = f"{match['digit'] or 1}{word}"
        if self._place_of(said) is None:
            raise ArgumentError(f"the digits are numbered 1 to {len(self._slots)}")
        return said

    def keys(self) -> dict[str, Any]:
        """Those of the panel, with nothing left to guess about the fields."""
        keys = dict(self._panel.description.keys)
        keys["fields"] = {name: self._field(name) for name in self._order.rows}

        placed = {n for p, part in self._places.items() if p.field in keys["fields"] for n in part}
        icons = {}
        for name, entry in keys.get("icons", {}).items():
            index = self._panel.index.look_up(name) if isinstance(entry, str) else None
            if not (index in self._said and index in placed):
                icons[name] = entry
        loose = set(self._said).union(*(slot.digit.elements for slot in self._order.no_digits))
        for index in sorted(loose - placed - set(self._panel.labels)):
            icons[self._name(index)] = "/".join(self._panel.elements[index].names)
        keys["icons"] = icons
        if dash.has_dash(self._panel):
            is_empty = self._said.get(self._panel.index.exact[dash.NAME]) == _NOTHING
            return dash.without_dash(keys) if is_empty else keys
        return keys

    def _field(self, name: str) -> dict[str, Any]:
        row = self._order.rows[name]
        if not row:  # its letters are not explained yet
            return dict(self._panel.stated_fields[name])
        as_read = self._panel.stated_fields[row[0].field]
        kept = ("kind", "size", "at") if name == row[0].field else ("kind", "size")
        field = {key: as_read[key] for key in kept if key in as_read}
        field["digits"] = [slot.entry for slot in row]
        for key in SIGNS:
            if value := self._value(_Place(name, key)):
                field[key] = value
        for key in MARKS:
            values = {slot.label: self._value(_Place(name, key, slot.label)) for slot in row}
            field[key] = {label: value for label, value in values.items() if value}
        return field

    def _value(self, place: _Place) -> str | list[str]:
        names = [self._name(index) for index in self._places.get(place, [])]
        return names[0] if len(names) == 1 else names
