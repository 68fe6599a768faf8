"""The luma device classes: the only place where bus, chip and glass meet."""

import re
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .. import checks
from ..errors import ArgumentError

if TYPE_CHECKING:
    from .drawing import Device

#: The match table: the module that holds each device class.
CHIPS = {
    name: module
    for module, names in {
        "pca8534a": "pca8534a pcf8534a pcf85134 pca85134 pcf8576 pcf85176 pcf8562 pcf85162",
        "pca8536": "pca8536 pcf8536 pcf8545",
        "pca8537": "pca8537 pca8547 pcf8537",
        "pca8539": "pca8539 pcf8539",
    }.items()
    for name in names.split()
}


def find_chip(name: str) -> "type[Device[Any]]":
    """The device class for a name such as "pca8537", "PCA8537AH" or "nxp,pca8537"."""
    part = str(name).strip().lower().removeprefix("nxp,")
    for chip, module in CHIPS.items():
        if re.fullmatch(rf"{chip}([a-z]+(/.*)?)?", part):
            found: type[Device[Any]] = getattr(import_module(f".{module}", __name__), chip)
            return found
    raise ArgumentError(f"there is no driver for {name!r}; {checks.suggestion(part, CHIPS)}")
