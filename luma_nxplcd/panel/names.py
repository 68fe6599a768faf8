"""Elements' names: the cells that hold them, and looking them up."""

import re
from collections.abc import Sequence

from .. import checks
from ..errors import PanelError, UnknownNameError
from .parts import MAX_NAME, Element, brief

_EMPTY = re.compile(r"[-‐-―−_\\/─\s]*|n[./]?c\.?|n/a", re.IGNORECASE)
_UNIT = re.compile(r"[^\W\d]+/(h|s|min|l|L|H|S|MIN|m[23²³]?|kg|dl|dL|cm[2²]?)")
# 1BC and ADEG1 are tied strokes, but 1CA is an apostrophe, and CD1 and AC2 are icons.
_JOINED = re.compile(r"(\d{1,4})(?!CA$)([A-G]{2,7})|(BC|[A-G]{3,7})(\d{1,4})")
_SPACED = re.compile(r"\d+[A-G]( \d+[A-G])+|[A-G]\d+( [A-G]\d+)+")


def split_cell(cell: str) -> tuple[str, ...]:
    """The names in a cell of a pin table: none, one, or several that are tied."""
    cell = " ".join(cell.split())
    if _EMPTY.fullmatch(cell):
        return ()
    names: list[str] = []
    separator = " " if _SPACED.fullmatch(cell) else "[/,]"
    for part in [cell] if _UNIT.fullmatch(cell) else re.split(separator, cell):
        part = part.strip()
        if len(part) > MAX_NAME:
            raise PanelError(f"the name {brief(part)} is over {MAX_NAME} characters; shorten it")
        stroke = re.fullmatch(r"(\d+)[A-Za-z]", names[-1]) if names else None
        if stroke and re.fullmatch(r"[A-Ga-g]", part):
            part = stroke[1] + part  # 1B/C
        if part:
            names.append(part)
    if joined := _JOINED.fullmatch(cell):
        before, after, letters = joined[1] or "", joined[4] or "", joined[2] or joined[3]
        if len(set(letters)) == len(letters):
            names += [before + letter + after for letter in letters]
    return tuple(dict.fromkeys(names or [cell]))


class Names:
    """Finds an element by any of its names, in any case unless that is ambiguous."""

    def __init__(self, elements: Sequence[Element]) -> None:
        self.exact: dict[str, int] = {}
        self._folded: dict[str, dict[int, str]] = {}
        for index, element in enumerate(elements):
            for name in element.names:
                other = elements[self.exact.setdefault(name, index)]
                if other is not element:
                    raise PanelError(
                        f"the name {name!r} is on pin {other.pin} and again on pin {element.pin};"
                        " rename one of them"
                    )
                self._folded.setdefault(name.casefold(), {})[index] = name
            if len(element.names) > 1:
                self.alias("/".join(element.names), index)

    def alias(self, name: str, index: int) -> None:
        """Let another word find an element, unless it already finds one."""
        self._folded.setdefault(name.casefold(), {index: name})

    def find(self, name: object) -> int:
        if isinstance(name, str):
            if name in self.exact:
                return self.exact[name]
            matches = self._folded.get(name.casefold(), {})
            if len(matches) == 1:
                return next(iter(matches))
            if matches:
                choices = checks.listing(map(repr, matches.values()))
                raise UnknownNameError(f"{name!r} could be {choices}; write it in that case")
        known = (word for words in self._folded.values() for word in words.values())
        raise UnknownNameError(
            f"the glass has no element {brief(name)}; {checks.suggestion(name, known)}"
        )

    def find_for(self, key: str, name: object) -> int:
        """As `find`, for the value of a key in a panel file."""
        try:
            return self.find(name)
        except UnknownNameError as error:
            raise PanelError(f"{key}: {error}") from None
