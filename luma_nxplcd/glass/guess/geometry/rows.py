"""Puts digits in rows, and finds the half digits, marks and signs beside them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import sin
from typing import NamedTuple

from ...parts import Part
from .blobs import Blob
from .digits import LEVEL, UPRIGHT, DigitBox, FoundDigit, columns, is_upright


class Row(NamedTuple):
    """A field."""

    digits: list[FoundDigit]  # from left to right
    marks: list[dict[str, Part]]  # after each digit, by their character
    minus: Part


def find_rows(digits: Sequence[FoundDigit], blobs: Sequence[Blob]) -> list[Row]:
    """The most prominent first: that is the field that `write` uses by default."""
    free = _without(blobs, digits)
    lines = []
    for line in _lines(digits):
        lines.append(_with_partial_digits(line, free))
        free = _without(free, lines[-1])
    rows = []
    for line in sorted(lines, key=lambda line: -len(line) * line[-1].cell.height ** 2):
        marks = [_marks_after(line, number, free) for number in range(len(line))]
        used = {element for own in marks for part in own.values() for element in part}
        free = [blob for blob in free if blob.element not in used]
        minus = _minus_before(line, free)
        free = [blob for blob in free if blob.element not in minus]
        rows.append(Row(line, marks, minus))
    return rows


def _without(blobs: Sequence[Blob], digits: Iterable[FoundDigit]) -> list[Blob]:
    used = {blob.element for digit in digits for blob in digit.strokes.values()}
    return [blob for blob in blobs if blob.element not in used]


def _are_level(one: DigitBox, other: DigitBox) -> bool:
    is_as_high = 0.85 < one.height / other.height < 1.18
    return is_as_high and abs(one.middle - other.middle) < 0.2 * one.height


def _lines(digits: Sequence[FoundDigit]) -> list[list[FoundDigit]]:
    """Digits of one size, side by side, with no room for a whole one between them."""
    lines: list[list[FoundDigit]] = []
    for digit in sorted(digits, key=lambda digit: digit.cell.right):
        for line in lines:
            last, cell = line[-1].cell, digit.cell
            if _are_level(last, cell) and cell.right - cell.width - last.right < 1.9 * cell.width:
                line.append(digit)
                break
        else:
            lines.append([digit])
    return lines


def _with_partial_digits(line: list[FoundDigit], free: Sequence[Blob]) -> list[FoundDigit]:
    """A half digit, or one whose tied strokes run together, is known by its neighbour."""
    first = line[0].cell
    long_bars = (
        DigitBox(blob.x, blob.y, first.width, blob.length * 0.95, first.slant)
        for blob in filter(is_upright, free)
        if blob.width < 0.3 * first.height
    )
    candidates = [
        first._replace(right=cell.right, middle=cell.middle)
        for cell in (*columns(free), *long_bars)
        if _are_level(first, cell) and 0.1 < -first.inside(cell.right, cell.middle)[0] < 1.3
    ]
    for cell in sorted(candidates, key=lambda cell: -cell.right):
        strokes = {name: blob for name in "abcdefg" if (blob := _probe(cell, name, free))}
        if len(strokes) < 5:  # what else is there, such as a minus, is no stroke
            strokes = {name: strokes[name] for name in "bc" if name in strokes}
        if {"b", "c"} <= strokes.keys():
            return [FoundDigit(cell, strokes, 0), *line]
    return line


def _probe(cell: DigitBox, stroke: str, free: Sequence[Blob]) -> Blob | None:
    """The piece that covers the middle of a stroke."""
    u, v = (LEVEL | UPRIGHT)[stroke]
    for step in (0, -1, 1):
        spot = (u, v + 0.04 * step) if stroke in LEVEL else (u + 0.07 * step, v)
        for blob in free:
            if blob.covers(cell.on_glass(*spot)):
                return blob
    return None


def _marks_after(line: list[FoundDigit], number: int, free: Sequence[Blob]) -> dict[str, Part]:
    cell = line[number].cell
    end = 1 + 0.4 * cell.height / cell.width
    if number + 1 < len(line):
        following = line[number + 1].cell
        end = min(cell.inside(*following.on_glass(0, 0.5))[0], 2.9) + 0.05
    pieces = Counter(blob.element for blob in free)
    spots = [
        (v, blob)
        for blob in free
        for u, v in [cell.inside(blob.x, blob.y)]
        if 1.02 < u < end and blob.length < 0.4 * cell.height and _is_solid(blob)
    ]
    in_gap = Counter(blob.element for _, blob in spots)
    spots = [(v, blob) for v, blob in spots if in_gap[blob.element] == pieces[blob.element]]
    spots.sort(key=lambda spot: spot[0])

    def dots(top: float, bottom: float) -> list[Blob]:
        return [blob for v, blob in spots if top < v <= bottom and blob.length < 2 * blob.width]

    marks: dict[str, Part] = {}
    upper, lower = dots(0.1, 0.48), dots(0.52, 0.87)
    if len(upper) == len(lower) == 1 and abs(_lean(cell, upper[0], lower[0])) < 0.25:
        marks[":"] = tuple(dict.fromkeys((upper[0].element, lower[0].element)))
    low = [blob for v, blob in spots if 0.82 < v < 1.3 and blob.element not in marks.get(":", ())]
    low = [blob for blob in low if blob.is_stubby or abs(sin(blob.angle)) > 0.5]
    # Pieces of a unit, such as %, are no point; those of a comma lie close together.
    low_pieces = Counter(blob.element for blob in low)
    low = [blob for blob in low if low_pieces[blob.element] == pieces[blob.element]]
    if low and cell.inside(low[0].x, low[0].y)[1] < 1.18:
        marks["."] = (low[0].element,)  # a comma that is alone serves as the point
        if len(low) == 2 and low[1].element != low[0].element:  # its tail
            marks[","] = (low[0].element, low[1].element)
    return marks


def _is_solid(blob: Blob) -> bool:
    """Not a ring or a letter, such as a degree sign."""
    return not blob.figure.holes and blob.covers((blob.x, blob.y))


def _lean(cell: DigitBox, upper: Blob, lower: Blob) -> float:
    return cell.inside(upper.x, upper.y)[0] - cell.inside(lower.x, lower.y)[0]


def _minus_before(line: list[FoundDigit], free: Sequence[Blob]) -> Part:
    cell = line[0].cell
    edge = 0.0 if len(line[0].strokes) > 2 else 0.9  # a half digit leaves its cell free
    pieces = Counter(blob.element for blob in free)
    bars = list(_level_bars(cell, edge, free))
    # Several, one above the other, are a bar graph.
    middle = [blob for v, blob in bars if abs(v - 0.5) < 0.13 and pieces[blob.element] == 1]
    return (middle[0].element,) if len(middle) == 1 and len(bars) <= 2 else ()


def _level_bars(cell: DigitBox, edge: float, free: Sequence[Blob]) -> Iterator[tuple[float, Blob]]:
    for blob in free:
        u, v = cell.inside(blob.x, blob.y)
        is_level = blob.length > 1.8 * blob.width and abs(sin(blob.angle)) < 0.3
        has_the_size = 0.25 < blob.length / cell.width < 1.3 and blob.width < 0.2 * cell.height
        if is_level and has_the_size and edge - 1.5 < u < edge and 0 < v < 1 and _is_solid(blob):
            yield v, blob
