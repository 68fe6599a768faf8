"""One update of ``nxplcd text``: what its values mean, and how it is shown."""

from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast

from ...device.device import Device
from ...device.indicators import as_share, is_on
from ...device.text import part_of, taking_the_part
from ...errors import ArgumentError
from ...glass.glass import Glass
from ...render.layout.digit_field import DigitField
from ...render.layout.field import Align, TextField
from ...render.layout.slots import union
from ...wording import brief

if TYPE_CHECKING:
    from decimal import Decimal

    from ...render.layout.dot_field import DotField


@dataclass
class Update:
    """What changes together. A text of None is a failed reading."""

    texts: dict[TextField, str | None] = field(default_factory=dict)
    bars: dict[str, float | None] = field(default_factory=dict)
    icons: dict[str, bool] = field(default_factory=dict)


def split_pair(word: str, names: Container[str]) -> tuple[str, str | None]:
    """NAME=VALUE, or NAME alone. A name may itself hold an equals sign."""
    name, equals, value = word.partition("=")
    return (name, value) if equals and word not in names else (word, None)


def icon_words(glass: Glass) -> set[str]:
    """All that can be switched on by name, as it is spelt."""
    return {*glass.names, *glass.labels.values(), *glass.icon_groups}


def read_share(name: str, value: str | None) -> float | None:
    """A bar's value. None is off."""
    if value == "off":
        return None
    with suppress(ValueError):
        share = float(value[:-1]) / 100 if value and value.endswith("%") else float(value or "")
        if (level := as_share(name, share)) is not None:
            return level
    raise ArgumentError(f"bar {name} needs a share: write {name}=0.75, {name}=75% or {name}=off")


def read_switch(name: str, value: str | None) -> bool:
    """An icon's value. Its name alone switches it on."""
    if value != "":
        with suppress(ArgumentError):
            return is_on(name, value or "on")
    raise ArgumentError(f"icon {name} is switched with {name}=on or {name}=off")


@dataclass
class Writer:
    """Shows updates."""

    device: Device[Any]
    align: Align | None
    interval: float
    may_scroll: bool
    decimals: int | None
    line: int | None  # with the font, for the fields that are dots
    font: Any
    blink_hz: float = 0
    _drawn: int = 0  # the bits that it has set so far

    def show(self, update: Update) -> None:
        """All of it at once, or nothing if it raises. Text that is too long starts to scroll."""
        device, scrolling = self.device, {}
        with device.batch():
            for place, text in update.texts.items():
                part = self._part(place)
                frame = part.dashes() if text is None else self.frame_for(place, text)
                if frame is None:
                    scrolling[place] = text or ""
                else:
                    self._paint(part, frame)
            for name, share in update.bars.items():
                device.bars[name] = share
            for name, on in update.icons.items():  # after the text, which clears a colon
                device.icons[name] = on
            for place, text in scrolling.items():
                self._scroll(place, text)
            if self.blink_hz:
                self._blink(update)

    def _part(self, place: TextField) -> TextField:
        return place if isinstance(place, DigitField) else part_of(place, self.line, self.font)

    def _paint(self, part: TextField, frame: int) -> None:
        change = taking_the_part(part, lambda state: state.paint(part.mask, frame))
        self.device.internals.update(change)

    def _scroll(self, place: TextField, text: str) -> None:
        """Several lines each keep their own, if the matrix has as many."""
        device, interval = self.device, max(0.001, self.interval)
        if isinstance(place, DigitField):
            return device.marquee(text, place.name, interval)
        lines = place.showable(text).split("\n")
        count = cast("DotField", place).part(None, self.font).lines
        if self.line is not None or not 1 < len(lines) <= count:
            return device.marquee(text, place.name, interval, line=self.line, font=self.font)
        for line, own in enumerate(lines + [""] * (count - len(lines))):
            part = part_of(place, line, self.font)
            if (frame := part.fit(own, self.align or "left")) is None:
                device.marquee(own, place.name, interval, line=line, font=self.font)
            else:
                self._paint(part, frame)

    def _blink(self, update: Update) -> None:
        """The whole display; or of a shared one, all that this command has set."""
        internals, hz = self.device.internals, self.blink_hz
        if not internals.is_shared:
            return self.device.blink(hz)
        self._drawn |= union(self._part(place).mask for place in update.texts)
        self._drawn |= internals.fitting.renderer.mask_of([*update.bars, *update.icons])
        mask = self._drawn
        internals.update(lambda state: state.blink(hz, mask, may_use_chip=False))

    def frame_for(self, place: TextField, text: str) -> int | None:
        """The text, rounded if it is a number. None if it scrolls. Raises `ArgumentError`."""
        place = self._part(place)
        if self.decimals is not None and (number := _as_number(text)) is not None:
            return place.number(number, self.decimals, self.align or "right").frame
        frame = place.fit(text, self.align or "left")
        if frame is not None or self.may_scroll:
            return frame
        with suppress(ArgumentError):
            return place.render(_as_number(text), self.align or "left")
        raise ArgumentError(f"{brief(text)} {place.misfit(text, 'add --scroll')}")


def _as_number(text: str) -> "Decimal | None":
    from decimal import Decimal, InvalidOperation

    with suppress(InvalidOperation):
        if (number := Decimal(text)).is_finite():
            return number
    return None
