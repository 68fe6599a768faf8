"""A bilevel image as one integer, its *ink*. So a shift moves it, and an AND compares it."""

from collections.abc import Iterator
from functools import cache

from PIL import Image

from ...glass.parts import Point
from ..pixels.box import Box

_LEAP = 8  # columns that a flood crosses at once, along a straight line


def shifted(ink: int, bits: int) -> int:
    """Up or down. What goes under bit 0 is lost."""
    return ink << bits if bits >= 0 else ink >> -bits


def first_pixel(ink: int) -> int:
    """The number of the bit for the top pixel of the leftmost column."""
    return (ink & -ink).bit_length() - 1


class Sheet:
    """The inks of one size of canvas. Pixel (x, y) is bit ``x * stride + y``.

    Under each column are as many spare bits as it has pixels. What sticks out above or below the
    canvas falls there, and never into the next column.
    """

    def __init__(self, size: Point) -> None:
        self.width, self.height = size
        self.stride = 8 * (self.height // 4 + 1)
        self._top_row = sum(1 << (x * self.stride) for x in range(self.width))
        self.all = self.rows(0, self.height)

    def ink_of(self, image: Image.Image) -> int:
        """For a bilevel image that is no higher than the canvas."""
        turned = image.transpose(Image.Transpose.TRANSPOSE)
        return int.from_bytes(turned.tobytes("raw", "1;R", self.stride // 8), "little")

    def image_of(self, ink: int) -> Image.Image:
        """The reverse of `ink_of`, for a whole canvas."""
        data = ink.to_bytes(self.width * self.stride // 8, "little")
        turned = Image.frombytes(
            "1", (self.height, self.width), data, "raw", "1;R", self.stride // 8
        )
        return turned.transpose(Image.Transpose.TRANSPOSE)

    def rows(self, top: int, bottom: int) -> int:
        """All pixels of those of these rows that are on the canvas."""
        top, bottom = max(0, top), min(self.height, bottom)
        return (self._top_row << bottom) - (self._top_row << top) if top < bottom else 0

    def columns(self, left: int, right: int) -> int:
        """The same for columns."""
        left, right = max(0, left) * self.stride, max(0, right) * self.stride
        return ((1 << right) - 1) >> left << left & self.all

    def filled(self, box: Box, margin: int = 0) -> int:
        """All pixels of a box, and those around it."""
        columns = self.columns(box.left - margin, box.right + margin)
        return columns & self.rows(box.top - margin, box.bottom + margin)

    def box_of(self, ink: int) -> Box:
        """The smallest around some ink."""
        left, right = first_pixel(ink) // self.stride, (ink.bit_length() - 1) // self.stride + 1
        folded, columns = ink >> (left * self.stride), right - left
        while columns > 1:  # lay the right half over the left
            columns = (columns + 1) // 2
            half = columns * self.stride
            folded = (folded >> half) | (folded & ((1 << half) - 1))
        return Box(left, first_pixel(folded), right, folded.bit_length())

    def is_solid(self, ink: int) -> bool:
        """Whether it is one filled box: a bar or a dot."""
        box = self.box_of(ink)
        return ink.bit_count() == box.width * box.height

    def grown(self, ink: int) -> int:
        """With all pixels that touch it, also at a corner."""
        ink |= ink << 1 | ink >> 1
        return ink | ink << self.stride | ink >> self.stride

    def without_specks(self, ink: int) -> int:
        """Without the pixels that touch no other."""
        beside = ink << self.stride | ink >> self.stride
        three_wide = ink | beside
        return ink & (beside | three_wide << 1 | three_wide >> 1)

    def straight(self, ink: int, length: int, step: int) -> int:
        """The pixels in straight lines of this length or more. ``step`` is 1 or `stride`."""
        ink = _straight_starts(ink, length, step)
        for pixels in _doublings(length) if ink else ():
            ink |= ink << (pixels * step)
        return ink

    def blobs(self, ink: int, starts: int = -1) -> Iterator[int]:
        """Each connected patch that has a pixel of ``starts``, from left to right."""
        straight = _straight_starts(ink, _LEAP + 1, self.stride)
        while starts := starts & ink:
            blob, larger = 0, starts & -starts
            while larger != blob:
                blob = larger
                larger = self.grown(blob) & ink | (blob & straight) << (_LEAP * self.stride)
            ink ^= blob
            yield blob

    def flood(self, start: int, ink: int) -> int:
        """The ink that is connected with ``start``."""
        while (larger := self.grown(start) & ink) != start:
            start = larger
        return start


def _straight_starts(ink: int, length: int, step: int) -> int:
    """The pixels at which a straight line of this length starts."""
    for pixels in _doublings(length):
        ink &= ink >> (pixels * step)
    return ink


@cache
def _doublings(length: int) -> list[int]:
    """The shifts that spread one pixel over this length.

    >>> _doublings(11)
    [1, 2, 4, 3]
    """
    shifts = [1 << n for n in range(length.bit_length() - 1)]
    return [*shifts, length - 1 - sum(shifts)]
