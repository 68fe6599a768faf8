"""Undoes the perspective, by the straight edges of the glass around its elements."""

from collections.abc import Iterable
from math import cos, radians, sin

import cv2
import numpy as np

from ....glass.parts import Figure
from .pictures import Array, blurred, size_of

_MOST_CONVERGENCE = 14  # degrees between an edge and the direction of the elements


def straightening(ground: Array, figures: Iterable[Figure]) -> Array:
    """A homography. ``ground`` is the unlit glass. With no edges to go by, it only turns."""
    points = np.array([corner for figure in figures for corner in figure.outline], np.float32)
    hull = cv2.convexHull(points)[:, 0]
    lines = _lines(ground)
    along = _direction(hull, lines)
    across = np.array([-along[1], along[0]])
    sides = [_side(lines, hull, outwards) for outwards in (-across, along, across, -along)]
    only_turning = np.array([[*along, 0], [*across, 0], [0, 0, 1]])
    if sides[0] is None or sides[2] is None:
        return only_turning
    for number, outwards in ((1, along), (3, -along)):
        if sides[number] is None:  # then at least the rows come out level
            sides[number] = np.array([*outwards, -(hull @ outwards).max()])

    crossings = [np.cross(np.array(sides[n - 1]), np.array(sides[n])) for n in range(4)]
    corners = np.array([own[:2] / own[2] for own in crossings], np.float32)
    if not cv2.isContourConvex(corners):
        return only_turning
    top, right, bottom, left = (np.linalg.norm(corners[(n + 1) % 4] - corners[n]) for n in range(4))
    width, height = (top + bottom) / 2, (left + right) / 2
    upright = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    return cv2.getPerspectiveTransform(corners, upright)


def _lines(ground: Array) -> Array:
    """The two ends of each straight edge."""
    picture = cv2.normalize(
        np.log(blurred(ground, 1.2) + 10), ground.copy(), 0, 255, cv2.NORM_MINMAX
    )
    edges = cv2.Canny(picture.astype(np.uint8), 25, 60)
    shortest = min(size_of(ground)) / 5
    found = cv2.HoughLinesP(edges, 1, np.pi / 720, 40, minLineLength=shortest, maxLineGap=12)
    return np.zeros((0, 2, 2)) if found is None else found.reshape(-1, 2, 2).astype(float)


def _direction(hull: Array, lines: Array) -> Array:
    """That of the glass's sides which is nearest to level."""
    _, _, degrees = cv2.minAreaRect(hull)
    steps = lines[:, 1] - lines[:, 0]
    angles = np.degrees(np.arctan2(steps[:, 1], steps[:, 0]))
    # The box around a few slanted digits may lean, so long edges near its angle correct it.
    off = (angles - degrees + 45) % 90 - 45
    weights = np.linalg.norm(steps, axis=1) ** 2 * (abs(off) < 12)
    if weights.sum():
        degrees += float(np.average(off, weights=weights))
    angle = radians((degrees + 45) % 90 - 45)
    return np.array([cos(angle), sin(angle)])


def _side(lines: Array, hull: Array, outwards: Array) -> Array | None:
    """The nearest long edge beyond the elements, as (a, b, c) of ax + by + c = 0."""
    sideways = np.array([-outwards[1], outwards[0]])
    first, last = (hull @ sideways).min(), (hull @ sideways).max()
    best, best_score = None, 0.0
    for start, end in lines:
        length = np.linalg.norm(end - start)
        normal = np.array([start[1] - end[1], end[0] - start[0]]) / length
        normal *= np.sign(normal @ outwards) or 1
        distance = (start @ normal) - (hull @ normal).max()
        low, high = sorted((start @ sideways, end @ sideways))
        beside = (min(high, last) - max(low, first)) / (last - first + 1e-9)
        if normal @ outwards > cos(radians(_MOST_CONVERGENCE)) and distance > 0 and beside > 0.3:
            score = beside / (1 + 4 * distance / (last - first))
            if score > best_score:
                best, best_score = np.array([*normal, -(start @ normal)]), score
    return best


def straightened(figures: Iterable[Figure], homography: Array) -> list[Figure]:
    """Each corner of each figure."""

    def move(polygon: Array) -> list[tuple[float, float]]:
        points = cv2.perspectiveTransform(np.array([polygon], np.float64), homography)
        return [(x, y) for x, y in points[0].tolist()]

    return [Figure(move(outline), list(map(move, holes))) for outline, holes in figures]
