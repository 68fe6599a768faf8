"""``device.icons`` and ``device.bars``."""

from typing import Any

from .. import checks
from ..errors import ArgumentError
from ..glass.names import find_name
from ..render.indicators import BarsInFrame, IconsInFrame
from ..render.layout.numbers import is_failed_reading
from ..render.layout.slots import union
from ..wording import brief, listing
from .controller import Controller

_SWITCH_WORDS = {"on": True, "1": True, "true": True, "off": False, "0": False, "false": False}


def is_on(name: str, value: object) -> bool:
    """What a value means for an icon. Text counts by what it says, and empty text or NaN is off.

    On is "on", "1" or "true". Off is "off", "0" or "false". Other text is an error.
    """
    if isinstance(value, bytes | bytearray):  # as MQTT gives it
        value = value.decode(errors="replace")
    if not isinstance(value, str) or not value:
        return not is_failed_reading(value) and bool(value)
    word = value.strip().lower()
    if word not in _SWITCH_WORDS:
        raise ArgumentError(
            f"icon {name!r} is switched with {listing(_SWITCH_WORDS)}, not {brief(value)}"
        )
    return _SWITCH_WORDS[word]


def as_share(name: str, value: object) -> float | None:
    """What a value means for a bar: from 0 to 1, or None for a failed reading."""
    if is_failed_reading(value):
        return None
    share = checks.plain(value)
    if isinstance(share, float) and not 0 <= share <= 1:
        share = round(share, 6)  # a sum of floats may miss an end by a hair
    return checks.number(f"bars[{name!r}]", share, 0, 1)


class Icons(IconsInFrame):
    """Whether each element is on. Any element can be set; iterating gives the icons."""

    def __init__(self, controller: Controller[Any]) -> None:
        super().__init__(controller.fitting.renderer, lambda: controller.picture)
        self._controller = controller

    def __setitem__(self, name: str, on: object) -> None:
        mask = self._renderer.mask_of_icon(name)
        self._controller.switch(mask, mask if is_on(name, on) else 0)


class Bars(BarsInFrame):
    """The share of each bar that is on, from 0 to 1."""

    def __init__(self, controller: Controller[Any]) -> None:
        super().__init__(controller.fitting.renderer, lambda: controller.picture)
        self._controller = controller

    def __setitem__(self, name: str, share: float | None) -> None:
        """The bar's outline, if it has one, lights at any share. None or NaN switches all off."""
        cells = self._cells(name)
        outline = self._renderer.glass.outlines.get(find_name("bar", name, self._bars))
        always = 0 if outline is None else self._renderer.masks[outline]
        bits = 0
        if (level := as_share(name, share)) is not None:
            bits = union(cells[: int(level * len(cells) + 0.5)]) | always
        self._controller.switch(union(cells) | always, bits)
