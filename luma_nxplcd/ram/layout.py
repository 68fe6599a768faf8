"""Where each element sits in a frame.

A frame is an integer that holds the RAM in the order it is sent, first bit highest. It is cut
into pages, each with its own pointer: a chip of a cascade, or a third of the PCA8539.
"""

from abc import ABC, abstractmethod


class Layout(ABC):
    def __init__(self, pages: tuple[int, ...], step: int, *, hard_end: bool = False) -> None:
        self.pages = pages  # sizes in bits
        self.step = step  # bits from one pointer value to the next
        self.hard_end = hard_end  # bits past the end of a page are not simply dropped
        self.size = sum(pages)

    @abstractmethod
    def bit(self, segment: int, backplane: int) -> int:
        """The number of an element's bit in the frame."""


class Columns(Layout):
    """A stream of bits that fills one segment's backplanes, then the next segment's."""

    def __init__(self, segments: int, mux: int, chips: int = 1, *, hard_end: bool = False) -> None:
        super().__init__((segments * mux,) * chips, mux, hard_end=hard_end)

    def bit(self, segment: int, backplane: int) -> int:
        return self.size - 1 - segment * self.step - backplane


class Rows(Layout):
    """Backplane after backplane, with a few segments in the low bits of each byte."""

    def __init__(self, segments: int, per_byte: int, page_bytes: tuple[int, ...]) -> None:
        super().__init__(tuple(8 * count for count in page_bytes), 8)
        self._segments = segments
        self._per_byte = per_byte

    def bit(self, segment: int, backplane: int) -> int:
        byte, place = divmod(backplane * self._segments + segment, self._per_byte)
        return self.size - 8 * (byte + 1) + self._per_byte - 1 - place
