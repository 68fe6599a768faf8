"""Whether a line of text is scrolling, by the frame before."""

from collections.abc import Sequence

from .cover import Baseline
from .ink import Sheet, shifted
from .spelling import Run

#: The pixels by which a line may scroll left in one frame, or right by less than a character.
_STEPS = (*range(1, 17), -1, -2, -3)


class Motion:
    """Of one line. ``before`` has the runs that were read in ``old_ink``."""

    def __init__(
        self, sheet: Sheet, baseline: Baseline, ink: int, old_ink: int, before: Sequence[Run]
    ) -> None:
        bottom = baseline.top + baseline.alphabet.height
        earlier = [own for own in before if own.box.top < bottom and baseline.top < own.box.bottom]
        bands = (sheet.rows(own.box.top, own.box.bottom) for own in earlier)
        self._step = next(filter(None, (_step(sheet, old_ink & b, ink & b) for b in bands)), 0)
        self._standing = [own for own in earlier if not own.is_cut and not own.is_moving]
        #: The pixels at the edges where the text is known, or likely, to go on.
        self.torn = 0
        if self._step > 0:
            first, last = sheet.columns(0, 1), sheet.columns(sheet.width - 1, sheet.width)
            just_gone = old_ink >> ((self._step - 1) * sheet.stride) & first
            self.torn = sheet.grown(just_gone) & first | last

    def marked(self, run: Run) -> Run:
        """A number that has only gained or lost a digit at its free end has not moved."""
        is_number = not any(map(str.isalpha, run.text))
        is_anchored = any(
            (is_number and own.left == run.left) or (run.left > 0 and own.right == run.right)
            for own in self._standing
        )
        return run._replace(is_moving=True) if self._step and not is_anchored else run


def _step(sheet: Sheet, old: int, new: int) -> int:
    """How far some rows have scrolled to the left; 0 if they have not."""
    for step in _STEPS if old != new else ():
        moved = shifted(old, -step * sheet.stride) & sheet.all
        if moved and moved == new & shifted(sheet.all, -step * sheet.stride):
            return step
    return 0
