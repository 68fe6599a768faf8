"""The same pictures as SVG. That of one glass can be redrawn, and then loaded as a panel."""

import re
from collections.abc import Iterator, Sequence
from html import escape

from ...glass.artwork.figures import signed_area
from ...glass.artwork.layout import layout_of
from ...glass.parts import Element, Figure, Polygon
from ...wording import printable
from .picture import BEZEL, INK, MARGIN, UNLIT, Colour, default_scale, ground, name_tags
from .snapshot import Snapshot

_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
_TAG_STYLE = (
    'font-family="sans-serif" text-anchor="middle" dominant-baseline="central" fill="#961414"'
    ' stroke="#fffad7" paint-order="stroke"'
)


def _hex(colour: Colour) -> str:
    return "#" + bytes(colour).hex()


def _ring(polygon: Polygon, is_clockwise: bool) -> str:
    corners = polygon if (signed_area(polygon) > 0) == is_clockwise else polygon[::-1]
    return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in corners) + "Z"


def _path(figure: Figure) -> str:
    rings = [_ring(figure.outline, True), *(_ring(hole, False) for hole in figure.holes)]
    return f'<path d="{"".join(rings)}"/>'


def _identity(element: Element, name: str) -> str:
    """Both conventions: its name, and its outputs."""
    attributes = {"inkscape:label": name, "data-seg": element.output, "data-com": element.backplane}
    if element.chip:
        attributes["data-chip"] = element.chip
    if re.fullmatch(r"[A-Za-z0-9_]+", element.names[0]):
        attributes = {"id": element.names[0]} | attributes
    return "".join(f' {key}="{escape(str(value))}"' for key, value in attributes.items())


def _elements(snapshot: Snapshot, is_alone: bool) -> Iterator[str]:
    layout = layout_of(snapshot.glass)
    for index, (element, on) in enumerate(zip(snapshot.glass.elements, snapshot.lit, strict=True)):
        name = printable("/".join(element.names))
        identity = _identity(element, name) if is_alone else ""
        yield f'<g{identity} opacity="{1 if on else UNLIT}"><title>{escape(name)}</title>'
        yield from map(_path, layout.figures(index))
        yield "</g>"


def _name_tags(snapshot: Snapshot, scale: int) -> Iterator[str]:
    size = 11 / scale  # in pixels of the picture
    yield f'<g {_TAG_STYLE} font-size="{size:g}" stroke-width="{0.4 * size:g}">'
    for x, y, name, *_ in name_tags(snapshot.glass):
        yield f'<text x="{x:g}" y="{y:g}">{escape(name)}</text>'
    yield "</g>"


def to_svg(scene: Sequence[Snapshot], labelled: bool = False, metadata: str = "") -> str:
    """One or more glasses in a bezel.

    ``labelled`` puts each element's name on it. ``metadata`` is more keys of its panel, as TOML.
    """
    sizes = [[side + 2 * MARGIN for side in layout_of(s.glass).size] for s in scene]
    width, height = max(w for w, _ in sizes) + 2, sum(h + 1 for _, h in sizes) + 1
    scale = default_scale(scene[0].glass) * (2 if labelled else 1)
    lines = [
        f'<svg {_NAMESPACES} viewBox="0 0 {width} {height}" width="{width * scale}"'
        f' height="{height * scale}" data-backplanes="{scene[0].glass.mux}">',
        *([f'<metadata id="nxplcd">\n{escape(metadata, quote=False)}</metadata>'] * bool(metadata)),
        f'<rect width="{width}" height="{height}" fill="{_hex(BEZEL)}"/>',
    ]
    top = 1
    for snapshot, (w, h) in zip(scene, sizes, strict=True):
        left, glass = (width - w) / 2, _hex(ground(snapshot))
        lines += [
            f'<rect x="{left:g}" y="{top}" width="{w}" height="{h}" fill="{glass}"/>',
            f'<g transform="translate({left + MARGIN:g} {top + MARGIN})" fill="{_hex(INK)}">',
            *_elements(snapshot, is_alone=len(scene) == 1),
            *(_name_tags(snapshot, scale) if labelled else ()),
            "</g>",
        ]
        top += h + 1
    return "\n".join([*lines, "</svg>", ""])
