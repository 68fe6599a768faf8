"""Made-up glass in several styles, with the truth about its digits."""

import random
from dataclasses import dataclass, field

import numpy as np

from .shapes import Style, box, disc, word

Element = tuple[int, int]


@dataclass
class Row:
    """Digits from left to right, and the marks after each. Tied strokes share an element."""

    digits: list[dict[str, Element]] = field(default_factory=list)
    marks: list[dict[str, set[Element]]] = field(default_factory=list)
    minus: Element | None = None


class Glass:
    """Electrodes and their wiring. With a seed it is scrambled over all 44 segments."""

    def __init__(self, name, mux, size, seed=None):
        self.name, self.mux, self.size = name, mux, size
        self.elements: dict[Element, list[np.ndarray]] = {}
        self.rows: list[Row] = []
        self._free = [(segment, backplane) for segment in range(44) for backplane in range(mux)]
        if seed is not None:
            random.Random(seed).shuffle(self._free)

    def add(self, *polygons):
        element = self._free.pop(0)
        self.elements[element] = list(polygons)
        return element

    def add_row(self, corner, height, style, marks, ties=None, minus=False):
        """A digit for each string of marks, where ";" is a colon on two electrodes.

        `ties` gives, by position, the groups of strokes wired; any other stroke is absent.
        """
        row = Row()
        self.rows.append(row)

        def add(position, *polygons):
            origin = np.array([position * (style.width + style.space) + style.slant, 0])
            lean = np.array([(1, 0), (-style.slant, 1)])
            return self.add(*[(p @ lean + origin) * height + corner for p in polygons])

        def dot(y):
            x, r = style.width + style.space / 2, max(style.thick * 0.55, 0.045)
            y = min(y, 1 - r)
            square = style.ends in ("square", "mitred")
            return box(x - r, y - r, 2 * r, 2 * r) if square else disc(x, y, r)

        strokes = style.digit()
        for position, after in enumerate(marks):
            digit, found = {}, {}
            for group in (ties or {}).get(position, [[name] for name in strokes]):
                digit |= dict.fromkeys(group, add(position, *[strokes[name] for name in group]))
            if "." in after:
                found["."] = {add(position, dot(1))}
            if ":" in after:
                found[":"] = {add(position, dot(0.3), dot(0.68))}
            if ";" in after:
                found[":"] = {add(position, dot(0.3)), add(position, dot(0.68))}
            row.digits.append(digit)
            row.marks.append(found)
        if minus:
            x = -0.44 if "f" in row.digits[0] else -0.02
            row.minus = add(0, box(x, 0.5 - style.thick / 2, 0.32, style.thick))

    def add_battery(self, x, y):
        self.add(box(x, y, 13, 6), box(x + 0.6, y + 0.6, 11.8, 4.8), box(x + 13.3, y + 2, 1, 2))
        for cell in range(3):
            self.add(box(x + 1.3 + cell * 3.7, y + 1.3, 3, 3.4))


def meter():
    glass = Glass("meter", 1, (76, 32))
    style = Style("mitred", slant=0.08)
    glass.add_row((5, 6), 20, style, [".", ".", ".", ""], {0: ["bc"]}, minus=True)
    return glass


def clock():
    glass = Glass("clock", 4, (100, 42), seed=1)
    ties = {0: ["adg", "b", "c", "e"]}
    glass.add_row((5, 13), 24, Style(slant=0.17), ["", ";", "", ""], ties)
    glass.add(*word("AM", 8, 4, 5))
    glass.add(*word("PM", 24, 4, 5))
    bell = np.array([(0, 6), (1.5, 4), (2, 1), (4, 0), (6, 1), (6.5, 4), (8, 6)])
    glass.add(np.add(bell, (87, 12)), disc(91, 19.4, 1))
    glass.add(disc(90, 30, 4), disc(90, 30, 3.2), box(89.6, 27.6, 0.8, 2.8))
    glass.add(np.array([(63, 3), (71, 6), (63, 9)], float))
    return glass


def two_rows():
    glass = Glass("two_rows", 4, (112, 60), seed=2)
    small = Style(slant=0.1, thick=0.12, gap=0.025)
    glass.add_row((6, 5), 12, small, ["", ":", "", ""])
    large = Style("mitred", slant=0.1)
    glass.add_row((14, 24), 20, large, [".", ".:", ".", ".", ""], minus=True)
    glass.add_battery(90, 6)
    for bar in range(5):
        glass.add(box(62 + bar * 3, 12 - bar * 1.7, 1.9, 2 + bar * 1.7))
    for text, x in (("mV", 8), ("kPa", 26), ("BAT", 46), ("HOLD", 68)):
        glass.add(*word(text, x, 50, 5))
    glass.add(disc(98, 26, 1.6), disc(98, 26, 0.9), *word("C", 100.5, 25, 6))
    glass.add(*word("%", 98, 37, 6))
    return glass


def fourteen():
    glass = Glass("fourteen", 4, (148, 32))
    style = Style(width=0.64, thick=0.08, slant=0.09, space=0.22, strokes=14)
    glass.add_row((4, 6), 20, style, ["."] * 8)
    return glass


def sixteen():
    glass = Glass("sixteen", 4, (118, 32), seed=3)
    glass.add_row((6, 6), 20, Style(width=0.68, thick=0.075, space=0.22, strokes=16), [""] * 6)
    return glass


def fat():
    glass = Glass("fat", 2, (80, 32), seed=4)
    style = Style("square", width=0.62, thick=0.18, gap=0.012, space=0.3)
    glass.add_row((6, 6), 20, style, [".", ":", ".", ""])
    return glass


def thin():
    glass = Glass("thin", 2, (98, 32))
    style = Style("round", width=0.48, thick=0.05, slant=0.06, space=0.22)
    glass.add_row((11, 6), 20, style, ["."] * 5 + [""], minus=True)
    return glass


def full():
    glass = Glass("full", 8, (152, 92), seed=5)
    star = Style(width=0.66, thick=0.085, gap=0.022, slant=0.07, space=0.22, strokes=14)
    glass.add_row((5, 5), 16, star, ["."] * 10)
    glass.add_row((6, 28), 17, Style(slant=0.1, gap=0.022), ["."] * 10)
    glass.add_row((6, 52), 14, Style("mitred", thick=0.12, gap=0.025), ["."] * 10)
    glass.add_battery(128, 56)
    for bar in range(32):
        glass.add(box(6 + bar * 4.4, 72, 3, 5))
    for index, text in enumerate(("REC", "FM", "AM", "USB", "MUTE", "EQ")):
        glass.add(*word(text, 7 + index * 24, 82, 4.5))
    return glass


def matrix():
    glass = Glass("matrix", 8, (76, 32))
    for column in range(20):
        for line in range(7):
            glass.add(box(4 + column * 3 + column // 5 * 2.6, 5.5 + line * 3, 2.6, 2.6))
    return glass


def watch():
    """No points, but a small mark above a digit, where a point would be if it were upside down."""
    glass = Glass("watch", 3, (84, 36), seed=6)
    glass.add_row((8, 9), 20, Style(slant=0.1), ["", ":", "", ""])
    glass.add(disc(23, 10, 1.2))
    return glass


def sparse():
    """Two small icons lie far from the digits."""
    glass = Glass("sparse", 4, (120, 70), seed=7)
    glass.add_row((6, 6), 16, Style(slant=0.1), [".", ".", ".", ""])
    glass.add_row((6, 26), 12, Style(slant=0.1), ["", ":", "", "", ""])
    glass.add(disc(110, 62, 1.6))
    glass.add(*word("kg", 104, 6, 5))
    return glass


GLASSES: dict[str, Glass] = {
    make.__name__: make()
    for make in (meter, clock, two_rows, fourteen, sixteen, fat, thin, full, matrix)
}
