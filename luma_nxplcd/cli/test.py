"""Light test patterns, to check a new board.

All on, two checkerboards, then each backplane and each segment output in turn.
"""

import argparse
import time

from . import options

EXAMPLE = "nxplcd test --display pca8537 --mux 4 --vlcd 3.6"
CHECKLIST = """
If every byte was acknowledged and the glass stayed blank:
  1. VLCD: measure it. Give --vlcd if the chip's pump must make it; else supply it.
  2. Too low a voltage shows nothing. Most glass needs 3 to 5 V, a large matrix more.
  3. OSC must be at ground on the PCA8534A family and the PCA8539, or there is no clock.
  4. A0 to A2 give the subaddress on the PCA8534A family: ground them on a single chip.
  5. RESET must be high; T1 to T3 (PCA8537, PCA8547) and PD (PCA8539) low.
  6. --display must be the chip's own name: chips that share an address differ in commands.
  7. SPI has no acknowledge: check chip select, clock and data.
If unlit segments show too, lower VLCD. If some never light, check --mux and the contacts."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--delay", type=options.seconds, default=1.0, help="seconds a pattern; default: 1"
    )
    options.add_device_arguments(parser)


def run(args: argparse.Namespace) -> None:
    with options.open_device(args) as device:
        cells = sorted(device._outputs if device._is_bare else device._places)
        segments = sorted({segment for segment, _ in cells})
        steps = [("All on", cells)]
        steps += [(f"Checkerboard {n + 1}", [c for c in cells if sum(c) % 2 == n]) for n in (0, 1)]
        for name, lit in steps:
            print(name, flush=True)
            device._light_outputs(lit)
            time.sleep(args.delay)
        for axis, prefix, numbers in ((1, "BP", range(device.mux)), (0, "S", segments)):
            for number in numbers:
                print(f"{prefix}{number}", end=" ", flush=True)
                device._light_outputs(cell for cell in cells if cell[axis] == number)
                time.sleep(args.delay * min(1, 4 / len(numbers)))
            print()
    print(CHECKLIST)
