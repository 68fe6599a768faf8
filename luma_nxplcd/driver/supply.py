"""Waiting for a charge pump."""

import logging

from ..chips.chip import Chip
from .link import Link

log = logging.getLogger(__name__)

POLL_SECONDS = 0.01


def await_supply(link: Link, chip: Chip) -> None:
    """Return once VLCD is stable: when the chip says so, or else after its data sheet's time."""
    if chip.longest_supply_wait:
        _poll(link, chip)
    elif chip.supply_wait:
        link.bus.wait(chip.supply_wait)


def _poll(link: Link, chip: Chip) -> None:
    for _ in range(round(chip.longest_supply_wait / POLL_SECONDS)):
        link.bus.wait(POLL_SECONDS)
        is_ready = _ask(link, chip)
        if is_ready is None:  # no data line, or none to trust
            link.bus.wait(chip.supply_wait)
            return
        if is_ready:
            return
    log.warning("%s: the pump has not reached its voltage; check vdd and VLCD", link)


def _ask(link: Link, chip: Chip) -> bool | None:
    request = chip.read_health()
    try:
        return link.ask(request, chip.supply_is_ready) if request else None
    except OSError:  # how to read is inferred, so drawing must not depend on it
        return None
