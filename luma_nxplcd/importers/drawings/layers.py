"""Tells the glass from what else a drawing holds: a second glass, or the device's case."""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from difflib import get_close_matches
from typing import Generic, NamedTuple, TypeVar

from ...glass.artwork.figures import bounds
from ...glass.parts import Figure
from ...wording import brief
from .document import Node
from .items import TEXTS, Item, Tag
from .outlines import figures_of

Key = TypeVar("Key", bound=Hashable)
Box = tuple[float, float, float, float]

_FEWEST_IN_A_GLASS = 5  # elements; fewer that are drawn twice are just in two parts


class Match(NamedTuple, Generic[Key]):
    """A shape of an element."""

    element: Key
    item: Item
    tag: Tag  # the one that names the element

    @property
    def groups(self) -> Sequence[Tag]:
        """Those around the element, the innermost first."""
        return self.item.tags[self.item.tags.index(self.tag) + 1 :]

    @property
    def is_hidden(self) -> bool:
        """By itself, or with a group."""
        return any(tag.is_hidden for tag in self.item.tags)


def one_glass(matches: list[Match[Key]]) -> tuple[list[Match[Key]], list[str]]:
    """Without the groups that draw the same elements again, and with a doubt if there are any."""
    groups: dict[Tag, list[Match[Key]]] = {}
    for match in reversed(matches):
        for group in reversed(match.groups):
            groups.setdefault(group, []).append(match)
    doubts = []
    # Outer groups come before inner ones. Of two that show, the first stays.
    for group in sorted(groups, key=lambda tag: not tag.is_hidden):
        if len({match.element for match in groups[group]}) < _FEWEST_IN_A_GLASS:
            continue
        inside = set(map(id, groups[group]))
        own = [match for match in matches if id(match) in inside]
        others = [match for match in matches if id(match) not in inside]
        if own and _is_another_glass(own, others):
            matches = others
            name = f" {brief(group.names[0])}" if group.names else ""
            doubts.append(
                f"The group{name} on line {group.node.line} is a second glass on the same outputs,"
                " so its digits and icons are left out. If it is yours, delete the other."
            )
    return matches, doubts


def _is_another_glass(own: Sequence[Match[Key]], others: Sequence[Match[Key]]) -> bool:
    items = {match.element: match.item for match in own}
    showing = {match.element: match.item for match in others if not match.is_hidden}
    twice = items.keys() & showing.keys()
    if all(match.is_hidden for match in own):
        return len(twice) > len(items) / 2
    most = len(items.keys() | showing.keys()) / 2
    if len(twice) <= most:
        return False
    # A layer of shadows or outlines has each element in the same place.
    boxes = ((_box_of(items[element]), _box_of(showing[element])) for element in twice)
    return sum(not _overlap(one, other) for one, other in boxes if one and other) > most


def possible_elements(
    strays: Iterable[tuple[str, Item]],
    matches: Sequence[Match[Key]],
    figures: Iterable[Figure],
    names: Collection[str],
    lacking: Sequence[str],
) -> list[str]:
    """The names of the strays that are named like the elements, or that lie among them."""
    patterns = set(map(_without_numbers, names))
    layers: set[Node] = {match.groups[0].node for match in matches if match.groups}
    glass = bounds(figures)
    items: dict[str, list[Item]] = {}
    for name, item in strays:
        items.setdefault(name, []).append(item)

    def is_among_them(name: str, item: Item) -> bool:
        place = next(n for n, tag in enumerate(item.tags) if name in tag.names)
        if not any(tag.node in layers for tag in item.tags[place + 1 : place + 2]):
            return False
        box = _box_of(item)
        return box is not None and _is_small_part_of(box, glass)

    return [
        name
        for name, own in items.items()
        if _without_numbers(name) in patterns
        or get_close_matches(name, lacking, 1, cutoff=0.75)
        or all(is_among_them(name, item) for item in own)
    ]


def _without_numbers(name: str) -> str:
    return re.sub(r"\d+", "0", name.upper())


def _box_of(item: Item) -> Box | None:
    try:
        figures = [] if item.node.tag in TEXTS else figures_of(item)
    except ValueError:  # it is refused later, if it is used
        return None
    return bounds(figures) if figures else None


def _overlap(one: Box, other: Box) -> bool:
    (left, top, right, bottom), (other_left, other_top, other_right, other_bottom) = one, other
    return left < other_right and other_left < right and top < other_bottom and other_top < bottom


def _is_small_part_of(box: Box, glass: Box) -> bool:
    def area(left: float, top: float, right: float, bottom: float) -> float:
        return (right - left) * (bottom - top)

    return _overlap(box, glass) and area(*box) < area(*glass) / 4
