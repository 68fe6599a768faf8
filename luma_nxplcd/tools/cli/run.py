"""Run a script that is built on luma.core.cmdline, unmodified.

The flags after SCRIPT are the script's, with these chips and flags added.
To list them: nxplcd run SCRIPT --help
"""

import argparse
import runpy
import sys
from pathlib import Path

from ...errors import ArgumentError
from .luma_cmdline import patch_cmdline

EXAMPLE = "nxplcd run maze.py --display pca8539 --interface emulator"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", type=Path, metavar="SCRIPT")
    parser.add_argument("flags", nargs=argparse.REMAINDER, metavar="FLAGS").required = False


def run(args: argparse.Namespace) -> None:
    if not args.script.is_file():
        raise ArgumentError(f"there is no script {args.script}; check the path")
    patch_cmdline()
    sys.argv = [str(args.script), *args.flags]
    sys.path.insert(0, str(args.script.resolve().parent))  # as Python does for a script
    runpy.run_path(str(args.script), run_name="__main__")
