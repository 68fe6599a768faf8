"""Reads the lines and arcs in which the stock symbols and the face of captions are written."""

from math import ceil, cos, radians, sin

from ..parts import Polygon, Spot

_DEGREES_A_STEP = 12


def read_paths(text: str) -> list[Polygon]:
    """fonts/captions.toml explains the form.

    >>> read_paths("0,0 2,1; 5,5")
    [[(0.0, 0.0), (2.0, 1.0)], [(5.0, 5.0)]]
    """
    paths = (path.split() for path in text.split(";"))
    return [[spot for word in words for spot in _spots(word)] for words in paths if words]


def _spots(word: str) -> list[Spot]:
    x, y, *rest = map(float, word.strip("()").split(","))
    if not rest:
        return [(x, y)]
    across, down, start, end = (rest[0], rest[0], 0, 360) if len(rest) == 1 else rest
    steps = max(1, ceil(abs(end - start) / _DEGREES_A_STEP))
    angles = (radians(start + (end - start) * step / steps) for step in range(steps + 1))
    # Rounded, so that an arc starts exactly at a point that is written before it.
    return [(round(x + across * cos(a), 3), round(y + down * sin(a), 3)) for a in angles]
