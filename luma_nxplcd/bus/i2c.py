"""I2C through smbus2, on full adapters, on those with short messages and on SMBus-only ones."""

import ctypes
import errno
import os
import threading
from typing import Any

from .. import checks
from ..errors import ArgumentError, UnsupportedError
from .base import SHORTEST_LIMIT, Bus, LimitLowered, open_error, parse_address

#: What adapters report for "no acknowledge": Pi (two), Rockchip and i.MX, CP2112, i2c-stub.
NO_ACKNOWLEDGE = frozenset(
    {getattr(errno, "EREMOTEIO", 121), errno.EIO, errno.ENXIO, errno.ETIMEDOUT, errno.ENODEV}
)
_REFUSED = (errno.EINVAL, errno.EOPNOTSUPP)
_KNOWN_LIMITS = (255, 61, SHORTEST_LIMIT)  # some SoCs, CP2112, SMBus
# smbus2's i2c_msg.write makes a ctypes type for each length, which takes longer than all the rest.
_Buffer = ctypes.c_char * _KNOWN_LIMITS[0]

# An SMBus call sets the address and then transfers. Devices may share the file, so both steps
# take one lock. I2C_RDWR carries its address and needs none.
_smbus_lock = threading.Lock()


def _node_of(bus: object) -> str:
    try:
        return os.readlink(f"/proc/self/fd/{getattr(bus, 'fd', None)}")
    except OSError:
        return "the given I2C bus"


class i2c(Bus):
    """An I2C port.

    :param port: the number of ``/dev/i2c-N``.
    :param address: the chip's 7-bit address; by default the first that it can have.
    :param bus: an open ``SMBus`` to use instead of the port. It is left open.
    """

    max_message = _KNOWN_LIMITS[0]

    def __init__(self, port: int = 1, address: int | str | None = None, bus: Any = None) -> None:
        super().__init__()
        self._port = checks.whole("port", port, 0, 0xFFFFF)
        self.address = None if address is None else parse_address(address)
        if bus is not None and not hasattr(bus, "write_i2c_block_data"):
            raise ArgumentError(f"bus must be an open SMBus, not {bus!r}; a number goes in port=")
        try:
            import smbus2
        except ImportError as error:
            raise UnsupportedError(
                errno.ENOSYS, f"I2C needs Linux and smbus2 ({error}); emulator() runs anywhere"
            ) from error
        self._smbus2 = smbus2
        self._message = smbus2.i2c_msg
        self._owned = bus is None
        self._bus = bus
        self.name = f"/dev/i2c-{port}" if self._owned else _node_of(bus)
        self._open()
        self._smbus_only = False
        if not (hasattr(self._bus, "i2c_rdwr") and self._has(smbus2.I2cFunc.I2C)):
            self._fall_back_to_smbus()

    def _open(self) -> None:
        if self._bus is None:
            try:
                self._bus = self._smbus2.SMBus(self._port)
            except OSError as error:
                raise open_error(error, self.name, "i2c", "/dev/i2c-*") from error

    def _has(self, function: int) -> bool:
        functions = getattr(self._bus, "funcs", None)
        return not isinstance(functions, int) or bool(functions & function)

    def _fall_back_to_smbus(self) -> None:
        self._smbus_only = True
        self.max_message = SHORTEST_LIMIT

    @property
    def max_prefix(self) -> int:
        return 1 if self._smbus_only else super().max_prefix

    def write(self, address: int, message: bytes) -> None:
        try:
            if self._smbus_only:
                with _smbus_lock:
                    self._bus.write_i2c_block_data(address, message[0], list(message[1:]))
            else:
                buffer = _Buffer()
                buffer.raw = message
                self._bus.i2c_rdwr(self._message(address, 0, len(message), buffer))
        except OSError as error:
            self._lower_limit(error, len(message))
            if error.errno == errno.EOPNOTSUPP and not self._smbus_only:
                self._fall_back_to_smbus()
                raise LimitLowered from error
            raise

    def _lower_limit(self, error: OSError, length: int) -> None:
        if error.errno in _REFUSED and SHORTEST_LIMIT < length <= self.max_message:
            self.max_message = next(limit for limit in _KNOWN_LIMITS if limit < length)
            raise LimitLowered from error

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        try:
            if self._smbus_only:
                return self._smbus_read(address, prefix, length)
            reply = self._message.read(address, length)
            request = [self._message.write(address, prefix)] if prefix else []
            self._bus.i2c_rdwr(*request, reply)
            return bytes(reply)
        except OSError as error:
            self._lower_limit(error, length)
            if error.errno in _REFUSED:
                raise self.cannot("do the read that this needs") from error
            raise

    def _smbus_read(self, address: int, prefix: bytes, length: int) -> bytes:
        functions = self._smbus2.I2cFunc
        with _smbus_lock:
            if prefix and self._has(functions.SMBUS_READ_I2C_BLOCK):
                return bytes(self._bus.read_i2c_block_data(address, prefix[0], length))
            if not prefix and self._has(functions.SMBUS_READ_BYTE):
                return bytes([self._bus.read_byte(address)])
        raise OSError(errno.EOPNOTSUPP, "the adapter lacks this SMBus read")

    def answers(self, address: int) -> bool:
        try:
            if self._has(self._smbus2.I2cFunc.SMBUS_QUICK):
                with _smbus_lock:
                    self._bus.write_quick(address)
            else:
                self._bus.i2c_rdwr(self._message.write(address, b""))
        except OSError as error:
            if error.errno in _REFUSED:
                raise self.cannot("send an address with no data") from error
            if error.errno in NO_ACKNOWLEDGE:
                return False
            raise
        return True

    def cleanup(self) -> None:
        if self._owned and self._bus is not None:
            bus, self._bus = self._bus, None
            bus.close()
