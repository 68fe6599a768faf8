"""Images to frames where an element has several pixels."""

from collections.abc import Sequence
from itertools import compress
from operator import ge

from PIL import Image

from ...glass.parts import Point

Shape = tuple[int, Sequence[Point]]  # the element's bits in the frame, and its pixels

_LABELS = 255  # in one image of mode "L", beside 0 for no element


class Shapes:
    """An element lights when at least half of its pixels do.

    An image holds the number of the element at each pixel. Its histogram, under the canvas as a
    mask, counts every element's lit pixels in one pass.
    """

    def __init__(self, shapes: Sequence[Shape], size: tuple[int, int]) -> None:
        layers: list[_Layer] = []
        # From the top down, so that each layer covers only a band of the canvas.
        for bits, pixels in sorted(shapes, key=lambda shape: min(y for _, y in shape[1])):
            offsets = {y * size[0] + x for x, y in pixels}
            layer = next((layer for layer in layers if layer.has_room_for(offsets)), None)
            if layer is None:
                layers.append(layer := _Layer(size))
            layer.add(bits, offsets)
        self._layers = [layer.finished() for layer in layers]

    def read(self, image: Image.Image) -> int:
        """The frame for a bilevel image."""
        frame = 0
        for labels, box, bits, halves in self._layers:
            counts = labels.histogram(image if box is None else image.crop(box))
            frame |= sum(compress(bits, map(ge, counts, halves)))
        return frame


_Box = tuple[int, int, int, int]


class _Layer:
    """Elements that do not overlap."""

    def __init__(self, size: tuple[int, int]) -> None:
        self._size = size
        self._labels = bytearray(size[0] * size[1])
        self._bits, self._halves = [0], [0]

    def has_room_for(self, offsets: set[int]) -> bool:
        return len(self._bits) <= _LABELS and not any(self._labels[offset] for offset in offsets)

    def add(self, bits: int, offsets: set[int]) -> None:
        for offset in offsets:
            self._labels[offset] = len(self._bits)
        self._bits.append(bits)
        self._halves.append((len(offsets) + 1) // 2)

    def finished(self) -> tuple[Image.Image, _Box | None, list[int], list[int]]:
        """Cropped to its elements, where that saves more than cropping each frame costs."""
        labels = Image.frombytes("L", self._size, bytes(self._labels))
        left, top, right, bottom = box = labels.getbbox() or (0, 0, 1, 1)
        if (right - left) * (bottom - top) > 0.7 * len(self._labels):
            return labels, None, self._bits, self._halves
        return labels.crop(box), box, self._bits, self._halves
