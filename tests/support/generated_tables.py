"""Seeded pin tables of imagined glass, whose true wiring and marks are known.

On plain glass, things are what their names and pins suggest. On misleading glass they need not be:
COL1 may be an icon, and DP2 may be on the pin of digit 3. Two such glasses can have the same table,
with each release right about one of them.

The releases run this file too, so it imports nothing of the tests and nothing that is newer.
"""

import hashlib
import json
import random
from typing import NamedTuple

from PIL import Image

import luma_nxplcd as lcd

PLAIN = range(280)  # the seeds
MISLEADING = range(280, 680)
_FIRST_WITH_RIVALS = 240  # from this seed on, an icon is named like the colon
#: The strokes on each pin of a digit, from left to right. A space is a spare place.
LAYOUTS = (
    ("FGED", "ABC "),
    ("AFED", "BGC "),
    (" EGF", "DCBA"),
    ("FE ", "AGD", "BC "),
    ("FE", "AD", "BG", "C "),
    tuple("EDC BAFG"),
)
ICONS = ("kg", "HOLD", "BATT", "T1", "T2", "S1", "S2", "AM", "PM", "cm", "MAX", "X1", "K2", "°C")


class Table(NamedTuple):
    """A table, and the truth about its glass."""

    text: str
    digits: int
    labels: list[str]  # of the digits, from the left, as a panel file calls them
    wiring: dict[str, tuple[int, int]]  # by name: its output and its backplane
    strokes: list[set[str]]  # of each digit, from the left
    marks: dict[str, str]  # by a text of eights with one mark: the element of that mark


def with_mark(digits, mark, after):
    return "8" * after + mark + "8" * (digits - after)


class _Glass:
    """Is given its parts one after the other."""

    def __init__(self, choose):
        self.choose = choose
        self.layout = choose.choice(LAYOUTS)
        self.digits = choose.randint(2, 6)
        self.first = choose.choice([1, 1, 1, 0])
        self.spelling = choose.choice(["{n}{x}", "{n}{x}", "{n}{x}", "{x}{n}", "D{n}{x}"])
        self.has_further_strokes = choose.random() < 0.3
        self.pins, self.strokes, self.marks = [], [], {}
        self.spares = {}  # by the count of digits left of it: a pin with room
        for place in range(self.digits):
            self._add_digit(place)

    def name(self, place, letter):
        return self.spelling.format(n=place + self.first, x=letter)

    def _add_digit(self, place):
        self.strokes.append({self.name(place, letter) for letter in "ABCDEFG"})
        for letters in self.layout:
            pin = ["" if letter == " " else self.name(place, letter) for letter in letters]
            self.pins.append(pin)
            if "" in pin:
                self.spares[place if "E" in letters else place + 1] = pin

    def put(self, name, after=None):
        """On the pin beside its place, or else on a pin that serves no digit."""
        pin = self.spares.pop(after, None)
        if pin is None:
            if "" not in self.pins[-1] or len(self.pins) == self.digits * len(self.layout):
                self.pins.append([""] * len(self.layout[0]))
            pin = self.pins[-1]
        pin[pin.index("")] = name

    def put_mark(self, name, mark, after, is_beside=True):
        self.marks[with_mark(self.digits, mark, after)] = name
        self.put(name, after if is_beside else None)

    def add_points(self):
        spelling = self.choose.choice(
            ["{n}DP", "DP{n}", "{n}P", "P{n}", "DOT{n}", "{n}.", None, None]
        )
        if not self.has_further_strokes and self.choose.random() < 0.15:
            spelling = self.spelling.replace("{x}", "H")
        is_beside = self.choose.random() < 0.8
        for after in range(1, self.digits):
            if spelling and self.choose.random() < 0.7:
                self.put_mark(spelling.format(n=after - 1 + self.first), ".", after, is_beside)

    def add_colons(self):
        middle = self.digits // 2
        name = self.choose.choice(["COL", "COLON", f"{middle - 1 + self.first}COL", None, None])
        if name:
            self.put_mark(name, ":", middle, is_beside=self.choose.random() < 0.5)
            if self.choose.random() < 0.4:  # before the first digit, where no text reaches it
                self.put(self.choose.choice(["COL0", "COL1", "COL2"]), after=0)
        elif self.choose.random() < 0.5:
            name = self.choose.choice(["COL", "COL0", "COL1", "{n}:"])
            after = self.choose.randrange(1, self.digits)
            self.put_mark(name.format(n=after - 1 + self.first), ":", after)

    def add_colon_and_rival(self):
        """Only the pins tell them apart: the colon's is beside the middle."""
        bare = self.choose.choice(["COL", "COLON"])
        middle = self.digits // 2
        if self.digits == 4 and self.choose.random() < 0.7:
            self.put_mark(bare, ":", middle)
            self.put(f"COL{self.first + 1}", after=self.choose.choice([1, 3]))
        else:
            self.put_mark(f"COL{self.choose.randint(0, 3)}", ":", middle)
            self.put(bare, after=self.choose.choice([0, None]))

    def add_further_strokes(self):
        if self.has_further_strokes:
            for place in self.choose.sample(range(self.digits), 2):
                self.put(self.name(place, "H"), place + 1)
            self.put(self.name(self.choose.randrange(self.digits), self.choose.choice("IJ")))

    def add_icons(self):
        if self.choose.random() < 0.3:
            self.marks["-" + "8" * self.digits] = "MINUS"
            self.put("MINUS", after=0)
        used = {name for pin in self.pins for name in pin}
        for name in self.choose.sample(ICONS, self.choose.randint(0, 4)):
            if name not in used:
                self.put(name, self.choose.randint(0, self.digits))


class _MisleadingGlass(_Glass):
    """Its marks are on any pin, and its icons are named like marks."""

    def put_anywhere(self, name, mark, after):
        """It is an icon if ``after`` is 0, or if another mark has that place."""
        if any(name in pin for pin in self.pins):
            return
        if after:
            self.marks.setdefault(with_mark(self.digits, mark, after), name)
        elsewhere = self.choose.randint(0, self.digits)
        self.put(name, self.choose.choice([after, after, elsewhere, elsewhere, None, None]))

    def add_colons(self):
        middle = self.digits // 2
        places = [middle, middle, 0, 0, self.choose.randrange(1, self.digits)]
        for after in self.choose.sample(places, self.choose.randint(1, 3)):
            serial = f"COL{self.choose.randint(0, 3)}"
            numbered = f"{after - 1 + self.first}COL" if after else serial
            self.put_anywhere(self.choose.choice(["COL", "COLON", serial, numbered]), ":", after)

    def add_points(self):
        word = self.choose.choice(["DP", "P", "DOT"])
        is_serial = self.choose.random() < 0.3
        places = self.choose.sample(range(self.digits + 1), self.choose.randint(1, self.digits))
        for count, after in enumerate(sorted(places), start=1):
            number = count if is_serial or not after else after - 1 + self.first
            self.put_anywhere(f"{word}{number}", ".", after)

    def add_further_strokes(self):
        are_points = self.choose.random() < 0.4
        for place in self.choose.sample(range(self.digits), self.choose.randint(1, self.digits)):
            if are_points:
                self.put_anywhere(self.name(place, "H"), ".", place + 1)
            else:
                self.put(self.name(place, "H"), self.choose.choice([place, place + 1, None]))
        if self.choose.random() < 0.6:
            self.put(self.name(self.choose.randint(0, self.digits), self.choose.choice("IJK")))


def _plain_glass(choose, has_rival):
    glass = _Glass(choose)
    if has_rival:
        glass.add_colon_and_rival()
    else:
        glass.add_colons()
    glass.add_points()
    glass.add_further_strokes()
    glass.add_icons()
    return glass


def _misleading_glass(choose):
    """With one kind of mark only, so that a release is often right."""
    glass = _MisleadingGlass(choose)
    choose.choice([glass.add_colons, glass.add_points, glass.add_further_strokes])()
    return glass


def generate(seed):
    choose = random.Random(seed)
    if seed in PLAIN:
        glass = _plain_glass(choose, has_rival=seed >= _FIRST_WITH_RIVALS)
    else:
        glass = _misleading_glass(choose)

    outputs = list(range(len(glass.pins)))
    style = choose.choice(["pins", "pins", "outputs", "both"])
    if style != "pins":
        outputs = choose.choice([outputs, outputs[::-1], choose.sample(range(60), len(outputs))])
    wiring = {
        name: (output, com)
        for output, pin in zip(outputs, glass.pins, strict=True)
        for com, name in enumerate(pin)
        if name
    }
    text = _print_table(choose, glass.pins, outputs, style)
    prefix = "D" if glass.spelling.startswith("D") else ""
    labels = [f"{prefix}{place + glass.first}" for place in range(glass.digits)]
    return Table(text, glass.digits, labels, wiring, glass.strokes, glass.marks)


def _print_table(choose, pins, outputs, style):
    word, first = choose.choice([("COM", 1), ("COM", 0), ("BP", 0)])
    coms = [f"{word}{first + com}" for com in range(len(pins[0]))]
    blank = choose.choice(["", "--", "NC", "-" if len(coms) > 1 else ""])
    printed = {"": blank, "MINUS": choose.choice(["MINUS", "MINUS" if blank == "-" else "-"])}
    rows = [["PIN", "IC", *coms]]
    for number, (output, pin) in enumerate(zip(outputs, pins, strict=True), start=1):
        rows.append([str(number), f"S{output}", *(printed.get(name, name) for name in pin)])
    if choose.random() < 0.5:
        for own in coms:
            rows.append([str(len(rows)), "", *(com if com == own else "" for com in coms)])
    if style != "both":
        for row in rows:
            del row[1 if style == "pins" else 0]
    if choose.random() < 0.5:
        rows = list(zip(*rows, strict=True))
    return "\n".join(map(choose.choice(",;\t").join, rows))


def load(table, folder):
    path = folder / "glass.csv"
    path.write_text(table.text, encoding="utf-8")
    return lcd.Panel.load(path)


def observe(table, panel):
    """The wiring, what each text lights, and what each line of the canvas lights."""
    wiring = {name: (e.output, e.backplane) for e in panel.elements for name in e.names}
    device = lcd.pca8534a(lcd.emulator(), panel=panel)

    texts = ["-" + "8" * table.digits, "0123456"[: table.digits]]
    texts += ["8" * count for count in range(1, table.digits + 1)]
    texts += [with_mark(table.digits, m, after + 1) for m in ".:" for after in range(table.digits)]
    lit_by_text = {}
    for text in texts:
        try:
            device.write(text)
            lit_by_text[text] = sorted(device.lit)
        except ValueError:
            lit_by_text[text] = []
    for text in texts:  # a point that stands in for a missing colon tells nothing of the table
        if ":" in text and lit_by_text[text] == lit_by_text[text.replace(":", ".")]:
            lit_by_text[text] = []

    width, height = device.size
    columns = [(x, 0, x + 1, height) for x in range(width)]
    rows = [(0, y, width, y + 1) for y in range(height)]
    lit_by_line = []
    for box in columns + rows:
        image = Image.new(device.mode, device.size)
        image.paste("white", box)
        device.display(image)
        lit_by_line.append(sorted(device.lit))
    device.cleanup()
    return {"wiring": wiring, "texts": lit_by_text, "canvas": lit_by_line}


def is_right(table, seen):
    """Whether all is wired as it truly is, and each text lights its own marks and no others."""
    strokes = set().union(*table.strokes)
    marks = {text: set(lit) - strokes for text, lit in seen["texts"].items()}
    return (
        seen["wiring"] == table.wiring
        and all(
            set(seen["texts"]["8" * count]) == set().union(*table.strokes[:count])
            for count in range(1, table.digits + 1)
        )
        and {text: lit for text, lit in marks.items() if lit}
        == {text: {name} for text, name in table.marks.items()}
    )


def digest(value):
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:8]
