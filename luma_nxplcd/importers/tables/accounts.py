"""Checks the wiring that was read against every cell that names an output or a COM.

A cell is accounted for if the wiring does what it says. How the table was read does not matter.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...errors import PanelError
from ...glass.file.cells import split_cell
from ...glass.file.wiring import default_outputs
from ...wording import listing
from . import labels
from .blocks import Block
from .columns import find_columns
from .grid import TableCell, TableRow, column_texts, name_cells
from .keys import PinTable, backplane_order

_MOST_PINS_OF_ONE_BACKPLANE = 2  # static glass often has it at both ends


class _Alias(NamedTuple):
    """A cell that gives one of the table's COMs a number."""

    cell: TableCell
    com: int  # counted from 0

    @property
    def number(self) -> int:
        """The one that it gives: 3 for "BP3", and for a bare "3"."""
        return (labels.coms_in(self.cell.text) or labels.numbers_in(self.cell.text))[-1]


def account_for_wiring(rows: Sequence[TableRow], blocks: list[Block], table: PinTable) -> list[str]:
    """The doubts about what was not used. ``rows`` have the cells that are outside the blocks."""
    _check_static(blocks, table)
    around = [cell for row in rows for cell in row if cell.text]
    doubts = []
    if outputs := [*_unused_outputs(blocks, table), *_outputs_among(around, table)]:
        doubts.append(
            f"The wiring does not follow {name_cells(outputs)}. If those are the chip's outputs,"
            " write one such as S7 for each pin, under the heading IC; if not, delete them."
        )
    if backplanes := [*_unused_coms(blocks, table), *_coms_among(around, blocks)]:
        doubts.append(
            f"The table was read with {table.com_count} COM(s), in a way that does not follow"
            f" {name_cells(backplanes)}. Give each COM a heading, and write the chip's backplane,"
            " such as BP0, beside its pin under the heading IC; delete what is neither."
        )
    return doubts


def _check_static(blocks: list[Block], table: PinTable) -> None:
    coms = {com for block in blocks for text in block.com_texts() for com in labels.coms_in(text)}
    if table.com_count == 1 and len(coms) > _MOST_PINS_OF_ONE_BACKPLANE:
        raise PanelError(
            f"line {blocks[0].line}: the table has the COMs {listing(sorted(coms), 'and')}, but"
            " does not say which one each element is on; give each COM a column, as in"
            " pin,COM1,COM2"
        )


def _unused_outputs(blocks: list[Block], table: PinTable) -> Iterator[TableCell]:
    """The cells that name another output than the one which their row was given, if any."""
    wired = table.outputs or default_outputs(table.cells)
    output_of = {tuple(row): labels.first_number(wired[pin]) for pin, row in table.cells.items()}
    for block in blocks:
        label = find_columns(block).label
        numbered = [] if table.outputs else _columns_like_outputs(block)
        for row in block.rows:
            if not block.has_elements(row):
                if label is not None and not labels.is_pin_or_com(row[label].text):  # a note
                    yield from _outputs_among([row[label]], table)
                continue
            output = output_of.get(tuple(block.com_cells(row)))
            for column in block.other_headings:
                named = labels.outputs_in(row[column].text)
                if column in numbered and not named:
                    named = labels.numbers_in(row[column].text)[-1:]
                if set(named) - {output} and not (column == label and table.outputs):
                    yield row[column]


def _columns_like_outputs(block: Block) -> list[int]:
    """Those that are headed so, or give each pin a number of its own, as "Address" may."""
    label = find_columns(block).label
    wired = [row for row in block.rows if block.has_elements(row)]
    columns = []
    for column, heading in block.other_headings.items():
        texts = column_texts(wired, column)
        is_numbered = len(set(texts)) == len(texts) and all(map(labels.NUMBER.fullmatch, texts))
        is_headed = labels.OUTPUT_HEADING.fullmatch(heading)
        if column == label:
            is_like = bool(is_headed and not labels.PIN_HEADING.fullmatch(heading))
        else:
            is_like = bool(is_headed or is_numbered) and not labels.COUNT_HEADING.fullmatch(heading)
        if is_like:
            columns.append(column)
    return columns


def _outputs_among(cells: list[TableCell], table: PinTable) -> list[TableCell]:
    """Icons are often called S1 and S2, and a drawing beside the table repeats their names."""
    names = {name for cell in table.filled_cells() for name in split_cell(cell.text)}
    return [cell for cell in cells if labels.outputs_in(cell.text) and cell.text not in names]


def _coms_among(cells: list[TableCell], blocks: list[Block]) -> list[TableCell]:
    """Those that name a COM beyond the last. The only one of static glass may be called COM1."""
    last = max(1, *(com for block in blocks for com in block.com_columns))
    return [cell for cell in cells if any(com > last for com in labels.coms_in(cell.text))]


def _unused_coms(blocks: list[Block], table: PinTable) -> Iterator[TableCell]:
    """The cells that name a COM which is not there, or which is wired otherwise."""
    beside_pins: dict[int, list[_Alias]] = defaultdict(list)  # by column
    on_pins: list[_Alias] = []
    for block in blocks:
        of_driver = _driver_columns(block)
        for row in block.rows:
            own = _com_of_row(block, row)
            for column in [*block.other_headings, *block.com_columns.values()]:
                cell = row[column]
                is_bare = column in of_driver and labels.NUMBER.fullmatch(cell.text)
                if own is not None and (is_bare or labels.coms_in(cell.text)):
                    aliases = beside_pins[column] if column in block.other_headings else on_pins
                    aliases.append(_Alias(cell, own))
                elif not block.com_columns.keys() >= set(labels.coms_in(cell.text)):
                    yield cell
    for aliases in [on_pins, *beside_pins.values(), *_aliases_in_headings(blocks)]:
        if not _agree(aliases, table):
            yield from (alias.cell for alias in aliases)


def _driver_columns(block: Block) -> list[int]:
    """Beside a backplane's pin, a bare number in these is one of the chip's backplanes."""
    columns = find_columns(block)
    return [
        column
        for column, heading in block.other_headings.items()
        if column != columns.label
        and (column == columns.output or labels.DRIVER_HEADING.fullmatch(heading))
    ]


def _aliases_in_headings(blocks: list[Block]) -> Iterator[list[_Alias]]:
    """A heading may say "COM1 (BP3)", or have a second line above it."""
    header_above = None
    for block in blocks:
        if not block.rows:
            header_above = block.header
            continue
        for header in filter(None, [block.header, header_above]):
            if max(block.com_columns.values()) < len(header):
                aliases = [_Alias(cell, com) for com, cell in enumerate(block.com_cells(header))]
                yield [alias for alias in aliases if labels.coms_in(alias.cell.text)]
        header_above = None


def _agree(aliases: list[_Alias], table: PinTable) -> bool:
    """They may be the glass's names for the COMs or the chip's, counted from 0 or from 1."""
    return any(
        all(alias.number == order[alias.com] + first for alias in aliases)
        for order in (range(table.com_count), backplane_order(table))
        for first in (0, 1)
    )


def _com_of_row(block: Block, row: TableRow) -> int | None:
    """The COM, counted from 0, whose own pin this row is."""
    if block.has_elements(row):
        return None
    for index, cell in enumerate(block.com_cells(row)):
        if not labels.is_empty(cell.text):
            return index
    coms, output = sorted(block.com_columns), find_columns(block).output
    for column in sorted(block.other_headings, key=lambda column: column == output):
        for com in labels.coms_in(row[column].text):
            if com in coms or len(coms) == 1:
                return coms.index(com) if com in coms else 0
    return None
