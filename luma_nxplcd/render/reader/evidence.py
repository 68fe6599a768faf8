"""Whether ink is text or a shape, where it is exactly some glyphs and so may be either."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..pixels.box import Box
from .alphabet import TELLING
from .ink import Sheet, first_pixel
from .runs import CUT, Run

SMALLEST = 5  # the rows of the smallest numerals
_NEAR = 3  # pixels. Other ink that is nearer to a text may be a character of it.
_SIGNS_AND_POINTS = frozenset("-+.,: " + CUT)


def texts_among(
    runs: Sequence[Run], earlier: Sequence[Run], ink: int, sheet: Sheet
) -> Iterator[Run]:
    """Of the runs of one line, with those that it had in the frame before.

    What is like a shape needs a reason: plain text on its baseline, or a place at the start of a
    line that has nothing else. A bar needs more. It is an l only if it scrolls on:

        #..#..#...      #..#...      #...
        ####..#...  ->  #..#...  ->  #...
        #..#..#...      #..#...      #...
    """
    has_plain_text = any(_is_plain_text(run, sheet) for run in runs)
    is_font_known = any(run.legible for run in earlier)
    for run in runs:
        in_its_rows = ink & sheet.rows(run.box.top, run.box.bottom)
        is_sign_or_point = _SIGNS_AND_POINTS.issuperset(run.text) and "--" not in run.text
        has_company = has_plain_text and (run.weight >= TELLING or is_sign_or_point)
        is_alone = run.weight and run.left == 0 and in_its_rows == run.ink
        if has_company or is_alone or (run.motion.steps and is_font_known):
            yield run
        elif run.motion.steps and sum(other.ink for other in runs) == ink:
            yield run._replace(text="", words=())


def _is_plain_text(run: Run, sheet: Sheet) -> bool:
    """Not only brackets, nor only sides of a box, as an L is."""
    if run.weight < TELLING:
        return False
    if run.legible.isdigit():
        return True
    straight = sheet.straight(run.ink, run.box.width, sheet.stride)
    straight |= sheet.straight(run.ink, run.box.height, 1)
    is_box = straight & ~sheet.filled(run.box, margin=-1) == run.ink
    return any(map(str.isalnum, run.text)) and not is_box


def frame_of(blob: int, sheet: Sheet) -> int:
    """Its outline, if that is a box with room for text. The corners may be rounded."""
    left, top, right, bottom = box = sheet.box_of(blob)
    but_corners = sheet.filled(Box(left, top + 2, right, bottom - 2))
    but_corners |= sheet.filled(Box(left + 2, top, right - 2, bottom))
    sides = but_corners & ~sheet.filled(box, margin=-1)
    if box.height < SMALLEST + 2 or sides & ~blob:
        return 0
    wide = Box(left + 1, top + 2, right - 1, bottom - 2)
    high = Box(left + 2, top + 1, right - 2, bottom - 1)
    return blob & ~sheet.filled(wide) & ~sheet.filled(high)


def unspoilt(line: Sequence[Run], rest: int, sheet: Sheet) -> list[Run]:
    """Without what may be part of a picture, or of a word with a character that was not read.

    Numerals are left to `accounting`, unless one is all the text: a ring may be exactly a 0.
    """
    is_lone = sum(len(run.text) for run in line) == 1

    def is_spoilt(run: Run) -> bool:
        box, has_numerals = run.box, any(map(str.isdigit, run.text))
        if not run.weight or (has_numerals and not is_lone):
            return False
        is_slight = run.weight <= TELLING and not has_numerals and not run.motion.steps
        reach = max(_NEAR, box.height) if is_slight else _NEAR
        lower_half = Box(box.left - reach, box.top + box.height // 2, box.right + reach, box.bottom)
        return not all(map(sheet.is_solid, sheet.blobs(rest, sheet.filled(lower_half))))

    return [run for run in line if not is_spoilt(run)] if rest else list(line)


def looks_like_text(blobs: list[int], sheet: Sheet) -> bool:
    """Whether two unlike blobs stand side by side on one baseline, as characters do."""
    boxes = [(sheet.box_of(blob), blob) for blob in blobs if blob.bit_count() > SMALLEST]
    upright = [
        (box, blob >> first_pixel(blob))
        for box, blob in boxes
        if box.height >= SMALLEST
        and max(box.width, box.height) < blob.bit_count() < box.width * box.height  # no line or bar
    ]
    upright.sort(key=lambda pair: (pair[0].bottom, pair[0].left))
    return any(
        a.bottom == b.bottom and 0 <= b.left - a.right < a.height < 2 * b.height and first != second
        for (a, first), (b, second) in pairwise(upright)
    )
