"""What strokes, marks, dots and icons look like.

Each has two forms in the same units: the canvas pixels that light it, and smooth figures for
pictures. The pixels of a digit's parts never overlap, so text drawn on the canvas is exact.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from PIL import Image

from ...lazy import cached_property
from ..parts import Figure, Point, Polygon
from .figures import bounds, circle, moved, paint, rectangle

DIGIT_GAP = 3  # between digits; the marks are in its middle column
SIGN_WIDTH = 5
SLANT = 0.07


class Art:
    """Without ``pixels``, they are those inside the figures; without figures, the whole box."""

    def __init__(
        self,
        size: Point,
        figures: Sequence[Figure] = (),
        pixels: Sequence[Point] | None = None,
        label: str = "",
        may_spill: bool = False,
    ) -> None:
        self.size = size
        self.figures = figures
        self.label = label
        self.may_spill = may_spill  # a caption whose box the layout chose, with gaps around it
        self._pixels = pixels

    @classmethod
    def of(cls, figures: Sequence[Figure]) -> "Art":
        """Just large enough for its figures."""
        _, _, right, bottom = bounds(figures)
        return cls((max(1, ceil(right)), max(1, ceil(bottom))), figures)

    @cached_property
    def pixels(self) -> Sequence[Point]:
        """The canvas pixels that light it, from its corner."""
        if self._pixels is not None:
            return self._pixels
        width, height = self.size
        stencil = Image.new("L", self.size, 1)
        if self.figures:
            # Pillow fills the pixels on the outline too, so sample a finer grid at their centres.
            fine = paint(moved(self.figures, (0, 0), zoom=3), (3 * width, 3 * height))
            stencil = fine.resize(self.size, Image.Resampling.NEAREST)
        inside = [(n % width, n // width) for n, lit in enumerate(stencil.tobytes()) if lit]
        return inside or [(width // 2, height // 2)]


class Stamp(NamedTuple):
    """Art in a picture. Many stamps share one art, which is then painted only once."""

    x: float
    y: float
    art: Art


DOT = Art((1, 1), [Figure(rectangle(0.0, 0.0, 0.875, 0.875))], [(0, 0)])


@lru_cache(maxsize=256)
def block(size: Point) -> Art:
    """A filled box."""
    return Art(size, [Figure(rectangle(0, 0, *size))])


def _traced(pixels: list[Point], outlines: list[Polygon], height: int) -> Art:
    slanted = [[(x + SLANT * (height / 2 - y), y) for x, y in outline] for outline in outlines]
    size = max(x for x, _ in pixels) + 1, max(y for _, y in pixels) + 1
    return Art(size, list(map(Figure, slanted)), pixels)


def _thickness(size: Point, kind: int) -> float:
    return min(size[0], size[1] * 0.6) * (0.21 if kind == 7 else 0.145)


def _bar(start: float, end: float, across: float, thickness: float) -> Polygon:
    """A horizontal stroke with bevelled ends."""
    half, gap = thickness / 2, thickness / 8
    start, end = start + gap, end - gap
    top, bottom = across - half, across + half
    return [
        (start, across),
        (start + half, top),
        (end - half, top),
        (end, across),
        (end - half, bottom),
        (start + half, bottom),
    ]


def _diagonal(start: tuple[float, float], end: tuple[float, float], thickness: float) -> Polygon:
    (x0, y0), (x1, y1) = start, end
    dx, dy = (0.5 if x1 > x0 else -0.5) * thickness, (1.2 if y1 > y0 else -1.2) * thickness
    return [(x0, y0), (x0 + dx, y0), (x1, y1 - dy), (x1, y1), (x1 - dx, y1), (x0, y0 + dy)]


class _Grid:
    """A digit's left, centre and right, and its top, middle and bottom."""

    def __init__(self, size: Point, kind: int) -> None:
        width, height = size
        self.thickness = _thickness(size, kind)
        half = self.thickness / 2
        self.columns = (0, width // 2, width - 1)  # as pixels
        self.rows = (0, height // 2, height - 1)
        self.xs = (half, width / 2, width - half)  # as the centre lines of strokes
        self.ys = (half, height / 2, height - half)


class _Drawn(NamedTuple):
    pixels: list[Point]
    outline: Polygon


# Where each stroke is in the grid: its row, and for the last two its column.
_LEVEL = {"a": 0, "g": 1, "d": 2}
_UPRIGHT = {"f": (0, 0), "i": (0, 1), "b": (0, 2), "e": (1, 0), "l": (1, 1), "c": (1, 2)}
_DIAGONAL = {"h": (0, 0), "j": (0, 1), "k": (1, 0), "m": (1, 1)}


@lru_cache(maxsize=256)
def stroke(name: str, kind: int, size: Point) -> Art:
    """A stroke of a digit with this many segments, placed from the digit's corner."""
    grid = _Grid(size, kind)
    if name in _UPRIGHT:
        drawn = _upright_stroke(grid, *_UPRIGHT[name], kind)
    elif name in _DIAGONAL:
        drawn = _diagonal_stroke(grid, *_DIAGONAL[name])
    else:
        drawn = _level_stroke(grid, _LEVEL[name[0]], half=name[1:])
    return _traced(drawn.pixels, [drawn.outline], size[1])


def _level_stroke(grid: _Grid, row: int, half: str) -> _Drawn:
    """``half`` is "1" for the left, "2" for the right, or "" for the whole width."""
    _, centre, right = grid.columns
    if half == "1":
        start, end, columns = grid.xs[0], grid.xs[1], range(centre)
    elif half == "2":
        start, end, columns = grid.xs[1], grid.xs[2], range(centre + 1, right + 1)
    else:
        start, end, columns = grid.xs[0], grid.xs[2], range(1, right)
    pixels = [(x, grid.rows[row]) for x in columns]
    return _Drawn(pixels, _bar(start, end, grid.ys[row], grid.thickness))


def _upright_stroke(grid: _Grid, row: int, column: int, kind: int) -> _Drawn:
    pixels = [(grid.columns[column], y) for y in range(grid.rows[row] + 1, grid.rows[row + 1])]
    top, bottom = grid.ys[row], grid.ys[row + 1]
    if column == 1 and kind == 14:  # it stops short of the top or bottom bar, which runs through
        if row == 0:
            top += grid.thickness / 2
        else:
            bottom -= grid.thickness / 2
    lying = _bar(top, bottom, grid.xs[column], grid.thickness)
    return _Drawn(pixels, [(x, y) for y, x in lying])


def _diagonal_stroke(grid: _Grid, row: int, column: int) -> _Drawn:
    across = range(grid.columns[column] + 1, grid.columns[column + 1])
    down = range(grid.rows[row] + 1, grid.rows[row + 1])
    inset = 0.68 * grid.thickness
    top_x, bottom_x = grid.xs[column] + inset, grid.xs[column + 1] - inset
    if row != column:  # it falls to the left
        across = across[::-1]
        top_x, bottom_x = bottom_x, top_x
    pixels = [(across[n * len(across) // len(down)], y) for n, y in enumerate(down)]
    top, bottom = (top_x, grid.ys[row] + inset), (bottom_x, grid.ys[row + 1] - inset)
    return _Drawn(pixels, _diagonal(top, bottom, grid.thickness))


@lru_cache(maxsize=64)
def corner(column: int, row: int, kind: int, size: Point) -> Art:
    """The spot where strokes meet, on digits that have an element there."""
    grid = _Grid(size, kind)
    x, y, half = grid.xs[column], grid.ys[row], grid.thickness / 2
    square = rectangle(x - half, y - half, x + half, y + half)
    return _traced([(grid.columns[column], grid.rows[row])], [square], size[1])


@lru_cache(maxsize=64)
def mark(character: str, size: Point) -> Art:
    """A mark after a digit, placed from that digit's corner."""
    width, height = size
    column, x = width + 1, width + 1.5
    r = min(0.85, _thickness(size, 7) * 0.55)

    def disc(y: float) -> Polygon:
        return circle((x, y), r, corners=16)

    def tail(y: float, length: float) -> Polygon:
        return [(x - 0.6 * r, y), (x + 0.8 * r, y), (x - 0.2 * r, y + length), (x - r, y + length)]

    upper, lower = height // 3, height - 1 - height // 3
    rows, outlines = {
        ".": ([height - 1], [disc(height - r)]),
        ",": ([height], [tail(height + 0.15, 1.6)]),
        ":": ([upper, lower], [disc(upper + 0.2), disc(lower + 0.8)]),
        "'": (list(range(min(3, upper))), [tail(0, min(3, upper))]),
    }[character]
    return _traced([(column, y) for y in rows], outlines, height)


@lru_cache(maxsize=64)
def sign(character: str, size: Point) -> Art:
    """A minus or plus before digits of this size."""
    height = size[1]
    t = _thickness(size, 7)
    if character == "-":
        pixels = [(x, height // 2) for x in range(SIGN_WIDTH - 1)]
        return _traced(pixels, [_bar(-0.2, SIGN_WIDTH - 0.6, height / 2, t)], height)
    y = max(0, height // 2 - 5)
    arms = [rectangle(0, y + 1.1, 3, y + 1.9), rectangle(1.1, y, 1.9, y + 3)]
    pixels = [(1, y), (0, y + 1), (1, y + 1), (2, y + 1), (1, y + 2)]
    return _traced([p for p in pixels if p[1] < height // 2], arms, height)
