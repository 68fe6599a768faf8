"""Finds out the order of the digits, and their rows."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ....errors import ArgumentError
from ....glass.file.values import one_or_more
from ....glass.parts import Digit
from ....panel.panel import Panel
from .replies import ICON, Ask, Replies


class DigitSlot(NamedTuple):
    """A digit of the panel, as it was read."""

    field: str
    entry: Any  # as it stands in the field's ``digits``
    digit: Digit

    @property
    def label(self) -> str:
        """What the field's marks call it."""
        if isinstance(self.entry, Mapping):
            return str(one_or_more(next(iter(self.entry.values())))[0])
        return str(self.entry)

    @property
    def subject(self) -> str:
        """What the record of the answers calls it."""
        return f"{self.field} {self.label}"

    @property
    def strokes(self) -> set[int]:
        """Its elements, without the marks."""
        return self.digit._replace(marks={}).elements


class Order:
    """Its ``rows`` are the fields as they should be, and its ``asks`` the open questions."""

    def __init__(self, panel: Panel, replies: Replies) -> None:
        self.rows: dict[str, list[DigitSlot]] = {}
        self.asks: list[Ask] = []
        self.changed: set[str] = set()  # the fields that were not as they were read
        self.no_digits: list[DigitSlot] = []
        self._said = replies.on("place")
        self._from_scratch = "order" in replies.reopened
        self._taken_names = {*panel.fields, *panel.areas}
        self._as_read: dict[str, list[DigitSlot]] = {}
        doubted = {d.key[1] for d in panel.doubts if d.key[2:] == ("digits",) and not d.names}
        doubts_all = self._from_scratch or not doubted <= set(panel.fields)
        for name, field in panel.fields.items():
            pairs = zip(panel.stated_fields[name]["digits"], field.digits, strict=False)
            row = self._as_read[name] = [DigitSlot(name, entry, digit) for entry, digit in pairs]
            if row and (doubts_all or name in doubted):
                self._settle(name, row)
            else:
                self.rows[name] = row

    def _settle(self, name: str, row: list[DigitSlot]) -> None:
        # Digits mostly run one way or the other, and two of them tell which.
        start = [self._said.get(slot.subject) for slot in row[:2]]
        if start == ["1 1", "1 2"] and not self._from_scratch:
            rows = [row]
        elif start == [f"1 {len(row)}", f"1 {len(row) - 1}"] and not self._from_scratch:
            rows = [row[::-1]]
        elif unasked := [slot for slot in row if slot.subject not in self._said]:
            self.asks += [Ask("place", slot.subject, slot.strokes) for slot in unasked]
            rows = [row]
        else:
            rows = self._as_told(row)
        if rows != [row]:
            self.changed.add(name)
        for number, slots in enumerate(rows, 1):
            own = name if number == 1 else f"row{number}"
            while number > 1 and own in self._taken_names:
                own = f"{name}_{own}"
            self._taken_names.add(own)
            self.rows[own] = slots

    def _as_told(self, row: list[DigitSlot]) -> list[list[DigitSlot]]:
        rows: dict[int, dict[int, DigitSlot]] = {}
        for slot in row:
            if self._said[slot.subject] == ICON:
                self.no_digits.append(slot)
            else:
                line, place = map(int, self._said[slot.subject].split())
                rows.setdefault(line, {})[place] = slot
        return [[rows[line][place] for place in sorted(rows[line])] for line in sorted(rows)]

    def checked(self, subject: str, reply: str) -> str:
        """The reply as it is kept: the row and the place, such as "1 3"; or `ICON`."""
        if reply.lower() == ICON:
            return ICON
        words = reply.replace(",", " ").split()
        are_numbers = all(word.isdecimal() and len(word) < 4 and int(word) for word in words)
        if len(words) not in (1, 2) or not are_numbers:
            raise ArgumentError("type its place from the left, such as 3; in row 2, type 2 3")
        line = int(words[0]) if len(words) == 2 else 1
        said = f"{line} {int(words[-1])}"
        for row in self._as_read.values():
            subjects = [slot.subject for slot in row]
            if subject in subjects and said in map(self._said.get, subjects):
                raise ArgumentError("another digit is in that place already; count again, or undo")
        return said
