"""The fewest bytes that an update can take, by exhaustive search. It uses no library code.

The rules: a message has one run of RAM data, last, behind its own pointer command. In 1:6, a
write stores only the columns that it completes.
"""

from functools import cache


@cache
def _writes(size, step, hard_end):
    """For each pointer, the bits that 1, 2, 3... bytes fill. Bit n is the n-th of the stream."""
    stride = 9 if step == 3 else 8  # in 1:3 each byte skips a bit
    table = {}
    for start in range(0, size, step):
        covered, table[start] = 0, []
        for first in range(start, size, stride):
            if hard_end and first + 8 > size:
                break
            covered |= 0xFF << first
            end = min(size, first + 8)
            complete = (1 << (end - end % 6)) - 1 if step == 6 else -1
            table[start].append(covered & complete)
    return table


def fewest_bytes(dirty, size, step, overhead, hard_end=False, every_start=False):
    """Some write must fill the first dirty bit: try each, and search on with what it leaves.

    Unless ``every_start``, writes whose first byte fills nothing that is needed are left out.
    """
    table = _writes(size, step, hard_end)

    @cache
    def search(left):
        if not left:
            return 0
        first = (left & -left).bit_length() - 1
        earliest = 0 if every_start else max(0, first - 7)
        return min(
            overhead + length + search(left & ~covered)
            for start in range(earliest, first + 1)
            for length, covered in enumerate(table.get(start, ()), 1)
            if covered >> first & 1
        )

    if step == 3 and dirty >> size - 1:  # the one byte that may spill fills the last two columns
        return overhead + 1 + search(dirty & (1 << size - 6) - 1)
    return search(dirty)
