"""The separate pieces of elements, each measured as if it were a bar."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import atan2, cos, hypot, sin, sqrt
from statistics import fmean
from typing import NamedTuple

from ...artwork.figures import bounds, signed_area
from ...artwork.polygons import contains
from ...parts import Figure, Spot

_MOST_SLITS = 2
_LEAST_INK = 0.6  # in a bar with slits, as a share of its area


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

    @property
    def area(self) -> float:
        """Of that bar."""
        return self.length * self.width

    @property
    def is_plain(self) -> bool:
        """Whether it is solid and smooth, as a stroke is and a little picture is not."""
        return not self.figure.holes and abs(signed_area(self.figure.outline)) > 0.85 * self.area

    def covers(self, spot: Spot) -> bool:
        """Whether there is ink at this spot."""
        outline, holes = self.figure
        return contains(outline, spot) and not any(contains(hole, spot) for hole in holes)


def blobs_of(figures: Mapping[int, Sequence[Figure]]) -> list[Blob]:
    """From the figures of each element."""
    return [blob for element, own in figures.items() for blob in _pieces(element, own)]


def by_element(blobs: Iterable[Blob]) -> dict[int, list[Blob]]:
    """The pieces of each."""
    pieces: dict[int, list[Blob]] = {}
    for blob in blobs:
        pieces.setdefault(blob.element, []).append(blob)
    return pieces


def joined(pieces: Sequence[Blob]) -> Blob:
    """Pieces of one element, measured as one. It has the figure of the first."""
    areas = [piece.area for piece in pieces]
    x = fmean([piece.x for piece in pieces], areas)
    y = fmean([piece.y for piece in pieces], areas)
    moments = []
    for piece in pieces:
        along, across = piece.length**2 / 12, piece.width**2 / 12
        level, steep = cos(piece.angle), sin(piece.angle)
        xx = along * level**2 + across * steep**2 + (piece.x - x) ** 2
        yy = along * steep**2 + across * level**2 + (piece.y - y) ** 2
        xy = (along - across) * level * steep + (piece.x - x) * (piece.y - y)
        moments.append((xx, yy, xy))
    xx, yy, xy = (fmean(own, areas) for own in zip(*moments, strict=True))
    return Blob(pieces[0].element, x, y, *_bar_with(xx, yy, xy), pieces[0].figure)


def slit_bars(blobs: Iterable[Blob]) -> Iterator[Blob]:
    """Each element whose pieces lie close together in a line, as one bar."""
    for pieces in by_element(blobs).values():
        if 1 < len(pieces) <= _MOST_SLITS + 1 and all(piece.is_plain for piece in pieces):
            bar = joined(pieces)
            if not bar.is_stubby and sum(piece.area for piece in pieces) > _LEAST_INK * bar.area:
                yield bar


def _pieces(element: int, figures: Sequence[Figure]) -> Iterator[Blob]:
    """The outline of a shape and the round ends of a line are figures, but no pieces."""
    measured = [blob for figure in figures if (blob := _measure(element, figure))]
    kept: list[tuple[Blob, tuple[float, float, float, float]]] = []
    for blob in sorted(measured, key=lambda blob: -blob.area):
        for larger, (left, top, right, bottom) in kept:
            slack = larger.width / 4 if blob.width < larger.width / 4 else blob.width / 10
            if left - slack <= blob.x <= right + slack and top - slack <= blob.y <= bottom + slack:
                break
        else:
            kept.append((blob, bounds([blob.figure])))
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
    return Blob(element, x, y, *_bar_with(xx, yy, xy), figure)


def _bar_with(xx: float, yy: float, xy: float) -> tuple[float, float, float]:
    """The length, width and angle that give these moments."""
    mean, spread = (xx + yy) / 2, hypot((xx - yy) / 2, xy)
    length, width = (sqrt(12 * max(1e-12, moment)) for moment in (mean + spread, mean - spread))
    return length, width, atan2(2 * xy, xx - yy) / 2
