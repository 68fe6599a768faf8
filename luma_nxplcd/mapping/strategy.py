"""Chooses the next question from the answers so far. It keeps no state of its own."""

from collections.abc import Sequence
from itertools import takewhile

from . import guesses
from .guesses import Guess
from .progress import Cell, Cells, Progress, Question

#: Questions that may settle nothing are asked only while the total stays within this share
#: above one for each cell.
ALLOWANCE = 0.2


def mux_question(progress: Progress, modes: Sequence[int], segments: int) -> Question | None:
    """In the chip's highest mode, light all the backplanes that a lower mode would not have."""
    asked = sum(answer.topic == "mux" for answer in progress.answers)
    if progress.known_mux or asked >= len(modes) - 1:
        return None
    backplanes = range(modes[asked], modes[-1])
    return Question("mux", {(s, b): "" for s in range(segments) for b in backplanes})


class Strategy:
    def __init__(self, progress: Progress, cells: Sequence[Cell]) -> None:
        self._progress = progress
        self._answers = answers = progress.answers
        self._known = progress.known
        skipped = {c for a in answers if (a.topic, a.reply) == ("name", "skip") for c in a.cells}
        self._cells = [cell for cell in cells if cell not in skipped]
        self._open = [cell for cell in self._cells if cell not in self._known]
        self._mux = 1 + max(backplane for _, backplane in cells)
        wasted = len(answers) - len(self._known) - len(skipped)
        self._spare = int(ALLOWANCE * len(cells)) - wasted - 1  # one is for the last look

    def step(self) -> Question:
        """One element at a time."""
        return Question("name", {self._open[0]: ""}) if self._open else Question("done")

    def guided(self) -> Question:
        progress, known = self._progress, self._known
        if progress.reply_to("rows") is None:
            return Question("rows", dict.fromkeys(self._cells, ""))
        if progress.rows and progress.reply_to("kind") is None:
            return Question("kind", dict.fromkeys(self._cells, ""))

        named = [cell for a in self._answers if a.topic == "name" for cell in a.learned]
        ahead = (
            guesses.by_stride(known, named[-1], self._cells, sum(progress.rows)) if named else {}
        )
        if question := self._confirm(ahead, in_a_row=True):
            return question
        # Guesses from single outputs wait until the end, when a few patterns test them all.
        waiting = guesses.by_output(known, self._cells, self._mux)
        guessed = {cell for group in waiting.values() for cell in group}
        fresh = [cell for cell in self._open if cell not in guessed]
        if fresh:
            return self._skip_blanks(fresh) or Question("name", {fresh[0]: ""})
        return self._confirm(waiting) or self.step()

    def _confirm(self, guess: Guess, in_a_row: bool = False) -> Question | None:
        """The next pattern for as many digits as have not been seen to fail together.

        Digits ``in_a_row`` are each guessed from the one before, so fall with it.
        """
        tests = [answer for answer in self._answers if answer.topic == "pattern"]
        passed = [answer.cells for answer in tests if answer.reply == "yes"]
        failed = [
            {cell: name for cell, name in answer.cells.items() if cell not in self._known}
            for answer in tests
            if answer.reply != "yes"
            and all(self._known.get(cell, name) == name for cell, name in answer.cells.items())
        ]

        def is_refuted(cells: Cells) -> bool:
            return any(pattern and pattern.items() <= cells.items() for pattern in failed)

        # Marks are what differs most from digit to digit, so they are the first to be left out.
        strokes = [own for group in guess.values() if (own := guesses.strokes_only(group))]
        sound = list((takewhile if in_a_row else filter)(lambda g: not is_refuted(g), strokes))
        fewer = (sound[: len(sound) >> n] for n in range(len(sound).bit_length()))
        for groups in (list(guess.values()), *fewer) if guess else ():
            whole = {cell: name for group in groups for cell, name in group.items()}
            if not is_refuted(whole):
                patterns = guesses.patterns(groups)
                left = [pattern for pattern in patterns if pattern not in passed] or patterns[-1:]
                if len(patterns) >= len(whole) or len(left) > self._spare:
                    return None
                return Question("pattern", left[0], whole if len(left) == 1 else {})
        return None

    def _skip_blanks(self, fresh: Sequence[Cell]) -> Question | None:
        """Light many cells at once where they may all be unconnected."""
        known, last = self._known, self._answers[-1]
        before = [known.get(cell) for cell in self._cells if cell < fresh[0]]
        blanks = next((n for n, name in enumerate(reversed(before)) if name != ""), len(before))
        if self._spare < 1 or not (blanks >= 2 or (last.topic == "pattern" and last.learned)):
            return None
        holding = [  # groups in which something lit that has not been found yet
            [cell for cell in fresh if cell in answer.cells]
            for answer in self._answers
            if answer.topic == "any" and answer.reply != "no"
            if not any(known.get(cell) for cell in answer.cells)
        ]
        group = fresh
        if nearest := min((g for g in holding if fresh[0] in g), key=len, default=None):
            outputs = sorted({segment for segment, _ in nearest})
            reach = min(max(1, blanks // self._mux), len(outputs) // 2)
            group = [cell for cell in nearest if cell[0] in outputs[:reach]]
        cells = dict.fromkeys(group, "")
        return Question("any", cells, cells) if len(cells) > 1 else None
