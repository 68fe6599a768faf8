"""Takes changes to a device's state one at a time, and sends the result through the driver.

A failed transfer is tried again without blanking the display. Once a call has raised, the chip is
assumed to have lost power, and the next call starts it again with its settings, outputs and
picture. An update that Ctrl-C cut short is mended by the next one, or by clean-up.
"""

import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from .. import checks
from ..bus.base import Client
from ..chips.chip import Chip
from ..driver.addresses import Unit
from ..driver.driver import Driver, Power
from ..errors import ArgumentError, BusError, StateError
from ..glass.parts import Point
from ..lazy import FIRST_USE
from . import jobs
from .arbiter import Arbiter, Found
from .batches import Batch, OverlayBatch
from .fitting import Fitting
from .refcount import ProcessRefcount, is_program_ending
from .state import EVERYTHING, Change, State
from .timer import Timer
from .transaction import Transaction
from .waiting import Waiting

log = logging.getLogger(__name__)

C = TypeVar("C", bound=Chip)
T = TypeVar("T")

_TAKEN = (
    "another program or device has drawn on the display, so scrolling and blinking pause until"
    " this one draws again; to use the display together, give both share=True"
)


class Controller(Generic[C]):
    """What the luma classes and the ``nxplcd`` tools work through, in frames and bits.

    Every change goes through `update`. It becomes a job, which takes the lock, and in a transaction
    replaces the state and sends it.
    """

    def __init__(
        self,
        state: State[C],
        driver: Driver[C],
        fitting: Fitting,
        units: Sequence[Unit],
        share: bool,
    ) -> None:
        self.bus = driver.link.bus
        self.is_shared = share
        #: Called after each picture, with the lock held.
        self.on_frame: Callable[[], None] | None = None
        self._driver = driver
        self._fitting = fitting
        self._state = state
        self._transaction = Transaction(driver, units, share, lambda: self._state)
        self._arbiter = Arbiter(self._transaction)
        self._waiting: Waiting[C] = Waiting()
        self._is_closed = False
        self._refcount = ProcessRefcount()
        self._cautioned: set[str] = set()
        self._make_lock_and_timer()
        _controllers.add(self)

    def _make_lock_and_timer(self) -> None:
        self.lock = threading.RLock()
        self.timer = Timer(self.lock, lambda: self._state, self._step)

    def before_fork(self) -> None:
        """In the parent."""
        if not self._is_closed:
            self._refcount.before_fork()

    def after_fork(self) -> None:
        """In the child, which has none of the parent's other threads."""
        self._refcount.after_fork()
        self._state = self._state.at_rest()
        self.on_frame = None
        self._make_lock_and_timer()
        self._transaction.forget_the_record()
        self.bus.after_fork()

    # Reading, which changes nothing.

    @property
    def state(self) -> State[C]:
        """What this program has asked for, with the caller's changes that still wait."""
        waiting = self._waiting
        return (
            waiting.applied_to(self._state) if waiting.changes or waiting.batches else self._state
        )

    @property
    def chip(self) -> C:
        """The settings that were last asked for."""
        return self.state.chip

    @property
    def fitting(self) -> Fitting:
        """The glass on the chip, the way up that was last asked for."""
        return self._fitting.turned(self.state.rotate)

    @property
    def picture(self) -> int:
        """That of `state`. With ``share``, it includes what other programs drew."""
        if not self.is_shared or self._is_closed or jobs.queued():
            return self.state.picture
        common = jobs.result_of(lambda: self._transaction.run(self._arbiter.common_state))
        return self._waiting.applied_to(common).picture

    @property
    def holds_the_timer_up(self) -> bool:
        """Whether the caller is within a batch or an update."""
        return bool(jobs.queued() or self._waiting.own_batches())

    # Lifetime.

    def open(self) -> None:
        """Start the chip. If that fails, nothing is left running or open."""
        jobs.submit(self._open)

    def _open(self) -> None:
        variant = self._state.chip.variant
        self._is_closed = True  # unless all goes well
        try:
            self.bus.attach(Client(variant.name, self._driver.link.addresses, variant.spi_max_hz))
        except BaseException:
            self.bus.close_if_unused()
            raise
        try:
            self.caution(*self._state.chip.cautions())
            self._transaction.run(self._start)
        except BaseException:
            self._transaction.leave()
            self.bus.detach(leave_interface=True)
            raise
        self._is_closed = False

    def _start(self) -> None:
        self._state = self._arbiter.catch_up(is_opening=True)
        try:
            self._send()
        except BaseException:
            if not self.is_shared:
                _quietly(lambda: self._driver.shut_down(self._state.at_exit()))
            raise

    def close(self, persist: bool, when_closed: Callable[[], None]) -> None:
        """Stop for good. If that is interrupted, the next call does the rest.

        Where forked processes live on, the chip is left to them, unless the one that opened it
        asks before its end.
        """
        is_ending = is_program_ending()
        jobs.submit(lambda: self._close(persist or self.is_shared, is_ending, when_closed))

    def _close(self, stays_on: bool, is_ending: bool, when_closed: Callable[[], None]) -> None:
        with self.lock:
            if self._is_closed:
                return
            has_the_say = self._refcount.release() or not (is_ending or self._refcount.is_child)
            last_act = self._shut_down if has_the_say and not stays_on else self._leave_on
            try:
                if has_the_say or self._state.motions:
                    _quietly(lambda: self._transaction.run(last_act))
            finally:
                self._replace_state(self._state.at_rest().with_overlay(None))
            self._is_closed = True
            when_closed()
            self._transaction.leave()
            self.bus.detach(leave_interface=not has_the_say)

    def _leave_on(self) -> None:
        """Complete our picture, which may be in mid-scroll or mid-blink. Leave anyone else's."""
        found = self._arbiter.found()
        needs_ending = found is Found.OUR_PICTURE and self._state.motions
        if found in (Found.OUR_RECORD, Found.NO_RECORD) or needs_ending:
            self._change_and_send(State.at_rest)

    def _shut_down(self) -> None:
        # Not suspended, or sharing programs would wait for it to resume.
        self._state = self._arbiter.catch_up()._replace(suspended=False)
        self._transaction.stage(self._state)
        self._driver.shut_down(self._state.at_exit())

    def check_open(self) -> None:
        """Raise `StateError` after `close`."""
        if self._is_closed:
            name = self._state.chip.variant.name
            raise StateError(f"this {name} has been cleaned up; make a new device")

    # Changes.

    def update(self, change: Change[C], is_frame: bool = True) -> None:
        """Make a change now, or with the caller's batch. ``is_frame`` is False for a setting."""
        waiting, is_within_a_job = self._waiting, bool(jobs.queued())
        batches = waiting.batches and waiting.own_batches()
        if batches and not is_frame:
            self.refuse_in_overlay("blinking or a setting")
        if batches or is_within_a_job:
            change(self.state)  # it will wait, but its mistakes are for this caller
        if batches:
            self.check_open()
            batches[-1].changes.append(change)
            return
        if not is_within_a_job:
            waiting.changes.clear()  # of jobs that an exception dropped
        waiting.changes.append(change)
        jobs.submit(partial(self._commit, change, is_frame))

    def refuse_in_overlay(self, what: str) -> None:
        """Raise `StateError` within the block of one."""
        if any(batch.is_overlay for batch in self._waiting.own_batches()):
            raise StateError(f"an overlay is a still picture; move {what} out of its block")

    def _commit(self, change: Change[C], is_frame: bool) -> None:
        try:
            with self.lock:
                self.check_open()
                if self._is_asleep and (state := change(self._state)).suspended:
                    self._replace_state(state)
                    self.bus.settled()
                else:
                    self._transaction.run(self._change_and_send, change)
                if is_frame and self.on_frame:
                    self.on_frame()
        finally:
            del self._waiting.changes[:1]

    @property
    def _is_asleep(self) -> bool:
        """Then changes need no transaction, which leaves the chip to other programs."""
        return self._state.suspended and self._driver.power is Power.OFF and not self.is_shared

    def _change_and_send(self, change: Change[C], is_a_step: bool = False) -> None:
        before = self._arbiter.catch_up()
        state = change(before)
        if self.is_shared:
            state = self._arbiter.confined_to_panel(before, state, self._fitting.mask)
        self._replace_state(state)
        self._send(may_wait=is_a_step and not state.chip.enabled)

    def _replace_state(self, state: State[C]) -> None:
        before, self._state = self._state, state
        if state.chip is not before.chip:
            self.caution(*state.chip.cautions())
        if state.marquees or state.blinks or state.overlay or before.marquees or before.blinks:
            self.timer.wake()

    def paint(self, mask: int, bits: int) -> None:
        """Replace the bits of the picture under a mask, with those of some text."""
        self.update(lambda state: state.paint(mask, bits))

    def switch(self, mask: int, bits: int) -> None:
        """The same, with elements that were asked for by name."""
        self.update(lambda state: state.switch(mask, bits))

    def light_outputs(self, places: Iterable[Point]) -> None:
        """Switch exactly these outputs on, each given by segment and backplane."""
        self.switch(EVERYTHING, self._fitting.frame_of(places))

    def change(self, **settings: Any) -> None:
        """Alter some of the chip's settings."""
        settings = checks.plain(settings)
        self.update(lambda state: state.with_settings(**settings), is_frame=False)

    @contextmanager
    def batch(self, overlay: float | None = None) -> Iterator[None]:
        """Keep other threads out, and make the block's changes together unless it raises.

        They may make an ``overlay`` instead, for that many seconds.
        """
        # Within a job, the holder of the lock may be waiting for that job's transaction.
        with nullcontext() if jobs.queued() else self.lock:
            self.check_open()
            batch: Batch[C]
            batch = Batch() if overlay is None else OverlayBatch(overlay, self._fitting.mask)
            batches = self._waiting.batches
            try:
                with batch.running:
                    batches.append(batch)
                    yield
            finally:
                if batch in batches:  # a handler may exit before it is added
                    batches.remove(batch)
            if (batch.changes or batch.is_overlay) and not self._is_closed:
                self.update(batch)

    def _step(self, change: Change[C]) -> bool:
        """For the timer: make a change, unless the glass shows someone else's picture."""

        def in_transaction() -> bool:
            if self._arbiter.found() is Found.ANOTHERS_PICTURE:
                self.caution(_TAKEN)
                return False
            self._change_and_send(change, is_a_step=True)
            return True

        if self._is_closed:
            return False
        if self._is_asleep:
            self.update(change)
            return True
        has_moved = jobs.result_of(lambda: self._transaction.run(in_transaction))
        if has_moved and self.on_frame:
            self.on_frame()
        return has_moved

    # The chip.

    def _send(self, may_wait: bool = False) -> None:
        """A picture that nobody can see ``may_wait``, since showing the display sends it first."""
        self._transaction.stage(self._state)
        if not (may_wait and self._driver.is_settled):
            self._driver.sync()
        self.bus.settled()

    def ask(self, question: Callable[[Driver[C]], T]) -> T:
        """Read the chip. That shows nothing of a batch, and leaves another's picture."""
        return jobs.result_of(lambda: self._with_driver(question, is_a_read=True))

    def tell(self, order: Callable[[Driver[C]], object]) -> None:
        """Repair or write the chip. That needs no answer, and so can wait for a running job."""
        jobs.submit(lambda: self._with_driver(order))

    def _with_driver(self, action: Callable[[Driver[C]], T], is_a_read: bool = False) -> T:
        def in_transaction() -> T:
            state = self._state = self._arbiter.catch_up()
            self._transaction.stage(
                self._arbiter.leaving_the_picture(state) if is_a_read else state
            )
            result = action(self._driver)
            self.bus.settled()
            return result

        with self.lock:
            self.check_open()
            return self._transaction.run(in_transaction)

    def check(self) -> bool:
        """True if nothing was wrong. Without ``share``, another program's picture is wrong.

        Within a job the check is made later, so nothing can be vouched for.
        """
        if jobs.queued():
            self.tell(self._check)
            return False
        return jobs.result_of(lambda: self._with_driver(self._check))

    def _check(self, driver: Driver[C]) -> bool:
        is_touched = self._transaction.is_touched
        is_expected = self.is_shared and driver.power is not Power.UNKNOWN
        if is_touched:
            driver.sync()
        return driver.check() and (is_expected or not is_touched)

    def caution(self, *messages: str, topic: str | None = None) -> None:
        """Log warnings, each once for this device; or only one on a ``topic``."""
        for message in messages:
            if (topic or message) not in self._cautioned:
                self._cautioned.add(topic or message)
                log.warning("%s: %s", self._state.chip.variant.name, message)


_controllers: WeakSet[Controller[Any]] = WeakSet()


def _for_all(action: Callable[[Controller[Any]], None]) -> None:
    for controller in list(_controllers):
        action(controller)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=partial(_for_all, Controller.before_fork),
        after_in_child=partial(_for_all, Controller.after_fork),
    )
    os.register_at_fork(
        before=FIRST_USE.acquire,
        after_in_parent=FIRST_USE.release,
        after_in_child=FIRST_USE.release,
    )


def _quietly(action: Callable[[], None]) -> None:
    try:
        action()
    except BusError as error:
        log.info("while cleaning up: %s", error)
    except ArgumentError as error:  # of a pin
        log.warning("while cleaning up: %s", error)
