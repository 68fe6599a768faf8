"""Puts the questions of ``nxplcd map`` in the terminal."""

import sys
from collections.abc import Callable
from functools import partial

from ....emulation.emulator import emulator
from ....emulation.preview import terminal
from ....errors import ArgumentError
from ....panel.panel import Panel
from ....wording import printable
from ..base import Session
from ..progress import Question
from . import pages
from .last_check import Check, LastCheck, Verdict
from .screen import Picture, QuestionPage, read_reply, show


class Dialogue:
    """An `Interview`. ``practice`` has the glass that stands in."""

    def __init__(self, session: Session, practice: emulator | None, step: bool) -> None:
        self._session, self._progress = session, session.progress
        self._practice, self._step = practice, step
        self._on_terminal = terminal.is_terminal(sys.stdout)
        self._explained: set[str] = set()  # a pipe gets the hints on each topic once

    def put_questions(self) -> LastCheck | None:
        session, progress = self._session, self._progress
        while (question := session.ask()).topic != "done":
            take = self._check_digit if question.topic == "digit" else self._take_reply
            if not take(question):
                self._say_stopped()
                return None
        session.store(progress.answers)
        return LastCheck(self._panel(), session.device, self._practice, self._reopen)

    def conclude(self, verdict: Verdict) -> int | None:
        if verdict == "no":
            return self._mend()
        if verdict == "undo":
            self._attempt(self._session.undo)
            return None
        if verdict == "reopened":
            return None
        if verdict in ("quit", "skip"):
            print(f"Wrote {self._progress.out}, but it has not passed the last check.")
            self._say_stopped()
        else:
            self._close()
        return 0

    def _panel(self) -> Panel:
        panel, progress = self._session.panel(), self._progress
        if panel is None:
            raise ArgumentError(
                f"nothing lit; try nxplcd test, then delete {progress.out} and {progress.path.name}"
            )
        return panel

    def _say_stopped(self) -> None:
        print(f"Stopped. The same command goes on with {self._progress.out} from here.")

    def _check_digit(self, question: Question) -> bool:
        """False if the user stops."""
        session = self._session
        title = f"Q{len(self._progress.answers) + 1} Digit {question.subject}"
        patterns = pages.digit_patterns(question, self._progress)
        check = Check(title, patterns, session.device, self._practice, self._reopen)
        verdict = check.ask(pages.DIGIT_HINT.format(question.subject))
        if verdict == "undo":
            session.undo()
        elif verdict in ("yes", "no", "skip"):
            session.reply(question, verdict)
        return verdict != "quit"

    def _reopen(self, reply: str) -> str | None:
        """Have what the reply names asked again. Returns what is wrong with it, if anything."""
        words = reply.removeprefix("redo ").replace(",", " ").split()
        return self._attempt(partial(self._session.redo, words))

    def _take_reply(self, question: Question) -> bool:
        """False if the user stops."""
        shorthand = {} if question.topic == "name" else {"u": "undo", "s": "skip"}
        number = len(self._progress.answers) + 1
        prompt = f"Q{number} [{self._session.tally}] {pages.prompt_for(question)}"
        page = self._page(question)
        shown = page if self._on_terminal else self._page_for_a_pipe(question, page)
        note = pages.COMMANDS if self._on_terminal and not self._explained else ""
        if self._has_guess_failed_again():
            note = pages.AFTER_FAILED_GUESSES
        self._explained.add(question.topic)
        while True:
            show(shown, prompt, note)
            reply = read_reply()
            reply = shorthand.get(reply, reply)
            if reply == "quit":
                return False
            if reply == "help":
                shown, note = page, pages.help_for(question)
                continue
            if reply == "undo":
                problem = self._attempt(self._session.undo)
            elif reply.startswith("redo "):
                problem = self._reopen(reply)
            else:
                problem = self._attempt(partial(self._answer, question, reply))
            if problem is None:
                return True
            shown, note = (page, problem) if self._on_terminal else (QuestionPage(), "")

    def _has_guess_failed_again(self) -> bool:
        """Whether the last answer was the second no. It is not said again after that."""
        failed = [answer for answer in self._progress.answers_to("pattern") if answer.reply == "no"]
        return len(failed) == 2 and failed[-1] is self._progress.answers[-1]

    def _answer(self, question: Question, reply: str) -> None:
        session = self._session
        is_name = question.topic == "name" and reply != "skip"
        if is_name and (query := session.query(reply)):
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
        except ArgumentError as error:
            if len(self._progress.answers) != count:
                raise  # the answer was good, but the file cannot be saved
            if not self._on_terminal:
                print(printable(str(error)), file=sys.stderr, flush=True)
            return str(error)
        return None

    def _page(self, question: Question) -> QuestionPage:
        page = pages.page_for(question, self._progress, self._session.kind)
        if self._practice:
            glass = Picture("The glass:", self._practice.snapshot())
            page = page._replace(pictures=[glass, *page.pictures])
        return page

    def _page_for_a_pipe(self, question: Question, page: QuestionPage) -> QuestionPage:
        if self._step:
            return QuestionPage()
        return QuestionPage(page.pictures) if question.topic in self._explained else page

    def _mend(self) -> int | None:
        session, out = self._session, self._progress.out
        note = ""
        while True:
            show(
                QuestionPage(hints=session.mending),
                "What should be asked again? (Enter stops)",
                note,
            )
            reply = read_reply()
            if reply in ("", "quit"):
                print(
                    f"{out} failed the last check. Run the same command again to mend it, or edit"
                    " its [pins] and [fields]."
                )
                return 1
            if reply == "help":
                continue
            problem = self._attempt(session.undo) if reply == "undo" else self._reopen(reply)
            if problem is None:
                return None
            note = problem if self._on_terminal else ""

    def _close(self) -> None:
        session, progress = self._session, self._progress
        session.device.persist = True
        print(f"Wrote {progress.out}: {len(self._panel().elements)} elements.")
        for remark in session.remarks():
            print(printable(remark))
        if session.left:
            print(f"{session.left} skipped: run the same command again to be asked about them.")
        else:
            print(f"Use it with --panel {progress.out}. You can delete {progress.path.name}.")
