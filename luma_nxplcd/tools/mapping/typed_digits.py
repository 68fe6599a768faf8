"""Chooses when to show a digit whose strokes the user has named, so that a slip is found early.

If a guess fails before any digit is complete, the strokes that are named so far are shown.
"""

from ...glass.parts import STROKES
from .guesses import MARK_WORDS, PART
from .progress import Cells, Progress, Question


def digit_question(progress: Progress) -> Question | None:
    """About the digit that the last name completed, or that the first wrong guess came from."""
    last, known = progress.answers[-1], progress.known
    if last.topic == "name":
        before = {cell: name for cell, name in known.items() if cell not in last.cells}
        digits = _whole_digits(known) - _whole_digits(before)
    elif last.topic == "pattern" and last.reply == "no" and not progress.answers_to("digit"):
        digits = _digits_with_several_strokes(known)
    else:
        return None
    if not digits:
        return None
    return Question("digit", strokes_of(min(digits), known), subject=str(min(digits)))


def strokes_of(digit: int, known: Cells) -> Cells:
    """The cells that light a stroke of this digit."""
    return {
        cell: name
        for cell, name in known.items()
        if any(number == digit for number, _ in _strokes_in(name))
    }


def _strokes_in(tied: str) -> list[tuple[int, str]]:
    """The digit and letter of each."""
    parts = filter(None, map(PART.fullmatch, tied.split("/")))
    strokes = (part for part in parts if part["letter"] not in MARK_WORDS)
    return [(int(part["digit"]), part["letter"].lower()) for part in strokes]


def _letters_by_digit(known: Cells) -> dict[int, set[str]]:
    letters: dict[int, set[str]] = {}
    for name in known.values():
        for digit, letter in _strokes_in(name):
            letters.setdefault(digit, set()).add(letter)
    return letters


def _whole_digits(known: Cells) -> set[int]:
    return {
        digit
        for digit, letters in _letters_by_digit(known).items()
        if any(letters.issuperset(strokes) for strokes in STROKES.values())
    }


def _digits_with_several_strokes(known: Cells) -> set[int]:
    return {digit for digit, letters in _letters_by_digit(known).items() if len(letters) > 1}
