"""SVG drawings of a glass, as people make them. The steps, each a module:

document   reads the XML, within limits, and fetches nothing
styles     tells how a shape is painted
placing    reads lengths and transforms
lines      follows a path or a basic shape
areas      applies fill rules and clips
omissions  notices what a browser draws and we do not
items      walks groups and clones, and finds what each shape is called
outlines   turns a shape into filled figures
layers     tells the glass from a second one, and from the case around it
keys       matches shapes to elements; or, if they carry the wiring, makes a whole panel
"""

from collections.abc import Sequence
from pathlib import Path

from ...glass.names import Names
from ...glass.parts import Element, Point
from .document import Document
from .keys import Drawn, artwork_keys, wired_keys


def read_drawing(
    path: Path,
    elements: Sequence[Element] = (),
    names: Names | None = None,
    size: Point | None = None,
) -> Drawn:
    """The shapes for a panel's elements; or, given only the path, a whole panel."""
    document = Document(path)
    if names is None:
        return wired_keys(document)
    return artwork_keys(document, elements, names, size)
