"""Text that an edge of the canvas cuts so much that it has no whole glyph, and so no seed."""

from collections.abc import Iterator, Sequence

from .cover import Baseline
from .index import Index
from .ink import Sheet, first_pixel
from .motion import Motion
from .runs import UNREAD, Run
from .spelling import spell


def coming_in(ink: int, index: Index, sheet: Sheet) -> Run | None:
    """If the ink is the start of a glyph at the right edge, as where a message scrolls in."""
    start = first_pixel(ink)
    left, y = divmod(start, sheet.stride)
    if left < sheet.width - index.widest:
        return None
    sliver, visible = ink >> start, sheet.all >> start
    for alphabet in index.alphabets:
        for template in alphabet.templates:
            row = first_pixel(template.ink)
            if template.ink >> row != sliver == template.ink >> row & visible:
                baseline, box = Baseline(alphabet, y - row), sheet.box_of(ink)
                motion = Motion().stepped(1)
                return Run("", baseline, ink, box, left, sheet.width, is_cut=True, motion=motion)
    return None


def over_the_edge(ink: int, others: Sequence[Run], index: Index, sheet: Sheet) -> Iterator[Run]:
    """Lines over the top or the bottom. Each must be all the ink in its rows."""
    for baseline in dict.fromkeys(_baselines(ink, others, index, sheet)):
        in_its_rows = ink & baseline.rows_on(sheet)
        runs = spell(sheet, baseline, in_its_rows, 0) if in_its_rows else []
        is_all = sum(run.ink for run in runs) == in_its_rows == sheet.grown(in_its_rows) & ink
        if runs and is_all:
            ink ^= in_its_rows
            yield from (run if any(map(str.isalnum, run.text)) else _illegible(run) for run in runs)


def _illegible(run: Run) -> Run:
    """Its bars and dots are only the tips of glyphs."""
    return run._replace(text=UNREAD if UNREAD in run.text else "", words=())


def _baselines(ink: int, others: Sequence[Run], index: Index, sheet: Sheet) -> Iterator[Baseline]:
    """Where a blob is the stump of a numeral; and any of a font in use, or else of the first."""
    for row in (0, sheet.height - 1):
        blobs = list(sheet.blobs(sheet.without_specks(ink), sheet.rows(row, row + 1)))
        stumps = [blob for blob in blobs if not sheet.is_solid(blob)]
        if len(blobs) > 1 and (others or stumps):
            for stump in stumps:
                yield from _of_numerals(stump, row, index, sheet)
            for alphabet in [run.baseline.alphabet for run in others] or index.alphabets[:1]:
                tops = range(row - alphabet.height + 1, row + 1)
                yield from (Baseline(alphabet, top) for top in tops)


def _of_numerals(stump: int, row: int, index: Index, sheet: Sheet) -> Iterator[Baseline]:
    box = sheet.box_of(stump)
    for alphabet in index.alphabets:
        for template in alphabet.of_numbers:
            top = box.top - template.box.top if row else box.bottom - template.box.bottom
            visible = template.ink & sheet.rows(-top, sheet.height - top)
            if visible and visible >> first_pixel(visible) == stump >> first_pixel(stump):
                yield Baseline(alphabet, top)
