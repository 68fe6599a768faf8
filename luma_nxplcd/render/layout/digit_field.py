"""Text and numbers on a field of digits."""

import logging
from collections.abc import Sequence

from ...glass.glass import Glass
from ...glass.parts import MARKS
from ...wording import listing, printable
from .digit_row import DigitRow
from .field import MARQUEE_GAP, Align, Scroll, ShownNumber, TextField
from .numbers import Number, roundings, ungrouped, without_cut_number
from .slots import make_slots, mask_of_part, union

log = logging.getLogger(__name__)


class DigitField(TextField):
    """A row of digits, with its marks and signs; or only those at some ``places``."""

    def __init__(
        self,
        glass: Glass,
        name: str,
        masks: Sequence[int],
        upside_down: bool,
        places: range | None = None,
    ) -> None:
        self._field = field = glass.fields[name]
        self.name = name
        self._glass = glass
        self._has_warned = False
        self.slots = make_slots(field.digits, masks, glass.glyphs, upside_down)
        signs = {sign: mask_of_part(part, masks) for sign, part in field.signs.items()}
        self.signs = {} if upside_down else signs  # it would be on the wrong side
        self.mask = mask_of_part(field.elements, masks)
        if places is not None and len(places) < len(self.slots):
            *others, last = self.slots[places.start : places.stop]
            self.name, self.signs = f"{name}[{places.start}:{places.stop}]", {}
            self.slots = [*others, last.without_colon()]
            self.mask = union(slot.mask for slot in self.slots)
        self.capacity = len(self.slots)
        self.row = DigitRow(self.slots, self.signs)
        self.known = set().union(*(slot.glyphs for slot in self.slots))
        marks = [slot.marks for slot in self.slots if "," in slot.marks]
        self._has_commas = bool(marks) and all(bits[","] != bits.get(".") for bits in marks)

    def showable(self, text: str) -> str:
        """Where a comma borrows the point, a thousands mark would pass for a decimal point."""
        text = super().showable(text)
        return text if self._has_commas else ungrouped(text)

    def _fit(self, text: str, align: Align, is_number: bool = False) -> int | None:
        return self.row.fit(text, align, is_number)

    def fit_start(self, text: str, is_number: bool = False) -> int | None:
        """No space stands for a colon here, or "21 45%" would show as 2145."""
        return self.row.fit(text.rstrip(), "left", is_number, may_be_time=False)

    def room_for(self, text: str) -> int:
        length = min(len(text), self.row.clip(text).length + 1)
        while self.fit_start(text[:length]) is None:
            length -= 1
        return length

    def _obstacle(self, text: str) -> str | None:
        refusal = self.row.refusal(text)
        if refusal is None:
            return self._lacking_mark(text)
        digit, character = refusal
        return f"place {digit + 1} has strokes missing or tied, and cannot show {character!r}"

    def _lacking_mark(self, text: str) -> str | None:
        """For a text that would fit but for a mark. A colon is blamed last."""
        for word, mark in sorted(MARKS.items(), key=lambda item: item[1] == ":"):
            if mark in text and self.row.fit(text.replace(mark, ""), "left") is not None:
                has_some = any(mark in slot.marks for slot in self.slots)
                if not has_some or ":" in text:
                    return (
                        f"it has no {word[:-1]}{' there' * has_some}; leave that out, or if the"
                        f" glass has one, state it under {word} in a panel file"
                    )
        return None

    def number(self, number: Number, decimals: int | None, align: Align) -> ShownNumber:
        shown = super().number(number, decimals, align)
        if decimals != 0 and not shown.decimals and not self._has_warned:
            with_point = next(roundings(number, 1, self.capacity))
            has_room = self.row.fit(with_point.replace(".", ""), align) is not None
            if has_room and number != round(number):
                self._has_warned = True
                log.warning(
                    "%s loses its decimals, since field %r has no point where it is needed. If"
                    " the glass has one, state it under points in a panel file.%s",
                    *(number, self.name, self._maybe_points()),
                )
        return shown

    def _maybe_points(self) -> str:
        """The icons that share a pin with a digit's lower right stroke."""
        elements, digits = self._glass.elements, self._field.digits
        pins = {elements[n].pin for digit in digits for n in digit.strokes.get("c", ())}
        names = [self._glass.title(n) for n in self._glass.icons if elements[n].pin in pins]
        return f" It may be {printable(listing(names))}." if names else ""

    def _scroll(self, text: str, step: int | None) -> Scroll:
        round_text = text + " " * MARQUEE_GAP
        starts = self.row.cell_starts(round_text)
        longest_window = 5 * (self.capacity + 1)  # each digit with all four marks, and a sign
        strip = round_text * (2 + longest_window // len(round_text))

        def frame_at(step: int) -> int:
            start = starts[step]
            return self.row.clip(strip[start : start + longest_window], padded_sign=False).frame

        clipped = self.row.clip(text)
        rest = self.row.fit(without_cut_number(text, clipped.length), "left")
        strokes = union(slot.strokes_mask for slot in self.slots)
        return Scroll(len(starts), frame_at, rest or 0, strokes)
