"""The patterns: all off, then some in which each output has its own code, then all on.

Every code lights its output in the same number of pictures, and the numbers of those pictures add
up to a multiple of their count (Graham and Sloane's construction). So two codes differ in four
pictures or more, and photographs in the wrong order give codes that nobody has.

Photographs may be read by a later version, so the codes must never change.

Up to 424 elements take 17 photographs. The 1,800 of a PCA8539 take 20.
"""

from binascii import crc32
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, count
from math import comb

from ..progress import Crossing

MOST_MISSING = 3  # photographs; without more, the codes cannot be told apart
_FEWEST_CODE_PICTURES = 15  # enough for 429 outputs; fewer would make chance matches likelier


class Plan:
    """For these outputs, each given by segment and backplane."""

    def __init__(self, cells: Sequence[Crossing]) -> None:
        self.cells = sorted(cells)
        lengths = count(_FEWEST_CODE_PICTURES)
        self._length = next(n for n in lengths if comb(n, n // 2) // n - 5 >= len(cells))
        #: The number of pictures, with the first all off and the last all on.
        self.size = self._length + 2

    @cached_property
    def words(self) -> list[int]:
        """For each output: bit n says whether it is lit in picture n, counted from 0."""
        length = self._length
        choices = (c for c in combinations(range(length), length // 2) if sum(c) % length == 0)
        codes = sorted((sum(2 << n for n in choice) for choice in choices), key=_scrambled)
        return [code | 1 << (self.size - 1) for code in codes[: len(self.cells)]]

    @cached_property
    def is_lit(self) -> list[list[bool]]:
        """The same as a table: a row for each output, and a column for each picture."""
        return [[bool(word >> n & 1) for n in range(self.size)] for word in self.words]

    def lit_in(self, picture: int) -> list[Crossing]:
        """The outputs that are on."""
        pairs = zip(self.cells, self.is_lit, strict=True)
        return [cell for cell, is_lit in pairs if is_lit[picture]]


def _scrambled(code: int) -> tuple[int, int]:
    """So that neighbours differ much, and each picture has about half of any glass lit."""
    return crc32(str(code * 2654435761).encode()), code
