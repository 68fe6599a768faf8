"""A map that starts from a panel: lights the glass for each doubt, and takes the replies."""

import hashlib
from collections.abc import Sequence
from typing import Any

from ....device.device import Device
from ....errors import ArgumentError
from ....panel.panel import Panel
from ....panel.writer import to_toml
from ..progress import Answer, Progress, Question
from ..proof import numbered_digits
from .dash import with_dash_as_element
from .lettering import Lettering
from .marks import Marks
from .order import Order
from .replies import TOPIC_WORDS, Ask, Replies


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
            lettered.description._replace(
                keys=self.marks.keys(), table_doubts=doubts, by_name_only=False
            )
        )

    def next_ask(self) -> Ask | None:
        return next((ask for ask in self.asks if not self.replies.was_asked(ask)), None)


class DoubtSession:
    """Like `Session`, but the wiring and the names are those of ``source``."""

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
        """The number of segments in the key to the strokes."""
        return self._findings.lettering.kind

    @property
    def left(self) -> int:
        """How many questions are open, as far as can be seen."""
        return len(self._findings.asks)

    def ask(self) -> Question:
        """Choose the next question, and light the glass for it."""
        ask = self._findings.next_ask()
        if ask is None:
            return Question("done")
        lit = [self._cells[index] for index in ask.elements]
        if ask.topic == "mark":  # a dot on dark glass could be anywhere
            lit += numbered_digits(self.panel()).cells(self.panel(), self._segments)
        self.device.internals.light_outputs(lit)
        return Question(ask.topic, subject=ask.subject)

    def reply(self, question: Question, reply: str) -> None:
        """Record a reply and save it. One that cannot be right raises, and changes nothing."""
        reply = reply.strip()
        if reply == "skip":
            pass
        elif question.topic == "stroke":
            reply = self._findings.lettering.checked(reply)
        elif question.topic == "place":
            reply = self._findings.order.checked(question.subject, reply)
        else:
            reply = self._findings.marks.checked(reply)
        answer = Answer(question.topic, {}, reply, {}, question.subject)
        self._store([*self.progress.answers, answer])

    def undo(self) -> None:
        """Take the last answer back."""
        if not self.progress.answers:
            raise ArgumentError("there is nothing to undo")
        self._store(self.progress.answers[:-1])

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
        self._store(answers)

    def _store(self, answers: list[Answer]) -> None:
        self._findings = _Findings(self.source, answers)
        self.progress.answers = answers
        self.save()

    def save(self) -> None:
        """Write the panel file and the record."""
        self.progress.save(to_toml(self.panel()))

    def panel(self) -> Panel:
        """The glass, as far as its doubts are settled."""
        return self._findings.panel
