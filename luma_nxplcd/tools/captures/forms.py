"""Reads a capture as it comes, in whichever form its first line shows."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, count
from typing import BinaryIO

from ...errors import ArgumentError
from ...storage.files import ZIP_START
from . import posted, saleae, sigrok
from .message import Line, Lines, Message

_LONGEST_LINE = 100_000
#: A terminal's colours, a forum's code fence, Excel's first line, and DOS's end of file.
_DECORATION = re.compile(r"\x1b\[[0-9;]*m|^```.*|^sep=.|\x1a")
SIGROK_COMMAND = "sigrok-cli -i capture.sr -P i2c:scl=D0:sda=D1 -A i2c=addr-data"


def read_capture(
    stream: BinaryIO, source: str, is_spi: bool = False, address: int | None = None
) -> Iterator[Message]:
    """``is_spi`` and ``address`` are for lines of hex, which need not tell."""
    lines = _lines(stream, source)
    comments = []
    for first in lines:
        if not first.text.startswith("#"):
            break
        comments.append(first)
    else:
        raise ArgumentError(f"{source} is empty; give a capture of the bus")
    lines = chain([first], lines)
    if sigrok.LINE.fullmatch(first.text):
        return sigrok.read(lines)
    if saleae.HEADING.search(first.text):
        return saleae.read(lines)
    if posted.LOG_LINE.search(first.text):
        return posted.read_log(lines)
    return posted.read_hex(chain(comments, lines), is_spi, address)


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
            if line.text.strip(",;"):
                yield line
    finally:
        if not text.closed:
            text.detach()  # the stream is the caller's
