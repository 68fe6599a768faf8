"""What the user has said about a panel's doubts, and what may be asked next."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..progress import Answer, Topic

ICON = "icon"  # the reply for whatever is not what it was taken for
#: After a failed check these words open a whole topic again. Any other names an element.
TOPIC_WORDS = {"strokes": "stroke", "order": "place", "marks": "mark"}


class Ask(NamedTuple):
    """A question, in the terms of the panel."""

    topic: Topic
    subject: str  # a letter, a digit or an element
    elements: Collection[int]  # to light


class Replies:
    """The answers that still stand."""

    def __init__(self, answers: Iterable[Answer]) -> None:
        self.reopened: set[str] = set()
        self._replies: dict[str, dict[str, str]] = {t: {} for t in TOPIC_WORDS.values()}
        for answer in answers:
            if answer.topic == "redo":
                for word in answer.reply.splitlines():
                    self._reopen(word)
            elif answer.topic in self._replies:
                self._replies[answer.topic][answer.subject] = answer.reply

    def _reopen(self, word: str) -> None:
        self.reopened.add(word)
        marks = self._replies["mark"]
        if word not in TOPIC_WORDS:
            marks.pop(word, None)
            return
        self._replies[TOPIC_WORDS[word]].clear()
        if word == "order":  # the marks were placed by the old numbers of the digits
            self.reopened.update(marks)
            marks.clear()

    def on(self, topic: Topic) -> dict[str, str]:
        """By subject, without those that were skipped."""
        return {subject: said for subject, said in self._replies[topic].items() if said != "skip"}

    def was_asked(self, ask: Ask) -> bool:
        """Whether it was answered or skipped."""
        return ask.subject in self._replies[ask.topic]
