"""What all models share: RAM, the control byte, and objections."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

# Of multiplier x VDD2, the sheets show a pump at 90 % and say that it cannot reach 100 %.
_PUMP_REACH = 0.95
_ROUNDING = 1e-6  # allowed for when times or voltages are compared
_POWER_ON_MS = 1
_CONTINUE = 0x80  # in a control byte: another control byte follows the next byte

COMMAND = 0x00  # the register select for commands


def clamp(value: float, lowest: float, highest: float) -> float:
    """The value, or the limit that it is beyond."""
    return max(lowest, min(highest, value))


class Bench:
    """The chips' surroundings. Time passes only when the driver waits."""

    def __init__(self, objection: Callable[[str], None], seed: int | None = None) -> None:
        self.objection = objection
        self.random = random.Random(seed)
        self.milliseconds = 0.0
        self.celsius = 25.0
        self.vdd2: float | None = None  # the pump's supply, where it is known


class Model(ABC):
    """One chip. For each message the bus calls `begin`, `receive` for each byte, and `end`.

    What the data sheet forbids is reported to the bench as an objection.
    """

    rows: int  # of RAM
    columns: int  # of RAM: the most segments that any mode has
    select_mask = 0x60  # the register-select bits of a control byte
    needs_initialize = True

    mux: int
    bias: int
    enabled: bool
    frame_rate: float
    blink_rate = 0.0
    multiplier = 1  # of the pump; 1 where it has none, or passes VDD2 through

    def __init__(
        self, bench: Bench, address: int, subaddress: int, columns: int | None = None
    ) -> None:
        """``columns`` is for a relative with another number of segments."""
        self.columns = columns or self.columns
        self.bench = bench
        self.address = address
        self.subaddress = subaddress
        self.power_on()
        self.excused = False

    def power_on(self) -> None:
        """Start as after a loss of power: default registers, and noise in the RAM."""
        self.ram = [self._noise(self.columns, 1) for _ in range(self.rows)]
        self.written = [bytearray(self.columns) for _ in range(self.rows)]
        self.reset()
        self.initialized = not self.needs_initialize
        #: Power came back unannounced, so the driver cannot be blamed for what it sends.
        self.excused = True
        self.busy_until = self.bench.milliseconds + _POWER_ON_MS
        self.begin()

    def _noise(self, length: int, mask: int) -> bytearray:
        """Random bytes, with only the bits of ``mask``."""
        return bytearray(byte & mask for byte in self.bench.random.randbytes(length))

    def object_to(self, what: str) -> None:
        """Report a breach of the data sheet, unless the driver is excused."""
        if not self.excused:
            self.bench.objection(what)

    def busy_for(self, milliseconds: float) -> None:
        """Object to any message that starts within this time."""
        self.busy_until = self.bench.milliseconds + milliseconds

    def has_waited(self, until: float) -> bool:
        """Whether the bench's clock has reached this time, in milliseconds."""
        return self.bench.milliseconds >= until - _ROUNDING

    def begin(self) -> None:
        """A START condition, or chip select."""
        self.select = COMMAND
        self._expect_control = True
        self._more_controls = False
        self._checked_time = False
        self._supply_before = (self.vlcd, self.multiplier)

    def end(self) -> None:
        """A STOP condition, or the end of chip select."""
        if (self.vlcd, self.multiplier) == self._supply_before:
            return
        fault = self.supply_fault()
        if fault:
            self.object_to(fault)

    def supply_fault(self) -> str | None:
        """What is wrong with the pump's aim at this temperature (PCA8537 8.4.2 and 8.4.3.1)."""
        vlcd, vdd2 = self.vlcd, self.bench.vdd2
        if vlcd is None or vdd2 is None or self.multiplier == 1:
            return None
        aim = f"at {self.bench.celsius:g} °C the pump aims for {vlcd:.2f} V"
        if vlcd < vdd2 + _ROUNDING:
            return f"{aim}, which is not above VDD2 ({vdd2:g} V)"
        if vlcd > _PUMP_REACH * self.multiplier * vdd2:
            return f"{aim}, which {self.multiplier} x VDD2 ({vdd2:g} V) cannot give"
        return None

    def receive(self, byte: int) -> bool:
        """Take a byte; return whether it is acknowledged."""
        if not self._checked_time:
            self._checked_time = True
            if not self.has_waited(self.busy_until):
                self.object_to("a message came before reset or OTP refresh had finished")
        return self.decode(byte)

    def decode(self, byte: int) -> bool:
        """Take a control byte, or execute the byte that it governs; return the acknowledge."""
        if self._expect_control:
            self.select = byte & self.select_mask
            self._more_controls = bool(byte & _CONTINUE)
            self._expect_control = False
            return True
        self._expect_control = self._more_controls
        return self.execute(self.select, byte)

    def require_initialize(self) -> bool:
        """Whether Initialize has been sent. Objects if it has not."""
        if not self.initialized:
            self.object_to("the first command after power-on must be Initialize")
        return self.initialized

    def initialize(self) -> None:
        """Carry out the Initialize command."""
        self.reset()
        self.initialized = True
        self.excused = False

    def undefined(self, byte: int) -> None:
        """Object to a byte that is no command of this chip."""
        self.object_to(f"{byte:02X} is not a command")

    def enable(self, on: bool) -> None:
        """Switch the display on or off."""
        was_on = self.enabled
        self.enabled = on
        if on and not was_on:
            self.check_ready()

    def check_ready(self) -> None:
        """Object to whatever should have been done before the display came on."""
        self.check_ram()

    def check_ram(self) -> None:
        """Object if the display shows RAM that was not written since power-on."""
        if not self.enabled:
            return
        shown = [self.written[row][: self.segments] for row in self.shown_rows()]
        if not all(all(row) for row in shown):
            self.object_to("the display is on over RAM that was never written")

    def store(self, row: int, column: int, bit: int) -> None:
        """Write one bit of RAM."""
        self.ram[row][column] = bit
        self.written[row][column] = 1

    def store_column(self, first_row: int, column: int, bits: Sequence[int]) -> None:
        """Write bits of RAM down a column."""
        for row, bit in enumerate(bits, first_row):
            self.ram[row][column] = bit
            self.written[row][column] = 1

    @property
    def segments(self) -> int:
        """How many segment outputs the present mode has."""
        return self.columns

    def shown_rows(self, blink: bool = False) -> range:
        """The RAM row of each backplane; with ``blink``, in the other half of a blink."""
        return range(self.mux)

    def outputs(self, blink: bool = False) -> list[bytes]:
        """For each backplane, a 0 or 1 for each segment. Nothing while the display is off."""
        if not self.enabled:
            return []
        return [bytes(self.ram[row][: self.segments]) for row in self.shown_rows(blink)]

    def flip(self, segment: int, backplane: int) -> None:
        """Invert the RAM bit behind an element, as interference might."""
        row = self.shown_rows()[backplane]
        self.ram[row][segment] ^= 1

    def levels(self) -> dict[int, float]:
        """The share of time for which each general-purpose output is high."""
        return {}

    def backlight(self) -> tuple[float, ...] | None:
        """Red, green and blue from 0 to 1, or None if the chip drives no light."""
        return None

    @property
    def vlcd(self) -> float | None:
        """What the pump aims for, or None while it is off."""
        return None

    def send(self, length: int) -> bytes | None:
        """Answer a read, or return None to leave it unacknowledged."""
        return None

    @abstractmethod
    def reset(self) -> None:
        """Put the registers in their default state."""

    @abstractmethod
    def execute(self, select: int, byte: int) -> bool:
        """Act on a byte under a register select; return whether it is acknowledged."""
