"""Puts the text that was read into the fields, by where it stands on the canvas."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..layout.digit_field import DigitField
from ..layout.field import Align
from ..layout.overflow import Shortened, shorten, start_of, value_in
from ..layout.slots import union
from ..pixels.box import Box
from ..reader.runs import UNREAD, Run, gap_after, joined, text_of

#: As a clock draws it with three calls, of which the colon's may be left out to blink it.
_LOOSE_TIME = re.compile(r"(\d?\d) *([: ]) *(\d\d)( +[0-5]\d)?( *[AaPp][Mm]?)?")
#: Numerals that each stand alone may be one number, and so are never cut.
_SPACED_OUT = re.compile(r"-?( *\d\b){3,}")


class Place(NamedTuple):
    """A field, and where its digits are on a canvas."""

    field: DigitField
    digits: Sequence[Box]
    canvas_width: int

    def distance(self, middle: float, run: Run) -> tuple[float, float]:
        """From a run in a line with this middle: first up or down, and then sideways."""
        first, last = self.digits[0], self.digits[-1]
        down = max(0, first.top - middle, middle - first.bottom)
        return down, max(0, first.left - run.box.left, run.box.left - last.right)

    def show(self, runs: Sequence[Run]) -> Shortened:
        """As one text if they may be one; else each at its side; else as much as fits."""
        field, read = self.field, text_of(runs)
        value = value_in(read.replace(UNREAD, "0"))
        # Only the right edge can spoil a later number and leave the first.
        is_spoilt = any(UNREAD in run.text and not run.is_cut for run in runs)
        if is_spoilt or (value and UNREAD in read[: value.end()]):
            return Shortened(field.dashes())
        runs = [run._replace(text=field.showable(run.text.replace(UNREAD, "--"))) for run in runs]
        if any(run.motion.is_scrolling for run in runs):
            frame = field.row.fit(text_of(runs), self._align(runs[0]), may_be_time=False)
            return Shortened(frame or start_of(field, text_of(runs)))
        if frame := next(filter(None, self._frames(runs)), None):
            return Shortened(frame)
        text = " ".join(run.text for run in runs)
        if _SPACED_OUT.fullmatch(text):
            return Shortened(field.dashes(), has_dashes=True)
        return shorten(field, text)

    def _frames(self, runs: Sequence[Run]) -> Iterator[int | None]:
        """The ways to show all of a line that stands still, the best first."""
        row, first, last, pairs = self.field.row, runs[0], runs[-1], list(pairwise(runs))
        spaced, texts = text_of(runs), [run.text for run in runs]
        is_apart = any(gap_after(a, b).is_break for a, b in pairs) or self._align(last) == "right"
        if not (pairs and is_apart):
            is_cut = first.is_cut or last.is_cut
            whole = first._replace(text=spaced, right=last.right, is_cut=is_cut)
            yield row.fit(spaced, self._align(whole))
        if pairs:
            yield self._apart(runs, texts)
            yield row.fit(" ".join(texts), "left", may_be_time=False)
            between = [a[-1].isdigit() and b[0].isdigit() for a, b in pairwise(texts)]
            yield row.fit(joined(texts, between), "left", may_be_time=False)
        # An unlit colon is a narrow gap. At the right edge, a wide one may be from alignment.
        widest = first.box.height * (1.5 if self._align(last) == "right" else 2)
        is_close = all(b.left - a.right < widest for a, b in pairs)
        if is_close and (time := _LOOSE_TIME.fullmatch(spaced)):
            yield row.fit("".join(time.group(1, 2, 3)), "left")

    def _apart(self, runs: Sequence[Run], texts: Sequence[str]) -> int | None:
        """With a blank digit after each word, so that two numbers do not read as one."""
        frame = free = 0
        for run, text in zip(runs, texts, strict=True):
            align = self._align(run)
            is_in_a_row = len(text) == 1 and align == free - 1  # drawn digit by digit
            bits = self.field.row.fit(text, align, first=max(0, free - is_in_a_row))
            if not bits:
                return None
            frame |= bits
            free = self._used(frame).stop + 1
        return frame

    def _align(self, run: Run) -> Align | int:
        """As for `DigitRow.fit`. Text that scrolls is not aligned as it passes by."""
        if run.left > 0 and not run.motion.is_scrolling and not run.is_cut:
            measure = run.baseline.alphabet.style.measure
            width = measure(run.text) if measure else run.right - run.left
            if run.right >= self.canvas_width - 1:
                return "right"
            # Its middle, by the pen and by what the program may have been told
            twice = run.left + run.right, 2 * run.left + width, 2 * run.right - width
            if any(abs(middle - self.canvas_width) <= 2 for middle in twice):
                return "center"
        distances = [max(box.left - run.left, run.left + 1 - box.right) for box in self.digits]
        return distances.index(min(distances))

    def _used(self, frame: int) -> range:
        lit = [n for n, slot in enumerate(self.field.slots) if slot.mask & frame]
        return range(lit[0], lit[-1] + 1) if lit else range(0)

    def taken_by(self, frame: int) -> int:
        """The bits where a shape would change a text: its digits, the next ones, and the signs."""
        used = self._used(frame)
        slots = self.field.slots[max(0, used.start - 1) : used.stop + 1] if used else []
        return union([*(slot.mask for slot in slots), *self.field.signs.values()])


def assign(
    lines: Sequence[Sequence[Run]], places: Sequence[Place]
) -> Iterator[tuple[Place, list[Run]]]:
    """Each line goes to the nearest field that is free, and leaves one for each line under it.

    ``places`` are from top to bottom. Fields that stand side by side share a line.
    """
    free = 0
    for number, line in enumerate(lines[: len(places)], 1):
        choices = range(free, max(free + 1, len(places) - (len(lines) - number)))
        if free == len(places):
            return
        middle = sum(run.box.top + run.box.bottom for run in line) / (2 * len(line))
        nearest = [min(choices, key=lambda n: places[n].distance(middle, run)) for run in line]
        for n in set(nearest):
            yield places[n], [run for run, place in zip(line, nearest, strict=True) if place == n]
        free = max(nearest) + 1
