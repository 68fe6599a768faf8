"""luma's own interface objects as buses.

Their ``command`` and ``data`` methods frame bytes for other chips, so these adapters reach the
bus underneath.
"""

import logging
from typing import Any

from luma.core.interface import serial

from ..errors import ArgumentError
from .base import Bus, Target
from .i2c import i2c
from .spi import SAFE_HZ, exchange

log = logging.getLogger(__name__)


def adapt(interface: object) -> Bus:
    if isinstance(interface, serial.i2c):
        on_ftdi = "_i2c_port" in getattr(interface._bus, "__dict__", ())
        return _FtdiI2c(interface) if on_ftdi else _LumaI2c(interface)
    if isinstance(interface, serial.bitbang):
        return _LumaSpi(interface)
    if isinstance(interface, serial.noop):
        return _Nowhere(interface)
    raise ArgumentError(
        f"{interface!r} is not an interface; pass i2c(), spi(), emulator() or one of luma's"
    )


class _Adapter(Bus):
    """As in luma, the device closes the interface. A constructor that fails leaves it be."""

    def __init__(self, interface: Any) -> None:
        super().__init__()
        self._interface = interface

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        raise self.cannot("read")

    def detach(self, failed: bool = False) -> None:
        if not failed:
            self._interface.cleanup()


class _Nowhere(_Adapter):
    name = "luma's noop interface"

    def write(self, address: int, message: bytes) -> None:
        """Drop the message, as luma does."""


class _LumaI2c(i2c):
    def __init__(self, interface: Any) -> None:
        super().__init__(address=interface._addr, bus=interface._bus)
        self._interface = interface

    def detach(self, failed: bool = False) -> None:
        if not failed:
            self._interface.cleanup()


class _FtdiI2c(_Adapter):
    """luma's wrapper keeps the address in pyftdi's port, and can reach no other."""

    name = "luma's FTDI I2C interface"

    def __init__(self, interface: Any) -> None:
        super().__init__(interface)
        self._port = interface._bus._i2c_port
        self.address = self._port.address

    def attach(self, target: Target) -> None:
        if any(address != self.address for address, _ in target.units):
            raise ArgumentError(f"{self.name} reaches one address; keep the cascade on that one")

    def write(self, address: int, message: bytes) -> None:
        self._interface._bus.write_i2c_block_data(address, message[0], message[1:])

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        return bytes(self._port.exchange(prefix, length) if prefix else self._port.read(length))


class _LumaSpi(_Adapter):
    """luma's ``spi``, ``gpio_cs_spi``, ``ftdi_spi`` and ``bitbang``."""

    is_spi = True
    name = "luma's SPI interface"

    def __init__(self, interface: Any) -> None:
        super().__init__(interface)
        self._handle = getattr(interface, "_spi", None)

    def attach(self, target: Target) -> None:
        handle, limit = self._handle, target.spi_max_hz or SAFE_HZ
        ftdi = getattr(handle, "_spi_port", None) if not hasattr(handle, "xfer2") else None
        speed = getattr(handle, "max_speed_hz", 0) if ftdi is None else ftdi.frequency
        if isinstance(speed, int | float) and speed > limit:  # as luma's defaults are
            log.warning("%g MHz is too fast for the %s; using 1 MHz", speed / 1e6, target.chip)
            if ftdi is None:
                self._interface._spi.max_speed_hz = SAFE_HZ
            else:
                ftdi.set_frequency(SAFE_HZ)
        if hasattr(handle, "xfer2"):
            self._interface._spi.mode = 0  # luma leaves whatever mode was set before

    def write(self, address: int, message: bytes) -> None:
        self._interface._write_bytes([address, *message])

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        if not hasattr(self._handle, "xfer2") or isinstance(self._interface, serial.gpio_cs_spi):
            raise self.cannot("read")
        return exchange(self._handle, address, prefix, length)
