"""The glass view of a glass with digits: text is read, and other ink lights what it covers."""

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PIL import Image

from ...glass.artwork.layout import layout_of
from ...glass.parts import Point
from ...lazy import cached_property
from ..layout.glass_font import GlassFont
from ..layout.slots import union
from ..pixels.box import Box
from ..pixels.squeeze import size_inside
from ..pixels.turning import turned_point
from ..reader import known
from ..reader.alphabet import Alphabet, alphabets_of
from ..reader.ink import Sheet
from ..reader.reader import Reader, Reading
from ..reader.specimens import glass_style
from ..renderer import Renderer
from .canvas import Canvas
from .placing import Place, assign, lines_of

log = logging.getLogger(__name__)

_UNKNOWN_FONT = (
    "the canvas seems to have text in a font that is not known, so it only lights the strokes that"
    " it covers; give that font to the device, as in fonts=[font]"
)
_TOO_HIGH = (
    "an edge of the canvas cuts a line of text, which is left out; draw it within device.size, or"
    " ask for a larger canvas with fit"
)
_TOO_LARGE = "a number on the canvas is too large for field {!r}, which shows dashes; scale it"


class TextView:
    """``read_pixels`` gives the elements that an image covers."""

    def __init__(
        self, renderer: Renderer, canvas: Canvas, read_pixels: Callable[[Image.Image], int]
    ) -> None:
        self._renderer, self._canvas, self._read_pixels = renderer, canvas, read_pixels
        self._page: _Page | None = None
        self._last: tuple[Reading, int] | None = None  # with its frame
        self._warned: set[str] = set()

    def read(self, image: Image.Image) -> int:
        """The frame for a bilevel image."""
        page, loaded = self._page, known.loaded_fonts()
        if page is None or page.size != image.size or page.loaded != loaded:
            page = self._page = _Page(self._renderer, self._canvas, image.size, loaded)
            self._last = None
        ink = page.sheet.ink_of(image)
        last, frame = self._last or (None, 0)
        was_moving = last and any(run.is_moving for run in last.runs)
        if last and last.ink == ink and not was_moving:
            return frame

        off_dots = ink & ~page.dots
        if not was_moving and page.is_whole_elements(off_dots):
            reading = Reading(ink, ink)
        else:
            reading = page.reader.read(off_dots, last)._replace(ink=ink)
            self._warn_of(reading, last)
        frame = self._frame(page, reading) if reading.runs else self._read_pixels(image)
        self._last = reading, frame
        return frame

    def _frame(self, page: "_Page", reading: Reading) -> int:
        shapes, lines = reading.shapes | reading.ink & page.dots, []
        for line in lines_of([run for run in reading.runs if run.text]):
            ink = union(run.ink for run in line)
            runs_into_dots = page.sheet.grown(page.sheet.grown(ink)) & reading.ink & page.dots
            # The device's font runs on past the digits, where an edge may cut it.
            on_the_glass = ink & page.on_elements if line[-1].is_cut else ink
            if runs_into_dots or page.is_whole_elements(on_the_glass):
                shapes |= ink & reading.ink
            else:
                lines.append(line)
        frame = self._read_pixels(page.sheet.image_of(shapes)) if shapes else 0
        for place, runs in assign(lines, page.places):
            shown = place.show(runs)
            frame = frame & ~place.taken_by(shown.frame) | shown.frame
            if shown.has_dashes:
                self._warn(_TOO_LARGE.format(place.field.name))
        return frame

    def _warn_of(self, reading: Reading, last: Reading | None) -> None:
        if reading.has_unknown_text:
            self._warn(_UNKNOWN_FONT)
        is_all_cut = not any(run.text or run.is_moving for run in reading.runs)
        if reading.runs and is_all_cut and not (last and last.runs):
            self._warn(_TOO_HIGH)

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            log.warning("%s", message)


class _Page:
    """The glass as it lies on a canvas of one size, and the reader of that canvas."""

    def __init__(self, renderer: Renderer, canvas: Canvas, size: Point, loaded: list[Any]) -> None:
        self.size, self.loaded, self.sheet = size, loaded, Sheet(size)
        self._renderer, self._canvas = renderer, canvas
        glass, layout = renderer.glass, layout_of(renderer.glass)
        self._glass_size = layout.size
        self._pixels = {
            mask: [turned_point(p, layout.size, renderer.rotate) for p in layout.pixels(index)]
            for index, mask in enumerate(renderer.masks)
        }
        self._fields = renderer.digit_fields()
        picture = size_inside(size, layout.size) if canvas.keeps_aspect else layout.size
        areas = (union(renderer.masks[n] for n in a.dots.values()) for a in glass.areas.values())
        #: The pixels over areas of dots, which stay pixels.
        self.dots = union(self.sheet.filled(self._box(area, picture)) for area in areas)
        self._elements = [] if canvas.is_squeezed else list(map(self._ink, self._pixels.values()))
        self._elements = [ink for ink in self._elements if ink & ~self.dots]
        self.on_elements = union(self._elements)

    def _ink(self, pixels: Iterable[Point]) -> int:
        return union(1 << (x * self.sheet.stride + y) for x, y in pixels)

    def _box(self, frame: int, picture: Point) -> Box:
        """Around some elements, where the canvas is squeezed to a ``picture`` amid the glass."""
        points = [point for mask, own in self._pixels.items() if mask & frame for point in own]
        spans = []
        for axis, along in enumerate(zip(*points, strict=True)):
            margin = (self._glass_size[axis] - picture[axis]) // 2
            zoom = self.size[axis] / picture[axis]
            spans.append([round((own - margin) * zoom) for own in (min(along), max(along) + 1)])
        (left, right), (top, bottom) = spans
        return Box(left, top, right, bottom)

    def is_whole_elements(self, ink: int) -> bool:
        """Such ink was drawn for this very glass, and shows what it is meant to as it is."""
        if not ink or ink & ~self.on_elements:
            return False
        return union([own for own in self._elements if own & ink == own]) == ink

    @cached_property
    def places(self) -> Sequence[Place]:
        """From top to bottom."""
        places = []
        for field in self._fields:
            digits = [self._box(slot.strokes_mask, self._glass_size) for slot in field.slots]
            places.append(Place(field, digits, self.size[0]))
        return sorted(places, key=lambda place: (place.digits[0].top, place.digits[0].left))

    @cached_property
    def reader(self) -> Reader:
        renderer = self._renderer
        fonts = [*self._canvas.fonts, *self.loaded, *known.standard_fonts()]
        if renderer.glass.font:
            fonts.append(renderer.font(None, self.size[1]))
        alphabets = [own for font in fonts for own in alphabets_of(font, self.sheet)]
        if not self._canvas.is_squeezed:
            font = GlassFont(renderer.glass, self._fields[0], renderer.masks, renderer.rotate)
            alphabets.append(Alphabet(glass_style(font), self.sheet))
        return Reader(self.sheet, alphabets)
