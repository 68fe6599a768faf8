"""Start a chip again that has lost power, with the picture of those who share it.

Give the same flags as they have.
"""

import argparse

from . import flags, opening

EXAMPLE = "nxplcd resync --display pca8537 --panel gdc0689"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> None:
    with opening.open_device(args, share=True) as device:
        device.resync()
