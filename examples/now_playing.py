"""A music player on the 100x18 matrix: a title that scrolls, the time played and a progress bar."""

import sys
import time
from itertools import cycle

from luma.core.render import canvas

from luma_nxplcd import get_device

SECONDS_BY_TITLE = {
    "Dvořák: Humoreska": 190,
    "Чайковский: Вальс цветов": 410,
    "Θεοδωράκης: Ζορμπάς": 260,
}

with get_device(display="pca8539") as device:
    if not device.panel.is_matrix or device.height < 17:
        sys.exit("now_playing.py: this needs a dot matrix of two lines, such as a PCA8539's")
    for title, length in cycle(SECONDS_BY_TITLE.items()):
        device.marquee(f"♫ {title}", line=0)  # the canvas leaves this line alone
        for played in range(length):
            minutes, seconds = divmod(played, 60)
            with canvas(device) as draw:
                draw.text((0, 10), f"▶ {minutes}:{seconds:02}", font=device.font, fill="white")
                left, right = 40, device.width - 1
                reached = left + (right - left) * played // length
                draw.rectangle((left, 11, right, 15), outline="white")
                draw.rectangle((left, 11, reached, 15), fill="white")
            time.sleep(1)
