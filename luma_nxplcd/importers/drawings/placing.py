"""Lengths and transforms: where the coordinates of a shape lie in those of its group."""

import re
from math import radians, tau
from typing import Any, NamedTuple

from ...glass.parts import Polygon
from .libraries import library
from .styles import NUMBER

Matrix = Any  # svgelements'. In a product, the left one acts first.

_RADIANS = {"": radians(1), "deg": radians(1), "grad": tau / 400, "rad": 1, "turn": tau}
_ORIGINS = {"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}
_FLAT_STEP = r"(matrix|rotate|(?:translate|scale|skew)[xy]?)\s*\(([^()]*)\)"


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


def length(text: str | None, whole: float) -> float:
    """In user units. ``whole`` is what 100% means. Raises `ValueError`."""
    try:
        return float(text or 0)
    except ValueError:
        size = library("svgelements").Length(text)
        return float(size.value(ppi=96, relative_length=whole, font_size=16))


def is_flat(transform: str) -> bool:
    """Whether `transform_matrix` knows all of its steps."""
    return re.sub(_FLAT_STEP, "", transform).strip(", \t\r\n") in ("", "none")


def transform_matrix(transform: str, origin: str, box: Box) -> Matrix:
    """As SVG or CSS writes it. The origin and percentages refer to ``box``."""
    matrices = library("svgelements").Matrix
    words = [*origin.split(), "center"][:2]
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    x = box.left + length(_ORIGINS.get(words[0], words[0]), box.width)
    y = box.top + length(_ORIGINS.get(words[1], words[1]), box.height)
    matrix = matrices.translate(x, y)
    for name, arguments in re.findall(_FLAT_STEP, transform):
        matrix = _step(name, re.findall(f"{NUMBER}[a-z%]*", arguments), box) * matrix
    return matrices.translate(-x, -y) * matrix


def _step(name: str, words: list[str], box: Box) -> Matrix:
    matrices = library("svgelements").Matrix
    if name == "matrix":
        a, b, c, d, e, f = map(float, words)
        return matrices(a, b, c, d, e, f)
    if name == "rotate":
        x, y = map(float, words[1:] or "00")
        turn = matrices.rotate(_angle(words[0]))
        return matrices.translate(-x, -y) * turn * matrices.translate(x, y)
    if name == "scale":
        return matrices.scale(length(words[0], 1), length(words[-1], 1))
    unchanged = "1" if name.startswith("scale") else "0"
    across, down = [unchanged, words[0]] if name.endswith("y") else [*words, unchanged][:2]
    if name.startswith("scale"):
        return matrices.scale(length(across, 1), length(down, 1))
    if name.startswith("skew"):
        return matrices.skew(_angle(across), _angle(down))
    return matrices.translate(length(across, box.width), length(down, box.height))


def _angle(text: str) -> float:
    number = text.rstrip("degratun")
    return float(number) * _RADIANS[text.removeprefix(number)]


def transformed(polygon: Polygon, m: Matrix) -> Polygon:
    """Raises `ValueError` with the reason."""
    a, b, c, d, e, f = map(float, (m.a, m.b, m.c, m.d, m.e, m.f))
    points = [(a * x + c * y + e, b * x + d * y + f) for x, y in polygon]
    if not all(abs(x) + abs(y) < 1e12 for x, y in points):
        raise ValueError("its numbers are too large")
    return points
