"""Reading the fields of a command or data byte."""

from functools import cache


def bit(byte: int, number: int) -> int:
    """Bit ``number`` of a byte, as 0 or 1."""
    return (byte >> number) & 1


def is_set(byte: int, number: int) -> bool:
    """Whether bit ``number`` of a byte is 1."""
    return bit(byte, number) == 1


@cache
def bits_of(byte: int, count: int = 8) -> tuple[int, ...]:
    """The lowest ``count`` bits, highest first: ``bits_of(0x06, 3)`` is ``(1, 1, 0)``."""
    return tuple(bit(byte, number) for number in reversed(range(count)))
