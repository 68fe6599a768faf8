"""The device that the flags choose."""

import argparse
import logging
import os
import sys
import threading
from collections.abc import Sequence
from importlib.util import find_spec
from itertools import count
from typing import TYPE_CHECKING, Any

from luma.core.error import Error

from ... import checks
from ...bus.i2c import i2c
from ...bus.spi import SAFE_HZ, spi
from ...chips.variants import VARIANTS, Variant
from ...device import find_chip, find_variant
from ...device.device import Device
from ...device.missing_feature import chips_with
from ...device.setting import Setting
from ...errors import ArgumentError, FeatureError
from ...exits import end_program, exit_on_sigterm
from ...glass.board import Simulation
from ...panel.panel import Panel, as_panel
from ...wording import listing, printable, suggestion
from . import flags
from .flags import own

if TYPE_CHECKING:
    from ...emulation.preview.monitor import Live

_KEYWORD_FLAGS = (
    *("panel", "view", "mux", "bias", "fit", "persist", "share", "vlcd", "vdd", "cascade"),
)
_LUMAS_KEYWORD_FLAGS = ("rotate", "width", "height")


def is_emulated(args: argparse.Namespace) -> bool:
    """With neither a chip nor an interface, the emulator stands in."""
    return bool(args.interface == "emulator" or (args.interface is None and not args.display))


def live_output(args: argparse.Namespace) -> "Live | None":
    """Where the emulator shows its glass."""
    choice: Live | None = own(args, "live")
    if choice is not None:
        return None if own(args, "live") == "off" else choice
    has_screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    has_window = has_screen and sys.stdout.isatty() and find_spec("luma.emulator")
    return "window" if has_window else "terminal"


def open_bus(args: argparse.Namespace, address: int) -> object:
    """One of our buses or of luma's. ``address`` is for where the user gave none."""
    if is_emulated(args):
        from ...emulation.emulator import emulator

        return emulator(address=args.i2c_address, live=live_output(args), save=own(args, "save"))
    if own(args, "save"):
        raise ArgumentError("--save records the emulator; add --interface emulator")
    interface = checks.one_of("--interface", args.interface or "i2c", flags.INTERFACES)
    if interface == "i2c":
        force, max_message = bool(own(args, "i2c_force")), own(args, "i2c_max_message")
        return i2c(args.i2c_port, args.i2c_address, force=force, max_message=max_message)
    if interface == "spi":
        return spi(args.spi_port, args.spi_device, args.spi_bus_speed)
    from luma.core.interface import serial

    try:
        if interface == "ftdi_i2c":
            return serial.ftdi_i2c(args.ftdi_device, args.i2c_address or address)
        return serial.ftdi_spi(args.ftdi_device, args.spi_bus_speed or SAFE_HZ)
    except Exception as error:  # pyftdi and pyusb share no base class
        raise ArgumentError(
            f"cannot open {args.ftdi_device}: {error}; check the adapter, and pip install pyftdi"
        ) from error


def choose_variant(args: argparse.Namespace, default: str | None, panel: Panel | None) -> Variant:
    """The chip that is named, or for the emulator, one that the panel fits."""
    if name := args.display or default:
        return find_variant(name)
    if not is_emulated(args):
        raise ArgumentError(f"say which chip with --display: {flags.EVERY_CHIP}")
    if panel is None:
        return VARIANTS["pca8539"]
    if panel.mux <= 8 and all(e.output < 44 and not e.chip for e in panel.elements):
        return VARIANTS["pca8537"]
    return VARIANTS["pca8534a" if panel.mux <= 4 else "pca8539"]


def keywords_from(args: argparse.Namespace) -> dict[str, Any]:
    """The constructor's keywords that the flags give."""
    given = {name: own(args, name) for name in _KEYWORD_FLAGS}
    given |= {name: getattr(args, name) for name in _LUMAS_KEYWORD_FLAGS}
    keywords = {name: value for name, value in given.items() if value is not None}
    return keywords | dict(own(args, "set") or ())


def open_device(args: argparse.Namespace, bus: object = None, **defaults: Any) -> Device[Any]:
    """``defaults`` are ``display`` and the constructor's keywords, for where no flag is given."""
    display = defaults.pop("display", None)
    keywords = defaults | keywords_from(args)
    if keywords.get("panel") is not None:
        keywords["panel"] = as_panel(keywords["panel"])
    return open_chip(args, choose_variant(args, display, keywords.get("panel")), keywords, bus)


def open_chip(
    args: argparse.Namespace, variant: Variant, keywords: dict[str, Any], bus: object = None
) -> Device[Any]:
    """Open this chip with exactly these keywords, on ``bus`` or else on the flags' own."""
    chip = find_chip(variant.name)
    _check_keywords(chip, variant, keywords)
    log_if_asked(args)
    if bus is None and is_emulated(args):
        warn_if_sharing(keywords)
    device = chip(bus or open_bus(args, variant.addresses[0]), **keywords)
    if args.max_frames:
        _stop_after(device, args.max_frames)
    return device


def warn_if_unseen(args: argparse.Namespace, has_a_chip: bool = False) -> None:
    """If the emulator stands in unasked, and nobody can see it, as under systemd."""
    is_asked_for = args.interface or own(args, "live") or own(args, "save")
    if is_emulated(args) and not is_asked_for and not (sys.stdout and sys.stdout.isatty()):
        logging.getLogger("luma_nxplcd").warning(
            "this runs on the emulator, so no real display shows anything; for one, give %s",
            "--interface i2c or --interface spi" if has_a_chip else "--display CHIP",
        )


def warn_if_sharing(keywords: dict[str, Any]) -> None:
    """For an emulator that the flags made: no other device can reach it."""
    if keywords.get("share"):
        logging.getLogger("luma_nxplcd").warning(
            "the emulator shares nothing: each program has its own"
        )


def log_if_asked(args: argparse.Namespace) -> None:
    """With --debug, log every message from now on."""
    if args.debug:
        logger = logging.getLogger("luma_nxplcd")
        logger.setLevel(logging.DEBUG)
        if not logger.hasHandlers():
            logging.basicConfig()


def _check_keywords(chip: type[Device[Any]], variant: Variant, keywords: dict[str, Any]) -> None:
    taken = chip.__init__.__kwdefaults__ or {}
    unknown = [name for name in keywords if name not in taken]
    if not unknown:
        return
    name = unknown[0]
    if name in ("vlcd", "vdd", "multiplier"):
        advice = "it has no charge pump, so the board sets VLCD; leave that out"
    elif name == "cascade":
        advice = "it cannot be cascaded; leave that out"
    elif others := [n for n in chips_with(name) if _is_setting(find_chip(n), name)]:
        advice = f"that needs a {listing(others)}"
    else:
        advice = suggestion(name, taken)
    raise ArgumentError(f"the {variant.name} has no setting {name!r}; {advice}")


def _is_setting(chip: type[Device[Any]], name: str) -> bool:
    return isinstance(getattr(chip, name), Setting)


def _stop_after(device: Device[Any], frames: int) -> None:
    from ...emulation.emulator import emulator

    counter = count(1)
    bus = device.internals.bus

    def count_frame() -> None:
        if next(counter) < frames:
            return
        if isinstance(bus, emulator):
            bus.stop_watching()  # scripts often clear the display on their way out
        if threading.current_thread() is not threading.main_thread():
            end_program()
        sys.exit(0)

    device.internals.on_frame = count_frame


def _report(kind: type[BaseException], error: BaseException, trace: Any) -> None:
    """A traceback is for faults of the program, and these two are the user's doing."""
    if isinstance(error, FeatureError):
        print(f"{os.path.basename(sys.argv[0])}: {printable(str(error))}", file=sys.stderr)
    elif not isinstance(error, KeyboardInterrupt):
        sys.__excepthook__(kind, error, trace)


def _set_defaults(parser: argparse.ArgumentParser, defaults: dict[str, Any]) -> dict[str, Any]:
    """Give the parser those that are only flags. The others are for `open_device`."""
    keywords = dict(defaults.pop("set", ()))
    names = {dest.removeprefix(flags.OWN): dest for dest in vars(parser.parse_args([]))}
    for name, value in defaults.items():
        if name in names and name not in ("display", *_KEYWORD_FLAGS, *_LUMAS_KEYWORD_FLAGS):
            parser.set_defaults(**{names[name]: value})
        else:
            keywords[name] = value
    return keywords


def get_device(argv: Sequence[str] | None = None, **defaults: Any) -> Device[Any]:
    """Open the device that the program's flags ask for; with none, an emulator.

    That holds even with a ``display`` among the defaults, unless ``interface`` is there too.

    A mistake ends the program with one line, and Ctrl-C or SIGTERM ends it with none.

    :param argv: the flags; by default those of the command line.
    :param defaults: any flag, as in ``i2c_port=3``, or any of the constructor's keywords. A flag
        that is given wins. ``interface`` may also be a bus, such as an `emulator`.
    """
    parser = flags.Parser(description=getattr(sys.modules.get("__main__"), "__doc__", None))
    flags.add_device_arguments(parser)
    exit_on_sigterm()
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = _report
    try:
        bus = (
            None if isinstance(defaults.get("interface"), str) else defaults.pop("interface", None)
        )
        keywords = _set_defaults(parser, defaults)
        args = flags.parse(parser, list(sys.argv[1:] if argv is None else argv))
        if args.interface:
            bus = None
        elif isinstance(bus, Simulation):
            args.interface = "emulator"
        elif bus is not None:
            args.interface = "i2c"  # whichever it is, the chip must be named
        device = open_device(args, bus, **keywords)
        warn_if_unseen(args, has_a_chip="display" in keywords)
        return device
    except Error as error:
        flags.usage_error(parser, error)
