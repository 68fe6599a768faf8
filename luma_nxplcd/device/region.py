"""``device.region(box)``."""

from collections.abc import Sequence
from typing import Any

from luma.core import mixin
from PIL import Image

from ..errors import ArgumentError
from ..render.layout.dot_field import DotField
from ..render.pixels.brightness import to_bilevel
from ..wording import brief
from .controller import Controller
from .text import as_dots


class Region(mixin.capabilities):
    """Some dots as a luma device in mode "1". The rest of the glass stays as it is."""

    def __init__(self, controller: Controller[Any], box: Sequence[int]) -> None:
        self._controller, self._box = controller, box
        self.capabilities(*self._dots.size, rotate=0)  # type: ignore[no-untyped-call]

    @property
    def _dots(self) -> DotField:
        """The way up that the device is now."""
        return as_dots(self._controller.fitting.field(self._box), "a region is")

    def display(self, image: Image.Image) -> None:
        """Show an image of the region's size, in any mode.

        :raises ArgumentError: if it has another size.
        """
        dots, size = self._dots, image.size if isinstance(image, Image.Image) else None
        if size != dots.size:
            raise ArgumentError(
                f"this region takes a PIL image of {self.width}x{self.height}, not"
                f" {size or brief(image)}"
            )
        mask, bits = dots.mask, dots.frame_of(to_bilevel(image))
        self._controller.update(lambda state: state.without_marquees(mask).paint(mask, bits))
