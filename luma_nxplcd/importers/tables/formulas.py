"""Formulas that failed or were never calculated. calamine reads both as empty cells."""

import re
from string import ascii_uppercase
from typing import NamedTuple

from ...wording import listing

_MOST_NAMED = 6
_ERROR_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
_CELL = rb"(?P<row>..)(?P<column>.)\x00.."
#: The records BoolErr with an error, and Formula with an error or no result: [MS-XLS] 2.4.24
#: and 2.4.127. They are distinct enough to be found without unpacking the file's streams.
_XLS_RECORDS = (
    re.compile(rb"\x05\x02\x08\x00" + _CELL + _ERROR_CODE + rb"\x01", re.DOTALL),
    re.compile(rb"\x06\x00.[\x00-\x20]" + _CELL + rb"[\x02\x03]\x00....\xff\xff", re.DOTALL),
)


class Address(NamedTuple):
    """Of a cell, counted from 1.

    >>> print(Address(row=7, column=28))
    AB7
    """

    row: int
    column: int

    def __str__(self) -> str:
        letters, column = "", self.column
        while column > 0:
            column, index = divmod(column - 1, len(ascii_uppercase))
            letters = ascii_uppercase[index] + letters
        return f"{letters}{self.row}"


def failed_in_xls(data: bytes) -> list[Address]:
    """The cells without a result. For the other kinds of workbook, ``archive`` finds them."""
    return [
        Address(int.from_bytes(record["row"], "little") + 1, ord(record["column"]) + 1)
        for pattern in _XLS_RECORDS
        for record in pattern.finditer(data)
    ]


def doubt_about(failed: list[Address]) -> str:
    return (
        f"A formula failed in {listing(sorted(set(failed)), 'and', _MOST_NAMED)}, or was never"
        " calculated, and was read as an empty cell. If a name belongs there, format the cell as"
        " text and type it again."
    )
