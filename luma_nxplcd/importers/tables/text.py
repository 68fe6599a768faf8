"""Chooses how to split a text: at a delimiter, or at its spaces."""

from ...errors import PanelError
from .across import read_across
from .down import read_down
from .grid import as_grid, read_grid
from .keys import panel_keys
from .labels import is_pin_or_com
from .leftovers import parted_names
from .markup import strip_markup, tidy
from .reading import NoTableError, TableReading, no_table, read_cells
from .tabs import has_spaces_between_cells, is_padded_with_tabs
from .words import remarks_in, row_of, split_lines

#: The earlier one wins a tie.
_DELIMITERS = {
    ",": "commas",
    ";": "semicolons",
    "\t": "tabs",
    "|": "bars",
}
_SAMPLE_LENGTH = 20_000  # characters that are looked at to choose the delimiter
_AT_SPACES = "split at spaces"
_MAX_WORDS = 50_000
_TABS_DOUBT = (
    "Each tab was taken to start a cell, but by their positions the cells are on other pins."
    " If the tabs only line the columns up, turn them into spaces."
)
_MIXED_DOUBT = (
    "Both tabs and spaces seem to part the cells, but only the tabs were followed."
    " Turn the tabs into spaces, or put one tab between every two cells."
)
_MOST_DOUBTS = 3  # about single lines; more would bury the others


def read_text_table(content: str) -> TableReading:
    """The pins of a text. A delimiter is surer than spaces, so it is tried first."""
    content = strip_markup(content)
    delimiter = max(_DELIMITERS, key=lambda candidate: _count_labels(content, candidate))
    try:
        delimited = read_cells(read_grid(content, delimiter), f"split at {_DELIMITERS[delimiter]}")
    except PanelError as error:
        return _after_failure(content, delimiter, error)
    if delimiter == "\t" and has_spaces_between_cells(content):
        return _with_tabs_as_spaces(content, delimited)
    # Several tabs in a row may just line the columns up, and stand for no empty cells.
    is_tab_padded = delimiter == "\t" and is_padded_with_tabs(content)
    if delimited.is_whole and not is_tab_padded:
        return delimited
    if delimiter != "\t" and _parts_most_labels(content, delimiter):
        return delimited
    try:
        spaced = _read_spaced(content)
    except PanelError:
        return delimited
    has_more = len(spaced.table.filled_cells()) > len(delimited.table.filled_cells())
    if spaced.is_whole and has_more:
        return spaced
    if is_tab_padded and panel_keys(spaced.table) != panel_keys(delimited.table):
        return delimited._replace(doubts=[*delimited.doubts, _TABS_DOUBT])
    return delimited


def _count_labels(content: str, delimiter: str) -> int:
    """How many COM labels and pins the delimiter leaves in cells of their own."""
    pieces = content[:_SAMPLE_LENGTH].replace("\n", delimiter).split(delimiter)
    return sum(is_pin_or_com(tidy(piece.strip('" '))) for piece in pieces)


def _with_tabs_as_spaces(content: str, delimited: TableReading) -> TableReading:
    """An editor has put tabs in place of some spaces."""
    try:
        return _read_spaced(content)
    except PanelError:
        return delimited._replace(doubts=[*delimited.doubts, _MIXED_DOUBT])


def _after_failure(content: str, delimiter: str, error: PanelError) -> TableReading:
    """Try spaces. If they fail too, raise the error of the likelier way to split."""
    is_delimited = _parts_most_labels(content, delimiter)
    if is_delimited and delimiter != "\t":
        raise error
    try:
        return _read_spaced(content)
    except PanelError:
        if is_delimited:
            raise error from None
        raise


def _parts_most_labels(content: str, delimiter: str) -> bool:
    """Whether most of the pins and COM labels are on lines that the delimiter cuts up."""
    parted = unparted = 0
    for line in content.split("\n"):
        pieces = line.split(delimiter)
        for piece in pieces:
            words = piece.replace('"', " ").split()
            count = sum(is_pin_or_com(word) for word in words)
            if len(pieces) > 1 and len(words) <= 2:
                parted += count
            else:
                unparted += count
    return parted >= unparted and delimiter in content


def _read_spaced(content: str) -> TableReading:
    """Where there are tabs, their width is unknown: the widths that work have to agree."""
    if len(content.split()) > _MAX_WORDS:
        raise PanelError(
            f"split at spaces, it is over the limit of {_MAX_WORDS} words; keep only the table,"
            " or put commas between the cells"
        )
    readings, errors = [], []
    tab_widths = [4, 8] if "\t" in content else [4]
    for tab_width in tab_widths:
        try:
            readings.append(_read_with_tab_width(content, tab_width))
        except PanelError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if readings[0].table != readings[-1].table:
        raise PanelError("the columns depend on the width of a tab; write -- in the empty cells")
    return readings[0]


def _read_with_tab_width(content: str, tab_width: int) -> TableReading:
    lines = split_lines(content, tab_width)
    # The direction is chosen before its problems count, or a wrong one might win by having none.
    spaced = max(read_down(lines), read_across(lines), key=lambda spaced: spaced.size)
    if spaced.problems:
        raise PanelError(spaced.problems[0])
    unread = [row_of(words) for words in spaced.unread]
    unread += [[remark] for remark in remarks_in(content)]
    try:
        reading = read_cells(as_grid(spaced.rows), _AT_SPACES, unread)
    except NoTableError:
        all_words = as_grid(row_of(words) for words in lines)
        raise no_table(all_words, _AT_SPACES) from None
    doubts = list(dict.fromkeys(spaced.doubts))[:_MOST_DOUBTS] + parted_names(lines, reading.table)
    return reading._replace(doubts=doubts + reading.doubts)
