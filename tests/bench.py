"""Wire bytes and host time, beside their baselines: make bench."""

import atexit
import os
import platform
import random
import shutil
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from itertools import cycle, islice, product
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import NamedTuple

import smbus2
from luma.core.interface import serial
from luma.core.render import canvas
from luma.lcd.device import st7567
from luma.oled.device import ssd1306
from PIL import Image, ImageDraw

import luma_nxplcd as lcd
from tests.support.minimum import fewest_bytes

from . import bench_start

FRAMES = 120
ROUNDS = 15
BYTE_US = 22.5  # nine clocks at 400 kHz
MESSAGE = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789   "
#: The kernel's own peak, since that of getrusage starts at the parent's.
DECODE = """
import sys, time
from luma_nxplcd.tools.cli import main
assert main(["decode", *sys.argv[1:]]) == 0
peak = open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]
print(time.process_time(), peak, file=sys.stderr)
"""


class Setup(NamedTuple):
    name: str
    chip: str
    settings: dict
    overhead: int  # address, control bytes and commands of one RAM message
    switch: int = 0  # bytes of a bank switch
    kind: str = "image"  # or "write", or "draw" for a canvas with draw.text


SETUPS = [
    Setup("100x18, image", "pca8539", {}, 4),
    Setup("VIM-878, image", "pca8537", {"panel": "vim878"}, 4, 3),
    Setup("VIM-878, write", "pca8537", {"panel": "vim878"}, 4, 3, "write"),
    Setup("VIM-878, draw.text", "pca8537", {"panel": "vim878"}, 4, 3, "draw"),
    Setup("100x18, write", "pca8539", {}, 4, kind="write"),
    Setup("100x18, draw.text", "pca8539", {}, 4, kind="draw"),
    Setup("six digits, static", "pcf85134", {"panel": "xygax_seg_i2c"}, 6, 3, "write"),
    Setup("60x3 matrix", "pca8534a", {"mux": 3}, 6),
    Setup("46x6 matrix", "pca8537", {"mux": 6}, 4),
    Setup("16 chips, 960x4", "pca8534a", {"cascade": 16}, 6),
]
WORKLOADS = ("clock", "counter", "marquee", "ball", "noise")


def text_of(workload, n, places, rng):
    if workload == "clock":
        return time.strftime("%H.%M.%S" if places < 9 else "%H:%M:%S", time.gmtime(45290 + n))
    if workload == "counter":
        return str(9950 + n)
    if workload == "marquee":
        return (MESSAGE * 20)[n % len(MESSAGE) :][:places]
    if workload == "ball":
        return " " * abs(n % (2 * places - 2) - places + 1) + "o"
    return "".join(rng.choices("0123456789ABCDEFHKMNWXZ*", k=places))


def frames_of(device, workload, kind="image", count=FRAMES * ROUNDS):
    rng = random.Random(1)
    fields = list(device.panel.fields.values())
    places = len(fields[0].digits) if fields else device.width // 4 + 1
    if kind != "image":
        places = len(fields[0].digits) if fields else device.width // 6
        return [text_of(workload, n, places, rng) for n in range(count)]
    frames = []
    for n in range(count):
        image = Image.new("1", device.size)
        draw = ImageDraw.Draw(image)
        if workload == "noise":
            image = noise(device.size, rng)
        elif workload == "ball":
            size = device.height // 3
            x, y = (
                abs(n * speed % (2 * room) - room)
                for speed, room in ((2, device.width - size - 1), (1, device.height - size - 1))
            )
            draw.ellipse((x, y, x + size, y + size), fill=1) if size > 1 else draw.point((x, y), 1)
        elif workload == "marquee" and not fields:
            draw.text((-(n % 228), 0), MESSAGE * 6, font=device.font, fill=1)
        else:
            draw.text((0, 0), text_of(workload, n, places, rng), font=device.font, fill=1)
        frames.append(image)
    return frames


def noise(size, rng):
    return Image.frombytes("1", size, rng.randbytes((size[0] + 7) // 8 * size[1]))


def stubbed_bus():
    smbus2.smbus2.ioctl = lambda *arguments: 0
    bus = smbus2.SMBus()
    bus.fd, bus.funcs = os.open(os.devnull, os.O_RDWR), smbus2.I2cFunc.I2C
    return bus


def open_device(setup, bus):
    return getattr(lcd, setup.chip)(bus, **setup.settings)


def action(setup, device):
    def draw_text(text):
        with canvas(device) as draw:
            draw.text((0, 0), text, font=device.font, fill="white")

    return {"image": device.display, "write": device.write, "draw": draw_text}[setup.kind]


def microseconds(*runs):
    """The time a frame of each (function, frames): the best of rounds that take turns.

    Each round has frames of its own, so that no cache sees noise twice.
    """
    best = [float("inf")] * len(runs)
    for turn in range(ROUNDS):
        for n, (show, everything) in enumerate(runs):
            count = len(everything) // ROUNDS
            frames = everything[turn * count : (turn + 1) * count]
            start = time.perf_counter()
            for frame in frames:
                show(frame)
            best[n] = min(best[n], (time.perf_counter() - start) / len(frames) * 1e6)
    return best


def bytes_sent(setup, frames):
    bus = stubbed_bus()
    device = open_device(setup, lcd.i2c(bus=bus))
    total = 0

    def count(fd, request, data):
        nonlocal total
        total += sum(1 + data.msgs[n].len for n in range(data.nmsgs))

    smbus2.smbus2.ioctl = count
    for frame in frames:
        action(setup, device)(frame)
    return total / len(frames)


def pages_shown(glass):
    """What the emulated chips show, as a stream of bits and its size for each page."""
    pages = []
    for model in glass.models:
        rows = model.outputs()
        if model.mux == 18:
            dots = b"".join(rows)
            bits = b"".join(b"\0\0\0" + dots[n : n + 5] for n in range(0, len(dots), 5))
            pages += [bits[:1024], bits[1024:2048], bits[2048:]]
        else:
            pages.append(bytes(bit for column in zip(*rows, strict=True) for bit in column))
    return [(sum(bit << n for n, bit in enumerate(page)), len(page)) for page in pages]


def baselines(setup, frames):
    """Bytes a frame for the whole frame, for one span in each page, and at the true minimum."""
    glass = lcd.emulator()
    device = open_device(setup, glass)
    thirds = device.mux == 18  # pages of one chip, which cost two bytes to select
    step, hard_end = 8 if thirds else device.mux, setup.overhead == 6

    def cover(dirty, size):
        return fewest_bytes(dirty, size, step, setup.overhead, hard_end)

    def span(dirty):
        return (1 << dirty.bit_length()) - (dirty & -dirty) if dirty else 0

    shown = hidden = pages_shown(glass)
    whole = sum(cover((1 << size) - 1, size) + 2 * thirds for _, size in shown) + setup.switch
    spans = least = 0
    selections = {2: 0}  # the fewest so far, by the page that is left selected
    for frame in frames:
        action(setup, device)(frame)
        pages = pages_shown(glass)
        if pages == shown:
            continue
        before = hidden if setup.switch else shown
        dirty = [(new ^ old, size) for (new, size), (old, _) in zip(pages, before, strict=True)]
        spans += sum(cover(span(d), size) + 2 * (thirds and d > 0) for d, size in dirty)
        least += sum(cover(*page) for page in dirty) + setup.switch
        spans += setup.switch
        if thirds:
            used = [n for n, (d, _) in enumerate(dirty) if d]
            selections = {
                end: min(
                    cost + len(used) - (start in used and (start != end or len(used) == 1))
                    for start, cost in selections.items()
                )
                for end in used
            }
        shown, hidden = pages, shown
    least += 2 * min(selections.values())
    device.cleanup()
    return whole, spans / len(frames), least / len(frames)


def table(*rows):
    head, *body = rows
    for row in (head, ["---"] * len(head), *body):
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def workloads():
    cases, runs, rows = list(product(SETUPS, WORKLOADS)), [], []
    for setup, workload in cases:
        device = open_device(setup, lcd.i2c(bus=stubbed_bus()))
        runs.append((action(setup, device), frames_of(device, workload, setup.kind)))
    for (setup, workload), run, host in zip(cases, runs, microseconds(*runs), strict=True):
        frames = run[1][:FRAMES]
        sent = bytes_sent(setup, frames)
        whole, span, least = baselines(setup, frames)
        rows.append(
            [
                *(setup.name, workload, f"{sent:.1f}", f"{least:.1f}", f"{sent / least:.3f}"),
                *(f"{span:.1f}", whole, f"{host:.0f}", f"{host / whole / BYTE_US:.1%}"),
                *(f"{1e6 / (sent * BYTE_US * slower):.0f}" for slower in (4, 1)),
            ]
        )
    head = "Glass,Workload,Bytes,Minimum,Ratio,One span,Whole,Host µs,Share,100 kHz,400 kHz"
    table(head.split(","), *rows)


def beside_luma():
    def luma_i2c():
        interface = serial.i2c(bus=stubbed_bus())
        interface._managed, interface._i2c_msg_write = True, smbus2.i2c_msg.write  # as for a port
        return interface

    devices = {
        "pca8539": lcd.pca8539(lcd.i2c(bus=stubbed_bus())),
        "luma.oled ssd1306": ssd1306(luma_i2c()),
        "luma.lcd st7567": st7567(luma_i2c(), gpio=serial.noop()),
        "200 drawn elements": drawn_glass(),
    }
    rng = random.Random(1)
    times = microseconds(
        *(
            (d.display, [noise(d.size, rng) for _ in range(FRAMES * ROUNDS)])
            for d in devices.values()
        )
    )
    each = [1000 * t / (d.width * d.height) for t, d in zip(times, devices.values(), strict=True)]
    table(
        ["Driver, on noise", "µs a frame", "ns a pixel", "Against pca8539"],
        *(
            [name, f"{total:.0f}", f"{ns:.1f}", f"{ns / each[0]:.1f}"]
            for name, total, ns in zip(devices, times, each, strict=True)
        ),
    )


def drawn_glass():
    """200 drawn elements: 25 digits with their points, in five rows."""
    strokes = {"A": (2, 0, 10, 3), "G": (2, 13, 10, 3), "D": (2, 26, 10, 3), "DP": (16, 27, 2, 2)}
    strokes |= {"F": (0, 3, 3, 10), "B": (11, 3, 3, 10), "E": (0, 16, 3, 10), "C": (11, 16, 3, 10)}
    shapes = [
        f'<rect id="{n + 1}{name}" data-seg="{2 * n + k // 4}" data-com="{k % 4}" rx="1"'
        f' x="{n % 5 * 20 + x}" y="{n // 5 * 34 + y}" width="{width}" height="{height}"/>'
        for n in range(25)
        for k, (name, (x, y, width, height)) in enumerate(strokes.items())
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "glass.svg").write_text(f"<svg>{''.join(shapes)}</svg>")
        return lcd.pca8534a(lcd.i2c(bus=stubbed_bus()), panel=Path(folder, "glass.svg"))


def reading():
    """Frames for the VIM-878 in the glass view. No text comes twice, unless that is its name."""
    count = FRAMES * ROUNDS
    devices = [lcd.pca8537(lcd.i2c(bus=stubbed_bus()), panel="vim878") for _ in range(7)]
    devices.append(lcd.pca8537(lcd.i2c(bus=stubbed_bus()), panel="vim878", fit=(128, 64)))
    size, own = devices[0].size, devices[0].font

    def text(place, words, size=size, **keywords):
        image = Image.new("1", size)
        ImageDraw.Draw(image).text(place, words, fill=1, **keywords)
        return image

    clock = [text_of("clock", n, 9, None) for n in range(count)]
    cases = {
        "a clock in Pillow's font": [text((0, 0), words) for words in clock],
        "an unchanged text": [text((0, 0), clock[0])] * count,
        "scrolling text": [text((-(n % 300), 0), MESSAGE * 2) for n in range(count)],
        "a clock in the device's font": [text((0, 0), words, font=own) for words in clock],
        "that, aligned right": [text((size[0], 0), w, font=own, anchor="ra") for w in clock],
        "a ball": frames_of(devices[0], "ball"),
        "random pixels": frames_of(devices[0], "noise"),
        "four changing lines on 128x64": [
            text((0, 0), f"{words}\nCPU {n % 97}%\nMem {n * 7} MB\n{n / 10} °C", size=(128, 64))
            for n, words in enumerate(clock)
        ],
    }
    times = microseconds(*zip((d.display for d in devices), cases.values(), strict=True))
    rows = ([name, f"{host:.0f}"] for name, host in zip(cases, times, strict=True))
    table(["On the canvas", "Host µs"], *rows)


def scaling():
    chips = (1, 2, 4, 8, 16)
    devices = [lcd.pca8534a(lcd.i2c(bus=stubbed_bus()), cascade=n) for n in chips]
    times = microseconds(*((device.display, frames_of(device, "noise")) for device in devices))
    each = (f"{1000 * total / (240 * n):.0f}" for total, n in zip(times, chips, strict=True))
    table(["Chips in the cascade", *chips], ["ns an element, on noise", *each])

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{digits}.csv") for digits in (16, 160)]
        for path in paths:
            rows = [
                f"{2 * n - 1},{n}D,{n}E,{n}G,{n}F\n{2 * n},{n}DP,{n}C,{n}B,{n}A"
                for n in range(1, int(path.stem) + 1)
            ]
            path.write_text("\n".join(["pin,COM1,COM2,COM3,COM4", *rows]))
        small, large = microseconds(*((lcd.Panel.load, [path] * 3 * ROUNDS) for path in paths))
    table(
        ["Elements in a pin table", 128, 1280, "Ratio"],
        ["ms to load", f"{small / 1000:.1f}", f"{large / 1000:.1f}", f"{large / small:.1f}"],
    )


def start_up():
    table(*bench_start.start_up())


def decoding():
    """A clock on a PCF8576, as lines of hex. Each message changes the picture."""
    glass = lcd.emulator()
    device = lcd.pcf8576(glass, panel="gdc0689")
    for second in range(400):
        device.write(second, "bottom")
    lines = [f"38: {message.hex(' ')}\n" for message in glass.messages]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "capture.txt")
        for count in (10_000, 1_000_000):
            with path.open("w") as file:
                file.writelines(islice(cycle(lines), count))
            command = [sys.executable, "-c", DECODE, path, "--panel", "gdc0689", "--json"]
            told = subprocess.run(command, stdout=DEVNULL, stderr=PIPE, check=True).stderr
            seconds, kilobytes = map(float, told.split()[-2:])
            rows.append([f"{count:,}", f"{count / seconds:,.0f}", f"{kilobytes / 1000:.0f}"])
    table(["Messages in the capture", "Decoded in a second", "Peak MB"], *rows)


def main():
    cpu = [s for s in Path("/proc/cpuinfo").read_text().splitlines() if s.startswith("model name")]
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("Pillow", "smbus2", "luma.oled", "luma.lcd")
    )
    print(cpu[0].partition(": ")[2] if cpu else platform.machine(), end=", ")
    print(f"Python {platform.python_version()}, {libraries}\n")
    # With a folder, each frame pays for the lock and the record, as on a real port.
    folder = os.environ["NXPLCD_STATE_DIR"] = tempfile.mkdtemp(dir="/dev/shm")
    atexit.register(shutil.rmtree, folder)  # after the devices' own exit hooks
    for part in (workloads, reading, beside_luma, scaling, start_up, decoding):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()


if __name__ == "__main__":
    main()
