"""Finds out what the letters of 14- and 16-segment digits mean.

One stroke tells the known letterings apart. If none fits, each stroke is asked about.
"""

import re
from collections.abc import Mapping
from typing import Any

from ....errors import ArgumentError
from ....glass.file.digit_names import BEYOND, OUTER, NamedDigit, find_digits
from ....glass.file.lettering import LETTERINGS, missing_letters, read_lettering, unknown_letters
from ....glass.parts import ALL_STROKES
from ....panel.panel import Panel
from ..guesses import MARK_WORDS
from .replies import ICON, Ask, Replies

_RING = "ABCDEF"
_KIND = "mapped"


class Lettering:
    """Its ``asks`` are the questions that are still open."""

    def __init__(self, panel: Panel, replies: Replies) -> None:
        self._panel = panel
        self._said = replies.on("stroke")
        self._from_scratch = "strokes" in replies.reopened
        self._fields = self._fields_in_doubt()
        self._digits = [digit for row in self._fields.values() for digit in row]
        #: An element for each letter, from one and the same digit as far as it has them.
        self._samples: dict[str, str] = {}
        for digit in sorted(self._digits, key=lambda digit: -len(digit.letters)):
            for letter, name in digit.letters.items():
                if letter in BEYOND or (len(letter) == 1 and letter.isalpha()):
                    self._samples.setdefault(letter, name)
        self._known = {} if self._from_scratch else self._known_that_fit()
        self.asks = [
            Ask("stroke", letter, [panel.index.exact[self._samples[letter]]])
            for letter in self._letters_to_ask()
        ]

    @property
    def kind(self) -> int:
        """Which key to show."""
        return 16 if len(self._samples) >= 16 or "A1" in self._samples else 14

    def _fields_in_doubt(self) -> dict[str, list[NamedDigit]]:
        panel = self._panel
        is_doubted = self._from_scratch or any(d.key == ("lettering",) for d in panel.doubts)
        named = find_digits(name for name, n in panel.index.exact.items() if n not in panel.labels)
        by_entry = {str(digit.number): digit for digit in named}
        by_entry |= {str(digit.entry): digit for digit in named}
        fields = {}
        for name, keys in panel.stated_fields.items():
            if panel.fields[name].needs or (is_doubted and "kind" not in keys):
                row = (by_entry.get(str(entry).upper()) for entry in keys["digits"])
                fields[name] = [digit for digit in row if digit and not digit.is_seven]
        return {name: row for name, row in fields.items() if row}

    def _known_that_fit(self) -> dict[str, dict[str, str]]:
        """The stroke of each letter, in each maker's lettering that nothing speaks against."""
        fitting = {}
        for name in LETTERINGS:
            lettering = read_lettering(name) or {}
            strokes = {letter: stroke for stroke, letter in lettering.items()}
            letters = self._samples
            if unknown_letters(lettering, letters) or missing_letters(lettering, letters):
                continue
            if all(strokes.get(letter) == said for letter, said in self._said.items()):
                fitting[name] = strokes
        return fitting

    def _letters_to_ask(self) -> list[str]:
        letters = [letter for letter in sorted(self._samples) if letter not in self._said]
        if not self._known:
            # Where the top and the bottom are split, even A to F differ from maker to maker.
            has_plain_ring = len(self._samples) < 16 and not self._from_scratch
            return [letter for letter in letters if not (has_plain_ring and letter in _RING)]
        if len(self._known) == 1 and self._said:
            return []
        # Even a sole candidate is put to one test, at a lower diagonal, where makers differ most.
        first = next(iter(self._known.values()))

        def merit(letter: str) -> tuple[int, bool]:
            meanings = {strokes.get(letter) for strokes in self._known.values()}
            return len(meanings), first[letter] == "k"

        return [max((letter for letter in letters if letter in first), key=merit)]

    def checked(self, reply: str) -> str:
        """The reply as it is kept: "g1", "a/f" for a corner, or `ICON`."""
        words = [re.sub(r"^\d+ *", "", word.strip()) for word in reply.lower().split("/")]
        if reply.lower() in (ICON, "", "nothing") or words[0].upper() in MARK_WORDS:
            return ICON
        if not all(word in ALL_STROKES for word in words):
            raise ArgumentError("type a letter of the key, such as H or G1; or icon")
        said = "/".join(sorted(set(words)))
        if said in self._said.values():
            raise ArgumentError(f"another stroke is {said.upper()} already; look again, or undo")
        return said

    @property
    def strays(self) -> list[str]:
        """The elements that are named like strokes, and turned out to be none."""
        letters = [letter for letter, said in self._said.items() if said == ICON]
        return [
            d.letters[letter] for d in self._digits for letter in letters if letter in d.letters
        ]

    def keys(self) -> dict[str, Any]:
        """Those of the panel, with the lettering once it is settled."""
        keys = dict(self._panel.description.keys)
        if self.asks or not self._digits:
            return keys
        if self._known:
            return keys | {"lettering": next(iter(self._known))}
        keys["icons"] = {name: name for name in self.strays} | dict(keys.get("icons", {}))
        said = {letter: letter.lower() for letter in OUTER & set(self._samples)} | self._said
        make_up: dict[str, list[str]] = {}
        for letter, strokes in sorted(said.items()):
            if strokes != ICON:
                for stroke in strokes.split("/"):
                    make_up.setdefault(stroke, []).append(letter)
        make_up = dict(sorted(make_up.items()))
        if any(len(letters) > 1 for letters in make_up.values()):
            return self._with_kind(keys, make_up)
        return keys | {"lettering": {stroke: letters[0] for stroke, letters in make_up.items()}}

    def _with_kind(self, keys: dict[str, Any], make_up: Mapping[str, list[str]]) -> dict[str, Any]:
        """A lettering cannot say that a standard stroke has several pieces."""
        fields = dict(keys.get("fields") or {name: {} for name in self._panel.fields})
        for name in self._fields:
            fields[name] = {**fields[name], "kind": _KIND}
        for name, stated in self._panel.stated_fields.items():
            if len(fields) > 1:  # or else the first field would take every digit
                fields[name] = {**fields[name], "digits": stated["digits"]}
        return keys | {"fields": fields, "kinds": {**keys.get("kinds", {}), _KIND: make_up}}
