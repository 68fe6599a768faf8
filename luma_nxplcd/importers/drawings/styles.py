"""How a shape is painted: by its attributes, the style sheet, its own style, and its groups'."""

from collections.abc import Mapping

from .document import Document, Node

Style = Mapping[str, str]

_INHERITED = (
    *("fill", "fill-rule", "stroke", "stroke-width", "stroke-linecap", "stroke-linejoin"),
    "visibility",
)
_USED = (*_INHERITED, "display")


class StyleSheet:
    """The rules that select by one tag, class or id. Editors write no others."""

    def __init__(self, document: Document) -> None:
        self._rules: dict[str, dict[str, str]] = {}
        sheets = [_without_comments(node.text) for node in document.nodes if node.tag == "style"]
        for sheet in sheets:
            for rule in sheet.split("}"):
                selectors, _, declarations = rule.partition("{")
                if style := _declared(declarations):
                    for selector in selectors.split(","):
                        self._rules.setdefault(selector.strip(), {}).update(style)

    def style_of(self, node: Node, inherited: Style) -> Style:
        """``inherited`` is the style of its group."""
        attributes = node.attributes
        own = {name: attributes[name].strip() for name in _USED if name in attributes}
        classes = [f".{name}" for name in attributes.get("class", "").split()]
        with_tag = [node.tag + name for name in classes]
        for selector in (node.tag, *classes, *with_tag, f"#{attributes.get('id')}"):
            own |= self._rules.get(selector, {})
        own |= _declared(attributes.get("style", ""))
        passed_on = {name: inherited[name] for name in _INHERITED if name in inherited}
        return passed_on | {name: value for name, value in own.items() if value != "inherit"}


def _without_comments(css: str) -> str:
    first, *rest = css.split("/*")
    return first + "".join(part.partition("*/")[2] for part in rest)


def _declared(text: str) -> dict[str, str]:
    pairs = (declaration.partition(":") for declaration in text.split(";"))
    style = {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs}
    return {name: value for name, value in style.items() if name in _USED}
