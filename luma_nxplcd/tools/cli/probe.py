"""See which of the addresses of these chips answer on an I2C port.

It writes no data, with two exceptions. --display pca8539 asks that chip for its status, and
--display pcf8553 asks that chip for its registers. So do the names of their relatives.
"""

import argparse
from contextlib import ExitStack

from ...bus.base import Bus
from ...bus.i2c import i2c
from ...device import find_chip, find_variant
from ...device.opening import as_bus
from ...emulation.emulator import emulator
from ...errors import ArgumentError
from ..probe.survey import ADDRESSES, survey
from . import flags, opening

EXAMPLE = "nxplcd probe --i2c-port 1"
WARNING = (
    "Other kinds of chip live at these addresses too: PCF8574A port expanders, AHT10 and AHT20\n"
    "humidity sensors, touch controllers and light sensors. An answer does not prove an LCD driver."
)
READS_ONLY = (
    "This adapter cannot send an address alone, so only chips that can be read were looked for.\n"
    "The PCA8534A, PCF85134 and PCF8576 families cannot; try them with: nxplcd test --display CHIP"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_bus_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.interface in ("spi", "ftdi_spi"):
        raise ArgumentError("probe needs --interface i2c; on SPI no chip acknowledges, so try test")
    named = find_variant(args.display) if args.display else None
    with ExitStack() as stack:
        bus = _open_bus(args, stack)
        found = survey(bus, named)
    for address, report in found.reports.items():
        print(f"0x{address:02X} ", (report or "no answer").replace("\n", "\n      "))
    if found.by_reading:
        print(READS_ONLY)
    if not any(found.reports.values()):
        what = "nothing answers a read" if found.by_reading else "nothing answers"
        raise ArgumentError(f"{what} on {bus.name}; check power, ground, SDA, SCL and --i2c-port")
    print(WARNING)
    return 0


def _open_bus(args: argparse.Namespace, stack: ExitStack) -> Bus:
    bus: Bus
    if args.interface == "emulator":
        bus = emulator(address=args.i2c_address)
        stack.enter_context(find_chip(args.display or "pca8537")(bus))
    elif args.interface == "ftdi_i2c":
        bus = as_bus(opening.open_bus(args, ADDRESSES[0]))
        stack.callback(bus.detach)
    else:
        bus = i2c(args.i2c_port)
        stack.callback(bus.cleanup)
    return bus
