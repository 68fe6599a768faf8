"""Plays messages into the models of a board's chips."""

import copy
from collections.abc import Sequence
from functools import cache

from ...chips.chip import Chip
from ...chips.command import Op
from ...chips.variants import Variant
from ...device import command_set
from ...driver.addresses import Unit
from ...emulation.models import MODELS
from ...emulation.models.base import Bench, Model
from ...emulation.models.pca8534a import Pca8534aModel
from ...glass.voltages import best_bias
from .message import Message

UNKNOWN = "?"
_NO_CHIP = -1  # the subaddress of a model that only follows the commands, until data comes
_MILLISECONDS_A_MESSAGE = 1000  # so that no wait is too short: most captures have no times
_UNCOMPENSATED_CELSIUS = 20
_LONGEST_MESSAGE = 255

#: For each backplane, a 0 or 1 for each segment of each chip.
Picture = list[bytes]


class Player:
    """The chips start with blank RAM and our default settings, which a capture may never send.

    ``units`` are the chips that are known to be there. Others are added as they get data.
    """

    def __init__(
        self, variant: Variant, mux: int, is_on: bool = True, units: Sequence[Unit] = ()
    ) -> None:
        bias = best_bias(mux, variant.biases)
        self.chip: Chip = command_set(variant)(variant=variant, mux=mux, bias=bias, enabled=is_on)
        self.objections: dict[str, int] = {}  # how often each was made
        self.commands_seen: set[str] = set()
        #: The first chip as it was when its display was last on.
        self.last_shown: Model | None = None
        #: Whether something lit before any command had switched the display on.
        self.showed_by_assumption = False
        self.pointer_name = self.chip.name_of(self.chip.load_pointer(0))
        self._bench = Bench(self._object)
        self._bench.celsius = _UNCOMPENSATED_CELSIUS
        self._models: dict[int, list[Model]] = {}  # by address
        self.selected: set[int] = set()  # the subaddresses that a command has named
        self._have_pictures: set[Unit] = set()  # those that got more than one byte many times
        self._name_of = cache(self.chip.name_of)
        on, off = (self.chip.changed(enabled=state).final_registers() for state in (True, False))
        pairs = (zip(on[name], off[name], strict=True) for name in on)
        self._enable_name = next(self._name_of(a) for own in pairs for a, b in own if a != b)
        #: Where data goes until a command says.
        self._first_page = min((unit.subaddress for unit in units), default=0)
        for unit in units:
            self._models.setdefault(unit.address, []).append(self._new_model(*unit))

    def _object(self, what: str) -> None:
        self.objections[what] = self.objections.get(what, 0) + 1

    def _new_model(self, address: int, subaddress: int) -> Model:
        chip = self.chip
        model = MODELS[chip.variant.name](self._bench, address, subaddress)
        model.ram = [bytearray(len(row)) for row in model.ram]
        reset = (step for step in chip.reset([], _LONGEST_MESSAGE) if isinstance(step, list))
        first_page = [[op] for op in [chip.select_page(self._first_page)] if op]
        registers = [*chip.registers(None).values(), *chip.final_registers().values()]
        objections = self.objections.copy()
        for ops in filter(None, [*reset, *first_page, [chip.load_pointer(0)], *registers]):
            self._send([model], chip.framing.encode(ops), may_add_a_chip=False)
        self.objections, model.excused = objections, False
        return model

    @property
    def chips(self) -> list[Model]:
        """In the order in which they continue the segment numbers."""
        models = (model for own in self._models.values() for model in own)
        found = (model for model in models if model.subaddress != _NO_CHIP)
        return sorted(found, key=lambda model: (model.address, model.subaddress))

    @property
    def units(self) -> list[Unit]:
        """Where the `chips` are."""
        return [Unit(model.address, model.subaddress) for model in self.chips]

    def units_never_selected(self) -> list[Unit]:
        """Those that are inferred from data that ran on past the chip before."""
        never = [unit for unit in self.units if unit.subaddress not in (self.selected or {0})]
        return never[1:] if never == self.units else never  # one chip is surely there

    def units_only_filled(self) -> list[Unit]:
        """Of those, the ones that only a fill has reached. A lamp test often runs past the end."""
        return [unit for unit in self.units_never_selected() if unit not in self._have_pictures]

    def settings_never_sent(self) -> list[str]:
        """The commands whose values had to be assumed. After a reset there are none."""
        chip = self.chip
        [first, *_] = (step for step in chip.reset([], _LONGEST_MESSAGE) if isinstance(step, list))
        if chip.needs_reset and chip.name_of(first[0]) in self.commands_seen:
            return []
        registers = [*chip.registers(None).values(), *chip.final_registers().values()]
        places = [chip.select_page(0), chip.select_banks(0, 0) if chip.has_two_banks else None]
        ops = [*(op for own in registers for op in own), *filter(None, places)]
        return [
            name for name in dict.fromkeys(map(chip.name_of, ops)) if name not in self.commands_seen
        ]

    def picture(self) -> Picture:
        """What the outputs show. A chip that is off is blank."""
        chips = self.chips
        if len(chips) == 1:
            return chips[0].outputs()
        outputs = [model.outputs() for model in chips]
        rows = max(map(len, outputs), default=0)
        blank = [bytes(self.chip.segments)] * rows
        return [
            b"".join(row) for row in zip(*((own + blank)[:rows] for own in outputs), strict=True)
        ]

    def play(self, address: int, data: bytes, message: Message) -> list[str]:
        """Send the ``data`` of a message. Gives the data-sheet name of each of its bytes."""
        if address not in self._models:
            subaddress = _NO_CHIP if self.chip.cascades else 0
            self._models[address] = [self._new_model(address, subaddress)]
        models = self._models[address]
        ops = list(self.chip.framing.decode(data))
        names = [self._name_of(op) for op in ops]
        if self.chip.cascades and not message.is_refused:
            self._note_selections(ops)
        self.commands_seen.update(names)
        before = {model.subaddress: b"".join(model.ram) for model in models}
        self._send(models, data, may_add_a_chip=not message.is_refused)
        ram_data = self.chip.framing.data.name
        if len({op.byte for op, name in zip(ops, names, strict=True) if name == ram_data}) > 1:
            changed = (own for own in models if b"".join(own.ram) != before.get(own.subaddress))
            self._have_pictures.update(Unit(address, model.subaddress) for model in changed)
        if models[0].enabled:
            self.last_shown = copy.copy(models[0])
            if not self.showed_by_assumption and self._enable_name not in self.commands_seen:
                self.showed_by_assumption = any(map(any, self.picture()))
        return names

    def _note_selections(self, ops: list[Op]) -> None:
        select = self._name_of(self.chip.select_page(0) or ops[0])
        self.selected.update(op.byte & 0b111 for op in ops if self._name_of(op) == select)

    def _send(self, models: list[Model], data: bytes, may_add_a_chip: bool) -> None:
        self._bench.milliseconds += _MILLISECONDS_A_MESSAGE
        for model in models:
            model.begin()
        first = models[0]
        for byte in data:
            place = (first.counter, first.pointer) if isinstance(first, Pca8534aModel) else None
            is_taken = False
            for model in models:
                is_taken |= model.receive(byte)
            if not is_taken and place and may_add_a_chip:
                self._offer_to_a_new_chip(models, place, byte)
                first = models[0]
        for model in models:
            model.end()

    def _offer_to_a_new_chip(self, models: list[Model], place: tuple[int, int], byte: int) -> None:
        """Data that no chip took shows one: if it was selected, or if it lights something there."""
        model = models[0]
        if not isinstance(model, Pca8534aModel):
            return
        known = {own.subaddress for own in models}
        for subaddress in {place[0], model.counter} - known:
            new = copy.copy(model)
            new.ram, new.written = ([bytearray(len(row)) for row in model.ram] for _ in range(2))
            new.subaddress, (new.counter, new.pointer) = subaddress, place
            new.write_ram(byte)
            is_selected = subaddress == place[0] and subaddress in (self.selected or {0})
            if is_selected or any(map(any, new.ram)):
                models[:] = [*(own for own in models if own.subaddress != _NO_CHIP), new]
                return
        self._object("RAM data runs past the end of the chip")
