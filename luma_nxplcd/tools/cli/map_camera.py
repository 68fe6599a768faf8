"""``nxplcd map`` with ``--camera`` or ``--photos``: what to photograph, and with what."""

import argparse
from pathlib import Path
from typing import Any

from ... import checks
from ...chips.variants import VARIANTS, Variant
from ...device import find_variant
from ...device.device import Device
from ...emulation.emulator import emulator
from ...errors import ArgumentError
from ...panel.description import load_description
from ...panel.panel import Panel, as_panel
from ...wording import listing, printable
from ..mapping.camera.album import Album, Subject
from ..mapping.camera.plan import Plan
from ..mapping.camera.practice import PracticeCamera
from ..mapping.camera.shooting import CameraCommand
from ..mapping.dialogue.photographer import Photographer, Stopped
from ..mapping.dialogue.result import Bench, Result
from . import flags, opening


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("by photographs")
    either = group.add_mutually_exclusive_group().add_argument
    either("--camera", metavar='"COMMAND {}"', help="takes a picture, and writes it to {}")
    either("--photos", type=Path, metavar="DIR", help="you take them, and copy them there")
    group.add_argument(
        "--settle",
        type=flags.seconds,
        default=0.5,
        metavar="SECONDS",
        help="the wait before each picture; default: 0.5",
    )


def run(args: argparse.Namespace, keywords: dict[str, Any], practice: emulator | None) -> int:
    if args.step:
        raise ArgumentError("--step asks questions, and takes no photographs; leave one out")
    album = Album(args.photos or Path(f"{args.out}.photos"))
    album.check_ours(args.out)
    command = CameraCommand(args.camera) if args.camera is not None and not practice else None

    source = None if args.from_panel is None else Panel.quietly(load_description(args.from_panel))
    stand_in = as_panel(keywords["panel"]) if "panel" in keywords else source if practice else None
    if practice and not stand_in and args.camera is not None:
        raise ArgumentError("say which chip with --display; or to practise, add a --panel")
    variant, subject = _subject(args, keywords, album, source, stand_in)
    album.begin(subject)
    segments = variant.segments[subject.mux] * subject.chips
    plan = Plan([(segment, plane) for segment in range(segments) for plane in range(subject.mux)])

    def open_device(mux: int) -> Device[Any]:
        own = {"panel": stand_in, "mux": max(mux, stand_in.mux if stand_in else 0)}
        cascade = {"cascade": subject.chips} if subject.chips > 1 else {}
        return opening.open_chip(args, variant, cascade | keywords | own, practice)

    # With no chip named, and nothing to practise on, there are only photographs to read.
    bench = Bench(open_device if args.display or stand_in else None, practice if stand_in else None)
    photographer = Photographer(plan, album, lambda: bench.device(subject.mux))
    try:
        if command:
            reading = photographer.by_camera(command, args.settle)
        elif practice and stand_in and not (args.photos and any(args.photos.glob("*"))):
            print(printable(f"Practice: photographing the emulator into {album.folder}"))
            reading = photographer.by_camera(PracticeCamera(practice.image), settle=0)
        else:
            reading = photographer.by_phone(may_ask=not args.yes)
        return Result(args.out, album, variant, subject, bench, source).finish(reading, args.yes)
    except Stopped as stop:
        print(printable(str(stop)))
        return 0
    finally:
        bench.close()


def _subject(
    args: argparse.Namespace,
    keywords: dict[str, Any],
    album: Album,
    source: Panel | None,
    stand_in: Panel | None,
) -> tuple[Variant, Subject]:
    """What the flags leave open comes from the photographs' note, or from the panel."""
    noted = album.subject
    if not (args.display or noted or stand_in):
        raise ArgumentError(f"say which chip with --display: {listing(VARIANTS)}")
    if noted and not args.display:
        variant = find_variant(noted.chip)
    else:
        variant = opening.choose_variant(args, None, stand_in)
    modes = list(variant.segments)

    mux, is_known = keywords.get("mux"), True
    if mux is None and noted and noted.chip == variant.name:
        mux, is_known = noted.mux, noted.is_mux_known
    elif mux is None and source:
        mux = next((mode for mode in modes if mode >= source.mux), source.mux)
    elif mux is None:
        mux, is_known = modes[-1], False
    if mux not in modes:
        raise ArgumentError(f"the {variant.name} has {listing(modes)} backplanes, not {mux!r}")

    glass = source or stand_in
    chips = 1 + max(element.chip for element in glass.elements) if glass else 1
    cascade = keywords.get("cascade", noted.chips if noted else chips)
    chips = len(cascade) if isinstance(cascade, list) else cascade
    return variant, Subject(variant.name, mux, checks.whole("cascade", chips, 1, 16), is_known)
