"""Tells whether a file descriptor is still the one that was opened.

A program that becomes a daemon closes all descriptors, and its next files get their numbers. One
of those may even be the same device node. So the mark is put on the open file itself: the signal
for O_ASYNC (fcntl's F_SETSIG), which is never sent, since O_ASYNC is not set.

A lost bus or record is opened again. That holds for smbus2 and for luma's ``i2c`` and ``spi``, but
not for a USB bridge or python-smbus. It is tested once in each transaction. The timer's thread
could be in one when the files are closed, and does not survive a fork. So a daemon starts its
marquee or blinking afterwards.
"""

from contextlib import suppress

try:
    from fcntl import F_GETSIG, F_SETSIG, fcntl

    _CAN_MARK = True
except ImportError:  # only Linux has them
    _CAN_MARK = False

_MARK = 59  # a real-time signal that nothing else has a reason to choose

#: The id of the object that was last given each number, since all of ours have the same mark.
_holders: dict[int, int] = {}


class Descriptor:
    """The open file that ``holder`` has under a number. One that cannot be marked is never lost."""

    def __init__(self, number: object, holder: object) -> None:
        self.number = number if isinstance(number, int) else -1
        self._holder = id(holder)
        self._is_marked = False
        self._ours_in: object = None  # the transaction in which it was last found to be ours
        if _CAN_MARK and self.number >= 0:
            with suppress(OSError):
                fcntl(self.number, F_SETSIG, _MARK)
                _holders[self.number], self._is_marked = self._holder, True

    def is_lost(self, transaction: object = None) -> bool:
        """If so, the number must not be used, nor closed. Each transaction asks the kernel once."""
        if not self._is_marked or (transaction and transaction is self._ours_in):
            return False
        try:
            is_ours = (
                fcntl(self.number, F_GETSIG) == _MARK and _holders[self.number] == self._holder
            )
        except OSError:
            is_ours = False
        self._ours_in = transaction if is_ours else None
        return not is_ours
