"""Finds the chips of a cascade, and words them as the user would pass them."""

from collections.abc import Sequence

from ...bus.base import Bus, Client
from ...chips.chip import POWER_ON_WAIT, Chip
from ...driver.addresses import SUBADDRESSES, Unit
from ...driver.link import Link
from ...driver.subaddresses import takes_data


def find_cascade(bus: Bus, chip: Chip, addresses: Sequence[int]) -> list[Unit]:
    """The chips at these addresses. Each loses the first byte of its RAM."""
    link = Link(bus, chip, addresses)
    units = [Unit(address, number) for address in addresses for number in range(SUBADDRESSES)]
    bus.attach(Client(chip.variant.name, addresses, chip.variant.spi_max_hz))
    try:
        bus.wait(POWER_ON_WAIT)
        return [unit for unit in units if takes_data(link, chip, unit)]
    finally:
        bus.detach()


def as_flag(units: Sequence[Unit]) -> str:
    """Such as "--cascade 0x38/0,0x38/1"."""
    return "--cascade " + ",".join(f"0x{unit.address:02X}/{unit.subaddress}" for unit in units)


def as_keyword(units: Sequence[Unit]) -> str:
    """Such as "cascade=[(0x38, 0), (0x38, 1)]"."""
    pairs = ", ".join(f"(0x{unit.address:02X}, {unit.subaddress})" for unit in units)
    return f"cascade=[{pairs}]"
