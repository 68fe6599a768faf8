"""Show a few seconds of drawing and text.

With no flags it runs on emulated glass with symbols, 14-segment glass and the 100x18 matrix.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import islice
from typing import Any

from ...device import find_variant
from ...device.device import Device
from ...emulation.emulator import emulator
from ...emulation.preview.monitor import Monitor
from ...wording import printable
from . import demo_dots, demo_segments, flags, opening

EXAMPLE = (
    "nxplcd demo --save out.gif\n  nxplcd demo --display pca8537 --interface i2c --panel vim878"
)
FRAME_SECONDS = 0.15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if args.display and not args.interface:
        note = f"this is an emulated {find_variant(args.display).name}"
        print(f"nxplcd: {note}; for a real one, add --interface i2c or spi", file=sys.stderr)
    args.interface = args.interface or "emulator"
    frames, args.max_frames = args.max_frames, None
    choices: list[dict[str, Any]] = [{}]
    if opening.is_emulated(args) and not args.display and not flags.own(args, "panel"):
        choices = [{"panel": "gdc0689"}, {"panel": "vim878"}, {}]
    with ExitStack() as stack:
        buses = [emulator(address=args.i2c_address) for _ in choices if opening.is_emulated(args)]
        monitors = []
        if buses:
            opening.warn_if_sharing(opening.keywords_from(args))
            monitors = [Monitor(buses, opening.live_output(args), flags.own(args, "save"))]
        for monitor in monitors:
            stack.enter_context(closing(monitor))
        devices = [
            stack.enter_context(opening.open_device(args, buses[n] if buses else None, **choice))
            for n, choice in enumerate(choices)
        ]
        for _ in islice(zip(*map(_play, devices), strict=True), frames):
            for monitor in monitors:
                monitor.update()
            time.sleep(FRAME_SECONDS)
    if flags.own(args, "save"):
        print(f"Saved {flags.own(args, 'save')}")


def _play(device: Device[Any]) -> Iterator[None]:
    glass = device.panel
    for needs in dict.fromkeys(field.needs for field in glass.fields.values() if field.needs):
        print(f"nxplcd: text does not work yet. This glass has {printable(needs)}", file=sys.stderr)
    pitches = [area.pitch for area in glass.areas.values()]
    is_one_plain_matrix = glass.is_matrix and pitches == [1]
    return demo_dots.play(device) if is_one_plain_matrix else demo_segments.play(device)
