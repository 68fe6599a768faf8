"""The glass view of a glass with digits: text is read, and other ink lights what it covers."""

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from PIL import Image

from ...glass.artwork.layout import layout_of
from ...glass.parts import Point
from ...lazy import cached_property
from ..layout.glass_font import GlassFont
from ..layout.slots import union
from ..pixels.box import Box
from ..pixels.brightness import bright_colours, to_bilevel
from ..pixels.squeeze import size_inside
from ..pixels.turning import turned_point
from ..reader import known
from ..reader.alphabet import Alphabet, alphabets_of
from ..reader.ink import Sheet
from ..reader.reader import Reader, Reading
from ..reader.runs import UNREAD, Run, lines_of
from ..reader.specimens import glass_style
from ..renderer import Renderer
from .canvas import Canvas
from .placing import Place, assign

log = logging.getLogger(__name__)

_UNKNOWN_FONT = (
    "the canvas has ink that could not be read as text, and a number beside it shows as dashes."
    " Give each font to the device, as in fonts=[font]; for font_size=8, that is"
    " ImageFont.load_default(8). Dithered text cannot be read, nor faint smoothed text, nor text"
    " that a shape touches"
)
_CUT = (
    "an edge of the canvas cuts a text, so it is left out, or its number shows as dashes; draw it"
    " within device.size, or ask for a larger canvas with fit"
)
_TOO_LARGE = "a number on the canvas is too large for field {!r}, which shows dashes; scale it"


class _Shown(NamedTuple):
    reading: Reading
    inks: list[int]
    frame: int


class TextView:
    """``read_pixels`` gives the elements that an image covers."""

    def __init__(
        self, renderer: Renderer, canvas: Canvas, read_pixels: Callable[[Image.Image], int]
    ) -> None:
        self._renderer, self._canvas, self._read_pixels = renderer, canvas, read_pixels
        self._page: _Page | None = None
        self._last: _Shown | None = None
        self._warned: set[str] = set()

    def read(self, image: Image.Image) -> int:
        """The frame for a bilevel or RGB image."""
        page, loaded = self._page, known.loaded_fonts()
        if page is None or page.size != image.size or page.loaded != loaded:
            page = self._page = _Page(self._renderer, self._canvas, image.size, loaded)
            self._last = None
        # Text may have any bright colour, but a shape lights only if it is at least half as
        # bright as white. So may the ground of a text be any colour that is darker.
        bilevels = [image] if image.mode == "1" else [to_bilevel(image), *bright_colours(image)]
        inks = list(dict.fromkeys(map(page.sheet.ink_of, bilevels)))
        last, last_inks, frame = self._last or (None, [], 0)
        motions = [run.motion for run in last.runs] if last else []
        if inks == last_inks and not any(motion.has_ended for motion in motions):
            return frame

        lit = inks[0]
        if not any(motion.steps for motion in motions) and page.is_whole_elements(lit & ~page.dots):
            reading = Reading(lit, lit)
        else:
            readings = (page.reader.read(ink & ~page.dots, last)._replace(ink=ink) for ink in inks)
            reading = max(readings, key=lambda reading: sum(run.weight for run in reading.runs))
            if reading.has_unknown_text:
                self._warn(_UNKNOWN_FONT)
        if reading.runs:
            frame = self._frame(page, reading, last, lit)
        else:
            frame = self._read_pixels(bilevels[0])
        self._last = _Shown(reading, inks, frame)
        return frame

    def _frame(self, page: "_Page", reading: Reading, last: Reading | None, lit: int) -> int:
        shapes, lines = reading.shapes | reading.ink & page.dots, []
        runs = [run._replace(text=_text_of(run, last)) for run in reading.runs]
        if not (last and last.runs) and not any(run.text or run.motion.steps for run in runs):
            self._warn(_CUT)
        for line in lines_of(run for run in runs if run.text):
            ink = union(run.ink for run in line)
            runs_into_dots = page.sheet.grown(page.sheet.grown(ink)) & reading.ink & page.dots
            # The device's font runs on past the digits, where an edge may cut it.
            on_the_glass = ink & page.on_elements if line[-1].is_cut else ink
            if runs_into_dots or page.is_whole_elements(on_the_glass):
                shapes |= ink & reading.ink
            else:
                lines.append(line)
        frame = self._read_pixels(page.sheet.image_of(shapes & lit)) if shapes else 0
        if lines and self._canvas.is_squeezed:  # its shapes were drawn for some other display
            frame &= ~page.on_digits
        for place, runs in assign(lines, page.places):
            shown = place.show(runs)
            frame = frame & ~place.taken_by(shown.frame) | shown.frame
            if any(UNREAD in run.text for run in runs):
                self._warn(_UNKNOWN_FONT if reading.has_unknown_text else _CUT)
            elif shown.has_dashes:
                self._warn(_TOO_LARGE.format(place.field.name))
        return frame

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            log.warning("%s", message)


def _text_of(run: Run, last: Reading | None) -> str:
    """A line that is on its way up or down is left out while an edge cuts it."""
    rows = [(other.box.top, other.box.bottom) for other in last.runs] if last else []
    is_passing = run.is_too_high and rows and (run.box.top, run.box.bottom) not in rows
    return "" if is_passing else run.shown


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
        self._fields = [
            field for field in renderer.digit_fields() if canvas.row in (None, field.name)
        ]
        self.on_digits = union(field.mask for field in renderer.digit_fields())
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
        points = [
            point for mask, pixels in self._pixels.items() if mask & frame for point in pixels
        ]
        spans = []
        for axis, along in enumerate(zip(*points, strict=True)):
            margin = (self._glass_size[axis] - picture[axis]) // 2
            zoom = self.size[axis] / picture[axis]
            spans.append([round((edge - margin) * zoom) for edge in (min(along), max(along) + 1)])
        (left, right), (top, bottom) = spans
        return Box(left, top, right, bottom)

    def is_whole_elements(self, ink: int) -> bool:
        """Such ink was drawn for this very glass, and shows what it is meant to as it is."""
        if not ink or ink & ~self.on_elements:
            return False
        return union([element for element in self._elements if element & ink == element]) == ink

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
        alphabets = [alphabet for font in fonts for alphabet in alphabets_of(font, self.sheet)]
        if not self._canvas.is_squeezed:
            font = GlassFont(renderer.glass, self._fields[0], renderer.masks, renderer.rotate)
            alphabets.append(Alphabet(glass_style(font), self.sheet))
        return Reader(self.sheet, alphabets)
