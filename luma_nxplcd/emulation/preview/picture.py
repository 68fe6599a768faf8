"""Pictures of the glass that look like an LCD."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil, dist, floor, sqrt
from statistics import median
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageOps

from ...glass.artwork.art import Art, Stamp
from ...glass.artwork.captions import caption_stamps, caption_width
from ...glass.artwork.figures import bounds, moved, paint, signed_area
from ...glass.artwork.layout import layout_of
from ...glass.artwork.symbols import find_symbol
from ...glass.glass import Glass
from ...glass.parts import Figure, Point, Spot
from ...wording import printable
from .snapshot import Snapshot
from .tag_places import Box, TagPlaces

Colour = tuple[int, ...]

GLASS, INK, BEZEL = (190, 201, 172), (22, 30, 28), (44, 46, 50)
UNLIT = 0.07  # how dark an element is when off
MARGIN = 2  # canvas pixels of bare glass around the elements
BEZEL_WIDTH = 8
OVERSAMPLING = 4
TAG, TAG_INK = (255, 250, 215), (150, 20, 20)
_TAG_LINE = (235, 70, 50)  # seen on ink and on bare glass
TAG_HEIGHT = 22  # in pixels of the picture
_TAG_BORDER = 2 * TAG_HEIGHT  # around the glass, as room for tags

_WIDEST, _WIDEST_DRAWING = 2400, 1200  # a drawing's canvas is fine already
_ROOM_FOR_A_TAG = 6 * TAG_HEIGHT**2  # the area of an element, in pixels
_MOST_HIDDEN = 0.4  # of a figure under its tag; with more, its shape is lost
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


class Tag(NamedTuple):
    """An element's name, and where it belongs on the canvas."""

    x: float
    y: float
    name: str
    element: int
    room: float  # the area of the figure under it; 0 below a symbol or caption


def name_tags(glass: Glass) -> Iterator[Tag]:
    """Dots get none, since they are too small. Nor does a caption that says the name already."""
    layout = layout_of(glass)
    below = 3 / default_scale(glass)
    for index, element in enumerate(glass.elements):
        name = "/".join(element.names)
        tag = partial(Tag, name=printable(name), element=index)
        if layout.has_look(index):
            left, _, right, bottom = bounds(layout.figures(index))
            yield tag((left + right) / 2, bottom + below, room=0)
            continue
        for x, y, art in layout.pieces[index]:
            if art.figures and (art.size != (1, 1) or not glass.areas):
                spot = _spot_on(art)
                yield tag(x + spot[0], y + spot[1], room=abs(signed_area(art.figures[0].outline)))
            elif art.label and (art.label != name or find_symbol(name)):
                yield tag(x + art.size[0] / 2, y + art.size[1] + below, room=0)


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


class PlacedTag(NamedTuple):
    """In pixels of the labelled picture."""

    name: str
    box: Box
    target: Point | None  # where its line leads, unless it lies on its element


def _mask_of(stencils: Sequence[_Stencil]) -> _Stencil:
    """All of them in one."""
    left, top = min(own.left for own in stencils), min(own.top for own in stencils)
    right = max(own.left + own.mask.width for own in stencils)
    bottom = max(own.top + own.mask.height for own in stencils)
    mask = Image.new("L", (right - left, bottom - top))
    _print(mask, (_Stencil(x - left, y - top, own) for x, y, own in stencils), 255)
    return _Stencil(left, top, mask)


def ink_of(glass: Glass, index: int, scale: int) -> dict[Point, float]:
    """The share of each pixel that an element darkens, from the corner of the canvas."""
    left, top, mask = _mask_of(_stencils(layout_of(glass).stamps(index), scale, margin=0))
    return {
        (left + n % mask.width, top + n // mask.width): level / 255
        for n, level in enumerate(mask.tobytes())
        if level
    }


def _middles_of_edges(figures: Iterable[Figure]) -> Iterator[Spot]:
    """A line to a corner could as well mean the neighbour."""
    for outline, _ in figures:
        for start, end in pairwise([*outline, outline[0]]):
            yield (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def labelled_scale(glass: Glass) -> int:
    """At which most elements have room for their tags, if the picture stays of a sensible size."""
    scale = default_scale(glass)
    rooms = [tag.room for tag in name_tags(glass) if tag.room]
    wanted = round(sqrt(_ROOM_FOR_A_TAG / median(rooms))) if rooms else 2 * scale
    return max(scale, min(wanted, 3 * scale, 2 * _WIDEST // max(layout_of(glass).size)))


def place_tags(glass: Glass, scale: int) -> list[PlacedTag]:
    """Each on its element if that is large enough, and the others on bare glass."""
    plate, layout = _plate(glass, scale), layout_of(glass)
    ink = Image.new("L", plate.unlit.size)
    for stencils in plate.elements:
        _print(ink, stencils, 255)
    places = TagPlaces(ImageOps.expand(ink, _TAG_BORDER))

    def in_pixels(spot: Spot) -> Point:
        x, y = (round((along + MARGIN) * scale) + _TAG_BORDER for along in spot)
        return x, y

    def size_of(tag: Tag) -> Point:
        return ceil(caption_width(tag.name, TAG_HEIGHT)) + 4, TAG_HEIGHT

    placed, left_over = [], []
    for tag in name_tags(glass):
        left, top, own = _mask_of(plate.elements[tag.element])
        centre, corner = in_pixels((tag.x, tag.y)), (left + _TAG_BORDER, top + _TAG_BORDER)
        width, height = size = size_of(tag)
        is_roomy = width * height <= _MOST_HIDDEN * tag.room * scale**2
        if is_roomy and (box := places.on_element(centre, size, own, corner)):
            placed.append(PlacedTag(tag.name, box, None))
        else:
            left_over.append(tag)
    for tag in left_over:
        target = tag.x, tag.y
        box = places.beside(in_pixels(target), size_of(tag))
        if not tag.room:
            target = min(_middles_of_edges(layout.figures(tag.element)), key=partial(dist, target))
        places.keep_clear(box, in_pixels(target))
        placed.append(PlacedTag(tag.name, box, in_pixels(target)))
    return placed


def render_labelled(glass: Glass) -> Image.Image:
    """Every element lit, with its name on it or at the end of a line."""
    scale = labelled_scale(glass)
    image = ImageOps.expand(_draw_glass(Snapshot.all_lit(glass), scale), _TAG_BORDER, GLASS)
    draw, tags = ImageDraw.Draw(image), place_tags(glass, scale)
    for _, (left, top, right, bottom), target in tags:
        if target:
            x, y = target
            draw.line([((left + right) / 2, (top + bottom) / 2), target], _TAG_LINE, 2)
            draw.ellipse((x - 2, y - 2, x + 2, y + 2), _TAG_LINE)
    for name, (left, top, right, bottom), _ in tags:
        image.paste(TAG, (left, top, right, bottom))
        print_text(image, name, ((left + right) / 2, (top + bottom) / 2 + 2), TAG_HEIGHT, TAG_INK)
    return image
