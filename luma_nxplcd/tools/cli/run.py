"""Run a luma script, unmodified, on one of these chips.

The flags before SCRIPT choose our device, which stands in for whichever display the script opens.
The words after SCRIPT are the script's own. If it is built on luma.core.cmdline, our flags may go
there instead.
"""

import argparse
import logging
import runpy
import sys
from pathlib import Path

from ...chips.variants import VARIANTS
from ...errors import ArgumentError
from . import flags, opening, patches
from .stand_in import Stage

EXAMPLE = "nxplcd run --interface emulator --panel vim878 silly_clock.py"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.allow_abbrev = False  # or a flag of the script could be taken for the start of several
    flags.add_device_arguments(parser)
    parser.add_argument("words", nargs=argparse.PARSER, metavar="SCRIPT")


def run(args: argparse.Namespace) -> None:
    name, *words = args.words[1:] if args.words[0] == "--" else args.words
    script = Path(name)
    if not script.is_file():
        raise ArgumentError(f"there is no script {script}; check the path")
    stage = _stage_for(args) if _has_our_flags(args) else None
    if stage:
        patches.patch_displays(stage)
    else:
        patches.patch_cmdline()
        words = words[1:] if words[:1] == ["--"] else words
        if {"--panel", "emulator", *VARIANTS} & {part for own in words for part in own.split("=")}:
            patches.warn_of_other_displays()
    sys.argv = [str(script), *words]
    sys.path.insert(0, str(script.resolve().parent))  # as Python does for a script
    try:
        runpy.run_path(str(script), run_name="__main__")
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("luma."):
            raise
        package = ".".join(str(error.name).split(".")[:2])
        cure = "pip install" if package == error.name else "install another version of"
        raise ArgumentError(f"{script} needs {error.name}; {cure} {package}") from error
    if stage and not stage.old:
        print(f"nxplcd: {script} has ended, and opened no luma display", file=sys.stderr)


def _has_our_flags(args: argparse.Namespace) -> bool:
    parser = flags.Parser(prog="run")
    flags.add_device_arguments(parser)
    return not vars(parser.parse_args([])).items() <= vars(args).items()


def _stage_for(args: argparse.Namespace) -> Stage:
    logging.getLogger("luma_nxplcd").setLevel(logging.INFO)  # a script may log at DEBUG
    opening.warn_if_unseen(args)
    return Stage(opening.open_device(args), has_fit=bool(flags.own(args, "fit")))
