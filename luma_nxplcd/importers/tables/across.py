"""Makes a grid of a table that is set out with spaces, and has a line for each COM.

A line of pins or outputs is called a ruler here: it shows where the columns are.

>>> from luma_nxplcd.importers.tables.words import split_lines
>>> spaced = read_across(split_lines('''LCD pin  1   2
... COM1     1A  1C
... COM2         1D'''))
>>> [[cell.text for cell in row] for row in spaced.rows]
[['LCD pin', '1', '2'], ['COM1', '1A', '1C'], ['COM2', '', '1D']]
"""

from itertools import groupby
from typing import NamedTuple

from ...wording import brief
from .grid import TableRow, check_size
from .labels import COM, SEGMENT_HEADING, com_number, is_empty, is_pin, is_pin_or_com, is_stroke
from .words import (
    Line,
    Spaced,
    as_row,
    by_position,
    is_set_in_columns,
    join_words,
    misfit,
    place,
    row_of,
    texts_of,
)

_REACH = 4  # how many lines a ruler may be away from its COMs


class _Labelled(NamedTuple):
    """A line, as the heading at its start and the words after that."""

    label: str
    words: Line
    whole: Line

    def row(self, texts: list[str]) -> TableRow:
        return as_row([self.label, *texts], self.whole[0].line)


def read_across(lines: list[Line]) -> Spaced:
    """The lines of COMs and the rulers beside them, each with its label in the first column."""
    rulers = {index: ruler for index, words in enumerate(lines) if (ruler := _as_ruler(words))}
    rows: dict[int, TableRow] = {}  # by the index of the line
    misfits: dict[int, str] = {}  # likewise
    size = width = 0
    for group in _groups_of_com_lines(lines, rulers):
        main = _main_ruler(group, rulers, lines)
        if main is None:
            continue
        headings = main.words
        width = max(width, len(headings))
        check_size((len(rows) + len(group)) * width)

        nearby = range(group.start - _REACH, group.stop + _REACH)
        beside = {index: rulers[index] for index in nearby if index in rulers}
        com_lines = _label_com_lines(headings, lines[group.start : group.stop])
        placed = _place_com_lines(headings, com_lines, list(beside.values()))
        size += sum(len(com_line.words) for com_line in com_lines)
        for index, com_line, texts in zip(group, com_lines, placed, strict=True):
            if texts:
                rows[index] = com_line.row(texts)
            else:
                misfits[index] = misfit(com_line.words or com_line.whole, headings)

        # A ruler between two blocks has to fit only one of them.
        for index, ruler in beside.items():
            if texts := place(headings, ruler.words, is_set_in_columns(headings, [ruler.words])):
                rows.setdefault(index, ruler.row(texts))
            else:
                misfits[index] = misfit(ruler.words, headings)

        # A full line with an unknown label may be a mistyped COM: the later steps will say so.
        for index in (group.start - 1, group.stop):
            is_other_line = 0 <= index < len(lines) and index not in rulers
            if is_other_line and len(lines[index]) == len(headings) + 1:
                rows.setdefault(index, row_of(lines[index]))

    problems = [misfits[index] for index in sorted(misfits) if index not in rows]
    unread = [words for index, words in enumerate(lines) if index not in rows]
    doubts = [
        f"The numbers before {brief(ruler.label)} on line {ruler.whole[0].line} were left out."
        " If they are the chip's backplanes, write them like BP0 in a line headed IC."
        for index, ruler in rulers.items()
        if index in rows and sum(map(is_pin, texts_of(ruler.whole[: -len(ruler.words)]))) > 1
    ]
    return Spaced([rows[index] for index in sorted(rows)], size, unread, problems, doubts)


def _as_ruler(words: Line) -> _Labelled | None:
    """The line as a ruler, if it ends in pins, with perhaps the backplanes among them."""
    texts = texts_of(words)
    start = len(texts)
    while start and (is_pin_or_com(texts[start - 1]) or is_empty(texts[start - 1])):
        start -= 1
    if start == 0 and COM.fullmatch(texts[0]) and com_number(texts[0]) is None:
        start = 1  # a bare "COM" heads the labels below it
    elif any(COM.fullmatch(text) or is_stroke(text) for text in texts[:start]):
        return None
    if sum(is_pin(text) for text in texts[start:]) < 2:
        return None
    coms = {com_number(text) for text in texts[start:]} - {None}
    if len(coms) == 1 and com_number(texts[start]) is not None:
        return None  # a COM's line, whose elements are called S1, S2
    phrases = join_words(words[:start], lambda left, right: True)
    return _Labelled(phrases[-1].text.rstrip(":") if phrases else "", words[start:], words)


def _label_index(words: Line) -> int | None:
    """Where the line names its COM, or says "Segment" on static glass."""
    is_static = SEGMENT_HEADING.fullmatch(words[0].text.rstrip(":")) and len(words) > 2
    if is_static and any(is_stroke(word.text) for word in words):
        return 0
    return next((index for index, word in enumerate(words) if COM.fullmatch(word.text)), None)


def _groups_of_com_lines(lines: list[Line], rulers: dict[int, _Labelled]) -> list[range]:
    def is_com_line(index: int) -> bool:
        return index not in rulers and _label_index(lines[index]) is not None

    runs = [list(run) for found, run in groupby(range(len(lines)), is_com_line) if found]
    return [range(run[0], run[-1] + 1) for run in runs]


def _main_ruler(group: range, rulers: dict[int, _Labelled], lines: list[Line]) -> _Labelled | None:
    """The ruler above the group, or else right below. Of two, the one with all the columns."""
    found = []  # the nearest first
    for index in reversed(range(max(group.start - _REACH, 0), group.start)):
        if index in rulers:
            found.append(rulers[index])
        elif found or _label_index(lines[index]) is not None:
            break
    if not found and len(group) > 1 and group.stop in rulers:
        found = [rulers[index] for index in (group.stop, group.stop + 1) if index in rulers]
    if len(found) > 1 and _covers(found[1], found[0]):
        return found[1]
    return found[0] if found else None


def _covers(outer: _Labelled, inner: _Labelled) -> bool:
    """Whether a ruler has columns for another's words, and backplanes' pins besides."""
    # Otherwise it is a ruler of the next block.
    belongs = abs(outer.whole[0].line - inner.whole[0].line) == 1 and outer.label != inner.label
    is_longer = len(outer.words) > len(inner.words)
    return belongs and is_longer and is_set_in_columns(outer.words, [inner.words])


def _label_com_lines(headings: Line, lines: list[Line]) -> list[_Labelled]:
    """Part each line's label from its cells. Where COMs stand on their pins, there is none."""
    labelled = []
    for words in lines:
        index = _label_index(words) or 0
        label, cells = words[index], words[index + 1 :]
        if len(cells) != len(headings):
            in_columns = [word for word in words if word.end > headings[0].start - 1]
            if by_position(headings, in_columns) and is_set_in_columns(headings, [in_columns]):
                is_label_needed = index == 0 and not is_set_in_columns(headings, [cells])
                if not is_label_needed or len(cells) <= 1:
                    cells = in_columns
            elif any(is_stroke(word.text) for word in words[:index]):
                cells = words
        labelled.append(_Labelled(label.text.rstrip(":"), cells, words))
    return labelled


def _place_com_lines(
    headings: Line, com_lines: list[_Labelled], rulers: list[_Labelled]
) -> list[list[str] | None]:
    lines = [com_line.words for com_line in com_lines]
    # A label that reaches under the pins shows that the ruler has lost its indent.
    labels_are_clear = all(
        word.end <= headings[0].start
        for com_line in com_lines
        for word in com_line.whole[: len(com_line.whole) - len(com_line.words)]
    )
    in_columns = labels_are_clear and is_set_in_columns(headings, lines)
    placed = [place(headings, words, in_columns) for words in lines]
    if all(placed):
        return placed
    counted = _by_counting(len(headings), com_lines, rulers)
    return list(counted) if counted else placed


def _by_counting(
    width: int, com_lines: list[_Labelled], rulers: list[_Labelled]
) -> list[list[str]] | None:
    """Copying from a PDF loses the blank cells on the backplanes' pins. Put them back.

    That is sure if each line has a cell for every other pin, and names its COM once among them.
    """
    if any(COM.fullmatch(word.text) for ruler in rulers for word in ruler.words):
        return None  # the order of the backplanes' pins would matter, and is lost
    places = []  # for each COM, how many other pins come before its own
    for com_line in com_lines:
        marks = [index for index, word in enumerate(com_line.words) if COM.fullmatch(word.text)]
        if len(marks) != 1 or len(com_line.words) != width - len(com_lines) + 1:
            return None
        places.append(marks[0])

    from_the_right = sorted(((position, com) for com, position in enumerate(places)), reverse=True)
    rows = []
    for own, com_line in enumerate(com_lines):
        texts = texts_of(com_line.words)
        label = texts.pop(places[own])
        for position, other in from_the_right:
            texts.insert(position, label if other == own else "")
        rows.append(texts)
    return rows
