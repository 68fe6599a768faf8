"""PCA8534A, sections 7.10 to 7.12; and the PCF8576 family, which frames the same fields."""

from functools import cache

from .base import Model
from .bits import bit, bits_of, is_set

_RAM_DATA = 0x40  # register select
_SUBADDRESSES = 8
_MUX_BY_CODE = (4, 1, 2, 3)  # table 12
_BLINK_HZ = (0, 2, 1, 0.5)  # table 10
_ROWS_PER_BANK = 2


@cache
def _columns_of(byte: int, mux: int) -> tuple[tuple[int, ...], ...]:
    """A byte's bits, column by column. In 1:3 the third column gets only two (table 8)."""
    return tuple(bits_of(byte)[first : first + mux] for first in range(0, 8, mux))


class Pca8534aModel(Model):
    """60 segments by 4 backplanes. ``counter`` is the subaddress that data go to."""

    rows = 4
    columns = 60
    select_mask = _RAM_DATA
    needs_initialize = False
    frame_rate = 64

    def reset(self) -> None:
        """Put the registers in their power-on state."""
        self.enabled = False
        self.mux = 4
        self.bias = 3
        self.pointer = 0
        self.counter = 0
        self.input_bank = 0
        self.output_bank = 0
        self.blink_rate = 0.0
        self.alternate = False

    def execute(self, select: int, byte: int) -> bool:
        """Take RAM data, or a command of table 11."""
        if select:
            return self.write_ram(byte)
        if byte <= 0x7F:
            self.load_pointer(byte)
        elif 0xC0 <= byte <= 0xCF:
            self.set_mode(byte)
        elif 0xE0 <= byte <= 0xE7:
            self.select_device(byte)
        elif 0xF8 <= byte <= 0xFB:
            self.select_banks(byte)
        elif 0xF0 <= byte <= 0xF7:
            self.set_blink(byte)
        else:
            self.undefined(byte)
        return True

    def load_pointer(self, column: int) -> None:
        """Load-data-pointer (table 13). Data at a column that is not there are lost (inferred)."""
        self.pointer = column
        if column >= self.columns:
            self.object_to(f"pointer {column} is past the end of RAM")

    def set_mode(self, byte: int) -> None:
        """Mode-set (table 12)."""
        self.mux = _MUX_BY_CODE[byte & 0b11]
        self.bias = 2 if is_set(byte, 2) else 3
        self.enable(is_set(byte, 3))
        if self.excused and not self.enabled:
            # The chip has no Initialize, so a display switched off marks a fresh start.
            self.excused = False
            self.busy_until = 0

    def select_device(self, byte: int) -> None:
        """Device-select (table 14): choose the chip of a cascade that takes the data."""
        self.counter = byte & 0b111

    def select_banks(self, byte: int) -> None:
        """Bank-select (table 15)."""
        self.input_bank, self.output_bank = bit(byte, 1), bit(byte, 0)
        self.check_ram()

    def set_blink(self, byte: int) -> None:
        """Blink-select (table 16)."""
        self.alternate = is_set(byte, 2)
        self.blink_rate = _BLINK_HZ[byte & 0b11]

    def write_ram(self, byte: int) -> bool:
        """Store the bits that fall in this chip; return whether it acknowledges the byte.

        Only the chip that is selected when the byte ends acknowledges it (inferred).
        """
        first_row = _ROWS_PER_BANK * self.input_bank if self._has_banks else 0
        for bits in _columns_of(byte, self.mux):
            is_selected = self.counter == self.subaddress
            if is_selected and self.pointer < self.columns:
                self.store_column(first_row, self.pointer, bits)
            self.pointer += 1
            if self.pointer == self.columns:  # on into the next chip (section 7.10.2)
                self.pointer = 0
                self.counter = (self.counter + 1) % _SUBADDRESSES
        return is_selected

    @property
    def _has_banks(self) -> bool:
        return self.mux <= _ROWS_PER_BANK

    def shown_rows(self, blink: bool = False) -> range:
        """The output bank. The other half of a blink shows the other bank, or nothing."""
        bank = self.output_bank if self._has_banks else 0
        if blink and self.blink_rate:
            if not (self.alternate and self._has_banks):
                return range(0)
            bank = 1 - bank
        first_row = _ROWS_PER_BANK * bank
        return range(first_row, first_row + self.mux)


class Pcf8576Model(Pca8534aModel):
    """A PCA8534A with fewer segments, shorter opcodes and no control byte."""

    columns = 40

    def decode(self, byte: int) -> bool:
        """Take commands until one has bit 7 clear, and RAM data after it."""
        if self.select:
            return self.write_ram(byte)
        more_commands = is_set(byte, 7)
        if not more_commands:
            self.select = _RAM_DATA
        code = byte & 0x7F
        if code <= 0x3F:
            self.load_pointer(code)
        elif 0x40 <= code <= 0x5F:  # bit 4 saves power (PCF8576C table 8), or is unused
            self.set_mode(code)
        elif 0x60 <= code <= 0x67:
            self.select_device(code)
        elif 0x78 <= code <= 0x7B:
            self.select_banks(code)
        elif 0x70 <= code <= 0x77:
            self.set_blink(code)
        else:
            self.undefined(byte)
        return True
