"""Reads the pins of a pin table, and refuses what cannot be meant."""

from typing import NamedTuple

from ...errors import PanelError
from ...glass.file.cells import split_cell
from ...glass.file.wiring import check_count
from ...glass.parts import MAX_BACKPLANES
from ...wording import brief, listing
from .blocks import Block
from .columns import check_columns, find_columns
from .grid import TableCell
from .keys import PinTable
from .labels import COM, NUMBER, OUTPUT, com_number, first_number, is_empty, is_pin

_NO_ELEMENTS = "the table names no elements; fill in the cells under the COMs"

TiedNames = tuple[str, ...]  # in one cell: none, one, or several that are tied


def collect_pins(blocks: list[Block]) -> PinTable:
    """Collect the pins of all blocks. Here pins 1 and 2 are backplanes, and 3 and 4 are not:

    >>> from luma_nxplcd.importers.tables.grid import read_grid
    >>> from luma_nxplcd.importers.tables.reading import find_blocks
    >>> table = collect_pins(find_blocks(read_grid('''pin, IC, COM1, COM2
    ... 1, BP1, COM1,
    ... 2, BP0,     , COM2
    ... 3, S8,  1A,   NC
    ... 4, S9,  1B,   1C''', ",")))
    >>> [cell.text for cell in table.cells["3"]], table.outputs["3"], table.backplanes
    (['1A', 'NC'], 'S8', {0: 1, 1: 0})
    """
    blocks = [block for block in blocks if any(block.com_texts())]
    if not blocks:
        raise PanelError(_NO_ELEMENTS)
    coms = sorted(blocks[0].com_columns)
    _check_no_com_twice(blocks, coms)

    reader = _RowReader(coms, _uses_short_labels(blocks, coms))
    for block in blocks:
        columns = find_columns(block)
        check_columns(block, columns)
        if sorted(block.com_columns) != coms or len(coms) > MAX_BACKPLANES:
            raise PanelError(
                f"line {block.line}: this block has other backplanes than the first;"
                " give every block the same COM headings, each once"
            )
        if columns.label is None:
            raise PanelError(f"line {block.line}: this block has no pin numbers; add them")
        for row in block.rows:
            sides = [row[column].text for column in block.other_headings]
            reader.read(
                _PinRow(
                    label=row[columns.label],
                    has_pin_column=columns.pin is not None,
                    output=None if columns.output is None else row[columns.output],
                    com_cells=block.com_cells(row),
                    side_labels=[text for text in sides if COM.fullmatch(text)],
                )
            )

    _check_com_numbers(coms, blocks[0].line)
    if not reader.table.filled_cells():
        raise PanelError(_NO_ELEMENTS)
    return reader.table


def _check_no_com_twice(blocks: list[Block], coms: list[int]) -> None:
    """A COM that comes again starts a block. If that is no whole block, it was a typo."""
    for block in blocks:
        is_whole = sorted(block.com_columns) == coms and find_columns(block).label is not None
        if block.repeat and not is_whole:
            raise PanelError(
                f"line {block.repeat.line}: {block.repeat.text} stands twice in the headings;"
                " name the backplanes each once"
            )


def _check_com_numbers(coms: list[int], line: int) -> None:
    first = coms[0]
    if first > 1 or coms != list(range(first, first + len(coms))):
        raise PanelError(
            f"line {line}: the backplanes are {listing(coms, 'and')};"
            " number them from 0 or 1 with none missing"
        )


def _uses_short_labels(blocks: list[Block], coms: list[int]) -> bool:
    """Whether the table marks the pins of its backplanes C1, C2 and so on.

    C2 is also stroke C of digit 2, so it means COM2 only if every COM has such a row.
    """
    if len(coms) == 1:
        return False
    labelled: set[int] = set()
    for block in blocks:
        if len(block.com_columns) == len(coms):
            for row in block.rows:
                labelled.update(_short_labels(block.com_cells(row), coms))
    return len(labelled) == len(coms)


def _short_labels(cells: list[TableCell], coms: list[int]) -> list[int]:
    """The index of a C2 under COM2, if the row's other cells are empty."""
    filled = [index for index, cell in enumerate(cells) if not is_empty(cell.text)]
    return [
        index for index in filled if len(filled) == 1 and cells[index].text == f"C{coms[index]}"
    ]


class _PinRow(NamedTuple):
    """The cells of one row, by what they are for."""

    label: TableCell  # from the pin column, or else from the output column
    has_pin_column: bool
    output: TableCell | None
    com_cells: list[TableCell]
    side_labels: list[str]  # COM labels outside the COM columns, such as BP0 under "IC"


def use_once(first_lines: dict[str, int], what: str, line: int, advice: str) -> None:
    """Note the line of a pin, an output or a name, and refuse it the second time."""
    if what in first_lines:
        where = "" if first_lines[what] == line else f", here and on line {first_lines[what]}"
        raise PanelError(f"line {line}: {what} is used twice{where}; {advice}")
    first_lines[what] = line


class _RowReader:
    """Fills ``table``, one row at a time."""

    def __init__(self, coms: list[int], uses_short_labels: bool) -> None:
        self.table = PinTable(len(coms), cells={}, lines={}, outputs={}, backplanes={}, com_pins={})
        self._coms = coms
        self._uses_short_labels = uses_short_labels
        self._used: dict[str, int] = {}
        self._name_count = 0

    def read(self, row: _PinRow) -> None:
        """Take a row as a backplane's pin, as a pin with elements, or as a note to pass over."""
        label = row.label
        try:
            names = [split_cell(cell.text) for cell in row.com_cells]
        except PanelError as error:
            if not is_pin(label.text):
                return  # a line of notes, too long for a name
            raise PanelError(f"line {label.line}: {error}") from None

        marked_coms = self._marked_coms(row.com_cells)
        if marked_coms:
            _check_only_backplane(row, names, marked_coms)
            self._read_backplane(row, marked_coms[0])
        elif COM.fullmatch(label.text) or (row.side_labels and not any(names)):
            self._read_backplane(row, None)
        elif is_pin(label.text):
            self._read_pin(row, names)
        else:
            _check_no_elements(label, names)

    def _marked_coms(self, cells: list[TableCell]) -> list[int]:
        """The indexes of the cells that hold a backplane's label in place of an element."""
        marked = [index for index, cell in enumerate(cells) if COM.fullmatch(cell.text)]
        if self._uses_short_labels:
            marked += _short_labels(cells, self._coms)
        return marked

    def _read_backplane(self, row: _PinRow, com_index: int | None) -> None:
        """Note a COM's pin, and which of the chip's backplanes it is on, if the row says so."""
        self._read_com_pin(row, com_index)
        if not row.has_pin_column or row.output is None:
            return
        backplane = row.output.text
        numbered = [text for text in row.side_labels if any(map(str.isdecimal, text))]
        if backplane not in numbered:
            return
        if com_index is None:
            # No COM column is marked, so another cell has to say which COM this is.
            numbered.remove(backplane)
            if not numbered:
                return
            com_index = first_number(numbered[0]) - self._coms[0]
        self.table.backplanes[com_index] = first_number(backplane)

    def _read_com_pin(self, row: _PinRow, com_index: int | None) -> None:
        names = [text for text in row.side_labels if not row.output or text != row.output.text]
        if com_index is None and len(self._coms) == 1:
            com_index = 0
        elif com_index is None and names and com_number(names[0]) in self._coms:
            com_index = self._coms.index(com_number(names[0]) or 0)
        if com_index is not None and row.has_pin_column and row.label.text.isdecimal():
            self.table.com_pins.setdefault(com_index, []).append(int(row.label.text))

    def _read_pin(self, row: _PinRow, names: list[TiedNames]) -> None:
        number = first_number(row.label.text)
        goes_by_output = not row.has_pin_column or OUTPUT.fullmatch(row.label.text)
        pin = f"S{number}" if goes_by_output else str(number)
        use_once(self._used, f"pin {pin}", row.label.line, "give each pin one place in the table")

        if row.output is not None:
            if not is_pin(row.output.text) and not any(names):
                return  # a spare pin, wired to nothing
            self._read_output(pin, row.output)

        self._name_count += sum(len(tied) for tied in names)
        check_count(max(self._name_count, len(self.table.cells)))
        self.table.cells[pin] = row.com_cells
        self.table.lines[pin] = row.label.line

    def _read_output(self, pin: str, cell: TableCell) -> None:
        if not is_pin(cell.text):
            raise PanelError(
                f"line {cell.line}: pin {pin} has no driver output; write one such as S7"
            )
        output = f"S{first_number(cell.text)}"
        use_once(self._used, f"output {output}", cell.line, "correct one of them")
        self.table.outputs[pin] = output


def _check_only_backplane(row: _PinRow, names: list[TiedNames], marked_coms: list[int]) -> None:
    filled = [tied for tied in names if tied]
    if len(filled) > len(marked_coms):
        line = row.com_cells[marked_coms[0]].line
        raise PanelError(
            f"line {line}: pin {brief(row.label.text)} is both a backplane and a"
            " segment; a backplane's pin holds only its COM label"
        )


def _check_no_elements(label: TableCell, names: list[TiedNames]) -> None:
    """A row with no pin may hold numbers under the COMs, as in "bit,7,6,5,4", but no names."""
    all_names = [name for tied in names for name in tied]
    if not all(NUMBER.fullmatch(name) for name in all_names):
        raise PanelError(
            f"line {label.line}: {brief(label.text)} is not a pin; write a number, or an"
            " output such as S7"
        )
