"""All that decides a device's picture. Nothing here touches the chip."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from ..chips.chip import Chip
from .motion import Blink, Marquee, Motion, Overlay, stepped

C = TypeVar("C", bound=Chip)

EVERYTHING = -1  # as a mask


class State(NamedTuple, Generic[C]):
    """A change makes a new one. So a reader needs no lock, and a batch has nothing to undo."""

    chip: C
    rotate: int
    #: With ``share``: the bits that nobody has drawn since the record was made.
    undrawn: int = 0
    suspended: bool = False
    picture: int = 0  # a frame, with whatever blinks in its lit half
    by_text: int = 0  # the bits that text or an image has lit, and not a call by their name
    chip_blinks: int = 0  # the bits that the chip blinks through its second bank
    blinks: tuple[Blink, ...] = ()  # one for each rate
    marquees: tuple[Marquee, ...] = ()
    overlay: Overlay | None = None
    decimals: Mapping[int, int] = {}  # that `number` keeps, by each field's mask

    @property
    def frame(self) -> int:
        """What the glass should show just now."""
        frame = self.picture
        for blink in self.blinks:
            frame &= ~blink.hidden
        return (frame & ~self.overlay.mask) | self.overlay.bits if self.overlay else frame

    @property
    def uncovered(self) -> int:
        """The bits that no overlay hides."""
        return ~self.overlay.mask if self.overlay else EVERYTHING

    @property
    def timer_blinks(self) -> list[Blink]:
        """Those that the chip does not do."""
        return [blink for blink in self.blinks if not blink.is_by_chip]

    @property
    def motions(self) -> list[Motion]:
        """What the timer has to serve."""
        marquees = [marquee for marquee in self.marquees if marquee.is_moving]
        return [*marquees, *self.timer_blinks, *([self.overlay] if self.overlay else [])]

    def at_rest(self) -> "State[C]":
        """With nothing of ours left for the timer."""
        state = self.without_marquees(EVERYTHING)
        if state.overlay and state.overlay.is_ours:
            state = state.with_overlay(None)
        return state._replace(blinks=tuple(blink for blink in state.blinks if blink.is_by_chip))

    def ending_after_this_round(self) -> "State[C]":
        """Each marquee stops when its text is back at its start."""
        return self._replace(
            marquees=tuple(marquee.ending_after_this_round() for marquee in self.marquees)
        )

    def at_exit(self) -> "State[C]":
        """Blank, and with the settings to leave behind."""
        return State(self.chip.at_exit(), self.rotate)

    def with_settings(self, **settings: object) -> "State[C]":
        """With other settings of the chip."""
        return self._replace(chip=self.chip.changed(**settings))

    def paint(self, mask: int, bits: int, is_image: bool = False) -> "State[C]":
        """Replace the bits under a mask, and end the marquees there.

        A marquee that keeps its part stays, unless the bits reach that part. On dots, it stays
        under any image; on digits, it would hide numerals. Painting everything ends it regardless.
        """
        state = self
        for marquee in self.marquees:
            is_reached = bits & marquee.mask and (marquee.is_on_digits or not is_image)
            passes = marquee.keeps_its_part and not is_reached
            if marquee.mask & mask and (mask == EVERYTHING or not passes):
                state = state.without_marquees(marquee.mask)
        for marquee in state.marquees:
            mask &= ~marquee.mask
            bits &= ~marquee.mask
        if state.decimals:
            decimals = {field: count for field, count in state.decimals.items() if field & ~mask}
            state = state._replace(decimals=decimals)
        return state.with_bits(mask, bits)

    def show_image(self, mask: int, borrowed: int, bits: int) -> "State[C]":
        """It switches ``borrowed`` bits off only if text or an image lit them."""
        return self.paint(mask | (borrowed & self.by_text), bits, is_image=True)

    def with_bits(self, mask: int, bits: int) -> "State[C]":
        """Replace the bits under a mask, and nothing else."""
        others = ~mask
        return self._replace(
            picture=(self.picture & others) | bits,
            by_text=(self.by_text & others) | bits,
            undrawn=self.undrawn & others,
        )

    def switch(self, mask: int, bits: int) -> "State[C]":
        """As `paint`, for elements that were asked for by name."""
        state = self.paint(mask, bits)
        return state._replace(by_text=state.by_text & ~mask)

    def without_marquees(self, mask: int) -> "State[C]":
        """End those under a mask. Each comes to rest, so that no part of a number is left."""
        state = self._replace(
            marquees=tuple(marquee for marquee in self.marquees if not marquee.mask & mask)
        )
        for marquee in self.marquees:
            if marquee.mask & mask:
                state = state.with_bits(marquee.mask, marquee.scroll.rest)
        return state

    def without_overdrawn_marquees(self) -> "State[C]":
        """End those whose place another program has drawn in, and keep what it drew."""
        state = self
        for marquee in self.marquees:
            if drawn := (self.picture & marquee.mask) ^ marquee.bits:
                theirs = marquee.mask if drawn & marquee.scroll.track else drawn
                state = state.without_marquees(marquee.mask)
                state = state.with_bits(theirs, self.picture & theirs)
        return state

    def start_marquee(self, marquee: Marquee) -> "State[C]":
        """Put it in the place of any other, unless the same one is running there."""
        for running in self.marquees:
            if running.is_like(marquee) and running.is_moving:
                due = running.due + marquee.interval - running.interval
                going_on = running._replace(interval=marquee.interval, due=due)
                others = (other for other in self.marquees if other is not running)
                return self._replace(marquees=(*others, going_on))
        state = self.without_marquees(marquee.mask).paint(marquee.mask, marquee.bits)
        if marquee.is_moving or (marquee.keeps_its_part and marquee.request.text):
            return state._replace(marquees=(*state.marquees, marquee))
        return state

    def blink(self, hz: float, mask: int, may_use_chip: bool, keep: bool = False) -> "State[C]":
        """It replaces any earlier blinking; or with ``keep``, only that under its mask."""
        kept = [old for old in self.blinks if keep or (old.mask, old.hz) == (mask, hz)]
        by_rate = {old.hz: old._replace(mask=old.mask & ~mask) for old in kept}
        if hz:  # one that has this rate already keeps its beat
            new = by_rate.get(hz) or Blink(0, hz, time.monotonic() + 1 / (2 * hz), may_use_chip)
            by_rate[hz] = new._replace(mask=new.mask | mask, may_use_chip=may_use_chip)
        return self.with_blinks([blink for blink in by_rate.values() if blink.mask])

    def with_overlay(self, overlay: Overlay | None) -> "State[C]":
        """In the place of any other."""
        state = self._replace(overlay=overlay)
        return state.with_blinks(state.blinks) if state.blinks else state

    def with_blinks(self, blinks: Sequence[Blink]) -> "State[C]":
        """The chip does the first that it can, and the timer the others."""
        steady, by_timer = (
            self.chip.steady(),
            [blink._replace(is_by_chip=False) for blink in blinks],
        )
        for n, blink in enumerate(blinks):
            mask = blink.mask & self.uncovered
            chip = steady.blinking(blink.hz, whole=mask == EVERYTHING)
            if chip and mask and blink.may_use_chip:
                by_timer[n] = blink._replace(is_by_chip=True)
                in_banks = 0 if mask == EVERYTHING else mask
                return self._replace(chip=chip, chip_blinks=in_banks, blinks=tuple(by_timer))
        return self._replace(chip=steady, chip_blinks=0, blinks=tuple(by_timer))

    def advance(self, *motions: Motion) -> "State[C]":
        """Take one step of each of these that is still running."""
        blinks = (stepped(blink) if blink in motions else blink for blink in self.blinks)
        state = self._replace(blinks=tuple(blinks))
        marquees = []
        for marquee in self.marquees:
            if marquee in motions:
                marquee = stepped(marquee)
                state = state.with_bits(marquee.mask, marquee.bits)
            marquees.append(marquee)
        state = state._replace(marquees=tuple(marquees))
        return state.with_overlay(None) if self.overlay in motions else state


#: It may be tried on several states, so it must have no other effect.
Change: TypeAlias = Callable[[State[C]], State[C]]
