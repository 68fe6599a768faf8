"""Places every element on the canvas: where the glass says, or else in rows.

The rows hold first the matrices, then the fields, then bars and icons. A plain box in whole pixels
shows its icon's caption, if it has one.
"""

from collections.abc import Iterable, Sequence
from math import ceil, floor, isqrt
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...errors import PanelError
from ...lazy import cached_property
from ..glass import Glass
from ..parts import MAX_SIDE, Digit, Field, Figure, Look, Point, Shape, Stock
from . import art
from .art import Art, Stamp
from .digits import digit_art, shared_out
from .figures import bounds, moved

ROW_GAP = 2
ICON_HEIGHT = 4
BAR_CELL = (2, ICON_HEIGHT)
LETTER_WIDTH = 3
NARROWEST_ROW = 60
MAX_SHAPE_PIXELS = 1_000_000


class Piece(NamedTuple):
    """Art at a place. A tied element has several."""

    x: int
    y: int
    art: Art


class _Loose(NamedTuple):
    """An element that has a look, but no place yet."""

    element: int
    art: Art


class _Shown(NamedTuple):
    """A look, and the corner that it is measured from."""

    look: Look | Sequence[Figure]
    origin: Point


class CanvasLayout:
    """The canvas of a glass: its ``size``, and the ``pieces`` of each element."""

    def __init__(self, glass: Glass) -> None:
        self.pieces: list[list[Piece]] = [[] for _ in glass.elements]
        self.area_corners: dict[str, Point] = {}
        self._width = self._height = 0
        self._looks = {n: _Shown(own.look, (0, 0)) for n, own in glass.shapes.items() if own.look}

        #: The elements that a drawing has placed. No schematic art is laid out for them.
        self._drawn: set[int] = set()
        if glass.canvas:
            self._place_shapes(glass)
            self._drawn = {index for index, pieces in enumerate(self.pieces) if pieces}
            self._width, self._height = map(max, glass.canvas, (self._width, self._height))
        self._place_areas(glass)
        for field in glass.fields.values():
            self._place_field(field)
        if not glass.canvas:
            self._place_shapes(glass)
        self._flow(self._loose_groups(glass))

        self.size = self._width, self._height
        if max(self.size) > MAX_SIDE:
            raise PanelError(
                f"the canvas would be {self._width}x{self._height}, over the limit of {MAX_SIDE}"
                " pixels a side; make the positions and sizes smaller"
            )

    def _put(self, index: int, piece: Piece) -> None:
        if index in self._drawn:
            return
        self.pieces[index].append(piece)
        self._width = max(self._width, piece.x + piece.art.size[0])
        self._height = max(self._height, piece.y + piece.art.size[1])

    def _next_row(self) -> int:
        return self._height + ROW_GAP if self._height else 0

    def _place_areas(self, glass: Glass) -> None:
        for name, area in glass.areas.items():
            below = (0, self._height + 1 if self._height else 0)
            left, top = self.area_corners[name] = area.at or below
            for (x, y), index in area.dots.items():
                self._put(index, Piece(left + x, top + y, art.DOT))

    def _place_field(self, field: Field) -> None:
        if not field.digits:
            return
        left, y = field.at or (0, self._next_row())
        for character, part in field.signs.items():
            for index, own in shared_out(part, art.sign(character, field.size)):
                self._put(index, Piece(left, y, own))
        x = left + art.SIGN_WIDTH if field.signs else left
        width, height = field.size
        pitch = width + art.DIGIT_GAP
        for number, digit in enumerate(field.digits):
            if number and x + pitch > MAX_SIDE:
                x, y = left, y + height + ROW_GAP
            self._place_digit(digit, (x, y), field.size)
            x += pitch

    def _place_digit(self, digit: Digit, at: Point, size: Point) -> None:
        shapes = {n: own.shape for own in digit.own.values() if own.shape for n in own.part}
        for index, own in digit_art(digit, size):
            if index not in shapes:
                self._put(index, Piece(*at, own))
        for index, shape in shapes.items():
            if shape.look and index not in self._drawn:
                self._looks.setdefault(index, _Shown(shape.look, at))
            piece = _stated_piece(shape, label=None)
            self._put(index, Piece(at[0] + piece.x, at[1] + piece.y, piece.art))

    def _place_shapes(self, glass: Glass) -> None:
        placed = ((n, shape) for n, shape in glass.shapes.items() if shape.at is not None)
        pieces = {n: _stated_piece(shape, glass.labels.get(n)) for n, shape in placed}
        of_kinds = [
            _stated_piece(own.shape, label=None)
            for field in glass.fields.values()
            for digit in field.digits
            for own in digit.own.values()
            if own.shape
        ]
        areas = (p.art.size[0] * p.art.size[1] for p in (*pieces.values(), *of_kinds))
        if sum(areas) > MAX_SHAPE_PIXELS:
            raise PanelError(f"the shapes cover over {MAX_SHAPE_PIXELS} pixels; make them smaller")
        for index, piece in pieces.items():
            self.pieces[index].clear()
            self._put(index, piece)

    def _loose_groups(self, glass: Glass) -> list[list[_Loose]]:
        """Each bar, and then each icon that has no place, as things that stay in one row."""
        groups = [[_Loose(n, art.block(BAR_CELL)) for n in bar] for bar in glass.bars.values()]
        in_bars = {index for bar in glass.bars.values() for index in bar}
        for index, element in enumerate(glass.elements):
            if not self.pieces[index] and index not in in_bars:
                label = glass.labels.get(index) or "/".join(element.names)
                groups.append([_Loose(index, _caption(label))])
        return groups

    def _flow(self, groups: Sequence[Sequence[_Loose]]) -> None:
        """Rows of icons and bars, under everything else."""
        pitch = ICON_HEIGHT + ROW_GAP
        total_width = sum(loose.art.size[0] + 2 for group in groups for loose in group)
        twice_as_wide_as_high = isqrt(2 * total_width * pitch)
        limit = min(MAX_SIDE, max(self._width, NARROWEST_ROW, twice_as_wide_as_high))
        x, y = 0, self._next_row()
        for whole_group in groups:
            group = [loose for loose in whole_group if not self.pieces[loose.element]]
            group_width = sum(loose.art.size[0] + 1 for loose in group) - 1
            if x and x + group_width > limit:
                x, y = 0, y + pitch
            for loose in group:
                self._put(loose.element, Piece(x, y, loose.art))
                x += loose.art.size[0] + 1
            if group:
                x += 1

    @cached_property
    def _captions(self) -> set[str]:
        return {piece.art.label.casefold() for pieces in self.pieces for piece in pieces}

    def stamps(self, index: int) -> list[Stamp]:
        """What pictures show of an element: its look, its symbol or caption, or its shape."""
        from .looks import icon_stamps, look_stamps

        if index in self._looks:
            return look_stamps(*self._looks[index])
        stamps = []
        for x, y, own in self.pieces[index]:
            if own.figures:
                stamps.append(Stamp(x, y, own))
            else:
                stamps += icon_stamps(own, (x, y), self._captions)
        return stamps

    def figures(self, index: int) -> Sequence[Figure]:
        """The same as `stamps`, from the corner of the canvas. There is always at least one."""
        return [f for x, y, own in self.stamps(index) for f in moved(own.figures, (x, y))]

    def has_look(self, index: int) -> bool:
        """Whether the panel file says what pictures show, apart from the pixels."""
        return index in self._looks

    def lone_stock(self, index: int) -> Stock | None:
        """The symbol or caption that is all of an element's look, from the corner of the canvas."""
        if index not in self._looks:
            return None
        look, (left, top) = self._looks[index]
        if not isinstance(look, Look) or look.makers or len(look.stock) != 1:
            return None
        x, y = look.stock[0].at
        return look.stock[0]._replace(at=(left + x, top + y))

    def pixels(self, index: int) -> Iterable[Point]:
        """The canvas pixels that light an element."""
        return ((p.x + x, p.y + y) for p in self.pieces[index] for x, y in p.art.pixels)


_layouts: WeakKeyDictionary[Glass, CanvasLayout] = WeakKeyDictionary()


def layout_of(glass: Glass) -> CanvasLayout:
    """Worked out once for each glass. Raises `PanelError` if the canvas would be too large."""
    if glass not in _layouts:
        _layouts[glass] = CanvasLayout(glass)
    return _layouts[glass]


def _caption(label: str, size: Point | None = None) -> Art:
    natural = min(LETTER_WIDTH * len(label), MAX_SIDE), ICON_HEIGHT
    return Art(size or natural, label=label, may_spill=size is None)


def _stated_piece(shape: Shape, label: str | None) -> Piece:
    """Figures; a filled box; or, for a labelled icon or one with no size, its caption."""
    at = shape.at or (0, 0)
    if shape.figures:
        return _figures_piece(at, shape.figures)
    if shape.size and not label:
        return Piece(*at, art.block(shape.size))
    return Piece(*at, _caption(label or shape.name, shape.size))


def _figures_piece(at: Point, figures: Sequence[Figure]) -> Piece:
    edges = bounds(figures)
    left, top = floor(edges[0]), floor(edges[1])
    size = max(1, ceil(edges[2]) - left), max(1, ceil(edges[3]) - top)
    return Piece(at[0] + left, at[1] + top, Art(size, moved(figures, (-left, -top))))
