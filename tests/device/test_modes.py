"""Parts, patterns, several blinks, overlays, regions, and text of any length."""

import math
import random
import signal
import threading
import time

import pytest
from luma.core import legacy
from luma.core.render import canvas
from PIL import Image

import luma_nxplcd as lcd
from tests.support import BUILT_IN, emulated, lit_by, on_panel
from tests.support.reader import reading

LONG = 3600  # seconds, so that only a test takes a step


def step(device, kind):
    def advance(state):
        return state.advance(*(own for own in state.motions if type(own).__name__ == kind))

    device.internals.update(advance)


# Parts.


@pytest.mark.parametrize("rotate", [0, 2])
def test_a_part_serves_as_a_field(rotate):
    device, glass = on_panel("s401m16kr", rotate=rotate)
    digits = device.digits()
    device.write("12:34")
    device.write("56", digits[:2])
    device.number(7, digits[-2:])
    assert (glass.text(), glass.text(digits[0]), len(digits), len(list(digits))) == (
        "56: 7",
        "5",
        4,
        4,
    )
    device.clear(digits[1:3])
    assert (glass.text(), glass.shows("7", digits[2:])) == ("5  7", True)


def test_a_part_has_its_points_and_the_marks_between():
    device, glass = on_panel("s401m16kr")
    digits = device.digits()
    device.write("1.2.", digits[:2])
    assert reading(glass, device.panel) == "1.2.  "
    device.write("3:4", digits[1:3])
    assert reading(glass, device.panel) == "1.3:4 "
    assert device.digits(digits[1:])[0] == digits[1]


def test_a_marquee_keeps_its_digits():
    device, glass = on_panel("vim878")
    device.marquee("ABCDEF", device.digits()[4:], interval=LONG)
    device.write("HI", device.digits()[:4])
    step(device, "Marquee")
    assert glass.lit == lit_by("HI  BCDE")


def test_a_marquee_hides_no_numeral_of_a_canvas():
    device, glass = on_panel("vim878")
    device.marquee("AB", device.digits()[6:8])
    for text, seen in ("12", "12    AB"), ("-1234567", "-1234567"):
        with canvas(device) as draw:
            draw.text((0, 0), text, fill="white")
        assert glass.text() == seen


@pytest.mark.parametrize(
    "key", [4, -5, 1.5, "0", None, slice(3, 1), slice(None, None, 2), slice(4, 9)]
)
def test_a_bad_index(key):
    with pytest.raises(lcd.ArgumentError, match=r"(-4|0) to 3"):
        on_panel("s401m16kr")[0].digits()[key]


def test_parts_that_are_not_there():
    device, _ = on_panel("s401m16kr")
    with pytest.raises(lcd.ArgumentError, match="no digits of"):
        device.write(1, on_panel("vim878")[0].digits()[6])
    with pytest.raises(lcd.ArgumentError, match=r"digits\(\)\[0:2\]"):
        device.blink(2, [0, 1])
    with pytest.raises(lcd.ArgumentError, match=r"2 places of field 'main\[0:2\]'"):
        device.write(123, device.digits()[:2])
    with pytest.raises(lcd.ArgumentError, match="has dots; use a box"):
        emulated("pca8539")[0].digits()


# Patterns.


@pytest.mark.parametrize("panel", ["s401m16kr", "vim878"])
@pytest.mark.parametrize("rotate", [0, 2])
def test_strokes(panel, rotate):
    device, glass = on_panel(panel, rotate=rotate)
    device.write("8888")
    device.strokes([0xDB, "B, c f G", ""])  # 0x5B is the usual code of a 2
    assert glass.text() == "2.4"


@pytest.mark.parametrize(
    ("patterns", "words"),
    [
        ([0] * 5, "0 to 4 patterns"),
        ([256], "0 to 255"),
        ([True], "0 to 255"),
        (None, "0 to 255"),
        (["", "abg"], "digit 1 cannot show 'abg'; it has a, b"),
        (["", "h"], "cannot show 'h'"),
        ([0x7F], "digit 0 cannot show 127; it has b"),
        (["b"], "digit 0 cannot show 'b'"),
    ],
)
def test_a_bad_pattern(patterns, words):
    device, glass = on_panel("vim332")
    device.strokes(["b c"])
    with pytest.raises(lcd.ArgumentError, match=words):
        device.strokes(patterns)
    assert glass.text() == "1"


# Blinking.


def test_two_rates():
    """The PCA8534A blinks one set of elements by itself, where it has two banks."""
    pins = {"S0": ["A", "B"], "S1": ["kg", "lb"]}
    device, glass = on_panel(lcd.Panel(pins=pins))
    device.light(["A", "B", "kg"])
    device.blink(1, ["A"])
    device.blink(0.001, ["kg"], keep=True)
    assert (glass.blinking, glass.blink_rate, glass.blinks("B")) == ({"A", "kg"}, 1, False)
    step(device, "Blink")
    assert glass.lit == {"A", "B"}
    device.blink(1, ["B"], keep=True)
    assert (glass.blinking, len(device.internals.state.motions)) == ({"A", "B", "kg"}, 1)
    with device.overlay(LONG):
        device.icons["A"] = True
    assert (glass.blinking, glass.blink_rate) == ({"B", "kg"}, 1)
    device.blink(0, ["A", "B"], keep=True)
    assert (glass.blinking, glass.blink_rate, glass.lit) == ({"kg"}, 0, {"A", "B"})  # in its beat
    device.blink(2, ["B"])
    assert (glass.blinking, glass.blink_rate) == ({"B"}, 2)
    with pytest.raises(lcd.ArgumentError, match="did you mean"):
        glass.blinks("kgg")


def test_a_low_battery_is_seen():
    device, glass = on_panel("gdc0689")
    device.bars["battery"] = 0.1
    device.blink(2, ["battery"])
    assert (glass.lit, glass.blinks("battery"), glass.bars["battery"]) == ({"W1"}, True, 0)
    device.bars["battery"] = 0.5
    assert (glass.blinking, dict(glass.bars)) == ({"W1", "W5", "W4"}, {"battery": 0.5, "signal": 0})
    device.light(["battery"])
    assert (glass.lit, device.icons["battery"]) == ({"W1"}, True)
    with pytest.raises(lcd.ArgumentError, match="did you mean"):
        glass.bars["batery"]


# Overlays.


def test_the_picture_goes_on_beneath_an_overlay():
    device, glass = on_panel("gdc0689")
    device.marquee("1234567890", "bottom", interval=LONG)
    with device.overlay(LONG):
        device.write("UP 12", "bottom")
        device.icons["kg"] = False
    step(device, "Marquee")
    device.write("56", "top")
    device.icons["kg"] = True
    assert (glass.text("top"), glass.text("bottom"), glass.icons["kg"]) == ("56", "UP 12", False)
    step(device, "Overlay")
    assert (glass.text("bottom"), glass.icons["kg"]) == ("234567", True)


def test_an_overlay_ends_by_itself():
    device, glass = on_panel("vim878")
    device.write(1)
    has_ended = threading.Event()
    device.internals.on_frame = lambda: glass.text() == "1" and has_ended.set()
    with device.overlay(0.01):
        device.write(2)
    assert has_ended.wait(30)


def test_an_overlay_ends_once_the_bus_is_back():
    device, glass = on_panel("vim878")
    device.write(1)
    with device.internals.lock:  # so that the timer cannot end it yet
        with device.overlay(0.01):
            device.write(2)
        glass.connected = False
    while not device.internals.timer.is_failing:
        time.sleep(0.01)
    has_ended = threading.Event()
    device.internals.on_frame = has_ended.set
    glass.connected = True
    assert has_ended.wait(30) and glass.text() == "1"


def test_an_overlay_in_the_block_of_another_is_part_of_it():
    device, glass = on_panel("gdc0689")
    with device.overlay(LONG):
        device.write(1, "top")
        with device.overlay(LONG):
            device.write(2, "bottom")
    assert (glass.text("top"), glass.text("bottom")) == ("1", "2")
    step(device, "Overlay")
    assert glass.lit == set()


def test_a_new_overlay_replaces_the_last():
    device, glass = on_panel("gdc0689")
    for field in ("top", "bottom"):
        with device.overlay(LONG):
            device.write(7, field)
    assert glass.lit == lit_by("7", "gdc0689", "bottom")
    with pytest.raises(ZeroDivisionError), device.overlay(LONG):
        device.write(8)
        device.write(1 / 0)
    assert glass.lit == lit_by("7", "gdc0689", "bottom")
    with device.overlay(LONG):
        pass
    assert glass.lit == set()


@pytest.mark.parametrize("chip", ["pca8534a", "pcf8553", "pca8537"])
@pytest.mark.parametrize("elements", [None, ["top", "bottom"]])
def test_an_overlay_does_not_blink(chip, elements):
    device, glass = emulated(chip, panel="gdc0689")
    device.write(12, "top")
    device.blink(1, elements)
    rate = glass.blink_rate
    with device.overlay(LONG):
        device.write(34, "bottom")
    assert (glass.blinks("top"), glass.blinks("bottom")) == (True, False)
    step(device, "Overlay")
    assert (glass.blinks("top"), glass.blink_rate) == (True, rate)


@pytest.mark.parametrize(
    "call",
    [
        lambda device: device.marquee("1"),
        lambda device: device.blink(1),
        lambda device: device.hide(),
        lambda device: device.suspend(),
        lambda device: setattr(device, "rotate", 2),
    ],
)
def test_an_overlay_is_a_still_picture(call):
    device, glass = on_panel("vim878")
    with pytest.raises(lcd.StateError, match="out of its block"), device.overlay(9), device.batch():
        device.write(2)
        call(device)
    assert glass.lit == set()


@pytest.mark.parametrize("seconds", [-1, 3601, math.nan, "2", None])
def test_a_bad_time(seconds):
    with pytest.raises(lcd.ArgumentError, match="0 to 3600"):
        on_panel("vim878")[0].overlay(seconds)


def test_clean_up_leaves_no_overlay():
    device, glass = on_panel("vim878", persist=True)
    device.write(1)
    with device.batch(), device.overlay(LONG), canvas(device) as draw:
        draw.text((0, 0), "23", fill="white")
    assert glass.text() == "23"
    device.cleanup()
    assert glass.text() == "1"


def test_a_signal_handler_may_pop_up_in_mid_update():
    device, glass = on_panel("gdc0689")

    def pop_up(*_):
        with device.overlay(LONG):
            device.write(9, "bottom")

    def interrupt():
        glass.on_byte = None
        signal.raise_signal(signal.SIGUSR1)

    before, glass.on_byte = signal.signal(signal.SIGUSR1, pop_up), interrupt
    try:
        device.write(12, "top")
    finally:
        signal.signal(signal.SIGUSR1, before)
    assert (glass.text("top"), glass.text("bottom")) == ("12", "9")


def test_sharing_devices_draw_beneath_an_overlay():
    glass = lcd.emulator()
    one = lcd.pca8537(glass, panel="gdc0689", share=True)
    with one.overlay(LONG):
        one.write(9, "bottom")
    with lcd.pca8537(glass, panel="gdc0689", share=True) as other:
        other.write(12, "top")
        other.write(34, "bottom")
    assert (glass.text("top"), glass.text("bottom"), other.internals.state.motions) == (
        "12",
        "9",
        [],
    )
    one.cleanup()
    assert (glass.text("top"), glass.text("bottom")) == ("12", "34")


# Dots.


@pytest.mark.parametrize("rotate", [0, 2])
def test_a_region_leaves_the_rest(rotate):
    device, glass = emulated("pca8539", rotate=rotate)
    device.write("21.5", (0, 0, 60, 8))
    region = device.region((60, 4, 100, 12))
    with canvas(region) as draw:
        draw.point((0, 0), fill="white")
    assert (region.size, glass.text((0, 0, 60, 8))) == ((40, 8), "21.5")
    assert glass.dots((60, 0, 100, 18)).getbbox() == (0, 4, 1, 5)
    legacy.show_message(region, "A", fill="white", scroll_delay=0)
    assert glass.text() == "21.5"
    with pytest.raises(lcd.ArgumentError, match="of 40x8"):
        region.display(Image.new("1", (1, 1)))
    with pytest.raises(lcd.ArgumentError, match="right <= 100"):
        device.region((0, 0, 101, 8))


def test_a_highlighted_line_scrolls():
    device, glass = emulated("pca8539")
    device.marquee("Menu", line=0, align="right")
    device.marquee("A line that is too long to fit", line=1, interval=LONG)
    step(device, "Marquee")
    plain = glass.dots((0, 8, 100, 16))
    device.marquee("A line that is too long to fit", line=1, interval=LONG, invert=True)
    step(device, "Marquee")
    assert glass.dots((0, 8, 100, 16)) == plain.point(lambda level: 255 - level)
    assert glass.dots((0, 0, 100, 8)).getbbox()[2] > 95
    device.marquee("Bass", line=1, invert=True)
    assert [glass.shows(text, line=1) for text in ("Bass", "Menu", "")] == [True, False, False]
    assert glass.shows("Menu", line=0)


def test_a_font_by_its_name_and_what_it_lacks(caplog):
    device, glass = emulated("pca8539", fonts=["11x18"])
    device.write("12:34", font="11x18")
    device.number(-1.5, font="11x18")
    assert (glass.text(), caplog.text) == ("-1.5", "")
    device.write("VOL", font="11x18")
    device.marquee("MUTE", font=lcd.load_font("11x18"))
    assert ["lacks 'V', 'O' and 'L'" in record.message for record in caplog.records] == [True]
    with pytest.raises(lcd.ArgumentError, match="'11x18'"):
        device.write("1", font="11x17")


# Any length.


@pytest.mark.parametrize(
    ("value", "seen"),
    [
        ("HELLO", "HELL"),
        ("CPU: 48.3°C", "48.3°"),
        ("21 45%", "21 -"),
        ("12345", "----"),
        (12345, "----"),
        (9999.6, "----"),
        (-math.inf, "----"),
        (3.14159, "3.142"),
    ],
)
def test_shorten(value, seen):
    device, glass = on_panel("s401m16kr")
    device.write(value, shorten=True)
    assert glass.text() == seen


def test_a_spike_keeps_the_decimals():
    device, glass = on_panel("s401m16kr")
    for value, seen in (1.5, "1.5"), (1e9, "----"), (10**400, "----"), (2, "2.0"):
        device.number(value, shorten=True)
        assert glass.text() == seen


def test_shorten_on_dots():
    device, glass = emulated("pca8539")
    device.write("Radio Somewhere Far Away\nListeners now 1234567\nMore", shorten=True)
    assert glass.text() == "Radio Somewhere\nListener 1234567"  # a line has 16 places and a half


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("Total energy used is 1 234 567 890 Wh", "Total energy\n1 234 567 890 Wh"),
        ("Outside temperature in the garden 21.5", "Outside\ntemperature 21.5"),
        ("Two short words fit", "Two short words\nfit"),
    ],
)
def test_shorten_with_wrap_keeps_the_number(text, seen):
    device, glass = emulated("pca8539")
    device.write(text, wrap=True, shorten=True)
    assert glass.text() == seen


def test_a_number_that_is_too_high_is_dashes():
    device, _ = emulated("pca8539")
    device.number(None, (0, 0, 100, 16), font="11x18")
    dashes = device.lit
    device.clear()
    device.write("12:34", (0, 0, 100, 16), font="11x18", shorten=True)
    assert device.lit == dashes != set()


@pytest.mark.parametrize("panel", [*BUILT_IN, None])
def test_shorten_never_raises(panel):
    rng = random.Random(panel or "dots")
    device, _ = on_panel(panel) if panel else emulated("pca8539")
    for _ in range(100):
        text = "".join(rng.choices("0123456789 .:,-\nAbW°漢", k=rng.randrange(40)))
        device.write(text, shorten=True, align=rng.choice(["left", "right"]))
        device.number(rng.uniform(-1, 1) * 10 ** rng.randrange(22), shorten=True)
    assert device.lit


# Faults met on the way.


def test_waiting_ends_when_another_marquee_takes_the_place():
    device, _ = on_panel("vim878")
    arguments = {"text": "A LONG TITLE", "interval": LONG, "wait": True}
    waiter = threading.Thread(target=device.marquee, kwargs=arguments, daemon=True)
    waiter.start()
    while not device.internals.state.marquees:
        time.sleep(0.001)
    device.marquee("AN ENDLESS TITLE", interval=LONG)
    waiter.join(30)
    assert not waiter.is_alive()


def test_the_mark_that_is_missing_is_blamed():
    with pytest.raises(lcd.ArgumentError, match="no point there"):
        on_panel("s401m16kr")[0].write("7:05.")


def test_a_fade_by_small_steps_arrives():
    device, glass = emulated("pca8536", outputs={0: "pwm", 1: "pwm", 2: "pwm"})
    device.rgb(0, (32, 16, 0))
    device.brightness = 0
    for _ in range(64):
        device.brightness += 1 / 64
    assert (device.brightness, glass.outputs) == (1, {0: 1 / 8, 1: 1 / 16, 2: 0})
    device.pwm(0, 1 / 16)
    assert device.brightness == 0.5


def test_brightness():
    device, glass = emulated("pca8536", outputs={0: "pwm", 1: "pwm", 2: "pwm"})
    device.rgb(0, (255, 128, 0))
    for share in (0, 0.25, 1):
        device.brightness = share
        assert (device.brightness, glass.outputs) == (share, {0: share, 1: share / 2, 2: 0})
    with pytest.raises(lcd.ArgumentError, match="0 to 1"):
        device.brightness = 50
