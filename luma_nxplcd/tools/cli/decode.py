"""Show what a real board sends: its chip, its settings and its pictures.

FILE is an export of sigrok-cli, PulseView or DSView, a table, lines of hex such as "38: C8 80 E0",
or the log of --debug. With -, it follows standard input.
A table may be from Logic 1, Logic 2 or KingstVIS, in hex or decimal. A line of hex is one message,
with its address first, in 7 or 8 bits. "# wait 500" between lines is a pause in milliseconds.
Memory that was never written counts as unlit.
With --json, "time" is in seconds or null, and the report goes to standard error.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from ...bus.base import parse_address
from ...device import command_set, find_variant
from ...driver.addresses import Unit
from ...emulation.preview.recording import Recording
from ...errors import ArgumentError
from ...glass.glass import chips_of
from ...panel.panel import Panel
from ...storage import files, saving
from ...wording import counted, listing
from ..captures import settings
from ..captures.choice import Choice, Route, family_of, fittest_relative, smaller_relative
from ..captures.forms import SIGROK_COMMAND, read_capture
from ..captures.message import Message
from ..captures.pictures import Pictures
from ..captures.player import Player

EXAMPLE = f"nxplcd decode export.csv --panel gdc0689\n  {SIGROK_COMMAND} | nxplcd decode -"
_MESSAGES_TO_CHOOSE_BY = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the capture, or - for standard input")
    add("--display", "-d", metavar="CHIP", help="by default, the one that accepts the traffic")
    add("--panel", metavar="PANEL", help="the glass; by default the grid of outputs")
    add("--mux", type=int, metavar="N", help="the backplanes, if the capture began too late to say")
    add("--i2c-address", metavar="0xNN", help="only this address; for lines of hex that have none")
    add("--interface", "-i", choices=("i2c", "spi"), help="spi, for lines of hex from that bus")
    add("--commands", action="store_true", help="name the commands of each message")
    add("--json", action="store_true", help="print a line of JSON for each picture")
    add("--save", metavar="FILE", help="the last lit picture as .png, or the last 500 as .gif")


def run(args: argparse.Namespace) -> None:
    path = None if args.file == "-" else Path(args.file)
    try:
        opened = path.open("rb") if path else nullcontext(sys.stdin.buffer)
    except OSError as error:
        raise ArgumentError(f"cannot read {path}: {error.strerror}; check the path") from None
    with opened as stream:
        if path:
            files.inputs.add(files.identity(path))
        _Decoding(args, stream, files.name_of(path)).run()


class _Decoding:
    def __init__(self, args: argparse.Namespace, stream: BinaryIO, source: str) -> None:
        self._args, self._source = args, source
        self._is_pipe = not stream.seekable()
        self._panel = Panel.load(args.panel) if args.panel else None
        self._address = parse_address(args.i2c_address) if args.i2c_address else None
        if args.save:
            saving.check_picture(Path(args.save))
        self._messages = read_capture(stream, source, args.interface == "spi", self._address)
        self._played = 0
        self._passed_over: Counter[int | None] = Counter()  # by address

    def _say(self, text: str) -> None:
        """With --json, standard output has only that."""
        print(text, file=sys.stderr if self._args.json else sys.stdout, flush=True)

    def run(self) -> None:
        args = self._args
        choice, start = self._choose()
        route, units = choice.route()
        mux = self._mux_for(list(route.variant.segments))
        if choice.named is None:
            route = fittest_relative(route, mux, start)
            self._say(f"The traffic has the commands of a {family_of(route.variant)}.")
        player = Player(route.variant, mux, units=self._with_the_panels_chips(units, route))
        recording = Recording(args.save) if args.save else None
        pictures = Pictures(self._panel, player.chip.segments, args.json, recording)
        try:
            for number, message in enumerate(chain(start.copy(), self._messages)):
                if len(start) <= number < _MESSAGES_TO_CHOOSE_BY:  # a pipe's choice came early
                    choice.add(message)
                    start.append(message)
                self._play(message, route, player, pictures)
        finally:  # Ctrl-C is how a pipe ends
            if choice.named is None and (doubt := choice.doubt_about(route)):
                self._say(f"The chip is a guess: {doubt}.")
            smaller = None if choice.named else smaller_relative(route, player, start)
            for line in self._report(route, player, pictures, smaller or player):
                self._say(line)
            if recording:
                recording.close()

    def _with_the_panels_chips(self, units: list[Unit], route: Route) -> list[Unit]:
        """A capture need not reach every chip of a cascade."""
        count = chips_of(self._panel)
        whole = [Unit(units[0].address, number) for number in range(count)] if units else []
        if not command_set(route.variant).cascades or not set(units) < set(whole):
            return units
        self._say(f"The panel needs {count} chips, so subaddresses 0 to {count - 1} are assumed.")
        return whole

    def _mux_for(self, modes: list[int]) -> int:
        """Until the capture tells."""
        enough = (mode for mode in modes if self._panel and mode >= self._panel.mux)
        mux: int = self._args.mux or next(enough, modes[-1])
        return mux

    def _choose(self) -> tuple[Choice, list[Message]]:
        """The choice of chip, and the messages that it took."""
        named = find_variant(self._args.display) if self._args.display else None
        panels_mux = self._panel.mux if self._panel else None
        choice = Choice(named, self._address, self._args.mux or panels_mux)
        start = []
        for message in self._messages:
            if not choice.add(message):
                self._passed_over[message.address] += 1
                continue
            start.append(message)
            if len(start) == _MESSAGES_TO_CHOOSE_BY or (self._is_pipe and choice.is_certain):
                break
        if len(choice.variants) > 1:
            names = [variant.name.lower() for variant in choice.variants]
            raise ArgumentError(
                f"the command sets of the {listing(map(str.upper, names), 'and')} accept this"
                f" traffic; say which with --display {listing(names)}"
            )
        if not choice.variants:
            self._passed_over.update(message.address for message in start)
            raise ArgumentError(self._nothing_found(choice))
        return choice, start

    def _nothing_found(self, choice: Choice) -> str:
        if not self._passed_over:
            return (
                f"{self._source} has no whole message; export addresses as well as data, or on SPI"
                " the transfers between chip selects"
            )
        what = f"for a {choice.named.name}" if choice.named else "that any command set accepts"
        advice = "" if choice.named else " Name the chip with --display."
        if None not in self._passed_over and self._address is None:
            spi = "" if self._args.interface else " or --interface spi"
            advice += f" For lines of hex with no address, add --i2c-address{spi}"
        return f"{self._source} has no traffic {what}: {self._others()}.{advice}"

    def _others(self) -> str:
        counts = self._passed_over.most_common()
        places = [f"{n:,} {'on SPI' if at is None else f'at 0x{at:02X}'}" for at, n in counts]
        return listing(places, "and", most=8)

    def _play(self, message: Message, route: Route, player: Player, pictures: Pictures) -> None:
        delivery = route.deliver(message)
        if delivery is None:
            self._passed_over[message.address] += 1
            return
        self._played += 1
        address, data = delivery
        names = player.play(address, data, message) if data else []
        if self._args.commands:
            place = "" if message.address is None else f"{address:02X}: "
            words = counted(names) or ("pointer only" if data else "a read, or no data")
            self._say(f"{place}{message.data.hex(' ').upper()}  # {words}")
        if data:
            pictures.show(player.picture(), message.time)

    def _report(
        self, route: Route, player: Player, pictures: Pictures, smallest: Player
    ) -> Iterator[str]:
        """``smallest`` is the part to advise, after the start of the capture."""
        is_spi = None in route.addresses
        yield f"\nMessages: {self._played:,} for the display. Pictures: {pictures.count:,}."
        if self._passed_over:
            yield f"Passed over, as other chips' messages: {self._others()}."
        if route.is_8_bit:
            yield "The capture's addresses are taken to have 8 bits, so they are halved."
        if self._args.save and not pictures.count:
            yield f"Nothing was lit, so {self._args.save} is not written."
        yield from pictures.summary()
        objections = {
            what: count
            for what, count in player.objections.items()
            if what in smallest.objections or "never written" not in what
        }
        if objections:
            yield "What the data sheet does not allow, as far as the capture shows:"
            yield from (f"  {what} ({count:,}x)" for what, count in objections.items())
        unlikely = [own for own in player.units_only_filled() if chips_of(self._panel) == 1]
        if unlikely:
            yield (
                f"Only a fill runs on to subaddress {listing(own.subaddress for own in unlikely)},"
                " which no command selects. So no chip is assumed there."
            )
        if inferred := [unit for unit in player.units_never_selected() if unit not in unlikely]:
            yield (
                f"No command selects subaddress {listing(unit.subaddress for unit in inferred)}."
                " If the board has no chip there, the firmware writes past the end: leave it out."
            )
        if unseen := player.settings_never_sent():
            yield f"The capture has no {listing(unseen, most=30)}, so the defaults are assumed."
        if player.showed_by_assumption:
            yield (
                f"It began too late to show the start, so the display is assumed to be on, in"
                f" 1:{player.chip.mux}. --mux changes that."
            )
        if player.last_shown and player.units:
            units = [unit for unit in player.units if unit not in unlikely]
            yield from settings.describe(player.last_shown, smallest.chip, units, is_spi)
        else:
            yield "The display never showed any data, so its settings cannot be told."
