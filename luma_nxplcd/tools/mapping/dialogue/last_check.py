"""The checks of a map: the glass and the screen go through the same patterns."""

import os
import select
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple

from ....device.device import Device
from ....emulation.emulator import emulator
from ....emulation.preview import terminal
from ....emulation.preview.snapshot import Snapshot
from ....panel.panel import Panel
from ..progress import Crossing
from ..proof import patterns_for
from .screen import Picture, QuestionPage, read_reply, show

SECONDS_EACH = 4.0
_HELP = "Compare the glass with the picture. Enter shows the next pattern; undo and quit work too."

Verdict = Literal["yes", "no", "undo", "skip", "quit", "reopened"]


class Showing(NamedTuple):
    """One pattern: what to light, and what that should look like."""

    cells: Iterable[Crossing]
    description: str
    expected: Snapshot


class Check:
    """``practice`` has the glass that stands in, if there is one.

    ``reopen`` takes a reply that names the wrong parts, and returns what is wrong with it, if any.
    """

    def __init__(
        self,
        title: str,
        patterns: Sequence[Showing],
        device: Device[Any],
        practice: emulator | None,
        reopen: Callable[[str], str | None] | None = None,
    ) -> None:
        self._title, self._patterns = title, patterns
        self._device, self._practice, self._reopen = device, practice, reopen

    def show_first(self) -> None:
        """Put the test text on the glass, and ask nothing."""
        show(self._light(self._patterns[0]), "")

    def ask(self, hint: str = "") -> Verdict:
        """A yes ends it once every pattern has been shown; until then it brings the next.

        In a terminal the patterns take turns until the user types, so one answer is enough.
        """
        count = len(self._patterns)
        takes_turns = count > 1 and _can_wait_for_input()
        turn, note = 0, ""
        while True:
            pattern = self._patterns[turn % count]
            has_shown_all = turn >= count - 1
            ask = "Did the glass match every time?" if has_shown_all else "Does the glass match?"
            prompt = f"{self._title}, pattern {turn % count + 1} of {count}. {ask} [y/n]"
            show(self._light(pattern), prompt, note or hint)
            note = ""
            if takes_turns and not select.select([sys.stdin], [], [], SECONDS_EACH)[0]:
                turn += 1
                continue
            takes_turns = False
            typed = read_reply()
            reply = typed.lower()
            if reply in ("y", "yes") and has_shown_all:
                return "yes"
            if reply in ("n", "no"):
                return "no"
            if reply in ("u", "undo"):
                return "undo"
            if reply in ("s", "skip"):
                return "skip"
            if reply == "quit":
                return "quit"
            if reply in ("y", "yes", ""):
                turn += 1
            elif reply == "help":
                note = _HELP
            elif not self._reopen:
                note = "type y or n"
            elif (problem := self._reopen(typed)) is None:
                return "reopened"
            else:
                note = f"type y or n, or what is wrong: {problem}"

    def _light(self, pattern: Showing) -> QuestionPage:
        self._device.internals.light_outputs(pattern.cells)
        pictures = [Picture("The glass:", self._practice.snapshot())] if self._practice else []
        pictures.append(Picture("The glass should now show:", pattern.expected))
        return QuestionPage(pictures, hints=f"Look for: {pattern.description}")


class LastCheck(Check):
    """Of a whole panel."""

    def __init__(
        self,
        panel: Panel,
        device: Device[Any],
        practice: emulator | None,
        reopen: Callable[[str], str | None] | None = None,
    ) -> None:
        segments = device.internals.chip.segments
        patterns = [
            Showing(own.cells(panel, segments), own.description, Snapshot(panel, own.lit))
            for own in patterns_for(panel)
        ]
        super().__init__("Last check", patterns, device, practice, reopen)


def _can_wait_for_input() -> bool:
    """On Windows, select works only for sockets."""
    return os.name == "posix" and sys.stdin.isatty() and terminal.is_terminal(sys.stdout)
