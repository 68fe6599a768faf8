"""A device's transactions with its chip, among other devices and other programs."""

import errno
from binascii import crc32
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar, TypeVarTuple

from ..bus.base import Bus
from ..chips.chip import Chip
from ..driver.addresses import Unit
from ..driver.driver import Driver, Power
from ..errors import ArgumentError, BusError
from ..sharing import record, settings
from ..sharing.places import VARIABLE, store_for
from ..sharing.record import Author, Record
from ..sharing.settings import Settings
from ..wording import listing, printable
from .motion import Overlay
from .state import State

C = TypeVar("C", bound=Chip)
T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_NOTHING = b"no record"
_OVERLAY = "overlay"  # among the settings in a record, so that sharing programs draw beneath it


class Transaction(Generic[C]):
    """`run` locks the chip for an action, within which the other methods are called.

    An action that sends calls `catch_up` and `before_sending` first, and the result is recorded.
    A lone device finds its own record each time, and has nothing to catch up with.
    """

    def __init__(
        self,
        bus: Bus,
        driver: Driver[C],
        units: Sequence[Unit],
        share: bool,
        state: Callable[[], State[C]],
    ) -> None:
        #: Whether another device has touched the chip since this one last sent.
        self.found_it_touched = False
        self._driver, self._units, self._is_shared, self._state = driver, units, share, state
        self._bus = bus
        # In one order for all, since a cascade may have two addresses.
        self._stores = [store_for(bus, address) for address in sorted(driver.link.addresses)]
        self._frame_bits = driver.wanted.chip.layout(len(units)).size
        self._found: list[bytes] = []  # in each store, at the start of this transaction
        self.forget_the_record()

    def forget_the_record(self) -> None:
        """Know nothing of the record. A forked child must not pass for its parent."""
        self._author = Author(self._frame_bits)
        self._written = _NOTHING
        self._described: C | None = None  # the settings that the author and the claim have
        self._described_overlay: Overlay | None = None
        self._sending: State[C] | None = None

    def run(self, action: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """Only within a job, so that no thread runs one within another."""
        first, last = self._stores[0], self._stores[-1]
        with first.threads, last.threads:
            try:
                written = self._written
                self._found = found = [store.acquire(written) for store in self._stores]
                self.found_it_touched = found[0] != written or found[-1] != written
                self._bus.transaction = object()
                result = action(*arguments)
                self._end()
            except BaseException:  # not `finally`, since Ctrl-C can strike in `_end` itself
                self._end()
                raise
        return result

    def before_sending(self, state: State[C]) -> None:
        """Mark the record, so that others know if this process dies in mid-update."""
        self._sending = state
        for store in self._stores:
            store.mark_busy()

    def _end(self) -> None:
        self._bus.transaction = None
        if self._sending:
            self._write(self._sending)
            self._sending = None
        for store in self._stores:
            store.release()

    def _write(self, state: State[C]) -> None:
        driver = self._driver
        overlay = state.overlay if self._is_shared else None
        if state.chip is not self._described or overlay is not self._described_overlay:
            ours = self._settings(state)
            told = {_OVERLAY: overlay.as_text()} if overlay else {}
            self._author.use(settings.encode({**ours, **told}))
            for store in self._stores:
                store.claim(self, self._hash(ours))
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
        is_as_long = not self.found_it_touched and len(data) == len(self._written)
        self._written = _NOTHING  # until it is written
        for store in self._stores:
            store.write(data, is_as_long)
        if state is self._state():  # else it is someone else's picture, which a read has kept
            self._written = data

    def _settings(self, state: State[C]) -> Settings:
        return settings.settings_of(state.chip, self._units)

    def leave(self) -> None:
        """For good, so that this device's settings bind nobody any more."""
        for store in self._stores:
            with store.threads:
                store.leave(self)

    # What others have done.

    def _last(self) -> Record | None:
        last = record.decode(self._found[0])
        are_alike = self._found[0][record.BUSY :] == self._found[-1][record.BUSY :]
        if last and not are_alike:  # as after a kill between the two; the picture is still good
            return last._replace(power=record.UNKNOWN)
        return last

    @property
    def found_a_record(self) -> bool:
        """False if it is missing or damaged."""
        return self._last() is not None

    def anothers_picture(self) -> Record | None:
        """Without ``share``: the record of someone who shows other things than this device."""
        if self._is_shared or not self.found_it_touched:
            return None
        state = self._state()
        for store, data in zip(self._stores, self._found, strict=True):
            last = record.decode(data) or record.decode(store.removed)
            if last is None or last.power == record.SHUT_DOWN:
                continue
            picture, _ = last.frames(self._frame_bits)
            is_suspended = last.power == record.SUSPENDED
            has_our_settings = settings.decode(last.settings) == self._settings(state)
            if picture != state.picture or is_suspended != state.suspended or not has_our_settings:
                return last
        return None

    def leaving_the_picture(self, state: State[C]) -> State[C]:
        """For a read: the state with another's picture, if that can be shown with our settings."""
        last = self.anothers_picture()
        return self._with_picture_of(last, state.at_rest()) if last else state

    def common_state(self, is_opening: bool = False) -> State[C]:
        """The device's state, with what sharing programs have changed. Nothing is altered."""
        state = self._state()
        if not (self._is_shared and self.found_it_touched):
            return state
        records = list(filter(None, [record.decode(self._stores[0].removed), self._last()]))
        if not records:
            return state
        for last in records:
            state = self._with_picture_of(last, state)
        chip, is_alone = state.chip, self._is_alone(is_opening)
        if last.power != record.SHUT_DOWN:
            state, theirs = state.without_overdrawn_marquees(), settings.decode(last.settings)
            chip = settings.with_common_state(chip, self._settings(state), theirs, not is_alone)
        elif not is_opening:  # its hiding and its outputs' levels ended with that program
            chip = chip.at_exit().changed(enabled=True)
        return state._replace(chip=chip, suspended=last.power == record.SUSPENDED and not is_alone)

    def _with_picture_of(self, known: Record, state: State[C]) -> State[C]:
        """A record that was made afresh lacks what was drawn before, so that part stays ours."""
        if not settings.same_frames(self._settings(state), settings.decode(known.settings)):
            return state
        if self._is_shared:
            text = settings.decode(known.settings).get(_OVERLAY, "")
            if not state.overlay or text != state.overlay.as_text():
                state = state.with_overlay(Overlay.from_text(text, self._frame_bits))
        picture, undrawn = known.frames(self._frame_bits)
        return state.with_bits(~undrawn, picture)._replace(by_text=state.by_text)

    def _is_alone(self, is_opening: bool) -> bool:
        """What an ended program left is replaced, but for its picture and its outputs' levels."""
        return is_opening and not self._stores[0].others(self)

    def catch_up(self, is_opening: bool = False) -> State[C]:
        """Tell the driver what is known of the chip, and give `common_state`."""
        if not self.found_it_touched:
            return self._state()
        if self._is_shared:
            self._check_that_others_see_it()
            if is_opening:
                self._check_settings(self._state())
        state, last = self.common_state(is_opening), self._last()
        # Making the object for a reset pin drives it low for a moment, in gpiozero and in Blinka.
        may_join = self._is_shared and self._driver.pins.reset_pin is None
        if last is None or (is_opening and not may_join):
            self._driver.take_over(Power.UNKNOWN)
        else:
            self._take_over(state, last, is_opening)
        return state

    def _take_over(self, state: State[C], last: Record, is_opening: bool) -> None:
        ours, theirs = self._settings(state), settings.decode(last.settings)
        is_alone = self._is_alone(is_opening)
        names = settings.differences(ours, theirs)
        if self._is_shared and not is_alone and state.chip.left_alone.issuperset(names):
            names = []

        was_never_started = is_opening and not settings.same_frames(ours, theirs)
        needs_a_start = was_never_started or settings.need_a_restart(names, state.chip)
        if last.power == record.SUSPENDED and state.suspended:
            self._driver.take_over(Power.OFF)
        elif last.power != record.RUNNING or needs_a_start:
            self._driver.take_over(Power.UNKNOWN)
        else:
            self._driver.wanted = state
            self._driver.take_over(Power.ON, last.banks, has_settings=not (names or is_alone))
            if is_opening:
                self._driver.ask_whether_reset()

    # What a sharing device may do.

    def _check_that_others_see_it(self) -> None:
        for store in self._stores:
            if store.obstacle:
                raise BusError(
                    errno.EACCES,
                    f"share=True needs a record that other programs can find, but there is none"
                    f" ({store.obstacle}); set {VARIABLE} to one folder that they can all write to",
                )

    def confined_to_panel(self, before: State[C], after: State[C], panel: int) -> State[C]:
        """A change only to this ``panel``'s bits, and to no setting that another contradicts."""
        is_new = after.chip is not before.chip
        if is_new and self._hash(self._settings(after)) != self._hash(self._settings(before)):
            self._check_settings(after)
        return after._replace(
            picture=(after.picture & panel) | (before.picture & ~panel),
            undrawn=after.undrawn | (before.undrawn & ~panel),
        )

    def _check_settings(self, state: State[C]) -> None:
        """Raise `ArgumentError` if a running program has other settings."""
        ours, store = self._settings(state), self._stores[0]
        if not store.others(self, but=self._hash(ours)):
            return
        last = self._last()
        theirs = settings.decode(last.settings) if last else {}
        names = settings.differences(settings.lasting(ours, state.chip), theirs)
        which = "other settings"
        if (last and "chip" in names) or (names and store.others(self, only=self._hash(theirs))):
            names = ["chip"] if "chip" in names else names
            told = (f"{name}={theirs.get(name)} (not {ours[name]})" for name in names)
            which = printable(listing(told, "and"))
        raise ArgumentError(
            f"a program that is still running uses this display with {which}; give both the same"
            " settings, or end that one first"
        )

    def _hash(self, some: Settings) -> int:
        return crc32(settings.encode(settings.lasting(some, self._state().chip)).encode())
