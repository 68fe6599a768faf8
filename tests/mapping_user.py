"""A simulated user of ``nxplcd map``. Run as a module, it prints how many answers it needs."""

import logging
import random
import tempfile
from pathlib import Path

import luma_nxplcd as lcd
from luma_nxplcd.device import find_variant
from luma_nxplcd.tools.mapping.guesses import parse
from luma_nxplcd.tools.mapping.progress import Progress
from luma_nxplcd.tools.mapping.session import WiringSession
from tests.support import BUILT_IN

MARK_WORDS = {".": "DP", ":": "COL", ",": "COMMA", "'": "CA"}


def as_seen(panel):
    """What a person would call each element: by its place in the picture, not by its name."""
    seen = [[] for _ in panel.elements]
    digits = [digit for field in panel.fields.values() for digit in field.digits]
    for number, digit in enumerate(digits, 1):
        for part, indexes in (digit.strokes | digit.marks).items():
            for index in indexes:
                seen[index].append(f"{number}{MARK_WORDS.get(part, part.upper())}")
    for field in panel.fields.values():
        for sign, indexes in field.signs.items():
            for index in indexes:
                seen[index].append({"-": "MINUS", "+": "PLUS"}[sign])
    pairs = zip(seen, panel.elements, strict=True)
    return ["/".join(sorted(names or element.names)) for names, element in pairs]


def wiring_as_seen(panel):
    places = ((60 * e.chip + e.output, e.backplane) for e in panel.elements)
    return dict(zip(places, as_seen(panel), strict=True))


def truthful_reply(question, glass):
    """It looks at the emulated glass, and at the expected picture where one is shown."""
    snapshot = glass.snapshot()
    panel = snapshot.glass
    seen = {name for name, on in zip(as_seen(panel), snapshot.lit, strict=True) if on}
    if question.topic == "rows":
        return " ".join(str(len(field.digits)) for field in panel.fields.values()) or "0"
    if question.topic == "kind":
        return str(max(digit.kind for field in panel.fields.values() for digit in field.digits))
    if question.topic == "name":
        assert len(seen) <= 1
        name = "".join(seen)
        is_icon = name and not parse(name) and name not in ("MINUS", "PLUS")
        return f"icon {name}" if is_icon and len(name) < 5 else name
    if question.topic == "pattern":
        return "ny"[seen == set(question.cells.values()) - {""}]
    return "ny"[bool(seen)]


def open_session(out, panel, chip, mux, guided=True):
    glass = lcd.emulator()
    cls, variant = lcd.find_chip(chip), find_variant(chip)

    def open_device(mux):
        return cls(glass, panel=panel, mux=mux or max(variant.segments))

    return WiringSession(Progress.open(out, variant.name, mux), open_device, guided), glass


def map_glass(out, panel, chip, mux):
    """The number of answers, the last look included, and the number one by one."""
    session, glass = open_session(out, panel, chip, mux)
    while (question := session.ask()).topic != "done":
        reply = truthful_reply(question, glass)
        assert question.topic != "name" or not session.query(reply), "that would cost an answer"
        session.reply(question, reply)
    session.device.cleanup()
    return len(session.progress.answers) + 1, len(session.device.internals.fitting.outputs)


def chip_for(panel):
    return "pca8534a" if panel.mux == 1 else "pca8537"


def rewired(name, seed, whole_pins):
    """The same glass, with its pins in a random order, or with every element anywhere."""
    rng, panel = random.Random(seed), lcd.Panel.load(name)
    chips = 1 + max(element.chip for element in panel.elements)
    outputs = [f"{c}:S{n}" for c in range(chips) for n in range(60 if panel.mux == 1 else 44)]
    keys = {k: v for k, v in panel.description.keys.items() if k != "wiring"}
    rng.shuffle(outputs)
    if whole_pins:
        wiring = {"pins": dict(zip(keys["pins"], outputs, strict=False))}
        return lcd.Panel(
            **keys, wiring=wiring | {"backplanes": rng.sample(range(panel.mux), panel.mux)}
        )
    cells = ["/".join(element.names) for element in panel.elements]
    cells += [""] * (len(outputs) * panel.mux - len(cells))
    rng.shuffle(cells)
    pins = {pin: cells[n * panel.mux : (n + 1) * panel.mux] for n, pin in enumerate(outputs)}
    return lcd.Panel(**keys | {"pins": pins})


def main():
    print("| Glass | Chip | One by one | Guided | Mux not given | Pins shuffled | All shuffled |")
    print("| --- " * 7 + "|")
    for name in BUILT_IN:
        panel = lcd.Panel.load(name)

        def count(glass, mux, chip=chip_for(panel)):  # noqa: B008
            with tempfile.TemporaryDirectory() as folder:
                return map_glass(Path(folder, "out.toml"), glass, chip, mux)

        guided, one_by_one = count(panel, panel.mux)
        worst = (
            max(count(rewired(name, seed, whole_pins), panel.mux)[0] for seed in range(20))
            for whole_pins in (True, False)
        )
        row = [name, chip_for(panel), one_by_one, guided, count(panel, None)[0], *worst]
        print("| " + " | ".join(map(str, row)) + " |")


if __name__ == "__main__":
    logging.disable()  # the pins of shuffled glass rightly raise doubts
    main()
