"""The tables that Saleae Logic 2, Logic 1, KingstVIS and DSView export."""

import csv
import logging
import math
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ...wording import brief
from . import sigrok
from .message import Collector, Line, Lines, Message

log = logging.getLogger(__name__)

HEADING = re.compile(r"start_time|time ?\[n?s\]", re.I)
#: What a cell may hold, by the first word of its heading. Bytes and times are checked when read.
_CELLS = {
    "read": "|read|r|true|write|w|false",
    "ack": "|ack|true|nak|nack|false|missing ack/nak",
    "packet": r"\d*",
    **dict.fromkeys(("time", "start", "duration", "name", "analyzer", "type", "error"), ".*"),
    **dict.fromkeys(("address", "data", "mosi", "miso", "decoded"), ".*"),
}
#: A byte in each radix of an export, and its base. By default, Logic 1 writes p (0x70).
_RADIXES = {
    r"0x([0-9a-f]{1,2})": 16,
    r"(?:'\d{1,3}'|' '|comma|\\?.)? ?\(0x([0-9a-f]{2})\)": 16,
    r"0b *([01]{4} ?[01]{4})": 2,
    r"(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)": 10,
}
_SAMPLE_ROWS = 200
#: A new message has at least a START and an address, which take longer than one more byte.
_PAUSE_IN_BYTES = 1.7
_LONGEST_BYTE = 110e-6  # in seconds, at 100 kHz
_RAW = "holds no I2C or SPI bytes; add that analyser in Logic, and export its table"


class _Row(NamedTuple):
    line: Line
    cells: dict[str, str]  # by the first word of each heading, and all in lower case

    def bytes_in(self, cell: str) -> bytes:
        """All in one radix."""
        for byte, base in _RADIXES.items():
            if re.fullmatch(f"(?:{byte}(?:[ ,;]+|$))*", cell):
                found = re.findall(f"{byte}(?:[ ,;]+|$)", cell)
                return bytes(int(digits.replace(" ", ""), base) for digits in found)
        raise self.line.error(f"has {brief(cell)} for a byte; export bytes as 0xE0 or as 224")

    def address_in(self, cell: str) -> int:
        if len(found := self.bytes_in(cell)) != 1:
            raise self.line.error("has no single address")
        return found[0]

    @property
    def data(self) -> bytes:
        return self.bytes_in(self.cells.get("mosi") or self.cells.get("data", ""))

    @property
    def is_read(self) -> bool:
        return self.cells.get("read") in ("read", "r", "true")

    @property
    def is_refused(self) -> bool:
        return self.cells.get("ack") in ("nak", "nack", "false")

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
        cells = [cell.strip() for cell in next(csv.reader([line.text], delimiter=delimiter))]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def row_of(line: Line) -> _Row:
        cells = [cell.lower() for cell in cells_of(line)]
        row = dict(zip(names, cells, strict=False))
        odd = [cell for name, cell in row.items() if not re.fullmatch(_CELLS[name], cell)]
        for cell in odd + cells[len(names) :][-1:]:
            raise line.error(f"has a cell that its heading does not explain, {brief(cell)}")
        return _Row(line, row)

    def annotation_of(line: Line) -> Line:
        """From DSView's number, nanoseconds and annotation, as PulseView would write it."""
        cells = re.fullmatch(r"\d+\t(\d+(?:\.\d+)?)\t([^\t]*)", "\t".join(cells_of(line)))
        if not cells:
            raise line.error("is no number, time and annotation")
        decoder = titles[2].partition(":")[2]
        return line._replace(text=f"{decoder}: {cells[2]}", time=float(cells[1]) / 1e9)

    titles = cells_of(heading)
    names = [re.split(r"[^a-z]", title.lower())[0] for title in titles]
    if names[:3] == ["id", "time", ""]:
        if titles[3:]:
            raise heading.error(f"has column 4, {brief(titles[3])}, which is unknown; delete it")
        return sigrok.read(map(annotation_of, lines))
    if not {"data", "mosi", "decoded"} & set(names):
        raise heading.error(_RAW)
    for n, (name, title) in enumerate(zip(names, titles, strict=True)):
        if name not in _CELLS or name in names[:n] or "[ns]" in title:
            raise heading.error(
                f"has column {n + 1}, {brief(title)}, which is unknown or stands twice; delete it"
            )
    read_rows = _read_events if "type" in names else _read_packets
    return (_read_sentences if "decoded" in names else read_rows)(map(row_of, lines))


def _read_events(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 2: a row for each condition, address and byte."""
    collector = Collector()
    for row in rows:
        kind = row.cells.get("type")
        if kind == "address":
            address = row.address_in(row.cells.get("address", ""))
            yield from collector.begin(row.time, address, row.is_read)
        elif kind == "enable":
            yield from collector.begin(row.time, None, is_read=False)
        elif kind in ("start", "stop", "disable"):
            yield from collector.end()
        elif kind != "error" and not (kind in ("data", "result") and row.data):
            raise row.line.error("is no event of I2C or SPI; export only that analyser")
        collector.add(row.data, row.line)
        if row.is_refused:
            collector.not_acknowledged()
    yield from collector.end()


def _read_packets(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 1 and KingstVIS: a row for each byte or each message, with the message's number."""
    sample = list(islice(rows, _SAMPLE_ROWS))
    gaps = sorted(later.time - earlier.time for earlier, later in pairwise(sample)) or [0]
    usual_gap, packets = gaps[len(gaps) // 4], {row.cells.get("packet") for row in sample}
    pause = _PAUSE_IN_BYTES * usual_gap
    if any(len(row.data) > 1 for row in sample):
        pause = -math.inf  # each row is a message
    # A new number in each row may count bytes, if they come in bursts at the speed of bytes.
    may_count_bytes = len(packets) == len(sample) and 0 < pause < gaps[-1]
    do_packets_group = len(packets) > 1 and not (may_count_bytes and usual_gap < _LONGEST_BYTE)
    if not do_packets_group and 0 < pause < gaps[-1]:
        log.warning("Packet ID groups nothing, so a pause of %.3g ms ends a message", pause * 1000)
    collector, last_key, last_time = Collector(), None, 0.0
    for row in chain(sample, rows):
        cells, time = row.cells, row.time
        address = None if "mosi" in cells else row.address_in(cells.get("address", ""))
        packet = cells.get("packet") if do_packets_group else None
        key = address, row.is_read, packet
        if key != last_key or (not packet and time - last_time > pause):
            yield from collector.begin(time, address, row.is_read)
        last_key, last_time = key, time
        collector.add(row.data, row.line)
        if row.is_refused:
            collector.not_acknowledged()
    yield from collector.end()


def _read_sentences(rows: Iterator[_Row]) -> Iterator[Message]:
    """Logic 1's list of decoded protocols: "Setup Write to [0x70] + ACK", then "0xE0 + ACK"."""
    collector = Collector()
    for row in rows:
        what, _, answer = row.cells.get("decoded", "").rpartition(" + ")
        if not what or not re.fullmatch(_CELLS["ack"], answer):
            raise row.line.error("is no byte of I2C with its acknowledge")
        if setup := re.fullmatch(r"setup (read|write) to \[(.*)\]", what):
            yield from collector.begin(row.time, row.address_in(setup[2]), setup[1] == "read")
        else:
            collector.add(row.bytes_in(what), row.line)
        if "nak" in answer:
            collector.not_acknowledged()
    yield from collector.end()
