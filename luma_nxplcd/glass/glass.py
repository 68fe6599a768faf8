"""A piece of glass and its wiring."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ..errors import UnknownNameError
from ..lazy import cached_property
from ..wording import brief, closest, listing
from .names import Names
from .parts import Area, Element, Field, Glyphs, Part, Point, Shape


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Glass:
    """Everything here was stated or settled by a reader. Numbers are indexes into `elements`."""

    name: str
    origin: str  # the built-in name or the file, for errors
    lines: Mapping[str, int]  # the line of each pin in that file, where it is known
    source: str
    notes: str
    threshold: float | None  # in volts

    elements: Sequence[Element]
    mux: int  # the number of backplanes
    index: Names

    fields: Mapping[str, Field]
    areas: Mapping[str, Area]
    bars: Mapping[str, Sequence[int]]  # in filling order
    outlines: Mapping[str, int]  # of the bars that have one
    labels: Mapping[int, str]  # the captions of icons
    icon_groups: Mapping[str, Part]  # the icons that are lists of elements
    shapes: Mapping[int, Shape]
    canvas: Point | None  # its size, if the shapes are a drawing of the whole glass
    font: str | None  # for the areas: a built-in name or a path
    glyphs: Glyphs  # those that differ from the built-in tables

    @property
    def names(self) -> tuple[str, ...]:
        """Every name of every element."""
        return tuple(self.index.exact)

    @cached_property
    def dots(self) -> frozenset[int]:
        """The elements of all dot matrices."""
        return frozenset(dot for area in self.areas.values() for dot in area.dots.values())

    @property
    def is_matrix(self) -> bool:
        """Whether it has nothing but dots."""
        return len(self.dots) == len(self.elements)

    @cached_property
    def icons(self) -> list[int]:
        """The elements that belong to no field, matrix or bar."""
        taken = set(self.dots).union(*self.bars.values())
        taken.update(*(field.elements for field in self.fields.values()))
        return [index for index in range(len(self.elements)) if index not in taken]

    @cached_property
    def groups(self) -> dict[str, Collection[int]]:
        """The elements of each field, matrix and bar."""
        groups: dict[str, Collection[int]] = {}
        for name, cells in self.bars.items():
            groups[name] = [*cells, self.outlines[name]] if name in self.outlines else cells
        groups |= {name: list(area.dots.values()) for name, area in self.areas.items()}
        return groups | {name: field.elements for name, field in self.fields.items()}

    @cached_property
    def icon_names(self) -> list[str]:
        """A name for each icon."""
        grouped = set().union(*self.icon_groups.values())
        single = (self.elements[index].names[0] for index in self.icons if index not in grouped)
        return [*single, *self.icon_groups]

    def find_part(self, name: object) -> Part:
        """An icon that is a list of elements, or else any one element."""
        is_element = isinstance(name, str) and name in self.index.exact
        for own, part in self.icon_groups.items():
            if own == name or (own.casefold() == str(name).casefold() and not is_element):
                return part
        index = self.index.look_up(name)
        if index is None:
            raise self._unknown(name, self._icon_titles(), "icons")
        return (index,)

    def find(self, name: object) -> int:
        """An element's index. The error for an unknown name offers icons before all else."""
        index = self.index.look_up(name)
        if index is None:
            elements = {word: self.title(n) for word, n in self.index.exact.items()}
            raise self._unknown(name, self._icon_titles() | elements, "elements")
        return index

    def title(self, index: int) -> str:
        """An element as people know it: "°C (S9)", or only its name if it has no caption."""
        name = self.elements[index].names[0]
        caption = self.labels.get(index) or name
        return name if caption == name else f"{caption} ({name})"

    def _icon_titles(self) -> dict[str, str]:
        """The title for each word that finds an icon. Those with a caption come first."""
        titles = {self.labels[n]: self.title(n) for n in self.icons if self.labels.get(n)}
        titles |= {name: name for name in self.icon_groups}
        return titles | {word: self.title(n) for n in self.icons for word in self.elements[n].names}

    @staticmethod
    def _unknown(name: object, titles: Mapping[str, str], kind: str) -> UnknownNameError:
        if near := closest(name, titles):
            advice = f"did you mean {titles[near]}?"
        elif titles:
            advice = f"its {kind} are {listing(dict.fromkeys(titles.values()), 'and', most=24)}"
        else:
            advice = f"it has no {kind}"
        return UnknownNameError(f"the glass has no element {brief(name)}; {advice}")

    def where(self, index: int) -> str:
        """An element's place in the user's file, for errors."""
        element = self.elements[index]
        line = f", line {self.lines[element.pin]}" if element.pin in self.lines else ""
        return f"{self.origin}{line}: {element.names[0]!r} (pin {element.pin})"


def chips_of(glass: Glass | None) -> int:
    """How many chips a glass needs. With no glass, one."""
    return 1 + max(element.chip for element in glass.elements) if glass else 1
