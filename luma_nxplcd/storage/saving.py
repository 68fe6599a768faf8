"""The one place that writes users' files.

A file is overwritten only if a digest proves that it is as we left it. A map's record holds the
digest of its panel file, and a picture holds its own. Any other file is refused. The exception is
a picture that may be from a version which wrote no digest: of that, a copy is kept.
"""

import errno
import hashlib
import logging
import os
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from ..errors import ArgumentError
from ..wording import listing
from . import files

log = logging.getLogger(__name__)

_SVG_SEAL = b"<!-- nxplcd sha256 "
_ELSEWHERE = "name a file in another folder"
_CAUSES = {
    errno.EACCES: f"it or its folder is read-only for you; allow writing there, or {_ELSEWHERE}",
    errno.EPERM: f"it is protected, or belongs to another user; {_ELSEWHERE}",
    errno.EROFS: f"its file system is read-only; remount that, or {_ELSEWHERE}",
    errno.ENOSPC: "the disk is full; make room, and run the same command again",
}


def digest(content: bytes) -> str:
    """What tells later whether a file has changed."""
    return hashlib.sha256(content).hexdigest()


def check_panel_file(path: Path, ours: Collection[str] = ()) -> bytes | None:
    """Refuse before any work is done, unless it is new or has one of the digests ``ours``.

    Returns what is in it.
    """
    if path.suffix.lower() != ".toml" or not path.parent.is_dir():
        raise ArgumentError(f"cannot write {path}; name a .toml file in a folder that exists")
    with _explaining(path), _draft_of(path) as draft:
        draft.open("wb").close()
        old = path.read_bytes() if path.is_file() else None
    if os.path.lexists(path) and (old is None or digest(old) not in ours):
        raise _refusal(path, "has been edited, or is from another run" if ours else "exists")
    return old


def write_panel_file(path: Path, content: bytes, ours: Collection[str] = ()) -> None:
    """It is checked again, since it may have been edited while the user was being asked."""
    check_panel_file(path, ours)
    write_record(path, content)


def write_record(path: Path, content: bytes) -> None:
    """For a file that the caller has read as its own. A crash leaves it old or wholly new."""
    target = Path(os.path.realpath(path))  # a link stays a link
    with _explaining(path), _draft_of(target) as draft:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


def keep_copy(path: Path, ending: str = "old") -> Path:
    """As NAME.old, NAME.old2 and so on, so that no earlier copy is lost."""
    names = (Path(f"{path}.{ending}{number if number > 1 else ''}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    write_record(copy, path.read_bytes())
    return copy


def check_picture(path: Path, suffixes: Sequence[str] = (".png", ".gif", ".svg")) -> bytes:
    """Refuse before any work is done. Returns what is in it, unless that is surely ours."""
    if path.suffix.lower() not in suffixes:
        raise ArgumentError(f"cannot save {path}: its name must end in {listing(suffixes)}")
    if not path.parent.is_dir() or path.is_dir() or not os.access(path.parent, os.W_OK):
        raise ArgumentError(f"cannot save {path}: choose a file in a folder that you can write to")
    if not path.is_file():
        return b""
    if files.identity(path) in files.inputs:
        raise ArgumentError(f"{path} is also an input; save under another name")
    with _explaining(path):
        old = path.read_bytes()
    seal, end = _seal(b"", path)
    if old == _sealed(old[: -len(seal) - end] + old[-end:], path):
        return b""
    if _SVG_SEAL in old:
        raise _refusal(path, "has been edited")
    return old


def write_picture(path: Path, content: bytes) -> None:
    """In place, so that it keeps its owner and its links, and may be a pipe."""
    if check_picture(path) not in (b"", content):
        log.warning("%s may have been edited, so it is kept as %s", path, keep_copy(path))
    with _explaining(path):
        path.write_bytes(_sealed(content, path))


def _sealed(content: bytes, path: Path) -> bytes:
    seal, end = _seal(content, path)
    return content[:-end] + seal + content[-end:]


def _seal(content: bytes, path: Path) -> tuple[bytes, int]:
    """The digest in a form that viewers skip, and how many bytes before the end it goes."""
    text, suffix = digest(content).encode(), path.suffix.lower()
    if suffix == ".svg":
        return _SVG_SEAL + text + b" -->\n", len("</svg>\n")
    if suffix == ".gif":  # a comment, before the trailer
        return b"\x21\xfe" + len(text).to_bytes() + text + b"\0", 1
    chunk = b"nxPL" + text  # a private chunk, before IEND
    return len(text).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4), 12


def _refusal(path: Path, why: str) -> ArgumentError:
    return ArgumentError(f"{path} {why}; move it away, or choose another name")


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    draft = path.with_name(f".nxplcd-{os.urandom(8).hex()}")  # no one else's file has this name
    try:
        yield draft
    finally:
        if os.path.lexists(draft):
            draft.unlink()


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, f"{error.strerror}; {_ELSEWHERE}")
        raise ArgumentError(f"cannot write {path}: {cause}") from error
