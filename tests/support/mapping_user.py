"""A simulated user of ``nxplcd map``, who sees only the emulated glass."""

import random

import luma_nxplcd as lcd
from luma_nxplcd.device import find_variant
from luma_nxplcd.tools.mapping.guesses import parse
from luma_nxplcd.tools.mapping.progress import Progress
from luma_nxplcd.tools.mapping.session import WiringSession

MARK_WORDS = {".": "DP", ":": "COL", ",": "COMMA", "'": "CA"}
SIGN_WORDS = {"-": "MINUS", "+": "PLUS"}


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
                seen[index].append(SIGN_WORDS[sign])
    pairs = zip(seen, panel.elements, strict=True)
    return ["/".join(sorted(names or element.names)) for names, element in pairs]


def wiring_as_seen(panel):
    places = (element.place(60) for element in panel.elements)
    return dict(zip(places, as_seen(panel), strict=True))


def _wiring_on(glass):
    panel = glass.snapshot().glass
    segments = len(glass.models[0].outputs()[0])
    places = (element.place(segments) for element in panel.elements)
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
    if question.topic == "digit":  # one answer, after watching all its patterns
        return "ny"[question.cells.items() <= _wiring_on(glass).items()]
    return "ny"[bool(seen)]


class SavingOnce(WiringSession):
    """For long maps: most of their time would go into writing the files after each answer."""

    def store(self, answers):
        self.progress.answers = answers
        self.panel()  # which may refuse an answer

    def ask(self):
        question = super().ask()
        if question.topic == "done":
            super().store(self.progress.answers)
        return question


def open_session(out, panel, chip, mux, guided=True, session_class=WiringSession):
    glass = lcd.emulator()
    cls, variant = lcd.find_chip(chip), find_variant(chip)

    def open_device(mux):
        return cls(glass, panel=panel, mux=mux or max(variant.segments))

    return session_class(Progress.open(out, variant.name, mux), open_device, guided), glass


def map_glass(out, panel, chip, mux, session_class=WiringSession):
    """The number of answers, the last look included, and the number one by one."""
    session, glass = open_session(out, panel, chip, mux, session_class=session_class)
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


def reply_on_doubt(question, session):
    snapshot = session.device.internals.bus.snapshot()
    rows = list(snapshot.glass.fields.values())
    lit = {index for index, on in enumerate(snapshot.lit) if on}

    def is_lit(part):
        return bool(lit & set(part))

    if question.topic == "stroke":
        digits = (digit for row in rows for digit in row.digits)
        return (
            "/".join(s for d in digits for s, part in d.strokes.items() if is_lit(part)) or "icon"
        )
    for line, row in enumerate(rows, 1):
        for place, digit in enumerate(row.digits, 1):
            if question.topic == "place" and any(map(is_lit, digit.strokes.values())):
                return f"{line} {place}"
            words = [MARK_WORDS[mark] for mark, part in digit.marks.items() if is_lit(part)]
            words += [SIGN_WORDS[sign] for sign, part in row.signs.items() if is_lit(part)]
            if question.topic == "mark" and words:
                return f"{number_shown(digit, snapshot.glass, session.panel())}{words[0]}"
    return "icon"


def number_shown(digit, glass, panel):
    """A person reads it off the digit."""

    def where(own_digit, own_panel):
        return own_panel.elements[own_digit.strokes["b"][0]][2:]

    digits = [where(own, panel) for field in panel.fields.values() for own in field.digits]
    return digits.index(where(digit, glass)) + 1
