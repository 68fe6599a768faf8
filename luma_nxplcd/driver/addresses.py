"""Where on a bus the chips of a device are."""

from typing import NamedTuple

from .. import checks
from ..bus.base import Bus, parse_address
from ..chips.variants import Variant
from ..errors import AddressError, ArgumentError
from ..wording import listing

SUBADDRESSES = 8
LUMA_DEFAULT_ADDRESS = 0x3C


class Unit(NamedTuple):
    """One chip. Those of a cascade share an address, and differ in their pins A0 to A2."""

    address: int
    subaddress: int = 0


def first_address(variant: Variant, bus: Bus | None) -> int:
    """The address of the chip on this bus. On SPI, its subaddress if it has one."""
    if bus is not None and bus.is_spi:
        if variant.spi_max_hz is None:
            raise ArgumentError(f"the {variant.name} has only I2C, not SPI; pass i2c()")
        return variant.spi_subaddress
    if bus is None or bus.address is None:
        return variant.addresses[0]
    return check_address(variant, bus.address)


def check_address(variant: Variant, given: object) -> int:
    """An I2C address that this part can have."""
    address = parse_address(given)
    if address in variant.addresses:
        return address
    by_count = {1: "it has no other", 2: "its address pin chooses which"}
    hint = by_count.get(len(variant.addresses), "its address pins choose which")
    as_hexadecimal = int(str(address), 16)  # of someone who wrote 38 for 0x38
    if not str(given).lower().startswith("0x") and as_hexadecimal in variant.addresses:
        hint = f"{address} is decimal, so write 0x{address}"
    elif address == LUMA_DEFAULT_ADDRESS:
        hint = f"that is luma's default, so pass address=0x{variant.addresses[0]:02X}"
    elif 0x70 <= address <= 0x7F:  # every part is at 0x38 to 0x3F
        hint = f"that is the 8-bit form of 0x{address >> 1:02X}, and Linux takes 7-bit addresses"
    possible = listing(f"0x{other:02X}" for other in variant.addresses)
    raise AddressError(f"the {variant.name} is at {possible}, not 0x{address:02X}: {hint}")


def cascade_units(variant: Variant, address: int, cascade: object) -> list[Unit]:
    """The chips of a cascade: a count from ``address`` on, or a list of pairs."""
    if not isinstance(cascade, list | tuple):
        addresses = [other for other in variant.addresses if other >= address]
        room = [Unit(other, number) for other in addresses for number in range(SUBADDRESSES)]
        return room[: checks.whole(f"from 0x{address:02X} on, cascade", cascade, 1, len(room))]
    units = []
    for pair in cascade:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise ArgumentError(f"cascade lists pairs such as (0x38, 0), not {pair!r}")
        subaddress = checks.whole("a subaddress", pair[1], 0, SUBADDRESSES - 1)
        units.append(Unit(check_address(variant, pair[0]), subaddress))
    if not units or len(set(units)) < len(units):
        raise ArgumentError("cascade must list at least one chip, and each only once")
    return units
