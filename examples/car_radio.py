"""A car radio: a title that scrolls by itself, icons and a level bar."""

import random
import time
from itertools import count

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

with get_device(panel=radio) as device:
    device.light(["FM", "ST"])
    device.marquee("101.5 RADIO PI - NOW PLAYING: LIQUID CRYSTAL BLUES")
    for tick in count():
        with device.batch():
            device.bars["level"] = random.triangular(0.1, 1)
            device.icons["TP"] = tick % 20 < 10
        time.sleep(0.1)
