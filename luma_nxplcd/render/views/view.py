"""A canvas, and the way from its images to frames."""

from collections.abc import Callable, Mapping

from PIL import Image

from ...glass.parts import Point
from ..pixels.brightness import to_bilevel
from ..pixels.raster import Dots
from ..pixels.turning import turn


class View:
    """A canvas, and the way from an image of its size to a frame."""

    def __init__(self, size: Point, mask: int, read: Callable[[Image.Image], int]) -> None:
        self.size = size
        self.mask = mask  # the bits that an image decides
        #: Other bits that it may light. It switches them off only if text or an image lit them.
        self.borrows = 0
        self.read = read
        self.modes: tuple[str, ...] = ("1",)  # of the images that `read` takes

    def prepared(self, image: Image.Image) -> Image.Image:
        """An image of any mode, as `read` takes it."""
        is_ready = image.mode in self.modes and "transparency" not in image.info
        return image if is_ready else to_bilevel(image)


def matrix_view(size: Point, bits: Mapping[Point, int], rotate: int) -> View:
    """Each pixel is one element. ``bits`` has the number of its bit."""
    size, turned = turn(size, bits, rotate)
    dots = Dots(turned, size[0])
    return View(size, dots.mask, dots.read)
