"""The drivers' table: a row for each part number.

A part that has the commands of another is a row here, a row in the models' table and a line in
the package's export list. Its device class is made from the row.

The sheets give the RAM's order for the PCF8576D, PCF8553 and PCA8539; and for the PCA8536 in 1:8,
the PCA8537 in 1:6, and the PCA8534A in static and 1:3. They give the order of start-up for the
PCA8536 and PCF8553. The rest is inferred from related chips and other drivers, though the delays
are NXP's.
"""

from collections.abc import Mapping
from typing import NamedTuple

#: For a part whose SPI messages are the same as its I2C ones, with no byte before them.
NO_SUBADDRESS = 0


class Variant(NamedTuple):
    """One part number."""

    name: str  # as printed on the chip; its class has this name in lower case
    like: str  # the class whose commands and features it has
    segments: Mapping[int, int]  # for each mode, by its backplanes; in rising order
    two_banks: tuple[int, ...] = ()  # the numbers of backplanes that leave RAM for a second bank
    biases: tuple[int, ...] = (2, 3, 4)
    addresses: tuple[int, ...] = (0x38, 0x39)
    spi_max_hz: int | None = None  # None on a part with only I2C
    spi_subaddress: int = 0x20  # the byte that opens each SPI message
    two_byte_initialize: bool = False
    has_pwm: bool = False
    highest_frame_rate: int = 0  # in Hz, where relatives differ in it
    vlcd_counts_down: bool = False  # the glass gets VDD minus the voltage on pin VLCD


def _up_to_1_4(name: str, like: str, segments: int) -> Variant:
    """A part with static, 1:2, 1:3 and 1:4, and the RAM of the PCA8534A."""
    modes = dict.fromkeys((1, 2, 3, 4), segments)
    return Variant(name, like, modes, two_banks=(1, 2), biases=(2, 3))


def _like_pcf8553(name: str, segments: int, highest_frame_rate: int) -> Variant:
    """A part with the registers of the PCF8553."""
    return Variant(
        name,
        "pcf8553",
        dict.fromkeys((1, 2, 3, 4), segments),
        biases=(2, 3),
        addresses=(0x38, 0x39, 0x3A, 0x3B),  # of the PCF8551 and PCA8561, only 0x38 was seen
        spi_max_hz=3_300_000,  # table 20 says 5 MHz, but also that SCL stays low for 150 ns
        spi_subaddress=NO_SUBADDRESS,
        highest_frame_rate=highest_frame_rate,
    )


_PCF8566 = _up_to_1_4("PCF8566", like="pcf8576", segments=24)
_PCA8536 = Variant("PCA8536", "pca8536", {4: 44, 6: 42, 8: 40}, spi_max_hz=5_000_000, has_pwm=True)
_PCA8537 = Variant(
    "PCA8537",
    "pca8537",
    {1: 44, 2: 44, 4: 44, 6: 46, 8: 44},
    two_banks=(1, 2, 4),
    spi_max_hz=5_000_000,
)
_PCA8539 = Variant(
    "PCA8539",
    "pca8539",
    {12: 100, 18: 100},
    biases=(4,),
    addresses=(0x3A, 0x3B),
    spi_max_hz=3_000_000,
)

_ROWS = (
    _up_to_1_4("PCA8534A", like="pca8534a", segments=60),
    _up_to_1_4("PCF8534A", like="pca8534a", segments=60),
    _up_to_1_4("PCF85134", like="pca8534a", segments=60),
    _up_to_1_4("PCA85134", like="pca8534a", segments=60),
    _up_to_1_4("PCF8576", like="pcf8576", segments=40),
    _up_to_1_4("PCF85176", like="pcf8576", segments=40),
    _up_to_1_4("PCF8562", like="pcf8576", segments=32),
    _up_to_1_4("PCF85162", like="pcf8576", segments=32),
    _up_to_1_4("PCA85176", like="pcf8576", segments=40),
    _up_to_1_4("PCA85162", like="pcf8576", segments=32),
    _PCF8566._replace(addresses=(0x3E, 0x3F), vlcd_counts_down=True),
    _like_pcf8553("PCF8553", segments=40, highest_frame_rate=128),
    _like_pcf8553("PCA8553", segments=40, highest_frame_rate=256),
    _like_pcf8553("PCF8551", segments=36, highest_frame_rate=128),
    _like_pcf8553("PCA8561", segments=18, highest_frame_rate=256),
    _PCA8536,
    _PCA8536._replace(name="PCF8536"),
    _PCA8536._replace(name="PCF8545", like="pcf8545", has_pwm=False),
    _PCA8537,
    _PCA8537._replace(name="PCA8547", segments={1: 44, 2: 44, 4: 44}, two_byte_initialize=True),
    _PCA8537._replace(name="PCF8537"),
    _PCA8539,
    _PCA8539._replace(name="PCF8539"),
)

#: By the name of each part's class.
VARIANTS = {row.name.lower(): row for row in _ROWS}
