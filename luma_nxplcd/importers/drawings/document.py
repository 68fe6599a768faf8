"""An SVG file as a tree, with no namespaces."""

import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from ...errors import PanelError
from ...storage import files

MAX_BYTES = 30_000_000
MAX_NODES = 200_000
MAX_DEPTH = 100

_GZIP = b"\x1f\x8b"
_SVG_NAMESPACE = "http://www.w3.org/2000/svg"
#: Other attributes with a prefix are an editor's own: sodipodi:cx is not cx.
_WITH_ANY_PREFIX = ("href", "label", "id")
_WITH_TEXT = ("title", "style", "metadata")


@dataclass(eq=False, slots=True)
class Node:
    """``xlink:href`` is ``href``, and ``inkscape:label`` is ``label``."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Node | None" = field(default=None, repr=False)
    children: list["Node"] = field(default_factory=list)
    text: str = ""


class Document:
    """Raises `PanelError` if the file is no SVG, or is past a limit."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.nodes: list[Node] = []
        self._open: list[Node] = []
        self._svg_prefixes = {"svg"}
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda tag: self._open.pop()
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._refuse_entity
        try:
            parser.Parse(_content(path), True)
        except PanelError:
            raise
        except (expat.ExpatError, ValueError, LookupError) as error:  # the last two: its encoding
            raise PanelError(f"{path} is not valid SVG ({error}); save it as plain SVG") from None
        self.root = self.nodes[0]
        if self.root.tag != "svg":
            raise PanelError(f"{path} is XML, but no SVG drawing; save it as plain SVG")
        self.by_id = {n.attributes["id"]: n for n in reversed(self.nodes) if "id" in n.attributes}

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) == MAX_DEPTH:
            self.refuse(f"its groups are nested over {MAX_DEPTH} deep; ungroup some")
        if len(self.nodes) == MAX_NODES:
            self.refuse(f"it has over {MAX_NODES:,} objects; delete what is not the glass")
        plain = {name: value for name, value in attributes.items() if ":" not in name}
        for name, value in attributes.items():
            prefix, _, local = name.partition(":")
            if prefix == "xmlns" and value == _SVG_NAMESPACE:
                self._svg_prefixes.add(local)
            elif local in _WITH_ANY_PREFIX:
                plain.setdefault(local, value)
        prefix, _, local = tag.rpartition(":")
        line = self._parser.CurrentLineNumber
        node = Node(local if prefix in self._svg_prefixes else tag, plain, line)
        if self._open:
            node.parent = self._open[-1]
            self._open[-1].children.append(node)
        self._open.append(node)
        self.nodes.append(node)

    def _text(self, text: str) -> None:
        if self._open[-1].tag in _WITH_TEXT:
            self._open[-1].text += text

    def _refuse_entity(self, *declaration: object) -> NoReturn:
        self.refuse("it declares XML entities, which are never expanded; save it as plain SVG")

    def original_of(self, clone: Node) -> Node | None:
        """What a ``use`` copies. Another file is never opened."""
        link = clone.attributes.get("href", "")
        return self.by_id.get(link[1:]) if link.startswith("#") else None

    def refuse(self, why: str) -> NoReturn:
        """Raise `PanelError`."""
        raise PanelError(f"{self.path}: {why}")


def _content(path: Path) -> bytes:
    data = files.read_bytes(path, MAX_BYTES)
    if data.startswith(_GZIP):  # .svgz
        try:
            data = zlib.decompressobj(wbits=31).decompress(data, MAX_BYTES + 1)
        except zlib.error as error:
            raise PanelError(f"{path} cannot be unpacked ({error}); save it as plain SVG") from None
        if len(data) > MAX_BYTES:
            raise PanelError(f"{path} unpacks to over {MAX_BYTES / 1e6:g} MB; delete its bitmaps")
    if path.suffix.lower() in (".html", ".htm") and b"<svg" in data:  # an emulator's page
        return data[data.index(b"<svg") : data.rfind(b"</svg>") + len(b"</svg>")]
    return data.lstrip(b" \t\r\n")
