"""SVG drawings of a glass, as people make them.

An element has the shape that a browser draws for it, so a hidden part of it is left out. But one
that is hidden as a whole keeps its shape, because emulators hide the elements that are off. So does
one that lies off the page. One with wiring and no name is called like SEG7.COM2.

    Read       Paths and basic shapes, both fill rules, strokes with their caps and joins,
               transforms and their origins, clones, clips, units, viewBox, CSS inside the <svg>.
    Warned of  Masks, filters, dashes, markers, patterns, bitmaps, 3D transforms, calc(), @media,
               @import and clones from another file. All are left out.
    Left out   Animation, scripts, and style sheets outside the <svg>. No other file is opened.
    Refused    XML entities. Save the file as plain SVG.
    Limits     30 MB, 200,000 objects with clones counted, and groups or clones 100 deep. A path of
               an element may have 200,000 characters.

A warning lists the elements with no shape, and the unused shapes that lie among the elements or
are named like them. Of two glasses on the same outputs, each in a group, the one that shows is
used, or the first if both show. A warning names the other.

The canvas is the glass, cropped to its elements, and fine enough for the smallest of them. The key
``canvas`` states another size.

The steps, each a module:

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
