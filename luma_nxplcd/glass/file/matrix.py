"""The ``[matrix.NAME]`` tables of a panel file."""

from typing import Any, NamedTuple

from ... import checks
from ...errors import PanelError
from ..names import Names
from ..parts import MAX_SIDE, Area, Point
from .values import array, position, table
from .wiring import Cells, backplane_list, check_count, pin_list


class Grid(NamedTuple):
    """An area whose dots are still names."""

    rows: list[list[Any]]
    keys: dict[str, Any]


def add_grids(matrix: object, cells: Cells) -> dict[str, Grid]:
    """Read the areas. Dots that are given by columns and rows are added to ``cells``."""
    grids = {}
    count = sum(len(names) for row in cells.values() for names in row)
    for name, value in table("matrix", matrix).items():
        key = f"matrix.{name}"
        keys = table(key, value, ("columns", "rows", "dots", "cell", "gap", "at"))
        given = {"columns", "rows", "dots"} & set(keys)
        if given == {"dots"}:
            rows = array(f"{key}.dots", keys["dots"], '[["R1C1", "R1C2"], ["R2C1", "R2C2"]]')
            grids[name] = Grid([array(f"{key}.dots", row, '["R1C1"]') for row in rows], keys)
        elif given == {"columns", "rows"}:
            pins = pin_list(f"{key}.columns", keys["columns"])
            backplanes = backplane_list(f"{key}.rows", keys["rows"])
            count += len(pins) * len(backplanes)
            check_count(count)
            grids[name] = Grid(_add_dots(name, pins, backplanes, cells), keys)
        else:
            raise PanelError(f"{key} needs either columns and rows, or dots")
    return grids


def _add_dots(name: str, pins: list[str], backplanes: list[int], cells: Cells) -> list[list[str]]:
    """Name the dot at each crossing, and enter it on its pin."""
    dots = [[f"{name}[{x},{y}]" for x in range(len(pins))] for y in range(len(backplanes))]
    for x, pin in enumerate(pins):
        row = cells.setdefault(pin, [])
        row += [()] * (max(backplanes) + 1 - len(row))
        for y, backplane in enumerate(backplanes):
            if row[backplane]:
                raise PanelError(
                    f"matrix.{name}: pin {pin} on BP{backplane} is {row[backplane][0]!r} already;"
                    " correct columns or rows"
                )
            row[backplane] = (dots[y][x],)
    return dots


def build_area(key: str, grid: Grid, names: Names) -> Area:
    """Look up the dots, and put gaps between the character cells."""
    keys = grid.keys
    one_cell = (MAX_SIDE, MAX_SIDE)
    cell_width, cell_height = checks.pair(f"{key}.cell", keys.get("cell", one_cell), 1, MAX_SIDE)
    gap_x, gap_y = checks.pair(f"{key}.gap", keys.get("gap", (1, 1)), 0, MAX_SIDE)
    dots: dict[Point, int] = {}
    for y, row in enumerate(grid.rows):
        for x, name in enumerate(row):
            if name != "":
                spread = (x + (x // cell_width) * gap_x, y + (y // cell_height) * gap_y)
                dots[spread] = names.find_for(key, name)
    if not dots or len(set(dots.values())) < len(dots):
        raise PanelError(f"{key} must have at least one dot, and name each only once")
    size = max(x for x, _ in dots) + 1, max(y for _, y in dots) + 1
    pitch = cell_width + gap_x if "cell" in keys else 1
    return Area(dots, size, pitch, position(f"{key}.at", keys.get("at")))
