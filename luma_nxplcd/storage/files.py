"""The one place that reads users' files, however they were saved."""

import codecs
import logging
import re
import sys
import tomllib
import unicodedata
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import PanelError
from ..wording import brief

MAX_BYTES = 1_000_000
ZIP_START = b"PK\x03\x04"  # .xlsx and .ods
OLE_START = b"\xd0\xcf\x11\xe0"  # .xls

log = logging.getLogger(__name__)

#: The `identity` of each file that was read, so that no picture is saved over one.
inputs: set[tuple[int, int, int]] = set()

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Python counts these as text encodings, but no file is saved in them.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")
_CURLY_QUOTES = "“”„‟‘’‚‛«»"


class FileText(NamedTuple):
    """Text with plain line ends."""

    text: str
    is_guessed: bool  # it was not UTF-8, and was taken to be Windows-1252


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    """A text file of at most ``limit`` bytes, in any usual encoding, with plain line ends."""
    decoded = decode(read_bytes(path, limit), str(path))
    if decoded.is_guessed:
        log.warning("%s is not UTF-8; reading it as Windows-1252, so check its names", path)
    return decoded.text


def name_of(path: Path | None) -> str:
    """What a message calls the file."""
    return "standard input" if path is None else str(path)


def identity(path: Path) -> tuple[int, int, int]:
    """The same under each of its names. The time tells apart files that reuse an inode."""
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_mtime_ns


def read_bytes(path: Path | None, limit: int = MAX_BYTES) -> bytes:
    """A file of at most ``limit`` bytes. None is standard input."""
    if path is None and not hasattr(sys.stdin, "buffer"):
        raise PanelError("standard input is closed or gives no bytes; name a file instead")
    name = name_of(path)
    try:
        if path is None:
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limit + 1)
            inputs.add(identity(path))
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise PanelError(f"cannot read {name}: {reason}; check the path") from error
    if len(data) > limit:
        raise PanelError(f"{name} is over the limit of {limit / 1e6:g} MB; is it the right file?")
    return data


def check_encoding(encoding: str) -> None:
    """Refuse a name that is not that of a text encoding."""
    try:
        "a".encode(encoding)  # fails for codecs such as base64
        is_usable = codecs.lookup(encoding).name not in _NOT_FOR_FILES
    except (LookupError, ValueError):
        is_usable = False
    if not is_usable:
        raise PanelError(
            f"{brief(encoding)} is not a text encoding; name one such as utf-8, cp1251 or gbk"
        )


def decode(data: bytes, name: str, encoding: str | None = None) -> FileText:
    """The text of the file ``name``. A byte order mark counts for more than ``encoding``."""
    if data.startswith((ZIP_START, OLE_START, b"%PDF")):
        raise PanelError(f"{name} is a spreadsheet's own file or a PDF; save the table as CSV")
    try:
        text, is_guessed = _decode(data, encoding)
    except UnicodeError:
        text, is_guessed = "\0", False
    if "\0" in text:
        if encoding:
            raise PanelError(f"{name} is not text in {encoding}; name another encoding")
        raise PanelError(f"{name} is not text in a known encoding; save it as UTF-8")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with 1A
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return FileText(unicodedata.normalize("NFC", text), is_guessed)


def _decode(data: bytes, encoding: str | None) -> FileText:
    for mark, marked_encoding in _MARKS:
        if data.startswith(mark):
            return FileText(data.decode(marked_encoding), is_guessed=False)
    if encoding:
        stated = "utf-8" if data.startswith(codecs.BOM_UTF8) else encoding
        return FileText(data.decode(stated), is_guessed=False)
    if 0 in data:  # UTF-16 with no mark: ASCII letters have a zero in one half
        is_little_endian = data[1::2].count(0) > data[::2].count(0)
        text = data.decode("utf-16-le" if is_little_endian else "utf-16-be")
        return FileText(text, is_guessed=False)
    try:
        return FileText(data.decode("utf-8"), is_guessed=False)
    except UnicodeDecodeError:
        return FileText(data.decode("cp1252", errors="replace"), is_guessed=True)


def _toml_advice(content: str, error: Exception) -> str:
    """The cure for a TOML error. Text from a web page brings causes that are hard to see."""
    lines = content.split("\n")
    place = re.search(r"at line (?P<line>\d+), column (?P<column>\d+)", str(error))
    if place:
        number, column = int(place["line"]), int(place["column"])
    else:  # "at end of document"
        number, column = len(lines), len(lines[-1])
    line = lines[min(number, len(lines)) - 1]
    character = line[column - 1 : column]

    if line.lstrip().startswith(("```", "~~~")):
        return f"line {number} is a Markdown code fence; delete it and its partner"
    if character and not character.isascii() and not character.isprintable():
        name = unicodedata.name(character, "hidden character").lower()
        return f"line {number} has a {name} (U+{ord(character):04X}); type a plain space instead"
    if any(quote in line for quote in _CURLY_QUOTES):
        return f'line {number} has curly quotes; type straight quotes (") instead'
    return "text needs straight quotes, and a key stands once"


def read_toml(path: Path, newest: int) -> tuple[dict[str, Any], int]:
    """A TOML file of ours, and apart from it, its format version: from 1 to ``newest``."""
    content = read_text(path)
    try:
        document = tomllib.loads(content)
    except (ValueError, RecursionError) as error:
        advice = _toml_advice(content, error)
        raise PanelError(f"{path} is not valid TOML: {error}; {advice}") from error
    version = document.pop("format", None)
    if version is None:
        raise PanelError(f"{path}: the key 'format' is missing; begin with: format = {newest}")
    if isinstance(version, str):
        raise PanelError(f"{path}: format is a number with no quotes, as in: format = {newest}")
    if version not in range(1, newest + 1) or isinstance(version, bool):
        raise PanelError(
            f"{path}: format = {version!r}, but this version reads up to format = {newest};"
            " correct it or upgrade luma-nxplcd"
        )
    return document, int(version)
