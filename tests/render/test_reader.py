"""Text in any known font shows on the digits as `write` shows it, and shapes stay shapes."""

import random
import re
import string
import subprocess
import sys

import pytest
from luma.core import legacy
from luma.core.legacy import font as lumas
from luma.core.render import canvas
from luma.core.virtual import sevensegment, terminal, viewport
from PIL import Image, ImageDraw, ImageFont, features

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.layout import layout_of
from tests.render.test_lumas_routes import generated, written
from tests.support import BUILT_IN, lit_by, nxplcd, on_panel
from tests.support.reader import reading

HAS_SIZES = isinstance(ImageFont.load_default(), ImageFont.FreeTypeFont)
needs_sizes = pytest.mark.skipif(not HAS_SIZES, reason="this Pillow has no TrueType font")

LEGACY = {name: getattr(lumas, name) for name in dir(lumas) if name.endswith("_FONT")}
del LEGACY["DEFAULT_FONT"], LEGACY["SEG7_FONT"]  # a second name; and a font with no marks
FONTS = {"default": None, "5x7": lcd.load_font("5x7"), "3x5": lcd.load_font("3x5"), **LEGACY}
FONTS |= {f"proportional {name}": lumas.proportional(font) for name, font in LEGACY.items()}
SOME_FONTS = ["default", "5x7", "CP437_FONT", "proportional LCD_FONT", "TINY_FONT"]
WORDS = ["HELLO", "TEMP", "ERR", "OPEN", "PLAY", "RAIN", "JAZZ", "CO2", "UP", "MENU"]


def is_legacy(font):
    return font is not None and not hasattr(font, "getmask")


def put(draw, place, text, font=None, fill="white"):
    if is_legacy(font):
        legacy.text(draw, (int(place[0]), int(place[1])), text, fill=fill, font=font)
    else:
        draw.text(place, text, fill=fill, font=font)


def width_of(text, font):
    if is_legacy(font):
        return legacy.textsize(text, font)[0]
    return ImageDraw.Draw(Image.new("1", (1, 1))).textlength(text, font=font)


def show(device, *texts, font=None):
    with canvas(device) as draw:
        for place, text in texts:
            put(draw, place, text, font)


def some_text(rng):
    number = str(rng.randrange(10 ** rng.randint(1, 5)))
    return rng.choice(
        [
            number,
            f"{rng.randrange(24)}:{rng.randrange(60):02}",
            f"{rng.uniform(-99, 199):.{rng.randint(1, 2)}f}",
            rng.choice(WORDS),
            f"{rng.choice(WORDS)} {number[:2]}",
        ]
    )


def covered(device, image):
    """What 0343a3c lit for shapes: each element of which at least half the pixels are lit."""
    layout, lit = layout_of(device.panel), set()
    for index, element in enumerate(device.panel.elements):
        pixels = [bool(image.getpixel(pixel)) for pixel in layout.pixels(index)]
        if 2 * sum(pixels) >= len(pixels):
            lit.update(element.names)
    return lit


@pytest.mark.parametrize("panel", [*BUILT_IN, 1, 2, 3, 4])
def test_generated_texts_show_what_write_does(panel):
    rng = random.Random(panel)
    source = panel if panel in BUILT_IN else generated(panel)
    device, glass = on_panel(source, rotate=rng.choice([0, 0, 2]) * (panel not in (1, 2, 3, 4)))
    compared = 0
    for _ in range(150):
        name, text = rng.choice(list(FONTS)), some_text(rng)
        align, spare = (
            rng.choice(["left", "center", "right"]),
            device.width - width_of(text, FONTS[name]),
        )
        expected = written(device, glass, text, align)
        if expected and spare > 3:
            compared += 1
            top = min(y for _, y in field_pixels(device))
            x = {"left": 0, "center": spare / 2, "right": spare}[align]
            show(device, ((x, top), text), font=FONTS[name])
            assert glass.lit == expected, (name, text, align)
    assert compared > 10


def field_pixels(device):
    layout, field = layout_of(device.panel), next(iter(device.panel.fields.values()))
    points = [point for index in field.elements for point in layout.pixels(index)]
    if device.rotate:
        return [(device.width - 1 - x, device.height - 1 - y) for x, y in points]
    return points


@pytest.mark.parametrize("name", ["default", "5x7", "CP437_FONT", "proportional SINCLAIR_FONT"])
def test_every_character(name):
    device, glass = on_panel("vim878")
    for character in string.ascii_letters + string.digits + string.punctuation:
        if name == "default" and character == "}":
            continue  # it has the same pixels as ]
        show(device, ((0, 0), f"A{character}H"), font=FONTS[name])
        seen = glass.lit
        assert seen == written(device, glass, f"A{character}H"), character


@pytest.mark.parametrize("panel", BUILT_IN)
def test_generated_shapes_light_what_they_cover(panel, caplog):
    rng = random.Random(panel)
    device, glass = on_panel(panel)
    for _ in range(250):
        image = Image.new("1", device.size)
        draw = ImageDraw.Draw(image)
        for _ in range(rng.randint(1, 3)):
            x, y = rng.randrange(-3, device.width), rng.randrange(-3, device.height)
            box = (x, y, x + rng.randrange(rng.choice([3, 12, 60])), y + rng.randrange(20))
            kind, keywords = rng.choice(
                [
                    (draw.line, {"fill": 1}),
                    (draw.point, {"fill": 1}),
                    (draw.rectangle, {"fill": 1}),
                    (draw.ellipse, {"fill": 1}),
                    # A ring or a box of a numeral's size may be exactly some font's 0.
                    (draw.rectangle, {"outline": 1} if box[2] - x > 8 else {"fill": 1}),
                    (draw.ellipse, {"outline": 1} if box[2] - x > 8 else {"fill": 1}),
                ]
            )
            kind(box, **keywords)
        device.display(image)
        assert glass.lit == covered(device, image)
    assert len(caplog.records) <= 1


@pytest.mark.parametrize("text", ["-", ".", ":", "|", "--", "i"])
def test_bars_and_dots_alone_are_shapes(text):
    device, glass = on_panel("vim878")
    image = Image.new("1", device.size)
    put(ImageDraw.Draw(image), (7, 0), text, lumas.TINY_FONT)
    device.display(image)
    assert glass.lit == covered(device, image)


@pytest.mark.parametrize("name", SOME_FONTS)
@pytest.mark.parametrize(
    ("x", "seen"),
    [(2, "427     "), (13.5, " 427    "), (26, "  427   "), (62.25, "     427"), (70, "     427")],
)
def test_text_starts_on_the_digit_under_its_left_edge(name, x, seen):
    device, glass = on_panel("vim878")
    show(device, ((x, 1.5), "427"), font=FONTS[name])
    assert reading(glass, device.panel) == seen


@pytest.mark.parametrize("panel", ["vim878", "gdc0689", "vim332"])
@pytest.mark.parametrize("name", ["default", "5x7", "own"])
@pytest.mark.parametrize(("anchor", "align"), [("ra", "right"), ("ma", "center"), ("rt", "right")])
def test_anchors(panel, name, anchor, align):
    if name == "default" and not HAS_SIZES:
        pytest.skip("Pillow's bitmap fonts take no anchor")
    device, glass = on_panel(panel)
    font = device.font if name == "own" else FONTS[name]
    for text in ("42", "-2.5", "9:30"):
        if expected := written(device, glass, text, align):
            with canvas(device) as draw:
                x = device.width if align == "right" else device.width / 2
                draw.text((x, 0), text, fill="white", font=font, anchor=anchor)
            assert glass.lit == expected, text


def test_our_fonts_refuse_an_unknown_anchor():
    with pytest.raises(lcd.ArgumentError, match="anchor is one of l, m or r"):
        lcd.load_font("5x7").getbbox("1", anchor="xa")


@pytest.mark.parametrize("name", SOME_FONTS)
def test_a_label_and_a_value(name):
    device, glass = on_panel("vim878")
    font = FONTS[name]
    show(device, ((0, 0), "HUM"), ((95 - width_of("42", font), 0), "42"), font=font)
    assert glass.text() == "HUM   42"
    show(device, ((0, 0), "RAIN"), ((95 - width_of("4242", font), 0), "4242"), font=font)
    assert glass.text() == "RAIN4242"
    show(device, ((0, 0), "23"), ((61, 0), "47"), font=font)
    assert re.fullmatch("23 +47", glass.text())


def test_a_label_and_a_value_in_two_fonts():
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        put(draw, (0, 4), "HUM", lumas.TINY_FONT)
        put(draw, (95 - width_of("42", None), 0), "42")
    assert glass.text() == "HUM   42"


@pytest.mark.parametrize("panel", ["s401m16kr", "gdc0689"])
@pytest.mark.parametrize("x", range(13, 18))
def test_a_time_that_is_drawn_by_three_calls(panel, x):
    device, glass = on_panel(panel)
    for colon in ": ":
        show(device, ((0, 0), "12"), ((x, 0), colon), ((x + 6, 0), "34"))
        assert glass.lit == lit_by(f"12{colon}34", panel)


@pytest.mark.parametrize("panel", ["s401m16kr", "vim878"])
def test_a_colon_in_another_font(panel):
    """As in silly_clock.py of luma.led_matrix."""
    device, glass = on_panel(panel)
    for hours, minutes in ("12", "34"), ("09", "00"), ("23", "11"), ("00", "04"), ("04", "40"):
        with canvas(device) as draw:
            put(draw, (0, 1), hours, FONTS["proportional CP437_FONT"])
            put(draw, (15, 1), ":", FONTS["proportional TINY_FONT"])
            put(draw, (17, 1), minutes, FONTS["proportional CP437_FONT"])
        assert glass.lit == lit_by(f"{hours}:{minutes}", panel)


@pytest.mark.parametrize("text", ["A  B", "1   2", "A - B", "2 3 4"])
def test_spaces_count(text):
    for name in SOME_FONTS:
        device, glass = on_panel("vim878")
        show(device, ((0, 0), text), font=FONTS[name])
        assert glass.lit == lit_by(text), name


@pytest.mark.parametrize(
    ("texts", "top", "bottom"),
    [
        ([((0, 0), "12:34\n56.7")], "12:34", "56.7"),
        ([((0, 28), "56.7")], "", "56.7"),
        ([((0, 14), "12"), ((0, 28), "56")], "12", "56"),
        ([((0, 0), "12\n34\n56")], "12", "34"),
    ],
)
@pytest.mark.parametrize("name", ["default", "5x7"])
def test_lines_go_to_fields(texts, top, bottom, name):
    device, glass = on_panel("gdc0689")
    show(device, *texts, font=FONTS[name])
    seen = glass.lit
    device.clear()
    device.write(top, "top")
    device.write(bottom, "bottom")
    assert seen == glass.lit


def test_lines_that_touch():
    device, glass = on_panel("h4235")
    show(device, ((0, 0), "2gy4"), ((0, 8), "5678"), font=lumas.CP437_FONT)
    assert [glass.text(0), glass.text(1)] == ["29y4", "5678"]


def test_the_devices_own_font_on_the_second_row():
    device, glass = on_panel("gdc0689")
    show(device, ((0, 0), "12:34\n56.7"), font=device.font)
    assert [glass.text(0), glass.text(1)] == ["12:34", "56.7"]


@needs_sizes
def test_a_font_that_is_given_is_read_and_another_is_warned_of(caplog):
    font = ImageFont.load_default(13)
    device, glass = on_panel("vim878", fonts=[font])
    show(device, ((0, 0), "23.5°C"), font=font)
    assert (glass.lit, caplog.text) == (lit_by("23.5°C"), "")

    device, glass = on_panel("vim878")
    for text in ("2345", "HELLO"):
        image = Image.new("1", device.size)
        put(ImageDraw.Draw(image), (0, 0), text, font)
        device.display(image)
        assert glass.lit == covered(device, image)
    assert ["fonts=" in record.message for record in caplog.records] == [True]


def test_a_legacy_font_of_the_users_own():
    bold = [[column | column << 1 & 0xFF for column in glyph] for glyph in lumas.LCD_FONT]
    for font in (bold, lumas.proportional(bold), lumas.tolerant(bold)):
        device, glass = on_panel("vim878", fonts=[font])
        show(device, ((0, 0), "47"), font=font)
        assert glass.text() == "47"


@pytest.mark.parametrize("layout", list(ImageFont.Layout))
@pytest.mark.parametrize("size", [9, 11])
@pytest.mark.parametrize("name", ["Sans", "Sans-Bold", "SansMono", "Serif"])
def test_kerning_ligatures_and_glyphs_that_touch(name, size, layout):
    if layout == ImageFont.Layout.RAQM and not features.check("raqm"):
        pytest.skip("this Pillow has no Raqm")
    try:
        font = ImageFont.truetype(f"DejaVu{name}.ttf", size, layout_engine=layout)
    except OSError:
        pytest.skip("the DejaVu fonts are not installed")
    device, glass = on_panel("vim878", fonts=[font])
    for text in ("Temp", "To", "Err", "JAZZ", "4:04", "165.22", "9491", "PLAY"):
        for align in ("left", "right") if text[-1] in "12Y" else ("left",):
            expected = written(device, glass, text, align)
            x = 0 if align == "left" else device.width - width_of(text, font)
            show(device, ((x, 0), text), font=font)
            assert glass.lit == expected, (text, align)


def test_a_counter_that_changes_its_font():
    device, glass = on_panel("vim878")
    for name in ("SINCLAIR_FONT", "5x7", "CP437_FONT", "default"):
        for text in ("1", "12", "1"):
            show(device, ((0, 0), text), font=FONTS[name])
            assert glass.text() == text, name


@pytest.mark.parametrize("fonts", ["a.ttf", ["a.ttf"], lumas.TINY_FONT, FONTS["5x7"], [None], 3])
def test_wrong_fonts(fonts):
    with pytest.raises(lcd.ArgumentError, match=r"fonts=\[font\]|ImageFont.truetype"):
        on_panel("vim878", fonts=fonts)


SCRIPT = """
from luma.core import cmdline
from luma.core.render import canvas
from PIL import ImageFont
device = cmdline.create_device(cmdline.create_parser("").parse_args())
for size in (20, 31):
    with canvas(device) as draw:
        draw.text((0, 20), "12:34", font=ImageFont.load_default(size), fill="white")
    print("read", device.internals.bus.text())
"""


@needs_sizes
def test_run_knows_the_fonts_that_a_script_loads(tmp_path):
    (tmp_path / "clock.py").write_text(SCRIPT)
    flags = "--interface emulator --live off --panel vim878 --fit 128x64"
    done = nxplcd("run", tmp_path / "clock.py", *flags.split())
    assert (done.stdout, done.stderr) == ("read 12.34\n" * 2, "")


def watch(device, glass):
    seen = []
    device.internals.on_frame = lambda: seen.append(glass.text())
    return seen


def assert_scrolls(seen, message, start=0):
    """Each frame is a part of the message, none goes back, and no character is missed."""
    shown = set()
    for text in filter(None, seen):
        start = message.find(text, start)
        assert start >= 0, (text, seen)
        shown.update(range(start, start + len(text)))
    assert all(n in shown or character == " " for n, character in enumerate(message)), seen


@pytest.mark.parametrize("panel", ["vim878", "s401m16kr"])
@pytest.mark.parametrize("name", [name for name in FONTS if is_legacy(FONTS[name])])
@pytest.mark.slow
def test_show_message(panel, name, caplog):
    device, glass = on_panel(panel)
    message = "3838 HELP FUEL 1234567890"
    seen = watch(device, glass)
    legacy.show_message(device, message, fill="white", font=FONTS[name], scroll_delay=0)
    assert_scrolls(seen, message)
    assert caplog.text == ""


@pytest.mark.parametrize("step", [1, 2, 5, 8])
@pytest.mark.parametrize("name", [*SOME_FONTS, "own"])
@pytest.mark.slow
def test_a_moving_viewport(name, step):
    device, glass = on_panel("vim878")
    font = device.font if name == "own" else FONTS[name]
    message = "A RAIN AT 12.75 MM HAD ENDED BY 8"
    wide = viewport(device, width=700, height=device.height)
    seen = watch(device, glass)
    show(wide, ((device.width + 4, 0), message), font=font)
    for x in range(step, 600, step):
        wide.set_position((x, 0))
    assert_scrolls([text.replace(" ", "") for text in seen], message.replace(" ", ""))


def test_a_viewport_that_moves_down_shows_only_whole_lines():
    device, glass = on_panel("vim878")
    tall = viewport(device, width=device.width, height=80)
    seen = watch(device, glass)
    show(tall, ((0, 0), "1230"), ((0, 20), "4567"), ((0, 40), "890"))
    for y in range(60):
        tall.set_position((0, y))
    assert set(seen) == {"1230", "4567", "890", ""}


@pytest.mark.parametrize("name", ["default", "5x7"])
def test_the_terminal(name, monkeypatch):
    monkeypatch.setattr("luma.core.virtual.sleep", lambda seconds: None)
    for text in ("Rain 4.5", "is 50%", "OPEN so"):
        device, glass = on_panel("vim878")
        console = terminal(device, FONTS[name])
        for length, character in enumerate(text, 1):
            console.puts(character)
            assert glass.lit == lit_by(text[:length]) or text[:length] == "i"


@pytest.mark.parametrize("name", SOME_FONTS)
def test_a_number_that_is_too_large_is_dashes(name, caplog):
    device, glass = on_panel("vim332")
    for x, text in ((0, "25000"), (0, "-25000"), (0, "25000"), (0, "2345"), (9, "25001")):
        show(device, ((x, 0), text), font=FONTS[name])
        assert set(glass.text()) == {"-"}
    assert ["too large" in record.message for record in caplog.records] == [True]


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("12.3456", "12.35"),
        ("999.96", "1000"),
        ("12:34:56", "12:34"),
        ("HELLO", "HELL"),
        ("21.5 C", "21.5"),
        ("P 123", "123"),
        ("P 1.28", "P 1.3"),
        ("1,234,5", "----"),
    ],
)
def test_text_that_is_too_long(text, seen):
    device, glass = on_panel("s401m16kr", fit=(64, 15))  # so that no edge cuts it
    show(device, ((0, 0), text))
    assert glass.text() == seen


def test_a_letter_that_an_edge_cuts_is_left_out(caplog):
    device, glass = on_panel("vim878")
    show(device, ((-5, 0), "MENU"))
    assert (glass.text(), caplog.text) == ("ENU", "")
    device, glass = on_panel("vim878")
    show(device, ((0, 9), "MENU"))
    assert glass.lit == set()
    assert "an edge of the canvas cuts" in caplog.text


def test_a_number_with_a_hidden_numeral_is_not_read():
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        put(draw, (0, 0), "2345")
        draw.line((18, 0, 24, 12), fill="white")
    assert "23" not in glass.text()


@pytest.mark.parametrize("name", SOME_FONTS)
@pytest.mark.parametrize("shape", ["rectangle", "rounded_rectangle", "line", "icon", "bar"])
def test_text_beside_other_ink(name, shape):
    device, glass = on_panel("gdc0689")
    shapes = Image.new("1", device.size)
    draw = ImageDraw.Draw(shapes)
    if shape == "icon":
        draw.point(list(layout_of(device.panel).pixels(device.panel.find("kg"))), fill=1)
    elif shape == "bar":
        draw.rectangle((30, 14, 60, 22), fill=1)
    elif shape == "line":
        draw.line((0, 28, 69, 28), fill=1)
    else:
        getattr(draw, shape)((0, 14, 69, 28), outline=1, **({"radius": 2} if "_" in shape else {}))
    image = shapes.copy()
    put(ImageDraw.Draw(image), (2, 15), "47", FONTS[name])
    device.display(image)
    outside = {own for own in covered(device, shapes) if not re.fullmatch(r"[567]\w", own)}
    marks = {"DP5", "DP6", "DP7"}  # of the digits that the text uses, and the next
    assert glass.lit - marks == (lit_by("47", "gdc0689", "bottom") | outside) - marks


@pytest.mark.parametrize("name", SOME_FONTS)
@pytest.mark.parametrize("box", [(0, 0, 94, 14), (0, 0, 40, 11)])
def test_dark_text_on_a_lit_box(name, box):
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        draw.rectangle(box, fill="white")
        put(draw, (1, 0), "MENU", FONTS[name], fill="black")
    assert glass.lit == lit_by("MENU")


@pytest.mark.parametrize("name", SOME_FONTS)
def test_text_in_a_tight_frame(name):
    device, glass = on_panel("gdc0689")
    with canvas(device) as draw:
        draw.rectangle((0, 13, 22, 26), outline="white")
        put(draw, (2, 15), "47", FONTS[name])
    assert glass.text("bottom").startswith("47")


def test_a_menu_in_a_frame():
    device, glass = on_panel("h4235", fit=(128, 64))
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.rectangle((2, 0, 122, 12), fill="white")
        draw.text((4, 0), "PLAY", fill="black")
        draw.text((4, 40), "5678", fill="white")
    assert glass.text(0).upper() == "PLAY"
    assert glass.text(1).startswith("5678")


def test_text_over_dots_stays_pixels():
    pins = {f"S{n}": [f"{n // 2 + 1}{s}" for s in ("ABCD", "EFGP")[n % 2]] for n in range(4)}
    pins = {pin: [*names, "", "", "", ""] for pin, names in pins.items()}
    matrix = {"dots": {"columns": "S10-S39", "rows": "BP0-BP7"}}
    glass = lcd.emulator()
    device = lcd.pca8537(glass, panel=lcd.Panel(format=2, pins=pins, matrix=matrix))
    image = Image.new("1", device.size)
    put(ImageDraw.Draw(image), (0, 0), "42", FONTS["5x7"])
    on_dots = covered(device, image)
    put(ImageDraw.Draw(image), (0, 12), "37", FONTS["5x7"])
    device.display(image)
    assert (glass.text(), {own for own in glass.lit if "[" in own}) == ("37", on_dots)


def test_look_alikes_follow_their_neighbours():
    device, glass = on_panel("vim878")
    for text in ("B0 ", "S0"):
        show(device, ((0, 0), f"A{text[0]}C 7{text[0]}"), font=lumas.SEG7_FONT)
        assert glass.lit == lit_by(f"A{text[0]}C 7{'8' if text[0] == 'B' else '5'}")


def test_sevensegment_names_its_cure():
    with pytest.raises(AttributeError, match="view='digits'"):
        sevensegment(on_panel("vim878")[0])


@pytest.mark.parametrize(
    "program",
    [
        "lcd.pca8537(lcd.emulator(), panel='vim878').write('1')",
        "d = lcd.pca8539(lcd.emulator()); d.display(Image.new('1', d.size, 1))",
    ],
)
def test_the_reader_is_loaded_only_for_a_canvas_on_digits(program):
    check = "; assert not any('render.reader' in name for name in sys.modules)"
    start = "import sys, luma_nxplcd as lcd; from PIL import Image; "
    subprocess.run([sys.executable, "-c", start + program + check], check=True)
