"""Unpacks cells that say several things: an output among other words, or all of a pin's names."""

import re

from ...errors import PanelError
from ...wording import brief
from . import labels
from .blocks import Block
from .columns import find_columns
from .grid import TableCell, TableRow, name_cells

_BETWEEN_NAMES = re.compile(r" ?[,;/] ?| ")


def with_plain_outputs(block: Block) -> Block:
    """Make SEG4 of "RA0 SEG4", in a block that names its outputs only so."""
    wired = [row for row in block.rows if block.has_elements(row)]
    if not wired or find_columns(block).output is not None:
        return block
    for column in block.other_headings:
        named = [labels.outputs_in(row[column].text, labels.SURE_OUTPUT_WORD) for row in wired]
        if all(len(outputs) == 1 for outputs in named):
            rows = [[*row[:column], _plain(row[column]), *row[column + 1 :]] for row in block.rows]
            return block._replace(rows=rows)
    return block


def _plain(cell: TableCell) -> TableCell:
    word = labels.SURE_OUTPUT_WORD.search(cell.text)
    if word:
        return cell._replace(text=f"S{word['number']}")
    word = labels.COM_WORD.search(cell.text)
    return cell._replace(text=f"BP{word['number']}") if word else cell


def spread_lists(blocks: list[Block]) -> tuple[list[Block], list[str]]:
    """Give each COM a column, where one cell lists a pin's elements. With the doubt that raises."""
    if any(len(block.com_columns) > 1 for block in blocks):
        return blocks, []
    numbers = [labels.com_number(cell.text) for block in blocks for cell in block.cells()]
    coms = sorted({number for number in numbers if number is not None})
    lists = [b.com_cells(row)[0] for b in blocks for row in b.rows if b.has_elements(row)]
    if len(coms) < 2 or not labels.mostly(_BETWEEN_NAMES.search, [cell.text for cell in lists]):
        return blocks, []

    doubt = f"The names in each cell were taken to be on COM{coms[0]} to COM{coms[-1]}, in order."
    if short := [cell for cell in lists if len(_BETWEEN_NAMES.split(cell.text)) < len(coms)]:
        doubt += f" The last COMs were left empty for {name_cells(short)}."
    doubt += " To state it, give each COM a column, as in pin,COM1,COM2."
    return [_spread(block, coms) for block in blocks], [doubt]


def _spread(block: Block, coms: list[int]) -> Block:
    """The new columns come after all of the grid's."""
    width = len(block.rows[0]) if block.rows else 0
    return block._replace(
        com_columns={com: width + index for index, com in enumerate(coms)},
        rows=[row + _under_coms(block.com_cells(row)[0], coms) for row in block.rows],
    )


def _under_coms(cell: TableCell, coms: list[int]) -> TableRow:
    if labels.COM.fullmatch(cell.text):
        texts = [cell.text if com == labels.com_number(cell.text) else "" for com in coms]
    else:
        texts = [] if labels.is_empty(cell.text) else _BETWEEN_NAMES.split(cell.text)
    if len(texts) > len(coms):
        raise PanelError(
            f"line {cell.line}: {brief(cell.text)} lists {len(texts)} names for {len(coms)} COMs;"
            " give each COM a column, as in pin,COM1,COM2"
        )
    texts += [""] * (len(coms) - len(texts))
    return [cell._replace(text=text) for text in texts]
