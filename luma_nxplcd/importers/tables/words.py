"""Cuts lines at their spaces, and tells which heading a word stands under.

>>> header, row = split_lines('''PIN  COM1  COM2
... 7          1A''')
>>> by_position(header, row)
['7', '', '1A']
"""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from ...wording import brief
from .grid import TableCell, TableRow
from .markup import tidy

_WORD = re.compile(r"[^\s|]+")  # a bar that parts only some of the columns counts as a space
_REMARK = re.compile(r"(?<=\s)(//\s*\w|/\*|<-).*")
_LABELS = ("com", "bp", "seg", "pin")  # may stand apart from their number
_SHARE_LINED_UP = 0.75  # of the lines, for their positions to be trusted
_TWO_WORDS = re.compile(r"back plane|no connect(ion)?|not (used|connected)", re.IGNORECASE)


class Word(NamedTuple):
    """A word, and the places of its first character and of the one after its last."""

    text: str
    line: int
    start: int
    end: int


Line = list[Word]


class Spaced(NamedTuple):
    """What was made of a text's words."""

    rows: list[TableRow]
    size: int  # the words that were taken for the table's body: the better reading has more
    unread: list[Line]
    problems: list[str]  # reasons to refuse it
    doubts: list[str]


def split_lines(content: str, tab_width: int = 8) -> list[Line]:
    """The words of each line that has any."""
    lines = []
    for number, text in enumerate(content.split("\n"), start=1):
        words = _split_line(text.expandtabs(tab_width), number)
        if words:
            lines.append(words)
    parted = _labels_apart_from_numbers(lines)

    def is_one_cell(left: Word, right: Word) -> bool:
        return (
            (left.text.lower() in parted and right.text.isdecimal())
            or (right.text.startswith("(") and right.text.endswith(")"))
            or (len(left.text) > 1 and left.text.endswith(",") and right.text[0].isdigit())
            or _TWO_WORDS.fullmatch(f"{left.text} {right.text}") is not None
        )

    return [join_words(words, is_one_cell) for words in lines]


def remarks_in(content: str) -> TableRow:
    """What `split_lines` cuts from the ends of lines."""
    lines = enumerate(content.split("\n"), start=1)
    return [TableCell(remark, number) for number, text in lines if (remark := _remark(text))]


def _remark(text: str) -> str:
    match = None if text.lstrip().startswith(("//", "/*")) else _REMARK.search(text)
    return match[0] if match else ""


def _split_line(text: str, number: int) -> Line:
    text = text.removesuffix(_remark(text))
    words = []
    extra = 0  # a Chinese character takes two places
    for match in _WORD.finditer(text):
        start = match.start() + extra
        extra += sum(unicodedata.east_asian_width(letter) in "WF" for letter in match[0])
        if word := tidy(match[0]):
            words.append(Word(word, number, start, match.end() + extra))
    return words


def _labels_apart_from_numbers(lines: list[Line]) -> set[str]:
    """Such as "com", given "COM 1" and "COM 2". "COM 21" alone is a name and the next pin."""
    numbers = defaultdict(set)
    for words in lines:
        for left, right in pairwise(words):
            if left.text.lower() in _LABELS and right.start - left.end == 1:
                numbers[left.text.lower()].add(right.text)
    return {label for label, seen in numbers.items() if "1" in seen and seen & {"0", "2"}}


def join_words(words: Line, belong_together: Callable[[Word, Word], bool]) -> Line:
    """Make one word of those that have a single space between them and belong together."""
    groups: list[Line] = []
    for word in words:
        before = groups[-1][-1] if groups else None
        if before and word.start - before.end == 1 and belong_together(before, word):
            groups[-1].append(word)
        else:
            groups.append([word])
    return [as_one_word(group) for group in groups]


def as_one_word(words: Line) -> Word:
    return words[0]._replace(text=" ".join(texts_of(words)), end=words[-1].end)


def texts_of(words: Line) -> list[str]:
    return [word.text for word in words]


def as_row(texts: list[str], line: int) -> TableRow:
    return [TableCell(text, line) for text in texts]


def row_of(words: Line) -> TableRow:
    return as_row(texts_of(words), words[0].line)


def is_padded(words: Line) -> bool:
    """Whether spaces were added to line the words up."""
    return any(right.start - left.end > 1 for left, right in pairwise(words))


def _column_of(headings: Line, word: Word) -> int | None:
    """The one heading that a word overlaps, or else the one that it touches."""
    first = bisect_left(headings, word.start, key=lambda heading: heading.end)
    beyond = bisect_left(headings, word.end + 1, key=lambda heading: heading.start)
    touched = range(first, beyond)
    overlapped = [
        column
        for column in touched
        if headings[column].start < word.end and word.start < headings[column].end
    ]
    columns = overlapped or touched
    return columns[0] if len(columns) == 1 else None


def by_position(headings: Line, words: Line) -> list[str] | None:
    """The text under each heading; None unless each word has a heading to itself."""
    texts = [""] * len(headings)
    for word in words:
        column = _column_of(headings, word)
        if column is None or texts[column]:
            return None
        texts[column] = word.text
    return texts


def is_set_in_columns(headings: Line, lines: list[Line]) -> bool:
    """Whether positions can be trusted. In text from a PDF, words line up only by chance."""
    if not any(is_padded(words) for words in lines):
        return False
    lined_up = sum(_is_lined_up(headings, words) for words in lines)
    return lined_up >= _SHARE_LINED_UP * len(lines)


def _is_lined_up(headings: Line, words: Line) -> bool:
    """Words with single spaces between them have to share an edge with their headings."""
    texts = by_position(headings, words)
    if texts is None:
        return False
    above = [heading for heading, text in zip(headings, texts, strict=True) if text]
    return is_padded(words) or all(
        word.start == heading.start or word.end == heading.end
        for word, heading in zip(words, above, strict=False)
    )


def place(headings: Line, words: Line, in_columns: bool) -> list[str] | None:
    """The text under each heading: by order if none is missing, or else by position."""
    placed = by_position(headings, words) if in_columns else None
    if len(words) == len(headings):
        if in_columns and not placed and _has_hole_and_overhang(headings, words):
            return None
        return texts_of(words)
    return placed if placed and _is_lined_up(headings, words) else None


def _has_hole_and_overhang(headings: Line, words: Line) -> bool:
    """A row with an empty cell and a remark at its end has the right count by chance."""
    pitch = min((right.start - left.start for left, right in pairwise(headings)), default=0)
    has_hole = any(right.start - left.end > pitch for left, right in pairwise(words))
    return has_hole and words[-1].start > headings[-1].end


def misfit(words: Line, headings: Line) -> str:
    """Why a line is refused. The fault may as well be in the headings, so it names them."""
    cause = (
        f"line {words[0].line}: split at spaces, it has {len(words)} cells for {len(headings)}"
        f" columns, which end with {brief(headings[-1].text)} on line {headings[-1].line}"
    )
    if len(words) > len(headings):
        cure = "give each column a heading, and take the spaces out of names"
    else:
        cure = "write -- in the empty cells, since their positions do not tell them"
    return f"{cause}; {cure}; delete any note or drawing beside the table"
