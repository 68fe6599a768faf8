"""List, show, check and import panels, and print their wiring."""

import argparse
import inspect
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from ...chips.chip import Chip
from ...device import find_chip
from ...emulation.emulator import emulator
from ...emulation.preview import terminal
from ...emulation.preview.picture import render_labelled
from ...emulation.preview.recording import encoded
from ...emulation.preview.snapshot import Snapshot
from ...emulation.preview.svg import to_svg
from ...errors import ArgumentError
from ...glass.file.lettering import LETTERINGS
from ...panel.description import built_in_names, describe, load_description, read_table
from ...panel.panel import Panel
from ...panel.writer import keys_beside_a_drawing, to_toml
from ...render.renderer import Renderer
from ...storage import saving
from ...wording import printable
from ..soldering import connections
from ..summary import summary
from . import flags

EXAMPLE = "nxplcd panel show vim878 --save vim878.png"
_PANEL_HELP = "a built-in name, a file, or - for a pin table on standard input"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def add(
        name: str, action: Callable[[argparse.Namespace], None], example: str = ""
    ) -> argparse.ArgumentParser:
        epilog = f"example:\n  nxplcd panel {name} {example}".rstrip()
        own = actions.add_parser(
            name, help=action.__doc__, description=action.__doc__, epilog=epilog
        )
        own.set_defaults(action=action)
        return own

    add("list", _list)
    show = add("show", _show, "glass.csv --save glass.png")
    check = add("check", _check, "glass.csv --display pca8537")
    convert = add("import", _import, "glass.csv glass.toml")
    wiring = add("wiring", _wiring, "vim878 --display pca8537")
    for own in (show, check, convert, wiring):
        own.add_argument("panel", metavar="PANEL", help=_PANEL_HELP)
        own.add_argument("--encoding", help="of a pin table that is not UTF-8, such as cp1251")
    show.add_argument("--save", metavar="FILE", help="write a labelled picture, .png or .svg")
    check.add_argument("--display", "-d", metavar="CHIP", help="also check that it fits this chip")
    wiring.add_argument("--display", "-d", metavar="CHIP", help="add the pins of this chip")
    for own in (check, wiring):
        own.add_argument("--mux", type=int, metavar="N")
        own.add_argument("--cascade", type=flags.cascade, metavar="N")
    convert.add_argument("out", nargs="?", type=Path, metavar="OUT.toml", help="default: print it")
    convert.add_argument("--lettering", choices=LETTERINGS, help="for 14- and 16-segment digits")


def run(args: argparse.Namespace) -> None:
    args.action(args)


def _open(args: argparse.Namespace) -> Panel:
    if args.panel == "-":
        return Panel.quietly(read_table(None, args.encoding))
    return Panel.quietly(load_description(args.panel, args.encoding))


def _list(args: argparse.Namespace) -> None:
    """List the built-in panels."""
    names = built_in_names()
    width = max(map(len, names))
    for name in names:
        print(f"{name:<{width}}  {Panel.load(name).notes.splitlines()[0]}")


def _show(args: argparse.Namespace) -> None:
    """Print a panel's map, and draw it."""
    panel = _open(args)
    all_on = Snapshot.all_lit(panel)
    if args.save:
        path = Path(args.save)
        saving.check_picture(path, (".png", ".svg"))
        if path.suffix.lower() == ".svg":
            content = to_svg([all_on], True, keys_beside_a_drawing(panel)).encode()
        else:
            content = encoded(render_labelled(panel))
        saving.write_picture(path, content)
    if terminal.is_terminal(sys.stdout):
        print(*terminal.lines_for([all_on], sys.stdout), sep="\n")
    source = [f"Source: {panel.source}"] if panel.source else []
    for line in (*panel.notes.splitlines(), *source, *summary(panel), "", *_map(panel)):
        print(printable(line))


def _check(args: argparse.Namespace) -> None:
    """Say what a panel was understood to be, or what is wrong with it."""
    panel = _open(args)
    Renderer(panel)  # loads its font
    _fitted_chip(args, panel)
    for line in summary(panel):
        print(printable(line))
    verdict = f"OK on the {args.display}" if args.display else "OK"
    print(f"{verdict}, if those guesses are right" if panel.doubts else verdict)


def _fitted_chip(args: argparse.Namespace, panel: Panel) -> Chip | None:
    """That of --display. Raises `ArgumentError` if the panel does not fit it."""
    if not args.display:
        return None
    kind = find_chip(args.display)
    if args.cascade and "cascade" not in inspect.signature(kind).parameters:
        raise ArgumentError(f"the {args.display} cannot be cascaded; leave --cascade out")
    cascade = {"cascade": args.cascade} if args.cascade else {}
    with kind(emulator(), panel=panel, mux=args.mux, **cascade) as device:
        chip: Chip = device.internals.chip
        return chip


def _wiring(args: argparse.Namespace) -> None:
    """Print what to solder: the chip's output for each pin of the glass."""
    panel = _open(args)
    chip = _fitted_chip(args, panel)
    print(*_aligned(connections(panel, chip)), sep="\n")
    notes = [doubt.text for doubt in panel.doubts if doubt.key == ("pins",)]
    if not panel.description.keys.get("com_pins"):
        notes.append("The panel gives no pins for its COMs. COM1 is the first, whatever its name.")
    if chip and hasattr(chip, "swap_backplanes"):
        notes.append("With swap_backplanes=True, the backplanes and S32 to S43 are on other pins.")
    for note in notes:
        print(printable(note), file=sys.stderr)


def _import(args: argparse.Namespace) -> None:
    """Turn a pin table into a panel file, to add what a table cannot say."""
    panel = _open(args)
    if args.lettering:
        panel = Panel.quietly(describe({"glass": panel.description, "lettering": args.lettering}))
    content = to_toml(panel).encode()
    if args.out is None:
        sys.stdout.buffer.write(content)  # TOML is UTF-8, whatever the terminal is
        return
    saving.write_panel_file(args.out, content)
    print(f"Wrote {args.out}")
    if panel.doubts:
        print('Check the lines under its "Doubt:" comments against your glass.')


def _map(panel: Panel) -> Iterator[str]:
    rows: dict[tuple[int, int], list[str]] = {}
    for names, pin, chip, output, backplane in panel.elements:
        label = f"{chip}:S{output}" if chip else f"S{output}"
        row = rows.setdefault((chip, output), [label, pin] + ["-"] * panel.mux)
        row[2 + backplane] = printable("/".join(names))
    table = [["output", "pin", *(f"BP{n}" for n in range(panel.mux))]]
    table += [rows[key] for key in sorted(rows)]
    return _aligned(table)


def _aligned(table: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
