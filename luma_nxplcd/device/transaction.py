"""The lock on a chip, and the record that each holder leaves of it."""

from binascii import crc32
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar, TypeVarTuple

from ..chips.chip import Chip
from ..driver.addresses import Unit
from ..driver.driver import Driver, Power
from ..sharing import record, settings
from ..sharing.places import store_for
from ..sharing.record import Author, Record
from ..sharing.settings import Settings
from .motion import Overlay
from .state import State

C = TypeVar("C", bound=Chip)
T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_NOTHING = b"no record"
OVERLAY = "overlay"  # among the settings in a record, so that sharing programs draw beneath it


class Transaction(Generic[C]):
    """`run` locks the chip for an action. If that calls `stage`, the result is recorded."""

    def __init__(
        self, driver: Driver[C], units: Sequence[Unit], share: bool, state: Callable[[], State[C]]
    ) -> None:
        #: Whether another device has touched the chip since this one last sent.
        self.is_touched = False
        self.driver, self.is_shared, self.state = driver, share, state
        self._units, self._bus = units, driver.link.bus
        # In one order for all, since a cascade may have two addresses.
        self.stores = [store_for(self._bus, address) for address in sorted(driver.link.addresses)]
        self.frame_bits = driver.wanted.chip.layout(len(units)).size
        self.found: list[bytes] = []  # in each store, at the start of this transaction
        self.forget_the_record()

    def forget_the_record(self) -> None:
        """Know nothing of the record. A forked child must not pass for its parent."""
        self._author = Author(self.frame_bits)
        self._written = _NOTHING
        self._described: C | None = None  # the settings that the author and the claim have
        self._described_overlay: Overlay | None = None
        self._sending: State[C] | None = None

    def run(self, action: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """Only within a job, so that no thread runs one within another."""
        first, last = self.stores[0], self.stores[-1]
        with first.threads, last.threads:
            try:
                written = self._written
                self.found = found = [store.acquire(written) for store in self.stores]
                self.is_touched = found[0] != written or found[-1] != written
                self._bus.transaction = object()
                result = action(*arguments)
                self._end()
            except BaseException:  # not `finally`, since Ctrl-C can strike in `_end` itself
                self._end()
                raise
        return result

    def stage(self, state: State[C]) -> None:
        """Give the driver its state. The record is marked, in case this process dies in mid-way."""
        self._sending = self.driver.wanted = state
        for store in self.stores:
            store.mark_busy()

    def _end(self) -> None:
        self._bus.transaction = None
        if self._sending:
            self._write(self._sending)
            self._sending = None
        for store in self.stores:
            store.release()

    def _write(self, state: State[C]) -> None:
        driver = self.driver
        overlay = state.overlay if self.is_shared else None
        if state.chip is not self._described or overlay is not self._described_overlay:
            ours = self.settings_of(state)
            told = {OVERLAY: overlay.as_text()} if overlay else {}
            self._author.use(settings.encode({**ours, **told}))
            for store in self.stores:
                store.claim(self, self.hash_of(ours))
            self._described, self._described_overlay = state.chip, overlay
        if driver.is_settled:
            banks = driver.memory.shown_banks
            data = self._author.encode(record.RUNNING, banks, state.picture, state.undrawn)
        elif driver.power is not Power.OFF:
            data = self._author.encode(record.UNKNOWN, 0, state.picture, state.undrawn)
        elif state.suspended:
            data = self._author.encode(record.SUSPENDED, 0, state.picture, state.undrawn)
        else:
            data = self._author.encode(record.SHUT_DOWN, 0, 0)
        is_as_long = not self.is_touched and len(data) == len(self._written)
        self._written = _NOTHING  # until it is written
        for store in self.stores:
            store.write(data, is_as_long)
        if state is self.state():  # else it is someone else's picture, which a read has kept
            self._written = data

    def settings_of(self, state: State[C]) -> Settings:
        return settings.settings_of(state.chip, self._units)

    def hash_of(self, some: Settings) -> int:
        """Of the settings that programs must agree on."""
        return crc32(settings.encode(settings.lasting(some, self.state().chip)).encode())

    def leave(self) -> None:
        """For good, so that this device's settings bind nobody any more."""
        for store in self.stores:
            with store.threads:
                store.leave(self)

    def last_record(self) -> Record | None:
        """As it was found. None if it is missing or damaged."""
        last = record.decode(self.found[0])
        are_alike = self.found[0][record.BUSY :] == self.found[-1][record.BUSY :]
        if last and not are_alike:  # as after a kill between the two; the picture is still good
            return last._replace(power=record.UNKNOWN)
        return last
