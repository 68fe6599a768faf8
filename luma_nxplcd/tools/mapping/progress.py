"""The answers so far, and the two files that keep them.

One is the panel file. The other, beside it, is a JSON record of the answers. What each answer
settled is stored with it, so the record does not depend on how questions are chosen.

Both are saved after every answer. A crash cannot leave either half written.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ...errors import ArgumentError
from ...storage import files, saving

FORMAT = 1
MAX_BYTES = 64_000_000

Crossing = tuple[int, int]  # a cell: its segment and backplane
Cells = Mapping[Crossing, str]  # the name of each; "" where there is nothing

Topic = Literal[
    "mux",  # is anything lit on these backplanes?
    "rows",  # how many digits are in each row?
    "kind",  # how many segments has a digit?
    "name",  # what is this one cell called?
    "any",  # is any of these cells lit?
    "pattern",  # does the glass show exactly these names?
    "digit",  # do the strokes that the user named light as they should?
    "stroke",  # which stroke has this letter?
    "place",  # where is this digit?
    "mark",  # which mark is this element?
    "redo",  # no question: after a failed check, the user had something asked again
    "done",  # nothing is left to ask
]


class Question(NamedTuple):
    """What to light, and what to ask about it."""

    topic: Topic
    cells: Cells = {}  # of unknown glass, to light; in a pattern, with the names that should show
    settles: Cells = {}  # what "yes" to a pattern, or "no" to "any", would prove
    subject: str = ""  # the letter, digit or element that is in doubt

    def answered(self, reply: str, learned: Cells | None = None) -> "Answer":
        """With the reply as it is kept, and the cells that it settled."""
        return Answer(self.topic, self.cells, reply, learned or {}, self.subject)


class Answer(NamedTuple):
    """A question's topic and cells, the user's reply, and the cells that it settled."""

    topic: str
    cells: Cells
    reply: str  # "skip" if the user skipped the question
    learned: Cells
    subject: str = ""


@dataclass
class Progress:
    """The state of a map that is being written to the panel file ``out``."""

    out: Path
    chip: str
    mux: int | None  # as the user gave it; see also known_mux
    answers: list[Answer] = field(default_factory=list)
    #: Digests of the panel file before and after the latest save. Either may be on the disk,
    #: because a crash can come between writing the record and writing the panel file.
    digests: list[str] = field(default_factory=list)
    source: str = ""  # the fingerprint of the panel that it started from, if any

    @property
    def path(self) -> Path:
        """The record of the answers."""
        return _record_path(self.out)

    @classmethod
    def open(cls, out: Path, chip: str, mux: int | None, source: str = "") -> "Progress":
        """Start, or go on from where an earlier run stopped."""
        if out.name and _record_path(out).exists():
            progress = _load(out)
            _check_same_device(progress, chip, mux)
            _check_same_source(progress, source)
            progress.mux = progress.mux or mux
        else:
            progress = cls(out, chip, mux, source=source)
        saving.check_panel_file(out, progress.digests)
        return progress

    def save(self, panel_file: str) -> None:
        """Write the record, and the text of the panel file unless someone else has changed it."""
        content = panel_file.encode()
        old = saving.check_panel_file(self.out, self.digests)
        self.digests = [saving.digest(each) for each in (old, content) if each is not None]

        record = {
            "format": FORMAT,
            "chip": self.chip,
            "mux": self.mux,
            "digests": self.digests,
            "answers": [_pack_answer(answer) for answer in self.answers],
        }
        if self.source:
            record["source"] = self.source
        saving.write_record(self.path, json.dumps(record).encode())
        saving.write_panel_file(self.out, content, self.digests)

    @property
    def known(self) -> dict[Crossing, str]:
        """The name of every cell that is settled; "" for one that is unconnected."""
        known: dict[Crossing, str] = {}
        for answer in self.answers:
            known.update(answer.learned)
            if answer.topic == "redo":
                known = {cell: name for cell, name in known.items() if cell not in answer.cells}
        return known

    def answers_to(self, topic: Topic) -> list[Answer]:
        """The answers on one topic, the oldest first."""
        return [answer for answer in self.answers if answer.topic == topic]

    def reply_to(self, topic: Topic) -> str | None:
        """The first reply on a topic, or None if it has not been asked."""
        answers = self.answers_to(topic)
        return answers[0].reply if answers else None

    @property
    def known_mux(self) -> int | None:
        """The number of backplanes, as given or as found. If BP4 and up stayed dark, it is 4."""
        if self.mux:
            return self.mux
        for answer in self.answers_to("mux"):
            if answer.reply == "no":
                return min(backplane for _, backplane in answer.cells)
        return None

    @property
    def rows(self) -> list[int]:
        """The number of digits in each row of the glass."""
        words = (self.reply_to("rows") or "").split()
        counts = [int(word) for word in words if word.isdecimal()]
        return [count for count in counts if count > 0]

    @property
    def may_have_digits(self) -> bool:
        """Unless the user said that there are none."""
        return bool(self.rows) or self.reply_to("rows") in (None, "skip")

    @property
    def kind(self) -> int:
        """The number of segments in a digit: 7, unless the user said 14 or 16."""
        reply = self.reply_to("kind") or ""
        return int(reply) if reply in ("14", "16") else 7


def _record_path(out: Path) -> Path:
    return out.with_name(out.name + ".progress")


def _load(out: Path) -> Progress:
    """The progress that an earlier run saved beside ``out``."""
    path = _record_path(out)
    try:
        record = json.loads(files.read_text(path, MAX_BYTES))
        if record["format"] != FORMAT:
            raise ArgumentError(f"{path} is from a later version; upgrade luma-nxplcd")
        return Progress(
            out,
            chip=str(record["chip"]),
            digests=list(record["digests"]),
            mux=None if record["mux"] is None else int(record["mux"]),
            answers=_unpack_answers(record["answers"]),
            source=str(record.get("source", "")),
        )
    except ArgumentError:
        raise  # it is a ValueError too, but has its own message
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise ArgumentError(
            f"{path} is not a record of nxplcd map; move it away, or choose another name"
        ) from error


def _check_same_device(earlier: Progress, chip: str, mux: int | None) -> None:
    """Refuse to go on with another chip or another mux than the earlier run had."""
    mux_differs = mux is not None and earlier.known_mux and mux != earlier.known_mux
    if chip != earlier.chip or mux_differs:
        flags = f"--display {earlier.chip.lower()}"
        if earlier.known_mux:
            flags += f" --mux {earlier.known_mux}"
        raise ArgumentError(f"{earlier.out} was started with {flags}; use that, or another name")


def _check_same_source(earlier: Progress, source: str) -> None:
    if source == earlier.source:
        return
    if not earlier.source:
        how = "without --from"
    elif source:
        how = "--from another panel"
    else:
        how = "with --from"
    raise ArgumentError(f"{earlier.out} was started {how}; do the same, or choose another name")


def _pack_answer(answer: Answer) -> dict[str, Any]:
    return {
        "topic": answer.topic,
        "cells": _pack_cells(answer.cells),
        "reply": answer.reply,
        "learned": _pack_cells(answer.learned),
        "subject": answer.subject,
    }


def _unpack_answers(items: Any) -> list[Answer]:
    answers = []
    for item in items:
        if item["reply"] == "skip" and item["topic"] in ("name", "stroke", "place", "mark"):
            continue  # so that a skipped cell is asked about again
        answer = Answer(
            topic=str(item["topic"]),
            cells=_unpack_cells(item["cells"]),
            reply=str(item["reply"]),
            learned=_unpack_cells(item["learned"]),
            subject=str(item.get("subject", "")),
        )
        answers.append(answer)
    return answers


def _pack_cells(cells: Cells) -> list[list[int | str]]:
    return [[segment, backplane, name] for (segment, backplane), name in cells.items()]


def _unpack_cells(items: Any) -> Cells:
    return {(int(segment), int(backplane)): str(name) for segment, backplane, name in items}
