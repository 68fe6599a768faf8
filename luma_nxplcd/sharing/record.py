"""What is known of a chip, as the bytes of its record. The chip's own RAM cannot be read.

    byte 0   1 while a program waits for its turn
    byte 1   1 from before an update until after it, so that a killed one shows
    then     version and boot, author, settings | power, banks, frames | CRC-32 of both parts

Nothing in it is trusted further than to be compared, or shown as a picture.
"""

import os
import struct
from binascii import crc32
from functools import cache
from typing import NamedTuple

MAX_BYTES = 4096
WAITING, BUSY, BODY = 0, 1, 2  # offsets
UNKNOWN, RUNNING, SUSPENDED, SHUT_DOWN = range(4)

_VERSION = b"luma_nxplcd 1 "
_AUTHOR_BYTES = 8
_CRC = struct.Struct(">I")
_STATUS = struct.Struct("BB")  # power and banks


class Record(NamedTuple):
    """As the last program left it."""

    settings: str
    power: int
    banks: int  # a bit for each address: the bank that shows
    frame_bytes: bytes  # the picture; before it, a mask of the bits that nobody has drawn, if any

    def frames(self, frame_bits: int) -> tuple[int, int]:
        """The picture, and the mask of its bits that nobody has drawn."""
        size, whole = (frame_bits + 7) // 8, (1 << frame_bits) - 1
        picture, undrawn = self.frame_bytes[-size:], self.frame_bytes[:-size]
        return int.from_bytes(picture) & whole, int.from_bytes(undrawn) & whole


class Author:
    """Writes records that differ from those of every other device, and of a forked copy."""

    def __init__(self, frame_bits: int) -> None:
        self._frame_bytes = (frame_bits + 7) // 8
        self._whole = (1 << frame_bits) - 1
        self._name = os.urandom(_AUTHOR_BYTES)
        self._head, self._head_crc = b"", 0

    def use(self, settings: str) -> None:
        """Settings change seldom, so their part is encoded once."""
        head = _stamp() + self._name + settings.encode() + b"\0"
        self._head, self._head_crc = b"\0\0" + head, crc32(head)

    def encode(self, power: int, banks: int, picture: int, undrawn: int = 0) -> bytes:
        """A whole record, with nobody waiting or busy."""
        tail = _STATUS.pack(power, banks)
        if undrawn:
            tail += (undrawn & self._whole).to_bytes(self._frame_bytes)
        tail += picture.to_bytes(self._frame_bytes)
        return self._head + tail + _CRC.pack(crc32(tail, self._head_crc))


def decode(data: bytes) -> Record | None:
    """None if it is missing, damaged, or of another version or boot."""
    body, crc = data[BODY : -_CRC.size], data[-_CRC.size :]
    if not body.startswith(_stamp()) or _CRC.pack(crc32(body)) != crc or data[WAITING] > 1:
        return None
    settings, _, tail = body[len(_stamp()) + _AUTHOR_BYTES :].partition(b"\0")
    if len(tail) < _STATUS.size:
        return None
    power, banks = _STATUS.unpack_from(tail)
    if data[BUSY]:  # an update never ended: the chip is in doubt, but the picture before it is good
        power = UNKNOWN
    return Record(settings.decode(errors="replace"), power, banks, tail[_STATUS.size :])


@cache
def _stamp() -> bytes:
    """The boot is in it, in case NXPLCD_STATE_DIR is on a disk."""
    try:
        with open("/proc/sys/kernel/random/boot_id", "rb") as file:
            return _VERSION + file.read(36)
    except OSError:
        return _VERSION
