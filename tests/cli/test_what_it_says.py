"""Lists are whole and in line, and a flag that does nothing says so."""

import re

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.chips.variants import VARIANTS
from tests.support import BUILT_IN, nxplcd, status_of

SHARES_NOTHING = "the emulator shares nothing"


@pytest.mark.parametrize("command", ["demo --help", "text --help", "text 1 -i i2c", "map a.toml"])
def test_every_chip_is_named(command, capsys):
    status_of(command.split())
    assert set(re.findall(r"pc[af]\w+", "".join(capsys.readouterr()))) >= set(VARIANTS)


def test_the_list_of_panels_lines_up(capsys):
    assert status_of(["panel", "list"]) == 0
    starts = [re.match(r"\S+ +", line).end() for line in capsys.readouterr().out.splitlines()]
    assert starts == [max(map(len, BUILT_IN)) + 2] * len(BUILT_IN)


@pytest.mark.parametrize("command", ["text 1", "demo --max-frames 1"])
def test_share_on_the_emulator_says_once_that_it_shares_nothing(command):
    result = nxplcd(*command.split(), "--share")
    assert (result.returncode, result.stderr.count(SHARES_NOTHING)) == (0, 1)


@pytest.mark.parametrize(
    ("flags", "defaults", "warns"),
    [(["--share"], {}, True), ([], {"share": True}, True), ([], {}, False)],
)
def test_so_does_get_device(flags, defaults, warns, caplog, monkeypatch):
    monkeypatch.setattr("sys.excepthook", None)  # so that get_device leaves it alone
    lcd.get_device([*flags, "--live", "off"], **defaults).cleanup()
    assert (SHARES_NOTHING in caplog.text) == warns


def test_two_devices_on_one_emulator_share_in_silence(caplog):
    glass = lcd.emulator()
    one, other = (lcd.pcf8576(glass, panel="gdc0689", share=True) for _ in range(2))
    one.write("12", "top")
    other.write("34", "bottom")
    assert (glass.text("top"), glass.text("bottom"), caplog.text) == ("12", "34", "")
