"""Changes that wait to be sent together.

A batch belongs to one asyncio task. While it awaits, other tasks draw as usual. If it is cancelled,
only its own changes are dropped.
"""

import sys
import threading
import time
from typing import Generic, NamedTuple, TypeVar

from ..chips.chip import Chip
from .motion import Overlay
from .state import EVERYTHING, Change, State

C = TypeVar("C", bound=Chip)


class _Preview(NamedTuple, Generic[C]):
    before: State[C]
    changes_made: int
    after: State[C]


class Batch(Generic[C]):
    """A list of changes, which is itself a change. Dropping it undoes nobody else's."""

    is_overlay = False

    def __init__(self) -> None:
        self.changes: list[Change[C]] = []
        self._task = _current_task()
        #: Held while the block runs. A lock's ``with`` is the only kind that Ctrl-C cannot cut.
        self.running = threading.Lock()
        self._stop = _stop_in_hand()
        self._preview: _Preview[C] | None = None  # so that each change is not made for each read

    @property
    def is_the_callers(self) -> bool:
        """A batch of no task is that of the code that runs the event loop, and so of all tasks."""
        is_open = self.running.locked() and _stop_in_hand() in (None, self._stop)
        return is_open and self._task in (None, _current_task())

    def __call__(self, state: State[C]) -> State[C]:
        preview = self._preview
        if preview is None or preview.before != state:
            preview = _Preview(state, 0, state)
        _, changes_made, after = preview
        for change in self.changes[changes_made:]:
            changes_made, after = changes_made + 1, change(after)
        self._preview = _Preview(state, changes_made, after)
        return after


class OverlayBatch(Batch[C]):
    """Its changes are made on a blank picture, and what they draw on is laid over the real one."""

    is_overlay = True

    def __init__(self, seconds: float, glass: int) -> None:
        super().__init__()
        self._seconds, self._glass = seconds, glass

    def __call__(self, state: State[C]) -> State[C]:
        blank = State(state.chip, state.rotate, undrawn=EVERYTHING, by_text=EVERYTHING)
        drawn = super().__call__(blank)
        mask = ~(drawn.undrawn & drawn.uncovered) & self._glass  # with an overlay in the block
        overlay = Overlay(mask, drawn.frame & mask, due=time.monotonic() + self._seconds)
        return state.with_overlay(overlay if mask and self._seconds else None)


def _stop_in_hand() -> BaseException | None:
    """The Ctrl-C or exit that is being handled. It may have struck at either end of a ``with``."""
    exception = sys.exception()
    return exception if isinstance(exception, KeyboardInterrupt | SystemExit) else None


def _current_task() -> object:
    asyncio = sys.modules.get("asyncio")  # a program that has not imported it has no tasks
    try:
        return asyncio.current_task() if asyncio else None
    except RuntimeError:  # no event loop
        return None
