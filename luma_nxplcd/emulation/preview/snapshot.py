"""A glass at one moment."""

from typing import NamedTuple

from ...glass.glass import Glass


class Snapshot(NamedTuple):
    """All that a picture needs."""

    glass: Glass
    lit: bytes  # 0 or 1 for each element
    backlight: tuple[float, ...] | None = None  # red, green and blue, 0 to 1

    @classmethod
    def all_lit(cls, glass: Glass) -> "Snapshot":
        """With every element on."""
        return cls(glass, b"\1" * len(glass.elements))

    @property
    def names(self) -> frozenset[str]:
        """Those of the elements that are on."""
        elements = zip(self.glass.elements, self.lit, strict=True)
        return frozenset(name for element, on in elements if on for name in element.names)


#: Glasses that are shown together, one above the other.
Scene = tuple[Snapshot, ...]
