"""The last check of a map: patterns to compare with the glass.

The first is plain text. Then each kind of mark is lit alone, which exposes a colon that was saved
as a point. The last ones expose marks that are swapped. Icons are not checked. A reply may name
what is wrong: a digit ("1" or "digit 1"), some parts ("2DP 2COL"), or all "marks" and signs.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...glass.parts import MARKS, SIGNS, Digit, Part
from ...panel.panel import Panel
from ...render.renderer import Renderer
from ...wording import listing
from .progress import Crossing

_FIGURES = "1234567890"
_LETTERS = "WXRK7Z12BM"  # between them they use every inner stroke
_NOUNS = {mark: key.removesuffix("s") for key, mark in MARKS.items()}
_NOUNS |= {sign: f"{key} sign" for key, sign in SIGNS.items()}


class Pattern(NamedTuple):
    """One picture of the check."""

    description: str  # what the glass should show
    lit: bytes  # 0 or 1 for each element of the panel

    def cells(self, panel: Panel, segments: int) -> list[Crossing]:
        """What to light, where each chip has so many ``segments``."""
        pairs = zip(panel.elements, self.lit, strict=True)
        return [element.place(segments) for element, is_lit in pairs if is_lit]


class _Mark(NamedTuple):
    """A mark or a sign."""

    character: str
    field: str
    after: int | None  # the digit's place in the field; None for a sign
    part: Part


def patterns_for(panel: Panel) -> list[Pattern]:
    """A test text, and then texts in which each mark and sign has a combination of its own.

    Each kind is lit alone, which exposes a colon that was taken for a point. Then the marks of
    each kind are numbered in binary, with a pattern for each bit, which exposes two that are
    swapped. Where there are elements that no text reaches, all is lit at the end.

    >>> for pattern in patterns_for(Panel.load("s401m16kr")):
    ...     print(pattern.description)
    1234
    2.3.4.5, with every point and no other mark
    34:56, with every colon and no other mark
    45.67
    567.8
    """
    patterns = []
    if any(field.digits for field in panel.fields.values()):
        renderer = Renderer(panel)
        kinds = _marks_by_kind(panel)
        choices: list[tuple[Sequence[_Mark], str]] = [([], "")]
        for marks in kinds:
            noun = _NOUNS[marks[0].character]
            choices.append((marks, f", with every {noun} and no other mark"))
        most = max(map(len, kinds), default=1)
        for bit in range((most - 1).bit_length()):
            chosen = [mark for marks in kinds for n, mark in enumerate(marks) if n & (1 << bit)]
            choices.append((chosen, ""))
        for turn, (shown, remark) in enumerate(choices):
            text = _text_pattern(panel, renderer, _test_texts(panel, turn), shown)
            patterns.append(text._replace(description=text.description + remark))
    if not patterns or panel.areas or any(field.needs for field in panel.fields.values()):
        patterns.append(Pattern("everything lit", b"\1" * len(panel.elements)))
    return patterns


def numbered_digits(panel: Panel) -> Pattern:
    """Each digit shows the last figure of its number, counted through all the fields."""
    texts, first = {}, 0
    for name, field in panel.fields.items():
        texts[name] = [_character(d, _FIGURES, n) for n, d in enumerate(field.digits, first)]
        first += len(field.digits)
    return _text_pattern(panel, Renderer(panel), texts, [])


def _marks_by_kind(panel: Panel) -> list[list[_Mark]]:
    kinds: dict[str, list[_Mark]] = {character: [] for character in _NOUNS}
    for name, field in panel.fields.items():
        for place, digit in enumerate(field.digits):
            for character, part in digit.marks.items():
                kinds[character].append(_Mark(character, name, place, part))
        if field.digits:
            for character, part in field.signs.items():
                kinds[character].append(_Mark(character, name, None, part))
    return [marks for marks in kinds.values() if marks]


def _test_texts(panel: Panel, turn: int) -> dict[str, list[str]]:
    """The text moves on with each pattern, so that more strokes are tried."""
    texts = {}
    for name, field in panel.fields.items():
        texts[name] = [
            _character(digit, _FIGURES if digit.kind == 7 else _LETTERS, place)
            for place, digit in enumerate(field.digits, turn)
        ]
        turn += len(field.digits)
    return texts


def _character(digit: Digit, alphabet: str, number: int) -> str:
    is_half_digit = set(digit.strokes) <= {"b", "c"}
    return "1" if is_half_digit else alphabet[number % len(alphabet)]


def _text_pattern(
    panel: Panel, renderer: Renderer, texts: dict[str, list[str]], marks: Collection[_Mark]
) -> Pattern:
    frame = 0
    readings = []
    for name, characters in texts.items():
        if not characters:
            continue
        frame |= renderer.field(name).scroll("".join(characters)).frame_at(0)
        signs, places = "", list(characters)
        for mark in marks:
            if mark.field == name and mark.after is None:
                signs += mark.character
            elif mark.field == name and mark.after is not None:
                places[mark.after] += mark.character
        readings.append(signs + "".join(places))
    lit = bytearray(renderer.lit_in(frame))
    for mark in marks:
        for index in mark.part:
            lit[index] = 1
    return Pattern(listing(readings, "and"), bytes(lit))
