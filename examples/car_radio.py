"""A car radio: a title that scrolls by itself, and a volume that pops up over it.

Type + or - for the volume, or n for the next station, and then Enter.
"""

import signal
import sys
from itertools import cycle

from luma_nxplcd import Panel, get_device

# The VIM-878 takes S0 to S31. This made-up glass has icons and a bar on three more outputs.
radio = Panel(
    glass="vim878",
    pins={
        "S32": ["FM", "ST", "TP", "RDS"],
        "S33": ["L1", "L2", "L3", "L4"],
        "S34": ["L5", "L6", "L7", "L8"],
    },
    bars={"level": [f"L{n}" for n in range(1, 9)]},
)
STATIONS = {101.5: "RADIO PI - LIQUID CRYSTAL BLUES", 88.1: "JAZZ", 94.7: "NEWS AT THE HOUR"}
LOUDEST = 24


def tune(device, megahertz):
    with device.batch():
        device.marquee(STATIONS[megahertz], align="center", pause=1.5)
        with device.overlay(1):
            device.write(f"FM {megahertz}", align="right")


def pop_up(device, volume):
    with device.overlay(2):  # the title scrolls on beneath it
        device.write("VOL", device.digits()[:5])
        device.number(volume, device.digits()[5:])
        device.bars["level"] = volume / LOUDEST


with get_device(panel=radio) as device:
    device.light(["FM", "ST"])
    stations, volume = cycle(STATIONS), 12
    tune(device, next(stations))
    for key in iter(lambda: sys.stdin.read(1), ""):  # a real radio would read buttons here
        if key == "n":
            tune(device, next(stations))
        elif key in "+-":
            volume = min(volume + 1, LOUDEST) if key == "+" else max(volume - 1, 0)
            pop_up(device, volume)
    signal.pause()  # there are no more keys; it plays on until Ctrl-C
