"""The part of ``nxplcd test`` and ``map`` that looks for the chips of a cascade."""

import argparse
from collections.abc import Mapping
from typing import Any

from ...chips.variants import Variant
from ...device import command_set
from ...device.opening import as_bus
from ...driver.addresses import SUBADDRESSES, Unit, cascade_units, first_address
from ...errors import ArgumentError
from ..probe.cascade import as_flag, as_keyword, find_cascade
from . import opening

ALL_ANSWER = "Other kinds of chip take data for every subaddress too, so check --display."


def look_for(
    args: argparse.Namespace, variant: Variant, keywords: Mapping[str, Any], needed: int
) -> dict[str, list[Unit]]:
    """Print the cascade that answers, and return the keyword for it unless the user gave one.

    Where fewer than the ``needed`` chips answer, opening the device will say what is missing.
    """
    given = keywords.get("cascade")
    try:
        found = _find(args, variant, needed if given is None else given)
    except OSError:  # opening the device tries again, and explains
        return {}
    if found is None:
        return {}
    if not found:
        raise ArgumentError(
            f"a chip takes the commands of the {variant.name}, but no data for any subaddress;"
            " it may be another kind of chip, so check --display and --i2c-address"
        )
    count = "1 chip answers" if len(found) == 1 else f"{len(found)} chips answer"
    print(f"{count}. Use {as_flag(found)}, or in Python {as_keyword(found)}.")
    if len(found) >= SUBADDRESSES:
        print(ALL_ANSWER)
    if given is not None:
        print("Going on with the cascade that you gave.")
        return {}
    return {"cascade": found} if len(found) >= needed else {}


def _find(args: argparse.Namespace, variant: Variant, cascade: object) -> list[Unit] | None:
    """None where there is nothing to find: the emulator has whichever chips it is asked for."""
    kind = command_set(variant)
    if not kind.cascades or opening.is_emulated(args):
        return None
    chip = kind(variant=variant, mux=max(variant.segments), bias=max(variant.biases))
    opening.log_if_asked(args)
    bus = as_bus(opening.open_bus(args, variant.addresses[0]))
    try:
        # Only where the device would write anyway, since other kinds of chip share the addresses.
        units = cascade_units(variant, first_address(variant, bus), cascade)
        return find_cascade(bus, chip, sorted({unit.address for unit in units}))
    finally:
        bus.close_if_unused()
