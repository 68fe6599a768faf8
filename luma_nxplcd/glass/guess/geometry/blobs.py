"""The separate pieces of elements, each measured as if it were a bar."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import atan2, hypot, sqrt
from typing import NamedTuple

from ...artwork.figures import bounds
from ...artwork.polygons import contains
from ...parts import Figure, Spot


class Blob(NamedTuple):
    """Its length and width are those of a bar with the same moments of area."""

    element: int
    x: float
    y: float
    length: float
    width: float
    angle: float  # of its length, in radians: 0 is level, and positive falls to the right
    figure: Figure

    @property
    def is_stubby(self) -> bool:
        """Whether it is too short to have a direction."""
        return self.length < 1.5 * self.width

    def covers(self, spot: Spot) -> bool:
        """Whether there is ink at this spot."""
        outline, holes = self.figure
        return contains(outline, spot) and not any(contains(hole, spot) for hole in holes)


def blobs_of(figures: Mapping[int, Sequence[Figure]]) -> list[Blob]:
    """From the figures of each element."""
    return [blob for element, own in figures.items() for blob in _pieces(element, own)]


def _pieces(element: int, figures: Sequence[Figure]) -> Iterator[Blob]:
    """The round ends of a drawn line are figures of their own, but no pieces."""
    measured = [blob for figure in figures if (blob := _measure(element, figure))]
    boxes: list[tuple[float, float, float, float]] = []
    for blob in sorted(measured, key=lambda blob: -blob.length * blob.width):
        slack = blob.width / 10
        if not any(
            left - slack <= blob.x <= right + slack and top - slack <= blob.y <= bottom + slack
            for left, top, right, bottom in boxes
        ):
            boxes.append(bounds([blob.figure]))
            yield blob


def _measure(element: int, figure: Figure) -> Blob | None:
    """By Green's theorem, edge by edge."""
    area = sum_x = sum_y = sum_xx = sum_yy = sum_xy = 0.0
    for (x0, y0), (x1, y1) in pairwise([*figure.outline, figure.outline[0]]):
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        sum_x += (x0 + x1) * cross / 6
        sum_y += (y0 + y1) * cross / 6
        sum_xx += (x0 * x0 + x0 * x1 + x1 * x1) * cross / 12
        sum_yy += (y0 * y0 + y0 * y1 + y1 * y1) * cross / 12
        sum_xy += (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) * cross / 24
    if abs(area) < 1e-9:
        return None
    x, y = sum_x / area, sum_y / area
    xx, yy, xy = sum_xx / area - x * x, sum_yy / area - y * y, sum_xy / area - x * y
    mean, spread = (xx + yy) / 2, hypot((xx - yy) / 2, xy)
    length, width = (sqrt(12 * max(1e-12, moment)) for moment in (mean + spread, mean - spread))
    return Blob(element, x, y, length, width, atan2(2 * xy, xx - yy) / 2, figure)
