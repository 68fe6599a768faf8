"""The signs that a text's tabs do not each start a cell."""

import re

from .labels import COM, is_pin, is_pin_or_com, is_stroke, mostly

_WIDE_GAP = re.compile(" {2,}")


def has_spaces_between_cells(content: str) -> bool:
    """Whether several cells stand between two tabs, in a header or a line that is unlike it."""
    lines = [line for line in content.split("\n") if "\t" in line]
    header_tabs = _tabs_in_header(lines)
    for line in lines:
        is_header = _is_header(line)
        may_lack_tabs = is_header or line.count("\t") != header_tabs
        if may_lack_tabs and any(_is_several_cells(p.strip(), is_header) for p in line.split("\t")):
            return True
    return False


def _is_several_cells(piece: str, is_in_header: bool) -> bool:
    words, parts = piece.split(), _WIDE_GAP.split(piece)
    if len(parts) > 1:
        return any(is_pin_or_com(part) or is_stroke(part) for part in parts)
    if is_in_header:
        return sum(map(is_pin, words)) > 1
    # "SEG4 1A" is two cells, but in "SEG4 A1" that may be the name of a port.
    return len(words) > 1 and is_pin(words[0]) and is_stroke(words[1]) and words[1][0].isdigit()


def is_padded_with_tabs(content: str) -> bool:
    """Whether there are two tabs in a row in a header, or in a line that outruns the headers."""
    lines = [line.rstrip() for line in content.split("\n")]
    header_tabs = _tabs_in_header(lines)
    doubled = [line for line in lines if "\t\t" in line.lstrip()]
    return any(_is_header(line) or line.count("\t") > header_tabs for line in doubled)


def _tabs_in_header(lines: list[str]) -> int:
    return max((line.count("\t") for line in lines if _is_header(line)), default=0)


def _is_header(line: str) -> bool:
    words = line.split()
    pins = sum(is_pin(word) for word in words)
    coms = len({word for word in words if COM.fullmatch(word)})
    return coms > 1 or (pins > 1 and mostly(is_pin, words) and not any(map(is_stroke, words)))
