"""What every reader of a capture gives."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import ArgumentError
from ...wording import brief


class Message(NamedTuple):
    """From a START to the next START or STOP, or under one chip select."""

    time: float | None  # in seconds
    address: int | None  # as the capture gives it, in 7 bits or 8; None on SPI
    data: bytes
    is_read: bool = False
    is_refused: bool = False  # the address was acknowledged, but some byte was not
    chip: str | None = None  # its name, in our own log


class Line(NamedTuple):
    """A line of a capture that is not blank."""

    source: str
    number: int
    text: str

    def error(self, advice: str) -> ArgumentError:
        """For a line that cannot be read."""
        return ArgumentError(f"{self.source}, line {self.number}: {brief(self.text)} {advice}")

    def byte(self, word: str) -> int:
        """A cell of a table: in hex after 0x, in binary after 0b, or decimal."""
        found = re.search(r"0[xX][0-9A-Fa-f]+\b|0b[01 ]+|^\d{1,3}$", word.strip())
        digits = found[0].replace(" ", "") if found else "256"
        value = int(digits) if digits.isdecimal() else int(digits, 0)
        if value > 0xFF:
            raise self.error(f"has {brief(word)} for a byte; export bytes as 0xE0 or as 224")
        return value


Lines = Iterator[Line]


class Collector:
    """Makes messages from the events on a bus. Bytes before the first address are dropped."""

    def __init__(self) -> None:
        self.is_open = False
        self._head = Message(None, None, b"")
        self._data = bytearray()
        self._is_answered = self._is_refused = False

    def begin(self, time: float | None, address: int | None, is_read: bool) -> Iterator[Message]:
        """An address, or chip select. It gives the message before, if that has not ended."""
        yield from self.end()
        self.is_open, self._head = True, Message(time, address, b"", is_read)
        self._data, self._is_answered, self._is_refused = bytearray(), True, False

    def add(self, byte: int) -> None:
        """A byte of data."""
        if self.is_open:
            self._data.append(byte)

    def not_acknowledged(self) -> None:
        """The latest byte. Some boards do not wire the acknowledge, and send all the same."""
        self._is_answered = self._is_answered and bool(self._data)
        self._is_refused = self._is_answered

    def end(self) -> Iterator[Message]:
        """A STOP, or the end of chip select or of the capture."""
        if self.is_open:
            self.is_open = False
            yield self._head._replace(data=bytes(self._data), is_refused=self._is_refused)
