"""Reads what a chip can tell, for a person who is trying real hardware.

Nothing is repaired before it is read, and each finding says only what the bytes showed.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...chips.chip import Health
from ...chips.pcf8553 import Pcf8553
from ...chips.pump import PumpedChip
from ...driver.driver import Driver, Power
from ...driver.thermometer import Thermometer

_REGISTERS_AFTER_RESET = bytes([0x04, 0x00, 0x00])  # of the PCF8553


class Finding(NamedTuple):
    """What one check showed."""

    text: str
    is_good: bool


def can_be_read(driver: Driver[Any]) -> bool:
    """Whether the chip has anything to send on this bus."""
    chip = driver.wanted.chip
    if driver.link.bus.is_spi and not chip.answers_on_spi:
        return False
    return isinstance(chip, PumpedChip) or chip.read_health() is not None


def status(driver: Driver[Any]) -> Iterator[Finding]:
    """The status or the control registers, and the temperature, of a chip that has them."""
    chip, link = driver.wanted.chip, driver.link
    has_thermometer = isinstance(chip, PumpedChip)
    if chip.reports_reset or not has_thermometer:  # else the temperature is all that it sends

        def judge(reply: bytes) -> Finding:
            is_good = chip.diagnose(reply, link.addresses[0]) is Health.GOOD
            verdict = "as" if is_good else "NOT as"
            return Finding(f"Status: {_hex(reply)}, which is {verdict} expected.", is_good)

        yield driver.when_ready(lambda: link.ask(chip.read_health(), judge))
    if has_thermometer and chip.temperature_sensor:
        celsius = Thermometer(driver).celsius()
        yield Finding(f"Temperature: {celsius:.1f} °C. Compare that with the room.", is_good=True)


def wrong_bits(driver: Driver[Any]) -> int:
    """The bits of the frame that read back otherwise than they were written."""
    wanted = driver.wanted
    return driver.when_ready(lambda: driver.read_back.read_frame(wanted.chip)) ^ wanted.frame


def software_reset(driver: Driver[Any], mask: int) -> Iterator[Finding]:
    """What the reset command leaves of the registers, and of a picture that is in ``mask``."""
    chip, link = driver.wanted.chip, driver.link
    if not isinstance(chip, Pcf8553):  # the others' sheets give their reset commands
        return

    def reset_and_read() -> Finding:
        driver.power = Power.UNKNOWN  # so that it is started again afterwards
        link.run(link.addresses[0], chip.reset([0], link.longest_commands))
        registers = link.read(chip.read_health())
        is_blank = not driver.read_back.read_frame(chip) & mask
        are_default = registers == _REGISTERS_AFTER_RESET
        text = (
            f"After a software reset: registers {_hex(registers)},"
            f" RAM {'blank' if is_blank else 'NOT blank'}."
            f" The PCF8553's sheet gives {_hex(_REGISTERS_AFTER_RESET)}, and blank."
        )
        if not are_default:
            text += " The registers are NOT as expected."
        return Finding(text, is_good=is_blank and are_default)

    yield driver.when_ready(reset_and_read)
    driver.sync()


def _hex(data: bytes) -> str:
    return data.hex(" ").upper()
