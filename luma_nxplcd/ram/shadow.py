"""What a bank of write-only RAM is known to hold."""


class Shadow:
    """Callers doubt before they write and commit after, so any interruption leaves it true."""

    __slots__ = ("content", "mask", "unknown")

    def __init__(self, mask: int) -> None:
        self.mask = mask  # the bits of the frame that this RAM holds
        self.content = 0
        self.unknown = mask

    def dirty(self, frame: int) -> int:
        """The bits to write for the bank to hold this frame."""
        return (self.content ^ frame) & self.mask | self.unknown

    def doubt(self, bits: int) -> None:
        self.unknown |= bits

    def commit(self, frame: int) -> None:
        self.content = frame
        self.unknown = 0
