"""From the names and pins of a table to fields, with a warning for whatever may be wrong."""

import io
import re
import subprocess
import sys
import types

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.tools.cli import main
from tests.support import BUILT_IN, GLASS, ROOT, look, on_panel


def multiplexed(*spares, stroke="{n}{letter}", on_left_pin=False):
    """Two pins for each digit. The spare place, on the right one, has the given name."""
    lines = ["PIN,COM1,COM2,COM3,COM4"]
    for n, spare in enumerate(spares, 1):
        a, b, c, d, e, f, g = (stroke.format(n=n, letter=letter) for letter in "ABCDEFG")
        left, right = (spare, d) if on_left_pin else (d, spare)
        lines += [f"{2 * n - 1},{f},{g},{e},{left}", f"{2 * n},{a},{b},{c},{right}"]
    return "\n".join(lines)


def static(names):
    return "PIN,SEGMENT\n1,COM\n" + "\n".join(f"{n},{x}" for n, x in enumerate(names.split(), 2))


@pytest.fixture
def table(tmp_path):
    def save(text):
        (tmp_path / "glass.csv").write_text(text)
        return tmp_path / "glass.csv"

    return save


CLEAN = [
    (multiplexed("1DP", "2DP", ""), "8.8.8"),
    (multiplexed("P1", "P2", "kg"), "8.8.8"),
    (multiplexed("", "2.", ""), "88.8"),
    (multiplexed("", "2:", "", ""), "88:88"),
    (multiplexed("", "DP", ""), "88.8"),
    (multiplexed("D.P.", "", ""), "8.88"),
    (multiplexed("", "P2 (colon)", "", ""), "88:88"),
    (multiplexed("COL1", "", ""), "8:88"),
    (multiplexed("1P (point)", "S1 (minus)"), "-8.8"),
    (multiplexed("T1 (decimal point)", "- (minus)"), "-8.8"),
    (multiplexed("P1 (battery)", ""), "88"),
    (multiplexed("2.1DP", "", stroke="2.{n}{letter}"), "8.8"),
    (multiplexed("", "", "", "COL"), "88:88"),
    (multiplexed("", "DP1", "DP2", on_left_pin=True), "8.8.8"),
    (multiplexed("D1DP", "", stroke="D{n}{letter}"), "8.8"),
    (multiplexed("DP1", "", stroke="A{n}-{letter}"), "8.8"),
    (multiplexed("SEG_P1", "", stroke="SEG_{letter}{n}"), "8.8"),
    (multiplexed("DP", stroke="{letter}"), "8."),
    (static("1E 1D 1C DP1 2E 2D 2C 2B 2A 2F 2G 1B 1A 1F 1G"), "8.8"),
    (static("1A 1B 1C 1D 1E 1F 1G 1DP 2A 2B 2C 2D 2E 2F 2G 3A 3B 3C 3D 3E 3F 3G"), "8.88"),
    (
        "PIN,COM1,COM2,COM3,COM4\n"
        + "".join(
            f"{2 * n - 1},{n}A,{n}B,{n}C,{n}D\n{2 * n},{n}E,{n}F,{n}G,{n}DP\n" for n in (1, 2, 3)
        ),
        "8.8.8.",
    ),
]
NUMBERED_FROM_THE_RIGHT = "PIN,COM1,COM2,COM3,COM4\n" + "".join(
    f"{7 - 2 * n},{n}F,{n}G,{n}E,{n}D\n{8 - 2 * n},{n}A,{n}B,{n}C,\n" for n in (3, 2, 1)
)
DOUBTFUL = [
    (multiplexed("", "P1", "P2", ""), "88.8.8", "P1 and P2 are .* after digits 2 and 3"),
    (multiplexed("", "", "DOT1", ""), "888.8", "its name says after digit 1"),
    (multiplexed("DP1", "", "DP2"), "8.8.8", "DP2 is taken .* its pin says after digit 3"),
    (multiplexed("", "DP2", "DP3", on_left_pin=True), "8.8.8", "points after digits 1 and 2"),
    (multiplexed("DP1", "DP2", "", on_left_pin=True), "8.8.8", "its pin says before digit 1"),
    (multiplexed("1H", "2H"), "8.8.", "1H and 2H are taken as the points"),
    (multiplexed("1H", "2H", "3J"), "888", "1H and 2H may be points, but are not used"),
    (multiplexed("", "COL2", "", "") + "\n9,COL,,,", "88:88", "COL may be a colon"),
    (multiplexed("COL2", "COL", "", ""), "88:88", "COL2 may be a colon"),
    (multiplexed("P1", "P7", "P8"), "888", "P1 and P7 may be points, but are not used"),
    (multiplexed("", "COL1", "", "COL2", "", ""), "88:88:88", "colons after digits 2 and 4"),
    (multiplexed("", "", "", "", "", "COL"), "888:888", "its pin does not tell"),
    (multiplexed("", "") + "\n9,P1,,,", "8.8", "it could be an icon"),
    (multiplexed("", "") + "\n9,DP,,,", "88", "DP may be a point"),
    (multiplexed("", "", "", "") + "\n9,COL0,oz,COL,", "88:88", "COL0 may be a colon"),
    (multiplexed("", "", "", "") + "\n9,COL,COL1,,", "88:88", "COL1 may be a colon"),
    (multiplexed("2COL", "", ""), "88:8", "its pin says after digit 1"),
    (multiplexed("COL0", "", on_left_pin=True), "88", "COL0 may be a colon"),
    (multiplexed("NEG", ""), "88", "NEG may be the minus sign"),
    (multiplexed("", "") + "\n5,3B,3C,,", "888", "Digit 3 is a half digit"),
    (multiplexed("", "", "").replace("2A", "X").replace("2F,2G,2E", ",,"), "88", "2 is left out"),
    (
        static("DP1 1E 1D 1C DP2 2E 2D 2C 2B 2A 2F 2G 1B 1A 1F 1G"),
        "8.8",
        "DP2 is taken as the point after digit 1",
    ),
    (static("A1 B1 C1 D1 A2 B2 C2 D2"), "88", "lacks several strokes"),
    (multiplexed(".0", ""), "8.8", "no digit has its number; its pin says after digit 1"),
    (NUMBERED_FROM_THE_RIGHT, "888", "its pins say rightmost"),
]


@pytest.mark.parametrize(("text", "reads"), CLEAN)
def test_a_clean_table_stays_quiet(text, reads, table, caplog):
    assert (look(lcd.Panel.load(table(text))), caplog.text) == ([reads], "")


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_panels_are_in_no_doubt(name):
    assert lcd.Panel.load(name).doubts == []


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_stored_fields_of_a_built_in_panel_are_those_guessed(name):
    guessed = lcd.Panel(glass=name)
    assert (lcd.Panel.load(name).stated_fields, guessed.doubts) == (guessed.stated_fields, [])


def test_built_in_panels_load_no_guessing_importer_or_artwork():
    program = f"""
import sys, luma_nxplcd
for name in {list(BUILT_IN)}:
    luma_nxplcd.Panel.load(name)
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert re.findall(r"luma_nxplcd\.\S*(?:guess|importers|artwork)\S*", loaded) == []


@pytest.mark.parametrize("name", ["s401m16kr", "h4235_line", "xygax_seg_i2c", "vim878", "gh08172t"])
def test_real_tables_are_in_no_doubt(name):
    lettering = {"vim878": "vim878", "gh08172t": "st"}.get(name)
    assert lcd.Panel(glass=GLASS / f"{name}.csv", lettering=lettering).doubts == []


@pytest.mark.parametrize(("text", "reads", "doubt"), DOUBTFUL)
def test_a_doubt_is_one_warning_that_import_cures(text, reads, doubt, table, caplog, tmp_path):
    panel = lcd.Panel.load(table(text))
    (warning,) = caplog.messages
    assert look(panel) == [reads]
    assert re.search(f"(?s){doubt}.*under \\[fields.main\\].*nxplcd panel import", warning)

    caplog.clear()
    assert main(["panel", "import", str(table(text)), str(tmp_path / "glass.toml")]) == 0
    assert re.search(r"# Doubt: .*\n(#.*\n)*\w+ = ", (tmp_path / "glass.toml").read_text())
    assert (lcd.Panel.load(tmp_path / "glass.toml").fields, caplog.text) == (panel.fields, "")


def test_a_half_digit_with_the_highest_number_is_leftmost():
    device, glass = on_panel(GLASS / "vim332.csv")
    device.write(-1.111)
    assert glass.lit == {"MINUS", "4DP"} | {f"{n}{letter}" for n in "1234" for letter in "BC"}


def test_each_prefix_is_a_field(table):
    lower = multiplexed("", "", "", stroke="B{n}{letter}").replace("\n", "\n1").partition("\n")[2]
    panel = lcd.Panel.load(table(multiplexed("", "", stroke="A{n}{letter}") + "\n" + lower))
    assert (list(panel.fields), look(panel)) == (["a", "b"], ["88", "888"])


def test_each_row_is_a_field(table):
    lower = multiplexed("", stroke="2-{n}{letter}").replace("\n", "\n1").partition("\n")[2]
    panel = lcd.Panel.load(table(multiplexed("", "", stroke="1-{n}{letter}") + "\n" + lower))
    assert (list(panel.fields), look(panel)) == (["row1", "row2"], ["88", "8"])


@pytest.mark.parametrize(
    "text",
    [
        multiplexed("", "", stroke="hour {n} {letter} bar"),
        multiplexed("", stroke="tens_{letter}"),
        multiplexed("", stroke="{n}{letter} (red)"),
        "PIN,COM1,COM2,COM3\n1,1A,1F,1E\n2,2A,2F,2E",
    ],
)
def test_names_that_almost_form_digits_are_a_doubt(text, table, capsys):
    [doubt] = lcd.Panel.load(table(text)).doubts
    assert doubt.text.startswith("Named like the strokes of a digit")
    assert main(["panel", "import", str(table(text))]) == 0
    assert "# Doubt: Named like" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("stroke", "is_doubted"),
    [("2D", True), ("1G", True), ("3F", True), ("1F", False), ("3G", False)],
)
def test_a_digit_that_lacks_one_stroke(table, stroke, is_doubted):
    doubts = lcd.Panel.load(table(multiplexed("", "", "").replace(stroke, "T1"))).doubts
    told = f"digit {stroke[0]} has no stroke {stroke[1]}"
    assert [told in doubt.text for doubt in doubts] == [True] * is_doubted


def test_marks_with_like_evidence_share_a_sentence(table):
    [doubt] = lcd.Panel.load(table(multiplexed(*(f"{n}H" for n in range(1, 7))))).doubts
    assert doubt.text.startswith(
        "1H, 2H, 3H, 4H, 5H and 6H are taken as the points after digits 1, 2, 3, 4, 5 and 6:"
        " they could also be eighth strokes. If that is wrong"
    )


@pytest.mark.parametrize("action", ["check", "show"])
def test_the_tools_list_the_doubts(action, table, capsys, caplog):
    assert main(["panel", action, str(table(multiplexed("NEG", "")))]) == 0
    assert ("Doubt: NEG may be" in capsys.readouterr().out, caplog.text) == (True, "")


def test_import_from_standard_input_in_a_legacy_code_page(monkeypatch, capsys):
    data = multiplexed("кг").encode("cp1251")
    monkeypatch.setattr("sys.stdin", types.SimpleNamespace(buffer=io.BytesIO(data)))
    assert main(["panel", "import", "-", "--encoding", "cp1251"]) == 0
    assert '"1C", "кг"]' in capsys.readouterr().out


def test_lost_decimals_are_told_once(table, caplog):
    device, _ = on_panel(table(multiplexed("T1", "")))
    device.write(2.0)
    device.write(12.4)  # there is no room for that decimal, point or not
    assert caplog.text == ""
    device.write(1.4)
    device.number(1.5)
    (warning,) = caplog.messages
    assert re.match("1.4 loses its decimals.*It may be T1", warning)


def test_text_that_lacks_a_colon_says_so(table):
    with pytest.raises(lcd.ArgumentError, match="it has no colon"):
        on_panel(table(multiplexed("", "")))[0].write("1:2")
