"""Predicts the wiring of further digits from those that are known, and tests the guess."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .progress import Cells, Crossing

#: The part of a digit as the guided map has it typed: 3A, 3G1, 3DP.
PART = re.compile(r"(?P<digit>\d{1,3})(?P<letter>[A-M]|[ADG][12]|DP|COL|COMMA|CA)")
MARK_WORDS = ("DP", "COL", "COMMA", "CA")
MAX_STRIDE = 20  # outputs from one digit to the next: a static 16-segment digit and its marks

Guess = list[Cells]  # the predicted names of unknown cells, in one group for each digit


class DigitPart(NamedTuple):
    """A stroke or a mark of a digit."""

    digit: int
    letters: tuple[str, ...]  # several where strokes are tied

    @property
    def is_stroke(self) -> bool:
        """False for a mark, such as the decimal point."""
        return self.letters[0] not in MARK_WORDS

    def name_in(self, digit: int) -> str:
        """The name of the same part in another digit: 1A/1D is "3A/3D" in digit 3."""
        return "/".join(f"{digit}{letter}" for letter in self.letters)


_OutputParts = dict[int, DigitPart]  # what one output drives, by backplane


def parse(name: str) -> DigitPart | None:
    """The part that "2A" or "2A/2D" names. None for anything else, such as "BELL" or "1A/2A"."""
    digits = set()
    letters = []
    for tied_name in name.split("/"):
        match = PART.fullmatch(tied_name)
        if match is None:
            return None
        digits.add(match["digit"])
        letters.append(match["letter"])
    if len(digits) != 1:
        return None
    return DigitPart(int(digits.pop()), tuple(sorted(letters)))


def strokes_only(group: Cells) -> Cells:
    """The group without its marks and its unconnected cells."""
    strokes = {}
    for cell, name in group.items():
        part = parse(name)
        if part is not None and part.is_stroke:
            strokes[cell] = name
    return strokes


def by_stride(known: Cells, latest: Crossing, cells: Sequence[Crossing], digit_count: int) -> Guess:
    """Guess that the wiring repeats, if the ``latest`` answer repeats the neighbouring digit.

    Here 2A is one output after 1A: the stride is 1. So the cells from 1A up to 2A are copied
    one output further for digit 2, and two further for digit 3:

    >>> cells = [(segment, backplane) for segment in range(4) for backplane in range(2)]
    >>> known = {(0, 0): "1A", (0, 1): "1B", (1, 0): "2A"}
    >>> by_stride(known, (1, 0), cells, digit_count=3)
    [{(1, 1): '2B'}, {(2, 0): '3A', (2, 1): '3B'}]
    """
    repeat = _find_repeat(known, latest)
    if repeat is None or repeat.digit_step not in (1, -1):
        return []
    between = [cell for cell in cells if repeat.start <= cell < latest]
    template = {cell: known[cell] for cell in between if cell in known}
    if not _is_one_digit(template, repeat.first_digit):
        return []

    if repeat.digit_step == 1:
        digits_left = digit_count - repeat.first_digit
    else:
        digits_left = repeat.first_digit - 1
    guess = [
        _shifted(template, steps * repeat.stride, steps * repeat.digit_step, digit_count)
        for steps in range(1, digits_left + 1)
    ]
    return _without_impossible(guess, known, cells)


class _Repeat(NamedTuple):
    """The same part in two digits, on the same backplane."""

    start: Crossing  # the one on the lower output
    first_digit: int  # the digit at ``start``
    stride: int  # how many outputs later the other one is
    digit_step: int  # how much higher the other one's digit is


def _find_repeat(known: Cells, latest: Crossing) -> _Repeat | None:
    """Look back along the backplane for the nearest cell with the letters of ``latest``."""
    part = parse(known.get(latest, ""))
    if part is None:
        return None
    segment, backplane = latest
    for stride in range(1, min(MAX_STRIDE, segment) + 1):
        start = (segment - stride, backplane)
        earlier = parse(known.get(start, ""))
        if earlier is not None and earlier.letters == part.letters:
            return _Repeat(start, earlier.digit, stride, digit_step=part.digit - earlier.digit)
    return None


def _is_one_digit(template: Cells, digit: int) -> bool:
    """Whether there are two parts or more, with strokes of this digit and of no other.

    Marks do not count: a digit's outputs often carry the decimal point of its neighbour.
    """
    parts = [part for part in map(parse, template.values()) if part is not None]
    digits_with_strokes = {part.digit for part in parts if part.is_stroke}
    return len(parts) >= 2 and digits_with_strokes == {digit}


def _shifted(template: Cells, output_shift: int, digit_shift: int, digit_count: int) -> Cells:
    """The template moved to other outputs and another digit. Icons are not copied."""
    group = {}
    for (segment, backplane), name in template.items():
        cell = (segment + output_shift, backplane)
        part = parse(name)
        if name == "":
            group[cell] = ""
        elif part is not None and 1 <= part.digit + digit_shift <= digit_count:
            group[cell] = part.name_in(part.digit + digit_shift)
    return group


def by_output(known: Cells, cells: Sequence[Crossing], mux: int) -> Guess:
    """Guess that an output which starts like a fully known one goes on like it.

    This helps where the board has the pins of the glass in any order. Here S0 drives A and B
    of digit 1, and S2 starts with the A of digit 5:

    >>> cells = [(segment, backplane) for segment in range(4) for backplane in range(2)]
    >>> by_output({(0, 0): "1A", (0, 1): "1B", (2, 0): "5A"}, cells, mux=2)
    [{(2, 1): '5B'}]
    """
    outputs = _outputs_of_one_digit(known)
    templates = [parts for parts in outputs.values() if len(parts) == mux]
    groups: dict[int, dict[Crossing, str]] = defaultdict(dict)  # by digit
    for segment, parts in outputs.items():
        template = _latest_match(templates, parts)
        if template is None:
            continue
        [digit] = {part.digit for part in parts.values()}
        for backplane, part in template.items():
            groups[digit][segment, backplane] = part.name_in(digit)
    return _without_impossible(list(groups.values()), known, cells)


def _outputs_of_one_digit(known: Cells) -> dict[int, _OutputParts]:
    """By segment, the outputs whose known cells are all parts of the same digit."""
    outputs: dict[int, _OutputParts] = defaultdict(dict)
    with_other_cells = set()  # an icon, or nothing
    for (segment, backplane), name in known.items():
        part = parse(name)
        if part is None:
            with_other_cells.add(segment)
        else:
            outputs[segment][backplane] = part

    of_one_digit = {}
    for segment, parts in outputs.items():
        digits = {part.digit for part in parts.values()}
        if len(digits) == 1 and segment not in with_other_cells:
            of_one_digit[segment] = parts
    return of_one_digit


def _latest_match(templates: list[_OutputParts], parts: _OutputParts) -> _OutputParts | None:
    """The last template that has the same letters as ``parts`` on the same backplanes."""
    for template in reversed(templates):
        if all(template[backplane].letters == part.letters for backplane, part in parts.items()):
            return template
    return None


def _without_impossible(guess: Guess, known: Cells, cells: Sequence[Crossing]) -> Guess:
    """Leave out cells that are known or not on the chip, and names that are taken."""
    taken = {tied_name for name in known.values() for tied_name in name.split("/")}
    unknown = set(cells) - set(known)
    possible: Guess = []
    for group in guess:
        kept = {}
        for cell, name in group.items():
            tied_names = name.split("/") if name else []
            if cell in unknown and taken.isdisjoint(tied_names):
                kept[cell] = name
                taken.update(tied_names)
        if kept:
            possible.append(kept)
    return possible


def patterns_to_prove(guess: Guess) -> list[Cells]:
    """Patterns in which each cell is lit in a combination of its own, and at least once.

    If the glass shows every one as predicted, each name can only be on its predicted cell.

    Each cell gets a binary code, and pattern n lights the cells whose code has bit n set. The
    low bits are the cell's place in its group, counted from 1 so that no code is zero. The high
    bits number the group. So the first patterns show the same strokes on every digit, and the
    rest show whole digits. With 1A = 001, 1B = 010, 2A = 101 and 2B = 110:

    >>> guess = [{(0, 0): "1A", (0, 1): "1B"}, {(1, 0): "2A", (1, 1): "2B"}]
    >>> [list(pattern.values()) for pattern in patterns_to_prove(guess)]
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
