"""A record, with the lock that gives one device at a time its turn at the chip.

The lock is a POSIX record lock. It ends with its process, and a forked child does not inherit it.
It does not tell the devices of one process apart, so those share a store and its thread lock.
"""

import errno
import os
import sys
import threading
import time
from collections.abc import Callable
from weakref import WeakKeyDictionary

from ..bus.descriptors import Descriptor
from ..errors import BusError
from .claims import CLAIMS, FLOCK, Claims
from .record import BUSY, MAX_BYTES, WAITING

try:
    import fcntl

    HAS_FILE_LOCKS = sys.platform == "linux"  # the layout of a lock differs elsewhere
    _TRY_EXCLUSIVE = fcntl.LOCK_EX | fcntl.LOCK_NB
except ImportError:
    HAS_FILE_LOCKS = False

LOCK_TIMEOUT = 5.0  # in seconds; the longest hold, a start of the PCA8539's pump, takes 0.6
_POLL = 0.0005


class Store:
    """A record in memory, which only this process knows of."""

    #: Why other programs cannot use it; None if they can, or if none can reach the chip.
    obstacle: str | None = None
    #: The object by which it is known, if its bus has no device node.
    adapter: object = None
    #: What the record held when someone removed it, until it has been written again.
    removed = b""

    def __init__(self) -> None:
        self.threads = threading.RLock()
        self._claims: WeakKeyDictionary[object, int] = WeakKeyDictionary()
        self._data = b""

    def acquire(self, expected: bytes) -> bytes:
        """Wait for the turn, and read what is most likely ``expected``.

        The caller holds `threads`. Raises `BusError` after `LOCK_TIMEOUT`.
        """
        return self._data

    def release(self) -> None:
        """Unlock. It does no harm if it is not locked."""

    def mark_busy(self) -> None:
        """Before the chip is touched."""
        self._data = b""

    def write(self, data: bytes, is_as_long: bool) -> None:
        """A whole record. ``is_as_long`` says that it exactly covers the one before."""
        self._data = data

    def claim(self, device: object, settings: int) -> None:
        """Let others know that a device with this hash of its settings is open."""
        self._claims[device] = settings % CLAIMS

    def leave(self, device: object) -> None:
        """Withdraw its claim."""
        self._claims.pop(device, None)

    def others(self, device: object, but: int | None = None, only: int | None = None) -> bool:
        """Whether another device is open: with any settings ``but`` these, or ``only`` these."""
        claims = [own for other, own in self._claims.items() if other is not device]
        if only is not None:
            return only % CLAIMS in claims
        return any(but is None or own != but % CLAIMS for own in claims)

    def after_fork(self) -> None:
        """In the child, where the thread that may hold the lock is gone."""
        self.threads = threading.RLock()
        self._claims.clear()


class FileStore(Store):
    """A record in a file. ``reopen`` gives its descriptor; it raises `OSError` if it cannot.

    Where that fails, a file with no name stands in, which forked children still share.
    """

    def __init__(self, path: str, reopen: Callable[[], int]) -> None:
        super().__init__()
        self._path, self._reopen = path, reopen
        self._file: Descriptor | None = None
        self._turns_fd: int | None = None  # from `acquire` to `release`
        self._published = Claims(path)

    def _fd(self) -> int | None:
        """Each transaction starts with this, since the descriptor may have been lost meanwhile."""
        file = self._file
        return None if file is None or file.is_lost() else file.number

    def _open(self) -> int:
        """Also after the file was removed, or its descriptor lost."""
        self._close()
        try:
            fd, self.obstacle = self._reopen(), None
        except OSError as error:
            return self._stand_in(error)
        self._file, self._turns_fd = Descriptor(fd, self), fd
        self._publish_claims()
        return fd

    def _stand_in(self, error: OSError) -> int:
        self._close()
        self.obstacle = f"{self._path}: {error.strerror}"
        self._file = Descriptor(os.memfd_create("luma_nxplcd"), self)
        self._turns_fd = self._file.number
        return self._turns_fd

    def _close(self) -> None:
        fd, self._file, self._turns_fd = self._fd(), None, None
        if fd is not None:
            os.close(fd)

    __del__ = _close

    def _is_removed(self, fd: int) -> bool:
        return not (os.fstat(fd).st_nlink or self.obstacle)

    def acquire(self, expected: bytes) -> bytes:
        fd = self._turns_fd = self._fd()
        if fd is None or self._is_removed(fd) or not self._try_lock(fd):
            return self._wait()
        if os.pread(fd, len(expected) + 1, 0) == expected:
            return expected
        data = os.pread(fd, MAX_BYTES, 0)
        if not data.startswith(b"\1"):
            return data
        # Someone is waiting. Without a pause, a busy writer would keep it out for good.
        self.release()
        time.sleep(3 * _POLL)
        return self._wait()

    def _wait(self) -> bytes:
        deadline = time.monotonic() + LOCK_TIMEOUT
        while True:
            fd = self._turns_fd = self._fd()
            if fd is not None and self._is_removed(fd):
                self.removed, fd = os.pread(fd, MAX_BYTES, 0), None
            if fd is None:
                fd = self._open()
            try:
                is_ours = self._try_lock(fd)
                os.pwrite(fd, bytes([not is_ours]), WAITING)
            except OSError as error:  # no locks or a full disk, of which a sharer must learn now
                self._stand_in(error)
                return b""
            if is_ours:
                return os.pread(fd, MAX_BYTES, 0)
            if time.monotonic() > deadline:
                raise BusError(
                    errno.ETIMEDOUT,
                    f"{_holder(fd)} has held the display for over {LOCK_TIMEOUT:g} s, so it may"
                    " be stopped; continue it (fg, or kill -CONT) or end it",
                )
            time.sleep(_POLL)

    def _try_lock(self, fd: int) -> bool:
        try:
            fcntl.lockf(fd, _TRY_EXCLUSIVE, 1)
        except (BlockingIOError, PermissionError):
            return False
        return True

    def release(self) -> None:
        if (fd := self._turns_fd) is not None:
            fcntl.lockf(fd, fcntl.LOCK_UN, 1)
            self._turns_fd = None

    def mark_busy(self) -> None:
        if (fd := self._turns_fd) is not None:
            try:
                os.pwrite(fd, b"\1", BUSY)
            except OSError as error:
                self._stand_in(error)

    def write(self, data: bytes, is_as_long: bool) -> None:
        if (fd := self._turns_fd) is None:
            return
        try:
            os.pwrite(fd, data[BUSY:], BUSY)  # leaving the sign of whoever waits
            if not is_as_long:
                os.ftruncate(fd, len(data))
        except OSError as error:
            os.pwrite(self._stand_in(error), data, 0)
        self.removed = b""

    def claim(self, device: object, settings: int) -> None:
        if self._claims.get(device) != settings % CLAIMS:
            super().claim(device, settings)
            self._publish_claims()

    def leave(self, device: object) -> None:
        super().leave(device)
        self._publish_claims()
        if not self._claims:
            self._close()

    def _publish_claims(self) -> None:
        self._published.hold(() if self.obstacle else set(self._claims.values()))

    def others(self, device: object, but: int | None = None, only: int | None = None) -> bool:
        if only is not None:
            spans = [range(only % CLAIMS, only % CLAIMS + 1)]
        elif but is not None:
            spans = [range(but % CLAIMS), range(but % CLAIMS + 1, CLAIMS)]
        else:
            spans = [range(CLAIMS)]
        in_other_processes = map(self._published.others_hold, filter(None, spans))
        return super().others(device, but, only) or any(in_other_processes)

    def after_fork(self) -> None:
        super().after_fork()
        self._published.close()


def _holder(fd: int) -> str:
    question = FLOCK.pack(fcntl.F_WRLCK, os.SEEK_SET, 0, 1, 0)
    kind, *_, process = FLOCK.unpack(fcntl.fcntl(fd, fcntl.F_GETLK, question))
    return f"process {process}" if kind != fcntl.F_UNLCK and process > 0 else "another program"
