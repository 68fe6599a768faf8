"""Lays one question of ``nxplcd map`` out so that all of it is on the screen."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ....emulation.preview import terminal
from ....emulation.preview.snapshot import Snapshot
from ....wording import printable

_CLEAR = "\x1b[H\x1b[J"
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_COMMANDS = {"help": "help", "?": "help", "undo": "undo"}
_COMMANDS |= dict.fromkeys(("q", "quit", "exit"), "quit")
_GAP = 2
_NARROWEST_TEXT = 20

Lines = list[str]


class Picture(NamedTuple):
    """A glass under a heading."""

    title: str
    snapshot: Snapshot


class QuestionPage(NamedTuple):
    """What goes with a question."""

    pictures: Sequence[Picture] = ()
    key: str = ""  # a labelled digit
    hints: str = ""  # paragraphs, one to a line
    extra: Picture | None = None  # left out where room is short


def show(page: QuestionPage, prompt: str, note: str = "") -> None:
    """On a terminal it replaces the last page, with the note and the prompt at its foot."""
    if not terminal.is_terminal(sys.stdout):
        lines = [*page.key.splitlines(), *_wrapped(page.hints, 100)]
        for title, snapshot in page.pictures:
            lines += [printable(title), *terminal.lines_for([snapshot], sys.stdout)]
        if lines:
            print("", *lines, sep="\n")
        if note:
            print(*_wrapped(note, 100), sep="\n")
        print(printable(prompt), end=" " if sys.stdin.isatty() else "\n", flush=True)
        return
    columns, rows = shutil.get_terminal_size()
    foot = _wrapped(note, columns) + _wrapped(prompt, columns - 1)
    layouts = []
    for lines in _layouts(page, columns):
        layouts.append(lines)
        if len(lines) + len(foot) <= rows:
            break
    print(_CLEAR + "\n".join(min(layouts, key=len) + foot), end=" " if prompt else "\n", flush=True)


def read_reply() -> str:
    """A line from the user, with the commands in one spelling. The end of input is "quit"."""
    line = sys.stdin.readline()
    reply = line.strip().lstrip("\ufeff") if line else "quit"
    if reply == "Skip":  # but not SKIP: a CD player has an icon of that name
        return "skip"
    return _COMMANDS.get(reply.lower(), reply)


def _layouts(page: QuestionPage, columns: int) -> Iterator[Lines]:
    """From the roomiest to the tightest."""
    key = page.key.splitlines()
    key_width = max(map(len, key), default=0)
    if key:
        legend = _beside(key, _wrapped(page.hints, columns - key_width - _GAP))
    else:
        legend = _wrapped(page.hints, columns)
    pictures = [line for picture in page.pictures for line in _drawn(picture, columns)]
    if page.extra:
        yield _drawn(page.extra, columns) + legend + pictures
    yield legend + pictures

    half = (columns - _GAP) // 2
    if len(page.pictures) == 2:
        left, right = (_drawn(picture, half) for picture in page.pictures)
        yield legend + _beside(left, right, half)
        height = max(_height_of_lit(picture, half) for picture in page.pictures)
        yield legend + _beside(left[:height], right[:height], half)
    elif page.pictures:
        room = columns - max(key_width, _NARROWEST_TEXT) - _GAP
        left = _drawn(page.pictures[0], room)
        hints = _wrapped(page.hints, columns - max(map(_width, left)) - _GAP)
        yield _beside(left, key + hints)


def _drawn(picture: Picture, columns: int) -> Lines:
    encoding = sys.stdout.encoding or "utf-8"
    colour = terminal.has_colour(sys.stdout)
    lines = terminal.draw(picture.snapshot, columns, colour, encoding.lower().startswith("utf"))
    if colour:
        lines = lines[1:-1]  # the margins
    lines = [*_wrapped(picture.title, columns), *lines]
    return [line.encode(encoding, "replace").decode(encoding) for line in lines]


def _height_of_lit(picture: Picture, columns: int) -> int:
    """The lines from the title down to the last that has something lit."""
    plain = terminal.draw(picture.snapshot, columns, False)
    last = max((number for number, line in enumerate(plain, 1) if line), default=0)
    return len(_wrapped(picture.title, columns)) + last


def _wrapped(text: str, columns: int) -> Lines:
    width = max(columns, _NARROWEST_TEXT)
    return [line for part in text.splitlines() for line in textwrap.wrap(printable(part), width)]


def _beside(left: Lines, right: Lines, width: int = 0) -> Lines:
    width = max([width, *map(_width, left)]) + _GAP
    pairs = zip_longest(left, right, fillvalue="")
    return [(first + " " * (width - _width(first)) + second).rstrip() for first, second in pairs]


def _width(line: str) -> int:
    return len(_COLOUR.sub("", line))
