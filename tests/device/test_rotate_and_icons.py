"""What a program may assign to a device."""

import pytest
from luma.core.device import dummy

import luma_nxplcd as lcd
from tests.support import emulated, noise, pixels, showing


@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("later", range(4))
def test_a_later_rotate_turns_the_picture_as_luma_does(first, later):
    device, glass = emulated("pca8539", rotate=first)
    luma = dummy(100, 18, rotate=first, mode="1")
    image = noise(device.size, 1)
    for each in (device, luma):
        each.rotate = later
        each.display(image)
    assert (device.size, device.rotate) == (luma.size, later)
    assert showing(glass) == pixels(luma.image.crop((0, 0, 100, 18)))
    if (first - later) % 2 == 0:
        assert pixels(device.read_image()) == pixels(image)


@pytest.mark.parametrize("panel", [None, "vim878"])
def test_a_later_rotate_turns_text_too(panel):
    device, glass = emulated(panel=panel)
    expected, its_glass = emulated(panel=panel, rotate=2)
    device.rotate = 2
    device.write("17")
    expected.write("17")
    assert glass.lit == its_glass.lit != set()
    with pytest.raises(lcd.ArgumentError, match="rotate must be 0, 1, 2 or 3"):
        device.rotate = 180


@pytest.mark.parametrize(
    ("value", "is_on"),
    [(value, False) for value in ("off", "0", "false", "OFF\n", b"False", "", 0, None)]
    + [(value, True) for value in ("on", "1", "True", b"ON", 2, [0])],
)
def test_text_switches_an_icon_by_its_meaning(value, is_on):
    device, glass = emulated(panel="gdc0689")
    device.icons["kg"] = not is_on
    device.icons["kg"] = value
    assert bool(glass.lit) == is_on


@pytest.mark.parametrize("value", ["no", "unavailable", b"\xff", "0.0"])
def test_other_text_is_refused(value):
    device, glass = emulated(panel="gdc0689")
    with pytest.raises(lcd.ArgumentError, match="icon 'kg' is switched with on, 1, true, off"):
        device.icons["kg"] = value
    assert glass.lit == set()
