"""From files to the shape of each output, or to the photographs that must be taken again."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import ArgumentError
from ....glass.parts import Figure
from ....wording import listing
from ..progress import Crossing
from . import photos
from .align import View, align, find_glass
from .audit import overlooked
from .decode import FoundShapes, Unread, decode
from .levels import Levels, levels_of
from .order import NONE, Sorting, sort_photos
from .plan import MOST_MISSING, Plan
from .straighten import straightened, straightening


class PhotoReading(NamedTuple):
    """With any `missing`, there are no elements. Patterns count from 0."""

    elements: dict[Crossing, list[Figure]]
    unread: list[Unread]
    missing: dict[int, str]  # the patterns that have no good photograph, and why
    blurred: dict[int, str]  # those that were read, though a better photograph is wanted
    remarks: list[str]


def read_photos(paths: Sequence[Path], orders: Sequence[list[int]], plan: Plan) -> PhotoReading:
    """``orders`` are the likely orders of taking. Raises `ArgumentError` if nothing can be read."""
    if len(paths) < plan.size - MOST_MISSING:
        raise ArgumentError(
            f"there are {len(paths)} photographs, but {plan.size} patterns; add the others"
        )
    loaded = [photos.load(path) for path in paths]
    arrays = [np.asarray(image) for image in loaded if image is not None]
    whole = [number for number, image in enumerate(loaded) if image is not None]
    damaged = [path for number, path in enumerate(paths) if number not in whole]
    del loaded
    if len(whole) < plan.size - MOST_MISSING:
        names = listing([path.name for path in damaged], "and")
        raise ArgumentError(f"cut short or damaged: {names}; copy them from the camera again")
    paths = [paths[number] for number in whole]
    # A damaged file leaves a gap in each order, so that the others keep their places.
    orders = [[whole.index(n) if n in whole else NONE for n in order] for order in orders]

    view, levels, sorting = _sorted(arrays, orders, plan)
    missing = {
        p: _why_missing(p, sorting, paths) for p, n in enumerate(sorting.photos) if n == NONE
    }
    blurred = {
        pattern: f"{paths[photo].name} is blurred"
        for pattern, photo in enumerate(sorting.photos)
        if photo in sorting.blurred
    }
    remarks = [f"{path.name} is cut short or damaged, and is left out." for path in damaged]
    remarks += _remarks(sorting, paths, orders)
    if missing:
        return PhotoReading({}, [], missing, blurred, remarks)

    arrays = [arrays[photo] for photo in sorting.photos]
    view = view._replace(homographies=[view.homographies[photo] for photo in sorting.photos])
    levels = levels._replace(pictures=levels.pictures[sorting.photos])
    elements, unread = _checked(arrays, view, levels, plan)
    points = [corner for spot in unread for figure in spot.figures for corner in figure.outline]
    if points and (wider := view.taking_in(np.array(points))) is not view:
        levels = levels_of(align(arrays, wider))
        elements, unread = _checked(arrays, wider, levels, plan)
    homography = straightening(levels.ground, (f for own in elements.values() for f in own))
    elements = {cell: straightened(own, homography) for cell, own in elements.items()}
    unread = [own._replace(figures=straightened(own.figures, homography)) for own in unread]
    return PhotoReading(elements, unread, {}, blurred, remarks)


def _checked(arrays: Sequence[np.ndarray], view: View, levels: Levels, plan: Plan) -> FoundShapes:
    found = decode(levels, plan)
    if not found.elements:
        raise _nothing_read("no element could be read")
    return found._replace(unread=found.unread + overlooked(arrays, view, found, plan))


def _sorted(
    arrays: Sequence[np.ndarray], orders: Sequence[list[int]], plan: Plan
) -> tuple[View, Levels, Sorting]:
    is_dark, changes = None, False
    for _ in range(2):  # whether lit is dark may have been judged wrongly
        view = find_glass(arrays, is_dark)
        if view is None:
            is_dark = False
            continue
        levels, changes = levels_of(align(arrays, view)), True
        if sorting := sort_photos(levels, plan, orders):
            return view, levels, sorting
        is_dark = not view.is_dark
    if not changes:
        raise _nothing_read("nothing changes from one photograph to the next")
    raise _nothing_read(
        "the photographs do not show the patterns of this chip and mux, or not in order"
    )


def _nothing_read(why: str) -> ArgumentError:
    return ArgumentError(
        f"{why}; check with nxplcd test that the glass lights, and that it is sharp, whole and"
        " large in the photographs; then remove them and start again"
    )


def _why_missing(pattern: int, sorting: Sorting, paths: Sequence[Path]) -> str:
    photo = sorting.expected[pattern]
    if photo == NONE:
        return "its photograph is missing"
    name, shown = paths[photo].name, sorting.shows[photo]
    if shown != NONE:
        return f"its photograph is missing, and {name} shows pattern {shown + 1} again"
    return f"{name} is blurred" if photo in sorting.blurred else f"{name} is blurred or spoilt"


def _remarks(sorting: Sorting, paths: Sequence[Path], orders: Sequence[list[int]]) -> Iterator[str]:
    """On what was put right without a new photograph."""
    for photo, pattern in enumerate(sorting.shows):
        if pattern == NONE and photo not in sorting.expected:
            yield f"{paths[photo].name} shows no pattern clearly, and is left out."
        elif pattern != NONE and sorting.photos[pattern] != photo:
            better = paths[sorting.photos[pattern]].name
            yield f"{paths[photo].name} shows pattern {pattern + 1}, as {better} does."

    def misplaced(order: list[int]) -> list[int]:
        right = [photo for photo in sorting.photos if photo != NONE]
        taken = [photo for photo in order if photo in right]
        blocks = SequenceMatcher(None, taken, right).get_matching_blocks()
        in_place = {photo for start, _, size in blocks for photo in taken[start : start + size]}
        return [photo for photo in taken if photo not in in_place]

    for photo in min(map(misplaced, orders), key=len):
        pattern = sorting.shows[photo] + 1
        yield f"{paths[photo].name} is out of order; it is used for pattern {pattern}."
