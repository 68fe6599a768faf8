"""The changes that a caller has asked for, and that are not in the state yet."""

import threading
from contextlib import suppress
from typing import Generic, TypeVar

from ..chips.chip import Chip
from ..errors import ArgumentError
from . import jobs
from .batches import Batch
from .state import Change, State

C = TypeVar("C", bound=Chip)


class Waiting(threading.local, Generic[C]):
    """Each thread has its own."""

    def __init__(self) -> None:
        #: Those whose jobs are queued, as a signal handler's are.
        self.changes: list[Change[C]] = []
        #: Those that are open, the innermost last.
        self.batches: list[Batch[C]] = []

    def own_batches(self) -> list[Batch[C]]:
        """Without those of other asyncio tasks."""
        return [batch for batch in self.batches.copy() if batch.is_the_callers]

    def applied_to(self, state: State[C]) -> State[C]:
        """The state as it will be."""
        for change in self.changes.copy() if jobs.queued() else ():
            with suppress(ArgumentError):  # its job will raise it
                state = change(state)
        for batch in self.own_batches():
            state = batch(state)
        return state
