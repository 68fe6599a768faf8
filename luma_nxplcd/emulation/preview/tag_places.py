"""Finds room for the name tags of a picture, where they hide neither an element nor each other."""

from collections.abc import Iterator
from math import cos, sin, tau

from PIL import Image, ImageChops, ImageDraw

from ...glass.parts import Point

Box = tuple[int, int, int, int]

_LEAST_ON_IT = 0.5  # of a tag, for it to be seen as lying on its element
_STEP = 6  # between the places that are tried, in pixels
_RINGS, _DIRECTIONS = 40, 16
_GAP = 2


class TagPlaces:
    """``ink`` is a mask of all the elements."""

    def __init__(self, ink: Image.Image) -> None:
        self._taken = ink.copy()
        self._tags = Image.new("1", ink.size)

    def on_element(self, centre: Point, size: Point, own: Image.Image, at: Point) -> Box | None:
        """If it lies on the element and hides nothing else. Its mask ``own`` lies ``at``."""
        left, top, right, bottom = box = _box(centre, size)
        hidden = own.crop((left - at[0], top - at[1], right - at[0], bottom - at[1]))
        others = ImageChops.subtract(self._taken.crop(box), hidden)
        if _area(hidden) < _LEAST_ON_IT * size[0] * size[1] or _area(others) > size[1]:
            return None
        return self._take(box)

    def beside(self, centre: Point, size: Point) -> Box:
        """The nearest bare glass that a line reaches, or else the place that hides least."""
        width, height = self._taken.size
        tried = []
        for spot in _spots_around(centre):
            left, top, right, bottom = box = _box(spot, size)
            if left >= 0 and top >= 0 and right <= width and bottom <= height:
                under = self._taken.crop((left - _GAP, top - _GAP, right + _GAP, bottom + _GAP))
                if not under.getbbox() and not self._has_tag_between(centre, spot):
                    return self._take(box)
                tried.append((_area(under), box))
        return self._take(min(tried)[1] if tried else _box(centre, size))

    def keep_clear(self, box: Box, target: Point) -> None:
        """No later tag will lie on the line from this one to its target."""
        left, top, right, bottom = box
        ImageDraw.Draw(self._taken).line([((left + right) / 2, (top + bottom) / 2), target], 255)

    def _has_tag_between(self, start: Point, end: Point) -> bool:
        """A line that ran under another tag would seem to come from that one."""
        for step in range(1, _RINGS):
            x, y = (a + (b - a) * step // _RINGS for a, b in zip(start, end, strict=True))
            if self._tags.crop((x, y, x + 1, y + 1)).getbbox():
                return True
        return False

    def _take(self, box: Box) -> Box:
        self._tags.paste(1, box)
        self._taken.paste(255, box)
        return box


def _spots_around(centre: Point) -> Iterator[Point]:
    """The nearest first, starting below it."""
    yield centre
    for ring in range(1, _RINGS):
        for direction in range(_DIRECTIONS):
            angle, radius = tau * direction / _DIRECTIONS, ring * _STEP
            yield round(centre[0] + radius * sin(angle)), round(centre[1] + radius * cos(angle))


def _box(centre: Point, size: Point) -> Box:
    left, top = centre[0] - size[0] // 2, centre[1] - size[1] // 2
    return left, top, left + size[0], top + size[1]


def _area(mask: Image.Image) -> int:
    """In pixels."""
    return sum(mask.histogram()[128:])
