"""The keywords that every device takes, and the chips that they come to."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from .. import checks
from ..bus.base import Bus
from ..chips.chip import Chip
from ..chips.variants import Variant
from ..driver.addresses import Unit, cascade_units, first_address
from ..driver.pins import Pin
from ..errors import ArgumentError, PanelError
from ..glass.glass import chips_of
from ..glass.parts import MAX_SIDE
from ..glass.voltages import best_bias
from ..panel.panel import Panel, PanelSource
from ..render.views.canvas import ViewName, check_fonts
from ..wording import listing

C = TypeVar("C", bound=Chip)

Rotate = Literal[0, 1, 2, 3]
Cascade = int | Sequence[tuple[int, int]]


class Options(NamedTuple):
    """As the user gave them. `Device` says what each means."""

    panel: PanelSource | None
    view: ViewName | None
    mux: int | None
    bias: int | None
    width: int | None
    height: int | None
    rotate: int
    fit: Sequence[int] | None
    keep_aspect: bool
    fonts: Sequence[object]
    persist: bool
    share: bool
    double_buffer: bool
    retries: int
    cascade: Cascade | None = None
    reset_pin: Pin | None = None
    power_down_pin: Pin | None = None

    def with_fonts_loaded(self) -> "Options":
        """Any of ``fonts`` may be the name of a built-in one."""
        if not isinstance(self.fonts, list | tuple) or not self.fonts:
            return self
        from ..render.fonts.bitmap_font import BUILT_IN, load_font

        fonts = [load_font(font) if font in BUILT_IN else font for font in self.fonts]
        return self._replace(fonts=fonts)

    def check(self) -> None:
        """Those that need neither chip nor glass to be checked."""
        checks.one_of("rotate", self.rotate, (0, 1, 2, 3))
        checks.whole("retries", self.retries, 0, 1000)
        checks.flag("persist", self.persist)
        checks.flag("share", self.share)
        checks.flag("double_buffer", self.double_buffer)
        check_fonts(self.fonts)
        if self.fit is not None:
            checks.pair("fit", self.fit, 1, MAX_SIDE)
        if checks.flag("keep_aspect", self.keep_aspect) and self.fit is None:
            raise ArgumentError("keep_aspect is about fit; give both, or neither")


def find_units(
    kind: type[Chip], variant: Variant, bus: Bus | None, panel: Panel | None, options: Options
) -> list[Unit]:
    """The chips of the device. By default, a cascade is as long as the panel needs."""
    address = first_address(variant, bus)
    if not kind.cascades:
        return [Unit(address)]
    cascade = options.cascade
    if cascade is None:
        cascade = chips_of(panel)
    return cascade_units(variant, address, cascade)


def make_chip(
    kind: type[C],
    variant: Variant,
    panel: Panel | None,
    options: Options,
    settings: Mapping[str, Any],
) -> C:
    """The chip with its settings, in the mode that the panel needs unless one is given."""
    modes = list(variant.segments)
    mux, bias = options.mux, options.bias
    if mux is None:
        enough = [mode for mode in modes if panel and mode >= panel.mux]
        mux = enough[0] if enough else modes[-1]
    if bias is None:
        # A wrong mux is for the chip to refuse, in its own words.
        bias = best_bias(mux if checks.is_among(mux, modes) else modes[-1], variant.biases)
    chip = kind(variant=variant, mux=mux, bias=bias, **settings)
    if panel and panel.mux > mux:
        raise PanelError(
            f"{panel.origin} has {panel.mux} backplanes, more than {mux}; the {variant.name}"
            f" has {listing(modes)}"
        )
    return chip
