"""Numbers as text."""

import math
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from ... import checks
from ...errors import ArgumentError
from ...wording import brief

if TYPE_CHECKING:
    from decimal import Decimal

Number: TypeAlias = "int | float | Decimal"

#: A number in a text. A date or a time counts as one.
NUMBER = re.compile(
    r"""(?x)
    ( [-+] \ * ([$€£¥\ufffd] \ *)? )?                             # as in -$125
    [.,]? [0-9]+
    ( [-.,:'_/][0-9]+ | \ [0-9]{3}(?![0-9]) | [eE][-+]?[0-9]+ )*  # groups, and an exponent
    ( [kM]\b )?                                                   # thousands or millions
    """
)
NUMBER_CHARACTERS = frozenset("0123456789-+.,:")

_GROUPED = r"""(?x) (?<![0-9]) (?<![0-9][.,]) (
      [0-9]{1,3} (,[0-9]{2})* (,[0-9]{3})+ (?=\.[0-9])   # 1,234.5, or India's 12,34,567.8
    | [0-9]{1,3} (\.[0-9]{3})+ (?=,[0-9])                # 1.234,5
    | [0-9]{1,3} (,[0-9]{3}){2,} (?![0-9]|,[0-9])        # 1,234,567
    ) (?![.,][0-9]+[.,][0-9])"""


def ungrouped(text: str) -> str:
    """Without the separators that can only be thousands marks.

    >>> ungrouped("1,234.5 1.234,5 1,234,567 21,5 1,234 31.12.2026 192.168.100.200 1.250,2.500")
    '1234.5 1234,5 1234567 21,5 1,234 31.12.2026 192.168.100.200 1.250,2.500'
    """
    if "," not in text:
        return text
    return re.sub(_GROUPED, lambda whole: re.sub("[.,]", "", whole[0]), text)


def is_failed_reading(value: object) -> bool:
    """None, or a NaN of any type."""
    number = checks.plain(value)
    return number is None or (isinstance(number, float) and math.isnan(number))


def as_number(value: object, advice: str) -> Number:
    """Any finite real number, as one that formats exactly. ``advice`` says what the call takes."""
    decimal = sys.modules.get("decimal")  # a program that has not imported it has no Decimal
    if decimal and isinstance(value, decimal.Decimal):
        number: Number = value
        is_finite = value.is_finite()
    else:
        number = checks.plain(value)
        if isinstance(number, bool) or not isinstance(number, int | float):
            raise ArgumentError(f"{advice}, not {brief(value)}")
        is_finite = isinstance(number, int) or math.isfinite(number)
    if not is_finite:
        raise ArgumentError(f"{value} is not a number that can be shown; write text such as '--'")
    return number


def own_decimals(number: Number) -> int:
    """As it prints.

    >>> [own_decimals(number) for number in (1.25, 21.0, 21, 1.5e-7, 1e22)]
    [2, 1, 0, 8, 0]
    """
    if isinstance(number, int):
        return 0
    digits, _, exponent = str(number).lower().partition("e")
    return max(0, len(digits.partition(".")[2]) - int(exponent or 0))


def roundings(number: Number, decimals: int, places: int) -> Iterator[str]:
    """With this many decimals, then with fewer and fewer: 3.14, 3.1, 3.

    There are none if its whole part alone has more than ``places`` numerals.
    """
    if not -(10**places) < number < 10**places:
        return
    for count in range(min(decimals, places), -1, -1):
        if isinstance(number, int):  # as a float, a long one would be rounded
            yield f"{number}.{'0' * count}".rstrip(".")
        else:
            yield format(number, f"z.{count}f")  # z drops the sign of -0.0


def forms(number: Number, decimals: int | None, places: int) -> Iterator[str]:
    """The ways to show it, the best first: with these decimals or its own, and then with fewer.

    A leading zero gives way to a decimal that was asked for, or to the last of its own.

    >>> list(forms(-0.882, None, 4))
    ['-0.882', '-.882', '-0.88', '-0.9', '-1']
    """
    wanted = own_decimals(number) if decimals is None else decimals
    for text in roundings(number, wanted, places):
        yield text
        if re.match(r"-?0\.", text) and (decimals or len(text.partition(".")[2]) == wanted):
            yield text.replace("0.", ".", 1)


def cut_number(text: str, length: int) -> re.Match[str] | None:
    """The number that has only its start among the first ``length`` characters."""
    return next(
        (match for match in NUMBER.finditer(text) if match.start() < length < match.end()), None
    )


def without_cut_number(text: str, length: int) -> str:
    """The first ``length`` characters, less any number that would be cut short there.

    >>> without_cut_number("AT 12.75 KG", 7), without_cut_number("AT 12.75 KG", 9)
    ('AT ', 'AT 12.75 ')
    """
    number = cut_number(text, length)
    return text[: number.start() if number else length]
