"""The package's own files: the built-in panels and the fonts."""

import tomllib
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent
FONTS = _PACKAGE / "fonts"
PANELS = _PACKAGE / "glass" / "builtin"


def read_bundled(path: Path) -> dict[str, Any]:
    """A TOML file, without its format version."""
    document = tomllib.loads(path.read_text(encoding="utf-8"))
    document.pop("format", None)
    return document
