"""The canvas that luma's ``sevensegment`` draws on.

The fields follow each other. A number that cannot be shown whole raises luma's ``OverflowError``.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from PIL import Image

from ...glass.parts import Glyphs
from ..fonts.glyphs import PLACEHOLDER, for_kind, glyphs_for, nearest_character, showable_text
from ..layout.digit_field import DigitField
from ..layout.digit_row import DigitRow
from ..layout.numbers import ungrouped
from ..layout.slots import NUMERALS, Slot, union
from .view import View, matrix_view

_POINT = 0x80
_SEVEN = "gfedcba"  # from bit 0 up, as luma's MAX7219 has them
_FIRST_CHOICES = [*" ", *NUMERALS, *"-_", PLACEHOLDER]  # these keep their patterns
_BEFORE_A_COLON = NUMERALS + " -"


class DigitsView(View):
    """luma's seven-segment form: a column of eight pixels for each digit, the first one last.

    A column is a *code*. Seven bits cannot name fourteen strokes, so on such glass each character
    is given a code of its own, its seven-segment one where that is free, which shows its glyph.

    Each code goes straight to its digit. Where that would lose a point or a sign, or show another
    numeral, the codes are read as text and laid out as ``write`` does.

    A column has no pixel for a colon. So on glass with one, a numeral and its colon share the code
    of a pattern that is no character, with the point.
    """

    def __init__(self, fields: Sequence[DigitField], overrides: Glyphs, rotate: int) -> None:
        self._fields = fields
        slots = [slot for field in fields for slot in field.slots]
        self._codes = {c: _code_of(glyph) for c, glyph in glyphs_for(7, overrides).items()}
        self._characters: dict[int, str] = {}  # by code, without the point
        if any(slot.is_rich for slot in slots):
            self._give_each_character_a_code()
        else:
            for character in [*_FIRST_CHOICES, *sorted(self._codes)]:
                self._characters.setdefault(self._codes[character], character)
        self._row = DigitRow(slots, fields[0].signs)
        self._tables = [self._table(slot) for slot in slots]
        #: What each code is as text, where it is any.
        self._texts = self._characters | {c | _POINT: t + "." for c, t in self._characters.items()}
        self._colon_codes: dict[str, int] = {}  # by the character before the colon
        if any(":" in slot.marks for slot in slots):
            spare = (code for code in range(_POINT) if code not in self._characters)
            odd = (code | _POINT for code in spare if code.bit_count() > 2)
            self._colon_codes = dict(zip(_BEFORE_A_COLON, odd, strict=False))
            self._texts |= {code: text + ":" for text, code in self._colon_codes.items()}

        # Column x of the image becomes byte x of one integer.
        pixels = {(x, y): 8 * x + y for x in range(len(slots)) for y in range(8)}
        self._columns = matrix_view((len(slots), 8), pixels, rotate)
        masks = (slot.strokes_mask | slot.marks.get(".", 0) for slot in slots)
        super().__init__(self._columns.size, union(masks), self._read)
        self.borrows = union(field.mask for field in fields) & ~self.mask

    def _give_each_character_a_code(self) -> None:
        single_strokes = {1 << n for n in range(7)}  # these stay what they are
        crowded = []
        for character in dict.fromkeys([*_FIRST_CHOICES, *sorted(self._codes)]):
            code = self._codes[character]
            is_reserved = code in single_strokes and character not in _FIRST_CHOICES
            if code in self._characters or is_reserved:
                crowded.append(character)
            else:
                self._characters[code] = character
        free = [code for code in range(_POINT) if code not in {*self._characters, *single_strokes}]
        for character in crowded[: len(free)]:
            usual = self._codes[character]
            nearest = min(free, key=lambda other: (other ^ usual).bit_count())
            free.remove(nearest)
            self._characters[nearest], self._codes[character] = character, nearest

    def _table(self, slot: Slot) -> list[int | None]:
        """The bits for each code; None where the digit would not show it truly."""
        kind = 16 if "a1" in slot.strokes else 7 if set(slot.strokes) <= set(_SEVEN) else 14
        table: list[int | None] = []
        for code in range(_POINT):
            character = self._characters.get(code)
            is_stroke = code.bit_count() == 1 and character != "-"  # drawn, rather than written
            if character is not None and not is_stroke and slot.show(character) is None:
                table.append(None)
            elif character is not None and slot.is_rich:
                table.append(slot.strokes_of(character))
            else:
                strokes = frozenset(s for n, s in enumerate(_SEVEN) if code & (1 << n))
                table.append(union(slot.strokes.get(s, 0) for s in for_kind(strokes, kind)))
        point = slot.marks.get(".")
        return table + [None if bits is None or not point else bits | point for bits in table]

    def _read(self, image: Image.Image) -> int:
        codes = self._columns.read(image).to_bytes(len(self._tables), "big")  # first digit first
        frame = self._whole(codes)
        return self._row.clip(self._text_of(codes).strip(" ")).frame if frame is None else frame

    def _whole(self, codes: bytes) -> int | None:
        """The frame for a code on each digit; None if it is text that cannot be shown whole."""
        bits = [table[code] for table, code in zip(self._tables, codes, strict=True)]
        if None not in bits and set(codes).isdisjoint(self._colon_codes.values()):
            return union(filter(None, bits))
        if not set(codes) <= self._texts.keys():  # a drawing, so nothing may move
            pairs = zip(self._tables, codes, strict=True)
            return union(table[code] or table[code & ~_POINT] or 0 for table, code in pairs)
        frames, start = [], 0
        for field in self._fields:  # so that text on one row does not push that on the next
            frames.append(_fit(field.row, self._text_of(codes[start : start + field.capacity])))
            start += field.capacity
        if None not in frames:
            return union(filter(None, frames))
        text = self._text_of(codes).rstrip(" ")
        return _fit(self._row, text) or _fit(self._row, text.removesuffix("."))  # the same number

    def _text_of(self, codes: bytes) -> str:
        return "".join(self._texts[code] for code in codes)

    def segment_mapper(self, text: Iterable[str], notfound: str = "_") -> Iterator[int]:
        """A code for each digit. A full stop or a colon joins the character before it.

        A number that the digits cannot show gets a code too many, so that luma refuses it.
        """
        codes = bytearray()
        text = ungrouped(showable_text("".join(text), self._codes))
        for character in text:
            before = self._texts.get(codes[-1], "") if codes else ""
            if character == ":" and before in self._colon_codes:
                codes[-1] = self._colon_codes[before]
            elif character != "." and (character != ":" or self._colon_codes):
                known = nearest_character(character, self._codes)
                if known == PLACEHOLDER:
                    known = nearest_character(notfound[:1] or " ", self._codes)
                codes.append(self._codes[known])
            elif codes and not codes[-1] & _POINT:
                codes[-1] |= _POINT
            else:
                codes.append(_POINT)
        digits = len(self._tables)
        is_short_number = len(codes) <= digits and any(c in NUMERALS for c in text)
        if is_short_number and self._whole(bytes(codes).ljust(digits, b"\0")) is None:
            codes = codes.ljust(digits + 1, b"\0")
        return iter(codes)


def _fit(row: DigitRow, text: str) -> int | None:
    """Spare spaces may give way: first those in front, so that "  1234.5" keeps its end."""
    text = text.rstrip(" ")
    while (frame := row.fit(text, "left")) is None:
        text, was_shortened = re.subn(r"^ |(?<= ) ", "", text, count=1)
        if not was_shortened:
            break
    return frame


def _code_of(glyph: frozenset[str]) -> int:
    return sum(1 << _SEVEN.index(stroke) for stroke in glyph)
