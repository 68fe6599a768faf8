"""PCF8553 and its relatives: three control registers and the RAM, all of which read back.

The relatives are inferred from this chip's sheet and from other drivers. Two drivers reset the
PCF8551 with other bytes than 2C; drawing does not depend on that. One says that the PCA8561 starts
at 32 Hz; if so, ``check()`` on SPI would blame MISO after a reset. Only address 0x38 was seen.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from .. import checks
from ..ram.layout import Layout, LowBitFirst
from .chip import POWER_ON_WAIT, Chip, Health, ImpossibleReply, Read, Registers, Step, Transition
from .command import Command, Framing, Op
from .variants import NO_SUBADDRESS

Clock = Literal["internal", "output", "external"]
Inversion = Literal["line", "frame"]

# Each command is a register, and is sent under that register's address (table 4).
SOFTWARE_RESET = Command("Software_reset", "00101100", 0x00)  # table 8
NO_RESET = Command("Software_reset (no reset)", "00000000", 0x00)  # its default value
DEVICE_CTRL = Command("Device_ctrl", "000fffoc", 0x01)  # table 5; the third f is the PCA parts'
DISPLAY_CTRL_1 = Command("Display_ctrl_1", "000pmmbe", 0x02)  # table 6
DISPLAY_CTRL_2 = Command("Display_ctrl_2", "00000bbi", 0x03)  # table 7
DISPLAY_DATA = Command("Display data", "dddddddd", 0x04)  # table 9: from this address on
ADDRESS_POINTER = Command("Address pointer", "000aaaaa", 0xFF)  # table 15; it is no register

MUX_CODES = {4: 0b00, 3: 0b01, 2: 0b10, 1: 0b11}  # table 6
BLINK_CODES = {0: 0, 0.5: 1, 1: 2, 2: 3}  # by hertz, table 7
FRAME_RATE_STEP = 32  # table 5
DISPLAY_ENABLE = 0x01  # in Display_ctrl_1


class AutoIncrement(Framing):
    """A message is an address, and then the bytes for that register and those after it."""

    data = DISPLAY_DATA

    def lead(self, op: Op) -> bytes:
        raise NotImplementedError("a message has only one address")

    def before_data(self, op: Op) -> bytes:
        return bytes([op.byte])

    def encode(self, ops: Sequence[Op]) -> bytes:
        if ADDRESS_POINTER.matches(ops[0]):
            return bytes(op.byte for op in ops)
        first = ops[0].control
        if [op.control for op in ops] != list(range(first, first + len(ops))):
            raise ValueError("the registers of one message must be neighbours")
        return bytes([first, *(op.byte for op in ops)])

    def decode(self, message: bytes) -> Iterator[Op]:
        if not message:
            return
        for address, byte in enumerate(message[1:], message[0]):
            yield Op(min(address, DISPLAY_DATA.control), byte)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pcf8553(Chip):
    """The relatives differ in their segments and in their highest frame rate."""

    commands = (
        SOFTWARE_RESET,
        NO_RESET,
        DEVICE_CTRL,
        DISPLAY_CTRL_1,
        DISPLAY_CTRL_2,
        ADDRESS_POINTER,
    )
    framing = AutoIncrement()
    reports_reset = True
    ram_reads_back = True
    passing = Chip.passing | {"blink_rate"}
    harmless = Chip.harmless | {"frame_rate", "inversion", "boost"}
    # Not `wipes_ram`: drivers disagree on the PCF8551's reset byte, so nothing relies on it.

    frame_rate: float = 64
    inversion: Inversion = "line"
    clock: Clock = "internal"
    boost: bool = False
    blink_rate: float = 0  # in Hz

    def __post_init__(self) -> None:
        super().__post_init__()
        self._frame_code()
        checks.one_of("inversion", self.inversion, ("line", "frame"))
        checks.one_of("clock", self.clock, ("internal", "output", "external"))
        checks.flag("boost", self.boost)

    def _frame_code(self) -> int:
        rates = range(FRAME_RATE_STEP, self.variant.highest_frame_rate + 1, FRAME_RATE_STEP)
        return self.nearest_rate("frame_rate", self.frame_rate, rates)

    @property
    def actual_frame_rate(self) -> float:
        """In Hz, as the chip has it."""
        return FRAME_RATE_STEP * (self._frame_code() + 1)

    def blinking(self, hz: float, whole: bool) -> Self | None:
        return self.changed(blink_rate=hz) if whole and hz in BLINK_CODES else None

    def steady(self) -> Self:
        return self.changed(blink_rate=0)

    def reset(self, subaddresses: Sequence[int], longest: int) -> list[Step]:
        return [POWER_ON_WAIT, [SOFTWARE_RESET()]]

    def registers(self, before: Self | None) -> Registers:
        return {}  # figure 15: RAM comes first, and its map is the same in every mode

    def final_registers(self) -> Registers:
        # In two groups, so that whichever have changed are neighbours.
        clock = (self.clock == "external", self.clock == "output")
        return {
            "device": [DEVICE_CTRL(self._frame_code(), *clock)],
            "display": [
                DISPLAY_CTRL_1(self.boost, MUX_CODES[self.mux], self.bias == 2, self.enabled),
                DISPLAY_CTRL_2(BLINK_CODES[self.blink_rate], self.inversion == "frame"),
            ],
        }

    def transition_from(self, before: Self) -> Transition:
        """The clock is chosen before the display is enabled (section 7.2.1)."""
        return Transition.IN_PLACE if self.clock == before.clock else Transition.RESTART

    def layout(self, chips: int) -> Layout:
        return LowBitFirst(self.segments, self.mux)

    def load_pointer(self, pointer: int) -> Op:
        return ADDRESS_POINTER(DISPLAY_DATA.control + pointer)

    def read_ram(self, page: int, pointer: int, length: int) -> Read:
        return Read(length, control=self.load_pointer(pointer).byte)

    def read_health(self) -> Read:
        return Read(3, control=DEVICE_CTRL.control)

    def diagnose(self, reply: bytes, address: int) -> Health:
        """There is no reset flag, but a reset switches the display off (section 7.3.1)."""
        if reply == bytes(op.byte for ops in self.final_registers().values() for op in ops):
            return Health.GOOD
        # Some bits are always 0. All zeros are legal, but on SPI a loose wire is far likelier.
        is_on_spi = address == NO_SUBADDRESS
        if set(reply) == {0xFF} or (is_on_spi and not any(reply)):
            raise ImpossibleReply(f"reads only {reply[0]:02X} for its registers")
        _, display_ctrl_1, _ = reply
        return Health.UPSET if display_ctrl_1 & DISPLAY_ENABLE else Health.RESET
