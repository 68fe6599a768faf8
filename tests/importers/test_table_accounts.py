"""A cell that names an output or a COM is followed, or it is a doubt or an error."""

import pytest

from luma_nxplcd import Panel, PanelError


@pytest.mark.parametrize(
    "text",
    [
        "|pad|MCU|COM1|COM2|\n|5|PB2 SEG12|7B|7C|\n|6|PB3 SEG3|oz|lb|",
        "RAM(SEG)     pad  COM1  COM2\n0x6 (SEG12)  5    7B    7C\n0x1 (SEG3)   6    oz    lb",
        "pad,5,6\nport,S12/P1,S3/P2\nCOM1,7B,oz\nCOM2,7C,lb",
        "pad,IC,alias,COM1,COM2\n5,S12,LCD_P12,7B,7C\n6,S3,LCD_P3,oz,lb",
    ],
)
def test_outputs_among_other_words(read, text):
    table = read(text)
    pins = {"5": ["7B", "7C"], "6": ["oz", "lb"]}
    assert (table.keys, table.doubts) == (
        {"pins": pins, "wiring": {"pins": {"5": "S12", "6": "S3"}}},
        [],
    )


def test_backplanes_among_other_words(read):
    table = read("pad,MCU,COM1,COM2\n1,A0 SEG0,7B,7C\n2,A1 COM1,COM1,\n3,A2 COM0,,COM2")
    assert (table.keys["wiring"], table.doubts) == ({"backplanes": [1, 0]}, [])


def test_outputs_in_the_last_column_with_no_heading(read):
    table = read("BP0,BP1,\n7B,7C,S12\n,oz,S3")
    assert (table.keys, table.doubts) == ({"pins": {"S3": ["", "oz"], "S12": ["7B", "7C"]}}, [])


@pytest.mark.parametrize("between", [",", "/", ", "])
def test_a_cell_that_lists_the_elements_of_a_pin(read, between):
    first, second = between.join(["7A", "7F", "7E"]), between.join(["7B", "7C"])
    table = read(f"pad\tSignal\n1\tCOM0\n2\tCOM1\n3\tCOM2\n4\t{first}\n5\t{second}")
    assert table.keys["pins"] == {"4": ["7A", "7F", "7E"], "5": ["7B", "7C", ""]}
    [doubt] = table.doubts
    assert f"COM0 to COM2, in order. The last COMs were left empty for {second!r}" in doubt


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("1;7B\n2;7C\n3;COM1\n4;COM2\n5;COM3\n6;COM4", "has the COMs 1, 2, 3 and 4"),
        ("1;7A (COM1)\n2;7B (COM2)\n3;7C (COM3)", "has the COMs 1, 2 and 3"),
        ("1;7A,7B,7C\n2;COM1\n3;COM2", "lists 3 names for 2 COMs"),
    ],
)
def test_several_coms_are_not_static_glass(read, rows, error):
    with pytest.raises(PanelError, match=error):
        read("pad;Segment\n" + rows)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("pad,name,board,COM1,COM2\n1,SEG0,SEG7,7B,7C", "'SEG7' (line 2)"),
        ("pad,board,COM1,COM2\n1,LCD_P37,7B,7C", "'LCD_P37' (line 2)"),
        ("Address (SEG),pad,COM1,COM2\n4,1,7B,7C", "'4' (line 2)"),
        ("pad,COM1,COM2,Adresse\n1,7B,7C,31\n2,oz,lb,27", "'31' (line 2) and '27' (line 3)"),
        ("SEG,COM1,COM2\n4,7B,7C", "'4' (line 2)"),
        ("pad,COM1,COM2\n1,7B,7C\nPad 1 is on SEG9", "'Pad 1 is on SEG9' (line 3)"),
        ("Pad 1 is on SEG9\npad,COM1,COM2\n1,7B,7C", "'Pad 1 is on SEG9' (line 1)"),
        ("pad COM1 COM2\n1 7B 7C // SEG9", "'// SEG9' (line 2)"),
        ("name,COM,pad,MCU\n7B,1,7,A0 SEG4\n7C,2,7,A0 SEG4", "'A0 SEG4' (line 2)"),
        (",BP1,BP0\npad,COM1,COM2\n1,7B,7C", "'BP1' (line 1)"),
        ("     BP1   BP0\npad  COM1  COM2\n1    7B    7C", "Line 1 has the COMs in another order"),
        ("pad,COM1 (BP1),COM2 (BP0)\n1,7B,7C", "'COM1 (BP1)' (line 1)"),
        ("pad,to,COM1,COM2\n1,,7B,7C\n2,BP1,COM1,\n3,BP0,,COM2", "'BP1' (line 3)"),
        ("pad,COM1,COM2\n1,7B,7C\n2,COM2,\n3,,COM1", "'COM2' (line 3)"),
        ("pad,COM1,COM2\n1,7B,7C\nCOM3 has only icons", "'COM3 has only icons' (line 3)"),
        ("pad,Segment\n1,7B\n2,7C\n3,COM1\n4,COM2", "'COM2' (line 5)"),
        ("pad,IC,COM1,COM2\n1,0,7B,7C\n2,1,COM1,\n3,0,,COM2", "'1' (line 3) and '0' (line 4)"),
        ("COMs 1 0  pad  5   6\n    COM1       7B  oz\n    COM2       7C  lb", "before 'pad'"),
    ],
)
def test_what_the_wiring_does_not_follow_is_a_doubt(read, text, cell):
    [doubt] = read(text).doubts
    assert cell in doubt


@pytest.mark.parametrize(
    "text",
    [
        ",BP0,BP1\npad,COM1,COM2\n1,7B,7C",
        "pad,COM1 (BP0),COM2 (BP1)\n1,7B,7C",
        "pad,to,COM1,COM2\n1,,7B,7C\n2,BP0,COM1,\n3,BP1,,COM2",
        "No.,pad,digit,COM1,COM2\n1,5,7,7B,7C\n2,6,7,7A,7D",
        "SEG,COM1,COM2\n0,7B,7C\n1,S1,S2",
        "LCD-S401M16KR, 4 COM 32 SEG\npad,COM1,COM2\n1,7B,7C",
        "pad,Segment\n1,COM1\n2,7B\n3,7C\n4,COM1",
        "pad,IC,COM1,COM2\n1,0,7B,7C\n2,0,COM1,\n3,1,,COM2",
    ],
)
def test_what_agrees_with_the_wiring_is_quiet(read, text):
    assert read(text).doubts == []


def test_a_digit_that_can_show_no_numeral_is_a_doubt(tmp_path):
    (path := tmp_path / "a.txt").write_text("pin  segments\n3    1F/1G/1E/1D\n4    1A/1B/1C/DP1")
    assert any("can show no numeral" in doubt.text for doubt in Panel.load(path).doubts)


def test_a_control_character_in_a_name_is_a_doubt(tmp_path):
    (path := tmp_path / "a.csv").write_text("pin,COM1,COM2\n1,1B,1C\n2,k\x07g,lb")
    panel = Panel.load(path)
    assert "k\x07g" in panel.names
    assert any("on line 3 has a control character" in doubt.text for doubt in panel.doubts)
