"""Text, numbers, icons and drawing on glass."""

import string
import threading
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from luma.core import legacy
from luma.core.legacy.font import TINY_FONT
from luma.core.render import canvas
from luma.core.virtual import character, sevensegment, terminal, viewport
from PIL import Image, ImageDraw

import luma_nxplcd as lcd
from luma_nxplcd.files import FONTS
from luma_nxplcd.panel.glyphs import read_glyph_table
from luma_nxplcd.panel.parts import STROKES
from luma_nxplcd.render import raster

from .support import BUILT_IN, GLASS, emulated, noise, on_panel, pixels, showing, strokes

NUMERALS = {"0": "ABCDEF", "1": "BC", "2": "ABDEG", "3": "ABCDG", "4": "BCFG", "5": "ACDFG"}
NUMERALS |= {"6": "ACDEFG", "7": "ABC", "8": "ABCDEFG", "9": "ABCDFG", "-": "G", " ": ""}


def spelt(text, digits=range(1, 13)):
    """The names that seven-segment digits light for some numerals and points."""
    names, digits, digit = set(), iter(digits), None
    for symbol in text:
        digit = digit if symbol == "." else next(digits)
        names |= strokes(digit, ["DP"] if symbol == "." else NUMERALS[symbol])
    return names


def lit_by(text, panel="vim878", *arguments, **keywords):
    device, glass = on_panel(panel, **keywords)
    device.write(text, *arguments)
    assert device.lit == glass.lit
    return glass.lit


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
    with pytest.raises(lcd.ArgumentError):  # it would come out as a 3
        lit_by(7, panel)


@pytest.mark.parametrize(
    ("text", "same"),
    [("é", "e"), ("É", "E"), ("e\u0301", "e"), ("μ", "µ"), ("−", "-"), ("漢", "\n")],
)
def test_a_character_with_no_glyph_falls_back(text, same):
    assert lit_by(text) == lit_by(same) != set()


def test_the_other_case_comes_before_dropping_the_accent():
    assert lit_by("Ä", lcd.Panel(glass="vim878", glyphs={"ä": "a d"})) == {"1A", "1D"}


@pytest.mark.parametrize("kind", STROKES)
def test_glyph_tables_are_complete(kind):
    table = read_glyph_table(FONTS / f"{kind}-segment.toml")
    assert set(table) >= {*map(chr, range(32, 127)), "°", "µ"}
    assert all(glyph and glyph <= set(STROKES[kind]) for c, glyph in table.items() if c != " ")
    distinct = string.digits + ("" if kind == 7 else string.ascii_uppercase.replace("O", ""))
    assert len({table[c] for c in distinct}) == len(distinct)


@pytest.mark.parametrize("rotate", range(4))
@pytest.mark.parametrize("panel", BUILT_IN)
@settings(max_examples=40)
@given(st.text("0123456789..,:'-- " + string.ascii_letters[::5] + "*°é漢", max_size=9))
def test_drawn_text_lights_what_write_does(panel, rotate, text):
    device, glass = on_panel(panel, rotate=rotate)
    while True:
        try:
            device.write(text)
            break
        except lcd.ArgumentError:
            text = text[:-1]
    written = glass.lit
    with canvas(device) as draw:
        draw.text((0, 0), text, font=device.font, fill="white")
    assert glass.lit == written


def test_upside_down_glass():
    assert lit_by("71", "s401m16kr", rotate=2) == strokes(4, "DEF") | strokes(3, "EF")
    assert lit_by("11:11", "s401m16kr", rotate=2) >= {"COL", "1E"}
    assert lit_by("1.Y", rotate=2) == strokes(8, "EF") | {"CA7"} | strokes(7, "ILN")


def test_long_text_scrolls_through_a_viewport():
    device, glass = on_panel("vim878")
    text = "0.1234567AB.C"
    wide = viewport(device, width=int(device.font.getlength(text)), height=device.height)
    with canvas(wide) as draw:
        draw.text((0, 0), text, font=device.font, fill="white")
    wide.set_position((int(device.font.getlength("012")), 0))
    assert glass.lit == lit_by("34567AB.C")


@pytest.mark.parametrize(
    ("box", "lit"),
    [
        ((0, 0, 20, 0), {"1A", "2A"}),
        ((0, 7, 8, 7), {"1G"}),
        ((0, 0, 0, 2), set()),  # two pixels of six
        ((0, 0, 0, 3), {"1F"}),  # three
        ((0, 0, 10, 14), strokes(1, [*"ABCDEFG", "DP"])),
    ],
)
def test_an_element_lights_when_half_covered(box, lit):
    device, glass = on_panel("s401m16kr")
    with canvas(device) as draw:
        draw.rectangle(box, fill="white")
    assert glass.lit == lit


@pytest.mark.parametrize("rotate", range(4))
@pytest.mark.parametrize("panel", BUILT_IN)
def test_coverage_agrees_with_counting_pixels(panel, rotate):
    device, glass = on_panel(panel, rotate=rotate)
    device.display(image := noise(device.size, rotate))
    upright, layout = device.preprocess(image), device.panel.layout
    for index, element in enumerate(device.panel.elements):
        covered = [bool(upright.getpixel(pixel)) for pixel in layout.pixels(index)]
        assert (element.names[0] in glass.lit) == (2 * sum(covered) >= len(covered))


def test_pillows_public_way_serves_if_its_encoder_changes(monkeypatch):
    monkeypatch.setattr(raster, "_encoded", None)
    monkeypatch.setattr(raster, "_tobytes", raster._choose_tobytes())
    device, glass = emulated()
    device.display(image := noise(device.size, 1))
    assert showing(glass) == pixels(image)


def test_fields_icons_and_bars_leave_each_other_alone():
    device, glass = on_panel("gdc0689")
    device.icons["kg"] = device.icons["T1"] = True
    device.bars["battery"] = 0.6
    device.write(1)
    device.write(1, "Bottom")
    device.write("", 0)
    device.icons["wrench"] = False
    assert glass.lit == {"S3", "W5", "W4", "5B", "5C"}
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


def marquee_frames(device, glass, text, count, **keywords):
    frames, done = [], threading.Event()

    def note():
        frames.append(glass.lit)
        if len(frames) >= count:
            done.set()

    device._on_frame = note
    device.marquee(text, interval=0.001, **keywords)
    assert done.wait(30)
    return frames[:count]


def test_a_marquee_folds_marks_wraps_round_and_stops_at_a_write():
    device, glass = on_panel("xygax_seg_i2c")
    windows = ["1.23456", "234567", "34567 ", "4567", "567", "67   1.", "7   1.2", "   1.23"]
    assert marquee_frames(device, glass, "1.234567", 8) == [spelt(text) for text in windows]
    device.write("8")
    for thread in threading.enumerate():
        if thread.name == "marquee":
            thread.join(30)
    assert glass.lit == spelt("8")


def test_a_marquee_outlives_other_fields_and_a_bad_bus(caplog):
    device, glass = on_panel("gdc0689")
    with device.batch():
        device.marquee("123456789", "bottom", 0.001)
        device.write(1, "top")
    done = threading.Event()
    with device._lock:
        glass.cut(times=7)
        device._on_frame = done.set
    assert done.wait(30)
    with device._lock:
        assert glass.lit == device.lit > spelt("1")
    device.cleanup()
    assert caplog.text.count("keeps trying") == 1


def test_a_marquee_that_fits_stands_still():
    device, glass = on_panel("s401m16kr")
    device.marquee("1.2.34")
    assert (glass.lit, device._marquees) == (spelt("1.2.34"), {})


@pytest.mark.parametrize("rotate", [0, 2])
@pytest.mark.parametrize("panel", ["vim878", "gh08172t", "xygax_seg_i2c"])
def test_lumas_sevensegment(panel, rotate):
    device, glass = on_panel(panel, view="digits", rotate=rotate)
    assert device.size == (len(device.panel.fields["main"].digits), 8)
    segments = sevensegment(device)
    for symbol in string.digits + string.ascii_letters + "-_*/°":
        segments.text = f"1{symbol}.{symbol}"
        assert glass.lit == lit_by(f"1{symbol}.{symbol}", panel, rotate=rotate)


@pytest.mark.parametrize(("panel", "middle"), [("vim878", "GK"), ("s401m16kr", "G")])
def test_the_digits_view_has_the_first_digit_in_the_last_column(panel, middle):
    device, glass = on_panel(panel, view="digits")
    for row, letters in enumerate([middle, *"FEDCBA"]):
        with canvas(device) as draw:
            draw.point((device.width - 1, row), fill=1)
        assert glass.lit == strokes(1, letters)


def test_sevensegment_through_a_viewport():
    device, glass = on_panel("vim878", view="digits")
    wide = viewport(device, width=12, height=8)
    sevensegment(wide).text = "HELLO WORLD!"
    wide.set_position((1, 0))
    assert glass.lit == lit_by("LO WORLD")


def test_lumas_character():
    device, glass = on_panel("vim878")
    character(device).text = "A.B C"
    assert glass.lit == lit_by("A.B C")


def drawn(size, *lines):
    image = Image.new("1", size)
    for place, text in lines:
        ImageDraw.Draw(image).text(place, text, font=lcd.load_font("5x7"), fill=1)
    return pixels(image)


def test_two_lines_of_sixteen_on_the_pca8539():
    device, glass = emulated("pca8539")
    first, second = "Grüße, 21.5 °C ±", "0123456789ABCDEF"
    expected = drawn(device.size, ((0, 0), first), ((0, 8), second))
    screen = terminal(device, device.font, animate=False)
    assert screen.size == (16, 2)
    screen.puts(first + second)
    screen.flush()
    assert showing(glass) == expected
    character(device).text = f"{first}\n{second}"
    assert showing(glass) == expected
    device.clear()
    device.write(f"{first}\n{second}")
    assert showing(glass) == expected
    with pytest.raises(lcd.ArgumentError, match="marquee"):
        device.write("x" * 17)


def test_a_marquee_on_a_matrix():
    device, glass = emulated()
    frames = marquee_frames(device, glass, "0123456789", 2)
    device.write("1234567")
    assert glass.lit <= frames[1] != frames[0]


def test_legacy_show_message():
    device, glass = emulated()
    counts = []
    device._on_frame = lambda: counts.append(len(glass.lit))
    legacy.show_message(device, "Hi", fill="white", font=TINY_FONT, scroll_delay=0)
    assert counts[0] == 0 < max(counts)


def test_write_with_no_digits_and_too_few_rows():
    with pytest.raises(lcd.PanelError, match="panel="):
        emulated("pca8547")[0].write("1")


@pytest.mark.parametrize("name", ["5x7", "3x5"])
def test_bitmap_fonts_are_complete_and_pillow_reads_them_too(name):
    from PIL.BdfFontFile import BdfFontFile

    font = lcd.load_font(name)
    with (FONTS / f"{name}.bdf").open("rb") as file:
        glyphs = BdfFontFile(file).glyph
    wanted = [*map(chr, range(32, 127)), "°", "µ", *("äöüßÄÖÜéèàçñåø" if name == "5x7" else "")]
    for symbol in wanted:
        image = glyphs[ord(symbol)][3]
        assert pixels(font.draw(symbol).crop((0, 0, *image.size))) == pixels(image)


BDF = """STARTFONT 2.1
STARTCHAR box
ENCODING 9633
DWIDTH 4 0
BBX 2 2 1 -1
BITMAP
C0
40
ENDCHAR
ENDFONT
"""


def test_a_users_bdf_font(tmp_path):
    (tmp_path / "own.bdf").write_bytes(BDF.replace("\n", "\r\n").encode())
    panel = lcd.Panel(matrix={"m": {"columns": "S0-S9", "rows": "0-3"}}, font=tmp_path / "own.bdf")
    device, glass = emulated(panel=panel)
    device.write("□")
    assert glass.lit == {"m[1,0]", "m[2,0]", "m[2,1]"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("40\n", "", "line 2: BITMAP"),
        ("C0", "XY", "line 2"),
        ("BBX 2", "BBX 999", "BBX"),
        ("ENDFONT", "", "cut short"),
        ("START", "", "not a BDF"),
    ],
)
def test_a_broken_bdf_font(tmp_path, old, new, message):
    (tmp_path / "own.bdf").write_text(BDF.replace(old, new))
    with pytest.raises(lcd.PanelError, match=f"own.bdf.*{message}"):
        lcd.load_font(tmp_path / "own.bdf")
