"""Finds the digits among the traced shapes, names everything, and makes the panel.

The map stands as the photographs do. It is turned only if the digits lie on their side, or if
several points or signs say that they are upside down. The command then says so.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ....errors import ArgumentError
from ....glass.artwork.canvas import shape_keys
from ....glass.artwork.figures import bounds
from ....glass.file.digit_names import take_apart
from ....glass.file.fields import DEFAULT_FIELD
from ....glass.file.lettering import LETTERINGS
from ....glass.guess.geometry.blobs import blobs_of
from ....glass.guess.geometry.digits import find_drawn_digits
from ....glass.guess.geometry.rows import Row, find_rows
from ....glass.parts import MARKS, MAX_NAME, Figure, Polygon
from ....panel.description import describe
from ....panel.panel import Panel
from ..progress import Crossing

Shapes = Mapping[Crossing, Sequence[Figure]]

ICON = "ICON"
_WORDS = {".": "DP", ",": "COMMA", ":": "COL"}
_WORTH_OF_A_NAME = 10  # in points and signs
_CLEAR_LEAD = 1.5  # apostrophes look like points upside down, so both ways may have clues
#: A stopwatch's two apostrophes pass for points, and the more digits, the more marks can.
_FEWEST_CLUES, _CLUES_FOR_EACH_DIGIT = 3, 0.25


def turned(figures: Sequence[Figure], quarters: int) -> list[Figure]:
    """Clockwise, about the origin."""

    def turn(polygon: Polygon) -> Polygon:
        for _ in range(quarters):
            polygon = [(-y, x) for x, y in polygon]
        return polygon

    return [Figure(turn(outline), list(map(turn, holes))) for outline, holes in figures]


def _rows_in(shapes: Shapes) -> list[Row]:
    blobs = blobs_of(dict(enumerate(shapes.values())))
    return find_rows(find_drawn_digits(blobs), blobs)


class _Merit(NamedTuple):
    """What speaks for one way up."""

    strokes: int  # that are in digits; on its side, half a starburst passes for a digit
    digits: int
    clues: int  # what looks different upside down, as digits do not

    def outweighs(self, opposite: "_Merit") -> bool:
        """Whether its clues are strong evidence against the opposite way up."""
        needed = max(_FEWEST_CLUES, _CLUES_FOR_EACH_DIGIT * self.digits)
        return self.clues >= needed + opposite.clues and self.clues > _CLEAR_LEAD * opposite.clues


def _merit(shapes: Shapes, names: Mapping[Crossing, Sequence[str]], quarters: int) -> _Merit:
    cells = list(shapes)
    rows = _rows_in({cell: turned(own, quarters) for cell, own in shapes.items()})
    digits = [digit for row in rows for digit in row.digits]
    points = sum("." in marks for row in rows for marks in row.marks)
    halves = sum(len(digit.strokes) == 2 for digit in digits)
    signs = sum(bool(row.minus) for row in rows)
    tops = (cells[digit.strokes["b"].element] for digit in digits)
    named = sum(_is_stroke_b(names.get(cell, ())) for cell in tops)
    return _Merit(
        strokes=sum(len(digit.strokes) for digit in digits),
        digits=len(digits),
        clues=points + halves + signs + _WORTH_OF_A_NAME * named,
    )


class WayUp(NamedTuple):
    """How the glass lies in the photographs."""

    quarters: int  # the turns that stand it up
    remark: str = ""  # for the user, if that was a choice


def way_up(shapes: Shapes, names: Mapping[Crossing, Sequence[str]] | None = None) -> WayUp:
    """As it was held, unless digits, points, signs or names speak strongly against that."""
    as_held, right, over, left = (_merit(shapes, names or {}, quarters) for quarters in range(4))
    if max(right.strokes, left.strokes) > _CLEAR_LEAD * max(as_held.strokes, over.strokes):
        for_left = left.outweighs(right), left.strokes, left.clues
        for_right = right.outweighs(left), right.strokes, right.clues
        quarters, opposite = (3, 1) if for_left > for_right else (1, 3)
        return WayUp(
            quarters,
            f"The glass seems to lie on its side, so the map is turned by {90 * quarters} degrees"
            " clockwise. To undo that, run this again with --turn 0; for the other way up, with"
            f" --turn {90 * opposite}.",
        )
    if over.outweighs(as_held):
        return WayUp(
            2,
            "The glass seems upside down in the photographs, so the map is turned by 180 degrees."
            " To undo that, run this again with --turn 0.",
        )
    if over.clues > as_held.clues:
        return WayUp(0, "The map stands as in the photographs. If that is wrong, add --turn 180.")
    return WayUp(0)


def _is_stroke_b(names: Sequence[str]) -> bool:
    return any(parts and parts.word == "B" for parts in map(take_apart, names))


def make_panel(
    shapes: Shapes, mux: int, segments: int, source: str, icons: Mapping[Crossing, str]
) -> Panel:
    """Digits count from 1, row by row from the top.

    ``segments`` are those of one chip. ``icons`` are the names that the user gave.
    """
    cells, rows = list(shapes), _rows_in(shapes)
    names: dict[Crossing, list[str]] = {cell: [] for cell in cells}

    def name_part(part: Sequence[int], name: str) -> str | list[str]:
        for number, element in enumerate(part):
            if not names[cells[element]]:
                names[cells[element]].append(
                    f"{name}#{number + 1}" if name in _used(names) else name
                )
        own = [names[cells[element]][0] for element in part]
        return own[0] if len(own) == 1 else own

    fields: dict[int, dict[str, Any]] = {}
    count = 0
    for index, row in sorted(enumerate(rows), key=lambda pair: _reading_place(pair[1])):
        field = fields[index] = {"digits": list(range(count + 1, count + len(row.digits) + 1))}
        count += len(row.digits)
        if row.minus:
            field["minus"] = name_part(row.minus, "MINUS" if len(rows) == 1 else f"MINUS{count}")
        places: dict[str, dict[str, Any]] = {key: {} for key in MARKS}
        for number, digit, marks in zip(field["digits"], row.digits, row.marks, strict=True):
            for stroke, blob in digit.strokes.items():
                names[cells[blob.element]].append(f"{number}{stroke.upper()}")
            for key, mark in MARKS.items():
                if mark in marks:
                    places[key][str(number)] = name_part(marks[mark], f"{number}{_WORDS[mark]}")
        field |= {key: own for key, own in places.items() if own}

    others = sorted((c for c in cells if not names[c]), key=lambda c: _icon_place(shapes, c))
    for number, cell in enumerate(others, 1):
        names[cell].append(icons.get(cell, f"{ICON}{number}"))
    keys = {
        "format": 2,
        "source": source,
        "pins": _pins(names, mux, segments),
        "fields": dict(zip(_field_names(rows), (fields[n] for n in range(len(rows))), strict=True)),
        "icons": {names[cell][0]: names[cell][0] for cell in others},
        **shape_keys({names[cell][0]: shapes[cell] for cell in cells}),
    }
    starbursts = [digit for row in rows for digit in row.digits if len(digit.strokes) > 7]
    if strokes := {stroke for digit in starbursts for stroke in digit.strokes}:
        keys["lettering"] = "linux" if strokes >= {"g1", "g2", *"hijklm"} else LETTERINGS["linux"]
    return Panel.quietly(describe(keys)._replace(is_certain=True))


def is_label(name: str) -> bool:
    """Whether `make_panel` gave an icon this name."""
    return name.startswith(ICON) and name.removeprefix(ICON).isdecimal()


def _used(names: Mapping[Crossing, list[str]]) -> set[str]:
    return {name for own in names.values() for name in own}


def _reading_place(row: Row) -> tuple[float, float]:
    cell = row.digits[0].cell
    return cell.middle + cell.height / 2 + 0.15 * cell.right, cell.right


def _icon_place(shapes: Shapes, cell: Crossing) -> tuple[int, float]:
    """In four bands from the top, each from the left."""
    _, top, _, bottom = bounds(own[0] for own in shapes.values())
    left, own_top, _, own_bottom = bounds(shapes[cell])
    return int(4 * ((own_top + own_bottom) / 2 - top) / (bottom - top + 1e-9)), left


def _field_names(rows: Sequence[Row]) -> list[str]:
    if len(rows) == 2:
        first, second = (row.digits[0].cell for row in rows)
        if abs(first.middle - second.middle) > (first.height + second.height) / 2:
            return ["top", "bottom"] if first.middle < second.middle else ["bottom", "top"]
    return [DEFAULT_FIELD, *(f"field{n}" for n in range(2, len(rows) + 1))][: len(rows)]


def _pins(names: Mapping[Crossing, list[str]], mux: int, segments: int) -> dict[str, list[str]]:
    pins: dict[str, list[str]] = {}
    for (segment, backplane), own in sorted(names.items()):
        chip, output = divmod(segment, segments)
        pin = f"{chip}:S{output}" if chip else f"S{output}"
        pins.setdefault(pin, [""] * mux)[backplane] = "/".join(own)
    return pins


def add_shapes(panel: Panel, names: Mapping[Crossing, Sequence[str]], shapes: Shapes) -> Panel:
    """To a panel that has its ``names`` already."""
    figures = {names[cell][0]: own for cell, own in shapes.items() if cell in names}
    if not figures:
        raise ArgumentError(f"nothing lit where {panel.origin} has elements; check the wiring")
    description = panel.description
    keys = description.keys | shape_keys(figures)
    return Panel.quietly(description._replace(keys=keys, path=None, table_doubts=()))


def sketch(figures: Mapping[str, Sequence[Figure]]) -> Panel:
    """Only for a picture: these shapes under these labels."""
    labelled = {label[:MAX_NAME]: own for label, own in figures.items()}
    keys = {"pins": {n: [[label]] for n, label in enumerate(labelled)}, **shape_keys(labelled)}
    return Panel.quietly(describe(keys | {"icons": dict.fromkeys(labelled, "")}))
