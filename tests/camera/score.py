"""How well the decoder reads the simulator's photographs: make photos."""

import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import luma_nxplcd as lcd
from luma_nxplcd.tools.mapping.camera.naming import make_panel, turned, way_up
from luma_nxplcd.tools.mapping.camera.plan import Plan
from luma_nxplcd.tools.mapping.camera.reading import read_photos

from .glasses import GLASSES
from .simulator import Camera

PLAN = Plan([(segment, backplane) for segment in range(44) for backplane in range(8)])


class Score(NamedTuple):
    elements: int = 0
    missed: int = 0
    false: int = 0
    digits: int = 0
    digits_wrong: int = 0
    marks_wrong: int = 0
    needless: int = 0  # photographs asked for again, and spots marked as unread


def shoot(camera, folder, patterns=range(PLAN.size)):
    paths = [Path(folder, f"IMG_{n + 1}.jpg") for n in range(len(patterns))]
    for path, pattern in zip(paths, patterns, strict=True):
        camera.shoot(set(PLAN.lit_in(pattern))).save(path, quality=88)
    return paths


def read(paths):
    return read_photos(paths, [list(range(len(paths)))], PLAN)


def panel_of(reading):
    turns = way_up(reading.elements).quarters
    return make_panel({c: turned(own, turns) for c, own in reading.elements.items()}, 8, 44, "", {})


def structure(panel):
    """Each digit as its strokes' outputs, each mark with its digit's stroke b, and each sign."""

    def cells(part):
        return frozenset(panel.elements[index][3:] for index in part)

    digits, marks = [], set()
    for field in panel.fields.values():
        before = None
        for digit in field.digits:
            digits.append((before, {stroke: min(cells(p)) for stroke, p in digit.strokes.items()}))
            before = digits[-1][1]["b"]
            marks |= {(before, mark, cells(part)) for mark, part in digit.marks.items()}
        marks |= {(None, sign, cells(part)) for sign, part in field.signs.items()}
    return digits, marks


def true_structure(glass):
    digits, marks = [], set()
    for row in glass.rows:
        befores = [None, *(digit["b"] for digit in row.digits)]
        digits += zip(befores, row.digits, strict=False)
        for digit, own in zip(row.digits, row.marks, strict=True):
            marks |= {(digit["b"], mark, frozenset(cells)) for mark, cells in own.items()}
        marks |= {(None, "-", frozenset([row.minus]))} if row.minus else set()
    return digits, marks


def score(glass, reading):
    digits, marks = true_structure(glass)
    found_digits, found_marks = structure(panel_of(reading)) if reading.elements else ([], set())
    return Score(
        len(glass.elements),
        len(glass.elements.keys() - reading.elements.keys()),
        len(reading.elements.keys() - glass.elements.keys()),
        len(digits),
        sum(digit not in found_digits for digit in digits)
        + max(0, len(found_digits) - len(digits)),
        len(marks ^ found_marks),
        len(reading.missing) + len(reading.blurred) + len(reading.unread),
    )


def trial(name, seed, handheld, **settings):
    glass = GLASSES[name]
    camera = Camera(glass, seed, handheld=handheld, light_on_dark=seed % 4 == 3, **settings)
    with tempfile.TemporaryDirectory() as folder:
        try:
            return score(glass, read(shoot(camera, folder)))
        except lcd.ArgumentError:
            return Score(len(glass.elements), missed=len(glass.elements))


def main(first_seed=100, seeds=2):
    print("| Camera |", " | ".join(Score._fields).replace("_", " "), "|")
    print("| --- " * 8 + "|")
    for handheld in (False, True):
        scores = []
        for number, name in enumerate(GLASSES):
            for seed in range(first_seed + number * seeds, first_seed + (number + 1) * seeds):
                scores.append(own := trial(name, seed, handheld))
                if any(own[1:3] + own[4:]):
                    print(name, seed, own, file=sys.stderr)
        totals = map(sum, zip(*scores, strict=True))
        print("|", "by hand" if handheld else "fixed", "|", " | ".join(map(str, totals)), "|")

    with tempfile.TemporaryDirectory() as folder:
        paths = shoot(Camera(GLASSES["full"], size=(4000, 3000), handheld=True), folder)
        start = time.monotonic()
        reading = read(paths)
        panel_of(reading)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"\n12 MP: {time.monotonic() - start:.0f} s, at most {megabytes:.0f} MB,", end=" ")
    print(f"{len(reading.elements)} of {len(GLASSES['full'].elements)} elements")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
