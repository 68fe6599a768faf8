"""Reads a capture as it comes, in whichever form its first line shows.

Every token of a line is accounted for: as an address, a byte, a time, a direction or a known word.
A line with anything left over is refused.
"""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from itertools import chain, count, islice
from typing import BinaryIO

from ...errors import ArgumentError
from ...storage.files import ZIP_START
from ...wording import brief
from . import posted, saleae, sigrok
from .message import Line, Lines, Message

log = logging.getLogger(__name__)

_LONGEST_LINE = 100_000
_LONGEST_TITLE = 5  # lines
#: A terminal's colours, a forum's code fence, Excel's first line, and DOS's end of file.
_DECORATION = re.compile(r"\x1b\[[0-9;]*m|^```.*|^sep=.|\x1a")
#: As Arduino's Serial Monitor puts before each line.
_CLOCK = re.compile(r"([01]\d|2[0-3]):(\d\d):(\d\d(?:\.\d+)?)(?: ->| (?=\S))")
SIGROK_COMMAND = "sigrok-cli -i capture.sr -P i2c:scl=D0:sda=D1 -A i2c=addr-data"


def read_capture(
    stream: BinaryIO, source: str, is_spi: bool = False, address: int | None = None
) -> Iterator[Message]:
    """``is_spi`` and ``address`` are for lines of hex, which need not tell."""
    lines: Lines = (line for line in _timed(_lines(stream, source)) if line.text.strip(",;"))
    comments = []
    for first in lines:
        if not first.text.startswith("#"):
            break
        comments.append(first)
    else:
        raise ArgumentError(f"{source} is empty; give a capture of the bus")
    first, lines = _past_the_title(first, lines)
    lines = chain([first], lines)
    if sigrok.LINE.fullmatch(first.text):
        return sigrok.read(lines)
    if saleae.HEADING.search(first.text):
        return saleae.read(lines)
    if posted.LOG_LINE.search(first.text):
        return posted.read_log(lines)
    return posted.read_hex(chain(comments, lines), is_spi, address)


def _past_the_title(first: Line, rest: Lines) -> tuple[Line, Lines]:
    """The first line of an analyser's export, if only a title stands above it; and the rest."""
    seen: list[Line] = []
    for line in chain([first], islice(rest, _LONGEST_TITLE)):
        if sigrok.LINE.fullmatch(line.text) or saleae.HEADING.search(line.text):
            for title in seen:
                log.warning("line %d is taken for a title: %s", title.number, brief(title.text))
            return line, rest
        seen.append(line)
        if posted.LOG_LINE.search(line.text) or (posted.is_hex(line) and line.text[0] != "#"):
            break
    return first, chain(seen[1:], rest)


def _timed(lines: Lines) -> Lines:
    """A time of day before a line becomes its seconds since the first."""
    first = None
    for line in lines:
        if clock := _CLOCK.match(line.text):
            now = 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3])
            first = now if first is None else first
            time = round((now - first) % (24 * 3600), 6)
            yield line._replace(text=line.text[clock.end() :].strip(), time=time)
        else:
            yield line


def _lines(stream: BinaryIO, source: str) -> Lines:
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    start = buffered.peek(4)
    if start.startswith(ZIP_START):
        raise ArgumentError(
            f"{source}, line 1: this holds waveforms or a workbook, and not text; export the"
            f" analyser's table as CSV, or for PulseView's file run: {SIGROK_COMMAND}"
        )
    is_utf16 = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as from PowerShell
    text = io.TextIOWrapper(buffered, "utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    try:
        for number in count(1):
            raw = text.readline(_LONGEST_LINE)
            line = Line(source, number, _DECORATION.sub("", raw).strip())
            if not raw:
                return
            if len(raw) == _LONGEST_LINE or "\0" in raw:
                raise line.error("is no line of text; export the capture as CSV or text")
            yield line
    finally:
        if not text.closed:
            text.detach()  # the stream is the caller's
