"""PCA8537 and PCA8547, section 8."""

from .base import COMMAND, clamp
from .bits import bit, is_set
from .stream import StreamModel

# fmt: off
_FRAME_HZ = (  # table 18
    60, 70, 80, 91, 100, 109, 120, 129.7, 141.2, 150, 160, 171.4, 177.8, 192, 200, 208.7, 218.2,
    228.6, 240, 252.6, 266.7, 266.7, 282.4, 282.4, 300, 300, 300, 300, 300, 300, 300, 300)
# fmt: on
_SLOPES = (0, -4, -8, -16, -40, 4, 8, 16)  # mV/°C: table 27
_BIAS_BY_CODE = (4, 4, 2, 3)

_INITIALIZE = 0x3A
_INITIALIZE_SECOND_BYTE = 0x04  # PCA8547 only
_OTP_REFRESH = 0xD0
_ROWS_PER_BANK = 4
_PUMP_START_MS = 15
_MEASUREMENT_MS = 5
_CELSIUS_AT_RESET = 20  # the reading until the first measurement ends
_CELSIUS_PER_STEP = 0.9375  # of a reading, which counts from -40 °C


class Pca8537Model(StreamModel):
    """Up to 8 backplanes, with a charge pump and a temperature sensor."""

    rows = 8
    columns = 46
    select_mask = 0x40
    highest_pointer = 45  # table 16: whatever the mode, and on the PCA8547 too
    mux_by_command = {0: 8, 1: 1, 2: 2, 3: 8, 4: 4, 5: 8, 6: 6, 7: 8}  # table 14

    def reset(self) -> None:
        """Put the registers in the state of table 24."""
        super().reset()
        self.enabled = False
        self.pump_on = False
        self.frame_inversion = False
        self.filtered = False
        self.external_clock = False
        self.clock_output = False
        self.compensating = True
        self.measuring = True
        self.mux = 8
        self.bias = 4
        self.frame_rate = 200
        self.multiplier = 2
        self.vpr = 0
        self.slopes = [0] * 4
        self.input_bank = 0
        self.output_bank = 0
        self.pointer = None
        self._pump_ready_at = 0.0
        self._measured_at = self.bench.milliseconds + _MEASUREMENT_MS

    @property
    def segments(self) -> int:
        """In 1:6 the two spare backplane pins drive segments."""
        return self.columns if self.mux == 6 else min(self.columns, 44)

    def execute(self, select: int, byte: int) -> bool:
        """Take a command or RAM data. Every byte is acknowledged."""
        if select == COMMAND and byte == _INITIALIZE:
            self.initialize()
            return True
        if not self.require_initialize():
            return True
        if select != COMMAND:
            self.write_ram(byte, self._first_row(self.input_bank))
        elif byte < 0xC0:
            self._command_below_c0(byte)
        else:
            self._command_from_c0(byte)
        return True

    def _first_row(self, bank: int) -> int:
        """Where a bank starts. 1:6 and 1:8 have only one."""
        return _ROWS_PER_BANK * bank if self.mux <= _ROWS_PER_BANK else 0

    def _command_below_c0(self, byte: int) -> None:
        if byte in self.mux_by_command:
            self.mux = self.mux_by_command[byte]
        elif 0x08 <= byte <= 0x0B:
            self.input_bank, self.output_bank = bit(byte, 1), bit(byte, 0)
            self.check_ram()
        elif 0x18 <= byte <= 0x37:
            region, code = divmod(byte - 0x18, len(_SLOPES))
            self.slopes[region] = _SLOPES[code]
        elif byte in (0x38, 0x39):
            self.enable(is_set(byte, 0))
        elif 0x40 <= byte <= 0x4F:  # the high four bits of VPR
            self.vpr = ((byte - 0x40) << 4) | (self.vpr & 0x0F)
        elif 0x50 <= byte <= 0x5F:  # the low four
            self.vpr = (self.vpr & 0xF0) | (byte - 0x50)
        elif 0x60 <= byte <= 0x7F:
            self.frame_rate = _FRAME_HZ[byte - 0x60]
        elif byte >= 0x80:
            self.load_pointer(byte - 0x80)
        else:
            self.undefined(byte)

    def _command_from_c0(self, byte: int) -> None:
        if 0xC0 <= byte <= 0xC3:
            self._switch_pump(is_set(byte, 1))
            self.multiplier = 3 if is_set(byte, 0) else 2
        elif 0xC4 <= byte <= 0xC7:
            self.bias = _BIAS_BY_CODE[byte - 0xC4]
        elif 0xC8 <= byte <= 0xCB:
            self.compensating = is_set(byte, 1)
            self._switch_measurement(is_set(byte, 0))
        elif 0xCC <= byte <= 0xCF:
            self.clock_output = is_set(byte, 1)
            self.external_clock = is_set(byte, 0)
        elif byte == _OTP_REFRESH:
            pass  # it changes nothing that shows
        elif byte in (0xD2, 0xD3):
            self.filtered = is_set(byte, 0)
        elif byte in (0xD4, 0xD6):
            self.frame_inversion = is_set(byte, 1)
        else:
            self.undefined(byte)

    def _switch_pump(self, on: bool) -> None:
        if on and not self.pump_on:
            self._pump_ready_at = self.bench.milliseconds + _PUMP_START_MS
        self.pump_on = on

    def _switch_measurement(self, on: bool) -> None:
        if on and not self.measuring:
            self._measured_at = self.bench.milliseconds + _MEASUREMENT_MS
        self.measuring = on

    def check_ready(self) -> None:
        """Also object if the pump has had no time to start."""
        if self.pump_on and not self.has_waited(self._pump_ready_at):
            self.object_to(f"the display is on before the pump has had {_PUMP_START_MS} ms")
        super().check_ready()

    def shown_rows(self, blink: bool = False) -> range:
        """The output bank. This chip does not blink."""
        first = self._first_row(self.output_bank)
        return range(first, first + self.mux)

    @property
    def vlcd(self) -> float | None:
        """What the pump aims for at the bench's temperature, or None while it is off."""
        if not self.pump_on:
            return None
        programmed = 3 + 0.03 * self.vpr
        return clamp(programmed + self._offset_millivolts() / 1000, 3.0, 9.0)

    def _offset_millivolts(self) -> float:
        """What temperature compensation adds to VLCD (table 28)."""
        if not self.compensating:
            return 0
        celsius = clamp(self.bench.celsius, -40, 80)
        slope_a, slope_b, slope_c, slope_d = self.slopes
        if celsius <= -10:
            return (-10 - celsius) * slope_a + 30 * slope_b
        if celsius <= 20:
            return (20 - celsius) * slope_b
        if celsius <= 50:
            return (celsius - 20) * slope_c
        return (celsius - 50) * slope_d + 30 * slope_c

    def send(self, length: int) -> bytes:
        """The temperature reading."""
        if not self.measuring:
            self.object_to("the temperature is read while measurement is off")
        celsius = self.bench.celsius if self.has_waited(self._measured_at) else _CELSIUS_AT_RESET
        reading = round(clamp((celsius + 40) / _CELSIUS_PER_STEP, 0, 255))
        return bytes([reading]) * length


class Pca8547Model(Pca8537Model):
    """A PCA8537 with up to 4 backplanes, whose Initialize takes two bytes."""

    mux_by_command = {1: 1, 2: 2, 4: 4}

    def power_on(self) -> None:
        """Also forget a half-sent Initialize."""
        super().power_on()
        self._half_initialized = False

    def reset(self) -> None:
        """As the PCA8537, but in 1:4."""
        super().reset()
        self.mux = 4

    def execute(self, select: int, byte: int) -> bool:
        """Watch for the two bytes of Initialize; take all else as the PCA8537 does."""
        is_command = select == COMMAND
        follows_first_byte = self._half_initialized
        self._half_initialized = is_command and byte == _INITIALIZE
        if self._half_initialized:
            self.reset()
            self.initialized = False
        elif follows_first_byte and is_command and byte == _INITIALIZE_SECOND_BYTE:
            self.initialize()
        else:
            super().execute(select, byte)
        return True
