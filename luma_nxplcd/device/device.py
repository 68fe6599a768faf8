"""What every chip's class has: text, icons, recovery and clean-up."""

import atexit
import errno
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    NoReturn,
    Self,
    SupportsFloat,
    TypeVar,
)

from .. import checks
from ..bus.failures import TOO_MANY_FILES
from ..chips.chip import Chip
from ..chips.variants import Variant
from ..errors import ArgumentError, BusError, StateError
from ..panel.panel import Panel
from ..render.layout.digits import Digits, is_a_part
from ..render.layout.field import ALIGNMENTS, Align, FieldKey, TextField
from ..render.layout.patterns import frame_of_patterns
from .canvas_device import CanvasDevice
from .indicators import Bars, Icons
from .missing_feature import refuse
from .motion import LONGEST_OVERLAY, MarqueeRequest
from .opening import open_controller
from .options import Options
from .state import EVERYTHING, Change
from .text import (
    as_digits,
    lacking_glyphs,
    make_marquee,
    part_of,
    show_number,
    show_text,
    taking_the_part,
)

if TYPE_CHECKING:
    from PIL import ImageFont

    from .region import Region

    Font = ImageFont.ImageFont | ImageFont.FreeTypeFont | str
C = TypeVar("C", bound=Chip)

FASTEST_BLINK_HZ = 50


class Device(CanvasDevice[C]):
    """A luma device in mode "1", and a context manager. Opening it starts the chip.

    :param serial_interface: `i2c`, `spi`, `emulator` or one of luma's; by default ``i2c()``.
    :param panel: a built-in name, the path of a pin table or panel file, or a `Panel`.
    :param view: what a pixel of the canvas means.
    :param mux: the number of backplanes; by default the panel's, or else the chip's highest.
    :param bias: 2, 3 or 4, for 1/2, 1/3 or 1/4; by default the one with the most contrast.
    :param width: with ``height``, crops the matrix view; in pixels.
    :param rotate: quarter turns, as in luma.
    :param fit: the size of a canvas to offer instead, which is squeezed onto the glass.
    :param keep_aspect: with ``fit``, squeeze both ways alike and leave the rest unlit.
    :param fonts: further PIL fonts, or legacy fonts of luma's, whose text the glass view reads.
    :param persist: leave the picture, and the pump, on at clean-up.
    :param share: keep one picture with other programs: each call changes only its own part, and
        neither opening nor clean-up disturbs the glass.
    :param double_buffer: False writes in place even with two banks, which saves bytes.
    :param retries: how often one call tries a failed transfer again.
    :param reset_pin: on a chip with such a pin, the output that is wired to it: any object with a
        settable ``value``. It is pulsed whenever the chip is started, and by `resync`.

    A wrong argument raises `ArgumentError` and changes nothing. A call that reaches the chip raises
    `BusError` if the bus fails, and the next one that gets through repairs everything. After
    `cleanup`, every call raises `StateError`.
    """

    _variant: ClassVar[Variant]
    _chip_class: type[C]

    def __init__(self, serial_interface: object = None, **keywords: Any) -> None:
        # Each chip's class spells its keywords out for help(), and passes them on as **locals().
        keywords = checks.plain(keywords)
        options = Options(**{k: value for k, value in keywords.items() if k in Options._fields})
        settings = {k: value for k, value in keywords.items() if k not in Options._fields}
        # luma's constructor is left out: it opens I2C and registers an exit hook for good
        # before anything is checked.
        try:
            self.internals = open_controller(
                serial_interface, self._chip_class, self._variant, options, settings
            )
        except OSError as error:
            if error.errno == errno.EMFILE and not isinstance(error, BusError):
                raise BusError(error.errno, TOO_MANY_FILES) from error
            raise
        self._serial_interface = serial_interface or self.internals.bus
        self._set_up_canvas(options)
        self.persist = options.persist
        atexit.register(self.cleanup)

    @property
    def panel(self) -> Panel:
        """The glass in use. With none given, a dot at every crossing."""
        return self.internals.fitting.panel

    @property
    def mux(self) -> int:
        """The number of backplanes in use."""
        return self.internals.chip.mux

    @property
    def bias(self) -> int:
        """The bias in use: 2, 3 or 4, for 1/2, 1/3 or 1/4."""
        return self.internals.chip.bias

    def write(
        self,
        text: object,
        field: FieldKey = None,
        align: Align = "left",
        *,
        line: int | None = None,
        font: "Font | None" = None,
        wrap: bool = False,
        invert: bool = False,
        shorten: bool = False,
    ) -> None:
        """Put text, or a number rounded to fit, into one field. The rest of the glass stays.

        Text that a digit cannot show is moved or refused, so no numeral is ever wrong. A character
        with no near one in the font is three bars, or a box on a matrix. A final line end is
        dropped. Any real number will do, such as numpy's or a ``Decimal``.

        :param field: its name or index; by default the first. It may be some `digits`; or on a dot
            matrix a box, ``(left, top, right, bottom)``, whose right and bottom are excluded.
        :param line: on a dot matrix, use only this line, counted from 0.
        :param font: on a dot matrix, any PIL font, or the name of a built-in one.
        :param wrap: on a dot matrix, break lines between words.
        :param invert: on a dot matrix, dark text on a lit ground.
        :param shorten: never raise for size, but show as much as is true. A label gives way to its
            number, and a number that cannot fit becomes dashes.
        :raises ArgumentError: if any of its ink does not fit, or there is no such field or line.
        """
        if align not in ALIGNMENTS:
            checks.one_of("align", align, ALIGNMENTS)
        place = self._place_for(text, field, line, font)
        change = show_text(place, text, align, wrap=wrap, invert=invert, shorten=shorten)
        self._draw(place, change, line is not None or is_a_part(field))

    def _place_for(
        self, text: object, field: FieldKey, line: int | None, font: "Font | None"
    ) -> TextField:
        fitting = self._fitting
        place = part_of(fitting.field(field), line, font)
        has_own_font = font is not None or (not fitting.is_bare and fitting.panel.font)
        if has_own_font and (warning := lacking_glyphs(place, text)):
            self.internals.caution(warning, topic="lacking glyphs")
        return place

    def _draw(self, place: TextField, change: Change[Any], takes_the_part: bool) -> None:
        self.internals.update(taking_the_part(place, change) if takes_the_part else change)

    def number(
        self,
        value: SupportsFloat | None,
        field: FieldKey = None,
        decimals: int | None = None,
        *,
        line: int | None = None,
        font: "Font | None" = None,
        shorten: bool = False,
    ) -> None:
        """Show a number as an instrument does: right-aligned, with a point that stands still.

        :param value: None or NaN is a failed reading, and shows dashes.
        :param decimals: how many to show. By default, those of the first number that had any,
            until something else is drawn on the field. A large number shows as many as fit.
        :param line: with ``font``, as in `write`.
        :param shorten: show dashes for a number that is too large.
        :raises ArgumentError: if even its whole part does not fit.
        """
        place = part_of(self._fitting.field(field), line, font)
        change = show_number(place, value, decimals, shorten)
        self._draw(place, change, line is not None or is_a_part(field))

    def marquee(
        self,
        text: str,
        field: FieldKey = None,
        interval: float = 0.3,
        *,
        once: bool = False,
        line: int | None = None,
        font: "Font | None" = None,
        step: int | None = None,
        pause: float = 0,
        wait: bool = False,
        align: Align = "left",
        invert: bool = False,
    ) -> None:
        """Scroll text, a step every ``interval`` seconds, until the field is drawn on.

        It returns at once. Text that fits stands still, and the same text again goes on
        undisturbed. Drawing passes around a marquee in a line, a box or some digits, until that is
        given empty text or is cleared.

        :param once: stop after one round, at the start of the text.
        :param line: with ``font``, as in `write`.
        :param step: on a dot matrix, the pixels of each step; by default a numeral's width.
        :param pause: the seconds of rest at the start of each round.
        :param wait: scroll once, and return when that has ended.
        :param align: of a text that fits.
        :param invert: as in `write`.
        :raises ArgumentError: if there is no such field or line, or the ink is too high.
        """
        if not isinstance(text, str):
            raise ArgumentError(f"marquee takes text, not {text!r}")
        once = checks.flag("once", once) | checks.flag("wait", wait)
        pause = checks.number("pause", pause, 0, 3600, " s")
        interval = checks.number("interval", interval, 0.001, 3600, " s")
        align, invert = checks.one_of("align", align, ALIGNMENTS), checks.flag("invert", invert)
        self.internals.refuse_in_overlay("the marquee")
        request = MarqueeRequest(text, once, font, self.rotate, step, pause, align, invert)
        place = self._place_for(text, field, line, font)
        marquee = make_marquee(place, request, interval, line is not None or is_a_part(field))
        marquee = marquee._replace(is_on_digits=isinstance(field, Digits))
        if wait and self.internals.holds_the_timer_up:
            raise StateError("a marquee cannot move within a batch or an update; leave wait out")
        self.internals.update(lambda state: state.start_marquee(marquee))
        if wait:
            self.internals.timer.wait_for_marquee(marquee)
            if self.internals.timer.is_failing:  # mend the last step, or raise
                self.internals.update(lambda state: state, is_frame=False)

    def blink(
        self,
        hz: float,
        elements: Iterable[str | Digits | Sequence[int] | int] | None = None,
        *,
        keep: bool = False,
    ) -> None:
        """Blink the whole display, or some elements whenever they are lit. 0 Hz stops.

        The chip does it where it can, with no bus traffic; else a background timer does.

        :param hz: up to 50.
        :param elements: the names of elements, fields or bars, or "colon"; `digits`; or boxes.
        :param keep: let whatever else blinks go on, at its own rate. 0 Hz then stops only these.
        :raises ArgumentError: if the glass has no such name.
        """
        hz, keep = checks.number("hz", hz, 0, FASTEST_BLINK_HZ, " Hz"), checks.flag("keep", keep)
        mask = EVERYTHING if elements is None else self._fitting.renderer.blinking_mask(elements)
        may_use_chip = not self.internals.is_shared  # there, it would outlive the program
        self.internals.update(
            lambda state: state.blink(hz, mask, may_use_chip, keep), is_frame=False
        )

    def digits(self, field: FieldKey = None) -> Digits:
        """The digits of a field, in reading order. An index or a slice of them serves as a field.

        Such a part has its digits' points and the marks between them. It has no colon after its
        last digit, and no sign before its first.

        :raises ArgumentError: if there is no such field, or it has dots.
        """
        place = as_digits(self._fitting.field(field), "digits()")
        return field if isinstance(field, Digits) else Digits(place.name, range(place.capacity))

    def strokes(self, patterns: Iterable[str | int], field: FieldKey = None) -> None:
        """Light a pattern of your own on each digit from the first. The other digits go off.

        :param patterns: each is the names of strokes, such as "a b g", with "." for the point; or
            a number, with a to g in bits 0 to 6 and the point in bit 7.
        :raises ArgumentError: if there are too many, or a digit lacks one of its strokes.
        """
        place = as_digits(self._fitting.field(field), "strokes()")
        bits = frame_of_patterns(place, patterns)
        self._draw(place, lambda state: state.paint(place.mask, bits), is_a_part(field))

    def clear(self, field: FieldKey = None) -> None:
        """Switch every element off; or only those of one field, part or box."""
        if field is None:
            self.internals.paint(EVERYTHING, 0)
            return
        place = self._fitting.field(field)
        self._draw(place, lambda state: state.paint(place.mask, 0), takes_the_part=True)

    def region(self, box: Sequence[int]) -> "Region":
        """A luma device for only these dots, for ``canvas`` and luma's helpers.

        :raises ArgumentError: if the box is not within a dot matrix.
        """
        from .region import Region

        return Region(self.internals, box)

    def overlay(self, seconds: float) -> AbstractContextManager[None]:
        """Show what the block draws over the picture, for up to 3600 seconds.

        It covers the fields, parts and icons that the block draws on, and does not blink. Drawing
        and marquees go on beneath it. A new overlay replaces the last, and an empty one ends it.
        If the block raises, nothing shows.

        :raises StateError: at a marquee, blinking or a setting within the block.
        """
        return self.internals.batch(checks.number("seconds", seconds, 0, LONGEST_OVERLAY, " s"))

    def light(self, names: Iterable[str]) -> None:
        """Switch exactly these elements on. The name of a field or a bar stands for all its own.

        :raises ArgumentError: if the glass has no element of one of the names.
        """
        self.internals.switch(EVERYTHING, self._fitting.renderer.mask_of(names))

    @property
    def lit(self) -> frozenset[str]:
        """The names of the elements that are on."""
        return self._fitting.renderer.names_in(self.internals.picture)

    @property
    def icons(self) -> Icons:
        """``icons[name] = True``, for any element or "colon". Iterating gives the icons."""
        return Icons(self.internals)

    @property
    def bars(self) -> Bars:
        """``bars[name] = 0.6`` lights that share, from 0 to 1, of an ordered group."""
        return Bars(self.internals)

    def batch(self) -> AbstractContextManager[None]:
        """Make several changes in one update. If the block raises, none of them is made.

        Other threads and the marquee wait meanwhile. Other asyncio tasks are no part of it.
        """
        return self.internals.batch()

    # The chip.

    def show(self) -> None:
        """Switch the display on."""
        self.internals.change(enabled=True)

    def hide(self) -> None:
        """Switch the display off. The picture is kept."""
        self.internals.change(enabled=False)

    def contrast(self, level: int) -> None:
        """Takes 0 to 255 for luma's sake. Only a chip that makes its own VLCD can act on it."""
        checks.number("contrast", level, 0, 255)
        self.internals.check_open()
        self.internals.caution("contrast has no effect, since VLCD is not made by the chip's pump")

    def suspend(self) -> None:
        """Go to the lowest power. Drawing and settings take effect at `resume`."""
        self.internals.update(lambda state: state._replace(suspended=True), is_frame=False)

    def resume(self) -> None:
        """Start the chip again after `suspend`, with the latest picture and settings."""
        self.internals.update(lambda state: state._replace(suspended=False), is_frame=False)

    def resync(self, restart: bool = True) -> None:
        """Send all settings and the picture again.

        A chip that may have been reset unnoticed, and then needs Initialize, is dark for a
        moment; so is one with a ``reset_pin``. ``restart=False`` leaves both out, and never
        flashes.
        """
        restart = checks.flag("restart", restart)
        self.internals.tell(lambda driver: driver.resync(restart))

    def check(self) -> bool:
        """Test what the chip can report, and repair it. True if nothing was wrong.

        The PCA8539 and the PCF8553 family give their registers and RAM, and so show a reset. The
        PCA8536 shows a test mode, on I2C. The others show only that they answer. In a signal
        handler that has interrupted an update, the test is made later, and the result is False.
        """
        return self.internals.check()

    def command(self, *cmd: int) -> NoReturn:
        """Always raises `ArgumentError`: the library must know all that the chip was sent."""
        raise ArgumentError("raw bytes would bypass the shadow of the chip; use its settings")

    def data(self, data: object) -> NoReturn:
        """Always raises `ArgumentError`, as `command` does."""
        self.command()

    def cleanup(self) -> None:
        """Blank the display and power down, unless ``persist`` or ``share``; release the bus.

        It also runs at exit. It may be called twice, and does not raise if the chip has gone.
        After a fork, a child's call or any exit leaves the display to the processes that live on.
        """
        self.internals.close(self.persist, lambda: atexit.unregister(self.cleanup))

    if not TYPE_CHECKING:  # so that a type checker still reports what is missing

        def __getattr__(self, name: str) -> NoReturn:
            if not name.startswith("_") and not hasattr(type(self), name):
                refuse(self._variant, name)
            return object.__getattribute__(self, name)  # raises Python's own error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.cleanup()
