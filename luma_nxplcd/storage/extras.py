"""Packages that only some files need, and that the extra ``tools`` installs."""

import importlib
from types import ModuleType

from ..errors import PanelError

_INSTALL = 'pip install "luma-nxplcd[tools]", or in the project\'s folder: pip install ".[tools]"'


def require(module_name: str, what_for: str, install: str = _INSTALL) -> ModuleType:
    """Import a module, or say how to get it. ``what_for`` is like "reading a workbook"."""
    needs = f"{what_for} needs the module {module_name}"
    try:
        return importlib.import_module(module_name)
    except Exception as error:  # a broken package can raise anything
        if isinstance(error, ModuleNotFoundError) and error.name == module_name:
            raise PanelError(f"{needs}; install it with: {install}") from error
        reason = " ".join(str(error).split())
        raise PanelError(
            f"{needs}, which is installed but fails to load ({type(error).__name__}: {reason});"
            " install what that names, or install the module anew"
        ) from error
