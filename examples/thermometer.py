"""A thermometer from the chip's own sensor (PCA8537, PCA8547 or PCA8539)."""

import time

from luma_nxplcd import get_device

with get_device(display="pca8537", panel="vim878") as device:
    while True:
        device.write(f"{device.temperature():.1f}°C", align="right")
        time.sleep(1)
