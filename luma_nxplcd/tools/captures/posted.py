"""Lines of hex as people post them, and our own debug log."""

import re
from collections.abc import Iterator

from ...chips.variants import VARIANTS
from .message import Line, Lines, Message

LOG_LINE = re.compile(r"nxplcd[:.]| <- ")
_LOGGED = re.compile(
    r"(?P<chip>PC[AF]\w+)( at 0x(?P<address>[0-9A-F]{2}))? on .* (?P<way><-|->)"
    r"(?P<data>( [0-9A-F]{2})*)(  \(.*\))?$"
)
_WAIT = re.compile(r"# *wait +(\d{1,9}(\.\d+)?)\b")
_COMMENT = re.compile(r"#.*|//.*|/\*.*?\*/")
_START = re.compile(r"\b(?:s|sr|start|restart)\b|\]\s*\[")  # a line may have several messages
#: What sniffers put among the bytes. None is a byte in hex, which has two digits or 0x.
_FILLERS = {"p", "a", "n", "w", "stop", "ack", "nak", "nack"}
_FILLERS |= {"write", "to", "addr", "address", "data", "i2c"}
_READS = {"r", "read"}
_HEX = re.compile(r"0x(?P<short>[0-9a-f]{1,2})|\$?(?P<plain>[0-9a-f]{2})h?")
_ADVICE = "is no capture that can be read; a line of hex is like 38: C8 80 E0"


def read_log(lines: Lines) -> Iterator[Message]:
    """What ``--debug`` prints. Its other lines are passed over."""
    for line in lines:
        logged = _LOGGED.search(line.text)
        if logged and logged["chip"].lower() in VARIANTS:
            chip, data = logged["chip"].lower(), bytes.fromhex(logged["data"])
            address = int(logged["address"], 16) if logged["address"] else None
            if address is None and VARIANTS[chip].spi_subaddress:  # which the log leaves out
                data = bytes([VARIANTS[chip].spi_subaddress]) + data
            yield Message(None, address, data, is_read=logged["way"] == "->", chip=chip)
        elif " <- " in line.text:
            raise line.error("is no whole line of the log of --debug; mend it or delete it")


def read_hex(lines: Lines, is_spi: bool, address: int | None) -> Iterator[Message]:
    """A line starts with its address; unless it is SPI, or ``address`` is given and missing."""
    time: float | None = None
    has_addresses = None
    for line in lines:
        if wait := _WAIT.match(line.text):
            time = round((time or 0) + float(wait[1]) / 1000, 6)
        text = _COMMENT.sub("", line.text).lower()
        for part in _START.split(text):
            data, is_read = _bytes_in(part, line)
            if not data:
                continue
            if has_addresses is None:
                is_given = address in (None, data[0], data[0] >> 1)
                has_addresses = is_given or ":" in text
            if is_spi or not has_addresses:
                yield Message(time, None if is_spi else address, data)
            else:
                yield Message(time, data[0], data[1:], is_read)


def _bytes_in(text: str, line: Line) -> tuple[bytes, bool]:
    """Its bytes, and whether it is a read."""
    words = re.findall(r"""[^\s,;:+*|\[\]{}()"'`-]+""", text)
    data = bytearray()
    for word in words:
        if byte := _HEX.fullmatch(word):
            data.append(int(byte["short"] or byte["plain"], 16))
        elif re.fullmatch(r"([0-9a-f]{2})+", word):
            data += bytes.fromhex(word)
        elif word not in _FILLERS | _READS:
            raise line.error(_ADVICE)
    return bytes(data), not _READS.isdisjoint(words)
