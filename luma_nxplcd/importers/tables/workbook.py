"""Reads the pin table in an .xlsx, .xls or .ods file."""

import json
import os
import re
import subprocess
import sys
import unicodedata
from typing import NamedTuple

from ...errors import PanelError
from ...storage import bundled, extras, files, sheet_reader
from ...wording import brief, listing
from . import archive, formulas
from .grid import MAX_CELLS, TableCell, as_grid
from .markup import tidy
from .reading import NoTableError, TableReading, read_cells
from .text import read_text_table

_TIMEOUT_SECONDS = 30
_OUT_OF_MEMORY = re.compile(rb"memory allocation|MemoryError|capacity overflow")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?")


class _Sheet(NamedTuple):
    name: str
    is_hidden: bool
    first_line: int
    rows: list[list[str]]


def is_workbook(data: bytes) -> bool:
    """Judged by content, since a suffix may lie and standard input has none."""
    return data.startswith((files.ZIP_START, files.OLE_START))


def read_workbook(data: bytes) -> TableReading:
    """The table of the first sheet that has one. Its rows count as lines."""
    extras.require("python_calamine", "reading a workbook")
    is_archive = data.startswith(files.ZIP_START)
    failed_cells = archive.check_archive(data) if is_archive else formulas.failed_in_xls(data)
    sheets = [sheet for sheet in _load_sheets(data) if sheet.rows]
    if not sheets:
        raise PanelError("no pin table found; the workbook is empty")

    readings: dict[str, TableReading] = {}
    mistakes: dict[str, PanelError] = {}
    without_table: dict[str, PanelError] = {}
    for sheet in sorted(sheets, key=lambda sheet: sheet.is_hidden):
        try:
            readings[sheet.name] = _read_sheet(sheet)
        except NoTableError as error:
            without_table[sheet.name] = error
        except PanelError as error:
            mistakes[sheet.name] = error
    if not readings:
        name, first_error = next(iter((mistakes or without_table).items()))
        raise PanelError(f"{first_error} (sheet {brief(name)})")

    name, reading = next(iter(readings.items()))
    doubts = reading.doubts + _doubts_about_numbers(reading)
    others = [other for other in [*readings, *mistakes] if other != name]
    if others:
        doubts.append(
            f"The sheet {brief(name)} was read, but there is also a table on"
            f" {listing(map(brief, others), 'and')}. To read another, save it as a file of its own."
        )
    if failed_cells:
        doubts.append(formulas.doubt_about(failed_cells))
    return reading._replace(doubts=doubts)


def _load_sheets(data: bytes) -> list[_Sheet]:
    command = [sys.executable, *sheet_reader.PYTHON_ARGUMENTS, str(MAX_CELLS)]
    folders = [*filter(None, sys.path), str(bundled.PACKAGE.parent)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    try:
        result = subprocess.run(
            command, input=data, capture_output=True, env=environment, timeout=_TIMEOUT_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise PanelError("the workbook takes too long to read; save the table as CSV") from None
    except OSError as error:
        raise PanelError(
            f"cannot start Python to read the workbook: {error}; save the table as CSV"
        ) from error
    if result.returncode == sheet_reader.TOO_LARGE:
        raise archive.too_large()
    if result.returncode != 0:
        raise archive.too_large() if _OUT_OF_MEMORY.search(result.stderr) else archive.unreadable()
    try:
        return [_Sheet(**sheet) for sheet in json.loads(result.stdout)]
    except ValueError as error:
        raise archive.unreadable() from error


def _read_sheet(sheet: _Sheet) -> TableReading:
    rows = [[unicodedata.normalize("NFC", text) for text in row] for row in sheet.rows]
    if len(rows[0]) == 1:  # text that was pasted, and not split into columns
        lines = [""] * (sheet.first_line - 1) + [row[0] for row in rows]
        return read_text_table("\n".join(lines))
    grid = as_grid(
        [TableCell(tidy(text), line) for text in row]
        for line, row in enumerate(rows, start=sheet.first_line)
    )
    return read_cells(grid, "read cell by cell")


def _doubts_about_numbers(reading: TableReading) -> list[str]:
    numbers = [cell for cell in reading.table.filled_cells() if _NUMBER.fullmatch(cell.text)]
    if not numbers:
        return []
    shown = listing([f"{cell.text} (line {cell.line})" for cell in numbers], "and", 6)
    return [
        f"A bare number was taken as a name: {shown}. A spreadsheet makes numbers of names such"
        " as 1. and 2E1; if it did, format the cell as text and type the name again."
    ]
