"""Cuts a grid into blocks: a header with COM labels, and the rows under it.

Vendors wrap a long table into several blocks, side by side or one under the other. Here the
second COM1 shows that the header holds two, and the second "pin" shows where they meet:

>>> from luma_nxplcd.importers.tables.grid import read_grid
>>> grid = read_grid('''A title
... pin, COM1, COM2, pin, COM1, COM2
... 1,   1A,   1B,   3,   2A,   2B
... 2,   1C,   1D,   4,   2C,   2D''', ",")
>>> left, right = split_into_blocks(grid)
>>> left.com_columns, left.other_headings, len(left.rows)
({1: 1, 2: 2}, {0: 'pin'}, 2)
>>> right.com_columns, right.other_headings, len(right.rows)
({1: 4, 2: 5}, {3: 'pin'}, 2)
"""

from itertools import pairwise
from typing import NamedTuple

from .grid import TableCell, TableGrid, TableRow
from .labels import COM, PIN_HEADING, SEGMENT_HEADING, com_number, is_name, is_pin

_MAX_HEADINGS = 2000

ComColumns = dict[int, int]  # the column of each COM, by the COM's number


class Block(NamedTuple):
    """A header and the rows under it. Columns are counted from the left of the whole grid."""

    com_columns: ComColumns
    other_headings: dict[int, str]  # by column
    rows: list[TableRow]  # as wide as the grid
    header: TableRow
    repeat: TableCell | None  # the COM label that starts it, if straight after other COMs

    @property
    def line(self) -> int:
        return self.header[0].line

    def com_cells(self, row: TableRow) -> list[TableCell]:
        """The cells of a row that are under this block's COMs, the lowest COM first."""
        return [row[self.com_columns[com]] for com in sorted(self.com_columns)]

    def cells(self) -> list[TableCell]:
        """All that stands under this block's headings."""
        columns = [*self.other_headings, *self.com_columns.values()]
        return [row[column] for row in self.rows for column in columns]

    def has_elements(self, row: TableRow) -> bool:
        """Whether a row has more under the COMs than blanks and a backplane's label."""
        return any(is_name(cell.text) for cell in self.com_cells(row))

    def com_texts(self) -> list[str]:
        """All that stands under this block's COMs."""
        return [cell.text for row in self.rows for cell in self.com_cells(row)]


def split_into_blocks(grid: TableGrid, static: bool = False) -> list[Block]:
    """The blocks, in reading order. Rows above the first header are left out.

    Static glass has one backplane, which its table may not name. With ``static``, a heading
    such as "Segment" takes the place of the COM labels.
    """
    blocks: list[Block] = []
    current: list[Block] = []  # the blocks of the latest header
    for row in grid:
        started = _blocks_started_by(row, static) if _looks_like_header(row, static) else []
        if started and not _is_backplane_row(started, current):
            current = started
            blocks.extend(started)
        else:
            for block in current:
                block.rows.append(row)
    return blocks


def _looks_like_header(row: TableRow, static: bool) -> bool:
    """A header has a COM label and no pin."""
    if len(row) > _MAX_HEADINGS or any(is_pin(cell.text) for cell in row):
        return False
    label = SEGMENT_HEADING if static else COM
    texts = [cell.text for cell in row if cell.text]
    if not any(label.fullmatch(text) for text in texts):
        return False
    # "COM2,,COM2,," is that backplane's own row, with its name in the pin column.
    has_only_labels = all(label.fullmatch(text) for text in texts)
    has_several = len({com_number(text) for text in texts} - {None}) > 1
    return has_several or not (has_only_labels and row[0].text)


def _is_backplane_row(started: list[Block], current: list[Block]) -> bool:
    """Under several COMs, a row with one label ("?,,COM2,,") is that backplane's pin."""
    if not current:
        return False
    return len(current[0].com_columns) > 1 and len(started[0].com_columns) == 1


def _blocks_started_by(header: TableRow, static: bool) -> list[Block]:
    """The blocks that stand side by side in a header, as yet without rows."""
    groups = _group_coms(header, static)
    first_com_column = min(groups[0].values())
    leading_headings = [cell.text.lower() for cell in header[:first_com_column]]

    starts = [0]
    for left, right in pairwise(groups):
        gap = range(max(left.values()) + 1, min(right.values()))
        starts.append(_start_of_next_block(header, gap, leading_headings))
    ends = [*starts[1:], len(header)]

    blocks = []
    for com_columns, start, end in zip(groups, starts, ends, strict=True):
        other_headings = {
            column: header[column].text
            for column in range(start, end)
            if column not in com_columns.values()
        }
        follows_a_com = start > 0 and start in com_columns.values()
        repeat = header[start] if follows_a_com else None
        blocks.append(Block(com_columns, other_headings, [], header, repeat))
    return blocks


def _group_coms(header: TableRow, static: bool) -> list[ComColumns]:
    """The COM columns of each block. A COM that comes a second time starts the next block."""
    groups: list[ComColumns] = []
    for column, cell in enumerate(header):
        com = _com_number(cell.text, static)
        if com is None:
            continue
        if not groups or com in groups[-1]:
            groups.append({})
        groups[-1][com] = column
    return groups


def _com_number(heading: str, static: bool) -> int | None:
    """2 for "COM2", 0 for a backplane with no number, and None for any other heading."""
    if static:
        return 0 if SEGMENT_HEADING.fullmatch(heading) else None
    match = COM.fullmatch(heading)
    return int(match["number"] or 0) if match else None


def _start_of_next_block(header: TableRow, gap: range, leading_headings: list[str]) -> int:
    """The first column of a block, given the ``gap`` between its COMs and those on its left.

    It is taken to begin like the first block, which has ``leading_headings`` before its COMs.
    """
    first_com_column = gap.stop
    if not leading_headings or not gap:
        return first_com_column
    for column in gap:
        heading = header[column].text.lower()
        if heading and (heading in leading_headings or PIN_HEADING.fullmatch(heading)):
            return column
    return first_com_column - 1  # leaves one column for its pins
