"""A person who reads a field off the glass. The shapes here are not taken from the fonts."""

import re

SHAPES = {
    "0": "abcdef",
    "1": "bc",
    "2": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9": "abcdfg",
    "-": "g",
    " ": "",
    ".": "d",
    ",": "cd",
    ":": "ad",  # marks that take a digit
}
_BY_STROKES = {frozenset(strokes): character for character, strokes in SHAPES.items()}
_BY_STROKES |= {frozenset("l"): ".", frozenset("k"): ","}  # with fourteen strokes


def reading(glass, panel, field=0):
    """Such as "-1.5 ": a character for each digit, then its marks. A ? is no numeral."""
    field = list(panel.fields.values())[field] if isinstance(field, int) else panel.fields[field]
    lit = {panel.find(name) for name in glass.lit}
    text = "".join(sign for sign, part in field.signs.items() if lit >= set(part))
    for digit in field.digits:
        strokes = {stroke for stroke, part in digit.strokes.items() if lit >= set(part)}
        if {"g1", "g2"} <= strokes:
            strokes = strokes - {"g1", "g2"} | {"g"}
        text += _BY_STROKES.get(frozenset(strokes), "?")
        text += "".join(mark for mark, part in digit.marks.items() if lit >= set(part))
    return text


def plainly(text):
    """Without spaces, and with one form for all marks: a point may stand in for the others."""
    return re.sub("[,:]", ".", text).replace(" ", "")


def is_part_of(seen, text):
    """Whether it is an unbroken stretch of the text, in which only a blank hides a character."""
    pattern = "".join(".?" if c == " " else re.escape(plainly(c)) for c in seen)
    return re.search(pattern, re.sub("[,:]", ".", text)) is not None
