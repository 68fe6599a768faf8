"""I2C adapters with limits, addresses that are taken, and libraries other than smbus2."""

import errno
import subprocess
import sys

import pytest
import smbus2
from luma.core import error
from luma.core.interface import serial

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import main
from tests.support import MODES, PUMPED, ROOT, draws, noise, pixels, showing
from tests.support.kernel import ADAPTERS, FULL


@pytest.mark.parametrize("adapter", ["full", "SMBus"])
@pytest.mark.parametrize("opener", [lcd.i2c, lambda: serial.i2c(address=0x38)])
def test_an_address_that_a_kernel_driver_holds_is_left_alone(kernel, adapter, opener):
    vars(kernel).update(ADAPTERS[adapter], held={0x39})
    glass = kernel.wire("pca8534a", cascade=9)
    with pytest.raises(lcd.BusError, match="holds address 0x39.*force=True") as caught:
        lcd.pca8534a(opener(), cascade=9)
    assert (caught.value.errno, glass.messages) == (errno.EBUSY, [])


@pytest.mark.parametrize("adapter", ["full", "SMBus"])
@pytest.mark.parametrize("chip", ["pcf8576", "pca8537", "pca8539"])
def test_force_overrules_the_kernel(kernel, adapter, chip):
    vars(kernel).update(ADAPTERS[adapter], held={0x38, 0x3A})
    glass = kernel.wire(chip)
    device = getattr(lcd, chip)(lcd.i2c(force=True))
    draws(device, glass)
    assert device.check()


def test_the_check_does_not_confuse_the_owner_of_a_shared_smbus(kernel):
    glass = kernel.wire("pca8534a", cascade=[(0x38, 0), (0x39, 0)])
    bus = smbus2.SMBus(1)
    bus.write_quick(0x39)
    lcd.pca8534a(lcd.i2c(bus=bus, address=0x38))
    bus.write_i2c_block_data(0x39, 0x00, [0xC1])
    assert [model.mux for model in glass.models] == [4, 1]


def test_the_flags_for_force_and_max_message(kernel, capsys):
    kernel.held, kernel.longest = {0x38}, 8
    glass = kernel.wire("pca8537", panel="vim878")
    words = ["text", "1", "-d", "pca8537", "--panel", "vim878"]
    assert (main(words), "--i2c-force" in capsys.readouterr().err) == (1, True)
    assert main([*words, "--i2c-force"]) == 1
    assert "--i2c-max-message" in capsys.readouterr().err
    assert main([*words, "--i2c-force", "--i2c-max-message", "8"]) == 0
    assert glass.lit == {"1B", "1C"}


@pytest.mark.parametrize("limit", [6, 7, 16, 32])
@pytest.mark.parametrize("adapter", ["full", "SMBus"])
@pytest.mark.parametrize(("chip", "mux"), MODES)
def test_max_message_is_never_exceeded(kernel, chip, mux, adapter, limit):
    vars(kernel).update(ADAPTERS[adapter], longest=limit, too_long=errno.EIO)
    settings = {"vlcd": 7} if chip in PUMPED else {}
    glass = kernel.wire(chip, mux=mux)
    with getattr(lcd, chip)(lcd.i2c(max_message=limit), mux=mux, retries=0, **settings) as device:
        draws(device, glass)
        assert device.check()
        if chip == "pca8539":
            device.write_memory(1, 0, bytes(range(80)))
            assert device.read_memory(1) == bytes(range(80))
            assert pixels(device.read_image()) == showing(glass)
    assert max(kernel.lengths) <= limit


@pytest.mark.parametrize("keywords", [{"max_message": 5}, {"max_message": "32"}, {"force": "yes"}])
def test_bad_keywords(kernel, keywords):
    with pytest.raises(lcd.ArgumentError, match=next(iter(keywords))):
        lcd.i2c(**keywords)
    assert not kernel.open_files


@pytest.mark.parametrize("code", [errno.EIO, errno.ETIMEDOUT, errno.EINVAL, errno.EOPNOTSUPP])
def test_a_limit_under_33_bytes_is_not_called_a_missing_chip(kernel, code):
    kernel.longest, kernel.too_long = 16, code
    kernel.wire("pca8537")
    with pytest.raises(lcd.BusError, match="takes short messages.*max_message"):
        lcd.pca8537()


@pytest.mark.parametrize("code", [errno.EIO, errno.ETIMEDOUT])
def test_glitches_do_not_shorten_messages_for_good(kernel, code):
    glass = kernel.wire("pca8539")
    device = lcd.pca8539()
    for seed in range(0, 10, 2):
        glass.cut(50, code)
        device.display(image := noise(device.size, seed))
        assert showing(glass) == pixels(image)
        kernel.lengths.clear()
        device.display(noise(device.size, seed + 1))
        assert max(kernel.lengths) > 120


def test_an_adapter_that_always_fails_long_writes_is_rarely_tried(kernel):
    kernel.longest, kernel.too_long = 33, errno.ETIMEDOUT
    kernel.wire("pca8537")
    device = lcd.pca8537()
    for seed in range(200):
        device.display(noise(device.size, seed))
    assert sum(length > 33 for length in kernel.lengths) == 4  # at updates 0, 1, 9 and 73


def test_a_reset_behind_a_failed_long_write_is_noticed(kernel):
    glass = kernel.wire("pca8539")
    device = lcd.pca8539()
    glass.power_loss()
    glass.cut(errno=errno.EIO)
    draws(device, glass)


@pytest.mark.parametrize("functions", [FULL & ~smbus2.I2cFunc.SMBUS_QUICK, FULL])
def test_probe_on_an_adapter_that_forbids_empty_messages(kernel, capsys, functions):
    kernel.functions, kernel.shortest, kernel.held = functions, 1, {0x3B}
    glass = kernel.wire("pca8536")
    assert main(["probe"]) == 0
    printed = capsys.readouterr().out
    assert "0x38  answers 54" in printed and "0x3B  held by a kernel driver" in printed
    assert not any(glass.messages)

    kernel.held = set()
    kernel.wire("pcf8576")
    assert main(["probe"]) == 1
    assert "PCF8576 families cannot; try them with: nxplcd test" in capsys.readouterr().out


def test_probe_reports_no_impossible_temperature(kernel, monkeypatch, capsys):
    monkeypatch.setattr(kernel.wire("pca8537"), "read", lambda *_: b"\xff")
    main(["probe"])
    assert "answers FF, which is no status or temperature" in capsys.readouterr().out


class NotAckError(Exception):
    """As EasyMCP2221's errors, it is no OSError."""


class Bridge:
    """A USB bridge with the calls of an SMBus, and nothing of smbus2 or the kernel."""

    def __init__(self, chip, **settings):
        self.glass = lcd.emulator()
        getattr(lcd, chip)(self.glass, **settings).cleanup()
        self.failure = None

    def _transfer(self, action, *arguments):
        if self.failure:
            raise self.failure
        self.glass.wait(1)  # the driver's waits are real ones
        try:
            return action(*arguments)
        except OSError:
            raise NotAckError("Device did not ACK.") from None

    def write_byte(self, address, value):
        self._transfer(self.glass.write, address, bytes([value]))

    def write_i2c_block_data(self, address, register, data):
        self._transfer(self.glass.write, address, bytes([register, *data]))

    def read_byte(self, address):
        return self._transfer(self.glass.read, address, b"", 1)[0]


@pytest.mark.parametrize(("chip", "mux"), MODES)
def test_a_look_alike_is_retried(chip, mux):
    bridge = Bridge(chip, mux=mux)
    device = getattr(lcd, chip)(lcd.i2c(bus=bridge, force=True), mux=mux)
    bridge.glass.cut(3)
    draws(device, bridge.glass)
    assert device.check()


@pytest.mark.parametrize(
    ("failure", "kind", "message"),
    [
        (NotAckError("Device did not ACK."), error.DeviceNotFoundError, "no answer.*did not ACK"),
        (RuntimeError("SCL is low."), lcd.BusError, "cannot reach.*RuntimeError: SCL is low"),
        (OSError("read error"), lcd.BusError, "cannot reach.*read error.*plugged in"),
    ],
)
def test_a_look_alikes_errors_are_ours_and_stay_out_of_cleanup(failure, kind, message):
    bridge = Bridge("pca8537")
    device = lcd.pca8537(lcd.i2c(bus=bridge))
    bridge.failure = failure
    for call in (device.temperature, device.hide):
        with pytest.raises(lcd.BusError, match=message) as caught:
            call()
        assert isinstance(caught.value, kind)
    device.cleanup()


def test_a_look_alike_needs_no_fcntl():
    program = """
import sys
from tests.bus.test_i2c_adapters import Bridge, lcd
for name in [name for name in sys.modules if name.startswith(("smbus2", "luma_nxplcd"))]:
    del sys.modules[name]
sys.modules["fcntl"] = None
import luma_nxplcd
bridge = Bridge("pcf8576", panel="s401m16kr")
luma_nxplcd.pcf8576(luma_nxplcd.i2c(bus=bridge), panel="s401m16kr").write(1)
print(*sorted(bridge.glass.lit))
"""
    output = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert output == "1B 1C\n"
