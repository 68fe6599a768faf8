"""Which settings the running programs use a chip with.

A program holds a shared lock on the byte that its settings hash to. The locks are on the record's
folder, since systemd may remove the record itself. They belong to the open file, so that listing
the folder does not drop them, and they end with their process.
"""

import os
import struct
from binascii import crc32
from collections.abc import Iterable
from contextlib import suppress

from ..bus.descriptors import Descriptor

with suppress(ImportError):  # and then no record is a file
    import fcntl

CLAIMS = 2**30  # the bytes for each record
#: Linux's struct flock: type, whence, start, length and process.
FLOCK = struct.Struct("hhqqi4x")


class Claims:
    """This process's claims on the record at a path. A folder with no locks shows none."""

    def __init__(self, path: str) -> None:
        self._folder, name = os.path.split(path)
        self._first_byte = crc32(os.fsencode(name)) * CLAIMS
        self._file: Descriptor | None = None

    def hold(self, claims: Iterable[int]) -> None:
        """Exactly these."""
        self.close()
        with suppress(OSError):
            for claim in claims:
                self._lock(fcntl.F_OFD_SETLK, fcntl.F_RDLCK, range(claim, claim + 1))

    def others_hold(self, span: range) -> bool:
        """Whether another process has a claim among these."""
        try:
            return self._lock(fcntl.F_OFD_GETLK, fcntl.F_WRLCK, span) != fcntl.F_UNLCK
        except OSError:
            return False

    def _lock(self, command: int, kind: int, span: range) -> int:
        if self._file is None or self._file.is_lost():
            self._file = Descriptor(os.open(self._folder, os.O_RDONLY | os.O_DIRECTORY), self)
        request = FLOCK.pack(kind, os.SEEK_SET, self._first_byte + span.start, len(span), 0)
        found: int = FLOCK.unpack(fcntl.fcntl(self._file.number, command, request))[0]
        return found

    def close(self) -> None:
        """Withdraw all claims. In a forked child, those of the parent stay."""
        file, self._file = self._file, None
        if file and not file.is_lost():
            os.close(file.number)

    __del__ = close
