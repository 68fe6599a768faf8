"""Lays the photographs exactly over each other, on the glass.

Features bring the whole scenes together. What changes between those is the glass. By hand, the desk
behind it shifts differently, so each photograph is then fitted again on the glass alone.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from .bend import congealed
from .outline_fit import Outlines
from .pictures import (
    Array,
    Size,
    blurred,
    correction,
    correlation,
    details,
    evenly_exposed,
    filled_in,
    ink,
    size_of,
    square,
    unrest,
    warped,
    zoomed,
    zooming,
)

_SCENE_SIDE = 960  # in pixels, for finding features
_GLASS_PIXELS = 900_000
_MARGIN = 0.14  # of the glass's shorter side, to take in its edge
_FEWEST_MATCHES = 10
_SAME_WAY_UP = 0.7  # the cosine of a turn of 45 degrees


class View(NamedTuple):
    """Where the glass is in the photographs."""

    homographies: list[Array]  # from each photograph
    size: Size
    is_dark: bool  # whether a lit element is darker than the glass

    def taking_in(self, points: Array) -> "View":
        """Wider, or itself if the points are in it."""
        if ((points >= 0) & (points < self.size)).all():
            return self
        margin = _MARGIN * min(self.size)
        left, top = np.minimum(points.min(axis=0) - margin, 0)
        width, height = np.maximum(points.max(axis=0) + margin, self.size) - (left, top)
        zoom = min(1, (2 * _GLASS_PIXELS / (width * height)) ** 0.5)
        homographies = [zooming(zoom, left, top) @ own for own in self.homographies]
        return View(homographies, (round(width * zoom), round(height * zoom)), self.is_dark)


class Aligned(NamedTuple):
    """The glass in each photograph, all from one point of view."""

    pictures: list[Array]
    in_view: Array  # where they have something to show
    is_dark: bool  # whether a lit element is darker than the glass


class _Features(NamedTuple):
    """What can be recognised in one photograph."""

    points: Array
    descriptors: Array
    richness: float


class _Matches(NamedTuple):
    """The same features in a photograph and in the reference."""

    own: Array
    reference: Array


def align(photos: Sequence[Array], view: View) -> Aligned:
    """Cuts the glass out of each."""
    homographies, size, is_dark = view
    pictures = congealed(photos, homographies, size, is_dark)
    return Aligned(pictures, _in_view(photos, homographies, size), is_dark)


def find_glass(photos: Sequence[Array], is_dark: bool | None = None) -> View | None:
    """None if nothing changes from one to the next. ``is_dark`` is found unless it is given."""
    zooms = [min(1, _SCENE_SIDE / max(photo.shape)) for photo in photos]
    scenes = [zoomed(photo, zoom) for photo, zoom in zip(photos, zooms, strict=True)]
    reference, matches = _match(scenes)
    size = size_of(scenes[reference])
    choices = _likely_fits(scenes, reference, matches)
    fits = [own[0] for own in choices]
    stack = [warped(scene, fit, size) for scene, fit in zip(scenes, fits, strict=True)]
    in_view = _in_view(scenes, fits, size)
    is_dark = _lit_is_dark(stack, in_view) if is_dark is None else is_dark
    box = _changing_part(stack, in_view, is_dark)
    if box is None:
        return None

    left, top, width, height = box
    zoom = min(
        1 / zooms[reference], (_GLASS_PIXELS / (width * height)) ** 0.5, 1800 / max(width, height)
    )
    onto_glass, size = zooming(zoom, left, top), (round(width * zoom), round(height * zoom))
    view = onto_glass @ zooming(zooms[reference])
    homographies = []
    for photo, own_zoom, own, fit, pairs in zip(photos, zooms, choices, fits, matches, strict=True):
        x, y = pairs.reference.T
        inside = (left < x) & (x < left + width) & (top < y) & (y < top + height)
        on_glass = _planes(_Matches(pairs.own[inside], pairs.reference[inside]))
        # Most glass looks much the same upside down, so only the scene may say which way is up.
        undone = np.linalg.inv(fit)
        likely = [h for h in (fit, *on_glass, *own) if _cosine(h @ undone) > _SAME_WAY_UP]
        starts = [onto_glass @ h @ zooming(own_zoom) for h in likely]
        homographies.append(
            _best_fit(photo, _different(starts, size), photos[reference], view, size)
        )
    return _as_most_were_held(View(homographies, size, is_dark))


def _as_most_were_held(view: View) -> View:
    """A phone that points down may turn a few photographs, and the reference may be one of them."""
    turns = []
    for _ in range(4):
        turns.append(view)
        width, height = view.size
        quarter = np.array([(0, -1, height - 1), (1, 0, 0), (0, 0, 1)])
        view = View([quarter @ own for own in view.homographies], (height, width), view.is_dark)
    return max(turns, key=lambda own: sum(map(_cosine, own.homographies)))


def _likely_fits(
    scenes: Sequence[Array], reference: int, matches: Sequence[_Matches]
) -> list[list[Array]]:
    """For each scene, homographies onto the reference, with the best first."""
    whole, outlines = details(zoomed(scenes[reference], 0.5), 10), Outlines(scenes[reference])
    choices = []
    for scene, pairs in zip(scenes, matches, strict=True):
        own = Outlines(scene)
        fits = list(_planes(pairs))
        by_outline = [own.likeness(outlines, fit) for fit in fits]
        if max(by_outline) < 0.9 or _cosine(fits[int(np.argmax(by_outline))]) < _SAME_WAY_UP:
            fits += own.fits(outlines)
        likeness = [
            own.likeness(outlines, fit)
            + _likeness(whole, scene, zooming(0.5) @ fit) / 2
            + 0.1 * _cosine(fit)
            for fit in fits
        ]
        # One that is a digit off fits the strokes well, and must not get the chance.
        choices.append(
            [fits[n] for n in np.argsort(likeness)[::-1] if likeness[n] > max(likeness) - 0.35]
        )
    return choices


def _features(scene: Array) -> _Features:
    even = cv2.normalize(scene, np.empty_like(scene), 0, 255, cv2.NORM_MINMAX)
    found, descriptors = cv2.SIFT.create(1800, contrastThreshold=0.02).detectAndCompute(even, None)
    points = np.array([own.pt for own in found], np.float32).reshape(-1, 2)
    return _Features(points, descriptors, sum(own.response for own in found))


def _match(scenes: Sequence[Array]) -> tuple[int, list[_Matches]]:
    """The reference is a photograph that is rich in features."""
    found = [_features(scene) for scene in scenes]
    # Not the very richest, which may be a picture of something else.
    reference = int(np.argsort([own.richness for own in found])[-min(3, len(scenes))])
    their_points, theirs, _ = found[reference]
    matches = []
    for points, descriptors, _ in found:
        pairs = []
        if len(points) > 1 and len(their_points) > 1:
            nearest = cv2.BFMatcher().knnMatch(descriptors, theirs, k=2)
            pairs = [(a.queryIdx, a.trainIdx) for a, b in nearest if a.distance < 0.8 * b.distance]
        numbers = np.array(pairs, int).reshape(-1, 2)
        matches.append(_Matches(points[numbers[:, 0]], their_points[numbers[:, 1]]))
    return reference, matches


def _planes(matches: _Matches) -> Iterator[Array]:
    """A homography for each flat thing in view; and last, that of a camera that did not move."""
    own, reference = matches
    for _ in range(2):
        if len(own) < _FEWEST_MATCHES:
            break
        homography, agree = cv2.findHomography(own, reference, cv2.USAC_MAGSAC, 2.0, maxIters=4000)
        if homography is None or agree.sum() < _FEWEST_MATCHES:
            break
        if 0.15 < np.linalg.det(homography[:2, :2] / homography[2, 2]) < 6:
            yield homography
        own, reference = own[agree.ravel() == 0], reference[agree.ravel() == 0]
    yield np.eye(3)


def _cosine(homography: Array) -> float:
    """Of the angle by which it turns."""
    (a, b), (c, d) = homography[:2, :2] / homography[2, 2]
    return float((a + d) / np.hypot(a + d, c - b))


def _likeness(target: Array, picture: Array, homography: Array) -> float:
    own = details(warped(blurred(picture, 1), homography, size_of(target)), 10)
    return correlation(own, target)


def _lit_is_dark(stack: Sequence[Array], in_view: Array) -> bool:
    """Unlit, an element is like the glass around it. Is that its bright state, or its dark one?"""
    even = np.sort(evenly_exposed([zoomed(picture, 0.5) for picture in stack]), axis=0)
    dark, bright = even[len(even) // 4], even[-1 - len(even) // 4]
    change = (bright - dark) * (cv2.resize(in_view.astype(np.uint8), size_of(dark)) > 0)
    is_strong = change > 0.5 * np.quantile(change, 0.998)
    is_steady = cv2.dilate(change, square(3)) < 0.3 * np.quantile(change, 0.998)
    around = filled_in((dark + bright) / 2, is_steady, 3)
    return bool((abs(bright - around) - abs(dark - around))[is_strong].sum() < 0)


def _in_view(pictures: Sequence[Array], homographies: Sequence[Array], size: Size) -> Array:
    """Where nearly all of them have something to show; one may be of something else."""
    pairs = zip(pictures, homographies, strict=True)
    count = sum(cv2.warpPerspective(np.ones_like(p), h, size) for p, h in pairs)
    return count >= len(pictures) - 1


def _changing_part(
    stack: Sequence[Array], in_view: Array, is_dark: bool
) -> tuple[int, int, int, int] | None:
    """Left, top, width and height: where some photographs have ink, and another has none near."""
    width, height = size_of(stack[0])
    side = max(width, height)
    inks = np.array([ink(picture, side / 22, is_dark) for picture in stack])
    change = (np.sort(inks, axis=0)[-1 - len(stack) // 4] - unrest(stack, side / 45)) * in_view
    strongest = float(np.quantile(change, 0.999))
    if strongest < 0.04:
        return None
    mask = cv2.morphologyEx((change > 0.4 * strongest).astype(np.uint8), cv2.MORPH_OPEN, square(3))
    count, groups = cv2.connectedComponents(cv2.dilate(mask, square(side / 11)))
    if count < 2:
        return None
    weights = np.bincount(groups.ravel(), (mask * change).ravel())
    kept = np.isin(groups, np.flatnonzero(weights > 0.2 * weights.max())) & (mask > 0)
    left, top, across, down = cv2.boundingRect(kept.astype(np.uint8))
    margin = round(_MARGIN * min(across, down) + side / 22)
    right, bottom = min(width, left + across + margin), min(height, top + down + margin)
    left, top = max(0, left - margin), max(0, top - margin)
    return left, top, right - left, bottom - top


def _different(homographies: Sequence[Array], size: Size) -> list[Array]:
    """Without those that put the corners where an earlier one does."""
    corners = np.array([[(0, 0), (size[0], 0), size, (0, size[1])]], np.float32)
    kept: list[tuple[Array, Array]] = []
    for homography in homographies:
        own = cv2.perspectiveTransform(corners, np.linalg.inv(homography))
        if all(abs(own - other).max() > 5 for _, other in kept):
            kept.append((homography, own))
    return [homography for homography, _ in kept]


def _best_fit(
    photo: Array, starts: Sequence[Array], reference: Array, view: Array, size: Size
) -> Array:
    """``view`` takes the reference photograph onto the glass."""
    zoom = min(1, 330 / max(size))

    def small(picture: Array, homography: Array, around: float = 0) -> Array:
        """The glass, with ``around`` times its size more on each side."""
        own_zoom = zoom / (1 + 2 * around)
        wider = zooming(2 * own_zoom, -around * size[0], -around * size[1]) @ homography
        twice = warped(picture, wider, (round(2 * size[0] * zoom), round(2 * size[1] * zoom)))
        return details(zoomed(twice, 0.5), 40 if around else 8)

    wanted, surroundings = small(reference, view), small(reference, view, 0.25)
    scores, fits = [], []
    for start in starts:
        likeness, step = _refined(small(photo, start), wanted)
        fits.append(zooming(1 / zoom) @ step @ zooming(zoom) @ start)
        # Digits look alike, so a fit that is one digit off shows only at the ends of the glass.
        scores.append(likeness + 2 * correlation(small(photo, fits[-1], 0.25), surroundings))
    scores[0] += 0.2  # it is the best for the whole scene
    return fits[int(np.argmax(scores))]


def _refined(picture: Array, target: Array) -> tuple[float, Array]:
    """Their likeness at best, and the homography for that."""
    fits = [np.eye(3)]
    if (step := correction(picture, target, cv2.MOTION_HOMOGRAPHY)) is not None:
        fits.append(step)
    likeness = [correlation(warped(picture, fit, size_of(target)), target) for fit in fits]
    best = int(np.argmax(likeness))
    return likeness[best], fits[best]
