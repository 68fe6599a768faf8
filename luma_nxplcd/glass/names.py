"""Looking elements, fields and bars up by name."""

from collections.abc import Iterable, Mapping, Sequence

from ..errors import PanelError, UnknownNameError
from ..wording import brief, listing, suggestion
from .parts import Element


class Names:
    """Finds an element by any of its names, in any case unless that is ambiguous."""

    def __init__(
        self, elements: Sequence[Element], captions: Mapping[int, str] | None = None
    ) -> None:
        exact: dict[str, int] = {}
        self._folded: dict[str, dict[int, str]] = {}  # the elements and their spellings
        for index, element in enumerate(elements):
            for name in element.names:
                other = elements[exact.setdefault(name, index)]
                if other is not element:
                    where = f"on pin {other.pin} and again on pin {element.pin}"
                    if other.pin == element.pin:
                        where = f"twice on pin {element.pin}"
                    raise PanelError(f"the name {name!r} is {where}; rename one of them")
                self._folded.setdefault(name.casefold(), {})[index] = name
            if len(element.names) > 1:
                self._alias("/".join(element.names), index)
        for index, caption in (captions or {}).items():
            if caption:
                self._alias(caption, index)
        #: The index for each name, as it is spelt.
        self.exact: Mapping[str, int] = exact

    def _alias(self, name: str, index: int) -> None:
        """Let another word find an element, unless it already finds one."""
        self._folded.setdefault(name.casefold(), {index: name})

    def look_up(self, name: object) -> int | None:
        """The element's index, if there is one. Raises `UnknownNameError` if there are two."""
        if not isinstance(name, str):
            return None
        if name in self.exact:
            return self.exact[name]
        matches = self._folded.get(name.casefold(), {})
        if len(matches) > 1:
            choices = listing(map(repr, matches.values()))
            raise UnknownNameError(f"{name!r} could be {choices}; write it in that case")
        return next(iter(matches), None)

    def find_for(self, key: str, name: object) -> int:
        """The index for the value of a key in a panel file. Raises `PanelError`."""
        try:
            index = self.look_up(name)
        except UnknownNameError as error:
            raise PanelError(f"{key}: {error}") from None
        if index is None:
            known = (word for words in self._folded.values() for word in words.values())
            advice = suggestion(name, known)
            raise PanelError(
                f"{key}: the glass has no element {brief(name)}. If you renamed it under [pins],"
                f" write the new name here too, and wherever the old one is. If not, {advice}"
            )
        return index


def find_name(kind: str, name: object, names: Iterable[str]) -> str:
    """The own spelling of a field or bar. ``kind`` says which, for the error."""
    known = list(names)
    if name in known:
        return str(name)
    matches = [own for own in known if own.lower() == str(name).lower()]
    if len(matches) != 1:
        raise UnknownNameError(f"the glass has no {kind} {name!r}; {suggestion(name, known)}")
    return matches[0]
