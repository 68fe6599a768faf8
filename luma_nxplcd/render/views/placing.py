"""Puts the text that was read into the fields, by where it stands on the canvas."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..layout.digit_field import DigitField
from ..layout.field import Align
from ..layout.overflow import Shortened, shorten
from ..layout.slots import union
from ..pixels.box import Box
from ..reader.cover import Gap, gap_of
from ..reader.spelling import Run

#: As a clock draws it with three calls, of which the colon's may be left out to blink it.
_LOOSE_TIME = re.compile(r"(\d?\d) *([: ]) *(\d\d)")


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
        row, first, last = self.field.row, runs[0], runs[-1]
        texts = [self.field.showable(run.text) for run in runs]
        gaps = [_gap(a, b) for a, b in pairwise(runs)]
        spaced = self.field.showable(text_of(runs))
        whole = first._replace(text=spaced, right=last.right, is_cut=first.is_cut or last.is_cut)
        is_scrolling = any(run.is_moving or run.is_cut for run in runs)

        def frames() -> Iterator[int | None]:
            is_apart = any(gap.is_break for gap in gaps) or self._align(last) == "right"
            if is_scrolling or not (gaps and is_apart):
                yield row.fit(spaced, self._align(whole))
            if gaps and not is_scrolling:
                yield self._apart(runs, texts)
                yield row.fit(" ".join(texts), "left")
                between = [a[-1].isdigit() and b[0].isdigit() for a, b in pairwise(texts)]
                yield row.fit(_joined(texts, between), "left")
            if not is_scrolling and (time := _LOOSE_TIME.fullmatch(spaced)):
                yield row.fit("".join(time.groups()), "left")

        frame = next((own for own in frames() if own is not None), None)
        if frame is not None:
            return Shortened(frame)
        return shorten(self.field, spaced if is_scrolling else " ".join(texts), is_scrolling)

    def _apart(self, runs: Sequence[Run], texts: Sequence[str]) -> int | None:
        """With a blank digit after each word, so that two numbers do not read as one."""
        frame = free = 0
        for run, text in zip(runs, texts, strict=True):
            align = self._align(run)
            is_in_a_row = len(text) == 1 and align == free - 1  # drawn digit by digit
            own = self.field.row.fit(text, align, first=max(0, free - is_in_a_row))
            if not own:
                return None
            frame |= own
            free = self._used(frame).stop + 1
        return frame

    def _align(self, run: Run) -> Align | int:
        """As for `DigitRow.fit`. Text that scrolls is not aligned as it passes by."""
        if run.left > 0 and not run.is_moving and not run.is_cut:
            measure = run.baseline.alphabet.style.measure
            width = measure(run.text) if measure else run.right - run.left
            if run.right >= self.canvas_width - 1:
                return "right"
            # Its middle, by the pen and by what the program may have been told
            twice = run.left + run.right, 2 * run.left + width, 2 * run.right - width
            if any(abs(own - self.canvas_width) <= 2 for own in twice):
                return "center"
        distances = [max(box.left - run.left, run.left + 1 - box.right) for box in self.digits]
        return distances.index(min(distances))

    def _used(self, frame: int) -> range:
        lit = [n for n, slot in enumerate(self.field.slots) if slot.mask & frame]
        return range(lit[0], lit[-1] + 1) if lit else range(0)

    def taken_by(self, frame: int) -> int:
        """The bits of the digits that a text uses, and of the signs, which would change it."""
        slots = self.field.slots
        return union([*(slots[n].mask for n in self._used(frame)), *self.field.signs.values()])


def text_of(line: Sequence[Run]) -> str:
    """With the spaces between its runs; one, where they are no whole number of spaces apart."""
    gaps = (_gap(a, b) for a, b in pairwise(line))
    return _joined([own.text for own in line], [1 if gap.is_break else gap.spaces for gap in gaps])


def _gap(before: Run, after: Run) -> Gap:
    if before.baseline != after.baseline:
        return Gap(is_break=True)
    return gap_of(after.left - before.right, before.baseline.alphabet.style)


def _joined(texts: Sequence[str], spaces: Sequence[int]) -> str:
    return "".join(" " * count + text for count, text in zip([0, *spaces], texts, strict=True))


def lines_of(runs: Sequence[Run]) -> list[list[Run]]:
    """From top to bottom, each from left to right. Those whose rows mostly overlap are one."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda own: own.box.top + own.box.bottom):
        if lines and any(_is_beside(run.box, other.box) for other in lines[-1]):
            lines[-1].append(run)
        else:
            lines.append([run])
    return [sorted(line, key=lambda own: own.box.left) for line in lines]


def _is_beside(a: Box, b: Box) -> bool:
    return 2 * (min(a.bottom, b.bottom) - max(a.top, b.top)) > min(a.height, b.height)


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
        nearest = [min(choices, key=lambda n: places[n].distance(middle, own)) for own in line]
        for n in set(nearest):
            yield places[n], [run for run, own in zip(line, nearest, strict=True) if own == n]
        free = max(nearest) + 1
