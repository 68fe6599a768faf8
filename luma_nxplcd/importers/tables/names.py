"""Settles the cells that cannot be taken as they stand: repeats, placeholders, a lone dash.

Each step changes the table's cells in place, and returns its doubts.
"""

import re
from collections import Counter, defaultdict

from ...errors import PanelError
from ...glass.file.cells import split_cell
from ...wording import brief
from .blocks import Block
from .grid import TableCell
from .keys import PinTable
from .labels import NUMBERED_LETTER, STROKE, first_number, is_empty, is_stroke
from .rows import use_once

#: What a spreadsheet makes of "1/2", "MAR1", "2:" or "+A".
_SPOILED = re.compile(
    r"\d{4}-\d\d-\d\d([ T][\d:.]+)?|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d:\d\d( [AP]M)?"
    r"|\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
    r"|#(NAME\?|REF!|VALUE!|DIV/0!|N/A|NUM!|NULL!)|Err:\d{3}"
)
#: These are names if they stand once. "nA" always is: it is a unit.
_WORD_FOR_NOTHING = re.compile(r"na|NA|(?i:n\.a\.?|none|null|nil|unused|not used|empty)")
_SIGN_FOR_NOTHING = re.compile(r"[xX×*?0]|xx|XX|\?\?")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_DASHES = ("-", "−", "–")
_MINUS = re.compile(r"minus|neg(ative)?|sign", re.IGNORECASE)
_SEVEN_STROKES = 7


def settle_names(table: PinTable, blocks: list[Block]) -> list[str]:
    """Take all the steps. ``blocks`` still have the backplanes' rows, which ``table`` lacks."""
    _check_not_spoiled(table)
    doubts = _clear_placeholders(table) + _settle_lone_dash(table, blocks)
    _number_repeats(table)
    return doubts + [
        f"{brief(cell.text)} on line {cell.line} has a control character, which is hard to type."
        " Delete it there, if it is not meant."
        for cell in table.filled_cells()
        if _CONTROL.search(cell.text)
    ]


def _check_not_spoiled(table: PinTable) -> None:
    for cell in table.filled_cells():
        if _SPOILED.fullmatch(cell.text):
            raise PanelError(
                f"line {cell.line}: a spreadsheet has turned a name into {brief(cell.text)};"
                " format the cell as text, and type the name again"
            )


def _clear_placeholders(table: PinTable) -> list[str]:
    """A word such as "none" that stands several times marks the empty cells."""
    counts = Counter(cell.text for cell in table.filled_cells())
    repeated = [text for text, count in counts.items() if count > 1]
    signs = [text for text in repeated if _SIGN_FOR_NOTHING.fullmatch(text)]
    placeholders = {*signs, *(text for text in repeated if _WORD_FOR_NOTHING.fullmatch(text))}
    for cells in table.cells.values():
        cells[:] = [
            TableCell("NC", cell.line) if cell.text in placeholders else cell for cell in cells
        ]
    return [
        f"{text!r} stands {counts[text]} times, and was taken to mark empty cells."
        " Write -- there, or give each element a name of its own."
        for text in signs
    ]


def _settle_lone_dash(table: PinTable, blocks: list[Block]) -> list[str]:
    """A dash that marks no other empty cell may be the name of the minus sign."""
    texts = [text for block in blocks for text in block.com_texts()]
    places = [
        (pin, com)
        for pin, cells in table.cells.items()
        for com, cell in enumerate(cells)
        if cell.text in _DASHES
    ]
    if len(places) != 1 or sum(text in _DASHES for text in texts) != 1:
        return []
    if any(_MINUS.fullmatch(text) for text in texts):
        return []
    [(pin, com)] = places
    dash = table.cells[pin][com]

    # Blank cells on the backplanes' pins say nothing about how an empty cell is marked.
    on_segment_pins = [cell.text for cells in table.cells.values() for cell in cells]
    marked_otherwise = "" in on_segment_pins or any(
        text and text not in _DASHES and is_empty(text) for text in [*texts, *on_segment_pins]
    )
    start = f"The lone {dash.text!r} on pin {pin} (line {dash.line}) was taken as"
    if table.com_count == 1 or marked_otherwise or "+" in texts:
        table.cells[pin][com] = TableCell("MINUS", dash.line)
        return [f"{start} the minus sign. Write MINUS there if it is, or NC if the cell is empty."]
    if _is_within_a_later_digit(table, pin):
        return []
    return [f"{start} an empty cell. Write NC there if it is, or MINUS if it is the minus sign."]


def _is_within_a_later_digit(table: PinTable, pin: str) -> bool:
    """Whether the pin is a digit's, and is neither on nor beside those of the first digit."""
    pins = table.pins_in_order()
    digits = [
        {first_number(cell.text) for cell in table.cells[other] if is_stroke(cell.text)}
        for other in pins
    ]
    index = pins.index(pin)
    if not digits[index]:
        return False
    first = min(min(numbers) for numbers in digits if numbers)
    return not any(first in numbers for numbers in digits[max(index - 1, 0) : index + 2])


def _number_repeats(table: PinTable) -> None:
    """Call a second DP "DP#2". A stroke that stands twice is a mistake."""
    all_names = {name for cell in table.filled_cells() for name in split_cell(cell.text)}
    # Numbers that repeat are no names at all: the column was misunderstood.
    unique = _strokes_among(all_names) | {name for name in all_names if name.isdecimal()}
    first_lines: dict[str, int] = {}
    for cells in table.cells.values():
        for cell in cells:
            for name in split_cell(cell.text):
                if name in unique:
                    use_once(first_lines, f"the name {name!r}", cell.line, "rename one of them")

    counts: Counter[str] = Counter()

    def numbered(name: str) -> str:
        counts[name] += 1
        if counts[name] == 1:
            return name
        stem = name.replace("/", "_")  # "km/h#2" would be read as two tied names
        while f"{stem}#{counts[name]}" in all_names:
            counts[name] += 1
        all_names.add(f"{stem}#{counts[name]}")
        return f"{stem}#{counts[name]}"

    for pin in table.pins_in_order():
        for com, cell in enumerate(table.cells[pin]):
            names = split_cell(cell.text)
            renamed = tuple(numbered(name) for name in names)
            if renamed != names:
                table.cells[pin][com] = cell._replace(text="/".join(renamed))


def _strokes_among(names: set[str]) -> set[str]:
    """A to G with a number; and the later letters, on a digit that has more than seven."""
    letters_of = defaultdict(list)
    for name in names:
        if match := NUMBERED_LETTER.fullmatch(name):
            letters_of[match["digit"]].append(name)
    strokes = {name for name in names if STROKE.fullmatch(name)}
    for siblings in letters_of.values():
        if len(siblings) > _SEVEN_STROKES + 1:  # with one more, that one may be the point
            strokes.update(siblings)
        elif len(siblings) > 1:
            strokes.update(name for name in siblings if is_stroke(name))
    return strokes
