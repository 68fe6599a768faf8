"""Programs draw on the canvases of the built-in panels, so those never change."""

import hashlib

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.layout import layout_of

#: The size of each canvas as first released, and a digest of each element's pixels there.
RELEASED = {
    "gdc0689": ((70, 41), "a6af2106bfcc5877"),
    "gh08172t": ((78, 15), "0b6a843d76ce21a6"),
    "h4235": ((69, 34), "0b56984cd599d51f"),
    "olimex_mod_lcd1x9": ((107, 17), "6a9c81e6122d6487"),
    "s401m16kr": ((45, 15), "1d91475f25875784"),
    "vim332": ((56, 27), "4f1729a5c0bc8c54"),
    "vim878": ((95, 15), "cc64ca19f851069b"),
    "xygax_seg_i2c": ((71, 15), "2eb223e29aeec90d"),
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_built_in_canvas_is_as_released(name):
    panel = lcd.Panel.load(name)
    layout = layout_of(panel)
    pixels = [(e.names[0], sorted(set(layout.pixels(n)))) for n, e in enumerate(panel.elements)]
    digest = hashlib.sha256(repr(sorted(pixels)).encode()).hexdigest()
    assert (layout.size, digest[:16]) == RELEASED[name]
