"""Tells how a table is laid out: with its pins as rows or as columns, and static or not."""

from .blocks import Block, split_into_blocks
from .columns import find_columns
from .grid import Grid, transpose
from .labels import is_stroke
from .reshape import label_diagonal


def find_blocks(grid: Grid) -> list[Block]:
    """The blocks of the table, with a row for each pin whichever way it was printed; or none.

    A row that names a backplane can pass for a header, but it has few pins under it. So every
    layout is tried, and the one that accounts for the most cells wins. This table has a header
    only when it is turned on its side:

    >>> from luma_nxplcd.importers.tables.grid import read_grid
    >>> [block] = find_blocks(read_grid('''pin, 1, 2
    ... COM1, 1A, 1C
    ... COM2, 1B, 1D'''))
    >>> [[cell.text for cell in row] for row in block.rows]
    [['1', '1A', '1B'], ['2', '1C', '1D']]
    """
    both_ways = (grid, transpose(grid))
    layouts = [split_into_blocks(rows, static) for static in (False, True) for rows in both_ways]
    best = max(layouts, key=_count_usable_cells)

    strokes = sum(is_stroke(cell.text) for row in grid for cell in row if cell.text)
    if _count_usable_cells(best) < max(strokes, 1):
        diagonals = [split_into_blocks(transpose(label_diagonal(rows))) for rows in both_ways]
        best = max([best, *diagonals], key=_count_usable_cells)
    return best if _count_usable_cells(best) else []


def _count_usable_cells(blocks: list[Block]) -> int:
    """The number of cells under COM labels, in the blocks that have pins."""
    with_pins = [block for block in blocks if find_columns(block).found]
    return sum(len(block.com_columns) * len(block.rows) for block in with_pins)
