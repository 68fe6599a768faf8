"""``nxplcd text -``, fed by other programs."""

import io
import re
import subprocess
import sys

import pytest

import luma_nxplcd as lcd
from tests.support import ROOT, nxplcd, status_of
from tests.support.reader import reading

PANEL = lcd.Panel(glass="gdc0689")
DASHES = "------"
BATTERY = {"W1", "W2", "W3", "W4", "W5"}


@pytest.fixture
def feed(monkeypatch, capsys):
    """Gives the status, the warnings, and each picture in turn as (top, bottom, lit)."""
    pictures = []
    settled = lcd.emulator.settled

    def note(glass):
        settled(glass)
        picture = (*(reading(glass, PANEL, n).strip() for n in (0, 1)), glass.lit)
        if glass.lit and picture not in pictures[-1:]:
            pictures.append(picture)

    def run(data, flags="--named"):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = status_of(["text", "-", "--panel", "gdc0689", *flags.split()])
        return status, capsys.readouterr().err.splitlines(), pictures

    monkeypatch.setattr(lcd.emulator, "settled", note)
    return run


@pytest.mark.parametrize(
    "bad",
    [b"unavailable", b"12345678", b"nan", b"-NaN", b"2\xff.5", b"x" * 100_000],
    ids=lambda bad: repr(bad[:12]),
)
def test_a_bad_line_shows_dashes_with_one_warning(feed, bad):
    data = b"\n".join([b"21.5", bad, bad, b"22", bad])
    status, [warning], pictures = feed(data, "--field bottom --field top=1 --icon kg")
    assert [bottom for _, bottom, _ in pictures] == ["21.5", DASHES, "22", DASHES]
    assert all(top == "1" and "S3" in lit for top, _, lit in pictures)
    assert status == 1 and len(warning) < 250


@pytest.mark.parametrize("flag", ["--scroll", "--loop"])
def test_dashes_end_a_scrolling_line(feed, flag):
    _, _, pictures = feed(b"123456789\nnan\n", f"--field bottom {flag}")
    assert pictures[-1][1] == DASHES


@pytest.mark.parametrize(
    "line",
    [
        "top=12:34 bottom=21.5 battery=50% kg=on",
        "kg 'TOP=12:34' bottom=\"21.5\" battery=0.5\r",
        '{"top": "12:34", "bottom": 21.5, "battery": 0.5, "kg": true, "g": false}',
        '\ufeff {"top": "12:34", "bottom": 21.5, "battery": "50%", "kg": "ON"}',
    ],
)
def test_a_named_line_is_one_update(feed, line):
    status, warnings, [(top, bottom, lit)] = feed(line.encode())
    assert (status, warnings, top, bottom) == (0, [], "12:34", "21.5")
    assert lit & {*BATTERY, "S3", "S4"} == {"W1", "W5", "W4", "S3"}


def test_flags_are_the_start_and_what_is_left_out_stays(feed):
    _, _, pictures = feed(b"bottom=1.23456789\n\ntop=2\nbottom=3\n", "--named --field top=1")
    assert [p[:2] for p in pictures] == [("1", ""), ("1", "1.23457"), ("2", "1.23457"), ("2", "3")]


def test_unknown_names_are_reported_once(feed):
    status, [warning], pictures = feed(b'{"rssi": -3, "bottom": 1}\n{"rssi": {}, "bottom": 2}\n')
    assert (status, [p[1] for p in pictures]) == (0, ["1", "2"])
    assert "'rssi'" in warning and "top, bottom, battery, signal, wrench (T1)" in warning


@pytest.mark.parametrize("bad", ["null", "NaN", '"unavailable"', "[1]", "{}", "12345678"])
def test_a_bad_value_spoils_only_itself(feed, bad):
    line = f'{{"bottom": {bad}, "battery": {bad}, "kg": {bad}, "top": 2}}\n'
    status, warnings, pictures = feed(f"top=1 bottom=1 battery=1 kg\n{line}{line}".encode())
    top, bottom, lit = pictures[-1]
    assert (status, len(warnings), top, bottom) == (1, 3, "2", DASHES)
    assert not lit & {*BATTERY, "S3"}


@pytest.mark.parametrize(
    "bad",
    ["offline", "22", "bottom=1 234", "bottom='2", '{"bottom": 2', "[2]", '{"a":' * 100_000],
    ids=lambda bad: bad[:12],
)
def test_an_unreadable_line_leaves_nothing_stale(feed, bad):
    data = f"bottom=1 battery=1 kg\n{bad}\n{bad}\nbottom=3\n".encode()
    status, [_], pictures = feed(data, "--named --field top=7")
    assert [p[:2] for p in pictures] == [("7", ""), ("7", "1"), ("7", DASHES), ("7", "3")]
    assert status == 1 and not pictures[2][2] & {*BATTERY, "S3"}


@pytest.mark.parametrize("line", ["text 1 --named", "text - --named --field main"])
def test_named_needs_a_feed_and_no_field(line, capsys):
    assert status_of(line.split()) == 1
    assert "nxplcd text - --named" in capsys.readouterr().err


def test_the_manuals_lines_go_through_a_real_pipe():
    manual = (ROOT / "docs/command-line.md").read_text()
    same_by_flags = [
        ["--field=top=12:34", "--field=bottom=21.5 C"],
        ["--field=top=----", "--field=bottom=21.5"],
    ]
    for command, flags in zip(re.findall("(?m)^echo .*", manual), same_by_flags, strict=True):
        script = f'nxplcd() {{ "$0" -m luma_nxplcd "$@"; }}; {command}'
        fed = subprocess.run(["sh", "-c", script, sys.executable], capture_output=True, text=True)
        direct = nxplcd("text", "--panel=gdc0689", "--bar=battery=75%", "--icon=kg", *flags)
        assert fed.stdout == direct.stdout and "█" in fed.stdout
