"""Put text or a number on the glass, and leave it there.

Several fields, bars and icons change together, in one update.
For text that starts with a dash, put -- before it and after the flags.
"""

import argparse
import sys
from typing import Any

from ... import checks
from ...device.device import FASTEST_BLINK_HZ, Device
from ...device.state import State
from ...device.text import MOST_DECIMALS, part_of
from ...errors import ArgumentError
from ...render.layout.field import ALIGNMENTS
from . import flags, opening
from .text_feed import Feed
from .text_update import Update, Writer, icon_words, read_share, read_switch, split_pair

EXAMPLE = (
    "nxplcd text 21.5 --display pcf8576 --panel olimex_mod_lcd1x9\n"
    "  nxplcd text --panel gdc0689 --field top=12:34 --field bottom=21.5 --bar battery=75%"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("text", nargs="?", metavar="TEXT", help="the text; - follows standard input, line by line")
    repeats: dict[str, Any] = {"action": "append", "default": []}
    add("--field", metavar="NAME[=TEXT]", help="the field for TEXT, or another text", **repeats)
    add("--bar", metavar="NAME=SHARE", help="such as battery=0.75 or battery=75%%", **repeats)
    add("--icon", metavar="NAME[=off]", help="switch an icon on, or off", **repeats)
    add("--named", action="store_true", help="with -, a line is NAME=VALUE ... or a JSON object")
    add("--align", choices=ALIGNMENTS, help="default: left, or right for a number with --decimals")
    add("--decimals", type=int, metavar="N", help="show each number with this many")
    add("--line", type=int, metavar="N", help="on a dot matrix, use only this line, from 0")
    add("--font", metavar="NAME_OR_FILE", help="on a dot matrix: 5x7, 3x5, 11x18, BDF or TrueType")
    add("--font-size", type=int, metavar="PIXELS", help="a bitmap font grows by whole steps")
    add("--blink", type=float, metavar="HZ", help="keeps running, unless the chip can do it")
    add("--scroll", action="store_true", help="scroll text that is too long, once through")
    add("--loop", action="store_true", help="scroll until stopped")
    add("--interval", type=flags.seconds, default=0.3, help="seconds a step; default: 0.3")
    flags.add_device_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.named and (args.text != "-" or any("=" not in flag for flag in args.field)):
        raise ArgumentError(
            "--named takes names and values from standard input; write: nxplcd text - --named,"
            " with no --field NAME"
        )
    if args.text is None and not (args.bar or args.icon or any("=" in f for f in args.field)):
        raise ArgumentError("give a TEXT to show (if it starts with a dash, put -- before it)")
    if args.decimals is not None:
        checks.whole("--decimals", args.decimals, 0, MOST_DECIMALS)
    checks.number("--blink", args.blink or 0, 0, FASTEST_BLINK_HZ, " Hz")
    font = None
    if args.font is not None or args.font_size is not None:
        from .font_flags import open_font

        font = open_font(args.font or "5x7", args.font_size)
    is_for_dots = font is not None or args.line is not None
    stand_in = None if args.display or is_for_dots else "vim878"
    with opening.open_device(args, panel=stand_in) as device:
        may_scroll = args.scroll or args.loop
        writer = Writer(
            device, args.align, args.interval, may_scroll, args.decimals, args.line, font
        )
        feed = Feed(device, writer)
        field_name, update = _read_flags(device, args)
        has_text = args.text is not None and not args.named
        field = device.internals.fitting.field(field_name) if has_text else None
        if is_for_dots:  # refuse a wrong line, or digits, before any input
            part_of(field or device.internals.fitting.field(_first_area(device)), args.line, font)
        device.persist = True
        writer.blink_hz = args.blink or 0
        if args.named:
            writer.show(update)
            feed.follow_named(sys.stdin.buffer)
        elif field and args.text == "-":
            feed.follow_text(sys.stdin.buffer, field, update)
        else:
            if field:
                update.texts[field] = args.text
            writer.show(update)
        if not args.loop and device.internals.state.marquees:
            device.internals.update(State.ending_after_this_round, is_frame=False)
        device.internals.timer.run_here(ends_if_kept_off=not args.loop)
    return 1 if feed.has_failed else 0


def _first_area(device: Device[Any]) -> str | None:
    return next(iter(device.panel.areas), None)


def _read_flags(device: Device[Any], args: argparse.Namespace) -> tuple[str | None, Update]:
    """The field for TEXT, and what else to show. Unknown names are refused before any input."""
    field_name, update = None, Update()
    fitting = device.internals.fitting
    for flag in args.field:
        name, text = split_pair(flag, [*device.panel.fields, *device.panel.areas])
        if text is None:
            field_name = name
        else:
            update.texts[fitting.field(name)] = text
    for flag in args.bar:
        name, value = split_pair(flag, device.panel.bars)
        update.bars[name] = read_share(name, value)
        device.bars[name]
    for flag in args.icon:
        name, value = split_pair(flag, icon_words(device.panel))
        update.icons[name] = read_switch(name, value)
        fitting.renderer.mask_of_icon(name)
    return field_name, update
