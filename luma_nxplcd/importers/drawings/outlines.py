"""Turns a shape of a drawing into filled figures."""

from typing import cast

from ...glass.artwork.figures import Ends, stroked
from ...glass.parts import Figure
from .areas import cut_to, enclosed
from .items import Item
from .lines import Line, diagonal, lines_of
from .placing import length, transformed
from .styles import is_painted


def figures_of(item: Item) -> list[Figure]:
    """Its fill and its stroke, as far as clips let them show. Raises `ValueError` with why."""
    lines = lines_of(item.node, item.style, item.viewport)
    figures = []
    if is_painted(item.style, "fill"):
        rings = [transformed(line.points, item.matrix) for line in lines]
        figures += enclosed(rings, item.style.get("fill-rule", "nonzero"))
    if is_painted(item.style, "stroke"):
        for piece in _stroke(item, lines):
            figures += enclosed([transformed(piece.outline, item.matrix)])
    for window in item.windows:
        figures = [part for figure in figures for part in cut_to(figure, window())]
    return figures


def _stroke(item: Item, lines: list[Line]) -> list[Figure]:
    """In pieces, not merged: the size of the canvas follows from how thick they are."""
    style = item.style
    try:
        width = length(style.get("stroke-width", "1"), diagonal(item.viewport))
    except TypeError as error:
        raise ValueError("its stroke-width is malformed") from error
    if width <= 0:
        return []
    ends = cast(Ends, style.get("stroke-linecap", "butt"))
    mitres = {"miter": float(style.get("stroke-miterlimit", 4)), "bevel": 1, "round": None}
    longest_mitre = mitres[style.get("stroke-linejoin", "miter")]
    return [
        piece
        for points, is_closed in lines
        for piece in stroked(points, width, is_closed, ends, longest_mitre)
    ]
