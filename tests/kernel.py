"""Stand-ins for i2c-dev, under the real smbus2, and for spidev."""

import ctypes
import errno
import os
import sys
import types

import smbus2

import luma_nxplcd as lcd

I2C_SLAVE, I2C_FUNCS, I2C_RDWR, I2C_SMBUS = 0x0703, 0x0705, 0x0707, 0x0720
QUICK, BYTE, I2C_BLOCK = 0, 1, 8
FULL = smbus2.I2cFunc.I2C | smbus2.I2cFunc.SMBUS_EMUL | smbus2.I2cFunc.SMBUS_READ_I2C_BLOCK


def refuse(code):
    raise OSError(code, os.strerror(code))


class Kernel:
    """Port 1 exists. Behind it are the emulated chips of `wire`."""

    def __init__(self, monkeypatch):
        self.functions = FULL
        self.longest, self.too_long = 8192, errno.EINVAL
        self.open_error = None
        self.open_files = set()
        self.spi_handles = []
        self.glass = None
        self._address = None
        fake_os = types.SimpleNamespace(open=self._open, close=self.open_files.remove, O_RDWR=2)
        monkeypatch.setattr(smbus2.smbus2, "os", fake_os)
        monkeypatch.setattr(smbus2.smbus2, "ioctl", self._ioctl)
        monkeypatch.setattr("time.sleep", lambda seconds: self.glass and self.glass.wait(seconds))
        spidev = types.SimpleNamespace(SpiDev=lambda: SpiDev(self))
        monkeypatch.setitem(sys.modules, "spidev", spidev)

    def wire(self, chip, interface="i2c", address=None, **settings):
        self.glass = lcd.emulator(interface, address)
        getattr(lcd, chip)(self.glass, **settings).cleanup()
        self.glass.power_loss()
        self.glass.messages.clear()
        for model in self.glass.models:
            model.excused = False
        return self.glass

    def _open(self, path, flags):
        if self.open_error or path not in ("/dev/i2c-1", "/dev/spidev0.0"):
            refuse(self.open_error or errno.ENOENT)
        fd = max(self.open_files, default=1000) + 1
        self.open_files.add(fd)
        return fd

    def _ioctl(self, fd, request, argument):
        assert fd in self.open_files
        if request == I2C_FUNCS:
            argument.value = self.functions
        elif request == I2C_SLAVE:
            self._address = argument
        elif self.glass is None:
            refuse(errno.EREMOTEIO)
        elif request == I2C_RDWR:
            self._transfer([argument.msgs[n] for n in range(argument.nmsgs)])
        else:
            assert request == I2C_SMBUS
            self._smbus(argument)

    def _transfer(self, messages):
        if not self.functions & smbus2.I2cFunc.I2C:
            refuse(errno.EOPNOTSUPP)
        if any(message.len > self.longest for message in messages):
            refuse(self.too_long)
        # The portable subset: one write, one read, or a write and then a read.
        assert [message.flags for message in messages] in ([0], [1], [0, 1])
        first, last = messages[0], messages[-1]
        if last.flags:
            data = self.glass.read(last.addr, b"" if first.flags else bytes(first), last.len)
            ctypes.memmove(last.buf, data, len(data))
        else:
            self.glass.write(first.addr, bytes(first))

    def _smbus(self, call):
        data = call.data.contents
        if call.size == QUICK:
            self.glass.write(self._address, b"")
        elif call.size == BYTE:
            data.byte = self.glass.read(self._address, b"", 1)[0]
        else:
            length = data.block[0]
            assert call.size == I2C_BLOCK
            assert length <= 32
            if call.read_write:
                data.block[1 : length + 1] = self.glass.read(
                    self._address, bytes([call.command]), length
                )
            else:
                self.glass.write(self._address, bytes([call.command, *data.block[1 : length + 1]]))


class SpiDev:
    """It starts as another program might have left it."""

    def __init__(self, kernel):
        self._kernel = kernel
        self._fd = None
        self.mode, self.threewire, self.lsbfirst, self.max_speed_hz = 3, True, True, 125_000_000
        kernel.spi_handles.append(self)

    def open(self, port, device):
        self._fd = self._kernel._open(f"/dev/spidev{port}.{device}", 0)

    def close(self):
        self._kernel.open_files.discard(self._fd)

    def writebytes2(self, data):
        assert self.mode == 0
        assert self.max_speed_hz <= 2_000_000
        assert len(data) <= 4096
        assert data[0] == 0x20
        self._kernel.glass.write(0x20, bytes(data[1:]))

    writebytes = writebytes2

    def xfer2(self, data):
        assert data[0] == 0xA0
        head = 2 if self._kernel.glass.models[0].columns == 100 else 1  # its control byte
        return [0] * head + list(
            self._kernel.glass.read(0x20, bytes(data[1:head]), len(data) - head)
        )
