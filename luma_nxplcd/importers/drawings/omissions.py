"""What a browser draws and we do not. In an element, each is a doubt."""

import re
from collections.abc import Iterable, Iterator

from ...wording import brief, listing
from .document import Document, Node
from .placing import is_flat
from .styles import UNSURE_RULE, Style, is_painted, linked_id

_EFFECTS = ("mask", "filter", "translate", "rotate", "scale", "offset-path", "d")
_MARKERS = ("marker", "marker-start", "marker-mid", "marker-end")
_WITH_CORNERS = ("path", "line", "polyline", "polygon")
_MOST_LISTED = 8


class Omissions:
    """Gathers them, for one doubt."""

    def __init__(self, document: Document) -> None:
        self._has_imports = any("@import" in n.text for n in document.nodes if n.tag == "style")
        self._kinds: dict[str, None] = {}
        self._elements: dict[str, None] = {}

    def add(self, element: str, kinds: Iterable[str]) -> None:
        for kind in kinds:
            self._kinds[kind] = self._elements[element] = None

    def doubts(self) -> list[str]:
        doubts = []
        if self._kinds:
            elements = listing(map(brief, self._elements), "and", most=_MOST_LISTED)
            doubts.append(
                f"A browser may draw {elements} differently, since this is not read:"
                f" {listing(self._kinds, 'and')}. Check the picture, or redraw with plain paths."
            )
        if self._has_imports:
            doubts.append("The style sheet of an @import is not read; copy its rules in.")
        return doubts


def omissions_of(node: Node, style: Style, document: Document) -> tuple[str, ...]:
    """Those that change the look of all that is in it."""
    found = [name for name in _EFFECTS if style.get(name, "none") != "none"]
    if UNSURE_RULE in style:
        found.append(style[UNSURE_RULE])
    if not is_flat(style.get("transform", "")):
        found.append("transform")
    if style.get("transform-box", "view-box") not in ("view-box", "fill-box"):
        found.append("transform-box")
    if style.get("clip-path", "none") != "none" and not _is_plain_clip(style, document):
        found.append("clip-path")
    if any("calc(" in value or "var(" in value for value in style.values()):
        found.append("calc() or var()")
    if "font-size" in style and any(
        re.search(r"\de[mx]\b", value) for name, value in style.items() if name != "font-size"
    ):
        found.append("font-size")
    if node.tag in (*_WITH_CORNERS, "rect", "circle", "ellipse"):
        found += _in_paint(node, style, document)
    return tuple(found)


def _is_plain_clip(style: Style, document: Document) -> bool:
    """Made of shapes, and not clipped itself."""
    clip = document.by_id.get(linked_id(style["clip-path"]) or "")
    if not clip or clip.tag != "clipPath":
        return False
    return not any(
        node.tag == "text"
        or "clip-path" in node.attributes
        or "clip-path" in node.attributes.get("style", "")
        for node in (clip, *clip.children)
    )


def _in_paint(node: Node, style: Style, document: Document) -> Iterator[str]:
    for part in ("fill", "stroke"):
        if is_painted(style, part) and style.get(part, "").startswith(("url(", "context-")):
            source = document.by_id.get(linked_id(style[part]) or "")
            if not source or not source.tag.endswith("Gradient"):
                yield f"a pattern or other source for the {part}"
    if is_painted(style, "stroke"):
        if re.search("[1-9]", style.get("stroke-dasharray", "")):
            yield "stroke-dasharray"
        if style.get("vector-effect", "none") != "none":
            yield "vector-effect"
    if node.tag in _WITH_CORNERS and any(style.get(name, "none") != "none" for name in _MARKERS):
        yield "marker"


def omissions_inside(node: Node, document: Document) -> tuple[str, ...]:
    """Those among its children, which matter only if it is an element or a part of one."""
    found = []
    for child in node.children:
        if child.tag in ("image", "foreignObject"):
            found.append(child.tag)
        elif child.tag == "use" and not document.original_of(child):
            found.append("a clone of what is not in the file")
    return tuple(found)
