"""`nxplcd test` prints what it read, and no more."""

import re

import pytest
from smbus2 import I2cFunc

from luma_nxplcd.chips.variants import VARIANTS
from luma_nxplcd.tools.cli import main


def printed(capsys, chip, *flags, status=0):
    assert main(["test", "-d", chip, "--delay", "0", *flags]) == status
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
    text = printed(capsys, "pcf8551", status=1)
    assert "04 01 01, which is NOT as expected" in text
    assert "1 of 144 bits did NOT" in text and "RAM NOT blank" in text


def test_a_failed_read_confirms_nothing(kernel, capsys, monkeypatch):
    glass = kernel.wire("pcf8553", "spi")
    monkeypatch.setattr(glass, "read", lambda address, prefix, length: bytes(length))
    text = printed(capsys, "pcf8553", "-i", "spi", status=1)
    assert "Reading FAILED" in text and "check MISO" in text and "RAM" not in text


def test_wrong_registers_after_a_reset_fail(kernel, capsys, monkeypatch):
    [model] = kernel.wire("pca8561").models
    real = model._register
    monkeypatch.setattr(model, "_register", lambda at: real(at) if model.enabled else 0)
    assert "registers 00 00 00, RAM blank" in printed(capsys, "pca8561", status=1)


def test_an_adapter_that_cannot_read_fails_no_check(kernel, capsys):
    kernel.wire("pcf8553")
    kernel.functions = I2cFunc.SMBUS_WRITE_I2C_BLOCK | I2cFunc.SMBUS_WRITE_BYTE
    text = printed(capsys, "pcf8553")
    assert "Not read: /dev/i2c-1 cannot" in text and "FAILED" not in text


@pytest.mark.parametrize("chip", VARIANTS)
def test_the_checklist_is_for_this_chip_and_bus(kernel, capsys, chip):
    variant = VARIANTS[chip]
    for interface in ("i2c", "spi") if variant.spi_max_hz else ("i2c",):
        kernel.wire(chip, interface)
        text = printed(capsys, chip, "-i", interface).partition("stayed blank")[2]
        assert set(re.findall(r"PC[AF]\d+", text)) <= {variant.name}
        assert ("SPI" in text) == (interface == "spi")
        assert ("VDD minus VLCD" in text) == (chip in ("pcf8576", "pcf8566"))
        assert ("--vlcd" in text) == (variant.like in ("pca8537", "pca8539"))
        assert "Measure the VLCD" in text or "measure its VLCD" in text
