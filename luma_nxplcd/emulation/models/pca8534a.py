"""PCA8534A, sections 7.10 to 7.12; and the PCF8576 family, which frames the same fields."""

from .base import Bench, Model


class Pca8534aModel(Model):
    rows, columns = 4, 60
    select_mask = 0x40
    needs_initialize = False
    frame_rate = 64

    def reset(self) -> None:
        self.enabled, self.mux, self.bias = False, 4, 3
        self.pointer = self.counter = self.input_bank = self.output_bank = 0
        self.blink_rate, self.alternate = 0.0, False

    def execute(self, select: int, byte: int) -> bool:
        if select:
            return self.write_ram(byte)
        if byte < 0x80:
            self.load_pointer(byte)
        elif byte >> 4 == 0xC:
            self.set_mode(byte)
        elif byte >> 3 == 0b11100:
            self.counter = byte & 7
        elif byte >> 2 == 0b111110:
            self.select_banks(byte)
        elif byte >> 3 == 0b11110:
            self.set_blink(byte)
        else:
            self.undefined(byte)
        return True

    def load_pointer(self, column: int) -> None:
        self.pointer = column
        if column >= self.columns:
            self.object_to(f"pointer {column} is past the end of RAM")

    def set_mode(self, byte: int) -> None:
        self.mux = byte & 3 or 4
        self.bias = 2 if byte & 4 else 3
        self.enable(byte & 8)
        if self.excused and not self.enabled:  # with no Initialize, this marks a fresh start
            self.excused, self.busy_until = False, 0

    def select_banks(self, byte: int) -> None:
        self.input_bank, self.output_bank = byte >> 1 & 1, byte & 1
        self.check_ram()

    def set_blink(self, byte: int) -> None:
        self.alternate = bool(byte & 4)
        self.blink_rate = (0, 2, 1, 0.5)[byte & 3]

    def write_ram(self, byte: int) -> bool:
        """Only the chip that is selected when the byte ends acknowledges it (inferred)."""
        first_row = 2 * self.input_bank if self.mux <= 2 else 0
        counter = self.counter
        for n in range(8):
            column, row = divmod(n, self.mux)
            chips_on, column = divmod(self.pointer + column, self.columns)
            counter = (self.counter + chips_on) % 8
            if counter == self.subaddress:
                self.store(first_row + row, column, byte >> 7 - n & 1)
        chips_on, self.pointer = divmod(self.pointer + (8, 4, 3, 2)[self.mux - 1], self.columns)
        self.counter = (self.counter + chips_on) % 8
        return counter == self.subaddress

    def shown_rows(self, blink: bool = False) -> range:
        bank = self.output_bank if self.mux <= 2 else 0
        if blink and self.blink_rate:
            if not self.alternate or self.mux > 2:
                return range(0)
            bank ^= 1
        return range(2 * bank, 2 * bank + self.mux)


class Pcf8576Model(Pca8534aModel):
    def __init__(self, bench: Bench, address: int, subaddress: int, columns: int) -> None:
        self.columns = columns
        super().__init__(bench, address, subaddress)

    def decode(self, byte: int) -> bool:
        if self.select:
            return self.write_ram(byte)
        self.select = not byte & 0x80  # after the last command comes RAM data
        code = byte & 0x7F
        if code < 0x40:
            self.load_pointer(code)
        elif code >> 4 == 0b100:
            self.set_mode(code)
        elif code >> 3 == 0b1100:
            self.counter = code & 7
        elif code >> 2 == 0b11110:
            self.select_banks(code)
        elif code >> 3 == 0b1110:
            self.set_blink(code)
        else:
            self.undefined(byte)
        return True
