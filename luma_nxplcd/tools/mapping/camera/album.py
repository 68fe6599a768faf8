"""The folder of photographs, with a note of what they show."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ....errors import ArgumentError
from ....storage import files, saving
from ..progress import Crossing

FORMAT = 1
NOTE = "nxplcd-map.json"


class Subject(NamedTuple):
    """What decides the patterns."""

    chip: str
    mux: int  # that the chip ran in
    chips: int
    is_mux_known: bool  # else the glass may have fewer backplanes

    def as_flags(self) -> str:
        """For an error."""
        flags = f"--display {self.chip.lower()}"
        if self.is_mux_known:
            flags += f" --mux {self.mux}"
        if self.chips > 1:
            flags += f" --cascade {self.chips}"
        return flags

    def has_patterns_of(self, other: "Subject") -> bool:
        """Whether photographs of one would serve for the other."""
        return (self.chip, self.mux, self.chips) == (other.chip, other.mux, other.chips)


class Album:
    """The note lets the photographs be read later, on a machine with no chip."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.subject: Subject | None = None
        self.shown = 0  # how many patterns have been put before a phone
        self.icons: dict[Crossing, str] = {}  # the names that the user gave
        self.quarters: int | None = None  # the turns that the user asked for
        self._digest = ""  # of the panel file that was written from it
        if (folder / NOTE).exists():
            self._load(folder / NOTE)

    def _load(self, path: Path) -> None:
        try:
            note = json.loads(files.read_text(path))
            if note["format"] != FORMAT:
                raise ArgumentError(f"{path} is from a later version; upgrade luma-nxplcd")
            mux, chips = int(note["mux"]), int(note["chips"])
            self.subject = Subject(str(note["chip"]), mux, chips, bool(note["is_mux_known"]))
            self.shown, self._digest = max(0, int(note["shown"])), str(note["digest"])
            self.icons = {(int(s), int(b)): str(name) for s, b, name in note.get("icons", ())}
            if note.get("quarters") is not None:
                self.quarters = int(note["quarters"]) % 4
        except ArgumentError:
            raise  # it is a ValueError too, but has its own message
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
            raise ArgumentError(f"{path} is damaged; delete it, and give --display") from error

    def begin(self, subject: Subject) -> None:
        """Refuse to mix photographs of different patterns."""
        if self.subject and not self.subject.has_patterns_of(subject):
            raise ArgumentError(
                f"{self.folder} was started with {self.subject.as_flags()}; use that, or another"
                " folder"
            )
        self.subject = subject

    def save(self) -> None:
        """Also makes the folder."""
        try:
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise ArgumentError(f"cannot make {self.folder}: {error.strerror}") from None
        subject = self.subject._asdict() if self.subject else {}
        note = {"format": FORMAT, **subject, "shown": self.shown, "digest": self._digest}
        note["icons"] = [[*cell, name] for cell, name in self.icons.items()]
        note["quarters"] = self.quarters
        saving.write_record(self.folder / NOTE, json.dumps(note).encode())

    def check_ours(self, out: Path) -> bytes | None:
        """What is in the panel file. It is refused unless it is as these photographs left it."""
        return saving.check_panel_file(out, [self._digest] if self._digest else [])

    def write_panel(self, out: Path, text: str) -> None:
        """So that the same command may write it again."""
        saving.write_panel_file(out, text.encode(), [self._digest])
        self._digest = saving.digest(text.encode())
        with suppress(ArgumentError):  # the photographs may be on a read-only card
            self.save()
