"""Test patterns, which prove a guess about many cells with a few yes-or-no questions."""

from .guesses import Guess
from .progress import Cells


def patterns_for(guess: Guess) -> list[Cells]:
    """Patterns in which each cell is lit in a combination of its own, and at least once.

    If the glass shows every one as predicted, each name can only be on its predicted cell.

    Each cell gets a binary code, and pattern n lights the cells whose code has bit n set. The
    low bits are the cell's place in its group, counted from 1 so that no code is zero. The high
    bits number the group. So the first patterns show the same strokes on every digit, and the
    rest show whole digits. With 1A = 001, 1B = 010, 2A = 101 and 2B = 110:

    >>> guess = [{(0, 0): "1A", (0, 1): "1B"}, {(1, 0): "2A", (1, 1): "2B"}]
    >>> [list(pattern.values()) for pattern in patterns_for(guess)]
    [['1A', '2A'], ['1B', '2B'], ['2A', '2B']]
    """
    place_bits = max(len(group) for group in guess).bit_length()
    group_bits = (len(guess) - 1).bit_length()

    patterns: list[Cells] = []
    for bit in range(place_bits + group_bits):
        lit = {}
        for group_number, group in enumerate(guess):
            for place, (cell, name) in enumerate(group.items(), start=1):
                code = (group_number << place_bits) | place
                if code & (1 << bit):
                    lit[cell] = name
        patterns.append(lit)
    return patterns
