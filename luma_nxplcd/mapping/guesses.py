"""Predicts the wiring of further digits from those that are known."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .progress import Cell, Cells

#: The part of a digit as the guided map has it typed: 3A, 3G1, 3DP.
PART = re.compile(r"(\d{1,3})([A-M]|[ADG][12]|DP|COL|COMMA|CA)")
MARK_WORDS = ("DP", "COL", "COMMA", "CA")
MAX_STRIDE = 20  # outputs from one digit to the next: a static 16-segment digit and its marks

Guess = dict[int, dict[Cell, str]]  # by digit


class Part(NamedTuple):
    digit: int
    letters: tuple[str, ...]  # several where strokes are tied

    def name(self, digit: int) -> str:
        return "/".join(f"{digit}{letter}" for letter in self.letters)


def parse(name: str) -> Part | None:
    matches = [match for tied in name.split("/") if (match := PART.fullmatch(tied))]
    if len(matches) != name.count("/") + 1 or len({match[1] for match in matches}) != 1:
        return None
    return Part(int(matches[0][1]), tuple(sorted(match[2] for match in matches)))


def by_stride(known: Cells, latest: Cell, cells: Sequence[Cell], digits: int) -> Guess:
    """If the latest answer repeats one digit further on, so may everything between the two."""
    part = parse(known.get(latest, ""))
    for stride in range(1, min(MAX_STRIDE, latest[0]) + 1) if part else ():
        origin = (latest[0] - stride, latest[1])
        earlier = parse(known.get(origin, ""))
        if not (part and earlier and earlier.letters == part.letters):
            continue
        direction = part.digit - earlier.digit
        window = {cell: known.get(cell) for cell in cells if origin <= cell < latest}
        parts = {cell: p for cell, name in window.items() if name and (p := parse(name))}
        strokes = {p.digit for p in parts.values() if p.letters[0] not in MARK_WORDS}
        if abs(direction) != 1 or strokes != {earlier.digit} or len(parts) < 2:
            return {}
        guess: Guess = defaultdict(dict)
        last = digits if direction > 0 else 1
        for n in range(1, (last - earlier.digit) * direction + 1):
            for (segment, backplane), name in window.items():
                cell, source = (segment + n * stride, backplane), parts.get((segment, backplane))
                if source and 1 <= source.digit + n * direction <= digits:
                    guess[n][cell] = source.name(source.digit + n * direction)
                elif name == "":
                    guess[n][cell] = ""
        return _possible(guess, known, cells)
    return {}


def by_output(known: Cells, cells: Sequence[Cell], mux: int) -> Guess:
    """An output that starts like a known one, but for another digit, may go on like it.

    This helps where the board has the pins of the glass in any order.
    """
    outputs: dict[int, dict[int, Part | None]] = defaultdict(dict)
    for (segment, backplane), name in known.items():
        outputs[segment][backplane] = parse(name)
    regular = {
        segment: {backplane: part for backplane, part in parts.items() if part}
        for segment, parts in outputs.items()
        if len({part.digit for part in parts.values() if part}) == 1 and all(parts.values())
    }
    templates = [parts for parts in regular.values() if len(parts) == mux]
    guess: Guess = defaultdict(dict)
    for segment, parts in regular.items():
        digit = next(iter(parts.values())).digit
        for template in reversed(templates):
            if all(template[backplane].letters == p.letters for backplane, p in parts.items()):
                guess[digit] |= {(segment, b): p.name(digit) for b, p in template.items()}
                break
    return _possible(guess, known, cells)


def _possible(guess: Guess, known: Cells, cells: Sequence[Cell]) -> Guess:
    """Leave out cells that are known or not on the chip, and names that are taken."""
    taken = {tied for name in known.values() for tied in name.split("/")}
    unknown = set(cells) - set(known)
    kept: Guess = {}
    for digit, group in guess.items():
        for cell, name in group.items():
            if cell in unknown and not (name and taken & set(name.split("/"))):
                kept.setdefault(digit, {})[cell] = name
                taken.update(name.split("/"))
    return kept


def strokes_only(group: Cells) -> dict[Cell, str]:
    parts = ((cell, parse(name)) for cell, name in group.items())
    return {cell: group[cell] for cell, part in parts if part and part.letters[0] not in MARK_WORDS}


def patterns(groups: Sequence[Cells]) -> list[dict[Cell, str]]:
    """Test patterns in which each cell is lit in a combination of its own, and at least once.

    If the glass shows every one as predicted, each name can only be on its predicted cell. The
    first ones show the same strokes on every digit, and the rest whole digits.
    """
    stroke_bits = max(map(len, groups)).bit_length()
    codes = {
        cell: (rank << stroke_bits | place, name)
        for rank, group in enumerate(groups)
        for place, (cell, name) in enumerate(group.items(), 1)
    }
    bits = stroke_bits + (len(groups) - 1).bit_length()
    return [{c: name for c, (code, name) in codes.items() if code >> n & 1} for n in range(bits)]
