"""Lines of hex as people post them, and our own debug log."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...chips.variants import VARIANTS
from ...errors import ArgumentError
from .message import Line, Lines, Message

LOG_LINE = re.compile(r"nxplcd[:.]| <- ")
_LOGGED = re.compile(
    r"(?P<chip>PC[AF]\w+)( at 0x(?P<address>[0-9A-F]{2}))? on .* (?P<way><-|->)"
    r"(?P<data>( [0-9A-F]{2})*)(  \(.*\))?$"
)
_WAIT = re.compile(r"# *wait +(\d{1,9}(\.\d+)?)\b")
_COMMENT = re.compile(r"#.*|//.*|/\*.*?\*/")
#: A dash is a separator, unless it may be the sign of a byte.
_TOKEN = re.compile(r"""[:\[\]{}()]|(?<![\w)\]-])-\w+|[^\s,;:+*|\[\]{}()"'`-]+""")
#: Each token gets a letter for its kind, and patterns of those letters are the forms of a line.
_KINDS = {
    "b": r"0x[0-9a-f]{1,2}|\$?[0-9a-f]{2}h?",  # a byte
    "A": "a",  # an acknowledge, or a byte
    "d": "[0-9a-f]",  # a byte with no leading zero
    "x": "([0-9a-f]{2})+",  # bytes with no spaces
    "S": "s|sr|start|restart|p|stop",
    "k": "ack|n|nak|nack",
    "w": "w|write",
    "r": "r|read",
    "@": "i2c|to|addr|address",
    "=": "data",
    ":": ":",
    "[": r"\[",
    "]": r"\]",
    "(": "[({]",
    ")": "[)}]",
}
#: A message: its head, with the first byte and perhaps a direction; and then only bytes.
_MESSAGE = re.compile(
    r"[@=:]*(?:[wr][@=:]*)?(?:x|[bd](?::[bd])+|[bd]?:?(?:(?<![wr])[wr])?:?=?:?(?:x|[bd]*))[wr]?"
)
#: Brackets around all of a line's data, or around its direction, mean nothing.
_GROUPING = re.compile(r"^([^][()bd]*[bd][^][()]*)\[([bd]*)\]$|^([^][()]*)\(([bd]*)\)$|\(([wr])\)")
_BINARY = re.compile(r"(?<![\w$])(0?b)?[01]{4,8}\b", re.I)
_UNSPACED_HEX = re.compile(r"\b(?!0?b?[01]+\b)[0-9a-f]{4,}\b", re.I)
_TOO_MANY = 3  # messages that begin with their own length, for that to be chance
_UNKNOWN = "is no capture that can be read"


def read_log(lines: Lines) -> Iterator[Message]:
    """What ``--debug`` prints. Its other lines are passed over."""
    for line in lines:
        logged = _LOGGED.search(line.text)
        if logged and logged["chip"].lower() in VARIANTS:
            chip, data = logged["chip"].lower(), bytes.fromhex(logged["data"])
            address = int(logged["address"], 16) if logged["address"] else None
            if address is None and VARIANTS[chip].spi_subaddress:  # which the log leaves out
                data = bytes([VARIANTS[chip].spi_subaddress]) + data
            yield Message(line.time, address, data, is_read=logged["way"] == "->", chip=chip)
        elif " <- " in line.text:
            raise line.error("is no whole line of the log of --debug; mend it or delete it")


def read_hex(lines: Lines, is_spi: bool, address: int | None) -> Iterator[Message]:
    """A line starts with its address; unless it is SPI, or ``address`` is given and missing."""
    waited: float | None = None
    first: _Said | None = None
    counts: list[int] | None = []  # while each message has begun with its own length
    has_unspaced_hex = False  # then 00000000 may be more of that
    for line in lines:
        text = _COMMENT.sub("", line.text)
        has_unspaced_hex = has_unspaced_hex or bool(_UNSPACED_HEX.search(text))
        if _BINARY.search(text) and not has_unspaced_hex:
            raise line.error("seems to be binary, and only hex is read")
        if wait := _WAIT.match(line.text):
            waited = round((waited or 0) + float(wait[1]) / 1000, 6)
        time = waited if line.time is None else line.time
        for said in _messages_in(line):
            first = first or said
            data, on_spi = said.data, is_spi or first.has_miso
            is_given = first.has_colon or address in (None, first.data[0], first.data[0] >> 1)
            if said.has_colon != first.has_colon or (said.has_colon and on_spi):
                raise line.error("may not start with an address, where a colon says which do")
            has_address = is_given and not on_spi
            at, data = (data[0], data[1:]) if has_address else (None if on_spi else address, data)
            is_counted = _starts_with_its_length(data)
            counts = [*counts[:_TOO_MANY], len(data)] if counts is not None and is_counted else None
            is_a_habit = counts and len(counts) >= _TOO_MANY and len(set(counts)) > 1
            if is_a_habit or (counts and said.has_odd_padding[has_address]):
                raise line.error("seems to have a count before its bytes; leave that out")
            yield Message(time, at, data, said.is_read)


def is_hex(line: Line) -> bool:
    """Whether `read_hex` understands its words."""
    try:
        list(_messages_in(line))
    except ArgumentError:
        return False
    return True


def _starts_with_its_length(data: bytes) -> bool:
    """In hex or decimal, and with or without the address."""
    lengths = (len(data) - 1, len(data)) if data else ()
    return any(data[0] in (length, int(str(length), 16)) for length in lengths)


class _Said(NamedTuple):
    """One message, as a line gives it."""

    data: bytes  # with the address, if it has one
    is_read: bool
    has_colon: bool  # after its first byte only
    has_miso: bool
    has_odd_padding: list[bool]  # for each byte: it lacks the leading zero that others have


def _messages_in(line: Line) -> Iterator[_Said]:
    text = _COMMENT.sub("", line.text).lower()
    text, miso = re.subn(r"(0x\w\w)\(0x[0-9a-f]{2}\)", r"\1 ", text)  # as a Bus Pirate shows SPI
    words = _TOKEN.findall(text)
    kinds = "".join(map(_kind_of, words))
    values = iter(word for word, kind in zip(words, kinds, strict=True) if kind in "bdxA")
    kinds = _GROUPING.sub(lambda group: "".join(filter(None, group.groups())), kinds)
    is_bracketed = re.fullmatch(r"[^][]*|([@:]*(\[[^][]*)+(\]|$))+", kinds)
    if not is_bracketed or miso not in (0, kinds.count("b")):
        raise line.error(_UNKNOWN)
    for part in re.split(r"[][S]", kinds):
        own = [next(values) for kind in part if kind in "bdxA"]
        # An A follows every byte of a sniffer's, between its S and P; and else it is 0A.
        alternates = "A" in part and re.fullmatch("(b[Ak])+", re.sub("[wr@=]", "", part))
        if alternates and "S" in kinds:
            own, part = [word for word in own if word != "a"], part.replace("A", "")
        elif "A" in part and (alternates or "S" in kinds or "k" in part):
            raise line.error("has an A that may be an acknowledge or the byte 0A")
        part = part.replace("A", "d").replace("k", "")
        if not _MESSAGE.fullmatch(part) or part.count("w") + part.count("r") > 1:
            raise line.error(_UNKNOWN)
        if own:
            digits = [re.sub(r"^0x|^\$|h$", "", word) for word in own]
            is_padded = any(re.fullmatch("0.", word) for word in digits)
            yield _Said(
                data=bytes.fromhex("".join(word.zfill(2) for word in digits)),
                is_read="r" in part,
                has_colon=bool(re.fullmatch("[^bd]*[bd][wr]?:[^:]*", part)),
                has_miso=miso > 0,
                has_odd_padding=[is_padded and len(word) == 1 for word in (*digits, "")],
            )


@lru_cache(maxsize=1024)
def _kind_of(word: str) -> str:
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, word)), "?")
