r"""Joins the lines of each pin, where a web page was copied with each cell on a line of its own.

>>> from luma_nxplcd.importers.tables.words import split_lines
>>> [texts_of(words) for words in unstack(split_lines("COM1\nCOM2\n1\n1A\n7\n2\n1B"))]
[['COM1', 'COM2'], ['1', '1A', '7'], ['2', '1B']]
"""

from string import digits

from .labels import com_number, first_number, is_pin
from .words import Line, as_one_word, texts_of

_MAX_WORDS_PER_CELL = 2.5  # on average; lines with more are rows already


def unstack(lines: list[Line]) -> list[Line]:
    """The lines as they are, unless the COMs stand one under the other."""
    cells = [as_one_word(words) for words in lines]
    coms = [index for index, cell in enumerate(cells) if com_number(cell.text) is not None]
    coms_are_stacked = len(coms) > 1 and coms[1] == coms[0] + 1
    if not coms_are_stacked or sum(map(len, lines)) > _MAX_WORDS_PER_CELL * len(lines):
        return lines
    cells = cells[coms[0] :]
    starts = _starts_of_rows(texts_of(cells))
    if not starts:
        return lines
    ends = [*starts, len(cells)]
    return [_side_by_side(cells[start:end]) for start, end in zip([0, *starts], ends, strict=True)]


def _starts_of_rows(texts: list[str]) -> list[int]:
    """The indexes of the pins. They are spelled alike, so the icon S1 is none among SEG0, SEG1."""
    pins = [index for index, text in enumerate(texts) if is_pin(text)]
    if not pins:
        return []
    width, spelling = pins[0] + 1, texts[pins[0]].rstrip(digits)
    starts = []
    free_from = 0
    for index in pins:
        if index >= free_from and texts[index].rstrip(digits) == spelling:
            starts.append(index)
            if _is_full_row(texts[index : index + width + 1], width):
                free_from = index + width
    return starts


def _is_full_row(texts: list[str], width: int) -> bool:
    """If the next pin comes one row later, the numbers before it are elements."""
    next_pin = f"{texts[0].rstrip(digits)}{first_number(texts[0]) + 1}"
    if len(texts) == width:  # the last row
        return all(map(is_pin, texts)) and texts[1] != next_pin
    return texts[width:] == [next_pin]


def _side_by_side(cells: Line) -> Line:
    line: Line = []
    for cell in cells:
        start = line[-1].end + 1 if line else 0
        line.append(cell._replace(start=start, end=start + len(cell.text)))
    return line
