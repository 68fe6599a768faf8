"""What ``nxplcd test`` says to check if the glass stays blank. The facts are docs/wiring.md's."""

from textwrap import indent
from typing import NamedTuple

from ...chips.variants import Variant


class Advice(NamedTuple):
    """For the chips of one command set."""

    supply: str
    pins: str
    i2c_pins: str = ""
    spi_pins: str = ""


def _from_outside(limits: str) -> str:
    return (
        f"Measure the VLCD pin. It needs a supply {limits}.\n"
        "3.3 V suits much glass. Never supply VLCD while VDD is off."
    )


def _by_pump(pin: str, unsupplied: str, least: float, most: float) -> str:
    return (
        f"Measure the {pin} pin. It needs {least:g} to {most:g} V, and no less than VDD2.\n"
        f"If {unsupplied}, give --vlcd to start the chip's pump.\n"
        "If a supply is connected to it, never give --vlcd, and never supply it while VDD is off."
    )


_OSC = "OSC must be at ground. In a cascade, that is on one chip; on the others it is at VDD."
_RESET = "RESET must be at VDD."
_NEVER_ABOVE_VDD = "Never put more on VLCD than on VDD. Keep the bus at 100 kHz."

#: By the class whose commands a part has.
_BY_COMMAND_SET = {
    "pca8534a": Advice(_from_outside("of 2.5 to 6.5 V"), _OSC),
    "pcf8576": Advice(_from_outside("of 2.5 to 6.5 V"), _OSC),
    "pcf8553": Advice(
        _from_outside("of 1.8 to 5.5 V, and never more"),
        "RST and PORE must be at VDD, if the chip has them.",
        i2c_pins="If it has a pin IFS, that must be at ground.",
        spi_pins="If it has a pin IFS, that must be at VDD.",
    ),
    "pca8536": Advice(_from_outside("of 2.5 to 9 V, and no lower than VDD"), _RESET),
    "pcf8545": Advice(_from_outside("of 2.5 to 5.5 V, and no lower than VDD"), _RESET),
    "pca8537": Advice(
        _by_pump("VLCD", "only a capacitor is on it", least=2.5, most=9),
        "RESET must be at VDD1, and T1 to T3 at ground.",
    ),
    "pca8539": Advice(
        _by_pump("VLCDIN", "only VLCDOUT, VLCDSENSE and a capacitor are on it", least=4, most=16),
        "RST must be at VDD1, and OSC, PD, T1 and T2 at ground.",
        i2c_pins="IFS and CE must be at VDD1.",
        spi_pins="IFS, SA0 and SDAOUT must be at ground.",
    ),
}
#: For the parts whose supply is not that of their command set.
_SUPPLY_BY_PART = {
    "PCF8566": (
        "Measure the VLCD pin. The glass gets VDD minus VLCD, so join VLCD to ground.\n"
        + _NEVER_ABOVE_VDD
    ),
    "PCF8576": (
        "Read the print on the chip, and measure its VLCD pin.\n"
        "PCF8576 or PCF8576C: the glass gets VDD minus VLCD, so join VLCD to ground.\n"
        f"  {_NEVER_ABOVE_VDD}\n"
        "PCF8576D: VLCD needs a supply of over 3 V, and 6.5 V at most.\n"
        "  3.3 V suits much glass. Never supply VLCD while VDD is off."
    ),
}
_VDD = "Measure each VDD pin. With a Raspberry Pi, use 3.3 V. Never supply it with more than 5 V."
_TOO_LOW = "Glass that gets too low a voltage shows nothing. Its data sheet says what it needs."
_OWN_NAME = "--display must be the chip's own name, since the commands differ from chip to chip."
_SPI_WIRES = "SPI has no acknowledge: check chip select, clock and data."


def checklist(variant: Variant, is_spi: bool) -> str:
    """For this chip on this bus."""
    items = [_VDD]
    if advice := _BY_COMMAND_SET.get(variant.like):  # a new command set may have none yet
        items.append(_SUPPLY_BY_PART.get(variant.name, advice.supply))
        items.append(f"{advice.pins} {advice.spi_pins if is_spi else advice.i2c_pins}")
    items += [_TOO_LOW, _OWN_NAME]
    if is_spi:
        items.append(_SPI_WIRES)
    lines = ["If the glass stayed blank:"]
    for number, item in enumerate(items, start=1):
        lines.append(f"  {number}. {indent(item, ' ' * 5).strip()}")
    lines.append("If unlit segments show too, the glass gets too much voltage.")
    lines.append("If some segments never light, check --mux and the contacts.")
    return "\n".join(lines)
