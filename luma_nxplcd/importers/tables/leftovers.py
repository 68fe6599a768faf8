"""Reports what looks like an element, but is not one in the table that was read."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...glass.file.cells import split_cell
from . import labels
from .blocks import Block
from .columns import find_columns
from .grid import TableCell, TableGrid, TableRow, name_cells
from .keys import PinTable
from .words import Line, is_padded

#: A RAM address or a port of a microcontroller: "0AH", "0x1F", "PC7", "P3.0".
_ADDRESS_OR_PORT = re.compile(r"[0-9a-f]{2}h|0x[0-9a-f]+|p[a-z]?\d+(\.\d)?", re.IGNORECASE)
_PORT = re.compile(r"[A-G]0\d")  # "A06": no digit is numbered so
_KNOWN_HEADINGS = (
    labels.PIN_HEADING,
    labels.DRIVER_HEADING,
    labels.SEGMENT_HEADING,
    labels.EXTRA_HEADING,
    labels.REMARK_HEADING,
)


def find_leftovers(
    grid: TableGrid, blocks: list[Block], table: PinTable, unread: Sequence[TableRow]
) -> list[str]:
    """One doubt for all such cells, or none. ``unread`` are lines that are not in the grid."""
    used = {cell for cells in table.cells.values() for cell in cells}
    explained: set[TableCell] = set()
    lost: list[TableCell] = []
    for block in blocks:
        lost += _lost_in(block, used)
        explained |= _explained_in(block)

    names = {name for cell in table.filled_cells() for name in split_cell(cell.text)}
    for row in grid:
        for cell in row:
            if cell.text and cell not in used and cell not in explained:
                words = [TableCell(word, cell.line) for word in cell.text.split()]
                lost += _new_strokes(words, names, least=min(len(words), 2))
    for row in unread:
        is_terse = len(row) == 1 or labels.is_pin(row[0].text)
        lost += _new_strokes(row, names, least=1 if is_terse else 2)
    if not lost:
        return []
    return [
        f"Left out for lack of a pin or a COM: {name_cells(lost)}. Move each element to its pin"
        " and its COM, and delete what is no element."
    ]


def parted_names(lines: list[Line], table: PinTable) -> list[str]:
    """A row with LOW BAT and an empty cell has a word for each column by chance."""
    names = {cell for cell in table.filled_cells() if cell.text.isalpha()}
    pairs = [
        TableCell(f"{left.text} {right.text}", left.line)
        for words in filter(is_padded, lines)
        for left, right in pairwise(words)
        if right.start - left.end == 1
        and {TableCell(left.text, left.line), TableCell(right.text, right.line)} <= names
    ]
    if not pairs:
        return []
    return [
        f"Taken as two names each: {name_cells(pairs)}. If that is one name, join its words with _;"
        " if not, put two spaces between them."
    ]


def _new_strokes(words: list[TableCell], names: set[str], least: int) -> list[TableCell]:
    """A drawing repeats the table's strokes, and a title may say "rev. 2B": neither counts."""
    strokes = [word for word in words if labels.is_stroke(word.text)]
    if labels.are_bits([word.text for word in strokes]):
        return []
    new = [word for word in strokes if word.text not in names and not _PORT.fullmatch(word.text)]
    return new if len(new) >= least and 3 * len(strokes) >= len(words) else []


def _explained_in(block: Block) -> set[TableCell]:
    """Under "Address", 1A is a number; and C2 under COM2 may mark that backplane's pin."""
    extras = [
        column
        for column, heading in block.other_headings.items()
        if labels.EXTRA_HEADING.fullmatch(heading) or labels.DRIVER_HEADING.fullmatch(heading)
    ]
    cells = {row[column] for row in block.rows for column in extras}
    for com, column in block.com_columns.items():
        cells.update(row[column] for row in block.rows if row[column].text == f"C{com}")
    return cells


def _lost_in(block: Block, used: set[TableCell]) -> list[TableCell]:
    """Names in a backplane's row, and in a column after the first COM with no known heading."""
    columns = find_columns(block)
    if columns.label is None:
        return []
    first_com, last_com = min(block.com_columns.values()), max(block.com_columns.values())
    unknown = [
        column
        for column, heading in block.other_headings.items()
        if column > first_com
        and column not in columns
        and (not heading or column <= last_com + 1)
        and not any(pattern.fullmatch(heading) for pattern in _KNOWN_HEADINGS)
    ]
    lost = []
    for row in block.rows:
        pin = row[columns.label].text
        if labels.is_pin(pin):
            lost += [row[column] for column in unknown if _may_be_name(row[column].text)]
        elif labels.COM.fullmatch(pin):
            cells = [cell for cell in block.com_cells(row) if cell not in used]
            lost += [cell for cell in cells if _may_be_name(cell.text)]
    return lost


def _may_be_name(text: str) -> bool:
    if labels.is_empty(text) or labels.is_pin_or_com(text):
        return False
    return not _ADDRESS_OR_PORT.fullmatch(text)
