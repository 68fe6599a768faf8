"""PCA8537 and PCA8547: up to 8 backplanes, two banks, a charge pump and a thermometer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

from .. import checks
from .chip import POWER_ON_WAIT, Registers, Step
from .command import Command, ControlBytes, Op
from .pump import NO_SLOPES, PumpedChip

Inversion = Literal["line", "frame"]

INITIALIZE = Command("Initialize", "00111010")  # table 6
INITIALIZE_LSB = Command("Initialize-LSB", "00000100")  # PCA8547 table 6
OTP_REFRESH = Command("OTP-refresh", "11010000")  # table 7
OSCILLATOR_CTRL = Command("Oscillator-ctrl", "110011co")  # table 8
CHARGE_PUMP_CTRL = Command("Charge-pump-ctrl", "110000ec")  # table 9
TEMP_MSR_CTRL = Command("Temp-msr-ctrl", "110010cm")  # table 10
TEMP_COMP = (  # table 11
    Command("Temp-comp SLA", "00011sss"),
    Command("Temp-comp SLB", "00100sss"),
    Command("Temp-comp SLC", "00101sss"),
    Command("Temp-comp SLD", "00110sss"),
)
SET_VPR_MSB = Command("Set-VPR MSB", "0100vvvv")  # table 12
SET_VPR_LSB = Command("Set-VPR LSB", "0101vvvv")  # table 12
DISPLAY_ENABLE = Command("Display-enable", "0011100e")  # table 13
SET_MUX_MODE = Command("Set-MUX-mode", "00000mmm")  # table 14
SET_BIAS_MODE = Command("Set-bias-mode", "110001bb")  # table 15
LOAD_DATA_POINTER = Command("Load-data-pointer", "10pppppp")  # table 16
FRAME_FREQUENCY = Command("Frame-frequency", "011fffff")  # table 17
BANK_SELECT = Command("Bank-select", "000010io")  # table 19
WRITE_RAM_DATA = Command("Write-RAM-data", "dddddddd", 0x40)  # table 20
INVMODE_CTRL = Command("Invmode_ctrl", "110101f0")  # table 22
TEMP_FILTER = Command("Temp-filter", "1101001e")  # table 23

MUX_CODES = {1: 0b001, 2: 0b010, 4: 0b100, 6: 0b110, 8: 0b000}  # table 14
BIAS_CODES = {2: 0b10, 3: 0b11, 4: 0b00}  # table 15
# fmt: off
FRAME_RATES = (  # table 18
    60, 70, 80, 91, 100, 109, 120, 129.7, 141.2, 150, 160, 171.4, 177.8, 192, 200, 208.7, 218.2,
    228.6, 240, 252.6, 266.7, 266.7, 282.4, 282.4, 300)
# fmt: on
REGION_DEGREES = 30  # the width of each slope's region, table 28


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pca8537(PumpedChip):
    """The PCA8547 differs only in its modes and in a second byte of Initialize."""

    commands = (
        INITIALIZE,
        OTP_REFRESH,
        OSCILLATOR_CTRL,
        CHARGE_PUMP_CTRL,
        TEMP_MSR_CTRL,
        *TEMP_COMP,
        SET_VPR_MSB,
        SET_VPR_LSB,
        DISPLAY_ENABLE,
        SET_MUX_MODE,
        SET_BIAS_MODE,
        LOAD_DATA_POINTER,
        FRAME_FREQUENCY,
        BANK_SELECT,
        INVMODE_CTRL,
        TEMP_FILTER,
    )
    framing = ControlBytes(WRITE_RAM_DATA, select_bits=0x40)  # table 31
    vlcd_range = (3.0, 9.0)  # table 12
    multipliers = (2, 3)  # table 9
    pump_wait = 0.015  # figure 7
    slope_values = (0, -4, -8, -16, -40, 4, 8, 16)  # table 27
    frame_rates = FRAME_RATES
    degrees_per_step = 0.9375  # equation 2
    measurement_wait = 0.005  # section 8.4.4.1

    frame_rate: float = 200
    inversion: Inversion = "line"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.one_of("inversion", self.inversion, ("line", "frame"))

    def reset(self, subaddresses: Sequence[int], longest: int) -> list[Step]:
        second = [INITIALIZE_LSB()] if self.variant.two_byte_initialize else []
        return [POWER_ON_WAIT, [INITIALIZE(), *second], [OTP_REFRESH()]]

    def registers(self, before: Self | None) -> Registers:
        slopes = self.slope_codes
        compensation = {
            "slopes": [command(code) for command, code in zip(TEMP_COMP, slopes, strict=True)],
            "filter": [TEMP_FILTER(self.temperature_filter)],
            "sensor": [TEMP_MSR_CTRL(any(slopes), self.temperature_sensor)],
        }
        return {
            "oscillator": [OSCILLATOR_CTRL(self.clock == "output", self.clock == "external")],
            "mux": [SET_MUX_MODE(MUX_CODES[self.mux])],
            "bias": [SET_BIAS_MODE(BIAS_CODES[self.bias])],
            "frame": [FRAME_FREQUENCY(self.frame_code)],
            "inversion": [INVMODE_CTRL(self.inversion == "frame")],
        } | self.supply_registers(
            before,
            compensation,
            SET_VPR_MSB(self.vlcd_code >> 4),
            SET_VPR_LSB(self.vlcd_code & 0x0F),
            CHARGE_PUMP_CTRL(self.vlcd is not None, self.actual_multiplier == 3),
        )

    def final_registers(self) -> Registers:
        return {"display": [DISPLAY_ENABLE(self.enabled)]}

    def power_down(self) -> list[Op]:
        return [CHARGE_PUMP_CTRL(0, 0), TEMP_MSR_CTRL(0, 0), OSCILLATOR_CTRL(0, 0)]

    def load_pointer(self, pointer: int) -> Op:
        return LOAD_DATA_POINTER(pointer)

    def select_banks(self, written: int, shown: int) -> Op:
        return BANK_SELECT(written, shown)

    def offset(self, celsius: float) -> float:
        """Table 28: each slope counts for the degrees of its region between 20 °C and here."""
        distances = (-10 - celsius, 20 - celsius, celsius - 20, celsius - 50)  # into each region
        millivolts = 0.0
        for slope, distance in zip(self.slopes or NO_SLOPES, distances, strict=True):
            millivolts += slope * max(0, min(REGION_DEGREES, distance))
        return millivolts / 1000
