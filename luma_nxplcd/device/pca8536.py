"""The PCA8536: GPO pins, PWM and backlights."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from PIL import ImageColor

from .. import checks
from ..chips.pca8536 import CHANNELS, FULL, Clock, Inversion, OutputUse, Pca8536
from ..chips.variants import VARIANTS
from ..driver.pins import Pin
from ..errors import ArgumentError
from ..panel.panel import PanelSource
from ..render.views.canvas import ViewName
from .device import Device
from .options import Rotate
from .pcf8545 import pcf8545
from .setting import Setting


class pca8536(pcf8545):
    """The PCA8536: 44 segments in 1:4, 42 in 1:6 or 40 in 1:8, on I2C or SPI.

    S0 to S5 can be general-purpose or PWM outputs instead; they are then channels 0 to 5.
    Each keyword from ``frame_rate`` on is a property too, which says what it means.
    The other keywords and members are those of `Device`.

    A backlight flickers if ``pwm_rate`` is near a multiple of the frame rate, so a rate within 50
    Hz of one logs a warning. An external clock of 9600 Hz fixes the frame rate at 200 Hz.

    While the device is suspended, PWM outputs are low and GPO outputs keep their level. `resume`
    and `resync` take both kinds low, and blank the glass, for about 30 ms. Clean-up leaves them
    low, unless ``persist`` is set.
    """

    _variant = VARIANTS["pca8536"]
    _brightness = 0.0  # as it was last set

    outputs = Setting[Mapping[int, OutputUse]](
        'The use of each of S0 to S5, such as {0: "pwm", 3: "gpo"}.', fixed=True
    )
    pwm_rate = Setting[float | None](
        "In Hz, from 60 to 300. By default, the rate that is furthest from flicker.",
        actual="actual_pwm_rate",
    )
    pwm_invert = Setting[bool]("The pulses end together and start apart.")

    def __init__(
        self,
        serial_interface: object = None,
        *,
        panel: PanelSource | None = None,
        view: ViewName | None = None,
        mux: Literal[4, 6, 8] | None = None,
        bias: Literal[2, 3, 4] | None = None,
        width: int | None = None,
        height: int | None = None,
        rotate: Rotate = 0,
        fit: Sequence[int] | None = None,
        keep_aspect: bool = False,
        fonts: Sequence[object] = (),
        persist: bool = False,
        share: bool = False,
        double_buffer: bool = True,
        retries: int = 2,
        reset_pin: Pin | None = None,
        frame_rate: float = 200,
        inversion: Inversion = "line",
        clock: Clock = "internal",
        swap_backplanes: bool = False,
        outputs: Mapping[int, OutputUse] | None = None,
        pwm_rate: float | None = None,
        pwm_invert: bool = False,
    ) -> None:
        outputs = {} if outputs is None else outputs
        Device.__init__(**locals())

    def pwm(self, channel: int, duty: float) -> None:
        """Set the share of time, 0 to 1, for which a PWM output is high.

        :raises ArgumentError: if ``outputs`` does not make the channel a PWM output.
        """
        self._set_levels("pwm", {channel: round(FULL * checks.number("duty", duty, 0, 1))})

    def gpo(self, channel: int, level: bool) -> None:
        """Set a general-purpose output high or low.

        :raises ArgumentError: if ``outputs`` does not make the channel one.
        """
        self._set_levels("gpo", {channel: FULL if checks.flag("level", level) else 0})

    def rgb(self, cluster: int, colour: str | Sequence[int]) -> None:
        """Give channels 0 to 2 (cluster 0) or 3 to 5 (cluster 1) a PIL colour.

        :param colour: a name such as "orange", or red, green and blue from 0 to 255.
        :raises ArgumentError: if the three are not PWM outputs.
        """
        first = 3 * checks.whole("cluster", cluster, 0, 1)
        try:
            parts = ImageColor.getrgb(colour) if isinstance(colour, str) else tuple(colour)
        except (ValueError, TypeError):
            parts = ()
        if len(parts) not in (3, 4):
            raise ArgumentError(f"{colour!r} is not a colour; try 'orange' or (255, 165, 0)")
        # Halving, with ties to even, gives the values of table 35; but 255 is fully on.
        levels = [round(checks.number("a colour part", part, 0, 255) / 2) for part in parts[:3]]

        def set_colour(chip: Pca8536) -> Pca8536:
            tint = (*chip.tint[:first], *levels, *chip.tint[first + 3 :])
            return _with_levels(chip, "pwm", dict(enumerate(levels, first))).changed(tint=tint)

        self._change_chip(set_colour)

    @property
    def brightness(self) -> float:
        """Of the backlight, from 0 to 1. All PWM outputs dim, keeping the colour from `rgb`.

        An output gives about 1 mA, and may go as high as VLCD. So each LED needs a transistor.

        :raises ArgumentError: when it is set, if there is no PWM output.
        """
        chip = self.internals.chip
        channels = chip.channels("pwm")
        if channels and _dimmed(chip, self._brightness).levels == chip.levels:
            return self._brightness  # not rounded, or a fade in small steps would stall
        full = max((chip.tint[channel] for channel in channels), default=0) or FULL
        return min(1.0, max((chip.levels[channel] for channel in channels), default=0) / full)

    @brightness.setter
    def brightness(self, share: float) -> None:
        self._dim(checks.number("brightness", share, 0, 1))

    def backlight(self, value: bool | float) -> None:
        """As in luma.lcd: on, off, or 0 to 100 %.

        Beware: 1 counts as True, and is full. So a fade would flash; use `brightness` for that.

        :raises ArgumentError: if there is no PWM output.
        """
        share = value if value in (False, True) else checks.number("backlight", value, 0, 100) / 100
        self._dim(share)

    def _dim(self, share: float) -> None:
        self._brightness = float(share)
        self._change_chip(lambda chip: _dimmed(chip, share))

    def _set_levels(self, use: str, levels: Mapping[int, int]) -> None:
        self._change_chip(lambda chip: _with_levels(chip, use, levels))

    def _change_chip(self, change: Callable[[Pca8536], Pca8536]) -> None:
        """From its levels at the time, which a sharing program may have set."""
        self.internals.update(lambda state: state._replace(chip=change(state.chip)), is_frame=False)


def _dimmed(chip: Pca8536, share: float) -> Pca8536:
    channels = chip.channels("pwm") or [0]  # with none, the error is about channel 0
    tint = {channel: chip.tint[channel] for channel in channels}
    if not any(tint.values()):  # black has no colour to keep
        tint = dict.fromkeys(tint, FULL)
    return _with_levels(chip, "pwm", {n: round(level * share) for n, level in tint.items()})


def _with_levels(chip: Pca8536, use: str, levels: Mapping[int, int]) -> Pca8536:
    merged = list(chip.levels)
    for channel, level in levels.items():
        checks.whole("channel", channel, 0, CHANNELS - 1)
        if channel not in chip.channels(use):
            raise ArgumentError(
                f"channel {channel} is not a {use.upper()} output;"
                f" open the device with outputs={dict.fromkeys(levels, use)}"
            )
        merged[channel] = level
    return chip.changed(levels=checks.plain(tuple(merged)))
