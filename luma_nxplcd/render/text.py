"""Text and numbers on a field of digits."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real

from ..errors import ArgumentError
from ..panel.glyphs import Glyphs, glyphs_for, nearest_character
from ..panel.parts import MARKS, Digit, Field, brief

ALIGNMENTS = ("left", "center", "right")
MARQUEE_GAP = 3  # blank characters between the end of a text and its next start
NUMERALS = "0123456789"

_MARKS = frozenset(MARKS.values())
_SIGN = re.compile(r"( *)([-+])(?= *[.,]?[0-9])")
# Half a turn, for glass that is mounted upside down.
_TURNED_PAIRS = ("a d", "b e", "c f", "a1 d2", "a2 d1", "g1 g2", "h m", "i l", "j k", "g g")
_TURNED = {x: y for pair in _TURNED_PAIRS for x, y in (pair.split(), pair.split()[::-1])}


class Writable(ABC):
    """A place for text."""

    name: str
    mask: int  # all its bits
    capacity: int  # in characters

    def render(self, value: object, align: str) -> int:
        if isinstance(value, str):
            frame = self.fit(value, align)
            if frame is None:
                raise ArgumentError(f"{brief(value)} {self.misfit(value)}")
            return frame
        for text in _roundings(value, self.capacity):
            frame = self._fit(text, align, is_number=True)
            if frame is not None:
                return frame
        raise ArgumentError(
            f"the number is too large for the {self.capacity} places of field {self.name!r};"
            " scale it, or scroll it as text with marquee()"
        )

    def misfit(self, text: str, scroll: str = "scroll it with marquee()") -> str:
        """Why `fit` refused, and what to do."""
        places = f"the {self.capacity} places of field {self.name!r}"
        return f"does not fit {places}; shorten it, or {scroll}"

    def fit(self, text: str, align: str) -> int | None:
        """The frame for this text, if it can be shown."""
        return self._fit(unicodedata.normalize("NFC", text), align)

    def scroll(self, text: str) -> tuple[int, Callable[[int], int]]:
        """The number of steps in one round of a marquee, and the frame at each."""
        return self._scroll(unicodedata.normalize("NFC", text))

    @abstractmethod
    def _fit(self, text: str, align: str, is_number: bool = False) -> int | None: ...

    @abstractmethod
    def _scroll(self, text: str) -> tuple[int, Callable[[int], int]]: ...


def _roundings(value: object, places: int) -> Iterator[str]:
    """A number with all its decimals, then with fewer and fewer."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ArgumentError(f"write takes text or a number, not {brief(value)}")
    number: Decimal | float
    if isinstance(value, Integral):
        number = Decimal(int(value))
    else:
        number = value if isinstance(value, Decimal) else float(value)
    if not Decimal(number).is_finite():
        raise ArgumentError(f"{value} is not a number that can be shown; write text such as '--'")
    if not -(10**places) < number < 10**places:
        return
    decimals = max(0, -int(Decimal(str(number)).as_tuple().exponent))
    for count in range(min(decimals, places), -1, -1):
        yield format(number, f"z.{count}f")


class Slot:
    """A digit as the reader sees it, in bits of the frame."""

    def __init__(self, strokes: Mapping[str, int], marks: dict[str, int], glyphs: Glyphs) -> None:
        self.strokes, self.marks, self.glyphs = strokes, marks, glyphs
        self.mask = union(strokes.values()) | union(marks.values())
        self.show = lru_cache(maxsize=256)(self._show)

    def draw(self, character: str) -> int:
        """As much of a character as this digit has strokes for."""
        if character in self.marks and character != "'":
            return self.marks[character]
        return self.strokes_of(character)

    def strokes_of(self, character: str) -> int:
        return union([self.strokes.get(stroke, 0) for stroke in self._glyph(character)])

    def _show(self, character: str) -> int | None:
        """As `draw`, but None where the result would be read as something else."""
        bits, wanted = self.draw(character), self._glyph(character)
        seen = frozenset(stroke for stroke, bit in self.strokes.items() if bit & bits)
        if seen == wanted or character in self.marks:
            return bits
        is_half_digit = len(self.strokes) <= 2
        garbled = len(seen ^ wanted) > 1 or seen in [self.glyphs[n] for n in NUMERALS]
        return None if is_half_digit or (character in NUMERALS + "-" and garbled) else bits

    def _glyph(self, character: str) -> frozenset[str]:
        return self.glyphs[nearest_character(character, self.glyphs)]


def union(masks: Iterable[int]) -> int:
    return sum(set(masks))  # each is one bit, and tied strokes share theirs


def make_slots(
    digits: Sequence[Digit], masks: Sequence[int], overrides: Glyphs, upside_down: bool
) -> list[Slot]:
    tables = {kind: glyphs_for(kind, overrides) for kind in {digit.kind for digit in digits}}
    slots = []
    for n, digit in enumerate(digits):
        strokes = {stroke: masks[index] for stroke, index in digit.strokes.items()}
        marks = {mark: masks[index] for mark, index in digit.marks.items()}
        if upside_down:
            strokes = {_TURNED[stroke]: bit for stroke, bit in strokes.items()}
            if set(strokes) == {"e", "f"}:  # a half digit still shows its 1
                strokes = {"b": strokes["f"], "c": strokes["e"]}
            # The marks that now follow it are those that came before it. An apostrophe has
            # become a point; without one, a raised point is better than none.
            gap = {mark: masks[i] for mark, i in digits[n - 1].marks.items()} if n else {}
            turned = {":": gap.get(":"), ".": gap.get("'", gap.get(".")), "'": gap.get(".")}
            marks = {mark: bit for mark, bit in turned.items() if bit}
        if "," not in marks and "." in marks:
            marks[","] = marks["."]
        slots.append(Slot(strokes, marks, tables[digit.kind]))
    return slots[::-1] if upside_down else slots


class DigitField(Writable):
    def __init__(
        self, name: str, field: Field, masks: Sequence[int], overrides: Glyphs, upside_down: bool
    ) -> None:
        self.name = name
        self.slots = make_slots(field.digits, masks, overrides, upside_down)
        self.capacity = len(self.slots)
        signs = {sign: masks[index] for sign, index in field.signs.items()}
        self.signs = {} if upside_down else signs  # it would be on the wrong side
        parts = [*(d.strokes for d in field.digits), *(d.marks for d in field.digits), field.signs]
        self.mask = union([masks[index] for part in parts for index in part.values()])

    def take_sign(self, text: str) -> tuple[str, int]:
        match = _SIGN.match(text) if self.signs else None
        if not match or match[2] not in self.signs:
            return text, 0
        padding = match[1] and match[1] + " "  # a padded number keeps its width
        return padding + text[match.end() :], self.signs[match[2]]

    def _fit(self, text: str, align: str, is_number: bool = False) -> int | None:
        text, sign = self.take_sign(text)
        best: tuple[tuple[bool, int], int] | None = None
        for start in range(self.capacity):
            placed = self._place(text, start)
            if placed is None or (is_number and placed[2]):
                continue
            frame, end, split = placed
            spare = self.capacity - end
            offset = start if align == "left" else spare if align == "right" else abs(start - spare)
            if not offset and not split:
                return frame | sign
            # A number moves over to where the glass has its point or colon.
            if best is None or (split, offset) < best[0]:
                best = (split, offset), frame
        return None if best is None else best[1] | sign

    def misfit(self, text: str, scroll: str = "scroll it with marquee()") -> str:
        reason = super().misfit(text, scroll)
        for place, slot in enumerate(self.slots, 1):
            if any(slot.show(numeral) is None for numeral in NUMERALS):
                return f"{reason}; place {place} has strokes missing or tied, and cannot show all"
        return reason

    def _place(self, text: str, start: int) -> tuple[int, int, bool] | None:
        """The frame, the slot after the text, and whether a mark took a slot inside a number."""
        slots, end, frame, split = self.slots, start, 0, False
        for n, character in enumerate(text):
            if character in _MARKS and end > start:
                bit = slots[end - 1].marks.get(character, 0)
                if bit and not frame & bit:
                    frame |= bit
                    continue
                split |= text[n - 1].isdigit() and text[n + 1 : n + 2].isdigit()
            bits = slots[end].show(character) if end < self.capacity else None
            if bits is None:
                return None
            frame |= bits
            end += 1
        return frame, end, split

    def fold(self, text: str) -> list[str]:
        """The text in cells: a character, then the marks that some digit can add to it."""
        cells: list[str] = []
        foldable = {mark for slot in self.slots for mark in slot.marks}
        for character in text:
            if character in foldable and cells and character not in cells[-1]:
                cells[-1] += character
            else:
                cells.append(character)
        return cells

    def _scroll(self, text: str) -> tuple[int, Callable[[int], int]]:
        cells = self.fold(text + " " * MARQUEE_GAP)

        def frame(step: int) -> int:
            window = (cells[(step + n) % len(cells)] for n in range(self.capacity))
            return draw_cells(self.slots, list(window))

        return len(cells), frame


def draw_cells(slots: Sequence[Slot], cells: Sequence[str]) -> int:
    frame = 0
    for slot, cell in zip(slots, cells, strict=False):
        frame |= slot.draw(cell[0]) | union([slot.marks.get(mark, 0) for mark in cell[1:]])
    return frame
