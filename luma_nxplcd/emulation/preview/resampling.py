"""A grid of elements made smaller, for a terminal that has no room for every pixel."""

from collections import Counter, defaultdict

Grid = list[list[int | None]]  # the number of the element at each pixel, row by row


def resample(grid: Grid, width: int, height: int, least_cover: float) -> Grid:
    """Each new pixel goes to the element that has most of it, if ``least_cover`` of it is ink.

    An element too small for that still gets one pixel, where it can do without another's.
    """
    columns = _targets(len(grid[0]), width)
    rows = _targets(len(grid), height)
    covers: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for ys, row in zip(rows, grid, strict=True):
        for xs, element in zip(columns, row, strict=True):
            if element is not None:
                for place in ((x, y) for x in xs for y in ys):
                    covers[place][element] += 1
    across = Counter(x for xs in columns for x in xs)
    down = Counter(y for ys in rows for y in ys)

    small: Grid = [[None] * width for _ in range(height)]
    shown = set()
    for (x, y), cover in covers.items():
        if cover.total() >= least_cover * across[x] * down[y]:
            small[y][x] = max(cover, key=cover.__getitem__)
            shown.add(small[y][x])
    for (x, y), cover in sorted(covers.items(), key=lambda item: -item[1].total()):
        if small[y][x] is None and (left_out := cover.keys() - shown):
            small[y][x] = min(left_out)
            shown.add(small[y][x])
    return small


def _targets(old: int, new: int) -> list[range]:
    """The new pixels that each old one falls on.

    >>> [list(own) for own in _targets(3, 2)], [list(own) for own in _targets(2, 3)]
    ([[0], [0], [1]], [[0], [1, 2]])
    """
    starts = [n * new // old for n in range(old + 1)]
    return [range(starts[n], max(starts[n] + 1, starts[n + 1])) for n in range(old)]
