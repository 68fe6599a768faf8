"""What every bus offers to the driver."""

import errno
import os
import re
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import AddressError, UnsupportedError


class Client(NamedTuple):
    """What a bus needs to know of a device on it."""

    name: str  # for errors
    addresses: Sequence[int]
    spi_max_hz: int | None


class LimitLowered(Exception):
    """A message failed, probably for its length. Plan shorter ones."""


class Bus(ABC):
    """Transfers raise the kernel's ``OSError``; the driver retries and explains.

    On SPI, an "address" is a byte that goes before each message, or 0 for a chip that takes none.
    A read sets the highest bit of the first byte, whichever that is.
    """

    is_spi = False
    address: int | None = None  # on I2C, as the user gave it
    name: str
    #: The device node, by which other programs know the same bus.
    node: str | None = None
    #: What tells the chips on one SPI node apart, if a GPIO selects them.
    chip_select = ""
    #: False where no other process could reach the same chip.
    reaches_hardware = False
    #: Another object for each transaction of a device with its chip; None between them.
    transaction: object = None

    def __init__(self) -> None:
        self._users = 0

    @property
    def adapter(self) -> object:
        """Where there is no node: the object that all devices on this bus have in common."""
        return self

    def after_fork(self) -> None:  # noqa: B027
        """In a forked child, let go of whatever belongs to the parent."""

    def attach(self, client: Client) -> None:
        """Get ready for a device. A bus that an earlier device closed is opened again."""
        self._open()
        self._users += 1

    def detach(self, leave_interface: bool = False) -> None:
        """A device is done with the bus. A failed one, or a forked child's, leaves luma's open."""
        self._users -= 1
        self.close_if_unused()

    def close_if_unused(self) -> None:
        """Close the port, unless a device still has it."""
        if not self._users:
            self.cleanup()

    @abstractmethod
    def write(self, address: int, message: bytes) -> None:
        """Send one whole message."""

    @abstractmethod
    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        """Send ``prefix``, if any, and read in the same transfer."""

    @property
    def max_message(self) -> int:
        """The longest message to send now. It can change after a failure."""
        return 4095  # and the byte before it makes spidev's limit

    @property
    def max_prefix(self) -> int:
        """The most bytes that `read` can send before it reads."""
        return 1 if self.is_spi else 16

    def is_held(self, address: int) -> bool:
        """Whether a kernel driver holds this I2C address."""
        return False

    def answers(self, address: int) -> bool:
        """Whether something acknowledges this I2C address. No data is sent."""
        raise self.cannot("look for chips")

    def wait(self, seconds: float) -> None:
        """Give the chip time."""
        time.sleep(seconds)

    def settled(self) -> None:  # noqa: B027
        """A call on the device is complete, so the glass shows a whole picture."""

    def _open(self) -> None:  # noqa: B027
        """Open the device node, unless it is open."""

    def cleanup(self) -> None:  # noqa: B027
        """Close what this object opened."""

    def cannot(self, what: str) -> UnsupportedError:
        """The error for what this bus cannot do, such as "read"."""
        advice = "use I2C" if self.is_spi else "use an adapter with full I2C"
        return UnsupportedError(errno.EOPNOTSUPP, f"{self.name} cannot {what}; {advice} for that")


def on_the_wire(address: int, message: bytes) -> bytes:
    """All the bytes of an SPI message."""
    return bytes([address]) + message if address else message


def path_of(fd: object) -> str:
    """What a file descriptor is open on; empty if that cannot be told."""
    try:
        return os.readlink(f"/proc/self/fd/{fd}")
    except OSError:
        return ""


def node_of(fd: object) -> str | None:
    """The same, if it is the device node of a bus."""
    path = path_of(fd)
    return path if os.path.basename(path).startswith(("i2c-", "spidev")) else None


def parse_address(address: object) -> int:
    """An I2C address from a number or, as luma takes it, from text such as "0x38"."""
    try:
        value = int(str(address), 0)
    except ValueError:
        value = -1
    if not 0 <= value <= 0xFF:
        lacks_prefix = re.fullmatch(r"[0-7][0-9A-Fa-f]", str(address))
        like = f"0x{address}" if lacks_prefix else "like 0x38"
        raise AddressError(f"{address!r} is not an I2C address; write it {like}")
    return value
