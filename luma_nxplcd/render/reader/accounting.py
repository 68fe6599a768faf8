"""Whether all ink that could belong to a number has been read."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..layout.numbers import NUMBER_CHARACTERS
from ..pixels.box import Box
from .alphabet import TELLING, Template
from .ink import Sheet, shifted
from .runs import LIKE_NUMERALS, UNREAD, Run

_LIKE_A_NUMBER = NUMBER_CHARACTERS | set(LIKE_NUMERALS)
_CLOSE = 2  # pixels beyond the pen, within which the next glyph of any font has some ink
_THICKEST_STROKE = 2  # pixels


def is_in_doubt(words: Sequence[Run], shapes: int, rules: int, sheet: Sheet) -> bool:
    """Whether a number in this line may be only part of one. ``shapes`` include the ``rules``."""
    if any(_may_be_an_unknown_font(a, b) for a, b in pairwise(words)):
        return True
    lit = shapes | sum(word.ink for word in words)
    return any(
        _has_unread_ink(word, shapes, shapes & ~rules, sheet)
        or any(more & shapes and not more & ~lit for more in _continuations(word, sheet))
        for word in words
        if _has_numerals(word) and shapes & _beside(word, word.box.height, sheet)
    )


def without_number(word: Run) -> Run:
    """`UNREAD`, if it has one."""
    return word._replace(text=UNREAD) if _has_numerals(word) else word


def _has_numerals(word: Run) -> bool:
    return any(map(str.isdigit, word.text))


def _may_be_an_unknown_font(a: Run, b: Run) -> bool:
    """Its glyphs may be exactly those of several known ones."""
    is_level = a.baseline != b.baseline and a.baseline.numerals == b.baseline.numerals
    return is_level and b.left - a.right <= _CLOSE and any(map(_has_numerals, (a, b)))


def _beside(word: Run, reach: int, sheet: Sheet) -> int:
    """Its box, and where a numeral, point or sign could be. That spares a degree ring:

    ooo.#..###.....
    ooo.#....#.....
    ooo.#..###ooo..
    ooo.#..#..ooo..
    ooo.#..###ooo..
    """
    (_, top, _, bottom), right = word.baseline.numerals, max(word.box.right, int(word.right))
    pixels = sheet.filled(word.box)
    if word.text[0] in LIKE_NUMERALS or not word.text[0].isalpha():  # a minus may be before a $
        pixels |= sheet.filled(Box(word.left - reach, top, word.box.left, bottom))
    if word.text[-1] in _LIKE_A_NUMBER:
        pixels |= sheet.filled(Box(word.box.right, (top + bottom) // 2, right + reach, bottom))
    return pixels


def _has_unread_ink(word: Run, shapes: int, unread: int, sheet: Sheet) -> bool:
    """Within a space, if it could be a character by its size; or any but a bar, if it is nearer.

    A lone numeral is easily found by chance, and a point asks for numerals. So they look further.
    """
    numerals, space = word.baseline.numerals, int(word.baseline.alphabet.style.space)
    near, far = (space, numerals.height) if word.weight <= TELLING else (_CLOSE, space)
    if "." in (word.text[0], word.text[-1]):
        near = far = numerals.height
    for blob in sheet.blobs(shapes, unread & _beside(word, max(near, far), sheet)):
        box = sheet.box_of(blob)
        is_in_its_rows = numerals.top <= box.top and box.bottom <= numerals.bottom + 1
        if sheet.is_solid(blob):
            if is_in_its_rows and min(box.width, box.height) <= _THICKEST_STROKE:
                return True
            continue
        is_like_an_icon = not is_in_its_rows or abs(box.width - box.height) <= 1
        if not is_like_an_icon or blob & unread & _beside(word, near, sheet):
            return True
    return False


def _continuations(word: Run, sheet: Sheet) -> Iterator[int]:
    """The ink of each minus or numeral that a shape could hide next to it, also after a point."""
    alphabet, top = word.baseline
    points = [template for template in alphabet.of_numbers if template.character == "."]

    def ink_of(templates: Sequence[Template], pen: float) -> int:
        ink = 0
        for template in templates:
            ink |= shifted(template.ink, (round(pen) + template.bearing) * sheet.stride + top)
            pen += template.advance
        return ink

    for template in alphabet.of_numbers:
        for point in [[], points[:1]] if template not in points else []:
            width = sum(each.advance for each in [template, *point])
            for off in range(-alphabet.style.slack, alphabet.style.slack + 1):
                yield ink_of([*point, template], word.right + off)
                if word.left - width + off >= 0:
                    yield ink_of([template, *point], word.left - width + off)
