"""The libraries of the extra ``svg`` that read a drawing."""

from types import ModuleType

from ...storage.extras import require


def library(name: str) -> ModuleType:
    """Raises `PanelError`, which says how to install it."""
    return require(name, "reading a drawing")
