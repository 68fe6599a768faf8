"""All that is patched in luma and Pillow. They have no plug-in hook, so functions are wrapped."""

import argparse
import inspect
import logging
import re
from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from luma.core import cmdline, legacy, virtual
from luma.core.device import device as luma_device
from luma.core.device import dummy
from luma.core.interface import parallel, serial
from PIL import ImageFont

from ... import __version__
from ...chips.variants import VARIANTS
from ...device.device import Device
from ...errors import ArgumentError
from ...exits import exit_on_sigterm
from ...glass.board import Simulation
from ...render.fonts import bitmap_font
from ...render.reader import known
from . import flags, opening
from .stand_in import Nothing, Stage, StandIn, TextWindow

LIBRARY = "nxplcd"
#: luma's defaults for these suit its own displays, and give way unless the user typed them.
_YIELDING = ("display", "interface", "width", "height", "i2c_address", "spi_bus_speed")
#: The others in luma are made from these.
_BUSES = (serial.i2c, serial.bitbang, parallel.bitbang_6800)
#: By the name of a class, or of one that it is made from.
_NO_STAND_IN = {
    "parallel_device": "a character display",
    "linux_framebuffer": "a framebuffer",
    "neosegment": "a display of coloured strokes",
    Device.__name__: "one of our own; run the script without nxplcd's flags before its name",
}


class _DefaultNumber(int):
    """A value that nobody typed. To luma and to the script it is just its value."""


class _DefaultText(str):
    pass


def _is_typed(value: object) -> bool:
    return not isinstance(value, _DefaultNumber | _DefaultText)


def _display_types(original: Callable[[], dict[str, list[str]]]) -> dict[str, list[str]]:
    return original() | {LIBRARY: list(VARIANTS)}


def _interface_types(original: Callable[[], list[str]]) -> list[str]:
    return [*original(), "emulator"]


def _library_version(original: Callable[[str], str | None], module_name: str) -> str | None:
    return __version__ if module_name == LIBRARY else original(module_name)


def _create_parser(original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    parser = original(*arguments, **keywords)
    for action in parser._actions:
        if action.dest in _YIELDING and isinstance(action.default, int):
            action.default = _DefaultNumber(action.default)
        elif action.dest in _YIELDING and isinstance(action.default, str):
            # argparse would pass the default through str, and so lose the mark.
            action.default, action.type = _DefaultText(action.default), None
    flags.add_own_arguments(parser, taken=parser._option_string_actions)
    for container in (parser, *parser._action_groups):
        container.conflict_handler = "resolve"  # a script's own --save or --panel wins
    parser.error = partial(flags.usage_error, parser)
    return parser


def _create_device(
    original: Callable[..., Any], args: Any, *arguments: Any, **keywords: Any
) -> Any:
    given = {k: v if _is_typed(v) else None for k, v in vars(args).items()}
    ours = argparse.Namespace(**{"max_frames": None, "debug": False} | given)
    if ours.display not in VARIANTS and not (ours.display is None and opening.is_emulated(ours)):
        if args.interface == "emulator":
            raise ArgumentError(f"--interface emulator has only {flags.EVERY_CHIP}")
        return original(args, *arguments, **keywords)
    logger = logging.getLogger("luma_nxplcd")
    if logger.level == logging.NOTSET:
        logger.setLevel(logging.INFO)  # luma's demos log at DEBUG, which here is every message
    exit_on_sigterm()
    device = opening.open_device(ours)
    opening.warn_if_unseen(ours)
    args.display = type(device).__name__
    args.interface = "emulator" if opening.is_emulated(ours) else args.interface
    return device


def _load_font(original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    font = original(*arguments, **keywords)
    known.remember(font)
    return font


def _wrap(owner: object, name: str, wrapper: Callable[..., Any]) -> None:
    original = getattr(owner, name)

    @wraps(original)
    def wrapped(*arguments: Any, **keywords: Any) -> Any:
        return wrapper(original, *arguments, **keywords)

    setattr(owner, name, wrapped)


def patch_cmdline() -> None:
    """Add our chips and flags to ``luma.core.cmdline``. Call it before the parser is made.

    Text in the fonts that are loaded afterwards is read too, as if they were given as ``fonts``.
    """
    if LIBRARY in cmdline.get_display_types():
        return
    wrappers: dict[str, Callable[..., Any]] = {
        "get_display_types": _display_types,
        "get_interface_types": _interface_types,
        "get_library_version": _library_version,
        "create_parser": _create_parser,
        "create_device": _create_device,
    }
    for name, wrapper in wrappers.items():
        _wrap(cmdline, name, wrapper)
    # Pillow's other loaders call these two.
    for module, name in ((ImageFont, "truetype"), (ImageFont, "load"), (bitmap_font, "load_font")):
        _wrap(module, name, _load_font)


def warn_of_other_displays() -> None:
    """For a script that is given our flags, in case it never reads them."""
    is_due = True

    def open_ours(original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        nonlocal is_due
        is_due = False
        return original(*arguments, **keywords)

    def make(kind: type, *arguments: Any, **keywords: Any) -> Any:
        nonlocal is_due
        if is_due and not issubclass(kind, dummy):
            is_due = False
            logging.getLogger("luma_nxplcd").warning(
                "nxplcd: the script opens luma's %s, and has not read nxplcd's flags; put them"
                " before its name, as in: nxplcd run --display CHIP --panel PANEL SCRIPT",
                kind.__name__,
            )
        return object.__new__(kind)

    _wrap(opening, "open_device", open_ours)
    for kind in (luma_device, *_BUSES):
        kind.__new__ = staticmethod(make)  # type: ignore[method-assign, assignment]


def patch_displays(stage: Stage) -> None:
    """Let our device stand in for whichever luma display is opened, on whichever bus."""
    patch_cmdline()
    StandIn.stage = stage
    # luma's classes name themselves in super(), so they must stay where they are.
    for kind in (luma_device, virtual.sevensegment):
        kind.__new__ = staticmethod(_new_display)  # type: ignore[method-assign, assignment]
    for bus in _BUSES:
        bus.__new__ = staticmethod(_new_bus)  # type: ignore[method-assign, assignment]
    for name in ("ftdi_i2c", "ftdi_spi"):
        _wrap(serial, name, _no_bus)
    _wrap(cmdline, "create_device", _create_any_device)
    _wrap(legacy, "text", _legacy_text)
    _wrap(virtual.viewport, "_crop_box", _crop_box)
    if not stage.is_in_digits:
        _wrap(virtual.sevensegment, "_flush", _flush)


def _new_display(kind: type, *arguments: Any, **keywords: Any) -> Any:
    for base in kind.__mro__:
        if what := _NO_STAND_IN.get(base.__name__):
            raise ArgumentError(f"cannot stand in for {kind.__name__}, which is {what}")
    if issubclass(kind, luma_device) and not issubclass(kind, dummy):  # a dummy is only a picture
        # A class of the script's own keeps its methods, unless it drives the display itself.
        driver = next(base for base in kind.__mro__ if _is_a_driver(base))
        standing_in = type(kind.__name__, (StandIn, driver), {})
        kind = standing_in if kind is driver else type(kind.__name__, (kind, standing_in), {})
    return object.__new__(kind)


def _is_a_driver(kind: type) -> bool:
    is_its_own = kind.__module__.startswith("luma.") or "display" in vars(kind)
    return is_its_own and issubclass(kind, luma_device)


def _new_bus(kind: type, *arguments: Any, **keywords: Any) -> Nothing:
    return _no_bus(kind.__init__, None, *arguments, **keywords)  # type: ignore[misc]


def _no_bus(original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Nothing:
    given = inspect.signature(original).bind(*arguments, **keywords)
    given.apply_defaults()
    values, bus = given.arguments | given.kwargs, Nothing()
    for name in ("port", "device", "gpio_CS", "CE", "address"):
        if name in values:
            value = f"{int(str(values[name]), 0):#x}" if name == "address" else values[name]
            bus.where += f", {name} {value}"
    return bus


def _create_any_device(original: Callable[..., Any], args: Any, *arguments: Any) -> Any:
    if args.display not in VARIANTS and _is_typed(args.display):
        return original(args, *arguments)
    device = StandIn.stage.device
    args.display = type(device).__name__
    if isinstance(device.internals.bus, Simulation):
        args.interface = "emulator"
    # Text for digits needs the room that luma would give it. Dots have none to spare.
    is_sized = device.panel.fields or _is_typed(args.width) or _is_typed(args.height)
    width, height = (args.width, args.height) if is_sized else device.size
    unnamed = type("luma's display", (StandIn, dummy), {})
    return unnamed(width, height, mode="1")


def _legacy_text(
    original: Callable[..., Any], draw: Any, xy: Any, txt: str, fill: Any = None, font: Any = None
) -> None:
    """A script may have a font of its own, inside ``proportional`` or ``tolerant``."""
    original(draw, xy, txt, fill, font)
    while hasattr(font, "font"):
        font = font.font
    if isinstance(font, list | tuple) and len(font) > ord("9"):
        known.remember(font)


def _crop_box(original: Callable[..., Any], viewport: Any) -> tuple[int, int, int, int]:
    """A viewport that was made for the old display may be too small for our canvas."""
    (left, top), device = viewport._position, viewport._device
    width, height = min(device.width, viewport.width), min(device.height, viewport.height)
    return left, top, left + width, top + height


def _flush(original: Callable[..., Any], segments: Any, text: object) -> None:
    """The text of a ``sevensegment`` stays text, so that any glass can show it."""
    viewport = segments.device if isinstance(segments.device, virtual.viewport) else None
    device = viewport._device if viewport else segments.device
    device = device.stand_in if isinstance(device, TextWindow) else device
    if not isinstance(device, StandIn):
        original(segments, text)
        return
    cells = re.findall(r"[^.]\.?|\.", str(text))  # a point shares the digit before it
    device.become_digits()
    if viewport and viewport.width != StandIn.stage.size[0]:  # that is the canvas's, in pixels
        viewport._device = TextWindow(device, viewport, cells)
        viewport.set_position(viewport._position)
    else:
        StandIn.stage.write(cells, may_grow=True)
