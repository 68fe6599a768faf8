"""Walks a drawing's groups and clones, and finds what each shape is called."""

import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any, NamedTuple

from ...storage.extras import require
from .document import MAX_DEPTH, MAX_NODES, Document, Node
from .styles import Style, StyleSheet

SHAPES = ("path", "rect", "circle", "ellipse", "polygon", "polyline", "line")
TEXTS = ("text", "flowRoot")
_GROUPS = ("svg", "g", "a", "switch", "symbol")
#: The ids that editors make up, such as path1234-5 and Layer_1.
_MADE_UP = (
    r"(?i)(path|rect(angle)?|circle|ellipse|polygon|polyline|line|g|use|text|tspan|image|svg|layer"
    r"|group|vector|frame|union|subtract|shape|XMLID)[-_ ]?\d{2,}[-_\d]*"
    r"|(path|rect(angle)?|circle|ellipse|polygon|polyline|line|use|text|image|svg|layer|group"
    r"|vector|frame|union|subtract|shape)[-_ \d]*|(?-i:g)\d+"
)


def svgelements() -> ModuleType:
    return require("svgelements", "reading a drawing")


class Tag(NamedTuple):
    """What a shape, or a group around it, says of itself."""

    node: Node
    names: tuple[str, ...]  # the most deliberate first
    is_hidden: bool

    @property
    def own_names(self) -> list[str]:
        """Those that a person gave."""
        return [name for name in self.names if not re.fullmatch(_MADE_UP, name)]


class Item(NamedTuple):
    """A shape or a text, where it is drawn. A clone makes one more."""

    node: Node
    style: Style
    matrix: Any  # svgelements' Matrix, to the coordinates of the whole drawing
    viewport: tuple[float, float]  # for percentages
    tags: tuple[Tag, ...]  # the one that counts most first

    def shows_as_part_of(self, tag: Tag) -> bool:
        """Emulators hide the elements that are off. What is hidden inside one is no part of it."""
        inner = self.tags[: self.tags.index(tag)]
        return not any(own.is_hidden for own in inner)


class Walker:
    """Raises `PanelError` where clones multiply past the limits."""

    def __init__(self, document: Document) -> None:
        self._svg = svgelements()
        self._document = document
        self._sheet = StyleSheet(document)
        self._sizes: dict[Node, int] = {}

    def items(self) -> Iterator[Item]:
        """In the order of the file."""
        root = self._document.root
        self._size_of(root, 0)
        return self._walk(Item(root, {}, self._svg.Matrix(), (100, 100), ()), root, ())

    def _target(self, node: Node) -> Node | None:
        """What a clone copies. Another file is never opened."""
        link = node.attributes.get("href", "")
        return self._document.by_id.get(link[1:]) if link.startswith("#") else None

    def _inside(self, node: Node) -> list[Node]:
        if node.tag == "use":
            return [target] if (target := self._target(node)) else []
        return [c for c in node.children if c.tag != "symbol"] if node.tag in _GROUPS else []

    def _size_of(self, node: Node, depth: int) -> int:
        """Counts before anything is copied, so that a refusal is quick."""
        if depth > MAX_DEPTH:
            self._document.refuse(f"its clones are nested over {MAX_DEPTH} deep; unlink them")
        if node not in self._sizes:
            size = 1 + sum(self._size_of(child, depth + 1) for child in self._inside(node))
            if size > MAX_NODES:
                self._document.refuse(f"its clones make over {MAX_NODES:,} objects; delete some")
            self._sizes[node] = size
        return self._sizes[node]

    def _walk(self, outer: Item, node: Node, of_clones: tuple[Tag, ...]) -> Iterator[Item]:
        """``of_clones`` are the tags down to the clone that this is in. They count the most."""
        if node.tag not in (*SHAPES, *TEXTS, *_GROUPS, "use"):
            return
        if len(outer.tags) > 2 * MAX_DEPTH:
            self._document.refuse(f"its clones are nested over {MAX_DEPTH} deep; unlink them")
        style = self._sheet.style_of(node, outer.style)
        tag = Tag(node, _names(node), style.get("display") == "none")
        tags = (*of_clones, tag, *outer.tags[len(of_clones) :])
        try:
            matrix, viewport = self._place(node, outer)
        except (ValueError, TypeError, IndexError, ArithmeticError):
            self._document.refuse(f"line {node.line}: its transform or viewBox is malformed")
        item = Item(node, style, matrix, viewport, tags)
        if node.tag in (*SHAPES, *TEXTS):
            yield item
        for child in self._inside(node):
            yield from self._walk(item, child, tags if node.tag == "use" else of_clones)

    def _place(self, node: Node, outer: Item) -> tuple[Any, tuple[float, float]]:
        svg, attributes = self._svg, node.attributes
        matrix, viewport = outer.matrix, outer.viewport
        if "transform" in attributes:
            matrix = svg.Matrix(attributes["transform"], ppi=96) * matrix
        is_root = node is self._document.root
        if node.tag in ("use", "svg") and not is_root:
            x = length(attributes.get("x"), viewport[0])
            y = length(attributes.get("y"), viewport[1])
            matrix = svg.Matrix.translate(x, y) * matrix
        if node.tag in ("svg", "symbol") and "viewBox" in attributes:
            box = svg.Viewbox(attributes["viewBox"], attributes.get("preserveAspectRatio"))
            sized = attributes | (outer.node.attributes if outer.node.tag == "use" else {})
            if is_root:  # there is no window, and only the proportions matter
                viewport = box.width, box.height
            width = length(sized.get("width", "100%"), viewport[0])
            height = length(sized.get("height", "100%"), viewport[1])
            if not is_root or box.preserve_aspect_ratio == "none":
                matrix = svg.Matrix(box.transform(svg.Viewbox(0, 0, width, height))) * matrix
            viewport = box.width, box.height
        return matrix, viewport


def length(text: str | None, whole: float) -> float:
    """In user units. ``whole`` is what 100% means. Raises `ValueError`."""
    try:
        return float(text or 0)
    except ValueError:
        return float(svgelements().Length(text).value(ppi=96, relative_length=whole, font_size=16))


def _names(node: Node) -> tuple[str, ...]:
    title = next((child.text for child in node.children if child.tag == "title"), "")
    # Illustrator writes 1A as _x31_A or _1A, since an id may not start with a numeral.
    plain_id = node.attributes.get("id", "")
    if "_" in plain_id:
        plain_id = re.sub(r"_x([0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), plain_id)
        plain_id = re.sub(r"^_(?=\d)", "", plain_id)
    found = (node.attributes.get("label"), title, node.attributes.get("data-name"), plain_id)
    return tuple(dict.fromkeys(" ".join(name.split()) for name in found if name and name.strip()))
