"""Stock symbols and captions change pictures, and never the pixels that light an element."""

import subprocess
import sys
import tomllib

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.captions import spelt
from luma_nxplcd.glass.artwork.figures import bounds
from luma_nxplcd.glass.artwork.layout import layout_of
from luma_nxplcd.glass.artwork.symbols import find_symbol, symbol_names
from luma_nxplcd.panel.writer import to_toml
from tests.support import BUILT_IN, ROOT

BOX = {"at": [2, 3], "size": [20, 10]}


def icon(**keys):
    return layout_of(lcd.Panel(format=2, pins={"S0": ["T1"]}, **keys))


def drawn(**shape):
    return icon(shapes={"T1": shape | BOX}).figures(0)


def test_every_word_picks_its_own_symbol():
    symbols = tomllib.loads((ROOT / "fonts/symbols.toml").read_text(encoding="utf-8"))["symbols"]
    for name, own in symbols.items():
        assert {find_symbol(word.upper()) for word in (name, *own.get("words", ()))} == {name}


def test_every_symbol_and_character_is_distinct_and_stays_in_its_box():
    characters = [*map(chr, range(33, 127)), *"µ°Ωε·²³℃℉±語"]
    shapes = [drawn(symbol=name) for name in symbol_names()]
    shapes += [drawn(caption=text) for text in (*characters, "W" * 64)]
    assert len(set(map(repr, shapes))) == len(shapes)
    for left, top, right, bottom in map(bounds, shapes):
        assert left > 1.8 and top > 2.3 and right < 22.2 and bottom < 13.2


def test_a_caption_picks_a_symbol_and_keeps_its_pixels():
    picked, plain = (icon(icons={"T1": word}, shapes={"T1": BOX}) for word in ("Bell", "Belt"))
    assert picked.figures(0) == drawn(symbol="bell") != drawn(caption="bell")
    assert plain.figures(0) == drawn(caption="Belt")
    stated = icon(shapes={"T1": {"symbol": "bell"} | BOX})
    assert set(picked.pixels(0)) == set(plain.pixels(0)) == set(stated.pixels(0))


def test_sun_among_the_days_is_a_word():
    week = lcd.Panel(
        format=2, pins={"S0": ["SUN", "MON"]}, shapes={"SUN": BOX}, icons={"SUN": "SUN"}
    )
    assert layout_of(week).figures(0) == drawn(caption="SUN")


def test_g_hangs_below_the_line_and_nothing_is_blank():
    assert bounds(drawn(caption="kg"))[3] > bounds(drawn(caption="k9"))[3] + 1.5
    assert spelt(" ") == spelt("語") and icon(icons={"T1": " "}).figures(0)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ({"symbol": "wrnech"} | BOX, "did you mean 'wrench'"),
        ({"look": {"symbol": "wrnech"} | BOX}, "T1.look: there is no symbol"),
        ({"symbol": "bell"}, "takes at"),
        ({"symbol": "bell", "caption": "x"} | BOX, "nothing else"),
        ({"caption": ""} | BOX, "from 1 to"),
        ({"caption": "x", "at": [0, 0], "size": [0, 4]}, "more than 0"),
    ],
)
def test_mistakes_are_explained(shape, message):
    with pytest.raises(lcd.PanelError, match=message):
        icon(shapes={"T1": shape})


@pytest.mark.parametrize("name", BUILT_IN)
def test_an_imported_built_in_panel_looks_the_same(name, tmp_path):
    panel, path = lcd.Panel.load(name), tmp_path / "copy.toml"
    path.write_text(to_toml(panel), encoding="utf-8")
    original, copy = layout_of(panel), layout_of(lcd.Panel.load(path))
    for index in range(len(panel.elements)):
        assert original.figures(index) == copy.figures(index) != []
        assert set(original.pixels(index)) == set(copy.pixels(index))


def test_the_canvas_needs_neither_symbols_nor_the_font():
    program = """
import sys, luma_nxplcd
panel = luma_nxplcd.Panel.load("gdc0689")
assert "luma_nxplcd.glass.artwork" not in sys.modules
from luma_nxplcd.glass.artwork.layout import layout_of
assert layout_of(panel).size and "luma_nxplcd.glass.artwork.paths" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
