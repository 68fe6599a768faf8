"""Find the wiring of unknown glass, and write a panel file.

It lights elements and asks what you see. At any question, type help, undo, skip or quit.
Each answer is saved at once, and the same command goes on where you stopped.
It never overwrites a panel file that it did not write, or that you have edited since.
With --camera or --photos, it finds the wiring and the shapes from photographs instead.
With --from, it starts from a pin table or panel, and asks only about its doubts.
To practise, add --interface emulator and a --panel to stand in for the glass.
"""

import argparse
from pathlib import Path
from typing import Any

from ...device import find_variant
from ...device.device import Device
from ...emulation.emulator import emulator
from ...errors import ArgumentError
from ...glass.glass import chips_of
from ...panel.description import load_description
from ...panel.panel import Panel, as_panel
from ...wording import printable
from ..mapping.base import Session
from ..mapping.camera.album import Album
from ..mapping.camera.practice import PracticeCamera
from ..mapping.camera.shooting import CameraCommand
from ..mapping.dialogue.course import converse
from ..mapping.dialogue.pages import COMMANDS
from ..mapping.dialogue.photographer import Photographer, Stopped
from ..mapping.dialogue.questions import Dialogue
from ..mapping.dialogue.result import Result
from ..mapping.dialogue.studio import Studio, choose_subject
from ..mapping.doubts.session import DoubtSession, fingerprint
from ..mapping.progress import Progress
from ..mapping.session import WiringSession
from . import cascade, flags, opening

EXAMPLE = (
    "nxplcd map radio.toml --display pca8537\n"
    '  nxplcd map radio.toml --display pca8537 --camera "rpicam-still -n -o {}"\n'
    "  nxplcd map meter.toml --from meter.csv --display pcf8576\n"
    "  nxplcd map practice.toml --display pca8537 --interface emulator --panel s401m16kr"
)
_WHICH_CHIP = f"say which chip with --display: {flags.EVERY_CHIP}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.toml", help="the panel file to write")
    parser.add_argument(
        "--step",
        action="store_true",
        help="light one element at a time, and ask nothing else; --mux is then the chip's highest"
        " by default",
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
    group = parser.add_argument_group("by photographs")
    either = group.add_mutually_exclusive_group().add_argument
    either("--camera", metavar='"COMMAND {}"', help="writes a .jpg to {}; runs with no shell")
    either("--photos", type=Path, metavar="DIR", help="you take them, and copy them there")
    group.add_argument(
        "--settle",
        type=flags.seconds,
        default=0.5,
        metavar="SECONDS",
        help="the wait before each picture; default: 0.5",
    )
    group.add_argument(
        "--turn",
        type=int,
        choices=(0, 90, 180, 270),
        help="degrees clockwise that stand the photographed glass upright; default: it is found."
        " Your choice is remembered",
    )
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keywords = opening.keywords_from(args)
    bus = None
    if opening.is_emulated(args):
        bus = emulator(address=args.i2c_address, save=flags.own(args, "save"))
    elif "panel" in keywords:
        raise ArgumentError("--panel is the glass to practise on; add --interface emulator")
    if args.camera is not None or args.photos is not None:
        return _by_photographs(args, keywords, bus)
    if args.turn is not None:
        raise ArgumentError("--turn is for photographs; add --camera or --photos, or leave it out")
    if args.from_panel is not None:
        return _by_questions(args, _doubt_session(args, keywords, bus), bus)
    return _by_questions(args, _wiring_session(args, keywords, bus), bus)


def _by_questions(args: argparse.Namespace, session: Session, bus: emulator | None) -> int:
    try:
        print(COMMANDS)
        return converse(Dialogue(session, bus, args.step), yes=args.yes or args.step)
    finally:
        session.device.cleanup()


def _wiring_session(
    args: argparse.Namespace, keywords: dict[str, Any], bus: emulator | None
) -> Session:
    if not args.display and "panel" not in keywords:
        raise ArgumentError(_WHICH_CHIP)
    # It is read once, though the device is opened anew for each mux.
    stand_in = as_panel(keywords["panel"]) if "panel" in keywords else None
    variant = opening.choose_variant(args, None, stand_in)
    progress = Progress.open(args.out, variant.name, flags.own(args, "mux"))
    keywords = keywords | cascade.look_for(args, variant, keywords, needed=1)

    def open_device(mux: int | None) -> Device[Any]:
        if mux is None or (stand_in and mux < stand_in.mux):  # the latter after a wrong answer
            mux = max(variant.segments)
        return opening.open_chip(args, variant, keywords | {"panel": stand_in, "mux": mux}, bus)

    return WiringSession(progress, open_device, guided=not args.step)


def _doubt_session(
    args: argparse.Namespace, keywords: dict[str, Any], bus: emulator | None
) -> Session:
    if args.step:
        raise ArgumentError("--step asks about every element, and --from only about some; use one")
    source = Panel.quietly(load_description(args.from_panel))
    glass = as_panel(keywords.get("panel", source))
    variant = opening.choose_variant(args, None, glass)
    progress = Progress.open(args.out, variant.name, None, fingerprint(source))
    keywords = keywords | cascade.look_for(args, variant, keywords, chips_of(glass))
    device = opening.open_chip(args, variant, keywords | {"panel": glass}, bus)
    try:
        return DoubtSession(progress, source, device)
    except BaseException:
        device.cleanup()
        raise


def _by_photographs(
    args: argparse.Namespace, keywords: dict[str, Any], bus: emulator | None
) -> int:
    if args.step:
        raise ArgumentError("--step asks questions, and takes no photographs; leave one out")
    album = Album(args.photos or Path(f"{args.out}.photos"))
    album.check_ours(args.out)
    command = CameraCommand(args.camera) if args.camera is not None and not bus else None
    source = None if args.from_panel is None else Panel.quietly(load_description(args.from_panel))
    studio = _studio(args, keywords, bus, album, source)
    album.begin(studio.subject)
    if args.turn is not None:
        album.quarters = args.turn // 90
    photographer = Photographer(album, studio)
    try:
        if command:
            reading = photographer.by_camera(command, args.settle)
        elif studio.practice and not (args.photos and any(args.photos.glob("*"))):
            print(printable(f"Practice: photographing the emulator into {album.folder}"))
            reading = photographer.by_camera(PracticeCamera(studio.practice.image), settle=0)
        else:
            reading = photographer.by_phone(may_ask=not args.yes)
        result = Result(args.out, album, studio, source, reading, may_ask=not args.yes)
        return converse(result, args.yes)
    except Stopped as stop:
        print(printable(str(stop)))
        return 0
    finally:
        studio.close()


def _studio(
    args: argparse.Namespace,
    keywords: dict[str, Any],
    bus: emulator | None,
    album: Album,
    source: Panel | None,
) -> Studio:
    stand_in = source if bus else None
    if "panel" in keywords:
        stand_in = as_panel(keywords["panel"])
    if bus and not stand_in and args.camera is not None:
        raise ArgumentError("say which chip with --display; or to practise, add a --panel")
    if album.subject and not args.display:
        variant = find_variant(album.subject.chip)
    elif args.display or stand_in:
        variant = opening.choose_variant(args, None, stand_in)
    else:
        raise ArgumentError(_WHICH_CHIP)
    noted = album.subject.chips if album.subject else None
    if args.display:
        found = cascade.look_for(args, variant, keywords, noted or chips_of(source))
        # Photographs that were begun with fewer chips go on with as many.
        keywords = keywords | {name: units[:noted] for name, units in found.items()}
    subject = choose_subject(variant, keywords, album.subject, source, stand_in)

    def open_device(mux: int) -> Device[Any]:
        own = {"panel": stand_in, "mux": max(mux, stand_in.mux if stand_in else 0)}
        chips = {"cascade": subject.chips} if subject.chips > 1 else {}
        return opening.open_chip(args, variant, chips | keywords | own, bus)

    if stand_in:
        return Studio(variant, subject, open_device, practice=bus)
    # With no chip named, there are only photographs to read.
    return Studio(variant, subject, open_device if args.display else None, practice=None)
