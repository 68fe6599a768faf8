"""The art of each element of a digit, where strokes and marks may have several elements."""

from collections.abc import Iterator, Sequence

from ..parts import Digit, Figure, Part, Point, Polygon
from . import art
from .art import Art

#: The two ends of each stroke: a column and a row of the digit's three by three.
_ENDS = {
    "a": ("00", "20"),
    "a1": ("00", "10"),
    "a2": ("10", "20"),
    "g": ("01", "21"),
    "g1": ("01", "11"),
    "g2": ("11", "21"),
    "d": ("02", "22"),
    "d1": ("02", "12"),
    "d2": ("12", "22"),
    "f": ("00", "01"),
    "e": ("01", "02"),
    "b": ("20", "21"),
    "c": ("21", "22"),
    "h": ("00", "11"),
    "i": ("10", "11"),
    "j": ("20", "11"),
    "k": ("02", "11"),
    "l": ("12", "11"),
    "m": ("22", "11"),
}
_SEAM = 0.1  # between the pieces of one stroke, in canvas pixels


def digit_art(digit: Digit, size: Point) -> Iterator[tuple[int, Art]]:
    """Elements and their art, from the digit's corner. One that is tied comes several times."""
    parts = [(part, art.stroke(name, digit.kind, size)) for name, part in digit.strokes.items()]
    parts += [(part, art.mark(mark, size)) for mark, part in digit.marks.items()]
    on_their_own = {part[0] for part, _ in parts if len(part) == 1}
    corners = {n: at for n, at in _corners(digit) if n not in on_their_own}
    for element, (column, row) in corners.items():
        yield element, art.corner(column, row, digit.kind, size)
    shaped = {n for stroke in digit.own.values() if stroke.shape for n in stroke.part}
    for part, whole in parts:
        if len(part) > 1:
            part = tuple(n for n in part if n not in {*on_their_own, *corners, *shaped})
        yield from shared_out(part, whole)


def _corners(digit: Digit) -> Iterator[tuple[int, Point]]:
    """An element that several strokes have in common lies where they meet."""
    ends: dict[int, list[set[str]]] = {}
    for name, part in digit.strokes.items():
        for element in part:
            ends.setdefault(element, []).append(set(_ENDS[name]))
    for element, own in ends.items():
        common = set.intersection(*own)
        if len(common) == 1:
            column, row = map(int, common.pop())
            yield element, (column, row)


def shared_out(part: Part, whole: Art) -> Iterator[tuple[int, Art]]:
    """A piece for each element, from the left or the top."""
    pixels, count = sorted(whole.pixels), len(part)
    if count <= 1 or len(pixels) < count:
        yield from ((element, whole) for element in part)
        return
    spans = [max(p[axis] for p in pixels) - min(p[axis] for p in pixels) for axis in (0, 1)]
    axis = 0 if spans[0] > spans[1] else 1
    pixels.sort(key=lambda pixel: pixel[axis])
    outlines = [figure.outline for figure in whole.figures]
    along = [corner[axis] for outline in outlines for corner in outline]
    start, step = min(along), (max(along) - min(along)) / count
    for n, element in enumerate(part):
        seam = _SEAM if n else 0
        low, high = start + n * step + seam, start + (n + 1) * step
        figures = [Figure(cut) for o in outlines if (cut := _between(o, axis, low, high))]
        own = pixels[n * len(pixels) // count : (n + 1) * len(pixels) // count]
        yield element, Art(whole.size, figures or whole.figures, own)


def _between(outline: Polygon, axis: int, low: float, high: float) -> Polygon:
    """The part of an outline in a strip; nothing if it lies outside."""
    if all(p[axis] < low for p in outline) or all(p[axis] > high for p in outline):
        return []

    def pressed(corner: Sequence[float]) -> tuple[float, float]:
        inside = min(high, max(low, corner[axis]))
        return (inside, corner[1]) if axis == 0 else (corner[0], inside)

    return [pressed(corner) for corner in outline]
