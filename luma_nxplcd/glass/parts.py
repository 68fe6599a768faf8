"""What a glass is made of. Parts refer to elements by their index in the glass."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

MAX_ELEMENTS = 20_000
MAX_SIDE = 2048
MAX_NAME = 64
MAX_BACKPLANES = 64

Point = tuple[int, int]  # x and y, or width and height
#: A stroke, mark, sign or icon: its elements. It is mostly one, and one may be in several parts.
Part = tuple[int, ...]
Spot = tuple[float, float]  # a point that may lie between pixels
Polygon = Sequence[Spot]
#: The strokes that each character lights.
Glyphs = Mapping[str, frozenset[str]]

#: The strokes of each kind of digit, under the names that Linux gives them.
STROKES = {
    7: ("a", "b", "c", "d", "e", "f", "g"),
    14: ("a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m"),
    16: ("a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m"),
}
ALL_STROKES = tuple(sorted({stroke for strokes in STROKES.values() for stroke in strokes}))
#: The marks that can follow a digit, by their key in a field.
MARKS = {"points": ".", "commas": ",", "colons": ":", "apostrophes": "'"}
SIGNS = {"minus": "-", "plus": "+"}


class Element(NamedTuple):
    """One electrode. It has several names where strokes are tied."""

    names: tuple[str, ...]
    pin: str  # of the glass
    chip: int  # its place in a cascade
    output: int  # of that chip
    backplane: int

    def place(self, segments: int) -> Point:
        """Its segment and backplane. Segments count on through a cascade, ``segments`` a chip."""
        return self.chip * segments + self.output, self.backplane


class OwnStroke(NamedTuple):
    """A stroke of a digit that has a set of its own."""

    part: Part
    shape: "Shape | None"  # from the digit's corner


class Digit(NamedTuple):
    """A place for one character."""

    kind: int  # a key of STROKES
    strokes: Mapping[str, Part]  # the standard ones
    marks: Mapping[str, Part]  # those that follow it, by their character
    own: Mapping[str, OwnStroke] = {}  # those that make the standard ones up, by capital letter

    @property
    def elements(self) -> set[int]:
        """Those of all its strokes and marks."""
        own = (stroke.part for stroke in self.own.values())
        return set().union(*self.strokes.values(), *self.marks.values(), *own)


class Field(NamedTuple):
    """A row of digits."""

    digits: Sequence[Digit]  # left to right; none while it `needs` something
    signs: Mapping[str, Part]  # by their character
    at: Point | None
    size: Point  # of one digit, in canvas pixels
    needs: str = ""  # if its letters are not explained: what its digits are, and what to do

    @property
    def elements(self) -> set[int]:
        """All its strokes, marks and signs."""
        signs = self.signs.values() if self.digits else ()
        return set().union(*signs, *(digit.elements for digit in self.digits))


class Area(NamedTuple):
    """A dot matrix. Its coordinates count the gaps between character cells."""

    dots: Mapping[Point, int]
    size: Point
    pitch: int  # from one character cell to the next; 1 without cells
    at: Point | None


class Figure(NamedTuple):
    """One filled piece of a shape."""

    outline: Polygon
    holes: Sequence[Polygon] = ()


class Stock(NamedTuple):
    """A stock symbol or a caption, in a box."""

    key: str  # where the panel file states it, for errors
    text: str
    is_symbol: bool
    at: Spot
    size: Spot


class Look(NamedTuple):
    """Symbols, captions and figures that are shown together."""

    stock: Sequence[Stock]
    makers: Sequence[Callable[[], Figure]]

    def own_figures(self) -> list[Figure]:
        """Those that are neither symbols nor captions."""
        return [make() for make in self.makers]


class Shape(NamedTuple):
    """Where an element is, as stated: some figures, a box, or only a corner for its caption."""

    name: str  # by which the element was named
    at: Point | None  # None leaves it to the layout
    size: Point | None = None
    figures: Sequence[Figure] = ()  # from `at`
    look: Look | Sequence[Figure] = ()  # what pictures show instead, from the canvas's corner


class Doubt(NamedTuple):
    """Something that a reader assumed, and that may be wrong."""

    key: tuple[str, ...]  # the line of a panel file that would settle it
    text: str  # what was assumed, and how to state it
    names: tuple[str, ...] = ()  # the elements, where it is about single ones
