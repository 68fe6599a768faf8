"""What the dialogue needs of a map that is made by questions."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ...device.device import Device
from ...errors import ArgumentError
from ...panel.panel import Panel
from .progress import Answer, Progress, Question


class Session(ABC):
    """Lights the glass for each question, and takes the replies."""

    progress: Progress
    device: Device[Any]
    mending: str  # what can be typed after a failed check

    @property
    @abstractmethod
    def left(self) -> int:
        """How much is not settled."""

    @property
    @abstractmethod
    def tally(self) -> str:
        """How far it has come, for the prompt."""

    @property
    @abstractmethod
    def kind(self) -> int | None:
        """The number of segments in the key to the strokes; None on glass with no digits."""

    @abstractmethod
    def ask(self) -> Question:
        """Choose the next question, and light the glass for it."""

    @abstractmethod
    def reply(self, question: Question, reply: str) -> None:
        """Record a reply and save it. One that cannot be right raises, and changes nothing."""

    @abstractmethod
    def redo(self, words: Sequence[str]) -> None:
        """Ask again about what these words name."""

    @abstractmethod
    def panel(self) -> Panel | None:
        """The glass as far as it is known."""

    @abstractmethod
    def store(self, answers: list[Answer]) -> None:
        """Go on from these answers, and write them and their panel file."""

    def undo(self) -> None:
        """Take the last answer back."""
        if not self.progress.answers:
            raise ArgumentError("there is nothing to undo")
        self.store(self.progress.answers[:-1])

    def query(self, reply: str) -> str | None:
        """What to say if the reply to a "name" question looks like a slip."""
        return None

    def remarks(self) -> list[str]:
        """What the user should know of the finished map."""
        return []
