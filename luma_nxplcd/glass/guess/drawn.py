"""The fields of a glass whose shapes are known. Where things are says more than their names.

Names such as 1A count only if the strokes lie as a digit's do. What cannot be placed is an icon,
such as a fixed "00" on one element. There is a doubt for:

- strokes that do not lie as their names say;
- shapes that stand as a digit's strokes do, on glass where no digit is found;
- a digit that lacks strokes, while unused shapes lie inside it;
- a tall stroke or two dots left over beside a row;
- two rows that may be one.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from math import inf
from statistics import fmean
from typing import Any

from ...wording import listing
from ..artwork.figures import bounds, moved, rectangle
from ..file.digit_names import OUTER, NamedDigit
from ..file.digits import Digits
from ..file.fields import DEFAULT_FIELD, PartialMarks
from ..parts import MARKS, Doubt, Element, Figure, Part, Shape
from .geometry.blobs import Blob, blobs_of, by_element
from .geometry.digits import DigitBox, FoundDigit, find_drawn_digits
from .geometry.named import Strokes, lie_as_named, lie_as_named_if_turned
from .geometry.rows import Row, find_rows, left_over, may_continue

_COPY = r"[A-Za-z]+[-_ ]\d+"  # an editor calls its copies of A "A_2", "A_3" and so on
_MOST_LISTED = 8


class DrawnFields:
    """Its ``fields`` are None where names and pins must tell the order of the digits."""

    def __init__(
        self, shapes: Mapping[int, Shape], elements: Sequence[Element], digits: Digits
    ) -> None:
        self.fields: dict[str, Any] | None = None
        self.doubts: list[Doubt] = []
        self._elements, self._digits = elements, digits
        free = {digits.names.exact[name] for name in digits.free_names}
        self._blobs = blobs_of({n: _figures(shape) for n, shape in shapes.items() if n in free})
        self._pieces = by_element(self._blobs)
        self._entries: dict[int, int | str] = {}  # of the digits that go by name, by id

        named = [digit for digit in digits.named if digit.is_seven or digits.lettering]
        strokes = list(map(self._strokes_of, named))
        if not all({"b", "c"} <= own.keys() for own in strokes):
            return  # some are not drawn
        whole = [own for own in strokes if len(own) > 2]
        if whole and all(not lie_as_named(own) and lie_as_named_if_turned(own) for own in whole):
            self._doubt("The digits are not drawn upright, so their names give their order.")
            return
        rows = find_rows(self._find_digits(named), self._blobs)
        names = [DEFAULT_FIELD, *(f"field{number}" for number in range(2, len(rows) + 1))]
        fields = dict(zip(names, rows, strict=False))
        if rows or named:
            self.fields = {name: self._field(row) for name, row in fields.items()}
        self._doubt_the_rows(fields)
        if not rows and not self.doubts:
            self._doubt_crowded_digits()

    # Digits.

    def _strokes_of(self, named: NamedDigit) -> Strokes:
        lettered = set() if named.is_seven else set((self._digits.lettering or {}).values())
        return {
            letter.lower(): self._pieces[index]
            for letter, name in named.letters.items()
            if (letter in OUTER or letter in lettered)
            and (index := self._digits.names.exact[name]) in self._pieces
        }

    def _find_digits(self, named: Sequence[NamedDigit]) -> list[FoundDigit]:
        """Names are believed where the shapes bear them out. Shapes do the rest."""
        drawn = find_drawn_digits(self._blobs)
        found, misnamed = [], []
        for digit in named:
            strokes = self._strokes_of(digit)
            own = _by_name(strokes)
            same = next((other for other in drawn if _share_a_side(own, other)), None)
            if digit.is_seven and not lie_as_named(strokes):
                is_copied = all(re.fullmatch(_COPY, name) for name in digit.letters.values())
                if not (is_copied and any(own.elements & other.elements for other in drawn)):
                    misnamed.append(digit.entry)
            elif not (digit.is_seven and same and same.elements > own.elements):
                found.append(own._replace(cell=same.cell) if same else own)
                self._entries[id(found[-1])] = digit.entry
        if misnamed:
            self._doubt(
                f"The strokes that are named as digit {_some(misnamed)} do not lie as a digit's do,"
                " so their shapes decide what they are."
            )
        used = {element for digit in found for element in digit.elements}
        if used:
            drawn = find_drawn_digits([blob for blob in self._blobs if blob.element not in used])
        tied = [digit for digit in drawn if not digit.own_elements(self._blobs)]
        # On one element, such as a fixed 00, they are plainly an icon.
        if unsure := {n for digit in tied if len(digit.elements) > 1 for n in digit.elements}:
            told = f"{self._named(unsure)} look like a digit, but light other shapes too."
            self._doubt(f"{told} They are taken for icons.")
        return found + [digit for digit in drawn if digit not in tied]

    def _field(self, row: Row) -> dict[str, Any]:
        def names(part: Part) -> str | list[str]:
            own = [self._elements[index].names[0] for index in part]
            return own[0] if len(own) == 1 else own

        field: dict[str, Any] = {"digits": []}
        for digit, marks in zip(row.digits, row.marks, strict=True):
            # A digit's first element is its label, so that must be no other digit's.
            own = digit.own_elements(self._blobs)
            strokes = sorted(digit.strokes.items(), key=lambda pair: pair[1].element not in own)
            table = {stroke: names((blob.element,)) for stroke, blob in strokes}
            entry = self._entries.get(id(digit), table)
            field["digits"].append(entry)
            label = str(next(iter(table.values())) if entry is table else entry)
            for key, mark in MARKS.items():
                if mark in marks:  # names may know of more
                    field.setdefault(key, PartialMarks())[label] = names(marks[mark])
        return field | ({"minus": names(row.minus)} if row.minus else {})

    # What is left unexplained.

    def _doubt_the_rows(self, rows: Mapping[str, Row]) -> None:
        used = {element for row in rows.values() for element in row.elements}
        free = [blob for blob in self._blobs if blob.element not in used]
        cells = [d.cell for row in rows.values() for d in row.digits if len(d.strokes) > 2]
        outside = [blob for blob in free if not any(cell.holds(blob) for cell in cells)]
        for name, row in rows.items():
            if gaps := list(self._gaps_in(row, free)):
                told = f"In field {name}, counted from the left, {'; '.join(gaps)}."
                self._doubt(told, name)
            if len(rows) > 1 and all(len(digit.strokes) == 2 for digit in row.digits):
                self._doubt(f"Field {name} is only a half digit. It may belong to another.", name)
            if strays := left_over(row, outside):
                told = f"Beside the digits of field {name}, {self._named(strays)} may be part of"
                self._doubt(f"{told} a digit or a colon. It is taken for an icon.", name)
        for left, right in permutations(rows, 2):
            if may_continue(rows[left], rows[right], self._blobs):
                told = f"The digits of field {right} may continue those of field {left}."
                self._doubt(f"{told} They are taken for two rows.", left)

    def _doubt_crowded_digits(self) -> None:
        """On glass that has digits, such shapes are more often the border of a game's field."""
        likely = find_drawn_digits(self._blobs, least_score=-inf)
        if strokes := {n for digit in likely if len(digit.elements) > 1 for n in digit.elements}:
            told = f"{self._named(strokes)} look like a digit, but other shapes lie among them."
            self._doubt(f"{told} They are taken for icons.")

    def _gaps_in(self, row: Row, free: Sequence[Blob]) -> Iterator[str]:
        for number, digit in enumerate(row.digits, 1):
            lacking = sorted(set("abcdefg") - {stroke[0] for stroke in digit.strokes})
            inside = {blob.element for blob in free if digit.cell.holds(blob)}
            if lacking and inside and len(digit.elements) > 2:
                yield (
                    f"digit {number} lacks stroke {listing(lacking, 'and')},"
                    f" and has {self._named(inside)} unused inside it"
                )

    def _named(self, elements: Iterable[int]) -> str:
        return _some(self._elements[index].names[0] for index in sorted(elements))

    def _doubt(self, told: str, field: str = "") -> None:
        key = ("fields", field, "digits") if field else ("pins",)
        cure = f"If that is wrong, correct digits under [fields.{field or DEFAULT_FIELD}]."
        self.doubts.append(Doubt(key, f"{told} {cure}"))


def _some(names: Iterable[object]) -> str:
    return listing(names, "and", most=_MOST_LISTED)


def _share_a_side(one: FoundDigit, other: FoundDigit) -> bool:
    return all(one.strokes[name].element == other.strokes[name].element for name in "bc")


def _figures(shape: Shape) -> Sequence[Figure]:
    box = [Figure(rectangle(0, 0, *shape.size))] if shape.size else []
    return moved(shape.figures or box, shape.at or (0, 0))


def _by_name(pieces: Strokes) -> FoundDigit:
    """With a cell from the box around its outer strokes."""
    strokes = {name: own[0] for name, own in pieces.items()}
    left, top, right, bottom = bounds(blob.figure for own in pieces.values() for blob in own)
    upper, lower = strokes["b"], strokes["c"]
    is_half = len(strokes) == 2
    if is_half and upper is lower:
        upper, lower = (end(pieces["b"], key=lambda blob: blob.y) for end in (min, max))
    slant = (upper.x - lower.x) / (lower.y - upper.y) if lower.y > upper.y else 0
    height = max(bottom - top - upper.width, (bottom - top) / 2)
    if is_half:  # with no bars, its box is lower than those of its neighbours
        height = 2 * (lower.y - upper.y) if lower.y > upper.y else bottom - top
    width = right - left - upper.width - abs(slant) * height
    width = 0.55 * height if is_half else max(width, 0.3 * height)
    cell = DigitBox(fmean((upper.x, lower.x)), (top + bottom) / 2, width, height, slant)
    return FoundDigit(cell, strokes, 0)
