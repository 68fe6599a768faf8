"""The package's own files: the built-in panels and the fonts.

In a zipapp their paths lead into the archive, so only this module opens them.
"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import PanelError

if TYPE_CHECKING:
    from importlib.resources.abc import Traversable

PACKAGE = Path(__file__).parent.parent
# An installed package has them inside it (see setup.cfg), and a clone beside it.
_IS_A_CLONE = not (PACKAGE / "fonts").is_dir() and (PACKAGE.parent / "fonts/5x7.bdf").is_file()
FONTS = (PACKAGE.parent if _IS_A_CLONE else PACKAGE) / "fonts"
PANELS = PACKAGE / "glass" / "builtin"


def read_bundled(path: Path) -> dict[str, Any]:
    """A TOML file, without its format version."""
    import tomllib

    document = tomllib.loads(read_bundled_text(path))
    document.pop("format", None)
    return document


def read_bundled_text(path: Path) -> str:
    """The whole of a text file."""
    return (_open_folder(path.parent) / path.name).read_text(encoding="utf-8")


def bundled_names(folder: Path) -> list[str]:
    """The names of what is in a folder."""
    return [entry.name for entry in _open_folder(folder).iterdir()]


def _open_folder(folder: Path) -> "Traversable":
    if folder.is_dir():
        return folder
    from importlib import resources  # slow to import, and only an archive needs it

    archived = resources.files("luma_nxplcd") / folder.relative_to(PACKAGE).as_posix()
    if not archived.is_dir():
        raise PanelError(
            f"the package's own folder {folder} is missing; install the package with pip instead"
            " of copying it, as docs/install.md shows"
        )
    return archived
