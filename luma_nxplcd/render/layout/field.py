"""What digits and dot matrices have in common as places for text."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Sequence
from typing import Literal, NamedTuple

from ...errors import ArgumentError
from ...wording import brief
from ..fonts.glyphs import showable_text
from .digits import Digits
from .numbers import Number, as_number, forms

Align = Literal["left", "center", "right"]

FieldKey = str | int | Sequence[int] | Digits | None  # a name, an index, a part, or the first

ALIGNMENTS = ("left", "center", "right")
MARQUEE_GAP = 3  # blank characters between the end of a text and its next start


class Scroll(NamedTuple):
    """One round of a marquee."""

    steps: int
    frame_at: Callable[[int], int]
    rest: int  # the frame to leave when it stops: as much of the start as is true
    track: int  # the bits that its characters pass through


class ShownNumber(NamedTuple):
    """A number that fits."""

    frame: int
    decimals: int  # that are left


class TextField(ABC):
    """A place for text. It gives frames in which only its own bits may be set."""

    name: str
    mask: int  # all its bits
    capacity: int  # in characters
    lines = 1
    known: Container[str]  # the characters that it has glyphs for

    def render(self, value: object, align: Align) -> int:
        """The frame for text, or for a number rounded to fit. Raises `ArgumentError`."""
        if not isinstance(value, str):
            number = as_number(value, "write takes text or a number")
            return self.number(number, None, align).frame
        frame = self.fit(value, align)
        if frame is None:
            raise ArgumentError(f"{brief(value)} {self.misfit(value)}")
        return frame

    def number(self, number: Number, decimals: int | None, align: Align) -> ShownNumber:
        """In the first of its `forms` that fits. Raises `ArgumentError`."""
        text = None
        for text in forms(number, decimals, self.capacity):
            if (frame := self._fit(text, align, is_number=True)) is not None:
                return ShownNumber(frame, decimals=len(text.partition(".")[2]))
        if text and (obstacle := self._obstacle(text)):
            raise ArgumentError(f"the number is too large for field {self.name!r}: {obstacle}")
        raise ArgumentError(
            f"the number is too large for the {self.capacity} places of field {self.name!r};"
            " scale it, or scroll it as text with marquee()"
        )

    def dashes(self) -> int:
        """The frame for a failed reading: a dash in each place that can show one."""
        frames = (self.fit("-" * count, "right") for count in range(self.capacity, 0, -1))
        return next(filter(None, frames), 0)

    def misfit(self, text: str, scroll: str = "scroll it with marquee()") -> str:
        """Why `fit` refused, and what to do."""
        text = self.showable(text)
        if obstacle := self._obstacle(text):
            return f"cannot be shown on field {self.name!r}: {obstacle}"
        return f"does not fit {self._lack_of_room(text)}; shorten it, or {scroll}"

    def _lack_of_room(self, text: str) -> str:
        return f"the {self.capacity} places of field {self.name!r}"

    def fit(self, text: str, align: Align) -> int | None:
        """The frame for this text, if it can be shown."""
        return self._fit(self.showable(text), align)

    def fit_start(self, text: str, is_number: bool = False) -> int | None:
        """As `fit`, at the left, for the start of a longer text that is `showable`."""
        return self._fit(text.rstrip(), "left", is_number)

    @abstractmethod
    def room_for(self, text: str) -> int:
        """How many of its characters `fit_start` takes."""

    def scroll(self, text: str, step: int | None = None) -> Scroll:
        """The text as a marquee. On dots, it may move by ``step`` pixels and not by characters."""
        return self._scroll(self.showable(text), step)

    def showable(self, text: str) -> str:
        """The nearest text that it has the glyphs and marks for."""
        return showable_text(text, self.known)

    def _obstacle(self, text: str) -> str | None:
        """What keeps a text off the field, if that is something other than its length."""
        return None

    @abstractmethod
    def _fit(self, text: str, align: Align, is_number: bool = False) -> int | None: ...

    @abstractmethod
    def _scroll(self, text: str, step: int | None) -> Scroll: ...
