"""Tells which column of a block holds the glass's pins, and which the driver's outputs.

Only a column that is mostly numbers ("7") or outputs ("S7") can be either. Here there are four.
"Pin" is a surer heading than "No.", "IC" names the driver, and "Addr" is not about wiring:

>>> from luma_nxplcd.importers.tables.blocks import split_into_blocks
>>> from luma_nxplcd.importers.tables.grid import read_grid
>>> [block] = split_into_blocks(read_grid('''No., Pin, IC, COM1, Addr
... 1, 5, S9, 1A, 0
... 2, 6, S8, 1B, 1''', ","))
>>> find_columns(block)
PinColumns(pin=1, output=2)
"""

import re
from typing import NamedTuple

from ...errors import PanelError
from ...wording import brief
from . import labels
from .blocks import Block
from .grid import TableCell, column_texts


class PinColumns(NamedTuple):
    """Where a block has its pins and its outputs; None if it has none. One column may be both."""

    pin: int | None
    output: int | None

    @property
    def label(self) -> int | None:
        """The column that tells the rows apart."""
        return self.output if self.pin is None else self.pin


def find_columns(block: Block) -> PinColumns:
    """The column of the glass's pins, and that of the driver's outputs."""
    numbered = []
    spelled_as_outputs = []
    for column in block.other_headings:
        texts = [
            text for text in column_texts(block.rows, column) if not labels.COM.fullmatch(text)
        ]
        pins = [text for text in texts if labels.is_pin(text)]
        outputs = [text for text in pins if labels.OUTPUT.fullmatch(text)]
        if _is_at_least_half(len(pins), len(texts)):
            numbered.append(column)
        if _is_at_least_half(len(outputs), len(texts)):
            spelled_as_outputs.append(column)

    of_driver = _headed(block, numbered, labels.DRIVER_HEADING)
    of_glass = [column for column in numbered if column not in of_driver]
    pin_candidates = _pin_candidates(block, of_glass)
    pin = pin_candidates[0] if pin_candidates else None

    # "S7" is an output wherever it stands. A bare number needs a heading that says so.
    likeliest = [column for column in [*of_driver, pin] if column in spelled_as_outputs]
    likeliest += spelled_as_outputs + of_driver
    of_segments = _headed(block, _without_extras(block, of_glass), labels.SEGMENT_HEADING)
    likeliest += [column for column in of_segments if column not in pin_candidates]
    return PinColumns(pin, output=likeliest[0] if likeliest else None)


def _pin_candidates(block: Block, columns: list[int]) -> list[int]:
    """Those of the numbered ``columns`` that may hold the pins, the likeliest first."""
    headed_as_pins = _headed(block, columns, labels.PIN_HEADING)
    if headed_as_pins:
        return headed_as_pins

    counting = _headed(block, columns, labels.COUNT_HEADING)
    if counting:
        return sorted(counting, key=lambda column: block.other_headings[column] == "")

    # The heading may be in another language: take the nearest column left of the COMs.
    first_com_column = min(block.com_columns.values())
    on_the_left = [column for column in columns if column < first_com_column]
    return _without_extras(block, on_the_left)[-1:]


def _is_at_least_half(count: int, total: int) -> bool:
    return count > 0 and 2 * count >= total


def _headed(block: Block, columns: list[int], heading: re.Pattern[str]) -> list[int]:
    return [column for column in columns if heading.fullmatch(block.other_headings[column])]


def _without_extras(block: Block, columns: list[int]) -> list[int]:
    extras = _headed(block, columns, labels.EXTRA_HEADING)
    return [column for column in columns if column not in extras]


def check_columns(block: Block, columns: PinColumns) -> None:
    """Refuse a column that would be ignored or misread, but is likely to matter."""
    for column, heading in block.other_headings.items():
        if column == columns.pin:
            continue
        if column == columns.output:
            _check_not_package_pins(block, column)
        elif heading:
            _check_not_misspelled_com(block, column)
        else:
            _check_no_stray_names(block, column)


def _check_not_package_pins(block: Block, column: int) -> None:
    """Under "MCU pin", 37 may mean pin 37 of the package, which is not the output S37."""
    heading = block.other_headings[column]
    if not labels.PIN_HEADING.fullmatch(heading):
        return
    numbers = [cell for cell in _filled_cells(block, column) if labels.NUMBER.fullmatch(cell.text)]
    if numbers:
        raise PanelError(
            f"line {numbers[0].line}: {numbers[0].text} under {heading!r} may be a pin of the"
            " chip's package; write its output, such as S7"
        )


def _check_not_misspelled_com(block: Block, column: int) -> None:
    """A backplane whose heading is not recognised would lose all its elements."""
    heading = block.other_headings[column]
    if labels.MISTYPED_COM.fullmatch(heading) or _is_filled_like_a_com(block, column):
        raise PanelError(
            f"line {block.line}: the heading {brief(heading)} is unclear; write it like COM1"
        )


def _is_filled_like_a_com(block: Block, column: int) -> bool:
    """Whether the column is among or next to the COMs, and holds mostly strokes of digits."""
    com_columns = block.com_columns.values()
    if not min(com_columns) - 1 <= column <= max(com_columns) + 1:
        return False
    if labels.EXTRA_HEADING.fullmatch(block.other_headings[column]):
        return False
    texts = [cell.text for cell in _filled_cells(block, column)]
    return labels.mostly(labels.STROKE.fullmatch, texts)


def _check_no_stray_names(block: Block, column: int) -> None:
    """Tied names typed as 2A,2D take two cells, and push the row's last name past the COMs."""
    com_columns = block.com_columns.values()
    if not min(com_columns) < column <= max(com_columns) + 1:
        return
    filled = _filled_cells(block, column)
    if not all(labels.is_pin(cell.text) for cell in filled):
        raise PanelError(
            f"line {filled[0].line}: {brief(filled[0].text)} is under no heading; add the"
            " heading, or join tied names with a slash, like 2A/2D"
        )


def _filled_cells(block: Block, column: int) -> list[TableCell]:
    """The cells of a column, without those that mean nothing, such as "-" or "NC"."""
    return [row[column] for row in block.rows if not labels.is_empty(row[column].text)]
