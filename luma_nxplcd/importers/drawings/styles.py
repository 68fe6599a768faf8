"""How a shape is painted: by its attributes, the style sheets, its own style, and its groups'."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple
from xml.etree import ElementTree

from .document import Document, Node
from .libraries import library

Style = Mapping[str, str]

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_AMOUNT = rf"{NUMBER}(%|[a-z]*)|calc\(.*"
_ANY = ".+"
#: With the values that each may have. A browser passes over any other, as if it were not there.
_INHERITED = {
    **dict.fromkeys(("fill", "stroke", "color", "font-size"), _ANY),
    **dict.fromkeys(("fill-opacity", "stroke-opacity", "stroke-width"), _AMOUNT),
    **dict.fromkeys(("fill-rule", "clip-rule"), "nonzero|evenodd"),
    **dict.fromkeys(("marker", "marker-start", "marker-mid", "marker-end"), r"none|url\(.*"),
    "stroke-dasharray": r"none|[\d.].*",
    "stroke-linecap": "butt|round|square",
    "stroke-linejoin": "miter|round|bevel",
    "stroke-miterlimit": NUMBER,
    "visibility": "visible|hidden|collapse",
}
_NOT_INHERITED = {
    **dict.fromkeys(("x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "opacity"), _AMOUNT),
    **dict.fromkeys(("display", "overflow", "clip-path", "mask", "filter", "vector-effect"), _ANY),
    **dict.fromkeys(("transform", "transform-origin", "transform-box"), _ANY),
    **dict.fromkeys(("translate", "rotate", "scale", "offset-path"), _ANY),
    "d": r"path\(.*",
}
_VALUES = _INHERITED | _NOT_INHERITED
_KEYWORDS = ("inherit", "initial", "unset")
#: Set to a name for a rule that may or may not hold, such as one inside ``@media``.
UNSURE_RULE = "unsure-rule"


class _Declaration(NamedTuple):
    name: str
    value: str
    is_important: bool = False


class StyleSheet:
    """All of a drawing's CSS. A sheet in another file is never opened."""

    def __init__(self, document: Document) -> None:
        self._css = library("tinycss2")
        self._selectors = library("cssselect2")
        self._declared = cache(self._parse)  # editors repeat a few styles
        self._matcher = self._selectors.Matcher()
        self._matched: dict[Node, list[_Declaration]] = {}
        sheets = [node.text for node in document.nodes if node.tag == "style"]
        try:
            for sheet in sheets:
                self._add_rules(self._css.parse_stylesheet(sheet, skip_comments=True))
            if sheets:
                self._match(document)
        except RecursionError:
            document.refuse("its style sheet is too intricate; save it as plain SVG")

    def _add_rules(self, rules: list[Any], condition: str = "") -> None:
        for rule in rules:
            if rule.type == "qualified-rule":
                declarations = self._parse(self._css.serialize(rule.content))
                if declarations and condition:
                    declarations = [_Declaration(UNSURE_RULE, condition)]
                for selector in self._compiled(rule.prelude) if declarations else ():
                    self._matcher.add_selector(selector, declarations)
            elif rule.type == "at-rule" and rule.content:
                inner = self._css.parse_rule_list(rule.content)
                self._add_rules(inner, f"@{rule.lower_at_keyword}")

    def _compiled(self, selectors: list[Any]) -> list[Any]:
        try:
            compiled = self._selectors.compile_selector_list(selectors)
        except self._selectors.SelectorError:
            return []  # as in a browser
        return [selector for selector in compiled if not selector.pseudo_element]

    def _match(self, document: Document) -> None:
        root = self._selectors.ElementWrapper.from_xml_root(_as_element(document.root))
        for node, element in zip(document.nodes, root.iter_subtree(), strict=True):
            weakest_first = self._matcher.match(element)
            self._matched[node] = [own for *_, declared in weakest_first for own in declared]

    def _parse(self, text: str) -> list[_Declaration]:
        return [
            _Declaration(own.lower_name, self._css.serialize(own.value).strip(), own.important)
            for own in self._css.parse_declaration_list(text, skip_comments=True)
            if own.type == "declaration" and (own.lower_name in _VALUES or own.name[:2] == "--")
        ]

    def _cascade(self, node: Node) -> Iterator[_Declaration]:
        """The weakest first."""
        for name, value in node.attributes.items():
            if name in _VALUES:
                yield _Declaration(name, value.strip())
        in_css = self._matched.get(node, []) + self._declared(node.attributes.get("style", ""))
        yield from sorted(in_css, key=lambda declaration: declaration.is_important)

    def style_of(self, node: Node, outer: Style) -> Style:
        """``outer`` is the style of its group."""
        cascade = list(self._cascade(node))
        style = {name: value for name, value in outer.items() if name not in _NOT_INHERITED}
        style |= {name: value for name, value, _ in cascade if name not in _VALUES}
        for name, written, _ in cascade:
            value = _with_variables(written, style)
            if "url(" not in value:  # an id has case
                value = value.lower()
            if value in _KEYWORDS:
                style.pop(name, None)
                inherits = value == "inherit" or (value == "unset" and name in _INHERITED)
                if inherits and name in outer:
                    style[name] = outer[name]
            elif _is_valid(name, value):
                style[name] = value
        return style


def _as_element(node: Node) -> ElementTree.Element:
    element = ElementTree.Element(node.tag, node.attributes)
    element.extend([_as_element(child) for child in node.children])
    return element


def _with_variables(value: str, style: Style) -> str:
    def replacement(match: re.Match[str]) -> str:
        return style.get(match[1].lower(), match[2] or "unset").strip()

    return re.sub(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)", replacement, value)


def _is_valid(name: str, value: str) -> bool:
    if name in ("fill", "stroke"):
        is_indirect = value.startswith(("url(", "var(", "context-", "currentcolor"))
        return is_indirect or _alpha(value) is not None
    return name in _VALUES and bool(re.fullmatch(_VALUES[name], value, re.DOTALL))


@cache
def _alpha(paint: str) -> float | None:
    """None if it is no plain colour."""
    if paint == "none":
        return 0
    colour = library("tinycss2.color4").parse_color(paint.partition("icc-color")[0])
    return getattr(colour, "alpha", None)


def is_clear(opacity: str) -> bool:
    """Whether nothing shows at that opacity."""
    number = re.match(NUMBER, opacity)
    return number is not None and float(number[0]) <= 0


def linked_id(value: str) -> str | None:
    """The ``a`` of ``url(#a)``."""
    match = re.match(r"""url\(\s*["']?#([^"')]*)""", value)
    return match[1].strip() if match else None


def is_painted(style: Style, part: str) -> bool:
    """``part`` is "fill" or "stroke"."""
    paint = style.get(part, "black" if part == "fill" else "none")
    if paint == "currentcolor":
        paint = style.get("color", "black")
    return _alpha(paint) != 0 and not is_clear(style.get(f"{part}-opacity", "1"))
