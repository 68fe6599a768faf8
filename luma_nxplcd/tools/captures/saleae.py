"""The tables that Saleae Logic 2, Logic 1 and KingstVIS export."""

import csv
import logging
import math
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from .message import Collector, Line, Lines, Message

log = logging.getLogger(__name__)

HEADING = re.compile(r"start_time|time ?\[s\]", re.I)
_SAMPLE_ROWS = 200
#: A new message has at least a START and an address, which take longer than one more byte.
_PAUSE_IN_BYTES = 1.7
_RAW = "holds no I2C or SPI bytes; add that analyser in Logic, and export its table"


class _Row(NamedTuple):
    line: Line
    cells: dict[str, str]  # by the first word of each heading, in lower case

    def byte(self, column: str) -> int:
        return self.line.byte(self.cells.get(column, ""))

    @property
    def time(self) -> float:
        try:
            seconds = float((self.cells.get("time") or self.cells["start"]).replace(",", "."))
        except (ValueError, KeyError):
            seconds = math.nan
        if not math.isfinite(seconds):
            raise self.line.error("has no time in seconds; export it again, without dates")
        return seconds


def read(lines: Lines) -> Iterator[Message]:
    """The first line is the heading."""
    heading = next(lines)
    delimiter = max(",;\t", key=heading.text.count)

    def cells_of(line: Line) -> list[str]:
        return [cell.strip() for cell in next(csv.reader([line.text], delimiter=delimiter))]

    names = [re.split(r"[^a-z]", name.lower())[0] for name in cells_of(heading)]
    rows = (_Row(line, dict(zip(names, cells_of(line), strict=False))) for line in lines)
    if "type" in names:
        return _read_events(rows)
    if "address" in names or "mosi" in names:
        return _read_packets(rows)
    if "decoded" in names:
        return _read_sentences(rows)
    raise heading.error(_RAW)


def _read_events(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 2: a row for each condition, address and byte."""
    collector = Collector()
    for row in rows:
        kind = row.cells.get("type")
        if kind == "address":
            is_read = row.cells.get("read", "").lower() == "true"
            yield from collector.begin(row.time, row.byte("address"), is_read)
        elif kind == "enable":
            yield from collector.begin(row.time, None, is_read=False)
        elif kind in ("data", "result"):
            collector.add(row.byte("data" if kind == "data" else "mosi"))
        elif kind in ("stop", "disable"):
            yield from collector.end()
        elif kind not in ("start", "error"):
            raise row.line.error("is no event of I2C or SPI; export only that analyser")
        if row.cells.get("ack", "").lower() == "false":
            collector.not_acknowledged()
    yield from collector.end()


def _read_packets(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 1: a row for each byte, with the number of its message."""
    sample = list(islice(rows, _SAMPLE_ROWS))
    gaps = sorted(later.time - earlier.time for earlier, later in pairwise(sample))
    pause = _PAUSE_IN_BYTES * gaps[len(gaps) // 4] if gaps else math.inf
    do_packets_group = 1 < len({row.cells.get("packet") for row in sample}) < len(sample)
    if not do_packets_group and gaps and gaps[-1] > pause:
        log.warning("Packet ID groups nothing, so a pause of %.3g ms ends a message", pause * 1000)
    collector, last_key, last_time = Collector(), None, 0.0
    for row in chain(sample, rows):
        cells, time = row.cells, row.time
        is_spi = "mosi" in cells
        address = None if is_spi else row.byte("address")
        is_read = cells.get("read", "").lower() == "read"
        packet = cells.get("packet") if do_packets_group else None
        key = address, is_read, packet
        if key != last_key or (not packet and time - last_time > pause):
            yield from collector.begin(time, address, is_read)
        last_key, last_time = key, time
        if is_spi or cells.get("data") != "":
            collector.add(row.byte("mosi" if is_spi else "data"))
        if cells.get("ack", "").upper() in ("NAK", "NACK"):
            collector.not_acknowledged()
    yield from collector.end()


def _read_sentences(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 1's list of decoded protocols: "Setup Write to [0x70] + ACK", then "0xE0 + ACK"."""
    collector = Collector()
    for row in rows:
        what, _, answer = row.cells.get("decoded", "").partition("+")
        if setup := re.match(r"Setup (Read|Write) to \[(.*)\]", what):
            yield from collector.begin(row.time, row.line.byte(setup[2]), setup[1] == "Read")
        else:
            collector.add(row.line.byte(what))
        if "NAK" in answer:
            collector.not_acknowledged()
    yield from collector.end()
