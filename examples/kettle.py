"""A kettle fills and boils, on a glass that is drawn in kettle.svg. It needs the extra "svg"."""

import time
from pathlib import Path

from luma.core.render import canvas

from luma_nxplcd import get_device

with get_device(panel=Path(__file__).with_name("kettle.svg")) as device:
    while True:
        for celsius in range(20, 100):
            with device.batch():
                # A rising box lights the water that it covers, whatever shape that has.
                with canvas(device) as draw:
                    level = max(0.45, 1 - (celsius - 18) / 30) * device.height
                    draw.rectangle((0, level, device.width / 3, device.height), fill="white")
                device.write(celsius)
                device.icons["kettle"] = device.icons["celsius"] = True
                device.icons[f"steam{celsius % 3 + 1}"] = celsius > 60
            time.sleep(0.15)
