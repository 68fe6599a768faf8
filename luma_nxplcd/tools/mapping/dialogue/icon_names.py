"""The prompt at which the icons that photographs found get their names."""

from collections.abc import Callable, Mapping

from ....errors import ArgumentError
from ....glass.file.cells import split_cell
from ....wording import listing, printable
from ..camera.naming import ICON
from ..guesses import PART
from ..progress import Crossing
from .screen import read_reply

Names = dict[Crossing, str]

_HELP = """\
Find an icon's label in {picture}. Type that label or its number, a space,
and the name that your programs will call it by. Icons may stay as they are.
undo takes the last name back. Enter goes on to the last check. quit stops."""


class IconNames:
    """``labels`` are ICON1 and so on, and ``given`` the names that stand in their place.

    ``others`` are the names of all that is no icon. ``save`` writes the files with new names.
    """

    def __init__(
        self,
        labels: Mapping[Crossing, str],
        given: Names,
        others: set[str],
        save: Callable[[Names], None],
    ) -> None:
        self._labels, self._given, self._others, self._save = labels, given, others, save
        self._earlier: list[tuple[Crossing, Names]] = []  # what each rename changed, and from what

    def ask(self, picture: str) -> bool:
        """False if the user stops."""
        print(printable(self._invitation()))
        while True:
            print("Name an icon (Enter goes on, or help):", end=" ", flush=True)
            reply = read_reply()
            if reply.lower() in ("", "quit", "skip", "y", "yes", "n", "no"):
                return reply != "quit"
            try:
                if reply == "help":
                    answer = f"{_HELP.format(picture=picture)}\n{self._invitation()}"
                else:
                    answer = self._undo() if reply == "undo" else self._rename(reply)
            except ArgumentError as error:
                answer = str(error)
            print(*map(printable, answer.splitlines()), sep="\n")

    @property
    def _names(self) -> Names:
        return {cell: self._given.get(cell, label) for cell, label in self._labels.items()}

    def _invitation(self) -> str:
        unnamed = [label for cell, label in self._labels.items() if cell not in self._given]
        if not unnamed:
            return "Every icon has a name. To change one, type it and then the new name."
        example = "NAME" if self._given else "bell"
        return f'To name an icon, type for example "{unnamed[0]} {example}".'

    def _find(self, word: str) -> Crossing:
        """By its label or its number; or else by its name, and last by that in another case."""
        names, label = self._names, ICON + word.upper().removeprefix(ICON)
        found = (
            [cell for cell, own in self._labels.items() if own == label]
            or [cell for cell, name in names.items() if name == word]
            or [cell for cell, name in names.items() if name.upper() == word.upper()]
        )
        if len(found) != 1:
            icons = listing(names.values(), "and")
            raise ArgumentError(f"No icon is called {word}. Start with one of these: {icons}.")
        return found[0]

    def _rename(self, reply: str) -> str:
        word, _, new = " ".join(reply.split()).partition(" ")
        cell = self._find(word)
        old = self._names[cell]
        if not new.isprintable() or split_cell(new) != (new,):
            raise ArgumentError(f"Type {old}, a space, and one new name with no / or comma.")
        if new in self._others or PART.fullmatch(new.upper()):
            raise ArgumentError(f"{new} names a part of a digit or a sign. Choose another name.")
        for other, label in self._labels.items():
            if other != cell and (new.upper() == label or new == self._names[other]):
                raise ArgumentError(
                    f"Icon {label.removeprefix(ICON)} is called {new} already. Choose another name."
                )
        before = self._given
        self._change_to(before | {cell: new})
        self._earlier.append((cell, before))
        return f"{old} is now {new}."

    def _undo(self) -> str:
        if not self._earlier:
            return "There is nothing to undo."
        cell, before = self._earlier[-1]
        name = self._names[cell]
        self._change_to(before)
        self._earlier.pop()
        return f"{name} is {self._names[cell]} again."

    def _change_to(self, given: Names) -> None:
        self._save(given)
        self._given = given
