"""PCA8539, section 8."""

from .base import COMMAND, Model, clamp
from .bits import bits_of, is_set

# fmt: off
_FRAME_HZ = (  # table 20
    45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 110, 120, 130, 145, 160, 180, 210, 240, 290,
    360, 360, 360, 360, 360, 360, 360, 360, 360, 360, 360)
# fmt: on
_FACTORS = (0, -0.125, -0.25, -0.5, -1.25, 0.125, 0.25, 0.5)  # table 28
_SIZES = (80, 128, 128, 104, 80)  # by bank code: table 31 and section 8.5.3
_MULTIPLIERS = (2, 3, 4, 1)  # by pump code: table 23

_RAM_DATA, _DISPLAY_COMMAND = 0x20, 0x40  # register selects; the fourth is for the supply
_INITIALIZE = 0x01
_OTP_REFRESH_MS = 10
_MEASUREMENT_MS = 8
_PUMP_START_MS = 50

_DOTS_PER_BYTE = 5
_DOT_BITS = 0x1F
_BYTES_PER_ROW = 20
_BYTES_PER_BANK = 128
_DATA_BITS = {0: 0xFF, 4: _DOT_BITS}  # what the two banks that are not display RAM keep of a byte
_CRC_POLYNOMIAL = 0x131
_CELSIUS_PER_STEP = 0.6275  # of a reading, which counts from -40 °C
_NO_READING = 0xFF


class Pca8539Model(Model):
    """100 x 18 dots, with a charge pump, a temperature sensor and RAM that can be read."""

    rows = 18
    columns = 100
    bias = 4

    def power_on(self) -> None:
        """Also fill the two banks that are not display RAM with noise."""
        super().power_on()
        self.memory = {bank: self._noise(_SIZES[bank], bits) for bank, bits in _DATA_BITS.items()}

    def reset(self) -> None:
        """Put the registers in the state of table 27."""
        self.enabled = False
        self.mirrored = False
        self.pump_on = False
        self.clock_output = False
        self.compensating = False
        self.filtered = False
        self.measuring = False
        self.crc = False
        self.read_status = False
        self.reset_flag = True
        self.ascending = True
        self.multiplier = 2
        # The sheet gives both 1:12 and 1:18 as the default. 1:12 exposes a driver that sets none.
        self.mux = 12
        self.bank = 0
        self.counter = 0
        self.inversion = 0
        self.pump_code = 0
        self.vlcd_code = 0
        self.frame_code = 7
        self.frame_rate = 80
        self.slope_codes = [0] * 4
        self.checksum = 0
        self._summing = False
        self._pump_ready_at = 0.0
        self._measured_at = 0.0

    def execute(self, select: int, byte: int) -> bool:
        """Take RAM data, or a command of one of three sets. Every byte is acknowledged."""
        if select == COMMAND and byte == _INITIALIZE:
            self.initialize()
        elif select == COMMAND and 0x04 <= byte <= 0x07:
            # Allowed before Initialize, or the reset flag could not be read after a power loss.
            self.crc, self.read_status = is_set(byte, 1), is_set(byte, 0)
        elif self.require_initialize():
            if select == COMMAND:
                self._general_command(byte)
            elif select == _RAM_DATA:
                self._write(byte)
            elif select == _DISPLAY_COMMAND:
                self._display_command(byte)
            else:
                self._supply_command(byte)
        self._summing = select == _RAM_DATA
        return True

    def _general_command(self, byte: int) -> None:
        if byte == 0x02:
            self.busy_for(_OTP_REFRESH_MS)
        elif 0x10 <= byte <= 0x14:
            self.bank = byte - 0x10
        elif byte == 0x1F:
            self.reset_flag = False
        elif byte in (0x20, 0x21):
            self.clock_output = byte == 0x21
        elif byte in (0x50, 0x54):
            self.mux = 18 if byte == 0x50 else 12
        elif byte >= 0x80:
            self.counter = byte - 0x80
        else:
            self.undefined(byte)

    def _display_command(self, byte: int) -> None:
        if byte in (0x04, 0x06):
            self.mirrored = byte == 0x06
        elif byte in (0x20, 0x24):
            self.enable(is_set(byte, 2))
        elif byte in (0x28, 0x2A):
            self.ascending = byte == 0x2A
        elif 0x40 <= byte <= 0x47:
            self.inversion = byte - 0x40
        elif 0x80 <= byte <= 0x9F:
            self.frame_code = byte - 0x80
            self.frame_rate = _FRAME_HZ[byte - 0x80]
        else:
            self.undefined(byte)

    def _supply_command(self, byte: int) -> None:
        if byte <= 0x07:
            self.compensating = is_set(byte, 2)
            self.filtered = is_set(byte, 1)
            self._switch_measurement(is_set(byte, 0))
        elif 0x08 <= byte <= 0x27:
            region, code = divmod(byte - 0x08, len(_FACTORS))
            self.slope_codes[region] = code
        elif 0x80 <= byte <= 0x87:
            self._switch_pump(is_set(byte, 2))
            self.pump_code = byte & 0b11
            self.multiplier = _MULTIPLIERS[self.pump_code]
        elif 0x90 <= byte <= 0x9F:  # the low four bits of the VLCD code
            self.vlcd_code = (self.vlcd_code & 0x1F0) | (byte - 0x90)
        elif 0xA0 <= byte <= 0xBF:  # the high five
            self.vlcd_code = ((byte - 0xA0) << 4) | (self.vlcd_code & 0x00F)
        else:
            self.undefined(byte)

    def _switch_measurement(self, on: bool) -> None:
        if on and not self.measuring:
            self._measured_at = self.bench.milliseconds + _MEASUREMENT_MS
        self.measuring = on

    def _switch_pump(self, on: bool) -> None:
        if on and not self.pump_on:
            self._pump_ready_at = self.bench.milliseconds + _PUMP_START_MS
        self.pump_on = on

    def _next_address(self) -> int | None:
        """Step the counter; return the address it held, or None if that is outside the bank.

        Whether the counter carries into the next bank is unknown, so here it does not.
        """
        address = self.counter
        self.counter += 1 if self.ascending else -1
        if 0 <= address < _SIZES[self.bank]:
            return address
        self.object_to(f"the address counter is outside RAM bank {self.bank}")
        return None

    def _dots(self, address: int) -> tuple[int, slice]:
        """The row and the five columns of an address in banks 1 to 3 (table 31)."""
        bytes_before = _BYTES_PER_BANK * (self.bank - 1) + address
        row, byte_in_row = divmod(bytes_before, _BYTES_PER_ROW)
        first_column = _DOTS_PER_BYTE * byte_in_row
        return row, slice(first_column, first_column + _DOTS_PER_BYTE)

    def _write(self, byte: int) -> None:
        self._add_to_checksum(byte)
        if self.bank != 0 and byte > _DOT_BITS:
            self.object_to(f"bits 7 to 5 of RAM data {byte:02X} must be 0")
        address = self._next_address()
        if address is None:
            return
        if self.bank in self.memory:
            self.memory[self.bank][address] = byte & _DATA_BITS[self.bank]
        else:
            row, columns = self._dots(address)
            self.ram[row][columns] = bits_of(byte, _DOTS_PER_BYTE)
            self.written[row][columns] = [1] * _DOTS_PER_BYTE

    def _add_to_checksum(self, byte: int) -> None:
        """It starts again with each run of data (8.5.1). Inferred: the CRC takes bit 7 first."""
        checksum = self.checksum if self._summing else 0
        checksum ^= byte
        if self.crc:
            for _ in range(8):
                checksum <<= 1
                if checksum > 0xFF:
                    checksum ^= _CRC_POLYNOMIAL
        self.checksum = checksum

    def _read(self) -> int:
        address = self._next_address()
        if address is None:
            return 0
        if self.bank in self.memory:
            return self.memory[self.bank][address]
        row, columns = self._dots(address)
        byte = 0
        for dot in self.ram[row][columns]:
            byte = (byte << 1) | dot
        return byte

    def send(self, length: int) -> bytes:
        """RAM, the status registers or the temperature, whichever was last asked for."""
        self._summing = False
        if self.select == _RAM_DATA:
            return bytes(self._read() for _ in range(length))
        if self.read_status:
            return self._status_registers().ljust(length, b"\0")[:length]
        if self.measuring and self.has_waited(self._measured_at):
            return bytes([min(self._reading, _NO_READING - 1)]) * length
        return bytes([_NO_READING]) * length

    def _status_registers(self) -> bytes:
        """Table 11, a register to a line, with each field shifted to its lowest bit."""
        slope_a, slope_b, slope_c, slope_d = self.slope_codes
        twelve_rows = self.mux == 12
        pump_ready = self.pump_on and self.has_waited(self._pump_ready_at)
        registers = (
            self.checksum,
            (twelve_rows << 6) | (self.ascending << 3),
            (self.inversion << 5) | self.frame_code,
            (self.enabled << 7) | (self.mirrored << 1),
            (self.pump_on << 4) | (self.pump_code << 1) | (self.vlcd_code >> 8),
            self.vlcd_code & 0xFF,
            (self.compensating << 7) | (self.filtered << 6) | (slope_a << 3) | slope_b,
            (self.measuring << 7) | (slope_c << 4) | (slope_d << 1),
            0,
            (pump_ready << 2) | (self.reset_flag << 1) | self.clock_output,
        )
        return bytes(registers)

    def check_ready(self) -> None:
        """Also object if the pump has had no time to start."""
        pumping = self.pump_on and self.multiplier > 1
        if pumping and not self.has_waited(self._pump_ready_at):
            self.object_to("the display is on before the pump has reached its voltage")
        super().check_ready()

    def outputs(self, blink: bool = False) -> list[bytes]:
        """The RAM, right to left if the display is mirrored."""
        return [row[::-1] if self.mirrored else row for row in super().outputs()]

    def flip(self, segment: int, backplane: int) -> None:
        """Invert the RAM bit behind a dot, allowing for the mirror."""
        column = self.columns - 1 - segment if self.mirrored else segment
        super().flip(column, backplane)

    @property
    def _reading(self) -> int:
        return max(0, round((self.bench.celsius + 40) / _CELSIUS_PER_STEP))

    @property
    def vlcd(self) -> float | None:
        """What the pump aims for at the bench's temperature, or None while it is off."""
        if not self.pump_on:
            return None
        return clamp(4 + 0.03 * (self.vlcd_code + self._offset_steps()), 4.0, 16.0)

    def _offset_steps(self) -> float:
        """What temperature compensation adds to the VLCD code (table 29)."""
        if not self.compensating:
            return 0
        reading = min(231, self._reading)
        factor_a, factor_b, factor_c, factor_d = (_FACTORS[code] for code in self.slope_codes)
        if reading <= 48:
            return -48 * factor_b - (48 - reading) * factor_a
        if reading <= 96:
            return -(96 - reading) * factor_b
        if reading <= 143:
            return (reading - 96) * factor_c
        return 47 * factor_c + (reading - 143) * factor_d
