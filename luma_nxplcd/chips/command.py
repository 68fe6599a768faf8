"""Commands as the data sheets print them, and their framing into messages."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, Protocol


class Op(NamedTuple):
    """One byte for the chip, with the register-select bits or address that it is sent under."""

    control: int
    byte: int


class _Field(NamedTuple):
    shift: int
    largest: int


class Command:
    """A bit pattern, in which each run of one letter is a field.

    Calling it fills the fields from left to right: ``Command("mode-set", "1100ebmm")(1, 0, 2)``
    is the byte 1100 1 0 10. A "-" is an unused bit: it is sent as 0, and matches either value.
    """

    def __init__(self, name: str, bits: str, control: int = 0x00) -> None:
        if len(bits) != 8:
            raise ValueError(f"the pattern of {name} is not eight bits")
        self.name = name
        self.control = control
        self._opcode = 0  # the fixed bits
        self._opcode_mask = 0  # where they are
        self._fields: list[_Field] = []
        shift = 8
        for symbol, run in groupby(bits):
            width = len(list(run))
            shift -= width
            ones = (1 << width) - 1
            if symbol in "01":
                self._opcode_mask |= ones << shift
            elif symbol != "-":
                self._fields.append(_Field(shift, ones))
            if symbol == "1":
                self._opcode |= ones << shift

    def __call__(self, *values: int) -> Op:
        byte = self._opcode
        for field, value in zip(self._fields, values, strict=True):
            if not 0 <= value <= field.largest:
                raise ValueError(f"{value} does not fit its field of {self.name}")
            byte |= value << field.shift
        return Op(self.control, byte)

    def matches(self, op: Op) -> bool:
        """Whether the byte is this command, with any values in its fields."""
        return op.control == self.control and (op.byte & self._opcode_mask) == self._opcode


class Framing(Protocol):
    """How a chip tells commands from RAM data within a message."""

    data: Command  # a byte of RAM data

    def lead(self, op: Op) -> bytes:
        """A command that more commands follow."""

    def before_data(self, op: Op) -> bytes:
        """A command that RAM data follows, to the end of the message."""

    def encode(self, ops: Sequence[Op]) -> bytes:
        """A whole message."""

    def decode(self, message: bytes) -> Iterator[Op]:
        """The reverse of `encode`, for the log."""


class ControlBytes(Framing):
    """A control byte with CO=1 governs one byte; with CO=0, the rest of the message.

    So the command 85 and then the RAM data 12 34 go as: 80 85, 40 12 34. Besides CO, a control
    byte has only its ``select_bits``; the others are unused.
    """

    CO = 0x80

    def __init__(self, data: Command, select_bits: int) -> None:
        self.data = data
        self._select_bits = select_bits

    def lead(self, op: Op) -> bytes:
        return bytes([self.CO | op.control, op.byte])

    def before_data(self, op: Op) -> bytes:
        return self.lead(op) + bytes([self.data.control])

    def encode(self, ops: Sequence[Op]) -> bytes:
        # The ops at the end that are of one kind share a control byte.
        control = ops[-1].control
        tail_start = len(ops)
        while tail_start and ops[tail_start - 1].control == control:
            tail_start -= 1
        tail = bytes([control, *(op.byte for op in ops[tail_start:])])
        return b"".join(map(self.lead, ops[:tail_start])) + tail

    def decode(self, message: bytes) -> Iterator[Op]:
        stream = iter(message)
        for control in stream:
            for byte in stream:
                yield Op(control & self._select_bits, byte)
                if control & self.CO:
                    break
