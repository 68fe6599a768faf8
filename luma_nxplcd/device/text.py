"""Text, numbers and marquees, as changes to a device's state."""

import math
import time
from typing import TYPE_CHECKING, Any

from .. import checks
from ..errors import ArgumentError
from ..render.fonts.glyphs import PLACEHOLDER, nearest_character
from ..render.layout.field import Align, Scroll, TextField
from ..render.layout.numbers import as_number, is_failed_reading, own_decimals, roundings
from ..render.layout.overflow import fit_or_shorten
from ..wording import listing
from .motion import Marquee, MarqueeRequest
from .state import Change, State

if TYPE_CHECKING:
    from ..render.layout.digit_field import DigitField
    from ..render.layout.dot_field import DotField

MOST_DECIMALS = 100


def show_number(
    field: TextField, value: object, decimals: int | None, shorten: bool
) -> Change[Any]:
    """Right-aligned. Without ``decimals``, the field keeps those that it has been showing."""
    if decimals is not None:
        decimals = checks.whole("decimals", decimals, 0, MOST_DECIMALS)
    shorten = checks.flag("shorten", shorten)
    if is_failed_reading(value) or (shorten and _is_too_large(field, value)):
        dashes = field.dashes()
        return lambda state: state.paint(field.mask, dashes)._replace(decimals=state.decimals)
    number = as_number(value, "number takes a number, or None")

    def show(state: State[Any]) -> State[Any]:
        kept = state.decimals.get(field.mask) if decimals is None else decimals
        state = state.paint(field.mask, field.number(number, kept, "right").frame)
        if kept is None:
            kept = own_decimals(number) or None  # so that 21.5 after 21 is not rounded
        if kept is None:
            return state
        return state._replace(decimals={**state.decimals, field.mask: kept})

    return show


def _is_too_large(field: TextField, value: object) -> bool:
    """Whether it is a number of which not even the whole part fits."""
    number = checks.plain(value)
    if isinstance(number, bool) or not isinstance(number, int | float):
        return False
    return not any(field.fit(text, "right") for text in roundings(number, 0, field.capacity))


def show_text(
    field: TextField, text: object, align: Align, *, wrap: bool, invert: bool, shorten: bool
) -> Change[Any]:
    """Text, or a number rounded to fit."""
    shorten = checks.flag("shorten", shorten)
    if checks.flag("wrap", wrap) | checks.flag("invert", invert):
        dots = as_dots(field, "wrap and invert are")
        if wrap and isinstance(text, str):
            lines, last = dots.wrapped(text), dots.lines - 1
            if shorten and len(lines) > dots.lines:  # so that no number is cut unseen
                lines[last:] = [" ".join(lines[last:])]
            text = "\n".join(lines)
    if shorten and isinstance(text, str):
        bits = fit_or_shorten(field, text, align)
    elif shorten and _is_too_large(field, text):
        bits = field.dashes()
    else:
        bits = field.render(text, align)
    bits ^= field.mask if invert else 0
    return lambda state: state.paint(field.mask, bits)


def lacking_glyphs(field: TextField, text: object) -> str | None:
    """A warning, if the font has nothing near some of the characters."""
    characters = dict.fromkeys(text if isinstance(text, str) else "")
    known = field.known
    lacking = [
        character
        for character in characters
        if character != "\n"
        and any(nearest_character(c, known) == PLACEHOLDER for c in field.showable(character))
    ]
    if not lacking:
        return None
    return f"the font lacks {listing(map(repr, lacking), 'and')}, so blocks stand in; use another"


def part_of(field: TextField, line: int | None, font: object) -> TextField:
    """The field; or of a dot matrix, one line or another font."""
    if line is None and font is None:
        return field
    return as_dots(field, "line and font are").part(line, font)


def taking_the_part(field: TextField, change: Change[Any]) -> Change[Any]:
    """The change, after ending any marquee that keeps that part."""
    return lambda state: change(state.without_marquees(field.mask))


def as_dots(field: TextField, subject: str) -> "DotField":
    """Raises `ArgumentError` for digits."""
    from ..render.layout.dot_field import DotField

    if not isinstance(field, DotField):
        raise ArgumentError(
            f"{subject} for a dot matrix, and field {field.name!r} has digits; leave that out"
        )
    return field


def as_digits(field: TextField, subject: str) -> "DigitField":
    """Raises `ArgumentError` for dots."""
    from ..render.layout.digit_field import DigitField

    if not isinstance(field, DigitField):
        raise ArgumentError(
            f"{subject} is for digits, and field {field.name!r} has dots; use a box"
        )
    return field


def make_marquee(
    field: TextField, request: MarqueeRequest, interval: float, keeps_its_part: bool
) -> Marquee:
    """Text that fits stands still."""
    step = None if request.step is None else as_dots(field, "step is").check_step(request.step)
    still = field.fit(request.text, request.align)
    if still is None:
        scroll = field.scroll(request.text, step)
    else:
        scroll = Scroll(steps=0, frame_at=lambda step: still, rest=still, track=field.mask)
    if request.invert:
        lit, plain = as_dots(field, "invert is").mask, scroll.frame_at
        scroll = scroll._replace(frame_at=lambda step: plain(step) ^ lit, rest=scroll.rest ^ lit)
    last_step = scroll.steps if request.once or not scroll.steps else math.inf
    due = time.monotonic() + request.pause + interval
    return Marquee(request, field.mask, scroll, keeps_its_part, last_step, interval, due)
