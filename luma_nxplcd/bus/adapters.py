"""luma's own interface objects as buses.

Their ``command`` and ``data`` methods frame bytes for other chips, so these adapters reach the
bus underneath.
"""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from luma.core.interface import serial

from ..errors import ArgumentError
from .base import Bus, Client, node_of, on_the_wire
from .failures import as_os_error
from .i2c import i2c
from .spi import SAFE_HZ, Port, put_flags_right

log = logging.getLogger(__name__)


def adapt(interface: object) -> Bus:
    """The bus under one of luma's interface objects.

    SPI that is too fast for the chip is slowed to 1 MHz, and flags left set on it are put right.
    """
    mock = sys.modules.get("unittest.mock")  # a program that has not imported it has no Mock
    if isinstance(interface, serial.noop) or (mock and isinstance(interface, mock.NonCallableMock)):
        return _Nowhere(interface)
    if isinstance(interface, serial.i2c):
        on_ftdi = "_i2c_port" in getattr(interface._bus, "__dict__", ())
        return _FtdiI2c(interface) if on_ftdi else _LumaI2c(interface)
    if isinstance(interface, serial.spi):
        return _LumaSpi(interface)
    if isinstance(interface, serial.bitbang):
        return _Bitbang(interface)
    raise ArgumentError(
        f"{interface!r} is not an interface; pass i2c(), spi(), emulator() or one of luma's"
    )


@contextmanager
def _foreign_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise as_os_error(error) from error


def _close(interface: Any) -> None:
    try:
        interface.cleanup()
    except Exception as error:  # such as an adapter that has been unplugged
        log.info("while closing the interface: %s", error)


class _Adapter(Bus):
    """As in luma, the device closes the interface. A constructor that fails leaves it be."""

    reaches_hardware = True

    def __init__(self, interface: Any) -> None:
        super().__init__()
        self._interface = interface

    @property
    def adapter(self) -> object:
        return self._interface

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        raise self.cannot("read")

    def detach(self, leave_interface: bool = False) -> None:
        if not leave_interface:
            _close(self._interface)


class _Nowhere(_Adapter):
    name = "luma's noop interface"
    reaches_hardware = False

    def write(self, address: int, message: bytes) -> None:
        """Drop the message, as luma does."""


class _LumaI2c(i2c):
    def __init__(self, interface: Any) -> None:
        super().__init__(address=interface._addr, bus=interface._bus)
        self._interface = interface

    def detach(self, leave_interface: bool = False) -> None:
        if not leave_interface:
            self._let_go_if_lost()
            _close(self._interface)


class _FtdiI2c(_Adapter):
    """luma's wrapper keeps the address in pyftdi's port, and writes to no other."""

    name = "luma's FTDI I2C interface"

    def __init__(self, interface: Any) -> None:
        super().__init__(interface)
        self._wrapper = interface._bus
        self.address = self._wrapper._i2c_port.address

    def attach(self, client: Client) -> None:
        if any(address != self.address for address in client.addresses):
            raise ArgumentError(f"{self.name} reaches one address; keep the cascade on that one")

    def _port(self, address: int) -> Any:
        if address == self.address:
            return self._wrapper._i2c_port
        return self._wrapper._controller.get_port(address)

    def write(self, address: int, message: bytes) -> None:
        with _foreign_errors():
            self._port(address).write_to(message[0], message[1:])

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        with _foreign_errors():
            port = self._port(address)
            return bytes(port.exchange(prefix, length) if prefix else port.read(length))

    def answers(self, address: int) -> bool:
        with _foreign_errors():
            return bool(self._port(address).poll(write=True))


class _Bitbang(_Adapter):
    """luma's SPI on plain GPIO pins. Its other SPI classes build on it, and so do ours."""

    is_spi = True
    name = "luma's SPI interface"

    def attach(self, client: Client) -> None:
        pins = self._interface
        # luma tests CE for truth, so it never drives GPIO 0.
        if not pins._CE or pins._SCLK is None or pins._SDA is None:
            raise ArgumentError(
                f"the {client.name} needs chip select to find the start of each message; pass"
                " SCLK, SDA and CE to bitbang, with CE on any GPIO but 0"
            )
        # luma leaves both as it finds them, and a message starts with CE falling.
        with _foreign_errors():
            pins._gpio.output(pins._CE, pins._gpio.HIGH)
            pins._gpio.output(pins._SCLK, pins._gpio.LOW)

    def write(self, address: int, message: bytes) -> None:
        with _foreign_errors():
            self._interface._write_bytes(list(on_the_wire(address, message)))


class _LumaSpi(_Bitbang):
    """luma's ``spi``, ``gpio_cs_spi`` and ``ftdi_spi``."""

    def __init__(self, interface: Any) -> None:
        super().__init__(interface)
        self._handle = interface._spi
        self._is_spidev = hasattr(self._handle, "xfer2")
        self._selects_by_gpio = isinstance(interface, serial.gpio_cs_spi)
        if self._is_spidev and hasattr(self._handle, "fileno"):
            self.node = node_of(self._handle.fileno())
        self._port = Port(self._handle, self.node, SAFE_HZ)
        if self._selects_by_gpio:
            self.chip_select = f"-gpio{getattr(interface, '_gpio_CS', None)}"

    def attach(self, client: Client) -> None:
        if self._selects_by_gpio and not getattr(self._interface, "_gpio_CS", None):
            raise ArgumentError("gpio_cs_spi has no chip select; pass gpio_CS, any GPIO but 0")
        if self._is_spidev:
            put_flags_right(self._port.spidev(), self.name, self._selects_by_gpio)
        self._choose_speed(client)

    def _choose_speed(self, client: Client) -> None:
        """luma's default speeds are above what these chips take."""
        ftdi = None if self._is_spidev else getattr(self._handle, "_spi_port", None)
        speed = getattr(self._handle, "max_speed_hz", 0) if ftdi is None else ftdi.frequency
        if not isinstance(speed, int | float) or speed <= 0:
            return
        if speed <= (client.spi_max_hz or SAFE_HZ):
            self._port.hertz = int(speed)
            return
        log.warning("%g MHz is too fast for the %s; using 1 MHz", speed / 1e6, client.name)
        if ftdi is None:
            self._handle.max_speed_hz = SAFE_HZ
        else:
            ftdi.set_frequency(SAFE_HZ)

    def write(self, address: int, message: bytes) -> None:
        if not self._is_spidev:
            return super().write(address, message)
        with _foreign_errors():
            self._select(True)
            try:
                self._port.transfer(on_the_wire(address, message), self.transaction)
            finally:
                self._select(False)

    def _select(self, is_selected: bool) -> None:
        if self._selects_by_gpio:
            pins = self._interface
            is_high = is_selected == bool(pins._cs_high)
            pins._gpio.output(pins._gpio_CS, pins._gpio.HIGH if is_high else pins._gpio.LOW)

    def detach(self, leave_interface: bool = False) -> None:
        self._port.let_go()
        super().detach(leave_interface)

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        if not self._is_spidev or self._selects_by_gpio:
            raise self.cannot("read")
        with _foreign_errors():
            return self._port.exchange(address, prefix, length)
