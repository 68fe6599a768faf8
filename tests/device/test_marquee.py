"""Text that scrolls in the background."""

import threading

import pytest
from luma.core.render import canvas
from PIL import Image, ImageDraw, ImageFont

import luma_nxplcd as lcd
from tests.support import emulated, on_panel, pixels, spelt
from tests.support.frames import next_frames


def marquee_frames(device, glass, text, count, **keywords):
    def start():
        device.marquee(text, interval=0.001, **keywords)

    return next_frames(device, glass, count, start)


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
    with device.internals.lock:
        glass.cut(times=7)
        device.internals.on_frame = done.set
    assert done.wait(30)
    with device.internals.lock:
        assert glass.lit == device.lit > spelt("1")
    device.cleanup()
    assert caplog.text.count("keeps trying") == 1


def test_a_marquee_that_fits_stands_still():
    device, glass = on_panel("s401m16kr")
    device.marquee("1.2.34")
    assert (glass.lit, device.internals.state.motions) == (spelt("1.2.34"), [])


def test_a_marquee_on_a_matrix():
    device, glass = emulated()
    frames = marquee_frames(device, glass, "0123456789", 2)
    device.write("1234567")
    assert glass.lit <= frames[1] != frames[0]


def step(device):
    device.internals.update(lambda state: state.advance(*state.motions))


def test_the_same_text_again_goes_on_undisturbed():
    device, glass = on_panel("s401m16kr")
    with device:
        device.marquee("123456", interval=3600)
        step(device)
        device.marquee("123456", interval=3600)
        assert glass.lit == spelt("2345")
        device.marquee("123457", interval=3600)
        assert glass.lit == spelt("1234")


def test_a_single_round_ends():
    device, glass = on_panel("s401m16kr")
    frames = marquee_frames(device, glass, "12 3456", 11, once=True)
    assert (frames[0], frames[-1]) == (spelt("12 3"), spelt("12"))
    assert device.internals.state.motions == []


def test_one_line_scrolls_while_the_rest_is_drawn_on():
    device, glass = emulated("pca8539")
    text = "0123456789ABCDEFGHIJ"
    with device:
        device.marquee(text, line=1, interval=3600)
        with canvas(device) as draw:
            draw.rectangle(device.bounding_box, fill="white")
        device.write("Title")
        step(device)
        other, expected = emulated("pca8539")
        other.write(f"Title\n{text[1:17]}")
        cut_character = glass.lit - expected.lit
        assert glass.lit > expected.lit and len(cut_character) < 35
        device.marquee("", line=1)
        other.write("Title")
        assert (glass.lit, device.internals.state.marquees) == (expected.lit, ())


def test_a_marquee_takes_any_pil_font():
    font = ImageFont.load_default()
    device, glass = emulated("pca8539")
    with device:
        device.marquee("HHHH", font=font)
        image = Image.new("1", (100, 30))
        ImageDraw.Draw(image).text((0, 0), "HHHH", font=font, fill=1)
        assert len(glass.lit) == sum(pixels(image)) > 0
        device.marquee("H" * 40, font=font)
        assert device.internals.state.motions


@pytest.mark.parametrize(
    ("settings", "keywords", "message"),
    [
        ({"panel": "vim878"}, {"line": 0}, "for a dot matrix"),
        ({}, {"line": 1}, "from 0 to 0"),
        ({}, {"font": "5x8"}, "PIL font"),
        ({}, {"once": "yes"}, "True or False"),
    ],
)
def test_mistakes(settings, keywords, message):
    with pytest.raises(lcd.ArgumentError, match=message):
        emulated(**settings)[0].marquee("text", **keywords)
