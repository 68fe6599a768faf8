"""From the matches of a line to runs of text: the spaces, and the choice among look-alikes."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from ..layout.slots import union
from ..pixels.box import Box
from .cover import Baseline, Gap, Match, Placed, gap_between
from .ink import Sheet, first_pixel
from .specimens import Style

_MOST_SPACES = 3  # within a run. Further off, a dot or a bar is no part of the text.


class Run(NamedTuple):
    """Glyphs that follow each other at their font's spacing."""

    text: str  # without the characters that an edge cuts
    baseline: Baseline
    ink: int
    box: Box  # of that ink
    left: int  # where the pen was before the text
    right: float  # and after it
    weight: int  # of all its whole glyphs
    error: float  # the pixels by which its gaps are off, and one for each glyph that is cut
    is_cut: bool  # by the left or the right edge
    is_moving: bool = False


def spell(matches: Sequence[Match], baseline: Baseline, sheet: Sheet) -> Iterator[Run]:
    """The runs, from left to right."""
    style = baseline.alphabet.style
    matches = [_best_spaced(matches, n, style) for n in range(len(matches))]
    gaps = [Gap(False)] + [_between(a.options, b.options, style) for a, b in pairwise(matches)]
    starts = [n for n, gap in enumerate(gaps[: len(matches)]) if gap.is_break or not n]
    for start, end in pairwise([*starts, len(matches)]):
        yield _run(matches[start:end], [Gap(False), *gaps[start + 1 : end]], baseline, sheet)


def with_colons(runs: list[Run], rest: int, colons: Container[int], sheet: Sheet) -> list[Run]:
    """A clock may draw its colon by a call of its own, even in another font."""
    for a, b in permutations(runs, 2):
        is_close = a.baseline == b.baseline and 0 < b.box.left - a.box.right < 2 * a.box.height
        if is_close and a.text[-1:].isdigit() and b.text[:1].isdigit():
            colon = rest & sheet.filled(Box(a.box.right, a.box.top, b.box.left, a.box.bottom + 1))
            if colon and colon >> first_pixel(colon) in colons:
                ink = a.ink | colon | b.ink
                time = a._replace(
                    text=f"{a.text}:{b.text}",
                    ink=ink,
                    box=sheet.box_of(ink),
                    right=b.right,
                    weight=a.weight + b.weight,
                    is_cut=a.is_cut or b.is_cut,
                )
                others = [own for own in runs if own not in (a, b)]
                return with_colons([*others, time], rest ^ colon, colons, sheet)
    return runs


def _between(before: Sequence[Placed], after: Sequence[Placed], style: Style) -> Gap:
    gap = min(gap_between(a, b, style) for a in before for b in after)
    return Gap(True) if gap.spaces > _MOST_SPACES else gap


def _best_spaced(matches: Sequence[Match], n: int, style: Style) -> Match:
    """One match, with only those of its glyphs that suit its neighbours best."""
    match = matches[n]
    if len(match.options) == 1:
        return match

    def misfit(placed: Placed) -> list[int]:
        gaps = [_between(other.options, [placed], style) for other in matches[max(0, n - 1) : n]]
        gaps += [_between([placed], other.options, style) for other in matches[n + 1 : n + 2]]
        return [int(sum(values)) for values in zip(*gaps, strict=True)]  # in whole pixels

    misfits = list(map(misfit, match.options))
    best = [own for own, value in zip(match.options, misfits, strict=True) if value == min(misfits)]
    return match._replace(options=best)


def _run(matches: Sequence[Match], gaps: Sequence[Gap], baseline: Baseline, sheet: Sheet) -> Run:
    whole = [match for match in matches if match.options[0].is_whole]
    lost = [own for match in matches if not match.options[0].is_whole for own in match.options]
    words: list[list[list[str]]] = [[]]  # each character is a list of all that it may be
    for match, gap in zip(matches, gaps, strict=True):
        words += [[] for _ in range(gap.spaces)]
        if match.options[0].is_whole:
            words[-1].append([own.template.character for own in match.options])
        else:
            words.append([])
    text = " ".join(map(_decided, words)).strip()
    if any(own.template.character.isdigit() and not own.is_cut for own in lost):
        text = ""  # a number that lacks its tallest numerals would be another

    ink, ends = union(match.ink for match in matches), whole or matches
    return Run(
        text=text,
        baseline=baseline,
        ink=ink,
        box=sheet.box_of(ink),
        left=min((own.left for own in ends[0].options), key=abs),
        right=max(own.right for own in ends[-1].options),
        weight=sum(max(own.template.weight for own in match.options) for match in whole),
        error=sum(gap.error for gap in gaps) + len(matches) - len(whole),
        is_cut=any(own.is_cut for own in lost),
    )


def _decided(word: Sequence[Sequence[str]]) -> str:
    """Of look-alikes, each is of the kind of the nearest character that has none.

    >>> [_decided(word) for word in (["1", "0O"], ["N", "0O"], ["5S", "0O"], ["Il", "Il", "s"])]
    ['10', 'NO', '50', 'Ils']
    """
    sure = {n: min(filter(str.isalnum, own)) for n, own in enumerate(word) if _is_sure(own)}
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
