"""An RGB backlight on the PCA8536: it fades in, and then through the rainbow."""

import time
from itertools import cycle

from luma_nxplcd import Panel, get_device

# S0 to S2 each switch a transistor, as in docs/wiring.md: they are too weak for an LED.
# So the glass starts at S6.
glass = Panel(glass="s401m16kr", wiring={"pins": {"5-12": "S6"}})

with get_device(display="pca8536", panel=glass, outputs={0: "pwm", 1: "pwm", 2: "pwm"}) as device:
    device.rgb(0, "red")
    for step in range(21):
        with device.batch():
            device.brightness = step / 20
            device.write(5 * step, align="right")
        time.sleep(0.05)
    for hue in cycle(range(0, 360, 3)):
        with device.batch():
            device.rgb(0, f"hsv({hue}, 100%, 100%)")
            device.write(f"{hue}°", align="right")
        time.sleep(0.05)
