"""Pin tables, as vendors print them and as people save them.

``read_pin_table`` takes a file through these steps, each a module.

From a file to a grid:

    text       chooses how to split a text, with the next five
    markup     takes away comment marks, frames and Markdown
    grid       cuts at commas, semicolons, tabs or bars
    words      cuts at spaces, and tells which heading a word stands under
    down       makes a grid of such words, where each pin has a line
    across     the same, where each COM has a line
    workbook   reads a spreadsheet's own file, with ``archive`` and ``formulas``

From a grid to pins, which ``reading`` does with:

    reshape    mends unusual headings
    listed     turns a list of elements into a table
    blocks     cuts a grid at its headers
    columns    tells which column of a block holds the pins, and which the driver's outputs
    packed     unpacks cells that say several things
    rows       reads the rows of the blocks
    names      settles repeated names, and a dash that may be the minus sign
    leftovers  reports the elements that were not read
    accounts   checks the wiring against every cell that names an output or a COM
    keys       writes what was read as the keys of a panel file

``labels`` has the spellings that they recognise.
"""

from pathlib import Path
from typing import Any, NamedTuple

from ...errors import PanelError
from ...storage import files
from .keys import panel_keys
from .text import read_text_table
from .workbook import is_workbook, read_workbook

_NOT_UTF_8 = (
    "The file is not UTF-8, and was read as Windows-1252. If names look wrong, state its"
    " encoding, as in: nxplcd panel import FILE OUT.toml --encoding cp1251"
)


class ImportedTable(NamedTuple):
    """A pin table as the keys of a panel file."""

    keys: dict[str, Any]
    lines: dict[str, int]  # by pin: its line in the file
    doubts: list[str]  # what was assumed, and how to state it otherwise


def read_pin_table(path: Path | None, encoding: str | None = None) -> ImportedTable:
    """Read text or a workbook. None is standard input. Doubts are returned, and not logged."""
    if encoding is not None:
        files.check_encoding(encoding)
    name = files.name_of(path)
    data = files.read_bytes(path)
    decoded = None if is_workbook(data) else files.decode(data, name, encoding)
    doubts = [_NOT_UTF_8] if decoded and decoded.is_guessed else []
    try:
        reading = read_workbook(data) if decoded is None else read_text_table(decoded.text)
    except PanelError as error:
        separator = "," if str(error).startswith("line") else ":"
        hint = "; the file is not UTF-8, so it may need --encoding" if doubts else ""
        raise PanelError(f"{name}{separator} {error}{hint}") from None
    return ImportedTable(panel_keys(reading.table), reading.table.lines, doubts + reading.doubts)
