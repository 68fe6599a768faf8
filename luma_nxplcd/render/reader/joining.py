"""A number may be drawn in pieces, by several calls. This puts them together."""

import re
from collections.abc import Container, Sequence
from itertools import groupby, pairwise, zip_longest

from ..layout.numbers import NUMBER_CHARACTERS
from ..pixels.box import Box
from .ink import Sheet, first_pixel
from .runs import CUT, Run, gap_after

_THICKEST_MINUS = 2  # pixels
_LONE = re.compile(f"[-+.,:0-9{CUT}]:?")
_UNLIT_TIME = re.compile("[0-9]?[0-9] [0-5][0-9]")  # whose colon blinks
_AT_A_POINT = re.compile("[0-9] [.,:]|[.:] [0-9]|^, [0-9]")


def closed_up(words: Sequence[Run]) -> list[Run]:
    """The words of a line, with no spaces between those that are pieces of one number."""
    pairs = list(pairwise(words))
    are_one = [_are_one_number(*pair) for pair in pairs]
    # One call for each character. Two alone may be a score, if a third would fit between them.
    for is_lone, numbers in groupby(range(len(pairs)), key=lambda n: _are_lone(*pairs[n])):
        chain = list(numbers)
        a, b = pairs[chain[0]]
        is_a_row = len(chain) > 1 or b.left - a.right < b.right - b.left
        if is_lone and is_a_row and not all(_is_spaced_out(*pairs[n]) for n in chain):
            are_one[chain[0] : chain[-1] + 1] = [True] * len(chain)
    return [
        word._replace(spaces=0) if is_one else word
        for word, is_one in zip(words, [False, *are_one], strict=True)
    ]


def _are_one_number(a: Run, b: Run) -> bool:
    if a.text == CUT and a.box.height <= _THICKEST_MINUS and b.text[:1] in NUMBER_CHARACTERS:
        return True  # what an edge has left of a minus
    if _is_typed(a, b) or not _are_near(a, b):
        return False
    if _AT_A_POINT.search(f"{a.text[-2:]} {b.text[:1]}"):
        return True
    is_tight = b.left - a.right < a.baseline.alphabet.style.space and a.baseline == b.baseline
    is_in_numerals = re.fullmatch(f"[0-9{CUT}]{{2}}", a.text[-1:] + b.text[:1])
    return bool(is_tight and is_in_numerals and not _UNLIT_TIME.fullmatch(f"{a.text} {b.text}"))


def _are_lone(a: Run, b: Run) -> bool:
    are_single = _LONE.fullmatch(a.text) and _LONE.fullmatch(b.text)
    pitch = (b.left - a.left) / max(1, len(a.text))  # not the gap, which is wide after a point
    return bool(are_single) and a.baseline == b.baseline and pitch <= 3 * a.baseline.numerals.height


def _is_spaced_out(a: Run, b: Run) -> bool:
    """As in "1 2 3", typed with a few spaces."""
    return _is_typed(a, b) and b.spaces is not None and ":" not in a.text + b.text


def _are_near(a: Run, b: Run) -> bool:
    return b.left - a.right < 2 * max(word.baseline.numerals.height for word in (a, b))


def _is_typed(a: Run, b: Run) -> bool:
    """Whether exactly some spaces part them, as in one text. Nobody types a point alone."""
    gap = gap_after(a, b)
    return not gap.is_break and max(gap.error, a.error, b.error) < 1 and "." not in (a.text, b.text)


def with_colons(words: Sequence[Run], rest: int, colons: Container[int], sheet: Sheet) -> list[Run]:
    """A clock may draw its colon by a call of its own, even in another font.

    It joins the hours, and so stays while the minutes roll away.
    """
    found = list(words)
    for n, (word, after) in enumerate(zip_longest(words, words[1:])):
        _, top, left, bottom = word.box
        right = min(left + 2 * word.box.height, after.box.left if after else sheet.width)
        colon = rest & sheet.filled(Box(left, top, right, bottom + 1))
        if colon and word.text[-1:].isdigit() and colon >> first_pixel(colon) in colons:
            found[n] = found[n]._replace(text=word.text + ":", ink=word.ink | colon)
            if after and after.text[:1].isdigit() and _are_near(word, after):
                found[n + 1] = after._replace(spaces=0)
    return found
