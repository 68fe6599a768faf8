"""Reads a pin table as vendors print it and spreadsheets save it.

A block of the table starts at a header: a run of COM labels, with a column of pins beside it.
Tables with pins as columns are turned on their side and read the same way.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import pairwise, starmap
from pathlib import Path
from typing import Any, NamedTuple

from .. import checks, files
from ..errors import PanelError
from .names import split_cell
from .parts import MAX_BACKPLANES, MAX_ELEMENTS, brief
from .wiring import check_count, default_outputs


def _pattern(expression: str) -> re.Pattern[str]:
    return re.compile(expression, re.IGNORECASE)


_COM = _pattern(r"(?:lcd[ _]?)?(?:com|common|bp|backplane)[ ._#-]*(\d{1,2})?(?:[.,]0+)?")
_NEARLY_COM = _pattern(r"(c[o0]?[mn]+o?|[o0]m|c[o0]|pb|b)[ ._-]*(\d+|[lio])")
_PIN_HEADING = _pattern(r"(.*[ _])?(pins?|pad|terminal)(?!.*name)([ _.#-].*|no\.?)?|n[or]\.?|#|")
_DRIVER_HEADING = _pattern(r".*\b(ic|driver|chip|outputs?|mcu|controller|pc[af]\d+\w*)\b.*")
_SEGMENT_HEADING = _pattern(r"seg(ments?)?\.?|symbol|function|element|signal|(pin )?name|display")
_NUMBER = _pattern(r"(?:pin ?)?(\d{1,5})(?:[.,]0+)?")
_OUTPUT = _pattern(r"(?:lcd[ _]?)?s(?:eg)?[ _-]?(\d{1,5})")
_NO_ELEMENTS = "the table names no elements; fill in the cells under the COMs"
_MAX_CELLS = 50 * MAX_ELEMENTS
_MAX_HEADINGS = 2000
# Copying from a PDF or a web page brings invisible characters, and full-width letters.
_PLAIN = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0xFEFF], "") | {
    code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)
}


class Cell(NamedTuple):
    text: str
    line: int


Row = list[Cell]


class Block(NamedTuple):
    coms: dict[int, int]  # column by COM number
    others: dict[int, str]  # heading by column
    rows: list[Row]
    line: int


def read_pin_table(path: Path) -> tuple[dict[str, Any], dict[str, int]]:
    """The table as the keys of a panel file, and the line that each pin is on."""
    content = files.read_text(path)
    try:
        rows = _split(content)
        readings = [
            list(_blocks(grid, static))
            for static in (False, True)
            for grid in (rows, [list(column) for column in zip(*rows, strict=True)])
        ]
        # A row of a turned table can pass for a header, but with few pins under it.
        blocks = max(readings[:2], key=_weight)
        if not _weight(blocks):
            blocks = max(readings[2:], key=_weight)
        if not _weight(blocks):
            raise PanelError(
                "no pin table found; it needs a header such as pin,COM1,COM2,COM3,COM4 along its"
                " first row or column, with commas, semicolons or tabs between the cells"
            )
        return _Reading(blocks).result()
    except PanelError as error:
        where = "," if str(error).startswith("line") else ":"
        raise PanelError(f"{path}{where} {error}") from None


def _weight(blocks: list[Block]) -> int:
    return sum(len(b.coms) * len(b.rows) for b in blocks if _pin_columns(b) != (None, None))


def _split(content: str) -> list[Row]:
    """The cells, cut at whichever delimiter leaves the most COM labels and pins standing alone."""

    def merit(delimiter: str) -> int:
        cells = (c.strip('" ') for c in re.split(f"[{delimiter}\n]", content[:20_000]))
        return sum(bool(_COM.fullmatch(c) or _NUMBER.fullmatch(c)) for c in map(str.strip, cells))

    reader = csv.reader(
        io.StringIO(content), delimiter=max(",;\t|", key=merit), skipinitialspace=True
    )
    rows: list[Row] = []
    width = 0
    lines_in_a_cell = 0 if content.count('"') % 2 else 2  # a heading may be wrapped
    try:
        for row in reader:
            if any(cell.count("\n") > lines_in_a_cell for cell in row):
                raise csv.Error("a quotation mark is not closed")
            cells = [Cell(_clean(cell), reader.line_num) for cell in row]
            while cells and not cells[-1].text:
                cells.pop()
            if cells:
                rows.append(cells)
                width = max(width, len(cells))
            if len(rows) * width > _MAX_CELLS:
                raise PanelError(f"the table is over the limit of {_MAX_CELLS} cells; split it up")
    except csv.Error as error:
        raise PanelError(f"line {reader.line_num}: {error}; check the quotation marks") from None
    return [row + [Cell("", row[0].line)] * (width - len(row)) for row in rows]


def _clean(cell: str) -> str:
    if re.fullmatch(r"\s*\d(\.\d{1,9})?[eE]\+0?[0-4]\s*", cell):  # a column in scientific format
        return f"{float(cell):g}"
    return " ".join(cell.translate(_PLAIN).split())


def _is_pin(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(cell.text) or _OUTPUT.fullmatch(cell.text))


def _blocks(rows: list[Row], static: bool) -> Iterator[Block]:
    """With ``static``, a heading such as "Segment" counts as the one COM."""
    current: list[Block] = []
    for row in rows:
        header = _header(row, static)
        # Under several COMs, a row with a single label is that backplane's pin.
        if header and not (current and len(current[0].coms) > len(header[0].coms) == 1):
            yield from current
            current = header
        else:
            for block in current:
                block.rows.append(row)
    yield from current


def _header(row: Row, static: bool) -> list[Block]:
    """The blocks that start side by side in this row, if it is a header."""
    label = _SEGMENT_HEADING if static else _COM
    if len(row) > _MAX_HEADINGS or any(map(_is_pin, row)):
        return []
    if not any(label.fullmatch(cell.text) for cell in row):
        return []
    if all(label.fullmatch(cell.text) or not cell.text for cell in row) and row[0].text:
        return []  # a backplane's own row, with its name in the pin column
    runs: list[dict[int, int]] = []
    for column, cell in enumerate(row):
        if com := label.fullmatch(cell.text):
            number = 0 if static else int(com[1] or 0)
            if not runs or number in runs[-1]:
                runs.append({})
            runs[-1][number] = column
    lead = [cell.text.lower() for cell in row[: min(runs[0].values())]]

    def start(previous: dict[int, int], run: dict[int, int]) -> int:
        """A later block begins as the first does: with pins before its COMs, or with COMs."""
        between = range(max(previous.values()) + 1, min(run.values()))
        for column in between if lead else ():
            heading = row[column].text.lower()
            if heading and (heading in lead or _PIN_HEADING.fullmatch(heading)):
                return column
        return between[-1] if lead and between else between.stop

    edges = [0, *starmap(start, pairwise(runs)), len(row)]
    return [
        Block(run, {c: row[c].text for c in range(*edge) if c not in run.values()}, [], row[0].line)
        for run, edge in zip(runs, pairwise(edges), strict=True)
    ]


def _pin_columns(block: Block) -> tuple[int | None, int | None]:
    """The column of the glass's pins, and that of the driver's outputs."""

    def mostly(column: int, *patterns: re.Pattern[str]) -> bool:
        cells = [row[column].text for row in block.rows if row[column].text]
        cells = [cell for cell in cells if not _COM.fullmatch(cell)]
        hits = sum(any(pattern.fullmatch(cell) for pattern in patterns) for cell in cells)
        return hits > 0 and 2 * hits >= len(cells)

    numbered = [c for c in block.others if mostly(c, _NUMBER, _OUTPUT)]
    drivers = [c for c in numbered if _DRIVER_HEADING.fullmatch(block.others[c])]
    pins = [c for c in numbered if c not in drivers and _PIN_HEADING.fullmatch(block.others[c])]
    pins.sort(key=lambda c: not block.others[c])  # an unnamed column may be a row count
    if not pins and min(block.coms.values()) - 1 in numbered:
        pins = [c for c in [min(block.coms.values()) - 1] if c not in drivers]
    outputs = [c for c in drivers if mostly(c, _OUTPUT)] or drivers
    outputs = outputs or [c for c in [*pins, *numbered] if mostly(c, _OUTPUT)]
    return next(iter(pins), None), next(iter(outputs), None)


class _Reading:
    """Collects the pins of all blocks, and refuses what cannot be meant."""

    def __init__(self, blocks: list[Block]) -> None:
        blocks = [b for b in blocks if any(row[c].text for row in b.rows for c in b.coms.values())]
        if not blocks:
            raise PanelError(_NO_ELEMENTS)
        self._coms = coms = sorted(blocks[0].coms)
        self._pins: dict[str, list[str]] = {}
        self._outputs: dict[str, str] = {}
        self._backplanes: dict[int, int] = {}
        self._lines: dict[str, int] = {}
        self._claims: dict[tuple[str, str], int] = {}
        self._count = 0
        for block in blocks:
            self._check_header(block)
            pin_column, output_column = _pin_columns(block)
            if pin_column is None and output_column is None:
                raise PanelError(f"line {block.line}: this block has no pin numbers; add them")
            for row in block.rows:
                self._read_row(block, row, pin_column, output_column)
        if coms != list(range(coms[0], coms[0] + len(coms))) or coms[0] > 1:
            raise PanelError(
                f"line {blocks[0].line}: the backplanes are {checks.listing(coms, 'and')};"
                " number them from 0 or 1 with none missing"
            )

    def _check_header(self, block: Block) -> None:
        for column, heading in block.others.items():
            filled = [row[column] for row in block.rows if split_cell(row[column].text[:64])]
            beside = min(block.coms.values()) < column <= max(block.coms.values()) + 1
            if _NEARLY_COM.fullmatch(heading):
                raise PanelError(
                    f"line {block.line}: the heading {heading!r} is unclear; write it like COM1"
                )
            if not heading and beside and filled and not all(map(_is_pin, filled)):
                raise PanelError(
                    f"line {filled[0].line}: {brief(filled[0].text)} is under no heading; add the"
                    " heading, or join tied names with a slash, like 2A/2D"
                )
        if sorted(block.coms) != self._coms or len(block.coms) > MAX_BACKPLANES:
            raise PanelError(
                f"line {block.line}: this block has other backplanes than the first;"
                " give every block the same COM headings, each once"
            )

    def _read_row(
        self, block: Block, row: Row, pin_column: int | None, output_column: int | None
    ) -> None:
        cells = [row[block.coms[com]] for com in self._coms]
        pin_cell, output_cell = (None if c is None else row[c] for c in (pin_column, output_column))
        label = pin_cell or output_cell or row[0]
        try:
            names = [split_cell(cell.text) for cell in cells]
        except PanelError as error:
            if not _is_pin(label):
                return  # a line of notes
            raise PanelError(f"line {label.line}: {error}") from None
        commons = [n for n, cell in enumerate(cells) if _COM.fullmatch(cell.text)]
        if commons and len(commons) < sum(map(bool, names)):
            raise PanelError(
                f"line {cells[commons[0]].line}: pin {brief(label.text)} is both a backplane and a"
                " segment; a backplane's pin holds only its COM label"
            )
        if commons or _COM.fullmatch(label.text):
            wired = _COM.fullmatch(output_cell.text) if output_cell and pin_cell else None
            if wired and wired[1] and len(commons) == 1 and wired[0].upper().startswith("BP"):
                self._backplanes[commons[0]] = int(wired[1])
            return
        if not _is_pin(label):
            if any(names) and not all(_NUMBER.fullmatch(n) for cell in names for n in cell):
                raise PanelError(
                    f"line {label.line}: {brief(label.text)} is not a pin; write a number, or an"
                    " output such as S7"
                )
            return
        pin = _spelling(label.text, as_output=pin_cell is None)
        self._claim("pin", pin, label.line, "give each pin one place in the table")
        if output_cell and _is_pin(output_cell):
            self._outputs[pin] = _spelling(output_cell.text, as_output=True)
            self._claim("output", self._outputs[pin], output_cell.line, "correct one of them")
        elif output_cell and any(names):
            raise PanelError(
                f"line {output_cell.line}: pin {pin} has no driver output; write one such as S7"
            )
        elif output_cell:
            return
        for cell, tied in zip(cells, names, strict=True):
            for name in tied:
                self._claim("the name", repr(name), cell.line, "rename one of them")
            self._count += len(tied)
        check_count(max(self._count, len(self._pins)))
        self._pins[pin] = [cell.text * bool(n) for cell, n in zip(cells, names, strict=True)]
        self._lines[pin] = label.line

    def _claim(self, kind: str, value: str, line: int, fix: str) -> None:
        if (kind, value) in self._claims:
            first = self._claims[kind, value]
            also = "" if first == line else f", here and on line {first}"
            raise PanelError(f"line {line}: {kind} {value} is used twice{also}; {fix}")
        self._claims[kind, value] = line

    def result(self) -> tuple[dict[str, Any], dict[str, int]]:
        if not any(map(any, self._pins.values())):
            raise PanelError(_NO_ELEMENTS)
        wiring: dict[str, Any] = {}
        if self._outputs and self._outputs != default_outputs(self._pins):
            wiring["pins"] = _as_ranges(self._outputs)
        order = [self._backplanes.get(n, n) for n in range(len(self._coms))]
        if len(self._backplanes) == len(order) and min(order) == 1:
            order = [backplane - 1 for backplane in order]  # counted from 1
        if order != list(range(len(order))):
            wiring["backplanes"] = order
        pins = dict(sorted(self._pins.items(), key=lambda item: int(item[0].lstrip("S"))))
        return {"pins": pins} | ({"wiring": wiring} if wiring else {}), self._lines


def _spelling(cell: str, as_output: bool) -> str:
    number = int(re.findall(r"\d+", cell)[0])
    return f"S{number}" if as_output or _OUTPUT.fullmatch(cell) else str(number)


def _as_ranges(outputs: dict[str, str]) -> dict[str, str]:
    """{"1": "S5", "2": "S4"} as {"1-2": "S5-S4"}."""
    runs: list[list[tuple[str, int, int]]] = []
    for pin, output in outputs.items():
        number, target = int(pin.lstrip("S")), int(output[1:])
        run = runs[-1] if runs else []
        steps = {run[1][2] - run[0][2]} if len(run) > 1 else {1, -1}
        follows = run and pin.isdigit() and run[-1][0] == str(number - 1)
        if follows and target - run[-1][2] in steps:
            run.append((pin, number, target))
        else:
            runs.append([(pin, number, target)])
    ends = [run[:1] + run[1:][-1:] for run in runs]
    return {"-".join(e[0] for e in end): "-".join(f"S{e[2]}" for e in end) for end in ends}
