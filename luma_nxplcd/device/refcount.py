"""The processes that have one device, by forking. The last of them to end cleans up.

Each holds the writing end of a pipe. So reading it finds the end of the file only when all have
gone, even if one was killed or became another program.
"""

import os
import sys
import threading

from ..bus.descriptors import Descriptor


class ProcessRefcount:
    """It has no pipe until the first fork."""

    def __init__(self) -> None:
        self._is_a_worker = False
        self._parent: int | None = None
        self._pipe: list[Descriptor] = []
        self._process = os.getpid()

    @property
    def is_child(self) -> bool:
        """Whether another process opened the device."""
        return self._parent is not None

    def before_fork(self) -> None:
        """A daemon that has closed its files starts a new count."""
        if not self._pipe or any(end.is_lost() for end in self._pipe):
            self._pipe = [Descriptor(end, self) for end in os.pipe()]
            os.set_blocking(self._pipe[0].number, False)

    def after_fork(self) -> None:
        """In the child."""
        self._parent, self._process = self._process, os.getpid()
        if util := sys.modules.get("multiprocessing.util"):
            util.register_after_fork(self, ProcessRefcount._become_a_worker)

    def _become_a_worker(self) -> None:
        """Those of multiprocessing end with their parent, and run no clean-up."""
        self._is_a_worker = True
        self.release()

    def release(self) -> bool:
        """Whether this process was the last."""
        ends, self._pipe = [end.number for end in self._pipe if not end.is_lost()], []
        try:
            if len(ends) < 2:  # it never forked, or has closed its files
                return not self._is_a_worker and os.getppid() != self._parent
            os.close(ends.pop())
            return not os.read(ends[0], 1) and not self._is_a_worker
        except BlockingIOError:
            return False
        finally:
            for end in ends:
                os.close(end)


def is_program_ending() -> bool:
    """Whether ``sys.exit`` is on its way, or the main thread has ended, as it has in exit hooks."""
    return isinstance(sys.exception(), SystemExit) or not threading.main_thread().is_alive()
