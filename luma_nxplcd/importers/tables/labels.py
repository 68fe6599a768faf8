"""How pin tables spell backplanes, pins and headings.

Each pattern is meant for ``fullmatch`` on the text of one cell, and ignores case.
"""

import re
from collections.abc import Callable

from ...glass.file.cells import split_cell
from ...glass.parts import MAX_NAME


def _pattern(expression: str) -> re.Pattern[str]:
    return re.compile(expression, re.IGNORECASE)


#: A backplane: "COM1", "BP 0", "LCD_COM2", "Back plane", "COM3*", "COM4 (BP3)".
COM = _pattern(
    r"(?:lcd[ _]?)?"
    r"(?:com|common|b\.?p|back ?plane)[ ._#-]*"
    r"(?P<number>\d{1,2})?(?:[.,]0+)?"
    r"[.*:]* ?(?:\(.*\))?"  # a footnote mark, a remark in brackets
)
#: A mistyped backplane: "C0M4", "CON1", "OM2", "COMl", or "СОМ4" in Cyrillic letters.
MISTYPED_COM = _pattern(r"([cс][o0о]?[mnм]+o?|[o0]m|c[o0]?|pb|b)[ ._-]*(\d+|[lio])\b.*")
#: A pin by its number: "7", "Pin 7", or "7.0" from a spreadsheet.
NUMBER = _pattern(r"(?:pin ?)?(\d{1,5})(?:[.,]0+)?")
#: An output of the driver: "S7", "SEG 7", "LCD_SEG7".
OUTPUT = _pattern(r"(?:lcd[ _]?)?s(?:eg)?[ _-]?(\d{1,5})")
#: These three are for ``search``, and find a word among others: "RB4/COM0", "0x04 (SEG4)".
COM_WORD = _pattern(r"(?<![a-z\d])(?:com|common|bp|backplane)[_-]?(?P<number>\d{1,2})(?![a-z\d])")
SURE_OUTPUT_WORD = _pattern(r"(?<![a-z\d])(?:lcd)?(?:s|seg ?)[_-]?(?P<number>\d{1,3})(?![a-z\d])")
#: Other chips have other words for an output: "LCD_P37", "FP3".
_OUTPUT_WORD = _pattern(
    r"(?<![a-z\d])(?:(?:lcd)?(?:s|seg ?|segment)|lcd_?p?|fp|out)_?(?P<number>\d{1,3})(?![a-z\d])"
)
#: A stroke of a digit: "1A", "g12".
STROKE = _pattern(r"\d{1,2}[a-g]|[a-g]\d{1,2}")
#: A stroke in any usual spelling, those of 14-segment digits too: "1K", "D1f", "A0-h".
NUMBERED_LETTER = _pattern(r"(?P<digit>[a-z]{0,5}_?\d{1,2})[-_]?(?P<letter>[a-z])")
#: A bit of a RAM byte: "D3", "b0", "Bit 7".
BIT = _pattern(r"(?P<kind>d|b|bit) ?(?P<number>[0-7])")

#: "Pin", "Pin No.", "LCD pad", "MCU pin"; but not "Pin name".
PIN_HEADING = _pattern(r"(.*[ _])?(pins?|pad|terminal)(?!.*name)([ _.#-].*|no\.?)?")
#: "No.", "Nr", "#" or no heading at all. The column may hold pins, or just count the rows.
COUNT_HEADING = _pattern(r"n[or]\.?|#|")
#: "IC", "Driver output", "MCU pin", "HT1621 SEG", "PCF8576".
DRIVER_HEADING = _pattern(r".*\b(ic|driver|chip|outputs?|mcu|controller|(pc[af]|ht)\d+\w*)\b.*")
#: Any heading that may be over outputs: those, "Address (SEG)", "SEG line".
OUTPUT_HEADING = _pattern(rf"{DRIVER_HEADING.pattern}|(.*[^a-z])?seg(ment)?s?([^a-z].*)?")
#: "SEG", "Segment", "Symbol", "Pin name".
SEGMENT_HEADING = _pattern(r"seg(ments?)?\.?|symbol|function|element|signal|(pin )?name|display")
#: A column that says nothing about the wiring: "Addr", "RAM byte", "Bit", "Remarks".
EXTRA_HEADING = _pattern(r".*(addr|ram\b|byte|\bbits?\b|\breg|name|note|remark).*")
#: A column of free text.
REMARK_HEADING = _pattern(r"(comment|description|note|remark)s?")

_PIN = _pattern(f"{NUMBER.pattern}|{OUTPUT.pattern}")  # "7" or "S7"


def is_pin(text: str) -> bool:
    """Whether the text names a pin, by number ("7") or by the driver's output ("S7")."""
    return _PIN.fullmatch(text) is not None


def is_pin_or_com(text: str) -> bool:
    return is_pin(text) or COM.fullmatch(text) is not None


def com_number(text: str) -> int | None:
    """2 for "COM2"; None for "COM", and for what is no backplane."""
    match = COM.fullmatch(text)
    return int(match["number"]) if match and match["number"] else None


def coms_in(text: str) -> list[int]:
    """The numbers of the COMs that a cell names, alone or among other words."""
    numbers = [int(word["number"]) for word in COM_WORD.finditer(text)]
    number = com_number(text)  # as a whole cell, it may also be spelled "COM 1"
    return numbers if numbers or number is None else [number]


def outputs_in(text: str, spelling: re.Pattern[str] = _OUTPUT_WORD) -> list[int]:
    """The numbers of the outputs that a cell names, alone or among other words."""
    return [int(word["number"]) for word in spelling.finditer(text)]


def is_stroke(text: str) -> bool:
    """Whether the text is spelled like one of the strokes A to G: "1A", "g12", "D1f"."""
    match = NUMBERED_LETTER.fullmatch(text)
    return match["letter"].lower() <= "g" if match else STROKE.fullmatch(text) is not None


def is_empty(text: str) -> bool:
    """Whether a cell is blank, or holds a mark for nothing, such as "--" or "NC"."""
    # The text is cut short because split_cell refuses a long name, and a remark may be long.
    return not split_cell(text[:MAX_NAME])


def is_name(text: str) -> bool:
    """Whether a cell under a COM holds an element."""
    return not is_empty(text) and not COM.fullmatch(text)


def are_bits(texts: list[str]) -> bool:
    """Whether these label the bits of a byte. D1 may be a stroke, so "D" needs a D0."""
    bits = [bit for text in texts if (bit := BIT.fullmatch(text))]
    kinds = {bit["kind"].lower() for bit in bits}
    if len(bits) < max(len(texts), 2) or len(kinds) > 1:
        return False
    return kinds == {"bit"} or any(bit["number"] == "0" for bit in bits)


def numbers_in(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,5}", text)]


def first_number(text: str) -> int:
    """The first number in a text that has one: 4 for "COM4 (BP3)"."""
    return numbers_in(text)[0]


def mostly(test: Callable[[str], object], texts: list[str]) -> bool:
    """Whether more than half of the texts pass the test."""
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)
