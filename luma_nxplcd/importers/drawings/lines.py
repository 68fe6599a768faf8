"""The lines that a path or a basic shape follows, in its own coordinates."""

from collections.abc import Iterator
from math import hypot, sqrt
from typing import Any, NamedTuple

from ...glass.parts import Polygon, Spot
from .document import Node
from .libraries import library
from .placing import length
from .styles import Style

MAX_PATH_CHARACTERS = 200_000
_STEPS_IN_A_CURVE = 12


class Line(NamedTuple):
    points: Polygon
    is_closed: bool


def lines_of(node: Node, style: Style, viewport: Spot) -> list[Line]:
    """Raises `ValueError` with the reason."""
    try:
        return list(_lines(_path(node, style, viewport)))
    except (TypeError, IndexError, AttributeError, ArithmeticError) as error:
        raise ValueError("its numbers are malformed") from error


def diagonal(viewport: Spot) -> float:
    """What 100% is, for a length that runs neither across nor down."""
    return hypot(*viewport) / sqrt(2)


def _path(node: Node, style: Style, viewport: Spot) -> Any:
    svg = library("svgelements")
    attributes, tag = node.attributes, node.tag
    width, height = viewport
    stated = {name: attributes.get(name, "0") for name in ("x1", "y1", "x2", "y2")} | dict(style)

    def lengths(whole: float, *names: str) -> dict[str, float]:
        return {name: length(stated[name], whole) for name in names if name in stated}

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
    sizes |= lengths(diagonal(viewport), "r")
    if tag == "line":
        ends = (sizes[name] for name in ("x1", "y1", "x2", "y2"))
        return svg.Path("M {} {} L {} {}".format(*ends))
    if tag in ("rect", "ellipse"):  # one radius stands for both
        sizes.setdefault("rx", sizes.get("ry", 0))
        sizes.setdefault("ry", sizes["rx"])
    needed = {"rect": ("width", "height"), "circle": ("r",), "ellipse": ("rx", "ry")}[tag]
    if not all(sizes.get(name, 0) > 0 for name in needed):
        return svg.Path()
    if tag == "rect":
        sizes["rx"] = min(sizes["rx"], sizes["width"] / 2)
        sizes["ry"] = min(sizes["ry"], sizes["height"] / 2)
    return svg.Path({"rect": svg.Rect, "circle": svg.Circle, "ellipse": svg.Ellipse}[tag](**sizes))


def _lines(path: Any) -> Iterator[Line]:
    """Each piece of a path, with its curves in short steps."""
    points: list[tuple[float, float]] = []
    for segment in path:
        kind = type(segment).__name__
        if kind == "Move":
            if len(points) > 1:
                yield Line(points, False)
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
            yield Line(points, True)
            points = []
    if len(points) > 1:
        yield Line(points, False)
