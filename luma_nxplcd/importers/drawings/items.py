"""Walks a drawing's groups and clones, and finds what each shape is called."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from ...errors import PanelError
from ...glass.artwork.figures import bounds, rectangle
from ...glass.parts import Figure, Polygon, Spot
from .areas import enclosed
from .document import MAX_DEPTH, MAX_NODES, Document, Node
from .libraries import library
from .lines import lines_of
from .omissions import omissions_inside, omissions_of
from .placing import Box, Matrix, length, transform_matrix, transformed
from .styles import Style, StyleSheet, is_clear, linked_id

SHAPES = ("path", "rect", "circle", "ellipse", "polygon", "polyline", "line")
TEXTS = ("text", "flowRoot")
_GROUPS = ("svg", "g", "a", "switch", "symbol")
_DRAWN = (*SHAPES, *TEXTS, *_GROUPS, "use")
_BROWSER_WINDOW = (1000, 1000)  # for a drawing that states no size
#: The ids that editors make up, such as path1234-5 and Layer_1.
_MADE_UP = (
    r"(?i)(path|rect(angle)?|circle|ellipse|polygon|polyline|line|g|use|text|tspan|image|svg|layer"
    r"|group|vector|frame|union|subtract|shape|XMLID)[-_ ]?\d{2,}[-_\d]*"
    r"|(path|rect(angle)?|circle|ellipse|polygon|polyline|line|use|text|image|svg|layer|group"
    r"|vector|frame|union|subtract|shape)[-_ \d]*|(?-i:g)\d+"
)


#: What a clip lets through. It is worked out only for the shapes that are elements.
Window = Callable[[], list[Figure]]


class Tag(NamedTuple):
    """What a shape, or a group around it, says of itself."""

    node: Node
    names: tuple[str, ...]  # the most deliberate first
    is_hidden: bool
    depth: int  # how many groups and clones are around it
    omissions: tuple[str, ...]  # what it holds that is not read

    @property
    def own_names(self) -> list[str]:
        """Those that a person gave."""
        return [name for name in self.names if not re.fullmatch(_MADE_UP, name)]


class Item(NamedTuple):
    """A shape or a text, where it is drawn. A clone makes one more."""

    node: Node
    style: Style
    matrix: Matrix  # to the coordinates of the whole drawing
    viewport: Spot  # for percentages
    tags: tuple[Tag, ...] = ()  # the one that counts most first
    windows: tuple[Window, ...] = ()
    omissions: tuple[str, ...] = ()  # what changes its look, and is not read
    hidden_by: Node | None = None  # whose ``visibility`` hides it

    def shows_as_part_of(self, tag: Tag) -> bool:
        """Emulators hide the elements that are off. What is hidden inside one is no part of it."""
        return not any(own.is_hidden for own in self.tags if own.depth > tag.depth)

    def omissions_as_part_of(self, tag: Tag) -> list[str]:
        """Why a browser may draw that element differently."""
        inner = (own for own in self.tags if own.depth >= tag.depth)
        return [*self.omissions, *(what for own in inner for what in own.omissions)]


class Walker:
    """Raises `PanelError` where clones multiply past the limits."""

    def __init__(self, document: Document) -> None:
        self._svg = library("svgelements")
        library("pyclipper")  # now, so that its lack is not blamed on a shape
        self._document = document
        self._sheet = StyleSheet(document)
        self._sizes: dict[Node, int] = {}
        self._boxes: dict[Node, Box] = {}

    def items(self) -> Iterator[Item]:
        """In the order of the file."""
        root = self._document.root
        self._size_of(root, 0)
        return self._walk(Item(root, {}, self._svg.Matrix(), _BROWSER_WINDOW), root, ())

    def _inside(self, node: Node) -> list[Node]:
        if node.tag == "use":
            return [target] if (target := self._document.original_of(node)) else []
        drawn = [child for child in node.children if child.tag in _DRAWN and child.tag != "symbol"]
        if node.tag == "switch":
            conditions = {"requiredExtensions", "systemLanguage"}
            return [child for child in drawn if not conditions & child.attributes.keys()][:1]
        return drawn if node.tag in (*_GROUPS, "clipPath") else []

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
        if node.tag not in _DRAWN:
            return
        if len(outer.tags) > 2 * MAX_DEPTH:
            self._document.refuse(f"its clones are nested over {MAX_DEPTH} deep; unlink them")
        style = self._sheet.style_of(node, outer.style)
        is_hidden = style.get("display") == "none" or is_clear(style.get("opacity", "1"))
        inside = omissions_inside(node, self._document)
        tag = Tag(node, _names(node), is_hidden, len(outer.tags), inside)
        tags = (*of_clones, tag, *outer.tags[len(of_clones) :])
        item = outer._replace(
            node=node,
            style=style,
            tags=tags,
            omissions=outer.omissions + omissions_of(node, style, self._document),
            hidden_by=None if _is_visible(style) else outer.hidden_by or node,
        )
        try:
            item = self._placed(item, outer)
        except PanelError:
            raise
        except (ValueError, TypeError, LookupError, ArithmeticError):
            self._document.refuse(f"line {node.line}: its transform or viewBox is malformed")
        if node.tag in (*SHAPES, *TEXTS):
            # Only now, since a shape may be visible inside a group that is not.
            marked = (t._replace(is_hidden=True) if t.node is item.hidden_by else t for t in tags)
            yield item._replace(tags=tuple(marked))
        yield from self._walk_inside(item, tags if node.tag == "use" else of_clones)

    def _walk_inside(self, item: Item, of_clones: tuple[Tag, ...] = ()) -> Iterator[Item]:
        for child in self._inside(item.node):
            yield from self._walk(item, child, of_clones)

    def _placed(self, item: Item, outer: Item) -> Item:
        """With its own transform, clip and viewport."""
        node, style = item.node, item.style
        item = self._transformed(item)
        if node.tag in ("use", "svg") and node is not self._document.root:
            x = length(style.get("x"), item.viewport[0])
            y = length(style.get("y"), item.viewport[1])
            item = item._replace(matrix=self._svg.Matrix.translate(x, y) * item.matrix)
        clip = self._document.by_id.get(linked_id(style.get("clip-path", "")) or "")
        if clip and clip.tag == "clipPath":
            item = item._replace(windows=(*item.windows, cache(partial(self._clip, clip, item))))
        return self._in_viewport(item, outer) if node.tag in ("svg", "symbol") else item

    def _transformed(self, item: Item) -> Item:
        style = item.style
        if "transform" not in style:
            return item
        is_own_box = style.get("transform-box") == "fill-box"
        box = self._box_of(item) if is_own_box else Box(0, 0, *item.viewport)
        matrix = transform_matrix(style["transform"], style.get("transform-origin", "0 0"), box)
        return item._replace(matrix=matrix * item.matrix)

    def _in_viewport(self, item: Item, outer: Item) -> Item:
        svg, attributes = self._svg, item.node.attributes
        is_root = item.node is self._document.root  # the canvas is cropped to the elements instead
        box = None
        if "viewBox" in attributes:
            box = svg.Viewbox(attributes["viewBox"], attributes.get("preserveAspectRatio"))
        around = (box.width, box.height) if box and is_root else item.viewport
        sized = {**item.style, **(outer.style if outer.node.tag == "use" else {})}
        width = length(sized.get("width", "100%"), around[0])
        height = length(sized.get("height", "100%"), around[1])
        if not is_root and item.style.get("overflow") not in ("visible", "auto"):
            edge = transformed(rectangle(0, 0, width, height), item.matrix)
            item = item._replace(windows=(*item.windows, partial(enclosed, [edge])))
        if not box:
            return item._replace(viewport=(width, height))
        if not is_root or box.preserve_aspect_ratio == "none":  # else its proportions stay
            fit = svg.Matrix(box.transform(svg.Viewbox(0, 0, width, height)))
            item = item._replace(matrix=fit * item.matrix)
        return item._replace(viewport=(box.width, box.height))

    def _box_of(self, item: Item) -> Box:
        """Around its lines, in its own coordinates."""
        if item.node not in self._boxes:
            alone = Item(item.node, item.style, self._svg.Matrix(), item.viewport)
            parts = [alone] if item.node.tag in SHAPES else self._walk_inside(alone)
            rings = [Figure(ring) for part in parts if _is_solid(part) for ring in _rings(part)]
            left, top, right, bottom = bounds(rings) if rings else (0, 0, 0, 0)
            self._boxes[item.node] = Box(left, top, right - left, bottom - top)
        return self._boxes[item.node]

    def _clip(self, clip: Node, clipped: Item) -> list[Figure]:
        self._size_of(clip, 0)
        matrix = self._svg.Matrix()
        if clip.attributes.get("clipPathUnits") == "objectBoundingBox":
            left, top, width, height = self._box_of(clipped)
            matrix = self._svg.Matrix(width, 0, 0, height, left, top)
        item = Item(clip, self._style_in_place(clip), clipped.matrix, clipped.viewport)
        try:
            item = item._replace(matrix=matrix * self._transformed(item).matrix)
        except (TypeError, LookupError, ArithmeticError) as error:
            raise ValueError("the transform of its clip is malformed") from error
        return [
            figure
            for part in self._walk_inside(item)
            if _is_solid(part)
            for figure in enclosed(_rings(part), part.style.get("clip-rule", "nonzero"))
        ]

    def _style_in_place(self, node: Node | None) -> Style:
        return self._sheet.style_of(node, self._style_in_place(node.parent)) if node else {}


def _is_visible(style: Style) -> bool:
    return style.get("visibility", "visible") == "visible"


def _is_solid(item: Item) -> bool:
    return item.node.tag in SHAPES and not any(tag.is_hidden for tag in item.tags)


def _rings(item: Item) -> list[Polygon]:
    lines = lines_of(item.node, item.style, item.viewport)
    return [transformed(line.points, item.matrix) for line in lines]


def _names(node: Node) -> tuple[str, ...]:
    title = next((child.text for child in node.children if child.tag == "title"), "")
    # Illustrator writes 1A as _x31_A or _1A, since an id may not start with a numeral.
    plain_id = node.attributes.get("id", "")
    if "_" in plain_id:
        plain_id = re.sub(r"_x([0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), plain_id)
        plain_id = re.sub(r"^_(?=\d)", "", plain_id)
    found = (node.attributes.get("label"), title, node.attributes.get("data-name"), plain_id)
    return tuple(dict.fromkeys(" ".join(name.split()) for name in found if name and name.strip()))
