"""The glyphs of one font as inks, indexed for the search."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from typing import Any, NamedTuple

from ...lazy import cached_property
from ..pixels.box import Box
from .ink import Sheet, first_pixel
from .specimens import Style, styles_of

#: How much a glyph says for text. A run of text needs `TELLING` in all.
SOLID, DOUBTFUL, TELLING = 0, 1, 2
_LIKE_SHAPES = "oO+/\\"
_FEWEST_ROWS, _FEWEST_PIXELS = 5, 8  # of a telling glyph that is no numeral
_FEWEST_OF_A_SEED = 5  # pixels


class Template(NamedTuple):
    """Its ink has the glyph's first column as column 0, and the alphabet's top as row 0."""

    character: str
    ink: int
    box: Box  # of that ink
    bearing: int  # from the pen to the first column
    advance: float
    weight: int


class Seed(NamedTuple):
    """The largest blob of a glyph. Where a canvas has it, a line of that alphabet may be."""

    alphabet: "Alphabet"
    template: Template
    ink: int  # with its first pixel as bit 0
    start: int  # the bit of that pixel in the glyph's ink
    own_columns: int  # the mask of those that no next glyph reaches into


class Alphabet:
    """A style of a font, for one size of canvas. Its templates are made on first use."""

    def __init__(self, style: Style, sheet: Sheet) -> None:
        self.style, self._sheet = style, sheet

    @cached_property
    def templates(self) -> list[Template]:
        """Glyphs that are too high for the canvas are left out."""
        sheet = self._sheet
        boxes = ((specimen, specimen.image.getbbox()) for specimen in self.style.draw())
        inked = [(specimen, Box(*box)) for specimen, box in boxes if box]
        inked = [(specimen, box) for specimen, box in inked if box.height <= sheet.height]
        top = min((box.top for _, box in inked), default=0)
        templates = []
        for specimen, box in inked:
            ink = sheet.ink_of(specimen.image.crop(box))
            template = Template(
                character=specimen.character,
                ink=ink << (box.top - top),
                box=Box(0, box.top - top, box.width, box.bottom - top),
                bearing=box.left - specimen.origin,
                advance=specimen.advance,
                weight=self._weight(specimen.character, ink, box),
            )
            templates.append(template)
        return list(dict.fromkeys(templates))

    @cached_property
    def height(self) -> int:
        """Of all its rows."""
        return max((template.box.bottom for template in self.templates), default=0)

    @cached_property
    def of_numbers(self) -> list[Template]:
        """The numerals, the point and the minus."""
        return [
            template for template in self.templates if template.character in set("0123456789.-")
        ]

    @cached_property
    def numerals(self) -> Box:
        """Around them all."""
        boxes = [template.box for template in self.of_numbers if template.character.isdigit()]
        return reduce(Box.around, boxes) if boxes else Box(0, 0, 0, self.height)

    def _weight(self, character: str, ink: int, box: Box) -> int:
        sheet = self._sheet
        if character.isascii() and character.isdigit():  # a 1 may be two bars
            return SOLID if sheet.is_solid(ink) else TELLING
        if all(map(sheet.is_solid, sheet.blobs(ink))):
            return SOLID
        is_small = box.height < _FEWEST_ROWS or ink.bit_count() < _FEWEST_PIXELS
        is_doubtful = is_small or character in _LIKE_SHAPES or not character.isascii()
        return DOUBTFUL if is_doubtful else TELLING

    @cached_property
    def seeds(self) -> list[Seed]:
        """Of the glyphs that are more than bars and dots."""
        return list(self._seeds())

    def _seeds(self) -> Iterator[Seed]:
        sheet = self._sheet
        for template in self.templates:
            if template.weight and template.ink.bit_count() >= _FEWEST_OF_A_SEED:
                blob = max(sheet.blobs(template.ink >> template.box.top), key=int.bit_count)
                start, width = first_pixel(blob), sheet.box_of(blob).width
                own_columns = max(2, width - self.style.overlap)
                mask = (1 << (own_columns * sheet.stride - start % sheet.stride)) - 1
                if template.weight == DOUBTFUL and template.character not in "oO":
                    mask = -1  # or each long diagonal would start with a slash
                yield Seed(self, template, blob >> start, start + template.box.top, mask)

    @cached_property
    def by_pixel(self) -> dict[int, dict[int, list[Template]]]:
        """The glyphs that light each row and column."""
        table: dict[int, dict[int, list[Template]]] = defaultdict(lambda: defaultdict(list))
        for template in self.templates:
            rest = template.ink >> template.box.top
            while rest:
                column, row = divmod(first_pixel(rest), self._sheet.stride)
                table[template.box.top + row][column].append(template)
                rest &= rest - 1
        return table


#: By the font's id, since a legacy font is a list. Each entry keeps its font, and so its id.
_made: dict[tuple[int, int, int, bool], tuple[Any, list[Alphabet]]] = {}
_MOST_KEPT = 128


def alphabets_of(font: Any, sheet: Sheet, is_thorough: bool = False) -> list[Alphabet]:
    """As `styles_of`. Their templates are slow to make, so they are kept for the next device."""
    key = id(font), sheet.width, sheet.height, is_thorough
    if (made := _made.get(key)) is None:
        if len(_made) >= _MOST_KEPT:
            _made.clear()
        made = _made[key] = font, [Alphabet(style, sheet) for style in styles_of(font, is_thorough)]
    return made[1]
