"""TOML panels, and panels built in Python."""

import re
import tomllib
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from luma.core.render import canvas

import luma_nxplcd as lcd
from luma_nxplcd.glass.parts import STROKES
from luma_nxplcd.storage.bundled import PANELS as FOLDER
from luma_nxplcd.tools.cli import main
from tests.support import BUILT_IN, GLASS, emulated, on_panel, picture, showing, strokes

FORMAT_1 = GLASS / "format1.toml"


@pytest.fixture
def load(tmp_path):
    def load(content, encoding="utf-8"):
        (tmp_path / "glass.toml").write_bytes(content.encode(encoding))
        return lcd.Panel.load(tmp_path / "glass.toml")

    return load


def outputs(glass, width):
    return {divmod(n, width)[::-1] for n, on in enumerate(showing(glass)) if on}


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_panels_name_their_source_and_what_is_inferred(name):
    panel = lcd.Panel.load(name)
    assert panel.source
    assert re.search("Inferred|Assumed", panel.notes)


def test_a_file_of_format_1_with_every_key_opens_whole():
    device, glass = emulated(panel=FORMAT_1)
    device.write("-1:7.")
    device.write("A", "letter")
    device.write("|", "text")
    device.icons["bell"] = True
    device.bars["level"] = 0.5
    digits = {"NEG", "2B", "2C", "SEP", "PT", "T1", "L1"} | strokes(1, "ABCF")
    assert glass.lit == digits | {"X1", "X2"} | {f"text[1,{y}]" for y in range(5)}
    assert outputs(glass, 44) >= {(8, 7), (38, 0), (38, 4)}
    assert (device.panel.threshold, device.size) == (1.1, (44, 45))


def test_a_built_in_glass_is_rewired_in_a_few_lines(load):
    panel = load("""format = 1
        glass = "vim878"
        [wiring]
        backplanes = [3, 2, 1, 0]
        chip = 1
        pins = { 1-36 = "S40-S9", 2 = "S50" }
        """)
    device, glass = emulated("pca8534a", panel=panel)
    device.light(["1D", "1I", "1H"])
    assert outputs(glass, 120) == {(100, 3), (110, 0), (69, 0)}
    device.write("X")
    assert glass.lit == strokes(1, "HJLN")


def test_rewiring_keeps_the_rest_of_a_modules_wiring():
    device, glass = on_panel(lcd.Panel(glass="gdc0689", wiring={"pins": {1: 30}}))
    device.light(["1D", "5F"])
    assert outputs(glass, 60) == {(30, 0), (24, 0)}


@pytest.mark.parametrize(
    ("lettering", "letters"),
    [
        ("linux", "G1 G2 H I J K L M"),
        ("vim878", "G K H I J N M L"),
        ("vim828", "G K H I J L M N"),
        ("st", "G M H J K Q P N"),
        (dict(zip(STROKES[14][6:], "PKGHJNML", strict=True)), "P K G H J N M L"),
    ],
)
def test_letterings(lettering, letters):
    g1, g2, h, i, j, k, l, m = letters.split()  # noqa: E741
    pins = {n: f"1{letter}" for n, letter in enumerate([*"ABCDEF", *letters.split()])}
    device, glass = on_panel(lcd.Panel(pins=pins, lettering=lettering))
    for text, lit in {
        "/": [j, k],
        "\\": [h, m],
        "'": [i],
        "r": ["E", g1],
        "-": [g1, g2],
        "i": [l],
    }.items():
        device.write(text)
        assert glass.lit == strokes(1, lit)


def test_changing_one_field_keeps_the_others():
    device, glass = on_panel(lcd.Panel(glass="gdc0689", fields={"top": {"digits": [4, 3, 2, 1]}}))
    device.write(1, "top")
    device.write("11:1", "bottom")
    assert glass.lit == {"COL2"}.union(*(strokes(n, "BC") for n in (4, 5, 6, 7)))


def test_a_half_digit_with_an_odd_name():
    pins = dict(enumerate(["K", "DP1", *strokes(1, "ABCDEFG")]))
    field = {"digits": [{"b": "K", "c": "K"}, 1], "points": {"K": "DP1"}}
    device, glass = on_panel(lcd.Panel(pins=pins, fields={"main": field}))
    device.write(1.1)
    assert glass.lit == {"K", "DP1", "1B", "1C"}


def test_sixteen_segments():
    pins = {n: f"1{stroke}" for n, stroke in enumerate(STROKES[16])}
    device, glass = on_panel(lcd.Panel(pins=pins, lettering="linux", glyphs={"7": "a b"}))
    device.write("[")
    assert glass.lit == strokes(1, ["a2", "d2", "i", "l"])
    device.write("7")
    assert glass.lit == strokes(1, ["a1", "a2", "b"])


@pytest.mark.parametrize(
    ("area", "size", "pixel", "output"),
    [
        ({"columns": "S39-S0", "rows": "BP7-BP0"}, (40, 8), (1, 2), (38, 5)),
        ({"columns": ["S0-S8/2", "S9-S1/2"], "rows": [0, 2, 1, 3]}, (10, 4), (6, 1), (7, 2)),
        ({"columns": "S0-S19", "rows": "0-6", "cell": [5, 7]}, (23, 7), (6, 6), (5, 6)),
    ],
)
def test_matrix_wiring(area, size, pixel, output):
    device, glass = emulated(panel=lcd.Panel(matrix={"dots": area}))
    device.display(picture(size, pixel))
    assert outputs(glass, 44) == {output}


def test_dots_by_name():
    area = {"dots": [["D", "A"], ["", "C"]]}
    device, glass = emulated(
        panel=lcd.Panel(pins={1: ["A", ""], 2: ["C", "D"]}, matrix={"m": area})
    )
    device.display(picture((2, 2), (0, 0), (0, 1), (1, 1)))
    assert glass.lit == {"D", "C"}


@pytest.mark.parametrize(("view", "icons"), [(None, set()), ("matrix", {"BELL"})])
def test_character_cells_beside_icons(view, icons):
    area = {"columns": "S0-S9", "rows": "BP0-BP6", "cell": [5, 7]}
    panel = lcd.Panel(pins={"S0": [""] * 7 + ["BELL"]}, matrix={"c": area})
    device, glass = emulated(panel=panel, view=view)
    device.icons["bell"] = True
    with canvas(device) as draw:
        draw.text((0, 0), "||", font=device.font, fill=1)
    assert glass.lit == icons | {f"c[{x},{y}]" for x in (2, 7) for y in range(7)}


BASE = 'format = 1\nglass = "s401m16kr"\n'


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_as_windows_saves_it(load, encoding):
    content = (BASE + '[icons]\nCOL = "µ"').replace("\n", "\r\n")
    assert list(load(content, encoding).labels.values()) == ["µ"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('glass = "vim878"', "begin with: format = 2"),
        ("format = 3", "upgrade"),
        ("format = 1", "no elements"),
        ("format = 1\nglass = vim878", "line 2"),
        ('format = 1\nglass = "glass.toml"', "circle"),
        ('format = 1\nglass = "missing.csv"', "cannot read"),
        ('format = 1\nglass = "vim878"\nlettering = "st"', "stroke I, which this lettering lacks"),
        (BASE + 'letering = "st"', "unknown key 'letering'; did you mean 'lettering'"),
        (BASE + "threshold = 50", "threshold must be from"),
        (BASE + "[fields.a]\ndigit = [1]", "'fields.a.digit'; did you mean 'digits'"),
        (BASE + "[fields.a]\ndigits = [1, 5]", "fields.a.digits: there is no digit 5"),
        (BASE + '[fields.a]\ncolons = { 2 = "CL" }', "fields.a.colons.2: .*did you mean 'COL'"),
        (BASE + "[fields.a]\nat = [2040, 0]", "over the limit of 2048"),
        (BASE + '[wiring.pins]\n5 = "S1"', "pin 5 .* and pin 6 .* both on S1"),
        (BASE + '[wiring.pins]\n5-12 = "S0-S3"', "8 segment pins cannot go to 4"),
        (BASE + '[wiring.pins]\n1 = "S9"', "no such segment pin"),
        (BASE + "[wiring]\nbackplanes = [0, 1, 1, 2]", "each once"),
        (BASE + "[wiring]\nbackplanes = [4, 3, 2, 1]", "count from 0"),
        (BASE + "[wiring]\nbackplanes = [1, 0]", "has 4 COMs"),
        (BASE + '[pins]\n13 = ["X"]', "has 1 entries but"),
        (BASE + '[pins]\n13 = ["1A", "", "", ""]', "'1A' is on pin 6 and again on pin 13"),
        (BASE + '[glyphs]\n7 = "abc"', "no stroke 'abc'; put spaces"),
        (BASE + '[bars]\nlevel = "COL"', "bars.level must be a list"),
        (BASE + "[shapes]\nCOL = { at = [0, 0], size = [2000, 2000] }", "make them smaller"),
        (BASE + "[shapes]\nCOL.polygon = [[0, 0], [1, 1]]", "a polygon is like"),
        (BASE + '[matrix.m]\ncolumns = "S0-S9"\nrows = [0]', "both on S0"),
        (BASE + '[matrix.m]\ncolumns = "S20-S99999"\nrows = [0]', "over the limit"),
    ],
)
def test_a_mistake_names_its_file_key_and_fix(load, content, message):
    with pytest.raises(lcd.PanelError, match=f"glass.toml.*{message}"):
        load(content)


@pytest.mark.parametrize("source", [*BUILT_IN, *sorted(GLASS.glob("*.csv"))], ids=str)
def test_import_loses_nothing(source, tmp_path):
    assert main(["panel", "import", str(source), str(tmp_path / "out.toml")]) == 0
    before, after = lcd.Panel.load(source), lcd.Panel.load(tmp_path / "out.toml")
    for part in ("elements", "fields", "bars", "icons", "mux"):
        assert getattr(before, part) == getattr(after, part)


def test_names_stay_text_in_svg_toml_and_the_terminal(tmp_path, capsys):
    names = ["<b>&amp;", 'a"]\\x', "=1+1", "\u202eab"]
    quoted = (name.replace('"', '""') for name in names)
    table = tmp_path / "glass.csv"
    table.write_text("pin,COM1\n" + "".join(f'{n},"{q}"\n' for n, q in enumerate(quoted)))
    assert main(["panel", "show", str(table), "--save", str(tmp_path / "a.svg")]) == 0
    assert not {"\x1b", "\u202e"} & set(capsys.readouterr().out)
    texts = {node.text for node in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {"<b>&amp;", "\\u202eab"} <= texts
    assert main(["panel", "import", str(table)]) == 0
    assert [row[0] for row in tomllib.loads(capsys.readouterr().out)["pins"].values()] == names


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toml", 'format = 2\n[pins]\n1 = ["\\u001b[2J"]'),
        ("a.csv", "pin,COM1,COM2\n1,k\x1bg,\x9fb"),
    ],
)
def test_a_stored_name_with_a_control_character_makes_a_valid_svg(tmp_path, capsys, name, text):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    assert main(["panel", "show", str(path), "--save", str(svg := tmp_path / "a.svg")]) == 0
    assert "\\x1b" in "".join(ElementTree.parse(svg).getroot().itertext())
    assert main(["panel", "show", str(svg)]) == 0
    assert "\x1b" not in "".join(capsys.readouterr())


DOCUMENTS = [p.read_text() for p in (FORMAT_1, GLASS / "format2.toml", FOLDER / "gdc0689.toml")]
JUNK = [
    "0",
    "-1",
    "99999",
    "1.5",
    "nan",
    "true",
    '""',
    '"1A"',
    '"S0-S9"',
    "[]",
    "[[]]",
    "{}",
    "[1, 2]",
    "{ a = 1 }",
    "1979-05-27",
    '"\\u0000"',
]
VALUE = re.compile(r'"[^"\n]*"|\b\d+\b|(?<== )[\[{].*[\]}]$', re.MULTILINE)


@settings(max_examples=600)
@given(
    st.sampled_from(DOCUMENTS),
    st.lists(st.tuples(st.integers(0, 9999), st.sampled_from(JUNK)), min_size=1, max_size=2),
    st.booleans(),
)
@pytest.mark.slow
def test_a_mutated_file_loads_or_raises_our_error(load, content, edits, whole_value):
    content = content.replace('"format1_glyphs.toml"', f"'{GLASS / 'format1_glyphs.toml'}'")
    for number, junk in edits:
        spots = list(
            VALUE.finditer(content) if whole_value else re.finditer(r'"[^"\n]*"|\w+', content)
        )
        start, end = spots[number * 7919 % len(spots)].span()
        content = content[:start] + junk + content[end:]
    try:
        device, glass = emulated(panel=load(content))
    except lcd.PanelError as error:
        assert str(error)
    else:
        with canvas(device) as draw:
            draw.rectangle(device.bounding_box, fill=1)
        assert glass.lit == set(device.panel.names)
        assert glass.image()
