"""Text that was read, and how its runs make lines."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..pixels.box import Box
from .cover import Baseline, Gap, gap_of
from .motion import Motion

#: In a run's text: a glyph that an edge cuts.
CUT = "\ue100"
#: In a run's text: a number that is not whole.
UNREAD = "\ue101"
LIKE_NUMERALS = "BIOSZl"

_CUT_NUMBER = re.compile(
    rf"(?:{CUT}[-+.,:0-9$€£]*[0-9]|[-+.,:]*[0-9][-.,:0-9]*{CUT}|[-+.,:0-9]*{UNREAD})"
    rf"[-.,:0-9{CUT}{UNREAD}]*"
)


class Run(NamedTuple):
    """Glyphs that follow each other at their font's spacing."""

    text: str
    baseline: Baseline
    ink: int
    box: Box  # of that ink
    left: int  # where the pen was before its first whole glyph
    right: float  # and after its last
    weight: int = 0  # of all its whole glyphs
    error: float = 0  # the pixels by which its gaps are off, and one for each glyph that is cut
    is_cut: bool = False  # by the left or the right edge
    is_too_high: bool = False  # for the top or the bottom edge
    motion: Motion = Motion()
    spaces: int | None = None  # for a word: those before it, unless it starts a run
    words: Sequence["Run"] = ()

    @property
    def legible(self) -> str:
        """Its whole glyphs."""
        return self.text.replace(CUT, "").replace(UNREAD, "").strip()

    @property
    def mixes(self) -> int:
        """How often a numeral stands at a letter like one. One font's O may be another's 0."""
        return len(re.findall(f"[0-9](?=[{LIKE_NUMERALS}])|[{LIKE_NUMERALS}](?=[0-9])", self.text))

    @property
    def shown(self) -> str:
        """Unless it scrolls, each number that is not whole is one `UNREAD`."""
        if self.motion.is_scrolling:
            return self.legible
        return _CUT_NUMBER.sub(UNREAD, self.text).replace(CUT, "").strip()


def runs_of(words: Iterable[Run]) -> list[Run]:
    """The words put together, by their ``spaces``."""
    runs: list[Run] = []
    for word in words:
        if word.spaces is None:
            runs.append(word._replace(words=[word]))
            continue
        run = runs[-1]
        runs[-1] = run._replace(
            text=run.text + " " * word.spaces + word.text,
            ink=run.ink | word.ink,
            box=run.box.around(word.box),
            left=run.left if run.legible else word.left,
            right=word.right if word.legible or not run.legible else run.right,
            weight=run.weight + word.weight,
            error=run.error + word.error,
            is_cut=run.is_cut or word.is_cut,
            is_too_high=run.is_too_high or word.is_too_high,
            words=[*run.words, word],
        )
    return runs


def words_of(line: Iterable[Run]) -> list[Run]:
    """The reverse of `runs_of`."""
    return [word._replace(motion=run.motion) for run in line for word in run.words or [run]]


def lines_of(runs: Iterable[Run]) -> list[list[Run]]:
    """From top to bottom, each from left to right. Those whose rows mostly overlap are one."""
    lines: list[list[Run]] = []
    for run in sorted(runs, key=lambda run: run.box.top + run.box.bottom):
        if lines and any(_is_beside(run, other) for other in lines[-1]):
            lines[-1].append(run)
        else:
            lines.append([run])
    return [sorted(line, key=lambda run: run.box.left) for line in lines]


def _is_beside(a: Run, b: Run) -> bool:
    overlap = min(a.box.bottom, b.box.bottom) - max(a.box.top, b.box.top)
    is_level = a.baseline == b.baseline or 2 * overlap > min(a.box.height, b.box.height)
    return is_level or _is_raised_beside(a, b) or _is_raised_beside(b, a)


def _is_raised_beside(small: Run, large: Run) -> bool:
    """Drawn at one y with a large number, small decimals stand above most of it."""
    gap = max(small.box.left - large.box.right, large.box.left - small.box.right)
    is_smaller = 3 * small.box.height < 2 * large.box.height
    return is_smaller and 0 <= gap < small.box.height and small.box.bottom > large.baseline.top


def gap_after(before: Run, after: Run) -> Gap:
    """As `gap_of`. Another font or baseline is a break."""
    if before.baseline != after.baseline:
        return Gap(is_break=True)
    return gap_of(after.left - before.right, before.baseline.alphabet.style)


def text_of(line: Sequence[Run]) -> str:
    """With the spaces between its runs; one, where they are no whole number of spaces apart."""
    gaps = (gap_after(before, after) for before, after in pairwise(line))
    return joined([run.text for run in line], [1 if gap.is_break else gap.spaces for gap in gaps])


def joined(texts: Sequence[str], spaces: Sequence[int]) -> str:
    """With this many spaces between each two."""
    return "".join(" " * count + text for count, text in zip([0, *spaces], texts, strict=True))
