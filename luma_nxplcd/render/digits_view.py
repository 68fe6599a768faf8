"""The canvas that luma's ``sevensegment`` draws on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from PIL import Image

from ..glass.parts import Glyphs
from .digit_row import DigitRow
from .glyphs import PLACEHOLDER, for_kind, glyphs_for, nearest_character, showable_text
from .slots import NUMERALS, Slot, union
from .view import View, matrix_view

_POINT = 0x80
_SEVEN = "gfedcba"  # from bit 0 up, as luma's MAX7219 has them
_FIRST_CHOICES = [*" ", *NUMERALS, *"-_", PLACEHOLDER]  # these keep their patterns


class DigitsView(View):
    """luma's seven-segment form: a column of eight pixels for each digit, the first one last.

    A column is a *code*. Seven bits cannot name fourteen strokes, so on such glass each character
    is given a code of its own, its seven-segment one where that is free, which shows its glyph.

    Each code goes straight to its digit. Where that would lose a point or a sign, or show another
    numeral, the codes are read as text and laid out as ``write`` does.
    """

    def __init__(
        self, slots: Sequence[Slot], signs: Mapping[str, int], overrides: Glyphs, rotate: int
    ) -> None:
        self._codes = {c: _code_of(glyph) for c, glyph in glyphs_for(7, overrides).items()}
        self._characters: dict[int, str] = {}  # by code, without the point
        if any(slot.is_rich for slot in slots):
            self._give_each_character_a_code()
        else:
            for character in [*_FIRST_CHOICES, *sorted(self._codes)]:
                self._characters.setdefault(self._codes[character], character)
        self._row = DigitRow(slots, signs)
        self._tables = [self._table(slot) for slot in slots]
        self._has_colon = any(":" in slot.marks for slot in slots)

        # Column x of the image becomes byte x of one integer.
        pixels = {(x, y): 8 * x + y for x in range(len(slots)) for y in range(8)}
        self._columns = matrix_view((len(slots), 8), pixels, rotate)
        own = (slot.strokes_mask | slot.marks.get(".", 0) for slot in slots)
        super().__init__(self._columns.size, union(own), self._read)
        self.borrows = union([*signs.values(), *(slot.mask for slot in slots)]) & ~self.mask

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
            own = self._codes[character]
            nearest = min(free, key=lambda other: (other ^ own).bit_count())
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
        frame = 0
        for table, code in zip(self._tables, codes, strict=True):
            bits = table[code]
            if bits is None:
                return self._lay_out(codes)
            frame |= bits
        return frame

    def _lay_out(self, codes: bytes) -> int:
        text = ""
        for code in codes:
            if (code & ~_POINT) not in self._characters:  # a drawing, so nothing may move
                pairs = zip(self._tables, codes, strict=True)
                return union(table[own] or table[own & ~_POINT] or 0 for table, own in pairs)
            text += self._characters[code & ~_POINT] + ("." if code & _POINT else "")
        # Spaces in front may give way, so that "  1234.5" on a full canvas keeps its end.
        text = text.rstrip(" ")
        while (frame := self._row.fit(text, "left")) is None and text.startswith(" "):
            text = text[1:]
        return self._row.clip(text).frame if frame is None else frame

    def segment_mapper(self, text: Iterable[str], notfound: str = "_") -> Iterator[int]:
        """A code for each digit. A full stop joins the character before it."""
        codes: list[int] = []
        for character in showable_text("".join(text), self._codes):
            is_point = character == "." or (character == ":" and not self._has_colon)
            if not is_point:
                known = nearest_character(character, self._codes)
                if known == PLACEHOLDER:
                    known = nearest_character(notfound[:1] or " ", self._codes)
                codes.append(self._codes[known])
            elif codes and not codes[-1] & _POINT:
                codes[-1] |= _POINT
            else:
                codes.append(_POINT)
        return iter(codes)


def _code_of(glyph: frozenset[str]) -> int:
    return sum(1 << _SEVEN.index(stroke) for stroke in glyph)
