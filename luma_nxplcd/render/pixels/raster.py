"""Images to frames where each pixel is one dot, with no Python work for each pixel."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from operator import itemgetter
from typing import Any

from PIL import Image, ImageFile  # noqa: F401 (or `tobytes` imports it, where a fork may strike)

from ...glass.parts import Point


class Dots:
    """Reads an image in which each pixel is one bit of the frame.

    For example, a row of four pixels that go to bits 0, 1, 8 and 9::

        pixels          FF 00 FF FF
        lane of bit 0   FF    FF       FFFF & 0101 = 0101
        lane of bit 1      00    FF    FF00 & 0202 = 0200
        frame                                        0301

    A lane is the pixels for the same bit of each byte of the frame. One slice usually picks them
    out. They are read as a number, lowest byte first, and a mask keeps that bit of each byte.
    """

    def __init__(self, bits: Mapping[Point, int], width: int) -> None:
        pixels_by_lane: dict[int, dict[int, int]] = defaultdict(dict)
        for (x, y), bit in bits.items():
            pixels_by_lane[bit % 8][bit // 8] = y * width + x
        self._lanes = [_Lane(bit, pixels) for bit, pixels in pixels_by_lane.items()]
        self.mask = sum(lane.mask for lane in self._lanes)

    def read(self, image: Image.Image) -> int:
        """The frame for a bilevel image."""
        pixels = image.tobytes("raw", "L")  # 00 or FF for each
        frame = 0
        for lane in self._lanes:
            picked = int.from_bytes(lane.pick(pixels), "little")
            frame |= (picked << lane.shift) & lane.mask
        return frame


class _Lane:
    """The pixels that go to the same bit of each byte of the frame."""

    def __init__(self, bit_in_byte: int, pixel_by_byte: Mapping[int, int]) -> None:
        self.pick = _picker(pixel_by_byte)
        self.shift = 8 * min(pixel_by_byte)  # to the lane's lowest byte
        self.mask = sum(1 << (8 * byte + bit_in_byte) for byte in pixel_by_byte)


def _picker(pixel_by_byte: Mapping[int, int]) -> Callable[[bytes], Any]:
    """A function that picks the pixel for each byte of a lane, from its lowest to its highest.

    A byte between them that has no pixel gets any, since the lane's mask removes it.
    """
    first_byte, last_byte = min(pixel_by_byte), max(pixel_by_byte)
    first_pixel, last_pixel = pixel_by_byte[first_byte], pixel_by_byte[last_byte]
    step = 1
    if last_byte > first_byte:
        step = (last_pixel - first_pixel) // (last_byte - first_byte)
    evenly_spaced = step != 0 and all(
        pixel == first_pixel + (byte - first_byte) * step for byte, pixel in pixel_by_byte.items()
    )
    if evenly_spaced:
        stop = last_pixel + step
        # A negative stop would count from the end.
        return itemgetter(slice(first_pixel, stop if stop >= 0 else None, step))
    pixels = [pixel_by_byte.get(byte, 0) for byte in range(first_byte, last_byte + 1)]
    return itemgetter(*pixels)
