"""A map of unknown glass: finds the element on each output."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from ...device.device import Device
from ...errors import ArgumentError
from ...glass.file.cells import split_cell
from ...glass.file.digit_names import find_digits
from ...glass.file.fields import DEFAULT_FIELD
from ...panel.description import FORMAT, describe
from ...panel.panel import Panel
from ...panel.writer import to_toml
from ...wording import suggestion
from .base import Session
from .guesses import PART, parse
from .progress import Answer, Cells, Crossing, Progress, Question
from .slips import ICON, query_for
from .strategy import Strategy, mux_question
from .typed_digits import strokes_of

MAX_DIGITS = 200
_NOTHING_YET = f"# No element has been found yet.\nformat = {FORMAT}\n"
_LOOSE_MARKS = ("COL", "COLON", "MINUS", "PLUS")
_DIGIT_NUMBER = re.compile(r"\d{1,3}")
_DIGIT_WORD = re.compile(r"(?i)\bdigits? *(?=\d)")
_MENDING = """\
To mend it, have the wrong parts lit and asked about again. Type:
- a digit's number, such as 1 or digit 1, for all its strokes
- the names of single parts, such as 2DP 2COL, or 3A 3F
- marks, for every point, colon and sign
- undo, to take back your last answer"""


class WiringSession(Session):
    """Joins the stored answers, the strategy and the chip."""

    mending = _MENDING

    def __init__(
        self, progress: Progress, open_device: Callable[[int | None], Device[Any]], guided: bool
    ) -> None:
        """``open_device`` takes a mux, or None for the chip's highest."""
        self.progress = progress
        self._open_device = open_device
        self._guided = guided
        self._mux = progress.known_mux
        self.device = open_device(self._mux)

    @property
    def _backplanes(self) -> int:
        return self._mux or self.device.mux  # practice glass may keep the chip in a higher mode

    @property
    def cells(self) -> list[Crossing]:
        """Every output that may have an element."""
        mux = self._backplanes
        return sorted(cell for cell in self.device.internals.fitting.outputs if cell[1] < mux)

    @property
    def left(self) -> int:
        """How many cells are not known."""
        return len(self.cells) - len(self.progress.known)

    @property
    def tally(self) -> str:
        return f"{len(self.progress.known)}/{len(self.cells)}"

    @property
    def kind(self) -> int | None:
        if self.progress.rows:
            return self.progress.kind
        return 14 if self.progress.may_have_digits else None

    def ask(self) -> Question:
        progress = self.progress
        if progress.known_mux != self._mux:
            self.device.cleanup()
            self._mux = progress.known_mux
            self.device = self._open_device(self._mux)
        cells = self.cells
        question = None
        if self._guided and not progress.known:
            modes = list(self.device.internals.chip.variant.segments)
            last_segment, _ = cells[-1]
            question = mux_question(progress, modes, last_segment + 1)
        if question is None:
            strategy = Strategy(progress, cells)
            question = strategy.guided() if self._guided else strategy.step()
        self.device.internals.light_outputs(question.cells)
        return question

    def reply(self, question: Question, reply: str) -> None:
        readers = {
            "mux": _read_anything_lit,
            "rows": _read_rows,
            "kind": _read_kind,
            "name": self._read_name,
            "any": _read_anything_lit,
            "pattern": _read_pattern,
            "digit": _read_digit,
        }
        reply = reply.strip()
        read = readers[question.topic]
        answer = question.answered(reply) if reply == "skip" else read(question, reply)
        self.store([*self.progress.answers, answer])

    def _read_name(self, question: Question, reply: str) -> Answer:
        if reply.lower().startswith(ICON):
            name = self._checked_name(reply[len(ICON) :])
            if any(map(PART.fullmatch, name.upper().split("/"))):
                raise ArgumentError(f"{name} is the name of a part of a digit; choose another")
            reply = ICON + name
        else:
            reply = name = "" if reply == "nothing" else self._checked_name(reply)
        return question.answered(reply, dict.fromkeys(question.cells, name))

    def redo(self, words: Sequence[str]) -> None:
        """Ask again about the elements of these names.

        A number stands for the strokes of that digit, and "marks" for all marks and signs.
        """
        known = self.progress.known
        cells: dict[Crossing, str] = {}
        for word in _DIGIT_WORD.sub("", " ".join(words)).split():
            if word.lower() == "marks":
                found = [cell for cell, name in known.items() if _is_mark(name)]
            else:
                found = [c for c, name in known.items() if word.upper() in split_cell(name.upper())]
            if not found and _DIGIT_NUMBER.fullmatch(word):
                found = list(strokes_of(int(word), known))
                if not found:
                    raise ArgumentError(f"no stroke of digit {word} is saved; count from 1")
            if not found:
                advice = suggestion(word, filter(None, known.values()))
                raise ArgumentError(f"nothing was saved as {word}; {advice}")
            cells |= dict.fromkeys(found, "")
        if not cells:
            raise ArgumentError("type a digit's number, or the name of a part")
        self.store([*self.progress.answers, Answer("redo", cells, " ".join(words), {})])

    def query(self, reply: str) -> str | None:
        progress = self.progress
        kind = progress.kind if progress.rows else None
        return query_for(reply, kind, progress.may_have_digits)

    def store(self, answers: list[Answer]) -> None:
        before, self.progress.answers = self.progress.answers, answers
        try:
            panel = self.panel()
        except ArgumentError:
            self.progress.answers = before
            raise
        self.progress.save(to_toml(panel) if panel else _NOTHING_YET)

    def _checked_name(self, reply: str) -> str:
        if not reply.isprintable():
            raise ArgumentError("a name cannot hold control characters; type it again")
        known = self.progress.known
        taken = {_key(name): cell for cell, tied in known.items() for name in split_cell(tied)}
        names = {_key(name): name for name in split_cell(reply)}
        digits = sum(self.progress.rows)
        for key in names:
            if key in taken:
                segment, backplane = taken[key]
                raise ArgumentError(
                    f"{key} is on S{segment}, BP{backplane} already; type another name,"
                    f" or if that answer was wrong: redo {key}"
                )
            part = PART.fullmatch(key)
            if self._guided and digits and part and not 1 <= int(part["digit"]) <= digits:
                raise ArgumentError(f"the digits are numbered 1 to {digits}, from the left")
        return "/".join(sorted(names) if self._guided else names.values())

    def panel(self) -> Panel | None:
        progress = self.progress
        known = {cell: name for cell, name in progress.known.items() if name}
        if not known:
            return None
        names = [name for tied in known.values() for name in split_cell(tied)]
        keys: dict[str, Any] = {
            "pins": self._pins(known),
            "source": f"Mapped with nxplcd map on a {progress.chip}.",
        }
        if progress.kind > 7 or _has_split_middle(names):
            keys["lettering"] = "linux"  # the letters of the diagram
        if progress.rows:
            keys["icons"] = self._icons(known)
            # A digit of which nothing is known yet cannot be in a field.
            found = find_digits(filter(PART.fullmatch, names))
            keys["fields"] = self._fields({digit.number for digit in found})
        # The user saw each element, so its name is no guess, and its pin is no evidence.
        return Panel.quietly(describe(keys)._replace(is_certain=True))

    def _pins(self, known: Cells) -> dict[str, list[str]]:
        backplanes = range(self._backplanes)
        return {
            f"S{segment}": [known.get((segment, backplane), "") for backplane in backplanes]
            for segment in sorted({segment for segment, _ in known})
        }

    def _icons(self, known: Cells) -> dict[str, str]:
        replies = {answer.reply for answer in self.progress.answers_to("name")}
        icons = {}
        for tied in map(split_cell, known.values()):
            is_text = any(PART.fullmatch(name) or name.upper() in _LOOSE_MARKS for name in tied)
            if not is_text or ICON + tied[0] in replies:
                icons[tied[0]] = tied[0]
        return icons

    def _fields(self, found: set[int]) -> dict[str, Any]:
        rows, first, fields = self.progress.rows, 1, {}
        for name, count in zip(_field_names(len(rows)), rows, strict=True):
            if digits := [digit for digit in range(first, first + count) if digit in found]:
                fields[name] = {"digits": digits}
            first += count
        return fields


def _read_rows(question: Question, reply: str) -> Answer:
    counts = reply.replace(",", " ").split()
    are_numbers = all(count.isdecimal() and len(count) < 4 for count in counts)
    if not counts or not are_numbers or sum(map(int, counts)) > MAX_DIGITS:
        raise ArgumentError("type a number for each row, such as 8, or 4 6; 0 for no digits")
    return question.answered(" ".join(counts))


def _read_kind(question: Question, reply: str) -> Answer:
    if reply not in ("7", "14", "16"):
        raise ArgumentError("type 7, 14 or 16")
    return question.answered(reply)


def _read_anything_lit(question: Question, reply: str) -> Answer:
    if _is_yes(reply):
        return question.answered("yes")
    return question.answered("no", question.settles)


def _read_pattern(question: Question, reply: str) -> Answer:
    if _is_yes(reply):
        return question.answered("yes", question.settles)
    return question.answered("no")


def _read_digit(question: Question, reply: str) -> Answer:
    if _is_yes(reply):
        return question.answered("yes")
    return Answer("redo", dict.fromkeys(question.cells, ""), question.subject, {})


def _is_yes(reply: str) -> bool:
    if reply.lower() not in ("y", "yes", "n", "no"):
        raise ArgumentError("type y or n")
    return reply.lower() in ("y", "yes")


def _key(name: str) -> str:
    """1a is 1A, but the icons m and M are two."""
    return name.upper() if PART.fullmatch(name.upper()) else name


def _has_split_middle(names: list[str]) -> bool:
    """Whether the digits are named as in the diagram, and one has a G1."""
    parts = [name.upper() for name in names if name[0].isdigit()]
    return all(map(PART.fullmatch, parts)) and any(part.endswith("G1") for part in parts)


def _field_names(rows: int) -> list[str]:
    if rows == 1:
        return [DEFAULT_FIELD]
    if rows == 2:
        return ["top", "bottom"]
    return [f"row{number}" for number in range(1, rows + 1)]


def _is_mark(name: str) -> bool:
    part = parse(name)
    return name.upper() in _LOOSE_MARKS or (part is not None and not part.is_stroke)
