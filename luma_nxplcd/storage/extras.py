"""Packages that only some files need, and that the extra ``tools`` installs."""

import importlib
from types import ModuleType

from ..errors import PanelError


def require(module_name: str, what_for: str) -> ModuleType:
    """Import a module, or say how to get it. ``what_for`` is like "reading a workbook"."""
    try:
        return importlib.import_module(module_name)
    except ImportError as error:
        raise PanelError(
            f"{what_for} needs the module {module_name}; install it with:"
            ' pip install "luma-nxplcd[tools]", or in the project\'s folder: pip install ".[tools]"'
        ) from error
