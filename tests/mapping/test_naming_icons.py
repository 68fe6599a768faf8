"""Icons get their names at a prompt or in the written file, and a picture shows them."""

import io
import re
from itertools import combinations
from pathlib import Path

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.emulation.preview import picture
from luma_nxplcd.glass.parts import Figure
from luma_nxplcd.panel.writer import to_toml
from luma_nxplcd.tools.cli import main
from luma_nxplcd.tools.mapping.dialogue.photographer import Photographer
from tests.support import BUILT_IN, on_panel

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def type_names(tmp_path, monkeypatch, capsys):
    """After photographs of three icons. Returns what was printed, and the names."""
    reading = pytest.importorskip("luma_nxplcd.tools.mapping.camera.reading", exc_type=ImportError)
    monkeypatch.chdir(tmp_path)

    def run(*lines):
        squares = {
            (s, 0): [Figure([(20 * s + x, y) for x, y in [(0, 0), (9, 0), (9, 9), (0, 9)]])]
            for s in range(3)
        }
        found = reading.PhotoReading(squares, [], {}, {}, [])
        monkeypatch.setattr(Photographer, "by_camera", lambda *_, **__: found)
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
        assert main(["map", "out.toml", "--panel", "s401m16kr", "--camera", "x"]) == 0
        return capsys.readouterr().out, lcd.Panel.load("out.toml").names

    return run


def test_the_prompt_confirms_explains_and_undoes(type_names):
    lines = ["undo", "1 bell", "help", "2 bell", "2 1a", "9 x", "2", "2 kg", "undo", "1 alarm"]
    printed, names = type_names(*lines, "", "y")
    assert names == ("alarm", "ICON2", "ICON3")
    for answer in (
        "nothing to undo",
        "ICON1 is now bell.",
        "undo takes the last name back",
        '"ICON2 NAME"',
        "Icon 1 is called bell already",
        "1a names a part of a digit",
        "No icon is called 9",
        "Type ICON2, a space",
        "kg is ICON2 again.",
        "bell is now alarm.",
        "Use it with",
    ):
        assert answer in printed
    assert "bell bell" not in printed


@pytest.mark.parametrize("lines", [["quit"], ["", "quit"], ["", "undo"], ["", "skip"], [""]])
def test_a_check_that_was_left_has_not_passed(type_names, lines):
    printed, _ = type_names(*lines)
    assert "has not passed the last check" in printed
    assert "Use it with" not in printed


@pytest.mark.parametrize("source", ["gdc0689", EXAMPLES / "own_panel.csv", EXAMPLES / "kettle.svg"])
def test_the_examples_in_a_written_file_work(tmp_path, source):
    text = to_toml(lcd.Panel.load(source))
    path = tmp_path / "glass.toml"
    path.write_text(re.sub(r"(?m)^# (my_\w+ = |\[bars\])", r"\1", text), encoding="utf-8")
    device, glass = on_panel(path)
    device.light(["my_icon"])
    assert [f'["{name}"]' for name in glass.lit] == re.findall(r"# my_icon = (.*)", text)
    panel = lcd.Panel.load(path)
    cells = [panel.elements[index].names[0] for index in panel.bars["my_bar"]]
    assert cells == re.findall(r'"(.*?)"', text.partition("# my_bar")[2].splitlines()[0])


@pytest.mark.parametrize("name", ["kg", "MINUS", "2DP", "4[A-G]"])
def test_a_rename_under_pins_is_explained(tmp_path, name):
    pins, heading, rest = to_toml(lcd.Panel.load(EXAMPLES / "own_panel.csv")).partition("[fields")
    path = tmp_path / "glass.toml"
    path.write_text(re.sub(f'"({name})"', r'"new \1 x"', pins) + heading + rest)
    with pytest.raises(lcd.PanelError, match=r"If you renamed .* under \[pins\]"):
        lcd.Panel.load(path)


def test_a_name_twice_on_one_pin():
    with pytest.raises(lcd.PanelError, match="'bell' is twice on pin S9"):
        lcd.Panel(pins={"S9": ["bell", "bell"]})


@pytest.mark.parametrize("name", BUILT_IN)
def test_labels_cover_neither_each_other_nor_a_mark(name):
    panel = lcd.Panel.load(name)
    tags = picture.place_tags(panel, picture.labelled_scale(panel))
    for one, other in combinations((tag.box for tag in tags), 2):
        assert any(one[n] >= other[n + 2] or other[n] >= one[n + 2] for n in (0, 1))
    digits = [digit for field in panel.fields.values() for digit in field.digits]
    marks = [part for digit in digits for part in digit.marks.values()]
    names = {"/".join(panel.elements[index].names) for part in marks for index in part}
    assert all(tag.target for tag in tags if tag.name in names)


@pytest.mark.parametrize("icons", [{"amps": ["T1"]}, {"T1": "amps"}])
def test_a_renamed_icon_goes_in_a_bar(icons):
    panel = lcd.Panel(format=2, pins={1: ["T1", "T2"]}, icons=icons, bars={"level": ["T2", "amps"]})
    assert panel.bars["level"] == [1, 0]


@pytest.mark.parametrize("side", [tenths / 10 for tenths in range(20, 52, 2)])
def test_a_label_does_not_cover_a_point_that_is_drawn_large(side):
    shapes = {f"bar{n}": {"at": [8 * n, 0], "size": [3, 12]} for n in range(4)}
    shapes["1DP"] = {"at": [34, 8], "size": [side, side]}
    panel = lcd.Panel(format=2, pins=dict(enumerate([name] for name in shapes)), shapes=shapes)
    scale = picture.labelled_scale(panel)
    [(_, (left, top, right, bottom), target)] = [
        tag for tag in picture.place_tags(panel, scale) if tag.name == "1DP"
    ]
    assert target or (right - left) * (bottom - top) < (side * scale) ** 2 / 2
