"""Turns a shape of a drawing into filled figures."""

from collections.abc import Iterator
from itertools import pairwise
from math import isfinite, sqrt
from typing import Any, NamedTuple, cast

from ...glass.artwork.figures import Ends, signed_area, stroked
from ...glass.artwork.polygons import contains
from ...glass.parts import Figure, Polygon
from .items import Item, length, svgelements

MAX_PATH_CHARACTERS = 200_000
MAX_RINGS = 500  # of one path; telling holes from islands compares each with each
_STEPS_IN_A_CURVE = 12
_UNPAINTED = ("none", "transparent")


class _Line(NamedTuple):
    points: Polygon
    is_closed: bool


class _Ring(NamedTuple):
    points: Polygon
    winding: int  # just inside it
    holes: list[Polygon] | None  # of the figure that fills it; None if it is a hole itself


def figures_of(item: Item) -> list[Figure]:
    """Its fill and its stroke. Raises `ValueError` with the reason."""
    style = item.style
    try:
        lines = list(_lines(_path(item)))
        width = length(style.get("stroke-width", "1"), sum(item.viewport) / 2)
    except (TypeError, IndexError, AttributeError, ArithmeticError) as error:
        raise ValueError("its numbers are malformed") from error
    if len(lines) > MAX_RINGS:
        raise ValueError(f"it has over {MAX_RINGS} pieces")
    figures = []
    if style.get("fill") not in _UNPAINTED:
        figures += _filled([line.points for line in lines], style.get("fill-rule") == "evenodd")
    if style.get("stroke", "none") not in _UNPAINTED and width > 0:
        cap = style.get("stroke-linecap")
        ends = cast(Ends, cap if cap in ("round", "square") else "butt")
        is_mitred = style.get("stroke-linejoin") != "round"
        for points, is_closed in lines:
            figures += stroked(points, width, is_closed, ends, is_mitred)
    return [
        Figure(_transformed(outline, item.matrix), [_transformed(h, item.matrix) for h in holes])
        for outline, holes in figures
    ]


def _path(item: Item) -> Any:
    svg = svgelements()
    attributes, tag = item.node.attributes, item.node.tag
    width, height = item.viewport

    def lengths(whole: float, *names: str) -> dict[str, float]:
        return {name: length(attributes[name], whole) for name in names if name in attributes}

    data = attributes.get("d" if tag == "path" else "points", "")
    if len(data) > MAX_PATH_CHARACTERS:
        raise ValueError(f"its path has over {MAX_PATH_CHARACTERS:,} characters")
    if tag == "path":
        return svg.Path(data)
    if tag in ("polygon", "polyline"):
        closing = "Z" if tag == "polygon" else ""
        return svg.Path(f"M {data} {closing}" if data.strip() else "")
    sizes = lengths(width, "x", "width", "cx", "rx", "x1", "x2")
    sizes |= lengths(height, "y", "height", "cy", "ry", "y1", "y2")
    sizes |= lengths(sqrt((width**2 + height**2) / 2), "r")
    if tag == "line":
        ends = (sizes.get(name, 0) for name in ("x1", "y1", "x2", "y2"))
        return svg.Path("M {} {} L {} {}".format(*ends))
    needed = {"rect": ("width", "height"), "circle": ("r",), "ellipse": ("rx", "ry")}[tag]
    if not all(sizes.get(name, 0) > 0 for name in needed):
        return svg.Path()
    if tag == "rect":
        radius_x = sizes.get("rx", sizes.get("ry", 0))
        radius_y = sizes.get("ry", radius_x)
        sizes["rx"] = min(radius_x, sizes["width"] / 2)
        sizes["ry"] = min(radius_y, sizes["height"] / 2)
    return svg.Path({"rect": svg.Rect, "circle": svg.Circle, "ellipse": svg.Ellipse}[tag](**sizes))


def _lines(path: Any) -> Iterator[_Line]:
    """Each piece of a path, with its curves in short steps."""
    points: list[tuple[float, float]] = []
    for segment in path:
        kind = type(segment).__name__
        if kind == "Move":
            if len(points) > 1:
                yield _Line(points, False)
            points = []
        elif not points and segment.start is not None:  # it goes on after a Z
            points.append((segment.start.x, segment.start.y))
        if kind in ("Move", "Line", "Close"):
            points.append((segment.end.x, segment.end.y))
        else:
            turns = abs(getattr(segment, "sweep", 1))  # of an arc, in radians
            steps = max(2, round(_STEPS_IN_A_CURVE * turns))
            along = segment.npoint([step / steps for step in range(1, steps + 1)])
            points += [(float(x), float(y)) for x, y in along]
        if kind == "Close":
            yield _Line(points, True)
            points = []
    if len(points) > 1:
        yield _Line(points, False)


def _filled(rings: list[Polygon], is_even_odd: bool) -> list[Figure]:
    """A ring inside another is a hole or an island, by the fill rule."""
    placed: list[_Ring] = []
    figures = []
    for ring in sorted(rings, key=lambda ring: abs(signed_area(ring)), reverse=True):
        if not _has_a_surface(ring):
            continue
        probes = [ring[n * len(ring) // 5] for n in range(5)]
        around = (own for own in reversed(placed) if all(contains(own.points, p) for p in probes))
        _, winding, holes = next(around, _Ring([], winding=0, holes=None))
        if is_even_odd:
            winding = 1 - winding
        else:
            winding += 1 if signed_area(ring) > 0 else -1
        if holes is None:
            holes = []
            figures.append(Figure(ring, holes))
        elif not winding:
            holes.append(ring)
            holes = None
        placed.append(_Ring(ring, winding, holes))
    return figures


def _has_a_surface(ring: Polygon) -> bool:
    """Not by its area, since that of a bow tie is 0."""
    return any(abs(signed_area([ring[0], a, b])) > 1e-12 for a, b in pairwise(ring[1:]))


def _transformed(polygon: Polygon, m: Any) -> Polygon:
    a, b, c, d, e, f = map(float, (m.a, m.b, m.c, m.d, m.e, m.f))
    points = [(a * x + c * y + e, b * x + d * y + f) for x, y in polygon]
    if not all(isfinite(x + y) and abs(x) + abs(y) < 1e12 for x, y in points):
        raise ValueError("its numbers are too large")
    return points
