"""Digits as the reader sees them, in bits of the frame."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from string import ascii_lowercase, ascii_uppercase

from ...glass.parts import ALL_STROKES, STROKES, Digit, Glyphs
from ...lazy import cached_property
from ..fonts.glyphs import PLACEHOLDER, glyphs_for, nearest_character

NUMERALS = "0123456789"
#: Of characters that look alike, a person reads the one that comes first. Others follow these.
_READ_FIRST = NUMERALS + " -_"
_READ_ON_SEVEN = "AbCcdEFGHhIiJLnoPrtUuy"
_READ_NEXT = ascii_uppercase + ascii_lowercase + "°.,:="

#: Half a turn swaps these strokes, for glass that is mounted upside down.
_OPPOSITES = {"a": "d", "b": "e", "c": "f", "g": "g", "a1": "d2", "a2": "d1", "g1": "g2"}
_OPPOSITES |= {"h": "m", "i": "l", "j": "k"}
_TURNED = _OPPOSITES | {second: first for first, second in _OPPOSITES.items()}


def union(masks: Iterable[int]) -> int:
    """All the bits that are set in any mask."""
    bits = 0
    for mask in masks:
        bits |= mask
    return bits


def mask_of_part(part: Iterable[int], masks: Sequence[int]) -> int:
    """``masks`` has the bit of each element."""
    return union(masks[index] for index in part)


class Slot:
    """One digit: the bits of each stroke and of each mark that follows it.

    ``own_bits`` has those of the strokes of its own kind, which only the panel's glyphs can name.
    """

    def __init__(
        self,
        strokes: Mapping[str, int],
        marks: dict[str, int],
        glyphs: Glyphs,
        own_bits: Mapping[str, int],
    ) -> None:
        self.strokes, self.marks, self.glyphs = strokes, marks, glyphs
        self.all_strokes = {**strokes, **own_bits}
        self.strokes_mask = union(self.all_strokes.values())
        self.mask = self.strokes_mask | union(marks.values())
        self.is_rich = bool(own_bits) or not set(strokes) <= set(STROKES[7])
        #: The bits for a character; None where they would be read as something else.
        self.show = lru_cache(maxsize=256)(self._show)

    def without_colon(self) -> "Slot":
        """As the last of some digits."""
        marks = {mark: bits for mark, bits in self.marks.items() if mark != ":"}
        own_bits = {
            name: bits for name, bits in self.all_strokes.items() if name not in self.strokes
        }
        return Slot(self.strokes, marks, self.glyphs, own_bits)

    def strokes_of(self, character: str) -> int:
        """As much of a character's glyph as this digit has strokes for."""
        return union(self.all_strokes.get(stroke, 0) for stroke in self._glyph(character))

    def _show(self, character: str) -> int | None:
        if character in self.marks and character != "'":  # that one follows, and cannot lead
            return self.marks[character]
        bits, wanted = self.strokes_of(character), self._glyph(character)
        seen = self._seen(bits)
        if seen == wanted or not wanted.issubset(ALL_STROKES):  # or drawn for this very kind
            return bits
        is_half_digit = len(self.strokes) <= 2
        is_other_numeral = seen in [self.glyphs[numeral] for numeral in NUMERALS]
        is_garbled = len(seen ^ wanted) > 1 or is_other_numeral
        if is_half_digit or (character in NUMERALS + "-" and is_garbled):
            return None
        return bits

    def _seen(self, bits: int) -> frozenset[str]:
        return frozenset(stroke for stroke, part in self.strokes.items() if part & bits == part)

    def read(self, frame: int) -> str:
        """The character that its strokes show; "?" if they show none."""
        return self._characters.get(frame & self.strokes_mask, "?")

    @cached_property
    def _characters(self) -> dict[int, str]:
        order = [*_READ_FIRST, *("" if self.is_rich else _READ_ON_SEVEN), *_READ_NEXT, *self.glyphs]
        characters: dict[int, str] = {}
        for character in order:
            bits, glyph = self.strokes_of(character), self._glyph(character)
            is_whole = self._seen(bits) == glyph or not glyph.issubset(ALL_STROKES)
            if is_whole and character in self.glyphs and character != PLACEHOLDER:
                characters.setdefault(bits, character)
        for numeral in NUMERALS:  # on a digit that lacks a stroke, or has two tied
            if bits := self.show(numeral) or 0:
                characters.setdefault(bits, numeral)
        return characters

    def _glyph(self, character: str) -> frozenset[str]:
        return self.glyphs[nearest_character(character, self.glyphs)]


def make_slots(
    digits: Sequence[Digit], masks: Sequence[int], overrides: Glyphs, upside_down: bool
) -> list[Slot]:
    """From left to right as they are read. ``masks`` has the bit of each element."""
    glyphs = cache(partial(glyphs_for, overrides=overrides))
    slots = []
    marks_before: dict[str, int] = {}
    for digit in digits:
        strokes = {stroke: mask_of_part(part, masks) for stroke, part in digit.strokes.items()}
        own_marks = {mark: mask_of_part(part, masks) for mark, part in digit.marks.items()}
        own_bits = {
            letter: mask_of_part(stroke.part, masks) for letter, stroke in digit.own.items()
        }
        if upside_down:
            strokes, marks = _turned_strokes(strokes), _turned_marks(marks_before)
        else:
            marks = dict(own_marks)
        if "." in marks:
            marks.setdefault(",", marks["."])
        # Only standard strokes can be turned.
        own_strokes = frozenset(() if upside_down else own_bits)
        slots.append(Slot(strokes, marks, glyphs(digit.kind, own_strokes=own_strokes), own_bits))
        marks_before = own_marks
    return slots[::-1] if upside_down else slots


def _turned_strokes(strokes: Mapping[str, int]) -> dict[str, int]:
    turned = {_TURNED[stroke]: bit for stroke, bit in strokes.items()}
    if set(turned) == {"e", "f"}:  # a half digit still shows its 1
        return {"b": turned["f"], "c": turned["e"]}
    return turned


def _turned_marks(before: Mapping[str, int]) -> dict[str, int]:
    """Upside down, the marks that follow a digit are those that came before it.

    An apostrophe has become a point. Without one, a raised point is better than none.
    """
    turned = {":": before.get(":"), ".": before.get("'", before.get(".")), "'": before.get(".")}
    return {mark: bit for mark, bit in turned.items() if bit}
