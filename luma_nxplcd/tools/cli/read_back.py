"""The part of ``nxplcd test`` that reads the chip back, and prints what came."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...device.controller import Controller
from ...errors import BusError, UnsupportedError
from ...glass.board import Simulation
from ...glass.parts import Point
from ..probe import findings
from ..probe.findings import Finding

WRITE_ONLY = "This chip cannot be read on this bus, so only the glass can show whether it works."
LIMITS = "Reading does not show what the glass does: only looking at it can."
EMULATED = "These answers are the emulator's. They say nothing about a real chip."


def report(controller: Controller[Any], checkerboards: Sequence[Sequence[Point]]) -> bool:
    """False if a check failed. One that the chip or the adapter cannot make has not failed."""
    if not controller.ask(findings.can_be_read):
        print(f"\n{WRITE_ONLY}")
        return True
    has_passed = True
    print(f"\nRead from the {controller.chip.variant.name}:")
    try:
        for finding in _findings(controller, checkerboards):
            print(f"  {finding.text}", flush=True)
            has_passed &= finding.is_good
    except UnsupportedError as error:
        print(f"  Not read: {error.strerror}")
    except BusError as error:
        print(f"  Reading FAILED: {error.strerror}")
        has_passed = False
    print(EMULATED if isinstance(controller.bus, Simulation) else LIMITS)
    return has_passed


def _findings(
    controller: Controller[Any], checkerboards: Sequence[Sequence[Point]]
) -> Iterator[Finding]:
    yield from controller.ask(lambda driver: list(findings.status(driver)))
    if not controller.chip.ram_reads_back:
        return
    cells = [cell for board in checkerboards for cell in board]
    mask = controller.fitting.frame_of(cells)
    wrong = 0
    for board in checkerboards:  # each bit is 1 in one of them, and 0 in the other
        controller.light_outputs(board)
        wrong |= controller.ask(findings.wrong_bits) & mask
    if wrong:
        text = f"RAM: {wrong.bit_count()} of {len(cells)} bits did NOT read back as written."
    else:
        text = f"RAM: all {len(cells)} bits that were tried read back as written, as 0 and as 1."
    yield Finding(text, is_good=not wrong)
    controller.light_outputs(cells)
    yield from controller.ask(lambda driver: list(findings.software_reset(driver, mask)))
