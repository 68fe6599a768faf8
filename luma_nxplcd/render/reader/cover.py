"""Covers the ink in one line's rows with glyphs, to the pixel."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import ceil
from typing import NamedTuple

from ..pixels.box import Box
from .alphabet import SOLID, Alphabet, Template
from .ink import Sheet, first_pixel, shifted
from .specimens import Style

_MOST_OVERHANG = 2  # pixels
_UNLIKELY = "&@#"  # in a number. Without its last column, an 8 may be exactly an &.


class Baseline(NamedTuple):
    """Where text may be."""

    alphabet: Alphabet
    top: int  # the canvas row of the alphabet's row 0

    def rows_on(self, sheet: Sheet) -> int:
        """All pixels of its rows."""
        return sheet.rows(self.top, self.top + self.alphabet.height)

    @property
    def numerals(self) -> Box:
        """Its top and bottom are those of the numerals, on the canvas."""
        rows = self.alphabet.numerals
        return Box(0, self.top + rows.top, 0, self.top + rows.bottom)


class Placed(NamedTuple):
    """A glyph on the canvas."""

    template: Template
    left: int  # where the pen was before it
    right: float  # and after it
    is_cut: bool  # by the left or the right edge
    is_too_high: bool  # for the top or the bottom edge
    overhang: float  # the pixels by which its ink or its pen is beyond an edge

    @property
    def is_whole(self) -> bool:
        return not self.is_cut and not self.is_too_high


class Match(NamedTuple):
    """The pixels of one character, and each glyph that has exactly those on the canvas."""

    ink: int
    options: list[Placed]

    @property
    def characters(self) -> list[str]:
        return [placed.template.character for placed in self.options]

    def spacings(self) -> list[Placed]:
        """An option for each way to space it. A sliver has hundreds that are alike."""
        ways = {
            (placed.left, placed.right, placed.is_whole and placed.template): placed
            for placed in self.options
        }
        return list(ways.values())

    def is_whole(self, torn: int) -> bool:
        """Also if it has lost only its outermost pixel or two, and can be no other."""
        if self.options[0].is_whole:
            return True
        likely = [placed for placed in self.options if placed.template.character not in _UNLIKELY]
        first, *others = likely or self.options
        if first.is_too_high and first.template.character.isdigit():
            return False  # the row of its point may be gone
        is_sure = all(other.template.ink == first.template.ink for other in others)
        return is_sure and first.overhang <= _MOST_OVERHANG and not torn


class Gap(NamedTuple):
    """Between two glyphs. Of several ways to see one, the least is the best."""

    is_break: bool = False
    error: float = 0
    spaces: int = 0


def gap_of(pixels: float, style: Style) -> Gap:
    """A break, unless it is a whole number of spaces."""
    spaces = max(0, ceil(pixels / style.space - 0.5))
    error = abs(pixels - spaces * style.space)
    return Gap(error=error, spaces=spaces) if error <= style.slack else Gap(is_break=True)


def gap_between(before: Placed, after: Placed, style: Style) -> Gap:
    """As `gap_of`, unless they stand as the font kerns them."""
    pixels = after.left - before.right
    error = abs(pixels - style.kerning(before.template.character, after.template.character))
    return Gap(error=error) if error <= style.slack else gap_of(pixels, style)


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
        if before and self._may_be_a_colon(todo, before):
            return []
        self._dead_ends.add(todo)
        return None

    def _may_be_a_colon(self, ink: int, before: Match) -> bool:
        """A clock's narrow colon may touch its hours. It is left unread here, for `joining`."""
        _, top, right, bottom = self._sheet.box_of(before.ink)
        beside = self._sheet.filled(Box(right, top + 1, right + 1, bottom))
        is_two_dots = ink.bit_count() <= 2 and not ink & ~beside
        return is_two_dots and any(map(str.isdigit, before.characters))

    def _follows(self, match: Match, before: Match) -> bool:
        style = self._baseline.alphabet.style
        gaps = (gap_between(a, b, style) for a, b in product(before.spacings(), match.spacings()))
        return any(not gap.is_break and not gap.spaces for gap in gaps)

    def _may_be_next(self, pixel: int, match: Match) -> bool:
        """Only a shortcut: the next glyph cannot reach far back into this one."""
        reach = 2 * self._baseline.alphabet.style.overlap + 1
        return any(pixel // self._sheet.stride >= placed.right - reach for placed in match.options)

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
            is_solid = all(placed.template.weight == SOLID for placed in options)
            if not (is_solid and sheet.grown(ink) & self._other_ink):  # the tip of something else
                yield Match(ink, options)

    def _placed(self, template: Template, start: int) -> Placed:
        """It is the pen that counts, in whole pixels.

        The hook of a J is off the canvas even at (0, 0), and so may be the end of an aligned text.
        """
        sheet, box, top = self._sheet, template.box, self._baseline.top
        left, slack = start - template.bearing, self._baseline.alphabet.style.slack
        right = left + template.advance
        is_cut = start < 0 and (left + slack < 0 or bool(self._torn))
        is_cut |= min(int(right), start + box.width) > sheet.width
        is_cut |= bool(self._torn) and start + box.width >= sheet.width  # more may follow
        is_too_high = top + box.top < 0 or top + box.bottom > sheet.height
        beyond = -start, right - sheet.width, -top - box.top, top + box.bottom - sheet.height
        return Placed(template, left, right, is_cut, is_too_high, overhang=max(beyond))
