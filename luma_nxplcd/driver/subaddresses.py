"""Which chips of a cascade are there. All acknowledge commands, but only the selected one data."""

from collections.abc import Sequence

from ..bus.failures import NO_ACKNOWLEDGE, AdapterFailure, describe
from ..chips.chip import Chip
from ..errors import NotFoundError
from ..wording import listing
from .addresses import Unit
from .link import Link

_TRIES = 2  # one refusal may be noise


def takes_data(link: Link, chip: Chip, unit: Unit) -> bool:
    """Write a zero to the chip's first byte of RAM. Raises `OSError` if commands fail too.

    Every adapter takes a message this short, so its length cannot be why it is refused.
    """
    select = chip.select_page(unit.subaddress)
    commands = [select, chip.load_pointer(0)] if select else [chip.load_pointer(0)]
    for _ in range(_TRIES):
        try:
            link.send(unit.address, [*commands, chip.framing.data(0)])
            return True
        except OSError as error:
            if isinstance(error, AdapterFailure) or error.errno not in NO_ACKNOWLEDGE:
                raise
        link.send(unit.address, commands)
    return False


def blame_subaddress(
    link: Link, chip: Chip, units: Sequence[Unit], error: OSError
) -> NotFoundError | None:
    """The user's error if the latest message failed for want of a chip at its subaddress."""
    if not chip.cascades or not link.latest_had_data or error.errno not in NO_ACKNOWLEDGE:
        return None
    address = link.latest_address
    asked = [unit for unit in units if unit.address == address]
    try:
        missing = [unit.subaddress for unit in asked if not takes_data(link, chip, unit)]
    except OSError:
        return None
    if not missing:
        return None
    if len(missing) < len(asked):
        cause = "that chip of the cascade is missing, has no power, or has another subaddress"
    else:
        cause = "the board gives it another subaddress"
    return NotFoundError(
        error.errno,
        f"the {link} takes commands, but no data for subaddress {listing(missing)}"
        f" ({describe(error)}); probably {cause} on pins A0 to A2; nxplcd test finds the ones to"
        f" pass as cascade=[(0x{address:02X}, N)] or --cascade 0x{address:02X}/N",
    )
