"""What the pins say of where things are.

The tracks on a glass cannot cross. So a mark mostly shares a pin with the strokes beside it, or on
static glass lies between their pins.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..file.digits import Entry
from ..parts import Digit, Element

_LEFT, _RIGHT = frozenset("ef"), frozenset("bc")


class Place(NamedTuple):
    """A digit of a field, or the gap after it. Number -1 is the gap before the first digit."""

    field: str
    number: int


class Clue(NamedTuple):
    """What the pin of a mark says."""

    gap: Place | None = None
    shares_with: frozenset[Place] = frozenset()  # the digits that are on the same pin


class Pins:
    """The strokes on each pin."""

    def __init__(self, elements: Sequence[Element], rows: Mapping[str, Sequence[Entry]]) -> None:
        self._elements = elements
        self._counts = Counter(element.pin for element in elements)
        self._strokes: dict[str, dict[Place, set[str]]] = {}
        self._listed: set[Place] = set()
        self._digits: dict[Place, Digit] = {}
        for field, row in rows.items():
            for number, entry in enumerate(row):
                if entry.digit:
                    self._add(Place(field, number), entry.digit)

    def _add(self, place: Place, digit: Digit) -> None:
        self._digits[place] = digit
        pins = {stroke: self._elements[part[0]].pin for stroke, part in digit.strokes.items()}
        for stroke, pin in pins.items():
            self._strokes.setdefault(pin, {}).setdefault(place, set()).add(stroke)
        # Strokes in the order of the alphabet were listed, not traced, and say nothing of sides.
        order = [part[0] for part in digit.strokes.values()]
        if len(order) > 2 and order in (sorted(order), sorted(order, reverse=True)):
            self._listed.add(place)

    def clue(self, element: int, mark: str) -> Clue:
        """For an element that may be this mark."""
        pin = self._elements[element].pin
        if pin in self._strokes:
            # An apostrophe is at the top, and reached from either side.
            gap = None if mark == "'" else self._gap_beside([pin], _LEFT, _RIGHT)
            return Clue(gap, frozenset(self._strokes[pin]))
        # The order of a driver's outputs is the board's choice, and a pin that serves several
        # marks must run past other digits.
        if not pin.isdigit() or self._counts[pin] > 1:
            return Clue()
        neighbours = [str(int(pin) - 1), str(int(pin) + 1)]
        if mark == ":":
            return Clue(self._gap_beside(neighbours, _LEFT, _RIGHT))
        return Clue(self._gap_beside(neighbours, frozenset("e"), frozenset("c")))

    def _gap_beside(
        self, pins: list[str], left: frozenset[str], right: frozenset[str]
    ) -> Place | None:
        gaps = set()
        for pin in pins:
            for place, strokes in self._strokes.get(pin, {}).items():
                if strokes & right and not strokes & _LEFT:
                    gaps.add(place)
                elif strokes & left and not strokes & _RIGHT and place not in self._listed:
                    gaps.add(place._replace(number=place.number - 1))
        return gaps.pop() if len(gaps) == 1 else None

    def run_backwards(self, field: str) -> bool:
        """Whether the pins meet the field's digits from right to left, wherever they tell."""
        places = [place for place in self._digits if place.field == field]
        votes = []
        for first, second in pairwise(places):
            own, other = self._lower_corners(first), self._lower_corners(second)
            if own and other:
                (left, right), (other_left, _) = own, other
                if 0 < abs(right - left) <= 2 and abs(other_left - left) <= 5:
                    votes.append((right > left) != (other_left > left))
        return len(votes) >= 2 and all(votes)

    def _lower_corners(self, place: Place) -> tuple[int, int] | None:
        """The pins of a digit's strokes e and c, if they are pins of the glass."""
        strokes = self._digits[place].strokes
        if place in self._listed or not {"e", "c"} <= set(strokes):
            return None
        left, right = (self._elements[strokes[stroke][0]].pin for stroke in "ec")
        return (int(left), int(right)) if left.isdigit() and right.isdigit() else None
