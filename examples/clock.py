"""A clock with a blinking colon."""

import time

from luma_nxplcd import get_device

with get_device(panel="s401m16kr") as device:
    while True:
        first_half = time.time() % 1 < 0.5
        device.write(time.strftime("%H:%M" if first_half else "%H%M"))
        time.sleep(0.5 - time.time() % 0.5)
