"""The fields of a glass whose shapes are known. Where things are says more than their names."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

from ..artwork.figures import bounds, moved, rectangle
from ..file.digit_names import OUTER, NamedDigit
from ..file.digits import Digits
from ..file.fields import DEFAULT_FIELD, PartialMarks
from ..parts import MARKS, Element, Figure, Part, Shape
from .geometry.blobs import Blob, blobs_of
from .geometry.digits import DigitBox, FoundDigit, find_drawn_digits
from .geometry.rows import Row, find_rows


def fields_in_drawing(
    shapes: Mapping[int, Shape], elements: Sequence[Element], digits: Digits
) -> dict[str, Any]:
    """The key ``fields``. Names that explain a digit's strokes are believed; shapes do the rest."""
    free = {digits.names.exact[name] for name in digits.free_names}
    figures = {n: own for n, shape in shapes.items() if n in free and (own := _figures(shape))}
    blobs = blobs_of(figures)

    found: list[FoundDigit] = []
    entries: dict[int, int | str] = {}  # of the digits that go by name, by the id of each
    for named in digits.named:
        if named.is_seven or digits.lettering:
            if not (digit := _by_name(named, digits, blobs)):
                return {}  # it is not drawn, so names and pins must tell the order
            found.append(digit)
            entries[id(digit)] = named.entry
    used = {blob.element for digit in found for blob in digit.strokes.values()}
    found += find_drawn_digits([blob for blob in blobs if blob.element not in used])

    rows = find_rows(found, blobs)
    names = [DEFAULT_FIELD, *(f"field{number}" for number in range(2, len(rows) + 1))]
    return {name: _field(row, entries, elements) for name, row in zip(names, rows, strict=False)}


def _figures(shape: Shape) -> Sequence[Figure]:
    box = [Figure(rectangle(0, 0, *shape.size))] if shape.size else []
    return moved(shape.figures or box, shape.at or (0, 0))


def _by_name(named: NamedDigit, digits: Digits, blobs: Sequence[Blob]) -> FoundDigit | None:
    """With a cell from the box around its outer strokes."""
    lettered = set() if named.is_seven else set((digits.lettering or {}).values())
    of_element = {blob.element: blob for blob in reversed(blobs)}
    strokes = {
        letter.lower(): of_element[index]
        for letter, name in named.letters.items()
        if (letter in OUTER or letter in lettered)
        and (index := digits.names.exact[name]) in of_element
    }
    if not {"b", "c"} <= strokes.keys():
        return None
    elements = {blob.element for blob in strokes.values()}
    left, top, right, bottom = bounds(blob.figure for blob in blobs if blob.element in elements)
    upper, lower = strokes["b"], strokes["c"]
    slant = (upper.x - lower.x) / (lower.y - upper.y) if lower.y > upper.y else 0
    height = max(bottom - top - upper.width, (bottom - top) / 2)
    width = right - left - upper.width - abs(slant) * height
    width = max(width, 0.3 * height) if len(strokes) > 2 else 0.55 * height
    cell = DigitBox(fmean((upper.x, lower.x)), (top + bottom) / 2, width, height, slant)
    return FoundDigit(cell, strokes, 0)


def _field(
    row: Row, entries: Mapping[int, int | str], elements: Sequence[Element]
) -> dict[str, Any]:
    def names(part: Part) -> str | list[str]:
        own = [elements[index].names[0] for index in part]
        return own[0] if len(own) == 1 else own

    field: dict[str, Any] = {"digits": []}
    for digit, marks in zip(row.digits, row.marks, strict=True):
        table = {stroke: names((blob.element,)) for stroke, blob in digit.strokes.items()}
        entry = entries.get(id(digit), table)
        field["digits"].append(entry)
        label = str(next(iter(table.values())) if entry is table else entry)
        for key, mark in MARKS.items():
            if mark in marks:  # names may know of more
                field.setdefault(key, PartialMarks())[label] = names(marks[mark])
    return field | ({"minus": names(row.minus)} if row.minus else {})
