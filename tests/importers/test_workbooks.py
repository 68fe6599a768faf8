"""Pin tables in a spreadsheet's own file."""

import io
import random
import sys

import pytest

from luma_nxplcd import PanelError
from luma_nxplcd.importers.tables import read_pin_table
from tests.importers.workbooks import ods, xls, xlsx, zipped

ROWS = [["Glass of the scale"], ["pin", "COM1", "COM2"], [1.0, "7B", "7C"], [2, "", "µA"]]
KEYS = {"pins": {"1": ["7B", "7C"], "2": ["", "µA"]}}


@pytest.fixture
def read(tmp_path):
    def read(data):
        path = tmp_path / "glass.csv"  # the suffix does not count
        path.write_bytes(data)
        return read_pin_table(path)

    return read


def repeated(rows, columns, value='office:value-type="float" office:value="1"'):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" {value}/></table:table-row>'
    )


def pin_3(cell):
    return f'<row r="5"><c r="A5"><v>3</v></c>{cell}</row>'


@pytest.mark.parametrize("kind", [xlsx, xls, ods])
def test_each_kind(read, kind):
    assert read(kind(ROWS)) == (KEYS, {"1": 3, "2": 4}, [])


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(xlsx(ROWS))))
    assert read_pin_table(None).keys == KEYS


def test_text_that_was_pasted_into_one_column(read):
    assert read(xlsx([["pin COM1 COM2"], ["1 7B 7C"], ["2 -- µA"]])).keys == KEYS


def test_empty_cells_may_run_to_the_end_of_the_sheet(read):
    assert read(ods(ROWS, repeated(1_048_000, 1024, value=""))).keys == KEYS


def test_the_sheet_with_a_table_is_taken(read):
    cover = [["Order", 12]]
    assert read(xlsx(cover, [], ROWS)) == read(xlsx(ROWS))
    [doubt] = read(xlsx(cover, ROWS, ROWS)).doubts
    assert "'Page 2' was read, but there is also a table on 'Page 3'" in doubt
    with pytest.raises(PanelError, match="line 5: pin 1 is used twice.*sheet 'Page 2'"):
        read(xlsx(cover, [*ROWS, [1, "oz"]]))


def test_what_a_spreadsheet_made_of_a_name(read):
    with pytest.raises(PanelError, match="line 5: a spreadsheet has turned a name into '2024-"):
        read(xlsx(ROWS, more_rows=pin_3('<c r="B5" s="1"><v>45293</v></c>')))
    [doubt] = read(xlsx([*ROWS, [3, 7.0]])).doubts
    assert "A bare number was taken as a name: 7 (line 5)" in doubt


def ods_pin_3(attributes):
    return (
        '<table:table-row><table:table-cell office:value-type="float" office:value="3"/>'
        f'<table:table-cell table:formula="of:=A" {attributes}/></table:table-row>'
    )


def xls_formula(result):
    """For B5, by [MS-XLS] 2.4.127. The formula itself is the number 1."""
    return 0x06, bytes.fromhex(f"0400 0100 0000 {result} 0000 00000000 0300 1e0100")


ODS_ERROR = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
WITHOUT_RESULT = {
    "xlsx error": xlsx(ROWS, more_rows=pin_3('<c r="B5" t="e"><v>#NAME?</v></c>')),
    "xlsx no value": xlsx(ROWS, more_rows=pin_3('<c r="B5"><f>A1</f></c>')),
    "xlsx empty value": xlsx(ROWS, more_rows=pin_3('<c r="B5"><f>A1</f><v/></c>')),
    "ods error": ods(ROWS, ods_pin_3(ODS_ERROR)),
    "ods no value": ods(ROWS, ods_pin_3("")),
    "xls error": xls([*ROWS, [3]], more_records=[xls_formula("02001d000000ffff")]),
    "xls no value": xls([*ROWS, [3]], more_records=[xls_formula("030000000000ffff")]),
    "xls pasted error": xls([*ROWS, [3]], more_records=[(0x205, b"\4\0\1\0\0\0\x1d\1")]),
}


@pytest.mark.parametrize("kind", WITHOUT_RESULT)
def test_a_formula_without_a_result_is_a_doubt(read, kind):
    [doubt] = read(WITHOUT_RESULT[kind]).doubts
    assert "A formula failed in B5" in doubt


@pytest.mark.parametrize("name", ["oz", ""])
def test_a_calculated_formula_is_no_doubt(read, name):
    table = read(xlsx(ROWS, more_rows=pin_3(f'<c r="B5" t="str"><f>A1</f><v>{name}</v></c>')))
    assert (table.keys["pins"]["3"], table.doubts) == ([name, ""], [])


HUGE = {
    "zip bomb": lambda: zipped({"xl/sharedStrings.xml": " " * 21_000_000}),
    "last cell": lambda: xlsx(ROWS, more_rows='<row><c r="XFD1048576"><v>1</v></c></row>'),
    "repeated rows": lambda: ods(ROWS, repeated(1_000_000, 3)),
    "repeated columns": lambda: ods(ROWS, repeated(1, 10**9)),
    "far cell in .xls": lambda: xls(ROWS, far_cell=True),
}


@pytest.mark.parametrize("kind", HUGE)
def test_a_small_file_with_a_huge_sheet(read, kind):
    with pytest.raises(PanelError, match="over the limit"):
        read(HUGE[kind]())


@pytest.mark.parametrize("claimed_rows", [65_536, 10**8, 2**32 - 1])
def test_an_xls_file_that_claims_more_rows_than_it_has(read, claimed_rows):
    assert read(xls(ROWS, claimed_rows)).keys == KEYS


def test_another_kind_of_archive(read):
    with pytest.raises(PanelError, match="not a workbook"):
        read(zipped({"word/document.xml": "<document/>"}))


@pytest.mark.parametrize("kind", [xlsx, xls, ods])
def test_a_damaged_workbook_loads_or_raises_our_error(read, kind):
    chance = random.Random(1)
    for _ in range(8):
        data = bytearray(kind(ROWS))
        for _ in range(6):
            data[chance.randrange(4, min(len(data), 1800))] = chance.randrange(256)
        try:
            assert read(bytes(data)).keys["pins"]
        except PanelError as error:
            assert "glass.csv" in str(error)


def test_without_calamine(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(PanelError, match=r'pip install "\.\[workbooks\]"'):
        read(xlsx(ROWS))
