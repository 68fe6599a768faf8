"""A glass whose elements have been given their bits: names, fields and fonts."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import TYPE_CHECKING, Any, cast

from .. import checks
from ..errors import ArgumentError, PanelError, UnknownNameError
from ..glass.glass import Glass
from ..glass.names import find_name
from ..lazy import cached_property, delaying_forks
from .layout.digit_field import DigitField
from .layout.digits import Digits, each_of, is_a_part
from .layout.field import TextField
from .layout.slots import mask_of_part, union
from .pixels.turning import UPSIDE_DOWN

# Fonts and dots are imported where they are used: text on digits, a cron job's work, needs neither.
if TYPE_CHECKING:
    from .fonts.bitmap_font import BitmapFont, DrawnFont
    from .layout.dot_field import DotField

COLON = "colon"  # finds the first field's colons, unless an element has that name


class Renderer:
    """Turns names and text into frames for one glass.

    ``bits`` has the number of each element's bit in a frame; by default, the element's index.
    """

    def __init__(self, glass: Glass, bits: Sequence[int] | None = None, rotate: int = 0) -> None:
        self.glass = glass
        self.bits = range(len(glass.elements)) if bits is None else bits
        #: Each element as a frame in which it alone is lit.
        self.masks = [1 << bit for bit in self.bits]
        self.rotate = rotate
        self._own_font: BitmapFont | None = None
        if glass.font is not None:
            from .fonts.bitmap_font import load_font

            self._own_font = load_font(glass.font)
        self._fields: dict[str | Digits, TextField] = {}
        self._fonts: dict[tuple[str | None, int], DrawnFont] = {}

    # Names.

    def mask_of(self, names: Iterable[Any] | str) -> int:
        """The bits of these elements, parts and boxes; or of one of them.

        The name of a field or a bar stands for all of its own, unless an icon has it too.
        """
        return union(self._mask_of_group(name) for name in each_of(names))

    def blinking_mask(self, names: Iterable[Any] | str) -> int:
        """As `mask_of`, but a name that an icon shares with a bar stands for both."""
        names, bars = each_of(names), self.glass.bars
        shared = [bar for bar in bars if bar.lower() in [str(name).lower() for name in names]]
        return self.mask_of(names) | union(mask_of_part(bars[bar], self.masks) for bar in shared)

    def _mask_of_group(self, name: Any) -> int:
        if is_a_part(name):
            return self.field(name).mask
        groups = self.glass.groups
        try:
            return self.mask_of_icon(name)
        except UnknownNameError:
            is_group = str(name).lower() in map(str.lower, groups)
            if str(name).lower() == COLON and not is_group:
                raise
        if is_group:
            return union(self.masks[index] for index in groups[find_name("field", name, groups)])
        return self.masks[self.glass.find(name)]  # whose error offers strokes as well as icons

    def mask_of_icon(self, name: str) -> int:
        """The bits of one element or icon; or for "colon", those of the first field's colons."""
        try:
            return mask_of_part(self.glass.find_part(name), self.masks)
        except UnknownNameError:
            if str(name).lower() != COLON:
                raise
        digits = next(iter(self.glass.fields.values())).digits if self.glass.fields else []
        colons = union(mask_of_part(digit.marks.get(":", ()), self.masks) for digit in digits)
        if not colons:
            raise UnknownNameError(
                f"the first field of {self.glass.origin} has no colon; name a point or an icon"
                " instead, from: nxplcd panel show"
            )
        return colons

    def names_in(self, frame: int) -> frozenset[str]:
        """The names of the elements that a frame lights."""
        elements = zip(self.glass.elements, self.masks, strict=True)
        return frozenset(name for element, bit in elements if frame & bit for name in element.names)

    def lit_in(self, frame: int) -> bytes:
        """A 0 or 1 for each element."""
        return bytes(bool(frame & mask) for mask in self.masks)

    # Text.

    def field(self, key: object) -> TextField:
        """A field of digits or a matrix area, by name or number; or a box. By default the first."""
        if isinstance(key, str) and key in self._fields:
            return self._fields[key]
        if isinstance(key, Digits):
            return self._part(key)
        if isinstance(key, tuple | list):
            if not self.glass.areas:
                raise ArgumentError(
                    f"a box is for a dot matrix, and {self.glass.origin} has none; for some of its"
                    " digits, use device.digits()[0:2]"
                )
            return cast("DotField", self.field(next(iter(self.glass.areas)))).box(key)
        names = [*self.glass.fields, *self.glass.areas]
        if not names:
            raise PanelError(f"{self.glass.origin} has no digits; light its elements by name")
        if key is None or checks.is_among(key, range(len(names))):
            name = names[checks.plain(key) or 0]
        else:
            name = find_name("field", key, names)
        if name not in self._fields:
            is_digits = name in self.glass.fields
            self._fields[name] = self.digit_field(name) if is_digits else self._dot_field(name)
        return self._fields[name]

    def _part(self, digits: Digits) -> TextField:
        if digits not in self._fields:
            whole = self.field(digits.field)
            if not isinstance(whole, DigitField) or digits.places.stop > whole.capacity:
                raise ArgumentError(f"those are no digits of {self.glass.origin}; use its digits()")
            upside_down = self.rotate == UPSIDE_DOWN
            part = DigitField(self.glass, whole.name, self.masks, upside_down, digits.places)
            self._fields[digits] = part
        return self._fields[digits]

    def frame_of(self, lit: bytes) -> int:
        """The reverse of `lit_in`."""
        return union(compress(self.masks, lit))

    @delaying_forks
    def _dot_field(self, name: str) -> TextField:
        from .layout.dot_field import make_dot_field

        area = self.glass.areas[name]
        bits = {pixel: self.bits[index] for pixel, index in area.dots.items()}
        return make_dot_field(name, area.size, bits, area.pitch, self._own_font, self.rotate)

    def digit_fields(self) -> list[DigitField]:
        """All but those whose letters are not explained."""
        return [self.digit_field(name) for name, field in self.glass.fields.items() if field.digits]

    def digit_field(self, name: str) -> DigitField:
        """By its exact name. Raises `PanelError` if its letters are not explained."""
        field = self.glass.fields[name]
        if not field.digits:
            raise PanelError(
                f"{self.glass.origin} has {field.needs}, in a panel file (nxplcd panel import"
                " writes one) or in Panel(glass=...)"
            )
        return DigitField(self.glass, name, self.masks, self.rotate == UPSIDE_DOWN)

    # Fonts.

    def font(self, view: str | None, height: int) -> "DrawnFont":
        """A PIL font for a canvas of this height, in a view or, with None, in none."""
        if view == "glass" and self.glass.fields:
            return self._glass_font
        if (view, height) not in self._fonts:
            self._fonts[view, height] = self._dot_font(view, height)
        return self._fonts[view, height]

    @delaying_forks
    def _dot_font(self, view: str | None, height: int) -> "DrawnFont":
        from .fonts.bitmap_font import CanvasFont, load_font
        from .fonts.dot_font import name_of_font_for

        font = self._own_font or load_font(name_of_font_for(height))
        return font if view is None else CanvasFont(font.typeface)

    @cached_property
    def _glass_font(self) -> "DrawnFont":
        from .layout.glass_font import GlassFont

        first = self.digit_field(next(iter(self.glass.fields)))
        return GlassFont(self.glass, first, self.masks, self.rotate)
