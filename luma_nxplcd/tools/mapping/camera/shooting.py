"""Runs the user's camera command."""

import shlex
import subprocess
from pathlib import Path

from ....errors import ArgumentError
from ....wording import printable

PLACE = "{}"
LONGEST_SECONDS = 120
_EXAMPLE = '--camera "rpicam-still -n -o {}"'


class CameraCommand:
    """It runs without a shell, with `PLACE` replaced by the path of the picture to write."""

    def __init__(self, command: str) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise ArgumentError(f"--camera: {error}; write it like {_EXAMPLE}") from None
        if not any(PLACE in word for word in self._words):
            raise ArgumentError(f"--camera needs {PLACE} for the picture's file, as in {_EXAMPLE}")

    def shoot(self, path: Path) -> None:
        """Raises `ArgumentError` unless the file is there afterwards."""
        words = [word.replace(PLACE, str(path.absolute())) for word in self._words]
        try:
            done = subprocess.run(
                words, stdin=subprocess.DEVNULL, capture_output=True, timeout=LONGEST_SECONDS
            )
        except subprocess.TimeoutExpired:
            why = f"took over {LONGEST_SECONDS} s"
        except OSError as error:
            why = f"cannot be run ({error.strerror})"
        else:
            if done.returncode:
                why = f"ended with status {done.returncode}"
            elif path.is_file() and path.stat().st_size:
                return
            else:
                why = "wrote no picture"
            if last_line := done.stderr.decode(errors="replace").strip().rpartition("\n")[2]:
                why += f" ({printable(last_line[:200])})"
        raise ArgumentError(
            f"the camera command {words[0]} {why}; try it by itself, and then run this again"
        )
