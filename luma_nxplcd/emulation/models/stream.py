"""The RAM of the PCA8536 and PCA8537 families, which takes a stream of bits."""

from .base import Model
from .bits import bits_of


class StreamModel(Model):
    """RAM that fills column by column, and discards what comes after its end.

    The sheets leave open whether 1:6 stores a column that a write does not complete. Here it
    does not, which is the harder reading for a driver.
    """

    pointer: int | None  # the next column; None while it is not valid
    _waiting: tuple[int, ...] = ()  # bits that do not fill a column yet

    def reset(self) -> None:
        """Drop the bits of an unfinished column."""
        self._waiting = ()

    def begin(self) -> None:
        """A message's first bit goes to row 0 (PCA8537 section 8.8.5)."""
        super().begin()
        self._waiting = ()

    @property
    def highest_pointer(self) -> int:
        """The highest column that load-data-pointer takes."""
        return self.segments - 1

    def load_pointer(self, column: int) -> None:
        """Choose the column that the next data go to."""
        self._waiting = ()
        if column <= self.highest_pointer:
            self.pointer = column
        else:
            self.pointer = None
            self.object_to(f"pointer {column} is past the end of RAM")

    def write_ram(self, byte: int, first_row: int = 0) -> None:
        """Store each column that this byte completes, from ``first_row`` down."""
        if self.pointer is None or self.pointer >= self.segments:
            self.object_to("RAM data with no valid pointer, or past the end of RAM")
            return
        bits = self._waiting + bits_of(byte)
        while len(bits) >= self.mux and self.pointer < self.segments:
            self.store_column(first_row, self.pointer, bits[: self.mux])
            bits = bits[self.mux :]
            self.pointer += 1
        self._waiting = bits
