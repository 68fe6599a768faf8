"""Puts digits in rows, and finds the half digits, marks and signs beside them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import sin
from typing import NamedTuple

from ...parts import Part
from .blobs import Blob, by_element, joined
from .digits import LEVEL, UPRIGHT, DigitBox, FoundDigit, columns, is_upright

#: In heights of a digit. A gap of up to the first is usual in a row, and one beyond the second
#: parts two rows. In between, it depends on what is in the gap.
_USUAL_GAP, _WIDEST_GAP = 0.95, 2


class Row(NamedTuple):
    """A field."""

    digits: list[FoundDigit]  # from left to right
    marks: list[dict[str, Part]]  # after each digit, by their character
    minus: Part

    @property
    def elements(self) -> set[int]:
        """All that it uses."""
        marks = (part for own in self.marks for part in own.values())
        return set(self.minus).union(*marks, *(digit.elements for digit in self.digits))


def find_rows(digits: Sequence[FoundDigit], blobs: Sequence[Blob]) -> list[Row]:
    """The most prominent first: that is the field that `write` uses by default."""
    free = _without(blobs, digits)
    lines = []
    for line in _lines(digits, free):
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
    used = {element for digit in digits for element in digit.elements}
    return [blob for blob in blobs if blob.element not in used]


def _are_level(one: DigitBox, other: DigitBox) -> bool:
    is_as_high = 0.85 < one.height / other.height < 1.18
    return is_as_high and abs(one.middle - other.middle) < 0.2 * one.height


def _in_gap(left: DigitBox, right: DigitBox, blobs: Sequence[Blob]) -> list[Blob] | None:
    """What lies between two digits. None if they cannot be neighbours in a row."""
    gap = right.right - right.width - left.right
    if not _are_level(left, right) or not 0 < gap < _WIDEST_GAP * right.height:
        return None
    places = ((blob, *left.inside(blob.x, blob.y)) for blob in blobs)
    return [blob for blob, u, v in places if 1 < u < 1 + gap / left.width and 0 < v < 1]


def _lines(digits: Sequence[FoundDigit], free: Sequence[Blob]) -> list[list[FoundDigit]]:
    """Digits of one size, side by side, with a colon or no room for a whole one between them."""
    lines: list[list[FoundDigit]] = []
    for digit in sorted(digits, key=lambda digit: digit.cell.right):
        for line in lines:
            last, cell = line[-1].cell, digit.cell
            usual = max(1.9 * cell.width, _USUAL_GAP * cell.height)
            is_close = _are_level(last, cell) and cell.right - cell.width - last.right < usual
            between = _in_gap(last, cell, free) or []
            if is_close or (len(between) <= 3 and _colon_among(between, last)):
                line.append(digit)
                break
        else:
            lines.append([digit])
    return lines


def may_continue(left: Row, right: Row, blobs: Sequence[Blob]) -> bool:
    """Whether nothing but a wide gap parts two rows."""
    last, first = left.digits[-1], right.digits[0]
    between = _in_gap(last.cell, first.cell, blobs)
    return between is not None and {blob.element for blob in between} <= (
        left.elements | first.elements
    )


def left_over(row: Row, free: Sequence[Blob]) -> list[int]:
    """The elements in or beside a row that look like a digit's upright, or like a colon."""
    first, last = row.digits[0].cell, row.digits[-1].cell
    reach = _USUAL_GAP * last.height
    near = [
        blob
        for blob in map(joined, by_element(free).values())
        if first.right - first.width - reach < blob.x < last.right + reach
        and 0.1 < last.inside(blob.x, blob.y)[1] < 0.9
    ]
    uprights = [
        blob.element
        for blob in filter(is_upright, near)
        if blob.width < 0.25 * last.height and 0.3 < blob.length / last.height < 1.4
    ]
    pairs = (_colon_among(pair, last) for pair in combinations(near, 2))
    colons = [pair for pair in pairs if pair]
    # More dots than those of one or two colons are a matrix.
    dots = [element for pair in colons for element in pair] if len(colons) <= 2 else []
    return list(dict.fromkeys(uprights + dots))


def _with_partial_digits(line: list[FoundDigit], free: Sequence[Blob]) -> list[FoundDigit]:
    """A half digit, or one whose tied strokes run together, is known by its neighbour."""
    first = line[0].cell
    long_bars = (
        DigitBox(blob.x, blob.y, first.width, blob.length * 0.95, first.slant)
        for blob in filter(is_upright, free)
        if blob.width < 0.3 * first.height
    )
    reach = max(1.3, _USUAL_GAP * first.height / first.width)
    candidates = [
        first._replace(right=cell.right, middle=cell.middle)
        for cell in (*columns(free), *long_bars)
        if _are_level(first, cell) and 0.1 < -first.inside(cell.right, cell.middle)[0] < reach
    ]
    for cell in sorted(candidates, key=lambda cell: -cell.right):
        strokes = {name: blob for name in "abcdefg" if (blob := _probe(cell, name, free))}
        whole = FoundDigit(cell, strokes, 0)
        # What else is there, such as a minus or an icon, is no stroke.
        if len(strokes) < 5 or whole.own_elements(free) != whole.elements:
            strokes = {name: strokes[name] for name in "bc" if name in strokes}
        digit = FoundDigit(cell, strokes, 0)
        if {"b", "c"} <= strokes.keys() and digit.own_elements(free):
            return [digit, *line]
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
        end = cell.inside(*following.on_glass(0, 0.5))[0] + 0.05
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

    marks: dict[str, Part] = {}
    if colon := _colon_among([blob for _, blob in spots], cell):
        marks[":"] = colon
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


def _colon_among(blobs: Iterable[Blob], cell: DigitBox) -> Part:
    """One dot in the upper half of the row, over one in the lower half."""
    dots = [
        (cell.inside(blob.x, blob.y)[1], blob)
        for blob in blobs
        if blob.length < min(2 * blob.width, 0.4 * cell.height) and _is_solid(blob)
    ]
    upper = [blob for v, blob in dots if 0.1 < v <= 0.48]
    lower = [blob for v, blob in dots if 0.52 < v <= 0.87]
    if len(upper) == len(lower) == 1 and abs(_lean(cell, upper[0], lower[0])) < 0.25:
        return tuple(dict.fromkeys((upper[0].element, lower[0].element)))
    return ()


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
