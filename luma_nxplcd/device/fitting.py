"""A glass on a chip's outputs: which bit of a frame each element and each pixel is."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..chips.chip import Chip
from ..errors import PanelError
from ..glass.board import Output
from ..glass.parts import Point
from ..lazy import cached_property
from ..panel.panel import Panel, bare_panel
from ..render.layout.field import FieldKey, TextField
from ..render.pixels.turning import turned_size
from ..render.views.canvas import Canvas, Crop
from .options import Options

if TYPE_CHECKING:
    from ..render.layout.dot_field import DotField
    from ..render.renderer import Renderer
    from ..render.views.view import View


class Fitting:
    """Raises `PanelError` if the glass does not fit.

    Whatever cannot fail is worked out on first use, since `write` needs no canvas.
    """

    def __init__(self, chip: Chip, chips: int, panel: Panel | None, options: Options) -> None:
        self._layout, self._chip, self.rotate = chip.layout(chips), chip, options.rotate
        self._made_from, self._turned = (chip, chips, panel, options), {self.rotate: self}
        self._size = chip.segments * chips, chip.mux
        self._crop = Crop(options.width, options.height)
        self._canvas = Canvas(self._crop, bool(options.fit), options.keep_aspect, options.fonts)
        #: No panel was given, so `panel` is a dot at every crossing.
        self.is_bare = panel is None
        if panel is None:
            self.bare_size = self._crop.apply(self._size)
        else:
            self.panel = panel
            self._check_outputs(panel)
            self.renderer  # noqa: B018 (it loads the panel's font)
        default_view = "matrix" if panel is None or panel.is_matrix else "glass"
        self.view_name = default_view if options.view is None else options.view
        if options.view is not None or (panel and any(side is not None for side in self._crop)):
            self.view  # noqa: B018 (these may be wrong)

    def turned(self, rotate: int) -> "Fitting":
        """The same glass with another ``rotate``."""
        if rotate not in self._turned:
            chip, chips, panel, options = self._made_from
            self._turned[rotate] = Fitting(chip, chips, panel, options._replace(rotate=rotate))
        return self._turned[rotate]

    def _check_outputs(self, panel: Panel) -> None:
        for index, (segment, _) in enumerate(self.places):
            if problem := _problem(self._chip, segment, self._size[0]):
                raise PanelError(f"{panel.where(index)} is on S{segment}, but {problem}")

    @cached_property
    def panel(self) -> Panel:
        """The glass."""
        return bare_panel(*self.bare_size)

    @cached_property
    def places(self) -> list[Output]:
        """Where each element is."""
        segments = self._chip.segments
        return [Output(*element.place(segments)) for element in self.panel.elements]

    @cached_property
    def outputs(self) -> dict[Point, int]:
        """The number of the bit for each segment and backplane, with or without an element."""
        return self._bits_of(*self._size)

    def _bits_of(self, segments: int, backplanes: int) -> dict[Point, int]:
        bit = self._layout.bit
        return {(x, y): bit(x, y) for x in range(segments) for y in range(backplanes)}

    @cached_property
    def renderer(self) -> "Renderer":
        """For names, text and images."""
        from ..render.renderer import Renderer

        bits = [self._layout.bit(*place) for place in self.places]
        return Renderer(self.panel, bits, self.rotate)

    @cached_property
    def view(self) -> "View":
        """What the pixels of the canvas mean."""
        return self.make_view(self.view_name)

    def make_view(self, name: str, **changes: Any) -> "View":
        """With ``changes`` to the `Canvas` that was asked for."""
        from ..render.views.views import make_view

        return make_view(name, self.renderer, self._canvas._replace(**changes), self.outputs)

    @property
    def canvas_size(self) -> Point:
        """That of `view`."""
        if self.is_bare and self.view_name == "matrix":
            return turned_size(self.bare_size, self.rotate)
        return self.view.size

    def field(self, key: FieldKey) -> TextField:
        """As `Renderer.field`."""
        if self.is_bare and isinstance(key, tuple | list):
            return self._bare_field.box(key)
        return self._bare_field if self.is_bare and key is None else self.renderer.field(key)

    @cached_property
    def _bare_field(self) -> "DotField":
        """Without making a name for each dot."""
        from ..render.layout.dot_field import make_dot_field

        dots = self._bits_of(*self.bare_size)
        return make_dot_field("dot", self.bare_size, dots, 1, None, self.rotate)

    @cached_property
    def mask(self) -> int:
        """The bits of all the panel's elements."""
        if self.is_bare:
            return self.frame_of(self._bits_of(*self.bare_size))
        return self.frame_of(self.places)

    def places_in(self, frame: int) -> list[Point]:
        """The reverse of `frame_of`."""
        return [place for place, bit in self.outputs.items() if frame >> bit & 1] if frame else []

    def frame_of(self, places: Iterable[Point]) -> int:
        """The frame that lights these outputs, each given by segment and backplane."""
        return sum({1 << self.outputs[place] for place in places})


def _problem(chip: Chip, segment: int, segments: int) -> str | None:
    """Why no element can be on this output, and the fix."""
    if segment < segments:
        return chip.other_use_of(segment)
    problem = (
        f"the {chip.variant.name} has S0 to S{segments - 1} in 1:{chip.mux};"
        " correct the output, or use a chip with more"
    )
    return f"{problem}, or cascade={segment // chip.segments + 1}" if chip.cascades else problem
