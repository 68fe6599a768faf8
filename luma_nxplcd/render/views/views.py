"""What a pixel of the canvas means, in each view."""

from collections.abc import Mapping, Sequence

from PIL import Image

from ... import checks
from ...errors import ArgumentError
from ...glass.artwork.layout import layout_of
from ...glass.glass import Glass
from ...glass.parts import Point
from ..pixels.raster import Dots
from ..pixels.shapes import Shape, Shapes
from ..pixels.squeeze import squeeze
from ..pixels.turning import UPSIDE_DOWN, turned_point, turned_size
from ..renderer import Renderer
from .canvas import VIEWS, Canvas
from .digits_view import DigitsView
from .view import View, matrix_view


def make_view(name: str, renderer: Renderer, canvas: Canvas, outputs: Mapping[Point, int]) -> View:
    """``outputs`` has the bit at each segment and backplane, for glass with no dots."""
    checks.one_of("view", name, VIEWS)
    view = _plain_view(name, renderer, canvas, outputs)
    read_pixels = view.read
    if canvas.is_squeezed:
        view.read = lambda image: read_pixels(squeeze(image, view.size, canvas.keeps_aspect))
    has_digits = any(field.digits for field in renderer.glass.fields.values())
    if name == "glass" and has_digits and not renderer.rotate % 2:  # text runs along the digits
        from .text_view import TextView

        view.read = TextView(renderer, canvas, view.read).read
        view.modes = ("1", "RGB")
    return view


def _plain_view(
    name: str, renderer: Renderer, canvas: Canvas, outputs: Mapping[Point, int]
) -> View:
    crop = canvas.crop
    if name == "matrix":
        dots = _dots(renderer.glass, renderer.bits) or outputs
        width, height = crop.apply((1 + max(x for x, _ in dots), 1 + max(y for _, y in dots)))
        kept = {(x, y): bit for (x, y), bit in dots.items() if x < width and y < height}
        return matrix_view((width, height), kept, renderer.rotate)
    if name == "glass":
        view = _glass_view(renderer.glass, renderer.bits, renderer.rotate)
    else:
        view = _digits_view(renderer, canvas.row)
    width, height = turned_size(view.size, renderer.rotate)
    if crop.width not in (None, width) or crop.height not in (None, height):
        raise ArgumentError(
            f"the {name} view of this panel is {width}x{height}; leave width and height"
            " out, or ask for another canvas with fit"
        )
    return view


def _dots(glass: Glass, bits: Sequence[int]) -> dict[Point, int]:
    """The bits of all areas' dots, measured from the corner of the box around them."""
    corners = layout_of(glass).area_corners
    left = min((x for x, _ in corners.values()), default=0)
    top = min((y for _, y in corners.values()), default=0)
    dots = {}
    for name, area in glass.areas.items():
        corner_x, corner_y = corners[name]
        for (x, y), index in area.dots.items():
            dots[corner_x - left + x, corner_y - top + y] = bits[index]
    return dots


def _digits_view(renderer: Renderer, row: str | None) -> View:
    glass = renderer.glass
    if not glass.fields:
        raise ArgumentError("view='digits' needs a panel with digits, such as panel='vim878'")
    fields = [renderer.digit_field(name) for name in glass.fields if row in (None, name)]
    rotate = 0 if renderer.rotate == UPSIDE_DOWN else renderer.rotate  # that is in the slots
    return DigitsView(fields, glass.glyphs, rotate)


def _glass_view(glass: Glass, bits: Sequence[int], rotate: int) -> View:
    """The canvas is a small picture of the glass."""
    layout = layout_of(glass)
    size = turned_size(layout.size, rotate)
    single_pixels: dict[Point, int] = {}
    larger: list[Shape] = []
    for index, bit in enumerate(bits):
        pixels = [turned_point(pixel, layout.size, rotate) for pixel in layout.pixels(index)]
        if index in glass.dots and len(pixels) == 1 and pixels[0] not in single_pixels:
            single_pixels[pixels[0]] = bit
        else:
            larger.append((1 << bit, pixels))
    shapes, dots = Shapes(larger, size), Dots(single_pixels, size[0])

    def read_both(image: Image.Image) -> int:
        return shapes.read(image) | dots.read(image)

    return View(size, sum(1 << bit for bit in bits), read_both if single_pixels else shapes.read)
