"""Packages that only some files need, and the extras that install them."""

import importlib
from importlib.machinery import NamespaceLoader
from types import ModuleType

from ..errors import PanelError

#: The smallest extra in setup.cfg that brings each module.
EXTRA_FOR_MODULE = {
    "python_calamine": "workbooks",
    "svgelements": "svg",
    "tinycss2": "svg",
    "tinycss2.color4": "svg",
    "cssselect2": "svg",
    "pyclipper": "svg",
    "cv2": "camera",
}


def require(module_name: str, what_for: str, install: str | None = None) -> ModuleType:
    """Import a module, or say how to get it. ``what_for`` is like "reading a workbook".

    ``install`` is the advice for a module that no extra brings.
    """
    if install is None:
        install = f'pip install ".[{EXTRA_FOR_MODULE[module_name]}]" in your clone of luma-nxplcd'
    needs = f"{what_for} needs the module {module_name}"
    try:
        module = importlib.import_module(module_name)
    except Exception as error:  # a broken package can raise anything
        if isinstance(error, ModuleNotFoundError) and error.name == module_name:
            raise PanelError(f"{needs}; install it with: {install}") from error
        reason = " ".join(str(error).split())
        raise PanelError(
            f"{needs}, which is installed but fails to load ({type(error).__name__}: {reason});"
            " install what that names, or install the module anew"
        ) from error
    if isinstance(getattr(module, "__loader__", None), NamespaceLoader):  # what uninstalling left
        raise PanelError(f"{needs}, of which only a folder is left; install it with: {install}")
    return module
