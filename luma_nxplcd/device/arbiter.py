"""The rules of sharing: what a device makes of another's work, and what it may do itself."""

import enum
import errno
from typing import Generic, TypeVar

from ..chips.chip import Chip
from ..driver.driver import Power
from ..errors import ArgumentError, BusError
from ..sharing import record, settings
from ..sharing.places import VARIABLE
from ..sharing.record import Record
from ..wording import listing, printable
from .motion import Overlay
from .state import State
from .transaction import OVERLAY, Transaction

C = TypeVar("C", bound=Chip)


class Found(enum.Enum):
    """What a transaction can find."""

    OUR_RECORD = enum.auto()  # as this device left it
    OUR_PICTURE = enum.auto()  # the common one or one like ours, in another device's record
    ANOTHERS_PICTURE = enum.auto()
    NO_RECORD = enum.auto()


class Arbiter(Generic[C]):
    """For use within a transaction. A lone device finds its own record, and has nothing to do."""

    def __init__(self, transaction: Transaction[C]) -> None:
        self._transaction, self._stores = transaction, transaction.stores
        self._driver, self._is_shared = transaction.driver, transaction.is_shared
        self._state, self._settings = transaction.state, transaction.settings_of
        self._hash, self._last = transaction.hash_of, transaction.last_record
        self._frame_bits = transaction.frame_bits

    def found(self) -> Found:
        """At the start of this transaction."""
        if not self._transaction.is_touched:
            return Found.OUR_RECORD
        if self._anothers_record():
            return Found.ANOTHERS_PICTURE
        return Found.OUR_PICTURE if self._last() else Found.NO_RECORD

    def _anothers_record(self) -> Record | None:
        """Without ``share``: the record of someone who shows other things than this device."""
        if self._is_shared or not self._transaction.is_touched:
            return None
        state = self._state()
        for store, data in zip(self._stores, self._transaction.found, strict=True):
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
        last = self._anothers_record()
        return self._with_picture_of(last, state.at_rest()) if last else state

    def common_state(self, is_opening: bool = False) -> State[C]:
        """The device's state, with what sharing programs have changed. Nothing is altered."""
        state = self._state()
        if not (self._is_shared and self._transaction.is_touched):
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
            text = settings.decode(known.settings).get(OVERLAY, "")
            if not state.overlay or text != state.overlay.as_text():
                state = state.with_overlay(Overlay.from_text(text, self._frame_bits))
        picture, undrawn = known.frames(self._frame_bits)
        return state.with_bits(~undrawn, picture)._replace(by_text=state.by_text)

    def _is_alone(self, is_opening: bool) -> bool:
        """What an ended program left is replaced, but for its picture and its outputs' levels."""
        return is_opening and not self._stores[0].others(self._transaction)

    def catch_up(self, is_opening: bool = False) -> State[C]:
        """Tell the driver what is known of the chip, and give `common_state`."""
        if not self._transaction.is_touched:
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
        if not store.others(self._transaction, but=self._hash(ours)):
            return
        last = self._last()
        theirs = settings.decode(last.settings) if last else {}
        names = settings.differences(settings.lasting(ours, state.chip), theirs)
        which = "other settings"
        is_running = names and store.others(self._transaction, only=self._hash(theirs))
        if (last and "chip" in names) or is_running:
            names = ["chip"] if "chip" in names else names
            told = (f"{name}={theirs.get(name)} (not {ours[name]})" for name in names)
            which = printable(listing(told, "and"))
        raise ArgumentError(
            f"a program that is still running uses this display with {which}; give both the same"
            " settings, or end that one first"
        )
