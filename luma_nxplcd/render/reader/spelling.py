"""From the matches on a baseline to runs of text: the spaces, and the choice among look-alikes."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..layout.slots import union
from .cover import Baseline, Cover, Gap, Match, Placed, gap_between
from .ink import Sheet
from .runs import CUT, UNREAD, Run, runs_of
from .specimens import Style

_MOST_SPACES = 3  # within a run. Further off, a bar is no part of the text.
#: Beside a number and at an edge, these are likelier to be what is left of a numeral.
_TIP = r"[.,:;'`|!il\[\]{}]"


def spell(sheet: Sheet, baseline: Baseline, ink: int, torn: int) -> list[Run]:
    """The runs, from left to right. ``torn`` is as for `Cover`."""
    style, matches = baseline.alphabet.style, Cover(sheet, baseline, ink, torn).matches()
    matches = [_best_spaced(matches, n, style) for n in range(len(matches))]
    matches = [_whole_or_cut(match, sheet, torn) for match in matches]
    gaps = [
        Gap(is_break=True),
        *(_between(a.spacings(), b.spacings(), style) for a, b in pairwise(matches)),
    ]
    starts = [n for n, gap in enumerate(gaps[: len(matches)]) if gap.is_break or gap.spaces]
    spans = pairwise([*starts, len(matches)])
    return runs_of(_word(matches[a:b], gaps[a:b], baseline, sheet, torn) for a, b in spans)


def _between(before: Sequence[Placed], after: Sequence[Placed], style: Style) -> Gap:
    gap = min(gap_between(a, b, style) for a in before for b in after)
    return Gap(is_break=True) if gap.spaces > _MOST_SPACES else gap


def _best_spaced(matches: Sequence[Match], n: int, style: Style) -> Match:
    """One match, with only those of its glyphs that suit its neighbours best."""
    match = matches[n]
    if len(match.options) == 1:
        return match

    before = [other.spacings() for other in matches[max(0, n - 1) : n]]
    after = [other.spacings() for other in matches[n + 1 : n + 2]]

    def misfit(placed: Placed) -> list[int]:
        gaps = [_between(other, [placed], style) for other in before]
        gaps += [_between([placed], other, style) for other in after]
        return [int(sum(values)) for values in zip(*gaps, strict=True)]  # in whole pixels

    misfits = list(map(misfit, match.options))
    best = [
        placed
        for placed, value in zip(match.options, misfits, strict=True)
        if value == min(misfits)
    ]
    return match._replace(options=best)


def _whole_or_cut(match: Match, sheet: Sheet, torn: int) -> Match:
    """At an edge, the end of an 8 may be exactly a 3. A cut is likelier if that 3 overhangs."""
    cut = [placed for placed in match.options if not placed.is_whole]
    whole = [placed for placed in match.options if placed.is_whole]
    is_inside = any(placed.left >= 0 and int(placed.right) <= sheet.width for placed in whole)
    is_whole = not cut or (is_inside and not match.ink & torn)
    return match._replace(options=whole if is_whole else cut)


def _word(
    matches: Sequence[Match], gaps: Sequence[Gap], baseline: Baseline, sheet: Sheet, torn: int
) -> Run:
    """Each gap is the one before its match."""
    whole = [match for match in matches if match.is_whole(torn)]
    choices = [match.characters if match in whole else [_stand_in(match)] for match in matches]
    lost = [placed for match in matches if match not in whole for placed in match.options]
    ink, ends = union(match.ink for match in matches), whole or matches
    text, box = _decided(choices), sheet.box_of(ink)
    right = max(placed.right for placed in ends[-1].options)
    if baseline.numerals.top < 0 or baseline.numerals.bottom > sheet.height:
        text = re.sub("[0-9]", UNREAD, text)  # without its top row, a 7 may be a whole 1
    if box.left == 0:
        text = re.sub(f"^{_TIP}(?=[.,]?[0-9])", CUT, text)
    if right >= sheet.width - 1:
        text = re.sub(f"(?<=[0-9.,]){_TIP}$", CUT, text)
    return Run(
        text=text,
        baseline=baseline,
        ink=ink,
        box=box,
        left=min((placed.left for placed in ends[0].options), key=abs),
        right=right,
        weight=sum(max(placed.template.weight for placed in match.options) for match in whole),
        error=sum(gap.error for gap in gaps) + sum(not m.options[0].is_whole for m in matches),
        is_cut=any(placed.is_cut for placed in lost),
        is_too_high=any(not placed.is_cut for placed in lost),
        spaces=None if gaps[0].is_break else gaps[0].spaces,
    )


def _stand_in(match: Match) -> str:
    """For a glyph that is not whole."""
    return UNREAD if all(map(str.isdigit, match.characters)) else CUT


def _decided(word: Sequence[Sequence[str]]) -> str:
    """Of look-alikes, each is of the kind of the nearest character that has none.

    >>> [_decided(word) for word in (["1", "0O"], ["N", "0O"], ["5S", "0O"], ["Il", "Il", "s"])]
    ['10', 'NO', '50', 'Ils']
    """
    sure = {
        n: min(filter(str.isalnum, choices)) for n, choices in enumerate(word) if _is_sure(choices)
    }
    has_small_letters = any(map(str.islower, sure.values()))

    def choice(n: int) -> str:
        wants_numeral = not sure or sure[min(sure, key=lambda other: abs(other - n))].isdigit()
        wants_small = has_small_letters and n > 0
        return max(
            word[n],
            key=lambda c: (c.isalnum(), c.isdigit() == wants_numeral, c.islower() == wants_small),
        )

    return "".join(map(choice, range(len(word))))


def _is_sure(characters: Sequence[str]) -> bool:
    """Whether it is a numeral and no letter, or the reverse. A font may have only capitals."""
    return len({c.isdigit() for c in characters if c.isalnum()}) == 1
