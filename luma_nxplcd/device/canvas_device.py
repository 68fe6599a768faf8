"""A device as luma sees it: a canvas of some size, and `display`."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Generic, TypeVar, cast

import luma.core.device
from PIL import Image

from .. import checks
from ..chips.chip import Chip
from ..errors import ArgumentError
from ..lazy import cached_property
from ..render.pixels.turning import turned_size
from ..wording import brief
from .controller import Controller
from .fitting import Fitting
from .options import Options

if TYPE_CHECKING:
    from PIL import ImageFont

    from ..render.views.digits_view import DigitsView

C = TypeVar("C", bound=Chip)


class CanvasDevice(luma.core.device.device, Generic[C]):
    """The part of `Device` that takes images."""

    #: Not part of the API: the way in for the library's own modules and tools.
    internals: Controller[C]

    def _set_up_canvas(self, options: Options) -> None:
        self._first_fitting = self.internals.fitting
        self._fit = (options.fit[0], options.fit[1]) if options.fit else None
        self._first_rotate = options.rotate
        self.mode = "1"

    # luma's attributes wait for their first use, since they need the canvas worked out.
    # None follows another: a program may set any of them, as on luma's own devices.

    @cached_property
    def _first_size(self) -> tuple[int, int]:
        return self._fit or self._first_fitting.canvas_size

    @cached_property
    def size(self) -> tuple[int, int]:
        """The width and height of the canvas, in pixels."""
        return self._first_size

    @cached_property
    def width(self) -> int:
        """Of the canvas, in pixels."""
        return self._first_size[0]

    @cached_property
    def height(self) -> int:
        """Of the canvas, in pixels."""
        return self._first_size[1]

    @cached_property
    def bounding_box(self) -> tuple[int, int, int, int]:
        """The first and last pixel of the canvas."""
        width, height = self._first_size
        return 0, 0, width - 1, height - 1

    _w = cached_property(lambda self: turned_size(self._first_size, self._first_rotate)[0])
    _h = cached_property(lambda self: turned_size(self._first_size, self._first_rotate)[1])

    @property
    def rotate(self) -> int:
        """Quarter turns. As in luma, a new value turns what is drawn next, and keeps `size`."""
        return self.internals.state.rotate

    @rotate.setter
    def rotate(self, turns: int) -> None:
        turns = checks.one_of("rotate", turns, (0, 1, 2, 3))
        self.internals.update(lambda state: state._replace(rotate=turns), is_frame=False)

    @property
    def _fitting(self) -> Fitting:
        return self.internals.fitting

    def display(self, image: Image.Image) -> None:
        """Show an image of the canvas's size. Elements outside the view stay as they are.

        It may have any mode; a pixel lights where it is at least half bright. In the glass view,
        text in a known font is shown on the digits as `write` would show it.

        :raises ArgumentError: if its size is not ``device.size``.
        """
        size = image.size if isinstance(image, Image.Image) else None
        if size != self.size:
            raise ArgumentError(
                f"display takes a PIL image of {self.width}x{self.height} (device.size), not"
                f" {size or brief(image)}; resize it, or open the device with fit"
            )
        fitting = self.internals.fitting
        view = fitting.view
        image = view.prepared(image)
        if (fitting.rotate - self._first_rotate) % 2 or size != self._first_size:
            # A program has changed the canvas. luma then turns the image, and shows its corner.
            glass = turned_size(self._first_size, self._first_rotate)
            glass = (self._w, self._h) if self._fit else glass
            image = image.rotate(-90 * fitting.rotate, expand=True).crop((0, 0, *glass))
            image = image.rotate(90 * fitting.rotate, expand=True)
        bits = view.read(image)
        self.internals.update(lambda state: state.show_image(view.mask, view.borrows, bits))

    @property
    def font(self) -> "ImageFont.ImageFont":
        """A font that suits the canvas. On glass, its glyphs land exactly on the digits.

        Drawn at (0, 0), it keeps to the first field, and clips what `write` would refuse. Anywhere
        else it is read like any known font. A centred 1 may light the left strokes of a digit.
        """
        view = None if self._fit else self._fitting.view_name
        return self._fitting.renderer.font(view, self.height)

    @property
    def segment_mapper(self) -> Callable[..., Iterator[int]]:
        """For luma's ``sevensegment``. Only a device with ``view="digits"`` has it."""
        if self._fitting.view_name != "digits":  # luma asks with hasattr
            raise AttributeError(
                "luma's sevensegment needs a segment_mapper; open the device with view='digits',"
                " or give --view digits"
            )
        return cast("DigitsView", self._fitting.view).segment_mapper
