"""How lit each pixel is in each photograph, whatever the exposure and the glare."""

from typing import NamedTuple

import cv2
import numpy as np

from .align import Aligned
from .pictures import Array, blurred, evenly_exposed, filled_in, ink, square, unrest

_FAINTEST = 0.3  # of the usual contrast; ghosts and shadows are fainter


class Levels(NamedTuple):
    """The pictures are 0 where the glass is unlit, and near `contrast` where it is lit."""

    pictures: Array  # photograph, row and column
    contrast: Array  # of each pixel, between its lit and its unlit pictures
    usual: float  # the contrast of most elements
    unrest: Array  # low on the glass, and high on the things around it
    ground: Array  # the glass with nothing lit

    @property
    def changing(self) -> Array:
        """The pixels that may belong to an element."""
        return self.contrast > _FAINTEST * self.usual


def levels_of(aligned: Aligned) -> Levels:
    """Each picture is compared with what the glass between the elements says it should be."""
    pictures, in_view, is_dark = aligned
    side = max(pictures[0].shape)
    edges = unrest(pictures, side / 50)
    contrast, usual = _contrast_of(
        np.array([ink(p, side / 10, is_dark) for p in pictures]), in_view, edges
    )
    smooth = evenly_exposed([blurred(picture, 0.7) for picture in pictures]) + 10
    middle = np.median(smooth, axis=0)
    for _ in range(2):
        bare = cv2.dilate((contrast > 0.25 * usual).astype(np.uint8), square(side / 250)) == 0
        # Each as if it had the usual light. On dark glass, what changes is glare, which adds.
        if is_dark:
            even = np.array([own / filled_in(own / middle, bare, side / 110) for own in smooth])
        else:
            even = np.array([own - filled_in(own - middle, bare, side / 110) for own in smooth])
        unlit = len(even) // 4
        ground = np.sort(even, axis=0)[-1 - unlit if is_dark else unlit].copy()
        if is_dark:
            even = (ground - even) / (ground + 0.25 * np.median(ground))
        else:
            even = (even - ground) / 200
        contrast, usual = _contrast_of(even, in_view, edges)
    return Levels(even, contrast, usual, edges, ground)


def _contrast_of(pictures: Array, in_view: Array, edges: Array) -> tuple[Array, float]:
    """An element is lit in nearly half of the pictures, so rare extremes are left out."""
    ordered = np.sort(pictures, axis=0)
    quarter = len(ordered) // 4
    contrast = (ordered[-1 - quarter] - ordered[quarter]) * in_view
    solid = cv2.erode(contrast, square(3)) * (contrast > 1.3 * edges)
    strong = solid[solid > 0.4 * np.quantile(solid, 0.998)]
    return contrast, max(0.02, float(np.quantile(strong, 0.6))) if strong.size else 1.0
