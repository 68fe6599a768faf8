"""The glass as lines of text: two canvas pixels to a character, or more where room is short.

A character has four quarters, so a grid has two columns for each pixel, and one row.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from ...glass.artwork.figures import bounds
from ...glass.artwork.layout import layout_of
from ...glass.glass import Glass
from ...glass.parts import Point, Stock
from ...wording import printable
from .picture import INK, Colour, ground, ink_of, mix
from .resampling import Grid, resample
from .snapshot import Snapshot

BARE, OFF, ON = 0, 1, 2  # shades, from light to dark: no element, an unlit one, a lit one
_FAINT = 0.09  # how dark an unlit element is

# By filled quarter: add 1 for top left, 2 for top right, 4 for bottom left, 8 for bottom right.
_BLOCKS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
_ASCII = " '''.|/#.\\|#_###"
_ALL_QUARTERS = 0b1111

_FEWEST_COLUMNS = 8
_FEWEST_LINES = 4
_WIDEST_MARGIN = 2
_LEAST_COVER = 0.45  # of a quarter, on a drawing; a schematic's thin lines count at any cover
_SOLID, _TRACE = 0.7, 0.2  # the ink in a quarter of a look, as a share of its darkest

_FOREGROUND, _BACKGROUND = 38, 48  # ANSI colour commands
_RESET_COLOURS = "\x1b[0m"


class _Caption(NamedTuple):
    """An element that is shown as a word."""

    column: int
    line: int
    element: int
    text: str


class _Geometry(NamedTuple):
    """A glass fitted to a width."""

    grid: Grid
    captions: list[_Caption]
    across: int  # the grid's columns in half a character


class _Cell(NamedTuple):
    character: str
    front: int  # its shade
    back: int  # the shade behind it


_BARE_CELL = _Cell(" ", BARE, BARE)


def draw(
    snapshot: Snapshot, columns: int, colour: bool, unicode: bool = True, lines: int | None = None
) -> list[str]:
    """Lines of at most ``columns`` characters. Without ``colour`` they hold no escape codes.

    A glass that is higher than ``lines`` is made smaller.
    """
    if lines is not None:
        lines = max(_FEWEST_LINES, lines - (2 if colour else 0))  # colour has a margin
    geometry = _fit(snapshot.glass, max(_FEWEST_COLUMNS, columns), lines)
    cells = _block_cells(geometry, snapshot.lit, colour, _BLOCKS if unicode else _ASCII)
    # In a narrow picture captions overlap, so those that are lit go on top.
    for caption in sorted(geometry.captions, key=lambda caption: snapshot.lit[caption.element]):
        lit = snapshot.lit[caption.element]
        if lit or colour:  # only colour can show an unlit element
            _put_caption(cells[caption.line], caption, ON if lit else OFF)
    if not colour:
        return ["".join(cell.character for cell in row).rstrip() for row in cells]
    glass = ground(snapshot)
    colours = {BARE: glass, OFF: mix(glass, INK, _FAINT), ON: INK}
    return [_coloured_line(row, colours) for row in _with_margin(cells, columns)]


@lru_cache(maxsize=8)
def _fit(glass: Glass, columns: int, lines: int | None) -> _Geometry:
    """Lay a glass out in at most ``columns`` characters, and in ``lines`` if its words allow."""
    grid, captions, used_xs = _full_size(glass)
    if lines and len(grid) > 2 * lines and not glass.canvas:
        grid, captions = _without_gaps(grid, captions)
    width, height = len(grid[0]) // 2, len(grid)
    is_too_high = lines is not None and height > 2 * lines
    if is_too_high or (glass.canvas and width > columns):
        down = min(1, 2 * lines / height) if lines else 1
        across = min(1, columns / width)
        if glass.canvas:  # a drawing keeps its proportions
            across = down = min(across, down)
        new_columns, new_lines = max(1, round(width * across)), max(1, round(height * down / 2))
        grid = resample(grid, 2 * new_columns, 2 * new_lines, _LEAST_COVER if glass.canvas else 0)
        captions = [
            own._replace(column=int(own.column * across), line=int((own.line + 0.5) * down))
            for own in captions
        ]
        return _with_words_apart(_Geometry(grid, captions, 1), columns)

    # Where room is short, first leave out the columns between digits.
    fits_without_gaps = len(used_xs) <= columns
    kept_xs = sorted(used_xs) if width > columns and fits_without_gaps else list(range(width))
    step = ceil(len(kept_xs) / columns)
    padding = [None] * 2 * (-len(kept_xs) % step)  # fills the last character
    grid = [[row[2 * x + half] for x in kept_xs for half in (0, 1)] + padding for row in grid]
    captions = [own._replace(column=bisect_left(kept_xs, own.column) // step) for own in captions]
    return _with_words_apart(_Geometry(grid, captions, step), columns)


def _full_size(glass: Glass) -> tuple[Grid, list[_Caption], set[int]]:
    """With a character across each pixel; and the characters that hold something."""
    layout = layout_of(glass)
    width, height = layout.size
    grid: Grid = [[None] * (2 * width) for _ in range(height + height % 2)]
    captions = []
    used_xs: set[int] = set()
    for element, pieces in enumerate(layout.pieces):
        if caption := _look_as_word(glass, element):
            captions.append(caption)
            used_xs.update(range(caption.column, min(width, caption.column + len(caption.text))))
        elif layout.has_look(element):
            for x, y in _look_as_quarters(glass, element):
                grid[y][x] = element
                used_xs.add(x // 2)
        else:
            for left, top, art in pieces:
                if art.label:
                    middle = top + art.size[1] // 2
                    captions.append(_Caption(left, middle // 2, element, printable(art.label)))
                    used_xs.update(range(left, left + art.size[0]))
                    continue
                for x, y in art.pixels:
                    grid[top + y][2 * (left + x)] = grid[top + y][2 * (left + x) + 1] = element
                    used_xs.add(left + x)
    return grid, captions, used_xs


def _look_as_word(glass: Glass, element: int) -> _Caption | None:
    """A symbol or caption is too fine for characters. But a word would hide the cells of a bar."""
    stock = layout_of(glass).lone_stock(element)
    if not stock or _holds_a_cell(stock, glass):
        return None
    label = glass.labels.get(element) if stock.is_symbol else None
    word = printable(label or stock.text)
    (left, top), (width, height) = stock.at, stock.size
    column = max(0, round(left + (width - len(word)) / 2))
    middle = min(int(top + height / 2), layout_of(glass).size[1] - 1)
    return _Caption(column, middle // 2, element, word)


def _holds_a_cell(stock: Stock, glass: Glass) -> bool:
    """Whether it is a symbol with the middle of a bar's cell in its box, as a battery is."""
    if not stock.is_symbol:
        return False
    (x, y), (width, height) = stock.at, stock.size
    cells = (bounds(layout_of(glass).figures(n)) for bar in glass.bars.values() for n in bar)
    return any(
        x <= (left + right) / 2 <= x + width and y <= (top + bottom) / 2 <= y + height
        for left, top, right, bottom in cells
    )


def _look_as_quarters(glass: Glass, element: int) -> list[Point]:
    """The quarters of characters that its picture darkens, as far as the canvas goes."""
    width, height = layout_of(glass).size
    ink: defaultdict[Point, float] = defaultdict(float)
    for (x, y), share in ink_of(glass, element, scale=2).items():
        if 0 <= x < 2 * width and 0 <= y < 2 * height:
            ink[x, y // 2] += share / 2
    darkest = max(ink.values(), default=0)
    return [
        quarter
        for quarter, share in ink.items()
        if share >= _SOLID * darkest or (share >= _TRACE * darkest and _is_thin_line(ink, quarter))
    ]


def _is_thin_line(ink: Mapping[Point, float], quarter: Point) -> bool:
    """Whether a line too thin to fill it runs through. One between two quarters gets the first."""
    x, y = quarter
    for dx, dy in ((1, 0), (0, 1)):
        before, own, after, beyond = (ink.get((x + n * dx, y + n * dy), 0) for n in (-1, 0, 1, 2))
        if own > 2 * max(before, beyond) and own >= after:
            return True
    return False


def _without_gaps(grid: Grid, captions: list[_Caption]) -> tuple[Grid, list[_Caption]]:
    """Leave out the lines that hold nothing."""
    used = {y // 2 for y, row in enumerate(grid) if any(n is not None for n in row)}
    kept = sorted(used | {own.line for own in captions})
    rows = [grid[2 * line + half] for line in kept for half in (0, 1)]
    return rows, [own._replace(line=bisect_left(kept, own.line)) for own in captions]


def _with_words_apart(geometry: _Geometry, columns: int) -> _Geometry:
    """Words do not shrink with the glass, so one that would cover another moves on."""
    captions = []
    line, free = 0, 0  # the first column that the last word left
    for own in sorted(geometry.captions, key=lambda own: (own.line, own.column)):
        if own.line > line:
            line, free = own.line, 0
        wanted = min(own.column, columns - len(own.text)) if own.line == line else 0
        column = max(free, wanted)
        if column and column + len(own.text) > columns:
            line, column = line + 1, 0
        captions.append(own._replace(column=column, line=line))
        free = column + len(own.text) + 1
    grid, across = geometry.grid, geometry.across
    ends = (min(columns, own.column + len(own.text)) * 2 * across for own in captions)
    width = max([len(grid[0]), *ends])
    rows: Grid = [*grid, *([] for _ in range(2 * (line + 1) - len(grid)))]
    return _Geometry([row + [None] * (width - len(row)) for row in rows], captions, across)


def _shades(elements: Sequence[int | None], lit: bytes) -> list[int]:
    """The shade of each pixel of a row."""
    shades = []
    for element in elements:
        if element is None:
            shades.append(BARE)
        else:
            shades.append(ON if lit[element] else OFF)
    return shades


def _block_cells(geometry: _Geometry, lit: bytes, colour: bool, blocks: str) -> list[list[_Cell]]:
    """A row of cells for each two rows of pixels. A quarter is as dark as its darkest pixel."""
    grid, across = geometry.grid, geometry.across
    cells = []
    for y in range(0, len(grid), 2):
        upper, lower = _shades(grid[y], lit), _shades(grid[y + 1], lit)
        row = []
        for x in range(0, len(upper), 2 * across):
            left, right = slice(x, x + across), slice(x + across, x + 2 * across)
            quarters = (max(upper[left]), max(upper[right]), max(lower[left]), max(lower[right]))
            row.append(_block_cell(quarters, colour, blocks))
        cells.append(row)
    return cells


def _block_cell(quarters: Sequence[int], colour: bool, blocks: str) -> _Cell:
    """The cell for the shades of four quarters."""
    front = max(quarters) if colour else ON
    filled = 0
    for place, shade in enumerate(quarters):
        if shade == front:
            filled |= 1 << place
    if colour and filled == _ALL_QUARTERS:
        filled = 0  # the background alone shows it
    return _Cell(blocks[filled], front, min(quarters))


def _put_caption(row: list[_Cell], caption: _Caption, shade: int) -> None:
    for column, character in enumerate(caption.text, caption.column):
        if column < len(row):
            row[column] = _Cell(character, shade, BARE)


def _with_margin(cells: list[list[_Cell]], columns: int) -> list[list[_Cell]]:
    """Add bare glass above and below, and at the sides if there is room."""
    width = len(cells[0])
    spare_columns = max(0, columns - width)
    side = [_BARE_CELL] * min(_WIDEST_MARGIN, spare_columns // 2)
    bare_row = [_BARE_CELL] * width
    return [side + row + side for row in (bare_row, *cells, bare_row)]


def _coloured_line(row: Sequence[_Cell], colours: dict[int, Colour]) -> str:
    line = ""
    shades_in_force = None
    for character, front, back in row:
        if (front, back) != shades_in_force:
            shades_in_force = (front, back)
            line += _set_colour(_FOREGROUND, colours[front])
            line += _set_colour(_BACKGROUND, colours[back])
        line += character
    return line + _RESET_COLOURS


def _set_colour(layer: int, colour: Colour) -> str:
    red, green, blue = colour
    return f"\x1b[{layer};2;{red};{green};{blue}m"
