"""The words and pictures that go with each question of ``nxplcd map``."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate

from ....emulation.preview.snapshot import Snapshot
from ....glass.parts import STROKES
from ....panel.panel import Panel
from ....wording import listing
from ..guesses import MARK_WORDS, PART, patterns_to_prove
from ..progress import Progress, Question
from .last_check import Showing
from .screen import Picture, QuestionPage

_TOPS = {7: " ----A---- ", 14: " ----A---- ", 16: " -A1- -A2- "}
_SEVEN = r"""
|         |
F         B
|         |  COL
 ----G----
|         |  COL
E         C
|         |"""
_FOURTEEN = r"""
| \  |  / |
F  H I J  B
|   \|/   |  COL
 -G1- -G2-
|   /|\   |  COL
E  K L M  C
| /  |  \ |"""
_PROMPTS = {
    "mux": "Is anything lit, even faintly? [y/n]",
    "rows": "All is lit. How many digits are there? (two rows: 4 6; none: 0)",
    "kind": "How many segments has a digit? [7/14/16]",
    "any": "Is anything lit? [y/n]",
    "pattern": "Does the glass show exactly this, and nothing else? [y/n]",
    "stroke": "Which stroke is lit?",
    "place": "Which digit is lit, counted from the left?",
}
_HINTS = {
    "name": "Type the digit's number and the letter: 1A, 3DP, or 2A/2D for tied strokes.\n"
    "Digits count from 1, left to right, row by row.\n"
    "A sign is MINUS. An icon takes any word; for a short one, type: icon A\n"
    "If nothing is lit, press Enter.",
    "stroke": "Type its letter in this key, such as H or G1.\n"
    "For a corner between two strokes, type both: A/B.\n"
    "If it is no stroke, type icon.",
    "place": "Type its place, such as 3. For the third digit of row 2, type 2 3.\n"
    "If it is no digit, type icon.",
    "mark": "Each digit shows its number (10 shows as 0).\n"
    "Type the number of the digit before the mark, and the mark: 2DP, 2COL, 2COMMA or 2CA.\n"
    "A sign is MINUS or PLUS. For all else, type icon. If nothing more is lit, press Enter.",
}
_EXPLANATIONS = {
    "mux": "This finds how many backplanes the glass has.",
    "rows": "Count the digits in each row, from the top. A lone 1 counts too.",
    "kind": "A plain 8 has 7. With diagonals it has 14, or 16 if its top bar is split.",
    "any": "Many outputs are on, which may all be unconnected.",
    "pattern": "Type n if anything differs.",
}
DIGIT_HINT = "If it differs, type n to name its strokes again, or only the wrong ones: {0}A {0}F"
AFTER_FAILED_GUESSES = (
    "Guesses keep failing. The digits may be wired differently, or an earlier answer may be wrong."
    " To be asked about digit 1 again, type: redo 1"
)
COMMANDS = "At any question, type help, undo, skip or quit."
_HELP = (
    "undo takes an answer back. redo 2DP asks about that part again."
    " skip leaves this one for later. quit saves and stops."
)


def prompt_for(question: Question) -> str:
    """The question in words."""
    if question.topic == "name":
        segment, backplane = min(question.cells)
        return f"S{segment} BP{backplane}: what is lit?"
    if question.topic == "mark":
        return f"{question.subject}: what is lit, besides the digits?"
    return _PROMPTS[question.topic]


def help_for(question: Question) -> str:
    """The answer to ``help``, beyond the hints that are on the page."""
    return f"{_EXPLANATIONS.get(question.topic, '')}\n{_HELP}".strip()


def page_for(question: Question, progress: Progress, kind: int | None) -> QuestionPage:
    """``kind`` is that of the key, or None on glass with no digits."""
    if question.topic == "pattern":
        return QuestionPage([_sketch("Expected:", progress, question.cells.values())])
    page = QuestionPage(hints=_HINTS.get(question.topic, ""))
    if kind and question.topic in ("name", "stroke", "mark"):
        page = page._replace(key=_diagram(7 if question.topic == "mark" else kind))
    if question.topic == "name" and progress.rows:
        page = page._replace(extra=_sketch("Known so far:", progress, progress.known.values()))
    return page


def digit_patterns(question: Question, progress: Progress) -> list[Showing]:
    """Between them, they expose any two strokes of the digit that are swapped."""
    return [
        Showing(
            cells,
            listing(sorted(cells.values()), "and"),
            _sketch("", progress, cells.values()).snapshot,
        )
        for cells in patterns_to_prove([question.cells])
    ]


def _sketch(title: str, progress: Progress, cells: Iterable[str]) -> Picture:
    names = {name for tied in cells for name in tied.split("/")}
    parts = frozenset(name for name in names if PART.fullmatch(name))
    panel = _sketch_panel(tuple(progress.rows), progress.kind, parts)
    icons = sorted(names - parts - {""})
    drawn = (element.names[0] for element in panel.elements)
    lit = bytes(name in names or name.rstrip("12") in names for name in drawn)  # G is G1 and G2
    return Picture(" ".join([title, *icons]), Snapshot(panel, lit))


def _diagram(kind: int) -> str:
    top, middle = _TOPS[kind], _SEVEN if kind == 7 else _FOURTEEN
    return f"{top}  CA{middle}\n{top.replace('A', 'D')}  DP, COMMA"


@lru_cache(maxsize=4)
def _sketch_panel(rows: tuple[int, ...], kind: int, parts: frozenset[str]) -> Panel:
    """Whole digits as the user described them, with the marks that have turned up."""
    numbers = range(1, sum(rows) + 1)
    names = [f"{n}{stroke.upper()}" for n in numbers for stroke in STROKES[kind]]
    names += [f"{n}{word}" for n in numbers for word in MARK_WORDS if f"{n}{word}" in parts]
    ends = list(accumulate(rows))
    fields = {
        f"row{end}": {"digits": numbers[end - n : end]} for n, end in zip(rows, ends, strict=True)
    }
    return Panel(format=1, pins=dict(enumerate(names)), lettering="linux", fields=fields)
