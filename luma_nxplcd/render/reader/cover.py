"""Covers the ink in one line's rows with glyphs, to the pixel."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from .alphabet import SOLID, Alphabet, Template
from .ink import Sheet, first_pixel, shifted
from .specimens import Style


class Baseline(NamedTuple):
    """Where text may be."""

    alphabet: Alphabet
    top: int  # the canvas row of the alphabet's row 0

    def rows_on(self, sheet: Sheet) -> int:
        """All pixels of its rows."""
        return sheet.rows(self.top, self.top + self.alphabet.height)


class Placed(NamedTuple):
    """A glyph on the canvas."""

    template: Template
    left: int  # where the pen was before it
    right: float  # and after it
    is_cut: bool  # by the left or the right edge
    is_too_high: bool  # for the top or the bottom edge

    @property
    def is_whole(self) -> bool:
        return not self.is_cut and not self.is_too_high


class Match(NamedTuple):
    """The pixels of one character, and each glyph that has exactly those on the canvas."""

    ink: int
    options: list[Placed]


class Gap(NamedTuple):
    """Between two glyphs. Of several ways to see one, the least is the best."""

    is_break: bool
    error: float = 0
    spaces: int = 0


def gap_of(pixels: float, style: Style) -> Gap:
    """A break, unless it is a whole number of spaces."""
    spaces = max(0, ceil(pixels / style.space - 0.5))
    error = abs(pixels - spaces * style.space)
    return Gap(False, error, spaces) if error <= style.slack else Gap(True)


def gap_between(before: Placed, after: Placed, style: Style) -> Gap:
    """As `gap_of`, unless they stand as the font kerns them."""
    pixels = after.left - before.right
    error = abs(pixels - style.kerning(before.template.character, after.template.character))
    return Gap(False, error) if error <= style.slack else gap_of(pixels, style)


class Cover:
    """At the pixels of ``torn``, the picture is thought to go on beyond the canvas."""

    def __init__(self, sheet: Sheet, baseline: Baseline, ink: int, torn: int) -> None:
        self._sheet, self._baseline, self._torn = sheet, baseline, torn
        self._ink = ink & baseline.rows_on(sheet)
        self._other_ink, self._unlit = ink ^ self._ink, sheet.all & ~ink
        self._dead_ends: set[int] = set()  # so that no ink is tried again by another route

    def matches(self) -> list[Match]:
        """From left to right. Ink that touches is covered whole, or not at all."""
        matches: list[Match] = []
        rest = self._ink
        while rest:
            blob = self._sheet.flood(rest & -rest, rest)
            rest &= ~blob
            for match in self._cover(blob, rest, before=None) or ():
                matches.append(match)
                rest &= ~match.ink
        return matches

    def _cover(self, todo: int, rest: int, before: Match | None) -> list[Match] | None:
        """The largest glyph is tried first, which gives the fewest. ``rest`` is the later ink."""
        if not todo:
            return []
        if todo in self._dead_ends:
            return None
        for match in self._matches_at(first_pixel(todo)):
            is_free = not match.ink & ~(todo | rest | (before.ink if before else 0))
            if not is_free or (before and not self._follows(match, before)):
                continue
            reached = self._sheet.flood(match.ink & rest, rest)  # as by the dot of an i
            left_over = (todo | reached) & ~match.ink
            if left_over and not self._may_be_next(first_pixel(left_over), match):
                continue
            later = self._cover(left_over, rest & ~reached, match)
            if later is not None:
                return [match, *later]
        self._dead_ends.add(todo)
        return None

    def _follows(self, match: Match, before: Match) -> bool:
        style = self._baseline.alphabet.style
        gaps = (gap_between(other, own, style) for own in match.options for other in before.options)
        return any(not gap.is_break and not gap.spaces for gap in gaps)

    def _may_be_next(self, pixel: int, match: Match) -> bool:
        """Only a shortcut: the next glyph cannot reach far back into this one."""
        reach = 2 * self._baseline.alphabet.style.overlap + 1
        return any(pixel // self._sheet.stride >= own.right - reach for own in match.options)

    def _matches_at(self, pixel: int) -> Iterator[Match]:
        """All that light this pixel, and none that is unlit. The largest come first."""
        sheet, (alphabet, top) = self._sheet, self._baseline
        x, y = divmod(pixel, sheet.stride)
        found: dict[int, list[tuple[Template, int]]] = defaultdict(list)
        for column, templates in alphabet.by_pixel[y - top].items():
            corner = (x - column) * sheet.stride + top
            unlit = shifted(self._unlit, -corner)
            for template in [template for template in templates if not template.ink & unlit]:
                found[shifted(template.ink, corner) & sheet.all].append((template, x - column))
        for ink in sorted(found, key=int.bit_count, reverse=True):
            options = [self._placed(template, start) for template, start in found[ink]]
            is_solid = all(own.template.weight == SOLID for own in options)
            if not (is_solid and sheet.grown(ink) & self._other_ink):  # the tip of something else
                yield Match(ink, self._whole_or_cut(options, ink))

    def _whole_or_cut(self, options: list[Placed], ink: int) -> list[Placed]:
        """At an edge, the end of an 8 may be exactly a 3. A cut is likelier if that 3 overhangs."""
        cut = [own for own in options if not own.is_whole]
        whole = [own for own in options if own.is_whole]
        is_inside = any(own.left >= 0 and int(own.right) <= self._sheet.width for own in whole)
        return whole if not cut or (is_inside and not ink & self._torn) else cut

    def _placed(self, template: Template, start: int) -> Placed:
        """It is the pen that counts, in whole pixels.

        The hook of a J is off the canvas even at (0, 0), and so may be the end of an aligned text.
        """
        sheet, box, top = self._sheet, template.box, self._baseline.top
        left, slack = start - template.bearing, self._baseline.alphabet.style.slack
        right = left + template.advance
        is_cut = start < 0 and (left + slack < 0 or bool(self._torn))
        is_cut |= min(int(right), start + box.width) > sheet.width
        is_too_high = top + box.top < 0 or top + box.bottom > sheet.height
        return Placed(template, left, right, is_cut, is_too_high)
