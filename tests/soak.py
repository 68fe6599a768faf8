"""A million frames on a bus that cuts one transfer in a hundred, with signals: make soak."""

import gc
import os
import random
import signal
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from PIL import Image

import luma_nxplcd as lcd
from luma_nxplcd.ram.thirds_costs import (
    NEEDS_ANY_THIRD,
    NEEDS_BP2,
    NEEDS_NOTHING,
    starting_frontier,
)
from tests.support import I2C_ONLY, MODES, PUMPED, noise, pixels, showing
from tests.support.reader import reading

CUT_SHARE = 0.01
SIGNAL_SHARE = 0.05
REPORTS = 10


class BadBus(lcd.emulator):
    transfers = cuts = 0

    def __init__(self, rng):
        super().__init__()
        self.rng = rng

    def write(self, address, message):
        BadBus.transfers += 1
        if self.rng.random() < CUT_SHARE:
            BadBus.cuts += 1
            self.cut(self.rng.randint(0, 1 + len(message)))
        super().write(address, message)


class Signals:
    count = 0

    @staticmethod
    @contextmanager
    def now_and_then(rng, handler):
        """A real signal, at a moment that is likely to be within the block's update."""

        def handle(*_):
            Signals.count += 1
            handler()

        if rng.random() < SIGNAL_SHARE:
            signal.signal(signal.SIGALRM, handle)
            signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-6, 1e-4))
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)


class Rig:
    def __init__(self, chip, mux, rng):
        self.rng, self.glass = rng, BadBus(rng)
        settings = {"vlcd": 7} if chip in PUMPED else {}
        if (chip, mux) == ("pca8534a", 3):  # a ring of eight, so that every byte is acknowledged
            settings = {"cascade": 8}
        while True:
            try:
                self.device = getattr(lcd, chip)(self.glass, mux=mux, **settings)
                break
            except lcd.BusError:
                continue
        self.image = Image.new("1", self.device.size)

    def frame(self):
        """Whether the call raised, and whether it returned with a wrong picture."""
        rng, image = self.rng, self.image
        width = image.width if rng.random() < 0.02 else rng.randint(1, 8)
        image.paste(
            noise((width, image.height), rng.random()), (rng.randint(0, image.width - width), 0)
        )
        drawn = [image]  # either may be the later one

        def draw_another():
            drawn.append(noise(image.size, rng.random()))
            self.device.display(drawn[-1])

        try:
            with Signals.now_and_then(rng, draw_another):
                self.device.display(image)
        except lcd.BusError:
            self.glass.power_loss()  # the worst that can have happened
            return True, False
        return False, showing(self.glass) not in map(pixels, drawn)


class SharingRig:
    """Two writers with a field each, one of which is now and then replaced, as by cron.

    A signal handler draws on the other one, and may then clean it up.
    """

    def __init__(self, rng):
        self.rng, self.glass = rng, BadBus(rng)
        self.devices = [self.open(), self.open()]
        self.texts = ["", ""]

    def open(self):
        while True:
            with suppress(lcd.BusError):
                return lcd.pca8537(self.glass, panel="gdc0689", vlcd=5, share=True)

    def frame(self):
        field = self.rng.randrange(2)
        if self.rng.random() < 0.01:
            self.devices[field].cleanup()
            self.devices[field] = self.open()
        device = self.devices[field]
        self.texts[field] = str(self.rng.randrange(10_000))
        other, is_closed = 1 - field, []

        def use_the_other():
            self.texts[other] = str(self.rng.randrange(10_000))
            self.devices[other].write(self.texts[other], other)
            if self.rng.random() < 0.2:
                is_closed.append(True)
                self.devices[other].cleanup()

        try:
            with Signals.now_and_then(self.rng, use_the_other):
                device.write(self.texts[field], field)
        except lcd.BusError:
            self.glass.power_loss()
            self.texts[field] = None  # the error may be a handler's, from before this call began
            return True, False
        finally:
            if is_closed:
                self.devices[other] = self.open()
        shown = [reading(self.glass, device.panel, n).strip() for n in (0, 1)]
        return False, any(
            text not in (None, own) for text, own in zip(self.texts, shown, strict=True)
        )


def fill_table(overhead):
    """Work out every 1:3 step that can occur before the last two columns of a page.

    The table otherwise grows with use, which looks like a leak to a test of memory.
    """
    pending = [starting_frontier(overhead)]
    seen = set()
    while pending:
        frontier = pending.pop()
        if frontier.costs in seen:
            continue
        seen.add(frontier.costs)
        for need in (NEEDS_NOTHING, NEEDS_ANY_THIRD, NEEDS_BP2):
            following, _ = frontier[need]
            pending.append(following)


def resident_megabytes():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main(frames):
    before = resident_megabytes()
    # The table grows to a fixed size, and would hide a slow leak while it does.
    fill_table(overhead=6)
    print(f"The full table of the 1:3 planner takes {resident_megabytes() - before:.1f} MB.\n")
    rng = random.Random(1)
    rigs = [Rig(*mode, rng) for mode in MODES if mode[0] not in I2C_ONLY or mode[0] == "pca8534a"]
    rigs += [Rig("pcf8566", 4, rng), Rig("pca85176", 4, rng), Rig("pca85162", 2, rng)]
    rigs.append(SharingRig(rng))
    raised = wrong = 0
    print("| Frames | Transfers | Cut | Signals | Calls that raised | Wrong frames | Resident MB |")
    print("| --- " * 7 + "|")
    for number in range(1, frames + 1):
        failed, mistaken = rigs[number % len(rigs)].frame()
        raised, wrong = raised + failed, wrong + mistaken
        if number % (frames // REPORTS) == 0:
            counts = (number, BadBus.transfers, BadBus.cuts, Signals.count, raised, wrong)
            print("|", *(f"{n:,} |" for n in counts), f"{resident_megabytes():.1f} |", flush=True)
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1_000_000))
