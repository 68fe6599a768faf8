"""Pictures of the glass that look like an LCD."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from math import ceil, dist, floor
from typing import NamedTuple

from PIL import Image, ImageOps

from ...glass.artwork.art import Art, Stamp
from ...glass.artwork.captions import caption_stamps, caption_width
from ...glass.artwork.figures import bounds, moved, paint
from ...glass.artwork.layout import layout_of
from ...glass.artwork.symbols import find_symbol
from ...glass.glass import Glass
from ...glass.parts import Spot
from ...wording import printable
from .snapshot import Snapshot

Colour = tuple[int, ...]

GLASS, INK, BEZEL = (190, 201, 172), (22, 30, 28), (44, 46, 50)
UNLIT = 0.07  # how dark an element is when off
MARGIN = 2  # canvas pixels of bare glass around the elements
BEZEL_WIDTH = 8
OVERSAMPLING = 4
TAG, TAG_INK = (255, 250, 215), (150, 20, 20)
TAG_HEIGHT = 12  # in pixels of the picture

_WIDEST, _WIDEST_DRAWING = 2400, 1200  # a drawing's canvas is fine already
_MOST_FINE_PIXELS = 16_000_000  # of one element, while it is oversampled


def mix(start: Colour, end: Colour, share: float) -> Colour:
    """The colour at this share of the way from one to the other."""
    return tuple(round(a + (b - a) * share) for a, b in zip(start, end, strict=True))


def ground(snapshot: Snapshot) -> Colour:
    """The colour of bare glass: by daylight, or tinted by the backlight."""
    brightness = max(snapshot.backlight or (0,))
    if not snapshot.backlight or not brightness:
        return GLASS
    glow = tuple(round(70 + 185 * part / brightness) for part in snapshot.backlight)
    return mix(GLASS, glow, brightness**0.5)


def default_scale(glass: Glass) -> int:
    """Picture pixels for each canvas pixel."""
    widest = _WIDEST_DRAWING if glass.canvas else _WIDEST
    return max(1, min(8, widest // max(layout_of(glass).size)))


class _Stencil(NamedTuple):
    """A smooth mask, and its corner in pixels."""

    left: int
    top: int
    mask: Image.Image


@lru_cache(maxsize=4096)
def _stencil(art: Art, scale: int, shift: Spot) -> _Stencil:
    """``shift`` is a fraction of a pixel."""
    edges = [edge * scale + by for edge, by in zip(bounds(art.figures), shift * 2, strict=True)]
    left, top = floor(edges[0]), floor(edges[1])
    width, height = max(1, ceil(edges[2]) - left), max(1, ceil(edges[3]) - top)
    finer = OVERSAMPLING if width * height * OVERSAMPLING**2 <= _MOST_FINE_PIXELS else 1
    corner = ((shift[0] - left) * finer - 0.5, (shift[1] - top) * finer - 0.5)
    fine = paint(moved(art.figures, corner, scale * finer), (width * finer, height * finer))
    return _Stencil(left, top, fine.reduce(finer))


def _stencils(stamps: Iterable[Stamp], scale: int, margin: int) -> list[_Stencil]:
    """Placed to half a pixel, which keeps the spaces between letters even."""
    stencils = []
    for stamp in stamps:
        x, odd_x = divmod(round(2 * (stamp.x + margin) * scale), 2)
        y, odd_y = divmod(round(2 * (stamp.y + margin) * scale), 2)
        left, top, mask = _stencil(stamp.art, scale, (odd_x / 2, odd_y / 2))
        stencils.append(_Stencil(x + left, y + top, mask))
    return stencils


def _print(image: Image.Image, stencils: Iterable[_Stencil], ink: int | Colour) -> None:
    for left, top, mask in stencils:
        image.paste(ink, (left, top), mask)


class _Plate(NamedTuple):
    """What all pictures of a glass have in common."""

    unlit: Image.Image
    elements: list[list[_Stencil]]


@lru_cache(maxsize=4)
def _plate(glass: Glass, scale: int) -> _Plate:
    layout = layout_of(glass)
    width, height = ((side + 2 * MARGIN) * scale for side in layout.size)
    elements = [_stencils(layout.stamps(n), scale, MARGIN) for n in range(len(glass.elements))]
    unlit = Image.new("L", (width, height))
    for stencils in elements:
        _print(unlit, stencils, round(255 * UNLIT))
    return _Plate(unlit, elements)


def _draw_glass(snapshot: Snapshot, scale: int) -> Image.Image:
    plate = _plate(snapshot.glass, scale)
    darkness = plate.unlit.copy()
    for stencils, on in zip(plate.elements, snapshot.lit, strict=True):
        if on:
            _print(darkness, stencils, 255)
    return ImageOps.colorize(darkness, ground(snapshot), INK)


def render(scene: Sequence[Snapshot]) -> Image.Image:
    """One or more glasses in a bezel, one above the other."""
    glasses = [_draw_glass(snapshot, default_scale(snapshot.glass)) for snapshot in scene]
    width = max(glass.width for glass in glasses) + 2 * BEZEL_WIDTH
    height = sum(glass.height + BEZEL_WIDTH for glass in glasses) + BEZEL_WIDTH
    image = Image.new("RGB", (width, height), BEZEL)
    y = BEZEL_WIDTH
    for glass in glasses:
        image.paste(glass, ((width - glass.width) // 2, y))
        y += glass.height + BEZEL_WIDTH
    return image


def name_tags(glass: Glass) -> Iterator[tuple[float, float, str]]:
    """Where to print each element's name. Dots are too small, and a caption may say it already."""
    layout = layout_of(glass)
    below = TAG_HEIGHT / 4 / default_scale(glass)  # half a tag, in canvas pixels
    for index, element in enumerate(glass.elements):
        name = "/".join(element.names)
        if layout.has_look(index):
            left, _, right, bottom = bounds(layout.figures(index))
            yield (left + right) / 2, bottom + below, printable(name)
            continue
        for x, y, art in layout.pieces[index]:
            if art.figures and (art.size != (1, 1) or not glass.areas):
                spot = _spot_on(art)
                yield x + spot[0], y + spot[1], printable(name)
            elif art.label and (art.label != name or find_symbol(name)):
                yield x + art.size[0] / 2, y + art.size[1] + below, printable(name)


@lru_cache(maxsize=256)
def _spot_on(art: Art) -> Spot:
    """The middle of its first figure, or the nearest ink if that is hollow."""
    left, top, right, bottom = bounds(art.figures[:1])
    spot = (left + right) / 2, (top + bottom) / 2
    pixel = min(((x + 0.5, y + 0.5) for x, y in art.pixels), key=partial(dist, spot))
    return spot if dist(spot, pixel) < 2 else pixel


def print_text(image: Image.Image, text: str, centre: Spot, height: float, ink: Colour) -> None:
    """In the face of captions. The measures are in pixels of the picture."""
    width = caption_width(text, height)
    corner = centre[0] - width / 2, centre[1] - height / 2
    _print(image, _stencils(caption_stamps(text, corner, (width, height)), 1, 0), ink)


def render_labelled(glass: Glass) -> Image.Image:
    """Every element lit, with its name on it."""
    scale = 2 * default_scale(glass)
    image = _draw_glass(Snapshot.all_lit(glass), scale)
    half_height = TAG_HEIGHT // 2 + 1
    for across, down, name in name_tags(glass):
        half_width = ceil(caption_width(name, TAG_HEIGHT) / 2) + 2
        x = max(half_width, min(round((across + MARGIN) * scale), image.width - half_width))
        y = min(round((down + MARGIN) * scale), image.height - half_height)
        image.paste(TAG, (x - half_width, y - half_height, x + half_width, y + half_height))
        print_text(image, name, (x, y + 1), TAG_HEIGHT, TAG_INK)
    return image
