"""The glass in a terminal: what a stream can show, and a picture that stays in place."""

import os
import shutil
from collections.abc import Sequence
from typing import NamedTuple, TextIO

from ...wording import listing, printable
from .character_art import draw
from .snapshot import Snapshot

__all__ = ["LiveView", "draw", "has_colour", "is_terminal", "lines_for"]

_COLUMNS_IN_A_PIPE = 200
_ROWS_KEPT_FOR_TEXT = 2
_COLUMNS_OF_A_DRAWING_IN_A_PIPE = 80  # it has pixels to spare

_SAVE_CURSOR = "\x1b7"
_RESTORE_CURSOR = "\x1b8"
_CURSOR_UP = "\x1b[{rows}A"
_CURSOR_TO_ROW = "\x1b[{row};1H"
_ERASE_LINE = "\x1b[K"
_ERASE_BELOW = "\x1b[J"
_SCROLL_TOP_ROWS = "\x1b[1;{rows}r"
_SCROLL_ALL_ROWS = "\x1b[r"


def has_colour(stream: TextIO) -> bool:
    """Whether to send colours: to a terminal, unless NO_COLOR is set."""
    return is_terminal(stream) and not os.environ.get("NO_COLOR")


def is_terminal(stream: TextIO) -> bool:
    """Whether the stream is a terminal that understands escape codes."""
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def lines_for(scene: Sequence[Snapshot], stream: TextIO) -> list[str]:
    """Several glasses with a blank line between them, drawn as this stream can take them."""
    return _lines_within(scene, stream, _rows_for_pictures() if is_terminal(stream) else None)


def _lines_within(scene: Sequence[Snapshot], stream: TextIO, rows: int | None) -> list[str]:
    """Each glass is made smaller if it alone is higher than ``rows``."""
    encoding = stream.encoding or "utf-8"
    unicode = encoding.lower().startswith("utf")
    lines = []
    for number, snapshot in enumerate(scene):
        if number > 0:
            lines.append("")
        if is_terminal(stream):
            columns = shutil.get_terminal_size().columns
        elif snapshot.glass.canvas:
            columns = _COLUMNS_OF_A_DRAWING_IN_A_PIPE
        else:
            columns = _COLUMNS_IN_A_PIPE
        lines += draw(snapshot, columns, has_colour(stream), unicode, rows)
    if unicode:
        return lines
    # A caption may hold characters that the encoding lacks.
    return [line.encode(encoding, "replace").decode(encoding) for line in lines]


def _rows_for_pictures() -> int:
    return max(1, shutil.get_terminal_size().lines - _ROWS_KEPT_FOR_TEXT)


class _Fitted(NamedTuple):
    """As much of a scene as there is room for."""

    lines: list[str]
    note: str  # on what is left out, if anything is


def _fitted(scene: Sequence[Snapshot], stream: TextIO) -> _Fitted:
    """The first glasses give way to the last: squeezed together, none could be read."""
    lines = lines_for(scene, stream)
    if not is_terminal(stream):
        return _Fitted(lines, "")
    rows, shown = _rows_for_pictures(), list(scene)
    missing = []
    while len(lines) > rows and len(shown) > 1:
        missing.append(f"the glass {printable(shown.pop(0).glass.name)}")
        lines = lines_for(shown, stream)
    if len(lines) > rows:
        missing.append("the foot of this glass")
    if not missing:
        return _Fitted(lines, "")
    needed = len(_lines_within(scene, stream, None)) + _ROWS_KEPT_FOR_TEXT
    note = f"No room for {listing(missing, 'and')}: make the terminal {needed} rows high."
    return _Fitted(lines[:rows], note)


def _keeping_cursor(codes: str) -> str:
    return _SAVE_CURSOR + codes + _RESTORE_CURSOR


class _Split(NamedTuple):
    """How the terminal's rows are shared out."""

    text_rows: int
    picture_rows: int


class LiveView:
    """Keeps the picture at the foot of the terminal; the program's own output scrolls above it.

    It says what it has no room for. Into a pipe it writes the last picture alone, as plain text.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._scene: Sequence[Snapshot] = ()
        self._split: _Split | None = None
        self._note = ""

    def show(self, scene: Sequence[Snapshot]) -> None:
        """Replace the picture."""
        self._scene = scene
        if not is_terminal(self._stream):
            return
        rows = shutil.get_terminal_size().lines
        lines, note = _fitted(scene, self._stream)
        if note and note != self._note:
            self._write(note + "\n")
        self._note = note
        split = _Split(text_rows=rows - len(lines), picture_rows=len(lines))
        make_room = ""
        if split != self._split:
            self._split = split
            # Scroll the text clear of the picture's rows, then keep it out of them.
            make_room = "\n" * split.picture_rows + _CURSOR_UP.format(rows=split.picture_rows)
            make_room += _keeping_cursor(_SCROLL_TOP_ROWS.format(rows=split.text_rows))
        picture = ""
        for row, line in enumerate(lines, split.text_rows + 1):
            picture += _CURSOR_TO_ROW.format(row=row) + _ERASE_LINE + line
        self._write(make_room + _keeping_cursor(picture))

    def close(self) -> None:
        """Give the rows back, and leave the last picture where the text ended."""
        if self._split is not None:
            self._write(_keeping_cursor(_SCROLL_ALL_ROWS) + "\r" + _ERASE_BELOW)
        if self._scene:
            self._write("\n".join(_fitted(self._scene, self._stream).lines) + "\n")
        self._scene = ()
        self._split = None

    def _write(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()
