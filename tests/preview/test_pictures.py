"""Looks, holes and words, in pictures and in a terminal that is too small."""

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.emulation.preview import picture
from luma_nxplcd.emulation.preview.character_art import draw
from luma_nxplcd.emulation.preview.snapshot import Snapshot

RING = {"circle": [60, 60, 55], "holes": ["40,40 80,40 80,80 40,80"]}
SHAPES = {
    "RING": RING,
    "SPECK": {"at": [200, 280], "size": [1, 1]},
    "MOVED": {"at": [130, 10], "size": [20, 20], "look": {"circle": [140, 100, 10]}},
    "TOOL": {"symbol": "wrench", "at": [10, 150], "size": [60, 60]},
}
DRAWN = lcd.Panel(format=2, pins={"S0": list(SHAPES)}, canvas=[240, 300], shapes=SHAPES)


def test_a_picture_shows_holes_and_looks():
    image, scale = picture.render([Snapshot.all_lit(DRAWN)]), picture.default_scale(DRAWN)

    def is_ink(*spot):
        place = tuple(picture.BEZEL_WIDTH + (n + picture.MARGIN) * scale for n in spot)
        return image.getpixel(place) == picture.INK

    assert is_ink(20, 60) and not is_ink(60, 60)
    assert is_ink(140, 100) and not is_ink(140, 20)
    assert sorted(tag.name for tag in picture.name_tags(DRAWN)) == sorted(SHAPES)


@pytest.mark.parametrize("colour", [False, True])
def test_a_high_drawing_fits_the_terminal_and_loses_no_element(colour):
    for index in range(len(SHAPES)):
        lit = bytes(n == index for n in range(len(SHAPES)))
        lines = draw(Snapshot(DRAWN, lit), 80, colour, lines=22)
        assert len(lines) == 22
        assert lines != draw(Snapshot(DRAWN, bytes(len(SHAPES))), 80, colour, lines=22)
    assert "wrench" in "".join(lines)


@pytest.mark.parametrize(("columns", "lines"), [(200, None), (80, 18), (40, 10), (20, None)])
def test_icons_stay_words_in_a_terminal(columns, lines):
    shown = draw(Snapshot.all_lit(lcd.Panel.load("gdc0689")), columns, False, lines=lines)
    assert max(map(len, shown)) <= columns
    assert {"kg", "N·m", "µε", "MPa", "°C"} <= set(" ".join(shown).split())
    assert "wrench" in "".join(shown)
