"""Tells whether strokes lie as their names say. It allows far more styles than a search can."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product
from statistics import median

from .blobs import Blob, joined
from .digits import LEVEL, UPRIGHT, DigitBox

Strokes = Mapping[str, Sequence[Blob]]  # the pieces of each stroke's element

_PLACES = LEVEL | UPRIGHT
_SLACK_ACROSS, _SLACK_DOWN = 0.28, 0.2  # in widths and heights of the digit
_MOST_PIECES = 8  # of one element, that are tried


def lie_as_named(strokes: Strokes) -> bool:
    """In an upright digit. It must have b and c."""
    uses = Counter(pieces[0].element for pieces in strokes.values())
    # Tied strokes that are drawn as one piece have no places of their own.
    choices = {
        name: [*pieces[:_MOST_PIECES], joined(pieces)]
        for name, pieces in strokes.items()
        if name in _PLACES and uses[pieces[0].element] <= len(pieces)
    }
    if not {"b", "c"} <= choices.keys():
        return True
    rights = product(choices.pop("b"), choices.pop("c"))
    return any(_fit_beside(upper, lower, choices) for upper, lower in rights)


def lie_as_named_if_turned(strokes: Strokes) -> bool:
    """In a digit that is on its side, or upside down."""
    for _ in range(3):
        strokes = {name: list(map(_turned, pieces)) for name, pieces in strokes.items()}
        if lie_as_named(strokes):
            return True
    return False


def _turned(blob: Blob) -> Blob:
    """Only its middle."""
    return blob._replace(x=-blob.y, y=blob.x)


def _fit_beside(upper: Blob, lower: Blob, others: Strokes) -> bool:
    rise = lower.y - upper.y
    if not abs(upper.x - lower.x) < rise < 4 * max(upper.length, lower.length):
        return False
    x, y = (upper.x + lower.x) / 2, (upper.y + lower.y) / 2
    cell = DigitBox(x, y, rise, 2 * rise, (upper.x - lower.x) / rise)

    def miss(name: str, blob: Blob) -> float:
        (u, v), (own_u, own_v) = cell.inside(blob.x, blob.y), _PLACES[name]
        return max(abs(u - own_u) / _SLACK_ACROSS, abs(v - own_v) / _SLACK_DOWN)

    nearest = {name: min(own, key=lambda blob: miss(name, blob)) for name, own in others.items()}
    widths = [
        rise * (1 - cell.inside(blob.x, blob.y)[0]) / (1 - _PLACES[name][0])
        for name, blob in nearest.items()
    ]
    cell = cell._replace(width=median(widths or [rise]))
    is_in_proportion = 0.1 < cell.width / cell.height < 1.5
    return is_in_proportion and all(miss(name, blob) < 1 for name, blob in nearest.items())
