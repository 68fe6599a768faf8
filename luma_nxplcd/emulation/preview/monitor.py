"""Sends a changing glass to a terminal, a window and a file, and makes it blink there."""

import os
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, Protocol

from ... import checks
from .recording import Recording
from .snapshot import Scene, Snapshot
from .terminal import LiveView
from .window import Window

Live = Literal["terminal", "window"]


class Source(Protocol):
    """Something with a glass to watch, such as the emulator."""

    @property
    def blink_rate(self) -> float:
        """In Hz; 0 while it does not blink."""

    def snapshot(self, blink: bool = False) -> Snapshot:
        """The glass now; with ``blink``, in the other half of a blink."""


class Monitor:
    """Watches some sources together."""

    def __init__(
        self, sources: Sequence[Source], live: Live | None, save: str | os.PathLike[str] | None
    ) -> None:
        self._sources = sources
        self._outputs: list[Recording | LiveView | Window] = [Recording(save)] if save else []
        if live is not None:
            checks.one_of("live", live, ("terminal", "window"))
            self._outputs.append(Window() if live == "window" else LiveView(sys.stdout))
        self._lock = threading.RLock()
        self._halves: tuple[Scene, Scene] = (), ()  # of a blink; the same when steady
        self._shown: Scene = ()
        self._rate = 0.0
        self._timer: threading.Timer | None = None

    def update(self) -> None:
        """Take the picture from the sources, which must be between updates."""
        steady = tuple(source.snapshot() for source in self._sources)
        rate = max(source.blink_rate for source in self._sources)
        other = tuple(source.snapshot(blink=True) for source in self._sources) if rate else steady
        with self._lock:
            self._halves, self._rate = (steady, other), rate
            self._show()

    def _show(self) -> None:
        halves_so_far, share_of_this_half = divmod(time.monotonic() * 2 * self._rate, 1)
        scene = self._halves[int(halves_so_far) % 2]
        if self._rate and self._timer is None:
            just_after_this_half = (1.01 - share_of_this_half) / (2 * self._rate)
            self._timer = threading.Timer(just_after_this_half, self._blink)
            self._timer.daemon = True
            self._timer.start()
        changed, self._shown = scene != self._shown, scene
        for output in self._outputs:
            if changed or isinstance(output, Window):  # that also sets the program's pace
                output.show(scene)

    def _blink(self) -> None:
        with self._lock:
            if self._timer is threading.current_thread():
                self._timer = None
                self._show()

    def close(self) -> None:
        """End the live view, and save the recording."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer, self._shown = None, ()
            for output in reversed(self._outputs):
                with suppress(BrokenPipeError):
                    output.close()
