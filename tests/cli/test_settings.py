"""Flags from a file, help that is safe to paste, and an emulator that nobody asked for."""

import re

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import COMMANDS, main
from luma_nxplcd.tools.cli.config import read_config
from tests.support import status_of


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("rotate=2", "--rotate=2"),
        ("ROTATE=2", "--rotate=2"),
        ("rotate 2", "--rotate=2"),
        ("i2c_address = 0x38", "--i2c-address=0x38"),
        ("panel: vim878", "--panel=vim878"),
        ("persist", "--persist"),
        ("rotat=2", "--rotate=2"),
        ("frame_rate=120", "--set frame_rate=120"),
    ],
)
def test_a_line_without_its_dashes(tmp_path, capsys, line, flag):
    (path := tmp_path / "a.conf").write_text(f"# mine\n--share\n{line}\n")
    assert main(["text", "--config", str(path)]) == 1
    assert f"a.conf, line 3: '{line}' is no flag; write {flag}\n" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('--panel "my glass.toml"  # the old one', ["--panel=my glass.toml"]),
        ("--panel='vim878'", ["--panel=vim878"]),
        ("--mux = 4\t#four", ["--mux=4"]),
        ("--persist # at exit", ["--persist"]),
        ("--set 'outputs={0=\"pwm\"}'", ['--set=outputs={0="pwm"}']),
        ("--field top # only", ["--field=top"]),
        ("--panel\n'vim878' # ours", ["--panel", "vim878"]),
        # These mean what they always have.
        ('--set outputs={0="pwm"}', ['--set=outputs={0="pwm"}']),
        ("--set\nframe_rate=120", ["--set", "frame_rate=120"]),
        ("--panel C:\\my glass\\it's.toml", ["--panel=C:\\my glass\\it's.toml"]),
        ("--panel glass #2.csv", ["--panel=glass #2.csv"]),
        ("--field top=No #1", ["--field=top=No #1"]),
        ("--save shot #1.png", ["--save=shot #1.png"]),
        ("hello there\n-1.5\nT=21", ["hello there", "-1.5", "T=21"]),
    ],
)
def test_quotes_and_remarks(tmp_path, monkeypatch, text, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "glass #2.csv").touch()
    (path := tmp_path / "a.conf").write_text(text)
    assert list(read_config(path, ["panel", "mux"])) == words


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_no_example_in_the_help_starts_the_pump(command, capsys):
    assert status_of([*command.split(), "--help"]) == 0
    said = capsys.readouterr().out
    assert "example" in said and not re.search(r"--vlcd[ =]\d", said)


@pytest.mark.parametrize(
    ("flags", "defaults", "advice"),
    [
        ([], {"display": "pca8536"}, ["--interface i2c"]),
        ([], {}, ["--display CHIP"]),
        (["--interface", "emulator"], {}, []),
        (["--live", "off"], {}, []),
        ([], {"interface": "emulator"}, []),
    ],
)
def test_an_emulator_that_nobody_sees(flags, defaults, advice, caplog, capsys):
    with lcd.get_device(flags, panel="vim878", **defaults) as device:
        device.write(1)
    assert re.findall("give (--\\w+ \\w+)", caplog.text) == advice
