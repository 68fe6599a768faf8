"""Crops and scales the figures of a glass to a canvas, and writes them as keys."""

from collections.abc import Mapping, Sequence
from math import ceil, sqrt
from typing import Any

from ..parts import MAX_SIDE, Figure, Point, Polygon
from .figures import bounds, moved, perimeter, signed_area
from .polygons import simplified

#: The keys that a drawing may carry beside its shapes. None of them can name a file.
METADATA_KEYS = (
    *("source", "notes", "threshold", "lettering", "canvas"),
    *("kinds", "fields", "matrix", "bars", "icons", "glyphs"),
)

_PIXELS_ACROSS_A_STROKE = 2
_SHORTEST_LONG_SIDE = 64
#: A frame takes time for each pixel, so thin strokes alone do not take a canvas past this.
_USUAL_PIXELS = 40_000
_PIXELS_ALONG_THE_SMALLEST = 2  # but a small element does
_MOST_PIXELS = 500_000
_TOLERANCE = 0.02  # in pixels
_MOST_CORNERS = 60_000  # so that the panel file stays under its limit


def shape_keys(
    figures: Mapping[str, Sequence[Figure]], size: Point | None = None
) -> dict[str, Any]:
    """``canvas`` and ``shapes``, from each element's figures in any unit."""
    left, top, right, bottom = bounds(figure for own in figures.values() for figure in own)
    width, height = max(right - left, 1e-9), max(bottom - top, 1e-9)
    if not size:
        zoom = _fine_enough(list(figures.values()), width, height)
        size = max(1, ceil(width * zoom - 1e-6)), max(1, ceil(height * zoom - 1e-6))
    zoom = min(size[0] / width, size[1] / height)
    shift = ((size[0] - width * zoom) / 2 - left * zoom, (size[1] - height * zoom) / 2 - top * zoom)
    placed = {name: moved(own, shift, zoom) for name, own in figures.items()}

    for tolerance in (_TOLERANCE, 5 * _TOLERANCE, 25 * _TOLERANCE):
        placed = {name: [_plainer(f, tolerance) for f in own] for name, own in placed.items()}
        rings = (ring for own in placed.values() for f in own for ring in (f.outline, *f.holes))
        if sum(map(len, rings)) <= _MOST_CORNERS:
            break
    shapes = {name: [_keys_of(figure, size) for figure in own] for name, own in placed.items()}
    return {"canvas": list(size), "shapes": shapes}


def _fine_enough(elements: list[Sequence[Figure]], width: float, height: float) -> float:
    """Pixels for each unit of the drawing."""

    def zoom_for(pixels: int) -> float:
        return sqrt(pixels / (width * height))

    thinnest = min(max(map(_thickness, own)) for own in elements)
    smallest = min(
        max(right - left, bottom - top) for left, top, right, bottom in map(bounds, elements)
    )
    zoom = max(
        min(_PIXELS_ACROSS_A_STROKE / max(thinnest, 1e-9), zoom_for(_USUAL_PIXELS)),
        _PIXELS_ALONG_THE_SMALLEST / max(smallest, 1e-9),
        _SHORTEST_LONG_SIDE / max(width, height),
    )
    return min(zoom, zoom_for(_MOST_PIXELS), MAX_SIDE / 2 / max(width, height))


def _thickness(figure: Figure) -> float:
    """Exact for a long bar, and too little for a stubby one."""
    area = abs(signed_area(figure.outline)) - sum(abs(signed_area(hole)) for hole in figure.holes)
    return 2 * area / max(1e-9, sum(map(perimeter, (figure.outline, *figure.holes))))


def _plainer(figure: Figure, tolerance: float) -> Figure:
    holes = [simplified(hole, tolerance) for hole in figure.holes]
    return Figure(simplified(figure.outline, tolerance), holes)


def _keys_of(figure: Figure, size: Point) -> dict[str, Any]:
    def number(value: float, most: int) -> str:
        return f"{min(max(0.0, value), most):.2f}".rstrip("0").rstrip(".")

    def text(polygon: Polygon) -> str:
        return " ".join(f"{number(x, size[0])},{number(y, size[1])}" for x, y in polygon)

    holes = {"holes": list(map(text, figure.holes))} if figure.holes else {}
    return {"polygon": text(figure.outline), **holes}
