"""Finds out what answers at the I2C addresses of these chips, without writing data."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...bus.base import Bus
from ...bus.failures import NO_ACKNOWLEDGE, AdapterFailure
from ...chips import pca8536
from ...chips.chip import ImpossibleReply
from ...chips.command import Op
from ...chips.pca8537 import Pca8537
from ...chips.pca8539 import Pca8539
from ...chips.pcf8553 import DEVICE_CTRL, DISPLAY_CTRL_1, DISPLAY_CTRL_2, Pcf8553
from ...chips.variants import VARIANTS, Variant
from ...driver.link import Link
from ...errors import BusError, UnsupportedError

ADDRESSES = sorted({address for variant in VARIANTS.values() for address in variant.addresses})
MAYBE_PCF8553 = "one of the PCF8553 family? Add --display pcf8553 to read its registers"


class Survey(NamedTuple):
    """What was found on a bus."""

    reports: dict[int, str | None]  # in words, by address; None where nothing answers
    by_reading: bool  # the adapter cannot send an address alone, so write-only chips are missed


def survey(bus: Bus, named: Variant | None) -> Survey:
    """Try each address. A PCA8539 or PCF8553 is sent a request to read only if it is ``named``."""
    try:
        return Survey(_reports(bus, bus.answers, named), by_reading=False)
    except UnsupportedError:
        return Survey(_reports(bus, partial(_answers_a_read, bus), named), by_reading=True)
    except AdapterFailure as error:
        raise BusError(
            error.errno, f"{bus.name} failed ({error.strerror}); check that it is plugged in"
        ) from error


def _reports(
    bus: Bus, answers: Callable[[int], bool], named: Variant | None
) -> dict[int, str | None]:
    reports: dict[int, str | None] = {}
    for address in ADDRESSES:
        if bus.is_held(address):
            reports[address] = "held by a kernel driver, so it is probably another kind of chip"
        elif answers(address) or answers(address):  # PCF8553 section 15.2: it may miss the first
            reports[address] = _describe(bus, address, named)
        else:
            reports[address] = None
    return reports


def _describe(bus: Bus, address: int, named: Variant | None) -> str:
    if named and address in named.addresses:
        if named.like == "pca8539":
            return _describe_pca8539(bus, address)
        if named.like == "pcf8553":
            return _describe_pcf8553(bus, address, named)
    if address in VARIANTS["pcf8566"].addresses:
        return "answers: a PCF8566? That chip cannot be read, so this cannot be confirmed"
    if address in VARIANTS["pca8539"].addresses:
        return (
            "answers: a PCA8539 or PCF8539? Add --display pca8539 to read its status."
            f"\nOr {MAYBE_PCF8553}"
        )
    return _describe_by_one_byte(bus, address)


def _answers_a_read(bus: Bus, address: int) -> bool:
    try:
        bus.read(address, b"", 1)
    except OSError as error:
        if error.errno in NO_ACKNOWLEDGE:
            return False
        raise
    return True


def _describe_by_one_byte(bus: Bus, address: int) -> str:
    """A PCA8536 sends its status, a PCA8537 its temperature, and a PCF8553 any register."""
    try:
        [byte] = bus.read(address, b"", 1)
    except OSError:
        return (
            "answers, but cannot be read: the PCA8534A, PCF85134 and PCF8576 families do that,"
            " and cannot be told apart"
        )
    candidates = []
    status = pca8536.decode_status(byte, address)
    if status.ok:
        candidates.append("a PCA8536 or PCF8545")
    if status.test_mode:
        candidates.append("a PCA8536 or PCF8545 in a test mode")
    with suppress(ImpossibleReply):
        celsius = Pca8537(variant=VARIANTS["pca8537"], mux=8, bias=4).celsius(byte)
        candidates.append(f"a PCA8537 or PCA8547 at {celsius:.1f} °C")
    if not candidates:
        return f"answers {byte:02X}, which is no status or temperature.\nIs it {MAYBE_PCF8553}"
    names = ", or ".join(candidates)
    return f"answers {byte:02X}: {names}; these cannot be told apart.\nOr {MAYBE_PCF8553}"


def _describe_pcf8553(bus: Bus, address: int, variant: Variant) -> str:
    chip = Pcf8553(variant=variant, mux=4, bias=3)
    try:
        reply = Link(bus, chip, [address]).read(chip.read_health())
    except OSError:
        return f"answers, but cannot be read as a {variant.name} can"
    registers = zip((DEVICE_CTRL, DISPLAY_CTRL_1, DISPLAY_CTRL_2), reply, strict=True)
    fits = all(register.matches(Op(register.control, byte)) for register, byte in registers)
    verdict = "could" if fits else "should not"
    return f"answers {reply.hex(' ').upper()} for registers 1 to 3, as a {variant.name} {verdict}"


def _describe_pca8539(bus: Bus, address: int) -> str:
    chip = Pca8539(variant=VARIANTS["pca8539"], mux=18, bias=4)
    try:
        status = Link(bus, chip, [address]).ask(chip.read_health(), chip.decode_status)
    except OSError:
        return "answers, but its status cannot be read"
    pump = f"pump at {status.vlcd:g} V" if status.pump_on else "pump off"
    return (
        f"answers as a PCA8539: 1:{status.mux}, {status.frame_rate} Hz, {pump}, display"
        f" {'on' if status.display_on else 'off'},"
        f" reset flag {'set' if status.was_reset else 'clear'}"
    )
