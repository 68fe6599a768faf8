"""What pictures show of an element that is not simply its own shape.

A look does not move the pixels that light the element. It is cut off at the edge of the canvas.
"""

from collections.abc import Container, Sequence

from ..parts import Figure, Look, Spot, Stock
from .art import Art, Stamp
from .captions import caption_stamps
from .symbols import find_symbol, symbol_stamp

_SPILL = 0.5  # how far an icon that the layout sized may reach into the gaps around it


def icon_stamps(icon: Art, at: Spot, all_captions: Container[str]) -> list[Stamp]:
    """The symbol that a caption picks, or else its text. ``all_captions`` are in lower case."""
    label, size, spill = icon.label, icon.size, _SPILL if icon.may_spill else 0
    is_sunday = label.casefold() == "sun" and "mon" in all_captions
    left, width = at[0] - spill, size[0] + 2 * spill
    if not is_sunday and (name := find_symbol(label)):
        return [symbol_stamp(name, (left, at[1] - spill), (width, size[1] + 2 * spill))]
    return caption_stamps(label, (left, at[1]), (width, size[1] + spill))


def look_stamps(look: Look | Sequence[Figure], origin: Spot) -> list[Stamp]:
    """What a panel file states."""
    if not isinstance(look, Look):
        return [Stamp(*origin, Art.of(look))]
    stamps = [stamp for stock in look.stock for stamp in _stock_stamps(stock)]
    if figures := look.own_figures():
        stamps.append(Stamp(0, 0, Art.of(figures)))
    return [Stamp(origin[0] + x, origin[1] + y, art) for x, y, art in stamps]


def _stock_stamps(stock: Stock) -> list[Stamp]:
    if stock.is_symbol and (name := find_symbol(stock.text)):
        return [symbol_stamp(name, stock.at, stock.size)]
    return caption_stamps(stock.text, stock.at, stock.size)
