"""From a drawing to the keys of a panel file."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

from ... import checks
from ...errors import PanelError, UnknownNameError
from ...glass.artwork.canvas import METADATA_KEYS, shape_keys
from ...glass.file.cells import split_cell
from ...glass.file.wiring import check_count
from ...glass.names import Names
from ...glass.parts import MAX_BACKPLANES, MAX_NAME, MAX_SIDE, Element, Figure, Point
from ...wording import brief, listing
from .document import Document
from .items import TEXTS, Item, Tag, Walker
from .layers import Match, one_glass, possible_elements
from .omissions import Omissions
from .outlines import figures_of

#: The id of a <metadata> that holds more keys, as TOML.
_METADATA_ID = "nxplcd"
MAX_CORNERS = 1_000_000
_MOST_LISTED = 8
_LAST_CHIP = 15


class Drawn(NamedTuple):
    """Keys, and what may be wrong with them."""

    keys: dict[str, Any]
    doubts: list[str]


class _Output(NamedTuple):
    chip: int
    segment: int
    backplane: int


class _Collector:
    """Gathers the figures of each element."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.figures: dict[str, list[Figure]] = {}
        self._with_text: dict[str, None] = {}
        self._corners = 0
        self._omissions = Omissions(document)

    def add(self, name: str, item: Item, tag: Tag) -> None:
        if not item.shows_as_part_of(tag):
            return
        self._omissions.add(name, item.omissions_as_part_of(tag))
        if item.node.tag in TEXTS:
            self._with_text[name] = None
            return
        try:
            figures = figures_of(item)
        except ValueError as error:
            why = str(error) or "its numbers are malformed"
            self._document.refuse(f"line {item.node.line}: cannot read {name!r} ({why}); redraw it")
        self._corners += sum(len(figure.outline) for figure in figures)
        if self._corners > MAX_CORNERS:
            self._document.refuse(f"its elements have over {MAX_CORNERS:,} corners; simplify them")
        if figures:
            self.figures.setdefault(name, []).extend(figures)

    def result(self, wanted: Iterable[str], size: Point | None) -> Drawn:
        doubts = self._omissions.doubts()
        if self._with_text:
            told = (
                f"Text is left out of {_some(self._with_text)}:"
                " outline it (in Inkscape: Path > Object to Path)."
            )
            if not self.figures:
                self._document.refuse(told)
            doubts.append(told)
        if not self.figures:
            self._document.refuse(
                f"no shape is named after an element, such as {_some(wanted)}; give each its name"
                " as its id, title or label (in Inkscape: Object > Object Properties)"
            )
        if lacking := [n for n in wanted if n not in self.figures and n not in self._with_text]:
            doubts.append(f"The drawing has no shape for {_some(lacking)}; name one after each.")
        return Drawn(shape_keys(self.figures, size), doubts)


def _some(names: Iterable[str]) -> str:
    return listing(map(brief, names), "and", most=_MOST_LISTED)


def artwork_keys(
    document: Document, elements: Sequence[Element], names: Names, size: Point | None
) -> Drawn:
    """``canvas`` and ``shapes``, for the elements of a panel."""
    collector = _Collector(document)
    by_output = {_Output(e.chip, e.output, e.backplane): n for n, e in enumerate(elements)}
    matches: list[Match[int]] = []
    strays: list[tuple[str, Item]] = []
    for item in Walker(document).items():
        by_names = [(tag, _by_name(tag, names)) for tag in item.tags]
        own = [Match(index, item, tag) for tag, index in by_names if index is not None]
        if not own:
            outputs = [(tag, _output_of(tag, document)) for tag in item.tags]
            own = [Match(by_output[out], item, tag) for tag, out in outputs if out in by_output]
        named = [tag for tag in item.tags if tag.own_names and tag.node is not document.root]
        if own:
            matches.append(own[0])
        elif named:
            strays.append((named[0].own_names[0], item))
    matches, doubts = one_glass(matches)
    for index, item, tag in matches:
        collector.add(elements[index].names[0], item, tag)
    wanted = [element.names[0] for element in elements]
    drawn = collector.result(wanted, size)
    lacking = [name for name in wanted if name not in collector.figures]
    figures = chain.from_iterable(collector.figures.values())
    if unmatched := possible_elements(strays, matches, figures, wanted, lacking):
        told = f"The glass has no element called {_some(unmatched)}, so those shapes are left out"
        drawn.doubts.append(f"{told}; correct their names if they are elements.")
    return Drawn(drawn.keys, doubts + drawn.doubts)


def _by_name(tag: Tag, names: Names) -> int | None:
    for name in tag.names:
        # The g1 that an editor calls a group is no stroke G1.
        is_deliberate = name in names.exact or name in tag.own_names
        with suppress(UnknownNameError):
            if is_deliberate and (index := names.look_up(name)) is not None:
                return index
    return None


def _output_of(tag: Tag, document: Document) -> _Output | None:
    attributes = tag.node.attributes
    if "data-seg" not in attributes and "data-com" not in attributes:
        return None
    words = [attributes.get("data-chip", "0"), *map(attributes.get, ("data-seg", "data-com"))]
    numbers = [int(word) for word in words if word and word.strip().isdecimal() and len(word) < 6]
    if len(numbers) == len(words):
        output = _Output(*numbers)
        if output.backplane < MAX_BACKPLANES and output.chip <= _LAST_CHIP:
            return output
    document.refuse(
        f"line {tag.node.line}: a shape needs both data-seg and data-com, as numbers from 0,"
        f" with at most {MAX_BACKPLANES} backplanes"
    )


def wired_keys(document: Document) -> Drawn:
    """A whole panel, from a drawing whose shapes say which outputs they are on."""
    matches: list[Match[_Output]] = []
    for item in Walker(document).items():
        for tag in item.tags:
            if output := _output_of(tag, document):
                matches.append(Match(output, item, tag))
                break
    matches, other_glasses = one_glass(matches)
    items: dict[_Output, list[tuple[Item, Tag]]] = {}
    for output, item, tag in matches:
        items.setdefault(output, []).append((item, tag))
    if not items:
        document.refuse(
            "no shape has data-seg and data-com, so it holds no wiring; add those, or name it as"
            f' artwork = "{document.path.name}" in a panel file'
        )
    check_count(len(items))
    names = _name_elements({output: [tag for _, tag in own] for output, own in items.items()})
    collector = _Collector(document)
    for output, own in items.items():
        for item, tag in own:
            collector.add(names[output][0], item, tag)

    keys = _metadata(document)
    size = checks.pair("canvas", keys["canvas"], 1, MAX_SIDE) if "canvas" in keys else None
    shapes, doubts = collector.result([own[0] for own in names.values()], size)
    return Drawn(keys | shapes | {"pins": _pins(names, document)}, other_glasses + doubts)


def _name_elements(tags: dict[_Output, list[Tag]]) -> dict[_Output, list[str]]:
    """By its shapes, unless another element's shapes have that name too; else by its outputs."""
    given: dict[_Output, list[str]] = {}
    for output, own in tags.items():
        words = [tag.own_names[0] for tag in own if tag.own_names]
        tied = (name for word in words for name in _split(word))
        given[output] = list(dict.fromkeys(tied))
    counts = Counter(name for names in given.values() for name in names)
    return {
        output: [name for name in names if counts[name] == 1] or [_default_name(output)]
        for output, names in given.items()
    }


def _split(word: str) -> Sequence[str]:
    if len(word) > MAX_NAME:
        return [part for part in word.split("/") if 0 < len(part) <= MAX_NAME]
    return [word] if word.endswith("]") else split_cell(word)  # a dot is like text[3,4]


def _default_name(output: _Output) -> str:
    chip = f"CHIP{output.chip}." if output.chip else ""
    return f"{chip}SEG{output.segment}.COM{output.backplane}"


def _pins(names: dict[_Output, list[str]], document: Document) -> dict[str, list[Any]]:
    stated = document.root.attributes.get("data-backplanes", "")
    count = 1 + max(output.backplane for output in names)
    if stated.isdecimal() and len(stated) <= 2:  # where the last ones have no element
        count = max(count, int(stated))
    pins: dict[str, list[Any]] = {}
    for (chip, segment, backplane), own in sorted(names.items()):
        row = pins.setdefault(f"{chip}:S{segment}" if chip else f"S{segment}", [""] * count)
        row[backplane] = "/".join(own) if _fit_one_cell(own) else own
    return pins


def _fit_one_cell(names: list[str]) -> bool:
    """Whether the names, as one cell of a table, would be read back as they are."""
    cell = "/".join(names)
    return len(cell) <= MAX_NAME and list(split_cell(cell)) == names


def _metadata(document: Document) -> dict[str, Any]:
    node = document.by_id.get(_METADATA_ID)
    try:
        keys = tomllib.loads(node.text) if node and node.tag == "metadata" else {}
    except (ValueError, RecursionError) as error:
        raise PanelError(
            f"{document.path}: its <metadata id={_METADATA_ID!r}> is damaged ({error}); delete that"
        ) from None
    return {key: value for key, value in keys.items() if key in METADATA_KEYS}
