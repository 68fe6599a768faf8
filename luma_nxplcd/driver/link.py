"""A chip's messages on a bus: framing, the debug log and the wording of failures."""

import errno
import logging
from collections.abc import Callable, Sequence
from typing import TypeVar

from ..bus import length_limit
from ..bus.base import Bus
from ..bus.failures import NO_ACKNOWLEDGE, REFUSED, AdapterFailure, describe
from ..chips.chip import Chip, ImpossibleReply, Read, Step
from ..chips.command import Op
from ..errors import BusError, NotFoundError, ReadBackError
from ..wording import counted

log = logging.getLogger(__name__)

T = TypeVar("T")

_MAY_BE_LENGTH = REFUSED | {errno.EIO, errno.ETIMEDOUT}


class Link:
    """The way to the chips at some addresses. It tries nothing twice; the driver does that."""

    def __init__(self, bus: Bus, chip: Chip, addresses: Sequence[int]) -> None:
        self.bus = bus
        self.addresses = addresses
        self._name = chip.variant.name
        self._framing = chip.framing
        self._name_of = chip.name_of
        # For errors.
        self._pin_pd = "that PD is low, " if chip.has_pin_pd else ""
        self.latest_address = addresses[0]
        self._latest_message = b""  # empty if the latest transfer was a read
        self._longest_through = 0

    def write(self, address: int, message: bytes) -> None:
        """Send a message that is framed already."""
        self.latest_address = address
        self._latest_message = message
        if log.isEnabledFor(logging.DEBUG):
            log.debug("%s <- %s  (%s)", self, message.hex(" ").upper(), self._names(message))
        self.bus.write(address, message)
        if len(message) > self._longest_through:
            self._longest_through = len(message)

    @property
    def latest_had_data(self) -> bool:
        """Whether the latest transfer wrote to RAM."""
        return any(map(self._framing.data.matches, self._framing.decode(self._latest_message)))

    @property
    def longest_commands(self) -> int:
        """Commands go in messages that every adapter takes, so that none fails half way."""
        return min(self.bus.max_message, length_limit.SMBUS)

    @property
    def longest_read(self) -> int:
        """SMBus reads one byte less than it writes."""
        return self.bus.max_message - 1

    def send(self, address: int, ops: Sequence[Op]) -> None:
        """Send commands, in several messages if need be. RAM data must fit in one."""
        message = self._framing.encode(ops)
        if len(message) <= self.longest_commands:
            self.write(address, message)
        else:
            half = len(ops) // 2
            self.send(address, ops[:half])
            self.send(address, ops[half:])

    def broadcast(self, ops: Sequence[Op]) -> None:
        """Send commands to every address."""
        if ops:
            for address in self.addresses:
                self.send(address, ops)

    def run(self, address: int, steps: Sequence[Step]) -> None:
        """Go through a sequence of messages and waits."""
        try:
            for step in steps:
                if isinstance(step, list):
                    self.send(address, step)
                else:
                    self.bus.wait(step)
        except BaseException:
            # The message may have landed, and then the chip needs its time all the same.
            self.bus.wait(max(step for step in steps if not isinstance(step, list)))
            raise

    def read(self, request: Read) -> bytes:
        """Read from the first address. Commands go in the same transfer where they fit."""
        address = self.addresses[0]
        control = b"" if request.control is None else bytes([request.control])
        prefix = b"".join(map(self._framing.lead, request.commands)) + control
        if request.commands and len(prefix) > self.bus.max_prefix:
            self.send(address, request.commands)
            prefix = control
        self.latest_address, self._latest_message = address, b""
        if prefix:
            names = self._names(prefix) or "read"
            log.debug("%s <- %s  (%s)", self, prefix.hex(" ").upper(), names)
        data = self.bus.read(address, prefix, request.length)
        log.debug("%s -> %s", self, data.hex(" ").upper())
        return data

    def ask(self, request: Read, decode: Callable[[bytes], T]) -> T:
        """Read and decode. A reply that the chip cannot have sent counts as a failed transfer."""
        try:
            return decode(self.read(request))
        except ImpossibleReply as reply:
            raise self.bad_reading(str(reply)) from None

    def _names(self, message: bytes) -> str:
        return counted(map(self._name_of, self._framing.decode(message)))

    def __str__(self) -> str:
        at = "" if self.bus.is_spi else f" at 0x{self.latest_address:02X}"
        return f"{self._name}{at} on {self.bus.name}"

    def bad_reading(self, what: str, code: int = errno.EIO) -> ReadBackError:
        """The error for data that the chip cannot have sent."""
        wire = "MISO" if self.bus.is_spi else "SDA"
        return ReadBackError(
            code, f"the {self} {what}; check {wire}, the wire that carries its data back"
        )

    def explain(self, error: OSError) -> BusError:
        """The user's error for the failure of the latest transfer."""
        if isinstance(error, ReadBackError):
            return ReadBackError(error.errno, error.strerror)
        code, reason = error.errno or errno.EIO, describe(error)
        length = len(self._latest_message)
        if isinstance(error, AdapterFailure):
            advice = "check that the adapter is plugged in"
        elif self.bus.is_spi:
            advice = "check the SPI driver"
        elif code in _MAY_BE_LENGTH and 0 < self._longest_through < length:
            kind = NotFoundError if code in NO_ACKNOWLEDGE else BusError
            return kind(
                code,
                f"the {self} takes short messages, but one of {length} bytes failed"
                f" ({reason}); if the adapter has a limit, pass it as i2c(max_message=...) or"
                " --i2c-max-message; else check the wiring",
            )
        elif code in NO_ACKNOWLEDGE:
            return NotFoundError(
                code,
                f"no answer from the {self} ({reason}); check {self._pin_pd}power, ground, SDA,"
                " SCL and the address pins, and see what answers with: nxplcd probe",
            )
        elif code == errno.EAGAIN:
            advice = "another master or noise took the bus; check the wiring and pull-ups"
        elif code == errno.EBUSY:
            advice = "a kernel driver holds the address, or SDA is stuck low"
        else:
            advice = "check the adapter and the wiring"
        return BusError(code, f"cannot reach the {self} ({reason}); {advice}")
