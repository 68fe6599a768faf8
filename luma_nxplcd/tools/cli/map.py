"""Find the wiring of unknown glass, and write a panel file.

It lights elements and asks what you see. At any question, type help, undo, skip or quit.
Each answer is saved at once, and the same command goes on where you stopped.
With --camera or --photos, it finds the wiring and the shapes from photographs instead.
With --from, it starts from a pin table or panel, and asks only about its doubts.
To practise, add --interface emulator and a --panel to stand in for the glass.
"""

import argparse
from pathlib import Path
from typing import Any

from ...chips.variants import VARIANTS
from ...device.device import Device
from ...emulation.emulator import emulator
from ...errors import ArgumentError
from ...panel.description import load_description
from ...panel.panel import Panel, as_panel
from ...wording import listing
from ..mapping.dialogue.questions import Dialogue
from ..mapping.doubts.session import DoubtSession, fingerprint
from ..mapping.progress import Progress
from ..mapping.session import Session
from . import flags, map_camera, opening

EXAMPLE = (
    "nxplcd map radio.toml --display pca8537 --vlcd 3.6\n"
    '  nxplcd map radio.toml --display pca8537 --camera "rpicam-still -n -o {}"\n'
    "  nxplcd map meter.toml --from meter.csv --display pcf8576\n"
    "  nxplcd map practice.toml --display pca8537 --interface emulator --panel s401m16kr"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.toml", help="the panel file to write")
    parser.add_argument(
        "--step", action="store_true", help="light one element at a time, and ask nothing else"
    )
    parser.add_argument(
        "--from",
        dest="from_panel",
        metavar="PANEL",
        help="start from a pin table, panel file or built-in name, and ask only about its doubts",
    )
    parser.add_argument(
        "--yes", action="store_true", help="accept the result with no closing question"
    )
    map_camera.add_arguments(parser)
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keywords = opening.keywords_from(args)
    bus = None
    if opening.is_emulated(args):
        bus = emulator(address=args.i2c_address, save=flags.own(args, "save"))
    elif "panel" in keywords:
        raise ArgumentError("--panel is the glass to practise on; add --interface emulator")
    if args.camera is not None or args.photos is not None:
        return map_camera.run(args, keywords, bus)
    if args.from_panel is not None:
        return _settle_doubts(args, keywords, bus)
    if not args.display and "panel" not in keywords:
        raise ArgumentError(f"say which chip with --display: {listing(VARIANTS)}")
    # It is read once, though the device is opened anew for each mux.
    stand_in = as_panel(keywords["panel"]) if "panel" in keywords else None
    variant = opening.choose_variant(args, None, stand_in)
    progress = Progress.open(args.out, variant.name, flags.own(args, "mux"))

    def open_device(mux: int | None) -> Device[Any]:
        if mux is None or (stand_in and mux < stand_in.mux):  # the latter after a wrong answer
            mux = max(variant.segments)
        return opening.open_chip(args, variant, keywords | {"panel": stand_in, "mux": mux}, bus)

    session = Session(progress, open_device, guided=not args.step)
    try:
        return Dialogue(session, bus, step=args.step, yes=args.yes).run()
    finally:
        session.device.cleanup()


def _settle_doubts(args: argparse.Namespace, keywords: dict[str, Any], bus: emulator | None) -> int:
    if args.step:
        raise ArgumentError("--step asks about every element, and --from only about some; use one")
    source = Panel.quietly(load_description(args.from_panel))
    glass = as_panel(keywords.get("panel", source))
    variant = opening.choose_variant(args, None, glass)
    progress = Progress.open(args.out, variant.name, None, fingerprint(source))
    device = opening.open_chip(args, variant, keywords | {"panel": glass}, bus)
    try:
        return Dialogue(DoubtSession(progress, source, device), bus, yes=args.yes).run()
    finally:
        device.cleanup()
