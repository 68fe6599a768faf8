"""A map that starts from a panel: lights the glass for each doubt, and takes the replies.

The result keeps the panel's wiring and names. A panel with no doubts gets only the last check.
"""

import hashlib
from collections.abc import Sequence
from typing import Any

from ....device.device import Device
from ....errors import ArgumentError
from ....panel.panel import Panel
from ....panel.writer import to_toml
from ..base import Session
from ..progress import Answer, Progress, Question
from ..proof import numbered_digits
from .dash import is_about_a_dash, with_dash_as_element
from .lettering import Lettering
from .marks import Marks
from .order import Order
from .replies import TOPIC_WORDS, Ask, Replies

_MENDING = """\
To mend it, have the wrong parts lit and asked about again. Type:
- marks, for every point, colon and sign; or one name from the table
- order, if digits are in the wrong places or rows
- strokes, if the letters on 14- or 16-segment digits are misshapen
- undo, to take back your last answer
If all is scrambled, the board is wired otherwise: stop, and map it without --from."""


def fingerprint(source: Panel) -> str:
    """Answers are good only for the same names on the same outputs."""
    wiring = [(e.names, e.chip, e.output, e.backplane) for e in source.elements]
    digits = [list(field["digits"]) for field in source.stated_fields.values()]
    return hashlib.sha256(repr((wiring, digits)).encode()).hexdigest()


class _Findings:
    """What follows from some answers. Each step works on the result of the one before."""

    def __init__(self, source: Panel, answers: Sequence[Answer]) -> None:
        self.replies = Replies(answers)
        self.lettering = Lettering(source, self.replies)
        lettered = Panel.quietly(source.description._replace(keys=self.lettering.keys()))
        self.order = Order(lettered, self.replies)
        self.marks = Marks(lettered, self.order, self.replies, self.lettering.strays)
        self.asks = [*self.lettering.asks, *self.order.asks, *self.marks.asks]
        # An unfinished file keeps the doubts, as comments.
        doubts = [doubt.text for doubt in lettered.doubts] if self.asks else []
        self.panel = Panel.quietly(
            lettered.description._replace(keys=self.marks.keys(), table_doubts=doubts, format=2)
        )

    def next_ask(self) -> Ask | None:
        return next((ask for ask in self.asks if not self.replies.was_asked(ask)), None)


class DoubtSession(Session):
    """The wiring and the names are those of ``source``."""

    mending = _MENDING

    def __init__(self, progress: Progress, source: Panel, device: Device[Any]) -> None:
        source = with_dash_as_element(source)
        self.progress, self.source, self.device = progress, source, device
        outputs = device.internals.fitting.outputs
        self._segments = device.internals.chip.segments
        self._cells = [element.place(self._segments) for element in source.elements]
        for index, cell in enumerate(self._cells):
            if cell not in outputs:
                raise ArgumentError(
                    f"{source.where(index)} is on an output that is not driven;"
                    " check --panel, --mux and --cascade"
                )
        self._findings = _Findings(source, progress.answers)

    @property
    def kind(self) -> int:
        return self._findings.lettering.kind

    @property
    def left(self) -> int:
        """How many questions are open, as far as can be seen."""
        return len(self._findings.asks)

    @property
    def tally(self) -> str:
        return f"{self.left} open"

    def ask(self) -> Question:
        ask = self._findings.next_ask()
        if ask is None:
            return Question("done")
        lit = [self._cells[index] for index in ask.elements]
        if ask.topic == "mark":  # a dot on dark glass could be anywhere
            lit += numbered_digits(self.panel()).cells(self.panel(), self._segments)
        self.device.internals.light_outputs(lit)
        return Question(ask.topic, subject=ask.subject)

    def reply(self, question: Question, reply: str) -> None:
        reply = reply.strip()
        if reply == "skip":
            pass
        elif question.topic == "stroke":
            reply = self._findings.lettering.checked(reply)
        elif question.topic == "place":
            reply = self._findings.order.checked(question.subject, reply)
        else:
            reply = self._findings.marks.checked(reply)
        self.store([*self.progress.answers, question.answered(reply)])

    def redo(self, words: Sequence[str]) -> None:
        """Ask again about these topics, or about the elements of these names."""
        panel = self.panel()
        strokes = {n for row in self._findings.order.rows.values() for s in row for n in s.strokes}
        subjects = []
        for word in words:
            if word.lower() in TOPIC_WORDS:
                subjects.append(word.lower())
            elif (index := panel.find(word)) in strokes:
                raise ArgumentError(f"{word} is a stroke; correct it under [pins] or [wiring]")
            else:
                subjects.append(panel.elements[index].names[0])
        answers = [*self.progress.answers, Answer("redo", {}, "\n".join(subjects), {})]
        if _Findings(self.source, answers).next_ask() is None:
            raise ArgumentError("there is nothing of that kind to ask; check [pins] and [wiring]")
        self.store(answers)

    def store(self, answers: list[Answer]) -> None:
        self._findings = _Findings(self.source, answers)
        self.progress.answers = answers
        self.progress.save(to_toml(self.panel()))

    def panel(self) -> Panel:
        return self._findings.panel

    def remarks(self) -> list[str]:
        """The doubts that lighting things cannot settle, such as the encoding of a table."""
        return [
            f"From reading {self.source.origin}: {doubt}"
            for doubt in self.source.description.table_doubts
            if not is_about_a_dash(doubt)
        ]
