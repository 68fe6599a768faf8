"""Checks a reading: all that lights in the all-on photograph must be an element or a marked spot.

It looks at the whole photographs, so it sees what the reader cut off or filtered out.

A marked spot is "?1" in the picture, and the user is asked which of a few outputs lights it. With
--yes it stays out of the map, with a warning. A spot that is very faint, or touches an element,
can still escape.
"""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from ....glass.parts import Figure
from .align import View
from .decode import MOST_GUESSES, FoundShapes, Unread, Window
from .outlines import EDGE, traced
from .pictures import Array, Size, ink, size_of, square, unrest, warped
from .plan import Plan
from .straighten import straightened

_FAINTEST = 0.15  # of the elements' usual ink; a hairline has little more
_SMALLEST = 6  # pixels
_SURROUNDINGS = 12  # pixels
_LIKE_A_CODE = 0.93  # a correlation; by chance, the desk reaches 0.9 with some code


def overlooked(photos: Sequence[Array], view: View, found: FoundShapes, plan: Plan) -> list[Unread]:
    """``photos`` and their ``view`` are in the patterns' order. Spots are in the view's pixels."""
    onto_view, size = view.homographies[-1], size_of(photos[-1])
    from_view = np.linalg.inv(onto_view)
    pairs = zip(photos, view.homographies, strict=True)
    pictures = [warped(photo, from_view @ homography, size) for photo, homography in pairs]
    widest = max(size) / 22
    lit = ink(pictures[-1], widest, view.is_dark) - ink(pictures[0], widest, view.is_dark)

    shapes = [*found.elements.values(), *(spot.figures for spot in found.unread)]
    known = _covered([f for own in shapes for f in straightened(own, from_view)], size)
    usual = np.median(lit[known > 0])
    # Things around the glass shift between photographs, but they have edges with all off too.
    is_new = lit > np.maximum(_FAINTEST * usual, unrest(pictures[:1], 9))
    is_new &= cv2.dilate(known, square(max(size) / 200)) == 0
    amid_elements = _box_around(known)

    codes = np.array([_unit(code) for code in np.array(plan.is_lit, float)])
    spots: dict[int, Unread] = {}  # by their likeliest output
    for window, pixels in _patches(is_new):
        inks = [ink(picture[window], widest, view.is_dark)[pixels].mean() for picture in pictures]
        likeness = codes @ _unit(np.array(inks))
        ranking = np.argsort(-likeness)[:MOST_GUESSES].tolist()
        guesses = [plan.cells[output] for output in ranking]
        is_strong = lit[window][pixels].max() > EDGE * usual
        if likeness.max() < _LIKE_A_CODE:
            is_element = is_strong and amid_elements[window][pixels].any()
        else:  # what follows a known element faintly is its shadow
            is_element = is_strong or guesses[0] not in found.elements
        if is_element:
            rows, columns = window
            thickened = cv2.dilate(pixels.astype(np.float32), square(3))  # or a hairline is lost
            figures = straightened(traced(thickened, (columns.start, rows.start), 1), onto_view)
            spots.setdefault(ranking[0], Unread([], guesses)).figures.extend(figures)
    return list(spots.values())


def _unit(levels: Array) -> Array:
    """The product of two of these is their correlation."""
    centred = levels - levels.mean()
    return centred / (np.linalg.norm(centred) + 1e-9)


def _covered(figures: Sequence[Figure], size: Size) -> Array:
    mask = np.zeros(size[::-1], np.uint8)
    for outline, holes in figures:
        cv2.fillPoly(mask, [np.rint(ring).astype(np.int32) for ring in (outline, *holes)], 1)
    return mask


def _box_around(mask: Array) -> Array:
    corners = cv2.boxPoints(cv2.minAreaRect(cv2.findNonZero(mask)))
    return cv2.fillConvexPoly(np.zeros_like(mask), corners.astype(np.int32), 1)


def _patches(mask: Array) -> Iterator[tuple[Window, Array]]:
    """A window around each, and its pixels in that."""
    _, numbers, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
    for number, (x, y, width, height, area) in enumerate(stats.tolist()):
        if number and area >= _SMALLEST:
            rows = slice(max(0, y - _SURROUNDINGS), y + height + _SURROUNDINGS)
            columns = slice(max(0, x - _SURROUNDINGS), x + width + _SURROUNDINGS)
            yield (rows, columns), numbers[rows, columns] == number
