"""The last check of a map: the glass and the screen go through the same patterns."""

import os
import select
import sys
from typing import Any, Literal

from ....device.device import Device
from ....emulation.emulator import emulator
from ....emulation.preview import terminal
from ....emulation.preview.snapshot import Snapshot
from ....panel.panel import Panel
from ..proof import Pattern, patterns_for
from .screen import Picture, QuestionPage, read_reply, show

SECONDS_EACH = 4.0
_HELP = "Compare digits and marks. Enter shows the next pattern; undo and quit work too."

Verdict = Literal["yes", "no", "undo", "quit"]


class LastCheck:
    """``practice`` has the glass that stands in, if there is one."""

    def __init__(self, panel: Panel, device: Device[Any], practice: emulator | None) -> None:
        self._panel, self._device, self._practice = panel, device, practice
        self._patterns = patterns_for(panel)

    def show_first(self) -> None:
        """Put the test text on the glass, and ask nothing."""
        show(self._light(self._patterns[0]), "")

    def ask(self) -> Verdict:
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
            prompt = f"Last check, pattern {turn % count + 1} of {count}. {ask} [y/n]"
            show(self._light(pattern), prompt, note)
            note = ""
            if takes_turns and not select.select([sys.stdin], [], [], SECONDS_EACH)[0]:
                turn += 1
                continue
            takes_turns = False
            reply = read_reply().lower()
            if reply in ("y", "yes") and has_shown_all:
                return "yes"
            if reply in ("n", "no"):
                return "no"
            if reply in ("u", "undo"):
                return "undo"
            if reply in ("quit", "skip"):
                return "quit"
            if reply in ("y", "yes", ""):
                turn += 1
            else:
                note = _HELP if reply == "help" else "type y or n"

    def _light(self, pattern: Pattern) -> QuestionPage:
        internals = self._device.internals
        internals.light_outputs(pattern.cells(self._panel, internals.chip.segments))
        pictures = [Picture("The glass:", self._practice.snapshot())] if self._practice else []
        pictures.append(Picture("The glass should now show:", Snapshot(self._panel, pattern.lit)))
        return QuestionPage(pictures, hints=f"Look for: {pattern.description}")


def _can_wait_for_input() -> bool:
    """On Windows, select works only for sockets."""
    return os.name == "posix" and sys.stdin.isatty() and terminal.is_terminal(sys.stdout)
