"""Chooses the next question from the answers so far. It keeps no state of its own.

Asking for the name of each cell always works, and takes one question for each. The guided map
saves questions in two ways. It guesses further digits from those it knows, and proves the guess
with a few test patterns. And after some unconnected cells, it lights many at once.

Here six digits of four strokes are on S0 to S5 of a chip with 20 outputs. Five names show how
the wiring repeats, six patterns prove the other 19, and one question rules out the last 56 cells:

>>> from pathlib import Path
>>> from luma_nxplcd.tools.mapping.progress import Answer
>>> cells = [(segment, backplane) for segment in range(20) for backplane in range(4)]
>>> progress = Progress(Path("glass.toml"), "PCA8537", mux=4)
>>> def answer(reply):
...     question = Strategy(progress, cells).guided()
...     learned = question.settles
...     if question.topic == "name":
...         learned = dict.fromkeys(question.cells, reply)
...     progress.answers.append(Answer(question.topic, question.cells, reply, learned))
...     return question.topic
>>> answer("6"), answer("7")
('rows', 'kind')
>>> [answer(name) for name in ("1A", "1B", "1C", "1D", "2A")]
['name', 'name', 'name', 'name', 'name']
>>> [answer("yes") for _ in range(6)], len(progress.known)
(['pattern', 'pattern', 'pattern', 'pattern', 'pattern', 'pattern'], 24)
>>> answer("no"), len(progress.known)
('any', 80)
>>> Strategy(progress, cells).guided().topic
'done'
"""

from collections.abc import Iterable, Iterator, Sequence

from . import guesses
from .guesses import Guess
from .progress import Cells, Crossing, Progress, Question
from .typed_digits import digit_question

#: Patterns and "is anything lit?" may settle nothing. They are asked only while the whole map
#: stays within this share more questions than there are cells.
ALLOWANCE = 0.2
#: After this many unconnected cells in a row, the next ones are likely to be unconnected too.
MIN_BLANK_RUN = 2


def mux_question(progress: Progress, modes: Sequence[int], segments: int) -> Question | None:
    """The next question about how many backplanes the glass has, or None if that is settled.

    The chip runs in the highest of its ``modes``, which are in rising order. Each question
    lights the backplanes that the next mode lacks. If the glass stays dark, it has that mode.
    """
    asked = len(progress.answers_to("mux"))
    if progress.known_mux or asked >= len(modes) - 1:
        return None
    backplanes = range(modes[asked], modes[-1])
    cells = [(segment, backplane) for segment in range(segments) for backplane in backplanes]
    return Question("mux", _unnamed(cells))


class Strategy:
    """Chooses one question. ``cells`` are all that the chip can drive, in rising order."""

    def __init__(self, progress: Progress, cells: Sequence[Crossing]) -> None:
        skipped: set[Crossing] = set()
        for answer in progress.answers_to("name"):
            if answer.reply == "skip":
                skipped.update(answer.cells)

        self._progress = progress
        self._known = progress.known
        self._cells = [cell for cell in cells if cell not in skipped]
        self._unknown = [cell for cell in self._cells if cell not in self._known]
        self._mux = 1 + max(backplane for _, backplane in cells)

        allowed = int(ALLOWANCE * len(cells)) - 1  # one is kept for the last look at the glass
        used = len(progress.answers) - len(self._known) - len(skipped)
        # Looking for slips and mending them must not use up what the guesses need.
        used -= len(progress.answers_to("digit"))
        used -= sum(1 + len(answer.cells) for answer in progress.answers_to("redo"))
        self._spare_questions = allowed - used

    def step(self) -> Question:
        """Ask for the name of the first unknown cell."""
        if not self._unknown:
            return Question("done")
        return Question("name", _unnamed(self._unknown[:1]))

    def guided(self) -> Question:
        """Ask about the digits first, and then whatever is likely to settle the most cells."""
        progress = self._progress
        if progress.reply_to("rows") is None:
            return Question("rows", _unnamed(self._cells))
        if progress.rows and progress.reply_to("kind") is None:
            return Question("kind", _unnamed(self._cells))

        if question := digit_question(progress):
            return question

        # A cell that failed a check is not guessed at a second time.
        reopened = {cell for answer in progress.answers_to("redo") for cell in answer.cells}
        if again := [cell for cell in self._unknown if cell in reopened]:
            return Question("name", _unnamed(again[:1]))

        question = self._pattern_question(self._guess_by_stride(), chained=True)
        if question is not None:
            return question

        # Guesses from single outputs wait until the end, when a few patterns test them all.
        waiting = guesses.by_output(self._known, self._cells, self._mux)
        guessed = _merged(waiting)
        unguessed = [cell for cell in self._unknown if cell not in guessed]
        if unguessed:
            return self._blanks_question(unguessed) or Question("name", _unnamed(unguessed[:1]))
        return self._pattern_question(waiting, chained=False) or self.step()

    def _guess_by_stride(self) -> Guess:
        """What follows from the cell that the user named last, not counting corrections."""
        named = [cell for answer in self._progress.answers_to("name") for cell in answer.learned]
        if not named:
            return []
        digit_count = sum(self._progress.rows)
        latest = list(dict.fromkeys(named))[-1]
        return guesses.by_stride(self._known, latest, self._cells, digit_count)

    def _pattern_question(self, guess: Guess, chained: bool) -> Question | None:
        """The next test pattern for as much of the guess as may still be right.

        None if nothing is left of the guess, or if testing it is not worth the questions.
        In a ``chained`` guess each digit follows from the one before, and is wrong if that is.
        """
        if not guess:
            return None
        failures = self._failed_patterns()
        for attempt in _attempts(guess, failures, chained):
            if not _is_refuted(_merged(attempt), failures):
                return self._next_pattern(attempt)
        return None

    def _failed_patterns(self) -> list[Cells]:
        """Of each failed pattern, the cells that are still unknown. One of them was wrong.

        A pattern is left out if its wrong cell has been found since: the rest may be right.
        """
        known = self._known
        failures: list[Cells] = []
        for answer in self._progress.answers_to("pattern"):
            if answer.reply == "yes":
                continue
            predicted = answer.cells.items()
            is_explained = any(cell in known and known[cell] != name for cell, name in predicted)
            suspects = {cell: name for cell, name in predicted if cell not in known}
            if suspects and not is_explained:
                failures.append(suspects)
        return failures

    def _next_pattern(self, guess: Guess) -> Question | None:
        """The first pattern of the guess that has not passed yet. The last one settles it all."""
        answers = self._progress.answers_to("pattern")
        passed = [answer.cells for answer in answers if answer.reply == "yes"]
        patterns = guesses.patterns_to_prove(guess)
        remaining = [pattern for pattern in patterns if pattern not in passed]
        if not remaining:
            # All passed as part of another guess. One is repeated, as only an answer settles cells.
            remaining = [patterns[-1]]

        guessed = _merged(guess)
        saves_questions = len(patterns) < len(guessed)
        if not saves_questions or len(remaining) > self._spare_questions:
            return None
        if len(remaining) == 1:
            return Question("pattern", remaining[0], settles=guessed)
        return Question("pattern", remaining[0])

    def _blanks_question(self, unguessed: Sequence[Crossing]) -> Question | None:
        """Light many cells at once, where they may all be unconnected."""
        blank_run = self._count_blanks_before(unguessed[0])
        last_answer = self._progress.answers[-1]
        # The outputs after the last digit are often unused.
        just_proved_digits = last_answer.topic == "pattern" and bool(last_answer.learned)
        expects_blanks = blank_run >= MIN_BLANK_RUN or just_proved_digits
        if not expects_blanks or self._spare_questions < 1:
            return None

        lit_group = self._smallest_lit_group(unguessed)
        if lit_group is None:
            cells = _unnamed(unguessed)
        else:
            cells = _unnamed(self._first_outputs(lit_group, blank_run))
        if len(cells) < 2:
            return None
        return Question("any", cells, settles=cells)

    def _count_blanks_before(self, end: Crossing) -> int:
        """How many cells in a row, just before ``end``, are known to be unconnected."""
        earlier = [cell for cell in self._cells if cell < end]
        count = 0
        for cell in reversed(earlier):
            if self._known.get(cell) != "":
                break
            count += 1
        return count

    def _smallest_lit_group(self, unguessed: Sequence[Crossing]) -> list[Crossing] | None:
        """The fewest cells, from the next one on, among which an element is still to be found."""
        groups = []
        for answer in self._progress.answers_to("any"):
            if answer.reply == "no" or unguessed[0] not in answer.cells:
                continue
            element_was_found = any(self._known.get(cell) for cell in answer.cells)
            if not element_was_found:
                groups.append([cell for cell in unguessed if cell in answer.cells])
        return min(groups, key=len, default=None)

    def _first_outputs(self, lit_group: list[Crossing], blank_run: int) -> list[Crossing]:
        """The part of a group to try next, in search of the element that lit in it.

        It has as many outputs as have just been blank, so the steps double while all stays
        dark; but no more than half of the group.
        """
        segments = sorted({segment for segment, _ in lit_group})
        blank_outputs = max(1, blank_run // self._mux)
        chosen = segments[: min(blank_outputs, len(segments) // 2)]
        return [(segment, backplane) for segment, backplane in lit_group if segment in chosen]


def _attempts(guess: Guess, failures: list[Cells], chained: bool) -> Iterator[Guess]:
    """Ever smaller parts of a guess: all of it, only its strokes, half of those digits, ..."""
    yield guess

    # Marks are what differs most from digit to digit, so they are the first to be left out.
    digits: Guess = []
    for group in guess:
        strokes = guesses.strokes_only(group)
        if not strokes:
            continue
        if not _is_refuted(strokes, failures):
            digits.append(strokes)
        elif chained:
            break

    while digits:
        yield digits
        digits = digits[: len(digits) // 2]


def _is_refuted(predicted: Cells, failures: list[Cells]) -> bool:
    """Whether the prediction includes all of a pattern that failed."""
    return any(failure.items() <= predicted.items() for failure in failures)


def _merged(guess: Guess) -> Cells:
    return {cell: name for group in guess for cell, name in group.items()}


def _unnamed(cells: Iterable[Crossing]) -> Cells:
    return dict.fromkeys(cells, "")
