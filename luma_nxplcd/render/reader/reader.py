"""Tells the text on a canvas from its shapes.

A blob that is some template's seed suggests a baseline. Its rows are covered with that alphabet,
and the runs that explain the most ink win. Bars and dots alone stay shapes.

The frame before tells text that scrolls from text that stands still, and the sliver of a character
from a bar.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from . import edges
from .accounting import is_in_doubt, without_number
from .alphabet import TELLING, Alphabet
from .cover import Baseline
from .evidence import SMALLEST, looks_like_text, texts_among, unspoilt
from .index import Index
from .ink import Sheet
from .joining import closed_up, with_colons
from .motion import Motion
from .runs import Run, lines_of, runs_of, words_of
from .spelling import spell

_BUSIEST = 0.4  # the share of pixels that differ from the next. Noise has 0.5, and text less.


class Reading(NamedTuple):
    """What a canvas holds."""

    ink: int
    shapes: int  # the ink that is neither text nor the lit box behind some
    runs: Sequence[Run] = ()
    has_unknown_text: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether no other alphabet could read it better."""
        is_whole = not self.shapes and len(self.runs) == len(lines_of(self.runs))
        return is_whole and all(map(_is_plain, self.runs))


def _is_plain(run: Run) -> bool:
    """One font's "1 2" may be another's "12"."""
    is_spaced_out = len(run.words) > 1 and all(len(word.text) == 1 for word in run.words)
    return run.error < 1 and not run.mixes and not is_spaced_out


class _Rank(NamedTuple):
    """Of one way to read some ink. They compare in this order, and the least wins."""

    ink_left: int  # by its runs
    ink_left_by_its_baseline: int
    breaks: int
    error: float
    characters: int
    mixes: int
    alphabet: int  # its place among all


class Reader:
    """For one size of canvas. Where alphabets tie, the first wins.

    Templates are slow to make. So an alphabet is used only once those before it have failed.
    """

    def __init__(self, sheet: Sheet, alphabets: Sequence[Alphabet]) -> None:
        self._sheet, self._alphabets = sheet, alphabets
        self._index = Index(sheet, alphabets[:1])
        self._runs_on = lru_cache(maxsize=64)(partial(spell, sheet))

    def read(self, ink: int, last: Reading | None = None) -> Reading:
        """``last`` is the reading of the frame before."""
        sheet = self._sheet
        changes = ((ink ^ ink >> step).bit_count() for step in (1, sheet.stride))
        if min(changes) > _BUSIEST * sheet.width * sheet.height:
            return Reading(ink, ink)
        while True:
            in_use = len(self._index.alphabets)
            reading = self._read_lit_and_dark(ink, last)
            if in_use == len(self._alphabets) or reading.is_plain:
                return reading
            self._index = Index(sheet, self._alphabets[: in_use + 1])

    def spell_all(self, baseline: Baseline, ink: int) -> list[Run] | None:
        """All the ink in a baseline's rows as text, even bars and dots; None if it is none."""
        in_its_rows = ink & baseline.rows_on(self._sheet)
        runs = self._runs_on(baseline, in_its_rows, 0)
        return runs if sum(run.ink for run in runs) == in_its_rows else None

    def _read_lit_and_dark(self, ink: int, last: Reading | None) -> Reading:
        lit = self._read(ink, last, expects_text=not last or not last.ink or bool(last.runs))
        runs, shapes = list(lit.runs), lit.shapes

        # Dark text is lit text within the box around a blob, turned negative.
        has_unknown_dark_text = False
        for blob, box in self._lit_boxes(shapes):
            negative = last._replace(ink=box & ~last.ink) if last and last.runs else None
            dark = self._read(box & ~ink, negative, expects_text=bool(negative))
            for run in dark.runs:
                if run.ink.bit_count() < blob.bit_count():
                    runs.append(run)
                    shapes &= ~(blob | self._sheet.filled(run.box))
                    has_unknown_dark_text |= dark.has_unknown_text
        has_dark_text = len(runs) > len(lit.runs)  # whose counters may look like characters
        return Reading(
            ink, shapes, runs, has_unknown_dark_text if has_dark_text else lit.has_unknown_text
        )

    def _lit_boxes(self, ink: int) -> Iterator[tuple[int, int]]:
        """Each blob that lights most of its box's sides, around something dark; and that box."""
        sheet = self._sheet
        corners = sheet.straight(ink, SMALLEST, 1) & sheet.straight(ink, SMALLEST, sheet.stride)
        for blob in sheet.blobs(ink, corners) if corners else ():
            box = sheet.box_of(blob)
            whole, inside = sheet.filled(box), sheet.filled(box, margin=-1)
            is_a_box = 2 * (blob & ~inside).bit_count() > (whole ^ inside).bit_count()
            if is_a_box and inside & ~ink and not sheet.is_solid(inside & ~ink):
                yield blob, whole

    def _read(self, ink: int, last: Reading | None, expects_text: bool) -> Reading:
        sheet, before = self._sheet, last.runs if last else ()
        rest = fresh = self._index.without_rules(ink)
        if not rest:
            return Reading(ink, ink)
        rules = ink ^ rest
        for run in before:  # where it is unchanged, its baseline needs no seed
            if ink & sheet.filled(run.box, margin=1) == run.ink:
                fresh &= ~run.ink
        blobs = list(sheet.blobs(sheet.without_specks(fresh)))
        runs = []
        for candidate in self._candidates(blobs, rest, last):
            if not _ink_of(candidate) & ~rest:
                runs += candidate
                rest ^= _ink_of(candidate)
        has_all_fonts = len(self._index.alphabets) == len(self._alphabets)
        if rest and has_all_fonts and (runs or expects_text):
            for run in self._cut_off(rest, runs, last):
                runs.append(run)
                rest &= ~run.ink

        lines = [unspoilt(line, rest, sheet) for line in lines_of(runs)]
        shapes, runs, has_doubts = ink ^ sum(map(_ink_of, lines)), [], False
        for line in filter(None, lines):
            words = with_colons(words_of(line), shapes & ~rules, self._index.colons, sheet)
            shapes &= ~_ink_of(words)
            if is_in_doubt(words, shapes, rules, sheet):
                words, has_doubts = list(map(without_number, words)), True
            runs += runs_of(closed_up(words))
        unread = [blob for blob in blobs if blob & shapes]
        return Reading(ink, shapes, runs, has_doubts or looks_like_text(unread, sheet))

    def _candidates(self, blobs: Sequence[int], ink: int, last: Reading | None) -> list[list[Run]]:
        """All that may be text, the best first: single runs, or those that fill a baseline."""
        sheet, before = self._sheet, last.runs if last else ()
        old_ink = self._index.without_rules(last.ink) if last and before else 0
        motions = [(run, self._motion_of(run, old_ink, ink)) for run in before]
        found: dict[Baseline, list[Run]] = {}

        def text_on(baseline: Baseline) -> list[Run]:
            if baseline not in found:
                earlier = [
                    (run, moved) for run, moved in motions if run.ink & baseline.rows_on(sheet)
                ]
                motion = next((moved for _, moved in earlier if moved.steps), Motion())
                rows = sheet.rows(baseline.top - 1, baseline.top + baseline.alphabet.height + 1)
                runs_on = partial(self._runs_on, baseline, ink & rows)
                still = (run for run, _ in earlier if not run.is_cut and not run.motion.steps)
                if any(_is_anchored(run, other) for other in still for run in runs_on(0)):
                    motion = Motion()
                runs = [run._replace(motion=motion) for run in runs_on(motion.torn)]
                on_it = [run for run in before if run.baseline == baseline]
                found[baseline] = list(texts_among(runs, on_it, ink, sheet))
            return found[baseline]

        settled = 0  # the ink whose other readings need not be sought
        for baseline in dict.fromkeys(run.baseline for run in before):
            for run in text_on(baseline):
                is_all = ink & baseline.rows_on(sheet) == run.ink
                settled |= run.ink if is_all and run.weight > 3 * TELLING else 0
        for blob in blobs:
            for baseline in self._index.baselines_for(blob, ink) if blob & ~settled else ():
                words = (run for run in text_on(baseline) if run.weight > 2 * TELLING)
                settled |= sum(run.ink for run in words if run.ink & blob)

        def rank(runs: Sequence[Run]) -> _Rank:
            baseline = runs[0].baseline
            return _Rank(
                ink_left=(ink ^ _ink_of(runs)).bit_count(),
                ink_left_by_its_baseline=(ink ^ _ink_of(found[baseline])).bit_count(),
                breaks=len(found[baseline]),
                error=sum(run.error for run in runs),
                characters=sum(len(run.legible) for run in runs),
                mixes=sum(run.mixes for run in runs),
                alphabet=self._alphabets.index(baseline.alphabet),
            )

        candidates = []
        for baseline, runs in found.items():
            fills_it = runs and _ink_of(runs) == ink & baseline.rows_on(sheet)
            candidates += [runs] if fills_it else [[run] for run in runs]
        return sorted(candidates, key=rank)

    def _motion_of(self, run: Run, old_ink: int, ink: int) -> Motion:
        rows = self._sheet.rows(run.box.top, run.box.bottom)
        return run.motion.after(self._sheet, old_ink & rows, ink & rows)

    def _cut_off(self, ink: int, runs: Sequence[Run], last: Reading | None) -> Iterator[Run]:
        sheet, before = self._sheet, last.runs if last else ()
        if last and ink & ~last.ink and (sliver := edges.coming_in(ink, self._index, sheet)):
            yield sliver
        else:
            yield from edges.over_the_edge(ink, [*runs, *before], self._index, sheet)


def _ink_of(runs: Sequence[Run]) -> int:
    return sum(run.ink for run in runs)


def _is_anchored(run: Run, earlier: Run) -> bool:
    """A number that has only gained or lost a digit at its free end has not moved."""
    is_number = not any(map(str.isalpha, run.text))
    return (is_number and earlier.left == run.left) or (run.left > 0 and earlier.right == run.right)
