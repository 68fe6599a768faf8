"""What a device does by itself: marquees, blinking, and ending an overlay.

The next step of each is ``due`` at a time of `time.monotonic`.
"""

import re
import time
from typing import NamedTuple, TypeVar

from ..render.layout.field import Align, Scroll

LONGEST_OVERLAY = 3600  # seconds


class MarqueeRequest(NamedTuple):
    """What makes one marquee the same as another."""

    text: str
    once: bool
    font: object
    rotate: int
    step: int | None = None  # in pixels
    pause: float = 0  # in seconds, at the start of each round
    align: Align = "left"  # of a text that fits
    invert: bool = False


class Marquee(NamedTuple):
    """Text that scrolls under a mask."""

    request: MarqueeRequest
    mask: int
    scroll: Scroll
    keeps_its_part: bool  # a line, a box or some digits, so that drawing passes around it
    last_step: float  # infinite, unless it stops
    interval: float
    due: float
    step: int = 0
    is_on_digits: bool = False

    @property
    def is_moving(self) -> bool:
        """False for text that fits, and after a single round."""
        return self.step < self.last_step

    @property
    def bits(self) -> int:
        """What it shows at this step."""
        scroll = self.scroll
        return scroll.frame_at(self.step % scroll.steps) if self.is_moving else scroll.rest

    def is_like(self, other: "Marquee") -> bool:
        """Whether the same was asked for, in the same place."""
        return (self.mask, self.request) == (other.mask, other.request)

    def ending_after_this_round(self) -> "Marquee":
        """The same, but it stops when the text is back at its start."""
        if not self.is_moving:
            return self
        steps = self.scroll.steps
        return self._replace(last_step=(self.step // steps + 1) * steps)


class Blink(NamedTuple):
    """Hides the lit elements under a mask at every other step."""

    mask: int
    hz: float
    due: float
    may_use_chip: bool
    is_by_chip: bool = False  # and then it takes no steps
    step: int = 0

    @property
    def interval(self) -> float:
        """From one step to the next."""
        return 1 / (2 * self.hz)

    @property
    def hidden(self) -> int:
        """The bits that the timer has made dark at this step."""
        return self.mask if self.step % 2 and not self.is_by_chip else 0


class Overlay(NamedTuple):
    """Bits that are shown in place of those under a mask. Its one step ends it."""

    mask: int
    bits: int
    due: float
    is_ours: bool = True  # or else a sharing program's

    def as_text(self) -> str:
        """For a record. All programs have the same `time.monotonic`."""
        return f"{self.mask:x} {self.bits:x} {self.due:.3f}"

    @staticmethod
    def from_text(text: str, frame_bits: int) -> "Overlay | None":
        """Another program's; None if it is damaged or over."""
        match = re.fullmatch(r"([0-9a-f]+) ([0-9a-f]+) ([0-9]+\.[0-9]+)", text)
        if not match or not 0 < float(match[3]) - time.monotonic() <= LONGEST_OVERLAY + 1:
            return None
        mask = int(match[1], 16) & ((1 << frame_bits) - 1)
        return Overlay(mask, int(match[2], 16) & mask, float(match[3]), is_ours=False)


Motion = Marquee | Blink | Overlay
M = TypeVar("M", Marquee, Blink)


def stepped(motion: M) -> M:
    """One step further. It keeps the beat, but does not hurry to make up for lost steps."""
    now = time.monotonic()
    is_on_the_beat = motion.due <= now <= motion.due + motion.interval
    due = (motion.due if is_on_the_beat else now) + motion.interval
    if isinstance(motion, Marquee) and (motion.step + 1) % motion.scroll.steps == 0:
        due += motion.request.pause
    return motion._replace(step=motion.step + 1, due=due)
