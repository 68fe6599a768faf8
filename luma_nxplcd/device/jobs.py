"""One job at a time on each thread, and never nested.

A signal handler runs between any two lines of the code that it interrupts. So all that uses a bus
or a record is a job, and one that arrives within another waits for it. The queue belongs to the
thread and not to a device, since devices share buses and records.
"""

import logging
import os
import threading
from collections.abc import Callable
from typing import TypeVar

from luma.core.error import Error

from ..errors import StateError

log = logging.getLogger(__name__)

T = TypeVar("T")

Job = Callable[[], object]


class _Thread(threading.local):
    def __init__(self) -> None:
        self.queue: list[Job] = []


_this_thread = _Thread()


def queued() -> list[Job]:
    """This thread's jobs. The first is running."""
    return _this_thread.queue


def submit(job: Job) -> None:
    """Run it now; or within another job, before that one returns or unwinds."""
    queue = _this_thread.queue
    if queue:
        queue.append(job)
        return
    try:
        queue.append(job)
        while queue:
            queue[0]()
            del queue[0]
    except BaseException:
        try:
            del queue[:1]
            _finish(queue)
        finally:
            queue.clear()
        raise


def _finish(queue: list[Job]) -> None:
    """An exception is on its way, perhaps from ``sys.exit``, and no error may take its place."""
    while queue:
        try:
            queue[0]()
        except Error as error:
            log.warning("a signal handler's call failed: %s", error)
        del queue[0]


def result_of(job: Callable[[], T]) -> T:
    """Run it now. Within another job that raises `StateError`, since an answer cannot wait."""
    if _this_thread.queue:
        raise StateError(
            "a signal handler cannot read the chip while the program is updating a display;"
            " set a flag in the handler, and read in the main loop"
        )
    results: list[T] = []
    submit(lambda: results.append(job()))
    return results[0]


def _after_fork() -> None:
    """A child that was forked within a job may never come back to it."""
    _this_thread.queue = []


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
