"""Fits photographs by the outline of the glass.

On a bare desk the digits are the only features, and they are all alike. So here the strokes are
wiped off, both as if they were dark and as if they were light.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from .pictures import (
    Array,
    blurred,
    correction,
    correlation,
    size_of,
    square,
    warped,
    zoomed,
    zooming,
)

_SIDE = 320  # in pixels
#: How much blur, and how much freedom, from coarse to fine.
_STEPS = (
    (10, cv2.MOTION_EUCLIDEAN),
    (4, cv2.MOTION_AFFINE),
    (2, cv2.MOTION_HOMOGRAPHY),
    (1, cv2.MOTION_HOMOGRAPHY),
)


class Outlines:
    """One photograph, small and without its strokes."""

    def __init__(self, scene: Array) -> None:
        self.zoom = _SIDE / max(scene.shape)
        small = zoomed(scene, self.zoom)
        self.wiped = [
            cv2.morphologyEx(small, way, square(_SIDE / 22))
            for way in (cv2.MORPH_CLOSE, cv2.MORPH_OPEN)
        ]

    def fits(self, reference: "Outlines") -> Iterator[Array]:
        """Homographies from this scene to the other."""
        for own, wanted in zip(self.wiped, reference.wiped, strict=True):
            homography = np.eye(3)
            for sigma, motion in _STEPS:
                zoom = min(1, 2 / sigma)
                pair = (wanted, warped(own, homography, size_of(wanted)))
                target, picture = (blurred(zoomed(p, zoom), sigma * zoom) for p in pair)
                step = correction(picture, target, motion)
                if step is None:
                    break
                homography = zooming(1 / zoom) @ step @ zooming(zoom) @ homography
            yield zooming(1 / reference.zoom) @ homography @ zooming(self.zoom)

    def likeness(self, reference: "Outlines", homography: Array) -> float:
        """From -1 to 1, under a homography between the scenes."""
        small = zooming(reference.zoom) @ homography @ zooming(1 / self.zoom)
        return max(
            correlation(_edges(warped(own, small, size_of(wanted))), _edges(wanted))
            for own, wanted in zip(self.wiped, reference.wiped, strict=True)
        )


def _edges(picture: Array) -> Array:
    return blurred(picture, 1.5) - blurred(picture, 5)
