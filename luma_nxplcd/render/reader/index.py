"""What is known of the alphabets in use, for a quick search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .alphabet import Alphabet, Seed
from .cover import Baseline
from .evidence import frame_of
from .ink import Sheet, first_pixel, shifted


class Index:
    """Of some alphabets, whose templates it has made."""

    def __init__(self, sheet: Sheet, alphabets: Sequence[Alphabet]) -> None:
        self._sheet, self.alphabets = sheet, alphabets
        self._seeds: dict[int, list[Seed]] = defaultdict(list)
        for alphabet in alphabets:
            for seed in alphabet.seeds:
                self._seeds[self._start_of(seed.ink)].append(seed)
        templates = [template for alphabet in alphabets for template in alphabet.templates]
        self.widest = max((template.box.width for template in templates), default=1)
        tallest = max((template.box.height for template in templates), default=1)
        # A frame is no higher than the canvas, but the first font's 1 may be as high.
        self._shortest_rule = max(min(tallest + 1, sheet.height), alphabets[0].numerals.height + 1)
        colons = (template.ink for template in templates if template.character == ":")
        self.colons = {ink >> first_pixel(ink) for ink in colons}

    def without_rules(self, ink: int) -> int:
        """Frames and bars may touch a text. They are longer than any stroke of a glyph."""
        sheet = self._sheet
        across = sheet.straight(ink, 2 * self.widest, sheet.stride)
        rest = ink & ~across & ~sheet.straight(ink, self._shortest_rule, 1)
        tops = rest and sheet.straight(ink, self.widest + 1, sheet.stride)
        for blob in sheet.blobs(ink, tops) if tops else ():
            rest &= ~frame_of(blob, sheet)
        return rest

    def _start_of(self, blob: int) -> int:
        """Its first two columns, for a blob whose first pixel is bit 0."""
        return blob & ((1 << (3 * self._sheet.stride // 2)) - 1)

    def baselines_for(self, blob: int, ink: int) -> Iterator[Baseline]:
        """Of each template whose seed it may be."""
        start, stride = first_pixel(blob), self._sheet.stride
        blob >>= start
        is_at_the_left = start < self.widest * stride
        for seed in self._seeds.get(self._start_of(blob), ()):
            template = seed.template
            may_be_first = template.character.isalnum() or is_at_the_left  # see `texts_among`
            if may_be_first and not (seed.ink ^ blob) & seed.own_columns:
                placed = shifted(template.ink, start - seed.start)
                if placed & ink == placed:
                    top = start % stride - (seed.start - template.box.top) % stride
                    yield Baseline(seed.alphabet, top - template.box.top)
