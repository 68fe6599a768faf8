"""Finds the pieces that stand as the strokes of a digit do.

Every digit has two uprights on its right, b above c. Each such pair gives a height and a slant. For
each likely width, the pieces in that cell are sorted into strokes by where they lie. The cells that
explain the most, and leave the least unexplained, win.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from math import cos, sin
from typing import NamedTuple

from ...parts import Spot
from .blobs import Blob, slit_bars

_MOST_SLANT = 0.4
_WIDTHS = (0.28, 1.1)  # of a digit, as a share of its height
_LEAST_SCORE = 2.5  # about the strokes that fit well, less the other pieces among them

#: The middle of each stroke in a cell, from (0, 0) at the top left to (1, 1).
LEVEL = {"a": (0.5, 0), "g": (0.5, 0.5), "d": (0.5, 1)}
UPRIGHT = {"f": (0, 0.25), "b": (1, 0.25), "e": (0, 0.75), "c": (1, 0.75)}
_LEFT = {name: UPRIGHT[name] for name in "ef"}
_HALVES = {f"{bar}{n}": (u, v) for bar, (_, v) in LEVEL.items() for n, u in ((1, 0.26), (2, 0.74))}
_INNER = {"i": (0.5, 0.27), "l": (0.5, 0.73)}
_DIAGONAL = {"h": (0.27, 0.27), "j": (0.73, 0.27), "k": (0.27, 0.73), "m": (0.73, 0.73)}


class DigitBox(NamedTuple):
    """The frame of a digit, through the middles of its outer strokes."""

    right: float  # at half its height
    middle: float
    width: float
    height: float
    slant: float  # to the right, for each unit upwards

    def inside(self, x: float, y: float) -> Spot:
        """Where a spot of the glass lies in the cell."""
        upright_x = x + self.slant * (y - self.middle)
        return 1 + (upright_x - self.right) / self.width, 0.5 + (y - self.middle) / self.height

    def on_glass(self, u: float, v: float) -> Spot:
        """The reverse of `inside`."""
        down = (v - 0.5) * self.height
        return self.right + (u - 1) * self.width - self.slant * down, self.middle + down

    def holds(self, blob: Blob) -> bool:
        """Whether it lies in the frame, or on it."""
        u, v = self.inside(blob.x, blob.y)
        return -0.25 < u < 1.25 and -0.16 < v < 1.16


class FoundDigit(NamedTuple):
    """The piece for each standard stroke."""

    cell: DigitBox
    strokes: dict[str, Blob]
    score: float

    @property
    def elements(self) -> set[int]:
        """Those of its strokes."""
        return {blob.element for blob in self.strokes.values()}

    def own_elements(self, blobs: Sequence[Blob]) -> set[int]:
        """Those that light nothing outside it. With none, it cannot show a character by itself."""
        elements = self.elements
        outside = (b for b in blobs if b.element in elements and not self.cell.holds(b))
        return elements - {blob.element for blob in outside}


def find_drawn_digits(blobs: Sequence[Blob], least_score: float = _LEAST_SCORE) -> list[FoundDigit]:
    """Those with at least five strokes."""
    slit = list(slit_bars(blobs))
    blobs = [*blobs, *slit]
    slit_elements = {bar.element for bar in slit}
    candidates = []
    for column in columns(blobs):
        x, y, reach = column.right, column.middle, 1.5 * column.height
        near = [b for b in blobs if max(abs(b.x - x), abs(b.y - y)) < reach]
        for width in _likely_widths(column, near):
            digit = _read_cell(column._replace(width=width), near, slit_elements)
            if digit and digit.score > least_score:
                candidates.append(digit)
    found: list[FoundDigit] = []
    taken: set[int] = set()
    for digit in sorted(candidates, key=lambda digit: -digit.score):
        pieces = set(map(id, digit.strokes.values()))
        if not pieces & taken and not any(_overlap(digit.cell, other.cell) for other in found):
            taken |= pieces
            found.append(digit)
    return found


def _overlap(one: DigitBox, other: DigitBox) -> bool:
    return all(0 < share < 1 for share in one.inside(*other.on_glass(0.5, 0.5)))


def is_upright(blob: Blob) -> bool:
    """Whether it may be one of a digit's sides."""
    return not blob.is_stubby and abs(sin(blob.angle)) > 0.88


def _is_stub(blob: Blob, cell: DigitBox) -> bool:
    """Whether it may be a left side that the bars have left little of."""
    is_level = not blob.is_stubby and abs(sin(blob.angle)) < 0.6
    return not is_level and 0.15 < blob.length / cell.height < 0.4 and blob.is_plain


def columns(blobs: Sequence[Blob]) -> Iterator[DigitBox]:
    """A cell, with any width, for each upright that stands on another like it."""
    uprights = list(filter(is_upright, blobs))
    for upper in uprights:
        for lower in uprights:
            rise, length = lower.y - upper.y, (upper.length + lower.length) / 2
            are_alike = 0.6 < upper.length / lower.length < 1.67
            if are_alike and 0.85 * length < rise < 1.9 * length:
                slant = (upper.x - lower.x) / rise
                if abs(slant) < _MOST_SLANT:
                    x, y = (upper.x + lower.x) / 2, (upper.y + lower.y) / 2
                    yield DigitBox(x, y, rise, 2 * rise, slant)


def _likely_widths(column: DigitBox, near: Sequence[Blob]) -> Iterator[float]:
    """Up to an upright on its left, or twice as far as the middle of a level bar."""
    for blob in near:
        u, v = column.inside(blob.x, blob.y)
        width = (1 - u) * column.width
        is_in_line = min(abs(v - 0.25), abs(v - 0.75)) < 0.12
        if not is_upright(blob) and not (is_in_line and _is_stub(blob, column)):
            width, is_in_line = 2 * width, min(abs(v), abs(v - 1)) < 0.15
        if is_in_line and _WIDTHS[0] < width / column.height < _WIDTHS[1]:
            yield width


def _read_cell(cell: DigitBox, near: Sequence[Blob], slit: Container[int]) -> FoundDigit | None:
    best: dict[str, tuple[float, Blob]] = {}
    within = []
    for blob in filter(cell.holds, near):
        u, v = cell.inside(blob.x, blob.y)
        if -0.05 < u < 1.05 and -0.05 < v < 1.05:
            within.append(blob)
        error, stroke = min(_fits(blob, cell, u, v), default=(1, ""))
        if error < 1 and (stroke not in best or error < best[stroke][0]):
            best[stroke] = error, blob

    if len(best.keys() & _DIAGONAL) < 3:  # then anything inside is not a stroke of the font's
        best = {name: own for name, own in best.items() if name in LEVEL or name in UPRIGHT}
    for bar in LEVEL:
        if {f"{bar}1", f"{bar}2"} <= best.keys():
            best.pop(bar, None)
        elif bar in best:
            best = {name: own for name, own in best.items() if name[0] != bar or name == bar}
    strokes = {name: blob for name, (_, blob) in sorted(best.items())}
    bars = {name[0] for name in strokes} & LEVEL.keys()
    if not {"b", "c"} <= strokes.keys() or len(bars) < 2 or len(strokes) < 5:
        return None
    if sum(len(blob.figure.holes) > 2 for blob in strokes.values()) > len(strokes) / 2:
        return None  # little pictures that happen to stand like strokes

    # A slit bar is there twice, whole and in pieces, and counts once.
    def what(blob: Blob) -> object:
        return blob.element if blob.element in slit else (blob.x, blob.y)

    unexplained = len(set(map(what, within)) - set(map(what, strokes.values())))
    errors = sum(error for error, _ in best.values())
    score = len(strokes) - errors / 2 - unexplained * 0.7
    return FoundDigit(cell, strokes, score)


def _fits(blob: Blob, cell: DigitBox, u: float, v: float) -> Iterator[tuple[float, str]]:
    """How far it is from each stroke that it could be. From 1 up, it is too far."""
    # Its direction and length with the slant taken out, in widths and heights of the cell.
    across = (cos(blob.angle) + cell.slant * sin(blob.angle)) * blob.length / cell.width
    down = sin(blob.angle) * blob.length / cell.height
    is_level = blob.is_stubby or abs(sin(blob.angle)) < 0.45
    is_steep = abs(across) * cell.width < 0.25 * abs(down) * cell.height

    def errors(places: Mapping[str, Spot], slack: Spot) -> Iterator[tuple[float, str]]:
        for name, (own_u, own_v) in places.items():
            yield max(abs(u - own_u) / slack[0], abs(v - own_v) / slack[1]), name

    width = blob.length / cell.width
    if is_level and 0.42 < width < 1.45:
        yield from errors(LEVEL, (0.25, 0.15))
    if is_level and 0.15 < width < 0.68:
        yield from errors(_HALVES, (0.15, 0.12))
    if is_upright(blob) and 0.22 < abs(down) < 0.65:
        yield from errors(UPRIGHT, (0.2, 0.12))
    elif _is_stub(blob, cell):
        yield from errors(_LEFT, (0.2, 0.12))
    if is_steep and not blob.is_stubby and 0.15 < abs(down) < 0.6:
        yield from errors(_INNER, (0.14, 0.14))
    if abs(sin(blob.angle)) > 0.45 and abs(across) > 0.05 and 0.12 < abs(down) < 0.6:
        names = "hm" if across * down > 0 else "jk"
        yield from errors({name: _DIAGONAL[name] for name in names}, (0.16, 0.15))
