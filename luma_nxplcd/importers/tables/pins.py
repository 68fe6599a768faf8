"""Reads a pin table from a file of any kind."""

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


class ReadTable(NamedTuple):
    """A pin table as the keys of a panel file."""

    keys: dict[str, Any]
    lines: dict[str, int]  # by pin: its line in the file
    doubts: list[str]  # what was assumed, and how to state it otherwise


def read_pin_table(path: Path | None, encoding: str | None = None) -> ReadTable:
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
    return ReadTable(panel_keys(reading.table), reading.table.lines, doubts + reading.doubts)
