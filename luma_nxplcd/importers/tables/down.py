"""Makes a grid of a table that is set out with spaces, and has a line for each pin.

>>> from luma_nxplcd.importers.tables.words import split_lines
>>> spaced = read_down(split_lines('''Pin No. COM1 COM2
... 1 COM1
... 3 1A 1B'''))
>>> [[cell.text for cell in row] for row in spaced.rows]
[['Pin No.', 'COM1', 'COM2'], ['1', 'COM1', ''], ['3', '1A', '1B']]
"""

import re
from bisect import insort
from itertools import pairwise

from . import labels
from .grid import check_size
from .labels import COM, NUMBER, com_number, is_empty, is_pin, is_stroke, mostly
from .stacked import unstack
from .words import (
    Line,
    Spaced,
    Word,
    as_one_word,
    as_row,
    is_padded,
    is_set_in_columns,
    join_words,
    misfit,
    place,
    row_of,
    texts_of,
)

_MAX_HEADINGS = 300
#: Two words that are one heading, even where a single space also parts the headings.
_PAIR = re.compile(
    r"(lcd|glass|mcu|ic|driver|chip) (pin|pad|output|seg)|(pin|pad|seg\w*) (no\.?|nr\.?|#|number)"
    r"|pin name|(ram|memory) addr\w*|lcd ram",
    re.IGNORECASE,
)
_PLAIN_WORD = re.compile(r"[a-z]{2,}[,.;:]?")


def read_down(lines: list[Line]) -> Spaced:
    """Each header, with the lines under it cut into its columns."""
    lines = unstack(lines)
    starts = [index for index, words in enumerate(lines) if _is_header(words)]
    unread = lines[: starts[0]] if starts else lines
    spaced = Spaced([], 0, list(unread), [], [])
    size = 0
    for start, end in pairwise([*starts, len(lines)]):
        headings = _headings(lines[start])
        body = _find_body(headings, lines[start + 1 : end], spaced)
        if body:
            size += sum(len(words) for words in body)
            check_size((len(spaced.rows) + len(body)) * len(headings))
            _read_block(headings, body, spaced)
        elif end == start + 1 and end < len(lines) and _differ_in_order(headings, lines[end]):
            spaced.doubts.append(
                f"Line {headings[0].line} has the COMs in another order than the line below it,"
                " and was left out. Keep only the line that names the chip's backplanes."
            )
    return spaced._replace(size=size)


def _differ_in_order(upper: Line, lower: Line) -> bool:
    def counted_from_0(words: Line) -> list[int]:
        coms = [com for word in words for com in labels.coms_in(word.text)]
        return [com - min(coms) for com in coms]

    return counted_from_0(upper) != counted_from_0(lower)


def _is_header(words: Line) -> bool:
    texts = texts_of(words)
    if len(texts) > _MAX_HEADINGS or any(is_pin(text) or is_stroke(text) for text in texts):
        return False
    if len({com_number(text) for text in texts} - {None}) > 1:
        return True
    if len(texts) == 1:
        return com_number(texts[0]) is not None and words[0].start > 0  # over an empty corner
    # One backplane, or a list of elements. A sentence about pins has other words too.
    known = {text for text in texts if _is_known_heading(text)}
    has_elements = any(_is_element_heading(text) for text in texts)
    return has_elements and len(known) > 1 and mostly(_is_known_heading, texts)


def _is_element_heading(text: str) -> bool:
    return bool(COM.fullmatch(text) or labels.SEGMENT_HEADING.fullmatch(text))


def _is_known_heading(text: str) -> bool:
    patterns = (labels.PIN_HEADING, labels.COUNT_HEADING, labels.DRIVER_HEADING)
    return _is_element_heading(text) or any(pattern.fullmatch(text) for pattern in patterns)


def _headings(words: Line) -> Line:
    """The header's words, with those of one heading joined."""
    has_wide_gaps = is_padded(words)

    def is_one_heading(left: Word, right: Word) -> bool:
        if _PAIR.fullmatch(f"{left.text} {right.text}"):
            return True
        if COM.fullmatch(left.text) or COM.fullmatch(right.text):
            return right.text.lower().startswith("com") and left.text.lower() == "on"
        return has_wide_gaps and not (
            _is_known_heading(left.text) and _is_known_heading(right.text)
        )

    headings = join_words(words, is_one_heading)
    # "segment on COM1" is the heading COM1.
    for index, heading in enumerate(headings):
        last = heading.text.rpartition(" ")[2]
        if com_number(last) is not None:
            headings[index] = heading._replace(text=last, start=heading.end - len(last))
    return headings


def _find_body(headings: Line, lines: list[Line], spaced: Spaced) -> list[Line]:
    """The lines that are rows of the table. The others are noted as unread."""
    coms = [index for index, heading in enumerate(headings) if COM.fullmatch(heading.text)]
    first_element_column = coms[0] if coms else len(headings) - 1
    leading = max(first_element_column, 1)
    width = len(headings) + 1 if _lacks_corner(headings) else len(headings)
    has_remarks = labels.REMARK_HEADING.fullmatch(headings[-1].text)  # which may be wrapped
    body: list[Line] = []
    first_words: set[str] = set()
    for index, words in enumerate(lines):
        texts = texts_of(words)
        follows_a_row = bool(body) and words[0].line == body[-1][-1].line + 1
        has_pin = any(map(is_pin, texts if len(words) == len(headings) else texts[:leading]))
        is_backplane = all(COM.fullmatch(text) or is_empty(text) for text in texts)
        # "9 min max hold" reads like a sentence, so its place has to tell.
        may_be_row = len(words) <= width and texts[0] not in first_words
        is_before_a_row = index + 1 < len(lines) and is_pin(lines[index + 1][0].text)
        is_in_place = may_be_row and len(words) == width and (is_before_a_row or is_padded(words))
        if is_backplane or (has_pin and (follows_a_row or is_in_place or not _is_prose(texts))):
            body.append(words)
            first_words.add(texts[0])
            continue
        spaced.unread.append(words)
        if has_pin and may_be_row and all(text[-1] not in ",.;:" for text in texts):
            spaced.doubts.append(
                f"Line {words[0].line} was taken for a note, and left out."
                " If it is a pin's row, put it right under the row before; if not, delete it."
            )
        elif follows_a_row and len(words) <= width and not _is_prose(texts) and not has_remarks:
            spaced.doubts.append(
                f"Line {words[0].line} follows a row but names no pin, and was left out."
                " If it holds elements, give it its pin; if not, delete it."
            )
    return body if any(is_pin(word.text) for words in body for word in words) else []


def _lacks_corner(headings: Line) -> bool:
    """Whether the pins have no heading."""
    first, last = headings[0].text, headings[-1].text
    return bool(COM.fullmatch(first) and not labels.PIN_HEADING.fullmatch(last))


def _is_prose(texts: list[str]) -> bool:
    is_wordy = len(texts) > 1 and mostly(_PLAIN_WORD.fullmatch, texts)
    return is_wordy and not labels.OUTPUT.fullmatch(texts[0])


def _read_block(headings: Line, body: list[Line], spaced: Spaced) -> None:
    widened = _with_unheaded_columns(headings, body)
    lines = [_with_remark_joined(widened, words) for words in body]
    in_columns = is_set_in_columns(widened, lines)
    if in_columns:
        headings, body = widened, lines
    elif _lacks_corner(headings):
        headings = [Word("", headings[0].line, -2, -1), *headings]

    spaced.rows.append(row_of(headings))
    has_remarks = labels.REMARK_HEADING.fullmatch(headings[-1].text) and not in_columns
    if has_remarks:
        spaced.doubts.append(
            f"Single spaces do not show where {headings[-1].text!r} begins, so each row was taken"
            " to have a word for every COM. Write -- in any empty cell, and delete that column."
        )
        headings = headings[:-1]
    for words in body:
        if has_remarks:
            words = words[: len(headings)]
        texts = place(headings, words, in_columns) or _by_meaning(headings, words)
        if texts is None:
            spaced.problems.append(misfit(words, headings))
        else:
            spaced.rows.append(as_row(texts, words[0].line))


def _with_unheaded_columns(headings: Line, body: list[Line]) -> Line:
    """Pins and RAM addresses may stand under no heading. Give them a blank one."""
    widened = list(headings)
    for words in body:
        for word in words:
            if len(widened) < _MAX_HEADINGS and is_pin(word.text) and _is_clear_of(widened, word):
                blank = word._replace(text="", line=headings[0].line)
                insort(widened, blank, key=lambda heading: heading.start)
    return widened


def _is_clear_of(headings: Line, word: Word) -> bool:
    return all(word.end < heading.start or heading.end < word.start for heading in headings)


def _with_remark_joined(headings: Line, words: Line) -> Line:
    """Under a last heading such as "Comment", all words are one cell."""
    last = headings[-1]
    remark = [word for word in words if word.end > last.start]
    if not remark or not labels.REMARK_HEADING.fullmatch(last.text):
        return words
    return [*words[: -len(remark)], as_one_word(remark)]


def _by_meaning(headings: Line, words: Line) -> list[str] | None:
    """The cells of a short row that can be read in only one way, whatever their positions."""
    titles = texts_of(headings)
    width = titles.index(titles[0], 1) if titles[0] in titles[1:] else len(titles)
    pieces = [texts_of(words)]
    if width < len(titles):  # blocks side by side: each pin starts one
        starts = [index for index, word in enumerate(words) if NUMBER.fullmatch(word.text)]
        if starts[:1] != [0] or titles != titles[:width] * (len(titles) // width):
            return None
        pieces = [texts_of(words[start:end]) for start, end in pairwise([*starts, len(words)])]

    texts = []
    for piece in pieces:
        cells = piece if len(piece) == width else _pin_without_elements(titles[:width], piece)
        if cells is None:
            return None
        texts += cells
    return texts if len(texts) <= len(titles) else None


def _pin_without_elements(titles: list[str], texts: list[str]) -> list[str] | None:
    """The row of a backplane ("3 COM2") or of a spare pin ("9 NC")."""
    pin, *rest = texts
    filled = [text for text in rest if not is_empty(text)]
    coms = [com_number(title) for title in titles]
    if len(texts) > len(titles) or len(set(filled)) > 1 or coms[0] is not None:
        return None
    cells = [pin] + [""] * (len(titles) - 1)
    if filled:
        com = com_number(filled[0])
        if com is None or com not in coms:
            return None
        cells[coms.index(com)] = filled[0]
    return cells
