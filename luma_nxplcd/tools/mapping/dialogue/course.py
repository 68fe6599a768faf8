"""The course of every map: its questions, the last check, and what follows from that."""

from typing import Protocol

from .last_check import LastCheck, Verdict


class Interview(Protocol):
    """The questions about unknown glass, about a panel's doubts, or after photographs."""

    def put_questions(self) -> LastCheck | None:
        """Ask all that is open. None if the user stops, or there is no chip for the check."""

    def conclude(self, verdict: Verdict) -> int | None:
        """The exit status, or None if there is more to ask."""


def converse(interview: Interview, yes: bool) -> int:
    """Returns the exit status. With ``yes``, the last check asks nothing."""
    while check := interview.put_questions():
        if yes:
            check.show_first()
        status = interview.conclude("yes" if yes else check.ask())
        if status is not None:
            return status
    return 0
