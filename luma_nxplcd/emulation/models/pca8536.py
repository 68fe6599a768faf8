"""PCA8536, section 8."""

from .base import COMMAND, Bench
from .bits import bit, is_set
from .stream import StreamModel

# fmt: off
_FRAME_HZ = (  # table 21
    59.9, 70.5, 79.9, 90.4, 99.8, 108.9, 119.8, 129.5, 140.9, 149.7, 159.7, 171.1, 177.5, 191.7,
    199.7, 208.3, 217.8, 228.3, 239.6, 252.2, 266.2, 281.9, 299.5)
_PWM_HZ = (  # table 23
    59.9, 69.1, 81.7, 89.8, 99.8, 112.3, 119.8, 128.3, 138.2, 149.7, 163.4, 179.7, 199.7, 224.6,
    256.7, 299.5)
# fmt: on
_MUX_BY_CODE = (8, 8, 6, 4)  # table 18
_BIAS_BY_CODE = (4, 4, 2, 3)  # table 19
_STATIC, _PWM = 2, 3  # pin modes; in the two below these a pin drives a segment (table 17)

_RAM_DATA, _PWM_DATA = 0x20, 0x40  # register selects
_INITIALIZE = 0x16
_INITIALIZE_MS = 1
_OTP_REFRESH_MS = 30
_LCD_PINS = 48  # shared out between backplanes and segments
_GPO_PINS = 6
_PWM_STEPS = 128
_RGB_CLUSTERS = ((0, 1, 2), (3, 4, 5))  # table 34
_STATUS, _TEST_MODE_STATUS = 0x54, 0xF0  # tables 38 and 39


class Pca8536Model(StreamModel):
    """Up to 8 backplanes. With ``has_pwm``, six segment pins can be outputs instead."""

    rows = 8
    columns = 44

    def __init__(
        self,
        bench: Bench,
        address: int,
        subaddress: int,
        columns: int | None = None,
        has_pwm: bool = True,
    ) -> None:
        self._has_pwm = has_pwm
        super().__init__(bench, address, subaddress, columns)

    def reset(self) -> None:
        """Put the registers in the state of table 29."""
        super().reset()
        self.enabled = False
        self.powered_down = False
        self.frame_inversion = False
        self.swapped = False
        self.mux = 8
        self.bias = 4
        self.frame_rate = 199.7
        self.pwm_rate = 128.3
        self.external_clock = False
        self.clock_output = False
        self.fast_clock = False
        self.pwm_inverted = False
        self.pin_modes = [0] * _GPO_PINS
        self.static = [0] * _GPO_PINS
        self.pwm = [0] * _GPO_PINS
        self.pointer = 0
        self.pwm_pointer = 0
        self.calibrated_at: float | None = None
        self.test_mode = False
        self._lit_pins: set[int] = set()  # pins once used for PWM, which count as backlight

    @property
    def segments(self) -> int:
        """The pins that are not backplanes."""
        return min(self.columns, _LCD_PINS - self.mux)

    def execute(self, select: int, byte: int) -> bool:
        """Take a command, RAM data or PWM data. Every byte is acknowledged."""
        if select == COMMAND and byte == _INITIALIZE:
            self.initialize()
            self.busy_for(_INITIALIZE_MS)
            self._checked_time = False  # the rest of this message must wait too
            return True
        if not self.require_initialize():
            return True
        if select == COMMAND:
            self._command(byte)
        elif select == _RAM_DATA:
            self.write_ram(byte)
        elif select == _PWM_DATA and self._has_pwm and byte < _PWM_STEPS:
            self._write_pwm(byte)
        else:
            self.object_to(f"{byte:02X} is not valid under control byte {select:02X}")
        return True

    def _write_pwm(self, byte: int) -> None:
        """The pointer wraps (section 8.10), but one that is not valid stays so (table 26)."""
        if self.pwm_pointer >= _GPO_PINS:
            self.object_to("PWM data with no valid pointer")
            return
        self.pwm[self.pwm_pointer] = byte
        self._lit_pins.add(self.pwm_pointer)
        self.pwm_pointer = (self.pwm_pointer + 1) % _GPO_PINS

    def _command(self, byte: int) -> None:
        known = self._display_command(byte)
        if not known and self._has_pwm:
            known = self._pin_command(byte)
        if not known:
            self.undefined(byte)

    def _display_command(self, byte: int) -> bool:
        """Carry out a command that all parts have; return whether the byte is one."""
        if byte <= 0x03:
            self.mux = _MUX_BY_CODE[byte]
        elif byte <= 0x07:
            self.bias = _BIAS_BY_CODE[byte - 0x04]
        elif 0x18 <= byte <= 0x1F:
            self.fast_clock, self.clock_output = is_set(byte, 2), is_set(byte, 1)
            self.external_clock = is_set(byte, 0)
        elif 0x20 <= byte <= 0x36:
            self.frame_rate = _FRAME_HZ[byte - 0x20]
        elif 0x50 <= byte <= 0x5F:
            self._set_modes(byte)
        elif 0x80 <= byte <= 0xBF:
            self.load_pointer(byte - 0x80)
        elif byte == 0xF0:
            self.calibrated_at = self.bench.milliseconds + _OTP_REFRESH_MS
        else:
            return False
        return True

    def _set_modes(self, byte: int) -> None:
        power_down = is_set(byte, 1)
        if power_down and self.enabled:
            self.object_to("power-down before the display was disabled")
        if power_down and not self.has_waited(self.calibrated_at or 0):
            self.object_to("power-down during OTP refresh")
        self.swapped, self.frame_inversion = is_set(byte, 3), is_set(byte, 2)
        self.powered_down = power_down
        self.enable(is_set(byte, 0))

    def check_ready(self) -> None:
        """Also object if the OTP refresh was left out."""
        if self.calibrated_at is None:
            self.object_to("the display is on with no OTP refresh since reset")
        super().check_ready()

    def _pin_command(self, byte: int) -> bool:
        """Carry out a command for the outputs; return whether the byte is one."""
        if byte in (0x14, 0x15):
            self.pwm_inverted = byte == 0x15
        elif 0x40 <= byte <= 0x4F:
            self.pwm_rate = _PWM_HZ[byte - 0x40]
        elif 0x60 <= byte <= 0x6F:  # the static levels of three pins
            first_pin = 3 if is_set(byte, 3) else 0
            for place in range(3):
                self.static[first_pin + place] = bit(byte, place)
        elif 0x70 <= byte <= 0x77:
            self.pwm_pointer = byte - 0x70
            if self.pwm_pointer >= _GPO_PINS:
                self.object_to(f"PWM pointer {self.pwm_pointer} is past the last channel")
        elif 0xC0 <= byte <= 0xEF:  # the modes of two pins
            pair = (byte - 0xC0) >> 4
            self.pin_modes[2 * pair] = byte & 0b11
            self.pin_modes[2 * pair + 1] = (byte >> 2) & 0b11
        else:
            return False
        return True

    def outputs(self, blink: bool = False) -> list[bytes]:
        """The RAM, with 0 for each pin that is a general-purpose output."""
        if self.powered_down:
            return []
        rows = [bytearray(row) for row in super().outputs()]
        for pin, mode in enumerate(self.pin_modes):
            if mode in (_STATIC, _PWM):
                for row in rows:
                    row[pin] = 0
        return [bytes(row) for row in rows]

    def levels(self) -> dict[int, float]:
        """The duty of each output. In power-down a PWM pin takes its static level."""
        levels = {}
        for pin, mode in enumerate(self.pin_modes):
            if mode == _PWM and not self.powered_down:  # equations 9 and 10
                duty = self.pwm[pin] / _PWM_STEPS
                levels[pin] = 1 - duty if self.pwm_inverted else duty
            elif mode in (_STATIC, _PWM):
                levels[pin] = float(self.static[pin])
        return levels

    def backlight(self) -> tuple[float, ...] | None:
        """Three PWM pins together are red, green and blue (table 34); any other is white."""
        levels = {pin: level for pin, level in self.levels().items() if pin in self._lit_pins}
        lights: list[tuple[float, ...]] = []
        for cluster in _RGB_CLUSTERS:
            cluster_levels = [levels[pin] for pin in cluster if pin in levels]
            if len(cluster_levels) == len(cluster):
                lights.append(tuple(cluster_levels))
            else:
                lights += [(level, level, level) for level in cluster_levels]
        if not lights:
            return None
        reds, greens, blues = zip(*lights, strict=True)
        return max(reds), max(greens), max(blues)

    def send(self, length: int) -> bytes:
        """The status byte, which ends in the lowest bit of the address."""
        status = _TEST_MODE_STATUS if self.test_mode else _STATUS
        return bytes([status | bit(self.address, 0)]) * length
