"""`nxplcd test` prints what it read, and no more."""

import pytest

from luma_nxplcd.chips.variants import VARIANTS
from luma_nxplcd.tools.cli import main


def printed(capsys, chip, *flags):
    assert main(["test", "-d", chip, "--delay", "0", *flags]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("chip", VARIANTS)
def test_the_emulator_is_not_taken_for_a_chip(chip, capsys):
    text = printed(capsys, chip, "-i", "emulator", "--live", "off")
    assert "nothing about a real chip" in text or "cannot be read" in text
    assert "NOT" not in text and "FAILED" not in text


@pytest.mark.parametrize(
    ("chip", "interface", "lines"),
    [
        ("pcf8576", "i2c", ["cannot be read"]),
        ("pca8536", "spi", ["cannot be read"]),
        ("pca8536", "i2c", ["Status: 54, which is as expected"]),
        ("pca8537", "spi", ["Temperature: 24.7 °C"]),
        ("pca8539", "i2c", ["which is as expected", "Temperature", "all 1800 bits"]),
        ("pcf8553", "spi", ["Status: 04 01 00", "all 160 bits", "04 00 00, RAM blank"]),
        ("pca8561", "i2c", ["all 72 bits", "only looking at it can"]),
    ],
)
def test_findings(kernel, capsys, chip, interface, lines):
    kernel.wire(chip, interface)
    text = printed(capsys, chip, "-i", interface)
    assert [line for line in lines if line not in text] == []


def test_a_chip_that_differs_is_reported(kernel, capsys, monkeypatch):
    [model] = kernel.wire("pcf8551").models
    real = model._register
    monkeypatch.setattr(model, "_software_reset", lambda byte: None)
    monkeypatch.setattr(model, "_register", lambda at: real(at) | (at in (3, 4)))
    text = printed(capsys, "pcf8551")
    assert "04 01 01, which is NOT as expected" in text
    assert "1 of 144 bits did NOT" in text and "RAM NOT blank" in text


def test_a_failed_read_confirms_nothing(kernel, capsys, monkeypatch):
    glass = kernel.wire("pcf8553", "spi")
    monkeypatch.setattr(glass, "read", lambda address, prefix, length: bytes(length))
    text = printed(capsys, "pcf8553", "-i", "spi")
    assert "Reading FAILED" in text and "check MISO" in text and "RAM" not in text
