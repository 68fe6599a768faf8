"""Every byte of a capture is read, or the line is refused."""

import io

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.captures.forms import read_capture
from tests.support import status_of

PACKETS = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
KINGST = "Time[s],Packet ID,Address,Read/Write,Data\n"
SENTENCES = "Time [s], Analyzer Name, Decoded Protocol Result\n"
TWO = ["38 C8 0A", "38 02 07"]
TWO_IN_8_BITS = ["70 C8 0A", "70 02 07"]
SPI = ["SPI 02 01", "SPI 04 05"]


def messages_in(text, **keywords):
    content = text if isinstance(text, bytes) else text.encode()
    return list(read_capture(io.BytesIO(content), "capture", **keywords))


def written(text, **keywords):
    messages = (own for own in messages_in(text, **keywords) if not own.is_read)
    heads = (("SPI" if own.address is None else f"{own.address:02X}", own) for own in messages)
    return [f"{head} {own.data.hex(' ').upper()}" for head, own in heads]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("38: C8 A\n38: 2 7", TWO),
        ("38: C8 E0 00 A 83", ["38 C8 E0 00 0A 83"]),
        ("38: C80A\n38: 0207", TWO),
        ("38:C8:0A\n38:02:07", TWO),
        ("write to 0x38: [0xC8, 0x0A]\nwrite to 0x38: [0x2, 0x7]", TWO),
        ("addr: 38 (W) data: C8 0A\nread 38 FF\naddr 38 data 02 07", TWO),
        ("12:01:00.123 -> 38: C8 A\n12:01:00.223 -> \n12:01:01.123 -> 38: 2 7", TWO),
        ("S 38 W A C8 A 0A A P S 38 W A 02 A 07 N P", TWO),
        ("[0x70+0xC8+0x0A+[0x70+0x02+0x07+]", TWO_IN_8_BITS),
        ("[0x02(0x00)0x01(0xFF)]\n[0x04(0x00)0x05(0x00)]", SPI),
        ("1-8 SPI: MISO transfers: 04 FF\n1-8 SPI: MOSI transfers: 02 01", SPI[:1]),
        (
            b"0-9 I\xb2C: Address/Data: Address write: 38\n"
            b"9-19 I\xb2C: Address/Data: Data write: C8",
            ["38 C8"],
        ),
        (
            "Id,Time[ns],1:I²C: Address/Data\n1,5.00,Address write: 38\n2,9.00,Data write: C8",
            ["38 C8"],
        ),
        (
            KINGST + "0.1,0,0x70,W,0xC8 0x0A\n0.2,1,0x70,R,0xFF\n0.3,2,0x70,W,0x02 0x07",
            TWO_IN_8_BITS,
        ),
        (KINGST + '0.1,,0x70,W,"200, 10"\n0.2,,0x70,W,2 7', TWO_IN_8_BITS),
        (PACKETS + "0.0,0,0x70,0x48,Write,ACK\n0.0002,1,0x70,0x60,Write,ACK", ["70 48", "70 60"]),
        (
            SENTENCES
            + "0.1,I2C,Setup Write to [p (0x70)] + ACK\n0.2,I2C,'200' (0xC8) + ACK\n"
            + "0.3,I2C,+ (0x2B) + ACK",
            ["70 C8 2B"],
        ),
    ],
)
def test_forms_that_are_read(text, expected):
    assert written(text) == expected


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("I2C sniffer 2.1 ready\nDev=38 W Data=C8", 1),
        ("38: 4 C8 E0 00 06", 1),
        ("38: 04 C8 E0 00 06\n38: 02 02 07\n38: 02 07 83", 3),
        ("38: 5 C8 E0 00 06", 1),
        ("38 [4] C8 E0 00 06", 1),
        ("38 (4): C8 E0 00 06", 1),
        ("1234 38 C8 E0", 1),
        ("38: -56 -32 0 6", 1),
        ("38: C8 E0 | 38: 02 07", 1),
        ("38: C8 E0\n00 06", 2),
        ("W 38 00 R 12", 1),
        ("addr 38 data C8 addr 38 data 02", 1),
        ("38 A C8 A", 1),
        ("S 70 A C8 A A A P", 1),
        ("[0x70+0xC8+\n0x00+]", 2),
        ("[0x02(0x00)0x01]", 1),
        ("i2c-1: Address write: 38\ni2c-1: Stop\ni2c-1: Data write: 00", 3),
        ("i2c-1: Address write: 38\ni2c-2: Data write: 00", 2),
        ("i2c-1: Address write: 38\ni2c-1: 06 Data write: 00", 2),
        ("1-8 spi-1: 04 FF\n1-8 spi-1: 02 01", 2),
        (KINGST + "0.1,0,0x70,W,0xC8,0x0A", 2),
        (KINGST + "0.1,0,0x70,W,2 0xC8 0x0A", 2),
        (KINGST + "0.1,0,0x70,W,02 07", 2),
        (KINGST + "0.1,0,0x70,0xC8,0x0A", 2),
        ("Time[s],Packet ID,Address,Data 0,Data 1\n0.1,0,0x70,0xC8,0x0A", 1),
        ("Time[s],Packet ID,Address,Length,Data\n0.1,0,0x70,1,0x0A", 1),
    ],
)
def test_forms_that_are_refused(text, line):
    with pytest.raises(lcd.ArgumentError, match=f"line {line}: .* like 38: C8 80 E0"):
        messages_in(text)


def test_the_serial_monitors_times_pass_midnight():
    messages = messages_in("23:59:59.500 -> 38: C8\n00:00:01.000 -> 38: 40")
    assert [own.time for own in messages] == [0, 1.5]


def test_a_read_with_no_address_is_no_data():
    assert written("C8 0A\nR 12 34", address=0x38) == TWO[:1]


def told(tmp_path, capsys, text, *flags):
    (tmp_path / "capture").write_text(text)
    status_of(["decode", str(tmp_path / "capture"), *flags])
    return "".join(capsys.readouterr())


def test_a_max7219_is_only_a_guess(tmp_path, capsys):
    assert "a guess" in told(tmp_path, capsys, "09 FF\n0C 01\n01 04\n02 0F", "-i", "spi")
    assert "a guess" not in told(tmp_path, capsys, "00 2C\n04 FF\n01 04 01 00", "-i", "spi")


def test_a_flag_that_was_given_is_not_advised(tmp_path, capsys):
    report = told(tmp_path, capsys, "C8 C9 CA", "-i", "spi")
    assert "no traffic" in report and "--interface" not in report


def test_an_unsupported_part_is_not_taken_for_a_neighbour():
    with pytest.raises(lcd.ArgumentError, match="not supported; choose"):
        lcd.find_chip("pca8538")
    for slip in ("pca8573", "pac8537", "8537"):
        with pytest.raises(lcd.ArgumentError, match="did you mean 'pc.8537'"):
            lcd.find_chip(slip)
