"""PCA8539: a 100 x 18 dot matrix, with a charge pump and RAM that can be read back.

Inferred: a read is framed as on the PCF2119 and PCA8538. And 1:12 uses COM0 to COM11, though the
sheet says COM12 once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

from .. import checks
from ..ram.layout import Layout, Rows
from .chip import POWER_ON_WAIT, Health, ImpossibleReply, Read, Registers, Step
from .command import Command, ControlBytes, Op
from .pump import NO_SLOPES, VOLTS_PER_STEP, PumpedChip

Inversion = Literal["frame", "line", 1, 2, 3, 4, 5, 6, 7]
ChecksumMode = Literal["xor", "crc8"]

GENERAL, DATA, DISPLAY, SUPPLY = 0x00, 0x20, 0x40, 0x60  # RS[1:0], table 5

INITIALIZE = Command("Initialize", "00000001")  # table 6
CLEAR_RESET_FLAG = Command("Clear_reset_flag", "00011111")  # table 7
OTP_REFRESH = Command("OTP_refresh", "00000010")  # table 8
CLOCK_OUT_CTRL = Command("Clock_out_ctrl", "0010000e")  # table 9
READ_REG_SELECT = Command("Read_reg_select", "000001xs")  # table 10
GRAPHIC_MODE_CFG = Command("Graphic_mode_cfg", "01010m00")  # table 12
SEL_MEM_BANK = Command("Sel_mem_bank", "00010bbb")  # table 13
SET_MEM_ADDR = Command("Set_mem_addr", "1aaaaaaa")  # table 14
WRITE_DATA = Command("Write_data", "dddddddd", DATA)  # table 16
ENTRY_MODE_SET = Command("Entry_mode_set", "001010i0", DISPLAY)  # table 17
INVERSION_MODE = Command("Inversion_mode", "01000nnn", DISPLAY)  # table 18
FRAME_FREQUENCY = Command("Frame_frequency", "100fffff", DISPLAY)  # table 19
DISPLAY_CONTROL = Command("Display_control", "00100d00", DISPLAY)  # table 21
DISPLAY_CONFIG = Command("Display_config", "000001p0", DISPLAY)  # table 22
CHARGE_PUMP_CTRL = Command("Charge_pump_ctrl", "10000ecc", SUPPLY)  # table 23
SET_VLCD_MSB = Command("Set_VLCD MSB", "101vvvvv", SUPPLY)  # table 24
SET_VLCD_LSB = Command("Set_VLCD LSB", "1001vvvv", SUPPLY)  # table 24
TEMPERATURE_CTRL = Command("Temperature_ctrl", "00000cfm", SUPPLY)  # table 25
TC_SLOPE = (  # table 26
    Command("TC_slope A", "00001sss", SUPPLY),
    Command("TC_slope B", "00010sss", SUPPLY),
    Command("TC_slope C", "00011sss", SUPPLY),
    Command("TC_slope D", "00100sss", SUPPLY),
)

MULTIPLIERS = (2, 3, 4, 1)  # by code, table 23
# fmt: off
FRAME_RATES = (  # table 20
    45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 110, 120, 130, 145, 160, 180, 210, 240, 290,
    360)
# fmt: on
OTP_WAIT = 0.010  # section 8.1.1.3
NO_READING = 0xFF  # section 8.4.5.1
PAGE_BYTES = (128, 128, 104)  # table 31
FACTOR_PER_SLOPE = 0.125 / 6  # table 28: 6 mV/°C is a factor of 0.125
# The pump's wait is for 100 nF on VLCD. Section 8.3 asks for 300 nF, and suggests up to 1 µF.
USUAL_CAPACITOR, LARGEST_CAPACITOR = 3, 10


class GeneralRam(NamedTuple):
    """One of the two RAMs that the display does not use (section 8.5.3)."""

    select: Op
    largest_value: int
    size: int = 80


GENERAL_RAMS = {1: GeneralRam(SEL_MEM_BANK(0b000), 0xFF), 2: GeneralRam(SEL_MEM_BANK(0b100), 0x1F)}


class Status(NamedTuple):
    """The status registers (table 11), in the units of the settings: Hz, volts and mV/°C."""

    mux: int
    descending: bool
    inversion: str | int
    frame_rate: float
    display_on: bool
    mirror: bool
    pump_on: bool
    multiplier: int
    vlcd: float
    compensation: bool
    temperature_filter: bool
    temperature_sensor: bool
    slopes: tuple[int, ...]
    clock_output: bool
    pump_ready: bool = False
    was_reset: bool = False
    checksum: int = 0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pca8539(PumpedChip):
    """A page is one of the three RAM banks that hold a third of the picture each."""

    commands = (
        INITIALIZE,
        CLEAR_RESET_FLAG,
        OTP_REFRESH,
        CLOCK_OUT_CTRL,
        READ_REG_SELECT,
        GRAPHIC_MODE_CFG,
        SEL_MEM_BANK,
        SET_MEM_ADDR,
        ENTRY_MODE_SET,
        INVERSION_MODE,
        FRAME_FREQUENCY,
        DISPLAY_CONTROL,
        DISPLAY_CONFIG,
        CHARGE_PUMP_CTRL,
        SET_VLCD_MSB,
        SET_VLCD_LSB,
        TEMPERATURE_CTRL,
        *TC_SLOPE,
    )
    framing = ControlBytes(WRITE_DATA, select_bits=0x60)  # table 32
    keeps_page = True
    reports_reset = True
    has_pin_pd = True
    ram_reads_back = True
    harmless = PumpedChip.harmless | {"mirror", "checksum_mode"}
    vlcd_range = (4.0, 16.0)  # section 8.4.3.1
    multipliers = (2, 3, 4)
    has_direct_mode = True
    pump_wait = 0.060  # figure 4
    slope_values = (0, -6, -12, -24, -60, 6, 12, 24)  # table 28
    frame_rates = FRAME_RATES
    degrees_per_step = 0.6275  # equation 4
    measurement_wait = 0.008  # section 8.4.5.1

    frame_rate: float = 80
    inversion: Inversion = "frame"
    mirror: bool = False
    checksum_mode: ChecksumMode = "xor"
    descending: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.one_of("inversion", self.inversion, ("frame", "line", *range(1, 8)))
        checks.one_of("checksum_mode", self.checksum_mode, ("xor", "crc8"))
        checks.flag("mirror", self.mirror)
        checks.flag("descending", self.descending)

    @property
    def _inversion_code(self) -> int:
        """Table 18: the number of lines, or 0 for a whole frame."""
        if isinstance(self.inversion, int):
            return self.inversion
        return 1 if self.inversion == "line" else 0

    def layout(self, chips: int) -> Layout:
        return Rows(self.segments, 5, PAGE_BYTES)

    def reset(self, subaddresses: Sequence[int], longest: int) -> list[Step]:
        return [POWER_ON_WAIT, [INITIALIZE(), OTP_REFRESH()], OTP_WAIT, [CLEAR_RESET_FLAG()]]

    def registers(self, before: Self | None) -> Registers:
        slopes = self.slope_codes
        sensor = TEMPERATURE_CTRL(any(slopes), self.temperature_filter, self.temperature_sensor)
        compensation = {
            "slopes": [command(code) for command, code in zip(TC_SLOPE, slopes, strict=True)],
            "sensor": [sensor],
        }
        return {
            "clock": [CLOCK_OUT_CTRL(self.clock == "output")],
            "mux": [GRAPHIC_MODE_CFG(self.mux == 12)],
            "checksum": [self._select_read(status=False)],
            "entry": [ENTRY_MODE_SET(not self.descending)],
            "inversion": [INVERSION_MODE(self._inversion_code)],
            "frame": [FRAME_FREQUENCY(self.frame_code)],
            "mirror": [DISPLAY_CONFIG(self.mirror)],
        } | self.supply_registers(
            before,
            compensation,
            SET_VLCD_MSB(self.vlcd_code >> 4),
            SET_VLCD_LSB(self.vlcd_code & 0x0F),
            CHARGE_PUMP_CTRL(self.vlcd is not None, MULTIPLIERS.index(self.actual_multiplier)),
        )

    def final_registers(self) -> Registers:
        return {"display": [DISPLAY_CONTROL(self.enabled)]}

    def power_down(self) -> list[Op]:
        return [CHARGE_PUMP_CTRL(0, 0), TEMPERATURE_CTRL(0, 0, 0)]

    def load_pointer(self, pointer: int) -> Op:
        return SET_MEM_ADDR(pointer)

    def select_page(self, page: int) -> Op:
        return SEL_MEM_BANK(page + 1)

    def _select_read(self, status: bool) -> Op:
        return READ_REG_SELECT(self.checksum_mode == "crc8", status)

    def read_temperature(self) -> Read:
        return Read(1, [self._select_read(status=False)], GENERAL)

    def read_ram(self, page: int, pointer: int, length: int) -> Read:
        return read_bank(self.select_page(page), pointer, length)

    def read_health(self) -> Read:
        return Read(10, [self._select_read(status=True)], GENERAL)

    def diagnose(self, reply: bytes, address: int) -> Health:
        status = self.decode_status(reply)
        if status.was_reset:
            return Health.RESET
        return Health.GOOD if self._agrees_with(status) else Health.UPSET

    @property
    def supply_wait(self) -> float:
        return USUAL_CAPACITOR * super().supply_wait

    @property
    def longest_supply_wait(self) -> float:
        return LARGEST_CAPACITOR * super().supply_wait

    def supply_is_ready(self, reply: bytes) -> bool | None:
        status = self.decode_status(reply)
        if not self._agrees_with(status):  # then its flag is not to be trusted either
            return None
        return status.pump_ready or self.is_direct

    def celsius(self, reading: int) -> float | None:
        return None if reading == NO_READING else super().celsius(reading)

    def offset(self, celsius: float) -> float:
        """Table 29, which counts in steps of the sensor's reading."""
        reading = max(0, min(231, round((celsius + 40) / self.degrees_per_step)))
        steps_in_regions = (
            -max(0, 48 - reading),  # under -10 °C
            -max(0, min(48, 96 - reading)),  # from there to 20 °C
            max(0, min(47, reading - 96)),  # from there to 50 °C
            max(0, reading - 143),
        )
        regions = zip(self.slopes or NO_SLOPES, steps_in_regions, strict=True)
        return sum(slope * FACTOR_PER_SLOPE * steps for slope, steps in regions) * VOLTS_PER_STEP

    def decode_status(self, reply: bytes) -> Status:
        """The reply to `read_health`, by table 11. May raise `ImpossibleReply`."""
        # Some bits are always 0, and I_D is 1 whenever the status is asked for.
        if set(reply) in ({0x00}, {0xFF}):
            raise ImpossibleReply(f"reads only {reply[0]:02X} for its status")
        checksum, mode, timing, display, pump, vlcd_low, cold, hot, _, flags = reply
        slope_codes = (_bits(cold, 5, 3), _bits(cold, 2, 0), _bits(hot, 6, 4), _bits(hot, 3, 1))
        return Status(
            mux=12 if _bit(mode, 6) else 18,
            descending=not _bit(mode, 3),
            inversion=_bits(timing, 7, 5) or "frame",
            frame_rate=FRAME_RATES[min(_bits(timing, 4, 0), len(FRAME_RATES) - 1)],
            display_on=_bit(display, 7),
            mirror=_bit(display, 1),
            pump_on=_bit(pump, 4),
            multiplier=MULTIPLIERS[_bits(pump, 2, 1)],
            vlcd=self.volts((_bit(pump, 0) << 8) | vlcd_low),
            compensation=_bit(cold, 7),
            temperature_filter=_bit(cold, 6),
            temperature_sensor=_bit(hot, 7),
            slopes=tuple(self.slope_values[code] for code in slope_codes),
            clock_output=_bit(flags, 0),
            pump_ready=_bit(flags, 2),
            was_reset=_bit(flags, 1),
            checksum=checksum,
        )

    def _agrees_with(self, status: Status) -> bool:
        """Whether the chip reports these settings, and no reset since they were sent."""
        return status._replace(pump_ready=False, checksum=0) == Status(
            mux=self.mux,
            descending=self.descending,
            inversion=self._inversion_code or "frame",
            frame_rate=self.actual_frame_rate,
            display_on=self.enabled,
            mirror=self.mirror,
            pump_on=self.vlcd is not None,
            multiplier=self.actual_multiplier,
            vlcd=self.volts(self.vlcd_code),
            compensation=any(self.slope_codes),
            temperature_filter=self.temperature_filter,
            temperature_sensor=self.temperature_sensor,
            slopes=tuple(self.slopes or NO_SLOPES),
            clock_output=self.clock == "output",
        )


def read_bank(select: Op, address: int, length: int) -> Read:
    """Read any of the five RAM banks, after the command that selects it."""
    return Read(length, [select, SET_MEM_ADDR(address)], DATA)


def _bits(byte: int, high: int, low: int) -> int:
    """A field, as the sheet numbers it: bits 5 to 3 of 0b0010_1000 are 0b101."""
    return (byte >> low) & ((1 << (high - low + 1)) - 1)


def _bit(byte: int, number: int) -> bool:
    return bool(_bits(byte, number, number))
