"""What rings enclose, however they cross and touch. Clipper works it out, in whole numbers."""

from collections.abc import Iterator, Sequence
from math import frexp
from typing import Any

from ...glass.parts import Figure, Polygon
from .libraries import library

_BITS = 40  # of the largest coordinate
_HAIR = 1000  # in those units: a spike this thin is a line drawn back over itself


def enclosed(rings: Sequence[Polygon], rule: str = "nonzero") -> list[Figure]:
    """``rule`` is "nonzero" or "evenodd"."""
    return _solved(rings, rule, None)


def cut_to(figure: Figure, window: Sequence[Figure]) -> list[Figure]:
    """What shows of a figure through others. Those come from `enclosed`, so holes run backwards."""
    edges = [ring for own in window for ring in (own.outline, *own.holes)]
    return _solved([figure.outline, *figure.holes], "evenodd", edges)


def _solved(rings: Sequence[Polygon], rule: str, window: list[Polygon] | None) -> list[Figure]:
    pyclipper = library("pyclipper")
    numbers = (abs(n) for ring in (*rings, *(window or ())) for spot in ring for n in spot)
    zoom = 2.0 ** (_BITS - frexp(max(numbers, default=0) + 1e-9)[1])
    clipper = pyclipper.Pyclipper()
    try:
        clipper.AddPaths(pyclipper.scale_to_clipper(rings, zoom), pyclipper.PT_SUBJECT)
        if window is not None:
            clipper.AddPaths(pyclipper.scale_to_clipper(window, zoom), pyclipper.PT_CLIP)
    except pyclipper.ClipperException:  # no ring has a surface
        return []
    tree = clipper.Execute2(
        pyclipper.CT_UNION if window is None else pyclipper.CT_INTERSECTION,
        pyclipper.PFT_EVENODD if rule == "evenodd" else pyclipper.PFT_NONZERO,
        pyclipper.PFT_NONZERO,
    )
    return list(_figures(tree, zoom))


def _figures(tree: Any, zoom: float) -> Iterator[Figure]:
    def polygon(ring: Any) -> Polygon:
        corners = library("pyclipper").CleanPolygon(ring.Contour, _HAIR)
        return [(x / zoom, y / zoom) for x, y in corners]

    outlines = list(tree.Childs)
    while outlines:
        outline = outlines.pop()
        if corners := polygon(outline):
            yield Figure(corners, [hole for hole in map(polygon, outline.Childs) if hole])
        outlines += [island for hole in outline.Childs for island in hole.Childs]
