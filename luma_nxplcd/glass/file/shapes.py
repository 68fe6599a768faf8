"""The ``[shapes]`` of a panel file."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from ... import checks
from ...errors import PanelError
from ...wording import brief, suggestion
from ..names import Names
from ..parts import MAX_SIDE, Figure, Look, Point, Polygon, Shape, Spot, Stock
from .values import array, one_or_more, table, text

MAX_CORNERS = 20_000  # of one polygon
_EXAMPLE = '[[0, 0], [4, 0], [2, 3]] or "0,0 4,0 2,3"'
_STOCK_KEYS = ("symbol", "caption")
_FIGURE_KEYS = ("at", "size", "radius", "circle", "polygon", "holes", *_STOCK_KEYS)
_LONGEST_CAPTION = 200


def read_shapes(value: object, names: Names) -> dict[int, Shape]:
    """By element."""
    return {
        names.find_for("shapes", name): read_shape(f"shapes.{name}", name, shape)
        for name, shape in table("shapes", value).items()
    }


def read_shape(key: str, name: str, value: object) -> Shape:
    """One table, or a list of them. ``name`` is its caption if it has only a corner."""
    if isinstance(value, list | tuple):
        return _shape_of(name, _read_parts(key, value))
    keys = table(key, value, (*_FIGURE_KEYS, "look"))
    look = _read_parts(f"{key}.look", keys.pop("look")) if "look" in keys else None
    if look and not keys:
        return Shape(name, None, look=look)
    if keys.keys() in ({"at"}, {"at", "size"}) and _are_whole(keys):
        at = checks.pair(f"{key}.at", keys["at"], 0, MAX_SIDE)
        size = checks.pair(f"{key}.size", keys["size"], 1, MAX_SIDE) if "size" in keys else None
        return Shape(name, at, size, look=look or ())
    if "polygon" in keys and "at" in keys and _are_whole({"at": keys["at"]}):
        at = checks.pair(f"{key}.at", keys.pop("at"), 0, MAX_SIDE)  # no sum, so no rounding
        return _shape_of(name, _read_parts(key, keys), look, at)
    return _shape_of(name, _read_parts(key, keys), look)


def _shape_of(name: str, parts: Look, look: Look | None = None, at: Point = (0, 0)) -> Shape:
    """A symbol or caption is lit by its whole box, so that editing its art moves no pixel."""
    boxes = [
        Figure([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        for (x, y), (width, height) in ((stock.at, stock.size) for stock in parts.stock)
    ]
    shown = look or (parts if parts.stock else ())
    return Shape(name, at, figures=parts.own_figures() + boxes, look=shown)


def check_symbols(shapes: Iterable[Shape]) -> None:
    """Refuse a symbol that is not in stock. Built-in panels skip this, and so start sooner."""
    from ..artwork.symbols import find_symbol, symbol_names

    for look in (shape.look for shape in shapes if isinstance(shape.look, Look)):
        for stock in look.stock:
            if stock.is_symbol and not find_symbol(stock.text):
                advice = suggestion(stock.text, symbol_names())
                raise PanelError(f"{stock.key}: there is no symbol {brief(stock.text)}; {advice}")


def _are_whole(keys: Mapping[str, Any]) -> bool:
    return not any(isinstance(n, float) for pair in keys.values() for n in one_or_more(pair))


def _read_parts(key: str, value: object) -> Look:
    given = array(key, one_or_more(value), "[{ circle = [2, 2, 1] }, { circle = [2, 6, 1] }]")
    stock, makers = [], []
    for keys in (table(key, part, _FIGURE_KEYS) for part in given):
        if keys.keys().isdisjoint(_STOCK_KEYS):
            makers.append(_read_figure(key, keys))
        else:
            stock.append(_read_stock(key, keys))
    return Look(stock, makers)


def _read_stock(key: str, keys: Mapping[str, Any]) -> Stock:
    kind = "symbol" if "symbol" in keys else "caption"
    if keys.keys() != {kind, "at", "size"}:
        raise PanelError(f"{key}: a {kind} takes at = [x, y] and size = [w, h], and nothing else")
    words = text(f"{key}.{kind}", keys[kind])
    if not words.strip() or len(words) > _LONGEST_CAPTION:
        raise PanelError(f"{key}.{kind} must have from 1 to {_LONGEST_CAPTION} characters")
    x, y = _read_numbers(f"{key}.at", keys["at"], "[x, y]")
    width, height = _read_numbers(f"{key}.size", keys["size"], "[width, height]")
    if not width or not height:
        raise PanelError(f"{key}.size must be more than 0 each way")
    return Stock(key, words, kind == "symbol", (x, y), (width, height))


def _read_figure(key: str, keys: Mapping[str, Any]) -> Callable[[], Figure]:
    """It is checked now, and made when it is needed: a look only for a picture."""
    x, y = _read_numbers(f"{key}.at", keys.get("at", (0, 0)), "[x, y]")
    forms = keys.keys() & {"size", "circle", "polygon"}
    outline: Callable[[], Polygon]
    if forms == {"polygon"}:
        outline = partial(list, _read_polygon(key, keys["polygon"]))
    elif forms == {"circle"}:
        across, down, radius = _read_numbers(f"{key}.circle", keys["circle"], "[x, y, radius]")
        if radius > min(x + across, y + down):
            raise PanelError(f"{key}.circle reaches past the edge of the canvas; move it in")
        outline = partial(_circle, (across, down), radius)
    elif forms == {"size"} and "at" in keys:
        width, height = _read_numbers(f"{key}.size", keys["size"], "[width, height]")
        radius = checks.number(f"{key}.radius", keys.get("radius", 0), 0, MAX_SIDE)
        outline = partial(_box, (width, height), radius)
    elif "polygon" in forms:
        raise PanelError(f"{key}: a polygon is like {_EXAMPLE}, and takes no size or circle")
    else:
        raise PanelError(f"{key} needs at = [x, y] with a size, or a circle, or a polygon")
    if "radius" in keys and "size" not in keys:
        raise PanelError(f"{key}.radius rounds the corners of a box; give at and size with it")
    given = array(f"{key}.holes", keys["holes"], f"[{_EXAMPLE}]") if "holes" in keys else []
    holes = tuple(_read_polygon(f"{key}.holes", hole) for hole in given)
    return partial(_figure, outline, holes, (x, y))


def _figure(outline: Callable[[], Polygon], holes: tuple[Polygon, ...], at: Spot) -> Figure:
    figure = Figure(outline(), holes)
    if not any(at):
        return figure
    from ..artwork.figures import moved

    return moved([figure], at)[0]


def _circle(centre: Spot, radius: float) -> Polygon:
    from ..artwork.figures import circle

    return circle(centre, radius)


def _box(size: Spot, radius: float) -> Polygon:
    from ..artwork.figures import rounded_box

    return rounded_box((0, 0), size, radius)


def _read_numbers(key: str, value: object, form: str) -> list[float]:
    numbers = array(key, value, form)
    if len(numbers) != form.count(",") + 1:
        raise PanelError(f"{key} must be like {form}")
    return [checks.number(key, number, 0, MAX_SIDE) for number in numbers]


def _read_polygon(key: str, value: object) -> Polygon:
    corners = _corners_in(value) if isinstance(value, str) else _corners_of(key, value)
    if not 3 <= len(corners) <= MAX_CORNERS:
        raise PanelError(f"{key}: a polygon is like {_EXAMPLE}, with numbers from 0 to {MAX_SIDE}")
    return corners


def _corners_in(text: str) -> list[Spot]:
    """As text, thousands of corners load quickly. Nothing, if it is malformed."""
    try:
        numbers = list(map(float, text.replace(",", " ").split()))
    except ValueError:
        return []
    if len(numbers) % 2 or not all(0 <= number <= MAX_SIDE for number in numbers):
        return []
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _corners_of(key: str, value: object) -> list[Spot]:
    corners = [array(f"{key}.polygon", corner, _EXAMPLE) for corner in array(key, value, _EXAMPLE)]
    if any(len(corner) != 2 for corner in corners):
        return []

    def coordinate(number: object) -> float:
        return checks.number(f"a corner of {key}", number, 0, MAX_SIDE)

    return [(coordinate(x), coordinate(y)) for x, y in corners]
