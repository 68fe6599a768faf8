"""What sigrok-cli's decoders print, with or without -A and sample numbers."""

import re
from collections.abc import Iterator

from .message import Collector, Lines, Message

LINE = re.compile(r"(\d+-\d+ )?(?P<bus>i2c|i²c|spi)[-\w]*:.*", re.I)
_BYTE = re.compile(r"(?P<kind>Address|Data) (?P<way>read|write): (?P<byte>[0-9A-F]{2})$", re.I)
_WITHOUT_MEANING = ("Start", "Start repeat", "ACK", "Read", "Write", "0", "1")


def read(lines: Lines) -> Iterator[Message]:
    """The output has no times, since it does not give the sample rate."""
    collector = Collector()
    has_bits = follows_a_transfer = False
    for line in lines:
        annotation = LINE.fullmatch(line.text)
        if not annotation:
            raise line.error("is no line of sigrok's I2C or SPI decoder; use only one of those")
        last_word = line.text.rpartition(":")[2].strip()
        if annotation["bus"].lower() == "spi":
            if not re.fullmatch(r"[01]|([0-9A-F]{2} ?)*", last_word, re.I):
                raise line.error("is no bytes in hex; run sigrok-cli with -A spi=mosi-transfer")
            is_transfer = " " in last_word  # the others are its single bits and bytes
            if is_transfer and follows_a_transfer and has_bits:
                raise line.error("may be MISO or MOSI; run sigrok-cli with -A spi=mosi-transfer")
            if is_transfer:
                yield Message(None, None, bytes.fromhex(last_word))
            has_bits, follows_a_transfer = has_bits or len(last_word) == 1, is_transfer
        elif byte := _BYTE.search(line.text):
            value = int(byte["byte"], 16)
            if byte["kind"] == "Address":
                yield from collector.begin(None, value, is_read=byte["way"] == "read")
            else:
                collector.add(value)
        elif last_word == "NACK":
            collector.not_acknowledged()
        elif last_word == "Stop":
            yield from collector.end()
        elif last_word not in _WITHOUT_MEANING:
            raise line.error(
                "is no address, byte or condition; run sigrok-cli with -A i2c=addr-data"
            )
    yield from collector.end()
