"""The PCF8576 family: the PCA8534A's RAM and fields, with no control byte."""

from collections.abc import Iterator, Sequence

from .command import Command, Framing, Op
from .pca8534a import RAM_DATA, Pca8534a


class ContinueBit(Framing):
    """Bit 7 of a command is 1 if another command follows, and 0 if RAM data may."""

    C = 0x80
    data = RAM_DATA

    def lead(self, op: Op) -> bytes:
        return bytes([self.C | op.byte])

    def before_data(self, op: Op) -> bytes:
        return bytes([op.byte])

    def encode(self, ops: Sequence[Op]) -> bytes:
        *leading, last = [op for op in ops if not self.data.matches(op)]
        data = bytes(op.byte for op in ops if self.data.matches(op))
        return b"".join(map(self.lead, leading)) + self.before_data(last) + data

    def decode(self, message: bytes) -> Iterator[Op]:
        stream = iter(message)
        for byte in stream:
            yield Op(0, byte & ~self.C)
            if not byte & self.C:
                yield from map(self.data, stream)


class Pcf8576(Pca8534a):
    """Its commands have seven bits, since bit 7 belongs to the framing."""

    commands = (
        Command("mode-set", "010-ebmm"),  # bit 4 saves power on the PCF8576C and PCF8566
        Command("load-data-pointer", "00pppppp"),
        Command("device-select", "01100aaa"),
        Command("bank-select", "011110io"),
        Command("blink-select", "01110aff"),
    )
    framing = ContinueBit()
