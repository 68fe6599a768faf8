"""Pin tables, as vendors print them and as people save them.

What a table may look like:

    Layout       Pins are rows or columns, in one block or several. A title, notes, extra rows or
                 columns, and a missing corner cell do no harm. A list with a line for each element
                 works too. So does, with a warning, one cell with a pin's elements in COM order.
    Separators   Commas, semicolons, tabs, bars, box drawings or spaces. Each tab starts a cell,
                 unless spaces part cells too. With spaces, a short row goes by its position under
                 the headings. If that cannot tell, the table is refused.
    Pasted from  A PDF, Markdown, a source comment, or a web page with one cell a line. HTML tables
                 and maps of RAM bytes are not read.
    Backplanes   COM or BP, from 0 or 1, in either order; with their pin ("4 - COM1"); or named only
                 on their own pins. Static glass may have one column headed Segment. With three or
                 more COMs, the table has to say which one each element is on.
    Pins         12 or 12.0; S7 or SEG7 for an output. An unconnected pin still takes an output.
    Outputs      A row or column of S7 or SEG7, also among other words ("RA0 SEG7"); or of bare
                 numbers, headed IC, Driver, Output or SEG beside the pins. A warning lists the
                 cells that name an output or a COM which the wiring does not follow.
    Empty cells  A blank, dashes, a slash or backslash, or NC.
    A lone dash  The minus sign, if the glass is static, has a +, or marks its empty cells another
                 way. Otherwise it is an empty cell. A warning asks for MINUS or NC, unless the cell
                 is empty and well past the first digit.
    Names        A second DP becomes DP#2. A repeated stroke is refused. Icons that differ only by
                 a letter from A to G get a warning, since they may be strokes.
    Text files   UTF-8 or UTF-16. Anything else is read as Windows-1252, with a warning, unless
                 ``panel import --encoding`` names another.
    Workbooks    The first sheet with a table is taken. A formula with no result gets a warning.

``read_pin_table`` takes a file through these steps, each a module.

From a file to a grid:

    text       chooses how to split a text, with the next seven
    markup     takes away comment marks, frames and Markdown
    tabs       tells whether each tab starts a cell
    grid       cuts at commas, semicolons, tabs or bars
    words      cuts at spaces, and tells which heading a word stands under
    stacked    joins a pin's lines, where each cell has a line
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
