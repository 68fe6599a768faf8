"""A mapping in progress: lights the glass for each question, and takes the replies."""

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
from .guesses import PART, parse
from .progress import Answer, Cell, Cells, Progress, Question
from .slips import ICON, query_for
from .strategy import Strategy, mux_question

MAX_DIGITS = 200
_NOTHING_YET = f"# No element has been found yet.\nformat = {FORMAT}\n"
_LOOSE_MARKS = ("COL", "COLON", "MINUS", "PLUS")


class Session:
    """Joins the stored answers, the strategy and the chip."""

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
    def cells(self) -> list[Cell]:
        """Every output that may have an element."""
        mux = self._mux or self.device.mux  # practice glass may keep the chip in a higher mode
        return sorted(cell for cell in self.device.internals.fitting.outputs if cell[1] < mux)

    @property
    def left(self) -> int:
        """How many cells are not known."""
        return len(self.cells) - len(self.progress.known)

    def ask(self) -> Question:
        """Choose the next question, and light the glass for it."""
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
        """Record a reply and save it. One that cannot be right raises, and changes nothing."""
        topic, reply = question.topic, reply.strip()
        learned: Cells = {}
        if reply == "skip":
            pass
        elif topic == "name":
            is_icon = reply.lower().startswith(ICON)
            name = reply[len(ICON) :] if is_icon else "" if reply == "nothing" else reply
            name = self._checked_name(name)
            if is_icon and any(map(PART.fullmatch, name.upper().split("/"))):
                raise ArgumentError(f"{name} is the name of a part of a digit; choose another")
            learned = dict.fromkeys(question.cells, name)
            reply = ICON + name if is_icon else name
        elif topic == "rows":
            counts = reply.replace(",", " ").split()
            if (
                not counts
                or not all(n.isdecimal() and len(n) < 4 for n in counts)
                or sum(map(int, counts)) > MAX_DIGITS
            ):
                raise ArgumentError(
                    "type a number for each row, such as 8, or 4 6; 0 for no digits"
                )
            reply = " ".join(counts)
        elif topic == "kind":
            if reply not in ("7", "14", "16"):
                raise ArgumentError("type 7, 14 or 16")
        else:
            if reply.lower() not in ("y", "yes", "n", "no"):
                raise ArgumentError("type y or n")
            reply = "yes" if reply.lower()[0] == "y" else "no"
            learned = question.settles if (reply == "yes") == (topic == "pattern") else {}
        self._store([*self.progress.answers, Answer(topic, question.cells, reply, learned)])

    def undo(self) -> None:
        """Take the last answer back."""
        if not self.progress.answers:
            raise ArgumentError("there is nothing to undo")
        self._store(self.progress.answers[:-1])

    def redo(self, words: Sequence[str]) -> None:
        """Ask again about the elements of these names. "marks" stands for all marks and signs."""
        known = self.progress.known
        cells: dict[Cell, str] = {}
        for word in words:
            if word.lower() == "marks":
                found = [cell for cell, name in known.items() if _is_mark(name)]
            else:
                found = [c for c, name in known.items() if word.upper() in split_cell(name.upper())]
            if not found:
                advice = suggestion(word, filter(None, known.values()))
                raise ArgumentError(f"nothing was saved as {word}; {advice}")
            cells |= dict.fromkeys(found, "")
        self._store([*self.progress.answers, Answer("redo", cells, " ".join(words), {})])

    def query(self, reply: str) -> str | None:
        """What to say if the reply to a "name" question looks like a slip."""
        progress = self.progress
        if reply.lower().startswith(ICON):
            return None
        if reply.lower() == ICON.strip():
            return "give the icon a name, as in: icon bell"
        kind = progress.kind if progress.rows else None
        has_digits = bool(progress.rows) or progress.reply_to("rows") in (None, "skip")
        names = [reply] if reply in ("-", "+") else split_cell(reply)
        if len(names) > 1:
            names = [name for name in names if name != reply]  # 1BC is 1B, 1C and itself
        for name in names:
            if name in ("-", "+"):
                return "type MINUS or PLUS for a sign, or only Enter for nothing"
            if query := query_for(name, kind, has_digits):
                return query
        return None

    def save(self) -> None:
        """Write the panel file and the record."""
        self._store(self.progress.answers)

    def _store(self, answers: list[Answer]) -> None:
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

        def key(name: str) -> str:  # 1a is 1A, but the icons m and M are two
            return name.upper() if PART.fullmatch(name.upper()) else name

        taken = {
            key(n): cell for cell, tied in self.progress.known.items() for n in split_cell(tied)
        }
        names = list({key(name): name for name in split_cell(reply)}.items())
        digits = sum(self.progress.rows)
        for name, _ in names:
            if name in taken:
                raise ArgumentError(
                    "{} is on S{}, BP{} already; type another name, or undo".format(
                        name, *taken[name]
                    )
                )
            part = PART.fullmatch(name)
            if self._guided and digits and part and not 1 <= int(part[1]) <= digits:
                raise ArgumentError(f"the digits are numbered 1 to {digits}, from the left")
        return "/".join(sorted(dict(names)) if self._guided else dict(names).values())

    def panel(self) -> Panel | None:
        """The glass as far as it is known."""
        progress = self.progress
        known = {cell: name for cell, name in progress.known.items() if name}
        if not known:
            return None
        pins = {
            f"S{segment}": [
                known.get((segment, b), "") for b in range(self._mux or self.device.mux)
            ]
            for segment in sorted({segment for segment, _ in known})
        }
        names = [name for tied in known.values() for name in split_cell(tied)]
        keys: dict[str, Any] = {"source": f"Mapped with nxplcd map on a {progress.chip}."}
        parts = [name.upper() for name in names if name[0].isdigit()]
        if progress.kind > 7 or (
            all(map(PART.fullmatch, parts)) and any(p[-2:] == "G1" for p in parts)
        ):
            keys["lettering"] = "linux"  # the letters of the diagram
        if progress.rows:
            replies = {answer.reply for answer in progress.answers_to("name")}
            keys["icons"] = {
                tied[0]: tied[0]
                for tied in map(split_cell, known.values())
                if not any(PART.fullmatch(name) or name.upper() in _LOOSE_MARKS for name in tied)
                or ICON + tied[0] in replies
            }
            found = find_digits(filter(PART.fullmatch, names))
            keys["fields"] = self._fields({digit.number for digit in found})
        # The user saw each element, so its name is no guess, and its pin is no evidence.
        return Panel.quietly(describe({"pins": pins, **keys})._replace(is_certain=True))

    def _fields(self, found: set[int]) -> dict[str, Any]:
        rows, first, fields = self.progress.rows, 1, {}
        names = {1: [DEFAULT_FIELD], 2: ["top", "bottom"]}.get(len(rows))
        for n, count in enumerate(rows):
            if digits := [digit for digit in range(first, first + count) if digit in found]:
                fields[names[n] if names else f"row{n + 1}"] = {"digits": digits}
            first += count
        return fields


def _is_mark(name: str) -> bool:
    part = parse(name)
    return name.upper() in _LOOSE_MARKS or (part is not None and not part.is_stroke)
