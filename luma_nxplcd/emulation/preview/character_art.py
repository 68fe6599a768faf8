"""The glass as lines of text: two canvas pixels to a character, or more where room is short."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from ...glass.artwork.layout import layout_of
from ...glass.glass import Glass
from ...glass.parts import Look
from ...wording import printable
from .picture import INK, Colour, ground, mix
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
    pixels_across: int  # one character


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


@lru_cache(maxsize=4)
def _fit(glass: Glass, columns: int, lines: int | None) -> _Geometry:
    """Lay a glass out in at most ``columns`` characters, and in ``lines`` if its words allow."""
    grid, captions, used_xs = _full_size(glass)
    if lines and len(grid) > 2 * lines and not glass.canvas:
        grid, captions = _without_gaps(grid, captions)
    width, height = len(grid[0]), len(grid)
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
        return _with_words_apart(_Geometry(grid, captions, 2), columns)

    # Where room is short, first leave out the columns between digits.
    fits_without_gaps = len(used_xs) <= columns
    kept_xs = sorted(used_xs) if width > columns and fits_without_gaps else list(range(width))
    step = ceil(len(kept_xs) / columns)
    padding = [None] * ((-len(kept_xs)) % step)  # fills the last character
    grid = [[row[x] for x in kept_xs] + padding for row in grid]
    captions = [own._replace(column=bisect_left(kept_xs, own.column) // step) for own in captions]
    return _with_words_apart(_Geometry(grid, captions, step), columns)


def _full_size(glass: Glass) -> tuple[Grid, list[_Caption], set[int]]:
    """With a column for each pixel; and the columns that hold something."""
    width, height = layout_of(glass).size
    grid: Grid = [[None] * width for _ in range(height + height % 2)]
    captions = []
    used_xs: set[int] = set()
    for element, pieces in enumerate(layout_of(glass).pieces):
        for left, top, art in pieces:
            if word := art.label or _stock_word(glass, element):
                art_width, art_height = art.size
                middle = top + art_height // 2
                captions.append(_Caption(left, middle // 2, element, printable(word)))
                used_xs.update(range(left, left + art_width))
            else:
                for x, y in art.pixels:
                    grid[top + y][left + x] = element
                    used_xs.add(left + x)
    return grid, captions, used_xs


def _stock_word(glass: Glass, element: int) -> str:
    """For an icon whose shape is only a symbol or a caption: its pixels are a bare box."""
    shape = glass.shapes.get(element)
    if not shape or not isinstance(shape.look, Look) or shape.look.makers:
        return ""
    stock = shape.look.stock
    if len(stock) != 1 or len(shape.figures) != 1 or shape.figures[0].outline[0] != stock[0].at:
        return ""
    is_cell = any(element in bar for bar in glass.bars.values())
    return "" if is_cell else glass.labels.get(element) or stock[0].text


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
    grid, across = geometry.grid, geometry.pixels_across
    ends = (min(columns, own.column + len(own.text)) * across for own in captions)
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
    grid, across = geometry.grid, geometry.pixels_across
    cells = []
    for y in range(0, len(grid), 2):
        upper, lower = _shades(grid[y], lit), _shades(grid[y + 1], lit)
        row = []
        for x in range(0, len(upper), across):
            # With an odd number of pixels across, the middle one is in both halves.
            left = slice(x, x + (across + 1) // 2)
            right = slice(x + across // 2, x + across)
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
