"""Put text or a number on the glass, and leave it there.

Several fields, bars and icons change together, in one update.
For text that starts with a dash, put -- before it and after the flags.
"""

import argparse
import sys
from collections.abc import Container
from contextlib import suppress
from typing import Any, NamedTuple

from ...device.device import Device
from ...device.indicators import is_on
from ...errors import ArgumentError
from ...render.field import ALIGNMENTS, TextField
from ...wording import printable
from . import flags, opening

EXAMPLE = (
    "nxplcd text 21.5 --display pca8537 --panel vim878 --vlcd 3.6\n"
    "  nxplcd text --panel gdc0689 --field top=12:34 --field bottom=21.5 --bar battery=75%"
)


class _Request(NamedTuple):
    """What the flags ask for, beside TEXT."""

    text_field: str | None  # where TEXT goes
    fields: dict[str, str]
    bars: dict[str, float | None]
    icons: dict[str, bool]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("text", nargs="?", metavar="TEXT", help="the text; - follows standard input, line by line")
    repeats: dict[str, Any] = {"action": "append", "default": []}
    add("--field", metavar="NAME[=TEXT]", help="the field for TEXT, or another text", **repeats)
    add("--bar", metavar="NAME=SHARE", help="such as battery=0.75 or battery=75%%", **repeats)
    add("--icon", metavar="NAME[=off]", help="switch an icon on, or off", **repeats)
    add("--align", choices=ALIGNMENTS, default="left")
    add("--scroll", action="store_true", help="scroll text that is too long, once through")
    add("--loop", action="store_true", help="scroll until stopped")
    add("--interval", type=flags.seconds, default=0.3, help="seconds a step; default: 0.3")
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.text is None and not (args.bar or args.icon or any("=" in f for f in args.field)):
        raise ArgumentError("give a TEXT to show (if it starts with a dash, put -- before it)")
    stand_in = None if args.display else "vim878"
    with opening.open_device(args, panel=stand_in) as device:
        writer = _Writer(device, _read_request(device, args), args)
        device.persist = True
        status = writer.follow_input() if args.text == "-" else writer.show(args.text)
        writer.finish_scrolling()
    return status


def _read_request(device: Device[Any], args: argparse.Namespace) -> _Request:
    if not (args.field or args.bar or args.icon):  # then a bare matrix needs no names
        return _Request(None, {}, {}, {})
    glass = device.panel
    text_field, fields = None, {}
    for flag in args.field:
        name, text = _split(flag, [*glass.fields, *glass.areas])
        if text is None:
            text_field = name
        else:
            fields[name] = text
    bars = dict(_bar(*_split(flag, glass.bars)) for flag in args.bar)
    icons = dict(
        _icon(*_split(flag, [*glass.names, *glass.labels.values(), *glass.icon_groups]))
        for flag in args.icon
    )
    return _Request(text_field, fields, bars, icons)


def _split(flag: str, names: Container[str]) -> tuple[str, str | None]:
    """NAME=VALUE, or NAME alone. A name may itself hold an equals sign."""
    name, equals, value = flag.partition("=")
    return (name, value) if equals and flag not in names else (flag, None)


def _bar(name: str, value: str | None) -> tuple[str, float | None]:
    if value == "off":
        return name, None
    with suppress(ValueError):
        share = float(value[:-1]) / 100 if value and value.endswith("%") else float(value or "")
        if 0 <= share <= 1:
            return name, share
    raise ArgumentError(f"--bar {name} needs a share: write {name}=0.75, {name}=75% or {name}=off")


def _icon(name: str, value: str | None) -> tuple[str, bool]:
    if value != "":
        with suppress(ArgumentError):
            return name, is_on(name, value or "on")
    raise ArgumentError(f"--icon {name} is switched with {name}=on or {name}=off")


class _Writer:
    """Shows the request, with each text that comes."""

    def __init__(self, device: Device[Any], request: _Request, args: argparse.Namespace) -> None:
        self._device = device
        self._controller = device.internals
        fitting = device.internals.fitting
        self._request = request
        self._args = args
        # Unknown names are refused now, and not with each line of input.
        self._text_field = None if args.text is None else fitting.field(request.text_field)
        self._fields = {fitting.field(name): text for name, text in request.fields.items()}
        for name in request.icons:
            fitting.renderer.mask_of_icon(name)
        for name in request.bars:
            device.bars[name]

    def show(self, text: str | None) -> int:
        """One update. Text that is too long starts to scroll, if it may."""
        texts = dict(self._fields)
        if self._text_field and text is not None:
            texts[self._text_field] = text
        with self._device.batch():
            scrolling = [field for field in texts if not self._write(field, texts[field])]
            for name, share in self._request.bars.items():
                self._device.bars[name] = share
            for name, on in self._request.icons.items():  # after the text, which clears a colon
                self._device.icons[name] = on
            for field in scrolling:
                self._scroll(field, texts[field])
        return 0

    def follow_input(self) -> int:
        """Show each line of standard input. One bad line does not end a feed."""
        status = 0
        for line in sys.stdin.buffer:
            try:
                self.show(line.decode(errors="replace").rstrip("\r\n").lstrip("\ufeff"))
            except ArgumentError as error:
                print(f"nxplcd: {printable(str(error))}", file=sys.stderr)
                status = 1
        return status

    def finish_scrolling(self) -> None:
        """Wait for the marquees: to the end of their round, or with --loop for good."""
        self._controller.finish_marquees(after_this_round=not self._args.loop)

    def _write(self, field: TextField, text: str) -> bool:
        """Show the text, rounded if it is a number. False if it is left to scroll."""
        frame = field.fit(text, self._args.align)
        if frame is None and (self._args.scroll or self._args.loop):
            return False
        if frame is None:
            from decimal import Decimal, InvalidOperation

            with suppress(InvalidOperation, ArgumentError):
                frame = field.render(Decimal(text), self._args.align)
        if frame is None:
            raise ArgumentError(f"{text!r} {field.misfit(text, 'add --scroll')}")
        self._controller.paint(field.mask, frame)
        return True

    def _scroll(self, field: TextField, text: str) -> None:
        self._device.marquee(text, field.name, max(0.001, self._args.interval))
