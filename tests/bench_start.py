"""The CPU time of whole programs that show one text, beside luma's SSD1306: make bench."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile

RUNS = 41
#: The real smbus2 on a port that takes everything. Reads give zeros.
NO_HARDWARE = """
import os, types, smbus2.smbus2 as smbus
smbus.os = types.SimpleNamespace(open=lambda *_: os.open(os.devnull, 2), close=os.close, O_RDWR=2)
smbus.ioctl = lambda fd, request, data: request == 0x0705 and setattr(data, "value", 0xEFF0009)
"""
PROGRAMS = {
    "luma.oled's SSD1306, with `draw.text`": """
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
device = ssd1306(i2c(port=1))
with canvas(device) as draw:
    draw.text((0, 0), "21.5 C", fill="white")
""",
    "`draw.text` on vim878": """
from luma.core.render import canvas
from luma_nxplcd import i2c, pca8537
device = pca8537(i2c(port=1), panel="vim878", vlcd=3.6)
with canvas(device) as draw:
    draw.text((0, 0), "21.5 °C", fill="white")
""",
    "`write` on vim878": """
from luma_nxplcd import i2c, pca8537
pca8537(i2c(port=1), panel="vim878", vlcd=3.6).write("21.5 C")
""",
    "`write` on the PCA8539": """
from luma_nxplcd import i2c, pca8539
pca8539(i2c(port=1), vlcd=9).write("21.5 C")
""",
    "`nxplcd text` on vim878": """
from luma_nxplcd.tools.cli import main
main(["text", "21.5 C", "--display", "pca8537", "--panel", "vim878", "--vlcd", "3.6"])
""",
}


def cpu_milliseconds(program, folder):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return 1000 * (usage.ru_utime + usage.ru_stime)

    # Compiled once, as an installed package is.
    command = [sys.executable, "-E", "-X", f"pycache_prefix={folder}", "-c", NO_HARDWARE + program]
    before = used()
    subprocess.run(command, check=True, env=os.environ | {"NXPLCD_STATE_DIR": folder})
    return used() - before


def start_up():
    """Rows of a table: the median of runs that take turns."""
    with tempfile.TemporaryDirectory() as folder:
        runs = [[cpu_milliseconds(p, folder) for p in PROGRAMS.values()] for _ in range(1 + RUNS)]
    times = [statistics.median(column) for column in zip(*runs[1:], strict=True)]
    rows = zip(PROGRAMS, times, strict=True)
    return [
        ["A program that shows one text", "CPU ms", "Against the first"],
        *([name, f"{time:.0f}", f"{time / times[0]:.2f}"] for name, time in rows),
    ]
