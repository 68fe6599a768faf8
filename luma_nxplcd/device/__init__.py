"""The luma device classes: the only place where bus, chip and glass meet."""

import re
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ..chips.chip import Chip
from ..chips.variants import VARIANTS, Variant
from ..errors import ArgumentError
from ..wording import listing, suggestion

if TYPE_CHECKING:
    from .device import Device

NOT_A_CHIP = (
    "the emulator is no chip but an interface: give --interface emulator, and with --display name"
    " the chip to emulate or leave that out"
)


def find_chip(name: str) -> "type[Device[Any]]":
    """The device class for a name such as "pca8537", "PCA8537AH" or "nxp,pca8537".

    :raises ArgumentError: if there is no such chip.
    """
    return _device_class(find_variant(name).name.lower())


def find_variant(name: str) -> Variant:
    """The row of the drivers' table for such a name."""
    part = str(name).strip().lower().removeprefix("nxp,")
    if part in VARIANTS:
        return VARIANTS[part]
    for part_name, variant in VARIANTS.items():
        if re.fullmatch(rf"{part_name}([a-z]+(/.*)?)?", part):  # letters name the package
            return variant
    if part == "emulator":
        raise ArgumentError(NOT_A_CHIP)
    # A near number is another chip, so only a slip in the letters or their order is suggested.
    number = re.findall(r"\d+", part)
    alike = [known for known in VARIANTS if re.findall(r"\d+", known) == number]
    alike += [known for known in VARIANTS if sorted(known) == sorted(part)]
    advice = suggestion(part, alike) if alike else f"choose {listing(VARIANTS, most=len(VARIANTS))}"
    raise ArgumentError(f"there is no driver for {name!r}: that part is not supported; {advice}")


def command_set(variant: Variant) -> type[Chip]:
    """The class that says what to send to this part."""
    return _device_class(variant.like)._chip_class  # noqa: SLF001 (kept out of users' sight)


@cache
def _device_class(name: str) -> "type[Device[Any]]":
    """A class that is written out, or for a relative, a subclass of one with another row."""
    variant = VARIANTS[name]
    parent: type[Device[Any]] = getattr(import_module(f".{variant.like}", __name__), variant.like)
    if name == variant.like:
        return parent
    counts = [f"{count} in 1:{mux}" for mux, count in variant.segments.items()]
    modes = listing(counts, "and").replace("1:1,", "static,")
    _, _, details = (parent.__doc__ or "").partition("\n\n")
    summary = f"The {variant.name}, a relative of the {variant.like.upper()}. Segments: {modes}."
    if variant.vlcd_counts_down:
        summary += "\nThe glass gets VDD minus VLCD, so the VLCD pin goes to ground."
    members = {
        "_variant": variant,
        "__doc__": f"{summary}\n\n{details}",
        "__module__": "luma_nxplcd",
    }
    return type(name, (parent,), members)
