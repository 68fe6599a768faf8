"""I2C through smbus2 or a look-alike: on full adapters, short ones and SMBus-only ones."""

import ctypes
import errno
import threading
from contextlib import suppress
from typing import Any, NoReturn

from .. import checks
from ..errors import ArgumentError, BusError, UnsupportedError
from . import length_limit
from .base import Bus, Client, LimitLowered, node_of, parse_address, path_of
from .descriptors import Descriptor
from .failures import NO_ACKNOWLEDGE, REFUSED, as_os_error, open_error

# An adapter's functions, from linux/i2c.h. smbus2 has them too, but it imports only on Unix.
_FULL_I2C = 0x0000_0001
_QUICK = 0x0001_0000
_READ_BYTE = 0x0002_0000
_READ_BLOCK = 0x0400_0000

_KERNEL_LIMIT = 8192
# smbus2's i2c_msg.write makes a ctypes type for each length, which takes longer than all the rest.
_Buffer = ctypes.c_char * length_limit.LONGEST

# An SMBus call sets the address and then transfers. Devices may share the file, so both steps
# take one lock. I2C_RDWR carries its address and needs none.
_smbus_lock = threading.Lock()


class i2c(Bus):
    """An I2C port.

    An adapter that refuses long messages, as the CP2112 does over 61 bytes, gets shorter ones. So
    does one that only does SMBus. Pass ``max_message`` if the limit is under 33, or if the adapter
    is slow to fail. Under 10, ``check()`` cannot see a reset of the PCA8539, so use ``resync()``.
    An adapter that cannot read can still draw.

    :param port: the number of ``/dev/i2c-N``.
    :param address: the chip's 7-bit address; by default the first that it can have.
    :param bus: an open ``SMBus``, or an object like it, to use instead. It is left open.
    :param force: use the address even if a kernel driver holds it.
    :param max_message: the most bytes that the adapter takes in one message, not counting the
        address; 6 or more. Limits of 33 and over are found without it.
    :raises BusError: if the port cannot be opened.
    """

    reaches_hardware = True

    def __init__(
        self,
        port: int = 1,
        address: int | str | None = None,
        bus: Any = None,
        force: bool = False,
        max_message: int | None = None,
    ) -> None:
        super().__init__()
        self._port = checks.whole("port", port, 0, 0xFFFFF)
        self.address = None if address is None else parse_address(address)
        if bus is not None and not hasattr(bus, "write_i2c_block_data"):
            raise ArgumentError(f"bus must be an open SMBus, not {bus!r}; a number goes in port=")
        self._force = checks.flag("force", force)
        self._limit = length_limit.LengthLimit(length_limit.LONGEST)
        if max_message is not None:
            shortest = length_limit.SHORTEST
            self._limit.cap(checks.whole("max_message", max_message, shortest, _KERNEL_LIMIT))
        self._owned = bus is None
        self._bus = bus
        self._file = Descriptor(getattr(bus, "fd", None), bus)
        self._path = path_of(self._file.number)
        self.node = f"/dev/i2c-{port}" if self._owned else node_of(self._file.number)
        self.name = self.node or "the given I2C bus"
        self._open()

        # smbus2 takes `force` with each call. A look-alike has no kernel to overrule.
        self._is_smbus2 = hasattr(self._bus, "_set_address")
        self._forcing = {"force": True} if force and self._is_smbus2 else {}
        self._message: Any = None  # smbus2's i2c_msg, where the adapter takes such messages
        self._requests: dict[int, tuple[Any, Any]] = {}  # by address, to be used again
        if hasattr(self._bus, "i2c_rdwr") and self._has(_FULL_I2C):
            with suppress(ImportError):
                from smbus2 import i2c_msg

                self._message = i2c_msg
        if self._message is None:
            self._limit.cap(length_limit.SMBUS)

    def _open(self) -> None:
        if self._bus is not None:
            return
        try:
            import smbus2
        except ImportError as error:
            raise UnsupportedError(
                errno.ENOSYS,
                f"an I2C port needs Linux and smbus2 ({error}); emulator() runs anywhere, and so"
                " does i2c(bus=...) with a USB bridge",
            ) from error
        try:
            self._bus = smbus2.SMBus(self._port)
        except OSError as error:
            raise open_error(error, self.name, "i2c", "/dev/i2c-*") from error
        self._file = Descriptor(self._bus.fd, self._bus)

    def _smbus(self) -> Any:
        """The only way to the port, since its descriptor may be lost at any time."""
        bus = self._bus
        if self._file.is_lost(self.transaction):
            if bus.fd == self._file.number:  # else its owner has closed it, or opened it again
                try:
                    bus.open(self._port if self._owned else self._path)
                except OSError as error:
                    raise open_error(error, self.name, "i2c", "/dev/i2c-*") from error
                bus.address = None  # that smbus2 believes the file to have
            self._file = Descriptor(bus.fd, bus)
        return bus

    def _let_go_if_lost(self) -> None:
        """So that closing the SMBus does not close someone else's file."""
        if self._file.is_lost() and self._bus.fd == self._file.number:
            self._bus.fd = None

    @property
    def adapter(self) -> object:
        return self if self._owned else self._bus

    def after_fork(self) -> None:
        global _smbus_lock
        _smbus_lock = threading.Lock()  # a thread that the child lacks may have held it
        if self._owned and self._bus is not None and self._message is None:
            # SMBus calls keep their address in the open file, which the parent has too.
            with suppress(OSError):
                own = type(self._bus)(self._port)
                self.cleanup()
                self._bus, self._file = own, Descriptor(own.fd, own)

    def attach(self, client: Client) -> None:
        self._open()
        for address in client.addresses:
            if not self._force and self.is_held(address):
                raise BusError(
                    errno.EBUSY,
                    f"a kernel driver holds address 0x{address:02X} on {self.name}, so another"
                    f" kind of chip may be there; if it is the {client.name}, open the bus with"
                    " luma_nxplcd.i2c(force=True) or --i2c-force",
                )
        super().attach(client)

    def is_held(self, address: int) -> bool:
        """Whether a kernel driver holds the address. I2C_SLAVE checks that; I2C_RDWR does not."""
        if not self._is_smbus2:
            return False
        try:
            with _smbus_lock:
                # Through smbus2, which must know the file's address for the owner's later calls.
                self._smbus()._set_address(address)  # noqa: SLF001 (smbus2 has no public call)
        except Exception as error:  # any other failure shows, and is explained, at a transfer
            return getattr(error, "errno", None) == errno.EBUSY
        return False

    def _has(self, function: int) -> bool:
        functions = getattr(self._bus, "funcs", None)
        return not isinstance(functions, int) or bool(functions & function)

    @property
    def max_message(self) -> int:
        return self._limit.current

    @property
    def max_prefix(self) -> int:
        return 1 if self._message is None else min(super().max_prefix, self.max_message)

    def settled(self) -> None:
        self._limit.update_done()

    def write(self, address: int, message: bytes) -> None:
        length = len(message)
        try:
            if self._message is None:
                self._smbus_write(address, message)
            else:
                buffer, request = self._requests.get(address) or self._new_request(address)
                buffer.raw, request.len = message, length
                self._smbus().i2c_rdwr(request)
        except Exception as error:
            self._write_failed(as_os_error(error), length)
        if length > length_limit.SMBUS:
            self._limit.got_through(length)

    def _new_request(self, address: int) -> tuple[Any, Any]:
        """A buffer and its i2c_msg. Only the device whose turn it is writes to an address."""
        buffer = _Buffer()
        made = buffer, self._message(address, 0, 0, buffer)
        if type(self._bus).__module__.startswith("smbus2"):  # a look-alike might keep a message
            self._requests[address] = made
        return made

    def _smbus_write(self, address: int, message: bytes) -> None:
        first, *rest = message
        with _smbus_lock:
            if rest or not hasattr(self._bus, "write_byte"):
                self._smbus().write_i2c_block_data(address, first, rest, **self._forcing)
            else:  # the kernel refuses a block with no data
                self._smbus().write_byte(address, first, **self._forcing)

    def _write_failed(self, error: Exception, length: int) -> NoReturn:
        if isinstance(error, OSError):
            if self._limit.shorten_after(error, length):
                raise LimitLowered from error
            if error.errno == errno.EOPNOTSUPP and self._message is not None:
                self._message = None  # it claims full I2C, but may do only SMBus
                self._limit.cap(length_limit.SMBUS)
                raise LimitLowered from error
        raise error

    def read(self, address: int, prefix: bytes, length: int) -> bytes:
        if length > self.max_message:
            raise UnsupportedError(
                errno.EOPNOTSUPP,
                f"this read has {length} bytes, but {self.name} takes {self.max_message} in a"
                " message; raise max_message, or use another adapter",
            )
        try:
            if self._message is None:
                return self._smbus_read(address, prefix, length)
            reply = self._message.read(address, length)
            request = [self._message.write(address, prefix)] if prefix else []
            self._smbus().i2c_rdwr(*request, reply)
            return bytes(reply)
        except Exception as error:
            self._read_failed(as_os_error(error), length)

    def _smbus_read(self, address: int, prefix: bytes, length: int) -> bytes:
        with _smbus_lock:
            bus = self._smbus()
            if prefix and self._has(_READ_BLOCK) and hasattr(bus, "read_i2c_block_data"):
                return bytes(bus.read_i2c_block_data(address, prefix[0], length, **self._forcing))
            if not prefix and self._has(_READ_BYTE) and hasattr(bus, "read_byte"):
                return bytes([bus.read_byte(address, **self._forcing)])
        raise OSError(errno.EOPNOTSUPP, "the adapter lacks this SMBus read")

    def _read_failed(self, error: Exception, length: int) -> NoReturn:
        if isinstance(error, OSError):
            if self._limit.shorten_after(error, length):
                raise LimitLowered from error
            if error.errno in REFUSED:
                raise self.cannot("do the read that this needs") from error
        raise error

    def answers(self, address: int) -> bool:
        try:
            if self._has(_QUICK):
                with _smbus_lock:
                    self._smbus().write_quick(address)
            elif self._message is not None:
                self._smbus().i2c_rdwr(self._message.write(address, b""))
            else:
                raise OSError(errno.EOPNOTSUPP, "the adapter lacks the quick command")
        except OSError as error:
            if error.errno in REFUSED:
                raise self.cannot("send an address with no data") from error
            if error.errno in NO_ACKNOWLEDGE:
                return False
            raise
        return True

    def cleanup(self) -> None:
        if self._owned and self._bus is not None:
            self._let_go_if_lost()
            bus, self._bus, self._file = self._bus, None, Descriptor(None, None)
            bus.close()
