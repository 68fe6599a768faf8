"""A number on the canvas is right, or it is dashes."""

import random
import re
import subprocess
import sys
from collections import Counter

import pytest
from luma.core import legacy
from luma.core.legacy import font as lumas
from luma.core.render import canvas
from PIL import Image, ImageDraw, ImageFont

import luma_nxplcd as lcd
from tests.render.test_reader import (
    FONTS,
    HAS_SIZES,
    SOME_FONTS,
    covered,
    needs_sizes,
    put,
    show,
    watch,
    width_of,
)
from tests.support import lit_by, on_panel
from tests.support.reader import reading


def is_dashes(glass):
    return set(glass.text()) == {"-"}


def warnings_in(caplog):
    return [record.message for record in caplog.records]


# Each kind draws a number, and gives other texts that would have made the very same picture.


def plain(rng, image, text, font):
    put(ImageDraw.Draw(image), (rng.randrange(spare(image, text, font)), 1), text, font)


def over_a_side(rng, image, text, font):
    width = int(width_of(text, font))
    beyond = rng.randrange(1, max(2, width))
    x = rng.choice([-beyond, image.width - width + beyond])
    put(ImageDraw.Draw(image), (x, 1), text, font)
    alike = []
    for n in range(1, len(text)):
        for part, start in (text[:n], x), (text[n:], x + width_of(text[:n], font)):
            other = Image.new("1", image.size)
            put(ImageDraw.Draw(other), (start, 1), part, font)
            alike += [part] * (other == image)
    return alike


def over_the_top_or_bottom(rng, image, text, font):
    y = rng.choice([-rng.randrange(1, 8), image.height - rng.randrange(2, 10)])
    put(ImageDraw.Draw(image), (rng.randrange(spare(image, text, font)), y), text, font)


def character_by_character(rng, image, text, font):
    pitch = width_of("0", font) + rng.randint(1, 6)
    for n, character in enumerate(text):
        put(ImageDraw.Draw(image), (2 + n * pitch, 1), character, font)


def in_two_pieces(rng, image, text, font):
    draw, n = ImageDraw.Draw(image), rng.randrange(len(text))
    put(draw, (2, 1), text[:n], font)
    put(draw, (2 + width_of(text[:n], font) + rng.randrange(4), 1), text[n:], font)


def in_a_frame(rng, image, text, font):
    draw, last = ImageDraw.Draw(image), spare(image, text, font)
    draw.rectangle((0, 0, image.width - 1, image.height - 1), outline="white")
    put(draw, (rng.choice([0, 1, 2, last - 2, last - 1, last]), rng.randrange(4)), text, font)


def beside_a_shape(rng, image, text, font):
    draw, x = ImageDraw.Draw(image), rng.randrange(spare(image, text, font))
    put(draw, (x, 1), text, font)
    left, top = x + rng.randrange(-15, int(width_of(text, font)) + 10), rng.randrange(-2, 12)
    width, shape = rng.randrange(2, 14), rng.choice([draw.rectangle, draw.ellipse])
    part = rng.choice(["fill", "outline"]) if width > 8 else "fill"  # a small ring may be a 0
    shape((left, top, left + width, top + rng.randrange(2, 12)), **{part: "white"})


def spare(image, text, font):
    return image.width - int(width_of(text, font))


def some_number(rng):
    whole, decimal = rng.randrange(10 ** rng.randint(1, 5)), rng.uniform(-99, 199)
    return rng.choice([str(whole), str(-whole % -100), f"{decimal:.1f}", f"{decimal:.2f}"])


def outcomes(draw_it, fonts, count=250, mode="1", dither=False):
    """Asserts that none is wrong, and counts those that are shown."""
    rng, counts = random.Random(draw_it.__name__), Counter()
    device, glass = on_panel("vim878", fit=(95, 15))  # so that no shape lights a digit by a text
    for _ in range(count):
        text, name = some_number(rng), rng.choice(list(fonts))
        image = Image.new(mode, device.size)
        alike = draw_it(rng, image, text, fonts[name]) or []
        device.display(Image.new("1", device.size, 1))  # so that nothing seems to move
        device.display(image.convert("1") if dither else image)
        seen = reading(glass, device.panel).replace(" ", "")
        if glass.lit == covered(device, image.convert("1", dither=0 if not dither else 3)):
            counts["shapes"] += 1
        elif re.search("[0-9]", seen):
            assert seen in [text, *alike], (text, name)
            counts["shown"] += 1
    return counts["shown"] / count


@pytest.mark.parametrize(
    ("draw_it", "share"),
    [
        (plain, 1),
        (over_a_side, 0.3),
        (over_the_top_or_bottom, 0.1),
        (character_by_character, 0.9),
        (in_two_pieces, 0.95),
        (in_a_frame, 0.6),
        (beside_a_shape, 0.45),
    ],
)
def test_in_a_known_font_a_number_is_right_or_not_shown(draw_it, share):
    assert outcomes(draw_it, FONTS) >= share


def unknown_fonts():
    fonts = {size: ImageFont.load_default(size) for size in (7, 8, 9, 11, 12) if HAS_SIZES}
    for name in ("Sans", "Sans-Bold", "SansMono", "Serif"):
        try:
            fonts |= {(name, n): ImageFont.truetype(f"DejaVu{name}.ttf", n) for n in (8, 9, 10, 11)}
        except OSError:
            continue
    for name, changed in ("point", "."), ("seven", "7"), ("minus", "-"), ("one", "1"):
        font = fonts[name] = list(lumas.LCD_FONT)  # the same, but for one glyph
        font[ord(changed)] = [column | column >> 1 for column in font[ord(changed)]]
    return fonts


@pytest.mark.parametrize("draw_it", [plain, in_a_frame])
def test_in_an_unknown_font_a_number_is_right_or_not_shown(draw_it, caplog):
    assert outcomes(draw_it, unknown_fonts()) < 0.2
    assert sum("fonts=[font]" in message for message in warnings_in(caplog)) == 1


def test_smoothed_text_is_read():
    assert outcomes(plain, {"default": None}, mode="RGB") == 1


@needs_sizes
def test_dithered_text_is_right_or_warned_of(caplog):
    assert outcomes(plain, {"default": None}, mode="RGB", dither=True) < 0.5
    assert ["Dithered text cannot" in message for message in warnings_in(caplog)] == [True]


@pytest.mark.parametrize(
    ("fill", "ground", "name"),
    [
        ("yellow", "black", "default"),
        ("red", "black", "default"),
        ("silver", "black", "default"),
        ("white", "#141414", "default"),
        ("white", "blue", "5x7"),
    ],
)
def test_text_in_a_colour(fill, ground, name):
    device, glass = on_panel("vim878")
    image = Image.new("RGB", device.size, ground)
    ImageDraw.Draw(image).text((0, 0), "21.5", fill=fill, font=FONTS[name])
    device.display(image)
    assert glass.lit == lit_by("21.5")


@pytest.mark.parametrize(
    ("panel", "place", "text", "name"),
    [
        ("vim878", (80, 0), "1013", "default"),
        ("vim878", (-3, 0), "8234", "default"),
        ("vim878", (0, 7), "2345", "default"),
        ("vim878", (0, -3), "2345", "CP437_FONT"),
        ("vim878", (77, 0), "21.5", "5x7"),
        ("vim878", (-3, 0), "-  14", "5x7"),
        ("s401m16kr", (0, 0), "100000", "CP437_FONT"),
        ("vim878", (0, 0), "BTC $104250.00", "CP437_FONT"),
    ],
)
def test_a_number_that_an_edge_cuts_is_dashes(panel, place, text, name, caplog):
    device, glass = on_panel(panel)
    for _ in range(2):
        show(device, (place, text), font=FONTS[name])
        assert is_dashes(glass)
    assert ["an edge of the canvas cuts" in message for message in warnings_in(caplog)] == [True]


def test_an_edge_spares_the_numbers_before_the_one_that_it_cuts():
    device, glass = on_panel("vim878")
    show(device, ((4, 0), "21 C 1013.25"), font=lumas.CP437_FONT)
    assert glass.text() == "21 C --"


@needs_sizes
def test_a_numeral_that_overhangs_by_a_pixel_is_whole():
    device, glass = on_panel("vim878")
    for text in (f"3.{n}" for n in range(10)):
        show(device, ((95 - ImageFont.load_default().getlength(text), 0), text))
        assert reading(glass, device.panel) == f"      {text}"


@pytest.mark.parametrize("name", SOME_FONTS)
def test_a_minus_or_a_point_is_text_at_any_distance(name):
    device, glass = on_panel("vim878")
    for texts, seen in [
        ([((0, 0), "-"), ((12, 0), "5.2")], "-5.2"),
        ([((0, 0), "-"), ((60, 0), "5.2")], "-5.2"),
        ([((0, 0), f"{-14:=7}")], "-14"),
        ([((12 * n, 0), character) for n, character in enumerate("21.5")], "21.5"),
    ]:
        show(device, *texts, font=FONTS[name])
        assert glass.text().replace(" ", "") == seen


def test_a_sign_is_never_left_out_as_a_label():
    device, glass = on_panel("s401m16kr", fit=(128, 64))
    show(device, ((0, 0), "Temp -    14"))
    assert glass.text() == "-14"


def test_a_large_number_with_small_decimals():
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        put(draw, (0, 0), "28", lumas.CP437_FONT)
        put(draw, (17, 2), ".5", FONTS["3x5"])
    assert glass.lit == lit_by("28.5")


@pytest.mark.parametrize("name", ["default", "5x7", "CP437_FONT"])
def test_two_numbers_never_read_as_one(name):
    device, glass = on_panel("s401m16kr")
    show(device, ((0, 0), "21"), ((45 - width_of("45", FONTS[name]), 0), "45"), font=FONTS[name])
    assert glass.text().rstrip(" -") == "21"
    device, glass = on_panel("s401m16kr", fit=(64, 16))
    show(device, ((0, 0), "21 45%"), font=FONTS[name])
    assert glass.text().rstrip(" -") == "21"
    for clock in ("12 34", "12 34 56", "12 34 PM"):
        show(device, ((0, 0), clock), font=FONTS[name])
        assert glass.lit == lit_by("12 34", "s401m16kr")


def test_numerals_that_are_spaced_out_are_not_cut():
    device, glass = on_panel("s401m16kr")
    show(device, ((0, 0), "1 0 1"), font=FONTS["5x7"])
    assert is_dashes(glass)


@pytest.mark.parametrize("fill", [None, "white"])
@pytest.mark.parametrize("shape", ["ellipse", "rectangle"])
def test_an_icon_before_a_number(shape, fill):
    device, glass = on_panel("s401m16kr", fit=(32, 8))
    with canvas(device) as draw:
        getattr(draw, shape)((0, 0, 6, 7), outline="white", fill=fill)
        put(draw, (10, 0), "21.5", FONTS["proportional LCD_FONT"])
    assert glass.text() == "21.5"


def test_a_drawn_degree_ring(caplog):
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        put(draw, (0, 2), "21.5", FONTS["5x7"])
        draw.ellipse((24, 0, 28, 4), outline="white")
    assert (glass.text()[:4], caplog.text) == ("21.5", "")


@pytest.mark.parametrize("box", [(12, 0, 30, 14), (12, 0, 17, 6), (13, 5, 15, 6)])
def test_a_shape_that_may_hide_a_character(box, caplog):
    device, glass = on_panel("vim878", fit=(95, 15))
    with canvas(device) as draw:
        put(draw, (0, 0), "21 5", FONTS["5x7"])
        draw.rectangle(box, fill="white")
    assert is_dashes(glass)
    assert ["a shape touches" in message for message in warnings_in(caplog)] == [True]


def test_lumas_first_program():
    device, glass = on_panel("vim878", fit=(128, 64))
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white", fill="black")
        draw.text((30, 40), "21.5", fill="white")
    assert reading(glass, device.panel).strip() == "21.5"


def test_shapes_keep_a_digit_away():
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        draw.line((0, 14, 94, 14), fill="white")
        put(draw, (36, 0), "47", FONTS["5x7"])
    assert glass.text().replace(".", "") == "__ 47 __"


@pytest.mark.parametrize(
    ("panel", "text", "seen"),
    [
        ("s401m16kr", "CPU: 48.3°C", "48.3°"),
        ("vim878", "Score 1250", "Sco 1250"),
        ("vim878", "Score 12500", "12500"),
        ("vim878", "Temperature 7", "Temper 7"),
        ("vim878", "Score 12 of 1250", "Score 12"),
        ("s401m16kr", "CO2 415", "415"),
        ("s401m16kr", "CO2=1250", "1250"),
        ("s401m16kr", "CO2:1250", "1250"),
        ("s401m16kr", "T1=21.5", "21.5"),
        ("s401m16kr", "Time 12:34:56", "12:34"),
        ("s401m16kr", "Time12:34:56", "12:34"),
        ("vim878", "Bal -$125", "Bal -125"),
        ("s401m16kr", "-$1234", "----"),
        ("s401m16kr", "-£1234", "----"),
        ("vim878", "Total 12.5k", "Tot 12.5k"),
        ("s401m16kr", "$104250", "----"),
        ("s401m16kr", "Temp -0.882", "-.882"),
    ],
)
def test_the_value_goes_before_its_label(panel, text, seen):
    device, glass = on_panel(panel, fit=(128, 64))
    show(device, ((0, 0), text))
    assert glass.lit == lit_by(seen, panel)


@pytest.mark.parametrize("number", [-0.882, 0.0004, -0.0004, 99.996, 1234.5, -123.45, 0.12345])
def test_the_canvas_rounds_as_write_does(number):
    device, glass = on_panel("s401m16kr", fit=(128, 64))
    device.write(number)
    written = glass.text()
    show(device, ((0, 0), str(number)))
    assert glass.text() == written


@pytest.fixture
def clock(monkeypatch):
    now = [1000.0]
    monkeypatch.setattr("luma_nxplcd.render.reader.motion.time.monotonic", lambda: now[0])
    return now


@pytest.mark.parametrize("places", [(2, 1, 0), (0, 1, 2)], ids=["left", "right"])
def test_text_scrolls_after_two_steps_and_for_a_second(places, clock):
    device, glass = on_panel("s401m16kr")
    seen = watch(device, glass)
    for x, seconds in zip([*places, places[2], places[2]], [0, 0.9, 0.9, 0.9, 0.2], strict=True):
        clock[0] += seconds
        show(device, ((x, 0), "25000"), font=FONTS["5x7"])
    assert seen == ["----", "----", "2500", "2500", "----"]


def test_two_steps_in_two_directions_are_no_scrolling():
    device, glass = on_panel("s401m16kr")
    for x in (1, 0, 1, 0):
        show(device, ((x, 0), "25000"), font=FONTS["5x7"])
        assert is_dashes(glass)


def test_a_scroll_that_draws_each_position_twice_is_steady(clock):
    device, glass = on_panel("s401m16kr")
    seen = watch(device, glass)
    for x in range(45, -60, -1):
        for _ in range(2):
            show(device, ((x, 0), "1234567890"), font=FONTS["5x7"])
    assert seen[::2] == seen[1::2]
    assert all(text in "1234567890" for text in seen)


def test_a_number_that_grows_at_the_right_edge_does_not_scroll():
    device, glass = on_panel("s401m16kr")
    for text in ("12", "123", "1234", "12345"):
        show(device, ((45 - 6 * len(text), 0), text), font=FONTS["5x7"])
    assert is_dashes(glass)


def test_half_a_letter_that_scrolls_in_is_no_numeral():
    device, glass = on_panel("vim878")
    seen = watch(device, glass)
    legacy.show_message(device, "T", fill="white", font=lumas.LCD_FONT, scroll_delay=0)
    assert set(seen) == {"", "T"}


def test_noise_is_no_text(caplog):
    rng = random.Random(1)
    device, glass = on_panel("vim878")
    for _ in range(50):
        image = Image.frombytes("1", device.size, rng.randbytes(12 * 15))
        device.display(image)
        assert glass.lit == covered(device, image)
    assert caplog.text == ""


@needs_sizes
def test_the_warning_gives_the_cure_for_font_size(caplog):
    for fonts, seen in ([], False), ([ImageFont.load_default(8)], True):
        device, glass = on_panel("vim878", fonts=fonts)
        with canvas(device) as draw:
            draw.text((0, 0), "2345", fill="white", font_size=8)
        assert (glass.text() == "2345") == seen
    assert ["load_default(8)" in message for message in warnings_in(caplog)] == [True]


@pytest.mark.parametrize(
    "font",
    [
        ImageFont.ImageFont(),
        ImageFont.TransposedFont(ImageFont.load_default(), Image.Transpose.ROTATE_90),
        {ord("0"): [1, 2]},
        [[0.5]] * 256,
    ],
)
def test_a_font_that_cannot_be_used_is_refused_at_once(font):
    with pytest.raises(lcd.ArgumentError, match="cannot be used"):
        on_panel("vim878", fonts=[font])


def test_our_fonts_have_a_size():
    assert [lcd.load_font("5x7", scale).size for scale in (1, 2)] == [8, 16]
    assert on_panel("vim878")[0].font.size == 15


def test_templates_are_made_only_for_the_fonts_that_are_needed():
    program = """
import luma_nxplcd as lcd
from luma.core.render import canvas
from luma_nxplcd.render.reader.alphabet import _made
with canvas(lcd.pca8537(lcd.emulator(), panel="vim878")) as draw:
    draw.text((0, 0), "21.5 °C", fill="white")
print(sum("templates" in vars(one) for _, alphabets in _made.values() for one in alphabets))
"""
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"1"


def test_one_fonts_letter_may_be_anothers_numeral():
    """The 0 of luma's tiny font is the O of our 3x5."""
    device, glass = on_panel("s401m16kr", fit=(64, 8))
    show(device, ((0, 0), "60606"), font=lumas.TINY_FONT)
    assert is_dashes(glass)


def test_numerals_nearer_than_a_space_are_one_number():
    device, glass = on_panel("vim878")
    show(device, ((0, 0), "123"), ((20, 0), "45"), font=FONTS["5x7"])
    assert glass.text() == "12345"


def test_one_fonts_spaces_may_be_anothers_pitch():
    narrow = [glyph[:6] for glyph in lumas.LCD_FONT]
    wide = [[*glyph, 0, 0, 0, 0] for glyph in lumas.LCD_FONT]
    device, glass = on_panel("vim878", fonts=[narrow, wide])
    show(device, ((0, 0), "47"), font=wide)
    assert glass.text() == "47"


def test_an_unknown_font_whose_numerals_are_those_of_two_known_ones():
    mixed = list(lumas.CP437_FONT)
    mixed[ord("4")] = lumas.LCD_FONT[ord("4")]
    device, glass = on_panel("vim878")
    show(device, ((0, 0), "2244"), font=mixed)
    assert is_dashes(glass)


@needs_sizes
def test_a_longer_bar_is_no_minus():
    device, glass = on_panel("vim878", fit=(95, 15))
    show(device, ((0, 0), "---"), ((40, 0), "13.74"))
    assert glass.text() == "13.74"


@needs_sizes
def test_small_decimals_after_numerals_in_an_unknown_font():
    device, glass = on_panel("vim878")
    with canvas(device) as draw:
        put(draw, (0, 0), "28", ImageFont.load_default(14))
        put(draw, (20, 0), ".5")
    assert is_dashes(glass)


@needs_sizes
@pytest.mark.parametrize(("x", "seen"), [(9, "42"), (11, "42"), (30, "4 2")])
def test_two_lone_numerals(x, seen):
    device, glass = on_panel("vim878")
    show(device, ((0, 0), "4"), ((x, 0), "2"))
    assert " ".join(glass.text().split()) == seen


@needs_sizes
def test_numerals_as_high_as_the_canvas():
    device, glass = on_panel("s401m16kr", fit=(32, 8))
    with canvas(device) as draw:
        draw.ellipse((0, 1, 5, 6), fill="white")
        put(draw, (9, -2), "21.5")
    assert glass.text() == "21.5"


@pytest.mark.parametrize("panel", ["vim878", "s401m16kr"])
def test_minutes_that_roll_away_leave_the_hours(panel, caplog):
    """As in silly_clock.py of luma.led_matrix."""
    device, glass = on_panel(panel, fit=(45, 15))
    seen, font = watch(device, glass), FONTS["proportional CP437_FONT"]
    for y in [*range(1, 10), *range(9, 0, -1)]:
        with canvas(device) as draw:
            put(draw, (0, 1), "07", font)
            put(draw, (15, 1), ":", FONTS["proportional TINY_FONT"])
            put(draw, (17, y), "38", font)
    assert ({text.replace(".", ":") for text in seen}, caplog.text) == ({"07:38", "07:"}, "")


@pytest.mark.parametrize("name", SOME_FONTS)
@pytest.mark.parametrize("numerals", ["1000", "9000", "987654"])
def test_a_number_that_grows_by_its_last_numeral_at_the_right(numerals, name):
    device, glass = on_panel("vim878")
    for end in range(1, len(numerals) + 1):
        text = numerals[:end]
        show(device, ((95 - width_of(text, FONTS[name]), 0), text), font=FONTS[name])
        assert glass.text().strip() == text


@needs_sizes
def test_smoothed_text_whose_minus_is_too_faint_is_no_number(caplog):
    font = ImageFont.load_default(8)
    device, glass = on_panel("vim878", fonts=[font])
    image = Image.new("RGB", device.size)
    ImageDraw.Draw(image).text((0, 0), "-3.25", fill="white", font=font)
    device.display(image)
    assert not re.search("[0-9]", glass.text())
    assert "faint smoothed text" in caplog.text


def test_dim_text_alone_stays_unlit():
    device, glass = on_panel("vim878")
    image = Image.new("RGB", device.size)
    ImageDraw.Draw(image).text((0, 0), "88:88", fill="#202020")
    device.display(image)
    assert not glass.lit


@needs_sizes
@pytest.mark.parametrize("y", [0, 4, 14])
@pytest.mark.parametrize(("large", "small"), [("28", ".5"), ("28.", "5")])
def test_small_decimals_at_any_height(large, small, y):
    font = ImageFont.load_default(24)
    device, glass = on_panel("vim878", fit=(128, 64), fonts=[font])
    with canvas(device) as draw:
        put(draw, (0, 0), large, font)
        put(draw, (font.getlength(large), y), small)
    assert glass.text() == "28.5"


@pytest.mark.parametrize(("text", "y"), [("7.41", 1), ("7.41", -1), ("-7", -1)])
def test_the_devices_font_a_row_over_the_edge(text, y):
    """What is left of each numeral is exactly some numeral."""
    device, glass = on_panel("vim878")
    show(device, ((0, y), text), font=device.font)
    assert is_dashes(glass)


@needs_sizes
@pytest.mark.parametrize("pitch", [9, 14, 16, 20, 24])
@pytest.mark.parametrize("text", ["1013", "21.5", "12:34"])
def test_a_pitch_that_is_many_spaces_wide(text, pitch):
    device, glass = on_panel("vim878", fit=(128, 64))
    show(device, *(((n * pitch, 0), character) for n, character in enumerate(text)))
    assert glass.lit == lit_by(text)


def test_a_shape_may_hide_the_minus_before_a_symbol():
    device, glass = on_panel("vim878", fit=(95, 15))
    with canvas(device) as draw:
        put(draw, (12, 0), "-$51", FONTS["5x7"])
        draw.rectangle((6, 0, 16, 14), fill="white")
    assert is_dashes(glass)
