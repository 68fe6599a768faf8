"""Builds the smallest workbooks that calamine reads. A sheet is a list of rows."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

_END_OF_CHAIN, _FREE, _TABLE_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def xlsx(*sheets, more_rows=""):
    """``more_rows`` is XML that ends each sheet. Its style 1 is a date."""
    listed = links = ""
    members = {}
    for number, rows in enumerate(sheets, start=1):
        listed += f'<sheet name="Page {number}" sheetId="{number}" r:id="r{number}"/>'
        links += (
            f'<Relationship Id="r{number}" Target="worksheets/{number}.xml" Type="http://schemas'
            '.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>'
        )
        body = "".join(_xlsx_row(line, row) for line, row in enumerate(rows, start=1))
        members[f"xl/worksheets/{number}.xml"] = (
            f"<worksheet><sheetData>{body}{more_rows}</sheetData></worksheet>"
        )
    members["_rels/.rels"] = (
        '<Relationships><Relationship Id="r" Target="xl/workbook.xml" Type="http://schemas'
        '.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>'
    )
    members["xl/workbook.xml"] = (
        '<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">'
        f"<sheets>{listed}</sheets></workbook>"
    )
    members["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    members["xl/styles.xml"] = (
        '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>'
    )
    return zipped(members)


def _xlsx_row(line, row):
    cells = ""
    for letter, value in zip("ABCDEFGH", row, strict=False):
        if isinstance(value, str):
            cells += f'<c r="{letter}{line}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        else:
            cells += f'<c r="{letter}{line}"><v>{value}</v></c>'
    return f'<row r="{line}">{cells}</row>'


def ods(rows, more_rows=""):
    body = "".join(f"<table:table-row>{''.join(map(_ods_cell, r))}</table:table-row>" for r in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": '<office:document-content><table:table table:name="Page 1">'
            f"{body}{more_rows}</table:table></office:document-content>",
        }
    )


def _ods_cell(value):
    if not isinstance(value, str):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    text = f"<text:p>{escape(value)}</text:p>"
    return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'


def xls(rows, claimed_rows=None, far_cell=False, more_records=()):
    """BIFF8 records in a compound file."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def start(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def front(sheet_offset):
        return start(5) + record(0x85, struct.pack("<IHBB", sheet_offset, 0, 1, 0) + b"A") + end

    end = record(0x0A)
    sheet = start(0x10) + record(0x200, struct.pack("<IIHH2x", 0, claimed_rows or len(rows), 0, 8))
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            place = struct.pack("<HHH", line, column, 0)
            if isinstance(value, str):
                text = struct.pack("<HB", len(value), 1) + value.encode("utf-16-le")
                sheet += record(0x204, place + text)
            else:
                sheet += record(0x203, place + struct.pack("<d", value))
    sheet += b"".join(record(kind, body) for kind, body in more_records)
    if far_cell:
        sheet += record(0x203, struct.pack("<HHHd", 0xFFFF, 0xFF, 0, 1))
    return _compound_file(front(len(front(0))) + sheet + end)


def _compound_file(stream):
    """A header, the table of sectors, the directory, and eight sectors for the stream."""

    def entry(name, kind, child, first_sector, size):
        spelled = (name + "\0").encode("utf-16-le")
        fields = (spelled, len(spelled), kind, 1, _FREE, _FREE, child, first_sector, size)
        return struct.pack("<64sHBBIII36xIQ", *fields)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x10I",
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        0,
        1,
        1,
        0,
        4096,
        _END_OF_CHAIN,
        0,
        _END_OF_CHAIN,
        0,
        0,
    )
    chain = struct.pack("<10I", _TABLE_SECTOR, _END_OF_CHAIN, *range(3, 10), _END_OF_CHAIN)
    directory = entry("Root Entry", 5, 1, _END_OF_CHAIN, 0) + entry("Workbook", 2, _FREE, 2, 4096)
    sectors = [header.ljust(512, b"\xff"), chain.ljust(512, b"\xff"), directory.ljust(512, b"\0")]
    return b"".join(sectors) + stream.ljust(4096, b"\0")
