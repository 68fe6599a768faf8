"""Glyph tables and bitmap fonts."""

import string

import pytest

import luma_nxplcd as lcd
from luma_nxplcd.glass.file.glyph_table import read_glyph_table
from luma_nxplcd.glass.parts import STROKES
from luma_nxplcd.storage.bundled import FONTS
from tests.support import emulated, pixels


@pytest.mark.parametrize("kind", STROKES)
def test_glyph_tables_are_complete(kind):
    table = read_glyph_table(FONTS / f"{kind}-segment.toml")
    assert set(table) >= {*map(chr, range(32, 127)), "°", "µ"}
    assert all(glyph and glyph <= set(STROKES[kind]) for c, glyph in table.items() if c != " ")
    distinct = string.digits + ("" if kind == 7 else string.ascii_uppercase.replace("O", ""))
    assert len({table[c] for c in distinct}) == len(distinct)


@pytest.mark.parametrize("name", ["5x7", "3x5"])
def test_bitmap_fonts_are_complete_and_pillow_reads_them_too(name):
    from PIL.BdfFontFile import BdfFontFile

    font = lcd.load_font(name)
    with (FONTS / f"{name}.bdf").open("rb") as file:
        glyphs = BdfFontFile(file).glyph
    wanted = [*map(chr, range(32, 127)), "°", "µ", *("äöüßÄÖÜéèàçñåø" if name == "5x7" else "")]
    for symbol in wanted:
        image = glyphs[ord(symbol)][3]
        assert pixels(font.draw(symbol).crop((0, 0, *image.size))) == pixels(image)


BDF = """STARTFONT 2.1
STARTCHAR box
ENCODING 9633
DWIDTH 4 0
BBX 2 2 1 -1
BITMAP
C0
40
ENDCHAR
ENDFONT
"""


def test_a_users_bdf_font(tmp_path):
    (tmp_path / "own.bdf").write_bytes(BDF.replace("\n", "\r\n").encode())
    panel = lcd.Panel(matrix={"m": {"columns": "S0-S9", "rows": "0-3"}}, font=tmp_path / "own.bdf")
    device, glass = emulated(panel=panel)
    device.write("□")
    assert glass.lit == {"m[1,0]", "m[2,0]", "m[2,1]"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("40\n", "", "line 2: BITMAP"),
        ("C0", "XY", "line 2"),
        ("BBX 2", "BBX 999", "BBX"),
        ("ENDFONT", "", "cut short"),
        ("START", "", "not a BDF"),
    ],
)
def test_a_broken_bdf_font(tmp_path, old, new, message):
    (tmp_path / "own.bdf").write_text(BDF.replace(old, new))
    with pytest.raises(lcd.PanelError, match=f"own.bdf.*{message}"):
        lcd.load_font(tmp_path / "own.bdf")


def font_with(tmp_path, head, code):
    text = BDF.replace("2.1\n", f"2.1\n{head}\n").replace("9633", str(code))
    (tmp_path / "own.bdf").write_text(text)
    return lcd.load_font(tmp_path / "own.bdf")


def properties(registry, encoding):
    return f'CHARSET_REGISTRY "{registry}"\nCHARSET_ENCODING "{encoding}"'


@pytest.mark.parametrize(
    ("head", "code", "character"),
    [
        (properties("KOI8", "R"), 0xF6, "Ж"),
        (properties("ISO8859", "2"), 0xA3, "Ł"),
        (properties("iso8859", "15"), 0xA4, "€"),
        (properties("ISO8859", "1"), 0xA4, "¤"),
        (properties("ISO8859", "1"), 0x20AC, "€"),
        (properties("microsoft", "cp1251"), 0xC6, "Ж"),
        (properties("IBM", "437"), 0xF8, "°"),
        (properties("JISX0201.1976", "0"), 0xB1, "ｱ"),
        (properties("JISX0208.1983", "0"), 0x2422, "あ"),
        (properties("GB2312.1980", "0"), 0x3021, "啊"),
        (properties("ISO10646", "1"), 0x416, "Ж"),
        ("FONT -misc-fixed-medium-r-normal--7-70-75-75-c-50-koi8-u", 0xA4, "є"),
    ],
)
def test_a_bdf_fonts_character_set(tmp_path, caplog, head, code, character):
    font = font_with(tmp_path, head, code)
    assert (sum(pixels(font.draw(character))), caplog.text) == (3, "")
    assert chr(code) == character or pixels(font.draw(chr(code))) == pixels(font.draw("\ufffd"))


@pytest.mark.parametrize("registry", ["FontSpecific", "zlib"])
def test_an_unknown_character_set_is_warned_about(tmp_path, caplog, registry):
    assert sum(pixels(font_with(tmp_path, properties(registry, "0"), 65).draw("A"))) == 3
    assert f"unknown character set '{registry}-0'" in caplog.text
