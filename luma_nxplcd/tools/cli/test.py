"""Light test patterns, to check a new board.

All on, two checkerboards, then each backplane and each segment output in turn.
A chip that can be read is then read back, and the result is printed.
"""

import argparse
import time
from typing import Any

from ...device.controller import Controller
from ...glass.parts import Point
from . import flags, opening, read_back

EXAMPLE = "nxplcd test --display pca8537 --mux 4 --vlcd 3.6"
CHECKLIST = """
If every byte was acknowledged and the glass stayed blank:
  1. {supply}
  2. Too low a voltage shows nothing. Most glass needs 3 to 5 V, a large matrix more.
     Never use a supply of more than 5 V for a VDD pin.
  3. OSC must be at ground on the PCA8534A and PCF8576 families and the PCA8539.
  4. A0 to A2 give the subaddress on those two families: ground them on a single chip.
  5. RESET or RST must be at VDD; T1 to T3 (PCA8537, PCA8547) and PD (PCA8539) at ground.
     On the PCF8553, IFS must be at ground for I2C, and at VDD for SPI.
  6. --display must be the chip's own name: chips that share an address differ in commands.
  7. SPI has no acknowledge: check chip select, clock and data.
If unlit segments show too, the glass gets too much voltage.
If some segments never light, check --mux and the contacts."""
SUPPLY_BY_PUMP = """Measure the VLCD pin. If only a capacitor is on it, give --vlcd to start the
     chip's pump. If a supply is connected to it, never give --vlcd.
     That supply must be no lower than VDD2."""
SUPPLY_FROM_OUTSIDE = """Measure the VLCD pin. It needs a supply; 3.3 V suits much glass."""
SUPPLY_ABOVE_VDD = """Measure the VLCD pin. It needs a supply that is no lower than VDD."""
SUPPLY_UP_TO_5_5 = """Measure the VLCD pin. It needs a supply of 1.8 to 5.5 V, and never more.
     3.3 V suits much glass."""
SUPPLY_COUNTED_DOWN = """Measure the VLCD pin.
     The glass gets VDD minus VLCD, so join VLCD to ground.
     Never put more on VLCD than on VDD. Keep the bus at 100 kHz."""
SUPPLY_OF_PCF8576 = """Read the print on the chip, and measure its VLCD pin.
     PCF8576 or PCF8576C: the glass gets VDD minus VLCD, so join VLCD to ground.
     Never put more on VLCD than on VDD. Keep the bus at 100 kHz.
     PCF8576D: VLCD needs a supply; 3.3 V suits much glass."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--delay", type=flags.seconds, default=1.0, help="seconds a pattern; default: 1"
    )
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> None:
    with opening.open_device(args) as device:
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
        read_back.report(controller, [even, odd])
    print(CHECKLIST.format(supply=_supply_advice(controller)))


def _sweep(controller: Controller[Any], patterns: dict[str, list[Point]], delay: float) -> None:
    """Each in turn, in four delays at most."""
    for name, lit in patterns.items():
        print(name, end=" ", flush=True)
        controller.light_outputs(lit)
        time.sleep(delay * min(1, 4 / len(patterns)))
    print()


def _supply_advice(controller: Controller[Any]) -> str:
    if controller.chip.variant.name == "PCF8576":
        return SUPPLY_OF_PCF8576
    if controller.chip.variant.vlcd_counts_down:
        return SUPPLY_COUNTED_DOWN
    if controller.chip.variant.like == "pcf8553":
        return SUPPLY_UP_TO_5_5
    if controller.chip.variant.like in ("pca8536", "pcf8545"):
        return SUPPLY_ABOVE_VDD
    return SUPPLY_BY_PUMP if controller.chip.supply_volts else SUPPLY_FROM_OUTSIDE
