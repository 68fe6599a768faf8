"""Text, numbers, icons and bars on glass."""

from decimal import Decimal
from fractions import Fraction

import pytest
from luma.core.render import canvas

import luma_nxplcd as lcd
from tests.support import GLASS, emulated, lit_by, on_panel, spelt, strokes


def ram(model, count):
    bits = "".join(str(bit) for column in zip(*model.outputs(), strict=True) for bit in column)
    return int(bits.ljust(8 * count, "0")[: 8 * count], 2).to_bytes(count).hex(" ").upper()


def test_ram_as_other_drivers_send_it():
    device, glass = emulated("pcf8576", panel="gdc0689")
    device.write("12:34", "top")
    device.write("1234.56", "bottom")
    assert ram(glass.models[0], 13) == "06 E3 A7 3E 00 0A FA D7 C0 0E 5C 76 00"

    device, glass = emulated("pcf85134", panel="xygax_seg_i2c")
    device.write(123.456)
    assert ram(glass.models[0], 6) == "60 DA F3 66 B6 BE"

    device, glass = emulated("pcf85134", panel=GLASS / "h4235_line.csv")
    device.write("1234.56")
    assert ram(glass.models[0], 8) == "0C B6 9E CD DA FA 00 00"


def test_the_olimex_module_gets_the_bytes_of_its_makers_driver():
    device, glass = emulated("pcf8576", panel="olimex_mod_lcd1x9")
    device.write("KMT012345")
    assert ram(glass.models[0], 20) == "C0 D4 D0 44 D0 D0 50 D2 90 00 90 96 06 10 91 07 21 46 00 00"


def test_the_two_lines_in_the_note_on_gdc0689_give_the_other_drivers_units(tmp_path):
    swap = "\n".join(lcd.Panel.load("gdc0689").notes.splitlines()[-2:])
    swapped = tmp_path / "swapped.toml"
    swapped.write_text(f'format = 2\nglass = "gdc0689"\n[wiring.pins]\n{swap}')
    for panel, unit in ((swapped, "kg"), ("gdc0689", "µε")):
        device, glass = emulated("pcf8576", panel=panel)
        device.light(["T1", "W1", "W5", "L1", "L2", "L3", unit])
        device.write("12:34", "top")
        device.write("567.890", "bottom")
        assert ram(glass.models[0], 13) == "06 E3 A7 3E 38 EE BE DE F4 0F 0A FA D0"  # SegLCDLib


def test_both_lines_of_the_h4235():
    glass = lcd.emulator(address=0x39)
    device = lcd.pcf85134(glass, panel="h4235")
    device.write("1234.56", "top")
    device.write("1", "bottom")
    lines = {model.subaddress: ram(model, 8) for model in glass.models}
    assert lines == {1: "0C B6 9E CD DA FA 00 00", 0: "0C 00 00 00 00 00 00 00"}


def test_the_first_example():
    device, glass = emulated(panel="vim878", vlcd=3.6, persist=True)
    with canvas(device) as draw:
        draw.text((0, 0), "21.5 C", font=device.font, fill="white")
    two, one, five, c = (
        strokes(1, "ABDEGK"),
        strokes(2, "BC"),
        strokes(3, "ACDFGK"),
        strokes(5, "ADEF"),
    )
    assert glass.lit == two | one | {"DP2"} | five | c


@pytest.mark.parametrize(
    ("value", "align", "shown"),
    [
        ("12", "right", "  12"),
        ("1.2", "center", " 1.2"),
        ("..1", "left", " . .1"),
        ("1,5", "left", "1.5"),
        (3.14159, "left", "3.142"),
        (9.9999, "left", "10.00"),
        (-12.36, "left", "-12.4"),
        (-0.0001, "left", "0.000"),
        (1234.4, "left", "1234"),
        (21.0, "right", " 21.0"),
        (1e-9, "left", "0.000"),
        (-7, "right", "  -7"),
        (Decimal("1.50"), "left", "1.50"),
        (Fraction(1, 3), "left", "0.333"),
    ],
)
def test_text_and_numbers_on_four_digits(value, align, shown):
    assert lit_by(value, "s401m16kr", None, align) == spelt(shown)


@pytest.mark.parametrize(
    "value", ["12345", "1.2.3.4.5", 12345, 9999.5, -1000, 1e300, 10**5000], ids=type
)
def test_what_does_not_fit_points_to_the_marquee_and_changes_nothing(value):
    device, glass = on_panel("s401m16kr")
    device.write(1)
    with pytest.raises(lcd.ArgumentError, match="marquee"):
        device.write(value)
    assert glass.lit == device.lit == spelt("1")


@pytest.mark.parametrize(
    "value", [None, True, b"1", float("nan"), float("inf"), Decimal("sNaN")], ids=repr
)
def test_what_is_neither_text_nor_a_number(value):
    with pytest.raises(lcd.ArgumentError):
        lit_by(value)


def test_a_number_moves_to_where_the_glass_has_its_mark():
    assert lit_by(1.5, "h4235") == spelt("  1.5")
    assert lit_by(1.23456, "h4235") == spelt("  1.235")
    assert lit_by("9:30", "s401m16kr") == spelt(" 930") | {"COL"}
    assert lit_by("123,456", "h4235") == spelt("123456") | {"3COMMA"}


def test_a_point_is_never_shown_as_a_colon():
    assert lit_by("12.34", "s401m16kr") == spelt("12.34")


@pytest.mark.parametrize(
    ("value", "shown"),
    [(-19.99, "19.99"), (1999, "1999"), (234, " 234"), (25.56, " 25.6"), ("-0.5", " 0.5")],
)
def test_a_half_digit_and_a_sign(value, shown):
    assert lit_by(value, "vim332") == spelt(shown, [4, 3, 2, 1]) | (
        {"MINUS"} if float(value) < 0 else set()
    )


def test_a_half_digit_shows_no_other_numeral():
    with pytest.raises(lcd.ArgumentError, match="too large"):
        lit_by(2000, "vim332")


def test_tied_and_missing_strokes():
    panel = lcd.Panel(pins=dict(enumerate(["1A/1D/1G", "1B", "1C", "1E"])))
    assert [lit_by(text, panel) for text in "123"] == [spelt(text) for text in "123"]
    for garbled in "70-":  # 7 would come out as a 3
        with pytest.raises(lcd.ArgumentError, match="place 1 has strokes missing or tied"):
            lit_by(garbled, panel)


@pytest.mark.parametrize(
    ("text", "same"),
    [("é", "e"), ("É", "E"), ("e\u0301", "e"), ("μ", "µ"), ("−", "-"), ("漢", "\x07")],
)
def test_a_character_with_no_glyph_falls_back(text, same):
    assert lit_by(text) == lit_by(same) != set()


def test_the_other_case_comes_before_dropping_the_accent():
    assert lit_by("Ä", lcd.Panel(glass="vim878", glyphs={"ä": "a d"})) == {"1A", "1D"}


def test_upside_down_glass():
    assert lit_by("71", "s401m16kr", rotate=2) == strokes(4, "DEF") | strokes(3, "EF")
    assert lit_by("11:11", "s401m16kr", rotate=2) >= {"COL", "1E"}
    assert lit_by("1.Y", rotate=2) == strokes(8, "EF") | {"CA7"} | strokes(7, "ILN")


def test_fields_icons_and_bars_leave_each_other_alone():
    device, glass = on_panel("gdc0689")
    device.icons["kg"] = device.icons["T1"] = True
    device.bars["battery"] = 0.6
    device.write(1)
    device.write(1, "Bottom")
    device.write("", 0)
    device.icons["wrench"] = False
    assert glass.lit == {"S3", "W1", "W5", "W4", "5B", "5C"}
    assert (device.icons["s3"], device.bars["battery"], "nope" in device.icons) == (
        True,
        0.5,
        False,
    )
    device.light(["COL1"])
    assert glass.lit == device.lit == {"COL1"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: d.write("1", "botom"), "no field 'botom'; did you mean 'bottom'"),
        (lambda d: d.write("1", align="middle"), "'left', 'center' or 'right'"),
        (lambda d: d.light(["wrnch1A"]), "no element"),
        (lambda d: d.light(None), "as a list"),
        (lambda d: d.bars.__setitem__("battery", 60), "from 0 to 1"),
        (lambda d: d.bars["batery"], "did you mean 'battery'"),
    ],
)
def test_mistakes_with_names(call, message):
    with pytest.raises(lcd.ArgumentError, match=message):
        call(on_panel("gdc0689")[0])


def test_a_batch_is_one_update_or_none():
    device, glass = emulated(panel="gdc0689")
    glass.messages.clear()
    with device.batch():
        device.write(1)
        with device.batch():
            device.icons["kg"] = True
        assert glass.messages == []
    assert sum(message[0] == 0 for message in glass.messages) == 1
    with pytest.raises(lcd.ArgumentError), device.batch():
        device.clear()
        device.write("too long")
    device.show()
    assert glass.lit == {"1B", "1C", "S3"}


def test_write_with_no_digits_and_too_few_rows():
    with pytest.raises(lcd.PanelError, match="panel="):
        emulated("pca8547")[0].write("1")


def test_an_outline_lights_with_its_bar():
    panel = lcd.Panel(glass="gdc0689", bars={"battery": {"outline": "W1"}})
    device, glass = on_panel(panel)
    for share, lit in [(0.25, {"W1", "W5"}), (0, {"W1"}), (None, set())]:
        device.bars["battery"] = share
        assert (glass.lit, device.bars["battery"]) == (lit, share or 0)


@pytest.mark.parametrize(
    ("name", "advice"),
    [("°c!", r"did you mean °C \(S9\)\?"), ("zzzz", r"icons are wrench \(T1\), .* °C \(S9\)$")],
)
def test_icons_are_offered_by_caption_and_without_strokes(name, advice):
    with pytest.raises(lcd.ArgumentError, match=advice):
        on_panel("gdc0689")[0].icons[name] = True
