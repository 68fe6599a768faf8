"""Filled figures, with holes: how to make, move and paint them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import atan2, ceil, cos, dist, floor, pi, sin, tau
from typing import Literal

from PIL import Image, ImageDraw

from ..parts import Figure, Polygon, Spot

Ends = Literal["butt", "round", "square"]

_CORNERS_IN_A_CIRCLE = 32
_SHARP = 0.5  # in radians: a line that turns more than this has a corner there
_MOST_TURN = 1.5  # of one piece of a line, so that no piece overlaps itself


def rectangle(left: float, top: float, right: float, bottom: float) -> Polygon:
    """Clockwise from the top left."""
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def circle(centre: Spot, radius: float, corners: int = _CORNERS_IN_A_CIRCLE) -> Polygon:
    """As a polygon."""
    x, y = centre
    angles = (n * tau / corners for n in range(corners))
    return [(x + radius * cos(angle), y + radius * sin(angle)) for angle in angles]


def rounded_box(at: Spot, size: Spot, radius: float) -> Polygon:
    """The radius is at most half of the shorter side."""
    (left, top), (right, bottom) = at, (at[0] + size[0], at[1] + size[1])
    r = min(radius, size[0] / 2, size[1] / 2)
    if not r:
        return rectangle(left, top, right, bottom)
    centres = rectangle(left + r, top + r, right - r, bottom - r)
    steps = _CORNERS_IN_A_CIRCLE // 4
    return [
        (x + r * cos(angle), y + r * sin(angle))
        for quarter, (x, y) in enumerate(centres)
        for angle in (pi + (quarter + step / steps) * pi / 2 for step in range(steps + 1))
    ]


def stroked(
    line: Polygon,
    width: float,
    closed: bool = False,
    ends: Ends = "round",
    longest_mitre: float | None = None,
) -> list[Figure]:
    """A line of some width, as pieces that overlap.

    Corners are round, unless ``longest_mitre`` says in half widths how far their tips may reach.
    """
    half = width / 2
    points = [line[0], *(b for a, b in pairwise(line) if a != b)]
    if len(points) == 1:
        x, y = points[0]
        dot = {
            "round": circle((x, y), half),
            "square": rectangle(x - half, y - half, x + half, y + half),
        }
        return [Figure(dot[ends])] if ends in dot else []
    if closed:
        if points[-1] != points[0]:
            points.append(points[0])
        points.append(points[1])  # so that the start is a corner like the others
    elif ends == "square":
        points[0] = _ahead(points[0], _heading(points[1], points[0]), half)
        points[-1] = _ahead(points[-1], _heading(points[-2], points[-1]), half)
    headings = [_heading(a, b) for a, b in pairwise(points)]
    turns = [(b - a + pi) % tau - pi for a, b in pairwise(headings)]

    outlines = [_ribbon(points, headings, turns, run, half) for run in _runs(turns)]
    for point, heading, turn in zip(points[1:], headings, turns, strict=False):
        if abs(turn) <= _SHARP:
            continue
        if longest_mitre is None:
            outlines.append(circle(point, half, 16))
        else:
            outlines.append(_mitre(point, heading, turn, half, longest_mitre))
    if ends == "round" and not closed:
        outlines += [circle(points[0], half, 16), circle(points[-1], half, 16)]
    return [Figure(outline) for outline in outlines]


def _heading(start: Spot, end: Spot) -> float:
    return atan2(end[1] - start[1], end[0] - start[0])


def _ahead(spot: Spot, heading: float, distance: float) -> Spot:
    return spot[0] + distance * cos(heading), spot[1] + distance * sin(heading)


def _runs(turns: Sequence[float]) -> Iterator[range]:
    """The points of each piece. Within a curve, a piece starts a step before the last one ends."""
    first, turned = 0, 0.0
    for point, turn in enumerate(turns, 1):
        turned += abs(turn)
        if abs(turn) > _SHARP or turned > _MOST_TURN:
            yield range(first, point + 1)
            first, turned = (point if abs(turn) > _SHARP else point - 1), 0
    yield range(first, len(turns) + 2)


def _ribbon(
    points: Polygon, headings: Sequence[float], turns: Sequence[float], run: range, half: float
) -> Polygon:
    left, right = [], []
    for n in run:
        if n in (run[0], run[-1]):
            across, reach = headings[min(n, run[-1] - 1)] + pi / 2, half
        else:
            across, reach = headings[n - 1] + (turns[n - 1] + pi) / 2, half / cos(turns[n - 1] / 2)
        left.append(_ahead(points[n], across, reach))
        right.append(_ahead(points[n], across, -reach))
    return left + right[::-1]


def _mitre(point: Spot, heading: float, turn: float, half: float, longest: float) -> Polygon:
    outwards = heading + (-pi / 2 if turn > 0 else pi / 2)
    before, after = _ahead(point, outwards, half), _ahead(point, outwards + turn, half)
    if cos(turn / 2) * longest < 1:
        return [point, before, after]
    return [point, before, _ahead(point, outwards + turn / 2, half / cos(turn / 2)), after]


def bounds(figures: Iterable[Figure]) -> tuple[float, float, float, float]:
    """Left, top, right and bottom."""
    xs, ys = zip(*(corner for figure in figures for corner in figure.outline), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def moved(figures: Iterable[Figure], by: Spot, zoom: float = 1) -> list[Figure]:
    """Zoomed about the origin, and then shifted."""

    def move(polygon: Polygon) -> Polygon:
        return [(x * zoom + by[0], y * zoom + by[1]) for x, y in polygon]

    return [Figure(move(figure.outline), tuple(map(move, figure.holes))) for figure in figures]


def fitted(figures: Sequence[Figure], at: Spot, size: Spot) -> list[Figure]:
    """As large as they go in a box, and in its middle."""
    left, top, right, bottom = bounds(figures)
    width, height = max(right - left, 1e-9), max(bottom - top, 1e-9)
    zoom = min(size[0] / width, size[1] / height)
    x = at[0] + (size[0] - width * zoom) / 2 - left * zoom
    y = at[1] + (size[1] - height * zoom) / 2 - top * zoom
    return moved(figures, (x, y), zoom)


def signed_area(polygon: Polygon) -> float:
    """Positive if it runs clockwise on the screen."""
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*polygon, polygon[0]])) / 2


def perimeter(polygon: Polygon) -> float:
    """All the way round."""
    return sum(dist(a, b) for a, b in pairwise([*polygon, polygon[0]]))


def paint(figures: Iterable[Figure], size: tuple[int, int], ink: int = 255) -> Image.Image:
    """In mode "L". A hole is a hole in its own figure only."""
    image = Image.new("L", size)
    draw = ImageDraw.Draw(image)
    for figure in figures:
        if figure.holes:
            _paint_with_holes(image, figure, ink)
        else:
            draw.polygon(list(figure.outline), fill=ink)
    return image


def _paint_with_holes(image: Image.Image, figure: Figure, ink: int) -> None:
    """On a layer no larger than the figure, since a drawing may have hundreds of them."""
    edges = bounds([figure])
    left, top = max(0, floor(edges[0])), max(0, floor(edges[1]))
    right, bottom = min(image.width, ceil(edges[2]) + 1), min(image.height, ceil(edges[3]) + 1)
    if right <= left or bottom <= top:
        return
    [(outline, holes)] = moved([figure], (-left, -top))
    layer = Image.new("L", (right - left, bottom - top))
    draw = ImageDraw.Draw(layer)
    draw.polygon(list(outline), fill=255)
    for hole in holes:
        draw.polygon(list(hole), fill=0)
    image.paste(ink, (left, top), layer)
