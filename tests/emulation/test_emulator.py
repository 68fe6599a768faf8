"""The models against the bytes of other drivers, and against what silicon would refuse."""

import pytest

import luma_nxplcd as lcd
from tests.support import GLASS, bare_emulator, emulated, showing, strokes


def replay(glass, address, *messages):
    for message in messages:
        if isinstance(message, str):
            glass.write(address, bytes.fromhex(message))
        else:
            glass.wait(message / 1000)


def test_dashboard_firmware_on_the_pca8539():
    glass = bare_emulator("PCA8539", [(0x3A, 0)], (100, 18), strict=False)
    replay(glass, 0x3A, "00 01 1F 02 20 50 11 80", 10, "40 2A 42 87 04")
    replay(glass, 0x3A, "60 07 0B 12 18 22 AA 97 85", 60)
    [chip] = glass.models
    assert (chip.mux, chip.bank, chip.counter, chip.reset_flag) == (18, 1, 0, False)
    assert (chip.inversion, chip.frame_rate, chip.mirrored) == (2, 80, False)
    assert (chip.compensating, chip.slope_codes, chip.pump_code) == (True, [3, 2, 0, 2], 1)
    assert glass.vlcd == pytest.approx(9.01)
    assert glass.objections == []
    replay(glass, 0x3A, "40 24")
    assert chip.enabled
    assert glass.objections == ["the display is on over RAM that was never written"]


def test_the_example_of_pca8539_section_19_1():
    glass = bare_emulator("PCA8539", [(0x3A, 0)], (100, 18), strict=False)
    replay(glass, 0x3A, "80 01 80 02", 10)
    replay(glass, 0x3A, "80 21 80 50 C0 40 C0 2A C0 92 C0 04 E0 AC E0 9F E0 85 E0 05 C0 24 80")
    [chip] = glass.models
    assert (chip.clock_output, chip.mux, chip.frame_rate, chip.enabled) == (True, 18, 210, True)
    assert glass.vlcd == pytest.approx(10.2, abs=0.015)


def test_electricity_meter_on_the_pcf8545():
    glass = bare_emulator("PCF8545", [(0x20, 0)], (40, 8), "spi")
    replay(glass, 0x20, "00 16", 1, "80 F0 80 50 80 01 80 07 80 2E 80 18 00 80", "20" + "00" * 40)
    replay(glass, 0x20, "00 51", "00 8E", "20 DA")
    [chip] = glass.models
    assert (chip.mux, chip.bias, chip.frame_rate) == (8, 3, 199.7)
    assert glass.lit == {f"dot[14,{backplane}]" for backplane in (0, 1, 3, 4, 6)}


def test_gas_pump_on_two_pcf85134():
    panel = lcd.Panel(glass=GLASS / "h4235_line.csv", wiring={"chip": 1})
    glass = bare_emulator("PCF85134", [(0x39, 0), (0x39, 1)], None, panel=panel, strict=False)
    replay(glass, 0x39, "80 C9 80 F8 00 F0")
    with pytest.raises(OSError, match="Remote I/O"):  # its last byte runs past column 59
        replay(glass, 0x39, "80 E1 80 00 40 0C B6 9E CD DA FA 00 00")
    digits = ("BC", "ABDEG", "ABCDG", "BCFG", "ACDFG", "ACDEFG")
    assert glass.lit == {"4DP"}.union(*(strokes(n, s) for n, s in enumerate(digits, 1)))


def test_olimex_module_on_the_pcf8576():
    glass = bare_emulator("PCF8576", [(0x38, 0)], (40, 4), strict=False)
    replay(glass, 0x38, "C8 F0 E0 18 40 D6")
    [chip] = glass.models
    assert (chip.enabled, chip.mux, chip.bias) == (True, 4, 3)
    columns = ["".join(str(row[x]) for row in chip.outputs()) for x in range(24, 28)]
    assert columns == ["0100", "0000", "1101", "0110"]


@pytest.mark.parametrize(
    ("chip", "messages", "objection"),
    [
        ("PCA8534A", ["00 D0"], "not a command"),
        ("PCA8534A", ["00 3C"], "past the end"),
        ("PCA8534A", ["00 C8"], "never written"),
        ("PCF8562", ["20"], "past the end"),
        ("PCA8536", ["00 03"], "must be Initialize"),
        ("PCA8536", ["00 16 F0"], "before reset"),
        ("PCA8536", ["00 16", 1, "00 37"], "not a command"),
        ("PCA8536", ["00 16", 1, "00 A8"], "past the end"),
        ("PCA8536", ["00 16", 1, "00 F0 52"], "during OTP"),
        ("PCA8536", ["00 16", 1, "20" + "00" * 40, "00 51"], "no OTP refresh"),
        ("PCF8545", ["00 16", 1, "00 70"], "not a command"),
        ("PCA8537", ["00 04"], "must be Initialize"),
        ("PCA8537", ["00 3A D5"], "not a command"),
        ("PCA8537", ["00 3A", "40 00"], "no valid pointer"),
        ("PCA8537", ["00 3A", "80 AB 40 00 00"], "past the end"),
        ("PCA8537", ["00 3A C2", 14, "00 39"], "15 ms"),
        ("PCA8537", ["00 3A 01", "80 80 40" + "00" * 6, "00 39 09"], "never written"),
        ("PCA8547", ["00 3A D0"], "must be Initialize"),
        ("PCA8547", ["00 3A 04 00"], "not a command"),
        ("PCA8547", ["00 3A 04 AE"], "past the end"),
        ("PCA8539", ["40 24"], "must be Initialize"),
        ("PCA8539", ["00 01 02", 9, "00 50"], "before reset or OTP"),
        ("PCA8539", ["00 01 11", "20 20"], "must be 0"),
        ("PCA8539", ["00 01 13 E7", "20 00 00"], "outside RAM"),
        ("PCA8539", ["00 01", "60 84", "40 24"], "before the pump"),
    ],
)
def test_objections(chip, messages, objection):
    glass = bare_emulator(chip, [(0x38, 0)], (4, 1))
    replay(glass, 0x38, *messages[:-1])
    with pytest.raises(lcd.ProtocolError, match=objection):
        replay(glass, 0x38, messages[-1])


def test_ram_starts_random():
    first, second = (bare_emulator("PCA8537", [(0x38, 0)], (44, 8)).models[0] for _ in range(2))
    assert first.ram != second.ram
    assert 100 < sum(map(sum, first.ram)) < 270


def test_a_lone_pca8534a_deselects_itself_after_a_full_frame():
    glass = bare_emulator("PCA8534A", [(0x38, 0)], (60, 4))
    replay(glass, 0x38, "40" + "FF" * 30, "00 C8")
    with pytest.raises(OSError, match="Remote I/O"):
        replay(glass, 0x38, "80 00 40 00")
    assert showing(glass) == b"\1" * 240


def test_the_picture_comes_from_the_models_ram():
    device, glass = emulated(panel="vim878")
    blank = glass.image()
    glass.flip("1A")
    assert (glass.lit, device.lit) == ({"1A"}, set())
    top_stroke = (8 + (2 + 5) * 8, 8 + 2 * 8 + 5)
    bare, faint, dark = (
        blank.getpixel((12, 12)),
        blank.getpixel(top_stroke),
        glass.image().getpixel(top_stroke),
    )
    assert sum(bare) > sum(faint) > sum(bare) - 60 > 400 > 100 > sum(dark)


def test_the_traffic_log_is_bounded():
    device, glass = emulated(panel="vim878")
    for n in range(1500):
        device.write(n)
    assert 1000 <= len(glass.messages) <= 2000


def test_an_emulator_with_no_chip_says_so():
    with pytest.raises(lcd.StateError, match="pass it to a device"):
        lcd.emulator().image()


@pytest.mark.parametrize(
    ("chip", "start", "data"), [("PCA8536", "16", "20"), ("PCA8537", "3A", "40")]
)
def test_1_6_stores_only_complete_columns(chip, start, data):
    glass = bare_emulator(chip, [(0x38, 0)], (4, 6))
    mux = {"PCA8536": "02", "PCA8537": "06"}[chip]
    replay(glass, 0x38, f"00 {start}", 1, f"00 {mux}", f"80 80 {data} 00 00 00", f"80 80 {data} FF")
    assert [list(row[:2]) for row in glass.models[0].ram[:6]] == [[1, 0]] * 6
