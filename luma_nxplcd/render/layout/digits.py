"""Parts of a field, as a user names them: some of its digits, or a box of its dots."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ... import checks
from ...errors import ArgumentError


@dataclass(frozen=True)
class Digits:
    """Digits side by side, in reading order. They serve wherever a field does.

    `len` counts them, and an index or a slice gives some of them.
    """

    field: str
    places: range

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator["Digits"]:
        return (self[n] for n in range(len(self)))

    def __getitem__(self, key: int | slice) -> "Digits":
        if not isinstance(key, slice):
            place = self.places[checks.whole("a digit's index", key, -len(self), len(self) - 1)]
            return Digits(self.field, range(place, place + 1))
        try:
            places = self.places[key]
        except (TypeError, ValueError):
            places = range(0)
        if not places or places.step != 1:
            raise ArgumentError(
                f"a slice must take one or more of the digits 0 to {len(self) - 1}, side by side,"
                f" as [0:{len(self)}] does"
            )
        return Digits(self.field, places)


def is_a_part(key: object) -> bool:
    """Whether it is some digits of a field, or a box of dots."""
    return isinstance(key, Digits | tuple | list)


def each_of(names: object) -> list[Any]:
    """Names and parts as a list. A single one may stand alone."""
    if isinstance(names, str | Digits):
        return [names]
    if not isinstance(names, Iterable):
        raise ArgumentError(f"give the names of elements as a list, not {names!r}")
    each = list(checks.plain(list(names)))
    return [each] if each and all(isinstance(side, int | float) for side in each) else each
