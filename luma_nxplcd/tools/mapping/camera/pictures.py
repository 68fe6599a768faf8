"""Small steps on pictures that are arrays."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import cv2
import numpy as np

Array: TypeAlias = Any  # numpy's; OpenCV's own annotations are too narrow to be of use
Size = tuple[int, int]  # width and height

_ECC_STOP = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 20, 1e-4)


def size_of(picture: Array) -> Size:
    """As OpenCV wants it."""
    return picture.shape[1], picture.shape[0]


def zooming(factor: float, left: float = 0, top: float = 0) -> Array:
    """The homography that takes this corner to the origin, and then zooms."""
    centre = (factor - 1) / 2  # coordinates are those of the middles of pixels
    return np.array(
        [[factor, 0, centre - factor * left], [0, factor, centre - factor * top], [0, 0, 1]]
    )


def zoomed(picture: Array, factor: float) -> Array:
    """Smaller, by exactly this factor."""
    return cv2.resize(picture, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)


def warped(picture: Array, homography: Array, size: Size) -> Array:
    """What lies outside repeats the edge."""
    return cv2.warpPerspective(picture, homography, size, borderMode=cv2.BORDER_REPLICATE)


def blurred(picture: Array, sigma: float) -> Array:
    """A wide blur is done on a smaller copy."""
    picture = picture.astype(np.float32)
    if sigma <= 6:
        return cv2.GaussianBlur(picture, (0, 0), sigma)
    width, height = size_of(picture)
    small_size = max(2, round(width * 3 / sigma)), max(2, round(height * 3 / sigma))
    small = cv2.resize(picture, small_size, interpolation=cv2.INTER_AREA)
    return cv2.resize(cv2.GaussianBlur(small, (0, 0), 3), (width, height))


def square(side: float) -> Array:
    """For growing and shrinking masks; its side is odd."""
    return np.ones((int(side) // 2 * 2 + 1,) * 2, np.uint8)


def details(picture: Array, sigma: float) -> Array:
    """How much brighter each pixel is than its surroundings, whatever the exposure."""
    return blurred(picture, 0.8) / (blurred(picture, sigma) + 12) - 1


def ink(picture: Array, widest: float, is_dark: bool) -> Array:
    """How far each pixel stands out from the glass around it, for strokes up to ``widest``."""
    smooth = blurred(picture, 0.8)
    ground = cv2.morphologyEx(
        smooth, cv2.MORPH_CLOSE if is_dark else cv2.MORPH_OPEN, square(widest)
    )
    if is_dark:
        return (ground - smooth) / (ground + 12)
    return (smooth - ground) / 200


def filled_in(picture: Array, known: Array, sigma: float) -> Array:
    """Smooth, from the ``known`` pixels alone. Far from those, wider blurs take over."""
    size, zoom = size_of(picture), min(1, 2 / sigma)
    weight = known.astype(np.float32)
    small, weight = zoomed(picture * weight, zoom), zoomed(weight, zoom)
    total, weights = np.zeros_like(weight), np.zeros_like(weight)
    for level in range(4):
        share, width = 0.03**level, zoom * sigma * 2.5**level
        total += share * blurred(small, width)
        weights += share * blurred(weight, width)
    return cv2.resize(total / (weights + 1e-12), size)


def evenly_exposed(pictures: list[Array]) -> Array:
    """Each as bright as the mean of all, judged where that is brightest: shadows are unreliable."""
    mean: Array = np.mean([own[::3, ::3] for own in pictures], axis=0, dtype=np.float32) + 4
    is_bright = mean >= np.median(mean)
    gains = [np.median((mean / (own[::3, ::3] + 4.0))[is_bright]) for own in pictures]
    return np.array([own * gain for own, gain in zip(pictures, gains, strict=True)], np.float32)


def unrest(pictures: Sequence[Array], reach: float) -> Array:
    """How strong the edges near each pixel are, in the picture that has the weakest there.

    With all off, the glass has none. The things around it always do, wherever they shift to.
    """
    least = None
    for picture in pictures:
        smooth = blurred(picture, 1)
        edges = cv2.morphologyEx(smooth, cv2.MORPH_GRADIENT, square(5)) / (smooth + 60)
        near = cv2.dilate(edges, square(reach))
        least = near if least is None else np.minimum(least, near)
    return least


def correction(picture: Array, target: Array, motion: int) -> Array | None:
    """The homography that lays the picture on the target. None if they have nothing in common."""
    rows = 3 if motion == cv2.MOTION_HOMOGRAPHY else 2
    guess: Array = np.eye(rows, 3, dtype=np.float32)
    try:
        _, guess = cv2.findTransformECC(target, picture, guess, motion, _ECC_STOP)
        return np.linalg.inv(guess if rows == 3 else np.vstack([guess, (0, 0, 1)]))
    except (cv2.error, np.linalg.LinAlgError):
        return None


def correlation(one: Array, other: Array) -> float:
    """From -1 to 1."""
    one, other = one - one.mean(), other - other.mean()
    return float((one * other).sum() / (np.linalg.norm(one) * np.linalg.norm(other) + 1e-9))
