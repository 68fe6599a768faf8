"""The flags that choose a device."""

import argparse
import re
import tomllib
from collections.abc import Container
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from luma.core.error import Error

from ...chips.variants import VARIANTS
from ...device import NOT_A_CHIP
from ...render.views.canvas import VIEWS
from ...wording import listing, printable
from .config import read_config

INTERFACES = ("i2c", "spi", "ftdi_i2c", "ftdi_spi", "emulator")
#: Our own flags are stored under this prefix, clear of those of a user's script.
OWN = "nxplcd_"
EVERY_CHIP = listing(VARIANTS, most=len(VARIANTS))


class Parser(argparse.ArgumentParser):
    """Keeps the lines of its description, and reports a mistake in one line."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, **keywords)

    def error(self, message: str) -> NoReturn:
        usage_error(self, message)


def usage_error(parser: argparse.ArgumentParser, message: object) -> NoReturn:
    """End the program with one line and status 2."""
    hint = "" if isinstance(message, Error) else f" (see {parser.prog} --help)"
    if parser.prog == "nxplcd" and re.match(r"unrecognized arguments: -[^-]", str(message)):
        hint = " (if TEXT starts with a dash, put -- before it)"
    if re.search(r"--display.*invalid choice: 'emulator'", str(message)):  # from luma's parser
        message, hint = NOT_A_CHIP, ""
    parser.exit(2, f"{parser.prog}: {printable(str(message))}{hint}\n")


def size(text: str) -> tuple[int, int]:
    """The value of a flag, such as 128x64."""
    if not (match := re.fullmatch(r"(\d{1,5})[xX×](\d{1,5})", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 128x64")
    return int(match[1]), int(match[2])


def positive(text: str) -> int:
    """The value of a flag that counts something."""
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def seconds(text: str) -> float:
    """The value of a flag that is a time."""
    if not re.fullmatch(r"\d{0,3}\.?\d+", text) or float(text) > 3600:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds up to 3600")
    return float(text)


def cascade(text: str) -> int | list[tuple[int, int]]:
    """The value of --cascade: a count, or each chip's address and subaddress."""
    with suppress(ValueError):
        return int(text)
    chips = []
    for word in text.split(","):
        if not (match := re.fullmatch(r"(0[xX][0-9A-Fa-f]{2})/([0-7])", word.strip())):
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a number of chips, or a list such as 0x38/0,0x38/1 of addresses"
                " with subaddresses from 0 to 7"
            )
        chips.append((int(match[1], 16), int(match[2])))
    return chips


def setting(text: str) -> tuple[str, Any]:
    """The value of --set: a name, and a TOML value or a bare word."""
    name, equals, word = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not like frame_rate=120")
    try:
        value = tomllib.loads(f"value = {word.lower()}")["value"]
    except tomllib.TOMLDecodeError:
        value = word
    if isinstance(value, dict):
        value = {int(key) if key.isdecimal() else key: item for key, item in value.items()}
    return name.strip().replace("-", "_"), value


def add_bus_arguments(parser: argparse.ArgumentParser) -> None:
    """The flags that luma has too."""
    group = parser.add_argument_group("chip and bus")
    add = group.add_argument
    add("--config", "-f", metavar="FILE", help="read flags from a file, one to a line")
    add("--display", "-d", metavar="CHIP", help=EVERY_CHIP)
    add("--interface", "-i", choices=INTERFACES, help="default: i2c with --display, else emulator")
    add("--i2c-port", type=int, default=1, metavar="N", help="default: 1")
    add("--i2c-address", metavar="0xNN", help="default: the chip's first")
    add("--spi-port", type=int, default=0, metavar="N", help="default: 0")
    add("--spi-device", type=int, default=0, metavar="N", help="default: 0")
    add("--spi-bus-speed", type=int, metavar="HZ", help="default: 1 MHz")
    add("--ftdi-device", default="ftdi://::/1", metavar="URL", help="default: the first")
    add("--debug", action="store_true", help="log every message")


def add_own_arguments(parser: argparse.ArgumentParser, taken: Container[str] = ()) -> None:
    """The flags that luma lacks, but for those that are ``taken`` already."""
    group = parser.add_argument_group("NXP LCD")

    def add(flag: str, **keywords: Any) -> None:
        if flag not in taken:
            group.add_argument(flag, dest=OWN + flag[2:].replace("-", "_"), **keywords)

    add("--panel", metavar="PANEL", help="a built-in name, a .toml panel or a .csv pin table")
    add("--view", choices=VIEWS, help="what a pixel means")
    add("--mux", type=int, metavar="N", help="the number of backplanes")
    add("--bias", type=int, metavar="N", help="2, 3 or 4, for 1/2, 1/3 or 1/4")
    add(
        "--vlcd",
        type=float,
        metavar="VOLTS",
        help="make VLCD with the chip's pump; never if a supply is on the VLCD pin",
    )
    add(
        "--vdd",
        type=float,
        metavar="VOLTS",
        help="what the board puts on pin VDD2, at most 5.5; default: 3.3",
    )
    add(
        "--cascade",
        type=cascade,
        metavar="CHIPS",
        help="the number of chips, or the address and subaddress of each, as in 0x38/0,0x38/1",
    )
    add("--set", type=setting, action="append", metavar="NAME=VALUE", help="any other setting")
    add("--i2c-force", action="store_true", help="use an address that a kernel driver holds")
    add("--i2c-max-message", type=int, metavar="N", help="the adapter's longest message, in bytes")
    add("--fit", type=size, metavar="WxH", help="offer a canvas of this size, scaled to the glass")
    add("--persist", action="store_true", default=None, help="leave the picture on at exit")
    add("--share", action="store_true", default=None, help="keep one picture with other programs")
    add("--live", choices=("terminal", "window", "off"), help="where the emulator shows the glass")
    add("--save", metavar="FILE", help="record the emulator as .gif, .png or .svg")
    if "--max-frames" not in taken:  # luma.emulator brings its own
        group.add_argument("--max-frames", type=positive, metavar="N", help="stop after N frames")


def add_device_arguments(parser: argparse.ArgumentParser) -> None:
    """All the flags that `open_device` reads."""
    add_bus_arguments(parser)
    group = parser.add_argument_group("canvas")
    group.add_argument("--rotate", "-r", type=int, choices=range(4), help="quarter turns")
    group.add_argument("--width", type=int, help="use only this many columns of a matrix")
    group.add_argument("--height", type=int, help="use only this many rows of a matrix")
    add_own_arguments(parser)


def parse(parser: argparse.ArgumentParser, words: list[str], skip: int = 0) -> argparse.Namespace:
    """Parse, with the flags of a ``--config`` file put in after the first ``skip`` words."""
    args = parser.parse_args(words)
    if not getattr(args, "config", None):
        return args
    names = {dest.removeprefix(OWN).replace("_", "-") for dest in vars(args)}
    return parser.parse_args([*words[:skip], *read_config(Path(args.config), names), *words[skip:]])


def own(args: argparse.Namespace, name: str) -> Any:
    """The value of one of our own flags; None if it was not given."""
    return getattr(args, OWN + name, None)
