"""Put a picture on the glass, and leave it there. Animations play.

Bright pixels light; for dark artwork add --invert. Transparent ones never do.
"""

import argparse
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageOps, ImageSequence

from ... import checks
from ...errors import ArgumentError
from ...render.pixels.brightness import to_grey
from ...render.pixels.squeeze import centred, size_inside
from ...storage import files
from ...wording import printable
from . import flags, opening

EXAMPLE = "nxplcd image logo.png --display pca8539 --invert"
DEFAULT_FRAME_MS = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="anything that Pillow opens")
    method = parser.add_mutually_exclusive_group().add_argument
    method("--threshold", type=int, default=128, metavar="0-255", help="default: 128")
    method("--dither", action="store_true", help="show greys as patterns")
    add("--invert", action="store_true", help="light the dark pixels")
    add("--loop", action="store_true", help="play an animation until stopped")
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> None:
    checks.whole("--threshold", args.threshold, 0, 255)
    next(_frames(args.file, args.invert))  # so that a bad file leaves the glass alone
    files.inputs.add(files.identity(args.file))
    with opening.open_device(args) as device:
        device.persist = True
        has_lit = False
        while True:
            pause = 0.0
            for frame, pause in _frames(args.file, args.invert):
                device.display(_bilevel(frame, device.size, args))
                has_lit = has_lit or bool(device.internals.state.picture)
                time.sleep(pause)
            if not has_lit:
                print(f"nxplcd: {_why_blank(args, device.size)}", file=sys.stderr)
            if not (args.loop and pause and has_lit):
                return


def _why_blank(args: argparse.Namespace, size: tuple[int, int]) -> str:
    shade, other_way = ("dark", "leave --invert out") if args.invert else ("bright", "add --invert")
    return (
        f"the glass is blank: at {size[0]}x{size[1]}, no part of {printable(str(args.file))} is"
        f" {shade} enough; {other_way}, lower --threshold, or use --dither"
    )


def _frames(path: Path, invert: bool) -> Iterator[tuple[Image.Image, float]]:
    """Each frame upright and in greys, with the seconds that it stays."""
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(path)
        with image:
            # The pages of a TIFF and the previews in a camera's JPEG are not an animation.
            animated = getattr(image, "is_animated", False) and image.format not in ("TIFF", "MPO")
            for frame in ImageSequence.Iterator(image) if animated else [image]:
                upright = ImageOps.exif_transpose(frame) or frame
                upright.format = frame.format  # it tells how many bits mode "I" has
                pause = (frame.info.get("duration") or DEFAULT_FRAME_MS) / 1000 if animated else 0
                yield to_grey(upright, invert), pause
    except Exception as error:  # Pillow's decoders raise many kinds
        reason = getattr(error, "strerror", None) or error
        raise ArgumentError(f"cannot open {path} as a picture: {reason}") from error


def _bilevel(grey: Image.Image, size: tuple[int, int], args: argparse.Namespace) -> Image.Image:
    grey = grey.resize(size_inside(grey.size, size), Image.Resampling.BOX)
    if args.dither:
        return centred(grey.convert("1"), size)
    levels = [255 if level >= args.threshold else 0 for level in range(256)]
    return centred(grey.point(levels, "1"), size)
