"""One background thread for all that a device does by itself."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from ..render.layout.slots import union
from .motion import Blink, Marquee, Motion, Overlay
from .state import Change, State

log = logging.getLogger(__name__)

_SHORTEST_WAIT, _LONGEST_WAIT = 0.0005, 3600  # in seconds
_LOOK_AGAIN = 0.01  # at a marquee that a caller waits for
_NAMES = {Marquee: "the marquee", Blink: "blinking", Overlay: "the end of an overlay"}
_PAUSE = 0.1  # between looks at someone else's picture, or at a bus that has failed


class Timer:
    """Steps each motion when it is due. Its thread lives only while there are any.

    It works with the device's lock held, so a motion that has been ended never steps again.
    ``change`` says whether it could make one.
    """

    def __init__(
        self,
        lock: threading.RLock,
        state: Callable[[], State[Any]],
        change: Callable[[Change[Any]], bool],
    ) -> None:
        self._changed = threading.Condition(lock)
        self._state, self._change = state, change
        self._is_running = False
        #: Why the latest step was not shown: the bus, or someone else's picture.
        self.is_failing = self._is_kept_off = False

    def wake(self) -> None:
        """Look at the motions again. The caller holds the lock."""
        self._is_kept_off = False
        if self._is_running:
            self._changed.notify()
        elif self._state().motions:
            threading.Thread(target=self._run, name="marquee", daemon=True).start()
            self._is_running = True

    @property
    def blinking(self) -> int:
        """The bits that it switches on and off."""
        state = self._state()
        blinks = [] if self._is_kept_off else state.timer_blinks
        return state.picture & state.uncovered & union(blink.mask for blink in blinks)

    def step(self, *motions: Motion) -> bool:
        """Move these on, unless the glass shows someone else's picture."""
        with self._changed:
            return self._change(lambda state: state.advance(*motions))

    def wait_for_marquee(self, marquee: Marquee) -> None:
        """Until it has ended or been replaced, or another program has taken the glass."""
        while any(marquee.is_like(other) and other.is_moving for other in self._state().marquees):
            time.sleep(_LOOK_AGAIN)
            if self._is_kept_off:
                return
        with self._changed:  # until the last step has been sent
            pass

    def run_here(self, ends_if_kept_off: bool) -> None:
        """Scroll and blink in the caller's thread, so that it sees the errors, until all ends."""
        with self._changed:
            while motions := [
                motion for motion in self._state().motions if not isinstance(motion, Overlay)
            ]:
                first = min(motions, key=lambda motion: motion.due)
                time.sleep(max(0, first.due - time.monotonic()))
                if not self.step(
                    *(motion for motion in motions if motion.interval == first.interval)
                ):
                    if ends_if_kept_off:
                        return
                    time.sleep(first.interval)

    def _run(self) -> None:
        with self._changed:
            try:
                while (motions := self._state().motions) or self.is_failing:
                    if motions:
                        self._serve(min(motions, key=lambda motion: motion.due))
                    else:  # the last step of all did not get through
                        self._changed.wait(_PAUSE)
                        self._try_step()
            finally:
                self._is_running = False

    def _serve(self, motion: Motion) -> None:
        # Waiting gives up the lock, so it is done even for a motion that is late.
        self._changed.wait(max(_SHORTEST_WAIT, min(_LONGEST_WAIT, motion.due - time.monotonic())))
        if time.monotonic() >= motion.due and motion in self._state().motions:
            self._try_step(motion)

    def _try_step(self, *motions: Motion) -> None:
        try:
            self._is_kept_off = not self.step(*motions)
            if self._is_kept_off:
                self._changed.wait(_PAUSE)
        except OSError as error:  # of the bus, or of a descriptor that was closed under it
            if not self.is_failing:
                log.warning("%s keeps trying: %s", _NAMES[type(motions[0])], error)
            self.is_failing = True
        else:
            self.is_failing = False
