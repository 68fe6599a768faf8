"""A ``--config`` file: a flag on each line."""

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from ...device.missing_feature import chips_with
from ...errors import ArgumentError
from ...storage import files
from ...wording import brief, closest

_FLAG = re.compile(r"(?P<flag>-[\w-]+)(\s*(=|\s(?!\s*#))\s*(?P<value>.*)|\s+#.*)?")
_LIKE_A_FLAG = re.compile(r"(?P<name>[a-z][\w-]+)(\s*(?P<sign>[=:]|\s)\s*(?P<value>.*))?")
_QUOTED = re.compile(r"""(["'])(?P<value>((?!\1).)*)\1(\s+#.*)?""")
_SWITCHES = ("--persist", "--share", "--debug", "--i2c-force", "--scroll", "--loop", "--named")


def read_config(path: Path, names: Collection[str]) -> Iterator[str]:
    """Its words for argparse. ``names`` are those of the command's flags, without dashes."""
    waiting = None  # a flag whose value may be on the next line
    for number, line in enumerate(map(str.strip, files.read_text(path).splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        if match := _FLAG.fullmatch(line):
            flag, value = match["flag"], match["value"]
            yield flag if value is None else f"{flag}={_plain(flag, value)}"
            waiting = flag if value is None and flag not in _SWITCHES else None
        elif waiting:
            yield _plain(waiting, line)
            waiting = None
        elif meant := _flag_meant_by(line, names):
            raise ArgumentError(f"{path}, line {number}: {brief(line)} is no flag; write {meant}")
        else:
            yield line  # such as the TEXT to show


def _plain(flag: str, value: str) -> str:
    """Without quotes around it, or a remark. But a text or a file's name may hold a #."""
    if os.path.exists(value):
        return value
    if quoted := _QUOTED.fullmatch(value):
        return quoted["value"]
    is_text = flag == "--camera" or (flag == "--field" and "=" in value.partition("#")[0])
    is_a_picture = flag == "--save" and value.lower().endswith((".png", ".gif", ".svg"))
    return value if is_text or is_a_picture else re.sub(r"\s+#.*", "", value)


def _flag_meant_by(line: str, names: Collection[str]) -> str | None:
    start, equals, rest = line.partition("=")
    is_a_name = equals and start.strip().lower().replace("_", "-") in names  # as in ROTATE=2
    match = _LIKE_A_FLAG.fullmatch(f"{start.lower()}={rest}" if is_a_name else line)
    if not match:
        return None
    name, value = match["name"].replace("_", "-"), match["value"]
    if name not in names and match["sign"] == "=":
        if chips_with(name.replace("-", "_")):
            return f"--set {match['name']}={value}"
        name = closest(name, names) or name
    return f"--{name}{'' if value is None else '=' + value}" if name in names else None
