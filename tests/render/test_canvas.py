"""Drawing on glass, and luma's helpers."""

import string

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from luma.core import legacy
from luma.core.legacy.font import TINY_FONT
from luma.core.render import canvas
from luma.core.virtual import character, sevensegment, terminal, viewport
from PIL import Image, ImageDraw

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.layout import layout_of
from tests.support import BUILT_IN, emulated, lit_by, noise, on_panel, pixels, showing, strokes


@pytest.mark.parametrize("rotate", range(4))
@pytest.mark.parametrize("panel", BUILT_IN)
@settings(max_examples=40)
@given(st.text("0123456789..,:'-- " + string.ascii_letters[::5] + "*°é漢", max_size=9))
@pytest.mark.slow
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
    upright, layout = device.preprocess(image), layout_of(device.panel)
    for index, element in enumerate(device.panel.elements):
        covered = [bool(upright.getpixel(pixel)) for pixel in layout.pixels(index)]
        assert (element.names[0] in glass.lit) == (2 * sum(covered) >= len(covered))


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


def test_legacy_show_message():
    device, glass = emulated()
    counts = []
    device.internals.on_frame = lambda: counts.append(len(glass.lit))
    legacy.show_message(device, "Hi", fill="white", font=TINY_FONT, scroll_delay=0)
    assert counts[0] == 0 < max(counts)


def test_fit_can_keep_the_aspect_ratio():
    device, glass = emulated("pca8539", fit=(128, 64), keep_aspect=True)
    device.display(Image.new("1", (128, 64), 1))
    assert showing(glass) == bytes([0] * 32 + [1] * 36 + [0] * 32) * 18
    with pytest.raises(lcd.ArgumentError, match="give both"):
        emulated(keep_aspect=True)
