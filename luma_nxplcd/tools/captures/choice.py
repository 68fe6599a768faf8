"""Which command set a capture's traffic has, and at which addresses.

Most bytes mean something in several sets, so each set plays the start of the capture. It accepts
the traffic if few messages are unlikely in its terms. One that switches the display on wins.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...chips.variants import NO_SUBADDRESS, VARIANTS, Variant
from ...device import command_set
from ...driver.addresses import Unit
from ...wording import listing
from .message import Message
from .player import UNKNOWN, Player

_MESSAGES_FOR_EACH_FAULT = 4
_8_BIT_READS = range(0x71, 0x80, 2)
_SPI_READ, _SPI_SUBADDRESS = 0x80, 0x60  # bits of the first byte: PCA8537 table 32


class Route(NamedTuple):
    """How a capture's messages reach the chips of one part."""

    variant: Variant
    addresses: Mapping[int | None, int]  # the chips' own, by those in the capture; SPI is None

    @property
    def is_8_bit(self) -> bool:
        """Whether the capture's addresses include the bit for reading."""
        return any(found not in (None, own) for found, own in self.addresses.items())

    def deliver(self, message: Message) -> tuple[int, bytes] | None:
        """The address, and the bytes that are written. None if it is for another chip."""
        if message.address is None:
            return self._deliver_on_spi(message)
        is_8_bit_read = message.address in _8_BIT_READS
        own = self.addresses.get(message.address - is_8_bit_read)
        if own is None:
            return None
        return own, b"" if message.is_read or is_8_bit_read else message.data

    def _deliver_on_spi(self, message: Message) -> tuple[int, bytes] | None:
        data, subaddress = message.data, self.variant.spi_subaddress
        if None not in self.addresses or not data:
            return None
        if subaddress and data[0] & _SPI_SUBADDRESS != subaddress:
            return None
        if message.is_read or data[0] & _SPI_READ:
            return subaddress, b""
        return subaddress, data[1:] if subaddress else data


class _Trial:
    """One part at one address."""

    def __init__(self, route: Route, mux: int | None) -> None:
        self.route = route
        modes = list(route.variant.segments)
        self.player = Player(route.variant, mux if mux and mux in modes else modes[-1], is_on=False)
        self.messages = self.faults = 0

    def play(self, message: Message) -> None:
        address, data = self.route.deliver(message) or (0, b"")
        if data:
            player, bad_pointers = self.player, self._bad_pointers()
            names = player.play(address, data, message)
            is_unlikely = UNKNOWN in names or names.count(player.pointer_name) > 1
            self.messages += 1
            self.faults += is_unlikely or self._bad_pointers() > bad_pointers

    def _bad_pointers(self) -> int:
        return sum(n for what, n in self.player.objections.items() if what.startswith("pointer"))

    @property
    def units(self) -> list[Unit]:
        """Data from before the first selection is no sign of a chip that is never selected."""
        units, selected = self.player.units, self.player.selected
        if not selected or 0 in selected:
            return units
        return [unit for unit in units if unit.subaddress] or units

    @property
    def accepts(self) -> bool:
        return 0 < self.messages >= self.faults * _MESSAGES_FOR_EACH_FAULT

    @property
    def evidence(self) -> tuple[bool, bool]:
        """Whether the display was switched on, and whether RAM was written."""
        player = self.player
        return player.last_shown is not None, player.chip.framing.data.name in player.commands_seen


class Choice:
    """Takes messages until it can tell. ``named`` and ``address`` are what the user gave."""

    def __init__(self, named: Variant | None, address: int | None, mux: int | None) -> None:
        self.named, self._address, self._mux = named, address, mux
        self._trials: dict[int | None, list[_Trial]] = {}  # by the address in the capture

    def add(self, message: Message) -> bool:
        """Whether the message could be for one of these chips."""
        if message.chip and not self._trials:
            self.named = self.named or VARIANTS[message.chip]
        if message.address in _8_BIT_READS:
            return True
        if message.address not in self._trials:
            routes = self._routes(message.address)
            self._trials[message.address] = [_Trial(route, self._mux) for route in routes]
        for trial in self._trials[message.address]:
            trial.play(message)
        return bool(self._trials[message.address])

    def _routes(self, found: int | None) -> Iterator[Route]:
        """For each command set, its first part that can be there."""
        taken = set()
        for variant in [self.named] if self.named else VARIANTS.values():
            if found is None:
                own = variant.spi_subaddress if variant.spi_max_hz else None
            else:
                fits = (a for a in variant.addresses if found in (a, a << 1))
                own = next((a for a in fits if self._address in (None, a, a << 1)), None)
            if own is not None and command_set(variant) not in taken:
                taken.add(command_set(variant))
                yield Route(variant, {found: own})

    def _best(self) -> list[_Trial]:
        best = []
        for trials in self._trials.values():
            accepting = [trial for trial in trials if trial.accepts]
            fewest = min((trial.faults for trial in accepting), default=0)
            best += [trial for trial in accepting if trial.faults == fewest]
        if self.named and not best:  # objections never stop a run
            best = [trial for trials in self._trials.values() for trial in trials if trial.messages]
        # An address of 8 bits may be the 7-bit one of another kind of chip.
        best = [trial for trial in best if not trial.route.is_8_bit] or best
        most = max((trial.evidence for trial in best), default=None)
        return sorted((t for t in best if t.evidence == most), key=lambda trial: -trial.messages)

    @property
    def variants(self) -> list[Variant]:
        """A part of each command set that accepts the traffic so far."""
        return list({t.route.variant.name: t.route.variant for t in self._best()}.values())

    @property
    def is_certain(self) -> bool:
        """Whether a pipe need not wait for more."""
        best = self._best()
        is_flawless = len(self.variants) == 1 and not best[0].faults
        return is_flawless and (self.named is not None or best[0].evidence[1])

    def doubt_about(self, route: Route) -> str | None:
        """Why it may be another kind of chip, whose traffic fits by chance."""
        kind = command_set(route.variant)
        best = next((own for own in self._best() if command_set(own.route.variant) is kind), None)
        if best is None or best.faults:
            return "some of the messages make no sense for it"
        if not all(best.evidence):
            return "the traffic does not both switch a display on and write its RAM"
        is_unmarked = best.route.addresses == {None: NO_SUBADDRESS}
        if is_unmarked and "Software_reset" not in best.player.commands_seen:
            return "on SPI almost any bytes fit it, and its reset was not seen"
        return None

    def route(self) -> tuple[Route, list[Unit]]:
        """To the one part, and the chips found so far. A cascade's other address may still come."""
        best = self._best()
        first = best[0].route
        if not command_set(first.variant).cascades:
            return first, best[0].player.units
        shift = first.is_8_bit
        unheard = (a for a in first.variant.addresses if a << shift not in self._trials)
        addresses: dict[int | None, int] = {a << shift: a for a in unheard if self._address is None}
        for trial in best:
            addresses |= trial.route.addresses
        return Route(first.variant, addresses), [unit for t in best for unit in t.units]


def fittest_relative(route: Route, mux: int, messages: Sequence[Message]) -> Route:
    """Of the parts with the same outputs, the first that objects the least."""
    variant = route.variant

    def objections(relative: Variant) -> int:
        return len(_played(route, relative, mux, messages).objections)

    if not objections(variant):
        return route
    relatives = (own for own in _family(variant) if own.segments == variant.segments)
    return route._replace(variant=min(relatives, key=objections))


def smaller_relative(route: Route, player: Player, start: Sequence[Message]) -> Player | None:
    """A part with fewer outputs whose RAM the traffic has filled exactly, after the ``start``."""
    rows = [row for model in player.chips for row in model.written[: model.mux]]
    for relative in _family(route.variant):
        columns = relative.segments.get(player.chip.mux, 0)
        is_filled = rows and all(all(row[:columns]) and not any(row[columns:]) for row in rows)
        if is_filled and 0 < columns < player.chip.segments:
            return _played(route, relative, player.chip.mux, start)
    return None


def _played(route: Route, variant: Variant, mux: int, messages: Sequence[Message]) -> Player:
    player = Player(variant, mux)
    for message in messages:
        address, data = route.deliver(message) or (0, b"")
        if data:
            player.play(address, data, message)
    return player


def _family(variant: Variant) -> list[Variant]:
    kind, addresses = command_set(variant), variant.addresses
    return [v for v in VARIANTS.values() if command_set(v) is kind and v.addresses == addresses]


def family_of(variant: Variant) -> str:
    """Such as "PCA8537, PCA8547 or PCF8537": the parts that the traffic cannot tell apart."""
    return listing(relative.name for relative in _family(variant))
