"""Captures that are easily taken for something else."""

import subprocess
import sys

import pytest

from luma_nxplcd.tools.cli import main

EVENTS = """name,type,start_time,duration,"ack","address","read","data"
"I2C","start",0.5,4e-08,,,,
"I2C","address",0.50001,8.7e-05,true,0x38,false,
"I2C","data",0.50009,8.7e-05,true,,,0xC8
"I2C","data",0.50019,8.7e-05,true,,,0x00
"I2C","data",0.50029,8.7e-05,true,,,0x60
"I2C","stop",0.50038,4e-08,,,,
"""


@pytest.fixture
def decode(tmp_path, capsys):
    def run(text, *flags):
        (path := tmp_path / "capture.txt").write_text(text)
        return main(["decode", str(path), *flags]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "text",
    [
        "11100000\n01001000\n11111111",
        "38: 11100000 01001000",
        "0b11100000, 0b01001000",
        "B11100000",
        "1110 0000",
        "110000 1001000",
        "38: C8\n38: 11111111",
    ],
)
def test_binary_is_refused(decode, text):
    status, _, said = decode(text, "--i2c-address", "0x38", "--display", "pcf8576")
    assert (status, "seems to be binary" in said) == (1, True)


def test_hex_with_no_spaces_may_be_all_zeros_and_ones(decode):
    assert decode("38: C8E0001000\n38: 00101101")[0] == 0


@pytest.mark.parametrize(
    ("writes", "chip", "objects"),
    [
        (["E0 00" + " 11" * 16], "pcf8562", False),
        (["E0 00" + " 11" * 16, "E1 00" + " 11" * 16], "pcf8562", False),
        (["E0 00" + " 11" * 16, "E0 20" + " 11" * 4], "pcf8576", False),
        (["E0 00" + " 11" * 15], "pcf8576", True),
        (["E0 00" + " 11" * 17], "pcf8576", True),
    ],
)
def test_the_smallest_chip_that_the_traffic_fills(decode, writes, chip, objects):
    text = "".join(f"38: {line}\n" for line in ["C0 60", *writes, "48"])
    command = [sys.executable, "-m", "luma_nxplcd", "decode", "-"]
    from_a_pipe = subprocess.run(command, input=text, capture_output=True, text=True).stdout
    for said in (decode(text)[1], from_a_pipe):
        assert (f"--display {chip} " in said, "never written" in said) == (True, objects)


@pytest.mark.parametrize(
    ("select", "data", "cascade"),
    [
        ("E1", " FF" * 40, "--cascade 0x38/1 "),
        ("E7", " FF" * 40, "--cascade 0x38/7 "),
        ("E0", " FF" * 24, "0x38 --mux"),
        ("E0", " AA" * 64, "0x38 --mux"),
        ("E0", " FF" * 21 + " 60", "--cascade 0x38/0,0x38/1 "),
    ],
)
def test_a_lamp_test_shows_no_second_chip(decode, select, data, cascade):
    assert cascade in decode(f"38: C8\n38: {select} 00{data}\n38: {select} 00 60\n")[1]


@pytest.mark.parametrize("title", ["Scale, just after power-on\n\n", "Scale,,,\nby me\n"])
def test_a_title_above_the_heading(decode, title):
    status, out, said = decode(title + EVENTS)
    assert (status, out, "line 1 is taken for a title" in said) == (*decode(EVENTS)[:2], True)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"data"\n', '"data",Remark\n', "column 9, 'Remark'"),
        ("name,", "my notes,name,", "column 1, 'my notes'"),
        ('"data"\n', '"data",data 2\n', "column 9, 'data 2'"),
        ("0xC8", "0xC8,mode-set", "does not explain, 'mode-set'"),
    ],
)
def test_a_column_of_the_users_own_is_named(decode, old, new, words):
    status, _, said = decode(EVENTS.replace(old, new, 1))
    assert (status, words in said) == (1, True)


def test_a_column_added_to_dsviews_table(decode):
    status, _, said = decode("Id,Time[ns],1:I²C: Address/Data,note\n1,45000.00,Start,first\n")
    assert (status, "column 4, 'note'" in said) == (1, True)
