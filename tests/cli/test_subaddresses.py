"""Boards whose chips are not at subaddress 0."""

import errno
import io

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import main
from tests.support.kernel import ADAPTERS

RADIO = [(0x38, 4)]
TEST = ["test", "-d", "pcf8576", "--delay", "0"]


def most_lit(glass):
    counts = [0]
    glass.on_byte = lambda: counts.append(len(glass.lit))
    return lambda: max(counts)


@pytest.mark.parametrize("chip", ["pcf8576", "pca8534a"])
@pytest.mark.parametrize("adapter", ADAPTERS)
@pytest.mark.parametrize("max_message", [None, 6])
def test_the_error_names_the_subaddress(kernel, chip, adapter, max_message):
    kernel.wire(chip, cascade=RADIO)
    vars(kernel).update(ADAPTERS[adapter])
    with pytest.raises(lcd.BusError, match=r"for subaddress 0 .*board gives.*--cascade 0x38/N"):
        getattr(lcd, chip)(lcd.i2c(max_message=max_message))


def test_a_missing_chip_of_a_cascade_is_named(kernel):
    kernel.wire("pcf8576")
    with pytest.raises(lcd.BusError, match=r"subaddress 1 .*chip of the cascade is missing"):
        lcd.pcf8576(lcd.i2c(), cascade=2)


def test_other_faults_keep_their_advice(kernel, capsys):
    glass = kernel.wire("pcf8576")
    with pytest.raises(lcd.BusError, match="no answer from the PCF8576 at 0x39.*check power"):
        lcd.pcf8576(lcd.i2c(), cascade=[(0x38, 0), (0x39, 0)])
    kernel.longest, kernel.too_long = 8, errno.EIO
    with pytest.raises(lcd.BusError, match="takes short messages.*check the wiring$"):
        lcd.pcf8576(lcd.i2c())
    glass.connected = False
    assert main(TEST) == 1
    assert "check power" in capsys.readouterr().err


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_test_goes_on_with_the_chips_that_answer(kernel, capsys, adapter):
    lit = most_lit(kernel.wire("pcf8576", cascade=[(0x38, 2), (0x38, 7)]))
    vars(kernel).update(ADAPTERS[adapter])
    assert main(TEST) == 0
    advice = "--cascade 0x38/2,0x38/7, or in Python cascade=[(0x38, 2), (0x38, 7)]"
    assert advice in capsys.readouterr().out
    assert (lit(), kernel.open_files) == (320, set())


def test_the_users_cascade_wins(kernel, capsys):
    kernel.wire("pcf8576", cascade=RADIO)
    assert main([*TEST, "--cascade", "1"]) == 1
    printed = capsys.readouterr()
    assert "Use --cascade 0x38/4" in printed.out and "subaddress 0" in printed.err


def test_no_search_where_a_kernel_driver_is(kernel):
    glass = kernel.wire("pcf8576", cascade=RADIO)
    kernel.held.add(0x38)
    assert (main(TEST), glass.messages, kernel.open_files) == (1, [], set())


@pytest.mark.parametrize("way", [[], ["--from", "gdc0689"], ["--photos", "photos"]])
def test_map_goes_on_with_the_chip_that_answers(kernel, capsys, monkeypatch, tmp_path, way):
    glass = kernel.wire("pcf8576", cascade=RADIO)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO("quit\n"))
    assert main(["map", "radio.toml", "-d", "pcf8576", *way]) == 0
    assert "Use --cascade 0x38/4" in capsys.readouterr().out
    assert all(map(all, glass.models[0].written))


def test_the_flag_takes_what_was_printed(kernel):
    glass = kernel.wire("pcf8576", panel="gdc0689", cascade=[(0x39, 4), (0x38, 1)])
    flags = ["-d", "pcf8576", "--panel", "gdc0689", "--cascade", "0x39/4,0x38/1"]
    assert main(["text", "1234", *flags]) == 0
    assert glass.text() == "1234"


@pytest.mark.parametrize("text", ["0x38", "38/4", "0x38/8", "0x38/0,", ""])
def test_a_wrong_flag_shows_the_form(text, capsys):
    with pytest.raises(SystemExit):
        main([*TEST, "--cascade", text])
    assert "such as 0x38/0,0x38/1" in capsys.readouterr().err
