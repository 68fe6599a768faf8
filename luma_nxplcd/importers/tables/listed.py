"""Turns a list with a line for each element into a table with a row for each pin.

>>> from luma_nxplcd.importers.tables.grid import read_grid
>>> grid = list_as_table(read_grid('''name, COM, pin
... 1A, 1, 7
... 1B, 2, 7''', ","))
>>> [[cell.text for cell in row] for row in grid]
[['pin', 'COM1', 'COM2'], ['7', '1A', '1B']]
"""

from typing import NamedTuple

from ...errors import PanelError
from ...wording import brief
from . import labels
from .grid import TableCell, TableGrid, TableRow, check_size, column_texts

_MAX_TITLE_ROWS = 20


class _ListColumns(NamedTuple):
    name: int
    com: int
    pins: list[int]  # the pin, the output, or both


def list_as_table(grid: TableGrid) -> TableGrid:
    """The table that a list describes. Any other grid is returned as it is."""
    for index, header in enumerate(grid[:_MAX_TITLE_ROWS]):
        coms = [column for column, cell in enumerate(header) if labels.COM.fullmatch(cell.text)]
        if len(coms) != 1 or labels.com_number(header[coms[0]].text) is not None:
            continue
        # A line with a single cell is a note, or a title within the list.
        rows = [row for row in grid[index + 1 :] if sum(bool(cell.text) for cell in row) > 1]
        columns = _find_columns(header, rows, coms[0])
        if columns:
            _check_no_lone_names(grid[index + 1 :], columns)
            return _pivot(header, rows, columns)
    return grid


def _com_of(text: str) -> int | None:
    return labels.first_number(text) if labels.NUMBER.fullmatch(text) else labels.com_number(text)


def _find_columns(header: TableRow, rows: TableGrid, com: int) -> _ListColumns | None:
    if not labels.mostly(lambda text: _com_of(text) is not None, [row[com].text for row in rows]):
        return None
    pins, names = [], []
    for column, heading in enumerate(header):
        texts = column_texts(rows, column)
        if column == com or not texts:
            continue
        if not labels.mostly(labels.is_pin, texts):
            names.append(column)
        elif not labels.EXTRA_HEADING.fullmatch(heading.text):
            pins.append(column)
    # "No." beside a better column just counts the lines.
    pins = [c for c in pins if not labels.COUNT_HEADING.fullmatch(header[c].text)] or pins
    if not pins or not names:
        return None

    def likeness(column: int) -> tuple[int, bool]:
        strokes = sum(labels.is_stroke(row[column].text) for row in rows)
        return strokes, labels.SEGMENT_HEADING.fullmatch(header[column].text) is not None

    return _ListColumns(max(names, key=likeness), com, pins)


def _check_no_lone_names(rows: TableGrid, columns: _ListColumns) -> None:
    for row in rows:
        name = row[columns.name]
        if labels.is_stroke(name.text) and not row[columns.com].text:
            raise _no_backplane(name)


def _no_backplane(name: TableCell) -> PanelError:
    return PanelError(
        f"line {name.line}: {brief(name.text)} has no backplane; write its number, such as 1"
    )


def _pivot(header: TableRow, rows: TableGrid, columns: _ListColumns) -> TableGrid:
    names: dict[tuple[str, ...], dict[int, TableCell]] = {}  # by pin, then by COM
    pin_cells: dict[tuple[str, ...], TableRow] = {}
    for row in rows:
        name, com = row[columns.name], _com_of(row[columns.com].text)
        if name.text == header[columns.name].text or labels.COM.fullmatch(name.text):
            continue  # the header again, or a backplane's own pin
        cells = [row[column] for column in columns.pins]
        pin = tuple(cell.text for cell in cells)
        pin_cells.setdefault(pin, cells)
        on_pin = names.setdefault(pin, {})
        if com is None:
            if labels.is_empty(name.text):
                continue
            raise _no_backplane(name)
        if com in on_pin:
            raise PanelError(
                f"line {name.line}: {brief(name.text)} has the same pin and backplane as"
                f" {brief(on_pin[com].text)}; correct one, or write tied names like 1B/1C"
            )
        on_pin[com] = name

    coms = sorted({com for on_pin in names.values() for com in on_pin})
    check_size(len(names) * (len(coms) + len(columns.pins)))
    line = header[0].line
    table = [[header[c] for c in columns.pins] + [TableCell(f"COM{com}", line) for com in coms]]
    for pin, on_pin in names.items():
        blank = TableCell("", pin_cells[pin][0].line)
        table.append(pin_cells[pin] + [on_pin.get(com, blank) for com in coms])
    return table
