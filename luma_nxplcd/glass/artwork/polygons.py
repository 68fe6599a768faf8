"""Questions about one polygon."""

from itertools import pairwise
from math import dist

from ..parts import Polygon, Spot


def contains(polygon: Polygon, spot: Spot) -> bool:
    """By how often a ray to the right crosses it."""
    x, y = spot
    is_inside = False
    for (x0, y0), (x1, y1) in pairwise([*polygon, polygon[0]]):
        if (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
            is_inside = not is_inside
    return is_inside


def simplified(polygon: Polygon, tolerance: float) -> Polygon:
    """Without the corners within ``tolerance`` of a straight edge, by Douglas and Peucker."""
    ring = [*polygon, polygon[0]]
    kept, spans = {0}, [(0, len(polygon))]
    while spans:
        first, last = spans.pop()
        distances = (
            (_off_line(ring[n], ring[first], ring[last]), n) for n in range(first + 1, last)
        )
        distance, furthest = max(distances, default=(0, first))
        if distance > tolerance:
            kept.add(furthest)
            spans += [(first, furthest), (furthest, last)]
    return [ring[n] for n in sorted(kept)] if len(kept) >= 3 else polygon


def _off_line(spot: Spot, start: Spot, end: Spot) -> float:
    (x, y), (x0, y0), (x1, y1) = spot, start, end
    length = dist(start, end)
    return (
        abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / length if length else dist(spot, start)
    )
