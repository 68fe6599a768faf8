"""Takes a grid through the steps that make pins of it."""

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import PanelError
from ...wording import brief, listing
from .grid import Grid, Row, filled_length
from .keys import PinTable
from .labels import COM, is_pin
from .layout import find_blocks
from .leftovers import find_leftovers
from .listed import list_as_table
from .names import settle_names
from .reshape import mend_headings
from .rows import read_pins


class Reading(NamedTuple):
    """A table, and what was assumed to read it."""

    table: PinTable
    doubts: list[str]
    is_whole: bool  # nothing was left out


class NoTableError(PanelError):
    """The grid holds no pin table at all, as opposed to one with a mistake."""


def read_table(grid: Grid, how: str, unread: Sequence[Row] = ()) -> Reading:
    """The pins of a grid. ``how`` says how the grid was made: "split at commas"."""
    mended = list_as_table(mend_headings(grid))
    blocks = find_blocks(mended)
    if not blocks:
        raise no_table(grid, how)
    table = read_pins(blocks)
    leftovers = find_leftovers(mended, blocks, table, list(unread))
    return Reading(table, leftovers + settle_names(table, blocks), is_whole=not leftovers)


def no_table(grid: Grid, how: str) -> NoTableError:
    """The error that says what the grid was like, and what it lacked."""
    if not grid:
        return NoTableError("no pin table found; it is empty")
    texts = [cell.text for row in grid for cell in row if cell.text]
    coms = list(dict.fromkeys(text for text in texts if COM.fullmatch(text)))
    if not coms:
        missing = "no cell names a backplane, such as COM1 or BP0"
    elif not any(is_pin(text) for text in texts):
        missing = "no cell is a pin, such as 7 or SEG7"
    else:
        missing = f"no row or column of pins runs along {listing(map(brief, coms), 'and', 4)}"
    width = max(filled_length(row) for row in grid)
    return NoTableError(
        f"no pin table found; {how}, it has {len(grid)} row(s) of up to {width} cell(s), but"
        f" {missing}; it needs a header such as pin,COM1,COM2 along its first row or column"
    )
