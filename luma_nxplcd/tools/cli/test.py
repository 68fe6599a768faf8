"""Light test patterns, to check a new board.

All on, two checkerboards, then each backplane and each segment output in turn.
A chip that can be read is then read back, and the result is printed.
The status is 1 if one of those checks fails.
On a chip that has a subaddress, it first finds the --cascade to use.
"""

import argparse
import time
from typing import Any

from ...device.controller import Controller
from ...glass.glass import chips_of
from ...glass.parts import Point
from ...panel.panel import as_panel
from . import cascade, flags, opening, read_back
from .checklist import checklist

EXAMPLE = "nxplcd test --display pca8537 --mux 4"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--delay", type=flags.seconds, default=1.0, help="seconds a pattern; default: 1"
    )
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keywords = opening.keywords_from(args)
    panel = None if keywords.get("panel") is None else as_panel(keywords["panel"])
    variant = opening.choose_variant(args, None, panel)
    keywords |= cascade.look_for(args, variant, keywords, chips_of(panel))
    with opening.open_chip(args, variant, keywords | {"panel": panel}) as device:
        controller = device.internals
        fitting = controller.fitting
        cells = sorted(fitting.outputs if fitting.is_bare else fitting.places)
        even = [cell for cell in cells if sum(cell) % 2 == 0]
        odd = [cell for cell in cells if sum(cell) % 2 == 1]
        whole_patterns = {"All on": cells, "Checkerboard 1": even, "Checkerboard 2": odd}
        for name, lit in whole_patterns.items():
            print(name, flush=True)
            controller.light_outputs(lit)
            time.sleep(args.delay)

        backplanes: dict[str, list[Point]] = {f"BP{number}": [] for number in range(device.mux)}
        segments: dict[str, list[Point]] = {}
        for segment, backplane in cells:
            backplanes[f"BP{backplane}"].append((segment, backplane))
            segments.setdefault(f"S{segment}", []).append((segment, backplane))
        _sweep(controller, backplanes, args.delay)
        _sweep(controller, segments, args.delay)
        has_passed = read_back.report(controller, [even, odd])
    print(f"\n{checklist(variant, controller.bus.is_spi)}")
    return 0 if has_passed else 1


def _sweep(controller: Controller[Any], patterns: dict[str, list[Point]], delay: float) -> None:
    """Each in turn, in four delays at most."""
    for name, lit in patterns.items():
        print(name, end=" ", flush=True)
        controller.light_outputs(lit)
        time.sleep(delay * min(1, 4 / len(patterns)))
    print()
