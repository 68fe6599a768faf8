"""Puts the questions of ``nxplcd map`` in the terminal."""

import sys
from collections.abc import Callable
from functools import partial

from ....emulation.emulator import emulator
from ....emulation.preview import terminal
from ....errors import ArgumentError, UnknownNameError
from ....panel.panel import Panel
from ....wording import printable
from ..doubts.dash import is_about_a_dash
from ..doubts.session import DoubtSession
from ..progress import Question
from ..session import Session
from . import pages as map_pages
from .last_check import LastCheck
from .screen import Page, Picture, read_reply, show

_MENDING = """\
To mend it, have the wrong parts lit and asked about again. Type:
- their names as the picture has them, such as 2DP 2COL, or 3A 3F
- marks, for every point, colon and sign
- undo, to take back your last answer"""
_MENDING_A_PANEL = """\
To mend it, have the wrong parts lit and asked about again. Type:
- marks, for every point, colon and sign; or one name from the table
- order, if digits are in the wrong places or rows
- strokes, if the letters on 14- or 16-segment digits are misshapen
- undo, to take back your last answer
If all is scrambled, the board is wired otherwise: stop, and map it without --from."""


class Dialogue:
    """``practice`` has the glass that stands in. With ``yes``, the last check asks nothing."""

    def __init__(
        self,
        session: Session | DoubtSession,
        practice: emulator | None,
        step: bool = False,
        yes: bool = False,
    ) -> None:
        self._session, self._progress = session, session.progress
        self._practice, self._step, self._yes = practice, step, yes
        self._on_terminal = terminal.is_terminal(sys.stdout)
        self._explained: set[str] = set()  # a pipe gets the hints on each topic once

    def run(self) -> int:
        """Ask until the map is done or the user stops; returns the exit status."""
        print(map_pages.COMMANDS)
        while True:
            question = self._session.ask()
            if question.topic == "done":
                if (status := self._finish()) is not None:
                    return status
            elif not self._take_reply(question):
                return self._stop()

    def _stop(self) -> int:
        print(f"Stopped. The same command goes on with {self._progress.out} from here.")
        return 0

    def _take_reply(self, question: Question) -> bool:
        """False if the user stops."""
        shorthand = {} if question.topic == "name" else {"u": "undo", "s": "skip"}
        prompt = f"{self._counter()} {map_pages.prompt_for(question)}"
        page = self._page(question)
        shown = page if self._on_terminal else self._page_for_a_pipe(question, page)
        note = map_pages.COMMANDS if self._on_terminal and not self._explained else ""
        self._explained.add(question.topic)
        while True:
            show(shown, prompt, note)
            reply = read_reply()
            reply = shorthand.get(reply, reply)
            if reply == "quit":
                return False
            if reply == "help":
                shown, note = page, map_pages.help_for(question)
                continue
            if reply == "undo":
                problem = self._attempt(self._session.undo)
            else:
                problem = self._attempt(partial(self._answer, question, reply))
            if problem is None:
                return True
            shown, note = (page, problem) if self._on_terminal else (Page(), "")

    def _answer(self, question: Question, reply: str) -> None:
        session = self._session
        is_name = question.topic == "name" and reply != "skip"
        if is_name and isinstance(session, Session) and (query := session.query(reply)):
            if not self._step or sys.stdin.isatty():
                raise ArgumentError(query)
            # A script cannot reply, and its next line is meant for the next element.
            print(printable(f"{reply} is kept as it is, but: {query}"), file=sys.stderr)
        session.reply(question, reply)

    def _attempt(self, action: Callable[[], None]) -> str | None:
        """What is wrong with the reply, if anything."""
        count = len(self._progress.answers)
        try:
            action()
        except (ArgumentError, UnknownNameError) as error:
            if len(self._progress.answers) != count:
                raise  # the answer was good, but the file cannot be saved
            if not self._on_terminal:
                print(printable(str(error)), file=sys.stderr, flush=True)
            return str(error)
        return None

    def _counter(self) -> str:
        session, number = self._session, len(self._progress.answers) + 1
        if isinstance(session, DoubtSession):
            return f"Q{number} [{session.left} open]"
        return f"Q{number} [{len(self._progress.known)}/{len(session.cells)}]"

    def _page(self, question: Question) -> Page:
        progress = self._progress
        if isinstance(self._session, DoubtSession):
            kind = self._session.kind
        elif progress.rows:
            kind = progress.kind
        else:
            kind = 14 if progress.reply_to("rows") in (None, "skip") else 0
        page = map_pages.page_for(question, progress, kind)
        if self._practice:
            glass = Picture("The glass:", self._practice.snapshot())
            page = page._replace(pictures=[glass, *page.pictures])
        return page

    def _page_for_a_pipe(self, question: Question, page: Page) -> Page:
        if self._step:
            return Page()
        return Page(page.pictures) if question.topic in self._explained else page

    def _finish(self) -> int | None:
        """The exit status, or None if there is more to ask."""
        session, progress = self._session, self._progress
        session.save()
        panel = session.panel()
        if panel is None:
            raise ArgumentError(
                f"nothing lit; try nxplcd test, then delete {progress.out} and {progress.path.name}"
            )
        check = LastCheck(panel, session.device, self._practice)
        if self._step or self._yes:
            check.show_first()
            return self._close(panel)
        verdict = check.ask()
        if verdict == "yes":
            return self._close(panel)
        if verdict == "quit":
            print(f"Wrote {progress.out}, but it has not passed the last check.")
            return self._stop()
        if verdict == "undo":
            self._attempt(session.undo)
            return None
        return self._mend()

    def _mend(self) -> int | None:
        session, out = self._session, self._progress.out
        advice = _MENDING_A_PANEL if isinstance(session, DoubtSession) else _MENDING
        note = ""
        while True:
            show(Page(hints=advice), "What should be asked again? (Enter stops)", note)
            reply = read_reply()
            if reply in ("", "quit"):
                print(
                    f"{out} failed the last check. Run the same command again to mend it, or edit"
                    " its [pins] and [fields]."
                )
                return 1
            if reply == "help":
                continue
            words = reply.replace(",", " ").split()
            redo = session.undo if reply == "undo" else partial(session.redo, words)
            problem = self._attempt(redo)
            if problem is None:
                return None
            note = problem if self._on_terminal else ""

    def _close(self, panel: Panel) -> int:
        session, progress = self._session, self._progress
        session.device.persist = True
        print(f"Wrote {progress.out}: {len(panel.elements)} elements.")
        if isinstance(session, DoubtSession):
            # Lighting things cannot settle these, such as the encoding of a table.
            for told in session.source.description.table_doubts:
                if not is_about_a_dash(told):
                    print(printable(f"From reading {session.source.origin}: {told}"))
        if session.left:
            print(f"{session.left} skipped: run the same command again to be asked about them.")
        else:
            print(f"Use it with --panel {progress.out}. You can delete {progress.path.name}.")
        return 0
