"""What format 2 can state, and that format 1 keeps its meaning."""

import tomllib

import pytest
from luma.core.render import canvas
from luma.core.virtual import sevensegment

import luma_nxplcd as lcd
from luma_nxplcd.glass.artwork.layout import layout_of
from luma_nxplcd.panel.writer import to_toml
from tests.support import GLASS, look, on_panel, strokes

FORMAT_2 = GLASS / "format2.toml"
TWO_DIGITS = {
    1: ["1F", "1G", "1E", "1D"],
    2: ["1A", "1B", "1C", "P1"],
    3: ["2F", "2G", "2E", "2D"],
    4: ["2A", "2B", "2C", "P2"],
}
THIRTEEN = {n: f"1{letter}" for n, letter in enumerate("ABCDEFGHIJKLM")}


@pytest.mark.parametrize(
    ("text", "field", "lit"),
    [
        ("-7:", "big", strokes(1, "HAIBJCK") | {"M1", "M2", "UP", "DOWN"}),
        ("T", "big", strokes(1, "HAIN")),
        ("1.7", "small", {"X1", "X2", "X3", "PT", "D2A", "D2B", "D2C"}),
    ],
)
def test_a_file_of_format_2_opens_whole(text, field, lit):
    device, glass = on_panel(FORMAT_2)
    device.write(text, field)
    device.icons["Alarm"] = True
    assert glass.lit == lit | {"T1", "T2"}
    assert (list(device.icons), device.icons["alarm"]) == (["D2DP", "alarm"], True)


@pytest.mark.parametrize("text", [*"0123456789T", "-8:"])
def test_the_canvas_font_is_exact_on_strokes_of_ones_own(text):
    device, glass = on_panel(FORMAT_2)
    device.write(text)
    written = glass.lit
    with canvas(device) as draw:
        draw.text((0, 0), text, font=device.font, fill="white")
    assert glass.lit == written


def test_they_work_upside_down_and_in_the_digits_view():
    device, glass = on_panel(FORMAT_2, rotate=2)
    device.write("1")
    assert glass.lit == strokes(1, "HFMEL")
    device, glass = on_panel(FORMAT_2, view="digits")
    sevensegment(device).text = "1"
    assert glass.lit == strokes(1, "IBJCK")


def test_each_element_of_a_part_has_pixels_of_its_own():
    panel = lcd.Panel.load(FORMAT_2)
    pixels = [p for n in range(len(panel.elements)) for p in layout_of(panel).pixels(n)]
    assert len(pixels) == len(set(pixels))


@pytest.mark.parametrize(("version", "reads"), [(1, "8.8."), (2, "88.")])
def test_stated_points_replace_the_guessed_ones_only_in_format_2(version, reads):
    fields = {"main": {"digits": [1, 2], "points": {2: "P2"}}}
    assert look(lcd.Panel(format=version, pins=TWO_DIGITS, fields=fields)) == [reads]


def test_what_format_2_leaves_out_is_still_guessed():
    fields = {"main": {"digits": [1, 2], "colons": {1: "P1"}}}
    assert look(lcd.Panel(format=2, pins=TWO_DIGITS, fields=fields)) == ["8:8."]


def test_format_1_keeps_marks_where_their_names_say_and_warns(caplog):
    pins = TWO_DIGITS | {2: ["1A", "1B", "1C", "P2"], 4: ["2A", "2B", "2C", "P1"]}
    device, glass = on_panel(lcd.Panel(pins=pins))
    device.write(1.1)
    assert "P1" in glass.lit
    assert "points after digits 2 and 1: their pins say after digits 1 and 2" in caplog.text


def test_format_1_keeps_prefixed_names_as_icons():
    assert not lcd.Panel(pins={n: f"D1{letter}" for n, letter in enumerate("ABCDEFG")}).fields


PREFIXED = {n: f"D1{letter}" for n, letter in enumerate("ABCDEFG")}


@pytest.mark.parametrize(
    ("keys", "difference"),
    [
        ({"pins": PREFIXED}, "would find more digits (1)"),
        ({"pins": TWO_DIGITS | {5: ["3B", "3C", "", ""]}}, "would arrange"),
        ({"glass": "vim878", "fields": {"main": {"points": {1: "DP1"}}}}, "would arrange"),
        ({"pins": THIRTEEN, "lettering": "vim878"}, "would refuse"),
    ],
)
def test_keywords_that_format_2_reads_differently_are_told(keys, difference, caplog):
    panel = lcd.Panel(**keys)
    (notice,) = (message for message in caplog.messages if "format=2" in message)
    assert difference in notice

    caplog.clear()
    assert lcd.Panel(format=1, **keys).fields == panel.fields
    assert "format=2" not in caplog.text


@pytest.mark.parametrize(
    "keys",
    [
        {"pins": TWO_DIGITS},
        {"pins": TWO_DIGITS, "fields": {"main": {"points": {1: "P1", 2: "P2"}}}},
        {"pins": PREFIXED, "fields": {"main": {"digits": ["D1"]}}},
        {"pins": PREFIXED, "format": 2},
        {"glass": "vim878", "fields": {"main": {"size": [11, 17]}}},
    ],
)
def test_keywords_that_both_formats_read_alike_stay_quiet(keys, caplog):
    assert (len(lcd.Panel(**keys).fields), caplog.text) == (1, "")


@pytest.mark.parametrize("name", ["format1.toml", "format2.toml"])
def test_the_writer_migrates_without_loss(name, tmp_path):
    before = lcd.Panel.load(GLASS / name)
    (tmp_path / "new.toml").write_text(to_toml(before))
    after = lcd.Panel.load(tmp_path / "new.toml")
    assert tomllib.loads(to_toml(before))["format"] == 2
    for part in ("elements", "fields", "areas", "bars", "icons", "icon_groups", "glyphs"):
        assert getattr(after, part) == getattr(before, part)
    for index in range(len(before.elements)):
        assert list(layout_of(after).pixels(index)) == list(layout_of(before).pixels(index))


def test_thirteen_strokes_are_not_called_fourteen():
    with pytest.raises(lcd.PanelError, match=r"digits of 13 strokes.*\[kinds\]") as refusal:
        on_panel(lcd.Panel(pins=THIRTEEN))[0].write("1")
    assert "14" not in str(refusal.value)


@pytest.mark.parametrize("lettering", ["linux", "vim878", "vim828", "st"])
def test_a_lettering_that_does_not_fit_is_refused(lettering):
    with pytest.raises(lcd.PanelError, match="lettering: .* a stroke"):
        lcd.Panel(format=2, pins=THIRTEEN, lettering=lettering)


def test_format_1_only_warns_of_it(caplog):
    assert look(lcd.Panel(pins=THIRTEEN, lettering="vim878")) == ["8"]
    assert "no digit has a stroke N" in caplog.text


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"format": 3}, "from 1 to 2"),
        ({"fields": {"a": {"kind": "nope"}}}, r"no \[kinds.nope\]"),
        ({"kinds": {"k": {"A": ["A"]}}}, "unknown key 'kinds.k.A'"),
        ({"kinds": {"k": {}}}, "must make up the standard strokes"),
        ({"kinds": {"k": {"a": "A"}}, "fields": {"a": {"kind": "k"}}}, "stroke B, which the kind"),
        ({"fields": {"a": {"digits": [{"b": []}]}}}, "a stroke has no element"),
        ({"icons": {"both": ["P1", "P9"]}}, "icons.both: the glass has no element 'P9'"),
    ],
)
def test_mistakes(keys, message):
    with pytest.raises(lcd.PanelError, match=message):
        lcd.Panel(pins=TWO_DIGITS, **keys)
