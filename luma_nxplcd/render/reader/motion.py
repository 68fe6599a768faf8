"""Whether a line of text is scrolling, by the frames before."""

import time
from typing import NamedTuple

from .ink import Sheet, shifted

#: The pixels by which a line may scroll left in one frame, or right by less than a character.
_STEPS = (*range(1, 17), -1, -2, -3)
_REST = 1.0  # seconds without a step, after which a text stands still


class Motion(NamedTuple):
    """Of one line. By default, it stands still."""

    steps: int = 0  # in a row, to the left; negative for the right
    when: float = 0  # was the latest, by `time.monotonic`
    torn: int = 0  # the pixels at the edges where the text is known, or likely, to go on

    @property
    def is_scrolling(self) -> bool:
        """One step may be a text that was only put somewhere else."""
        return abs(self.steps) >= 2

    @property
    def has_ended(self) -> bool:
        """Whether it did move, but too long ago."""
        return bool(self.steps) and time.monotonic() - self.when >= _REST

    def after(self, sheet: Sheet, old: int, new: int) -> "Motion":
        """For the ink in the line's rows, in two frames that follow each other."""
        so_far = Motion() if self.has_ended else self
        if old == new:
            return so_far
        step = _step(sheet, old, new)
        if step > 0:
            first, last = sheet.columns(0, 1), sheet.columns(sheet.width - 1, sheet.width)
            just_gone = old >> ((step - 1) * sheet.stride) & first
            return so_far.stepped(1, torn=sheet.grown(just_gone) & first | last)
        return so_far.stepped(-1) if step else Motion()

    def stepped(self, direction: int, torn: int = 0) -> "Motion":
        """Text that scrolls may turn round, and goes on scrolling."""
        is_second = self.is_scrolling or self.steps == direction
        return Motion(2 * direction if is_second else direction, time.monotonic(), torn)


def _step(sheet: Sheet, old: int, new: int) -> int:
    """How far some rows have scrolled to the left; 0 if they have not."""
    for step in _STEPS:
        moved = shifted(old, -step * sheet.stride) & sheet.all
        if moved and moved == new & shifted(sheet.all, -step * sheet.stride):
            return step
    return 0
