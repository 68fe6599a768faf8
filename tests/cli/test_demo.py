"""The demo suits whichever glass it is given."""

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli.demo import _play
from tests.support import BUILT_IN, GLASS, emulated, on_panel


def matrix(width, height, **keys):
    return lcd.Panel(matrix={"m": {"columns": range(width), "rows": range(height), **keys}})


SEGMENTS = {
    **{name: name for name in BUILT_IN},
    "one digit": lcd.Panel(pins=dict(enumerate(f"1{stroke}" for stroke in "ABCDEFG"))),
    "no digits": lcd.Panel(pins={"S0": ["BELL", "X", "L1", "L2"]}, bars={"level": ["L1", "L2"]}),
    "unlettered": GLASS / "vim878.csv",
}
MATRICES = {f"{w}x{h}": matrix(w, h) for w, h in [(1, 1), (8, 8), (5, 7), (40, 4), (20, 5)]}
MATRICES["cells"] = matrix(40, 7, cell=[5, 7])


def frames_on(name):
    if name in SEGMENTS:
        device, glass = on_panel(SEGMENTS[name])
    else:
        device, glass = emulated("pca8537", panel=MATRICES[name])
    return [glass.snapshot() for _ in _play(device)]


@pytest.mark.parametrize("name", [*SEGMENTS, *MATRICES])
def test_it_opens_on_a_picture_and_moves(name):
    frames = frames_on(name)
    assert any(frames[0].lit)
    assert len({frame.lit for frame in frames}) > 1 or name == "1x1"


def test_it_opens_on_a_whole_reading():
    device, glass = on_panel("gdc0689")
    device.light(["wrench", "°C", "W1", "W2", "W3", "W4", "W5", "signal"])
    device.write("12:34", "top")
    device.write("21.541", "bottom", "right")
    assert frames_on("gdc0689")[0].names == glass.lit


def test_strokes_without_letters_are_lit_all_together_or_not_at_all():
    strokes = {"1A", "1H", "4K", "8N"}
    assert {len(frame.names & strokes) for frame in frames_on("unlettered")} == {0, len(strokes)}
