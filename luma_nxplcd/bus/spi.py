"""SPI through spidev. The chips have no D/C pin, so no GPIO library is needed."""

import errno
import logging
import re
from contextlib import suppress
from typing import Any

from .. import checks
from ..errors import ArgumentError, BusError, UnsupportedError
from .base import Bus, Client, on_the_wire
from .descriptors import Descriptor
from .failures import open_error

#: Every chip takes 2 MHz at any supply voltage; half of that forgives jumper wires.
SAFE_HZ = 1_000_000
READ = 0x80

log = logging.getLogger(__name__)


class spi(Bus):
    """An SPI port: ``/dev/spidev<port>.<device>``, in mode 0 and with four wires.

    Most chips take up to 5 MHz. The PCF8553 family takes 3.3 MHz, and the PCA8539 takes 3 MHz. With
    VDD under 2.7 V, keep to 2 MHz. The resistor from MOSI lets a chip's SDIO pin overrule it, so a
    read needs no three-wire mode, which the Pi 5 lacks.

    Without MISO, a read raises a `BusError` that names it. But a MISO that is stuck low can pass
    for an answer: ``temperature()`` gives exactly -40 °C, and ``check()`` on a PCA8537 or PCA8547
    gives True. In the PCF8553 family with ``frame_rate=32``, it looks like a hidden or reset chip.

    :param port: the number of the controller.
    :param device: the number of the chip select.
    :param bus_speed_hz: the clock in Hz; 1 MHz by default.
    :raises BusError: if the port cannot be opened, or spidev is not installed.
    """

    is_spi = True
    reaches_hardware = True

    def __init__(self, port: int = 0, device: int = 0, bus_speed_hz: int | None = None) -> None:
        super().__init__()
        self._node = checks.whole("port", port, 0, 32767), checks.whole("device", device, 0, 255)
        speed = SAFE_HZ if bus_speed_hz is None else bus_speed_hz
        self._speed = int(checks.number("bus_speed_hz", speed, 1, 1e9, " Hz"))
        self.name = self.node = f"/dev/spidev{port}.{device}"
        self._port: Port | None = None
        self._open()

    def _open(self) -> None:
        if self._port is not None:
            return
        try:
            import spidev
        except ImportError as error:
            raise UnsupportedError(
                errno.ENOSYS,
                "SPI needs the spidev package, the extra 'spi': run pip install spidev"
                " (Linux only; it needs a C compiler and python3-dev)",
            ) from error
        handle = spidev.SpiDev()
        try:
            handle.open(*self._node)
            put_flags_right(handle, self.name)
            handle.max_speed_hz = self._speed
        except OSError as error:
            handle.close()
            if isinstance(error, BusError):
                raise
            raise open_error(error, self.name, "spi", "/dev/spidev*") from error
        self._port = Port(handle, self.name, self._speed)

    def attach(self, client: Client) -> None:
        if client.spi_max_hz and self._speed > client.spi_max_hz:
            raise ArgumentError(
                f"the {client.name} takes SPI at up to {client.spi_max_hz / 1e6:g} MHz, not"
                f" {self._speed / 1e6:g} MHz; lower bus_speed_hz or leave it out"
            )
        super().attach(client)

    def _open_port(self) -> "Port":
        if self._port is None:
            raise OSError(errno.EBADF, "the port has been closed")
        return self._port

    def write(self, address: int, message: bytes) -> None:
        self._open_port().transfer(on_the_wire(address, message), self.transaction)

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        return self._open_port().exchange(address, prefix, length)

    def cleanup(self) -> None:
        if self._port is not None:
            port, self._port = self._port, None
            port.let_go().close()


class Port:
    """The only way to an open SpiDev, since its descriptor may be lost at any time."""

    def __init__(self, handle: Any, node: str | None, hertz: int) -> None:
        self._handle, self._node, self.hertz = handle, node or "", hertz
        self._file = self._own_file()

    def _own_file(self) -> Descriptor:
        can_reopen = self._node and hasattr(self._handle, "fileno")
        return Descriptor(self._handle.fileno() if can_reopen else None, self._handle)

    def spidev(self, transaction: object = None) -> Any:
        """Opened again if need be. The flags outlive the file."""
        handle = self._handle
        if self._file.is_lost(transaction):
            try:
                handle.open(*map(int, re.findall(r"\d+", self._node)[-2:]))
            except OSError as error:
                raise open_error(error, self._node, "spi", "/dev/spidev*") from error
            handle.max_speed_hz = self.hertz
            self._file = self._own_file()
        return handle

    def transfer(self, data: bytes, transaction: object = None) -> Any:
        """With its own speed. A plain write has the node's, which any program may change."""
        return self.spidev(transaction).xfer2(list(data), self.hertz)

    def exchange(self, address: int, prefix: bytes, length: int) -> bytes:
        """Read under one chip select. The chip's data pin overrides MOSI through its resistor."""
        first, *rest = on_the_wire(address, prefix)
        return bytes(self.transfer(bytes([READ | first, *rest, *bytes(length)]))[-length:])

    def let_go(self) -> Any:
        """The SpiDev, fit to be closed or collected without closing someone else's file."""
        if self._file.is_lost() and self._handle.fileno() == self._file.number:
            with suppress(OSError):  # only an open that fails makes it forget its number
                self._handle.open(-1, -1)
        return self._handle

    __del__ = let_go


def put_flags_right(handle: Any, name: str, own_chip_select: bool = False) -> None:
    """Set the port up for these chips. Its flags outlive the file, so any may have been left set.

    Only a wrong flag is touched, since some controllers refuse even a change to the same value.
    """
    wanted = {"mode": 0, "threewire": False, "lsbfirst": False, "loop": False, "bits_per_word": 8}
    if not own_chip_select:
        wanted |= {"no_cs": False, "cshigh": False}
    for flag, value in wanted.items():
        if getattr(handle, flag, value) == value:
            continue
        try:
            setattr(handle, flag, value)
        except (OSError, SystemError) as error:  # spidev 3.5 raises the latter
            if flag != "cshigh":
                raise BusError(
                    getattr(error, "errno", None) or errno.EINVAL,
                    f"{name} refuses {flag}={value}, which these chips need ({error}); restart"
                    " the computer, or correct the port's device tree",
                ) from error
            # Linux 5.4 to 5.10 report it for every GPIO chip select, which still idles high.
            log.warning("%s keeps cshigh set; if the glass is blank, see that CE idles high", name)
