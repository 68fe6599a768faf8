"""Tells the text on a canvas from its shapes.

A blob that is some glyph's suggests a line. Each such line is covered with its alphabet's glyphs,
and the runs that explain the most ink win. Bars and dots alone stay shapes.

The frame before tells text that scrolls from text that stands still, and the sliver of a character
from a bar.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .alphabet import TELLING, Alphabet, Seed
from .cover import Baseline, Cover
from .evidence import SMALLEST, frame_of, is_spoilt, looks_like_text, texts_among
from .ink import Sheet, first_pixel, shifted
from .motion import Motion
from .spelling import Run, spell, with_colons

_BUSIEST = 0.4  # the share of pixels that differ from the next. Noise has 0.5, and text less.
_NUMERAL_AT_A_LETTER = re.compile("[0-9](?=[A-Za-z])|[A-Za-z](?=[0-9])")


class Reading(NamedTuple):
    """What a canvas holds."""

    ink: int
    shapes: int  # the ink that is neither text nor the lit box behind some
    runs: Sequence[Run] = ()
    has_unknown_text: bool = False


class Reader:
    """For one size of canvas. Where alphabets tie, the first wins."""

    def __init__(self, sheet: Sheet, alphabets: Sequence[Alphabet]) -> None:
        self._sheet = sheet
        self._alphabets = alphabets
        self._seeds: dict[int, list[Seed]] = defaultdict(list)
        for alphabet in self._alphabets:
            for seed in alphabet.seeds:
                self._seeds[self._start_of(seed.ink)].append(seed)
        templates = [template for alphabet in self._alphabets for template in alphabet.templates]
        self._widest = max((template.box.width for template in templates), default=1)
        self._tallest = max((template.box.height for template in templates), default=1)
        self._colons = {
            own.ink >> first_pixel(own.ink) for own in templates if own.character == ":"
        }
        self._runs_on = lru_cache(maxsize=64)(self._spell)

    def read(self, ink: int, last: Reading | None = None) -> Reading:
        """``last`` is the reading of the frame before."""
        sheet = self._sheet
        changes = ((ink ^ ink >> step).bit_count() for step in (1, sheet.stride))
        if min(changes) > _BUSIEST * sheet.width * sheet.height:
            return Reading(ink, ink)
        lit = self._read(ink, last, expects_text=not last or not last.ink or bool(last.runs))
        runs, shapes = list(lit.runs), lit.shapes

        # Dark text is lit text within the box around a blob, turned negative.
        for blob, box in self._lit_boxes(shapes):
            negative = last._replace(ink=box & ~last.ink) if last and last.runs else None
            for run in self._read(box & ~ink, negative, expects_text=bool(negative)).runs:
                if run.ink.bit_count() < blob.bit_count():
                    runs.append(run)
                    shapes &= ~(blob | sheet.filled(run.box))
        has_dark_text = len(runs) > len(lit.runs)  # whose counters may look like characters
        return Reading(ink, shapes, runs, lit.has_unknown_text and not has_dark_text)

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

    def spell_all(self, baseline: Baseline, ink: int) -> list[Run] | None:
        """All the ink in a line's rows as text, even bars and dots; None if it is none."""
        own = ink & baseline.rows_on(self._sheet)
        runs = self._runs_on(baseline, own, 0)
        return runs if sum(run.ink for run in runs) == own else None

    def _read(self, ink: int, last: Reading | None, expects_text: bool) -> Reading:
        sheet, before = self._sheet, last.runs if last else ()
        rest = fresh = self._without_rules(ink)
        if not rest:
            return Reading(ink, ink)
        for run in before:  # where it is unchanged, its line needs no seed
            if ink & sheet.filled(run.box, margin=1) == run.ink:
                fresh &= ~run.ink
        blobs = list(sheet.blobs(sheet.without_specks(fresh)))
        runs = []
        for run in self._candidates(blobs, rest, last):
            if not run.ink & ~rest:
                runs.append(run)
                rest &= ~run.ink
        if rest and (runs or expects_text):
            for run in self._cut_off(rest, [*runs, *before], last):
                runs.append(run)
                rest &= ~run.ink

        runs = [own for own in runs if not (rest and is_spoilt(own, rest, sheet))]
        if rest:
            runs = with_colons(runs, rest, self._colons, sheet)
        shapes = ink ^ sum(run.ink for run in runs)
        unread = [blob for blob in blobs if blob & shapes]
        return Reading(ink, shapes, runs, len(unread) > 1 and looks_like_text(unread, sheet))

    def _without_rules(self, ink: int) -> int:
        """Frames and bars may touch a text. They are longer than any stroke of a glyph."""
        sheet = self._sheet
        across = sheet.straight(ink, 2 * self._widest, sheet.stride)
        rest = ink & ~across & ~sheet.straight(ink, min(self._tallest + 1, sheet.height), 1)
        tops = rest and sheet.straight(ink, self._widest + 1, sheet.stride)
        for blob in sheet.blobs(ink, tops) if tops else ():
            rest &= ~frame_of(blob, sheet)
        return rest

    def _start_of(self, blob: int) -> int:
        """Its first two columns, for a blob whose first pixel is bit 0."""
        return blob & ((1 << (3 * self._sheet.stride // 2)) - 1)

    def _baselines_for(self, blob: int, ink: int) -> Iterator[Baseline]:
        start = first_pixel(blob)
        blob >>= start
        is_at_the_left = start < self._widest * self._sheet.stride
        for seed in self._seeds.get(self._start_of(blob), ()):
            may_be_first = seed.template.character.isalnum() or is_at_the_left  # see `texts_among`
            if may_be_first and not (seed.ink ^ blob) & seed.own_columns:
                template = shifted(seed.template.ink, start - seed.start)
                if template & ink == template:
                    row = start % self._sheet.stride
                    top = row - (seed.start - seed.template.box.top) % self._sheet.stride
                    yield Baseline(seed.alphabet, top - seed.template.box.top)

    def _spell(self, baseline: Baseline, ink: int, torn: int) -> list[Run]:
        return list(spell(Cover(self._sheet, baseline, ink, torn).matches(), baseline, self._sheet))

    def _candidates(self, blobs: Sequence[int], ink: int, last: Reading | None) -> list[Run]:
        """All that may be text. First come those that explain the most, with the fewest glyphs."""
        sheet, before = self._sheet, last.runs if last else ()
        old_ink = self._without_rules(last.ink) if last and before else 0
        found: dict[Baseline, list[Run]] = {}

        def text_on(baseline: Baseline) -> list[Run]:
            if baseline not in found:
                motion = Motion(sheet, baseline, ink, old_ink, before)
                rows = sheet.rows(baseline.top - 1, baseline.top + baseline.alphabet.height + 1)
                runs = list(map(motion.marked, self._runs_on(baseline, ink & rows, motion.torn)))
                earlier = [own for own in before if own.baseline == baseline]
                found[baseline] = list(texts_among(runs, earlier, ink, sheet))
            return found[baseline]

        settled = 0  # the ink whose other readings need not be sought
        for baseline in dict.fromkeys(own.baseline for own in before):
            for run in text_on(baseline):
                is_all = ink & baseline.rows_on(sheet) == run.ink
                settled |= run.ink if is_all and run.weight > 3 * TELLING else 0
        for blob in blobs:
            for baseline in self._baselines_for(blob, ink) if blob & ~settled else ():
                words = (run for run in text_on(baseline) if run.weight > 2 * TELLING)
                settled |= sum(run.ink for run in words if run.ink & blob)

        def rank(run: Run) -> tuple[float, ...]:
            size, breaks = run.ink.bit_count(), len(found[run.baseline])
            line_size = sum(own.ink.bit_count() for own in found[run.baseline])
            mixes = len(_NUMERAL_AT_A_LETTER.findall(run.text))  # one font's S is another's 5
            choice = self._alphabets.index(run.baseline.alphabet)
            return -size, -line_size, breaks, run.error, len(run.text), mixes, choice

        return sorted((run for runs in found.values() for run in runs), key=rank)

    def _cut_off(self, ink: int, others: Sequence[Run], last: Reading | None) -> Iterator[Run]:
        """Lines with no whole glyph, and so with no seed. Each must be all the ink in its rows."""
        sheet = self._sheet
        if last and ink & ~last.ink and (sliver := self._coming_in(ink)):
            yield sliver
            return
        for baseline in self._baselines_at_edges(ink, others):
            own = ink & baseline.rows_on(sheet)
            runs = self._runs_on(baseline, own, sheet.all) if own else []
            is_whole = sum(run.ink for run in runs) == own == sheet.grown(own) & ink
            if runs and is_whole and not any(run.weight for run in runs):
                ink ^= own
                yield from (run._replace(text="", is_moving=run.is_cut) for run in runs)

    def _coming_in(self, ink: int) -> Run | None:
        """If the ink is the start of a glyph at the right edge, as where a message scrolls in."""
        sheet, start = self._sheet, first_pixel(ink)
        left, y = divmod(start, sheet.stride)
        if left < sheet.width - self._widest:
            return None
        sliver, visible = ink >> start, sheet.all >> start
        for alphabet in self._alphabets:
            for template in alphabet.templates:
                row = first_pixel(template.ink)
                if template.ink >> row != sliver == template.ink >> row & visible:
                    baseline, box = Baseline(alphabet, y - row), sheet.box_of(ink)
                    return Run(
                        "", baseline, ink, box, left, sheet.width, 0, 0, True, is_moving=True
                    )
        return None

    def _baselines_at_edges(self, ink: int, others: Sequence[Run]) -> Iterator[Baseline]:
        """A line over the top or the bottom edge is in a font that is in use, or a first choice."""
        sheet = self._sheet
        for row in (0, sheet.height - 1):
            blobs = list(sheet.blobs(sheet.without_specks(ink), sheet.rows(row, row + 1)))
            if len(blobs) > 1 and (others or not all(map(sheet.is_solid, blobs))):
                alphabets = [own.baseline.alphabet for own in others] or self._alphabets[:3]
                for alphabet in dict.fromkeys(alphabets):
                    tops = range(row - alphabet.height + 1, row + 1)
                    yield from (Baseline(alphabet, top) for top in tops)
