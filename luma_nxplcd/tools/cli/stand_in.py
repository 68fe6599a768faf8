"""Our device in the place of the luma display that a script opens."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from luma.core.device import device as luma_device
from PIL import Image

from ...device.device import Device
from ...errors import ArgumentError, FeatureError
from ...glass.parts import Point
from ...render.layout.field import TextField
from ...render.layout.overflow import shorten, start_of
from ...render.pixels.brightness import bright_colours

if TYPE_CHECKING:
    from ...render.views.view import View

_TWO_LINES = 16  # rows of pixels. A display with fewer has one line of text.


class Nothing(int):
    """In the place of a bus or a GPIO library. Each call does nothing, and gives 0 for success."""

    where = ""  # of a bus: its port and address

    def __getattr__(self, name: str) -> "Nothing":
        return Nothing()

    def __call__(self, *arguments: Any, **keywords: Any) -> "Nothing":
        return Nothing()

    def __bool__(self) -> bool:
        return True


class OldDisplay(NamedTuple):
    """What tells one display of a script from another."""

    name: str
    size: Point
    where: str

    def __str__(self) -> str:
        return f"{self.name} ({self.size[0]}x{self.size[1]}{self.where})"


class Stage:
    """Our device, and how the pictures and texts for one old display get on it."""

    def __init__(self, device: Device[Any], has_fit: bool) -> None:
        self.device, self._has_fit, self._persists = device, has_fit, device.persist
        self._fitting = device.internals.fitting
        self.is_in_digits = self._fitting.view_name == "digits"  # then luma's own ways will do
        self.old: OldDisplay | None = None
        self._cells: Sequence[str] = []  # of the latest text
        self._steps = 0  # by which that has moved in a row

    def take_over(self, old: OldDisplay) -> Point:
        """Gives the size of the canvas for it."""
        if self.old is None:
            self.old = old
            self._set_up(old.size)
            chip, glass = type(self.device).__name__, self.device.panel.name
            ours = chip if self._fitting.is_bare else f"{chip} with {glass}"
            print(f"nxplcd: {ours} stands in for {old}", file=sys.stderr)
        elif old != self.old:
            raise ArgumentError(
                f"the script opens a second display, {old}, and this device stands in for"
                f" {self.old}; take one of them out of the script"
            )
        self.device.show()
        return self.size

    def _set_up(self, old: Point) -> None:
        fitting, ours = self._fitting, self.device.size
        self.size = old if old[0] >= ours[0] else (ours[0], max(old[1], ours[1]))
        if self._has_fit or self.is_in_digits:
            self.size = ours
        rows = [] if fitting.is_bare else fitting.renderer.digit_fields()
        self._row = max(rows, key=lambda field: field.capacity).name if rows else None
        self._views: dict[str, View] = {}
        self._one_row = self._row if old[1] < _TWO_LINES else None

    @property
    def line(self) -> TextField:
        """Where luma's ``sevensegment`` writes."""
        return self._fitting.field(self._row)

    def display(self, image: Image.Image, is_in_columns: bool) -> None:
        """``is_in_columns`` for luma's seven-segment form."""
        if self.is_in_digits:
            self.device.display(image)
            return
        name = "digits" if is_in_columns and self._row else self._fitting.view_name
        if name not in self._views:
            row = self._row if name == "digits" else self._one_row
            self._views[name] = self._fitting.make_view(name, is_squeezed=True, row=row)
        view = self._views[name]
        if image.mode == "RGBA":  # on LEDs, alpha is brightness
            image = Image.composite(image.convert("RGB"), Image.new("RGB", image.size), image)
        if image.mode == "RGB" and "RGB" not in view.modes:
            image = _lit_in_colour(image)
        image = view.prepared(image)
        if name == "matrix" and image.width < self.size[0]:  # on dots, small is not stretched
            image = image.crop((0, 0, *self.size))
        bits = view.read(image)
        self.device.internals.update(lambda state: state.show_image(view.mask, view.borrows, bits))

    def write(self, cells: Sequence[str], may_grow: bool) -> None:
        """As much as is true. Spaces that pad it for a wider display give way first.

        A number that grows into its padding, as from a keypad, moves just as if it scrolled in.
        """
        moved = self._cells[1:]
        has_stepped = moved and cells[: len(moved)] == moved and cells != self._cells
        if has_stepped and may_grow and not self._steps and self._cells[0] in " 0":
            has_stepped = any(map(str.isalpha, cells))
        self._cells, self._steps = cells, self._steps + 1 if has_stepped else 0
        line = self.line
        text = line.showable("".join(cells)).rstrip()
        if self._steps >= 2:  # it scrolls, as on the canvas
            frame = start_of(line, text)
        elif not (frame := line.fit(text, "left") or line.fit(text.strip(), "right") or 0):
            frame, has_dashes, _ = shorten(line, " ".join(text.split()))
            if has_dashes:
                self.device.internals.caution(f"field {line.name!r} has no room for a number")
        self.device.internals.paint(line.mask, frame)

    def keep_picture(self, persist: bool) -> None:
        """--persist holds, whatever the script says."""
        self.device.persist = self._persists or persist


def _lit_in_colour(image: Image.Image) -> Image.Image:
    """Red or blue is lit too, as on LEDs, unless it fills most of the picture as its ground."""
    lit = bright_colours(image)[0]
    return lit if 2 * lit.histogram()[0] > lit.width * lit.height else image


class StandIn(luma_device):
    """Mixed into the script's display class, which builds itself on `Nothing`.

    So it checks its own keywords and keeps its own attributes, but shows on the ``stage``.
    """

    stage: ClassVar[Stage]
    capabilities: Callable[..., None]
    _is_built = _is_in_columns = False

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        if "gpio" in keywords:
            keywords["gpio"] = Nothing()
        super().__init__(*arguments, **keywords)  # type: ignore[no-untyped-call]
        bus, persist = self._serial_interface, self.persist
        where = bus.where if isinstance(bus, Nothing) else ""
        if chip_select := getattr(self, "_CS", None):  # the ht1621 is its own bus
            where += f", CS {chip_select}"
        old = OldDisplay(type(self).__name__, self.size, where)
        self._old_digits = self.width * self.height // 8 if hasattr(self, "segment_mapper") else 0
        self.capabilities(*StandIn.stage.take_over(old), rotate=0, mode=self.mode)
        self._is_built, self.persist = True, persist or StandIn.stage.device.persist
        is_in_digits = StandIn.stage.is_in_digits
        self.segment_mapper = StandIn.stage.device.segment_mapper if is_in_digits else iter

    def __rpi_gpio__(self) -> Nothing:
        return Nothing()

    __ws281x__ = __rpi_gpio__

    def display(self, image: Image.Image) -> None:
        if self._is_built:
            StandIn.stage.display(image, self._is_in_columns and image.size == self.size)

    def become_digits(self) -> None:
        """For luma's ``sevensegment``, a column of eight pixels is a digit. None is taken away."""
        if not self._is_in_columns:
            self._is_in_columns, persist = True, self.persist
            self.capabilities(
                max(self._old_digits, StandIn.stage.line.capacity), 8, rotate=0, mode=self.mode
            )
            self.persist = persist

    def show(self) -> None:
        StandIn.stage.device.show()

    def hide(self) -> None:
        if self._is_built:
            StandIn.stage.device.hide()

    def contrast(self, level: int) -> None:
        """Nothing: the level for a dim LED would make the glass blank."""

    def cleanup(self) -> None:
        """Nothing: the script may open it again. The device is cleaned up at the end."""

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "persist" and self._is_built:
            StandIn.stage.keep_picture(bool(value))
        if name != "backlight":
            super().__setattr__(name, value)

    def backlight(self, value: bool | float) -> None:
        if self._is_built:
            with suppress(FeatureError, ArgumentError):  # few boards have one
                StandIn.stage.device.backlight(value)  # type: ignore[attr-defined]


class TextWindow:
    """The device of a viewport that scrolls the text of a ``sevensegment``, the first one last."""

    height, mode = 8, "1"

    def __init__(self, stand_in: StandIn, viewport: Any, cells: Sequence[str]) -> None:
        self.stand_in, self._viewport, self.width = stand_in, viewport, stand_in.width
        self._cells = cells

    def display(self, image: Image.Image) -> None:
        end = self._viewport.width - self._viewport._position[0]
        StandIn.stage.write(self._cells[max(0, end - self.width) : end], may_grow=False)
