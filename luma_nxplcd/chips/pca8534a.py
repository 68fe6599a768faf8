"""PCA8534A: 60 segments, up to four backplanes, cascades and blinking."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from ..ram.layout import Columns, Layout
from .chip import POWER_ON_WAIT, Chip, Registers, Step
from .command import Command, ControlBytes, Framing, Op

MODE_SET = Command("mode-set", "1100ebmm")  # table 12
LOAD_DATA_POINTER = Command("load-data-pointer", "0ppppppp")  # table 13
DEVICE_SELECT = Command("device-select", "11100aaa")  # table 14
BANK_SELECT = Command("bank-select", "111110io")  # table 15
BLINK_SELECT = Command("blink-select", "11110aff")  # table 16
RAM_DATA = Command("RAM data", "dddddddd", 0x40)  # table 18

MUX_CODES = {1: 0b01, 2: 0b10, 3: 0b11, 4: 0b00}  # table 12
BLINK_CODES = {0: 0, 2: 1, 1: 2, 0.5: 3}  # by hertz, table 10
RESET_MUX = 4


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pca8534a(Chip):
    """A page is one chip of a cascade, and its number is that chip's subaddress."""

    commands: ClassVar[Sequence[Command]] = (
        MODE_SET,
        LOAD_DATA_POINTER,
        DEVICE_SELECT,
        BANK_SELECT,
        BLINK_SELECT,
    )
    framing: ClassVar[Framing] = ControlBytes(RAM_DATA, select_bits=0x40)  # table 18
    cascades = True
    wipes_ram = True
    needs_reset = False
    passing = Chip.passing | {"blink_rate", "blink_banks"}

    blink_rate: float = 0  # in Hz
    blink_banks: bool = False  # between the two banks, instead of between on and off

    def blinking(self, hz: float, whole: bool) -> Self | None:
        if hz not in BLINK_CODES or not (whole or self.has_two_banks):
            return None
        return self.changed(blink_rate=hz, blink_banks=not whole)

    def steady(self) -> Self:
        return self.changed(blink_rate=0, blink_banks=False)

    def layout(self, chips: int) -> Layout:
        return Columns(self.segments, self.mux, chips, hard_end=True)

    def reset(self, subaddresses: Sequence[int], longest: int) -> list[Step]:
        # There is no reset command. 1:4 reaches all RAM, whatever the later mode.
        steps: list[Step] = [POWER_ON_WAIT, [self._mode_set(False, RESET_MUX)]]
        ram_bytes = self.segments // 2  # in 1:4, a byte fills two columns
        header = (
            len(self.framing.encode([self.select_page(0), self.load_pointer(0), RAM_DATA(0)])) - 1
        )
        chunk = min(ram_bytes // 2, longest - header)
        for subaddress in subaddresses:
            for first in range(0, ram_bytes, chunk):
                zeros = [RAM_DATA(0)] * min(chunk, ram_bytes - first)
                steps.append([self.select_page(subaddress), self.load_pointer(2 * first), *zeros])
        return steps

    def registers(self, before: Self | None) -> Registers:
        # Blinking between banks must stop before they are written, and start only afterwards.
        registers = {} if self.blink_banks else self._blink()
        # The mode shares a byte with display enable, so it waits for RAM where it can.
        if self.mux != RESET_MUX:
            registers["mode"] = [self._mode_set(self.enabled, self.mux)]
        return registers

    def final_registers(self) -> Registers:
        return self._blink() | {"mode": [self._mode_set(self.enabled, self.mux)]}

    def _mode_set(self, enabled: bool, mux: int) -> Op:
        return self._op(MODE_SET, enabled, self.bias == 2, MUX_CODES[mux])

    def _blink(self) -> Registers:
        return {"blink": [self._op(BLINK_SELECT, self.blink_banks, BLINK_CODES[self.blink_rate])]}

    def load_pointer(self, pointer: int) -> Op:
        return self._op(LOAD_DATA_POINTER, pointer)

    def select_page(self, page: int) -> Op:
        return self._op(DEVICE_SELECT, page)

    def select_banks(self, written: int, shown: int) -> Op:
        return self._op(BANK_SELECT, written, shown)

    def _op(self, command: Command, *values: int) -> Op:
        """Encode through `commands`, so that a relative can bring other opcodes."""
        return next(own for own in self.commands if own.name == command.name)(*values)
