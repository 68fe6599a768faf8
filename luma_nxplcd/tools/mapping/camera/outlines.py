"""Traces the outline of an element."""

from collections.abc import Iterator

import cv2
import numpy as np

from ....glass.parts import Figure, Spot
from .pictures import Array, blurred

EDGE = 0.55  # of an element's contrast: there its outline is, and its shadow is outside
_ZOOM = 3
_BORDER = 3


def traced(levels: Array, corner: tuple[int, int], smallest: float) -> Iterator[Figure]:
    """Where the levels cross `EDGE`, finer than the pixels. ``smallest`` is an area."""
    left, top, width, height = cv2.boundingRect((levels > EDGE).astype(np.uint8))
    if not width:
        return
    rows, columns = slice(top, top + height + 2 * _BORDER), slice(left, left + width + 2 * _BORDER)
    fine = cv2.resize(
        blurred(np.pad(levels, _BORDER)[rows, columns], 0.6), None, fx=_ZOOM, fy=_ZOOM
    )
    rings, tree = cv2.findContours(
        (fine > EDGE).astype(np.uint8), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE
    )

    def polygon(ring: Array) -> list[Spot]:
        points = (cv2.approxPolyDP(ring, 1.6, closed=True)[:, 0] + 0.5) / _ZOOM - _BORDER - 0.5
        return [(x + left + corner[0], y + top + corner[1]) for x, y in points.tolist()]

    large = (n for n, ring in enumerate(rings) if cv2.contourArea(ring) >= smallest * _ZOOM**2)
    kept = {n: own for n in large if len(own := polygon(rings[n])) >= 3}
    parents = tree[0][:, 3] if kept else []
    for number, outline in kept.items():
        if parents[number] < 0:
            yield Figure(outline, [hole for n, hole in kept.items() if parents[n] == number])
