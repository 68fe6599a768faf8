"""The one layout of text on digits. `write`, the marquee, the font and the digits view share it.

Each character takes a digit. A mark folds into the digit before it, where the glass has that mark,
and else takes a digit too. So no mark is ever lost.

`fit` tries the text at every start, and the one with the fewest faults wins. On four digits with a
colon after the second, "9:30" left-aligned is:

    start 0:  9 : 3 0     the colon takes a digit, and splits a number
    start 1:  _ 9:3 0     it folds; this wins, though it is further from the left

`clip` is for text that does not fit: it shows as much as there is room for, from the left.

A comma uses the point where there is no comma, and so does a colon in a field with no colon. In "12
34" on four digits, the space stands for the unlit colon. A sign uses the sign element. On glass
that is upside down, apostrophes serve as points; without them the point is a raised one.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...glass.parts import MARKS
from .field import Align
from .slots import NUMERALS, Slot

_MARKS = frozenset(MARKS.values())
_SIGN = r"(?P<padding> *)(?P<sign>[-+])(?= *[.,]?[0-9])"
#: What stands for numerals in a blank or unset reading, such as "--:--".
_BLANKS = frozenset(" -")


class Clipped(NamedTuple):
    """The start of a text."""

    frame: int
    length: int  # the characters that it took
    end: int  # the digit after it


class _Faults(NamedTuple):
    """Of one way to place a text. They compare in this order, the gravest first."""

    splits: int  # marks that take a digit between two numerals
    strays: int  # other marks of a number that take a digit
    misalignment: int  # in digits


class _Placement(NamedTuple):
    frame: int
    length: int
    end: int
    splits: int
    strays: int
    refusal: int | None  # the place in the text of the first character that its digit cannot show


class DigitRow:
    """Some digits from left to right, and the bit of each sign before them."""

    def __init__(self, slots: Sequence[Slot], signs: Mapping[str, int]) -> None:
        self.slots = slots
        self._signs = signs
        self._marks = {mark for slot in slots for mark in slot.marks}

    def fit(
        self,
        text: str,
        align: Align | int,
        is_number: bool = False,
        first: int = 0,
        may_be_time: bool = True,
    ) -> int | None:
        """The frame for the whole text; None if there is none. A number is never split.

        ``align`` may be the digit to start on, if there is room. Those before ``first`` are taken.
        If it ``may_be_time``, a space may stand for an unlit colon.
        """
        frame = self._fit(text, align, is_number, first, spaces_fold=False)
        if frame is None and may_be_time and " " in text and ":" in self._marks:
            frame = self._fit(text, align, is_number, first, spaces_fold=True)
        return frame

    def clip(self, text: str, padded_sign: bool = True) -> Clipped:
        """As much as there is room for. A digit that cannot show its character stays blank.

        Without ``padded_sign``, a sign after spaces takes a digit, as it must to scroll in.
        """
        keeps_sign = text.startswith(" ") and not padded_sign
        unsigned, sign = (text, 0) if keeps_sign else self._take_sign(text)
        placed = self._place(unsigned, 0, stop_at_refusal=False)
        if sign and placed.refusal == 0:  # a blank there would join the sign to a later numeral
            placed = self._place(unsigned, 1, stop_at_refusal=False)
        return Clipped(placed.frame | sign, placed.length + len(text) - len(unsigned), placed.end)

    def refusal(self, text: str) -> tuple[int, str] | None:
        """For a text that is short enough: the first digit that cannot show its character."""
        unsigned, _ = self._take_sign(text)
        if self._place(unsigned, 0, stop_at_refusal=False).length < len(unsigned):
            return None
        placed = self._place(unsigned, 0)
        return None if placed.refusal is None else (placed.end, unsigned[placed.refusal])

    def cell_starts(self, text: str) -> list[int]:
        """Where a marquee may start: at each character, but for the marks that can fold."""
        starts = []
        cell = ""
        for n, character in enumerate(text):
            mark = self.as_shown(character)
            if cell and mark in self._marks and mark not in cell:
                cell += mark
            else:
                starts.append(n)
                cell = mark
        return starts

    def as_shown(self, character: str) -> str:
        """With no colon on the glass, the point stands in."""
        if character == ":" and ":" not in self._marks and "." in self._marks:
            return "."
        return character

    def _take_sign(self, text: str) -> tuple[str, int]:
        """The text without a leading sign that has an element, and that element's bit."""
        match = re.match(_SIGN, text) if self._signs else None
        if not match or match["sign"] not in self._signs:
            return text, 0
        padding = match["padding"] + " " if match["padding"] else ""  # it keeps its width
        return padding + text[match.end() :], self._signs[match["sign"]]

    def _fit(
        self, text: str, align: Align | int, is_number: bool, first: int, spaces_fold: bool
    ) -> int | None:
        text, sign = (text, 0) if first else self._take_sign(text)
        best_frame, best_faults = None, None
        for start in range(first, len(self.slots)):
            placed = self._place(text, start, spaces_fold)
            if placed.length < len(text) or (is_number and placed.splits):
                continue
            misalignment = _misalignment(align, start, len(self.slots) - placed.end)
            if not (misalignment or placed.splits or placed.strays):
                return placed.frame | sign
            faults = _Faults(placed.splits, placed.strays, misalignment)
            if best_faults is None or faults < best_faults:
                best_frame, best_faults = placed.frame | sign, faults
        return best_frame

    def _place(
        self, text: str, start: int, spaces_fold: bool = False, stop_at_refusal: bool = True
    ) -> _Placement:
        """Put characters on the digits from ``start`` on, until either run out."""
        slots, capacity = self.slots, len(self.slots)
        frame = splits = strays = 0
        end, refusal = start, None
        colon_spent_at = start  # a space has stood for the colon before this digit
        for n, character in enumerate(text):
            is_mark = character in _MARKS
            if is_mark:
                character = self.as_shown(character)
                bit = slots[end - 1].marks.get(character, 0) if end > start else 0
                if bit and not frame & bit:
                    frame |= bit
                    continue
            elif spaces_fold and end > colon_spent_at and _may_be_colon(text, n):
                colon = slots[end - 1].marks.get(":", 0)
                if colon and not frame & colon:
                    colon_spent_at = end
                    continue
            if end >= capacity:
                return _Placement(frame, n, end, splits, strays, refusal)

            if is_mark:
                before, after = text[n - 1 : n], text[n + 1 : n + 2]
                if before.isdigit() and after.isdigit():
                    splits += 1
                elif character != "'" and _is_in_number(before, after):
                    leads_as_a_mark = n == 0 and character in slots[end].marks
                    strays += not leads_as_a_mark
            bits = slots[end].show(character)
            if bits is None:
                refusal = n if refusal is None else refusal
                if stop_at_refusal:
                    return _Placement(frame, n, end, splits, strays, refusal)
            else:
                frame |= bits
            end += 1
        return _Placement(frame, len(text), end, splits, strays, refusal)


def _is_in_number(before: str, after: str) -> bool:
    """Whether a mark between these belongs to a reading, as in "9:", "-.5" and "--:--"."""
    neighbours = set(before + after)
    return bool(neighbours & set(NUMERALS)) or neighbours <= _BLANKS


def _may_be_colon(text: str, n: int) -> bool:
    """Whether the character is a space like that in "12 34", and not one between words."""
    return text[n] == " " and not text[n - 1].isalpha() and not text[n + 1 : n + 2].isalpha()


def _misalignment(align: Align | int, blank_before: int, blank_after: int) -> int:
    if isinstance(align, int):
        return abs(blank_before - align)
    if align == "left":
        return blank_before
    if align == "right":
        return blank_after
    return abs(blank_before - blank_after)
