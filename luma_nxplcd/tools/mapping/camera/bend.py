"""The last fraction of a pixel in laying photographs over each other."""

from collections.abc import Sequence

import cv2
import numpy as np

from .pictures import Array, Size, blurred, ink, size_of, warped, zoomed


def congealed(
    photos: Sequence[Array], homographies: Sequence[Array], size: Size, is_dark: bool
) -> list[Array]:
    """Bends each towards the mean of all, which shows every element. That also undoes the lens."""
    pictures = [warped(p, h, size) for p, h in zip(photos, homographies, strict=True)]
    zoom = min(1, 520 / max(size))
    small = [ink(zoomed(picture, zoom), 36, is_dark) for picture in pictures]
    bender = _Bender(size_of(small[0]))
    bends = [np.zeros((2, bender.terms), np.float32) for _ in pictures]
    for sigma in (2, 0.9):
        soft = [blurred(own, sigma) for own in small]
        bent = [bender.bent(own, bend) for own, bend in zip(soft, bends, strict=True)]
        lit = np.sort(bent, axis=0)[-1 - len(bent) // 5]
        bends = [bender.improved(own, bend, lit) for own, bend in zip(soft, bends, strict=True)]
    full = _Bender(size)
    return [full.bent(own, bend / zoom) for own, bend in zip(pictures, bends, strict=True)]


class _Bender:
    """Shifts each pixel by a cubic polynomial of its place."""

    terms = 10

    def __init__(self, size: Size) -> None:
        width, height = size
        self._grid = np.mgrid[:height, :width][::-1].astype(np.float32)
        x, y = 2 * self._grid[0] / width - 1, 2 * self._grid[1] / height - 1
        self._basis = np.array([x**i * y**j for i in range(4) for j in range(4 - i)], np.float32)

    def bent(self, picture: Array, bend: Array) -> Array:
        xs, ys = self._grid + np.tensordot(bend, self._basis, 1)
        return cv2.remap(picture, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)

    def improved(self, picture: Array, bend: Array, target: Array) -> Array:
        """Steps of Gauss and Newton. Only edges that both have count, since half are unlit."""
        target_slopes = np.array(np.gradient(target)[::-1])
        target_steepness = (target_slopes**2).sum(axis=0)
        for _ in range(3):
            own = self.bent(picture, bend)
            slopes = np.array(np.gradient(own)[::-1])
            common = (slopes * target_slopes).sum(axis=0)
            edges = common > max(1e-7, np.quantile(common[::3, ::3], 0.85))
            if edges.sum() < 100:
                break
            shared = blurred(common * edges, 20)
            wanted = blurred(target_steepness * edges, 20)
            gain = np.clip(shared / (wanted + 1e-9), 0.2, 2)  # glare dims some of the picture
            basis = self._basis[:, edges]
            jacobian = np.vstack([basis * slopes[0][edges], basis * slopes[1][edges]])
            normal = jacobian @ jacobian.T
            normal += 1e-3 * normal.diagonal().max() * np.eye(len(normal), dtype=np.float32)
            step = np.linalg.solve(normal, jacobian @ (gain * target - own)[edges])
            bend = bend + step.reshape(2, -1).astype(np.float32)
        return bend
