"""Pieces of sentences, for errors and reports."""

from collections.abc import Iterable
from itertools import groupby

_LONGEST_VALUE = 60


def listing(items: Iterable[object], last: str = "or", most: int = 16) -> str:
    """Join items as a sentence does: "1, 2 or 4". Past ``most`` items it ends in dots."""
    words = [str(item) for item in items]
    if len(words) > most:
        return ", ".join(words[:most]) + ", ..."
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def counted(words: Iterable[str]) -> str:
    """Such as "Load-data-pointer, Write-RAM-data x22"."""
    runs = ((word, len(list(run))) for word, run in groupby(words))
    return ", ".join(word if count == 1 else f"{word} x{count}" for word, count in runs)


def closest(word: object, known: Iterable[str]) -> str | None:
    """The known word that a misspelt one most likely is. Swapped letters are the likeliest slip.

    >>> closest("pca8573", ["pca8547", "pca8537"])
    'pca8537'
    """
    import difflib

    typed = str(word)[:80].casefold()
    folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(typed, folded, n=20)
    reordered = [match for match in matches if sorted(match) == sorted(typed)]
    return folded[(reordered or matches)[0]] if matches else None


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of an error about a misspelt word: the likely one, or else all of them."""
    words = list(known)
    if match := closest(word, words):
        return f"did you mean {match!r}?"
    return f"choose {listing(map(repr, words))}" if words else "there is none"


def brief(value: object) -> str:
    """A value's ``repr``, cut short if it is long."""
    shown = repr(value)
    return shown if len(shown) <= _LONGEST_VALUE else shown[: _LONGEST_VALUE - 3] + "..."


def printable(text: str) -> str:
    """Text that is safe in a terminal and in XML: control characters become escapes."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
