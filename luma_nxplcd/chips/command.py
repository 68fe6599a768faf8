"""Commands as the data sheets print them, and their framing into messages."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, Protocol


class Op(NamedTuple):
    """One byte for the chip, with the register-select bits that it is sent under."""

    control: int
    byte: int


class Command:
    """A bit pattern such as ``1100ebmm``. Calling it fills the fields, left to right."""

    def __init__(self, name: str, bits: str, control: int = 0x00) -> None:
        if len(bits) != 8:
            raise ValueError(f"the pattern of {name} is not eight bits")
        self.name = name
        self.control = control
        self._fixed = self._mask = 0
        self._fields: list[tuple[int, int]] = []
        shift = 8
        for symbol, run in groupby(bits):
            width = len(list(run))
            shift -= width
            ones = (1 << width) - 1
            if symbol in "01":
                self._mask |= ones << shift
                self._fixed |= ones * int(symbol) << shift
            else:
                self._fields.append((shift, ones))

    def __call__(self, *values: int) -> Op:
        byte = self._fixed
        for (shift, most), value in zip(self._fields, values, strict=True):
            if not 0 <= value <= most:
                raise ValueError(f"{value} does not fit its field of {self.name}")
            byte |= value << shift
        return Op(self.control, byte)

    def matches(self, op: Op) -> bool:
        return op.control == self.control and op.byte & self._mask == self._fixed


class Framing(Protocol):
    data: Command

    def lead(self, op: Op) -> bytes:
        """A command that more commands follow."""

    def before_data(self, op: Op) -> bytes:
        """A command that RAM data follows, to the end of the message."""

    def encode(self, ops: Sequence[Op]) -> bytes:
        """A whole message."""

    def decode(self, message: bytes) -> Iterator[Op]:
        """The reverse of `encode`."""


class ControlBytes:
    """A control byte with CO=1 governs one byte; with CO=0, the rest of the message."""

    CO = 0x80

    def __init__(self, data: Command) -> None:
        self.data = data

    def lead(self, op: Op) -> bytes:
        return bytes([self.CO | op.control, op.byte])

    def before_data(self, op: Op) -> bytes:
        return self.lead(op) + bytes([self.data.control])

    def encode(self, ops: Sequence[Op]) -> bytes:
        control = ops[-1].control
        split = len(ops)
        while split and ops[split - 1].control == control:
            split -= 1
        tail = bytes([control, *(op.byte for op in ops[split:])])
        return b"".join(map(self.lead, ops[:split])) + tail

    def decode(self, message: bytes) -> Iterator[Op]:
        stream = iter(message)
        for control in stream:
            for byte in stream:
                yield Op(control & ~self.CO, byte)
                if control & self.CO:
                    break
