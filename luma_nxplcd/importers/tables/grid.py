"""Cuts the text of a pin table into a rectangular grid of cells."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import PanelError
from ...glass.parts import MAX_ELEMENTS
from ...wording import brief, listing
from .markup import tidy

MAX_CELLS = 50 * MAX_ELEMENTS
_MOST_NAMED = 6
_MAX_BREAKS_IN_A_CELL = 2  # a heading may be wrapped


class TableCell(NamedTuple):
    """The tidied text of a cell, and its line in the file for error messages."""

    text: str
    line: int


TableRow = list[TableCell]
TableGrid = list[TableRow]


def read_grid(content: str, delimiter: str) -> TableGrid:
    r"""The rows that are not empty, padded to the same length.

    >>> grid = read_grid("Title\n\npin; COM1\n1;1A", ";")
    >>> [[cell.text for cell in row] for row in grid]
    [['Title', ''], ['pin', 'COM1'], ['1', '1A']]
    >>> grid[2][1]
    TableCell(text='1A', line=4)
    """
    return as_grid(_read_rows(content, delimiter))


def as_grid(rows: Iterable[TableRow]) -> TableGrid:
    """Those of the rows that are not empty, padded to the same length."""
    grid: TableGrid = []
    width = 0
    for row in rows:
        length = filled_length(row)
        if length:
            grid.append(row[:length])
            width = max(width, length)
        check_size(len(grid) * width)
    for row in grid:
        empty_cell = TableCell("", row[0].line)
        row.extend([empty_cell] * (width - len(row)))
    return grid


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise PanelError(f"the table is over the limit of {MAX_CELLS} cells; split it up")


def column_texts(rows: TableGrid, column: int) -> list[str]:
    """The texts in a column, without the blank ones."""
    return [row[column].text for row in rows if row[column].text]


def name_cells(cells: Iterable[TableCell]) -> str:
    """The first few, for a message: "'1A' (line 2) and '1B' (line 3)"."""
    ordered = sorted(dict.fromkeys(cells), key=lambda cell: cell.line)
    named = [f"{brief(cell.text)} (line {cell.line})" for cell in ordered]
    return listing(named, "and", _MOST_NAMED)


def filled_length(row: TableRow) -> int:
    """The length of a row without the blank cells at its end."""
    length = len(row)
    while length and not row[length - 1].text:
        length -= 1
    return length


def _read_rows(content: str, delimiter: str) -> Iterator[TableRow]:
    reader = csv.reader(io.StringIO(content), delimiter=delimiter, skipinitialspace=True)
    # A quotation mark that is left open takes the following lines into its cell.
    quotes_are_paired = content.count('"') % 2 == 0
    max_breaks = _MAX_BREAKS_IN_A_CELL if quotes_are_paired else 0
    try:
        for texts in reader:
            if any(text.count("\n") > max_breaks for text in texts):
                raise csv.Error("a quotation mark is not closed")
            yield [TableCell(tidy(text), reader.line_num) for text in texts]
    except csv.Error as error:
        raise PanelError(f"line {reader.line_num}: {error}; check the quotation marks") from None


def transpose(grid: TableGrid) -> TableGrid:
    """The grid on its side: each column becomes a row."""
    return [list(column) for column in zip(*grid, strict=True)]
